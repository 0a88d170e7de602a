// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-routing-index.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-hot-memory.h"

namespace ns3::discovery
{

namespace
{

constexpr std::array PLANES = {IndexPlane::Link, IndexPlane::External};

} // namespace

RoutingIndex::RoutingIndex(std::shared_ptr<const IndexLayout> layout, bool withExternalIndex)
    : m_layout(std::move(layout)),
      m_rowSize(m_layout->GetNWords()),
      m_planes(withExternalIndex ? 2 : 1),
      m_words(GetOffset(0, RECEIVED, IndexPlane::Link))
{
}

std::size_t
RoutingIndex::GetOffset(OwnRow row, IndexPlane plane) const
{
    return (1 + row * m_planes + static_cast<std::size_t>(plane)) * m_rowSize;
}

std::size_t
RoutingIndex::GetOffset(uint32_t link, LinkRow row, IndexPlane plane) const
{
    return GetOffset(OWN_ROWS, plane) +
           (std::size_t{link} * LINK_ROWS + row) * m_planes * m_rowSize;
}

void
RoutingIndex::ReserveLinks(uint32_t links)
{
    m_links.reserve(links);
    m_words.reserve(GetOffset(links, RECEIVED, IndexPlane::Link));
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
    m_links.push_back({neighbor, group, group != m_group});
    m_words.resize(GetOffset(m_links.size(), RECEIVED, IndexPlane::Link));
    return m_links.size() - 1;
}

void
RoutingIndex::RenewLink(uint32_t link, const PeerAddress& neighbor, bool external)
{
    m_links.resize(std::max<std::size_t>(m_links.size(), link + 1));
    m_words.resize(GetOffset(m_links.size(), RECEIVED, IndexPlane::Link));
    m_lastVersion = std::max(m_lastVersion, m_links[link].sentVersion);
    m_links[link] = {neighbor, 0, external, false, false, m_lastVersion};
    std::fill_n(m_words.begin() + GetOffset(link, VERSIONS, IndexPlane::Link),
                m_planes * m_rowSize,
                0);
}

void
RoutingIndex::RemoveLink(uint32_t link)
{
    m_lastVersion = std::max(m_lastVersion, m_links[link].sentVersion);
    m_words.erase(m_words.begin() + GetOffset(link, RECEIVED, IndexPlane::Link),
                  m_words.begin() + GetOffset(link + 1, RECEIVED, IndexPlane::Link));
    m_links.erase(m_links.begin() + link);
    m_talliesValid = false;
}

void
RoutingIndex::RenameGroup(std::optional<uint32_t> link, GroupId group)
{
    (link ? m_links[*link].group : m_group) = group;
}

void
RoutingIndex::Preset(uint32_t link,
                     IndexPlane plane,
                     const uint64_t* received,
                     const uint64_t* sent)
{
    if (Carries(link, plane))
    {
        std::copy_n(received, m_rowSize, m_words.data() + GetOffset(link, RECEIVED, plane));
        std::copy_n(sent, m_rowSize, m_words.data() + GetOffset(link, SENT, plane));
        m_talliesValid = false;
    }
}

std::optional<uint32_t>
RoutingIndex::FindLink(const PeerAddress& neighbor) const
{
    Prefetch(m_words.data()); // which the caller will want next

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
    return plane == IndexPlane::Link || (m_planes > 1 && !IsExternal(link));
}

const uint64_t*
RoutingIndex::GetReceived(uint32_t link, IndexPlane plane) const
{
    return m_words.data() + GetOffset(link, RECEIVED, IsExternal(link) ? IndexPlane::Link : plane);
}

Bitmap
RoutingIndex::GetVector(uint32_t link, IndexPlane plane) const
{
    Bitmap vector;
    if (Carries(link, plane) || IsExternal(link))
    {
        vector.GetWords().assign(GetReceived(link, plane), GetReceived(link, plane) + m_rowSize);
    }
    return vector;
}

const uint64_t*
RoutingIndex::GetContribution(uint32_t link, IndexPlane plane) const
{
    return plane == IndexPlane::Link && IsExternal(link) ? nullptr : GetReceived(link, plane);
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
    return !m_links[link].heard || mask.MayMatch(GetReceived(link, IndexPlane::Link),
                                                 GetReceived(link, PLANES[m_planes - 1]));
}

RoutingIndex::Parts
RoutingIndex::ReplaceItem(const Item* before, const Item* after)
{
    static const Item nothing;
    auto flip = [this](uint32_t bit) {
        m_words[bit / Bitmap::WORD_BITS] ^= uint64_t{1} << bit % Bitmap::WORD_BITS;
    };
    Parts changed;
    // Adding comes first, so that a value which stays in its bin never clears the bit.
    for (const auto& [attribute, value] : (after ? *after : nothing).GetEntries())
    {
        const uint32_t bit = m_layout->Locate(attribute, value);
        if (++m_itemsInBin[bit] == 1)
        {
            flip(bit);
            changed.emplace_back(IndexPlane::Link, attribute);
        }
    }
    for (const auto& [attribute, value] : (before ? *before : nothing).GetEntries())
    {
        const uint32_t bit = m_layout->Locate(attribute, value);
        if (--m_itemsInBin.at(bit) == 0)
        {
            m_itemsInBin.erase(bit);
            flip(bit);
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
    m_links[link].heard = true;
    Parts changed;
    for (const auto& [plane, attribute, bins] : update.entries)
    {
        const BitRange words = m_layout->GetWords(attribute);
        uint64_t& version = m_words[GetOffset(link, VERSIONS, plane) + words.begin];
        if (update.version <= version)
        {
            continue;
        }
        version = update.version;
        uint64_t* received = &m_words[GetOffset(link, RECEIVED, plane) + words.begin];
        bool news = false;
        for (uint32_t i = 0; i < words.end - words.begin; ++i)
        {
            // A bitmap off the wire lacks its trailing empty words.
            const uint64_t word = i < bins.GetWords().size() ? bins.GetWords()[i] : 0;
            news |= std::exchange(received[i], word) != word;
        }
        if (news)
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
    for (uint32_t p = 0; p < m_planes; ++p)
    {
        uint64_t* once = m_words.data() + GetOffset(ONCE, PLANES[p]);
        uint64_t* twice = m_words.data() + GetOffset(TWICE, PLANES[p]);
        for (uint32_t i = 0; i < m_rowSize; ++i)
        {
            once[i] = PLANES[p] == IndexPlane::Link ? m_words[i] : 0;
            twice[i] = 0;
        }
        for (uint32_t link = 0; link < m_links.size(); ++link)
        {
            const uint64_t* source = GetContribution(link, PLANES[p]);
            for (uint32_t i = 0; source != nullptr && i < m_rowSize; ++i)
            {
                twice[i] |= once[i] & source[i];
                once[i] |= source[i];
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
        const uint64_t* once = m_words.data() + GetOffset(ONCE, plane);
        const uint64_t* twice = m_words.data() + GetOffset(TWICE, plane);
        const uint64_t* own = GetContribution(link, plane);
        uint64_t* sent = m_words.data() + GetOffset(link, SENT, plane);
        for (AttributeId attribute = 0; attribute < m_layout->GetNAttributes(); ++attribute)
        {
            const BitRange words = m_layout->GetWords(attribute);
            bool news = !state.sentKnown;
            for (uint32_t i = words.begin; i < words.end; ++i)
            {
                const uint64_t others = own ? once[i] & (twice[i] | ~own[i]) : once[i];
                news |= std::exchange(sent[i], others) != others;
            }
            if (news ||
                std::count(regardless.begin(), regardless.end(), std::pair(plane, attribute)) > 0)
            {
                update.entries.push_back({plane, attribute, {}});
                update.entries.back().bins.GetWords().assign(sent + words.begin, sent + words.end);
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

void
RoutingIndex::ListHotMemory(uint32_t node) const
{
    HotMemory::Add(node, m_links.data());
}

} // namespace ns3::discovery
