// SPDX-License-Identifier: GPL-2.0-only

#include "fast-datagram.h"

#include "fast-network.h"

#include "ns3/discovery-free-list.h"

#include <cstring>

namespace ns3::discovery
{

/** A datagram that takes so many cache lines, with room for bytes in what is left of them. */
template <std::size_t Lines>
class FastDatagram::WithRoom final : public FastDatagram, public detail::Recycled<WithRoom<Lines>>
{
  public:
    static constexpr std::size_t ROOM = Lines * detail::CACHE_LINE - sizeof(FastDatagram);

    explicit WithRoom(const detail::DatagramContent& content)
    {
        std::memcpy(m_room.data(), content.data, content.size);
        m_bytes = m_room.data();
        m_size = content.size;
        m_purpose = content.purpose;
        m_cause = content.cause;
    }

  private:
    std::array<uint8_t, ROOM> m_room;
};

Ptr<FastDatagram>
FastDatagram::Of(const Ptr<Packet>& packet)
{
    static constexpr uint8_t NOTHING = 0;
    Ptr<FastDatagram> datagram(new WithRoom<3>({&NOTHING, 0, Purpose::Ack, {}}), false);
    datagram->m_packet = packet;
    datagram->m_size = packet->GetSize();
    return datagram;
}

Ptr<FastDatagram>
FastDatagram::Of(const detail::DatagramContent& content)
{
    if (content.size <= WithRoom<3>::ROOM)
    {
        return {new WithRoom<3>(content), false};
    }
    if (content.size <= WithRoom<4>::ROOM)
    {
        return {new WithRoom<4>(content), false};
    }
    if (content.size <= WithRoom<8>::ROOM)
    {
        return {new WithRoom<8>(content), false};
    }
    if (content.size <= WithRoom<25>::ROOM)
    {
        return {new WithRoom<25>(content), false};
    }
    return Of(content.ToPacket());
}

Ptr<FastDatagram>
FastDatagram::CopyPayload() const
{
    return IsBare() ? Of(GetContent()) : Of(m_packet);
}

void
FastDatagram::Prefetch(uint32_t step) const
{
    network->PrefetchArrival(*this, step);
}

void
FastDatagram::Notify()
{
    network->Arrive(*this);
}

} // namespace ns3::discovery
