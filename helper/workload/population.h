// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_POPULATION_H
#define DISCOVERY_POPULATION_H

#include "discovery-workload-settings.h"
#include "helper/readers/change-log-reader.h"
#include "helper/readers/series-reader.h"

#include "ns3/discovery-random-source.h"
#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/** Where the values of one attribute come from. */
struct ValueSource
{
    /** @return the value that a share `p`, from 0 to 1, of all values lies below */
    Value GetQuantile(double p) const;

    /** @return whether a trace of either kind drives the attribute */
    bool IsRecorded() const
    {
        return !series.empty() || !changes.empty();
    }

    AttributeOutline outline;   ///< the attribute
    std::vector<Value> sample;  ///< sorted; if empty, values are uniform over the outline's domain
    std::vector<Series> series; ///< recorded values, if they drive the attribute
    double share{1};            ///< of the items, that have the attribute
    std::vector<ChangeLog::Change> changes{}; ///< from a trace in long form, by position in `items`
};

/** The items of a workload at its start, but for their recorded values. */
struct Population
{
    /** Reads the files and draws the synthetic items; throws InputError. */
    Population(const WorkloadSettings& settings, RandomSource& random);

    Schema schema;                          ///< the attributes
    std::vector<ValueSource> sources;       ///< by attribute
    std::vector<Timeline::Placement> items; ///< with their owners
    std::vector<std::string> notes;         ///< what was assumed
    std::optional<int64_t> start;           ///< of a dated trace in long form, as in TimeColumn

  private:
    void ReadTable(const WorkloadSettings& settings, const std::vector<AttributeOutline>& outlines);
    void DrawKeywords(const WorkloadSettings& settings, RandomSource& random);
    void AddTrace(const WorkloadSettings& settings, const TraceInput& trace);
    void AddChangeLog(const WorkloadSettings& settings, const std::string& path);
    std::vector<uint32_t> FindRows(const ChangeLog& log, const std::string& path) const;
    void DrawItems(const WorkloadSettings& settings, RandomSource& random);
    void MakeSchema(const WorkloadSettings& settings);
    std::optional<std::size_t> FindSource(const std::string& name) const;

    CsvFile m_table; // as it is written, while the traces are read
};

} // namespace ns3::discovery

#endif // DISCOVERY_POPULATION_H
