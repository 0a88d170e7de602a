// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DATAGRAM_HEADER_H
#define DISCOVERY_DATAGRAM_HEADER_H

#include "discovery-wire-header.h"

#include <optional>

namespace ns3::discovery
{

/** Most segments between the oldest one unacknowledged and the newest one sent. */
constexpr uint32_t SEQUENCE_WINDOW = 64;

/** The last incarnation of a peer. */
constexpr uint32_t MAX_INCARNATION = (1 << 21) - 1;

/** Says which segments have arrived. */
struct Acknowledgement
{
    uint32_t next{0};   ///< all before this sequence number have
    uint64_t beyond{0}; ///< bit i is set if `next + 1 + i` has
};

/** Describes the part of a message that a datagram carries. */
struct SegmentInfo
{
    static constexpr uint32_t MAX_COUNT = (1 << 21) - 1; ///< most segments of one message

    bool reliable{true};  ///< whether the sender wants an acknowledgement
    uint32_t sequence{0}; ///< consecutive for the segments of one message
    uint32_t oldest{0};   ///< nothing before this sequence number will be sent again
    uint32_t index{0};    ///< the position in the message
    uint32_t count{1};    ///< the segments of the message
};

/**
 * The start of every datagram: an acknowledgement, the description of a segment, or both. With
 * neither, it only tells that the sender is a later incarnation than it was taken for.
 */
struct DatagramFields
{
    /** Writes the fields. */
    void Write(ByteWriter& writer) const;

    /**
     * Writes them with another segment, or with none, in place of their own.
     * @param bytes where there is room for DatagramHeader::MAX_SIZE
     * @param info the segment, or null
     * @return the end of what was written
     */
    uint8_t* Write(uint8_t* bytes, const SegmentInfo* info) const;

    /** Reads the fields; throws MalformedError. */
    void Read(ByteReader& reader);

    uint32_t from{0};           ///< the sender's incarnation
    std::optional<uint32_t> to; ///< the receiver's, if the sender knows it, as it must for an `ack`
    std::optional<Acknowledgement> ack; ///< for the traffic that runs the other way
    std::optional<SegmentInfo> segment; ///< of the bytes after the header
};

/** Those fields as an ns3::Header, with which a trace sink can look into a packet. */
class DatagramHeader : public WireHeader, public DatagramFields
{
  public:
    static constexpr uint8_t VERSION = 1;    ///< of this header and of all messages behind it
    static constexpr uint32_t MAX_SIZE = 33; ///< most bytes that the header takes

    /** @return the object TypeId */
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;
};

} // namespace ns3::discovery

#endif // DISCOVERY_DATAGRAM_HEADER_H
