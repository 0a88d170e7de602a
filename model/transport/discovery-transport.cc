// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-transport.h"

#include "discovery-alarm.h"
#include "discovery-cause-tag.h"
#include "receive-window.h"

#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/log.h"
#include "ns3/packet.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryMessageTransport");
NS_OBJECT_ENSURE_REGISTERED(MessageTransport);

namespace
{

/** So many small datagrams are acknowledged at once, before the sender's window fills. */
constexpr uint32_t MAX_UNACKNOWLEDGED = SEQUENCE_WINDOW / 4;

uint32_t
GetSizeOnWire(const Packet& packet, const PeerAddress& peer)
{
    constexpr uint32_t UDP_HEADER = 8;
    return packet.GetSize() + UDP_HEADER + (peer.IsIpv6() ? 40 : 20);
}

} // namespace

/** All that the transport knows of one other peer. */
struct MessageTransport::Link
{
    Link(const PeerAddress& address, const TransportSettings& settings)
        : peer(address),
          sender(settings)
    {
    }

    /** @return a header with the acknowledgement that is owed, if any; it counts as given */
    DatagramHeader StartHeader()
    {
        DatagramHeader header;
        if (std::exchange(ackDeadline, Time::Max()) != Time::Max())
        {
            header.ack = receiver.GetAcknowledgement();
            unacknowledged = {};
        }
        return header;
    }

    PeerAddress peer;
    SendWindow sender;
    ReceiveWindow receiver;
    Time ackDeadline{Time::Max()};
    Traffic unacknowledged;
    Alarm alarm;
};

TypeId
MessageTransport::GetTypeId()
{
    using Self = MessageTransport;
    using Settings = TransportSettings;
    static TypeId tid =
        TypeId("ns3::discovery::MessageTransport")
            .SetParent<Object>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<MessageTransport>()
            .AddAttribute("Reliable",
                          "Whether segments are acknowledged, paced by a window and sent again. "
                          "If not, each is sent once and at once, as bare UDP.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_reliable),
                          MakeBooleanChecker())
            .AddAttribute("MaxDatagramSize",
                          "Most bytes of UDP payload. With the UDP and IP headers it must fit the "
                          "path's MTU, or IP fragments it and the byte counts fall short.",
                          UintegerValue(1400),
                          MakeUintegerAccessor(&Self::SetSetting<&Settings::maxDatagramSize>,
                                               &Self::GetSetting<&Settings::maxDatagramSize>),
                          MakeUintegerChecker<uint32_t>(64, 65507))
            .AddAttribute("InitialWindow",
                          "Full segments that a new link may have in flight.",
                          UintegerValue(10),
                          MakeUintegerAccessor(&Self::SetSetting<&Settings::initialWindow>,
                                               &Self::GetSetting<&Settings::initialWindow>),
                          MakeUintegerChecker<uint32_t>(2, SEQUENCE_WINDOW))
            .AddAttribute(
                "MaxRetransmissions",
                "How often a segment is sent again before its peer counts as unreachable.",
                UintegerValue(12),
                MakeUintegerAccessor(&Self::SetSetting<&Settings::maxRetransmissions>,
                                     &Self::GetSetting<&Settings::maxRetransmissions>),
                MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("AckDelay",
                          "How long an acknowledgement waits for other traffic to carry it.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&Self::SetSetting<&Settings::ackDelay>,
                                           &Self::GetSetting<&Settings::ackDelay>),
                          MakeTimeChecker(Seconds(0), Hours(1)))
            .AddAttribute("InitialRto",
                          "The retransmission timeout until a round trip has been measured.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Self::SetSetting<&Settings::initialRto>,
                                           &Self::GetSetting<&Settings::initialRto>),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MinRto",
                          "The shortest retransmission timeout.",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&Self::SetSetting<&Settings::minRto>,
                                           &Self::GetSetting<&Settings::minRto>),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MaxRto",
                          "The length at which the retransmission timeout stops doubling.",
                          TimeValue(Seconds(60)),
                          MakeTimeAccessor(&Self::SetSetting<&Settings::maxRto>,
                                           &Self::GetSetting<&Settings::maxRto>),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)));
    return tid;
}

MessageTransport::MessageTransport() = default;

MessageTransport::~MessageTransport() = default;

void
MessageTransport::DoDispose()
{
    Close();
    Object::DoDispose();
}

void
MessageTransport::Open(Ptr<Socket> socket, const PeerAddress& local, TransportListener* listener)
{
    NS_LOG_FUNCTION(this << local);
    m_socket = socket;
    m_local = local;
    m_listener = listener;
    m_socket->SetRecvCallback(MakeCallback(&MessageTransport::HandleRead, this));
}

void
MessageTransport::Close()
{
    if (m_socket)
    {
        m_socket->SetRecvCallback(MakeNullCallback<void, Ptr<Socket>>());
        m_socket->Close();
        m_socket = nullptr;
    }
    m_links.clear();
}

bool
MessageTransport::IsIdle() const
{
    return std::all_of(m_links.begin(), m_links.end(), [](const auto& entry) {
        return entry.second->sender.IsIdle();
    });
}

MessageTransport::Link&
MessageTransport::GetLink(const PeerAddress& peer)
{
    auto& link = m_links[peer];
    if (!link)
    {
        link = std::make_unique<Link>(peer, m_settings);
    }
    return *link;
}

void
MessageTransport::Send(const PeerAddress& to, Bytes message, Purpose purpose, const Cause& cause)
{
    NS_LOG_FUNCTION(this << to << message.size());
    const uint64_t limit = uint64_t{SegmentInfo::MAX_COUNT} * m_settings.GetSegmentSize();
    if (!m_socket || message.empty() || message.size() > limit)
    {
        throw InputError("a message needs an open transport and 1 to " + std::to_string(limit) +
                         " bytes");
    }
    const auto size = static_cast<uint32_t>(message.size());
    const uint32_t hops = cause.hops + (purpose == Purpose::Reply ? 0 : 1);
    auto outgoing = std::make_shared<const OutgoingMessage>(
        OutgoingMessage{std::move(message), purpose, {cause.operation, hops}});
    ++m_counters.sent[static_cast<std::size_t>(purpose)].messages;
    m_listener->NotifyMessageSent({m_local, to, purpose, outgoing->cause, size, false});
    if (!m_reliable)
    {
        SendBare(to, outgoing);
        return;
    }
    Link& link = GetLink(to);
    link.sender.Push(std::move(outgoing));
    Flush(link);
}

void
MessageTransport::SendBare(const PeerAddress& to,
                           const std::shared_ptr<const OutgoingMessage>& message)
{
    SegmentInfo info;
    info.reliable = false;
    info.count = OutgoingSegment::Count(*message, m_settings.GetSegmentSize());
    for (; info.index < info.count; ++info.index)
    {
        info.sequence = m_bareSequence++;
        const OutgoingSegment segment(message, info, m_settings.GetSegmentSize());
        DatagramHeader header;
        header.segment = info;
        Transmit(to, header, &segment);
    }
}

void
MessageTransport::Flush(Link& link)
{
    const Time now = Simulator::Now();
    while (auto segment = link.sender.Pop(now))
    {
        DatagramHeader header = link.StartHeader();
        header.segment = segment->info;
        Transmit(link.peer, header, &*segment);
    }
    if (link.ackDeadline <= now)
    {
        ++m_counters.sent[static_cast<std::size_t>(Purpose::Ack)].messages;
        Transmit(link.peer, link.StartHeader(), nullptr);
    }
    link.alarm.RingBy(Min(link.ackDeadline, link.sender.GetDeadline()),
                      &MessageTransport::HandleAlarm,
                      this,
                      &link);
}

void
MessageTransport::Transmit(const PeerAddress& to,
                           const DatagramHeader& header,
                           const OutgoingSegment* data)
{
    Ptr<Packet> packet = data ? Create<Packet>(data->data, data->size) : Create<Packet>();
    packet->AddHeader(header);
    CauseTag tag;
    if (data)
    {
        tag.purpose = data->message->purpose;
        tag.cause = data->message->cause;
        packet->AddPacketTag(tag);
    }
    const Transfer transfer{m_local,
                            to,
                            tag.purpose,
                            tag.cause,
                            GetSizeOnWire(*packet, to),
                            data != nullptr && data->transmissions > 1};
    if (m_socket->SendTo(packet, 0, to.ToSocketAddress()) < 0)
    {
        NS_LOG_WARN("the socket refused a datagram for " << to);
        return;
    }
    m_counters.sent[static_cast<std::size_t>(tag.purpose)] += {0, 1, transfer.bytes};
    m_counters.retransmissions += transfer.retransmission ? 1 : 0;
    m_listener->NotifyDatagramSent(packet, transfer);
}

void
MessageTransport::HandleAlarm(Link* link)
{
    if (!link->sender.Expire(Simulator::Now()))
    {
        NS_LOG_WARN(m_local << " gives up on " << link->peer);
        m_listener->NotifyUnreachable(link->peer);
    }
    Flush(*link);
}

void
MessageTransport::HandleRead(Ptr<Socket> socket)
{
    Address from;
    while (Ptr<Packet> packet = socket->RecvFrom(from))
    {
        CauseTag tag;
        packet->PeekPacketTag(tag);
        const PeerAddress peer(from);
        const Transfer transfer{peer,
                                m_local,
                                tag.purpose,
                                tag.cause,
                                GetSizeOnWire(*packet, peer),
                                false};
        m_counters.received += {0, 1, transfer.bytes};
        m_listener->NotifyDatagramReceived(packet, transfer);

        Bytes bytes(packet->GetSize());
        packet->CopyData(bytes.data(), bytes.size());
        try
        {
            HandleDatagram(transfer, ByteReader(bytes));
        }
        catch (const MalformedError& error)
        {
            CountMalformed(peer, error);
        }
        // Only now, so that whatever the listener sent back has carried the acknowledgement.
        if (auto link = m_links.find(peer); link != m_links.end())
        {
            Flush(*link->second);
        }
    }
}

void
MessageTransport::CountMalformed(const PeerAddress& from, const MalformedError& error)
{
    NS_LOG_WARN("malformed, from " << from << ": " << error.what());
    ++m_counters.malformed;
    m_listener->NotifyMalformed(from, error.what());
}

void
MessageTransport::HandleDatagram(const Transfer& transfer, ByteReader reader)
{
    DatagramHeader header;
    header.Decode(reader);
    const auto& segment = header.segment;
    ByteReader::Require(segment.has_value() == (reader.GetRemaining() > 0),
                        "the flags do not fit the length");
    if (header.ack)
    {
        auto link = m_links.find(transfer.from);
        ByteReader::Require(link != m_links.end(), "acknowledges what was never sent");
        link->second->sender.Acknowledge(*header.ack, Simulator::Now());
    }
    if (!segment)
    {
        ++m_counters.received.messages;
        return;
    }
    if (segment->reliable)
    {
        Link& link = GetLink(transfer.from);
        const bool fresh = link.receiver.Accept(*segment);
        ScheduleAck(link, reader.GetRemaining(), fresh);
        if (!fresh)
        {
            return;
        }
    }
    if (segment->count == 1)
    {
        Deliver(transfer, reader);
    }
    else if (auto whole = GetLink(transfer.from).receiver.Assemble(*segment, reader))
    {
        Deliver(transfer, ByteReader(*whole));
    }
}

void
MessageTransport::ScheduleAck(Link& link, uint32_t size, bool fresh) const
{
    link.unacknowledged += {0, 1, size};
    const bool gap = link.receiver.GetAcknowledgement().beyond != 0;
    const bool urgent = !fresh || gap || link.unacknowledged.datagrams >= MAX_UNACKNOWLEDGED ||
                        link.unacknowledged.bytes > m_settings.GetSegmentSize();
    link.ackDeadline =
        Min(link.ackDeadline, Simulator::Now() + (urgent ? Time() : m_settings.ackDelay));
}

void
MessageTransport::Deliver(Transfer transfer, ByteReader message)
{
    ++m_counters.received.messages;
    transfer.bytes = message.GetRemaining();
    m_listener->ReceiveMessage(transfer, message);
}

} // namespace ns3::discovery
