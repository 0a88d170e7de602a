// SPDX-License-Identifier: GPL-2.0-only

#include "overlay-snapshot.h"

#include "ns3/discovery-ranks.h"

#include <algorithm>

namespace ns3::discovery
{

void
OverlaySnapshot::Watch(const PeerAddress& origin)
{
    m_origin = origin;
    m_lines.clear();
}

void
OverlaySnapshot::SetQuery(const OperationId& id)
{
    m_serial = id.serial;
}

void
OverlaySnapshot::AddMessage(const OperationId& id, uint32_t from, uint32_t to)
{
    m_lines.push_back({id.serial, from, to});
}

void
OverlaySnapshot::AddLinks(uint32_t peer,
                          const std::vector<PeerAddress>& neighbors,
                          const PeerDirectory& directory)
{
    for (const PeerAddress& address : neighbors)
    {
        if (const auto other = directory.FindPeer(address))
        {
            m_lines.push_back({LINK, std::min(peer, *other), std::max(peer, *other)});
        }
    }
}

Drawing
OverlaySnapshot::Finish()
{
    const int64_t query = Ranks::GetMax(m_serial);
    Ranks::Gather(
        [this](const Ranks::Sink& send) {
            Bytes batch;
            ByteWriter writer(batch);
            for (const auto& line : m_lines)
            {
                for (uint32_t number : line)
                {
                    writer.WriteVarint(number);
                }
            }
            send(batch);
        },
        [this](const Bytes& batch) {
            for (ByteReader reader(batch); reader.GetRemaining() > 0;)
            {
                m_lines.push_back(
                    {reader.ReadVarint32(), reader.ReadVarint32(), reader.ReadVarint32()});
            }
        });
    std::sort(m_lines.begin(), m_lines.end());

    Drawing drawing;
    for (const auto& [serial, from, to] : m_lines)
    {
        if (serial == LINK || serial == query)
        {
            (serial == LINK ? drawing.links : drawing.path).emplace_back(from, to);
        }
    }
    drawing.links.erase(std::unique(drawing.links.begin(), drawing.links.end()),
                        drawing.links.end());
    return drawing;
}

} // namespace ns3::discovery
