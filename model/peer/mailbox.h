// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_MAILBOX_H
#define DISCOVERY_MAILBOX_H

#include "model/peer-application.h"

#include <map>

namespace ns3::discovery
{

/** The messages that a peer's user sends and receives. They never reach its protocol. */
class PeerMailbox
{
  public:
    using MessageCallback = PeerApplication::MessageCallback; ///< as the peer has it

    /** The peer owns this object. */
    explicit PeerMailbox(PeerApplication& peer)
        : m_peer(peer)
    {
    }

    /** Does the work of PeerApplication::SendMessage(). */
    void Send(const PeerAddress& to, const Bytes& payload, uint8_t channel);

    /** Does the work of PeerApplication::SetMessageCallback(). */
    void Listen(uint8_t channel, MessageCallback received, MessageCallback undelivered);

    /** Hands a message to its channel's callback; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader message) const;

    /** Hands back one that the transport gave up. */
    void Return(const PeerAddress& to, ByteReader message) const;

    /** Drops the callbacks, which may hold the peer. */
    void Clear()
    {
        m_channels.clear();
    }

  private:
    struct Channel
    {
        MessageCallback received;
        MessageCallback undelivered;
    };

    bool Call(MessageCallback Channel::*which, const PeerAddress& other, ByteReader message) const;

    PeerApplication& m_peer;
    std::map<uint8_t, Channel> m_channels;
};

} // namespace ns3::discovery

#endif // DISCOVERY_MAILBOX_H
