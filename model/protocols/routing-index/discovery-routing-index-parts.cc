// SPDX-License-Identifier: GPL-2.0-only

// The part of RoutingIndexProtocol that chooses its parts.

#include "discovery-routing-index-protocol.h"
#include "model/applied-attribute.h"
#include "refresh-tuner.h"

#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-repository.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(RoutingIndexProtocol);

namespace
{

// The parts that a value of the attribute Index is made of.
constexpr int BITMAPS = 1;
constexpr int JOINT_GRID = 2;
constexpr int COUNTS = 4;
constexpr int AUTO_INDEX = 8; // as UseIndex, JointIndex and Histogram have it

} // namespace

TypeId
RoutingIndexProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::RoutingIndexProtocol")
            .SetParent<OverlayProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddAttribute("SendToAll",
                          "Whether a peer whose index changes tells all its other neighbours, as "
                          "the papers print it, and not only those for whom it is news.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&RoutingIndexProtocol::m_sendToAll),
                          MakeBooleanChecker())
            .AddAttribute(
                "SequentialRelay",
                "Whether a peer waits for each reply before it asks the next neighbour, "
                "as the papers print it, instead of asking all at once.",
                BooleanValue(false),
                MakeApplyingAccessor<BooleanValue>(&RoutingIndexProtocol::m_sequentialRelay,
                                                   &RoutingIndexProtocol::ApplyRelayOptions),
                MakeBooleanChecker())
            .AddAttribute("Detours",
                          "Once upkeep has been on: whether a query goes round a peer of a single "
                          "tree that has failed or left, or is partial and asked again whole.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RoutingIndexProtocol::m_withDetours),
                          MakeBooleanChecker())
            .AddAttribute(
                "UseIndex",
                "Whether there is an index, or queries flood the overlay.",
                BooleanValue(true),
                MakeApplyingAccessor<BooleanValue>(&RoutingIndexProtocol::m_useIndex,
                                                   &RoutingIndexProtocol::ApplyIndexOptions),
                MakeBooleanChecker())
            .AddAttribute(
                "JointAxes",
                "The attributes of a joint index, with commas between. If empty, the four that a "
                "scenario's queries ask about most, or else the schema's first four.",
                StringValue(""),
                MakeApplyingAccessor<StringValue>(&RoutingIndexProtocol::m_jointAxes,
                                                  &RoutingIndexProtocol::ApplyIndexOptions),
                MakeStringChecker())
            .AddAttribute(
                "JointCells",
                "The most cells of a joint index.",
                UintegerValue(Binning::MAX_COUNT),
                MakeApplyingAccessor<UintegerValue>(&RoutingIndexProtocol::m_jointCells,
                                                    &RoutingIndexProtocol::ApplyIndexOptions),
                MakeUintegerChecker<uint32_t>(2, Binning::MAX_COUNT))
            .AddAttribute(
                "HistogramError",
                "The most by which a true count differs from a histogram's, as a share of the "
                "latter.",
                DoubleValue(0.25),
                MakeApplyingAccessor<DoubleValue>(&RoutingIndexProtocol::m_histogramError,
                                                  &RoutingIndexProtocol::ApplyIndexOptions),
                MakeDoubleChecker<double>(0, 0.9))
            .AddAttribute("Index",
                          "What a link knows of the items behind it: the bins of each attribute, "
                          "with a grid over several attributes, with counts, or nothing. Unless "
                          "set, joint for the adaptive tree, and bitmap otherwise.",
                          ChoiceValue(AUTO_INDEX),
                          MakeAccessorHelper<ChoiceValue>(&RoutingIndexProtocol::SetIndexKind,
                                                          &RoutingIndexProtocol::GetIndexKind),
                          MakeEnumChecker(AUTO_INDEX,
                                          "auto",
                                          BITMAPS,
                                          "bitmap",
                                          BITMAPS | JOINT_GRID,
                                          "joint",
                                          BITMAPS | COUNTS,
                                          "histogram",
                                          BITMAPS | JOINT_GRID | COUNTS,
                                          "joint-histogram",
                                          0,
                                          "none"))
            .AddAttribute("Refresh",
                          "Whether an index update is always sent at once, or only when it pays. "
                          "Unless set, adaptive for the adaptive tree, and eager otherwise.",
                          ChoiceValue(0),
                          MakeTwoWayAccessor(MakeApplyingAccessor<BooleanValue>(
                              &RoutingIndexProtocol::m_adaptiveRefresh,
                              &RoutingIndexProtocol::ApplyIndexOptions)),
                          MakeTwoWayChecker("eager", "adaptive"))
            .AddAttribute("Replies",
                          "Whether replies go back along the query's path, or straight to the "
                          "origin. Unless set, direct for the adaptive tree, and path otherwise.",
                          ChoiceValue(0),
                          MakeTwoWayAccessor(MakeApplyingAccessor<BooleanValue>(
                              &RoutingIndexProtocol::m_directReplies,
                              &RoutingIndexProtocol::ApplyRelayOptions)),
                          MakeTwoWayChecker("path", "direct"));
    return tid;
}

TypeId
RoutingIndexProtocol::AddParts(TypeId type, bool onByDefault)
{
    using Self = RoutingIndexProtocol;
    return type
        .AddAttribute(
            "JointIndex",
            "Whether links also have a grid over several attributes together.",
            BooleanValue(onByDefault),
            MakeApplyingAccessor<BooleanValue>(&Self::m_jointIndex, &Self::ApplyIndexOptions),
            MakeBooleanChecker())
        .AddAttribute(
            "Histogram",
            "Whether the links of a tree also count the items in each bin.",
            BooleanValue(false),
            MakeApplyingAccessor<BooleanValue>(&Self::m_histogram, &Self::ApplyIndexOptions),
            MakeBooleanChecker())
        .AddAttribute(
            "AdaptiveRefresh",
            "Whether an index update is delayed or skipped when it would cost more bytes "
            "than the queries it saves, or always sent at once.",
            BooleanValue(onByDefault),
            MakeApplyingAccessor<BooleanValue>(&Self::m_adaptiveRefresh, &Self::ApplyIndexOptions),
            MakeBooleanChecker())
        .AddAttribute(
            "DirectReplies",
            "Whether replies go straight to the origin, or back along the query's path.",
            BooleanValue(onByDefault),
            MakeApplyingAccessor<BooleanValue>(&Self::m_directReplies, &Self::ApplyRelayOptions),
            MakeBooleanChecker());
}

RoutingIndexProtocol::RoutingIndexProtocol() = default;

RoutingIndexProtocol::~RoutingIndexProtocol() = default;

void
RoutingIndexProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    ApplyIndexOptions();
    ApplyRelayOptions();
}

int
RoutingIndexProtocol::GetIndexKind() const
{
    return m_useIndex ? BITMAPS | (m_jointIndex ? JOINT_GRID : 0) | (m_histogram ? COUNTS : 0) : 0;
}

bool
RoutingIndexProtocol::SetIndexKind(int kind)
{
    if (kind == AUTO_INDEX)
    {
        return true;
    }
    const auto before = std::tuple(m_useIndex, m_jointIndex, m_histogram);
    const bool changed = kind != GetIndexKind();
    m_useIndex = kind != 0;
    m_jointIndex = (kind & JOINT_GRID) != 0;
    m_histogram = (kind & COUNTS) != 0;
    try
    {
        if (changed)
        {
            ApplyIndexOptions();
        }
        return true;
    }
    catch (const InputError& error)
    {
        std::tie(m_useIndex, m_jointIndex, m_histogram) = before;
        return RefuseAttribute(error.what());
    }
}

bool
RoutingIndexProtocol::HasAdaptiveDefaults() const
{
    return m_useIndex && m_jointIndex && !m_histogram && m_adaptiveRefresh &&
           m_jointCells == Binning::MAX_COUNT &&
           static_cast<const std::string&>(m_jointAxes).empty();
}

void
RoutingIndexProtocol::ApplyRelayOptions()
{
    if (HasPeer())
    {
        QueryRelay::Options options{};
        options.sequential = m_sequentialRelay;
        options.cacheSize = m_queryCacheSize;
        options.direct = m_directReplies;
        MakeRelay(options);
    }
}

void
RoutingIndexProtocol::ApplyIndexOptions()
{
    if (!HasPeer())
    {
        return;
    }
    if (m_started)
    {
        throw InputError("the kind of a peer's index is fixed once the peer has started");
    }
    if (SupportsGroups() && (m_histogram || (m_adaptiveRefresh && !m_reachAll)))
    {
        throw InputError(
            m_histogram
                ? "a histogram needs a tree, which counts each item once"
                : "a forest needs ReachAll for AdaptiveRefresh, which would change what it finds");
    }
    IndexExtras extras;
    extras.gateway = m_reachAll;
    if (UsesBitmapIndex() && m_jointIndex)
    {
        extras.jointAxes =
            GetPeer().GetSchema()->GetIds(static_cast<const std::string&>(m_jointAxes),
                                          JointGrid::DEFAULT_AXES);
        extras.jointCells = m_jointCells;
    }
    const bool withExternalIndex = m_withExternalIndex && !m_reachAll;
    const auto& items = GetPeer().GetPublished().GetItems();
    const bool filled = m_index && !m_awaitsItems;
    if (!m_index || !m_index->HasShape(extras, withExternalIndex))
    {
        // The links stay. What lies behind them will come in messages, when the peers start.
        auto layout = IndexLayout::Share(GetPeer().GetSchema(), extras);
        const GroupId group = m_index ? m_index->GetGroup() : 0;
        std::vector<std::pair<PeerAddress, GroupId>> links;
        for (uint32_t link = 0; m_index && link < m_index->GetNLinks(); ++link)
        {
            links.emplace_back(m_index->GetNeighbor(link), m_index->GetNeighborGroup(link));
        }
        RoutingIndex& index = m_index.emplace(std::move(layout), withExternalIndex);
        index.SetGroup(group);
        for (const auto& [neighbor, neighborGroup] : links)
        {
            index.AddLink(neighbor, neighborGroup);
        }
        for (auto item = items.begin(); filled && item != items.end(); ++item)
        {
            index.ReplaceItem(nullptr, &item->second);
        }
    }
    MakeTunerAndCounts();
    for (auto item = items.begin(); filled && m_counts && item != items.end(); ++item)
    {
        m_counts->ReplaceItem(nullptr, &item->second);
    }
}

void
RoutingIndexProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    OverlayProtocol::Inherit(crashed);
    const auto& before = static_cast<const RoutingIndexProtocol&>(crashed);
    m_started = before.m_started;
    m_awaitsItems = true;
    // The default axes are those of the first schema, which may have grown since.
    m_index.emplace(
        IndexLayout::Share(GetPeer().GetSchema(), before.GetIndex().GetLayout().GetExtras()),
        m_withExternalIndex && !m_reachAll);
    MakeTunerAndCounts();
}

void
RoutingIndexProtocol::MakeTunerAndCounts()
{
    m_tuner = UsesBitmapIndex() && m_adaptiveRefresh ? std::make_unique<RefreshTuner>(GetIndex())
                                                     : nullptr;
    m_counts = UsesBitmapIndex() && m_histogram
                   ? std::make_unique<LinkCounts>(GetIndex().GetLayout(),
                                                  GetPeer().GetSchema()->GetN(),
                                                  m_histogramError)
                   : nullptr;
}

void
RoutingIndexProtocol::NotifySchemaGrown()
{
    const auto& schema = GetPeer().GetSchema();
    RoutingIndex& index = GetIndex();
    index.Extend(IndexLayout::Share(schema, index.GetLayout().GetExtras()));
    if (m_counts)
    {
        m_counts->Extend(index.GetLayout(), schema->GetN());
    }
    // A neighbour that knew the attributes first may have kept a lost link's bins for this one.
    for (uint32_t link = 0; GetPeer().DetectsFailures() && link < index.GetNLinks(); ++link)
    {
        index.ForgetSent(link);
        if (m_counts)
        {
            m_counts->ForgetSent(link);
        }
    }
    Announce();
}

} // namespace ns3::discovery
