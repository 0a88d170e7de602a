// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-maan-protocol.h"

#include "maan-plan.h"
#include "model/applied-attribute.h"

#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryMaanProtocol");
NS_OBJECT_ENSURE_REGISTERED(MaanProtocol);

namespace
{

/** @return the attribute, if the query is about one alone */
std::optional<AttributeId>
FindOnlyAttribute(const Query& query)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        return query.GetPredicate().attribute;
    }
    const auto first = FindOnlyAttribute(query.GetOperands().front());
    auto same = [&first](const Query& operand) { return FindOnlyAttribute(operand) == first; };
    return first && std::all_of(query.GetOperands().begin() + 1, query.GetOperands().end(), same)
               ? first
               : std::nullopt;
}

/** @return the query's operands, with all those about the same attribute joined into one */
std::vector<Query>
GroupOperands(const Query& query)
{
    std::vector<Query> groups;
    std::map<AttributeId, std::vector<Query>> byAttribute;
    for (const Query& operand : query.GetOperands())
    {
        const auto attribute = FindOnlyAttribute(operand);
        (attribute ? byAttribute[*attribute] : groups).push_back(operand);
    }
    for (auto& [attribute, operands] : byAttribute)
    {
        groups.push_back(Query::Combine(query.GetKind(), std::move(operands)));
    }
    return groups;
}

void
ListSubQueries(const Query& query, std::vector<Query>& subQueries)
{
    if (FindOnlyAttribute(query))
    {
        subQueries.push_back(query);
        return;
    }
    for (const Query& operand : GroupOperands(query))
    {
        ListSubQueries(operand, subQueries);
    }
}

/** Intersects and unites the answers to the query's sub-queries, from `next` on. */
std::vector<Match>
Combine(const Query& query, std::vector<std::vector<Match>>::iterator& next)
{
    if (FindOnlyAttribute(query))
    {
        SortMatches(*next);
        return std::move(*next++);
    }
    const std::vector<Query> operands = GroupOperands(query);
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
                          MakeApplyingAccessor<BooleanValue>(&MaanProtocol::m_uniformHash,
                                                             &MaanProtocol::RefileItems),
                          MakeBooleanChecker())
            .AddAttribute("Iterative",
                          "Whether MAAN resolves each attribute in turn and combines the answers, "
                          "or only the most selective and filters by the others on the way.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MaanProtocol::m_iterative),
                          MakeBooleanChecker())
            .AddAttribute("CarryMatches",
                          "Whether MAAN's matches travel with the query to the end of its walk, "
                          "as in the paper, or go from each node straight to the origin.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&MaanProtocol::m_carryMatches),
                          MakeBooleanChecker())
            .AddAttribute(
                "ParallelRange",
                "Whether MAAN spreads a range over the fingers, or walks it node by node, as in "
                "the paper.",
                BooleanValue(false),
                MakeBooleanAccessor(&MaanProtocol::m_parallelRange),
                MakeBooleanChecker())
            .AddAttribute("Range",
                          "Whether a range is searched node by node, as in the paper, or spread "
                          "over the fingers.",
                          ChoiceValue(0),
                          MakeTwoWayAccessor(MakeBooleanAccessor(&MaanProtocol::m_parallelRange)),
                          MakeTwoWayChecker("walk", "parallel"))
            .AddAttribute(
                "BroadcastAbove",
                "The share of the ring beyond which MAAN asks all nodes by a broadcast; 1 for "
                "never.",
                DoubleValue(1),
                MakeDoubleAccessor(&MaanProtocol::m_broadcastAbove),
                MakeDoubleChecker<double>(0, 1));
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

std::vector<Stage>
MaanProtocol::PlanStages(const Query& query) const
{
    const Schema& schema = *GetPeer().GetSchema();
    const auto whole = PlanWalks(query, schema, m_uniformHash);
    std::optional<AttributeId> attribute = query.GetSelection().orderBy;
    if (!attribute && whole && !whole->empty())
    {
        attribute = whole->front().attribute;
    }
    // Each stage of an iterative query would walk the other attributes whole.
    if (!attribute || !schema.Get(*attribute).IsNumeric() ||
        (m_iterative && FindOnlyAttribute(query) != attribute))
    {
        return {};
    }
    std::vector<Stage> stages = PlanSlices(query, *attribute);
    // One that must walk as far as the query itself, or is a broadcast, saves nothing.
    auto savesNothing = [&](const Stage& stage) {
        const auto walks = PlanWalks(stage.query, schema, m_uniformHash);
        return !walks || GetShareOfRing(*walks) > m_broadcastAbove ||
               (whole && GetShareOfRing(*walks) >= GetShareOfRing(*whole));
    };
    stages.erase(std::remove_if(stages.begin(), stages.end(), savesNothing), stages.end());
    return stages;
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
    ListSubQueries(search.query, iteration.subQueries);
    AskNext(search.id, iteration, cause);
}

void
MaanProtocol::AskNext(const OperationId& id, Iteration& iteration, const Cause& cause)
{
    NS_ASSERT(iteration.answers.size() < iteration.subQueries.size());
    NS_LOG_LOGIC(id << " asks sub-query " << iteration.answers.size() + 1 << " of "
                    << iteration.subQueries.size());
    SearchHeader search;
    search.id = id;
    search.query = iteration.subQueries[iteration.answers.size()];
    if (!FindOnlyAttribute(iteration.query))
    {
        // A part needs all its matches, with the values by which they will rank.
        Selection all = iteration.query.GetSelection();
        all.limit = 0;
        search.query = search.query.Select(all);
    }
    iteration.answers.emplace_back();
    Resolve(std::move(search), cause);
}

void
MaanProtocol::Resolve(SearchHeader search, const Cause& cause)
{
    const auto walks = PlanWalks(search.query, *GetPeer().GetSchema(), m_uniformHash);
    if (!walks || std::min(GetShareOfRing(*walks), 1.0) > m_broadcastAbove)
    {
        NS_LOG_INFO(search.id << " falls back to a broadcast");
        ChordProtocol::BeginSearch(std::move(search), cause);
        return;
    }
    if (walks->empty())
    {
        Collect(search.id, {}, true, cause); // it contradicts itself
        return;
    }
    search.spread = m_parallelRange  ? SearchHeader::Spread::Broadcast
                    : m_carryMatches ? SearchHeader::Spread::Carry
                                     : SearchHeader::Spread::Walk;
    for (const Walk& walk : *walks)
    {
        search.credit.HalveUnless(&walk == &walks->back());
        search.index = walk.attribute;
        NS_LOG_LOGIC(search.id << " walks attribute " << walk.attribute << " from "
                               << KeyToString(walk.keys.first) << " to "
                               << KeyToString(walk.keys.last));
        SendSearch(search, walk.keys, cause);
    }
}

void
MaanProtocol::Collect(const OperationId& id,
                      std::vector<Match> matches,
                      bool whole,
                      const Cause& cause)
{
    const auto found = m_iterations.find(id);
    if (found != m_iterations.end())
    {
        Iteration& iteration = found->second;
        std::move(matches.begin(), matches.end(), std::back_inserter(iteration.answers.back()));
        if (!whole)
        {
            return;
        }
        if (IsDoubtful(id))
        {
            NS_LOG_WARN(id << " ends early, as a sub-query met a failure");
            // Replies to this step may still come, and would pass for answers to the next.
            GetPeer().FinishQuery(id, QueryStatus::Unreachable);
            return;
        }
        if (iteration.answers.size() < iteration.subQueries.size())
        {
            AskNext(id, iteration, cause);
            return;
        }
        auto answers = iteration.answers.begin();
        matches = Combine(iteration.query, answers);
        NS_ASSERT(answers == iteration.answers.end());
    }
    ChordProtocol::Collect(id, std::move(matches), whole, cause);
}

void
MaanProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_iterations.erase(id);
    ChordProtocol::NotifyQueryEnded(id);
}

bool
MaanProtocol::SupportsNewAttributes() const
{
    return true;
}

} // namespace ns3::discovery
