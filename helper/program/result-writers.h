// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RESULT_WRITERS_H
#define DISCOVERY_RESULT_WRITERS_H

#include "flags.h"
#include "output-folder.h"

#include "ns3/discovery-protocol-registry.h"
#include "ns3/discovery-scenario.h"

namespace ns3::discovery
{

/** The runs of one scenario. */
using ProtocolRuns = std::vector<ProtocolRun>;

/** Writes `queries.csv`: a row for each protocol and query. */
void WriteQueriesCsv(std::ostream& os, const Timeline& timeline, const ProtocolRuns& runs);

/** Writes `peers.csv`: a row for each protocol and peer. */
void WritePeersCsv(std::ostream& os, const ProtocolRuns& runs);

/** Writes `series.csv`: a row for each protocol and interval. */
void WriteSeriesCsv(std::ostream& os, const ProtocolRuns& runs);

/** What `summary.json` has beside the figures. */
struct SummaryFacts
{
    SettingList settings;           ///< all that decides the results
    std::vector<std::string> notes; ///< for the reader
    std::vector<FileStamp> files;   ///< the captures and overlays
};

/** Writes `summary.json`. There is a row for each run. */
void WriteSummaryJson(std::ostream& os,
                      const SummaryFacts& facts,
                      const Scenario& scenario,
                      const std::vector<ProtocolRow>& rows,
                      const ProtocolRuns& runs);

/** @return a metric's mean or total, as the row's protocol has declared it, for each by name */
std::vector<std::pair<ProtocolMetric, Figure>> ListMetrics(const ProtocolRow& row,
                                                           const ProtocolRun& run);

/** @return the files that a `summary.json` lists; none if it cannot be read */
std::vector<FileStamp> ReadFileStamps(std::istream& summary);

/** Writes `drawing.json`: the routers, each overlay, and the way of the last query. */
void WriteDrawingJson(std::ostream& os, const Scenario& scenario, const ProtocolRuns& runs);

/** Writes the main figures as a table for people, a row for each protocol. */
void WriteComparison(std::ostream& os,
                     const std::vector<ProtocolRow>& protocols,
                     const ProtocolRuns& runs);

/** Writes what was made of the inputs: the topology's counts, the schema, and all notes. */
void WriteDescription(std::ostream& os,
                      const Scenario& scenario,
                      const std::vector<std::string>& notes);

/** @return a note as the user reads it, which starts with `note: ` or `warning: ` */
std::string FormatNote(const std::string& note);

} // namespace ns3::discovery

#endif // DISCOVERY_RESULT_WRITERS_H
