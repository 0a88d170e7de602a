// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORD_SHORTCUTS_H
#define DISCOVERY_RECORD_SHORTCUTS_H

#include "ns3/discovery-chord-table.h"
#include "ns3/discovery-record.h"
#include "ns3/discovery-traffic.h"

#include <map>

namespace ns3::discovery
{

/** Records on their way to the owner of the first one's key, which sends on those that are not its
 * own. */
class RecordBatchHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::RECORD_BATCH; ///< the first byte of the message

    /** @return a number above 1 that almost always tells a node from the others */
    static uint32_t MarkOf(const ChordNode& node);

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    /** Throws InputError unless the records suit the schema. */
    void Check(const Schema& schema) const;

    static constexpr uint32_t NO_RECEIPT = 0; ///< the owner remembers no holders
    static constexpr uint32_t ANY_HOLDER = 1; ///< it knows none for these records

    /** One of those, or the mark of the node that the owner expects. Any other sends a receipt. */
    uint32_t expected{NO_RECEIPT};

    Purpose purpose{Purpose::Update}; ///< under which all that follows counts
    std::vector<Record> records;      ///< at least one; the key of the first travels outside
};

/** Tells the owner of a record which node holds it, and which keys that node has. */
class RecordReceiptHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::RECORD_RECEIPT; ///< the first byte of the message

    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    ChordNode holder; ///< the node
    RingKey after{0}; ///< the key before its first
};

/** The nodes that have held one peer's records lately. They are only hints. It does no I/O. */
class KnownHolders
{
  public:
    /** Notes a node and its keys. Of more than `most` nodes, the one unused for longest is
     * forgotten. */
    void Remember(const ChordNode& holder, RingKey after, std::size_t most);

    /** @return the node that had a key when it was last heard from */
    std::optional<ChordNode> Find(RingKey key);

    /** Forgets the nodes of a peer. */
    void Forget(const PeerAddress& peer);

  private:
    struct Holder
    {
        ChordNode node;
        RingKey after;
        uint64_t used;
    };

    std::map<RingKey, Holder> m_holders; // by their identifiers
    uint64_t m_uses{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORD_SHORTCUTS_H
