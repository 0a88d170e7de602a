// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RADIO_MAINTENANCE_H
#define DISCOVERY_RADIO_MAINTENANCE_H

#include "discovery-link-keeper.h"

#include <map>

namespace ns3::discovery
{

/**
 * Links a peer to those within its radio range. Each peer broadcasts a beacon in every round. A
 * link lasts from the first beacon that either end hears until one of them has missed several.
 */
class RadioMaintenance
{
  public:
    /** Both must outlive this object. */
    RadioMaintenance(PeerContext& peer, LinkKeeper& links);

    /** Sends a beacon, and breaks the links to peers whose beacons have stopped. */
    void KeepUp();

    /** Takes a beacon, or any message from a peer that has heard this one's beacon first. */
    void Hear(const PeerAddress& from);

  private:
    void SendBeacon();

    PeerContext& m_peer;
    LinkKeeper& m_links;
    std::map<PeerAddress, uint32_t> m_silentRounds;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_RADIO_MAINTENANCE_H
