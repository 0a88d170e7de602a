// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECT_NETWORK_H
#define DISCOVERY_DIRECT_NETWORK_H

#include "discovery-transport.h"

#include "ns3/packet.h"

namespace ns3::discovery::detail
{

/** The UDP payload of a datagram, and what a CauseTag would say of it. */
struct DatagramContent
{
    /** @return the same as a packet */
    Ptr<Packet> ToPacket() const;

    const uint8_t* data; ///< the bytes
    uint32_t size;       ///< their number
    Purpose purpose;     ///< why it is sent
    const Cause& cause;  ///< what set it off
};

/**
 * A network that carries the bytes of datagrams from transport to transport. That spares each
 * datagram a Packet and a tag, and each peer a socket.
 */
class DirectNetwork : public SimpleRefCount<DirectNetwork>
{
  public:
    /** The UdpSocketFactory of a node on such a network is also one of these. */
    struct Entrance
    {
        virtual ~Entrance() = default;

        /** @return the IPv4 address of the node, as a number */
        virtual uint32_t GetAddress() const = 0;

        /** Gives the transport an address. @return the network; null if a socket must do */
        virtual Ptr<DirectNetwork> Attach(MessageTransport& transport,
                                          const PeerAddress& local) = 0;
    };

    virtual ~DirectNetwork() = default;

    /** Frees the address of a transport. */
    virtual void Detach(const PeerAddress& local) = 0;

    /**
     * Sends a datagram from an attached transport.
     * @param from its address
     * @param to the receiver
     * @param content the datagram
     * @param packet the same, if a trace sink is to see it; or null
     * @return false where a socket would refuse it
     */
    virtual bool Send(const PeerAddress& from,
                      const PeerAddress& to,
                      const DatagramContent& content,
                      const Ptr<Packet>& packet) = 0;

    /** Fetches the memory that Send() touches for this sender. */
    virtual void PrefetchSender(const PeerAddress& local) const = 0;

  protected:
    /** Hands a transport the bytes of a datagram. @return false if it needs a packet instead */
    static bool Deliver(MessageTransport& transport,
                        const PeerAddress& from,
                        const DatagramContent& content)
    {
        if (transport.m_showsPackets)
        {
            return false;
        }
        transport.Receive(from, content, nullptr);
        return true;
    }

    /** Hands it a packet. */
    static void Deliver(MessageTransport& transport,
                        const PeerAddress& from,
                        const Ptr<Packet>& packet)
    {
        transport.ReceivePacket(from, packet);
    }

    /** Fetches the memory that a datagram will touch there. */
    static void Prefetch(const MessageTransport& transport,
                         const PeerAddress& from,
                         const DatagramContent& content,
                         uint32_t step)
    {
        transport.PrefetchForReceive(from.HashQuickly(), content.purpose, content.cause, step);
    }
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_DIRECT_NETWORK_H
