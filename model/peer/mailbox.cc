// SPDX-License-Identifier: GPL-2.0-only

#include "mailbox.h"

#include "traces.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

namespace
{

struct ApplicationMessage : WireHeader
{
    void Encode(ByteWriter& writer) const override
    {
        writer.WriteByte(MessageType::APPLICATION);
        writer.WriteByte(channel);
        writer.WriteBytes(payload.data(), payload.size());
    }

    void Decode(ByteReader& reader) override
    {
        reader.ReadByte();
        channel = reader.ReadByte();
        const std::size_t size = reader.GetRemaining();
        const uint8_t* bytes = reader.ReadBytes(size);
        payload.assign(bytes, bytes + size);
    }

    uint8_t channel{0};
    Bytes payload;
};

} // namespace

void
PeerMailbox::Send(const PeerAddress& to, const Bytes& payload, uint8_t channel)
{
    if (!m_peer.IsRunning())
    {
        throw InputError("only a running peer can send a message");
    }
    ApplicationMessage message;
    message.channel = channel;
    message.payload = payload;
    Cause cause;
    cause.warmUp = m_peer.m_observer != nullptr && m_peer.m_observer->IsWarmingUp();
    m_peer.Send(to, message, Purpose::Application, cause);
}

void
PeerMailbox::Listen(uint8_t channel, MessageCallback received, MessageCallback undelivered)
{
    m_channels[channel] = {std::move(received), std::move(undelivered)};
}

/** @return whether the message's channel has that callback */
bool
PeerMailbox::Call(MessageCallback Channel::*which,
                  const PeerAddress& other,
                  ByteReader message) const
{
    ApplicationMessage decoded;
    decoded.DecodeWhole(message);
    const auto channel = m_channels.find(decoded.channel);
    if (channel == m_channels.end() || (channel->second.*which).IsNull())
    {
        return false;
    }
    // The transport is in the middle of its work, so a crash or a join has to wait, as in a sink.
    const PeerApplication::Traces::Firing firing;
    const MessageCallback callback = channel->second.*which; // which may replace itself
    callback(other, decoded.payload);
    return true;
}

void
PeerMailbox::Receive(const PeerAddress& from, ByteReader message) const
{
    ByteReader::Require(Call(&Channel::received, from, message),
                        "an application's message for a channel without a callback");
}

void
PeerMailbox::Return(const PeerAddress& to, ByteReader message) const
{
    Call(&Channel::undelivered, to, message);
}

} // namespace ns3::discovery
