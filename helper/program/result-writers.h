// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RESULT_WRITERS_H
#define DISCOVERY_RESULT_WRITERS_H

#include "helper/settings/setting-values.h"
#include "output-folder.h"

#include "ns3/discovery-protocol-registry.h"
#include "ns3/discovery-scenario.h"

namespace ns3::discovery
{

/** One row of the results. */
struct ResultRow
{
    /** @return each metric's mean or total, as the protocol has declared it */
    std::vector<std::pair<ProtocolMetric, Figure>> ListMetrics() const;

    ProtocolRun run;                       ///< what was measured
    SettingList options{};                 ///< with which it ran
    std::vector<ProtocolMetric> metrics{}; ///< that its protocol declares
    std::string color{};                   ///< in figures; may be empty
};

/** All that the table and the result files tell, of a Scenario or of a script. */
struct Results
{
    const Timeline& timeline;         ///< that all rows have played; a script's has no events
    const RouterGraph* graph;         ///< null if a script has not named its underlay
    std::vector<ResultRow> rows{};    ///< at least one
    SettingList settings{};           ///< all that decides the results
    std::vector<std::string> notes{}; ///< for the reader
    std::vector<FileStamp> files{};   ///< those that not every run writes
    uint64_t items{0};                ///< how many there are
};

/** @return the versions of the module and of ns-3, as settings */
SettingList ListVersions();

/** Makes sure that the folder can take the files that every run writes; throws InputError. */
void ReserveResultFiles(OutputFolder& folder);

/** Writes all files, and removes those that only an earlier run had; throws InputError. */
void WriteResultFiles(OutputFolder& folder, Results& results);

/** Writes `queries.csv`: a row for each protocol and query. */
void WriteQueriesCsv(std::ostream& os, const Results& results);

/** Writes `peers.csv`: a row for each protocol and peer. */
void WritePeersCsv(std::ostream& os, const Results& results);

/** Writes `series.csv`: a row for each protocol and interval. */
void WriteSeriesCsv(std::ostream& os, const Results& results);

/** Writes `jobs.csv`: a row for each protocol and job. */
void WriteJobsCsv(std::ostream& os, const Results& results);

/** Writes `summary.json`. */
void WriteSummaryJson(std::ostream& os, const Results& results);

/** @return the files that a `summary.json` lists; none if it cannot be read */
std::vector<FileStamp> ReadFileStamps(std::istream& summary);

/** Writes `drawing.json`: the routers, each overlay, and the way of the last query. */
void WriteDrawingJson(std::ostream& os, const Results& results);

/** Writes `explain.json`. */
void WriteExplainJson(std::ostream& os, const Results& results);

/** Writes for people the explanations, and then the main figures with a row for each protocol. */
void WriteComparison(std::ostream& os, const Results& results);

/** Writes what was made of the inputs: the topology's counts, the schema, and all notes. */
void WriteDescription(std::ostream& os,
                      const Scenario& scenario,
                      const std::vector<std::string>& notes);

/** @return a note as the user reads it, which starts with `note: ` or `warning: ` */
std::string FormatNote(const std::string& note);

} // namespace ns3::discovery

#endif // DISCOVERY_RESULT_WRITERS_H
