// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-transport.h"

#include "active-link.h"
#include "discovery-cause-tag.h"
#include "discovery-hot-memory.h"
#include "fragmentation.h"
#include "model/applied-attribute.h"
#include "simulator-checks.h"

#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-ns3-versions.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryMessageTransport");
NS_OBJECT_ENSURE_REGISTERED(MessageTransport);

namespace
{

/** One tag serves all packets, since making an ns-3 object costs logged calls. */
CauseTag&
GetTag()
{
    static CauseTag tag;
    return tag;
}

int64_t
GetNow()
{
    return Simulator::Now().GetNanoSeconds();
}

} // namespace

template <auto Field>
Ptr<const AttributeAccessor>
MessageTransport::MakeCountAccessor()
{
    return MakeUintegerAccessor(&MessageTransport::SetCount<Field>,
                                &MessageTransport::GetCount<Field>);
}

template <auto Field>
Ptr<const AttributeAccessor>
MessageTransport::MakeDurationAccessor()
{
    return MakeTimeAccessor(&MessageTransport::SetDuration<Field>,
                            &MessageTransport::GetDuration<Field>);
}

TypeId
MessageTransport::GetTypeId()
{
    using Self = MessageTransport;
    using Settings = detail::TransportSettings;
    static TypeId tid =
        TypeId("ns3::discovery::MessageTransport")
            .SetParent<Object>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<MessageTransport>()
            .AddAttribute("Reliable",
                          "Whether segments are acknowledged, paced by a window and sent again. "
                          "If not, each is sent once and at once, as bare UDP, and the network "
                          "must not duplicate any.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_reliable),
                          MakeBooleanChecker())
            .AddAttribute(
                "MaxDatagramSize",
                "Most bytes of UDP payload. With the UDP and IP headers it should fit the "
                "path's MTU, or IP fragments it.",
                UintegerValue(1400),
                MakeUintegerAccessor(&Self::SetMaxDatagramSize,
                                     &Self::GetCount<&Settings::maxDatagramSize>),
                MakeUintegerChecker<uint32_t>(64, 65507))
            .AddAttribute("InitialWindow",
                          "Full segments that a new link may have in flight.",
                          UintegerValue(10),
                          MakeCountAccessor<&Settings::initialWindow>(),
                          MakeUintegerChecker<uint32_t>(2, SEQUENCE_WINDOW))
            .AddAttribute(
                "MaxRetransmissions",
                "How often a segment is sent again before its peer counts as unreachable.",
                UintegerValue(12),
                MakeCountAccessor<&Settings::maxRetransmissions>(),
                MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("AckDelay",
                          "How long an acknowledgement waits for other traffic to carry it.",
                          TimeValue(MilliSeconds(100)),
                          MakeDurationAccessor<&Settings::ackDelay>(),
                          MakeTimeChecker(Seconds(0), Hours(1)))
            .AddAttribute("InitialRto",
                          "The retransmission timeout until a round trip has been measured.",
                          TimeValue(Seconds(1)),
                          MakeDurationAccessor<&Settings::initialRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MinRto",
                          "The shortest retransmission timeout.",
                          TimeValue(MilliSeconds(200)),
                          MakeDurationAccessor<&Settings::minRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MaxRto",
                          "The length at which the retransmission timeout stops doubling.",
                          TimeValue(Seconds(60)),
                          MakeDurationAccessor<&Settings::maxRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("FailureTimeout",
                          "Once upkeep has been on: the time into which all retransmissions of a "
                          "segment are fitted, where the round trip allows it.",
                          TimeValue(Seconds(5)),
                          MakeDurationAccessor<&Settings::failureTimeout>(),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)));
    return tid;
}

MessageTransport::MessageTransport() = default;

MessageTransport::~MessageTransport() = default;

bool
MessageTransport::SetMaxDatagramSize(uint32_t size)
{
    if (size != m_settings.maxDatagramSize && !IsIdle())
    {
        return RefuseAttribute("MaxDatagramSize cannot change while a message is being sent");
    }
    m_settings.maxDatagramSize = size;
    return true;
}

void
MessageTransport::DoDispose()
{
    Close();
    Object::DoDispose();
}

void
MessageTransport::Open(Ptr<Socket> socket, const PeerAddress& local, TransportListener* listener)
{
    CheckTimeResolution();
    NS_LOG_FUNCTION(this << local);
    m_socket = socket;
    m_local = local;
    m_listener = listener;
    m_node = socket->GetNode() ? socket->GetNode()->GetId() : 0;
    detail::HotMemory::Add(m_node, &m_socket);
    if (DynamicCast<UdpSocket>(socket))
    {
        socket->TraceConnectWithoutContext("Drop",
                                           MakeCallback(&MessageTransport::CountSocketDrop, this));
    }
    // Made the usual way, a callback takes three more blocks of memory, and a call reads one.
    const auto read = MakeLeanCallback<&MessageTransport::HandleRead, Ptr<Socket>>(this);
    m_socket->SetRecvCallback(read);
    detail::HotMemory::Add(m_node, PeekPointer(read.GetImpl()));
}

void
MessageTransport::Close()
{
    if (m_socket)
    {
        m_socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        if (DynamicCast<UdpSocket>(m_socket))
        {
            m_socket->TraceDisconnectWithoutContext(
                "Drop",
                MakeCallback(&MessageTransport::CountSocketDrop, this));
        }
        m_socket->Close();
        m_socket = nullptr;
    }
    m_links.Clear();
}

void
MessageTransport::Crash()
{
    m_down = true;
    m_links.Clear();
}

uint32_t
MessageTransport::Restart()
{
    if (m_incarnation == MAX_INCARNATION)
    {
        throw InputError("a peer can return at most " + std::to_string(MAX_INCARNATION) + " times");
    }
    m_down = false;
    return ++m_incarnation;
}

bool
MessageTransport::IsIdle() const
{
    return m_links.IsIdle();
}

detail::ActiveLink&
MessageTransport::Wake(const PeerAddress& peer, int64_t now)
{
    constexpr int64_t SECOND = 1'000'000'000;
    const uint32_t seconds = now / SECOND + 1;
    detail::LinkTable::Entry* entry = m_links.Find(peer);
    if (!entry)
    {
        // Twice as long as a copy of a segment can be on its way, lest it be taken for a new one.
        const double lifetime = 2.0 * (m_settings.maxRetransmissions + 1) *
                                static_cast<double>(std::max({m_settings.maxRto,
                                                              m_settings.initialRto,
                                                              m_settings.minRto,
                                                              m_settings.failureTimeout,
                                                              60 * SECOND})) /
                                SECOND;
        const void* before = m_links.GetStart();
        entry = &m_links.Add(peer, seconds, lifetime);
        detail::HotMemory::Add(m_node, m_links.GetStart(), before);
    }
    entry->lastUsed = seconds;
    if (!entry->active)
    {
        entry->active = std::make_unique<detail::ActiveLink>(*this, m_settings, *entry);
        return *entry->active;
    }
    for (std::size_t line = 0; line < sizeof(detail::ActiveLink); line += 64)
    {
        detail::Prefetch(reinterpret_cast<const char*>(entry->active.get()) + line);
    }
    return *entry->active;
}

TrafficCounters&
MessageTransport::GetCountersFor(bool warmUp)
{
    static TrafficCounters unread;
    return warmUp ? unread : m_counters;
}

Transfer
MessageTransport::CountMessage(const PeerAddress& to,
                               const Bytes& message,
                               Purpose purpose,
                               const Cause& cause)
{
    NS_LOG_FUNCTION(this << to << message.size());
    const uint64_t limit = uint64_t{SegmentInfo::MAX_COUNT} * m_settings.GetSegmentSize();
    if (!m_socket || m_down || message.empty() || message.size() > limit)
    {
        throw InputError("a message needs an open transport and 1 to " + std::to_string(limit) +
                         " bytes");
    }
    ++GetCountersFor(cause.warmUp).sent[static_cast<std::size_t>(purpose)].messages;
    const Cause onward{cause.operation,
                       cause.hops + (purpose == Purpose::Reply ? 0 : 1),
                       cause.warmUp};
    return {m_local,
            to,
            purpose,
            onward,
            static_cast<uint32_t>(message.size()),
            false,
            purpose == Purpose::Maintenance};
}

void
MessageTransport::Send(const PeerAddress& to, Bytes&& message, Purpose purpose, const Cause& cause)
{
    if (!m_reliable)
    {
        SendOnce(to, std::move(message), purpose, cause);
        return;
    }
    const Transfer transfer = CountMessage(to, message, purpose, cause);
    const int64_t now = GetNow();
    Wake(to, now).sender.Push(std::move(message), purpose, transfer.cause);
    m_listener->NotifyMessageSent(transfer);
    Flush(to, now);
}

void
MessageTransport::SendOnce(const PeerAddress& to,
                           Bytes&& message,
                           Purpose purpose,
                           const Cause& cause)
{
    const Transfer transfer = CountMessage(to, message, purpose, cause);
    const detail::OutgoingMessage outgoing(std::move(message), purpose, transfer.cause);
    m_listener->NotifyMessageSent(transfer);
    SegmentInfo info;
    info.reliable = false;
    info.count = detail::OutgoingSegment::Count(outgoing, m_settings.GetSegmentSize());
    for (; info.index < info.count; ++info.index)
    {
        info.sequence = m_bareSequence++;
        const detail::OutgoingSegment segment(outgoing, info, m_settings.GetSegmentSize());
        DatagramFields header;
        header.segment = info;
        Transmit(to, header, &segment);
    }
}

/** Sends what is due on a link, and then sets its alarm or puts it to sleep. */
void
MessageTransport::Flush(const PeerAddress& peer, int64_t now)
{
    const detail::LinkTable::Entry* found = m_links.Find(peer);
    if (!found || !found->active)
    {
        return;
    }
    detail::ActiveLink& link = *found->active;
    while (auto segment = link.sender.Pop(now))
    {
        DatagramFields header = link.StartHeader();
        header.segment = segment->info;
        Transmit(peer, header, &*segment);
    }
    if (link.ackDeadline <= now)
    {
        ++GetCountersFor(link.owedForWarmUp).sent[static_cast<std::size_t>(Purpose::Ack)].messages;
        Transmit(peer, link.StartHeader(), nullptr, link.owedForUpkeep, link.owedForWarmUp);
    }
    const int64_t deadline = std::min(link.ackDeadline, link.sender.GetDeadline());
    if (deadline != detail::NEVER)
    {
        link.alarm.Set<&detail::ActiveLink::Ring>(NanoSeconds(deadline), &link);
    }
    else if (link.sender.IsIdle() && link.receiver.IsIdle())
    {
        detail::LinkTable::Entry& entry = *m_links.Find(peer);
        entry.sender = link.sender.GetMemory();
        entry.nextExpected = link.receiver.GetAcknowledgement().next;
        entry.active.reset();
    }
    else
    {
        link.alarm.Cancel();
    }
}

void
MessageTransport::Transmit(const PeerAddress& to,
                           DatagramFields header,
                           const detail::OutgoingSegment* data,
                           bool upkeep,
                           bool warmUp)
{
    NS_ASSERT_MSG(m_socket, "the transport is closed");
    static Bytes bytes; // keeps its room from one datagram to the next
    bytes.clear();
    ByteWriter writer(bytes);
    header.from = m_incarnation;
    header.Write(writer);
    if (data)
    {
        writer.WriteBytes(data->data, data->size);
    }
    const auto packet = Create<Packet>(bytes.data(), bytes.size());
    Transfer transfer{m_local,
                      to,
                      Purpose::Ack,
                      {{}, 0, warmUp},
                      GetSizeOnWire(bytes.size(), to),
                      false,
                      upkeep};
    if (data)
    {
        transfer.purpose = data->message->purpose;
        transfer.cause = data->message->cause;
        transfer.retransmission = data->transmissions > 1;
        transfer.upkeep = transfer.purpose == Purpose::Maintenance;
    }
    if (data || warmUp)
    {
        CauseTag& tag = GetTag();
        tag.purpose = transfer.purpose;
        tag.cause = transfer.cause;
        packet->AddPacketTag(tag);
    }
    if (m_socket->SendTo(packet, SEND_UNCHANGING, to.ToSocketAddress()) < 0)
    {
        NS_LOG_WARN("the socket refused a datagram for " << to);
        return;
    }
    TrafficCounters& counters = GetCountersFor(transfer.cause.warmUp);
    counters.sent[static_cast<std::size_t>(transfer.purpose)] += {0, 1, transfer.bytes};
    counters.retransmissions += transfer.retransmission ? 1 : 0;
    m_listener->NotifyDatagramSent(packet, transfer);
}

void
MessageTransport::HandleAlarm(detail::ActiveLink& link)
{
    const PeerAddress peer = link.peer; // the listener may close the transport
    const int64_t now = GetNow();
    if (!link.sender.Expire(now))
    {
        NS_LOG_WARN(m_local << " gives up on " << peer);
        GiveUp(link, false);
    }
    Flush(peer, now);
}

void
MessageTransport::GiveUp(detail::ActiveLink& link, bool restarted)
{
    const PeerAddress peer = link.peer;
    std::vector<UndeliveredMessage> dropped = link.sender.GiveUp();
    if (restarted)
    {
        m_listener->NotifyRestarted(peer);
    }
    else
    {
        m_listener->NotifyUnreachable(peer);
    }
    for (UndeliveredMessage& message : dropped)
    {
        m_listener->NotifyUndelivered(peer, std::move(message), restarted);
    }
}

/** @return whether the datagram is from the peer's latest incarnation to this one */
bool
MessageTransport::CheckIncarnations(const Transfer& transfer,
                                    const DatagramFields& header,
                                    int64_t now)
{
    const PeerAddress& peer = transfer.from;
    ByteReader::Require(header.to.value_or(0) <= m_incarnation, "for an incarnation yet to come");
    detail::LinkTable::Entry* entry = m_links.Find(peer);
    if (entry && entry->incarnation != header.from)
    {
        const uint32_t known = entry->incarnation;
        if (known != detail::LinkTable::UNKNOWN && header.from < known)
        {
            return false;
        }
        detail::ActiveLink& link = Wake(peer, now);
        entry->incarnation = link.incarnation = header.from;
        if (known != detail::LinkTable::UNKNOWN)
        {
            NS_LOG_INFO(m_local << " finds that " << peer << " has restarted");
            link.receiver = ReceiveWindow(0);
            link.ackDeadline = detail::NEVER;
            GiveUp(link, true);
        }
    }
    if (header.to.value_or(m_incarnation) == m_incarnation)
    {
        return true;
    }
    if (header.segment)
    {
        const bool warmUp = transfer.cause.warmUp;
        ++GetCountersFor(warmUp).sent[static_cast<std::size_t>(Purpose::Ack)].messages;
        Transmit(peer, {}, nullptr, transfer.purpose == Purpose::Maintenance, warmUp);
    }
    return false;
}

void
MessageTransport::HandleRead(Ptr<Socket> socket)
{
    detail::Prefetch(&m_counters.received);
    const int64_t now = GetNow();
    Address from;
    while (const Ptr<Packet> packet = socket->RecvFrom(UINT32_MAX, 0, from))
    {
        if (m_down)
        {
            CauseTag& tag = GetTag();
            m_missedOffline += packet->PeekPacketTag(tag) && tag.cause.warmUp ? 0 : 1;
            continue;
        }
        const PeerAddress peer(from);
        const uint32_t size = packet->GetSize();
        Transfer transfer{peer, m_local, Purpose::Ack, {}, GetSizeOnWire(size, peer), false};
        if (CauseTag& tag = GetTag(); packet->PeekPacketTag(tag))
        {
            transfer.purpose = tag.purpose;
            transfer.cause = tag.cause;
        }
        GetCountersFor(transfer.cause.warmUp).received += {0, 1, transfer.bytes};
        m_listener->NotifyDatagramReceived(packet, transfer);
        boost::container::small_vector<uint8_t, 1500> bytes(size, boost::container::default_init);
        packet->CopyData(bytes.data(), bytes.size());
        try
        {
            HandleDatagram(transfer, ByteReader(bytes.data(), bytes.size()), now);
        }
        catch (const MalformedError& error)
        {
            CountMalformed(peer, error);
        }
        // Only now, so that whatever the listener sent back has carried the acknowledgement.
        Flush(peer, now);
    }
}

void
MessageTransport::CountSocketDrop(Ptr<const Packet> /* packet */)
{
    ++m_socketDrops;
}

void
MessageTransport::CountMalformed(const PeerAddress& from, const MalformedError& error)
{
    NS_LOG_WARN("malformed, from " << from << ": " << error.what());
    ++m_counters.malformed;
    m_listener->NotifyMalformed(from, error.what());
}

void
MessageTransport::HandleDatagram(const Transfer& transfer, ByteReader reader, int64_t now)
{
    DatagramFields header;
    header.Read(reader);
    const auto& segment = header.segment;
    ByteReader::Require(segment.has_value() == (reader.GetRemaining() > 0),
                        "the flags do not fit the length");
    if (!CheckIncarnations(transfer, header, now))
    {
        return;
    }
    detail::ActiveLink* link = nullptr;
    if (header.ack)
    {
        ByteReader::Require(m_links.Find(transfer.from) != nullptr,
                            "acknowledges what was never sent");
        link = &Wake(transfer.from, now);
        link->sender.Acknowledge(*header.ack, now);
    }
    if (!segment)
    {
        ++GetCountersFor(transfer.cause.warmUp).received.messages;
        return;
    }
    if (!link && (segment->reliable || segment->count > 1))
    {
        link = &Wake(transfer.from, now);
        m_links.Find(transfer.from)->incarnation = link->incarnation = header.from;
    }
    if (segment->reliable)
    {
        link->owedForUpkeep = transfer.purpose == Purpose::Maintenance &&
                              (link->owedForUpkeep || link->ackDeadline == detail::NEVER);
        link->owedForWarmUp =
            transfer.cause.warmUp && (link->owedForWarmUp || link->ackDeadline == detail::NEVER);
        const bool fresh = link->receiver.Accept(*segment);
        link->ScheduleAck(m_settings, reader.GetRemaining(), fresh, now);
        if (!fresh)
        {
            return;
        }
    }
    if (segment->count == 1)
    {
        Deliver(transfer, reader);
    }
    else if (auto whole = link->receiver.Assemble(*segment, reader))
    {
        Deliver(transfer, ByteReader(*whole));
        detail::SpareBuffers::Give(*whole);
    }
}

void
MessageTransport::Deliver(Transfer transfer, ByteReader message)
{
    ++GetCountersFor(transfer.cause.warmUp).received.messages;
    transfer.bytes = message.GetRemaining();
    NS_LOG_LOGIC(m_local << " receives " << transfer.bytes << " bytes from " << transfer.from);
    m_listener->ReceiveMessage(transfer, message);
}

} // namespace ns3::discovery
