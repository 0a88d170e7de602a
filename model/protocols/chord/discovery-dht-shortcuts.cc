// SPDX-License-Identifier: GPL-2.0-only

// The half of DhtProtocol that saves routing for the records that it publishes.

#include "discovery-dht-protocol.h"
#include "record-shortcuts.h"

#include "ns3/discovery-codec.h"
#include "ns3/discovery-repository.h"

namespace ns3::discovery
{

namespace
{

/** Beside the holders of its records, a peer remembers so many that have had them. */
constexpr std::size_t SPARE_HOLDERS = 32;

/** @return whether two keys are closer than two neighbouring nodes are on average */
bool
AreNear(RingKey a, RingKey b, const ChordRing& ring)
{
    const std::vector<const ChordTable*> nodes = ring.GetNodes();
    if (nodes.empty() || nodes.front()->GetSuccessors().empty())
    {
        return true;
    }
    const std::vector<ChordNode>& successors = nodes.front()->GetSuccessors();
    const RingKey gap = (successors.back().id - nodes.front()->GetSelf().id) / successors.size();
    return std::min(a - b, b - a) <= gap;
}

} // namespace

void
DhtProtocol::RememberHolder(const ChordNode& holder, RingKey after)
{
    if (!m_rememberHolders)
    {
        return;
    }
    if (!m_holders)
    {
        m_holders = std::make_unique<KnownHolders>();
    }
    const std::size_t mostRecords =
        GetPeer().GetPublished().GetItems().size() * GetPeer().GetSchema()->GetN();
    m_holders->Remember(holder, after, mostRecords + SPARE_HOLDERS);
}

void
DhtProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (m_holders)
    {
        m_holders->Forget(peer);
    }
    ChordProtocol::NotifyUnreachable(peer);
}

void
DhtProtocol::NotifyRestarted(const PeerAddress& peer)
{
    if (m_holders)
    {
        m_holders->Forget(peer);
    }
}

void
DhtProtocol::SendBatches(std::vector<Record> records, Purpose purpose, const Cause& cause)
{
    std::vector<std::pair<std::optional<ChordNode>, RecordBatchHeader>> batches;
    std::map<RingKey, std::size_t> byHolder;
    std::map<std::pair<ItemId, AttributeId>, std::size_t> byCopy;
    for (Record& record : records)
    {
        const std::optional<ChordNode> holder =
            m_rememberHolders && m_holders ? m_holders->Find(record.filing.key) : std::nullopt;
        std::size_t batch = batches.size();
        if (m_combineUpdates && holder)
        {
            batch = byHolder.emplace(holder->id, batch).first->second;
        }
        else if (m_combineUpdates)
        {
            // A withdrawal for an unknown holder rides with the new record, if the keys are near.
            const auto [copy, added] =
                byCopy.emplace(std::pair(record.id, record.filing.index), batch);
            if (!added && AreNear(batches[copy->second].second.records.front().filing.key,
                                  record.filing.key,
                                  GetRing()))
            {
                batch = copy->second;
            }
        }
        if (batch == batches.size())
        {
            RecordBatchHeader& header = batches.emplace_back(holder, RecordBatchHeader()).second;
            header.purpose = purpose;
            header.expected = holder ? RecordBatchHeader::MarkOf(*holder)
                              : m_rememberHolders && record.item ? RecordBatchHeader::ANY_HOLDER
                                                                 : RecordBatchHeader::NO_RECEIPT;
        }
        batches[batch].second.records.push_back(std::move(record));
    }
    for (auto& [holder, header] : batches)
    {
        if (header.records.size() == 1 && header.expected == RecordBatchHeader::NO_RECEIPT)
        {
            Route(std::move(header.records.front()), purpose, cause); // which takes fewer bytes
            continue;
        }
        GetRing().Route(header.records.front().filing.key, header, purpose, cause, holder);
    }
}

void
DhtProtocol::HandleBatch(const ChordTable& node,
                         RingKey key,
                         ByteReader message,
                         const Cause& cause)
{
    auto batch = DecodeChecked<RecordBatchHeader>(message, *GetPeer().GetSchema());
    batch.records.front().filing.key = key;
    if (batch.expected != RecordBatchHeader::NO_RECEIPT &&
        batch.expected != RecordBatchHeader::MarkOf(node.GetSelf()))
    {
        RecordReceiptHeader receipt;
        receipt.holder = node.GetSelf();
        receipt.after = node.GetArc().after;
        Post(batch.records.front().owner, receipt, batch.purpose, cause);
    }
    for (Record& record : batch.records)
    {
        if (node.GetArc().Contains(record.filing.key))
        {
            Keep(node, std::move(record));
            continue;
        }
        // It is near, so one behind this node goes back along the predecessors, not round the ring.
        RecordBatchHeader rest;
        rest.purpose = batch.purpose;
        rest.expected = std::min(batch.expected, RecordBatchHeader::ANY_HOLDER);
        const RingKey next = record.filing.key;
        rest.records = {std::move(record)};
        const bool behind = next - node.GetSelf().id > LAST_KEY / 2;
        GetRing().Route(next,
                        rest,
                        batch.purpose,
                        cause,
                        behind ? std::optional(node.GetPredecessor()) : std::nullopt);
    }
}

} // namespace ns3::discovery
