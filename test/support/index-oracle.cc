// SPDX-License-Identifier: GPL-2.0-only

#include "index-oracle.h"

#include "ns3/boolean.h"
#include "ns3/discovery-query-parser.h"

namespace ns3::discovery::test
{

const RoutingIndex&
IndexOracle::GetIndex(uint32_t peer) const
{
    return DynamicCast<RoutingIndexProtocol>(peers.at(peer)->GetProtocol())->GetIndex();
}

/** @return the peers that internal links join to `to` without passing `from` */
std::set<uint32_t>
IndexOracle::WalkBehind(uint32_t from, uint32_t to) const
{
    std::set<uint32_t> behind{to};
    for (std::size_t known = 0; known != behind.size();)
    {
        known = behind.size();
        for (const auto& [a, b, external] : overlay.GetLinks())
        {
            if (!external && a != from && b != from && behind.count(a) + behind.count(b) > 0)
            {
                behind.insert({a, b});
            }
        }
    }
    return behind;
}

std::set<uint32_t>
IndexOracle::GetMembers(uint32_t group) const
{
    std::set<uint32_t> members;
    for (uint32_t peer = 0; peer < peers.size(); ++peer)
    {
        if (overlay.GetGroups()[peer] == group)
        {
            members.insert(peer);
        }
    }
    return members;
}

/** @return the members of all groups to which these peers have an external link */
std::set<uint32_t>
IndexOracle::FindBordering(const std::set<uint32_t>& inside) const
{
    std::set<uint32_t> bordering;
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        if (external && inside.count(a) + inside.count(b) > 0)
        {
            bordering.merge(GetMembers(overlay.GetGroups()[inside.count(a) > 0 ? b : a]));
        }
    }
    return bordering;
}

Bitmap
IndexOracle::Summarize(const std::set<uint32_t>& owners) const
{
    const IndexLayout& layout = GetIndex(0).GetLayout();
    Bitmap bitmap = layout.MakeBitmap();
    for (uint32_t owner : owners)
    {
        for (const auto& [id, item] : peers[owner]->GetRepository().GetItems())
        {
            for (const auto& [attribute, value] : item.GetEntries())
            {
                bitmap.Set(layout.Locate(attribute, value));
            }
            if (const JointGrid* grid = layout.GetGrid())
            {
                bitmap.Set(layout.GetBits(layout.GetGridField()).begin + grid->Locate(item));
            }
        }
    }
    if (layout.GetExtras().gateway && !FindBordering(owners).empty())
    {
        bitmap.Set(IndexLayout::GATEWAY_BIT);
    }
    return bitmap;
}

Bitmap
IndexOracle::SummarizeGroup(uint32_t group) const
{
    return Summarize(GetMembers(group));
}

std::string
IndexOracle::FindWrongVector(bool withExternalIndex) const
{
    BooleanValue mayClaimMore;
    peers.at(0)->GetProtocol()->GetAttribute("AdaptiveRefresh", mayClaimMore);
    const bool reachAll = GetIndex(0).GetLayout().GetExtras().gateway;
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)})
        {
            const RoutingIndex& index = GetIndex(from);
            const uint32_t link = index.FindLink(peers[to]->GetAddress()).value();
            const std::set<uint32_t> behind = WalkBehind(from, to);
            const std::string name = std::to_string(from) + " to " + std::to_string(to);
            const Bitmap truth =
                reachAll && external ? index.GetLayout().MakeBitmap() : Summarize(behind);
            Bitmap claim = index.GetVector(link, IndexPlane::Link);
            for (std::size_t word = 0; mayClaimMore.Get() && word < claim.GetWords().size(); ++word)
            {
                claim.GetWords()[word] &= truth.GetWords()[word];
            }
            if (!(claim == truth))
            {
                return "link vector from " + name;
            }
            if (withExternalIndex && !reachAll &&
                !(index.GetVector(link, IndexPlane::External) ==
                  Summarize(external ? behind : FindBordering(behind))))
            {
                return "external vector from " + name;
            }
        }
    }
    return "";
}

std::set<uint32_t>
IndexOracle::FindReachableGroups(uint32_t origin, const std::string& query) const
{
    const QueryMask mask(ParseQuery(query, *peers[0]->GetSchema()), GetIndex(0).GetLayout());
    std::vector<bool> matches(overlay.GetNGroups());
    for (uint32_t group = 0; group < overlay.GetNGroups(); ++group)
    {
        matches[group] =
            GetIndex(0).GetLayout().GetExtras().gateway || mask.MayMatch(SummarizeGroup(group));
    }
    const auto& groups = overlay.GetGroups();
    std::set<uint32_t> reached{groups[origin]};
    for (std::size_t known = 0; known != reached.size();)
    {
        known = reached.size();
        for (const auto& [a, b, external] : overlay.GetLinks())
        {
            for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)})
            {
                if (reached.count(groups[from]) > 0 && matches[groups[to]])
                {
                    reached.insert(groups[to]);
                }
            }
        }
    }
    return reached;
}

} // namespace ns3::discovery::test
