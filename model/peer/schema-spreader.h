// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_SCHEMA_SPREADER_H
#define DISCOVERY_PEER_SCHEMA_SPREADER_H

#include "model/peer-application.h"

#include "ns3/discovery-schema-header.h"

namespace ns3::discovery
{

/**
 * Spreads attributes that are added while the network runs. News of an attribute floods the
 * overlay, but other messages may overtake it. So each message is stamped with the size of its
 * sender's schema, and a peer that knows less holds the message until it has asked for the rest.
 * A peer has no such object until it adds an attribute or hears of one.
 */
class SchemaSpreader
{
  public:
    /** The peer owns this object. Its present schema is the one that all peers started with. */
    explicit SchemaSpreader(PeerApplication& peer);

    /** Gives the peer a larger schema, and tells its neighbours except the one it came `from`. */
    void Adopt(Schema schema, const PeerAddress& from);

    /** Sends the added attributes to the peers. */
    void Tell(const std::vector<PeerAddress>& peers, const PeerAddress& except);

    /** @return the bytes that go before each message; none until the first addition */
    const Bytes& GetStamp() const
    {
        return m_stamp;
    }

    /** Handles a message that begins with a SchemaHeader; throws MalformedError. */
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause);

    /** Gets back such a message from the transport. @return whether to send it again */
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted);

    /** Drops the messages that wait for attributes. */
    void DropHeld()
    {
        m_held.clear();
    }

  private:
    /** A message whose sender knows of more attributes. */
    struct Held
    {
        PeerAddress from;
        Bytes message;
        Cause cause;
        AttributeId needed;
    };

    void HandleTell(const PeerAddress& from, const SchemaHeader& header);
    void Hold(Held message);
    void ReleaseHeld();

    PeerApplication& m_peer;
    AttributeId m_firstSize;
    std::vector<uint16_t> m_digests; // of the schema after each addition
    Bytes m_stamp;
    std::vector<Held> m_held;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_SCHEMA_SPREADER_H
