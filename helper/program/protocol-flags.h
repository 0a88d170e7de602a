// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROTOCOL_FLAGS_H
#define DISCOVERY_PROTOCOL_FLAGS_H

#include "flags.h"

#include "ns3/discovery-protocol-registry.h"

namespace ns3::discovery
{

/** A row of the results, as --protocol asks for it. */
struct RowRequest
{
    std::size_t entry; ///< its protocol's position in the list
    std::string text;  ///< the name, with any options of its own
    bool named;        ///< or else it is one of `all`
};

/** @return the registered protocols, and entries for the set-ups, which replace any of their names
 */
std::vector<ProtocolEntry> ListEntries(const std::vector<ProtocolSetup>& extra);

/** Adds --protocol, and the list of protocols to the help. The arguments must outlive the flags. */
void AddProtocolFlag(Flags& flags,
                     const std::vector<ProtocolEntry>& entries,
                     std::vector<RowRequest>& rows);

/** Adds a flag for each option of the peers themselves. */
void AddPeerFlags(Flags& flags);

/**
 * Adds a flag for each option of the protocols, under the names of those that have it. One whose
 * name is a flag for other values already can be set in a row alone.
 */
void AddOptionFlags(Flags& flags, const std::vector<ProtocolEntry>& entries);

/** @return a note for each option that was given, and has no effect on any of the rows */
std::vector<std::string> NoteUnusedOptions(const Flags& flags,
                                           const std::vector<ProtocolEntry>& entries,
                                           const std::vector<ProtocolRow>& rows);

} // namespace ns3::discovery

#endif // DISCOVERY_PROTOCOL_FLAGS_H
