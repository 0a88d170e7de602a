// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KADEMLIA_HEADER_H
#define DISCOVERY_KADEMLIA_HEADER_H

#include "k-buckets.h"

#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A message of Kademlia. */
class KademliaHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::KADEMLIA; ///< the first byte of the message

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Find,     ///< asks for the contacts closest to the key
        Join,     ///< the same, from a peer that is new and has nothing stored
        Contacts, ///< the answer
        Ping,     ///< asks for a pong
        Pong,     ///< the sender is alive
        HandOver, ///< `stored` has values that the receiver has become responsible for
        Gone      ///< the sender has left
    };

    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Kind kind{Kind::Ping};                 ///< what it says
    Purpose purpose{Purpose::Maintenance}; ///< of the lookup
    RingKey sender{0};                     ///< the identifier of who sends it; 0 if it has left
    uint32_t token{0};                     ///< names the lookup
    RingKey key{0};                        ///< what is looked up
    std::vector<KademliaContact> contacts; ///< see Kind
    Bytes stored;                          ///< see Kind
};

} // namespace ns3::discovery

#endif // DISCOVERY_KADEMLIA_HEADER_H
