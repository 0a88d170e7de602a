// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TRANSPORT_H
#define DISCOVERY_TRANSPORT_H

#include "discovery-link-table.h"
#include "discovery-traffic-tally.h"

#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3
{
class Node;
class Packet;
class Socket;
} // namespace ns3

namespace ns3::discovery
{

namespace detail
{
struct DatagramContent;
class DirectNetwork;
} // namespace detail

/**
 * A flag for Socket::SendTo(): the sender will not change the packet, so the socket need not copy
 * it. ns-3's UDP sockets ignore flags.
 */
constexpr uint32_t SEND_UNCHANGING = 1U << 30;

/** Whoever uses a MessageTransport. */
class TransportListener
{
  public:
    virtual ~TransportListener() = default;

    /** Takes a whole message, once. Throwing MalformedError has it counted as such. */
    virtual void ReceiveMessage(const Transfer& transfer, ByteReader message) = 0;

    /** Takes one that was sent without an acknowledgement, so that its sender allows for its loss.
     */
    virtual void ReceiveUnacknowledged(const Transfer& transfer, ByteReader message)
    {
        ReceiveMessage(transfer, message);
    }

    /** Learns that the transport gave up on a peer, and dropped what was queued for it. */
    virtual void NotifyUnreachable(const PeerAddress& peer) = 0;

    /** Learns that a peer is a new incarnation; what was queued for it has been dropped. */
    virtual void NotifyRestarted(const PeerAddress& /* peer */)
    {
    }

    /** Gets back each message that was dropped, after one of those two calls. */
    virtual void NotifyUndelivered(const PeerAddress& /* peer */,
                                   UndeliveredMessage&& /* message */,
                                   bool /* restarted */)
    {
    }

    /** Sees a message that is accepted for sending. */
    virtual void NotifyMessageSent(const Transfer& /* transfer */)
    {
    }

    /** Sees a datagram leave. */
    virtual void NotifyDatagramSent(Ptr<const Packet> /* packet */, const Transfer& /* transfer */)
    {
    }

    /** Sees a datagram arrive. */
    virtual void NotifyDatagramReceived(Ptr<const Packet> /* packet */,
                                        const Transfer& /* transfer */)
    {
    }

    /** Sees a senseless datagram or message being dropped. */
    virtual void NotifyMalformed(const PeerAddress& /* from */, const std::string& /* cause */)
    {
    }

    /** May prefetch memory for a message that is about to arrive, in steps from 0 to 2. */
    virtual void PrefetchForMessage(Purpose /* purpose */,
                                    const Cause& /* cause */,
                                    uint32_t /* step */) const
    {
    }
};

/**
 * Carries messages of any size over a datagram socket, and counts every byte. Each message arrives
 * whole and once, but not always in order: a loss holds up no other message.
 */
class MessageTransport : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    MessageTransport();
    ~MessageTransport() override;

    /** Starts to use a socket that is bound to `local`. The listener must last until Close(). */
    void Open(Ptr<Socket> socket, const PeerAddress& local, TransportListener* listener);

    /**
     * Does the same without a socket, if the node is on the fast underlay and the address is free.
     * Until ShowPackets(), the listener then sees datagrams leave with null for the packet, and
     * none arrive.
     * @return whether it could
     */
    bool OpenWithoutSocket(Ptr<Node> node, const PeerAddress& local, TransportListener* listener);

    /** Has the listener get a packet for each datagram, as it does with a socket. */
    void ShowPackets()
    {
        m_showsPackets = true;
    }

    /** Closes the socket, and drops what is not yet acknowledged. */
    void Close();

    /** Forgets all links, and ignores all that arrives, as a host that is down. */
    void Crash();

    /** Ends that. @return the new incarnation; datagrams for earlier ones are turned away */
    uint32_t Restart();

    /** @return how often it has been restarted */
    uint32_t GetIncarnation() const
    {
        return m_incarnation;
    }

    /** Chooses whether a silent peer is given up after about FailureTimeout, or after minutes. */
    void SetDetectFailures(bool on)
    {
        Change(&detail::TransportSettings::detectFailures, on);
    }

    /** @return the latest choice */
    bool DetectsFailures() const
    {
        return m_settings->detectFailures;
    }

    /** Sends a message, which may not be empty, as an effect of the cause. It may take the buffer.
     */
    void Send(const PeerAddress& to, Bytes&& message, Purpose purpose, const Cause& cause);

    /** Sends as Send() does, but just once, and without an acknowledgement. */
    void SendOnce(const PeerAddress& to, Bytes&& message, Purpose purpose, const Cause& cause);

    /**
     * Sends a message of upkeep just once, to the same port of all hosts on this one's own link or
     * within its radio range. From then on it also hears such messages. It needs an IPv4 socket,
     * or throws InputError.
     */
    void Broadcast(Bytes&& message);

    /** Prefetches what sending to any peer will touch, in steps 0 and 1, for speed alone. */
    void PrefetchForSend(uint32_t step) const;

    /** Prefetches the link to a peer, for speed alone. */
    void PrefetchLinkTo(const PeerAddress& peer) const
    {
        detail::Prefetch(m_links.Guess(peer.HashQuickly()));
    }

    /** @return whether all that was sent has been acknowledged or given up */
    bool IsIdle() const;

    /** @return the number of peers that it remembers */
    uint32_t GetNLinks() const
    {
        return m_links.GetN();
    }

    /** @return the traffic since the start, or since ResetCounters() */
    const TrafficCounters& GetCounters() const
    {
        return m_tally.Expose();
    }

    /** @return the same as they are now, which spares a large network some memory at each peer */
    TrafficCounters CopyCounters() const
    {
        return m_tally.Copy();
    }

    /** @return the datagrams that arrived in that time while the peer was offline */
    uint64_t GetNMissedOffline() const
    {
        return m_missedOffline;
    }

    /** @return the datagrams, since the start, for which the socket's receive buffer had no room */
    uint64_t GetNSocketDrops() const
    {
        return m_socketDrops;
    }

    /** Counts a message as dropped for making no sense, and tells the listener. */
    void CountMalformed(const PeerAddress& from, const MalformedError& error);

    /** Counts traffic that the peer sent or received through another socket. */
    void CountForeign(const TrafficCounters& traffic)
    {
        m_tally.GetWhole() += traffic;
    }

    /** Starts counting from zero. */
    void ResetCounters()
    {
        m_tally.Reset();
        m_missedOffline = 0;
    }

  protected:
    void DoDispose() override;

  private:
    friend struct detail::ActiveLink;
    friend class detail::DirectNetwork;

    using Link = detail::LinkTable::Handle;

    template <auto Field>
    static Ptr<const AttributeAccessor> MakeCountAccessor();
    template <auto Field>
    static Ptr<const AttributeAccessor> MakeDurationAccessor();

    const detail::TransportSettings& GetSettings() const
    {
        return m_settings;
    }

    template <typename Type>
    void Change(Type detail::TransportSettings::*field, Type value)
    {
        if (detail::TransportSettings settings = m_settings; settings.*field != value)
        {
            settings.*field = value;
            m_settings = settings;
        }
    }

    template <auto Field>
    void SetCount(uint32_t count)
    {
        Change(Field, count);
    }

    template <auto Field>
    uint32_t GetCount() const
    {
        return GetSettings().*Field;
    }

    template <auto Field>
    void SetDuration(const Time& time)
    {
        Change(Field, time.GetNanoSeconds());
    }

    template <auto Field>
    Time GetDuration() const
    {
        return NanoSeconds(GetSettings().*Field);
    }

    bool SetMaxDatagramSize(uint32_t size);
    detail::ActiveLink& Wake(Link& handle, int64_t now);
    Transfer CountMessage(const PeerAddress& to,
                          const Bytes& message,
                          Purpose purpose,
                          const Cause& cause);
    bool CheckIncarnations(Link& handle,
                           const Transfer& transfer,
                           const DatagramFields& header,
                           int64_t now);
    detail::SendWindow& WakeSender(Link& handle, int64_t now);
    void GiveUp(detail::ActiveLink& link, bool restarted);
    void Flush(Link& handle, int64_t now);
    void Transmit(const PeerAddress& to,
                  DatagramFields& header,
                  const detail::OutgoingSegment* data,
                  bool upkeep = false,
                  bool warmUp = false);
    detail::TrafficTally& GetTallyFor(bool warmUp);
    void HandleAlarm(detail::ActiveLink& link);
    bool SendThroughSocket(const PeerAddress& to, const Ptr<Packet>& packet);
    void CloseSocket();
    void CountSocketDrop(Ptr<const Packet> packet);
    void HandleRead(Ptr<Socket> socket);
    void ReceivePacket(const PeerAddress& from, const Ptr<Packet>& packet);
    void Receive(const PeerAddress& from,
                 const detail::DatagramContent& content,
                 const Ptr<Packet>& packet);
    void HandleDatagram(Link& handle, Transfer& transfer, ByteReader reader, int64_t now);
    void Deliver(Transfer& transfer, ByteReader message, bool acknowledged);
    void PrefetchForAlarm(const PeerAddress& peer, uint32_t step) const;
    void PrefetchSelf() const;
    void PrefetchForReceive(uint64_t from,
                            Purpose purpose,
                            const Cause& cause,
                            uint32_t step) const;

    // What few datagrams need comes first, so that the rest shares cache lines.
    Ptr<Socket> m_socket;
    uint32_t m_bareSequence{0};
    uint32_t m_missedOffline{0};
    uint32_t m_socketDrops{0};
    bool m_reliable{true};
    bool m_down{false};
    bool m_showsPackets{false};
    uint32_t m_incarnation{0};
    PeerAddress m_local;
    Ptr<detail::DirectNetwork> m_direct;
    TransportListener* m_listener{nullptr};
    detail::LinkTable m_links;
    detail::Interned<detail::TransportSettings> m_settings;
    mutable detail::TrafficTally m_tally;
};

} // namespace ns3::discovery

#endif // DISCOVERY_TRANSPORT_H
