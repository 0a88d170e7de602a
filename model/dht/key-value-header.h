// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_VALUE_HEADER_H
#define DISCOVERY_KEY_VALUE_HEADER_H

#include "ns3/discovery-ring-key.h"
#include "ns3/discovery-traffic.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A message between a peer and one that is responsible for a key. */
class KeyValueHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::KEY_VALUE; ///< the first byte of the message

    /** What the message says. */
    enum class Kind : uint8_t
    {
        Put,    ///< the payload has values to keep
        Call,   ///< the payload has a request, which is to be answered
        Answer, ///< the payload has the answer; there is no key
        Moved   ///< the receiver of a put or call is not the first peer for its key
    };

    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Kind kind{Kind::Put};                  ///< what it says
    Purpose purpose{Purpose::Maintenance}; ///< of the put or call
    bool first{false};                     ///< whether it is for the first of the key's peers
    bool guessed{false};                   ///< whether the sender made no lookup
    uint32_t token{0};                     ///< names a call; 0 for a put
    RingKey key{0};                        ///< what it is about
    Bytes payload;                         ///< see Kind
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEY_VALUE_HEADER_H
