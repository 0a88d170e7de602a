// SPDX-License-Identifier: GPL-2.0-only

#include "pht-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/discovery-repository.h"
#include "ns3/log.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPhtProtocol");
NS_OBJECT_ENSURE_REGISTERED(PhtProtocol);

namespace
{

constexpr std::size_t MAX_REMEMBERED_LEAVES = 32;

/** A search of a path takes at most a dozen. More mean that the tree keeps changing. */
constexpr uint32_t MAX_CALLS_OF_WRITE = 48;

} // namespace

TypeId
PhtProtocol::GetTypeId()
{
    using Self = PhtProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::PhtProtocol")
            .SetParent<KeyIndexProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<PhtProtocol>()
            .AddAttribute("Axes",
                          "The 1 to 8 attributes that the prefix hash tree indexes, with commas "
                          "between. It filters by the others. If empty, those that a scenario's "
                          "queries ask about, or else the schema's first eight.",
                          StringValue(""),
                          MakeApplyingAccessor<StringValue>(&Self::m_axes, &Self::ApplySpace),
                          MakeStringChecker())
            .AddAttribute(
                "UniformHash",
                "Whether the prefix hash tree places a number by its attribute's "
                "distribution, where the schema has one, or linearly over its domain.",
                BooleanValue(true),
                MakeApplyingAccessor<BooleanValue>(&Self::m_uniformHash, &Self::ApplySpace),
                MakeBooleanChecker())
            .AddAttribute("Capacity",
                          "The records above which a node of the prefix hash tree splits. A leaf "
                          "with fewer than a quarter of these merges into its parent.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&Self::m_capacity),
                          MakeUintegerChecker<uint32_t>(1, 1 << 20));
    return tid;
}

PhtProtocol::PhtProtocol()
    : KeyIndexProtocol(PhtPrefix::POSITION_SIZE)
{
}

void
PhtProtocol::Attach(PeerContext* peer)
{
    KeyIndexProtocol::Attach(peer);
    ApplySpace();
}

void
PhtProtocol::ApplySpace()
{
    if (!HasPeer())
    {
        return;
    }
    const Schema& schema = *GetPeer().GetSchema();
    const KeywordSpace space(schema, schema.GetIds(m_axes, MAX_DIMENSIONS), m_uniformHash);
    RequireUnpublished();
    const bool replaces = m_space.has_value();
    m_space.emplace(space);
    if (replaces)
    {
        RefileItems();
    }
}

PhtNodes&
PhtProtocol::GetNodes()
{
    if (!m_nodes)
    {
        m_nodes = std::make_unique<PhtNodes>(GetService(), [this] {
            return PhtNodes::Options{m_capacity, GetRefreshPeriod()};
        });
    }
    return *m_nodes;
}

std::vector<Filing>
PhtProtocol::File(const Item& item) const
{
    constexpr uint32_t UNUSED_BITS = RING_BITS - PhtPrefix::MAX_DEPTH;
    return {{m_space->Locate(item) >> UNUSED_BITS << UNUSED_BITS, 0}};
}

StoredValue
PhtProtocol::ToPlacedValue(const Record& record)
{
    Bytes position;
    ByteWriter(position).WriteFixed(PhtPrefix::Of(record.filing.key).bits,
                                    PhtPrefix::POSITION_SIZE);
    return ToValue(record, std::move(position));
}

KeyIndexProtocol::Arrangement
PhtProtocol::Arrange(const std::vector<Record>& records) const
{
    // An item that changed before it was published has older records, which must not count.
    ValueStore latest;
    StoredValues values;
    std::transform(records.begin(), records.end(), std::back_inserter(values), &ToPlacedValue);
    latest.Apply(0, values);
    Arrangement tree;
    PhtNodes::Build({}, latest.Get(0), m_capacity, tree);
    return tree;
}

void
PhtProtocol::LearnFrom(const Arrangement& index)
{
    for (const auto& [id, item] : GetPeer().GetPublished().GetItems())
    {
        const PhtPrefix position = PhtPrefix::Of(File(item).front().key);
        uint32_t depth = 0;
        while (depth < position.depth && index.count(position.GetAncestor(depth + 1).GetKey()) > 0)
        {
            ++depth;
        }
        RememberLeaf(position.GetAncestor(depth));
    }
}

/** @return the depth of the nearest leaf that the peer has seen, or 0 */
uint32_t
PhtProtocol::GuessDepth(const PhtPrefix& prefix) const
{
    const auto nearest = std::max_element(m_leaves.rbegin(),
                                          m_leaves.rend(),
                                          [&prefix](const auto& a, const auto& b) {
                                              return a.CountShared(prefix) < b.CountShared(prefix);
                                          });
    return nearest == m_leaves.rend() ? 0 : nearest->depth;
}

void
PhtProtocol::RememberLeaf(const PhtPrefix& prefix)
{
    auto overlaps = [&prefix](const PhtPrefix& other) {
        return other.CountShared(prefix) == std::min(other.depth, prefix.depth);
    };
    m_leaves.erase(std::remove_if(m_leaves.begin(), m_leaves.end(), overlaps), m_leaves.end());
    if (m_leaves.size() == MAX_REMEMBERED_LEAVES)
    {
        m_leaves.erase(m_leaves.begin());
    }
    m_leaves.push_back(prefix);
}

void
PhtProtocol::Publish(const std::vector<Record>& records, Purpose purpose, const Cause& cause)
{
    // Records that seem to belong to one node travel together.
    std::map<PhtPrefix, StoredValues> byNode;
    for (const Record& record : records)
    {
        const PhtPrefix position = PhtPrefix::Of(record.filing.key);
        byNode[position.GetAncestor(GuessDepth(position))].push_back(ToPlacedValue(record));
    }
    for (auto& [node, values] : byNode)
    {
        BeginWrite(std::move(values), node.depth, purpose, cause);
    }
}

void
PhtProtocol::BeginWrite(StoredValues records, uint32_t hint, Purpose purpose, const Cause& cause)
{
    PhtPrefix shared = PhtNodes::GetPosition(records.front());
    for (const StoredValue& record : records)
    {
        shared = shared.GetAncestor(shared.CountShared(PhtNodes::GetPosition(record)));
    }
    TryWrite({std::move(records), shared, {shared.depth, hint}, purpose, 0}, cause);
}

void
PhtProtocol::TryWrite(Write write, const Cause& cause)
{
    const std::optional<uint32_t> depth = write.path.GetNext();
    if (++write.calls > MAX_CALLS_OF_WRITE || write.path.GetAbsent() == 0)
    {
        NS_LOG_WARN("records for " << write.shared << " find no node");
        NotifyUnpublished();
        return;
    }
    const PhtPrefix prefix = write.shared.GetAncestor(depth.value_or(write.path.GetAbsent() - 1));
    Bytes request =
        PhtNodes::MakeRequest(depth ? PhtNodes::Request::Write : PhtNodes::Request::Force, prefix);
    ByteWriter writer(request);
    EncodeValues(writer, write.records);
    const KeyRequest call{prefix.GetKey(), 1, write.purpose, cause, prefix.depth == 0};
    GetService().Call(call,
                      std::move(request),
                      [this, prefix, write = std::move(write)](std::optional<ByteReader> answer,
                                                               const Cause& next) {
                          if (answer)
                          {
                              ContinueWrite(write, prefix, PhtNodeState::Decode(*answer), next);
                          }
                          else
                          {
                              NotifyUnpublished();
                          }
                      });
}

void
PhtProtocol::ContinueWrite(Write write,
                           const PhtPrefix& tried,
                           PhtNodeState state,
                           const Cause& cause)
{
    if (!state.exists)
    {
        if (!write.path.GetNext()) // it was forced on a node that has merged meanwhile
        {
            write.path = {write.shared.depth, tried.depth};
        }
        write.path.GoUp();
        TryWrite(std::move(write), cause);
    }
    else if (tried.depth < write.shared.depth && state.hasChild[write.shared.GetSide(tried.depth)])
    {
        write.path.GoDown();
        TryWrite(std::move(write), cause);
    }
    else if (tried.depth == write.shared.depth && tried.depth < PhtPrefix::MAX_DEPTH &&
             (state.hasChild[0] || state.hasChild[1]))
    {
        // The records part here, and were refused since some belong further down.
        std::array<StoredValues, 2> bySide;
        for (const StoredValue& record : write.records)
        {
            bySide[PhtNodes::GetPosition(record).GetSide(tried.depth) ? 1 : 0].push_back(record);
        }
        for (const int side : {0, 1})
        {
            const uint32_t hint = tried.depth + (state.hasChild[side] ? 1 : 0);
            BeginWrite(std::move(bySide[side]), hint, write.purpose, cause);
        }
    }
    else
    {
        RememberLeaf(tried);
    }
}

void
PhtProtocol::CheckValue(const KeyValue& value) const
{
    if (!PhtNodes::IsStructure(value))
    {
        KeyIndexProtocol::CheckValue(value);
        return;
    }
    PhtNodes::CheckStructure(value);
}

bool
PhtProtocol::IsRecord(const KeyValue& value) const
{
    return !PhtNodes::IsStructure(value);
}

Bytes
PhtProtocol::Answer(const KeyRequest& call, ByteReader request)
{
    using Request = PhtNodes::Request;
    const auto kind =
        static_cast<Request>(request.ReadVarint(static_cast<uint8_t>(Request::Report)));
    const PhtPrefix prefix = PhtPrefix::Decode(request);
    ByteReader::Require(prefix.GetKey() == call.key, "a node is sought under the wrong key");
    if (kind != Request::Search)
    {
        return GetNodes().Handle(kind, prefix, call, request);
    }
    const PhtNodeState state = GetNodes().GetState(call.key);
    Bytes answer{state.ToByte()};
    if (state.exists)
    {
        ByteWriter writer(answer);
        Search(call.key, request, writer);
    }
    return answer;
}

void
PhtProtocol::NotifyStored(const KeyRequest& put, bool first)
{
    GetNodes().NotifyStored(put, first);
}

std::vector<Stage>
PhtProtocol::PlanStages(const Query& query) const
{
    const Schema& schema = *GetPeer().GetSchema();
    const std::vector<AttributeId> axes = schema.GetIds(m_axes, MAX_DIMENSIONS);
    for (AttributeId axis : axes)
    {
        if (const AttributeSpec& spec = schema.Get(axis);
            spec.IsNumeric() && query.GetSelection().orderBy.value_or(axis) == axis)
        {
            // A stage that is narrower than a leaf saves no read, and takes as long as a wider one.
            const uint32_t halvings = m_leaves.empty() ? 0 : m_leaves.back().depth / axes.size();
            AttributeSpec even = spec;
            even.binning = Binning::EqualWidth();
            const Bins bins(even, std::min(Bins::GetCapacity(even), 1U << std::min(halvings, 16U)));
            return PlanStagesOnAxis(query, axis, spec, bins, [this] { return GetPeer().Draw(); });
        }
    }
    return {};
}

void
PhtProtocol::StartQuery(const OperationId& id,
                        const Query& query,
                        const Time& /* deadline */,
                        const Cause& cause)
{
    auto hint = [this](const PhtPrefix& prefix) { return GuessDepth(prefix); };
    m_queries.insert_or_assign(id, OpenQuery{query, {CurveRegion(*m_space, query), hint}});
    ContinueQuery(id, cause);
}

void
PhtProtocol::ContinueQuery(const OperationId& id, const Cause& cause)
{
    auto& [query, search] = m_queries.at(id);
    for (const PhtPrefix& prefix : search.TakeReads())
    {
        NS_LOG_LOGIC(id << " reads " << prefix);
        Bytes request = PhtNodes::MakeRequest(PhtNodes::Request::Search, prefix);
        ByteWriter writer(request);
        EncodeSearch(writer, id, query);
        GetService().Call(
            {prefix.GetKey(), 1, Purpose::Query, cause},
            std::move(request),
            [this, id, prefix](std::optional<ByteReader> answer, const Cause& next) {
                Collect(id, prefix, answer, next);
            },
            [this, id] { return m_queries.count(id) > 0; });
    }
    if (search.IsDone())
    {
        GetPeer().FinishQuery(id,
                              search.HasFailed() ? QueryStatus::Unreachable
                                                 : QueryStatus::Complete);
    }
}

void
PhtProtocol::Collect(const OperationId& id,
                     const PhtPrefix& prefix,
                     std::optional<ByteReader> answer,
                     const Cause& cause)
{
    const auto state = answer ? std::optional(PhtNodeState::Decode(*answer)) : std::nullopt;
    if (state && state->exists)
    {
        DeliverMatches(id, *answer);
        if (!state->hasChild[0] && !state->hasChild[1])
        {
            RememberLeaf(prefix);
        }
    }
    if (const auto open = m_queries.find(id); open != m_queries.end())
    {
        open->second.search.NoteAnswer(prefix, state);
        ContinueQuery(id, cause);
    }
}

void
PhtProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_queries.erase(id);
}

std::size_t
PhtProtocol::GetNPending() const
{
    return KeyIndexProtocol::GetNPending() + m_queries.size();
}

} // namespace ns3::discovery
