// SPDX-License-Identifier: GPL-2.0-only

#include "fast-network.h"

#include "fast-socket.h"
#include "model/transport/event-clock.h"
#include "route-directory.h"

#include "ns3/discovery-hot-memory.h"
#include "ns3/drop-tail-queue.h"
#include "ns3/simulator.h"

#include <cstring>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the bytes on a point-to-point link */
uint32_t
GetFrameSize(const FastDatagram& datagram)
{
    constexpr uint32_t PPP_HEADER = 2;
    return datagram.GetSize() + FastNetwork::HEADER_BYTES + PPP_HEADER;
}

PeerAddress
ToPeerAddress(const Endpoint& endpoint)
{
    return PeerAddress::FromIpv4(RouteDirectory::GetHostAddress(endpoint.host), endpoint.port);
}

/** What goes before a payload to another rank, which runs the same program. */
struct Envelope
{
    Endpoint from;
    Endpoint to;
    int64_t firstBit;
    uint32_t serial;
    uint32_t size;
    bool bare; // or else the payload is a serialised packet, with its own tags
    Purpose purpose;
    Cause cause;
};

} // namespace

FastNetwork::FastNetwork(NetworkPlan plan)
    : m_plan(std::move(plan)),
      m_rank(Ranks::GetOwn()),
      m_jitter(m_plan.jitter.GetTimeStep()),
      m_hosts(m_plan.routerOfHost.size()),
      m_places(m_hosts.size())
{
    m_plan.graph = {};
    const QueueSize limit = CreateObject<DropTailQueue<Packet>>()->GetMaxSize();
    int64_t leastGap = INT64_MAX;
    Time leastDelay = Time::Max();
    for (const HostKind& kind : m_plan.kinds)
    {
        m_access.push_back({{GetByteTime(kind.up), limit},
                            {GetByteTime(kind.down), limit},
                            kind.delay.GetTimeStep()});
        leastGap = std::min(leastGap, m_access.back().up.GetDuration(HEADER_BYTES));
        leastDelay = Min(leastDelay, kind.delay);
    }
    m_order = PathOrder(leastGap);
    for (std::size_t host = 0; host < m_places.size(); ++host)
    {
        m_places[host].router = m_plan.routerOfHost[host];
    }
    if (m_plan.shortestCut)
    {
        m_bridge.emplace(*m_plan.shortestCut + leastDelay * 2,
                         [this](ByteReader parcels) { ReceiveFromRank(parcels); });
    }
}

FastNetwork::~FastNetwork() = default;

NodeContainer
FastNetwork::Install(NetworkPlan plan)
{
    const auto network = Create<FastNetwork>(std::move(plan));
    Simulator::ScheduleDestroy(&FastNetwork::Dispose, network);
    NodeContainer nodes;
    for (uint32_t host = 0; host < network->m_hosts.size(); ++host)
    {
        if (network->m_plan.GetRankOfHost(host) == network->m_rank)
        {
            const auto node = CreateObject<Node>(network->m_rank);
            node->AggregateObject(CreateObject<FastSocketFactory>(network, host));
            network->m_places[host].node = node->GetId();
            nodes.Add(node);
        }
    }

    return nodes;
}

void
FastNetwork::Dispose()
{
    for (const Ptr<FastSocket>& first : m_sockets)
    {
        while (first)
        {
            Detach(*first);
        }
    }
    m_calendar.Clear();
    sendTaps.clear();
    receiveTaps.clear();
    socketTaps.clear();
    portTaps.clear();
}

std::vector<Ptr<Socket>>
FastNetwork::ListSockets(uint32_t host) const
{
    std::vector<Ptr<Socket>> sockets;
    for (Ptr<FastSocket> socket = m_sockets.empty() ? nullptr : m_sockets[host]; socket;
         socket = socket->next)
    {
        sockets.emplace_back(socket);
    }
    return sockets;
}

std::optional<uint32_t>
FastNetwork::FindHost(uint32_t address, uint32_t sender)
{
    const uint32_t host = RouteDirectory::GetHost(address);
    if (host < MAX_HOSTS)
    {
        return host;
    }
    const Ipv4Address ip(address);
    if (ip.IsBroadcast() || ip.IsMulticast())
    {
        return std::nullopt;
    }
    return ip.IsLocalhost() ? sender : host;
}

bool
FastNetwork::IsTaken(const Endpoint& endpoint, IpFamily family) const
{
    const Host& host = m_hosts[endpoint.host];
    return (family == IpFamily::V4 && host.transport != nullptr &&
            host.transportPort == endpoint.port) ||
           FindSocket(endpoint, family) != nullptr;
}

FastSocket*
FastNetwork::FindSocket(const Endpoint& endpoint, IpFamily family) const
{
    if (m_sockets.empty() || endpoint.port == 0) // 0 stands for no port in that family
    {
        return nullptr;
    }
    FastSocket* socket = PeekPointer(m_sockets[endpoint.host]);
    while (socket != nullptr && socket->GetLocal(family).port != endpoint.port)
    {
        socket = PeekPointer(socket->next);
    }
    return socket;
}

void
FastNetwork::Attach(FastSocket& socket)
{
    m_sockets.resize(m_hosts.size());
    socket.next = std::exchange(m_sockets[socket.GetLocal().host], &socket);
}

bool
FastNetwork::Detach(FastSocket& socket)
{
    if (m_sockets.empty())
    {
        return false;
    }
    for (Ptr<FastSocket>* link = &m_sockets[socket.GetLocal().host]; *link; link = &(*link)->next)
    {
        if (*link == &socket)
        {
            *link = std::exchange(socket.next, nullptr);
            return true;
        }
    }
    return false;
}

bool
FastNetwork::Attach(MessageTransport& transport, const Endpoint& local)
{
    Host& host = m_hosts[local.host];
    if (host.transport != nullptr || IsTaken(local))
    {
        return false;
    }
    host.transport = &transport;
    host.transportPort = local.port;
    return true;
}

void
FastNetwork::Detach(const PeerAddress& local)
{
    m_hosts[RouteDirectory::GetHost(local.GetIpv4())].transport = nullptr;
}

void
FastNetwork::PrefetchSender(const PeerAddress& local) const
{
    const uint32_t host = RouteDirectory::GetHost(local.GetIpv4());
    detail::Prefetch(&m_hosts[host]);
    detail::Prefetch(&m_places[host]);
}

bool
FastNetwork::Send(const PeerAddress& from,
                  const PeerAddress& to,
                  const detail::DatagramContent& content,
                  const Ptr<Packet>& packet)
{
    const uint32_t sender = RouteDirectory::GetHost(from.GetIpv4());
    const auto receiver = to.IsIpv6() ? std::nullopt : FindHost(to.GetIpv4(), sender);
    if (receiver < m_places.size())
    {
        detail::Prefetch(&m_places[receiver.value_or(0)]);
    }
    if (receiver)
    {
        Launch(*(packet ? FastDatagram::Of(packet) : FastDatagram::Of(content)),
               {sender, from.GetPort()},
               {*receiver, to.GetPort()});
    }
    return receiver.has_value();
}

void
FastNetwork::Send(const Endpoint& from, const Endpoint& to, const Ptr<Packet>& packet)
{
    Launch(*FastDatagram::Of(packet), from, to);
}

void
FastNetwork::Launch(FastDatagram& datagram, const Endpoint& from, const Endpoint& to)
{
    const int64_t now = detail::EventClock::GetSteps();
    datagram.from = from;
    datagram.to = to;
    datagram.network = this;
    for (const Tap& tap : socketTaps)
    {
        tap(datagram, TimeStep(now));
    }
    if (to.host == from.host)
    {
        Schedule(datagram, now, now);
        return;
    }

    Host& sender = m_hosts[from.host];
    datagram.serial = sender.sent++;
    const uint32_t frame = GetFrameSize(datagram);
    LinkQueues& queues = GetAccess(from.host).up;
    const auto gone = queues.Offer(sender.up, now, frame);
    for (std::size_t i = 0; gone && i < sendTaps.size(); ++i)
    {
        sendTaps[i](datagram, TimeStep(*gone - queues.GetDuration(frame)));
    }
    if (!gone)
    {
        m_plan.faults->CountQueueDrop();
    }
    if (!gone || to.host >= m_hosts.size())
    {
        return;
    }
    if (!Cross(datagram, *gone, now))
    {
        m_plan.faults->CountLoss();
        return;
    }
    const uint32_t rank = m_bridge ? m_plan.GetRankOfHost(to.host) : m_rank;
    if (rank == m_rank)
    {
        Expect(datagram, now);
    }
    else
    {
        SendToRank(rank, datagram);
    }
}

/**
 * Works out when the first bit would reach its host, if the last left the other at `start`.
 * @return false if the datagram is lost between the routers
 */
bool
FastNetwork::Cross(FastDatagram& datagram, int64_t start, int64_t now)
{
    const uint32_t router = m_places[datagram.to.host].router;
    const uint32_t first = m_places[datagram.from.host].router;
    const int64_t outward = GetAccess(datagram.from.host).delay;
    CoreNetwork& core = *m_plan.core;
    const std::optional<Path> way =
        core.IsSound()
            ? core.GetUsualPath(first, router)
            : core.Follow(
                  first,
                  router,
                  {datagram.from.host, datagram.serial, GetFrameSize(datagram), start + outward});
    if (!way)
    {
        return false;
    }
    const Path& path = *way;
    int64_t time = start;
    if (path.links > 0)
    {
        const int64_t linkTime = RoundSteps(path.byteTime * GetFrameSize(datagram) / path.links);
        time = m_order.Pass({datagram.from.host, router, start, linkTime, path.links}, now);
    }
    time += outward + path.delay + GetAccess(datagram.to.host).delay;
    if (m_jitter > 0)
    {
        time += static_cast<int64_t>(m_plan.jitterRng.Draw(datagram.from.host, datagram.serial) *
                                     static_cast<double>(m_jitter));
    }
    datagram.firstBit = time;
    return true;
}

void
FastNetwork::Expect(FastDatagram& datagram, int64_t now)
{
    datagram.offered = false;
    if (!m_calendar.Add({&datagram, &m_hosts[datagram.to.host]}, now))
    {
        ListAtHost(datagram);
    }
    const LinkQueues& queues = GetAccess(datagram.to.host).down;
    Schedule(datagram, datagram.firstBit + queues.GetDuration(GetFrameSize(datagram)), now);
}

void
FastNetwork::ListAtHost(FastDatagram& datagram)
{
    m_hosts[datagram.to.host].coming.Add(datagram);
}

void
FastNetwork::Schedule(FastDatagram& datagram, int64_t due, int64_t now)
{
    datagram.due = due;
    datagram.Schedule(m_places[datagram.to.host].node, due - now, FastDatagram::MAX_STEPS);
}

void
FastNetwork::PrefetchArrival(const FastDatagram& datagram, uint32_t step) const
{
    if (step == 0)
    {
        datagram.PrefetchPayload();
        detail::Prefetch(&m_places[datagram.to.host]);
    }
    if (const MessageTransport* transport = m_hosts[datagram.to.host].transport)
    {
        Prefetch(*transport, ToPeerAddress(datagram.from), datagram.GetContent(), step);
    }
}

// The event comes when the datagram would be there if nothing were before it. By then all that
// are before it have been sent, so they can take their places on the link in the right order.
void
FastNetwork::Arrive(FastDatagram& datagram)
{
    const detail::EventClock::Scope clock(datagram.due, m_places[datagram.to.host].node);
    m_calendar.Advance(datagram.due, [this](FastDatagram& near) { ListAtHost(near); });
    Host& host = m_hosts[datagram.to.host];
    while (!datagram.offered)
    {
        FastDatagram& first = host.coming.TakeFirst();
        first.offered = true;
        const auto lastBit =
            GetAccess(first.to.host).down.Offer(host.down, first.firstBit, GetFrameSize(first));
        first.lastBit = lastBit.value_or(0);
        if (!lastBit)
        {
            m_plan.faults->CountQueueDrop();
            first.dropped = true;
        }
        else if (m_plan.faults->IsActive())
        {
            ApplyFaults(first, host.received++, datagram.due);
        }
    }
    if (datagram.dropped)
    {
        return;
    }
    if (datagram.lastBit > datagram.due)
    {
        Schedule(datagram, datagram.lastBit, datagram.due);
        return;
    }
    for (std::size_t i = 0; i < receiveTaps.size() && datagram.from.host != datagram.to.host; ++i)
    {
        receiveTaps[i](datagram, Simulator::Now());
    }
    for (const Tap& tap : portTaps)
    {
        tap(datagram, Simulator::Now());
    }
    Deliver(datagram);
}

void
FastNetwork::Deliver(const FastDatagram& datagram)
{
    auto getPacket = [&datagram] {
        const Ptr<Packet>& packet = datagram.GetPacket(); // which a trace sink may have kept
        return packet->GetReferenceCount() > 1 ? packet->Copy() : packet;
    };
    const Host& host = m_hosts[datagram.to.host];
    if (host.transport != nullptr && host.transportPort == datagram.to.port)
    {
        const PeerAddress from = ToPeerAddress(datagram.from);
        if (!datagram.IsBare() ||
            !DirectNetwork::Deliver(*host.transport, from, datagram.GetContent()))
        {
            DirectNetwork::Deliver(*host.transport, from, getPacket());
        }
    }
    else if (const Ptr<FastSocket> socket = FindSocket(datagram.to))
    {
        socket->Deliver(datagram.from, getPacket());
    }
}

/** The datagram itself is one copy that comes on time. The others are past the link already. */
void
FastNetwork::ApplyFaults(FastDatagram& datagram, uint32_t count, int64_t now)
{
    NetworkFaults& faults = *m_plan.faults;
    const Fate fate = faults.Decide(datagram.from.host, datagram.to.host, count, datagram.lastBit);
    auto addCopy = [&](int64_t delay) {
        const auto copy = datagram.CopyPayload();
        copy->from = datagram.from;
        copy->to = datagram.to;
        copy->network = this;
        Schedule(*copy, datagram.lastBit + delay, now);
    };
    for (int i = 1; i < fate.onTime; ++i)
    {
        addCopy(0);
    }
    for (int i = 0; i < fate.late; ++i)
    {
        addCopy(faults.GetPlan().reorderDelay.GetTimeStep());
    }
    if (fate.onTime == 0)
    {
        datagram.dropped = true;
    }
}

void
FastNetwork::SendToRank(uint32_t rank, const FastDatagram& datagram)
{
    const detail::DatagramContent content = datagram.GetContent();
    const bool bare = datagram.IsBare();
    const Envelope envelope{datagram.from,
                            datagram.to,
                            datagram.firstBit,
                            datagram.serial,
                            bare ? content.size : datagram.GetPacket()->GetSerializedSize(),
                            bare,
                            content.purpose,
                            content.cause};
    m_parcel.assign(sizeof(envelope) + envelope.size, 0);
    std::memcpy(m_parcel.data(), &envelope, sizeof(envelope));
    if (bare)
    {
        std::memcpy(m_parcel.data() + sizeof(envelope), content.data, content.size);
    }
    else
    {
        datagram.GetPacket()->Serialize(m_parcel.data() + sizeof(envelope), envelope.size);
    }
    m_bridge->Post(rank, TimeStep(datagram.firstBit), m_parcel);
}

void
FastNetwork::ReceiveFromRank(ByteReader parcels)
{
    while (parcels.GetRemaining() > 0)
    {
        Envelope envelope{};
        std::memcpy(static_cast<void*>(&envelope),
                    parcels.ReadBytes(sizeof(envelope)),
                    sizeof(envelope));
        const uint8_t* payload = parcels.ReadBytes(envelope.size);
        const auto datagram = envelope.bare
                                  ? FastDatagram::Of(detail::DatagramContent{payload,
                                                                             envelope.size,
                                                                             envelope.purpose,
                                                                             envelope.cause})
                                  : FastDatagram::Of(Create<Packet>(payload, envelope.size, true));
        datagram->serial = envelope.serial;
        datagram->from = envelope.from;
        datagram->to = envelope.to;
        datagram->firstBit = envelope.firstBit;
        datagram->network = this;
        Expect(*datagram, Simulator::Now().GetTimeStep());
    }
}

} // namespace ns3::discovery
