// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BUCKETED_PROTOCOL_H
#define DISCOVERY_BUCKETED_PROTOCOL_H

#include "model/protocols/key-index-protocol.h"

#include "ns3/discovery-index-layout.h"

namespace ns3::discovery
{

/**
 * One key for each bin of each attribute. An item is announced under the key of each of its values,
 * and a query asks the keys of the bins that it covers.
 */
class BucketedProtocol : public KeyIndexProtocol
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    BucketedProtocol();

    std::vector<Filing> File(const Item& item) const override;
    Arrangement Arrange(const std::vector<Record>& records) const override;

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
    Bytes Answer(const KeyRequest& call, ByteReader request) override;

  private:
    /** Some attributes, each with one of its bins. */
    using Buckets = std::set<std::pair<AttributeId, uint32_t>>;

    struct OpenQuery
    {
        std::size_t missing; // answers
        bool failed;
    };

    Buckets Cover(const Query& query) const;
    Buckets CoverAnd(const Query& query) const;
    void Collect(const OperationId& id, std::optional<ByteReader> answer);

    std::shared_ptr<const IndexLayout> m_layout;
    std::map<OperationId, OpenQuery> m_queries;
};

} // namespace ns3::discovery

#endif // DISCOVERY_BUCKETED_PROTOCOL_H
