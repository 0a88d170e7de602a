// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FAST_DATAGRAM_H
#define DISCOVERY_FAST_DATAGRAM_H

#include "model/transport/direct-network.h"
#include "model/transport/prefetching-event.h"

namespace ns3::discovery
{

class FastNetwork;

/** A host, by its number, and a UDP port. */
struct Endpoint
{
    uint32_t host; ///< need not exist
    uint16_t port; ///< the port
};

/**
 * A datagram on its way. It is also the event of its own arrival. One from a socket has a packet.
 * One from a transport has its bytes right behind it, and gets a packet only if someone asks.
 */
class FastDatagram : public detail::PrefetchingEvent
{
  public:
    /** @return a datagram that holds the packet, which nobody may change any more */
    static Ptr<FastDatagram> Of(const Ptr<Packet>& packet);

    /** @return a datagram that holds a copy of the content */
    static Ptr<FastDatagram> Of(const detail::DatagramContent& content);

    /** @return another with the same payload, and nothing else */
    Ptr<FastDatagram> CopyPayload() const;

    /** @return whether it has its payload as bytes, and no packet has been made of them */
    bool IsBare() const
    {
        return !m_packet;
    }

    /** @return the payload of a bare datagram; of another, only the size is right */
    detail::DatagramContent GetContent() const
    {
        return {m_bytes, m_size, m_purpose, m_cause};
    }

    /** @return the UDP payload */
    const Ptr<Packet>& GetPacket() const
    {
        if (!m_packet)
        {
            m_packet = GetContent().ToPacket();
        }
        return m_packet;
    }

    /** @return the bytes of that */
    uint32_t GetSize() const
    {
        return m_size;
    }

    /** Fetches the payload. */
    void PrefetchPayload() const
    {
        if (IsBare() && m_size > detail::CACHE_LINE / 2)
        {
            detail::Prefetch(m_bytes, m_size);
        }
    }

    void Prefetch(uint32_t step) const override;

    /** Orders by arrival, in a way that is the same on any number of ranks. */
    friend bool operator<(const FastDatagram& a, const FastDatagram& b)
    {
        return std::tie(a.firstBit, a.from.host, a.serial) <
               std::tie(b.firstBit, b.from.host, b.serial);
    }

    Endpoint from{};     ///< the sender
    Endpoint to{};       ///< the receiver
    int64_t firstBit{0}; ///< when it would begin to reach its host, if nothing were before it
    int64_t lastBit{0};  ///< when it is all there, once that is known
    int64_t due{0};      ///< the time of its event
    FastNetwork* network{nullptr}; ///< that carries it
    uint32_t serial{0};            ///< counts the datagrams of its sender
    bool offered{true};            ///< whether it has had its turn at the link into its host
    bool dropped{false};           ///< whether it will not arrive

  private:
    friend class ArrivalOrder;

    template <std::size_t Lines>
    class WithRoom;

    void Notify() override;

    Purpose m_purpose{Purpose::Ack};
    uint32_t m_size{0};
    FastDatagram* m_child{nullptr};   // in an ArrivalOrder
    FastDatagram* m_sibling{nullptr}; // likewise
    mutable Ptr<Packet> m_packet;
    const uint8_t* m_bytes{nullptr};
    Cause m_cause;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FAST_DATAGRAM_H
