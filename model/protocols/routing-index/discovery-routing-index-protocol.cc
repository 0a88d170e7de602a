// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-routing-index-protocol.h"

#include "discovery-index-update-header.h"
#include "refresh-tuner.h"

#include "ns3/assert.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-neighborhood.h"
#include "ns3/log.h"

#include <algorithm>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRoutingIndexProtocol");

void
RoutingIndexProtocol::DoDispose()
{
    m_running = false;
    OverlayProtocol::DoDispose();
}

void
RoutingIndexProtocol::SetNeighbors(const Neighborhood& neighborhood)
{
    const auto& [neighbors, group, nGroups, rules] = neighborhood;
    if (nGroups > 1 && !SupportsGroups())
    {
        throw InputError("an overlay of several groups needs ForestProtocol");
    }
    m_index->SetGroup(group);
    m_index->ReserveLinks(neighbors.size());
    std::optional<uint32_t> parent;
    for (const Neighbor& neighbor : neighbors)
    {
        const uint32_t link = m_index->AddLink(neighbor.address, neighbor.group);
        parent = neighbor.role == LinkRole::Parent ? link : parent;
    }
    SetParent(parent);
    // A forest that is installed as one tree stays one; a tree cannot become a forest.
    SetRules(rules && (rules->IsOneTree() || SupportsGroups()) ? rules : nullptr);
}

bool
RoutingIndexProtocol::HasGroups() const
{
    return SupportsGroups();
}

bool
RoutingIndexProtocol::IsInOtherGroup(const PeerAddress& neighbor) const
{
    const std::optional<uint32_t> link = m_index->FindLink(neighbor);
    return link && m_index->IsExternal(*link);
}

void
RoutingIndexProtocol::Start()
{
    m_running = m_started = true;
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
    SendCounts(nullptr, {});
}

void
RoutingIndexProtocol::NotifyItemChanged(ItemId /* id */,
                                        const Item* before,
                                        const Item* after,
                                        const Cause& cause)
{
    m_awaitsItems = false;
    Propagate(m_index->ReplaceItem(before, after), std::nullopt, cause);
    if (m_counts)
    {
        const LinkCounts::Counters changed = m_counts->ReplaceItem(before, after);
        SendCounts(&changed, cause);
    }
}

void
RoutingIndexProtocol::Propagate(const RoutingIndex::Parts& changed,
                                std::optional<uint32_t> source,
                                const Cause& cause)
{
    if (changed.empty() || !m_running || !UsesBitmapIndex())
    {
        return;
    }
    const PeerAddress self = GetPeer().GetAddress();
    for (const auto& [plane, field] : changed)
    {
        if (const auto attribute = m_index->GetLayout().GetAttribute(field))
        {
            GetPeer().NotifyIndexChange({self,
                                         source ? m_index->GetNeighbor(*source) : self,
                                         *attribute,
                                         plane == IndexPlane::External});
        }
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
    if (!UsesBitmapIndex() || GetState(link) != LinkState::Live ||
        !m_index->Carries(link, IndexPlane::Link))
    {
        return;
    }
    IndexUpdateHeader header;
    header.update = m_tuner ? m_tuner->TakeUpdate(link, regardless, IsParent(link))
                            : m_index->TakeUpdate(link, regardless);
    if (!header.update.entries.empty())
    {
        NS_LOG_LOGIC(GetPeer().GetAddress() << " sends " << header.update.entries.size()
                                            << " index entries to " << m_index->GetNeighbor(link));
        GetPeer().Send(m_index->GetNeighbor(link), header, Purpose::Update, cause);
    }
}

void
RoutingIndexProtocol::SendCounts(const LinkCounts::Counters* changed, const Cause& cause)
{
    for (uint32_t link = 0; m_counts && m_running && link < m_index->GetNLinks(); ++link)
    {
        CountUpdateHeader header;
        if (GetState(link) == LinkState::Live)
        {
            header.update = m_counts->TakeUpdate(link, changed);
        }
        if (!header.update.entries.empty())
        {
            GetPeer().Send(m_index->GetNeighbor(link), header, Purpose::Update, cause);
        }
    }
}

void
RoutingIndexProtocol::ReceiveOver(uint32_t link, ByteReader message, const Cause& cause)
{
    NS_LOG_FUNCTION(this << link);
    NS_ASSERT(link < m_index->GetNLinks());
    const uint8_t type = message.PeekByte();
    if (type == IndexUpdateHeader::TYPE)
    {
        ReceiveUpdate(link, message, cause);
    }
    else if (type == IndexMuteHeader::TYPE && m_tuner)
    {
        IndexMuteHeader header;
        header.DecodeWhole(message);
        m_tuner->Mute(link, header.fields);
        SendUpdate(link, {}, cause);
    }
    else if (type == CountUpdateHeader::TYPE && m_counts)
    {
        CountUpdateHeader header;
        header.DecodeWhole(message);
        const LinkCounts::Counters changed = m_counts->Apply(link, header.update);
        SendCounts(&changed, cause);
    }
    else
    {
        OverlayProtocol::ReceiveOver(link, message, cause);
    }
}

void
RoutingIndexProtocol::ReceiveUpdate(uint32_t link, ByteReader message, const Cause& cause)
{
    IndexUpdateHeader header;
    header.DecodeWhole(message);
    const auto& entries = header.update.entries;
    if (GetPeer().DetectsFailures() && IsExternal(link) && !entries.empty() &&
        !m_index->Carries(link, entries.back().plane))
    {
        return; // it was sent while the two peers were in one group
    }
    Propagate(m_index->Apply(link, header.update), link, cause);
    if (m_tuner)
    {
        IndexMuteHeader mute;
        mute.fields = m_tuner->NotifyUpdate(link, header.update);
        if (!mute.fields.empty())
        {
            NS_LOG_INFO(GetPeer().GetAddress() << " asks " << m_index->GetNeighbor(link)
                                               << " to mute " << mute.fields.size() << " fields");
            GetPeer().Send(m_index->GetNeighbor(link), mute, Purpose::Update, cause);
        }
    }
}

void
RoutingIndexProtocol::NotifyAsked(uint32_t link, const Query& query, const Cause& cause)
{
    if (m_tuner && !IsExternal(link) &&
        m_tuner->NotifyAsked(link, QueryMask(query, m_index->GetLayout())))
    {
        SendUpdate(link, {}, cause);
    }
}

std::vector<Stage>
RoutingIndexProtocol::PlanStages(const Query& query) const
{
    // Where only matching groups pass a query on, a narrower one would reach fewer of the best.
    const std::optional<AttributeId> attribute = query.GetSelection().orderBy;
    return attribute && UsesBitmapIndex() && (m_reachAll || !SupportsGroups())
               ? PlanStagesByValue(query,
                                   *attribute,
                                   GetIndex().GetLayout().GetFinestBins(*attribute))
               : OverlayProtocol::PlanStages(query);
}

std::optional<CountEstimate>
RoutingIndexProtocol::EstimateCount(const Query& query) const
{
    return m_counts ? std::optional(m_counts->Estimate(query)) : std::nullopt;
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
    if (m_tuner)
    {
        m_tuner->RenewLink(link);
    }
    if (m_counts)
    {
        m_counts->RenewLink(link);
    }
}

void
RoutingIndexProtocol::NotifyLinkLive(uint32_t link)
{
    NS_LOG_INFO(GetPeer().GetAddress()
                << " sends its index to the new neighbour " << m_index->GetNeighbor(link));
    SendUpdate(link, {}, {});
    SendCounts(nullptr, {});
    if (m_reachAll && IsExternal(link))
    {
        Announce(); // that this is a gateway
    }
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
    if (m_tuner)
    {
        m_tuner->RemoveLink(link);
    }
    if (m_counts)
    {
        m_counts->RemoveLink(link);
    }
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
        const bool pruned = UsesBitmapIndex() && !m_index->MayMatch(link, mask);
        NS_LOG_LOGIC("link " << link << (pruned ? " is pruned" : " may lead to matches"));
        if (pruned && m_tuner)
        {
            m_tuner->NotifyPruned(link, mask);
        }
        return !pruned && (!m_index->IsExternal(link) || list(m_index->GetNeighborGroup(link)));
    };
}

void
RoutingIndexProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (const auto link = m_index->FindLink(peer))
    {
        m_index->ForgetSent(*link);
        if (m_counts)
        {
            m_counts->ForgetSent(*link);
        }
    }
    OverlayProtocol::NotifyUnreachable(peer);
}

uint64_t
RoutingIndexProtocol::GetIndexBytes() const
{
    return (UsesBitmapIndex() ? GetIndex().GetNBytes() : 0) +
           (m_counts ? m_counts->GetNBytes() : 0);
}

bool
RoutingIndexProtocol::UsesBitmapIndex() const
{
    return m_useIndex;
}

void
RoutingIndexProtocol::PrefetchState(uint32_t depth) const
{
    m_index->PrefetchState(depth);
    OverlayProtocol::PrefetchState(depth);
}

} // namespace ns3::discovery
