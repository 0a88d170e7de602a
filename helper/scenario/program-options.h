// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROGRAM_OPTIONS_H
#define DISCOVERY_PROGRAM_OPTIONS_H

#include "discovery-scenario.h"
#include "flags.h"

namespace ns3::discovery
{

/** The command line of discovery-sim. */
struct ProgramOptions
{
    /** Reads the program's name and its flags; throws InputError. */
    ProgramOptions(const std::vector<std::string>& arguments,
                   const std::vector<std::string>& knownProtocols);

    ScenarioSettings scenario;                ///< what to simulate
    std::vector<std::string> protocols;       ///< their short names
    std::string out{"results"};               ///< the folder for the results
    bool pcap{false};                         ///< whether to capture packets there
    std::optional<GraphFormat> exportOverlay; ///< how to write the overlays there, if at all
    bool describe{false};                     ///< whether to stop once the inputs are read
    std::vector<std::string> idleFlags;       ///< given, but without effect beside the others
    std::vector<std::string> foreignFlags;    ///< given, but about other protocols
    std::vector<std::string> givenDefaults;   ///< attributes that were set under their own names
    SettingList record;                       ///< all that decides the results
};

} // namespace ns3::discovery

#endif // DISCOVERY_PROGRAM_OPTIONS_H
