// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEY_INDEX_PROTOCOL_H
#define DISCOVERY_KEY_INDEX_PROTOCOL_H

#include "model/dht/key-service.h"

#include "ns3/discovery-key-protocol.h"
#include "ns3/discovery-record-publisher.h"

namespace ns3::discovery
{

/** What the range indexes on a KeyProtocol share: copies of items, kept as values under keys. */
class KeyIndexProtocol : public KeyProtocol
{
  public:
    /** What is stored under each key. */
    using Arrangement = std::map<RingKey, StoredValues>;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the places of an item's copies in the index */
    virtual std::vector<Filing> File(const Item& item) const = 0;

    /** For a helper. @return the index that peers would build by publishing these records */
    virtual Arrangement Arrange(const std::vector<Record>& records) const = 0;

    /** For a helper: has the peer know what publishing its items into that index would teach it. */
    virtual void LearnFrom(const Arrangement& index);

    /** For a helper. @return the records that the peer has yet to send; it will not send them */
    std::vector<Record> TakeUnsent();

    void Join(const PeerAddress& contact) override;
    void Leave() override;
    void KeepUp() override;
    void VisitRecords(const std::function<void(const Record&)>& visit) const override;
    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override;

  protected:
    /** @param prefixSize the bytes at the start of a value's name that are the subclass's own */
    explicit KeyIndexProtocol(std::size_t prefixSize);

    /** Sends records, which one change or one refresh has made, into the index. */
    virtual void Publish(const std::vector<Record>& records,
                         Purpose purpose,
                         const Cause& cause) = 0;

    /** Some records did not get there, so all are published again in the next round of upkeep. */
    void NotifyUnpublished();

    /** Throws InputError if records may have been sent; for attributes that File() depends on. */
    void RequireUnpublished() const;

    /** Files the peer's items anew, after File() has changed. */
    void RefileItems();

    /** @return the value of a record, whose name begins with the prefix */
    static StoredValue ToValue(const Record& record, Bytes prefix = {});

    /** Writes what a peer that searches for a query needs to know. */
    static void EncodeSearch(ByteWriter& writer, const OperationId& id, const Query& query);

    /** Reads that, searches the records under a key, and writes the matches. */
    void Search(RingKey key, ByteReader request, ByteWriter& answer);

    /** Hands in the matches that Search() wrote. */
    void DeliverMatches(const OperationId& id, ByteReader& answer);

    void NotifyConnected() override;
    void CheckValue(const KeyValue& value) const override;

  private:
    void UsePublisher(const std::function<void(const detail::RecordChannel&)>& action);
    Match ToMatch(const KeyValue& value) const;

    std::size_t m_prefixSize;
    bool m_published{false};
    detail::RecordPublisher m_publisher;
    bool m_wasConnected{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEY_INDEX_PROTOCOL_H
