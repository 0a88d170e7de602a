// SPDX-License-Identifier: GPL-2.0-only

// The part of RoutingIndexProtocol that chooses its parts.

#include "discovery-routing-index-protocol.h"
#include "refresh-tuner.h"

#include "ns3/boolean.h"
#include "ns3/discovery-error.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(RoutingIndexProtocol);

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
            .AddAttribute("SequentialRelay",
                          "Whether a peer waits for each reply before it asks the next neighbour, "
                          "as the papers print it, instead of asking all at once.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&RoutingIndexProtocol::m_sequentialRelay),
                          MakeBooleanChecker())
            .AddAttribute("UseIndex",
                          "Whether there is an index, or queries flood the overlay.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&RoutingIndexProtocol::m_useIndex),
                          MakeBooleanChecker())
            .AddAttribute(
                "JointAxes",
                "The attributes of a joint index, with commas between. If empty, the schema's "
                "first four.",
                StringValue(""),
                MakeStringAccessor(&RoutingIndexProtocol::m_jointAxes),
                MakeStringChecker())
            .AddAttribute("JointCells",
                          "The most cells of a joint index.",
                          UintegerValue(Binning::MAX_COUNT),
                          MakeUintegerAccessor(&RoutingIndexProtocol::m_jointCells),
                          MakeUintegerChecker<uint32_t>(2, Binning::MAX_COUNT))
            .AddAttribute(
                "HistogramError",
                "The most by which a true count differs from a histogram's, as a share of the "
                "latter.",
                DoubleValue(0.25),
                MakeDoubleAccessor(&RoutingIndexProtocol::m_histogramError),
                MakeDoubleChecker<double>(0, 0.9));
    return tid;
}

TypeId
RoutingIndexProtocol::AddParts(TypeId type, bool onByDefault)
{
    using Self = RoutingIndexProtocol;
    return type
        .AddAttribute("JointIndex",
                      "Whether links also have a grid over several attributes together.",
                      BooleanValue(onByDefault),
                      MakeBooleanAccessor(&Self::m_jointIndex),
                      MakeBooleanChecker())
        .AddAttribute("Histogram",
                      "Whether the links of a tree also count the items in each bin.",
                      BooleanValue(false),
                      MakeBooleanAccessor(&Self::m_histogram),
                      MakeBooleanChecker())
        .AddAttribute("AdaptiveRefresh",
                      "Whether each link is told only the news that pay, and claims too much "
                      "otherwise, or all news at once.",
                      BooleanValue(onByDefault),
                      MakeBooleanAccessor(&Self::m_adaptiveRefresh),
                      MakeBooleanChecker())
        .AddAttribute("DirectReplies",
                      "Whether replies go straight to the origin, or back along the query's path.",
                      BooleanValue(onByDefault),
                      MakeBooleanAccessor(&Self::m_directReplies),
                      MakeBooleanChecker());
}

RoutingIndexProtocol::RoutingIndexProtocol() = default;

RoutingIndexProtocol::~RoutingIndexProtocol() = default;

void
RoutingIndexProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    if (SupportsGroups() && (m_histogram || (m_adaptiveRefresh && !m_reachAll)))
    {
        throw InputError(
            m_histogram
                ? "a histogram needs a tree, which counts each item once"
                : "a forest needs ReachAll for AdaptiveRefresh, which would change what it finds");
    }
    IndexExtras extras;
    extras.gateway = m_reachAll;
    if (m_useIndex && m_jointIndex)
    {
        extras.jointAxes = peer->GetSchema()->GetIds(m_jointAxes, JointGrid::DEFAULT_AXES);
        extras.jointCells = m_jointCells;
    }
    MakeIndex(extras);
    MakeRelay({m_sequentialRelay, false, m_queryCacheSize, false, m_directReplies});
}

void
RoutingIndexProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    OverlayProtocol::Inherit(crashed);
    // The default axes are those of the first schema, which may have grown since.
    MakeIndex(static_cast<const RoutingIndexProtocol&>(crashed).GetIndex().GetLayout().GetExtras());
}

void
RoutingIndexProtocol::MakeIndex(const IndexExtras& extras)
{
    const auto& schema = GetPeer().GetSchema();
    RoutingIndex& index =
        m_index.emplace(IndexLayout::Share(schema, extras), m_withExternalIndex && !m_reachAll);
    if (m_useIndex && m_adaptiveRefresh)
    {
        m_tuner = std::make_unique<RefreshTuner>(index);
    }
    if (m_useIndex && m_histogram)
    {
        m_counts =
            std::make_unique<LinkCounts>(index.GetLayout(), schema->GetN(), m_histogramError);
    }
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
