// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PHT_PROTOCOL_H
#define DISCOVERY_PHT_PROTOCOL_H

#include "model/protocols/key-index-protocol.h"
#include "pht-nodes.h"
#include "pht-range-search.h"

namespace ns3::discovery
{

/**
 * Ramabhadran, Ratnasamy, Hellerstein and Shenker, "Prefix Hash Tree: An Indexing Data Structure
 * over Distributed Hash Tables". An item has one record, at its position on a curve through some
 * attributes. Each node of a binary trie over those positions is kept under the hash of its prefix.
 */
class PhtProtocol : public KeyIndexProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    PhtProtocol();

    std::vector<Filing> File(const Item& item) const override;
    Arrangement Arrange(const std::vector<Record>& records) const override;
    void LearnFrom(const Arrangement& index) override;

    void Attach(PeerContext* peer) override;
    std::vector<Stage> PlanStages(const Query& query) const override;
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& deadline,
                    const Cause& cause) override;
    void NotifyQueryEnded(const OperationId& id) override;
    std::size_t GetNPending() const override;

  protected:
    void Publish(const std::vector<Record>& records, Purpose purpose, const Cause& cause) override;
    void CheckValue(const KeyValue& value) const override;
    bool IsRecord(const KeyValue& value) const override;
    Bytes Answer(const KeyRequest& call, ByteReader request) override;
    void NotifyStored(const KeyRequest& put, bool first) override;

  private:
    /** Records on their way to the node that is to keep them. */
    struct Write
    {
        StoredValues records;
        PhtPrefix shared; // by their positions
        PhtPathSearch path;
        Purpose purpose;
        uint32_t calls;
    };

    struct OpenQuery
    {
        Query query;
        PhtRangeSearch search;
    };

    void ApplySpace();
    PhtNodes& GetNodes();
    static StoredValue ToPlacedValue(const Record& record);
    uint32_t GuessDepth(const PhtPrefix& prefix) const;
    void RememberLeaf(const PhtPrefix& prefix);
    void BeginWrite(StoredValues records, uint32_t hint, Purpose purpose, const Cause& cause);
    void TryWrite(Write write, const Cause& cause);
    void ContinueWrite(Write write, const PhtPrefix& tried, PhtNodeState state, const Cause& cause);
    void ContinueQuery(const OperationId& id, const Cause& cause);
    void Collect(const OperationId& id,
                 const PhtPrefix& prefix,
                 std::optional<ByteReader> answer,
                 const Cause& cause);

    std::string m_axes;
    bool m_uniformHash{true};
    uint32_t m_capacity{0};

    std::optional<KeywordSpace> m_space;
    std::unique_ptr<PhtNodes> m_nodes;
    std::vector<PhtPrefix> m_leaves; // that were seen lately, the latest last
    std::map<OperationId, OpenQuery> m_queries;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PHT_PROTOCOL_H
