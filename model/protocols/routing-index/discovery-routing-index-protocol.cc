// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-routing-index-protocol.h"

#include "discovery-index-update-header.h"

#include "ns3/boolean.h"
#include "ns3/discovery-hot-memory.h"
#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRoutingIndexProtocol");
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
                          MakeBooleanChecker());
    return tid;
}

void
RoutingIndexProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    m_index.emplace(IndexLayout::Share(peer->GetSchema()), m_withExternalIndex);
    MakeRelay({m_sequentialRelay, false, m_queryCacheSize});
}

void
RoutingIndexProtocol::DoDispose()
{
    m_running = false;
    OverlayProtocol::DoDispose();
}

void
RoutingIndexProtocol::Start()
{
    m_running = true;
    Announce();
}

void
RoutingIndexProtocol::Stop()
{
    m_running = false;
    OverlayProtocol::Stop();
}

void
RoutingIndexProtocol::Announce()
{
    for (uint32_t link = 0; m_running && link < m_index->GetNLinks(); ++link)
    {
        SendUpdate(link, {}, {});
    }
}

void
RoutingIndexProtocol::NotifyItemChanged(ItemId /* id */,
                                        const Item* before,
                                        const Item* after,
                                        const Cause& cause)
{
    Propagate(m_index->ReplaceItem(before, after), std::nullopt, cause);
}

void
RoutingIndexProtocol::Propagate(const RoutingIndex::Parts& changed,
                                std::optional<uint32_t> source,
                                const Cause& cause)
{
    if (changed.empty() || !m_running)
    {
        return;
    }
    const PeerAddress self = GetPeer().GetAddress();
    for (const auto& [plane, attribute] : changed)
    {
        GetPeer().NotifyIndexChange({self,
                                     source ? m_index->GetNeighbor(*source) : self,
                                     attribute,
                                     plane == IndexPlane::External});
    }
    static const RoutingIndex::Parts none;
    for (uint32_t link = 0; link < m_index->GetNLinks(); ++link)
    {
        // The source has no news coming, unless an earlier update to it was given up.
        SendUpdate(link, m_sendToAll && link != source ? changed : none, cause);
    }
}

void
RoutingIndexProtocol::SendUpdate(uint32_t link,
                                 const RoutingIndex::Parts& regardless,
                                 const Cause& cause)
{
    if (GetState(link) != LinkState::Live)
    {
        return;
    }
    IndexUpdateHeader header;
    header.update = m_index->TakeUpdate(link, regardless);
    if (!header.update.entries.empty())
    {
        GetPeer().Send(m_index->GetNeighbor(link), header, Purpose::Update, cause);
    }
}

void
RoutingIndexProtocol::ReceiveOver(uint32_t link, ByteReader message, const Cause& cause)
{
    NS_LOG_FUNCTION(this << link);
    if (message.PeekByte() != IndexUpdateHeader::TYPE)
    {
        OverlayProtocol::ReceiveOver(link, message, cause);
        return;
    }
    IndexUpdateHeader header;
    header.DecodeWhole(message);
    const auto& entries = header.update.entries;
    if (GetPeer().IsRepairing() && IsExternal(link) && !entries.empty() &&
        entries.back().plane == IndexPlane::External)
    {
        return; // it was sent while the two peers were in one group
    }
    Propagate(m_index->Apply(link, header.update), link, cause);
}

OverlayRules
RoutingIndexProtocol::GetDefaultRules() const
{
    return SupportsGroups() ? OverlayRules::ForGroups(GroupGraph::ScaleFree, 20, 4)
                            : OverlayRules();
}

std::optional<uint32_t>
RoutingIndexProtocol::GetGroup() const
{
    return SupportsGroups() ? std::optional(m_index->GetGroup()) : std::nullopt;
}

bool
RoutingIndexProtocol::IsExternal(uint32_t link) const
{
    return m_index->IsExternal(link);
}

std::optional<uint32_t>
RoutingIndexProtocol::FindLink(const PeerAddress& neighbor) const
{
    return m_index->FindLink(neighbor);
}

void
RoutingIndexProtocol::NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external)
{
    m_index->RenewLink(link, neighbor, external);
}

void
RoutingIndexProtocol::NotifyLinkLive(uint32_t link)
{
    SendUpdate(link, {}, {});
}

void
RoutingIndexProtocol::NotifyLinkLost(uint32_t link)
{
    m_index->ForgetNeighbor(link);
    OverlayProtocol::NotifyLinkLost(link);
}

void
RoutingIndexProtocol::NotifyLinkRemoved(uint32_t link)
{
    m_index->RemoveLink(link);
    OverlayProtocol::NotifyLinkRemoved(link);
    Announce();
}

void
RoutingIndexProtocol::NotifyGroup(std::optional<uint32_t> link, uint32_t group)
{
    m_index->RenameGroup(link, group);
}

uint32_t
RoutingIndexProtocol::GetNLinks() const
{
    return m_index->GetNLinks();
}

PeerAddress
RoutingIndexProtocol::GetNeighbor(uint32_t link) const
{
    return m_index->GetNeighbor(link);
}

RelayLinks::Filter
RoutingIndexProtocol::MakeFilter(RelayQueryHeader& query)
{
    auto list = [&groups = query.groups](GroupId group) {
        const auto place = std::lower_bound(groups.begin(), groups.end(), group);
        const bool fresh = place == groups.end() || *place != group;
        groups.insert(place, fresh ? 1 : 0, group);
        return fresh;
    };
    if (SupportsGroups())
    {
        list(m_index->GetGroup());
    }
    return [this, list, mask = QueryMask(query.query, m_index->GetLayout())](uint32_t link) {
        return m_index->MayMatch(link, mask) &&
               (!m_index->IsExternal(link) || list(m_index->GetNeighborGroup(link)));
    };
}

void
RoutingIndexProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (const auto link = m_index->FindLink(peer))
    {
        m_index->ForgetSent(*link);
    }
    OverlayProtocol::NotifyUnreachable(peer);
}

uint64_t
RoutingIndexProtocol::GetIndexBytes() const
{
    return GetIndex().GetSize();
}

bool
RoutingIndexProtocol::UsesBitmapIndex() const
{
    return true;
}

void
RoutingIndexProtocol::ListHotMemory(uint32_t node) const
{
    HotMemory::Add(node, this);
    m_index->ListHotMemory(node);
}

} // namespace ns3::discovery
