// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-squid-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/assert.h"
#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoverySquidProtocol");
NS_OBJECT_ENSURE_REGISTERED(SquidProbeHeader);
NS_OBJECT_ENSURE_REGISTERED(SquidProtocol);

namespace
{

/** Beyond this the oldest is dropped, and its query times out. Only lost answers leave so many. */
constexpr std::size_t MAX_PENDING_PROBES = 1 << 16;

} // namespace

TypeId
SquidProbeHeader::GetTypeId()
{
    static TypeId tid = Register<SquidProbeHeader>("ns3::discovery::SquidProbeHeader");
    return tid;
}

TypeId
SquidProbeHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
SquidProbeHeader::Print(std::ostream& os) const
{
    os << "probe " << token << " reached " << KeyToString(node.id);
}

void
SquidProbeHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteVarint(token);
    node.Encode(writer);
}

void
SquidProbeHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not the answer to a probe");
    token = reader.ReadVarint32();
    node = ChordNode::Decode(reader);
}

TypeId
SquidProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::SquidProtocol")
            .SetParent<DhtProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<SquidProtocol>()
            .AddAttribute("Axes",
                          "The 1 to 8 attributes that Squid indexes, with commas between. It "
                          "filters by the others. If empty, those that a scenario's queries ask "
                          "about, or else the schema's first eight.",
                          StringValue(""),
                          MakeApplyingAccessor<StringValue>(&SquidProtocol::m_axes,
                                                            &SquidProtocol::ApplySpace),
                          MakeStringChecker())
            .AddAttribute("UniformHash",
                          "Whether Squid places a number by its attribute's distribution, where "
                          "the schema has one, or linearly over its domain, as in the paper.",
                          BooleanValue(false),
                          MakeApplyingAccessor<BooleanValue>(&SquidProtocol::m_uniformHash,
                                                             &SquidProtocol::ApplySpace),
                          MakeBooleanChecker())
            .AddAttribute("Naive",
                          "Whether Squid's origin sends a message for each cluster, or leaves "
                          "them to be refined, pruned and aggregated along the ring.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&SquidProtocol::m_naive),
                          MakeBooleanChecker())
            .AddAttribute("MaxClusters",
                          "A naive query uses the finest curve that gives at most so many.",
                          UintegerValue(256),
                          MakeUintegerAccessor(&SquidProtocol::m_maxClusters),
                          MakeUintegerChecker<uint32_t>(1, 1 << 16));
    return tid;
}

std::vector<AttributeId>
SquidProtocol::ParseAxes(const std::string& names, const Schema& schema)
{
    return schema.GetIds(names, MAX_DIMENSIONS);
}

void
SquidProtocol::Attach(PeerContext* peer)
{
    DhtProtocol::Attach(peer);
    ApplySpace();
}

void
SquidProtocol::ApplySpace()
{
    if (!HasPeer())
    {
        return;
    }
    RequireOffRing();
    const Schema& schema = *GetPeer().GetSchema();
    KeywordSpace space(schema, ParseAxes(m_axes, schema), m_uniformHash);
    const bool replaced = m_space.has_value();
    m_space.emplace(std::move(space));
    if (replaced)
    {
        RefileItems();
    }
}

std::vector<Filing>
SquidProtocol::File(const Item& item) const
{
    return {{m_space->Locate(item), 0}};
}

std::vector<Stage>
SquidProtocol::PlanStages(const Query& query) const
{
    const Schema& schema = *GetPeer().GetSchema();
    for (AttributeId axis : ParseAxes(m_axes, schema))
    {
        if (schema.Get(axis).IsNumeric() && query.GetSelection().orderBy.value_or(axis) == axis)
        {
            return PlanSlices(query, axis);
        }
    }
    return {};
}

void
SquidProtocol::BeginSearch(SearchHeader search, const Cause& cause)
{
    const CurveRegion region(*m_space, search.query);
    auto clusters =
        m_naive ? region.FindClusters(RING_BITS, m_maxClusters) : region.FindFirstClusters();
    if (clusters.empty())
    {
        GetPeer().FinishQuery(search.id, QueryStatus::Complete); // it contradicts itself
        return;
    }
    NS_LOG_LOGIC(search.id << " starts with " << clusters.size() << " clusters");
    search.index = 0;
    search.spread = m_naive ? SearchHeader::Spread::Walk : SearchHeader::Spread::Refine;
    const auto nodes = GetRing().GetNodes();
    Dispatch(nodes.empty() ? nullptr : nodes.front(),
             std::move(clusters),
             std::move(search),
             cause);
}

void
SquidProtocol::HandleSearch(const ChordTable& node,
                            RingKey first,
                            SearchHeader search,
                            const Cause& cause)
{
    if (const auto probe = std::exchange(search.probe, std::nullopt))
    {
        SquidProbeHeader answer;
        answer.token = probe->token;
        answer.node = node.GetSelf();
        Post(probe->sender, answer, Purpose::Reply, cause);
    }
    DhtProtocol::HandleSearch(node, first, std::move(search), cause);
}

std::vector<KeyRange>
SquidProtocol::Divide(const ChordTable& node, const KeyRange& rest, const SearchHeader& search)
{
    if (search.spread != SearchHeader::Spread::Refine)
    {
        return DhtProtocol::Divide(node, rest, search);
    }
    // A sub-cluster that spans many nodes would otherwise be passed along them one by one.
    const CurveRegion region(*m_space, search.query);
    std::vector<KeyRange> parts;
    for (const KeyRange& cluster : region.Refine(rest))
    {
        for (const KeyRange& piece : node.CutAtKnownNodes(cluster))
        {
            if (piece == cluster || !region.Refine(piece).empty())
            {
                parts.push_back(piece);
            }
        }
    }
    NS_LOG_LOGIC(node.GetSelf() << " refines " << search.id << " into " << parts.size()
                                << " sub-clusters");
    return parts;
}

void
SquidProtocol::Dispatch(const ChordTable* node,
                        std::vector<KeyRange> parts,
                        SearchHeader search,
                        const Cause& cause)
{
    if (search.spread != SearchHeader::Spread::Refine)
    {
        DhtProtocol::Dispatch(node, std::move(parts), std::move(search), cause);
        return;
    }
    // Sub-clusters with a known node between them have different owners, and need not wait for
    // each other's probes.
    auto getStretch = [node](const KeyRange& part) {
        return node ? node->FindNextHop(part.first, true) : ChordHop{{}, false};
    };
    for (auto first = parts.begin(); first != parts.end();)
    {
        const ChordHop stretch = getStretch(*first);
        const auto end = std::find_if(first, parts.end(), [&](const KeyRange& part) {
            const ChordHop other = getStretch(part);
            return other.last != stretch.last || !(other.node == stretch.node);
        });
        NS_ASSERT(end != first);
        search.credit.HalveUnless(end == parts.end());
        if (stretch.last && first->first <= stretch.node.id)
        {
            SendSearch(search, {first->first, (end - 1)->last}, cause, stretch.node);
        }
        else
        {
            SendProbing({{first, end}, search, cause});
        }
        first = end;
    }
}

/** Sends the first sub-cluster alone. Its owner says who it is, if there are more to send. */
void
SquidProtocol::SendProbing(Backlog backlog)
{
    NS_ASSERT(!backlog.clusters.empty());
    const KeyRange first = backlog.clusters.front();
    backlog.clusters.erase(backlog.clusters.begin());
    backlog.search.credit.HalveUnless(backlog.clusters.empty());
    SearchHeader search = backlog.search;
    const Cause cause = backlog.cause;
    if (!backlog.clusters.empty())
    {
        search.probe = {GetPeer().GetAddress(), GetPeer().TakeToken()};
        backlog.probed = first.first;
        backlog.since = Simulator::Now();
        m_probes.emplace(search.probe->token, std::move(backlog));
        if (m_probes.size() > MAX_PENDING_PROBES)
        {
            NS_LOG_WARN("too many probes wait, so " << m_probes.begin()->second.search.id
                                                    << " loses sub-clusters");
            m_probes.erase(m_probes.begin());
        }
    }
    SendSearch(std::move(search), first, cause);
}

/** Sends, in one message, the leading sub-clusters that start at the owner of the given key. */
void
SquidProtocol::SendTogether(Backlog& backlog, const ChordNode& owner, RingKey ownedKey)
{
    auto& clusters = backlog.clusters;
    const RingKey reach = owner.id >= ownedKey ? owner.id : LAST_KEY;
    const auto end =
        std::find_if(clusters.begin(), clusters.end(), [reach](const KeyRange& cluster) {
            return cluster.first > reach;
        });
    if (end != clusters.begin())
    {
        NS_LOG_LOGIC(backlog.search.id << " sends " << end - clusters.begin() << " sub-clusters to "
                                       << owner);
        backlog.search.credit.HalveUnless(end == clusters.end());
        SendSearch(backlog.search, {clusters.front().first, (end - 1)->last}, backlog.cause, owner);
        clusters.erase(clusters.begin(), end);
    }
}

void
SquidProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() != SquidProbeHeader::TYPE)
    {
        DhtProtocol::Receive(from, message, cause);
        return;
    }
    SquidProbeHeader answer;
    answer.DecodeWhole(message);
    if (auto pending = m_probes.extract(answer.token))
    {
        Backlog& backlog = pending.mapped();
        SendTogether(backlog, answer.node, backlog.probed);
        if (!backlog.clusters.empty())
        {
            SendProbing(std::move(backlog));
        }
    }
}

void
SquidProtocol::KeepUp()
{
    constexpr int PATIENCE = 24; // rounds, after which the probe was surely lost in a crash
    DhtProtocol::KeepUp();
    while (!m_probes.empty() && Simulator::Now() - m_probes.begin()->second.since >
                                    GetPeer().GetUpkeepInterval() * PATIENCE)
    {
        NS_LOG_WARN("a probe of " << m_probes.begin()->second.search.id << " got no answer");
        m_probes.erase(m_probes.begin());
    }
}

std::size_t
SquidProtocol::GetNPending() const
{
    return DhtProtocol::GetNPending() + m_probes.size();
}

} // namespace ns3::discovery
