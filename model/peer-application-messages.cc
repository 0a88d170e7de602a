// SPDX-License-Identifier: GPL-2.0-only

// The way of messages between the protocol of a PeerApplication and its transport.

#include "peer-application.h"
#include "peer/mailbox.h"
#include "peer/processor.h"
#include "peer/schema-spreader.h"
#include "peer/traces.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

void
PeerApplication::Send(const PeerAddress& to,
                      const WireHeader& message,
                      Purpose purpose,
                      const Cause& cause)
{
    if (to == GetAddress())
    {
        SendToSelf(message, cause);
        return;
    }
    m_transport->PrefetchLinkTo(to);
    if (purpose == Purpose::Update && cause.operation.serial == 0 && DetectsFailures())
    {
        purpose = Purpose::Maintenance; // no item has changed, so the overlay has
    }
    if (m_processor && m_processor->IsSearching())
    {
        Bytes whole =
            purpose == Purpose::Application ? message.ToBytes() : EncodeWithStamp(message);
        m_processor->Hold([this, to, purpose, cause, held = std::move(whole)]() mutable {
            m_transport->Send(to, std::move(held), purpose, cause);
        });
        return;
    }
    static Bytes bytes; // mostly keeps its room from one message to the next
    bytes.clear();
    detail::SpareBuffers::Reserve(bytes, 128);
    ByteWriter writer(bytes);
    if (m_spreader && purpose != Purpose::Application)
    {
        writer.WriteBytes(m_spreader->GetStamp().data(), m_spreader->GetStamp().size());
    }
    message.Encode(writer);
    m_transport->Send(to, std::move(bytes), purpose, cause);
}

void
PeerApplication::SendOnce(const PeerAddress& to, const WireHeader& message)
{
    if (to != GetAddress())
    {
        m_transport->SendOnce(to, EncodeWithStamp(message), Purpose::Maintenance, {});
    }
}

void
PeerApplication::Broadcast(const WireHeader& message)
{
    m_transport->Broadcast(EncodeWithStamp(message));
}

Bytes
PeerApplication::EncodeWithStamp(const WireHeader& message) const
{
    Bytes bytes = m_spreader ? m_spreader->GetStamp() : Bytes();
    ByteWriter writer(bytes);
    message.Encode(writer);
    return bytes;
}

void
PeerApplication::SendToSelf(const WireHeader& message, const Cause& cause)
{
    auto send = [this, bytes = message.ToBytes(), cause] {
        Simulator::ScheduleNow(&PeerApplication::ReceiveOwn,
                               Ptr<PeerApplication>(this),
                               bytes,
                               cause,
                               GetIncarnation());
    };
    IsSearching() ? m_processor->Hold(std::move(send)) : send();
}

void
PeerApplication::ReceiveOwn(const Bytes& message, Cause cause, uint32_t incarnation)
{
    try
    {
        if (IsRunning() && incarnation == GetIncarnation())
        {
            IsForUser(ByteReader(message))
                ? m_mailbox->Receive(GetAddress(), ByteReader(message))
                : m_protocol->Receive(GetAddress(), ByteReader(message), cause);
        }
    }
    catch (const MalformedError& error) // the protocol may have sent itself another peer's message
    {
        m_transport->CountMalformed(GetAddress(), error);
    }
}

/** A peer whose user has no messages leaves their type to its protocol. */
bool
PeerApplication::IsForUser(ByteReader message) const
{
    return message.GetRemaining() > 0 && message.PeekByte() == MessageType::APPLICATION &&
           m_mailbox;
}

bool
PeerApplication::IsAboutSchema(ByteReader message) const
{
    return message.GetRemaining() > 0 && message.PeekByte() == SchemaHeader::TYPE &&
           m_protocol->SupportsNewAttributes();
}

void
PeerApplication::ReceiveMessage(const Transfer& transfer, ByteReader message)
{
    m_processor ? m_processor->Offer(transfer, message, transfer.purpose == Purpose::Query)
                : HandleMessage(transfer, message);
}

void
PeerApplication::ReceiveUnacknowledged(const Transfer& transfer, ByteReader message)
{
    m_processor ? m_processor->Offer(transfer, message, true) : HandleMessage(transfer, message);
}

void
PeerApplication::HandleMessage(const Transfer& transfer, ByteReader message)
{
    if (m_traces)
    {
        m_traces->messageRx(transfer);
    }
    if (m_observer)
    {
        m_observer->NotifyMessageRx(m_numberForObserver, transfer);
    }
    if (IsAboutSchema(message))
    {
        GetSpreader().Receive(transfer.from, message, transfer.cause);
    }
    else if (IsForUser(message))
    {
        m_mailbox->Receive(transfer.from, message);
    }
    else
    {
        m_protocol->Receive(transfer.from, message, transfer.cause);
    }
}

void
PeerApplication::NotifyUnreachable(const PeerAddress& peer)
{
    m_protocol->NotifyUnreachable(peer);
}

void
PeerApplication::NotifyRestarted(const PeerAddress& peer)
{
    if (m_processor)
    {
        m_processor->DropFrom(peer); // no protocol expects to hear from the old incarnation now
    }
    m_protocol->NotifyRestarted(peer);
}

void
PeerApplication::NotifyUndelivered(const PeerAddress& peer,
                                   UndeliveredMessage&& message,
                                   bool restarted)
{
    if (message.purpose == Purpose::Application && m_mailbox && !restarted)
    {
        m_mailbox->Return(peer, ByteReader(message.bytes));
    }
    else if (message.purpose == Purpose::Application ? restarted
             : IsAboutSchema(ByteReader(message.bytes))
                 ? GetSpreader().HandleUndelivered(message, restarted)
                 : m_protocol->HandleUndelivered(message, restarted))
    {
        m_transport->Send(peer, std::move(message.bytes), message.purpose, message.cause);
    }
}

void
PeerApplication::NotifyMessageSent(const Transfer& transfer)
{
    if (m_traces)
    {
        m_traces->messageTx(transfer);
    }
    if (m_observer)
    {
        m_observer->NotifyMessageTx(transfer);
    }
}

void
PeerApplication::NotifyDatagramSent(Ptr<const Packet> packet, const Transfer& transfer)
{
    if (m_traces)
    {
        m_traces->datagramTx(packet, transfer);
    }
    if (m_observer)
    {
        m_observer->NotifyDatagramTx(transfer);
    }
}

void
PeerApplication::NotifyDatagramReceived(Ptr<const Packet> packet, const Transfer& transfer)
{
    if (m_traces)
    {
        m_traces->datagramRx(packet, transfer);
    }
}

void
PeerApplication::NotifyMalformed(const PeerAddress& from, const std::string& cause)
{
    if (m_traces)
    {
        m_traces->malformed(from, cause);
    }
}

} // namespace ns3::discovery
