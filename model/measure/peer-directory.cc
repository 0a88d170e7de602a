// SPDX-License-Identifier: GPL-2.0-only

#include "peer-directory.h"

#include <algorithm>

namespace ns3::discovery
{

PeerDirectory::PeerDirectory(const PeerSet& peers, const std::vector<ItemId>& idOfItem)
    : m_peers(peers),
      m_ids(idOfItem),
      m_hasTimelineItems(!idOfItem.empty())
{
    bool evenlySpaced = true;
    for (uint32_t position = 0; evenlySpaced && position < peers.GetN(); ++position)
    {
        evenlySpaced = FindPeer(peers.GetAddress(position)) == position;
    }
    for (uint32_t position = 0; !evenlySpaced && position < peers.GetN(); ++position)
    {
        m_positions.emplace_back(peers.GetAddress(position), position);
    }
    std::sort(m_positions.begin(), m_positions.end());
}

std::optional<uint32_t>
PeerDirectory::FindPeer(const PeerAddress& address) const
{
    if (m_positions.empty() && m_peers.GetN() > 0)
    {
        // The module's own underlays give their hosts evenly spaced addresses.
        const uint32_t first = m_peers.GetAddress(0).GetIpv4();
        const uint32_t gap = m_peers.GetN() > 1 ? m_peers.GetAddress(1).GetIpv4() - first : 1;
        const uint32_t position = (address.GetIpv4() - first) / std::max(gap, 1U);
        return position < m_peers.GetN() && m_peers.GetAddress(position) == address
                   ? std::optional(position)
                   : std::nullopt;
    }
    const auto found =
        std::partition_point(m_positions.begin(), m_positions.end(), [&address](const auto& entry) {
            return entry.first < address;
        });
    return found != m_positions.end() && found->first == address ? std::optional(found->second)
                                                                 : std::nullopt;
}

std::optional<uint32_t>
PeerDirectory::FindItem(uint32_t peer, ItemId id) const
{
    if (m_hasTimelineItems)
    {
        const auto [first, end] = m_peers.GetTimelineItems(peer);
        if (first != end && id - m_ids[*first] < static_cast<std::size_t>(end - first))
        {
            return first[id - m_ids[*first]];
        }
    }
    const auto added = m_added.find({peer, id});
    return added == m_added.end() ? std::nullopt : std::optional(added->second);
}

uint32_t
PeerDirectory::FindOrAddItem(uint32_t peer, ItemId id, GroundTruth& truth)
{
    if (const auto known = FindItem(peer, id))
    {
        return *known;
    }
    m_ids.push_back(id);
    return m_added[{peer, id}] = truth.AddItem(peer);
}

PeerRecord
DescribePeer(uint32_t position, const PeerApplication& peer)
{
    const bool online = peer.IsOnline() && !peer.HasLeft();
    const auto protocol = peer.GetProtocol();
    const ServiceCounters service = peer.GetServiceCounters();
    TrafficCounters traffic = peer.GetTransport()->CopyCounters();
    traffic.received.datagrams -= service.refused; // as those count as dropped
    traffic.received.messages -= service.refused;
    return {static_cast<uint32_t>(peer.GetRepository().GetItems().size()),
            online ? protocol->GetNNeighbors() : 0,
            online ? protocol->GetIndexBytes() : 0,
            traffic,
            online ? protocol->GetNRecords() : 0,
            position,
            online,
            service};
}

} // namespace ns3::discovery
