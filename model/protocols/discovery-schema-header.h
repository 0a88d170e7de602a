// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SCHEMA_HEADER_H
#define DISCOVERY_SCHEMA_HEADER_H

#include "ns3/discovery-schema.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** What peers say of the attributes that were added to their first schema. */
class SchemaHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::SCHEMA; ///< the first byte of the message

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** What it says. */
    enum class Kind : uint8_t
    {
        Stamp, ///< a message follows, whose sender has `size` attributes
        Ask,   ///< the sender wants to be told
        Tell   ///< `added` come after the first `size`
    };

    Kind kind{Kind::Stamp};           ///< what it says
    AttributeId size{0};              ///< see Kind
    uint16_t digest{0};               ///< in a stamp, of those that were added
    std::vector<AttributeSpec> added; ///< see Kind; a Schema has yet to check them
};

} // namespace ns3::discovery

#endif // DISCOVERY_SCHEMA_HEADER_H
