// SPDX-License-Identifier: GPL-2.0-only

#include "foreign-meter.h"

#include "model/peer/traces.h"

#include "ns3/discovery-cause-tag.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

/** ns-3's TCP sends one time step after it is given data. */
constexpr int64_t TCP_DELAY_STEPS = 2;

constexpr uint32_t LOOP_PACKETS = 20'000;

/** A tag of its own, as the foreign code may itself be built on this module. */
struct ForeignTag : CauseTag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::discovery::ForeignTag")
                                .SetParent<CauseTag>()
                                .SetGroupName("ResourceDiscovery")
                                .AddConstructor<ForeignTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }
};

InetSocketAddress
ToInet(const PeerAddress& address)
{
    return InetSocketAddress::ConvertFrom(address.ToSocketAddress());
}

/** @return whether a TCP segment has data beyond a mark, which then moves to its end */
bool
TakeIfNew(std::optional<uint32_t>& upTo, const ForeignMeter::Seen& segment)
{
    const uint32_t end = *segment.sequence + segment.payload;
    if (segment.opens || !upTo)
    {
        upTo = *segment.sequence;
    }
    if (segment.payload == 0 || static_cast<int32_t>(end - *upTo) <= 0)
    {
        return false;
    }
    upTo = end;
    return true;
}

/** A packet of a query is a reply if it goes to the origin, or back the way that the query came. */
Purpose
FindPurpose(const ForeignMeter::Context& context, const Transfer& packet, Ipv4Address to)
{
    if (context.purpose != Purpose::Query && context.purpose != Purpose::Reply)
    {
        return context.purpose;
    }
    const PeerAddress& origin = context.cause.operation.origin;
    const bool back = context.purpose == Purpose::Reply || context.from == to;
    return packet.to == origin || (back && packet.from != origin) ? Purpose::Reply : Purpose::Query;
}

} // namespace

ForeignMeter::ForeignMeter(PeerApplication& peer, std::optional<uint16_t> port)
    : m_peer(peer),
      m_port(port),
      m_address(ToInet(peer.GetAddress()).GetIpv4()),
      m_ownPort(ToInet(peer.GetAddress()).GetPort())
{
}

Ptr<Node>
ForeignMeter::GetNode() const
{
    return m_peer.GetNode();
}

void
ForeignMeter::SetContext(const Context& context)
{
    m_context = context;
    m_contextEvent = Simulator::GetEventCount();
    m_forSegments = context;
    m_forSegmentsSince = Simulator::Now();
}

void
ForeignMeter::Run(Purpose purpose, const Cause& cause, const std::function<void()>& call)
{
    const std::pair outer(m_context, m_contextEvent);
    SetContext({purpose, cause});
    call();
    std::tie(m_context, m_contextEvent) = outer;
}

std::optional<ForeignMeter::Context>
ForeignMeter::GetContext() const
{
    return m_contextEvent == Simulator::GetEventCount() ? std::optional(m_context) : std::nullopt;
}

bool
ForeignMeter::Ignores(const Seen& seen) const
{
    return m_port ? seen.localPort != m_port && seen.remotePort != m_port
                  : !seen.sequence && seen.localPort == m_ownPort;
}

ForeignMeter::Context
ForeignMeter::FindContextOfSegment(Connection& connection, bool isNew) const
{
    if (isNew && m_forSegments &&
        Simulator::Now() - m_forSegmentsSince <= TimeStep(TCP_DELAY_STEPS))
    {
        connection.context = *m_forSegments;
    }
    return connection.context;
}

Transfer
ForeignMeter::Describe(const Seen& seen, bool sent) const
{
    const PeerAddress remote(InetSocketAddress(seen.remote, m_ownPort));
    Transfer transfer;
    transfer.from = sent ? m_peer.GetAddress() : remote;
    transfer.to = sent ? remote : m_peer.GetAddress();
    transfer.purpose = Purpose::Maintenance;
    transfer.bytes = seen.size;
    return transfer;
}

void
ForeignMeter::NotifySent(const Seen& seen)
{
    if (Ignores(seen))
    {
        return;
    }
    Transfer datagram = Describe(seen, true);
    Context context = GetContext().value_or(Context());
    bool isMessage = true;
    if (seen.sequence)
    {
        Connection& connection = m_connections[{seen.remote, seen.remotePort, seen.localPort}];
        isMessage = TakeIfNew(connection.sentUpTo, seen);
        datagram.retransmission = !isMessage && seen.payload > 0;
        context = FindContextOfSegment(connection, isMessage || seen.opens);
    }
    datagram.cause = context.cause;
    // A segment that is sent again has the number that it had.
    datagram.cause.message = seen.sequence ? *seen.sequence : ++m_lastMessage;
    datagram.upkeep = context.purpose == Purpose::Maintenance;
    datagram.cause.warmUp |= datagram.upkeep && !m_countsTimers;
    const bool leaves = seen.remote != m_address && !seen.remote.IsLocalhost();
    if (seen.sequence && seen.payload == 0)
    {
        datagram.purpose = Purpose::Ack;
    }
    else
    {
        datagram.purpose = leaves ? FindPurpose(context, datagram, seen.remote) : context.purpose;
        datagram.cause.hops += leaves && datagram.purpose != Purpose::Reply ? 1 : 0;
    }
    if (!m_port)
    {
        // An acknowledgement passes on the purpose of its connection.
        ForeignTag tag;
        tag.purpose = datagram.purpose == Purpose::Ack ? context.purpose : datagram.purpose;
        tag.cause = datagram.cause;
        const auto packet = ConstCast<Packet>(seen.packet);
        ForeignTag earlier;
        packet->RemovePacketTag(earlier); // of a packet that is passed on as it came
        packet->AddPacketTag(tag);
    }
    if (leaves)
    {
        Count(seen, datagram, true, isMessage);
        return;
    }
    m_toItself =
        std::exchange(m_lastToItself, Simulator::Now()) == Simulator::Now() ? m_toItself + 1 : 1;
    if (m_toItself % LOOP_PACKETS == 0 && m_onLoop)
    {
        m_onLoop();
    }
}

void
ForeignMeter::NotifyReceived(const Seen& seen)
{
    if (Ignores(seen))
    {
        return;
    }
    Transfer datagram = Describe(seen, false);
    if (ForeignTag tag; !m_port && seen.packet->PeekPacketTag(tag))
    {
        datagram.purpose = tag.purpose;
        datagram.cause = tag.cause;
    }
    Context context{datagram.purpose, datagram.cause, seen.remote};
    bool isMessage = true;
    if (seen.sequence)
    {
        Connection& connection = m_connections[{seen.remote, seen.remotePort, seen.localPort}];
        isMessage = TakeIfNew(connection.receivedUpTo, seen);
        if (isMessage || (seen.opens && !connection.sentUpTo))
        {
            connection.context = context;
        }
        // A segment that fills a gap releases those behind it, whatever its sender last worked on.
        context = connection.context;
        if (seen.payload == 0)
        {
            datagram.purpose = Purpose::Ack;
            m_forSegments.reset();
        }
    }
    if (datagram.purpose != Purpose::Ack)
    {
        SetContext(context);
    }
    if (seen.remote != m_address && !seen.remote.IsLocalhost())
    {
        Count(seen, datagram, false, isMessage);
    }
}

/** Counts a packet as the peer's transport and application count their own. */
void
ForeignMeter::Count(const Seen& seen, Transfer datagram, bool sent, bool isMessage)
{
    if (!datagram.cause.warmUp)
    {
        TrafficCounters traffic;
        (sent ? traffic.sent[static_cast<std::size_t>(datagram.purpose)]
              : traffic.received) = {isMessage || datagram.purpose == Purpose::Ack ? 1U : 0,
                                     1,
                                     datagram.bytes};
        traffic.retransmissions = datagram.retransmission ? 1 : 0;
        m_peer.GetTransport()->CountForeign(traffic);
    }
    if (sent && datagram.cause.operation.serial == POLLING_SERIAL)
    {
        m_peer.RecordMetric(POLLING_METRIC, datagram.bytes, datagram.cause);
    }
    Transfer message = datagram;
    message.bytes = seen.payload;
    const PeerApplication::Traces* traces = m_port ? nullptr : m_peer.m_traces.get();
    if (traces)
    {
        (sent ? traces->datagramTx : traces->datagramRx)(seen.packet, datagram);
    }
    if (traces != nullptr && isMessage)
    {
        (sent ? traces->messageTx : traces->messageRx)(message);
    }
    PeerObserver* observer = m_peer.m_observer;
    if (observer != nullptr && isMessage)
    {
        sent ? observer->NotifyMessageTx(message)
             : observer->NotifyMessageRx(m_peer.m_numberForObserver, message);
    }
    if (observer != nullptr && sent)
    {
        observer->NotifyDatagramTx(datagram);
    }
}

} // namespace ns3::discovery
