// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-maan-protocol.h"

#include "maan-plan.h"

#include "ns3/boolean.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(MaanProtocol);

namespace
{

void
ListPredicates(const Query& query, std::vector<Query>& predicates)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        predicates.push_back(query);
    }
    for (const Query& operand : query.GetOperands())
    {
        ListPredicates(operand, predicates);
    }
}

/** Intersects and unites the answers to the query's predicates, from `next` on. */
std::vector<Match>
Combine(const Query& query, std::vector<std::vector<Match>>::iterator& next)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        SortMatches(*next);
        return std::move(*next++);
    }
    const auto& operands = query.GetOperands();
    std::vector<Match> all = Combine(operands.front(), next);
    for (auto operand = operands.begin() + 1; operand != operands.end(); ++operand)
    {
        // The later answer goes first, because its values are the ones kept.
        const std::vector<Match> a = Combine(*operand, next);
        const std::vector<Match> b = std::exchange(all, {});
        if (query.GetKind() == Query::Kind::And)
        {
            std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(all));
        }
        else
        {
            std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(all));
        }
    }
    return all;
}

} // namespace

TypeId
MaanProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::MaanProtocol")
            .SetParent<DhtProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<MaanProtocol>()
            .AddAttribute("UniformHash",
                          "Whether MAAN hashes a number by its attribute's distribution, where "
                          "the schema has one, or linearly over its domain.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MaanProtocol::m_uniformHash),
                          MakeBooleanChecker())
            .AddAttribute("Iterative",
                          "Whether MAAN resolves each predicate in turn and combines the answers, "
                          "or only the most selective and filters by the others on the way.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MaanProtocol::m_iterative),
                          MakeBooleanChecker())
            .AddAttribute("CarryMatches",
                          "Whether MAAN's matches travel with the query to the end of its walk, "
                          "as in the paper, or go from each node straight to the origin.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MaanProtocol::m_carryMatches),
                          MakeBooleanChecker());
    return tid;
}

std::vector<Filing>
MaanProtocol::File(const Item& item) const
{
    std::vector<Filing> filings;
    filings.reserve(item.GetEntries().size());
    for (const auto& [attribute, value] : item.GetEntries())
    {
        filings.push_back(
            {GetMaanKey(GetPeer().GetSchema()->Get(attribute), value, m_uniformHash), attribute});
    }
    return filings;
}

void
MaanProtocol::BeginSearch(SearchHeader search, const Cause& cause)
{
    if (!m_iterative)
    {
        Resolve(std::move(search), cause);
        return;
    }
    Iteration& iteration = m_iterations[search.id];
    iteration.query = search.query;
    ListPredicates(search.query, iteration.predicates);
    AskNextPredicate(search.id, iteration, cause);
}

void
MaanProtocol::AskNextPredicate(const OperationId& id, Iteration& iteration, const Cause& cause)
{
    SearchHeader search;
    search.id = id;
    search.query = iteration.predicates[iteration.answers.size()];
    iteration.answers.emplace_back();
    Resolve(std::move(search), cause);
}

void
MaanProtocol::Resolve(SearchHeader search, const Cause& cause)
{
    const auto walks = PlanWalks(search.query, *GetPeer().GetSchema(), m_uniformHash);
    if (!walks)
    {
        ChordProtocol::BeginSearch(std::move(search), cause);
        return;
    }
    if (walks->empty())
    {
        GetPeer().FinishQuery(search.id, QueryStatus::Complete); // it contradicts itself
        return;
    }
    search.spread = m_carryMatches ? SearchHeader::Spread::Carry : SearchHeader::Spread::Walk;
    for (const Walk& walk : *walks)
    {
        search.credit.Take(&walk == &walks->back());
        search.index = walk.attribute;
        SendSearch(search, walk.keys, cause);
    }
}

void
MaanProtocol::Collect(SearchReplyHeader reply, bool whole, const Cause& cause)
{
    const auto found = m_iterations.find(reply.id);
    if (found != m_iterations.end())
    {
        Iteration& iteration = found->second;
        std::move(reply.matches.begin(),
                  reply.matches.end(),
                  std::back_inserter(iteration.answers.back()));
        if (!whole)
        {
            return;
        }
        if (iteration.answers.size() < iteration.predicates.size())
        {
            AskNextPredicate(reply.id, iteration, cause);
            return;
        }
        auto answers = iteration.answers.begin();
        reply.matches = Combine(iteration.query, answers);
    }
    ChordProtocol::Collect(std::move(reply), whole, cause);
}

void
MaanProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_iterations.erase(id);
    ChordProtocol::NotifyQueryEnded(id);
}

} // namespace ns3::discovery
