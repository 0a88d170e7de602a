// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_POPULATION_H
#define DISCOVERY_POPULATION_H

#include "copula.h"
#include "discovery-workload-settings.h"
#include "helper/readers/change-log-reader.h"
#include "helper/readers/series-reader.h"
#include "zipf-table.h"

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
        return inSeries || !changes.empty();
    }

    AttributeOutline outline;  ///< the attribute
    std::vector<Value> sample; ///< sorted; if empty, values are uniform over the outline's domain
    bool inSeries{false};      ///< whether series drive it
    double share{1};           ///< of the items, that have the attribute
    std::vector<ChangeLog::Change>
        changes{};                   ///< from a trace that names items, by position in `items`
    std::optional<ZipfTable> zipf{}; ///< for synthetic values with that distribution
};

/** Series that are dealt to the items. */
struct SeriesSource
{
    std::vector<AttributeId> attributes; ///< that they drive, in the order of a recording's series
    std::vector<Recording> hosts;        ///< at least one
};

/** The items of a workload at its start, but for their recorded values. */
struct Population
{
    /** Reads the files and draws the synthetic items; throws InputError. */
    Population(const WorkloadSettings& settings, RandomSource& random);

    Schema schema;                          ///< the attributes
    std::vector<ValueSource> sources;       ///< by attribute
    std::vector<SeriesSource> series;       ///< by their first attributes
    std::vector<Timeline::Placement> items; ///< with their owners
    std::vector<std::string> notes;         ///< what was assumed
    std::optional<int64_t> start;           ///< of a dated trace that names items, as in TimeColumn
    Copula copula;                          ///< ties the attributes together

    /** Whether an update depends on the item's values, as it does with drift or correlation. */
    bool remembers{false};

    /** If so, and the items are synthetic: the quantile of each value, item after item. */
    std::vector<double> quantiles;

  private:
    /** A trace whose first file has been read. */
    struct OpenTrace
    {
        std::string path;
        std::vector<std::string> names;
        TraceTable first;
        bool namesItems;
    };

    static std::vector<OpenTrace> OpenTraces(const WorkloadSettings& settings);
    std::vector<AttributeOutline> ListOutlines() const;
    void ReadTable(const WorkloadSettings& settings, const std::vector<AttributeOutline>& outlines);
    void DrawKeywords(const WorkloadSettings& settings, RandomSource& random);
    void AddSeries(const WorkloadSettings& settings, OpenTrace trace);
    void AddChangeLog(const WorkloadSettings& settings, OpenTrace trace);
    std::vector<uint32_t> FindRows(const ChangeLog& log, const std::string& path) const;
    void DrawItems(const WorkloadSettings& settings, RandomSource& random);
    void TieAttributes(const WorkloadSettings& settings);
    void MakeSchema(const WorkloadSettings& settings);
    std::optional<std::size_t> FindSource(const std::string& name) const;

    TextTable m_table{}; // as it is written, while the traces are read
};

} // namespace ns3::discovery

#endif // DISCOVERY_POPULATION_H
