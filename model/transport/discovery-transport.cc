// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-transport.h"

#include "active-link.h"
#include "direct-network.h"
#include "discovery-cause-tag.h"
#include "discovery-hot-memory.h"
#include "event-clock.h"
#include "fragmentation.h"
#include "simulator-checks.h"

#include "ns3/assert.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-ns3-versions.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <algorithm>
#include <cstring>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryMessageTransport");

namespace
{

detail::TrafficTally g_uncounted;
uint16_t g_lastMessage = 0;

/** One tag serves all packets, since making an ns-3 object costs logged calls. */
CauseTag&
GetTag()
{
    static CauseTag tag;
    return tag;
}

} // namespace

Ptr<Packet>
detail::DatagramContent::ToPacket() const
{
    const auto packet = Create<Packet>(data, size);
    if (purpose != Purpose::Ack || cause.warmUp || cause.hops > 0)
    {
        CauseTag& tag = GetTag();
        tag.purpose = purpose;
        tag.cause = cause;
        packet->AddPacketTag(tag);
    }
    return packet;
}

MessageTransport::MessageTransport() = default;

MessageTransport::~MessageTransport() = default;

void
MessageTransport::DoDispose()
{
    Close();
    Object::DoDispose();
}

bool
MessageTransport::OpenWithoutSocket(Ptr<Node> node,
                                    const PeerAddress& local,
                                    TransportListener* listener)
{
    CheckTimeResolution();
    detail::EventClock::ReadResolution();
    NS_LOG_FUNCTION(this << local);
    auto* entrance = dynamic_cast<detail::DirectNetwork::Entrance*>(
        PeekPointer(node->GetObject<UdpSocketFactory>()));
    m_direct = entrance ? entrance->Attach(*this, local) : nullptr;
    m_local = local;
    m_listener = listener;
    return PeekPointer(m_direct) != nullptr;
}

void
MessageTransport::Close()
{
    CloseSocket();
    if (m_direct)
    {
        m_direct->Detach(m_local);
        m_direct = nullptr;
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
MessageTransport::Wake(Link& handle, int64_t now)
{
    constexpr int64_t SECOND = 1'000'000'000;
    const uint32_t seconds = now / SECOND + 1;
    detail::LinkTable::Entry* entry = handle.Get();
    if (!entry)
    {
        // Twice as long as a copy of a segment can be on its way, lest it be taken for a new one.
        const double lifetime = 2.0 * (m_settings->maxRetransmissions + 1) *
                                static_cast<double>(std::max({m_settings->maxRto,
                                                              m_settings->initialRto,
                                                              m_settings->minRto,
                                                              m_settings->failureTimeout,
                                                              60 * SECOND})) /
                                SECOND;
        entry = &m_links.Add(handle.peer, seconds, lifetime);
        entry->sender.window = m_settings->initialWindow * m_settings->GetSegmentSize();
        handle.Set(entry);
    }
    entry->lastUsed = seconds;
    if (!entry->active)
    {
        entry->active = std::make_unique<detail::ActiveLink>(*this, *entry);
    }
    return *entry->active;
}

detail::SendWindow&
MessageTransport::WakeSender(Link& handle, int64_t now)
{
    std::unique_ptr<detail::SendWindow>& sender = Wake(handle, now).sender;
    if (!sender)
    {
        sender = std::make_unique<detail::SendWindow>(m_settings, handle.Get()->sender);
    }
    return *sender;
}

detail::TrafficTally&
MessageTransport::GetTallyFor(bool warmUp)
{
    return warmUp ? g_uncounted : m_tally;
}

Transfer
MessageTransport::CountMessage(const PeerAddress& to,
                               const Bytes& message,
                               Purpose purpose,
                               const Cause& cause)
{
    NS_LOG_FUNCTION(this << to << message.size());
    const uint64_t limit = uint64_t{SegmentInfo::MAX_COUNT} * m_settings->GetSegmentSize();
    if ((!m_direct && !m_socket) || m_down || message.empty() || message.size() > limit)
    {
        throw InputError("a message needs an open transport and 1 to " + std::to_string(limit) +
                         " bytes");
    }
    GetTallyFor(cause.warmUp).AddMessage(static_cast<std::size_t>(purpose));
    const Cause onward{cause.operation,
                       cause.hops + (purpose == Purpose::Reply ? 0 : 1),
                       cause.warmUp,
                       ++g_lastMessage};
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
    const int64_t now = detail::EventClock::GetNanoSeconds();
    Link handle(m_links, transfer.to);
    WakeSender(handle, now).Push(std::move(message), purpose, transfer.cause);
    m_listener->NotifyMessageSent(transfer);
    Flush(handle, now);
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
    info.count = detail::OutgoingSegment::Count(outgoing, m_settings->GetSegmentSize());
    for (; info.index < info.count; ++info.index)
    {
        info.sequence = m_bareSequence++;
        const detail::OutgoingSegment segment(outgoing, info, m_settings->GetSegmentSize());
        DatagramFields header;
        Transmit(to, header, &segment);
    }
}

/** Sends what is due on a link, and then sets its alarm or puts it to sleep. */
void
MessageTransport::Flush(Link& handle, int64_t now)
{
    const PeerAddress& peer = handle.peer;
    const detail::LinkTable::Entry* found = handle.Get();
    if (!found || !found->active)
    {
        return;
    }
    detail::ActiveLink& link = *found->active;
    while (const detail::OutgoingSegment* segment = link.sender ? link.sender->Pop(now) : nullptr)
    {
        DatagramFields header;
        link.StartHeader(header);
        Transmit(peer, header, segment);
    }
    if (link.ackDeadline <= now)
    {
        GetTallyFor(link.owedForWarmUp).AddMessage(static_cast<std::size_t>(Purpose::Ack));
        DatagramFields header;
        link.StartHeader(header);
        Transmit(peer, header, nullptr, link.owedForUpkeep, link.owedForWarmUp);
    }
    const int64_t deadline =
        std::min(link.ackDeadline, link.sender ? link.sender->GetDeadline() : detail::NEVER);
    if (deadline != detail::NEVER)
    {
        using detail::ActiveLink;
        link.alarm.Set<&ActiveLink::Ring, &ActiveLink::PrefetchForRing, ActiveLink::RING_STEPS>(
            detail::EventClock::FromNanoSeconds(deadline),
            &link);
    }
    else if (link.HasNothingToSend() && link.receiver.IsIdle())
    {
        detail::LinkTable::Entry& entry = *handle.Get();
        if (link.sender)
        {
            link.sender->Save(entry.sender);
        }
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
                           DatagramFields& header,
                           const detail::OutgoingSegment* data,
                           bool upkeep,
                           bool warmUp)
{
    NS_ASSERT_MSG(m_direct || m_socket, "the transport is closed");
    static std::array<uint8_t, UINT16_MAX> bytes;
    header.from = m_incarnation;
    uint32_t size = header.Write(bytes.data(), data ? &data->info : nullptr) - bytes.data();
    if (data)
    {
        std::memcpy(&bytes[size], data->GetData(m_settings->GetSegmentSize()), data->size);
        size += data->size;
    }
    Transfer transfer{m_local,
                      to,
                      Purpose::Ack,
                      {{}, 0, warmUp},
                      GetSizeOnWire(size, to),
                      false,
                      upkeep};
    if (data)
    {
        transfer.purpose = data->message->purpose;
        transfer.cause = data->message->cause;
        transfer.retransmission = data->transmissions > 1;
        transfer.upkeep = transfer.purpose == Purpose::Maintenance;
    }
    const detail::DatagramContent content{bytes.data(), size, transfer.purpose, transfer.cause};
    const Ptr<Packet> packet = m_showsPackets ? content.ToPacket() : nullptr;
    if (m_direct ? !m_direct->Send(m_local, to, content, packet) : !SendThroughSocket(to, packet))
    {
        NS_LOG_WARN("the socket refused a datagram for " << to);
        return;
    }
    detail::TrafficTally& tally = GetTallyFor(transfer.cause.warmUp);
    tally.AddDatagram(static_cast<std::size_t>(transfer.purpose), transfer.bytes);
    if (transfer.retransmission)
    {
        ++tally.GetWhole().retransmissions;
    }
    m_listener->NotifyDatagramSent(packet, transfer);
}

void
MessageTransport::HandleAlarm(detail::ActiveLink& link)
{
    const PeerAddress peer = link.peer; // the listener may close the transport
    const int64_t now = detail::EventClock::GetNanoSeconds();
    if (link.sender && !link.sender->Expire(now))
    {
        NS_LOG_WARN(m_local << " gives up on " << peer);
        GiveUp(link, false);
    }
    Link handle(m_links, peer);
    Flush(handle, now);
}

void
MessageTransport::GiveUp(detail::ActiveLink& link, bool restarted)
{
    const PeerAddress peer = link.peer;
    std::vector<UndeliveredMessage> dropped =
        link.sender ? link.sender->GiveUp() : std::vector<UndeliveredMessage>();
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
MessageTransport::CheckIncarnations(Link& handle,
                                    const Transfer& transfer,
                                    const DatagramFields& header,
                                    int64_t now)
{
    const PeerAddress& peer = transfer.from;
    ByteReader::Require(header.to.value_or(0) <= m_incarnation, "for an incarnation yet to come");
    detail::LinkTable::Entry* entry = handle.Get();
    if (entry && entry->incarnation != header.from)
    {
        const uint32_t known = entry->incarnation;
        if (known != detail::LinkTable::UNKNOWN && header.from < known)
        {
            return false;
        }
        detail::ActiveLink& link = Wake(handle, now);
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
        GetTallyFor(warmUp).AddMessage(static_cast<std::size_t>(Purpose::Ack));
        DatagramFields bare;
        Transmit(peer, bare, nullptr, transfer.purpose == Purpose::Maintenance, warmUp);
    }
    return false;
}

void
MessageTransport::ReceivePacket(const PeerAddress& from, const Ptr<Packet>& packet)
{
    const uint32_t size = packet->GetSize();
    boost::container::small_vector<uint8_t, 1500> bytes(size, boost::container::default_init);
    packet->CopyData(bytes.data(), size);
    CauseTag& tag = GetTag();
    const bool tagged = packet->PeekPacketTag(tag);
    const Cause cause = tagged ? tag.cause : Cause();
    Receive(from, {bytes.data(), size, tagged ? tag.purpose : Purpose::Ack, cause}, packet);
}

void
MessageTransport::Receive(const PeerAddress& from,
                          const detail::DatagramContent& content,
                          const Ptr<Packet>& packet)
{
    const int64_t now = detail::EventClock::GetNanoSeconds();
    if (m_down)
    {
        m_missedOffline += content.cause.warmUp ? 0 : 1;
        return;
    }
    Transfer transfer{from,
                      m_local,
                      content.purpose,
                      content.cause,
                      GetSizeOnWire(content.size, from),
                      false};
    GetTallyFor(transfer.cause.warmUp).AddDatagram(detail::TrafficTally::RECEIVED, transfer.bytes);
    if (m_showsPackets)
    {
        m_listener->NotifyDatagramReceived(packet, transfer);
    }
    Link handle(m_links, from);
    try
    {
        HandleDatagram(handle, transfer, ByteReader(content.data, content.size), now);
    }
    catch (const MalformedError& error)
    {
        CountMalformed(from, error);
    }
    // Only now, so that whatever the listener sent back has carried the acknowledgement.
    Flush(handle, now);
}

void
MessageTransport::CountMalformed(const PeerAddress& from, const MalformedError& error)
{
    NS_LOG_WARN("malformed, from " << from << ": " << error.what());
    ++m_tally.GetWhole().malformed;
    m_listener->NotifyMalformed(from, error.what());
}

void
MessageTransport::HandleDatagram(Link& handle, Transfer& transfer, ByteReader reader, int64_t now)
{
    DatagramFields header;
    header.Read(reader);
    const auto& segment = header.segment;
    ByteReader::Require(segment.has_value() == (reader.GetRemaining() > 0),
                        "the flags do not fit the length");
    const detail::LinkTable::Entry* known = handle.Get();
    const bool usual = (known == nullptr || known->incarnation == header.from) &&
                       header.to.value_or(m_incarnation) == m_incarnation;
    if (!usual && !CheckIncarnations(handle, transfer, header, now))
    {
        return;
    }
    detail::ActiveLink* link = nullptr;
    if (header.ack)
    {
        ByteReader::Require(handle.Get() != nullptr, "acknowledges what was never sent");
        WakeSender(handle, now).Acknowledge(*header.ack, now);
        link = handle.Get()->active.get();
    }
    if (!segment)
    {
        GetTallyFor(transfer.cause.warmUp).AddMessage(detail::TrafficTally::RECEIVED);
        return;
    }
    if (!link && (segment->reliable || segment->count > 1))
    {
        link = &Wake(handle, now);
        handle.Get()->incarnation = link->incarnation = header.from;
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
        Deliver(transfer, reader, segment->reliable);
    }
    else if (auto whole = link->receiver.Assemble(*segment, reader))
    {
        Deliver(transfer, ByteReader(*whole), segment->reliable);
        detail::SpareBuffers::Give(*whole);
    }
}

void
MessageTransport::Deliver(Transfer& transfer, ByteReader message, bool acknowledged)
{
    GetTallyFor(transfer.cause.warmUp).AddMessage(detail::TrafficTally::RECEIVED);
    transfer.bytes = message.GetRemaining();
    NS_LOG_LOGIC(m_local << " receives " << transfer.bytes << " bytes from " << transfer.from);
    acknowledged ? m_listener->ReceiveMessage(transfer, message)
                 : m_listener->ReceiveUnacknowledged(transfer, message);
}

} // namespace ns3::discovery
