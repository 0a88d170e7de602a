// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-routing-index.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

namespace
{

constexpr std::array PLANES = {IndexPlane::Link, IndexPlane::External};

} // namespace

void
RoutingIndex::Tally::Add(const Bitmap& source)
{
    for (std::size_t i = 0; i < source.GetWords().size(); ++i)
    {
        twice.GetWords()[i] |= once.GetWords()[i] & source.GetWords()[i];
        once.GetWords()[i] |= source.GetWords()[i];
    }
}

Bitmap
RoutingIndex::Tally::Without(const Bitmap* source) const
{
    Bitmap rest = once;
    for (std::size_t i = 0; source != nullptr && i < rest.GetWords().size(); ++i)
    {
        rest.GetWords()[i] &= twice.GetWords()[i] | ~source->GetWords()[i];
    }
    return rest;
}

RoutingIndex::RoutingIndex(std::shared_ptr<const IndexLayout> layout, bool withExternalIndex)
    : m_layout(std::move(layout)),
      m_withExternalIndex(withExternalIndex),
      m_local(m_layout->MakeBitmap())
{
}

void
RoutingIndex::SetGroup(GroupId group)
{
    if (!m_links.empty())
    {
        throw InputError("a peer that has neighbours cannot be put into another overlay");
    }
    m_group = group;
}

uint32_t
RoutingIndex::AddLink(const PeerAddress& neighbor, GroupId group)
{
    if (FindLink(neighbor))
    {
        throw InputError("two peers cannot be linked twice");
    }
    const uint32_t number = m_links.size();
    Link& link = m_links.emplace_back();
    link.neighbor = neighbor;
    link.group = group;
    link.versions.resize(m_layout->GetNAttributes() * PLANES.size());
    for (IndexPlane plane : PLANES)
    {
        if (Carries(number, plane))
        {
            link.received[plane] = link.sent[plane] = m_layout->MakeBitmap();
        }
    }
    return number;
}

std::optional<uint32_t>
RoutingIndex::FindLink(const PeerAddress& neighbor) const
{
    for (uint32_t link = 0; link < m_links.size(); ++link)
    {
        if (m_links[link].neighbor == neighbor)
        {
            return link;
        }
    }
    return std::nullopt;
}

bool
RoutingIndex::Carries(uint32_t link, IndexPlane plane) const
{
    return plane == IndexPlane::Link || (m_withExternalIndex && !IsExternal(link));
}

const Bitmap&
RoutingIndex::GetVector(uint32_t link, IndexPlane plane) const
{
    return m_links[link].received[IsExternal(link) ? IndexPlane::Link : plane];
}

const Bitmap*
RoutingIndex::GetContribution(uint32_t link, IndexPlane plane) const
{
    const bool counts = plane == IndexPlane::Link ? !IsExternal(link) : m_withExternalIndex;
    return counts ? &GetVector(link, plane) : nullptr;
}

uint64_t
RoutingIndex::GetSize() const
{
    uint64_t vectorSize = 0;
    for (AttributeId attribute = 0; attribute < m_layout->GetNAttributes(); ++attribute)
    {
        vectorSize += (m_layout->GetBins(attribute).GetN() + 7) / 8;
    }
    uint64_t size = 0;
    for (uint32_t link = 0; link < m_links.size(); ++link)
    {
        size += vectorSize * (Carries(link, IndexPlane::External) ? 2 : 1);
    }
    return size;
}

bool
RoutingIndex::MayMatch(uint32_t link, const QueryMask& mask) const
{
    const auto& received = m_links[link].received;
    return Carries(link, IndexPlane::External)
               ? mask.MayMatch(received[IndexPlane::Link], received[IndexPlane::External])
               : mask.MayMatch(received[IndexPlane::Link]);
}

RoutingIndex::Parts
RoutingIndex::ReplaceItem(const Item* before, const Item* after)
{
    static const Item nothing;
    Parts changed;
    // Adding comes first, so that a value which stays in its bin never clears the bit.
    for (const auto& [attribute, value] : (after ? *after : nothing).GetEntries())
    {
        const uint32_t bit = m_layout->Locate(attribute, value);
        if (++m_itemsInBin[bit] == 1)
        {
            m_local.Set(bit);
            changed.emplace_back(IndexPlane::Link, attribute);
        }
    }
    for (const auto& [attribute, value] : (before ? *before : nothing).GetEntries())
    {
        const uint32_t bit = m_layout->Locate(attribute, value);
        if (--m_itemsInBin.at(bit) == 0)
        {
            m_itemsInBin.erase(bit);
            m_local.Set(bit, false);
            changed.emplace_back(IndexPlane::Link, attribute);
        }
    }
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    m_talliesValid &= changed.empty();
    return changed;
}

RoutingIndex::Parts
RoutingIndex::Apply(uint32_t link, const IndexUpdate& update)
{
    for (const auto& [plane, attribute, bins] : update.entries)
    {
        ByteReader::Require(Carries(link, plane) && attribute < m_layout->GetNAttributes() &&
                                bins.GetExtent() <= m_layout->GetBins(attribute).GetN(),
                            "an update does not fit the index");
    }
    Parts changed;
    for (const auto& [plane, attribute, bins] : update.entries)
    {
        uint32_t& version =
            m_links[link].versions[attribute * PLANES.size() + static_cast<std::size_t>(plane)];
        if (update.version <= version)
        {
            continue;
        }
        version = update.version;
        if (m_layout->Replace(m_links[link].received[plane], attribute, bins))
        {
            changed.emplace_back(IsExternal(link) ? IndexPlane::External : plane, attribute);
        }
    }
    m_talliesValid &= changed.empty();
    return changed;
}

void
RoutingIndex::Recount()
{
    for (IndexPlane plane : PLANES)
    {
        if (plane == IndexPlane::External && !m_withExternalIndex)
        {
            continue;
        }
        Tally& tally = m_tallies[plane];
        tally.twice = m_layout->MakeBitmap();
        tally.once = plane == IndexPlane::Link ? m_local : tally.twice;
        for (uint32_t link = 0; link < m_links.size(); ++link)
        {
            if (const Bitmap* contribution = GetContribution(link, plane))
            {
                tally.Add(*contribution);
            }
        }
    }
    m_talliesValid = true;
}

IndexUpdate
RoutingIndex::TakeUpdate(uint32_t link, const Parts& regardless)
{
    if (!m_talliesValid)
    {
        Recount();
    }
    Link& state = m_links[link];
    IndexUpdate update;
    for (IndexPlane plane : PLANES)
    {
        if (!Carries(link, plane))
        {
            continue;
        }
        const Bitmap current = m_tallies[plane].Without(GetContribution(link, plane));
        for (AttributeId attribute = 0; attribute < m_layout->GetNAttributes(); ++attribute)
        {
            Bitmap bins = m_layout->Extract(current, attribute);
            if (m_layout->Replace(state.sent[plane], attribute, bins) || !state.sentKnown ||
                std::count(regardless.begin(), regardless.end(), std::pair(plane, attribute)) > 0)
            {
                update.entries.push_back({plane, attribute, std::move(bins)});
            }
        }
    }
    state.sentKnown = true;
    update.version = update.entries.empty() ? 0 : ++state.sentVersion;
    return update;
}

void
RoutingIndex::ForgetSent(uint32_t link)
{
    m_links[link].sentKnown = false;
}

} // namespace ns3::discovery
