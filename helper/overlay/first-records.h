// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FIRST_RECORDS_H
#define DISCOVERY_FIRST_RECORDS_H

#include "ns3/discovery-peer-set.h"
#include "ns3/discovery-record-store.h"

namespace ns3::discovery
{

/** @return the records that a peer on another rank has made of its first items */
inline std::vector<Record>
MakeFirstRecords(const PeerSet& peers, uint32_t position, const RecordOutbox::Filer& file)
{
    RecordOutbox outbox;
    peers.VisitItems(position,
                     [&](ItemId id, const Item& item) { outbox.Add(id, nullptr, &item, file); });
    return outbox.Take(peers.GetAddress(position));
}

} // namespace ns3::discovery

#endif // DISCOVERY_FIRST_RECORDS_H
