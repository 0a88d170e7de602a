// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WIRE_HEADER_H
#define DISCOVERY_WIRE_HEADER_H

#include "discovery-bytes.h"
#include "discovery-message-types.h"

#include "ns3/header.h"

namespace ns3::discovery
{

/**
 * An ns3::Header of variable length, defined by one Encode() and one Decode(). Its size follows
 * from the bytes that it writes, so it cannot drift from them.
 */
class WireHeader : public Header
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Writes the header. */
    virtual void Encode(ByteWriter& writer) const = 0;

    /** Reads the header; throws MalformedError. */
    virtual void Decode(ByteReader& reader) = 0;

    /** Reads a header that must take up all the bytes; throws MalformedError. */
    void DecodeWhole(ByteReader reader);

    /** @return the header's bytes */
    Bytes ToBytes() const;

    /** @return the TypeId of WireHeader; a message that is put into a Packet needs its own */
    TypeId GetInstanceTypeId() const override;

    /** Prints the size. */
    void Print(std::ostream& os) const override;

    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;

    using Header::Deserialize;

    /** @return the bytes read, or 0 if they are malformed */
    uint32_t Deserialize(Buffer::Iterator start) override;

  protected:
    /** @return a new TypeId for a concrete header */
    template <typename Derived>
    static TypeId Register(const char* name)
    {
        return TypeId(name)
            .SetParent<WireHeader>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<Derived>();
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_WIRE_HEADER_H
