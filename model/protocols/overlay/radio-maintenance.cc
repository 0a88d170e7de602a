// SPDX-License-Identifier: GPL-2.0-only

#include "radio-maintenance.h"

#include "ns3/simulator.h"

namespace ns3::discovery
{

RadioMaintenance::RadioMaintenance(PeerContext& peer, LinkKeeper& links)
    : m_peer(peer),
      m_links(links)
{
}

void
RadioMaintenance::KeepUp()
{
    constexpr uint32_t MOST_SILENT_ROUNDS = 3;
    for (auto neighbor = m_silentRounds.begin(); neighbor != m_silentRounds.end();)
    {
        LinkKeeper::Link* link = m_links.Find(neighbor->first);
        const bool silent = ++neighbor->second > MOST_SILENT_ROUNDS;
        if (link && silent)
        {
            m_links.Break(*link);
        }
        neighbor = !link || silent ? m_silentRounds.erase(neighbor) : std::next(neighbor);
    }
    // Beacons that collide once would otherwise collide in every round.
    const Time jitter = Seconds(m_peer.GetUpkeepInterval().GetSeconds() * m_peer.Draw() / 4);
    m_alarm.Set<&RadioMaintenance::SendBeacon>(Simulator::Now() + jitter, this);
}

void
RadioMaintenance::SendBeacon()
{
    m_peer.Broadcast(OverlayHeader(OverlayHeader::Kind::Beacon));
}

void
RadioMaintenance::Hear(const PeerAddress& from)
{
    m_silentRounds[from] = 0;
    if (!m_links.Find(from))
    {
        m_links.Take(from, LinkRole::External, 0).leaders = {from};
    }
}

} // namespace ns3::discovery
