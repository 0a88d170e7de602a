// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROGRAM_OPTIONS_H
#define DISCOVERY_PROGRAM_OPTIONS_H

#include "protocol-flags.h"

#include "ns3/discovery-overlay-graph.h"

namespace ns3::discovery
{

/** The command line of discovery-sim. */
struct ProgramOptions
{
    /** Makes the flags, also those of the user's own protocols; throws InputError. */
    explicit ProgramOptions(const std::vector<ProtocolSetup>& extra);
    ProgramOptions(const ProgramOptions&) = delete;
    ProgramOptions& operator=(const ProgramOptions&) = delete;
    ~ProgramOptions() = default;

    /** Reads the program's name and its flags; throws InputError. */
    void Parse(const std::vector<std::string>& arguments);

    /** @return all that decides the results, with the duration that the run really had */
    SettingList GetRecord(const Time& duration) const;

    std::vector<ProtocolEntry> entries;       ///< the protocols that it knows
    std::vector<RowRequest> rows;             ///< those to run
    ScenarioSettings scenario;                ///< what to simulate
    std::string out{"results"};               ///< the folder for the results
    bool pcap{false};                         ///< whether to capture packets there
    std::optional<GraphFormat> exportOverlay; ///< how to write the overlays there, if at all
    bool describe{false};                     ///< whether to stop once the inputs are read
    bool selfTest{false};                     ///< whether to run the rows' self-tests instead
    Flags flags;                              ///< which set the fields above
};

} // namespace ns3::discovery

#endif // DISCOVERY_PROGRAM_OPTIONS_H
