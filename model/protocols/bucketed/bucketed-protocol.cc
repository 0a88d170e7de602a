// SPDX-License-Identifier: GPL-2.0-only

#include "bucketed-protocol.h"

#include "ns3/log.h"

#include <iterator>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryBucketedProtocol");
NS_OBJECT_ENSURE_REGISTERED(BucketedProtocol);

namespace
{

RingKey
GetBucketKey(AttributeId attribute, uint32_t bin)
{
    return HashToKey("bin " + std::to_string(bin) + " of " + std::to_string(attribute));
}

} // namespace

TypeId
BucketedProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::BucketedProtocol")
                            .SetParent<KeyIndexProtocol>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<BucketedProtocol>();
    return tid;
}

BucketedProtocol::BucketedProtocol()
    : KeyIndexProtocol(0)
{
}

void
BucketedProtocol::Attach(PeerContext* peer)
{
    KeyIndexProtocol::Attach(peer);
    m_layout = IndexLayout::Share(peer->GetSchema());
}

std::vector<Filing>
BucketedProtocol::File(const Item& item) const
{
    std::vector<Filing> filings;
    for (const auto& [attribute, value] : item.GetEntries())
    {
        filings.push_back(
            {GetBucketKey(attribute, m_layout->GetBins(attribute).Locate(value)), attribute});
    }
    return filings;
}

KeyIndexProtocol::Arrangement
BucketedProtocol::Arrange(const std::vector<Record>& records) const
{
    Arrangement buckets;
    for (const Record& record : records)
    {
        buckets[record.filing.key].push_back(ToValue(record));
    }
    return buckets;
}

void
BucketedProtocol::Publish(const std::vector<Record>& records, Purpose purpose, const Cause& cause)
{
    for (const auto& [key, values] : Arrange(records))
    {
        GetService().Put({key, 1, purpose, cause}, values, [this] { NotifyUnpublished(); });
    }
}

/** @return buckets that hold all matches */
BucketedProtocol::Buckets
BucketedProtocol::Cover(const Query& query) const
{
    Buckets buckets;
    if (query.GetKind() == Query::Kind::And)
    {
        return CoverAnd(query);
    }
    for (const Query& operand : query.GetOperands())
    {
        buckets.merge(Cover(operand));
    }
    if (query.GetKind() == Query::Kind::Predicate)
    {
        const Predicate& predicate = query.GetPredicate();
        const auto [begin, end] = m_layout->GetBins(predicate.attribute).Cover(predicate);
        for (uint32_t bin = begin; bin < end; ++bin)
        {
            buckets.emplace_hint(buckets.end(), predicate.attribute, bin);
        }
    }
    return buckets;
}

/** @return the buckets of the narrowest operand, once those about one attribute are intersected */
BucketedProtocol::Buckets
BucketedProtocol::CoverAnd(const Query& query) const
{
    std::vector<Buckets> choices;
    std::map<AttributeId, std::size_t> choiceOf;
    for (const Query& operand : query.GetOperands())
    {
        Buckets buckets = Cover(operand);
        if (!buckets.empty() && buckets.begin()->first == buckets.rbegin()->first)
        {
            if (const auto [known, added] =
                    choiceOf.emplace(buckets.begin()->first, choices.size());
                !added)
            {
                Buckets& both = choices[known->second];
                const Buckets earlier = std::exchange(both, {});
                std::set_intersection(earlier.begin(),
                                      earlier.end(),
                                      buckets.begin(),
                                      buckets.end(),
                                      std::inserter(both, both.end()));
                continue;
            }
        }
        choices.push_back(std::move(buckets));
    }
    return *std::min_element(choices.begin(), choices.end(), [](const auto& a, const auto& b) {
        return a.size() < b.size(); // each costs a lookup, and its holder filters for nothing
    });
}

std::vector<Stage>
BucketedProtocol::PlanStages(const Query& query) const
{
    const Buckets whole = Cover(query);
    if (whole.empty())
    {
        return {};
    }
    const AttributeId attribute = query.GetSelection().orderBy.value_or(whole.begin()->first);
    const AttributeSpec& spec = GetPeer().GetSchema()->Get(attribute);
    if (!spec.IsNumeric())
    {
        return {};
    }
    std::vector<Stage> stages =
        PlanStagesOnAxis(query, attribute, spec, m_layout->GetBins(attribute), [this] {
            return GetPeer().Draw();
        });
    auto savesNothing = [&](const Stage& stage) {
        return Cover(stage.query).size() >= whole.size();
    };
    stages.erase(std::remove_if(stages.begin(), stages.end(), savesNothing), stages.end());
    return stages;
}

void
BucketedProtocol::StartQuery(const OperationId& id,
                             const Query& query,
                             const Time& /* deadline */,
                             const Cause& cause)
{
    const Buckets buckets = Cover(query);
    NS_LOG_LOGIC(id << " asks " << buckets.size() << " buckets");
    if (buckets.empty())
    {
        GetPeer().FinishQuery(id, QueryStatus::Complete); // it contradicts itself
        return;
    }
    m_queries[id] = {buckets.size(), false};
    Bytes request;
    ByteWriter writer(request);
    EncodeSearch(writer, id, query);
    for (const auto& [attribute, bin] : buckets)
    {
        GetService().Call(
            {GetBucketKey(attribute, bin), 1, Purpose::Query, cause},
            request,
            [this, id](std::optional<ByteReader> answer, const Cause& /* cause */) {
                Collect(id, answer);
            },
            [this, id] { return m_queries.count(id) > 0; });
    }
}

Bytes
BucketedProtocol::Answer(const KeyRequest& call, ByteReader request)
{
    Bytes answer;
    ByteWriter writer(answer);
    Search(call.key, request, writer);
    return answer;
}

void
BucketedProtocol::Collect(const OperationId& id, std::optional<ByteReader> answer)
{
    if (answer)
    {
        DeliverMatches(id, *answer);
    }
    const auto open = m_queries.find(id);
    if (open == m_queries.end())
    {
        return;
    }
    auto& [missing, failed] = open->second;
    failed |= !answer;
    if (--missing == 0)
    {
        GetPeer().FinishQuery(id, failed ? QueryStatus::Unreachable : QueryStatus::Complete);
    }
}

void
BucketedProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_queries.erase(id);
}

std::size_t
BucketedProtocol::GetNPending() const
{
    return KeyIndexProtocol::GetNPending() + m_queries.size();
}

} // namespace ns3::discovery
