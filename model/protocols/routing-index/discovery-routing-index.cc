// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-routing-index.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-hot-memory.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr std::array PLANES = {IndexPlane::Link, IndexPlane::External};

/** @return a word of the union of all sources but one, which may be null */
uint64_t
LeaveOut(const uint64_t* source, const uint64_t* once, const uint64_t* twice, uint32_t word)
{
    return source ? once[word] & (twice[word] | ~source[word]) : once[word];
}

using WordList = boost::container::small_vector<uint8_t, 8>;

/** Marks the last entry as full, or leaves only its changed words, if there are some and that pays.
 */
void
Shorten(IndexUpdate& update, uint32_t bits, const WordList& changed)
{
    constexpr std::size_t BITS_FOR_A_WORD = 4; // set ones that take the bytes of a word's own entry
    IndexEntry& last = update.entries.back();
    const uint32_t set = last.bins.Count();
    if (set == bits)
    {
        last = {last.plane, last.field, {}, true};
    }
    else if (!changed.empty() && changed.size() * BITS_FOR_A_WORD < std::min(set, bits / 16))
    {
        const IndexEntry whole = std::move(last);
        update.entries.pop_back();
        for (uint8_t word : changed)
        {
            update.entries.push_back({whole.plane, whole.field, {}, false, word});
            update.entries.back().bins.GetWords().push_back(whole.bins.GetWords()[word]);
        }
    }
}

} // namespace

RoutingIndex::RoutingIndex(std::shared_ptr<const IndexLayout> layout, bool withExternalIndex)
    : m_layout(std::move(layout)),
      m_rowSize(m_layout->GetNWords()),
      m_planes(withExternalIndex ? 2 : 1)
{
    // Most peers of a tree have one link, and growing for it would leave a hole in the heap.
    m_words.reserve(GetOffset(1, RECEIVED, IndexPlane::Link));
    m_words.resize(GetOffset(0, RECEIVED, IndexPlane::Link));
}

void
RoutingIndex::Extend(std::shared_ptr<const IndexLayout> layout)
{
    m_layout = std::move(layout);
    const std::size_t before = std::exchange(m_rowSize, m_layout->GetNWords());
    std::vector<uint64_t> words(GetOffset(m_links.size(), RECEIVED, IndexPlane::Link));
    for (std::size_t row = 0; row * before < m_words.size(); ++row)
    {
        std::copy_n(m_words.data() + row * before, before, words.data() + row * m_rowSize);
    }
    m_words = std::move(words);
}

void
RoutingIndex::MarkGateway()
{
    if (m_layout->GetExtras().gateway)
    {
        const bool gateway = std::any_of(m_links.begin(), m_links.end(), [](const Link& link) {
            return link.external;
        });
        m_words.front() = uint64_t{gateway} << IndexLayout::GATEWAY_BIT;
        m_talliesValid = false;
    }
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
    MarkGateway();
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
    MarkGateway();
}

void
RoutingIndex::RemoveLink(uint32_t link)
{
    m_lastVersion = std::max(m_lastVersion, m_links[link].sentVersion);
    m_words.erase(m_words.begin() + GetOffset(link, RECEIVED, IndexPlane::Link),
                  m_words.begin() + GetOffset(link + 1, RECEIVED, IndexPlane::Link));
    m_links.erase(m_links.begin() + link);
    MarkGateway();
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
    if (IsExternal(link))
    {
        return plane == IndexPlane::Link && !m_layout->GetExtras().gateway;
    }
    return plane == IndexPlane::Link || m_planes > 1;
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
RoutingIndex::GetNBytes() const
{
    uint64_t vectorSize = 0;
    for (FieldId field = 0; field < m_layout->GetNFields(); ++field)
    {
        vectorSize += (m_layout->GetNBits(field) + 7) / 8;
    }
    uint64_t size = 0;
    for (uint32_t link = 0; link < m_links.size(); ++link)
    {
        for (IndexPlane plane : PLANES)
        {
            size += Carries(link, plane) ? vectorSize : 0;
        }
    }
    return size;
}

bool
RoutingIndex::MayMatch(uint32_t link, const QueryMask& mask) const
{
    return !m_links[link].heard || !Carries(link, IndexPlane::Link) ||
           mask.MayMatch(GetReceived(link, IndexPlane::Link),
                         GetReceived(link, PLANES[m_planes - 1]));
}

RoutingIndex::Parts
RoutingIndex::ReplaceItem(const Item* before, const Item* after)
{
    Parts changed;
    auto flip = [&](FieldId field, uint32_t bit) {
        m_words[bit / Bitmap::WORD_BITS] ^= uint64_t{1} << bit % Bitmap::WORD_BITS;
        changed.emplace_back(IndexPlane::Link, field);
    };
    // Adding comes first, so that a value which stays in its bin never clears the bit.
    if (after)
    {
        m_layout->VisitBits(*after, [&](FieldId field, uint32_t bit) {
            if (++m_itemsInBin[bit] == 1)
            {
                flip(field, bit);
            }
        });
    }
    if (before)
    {
        m_layout->VisitBits(*before, [&](FieldId field, uint32_t bit) {
            if (--m_itemsInBin.at(bit) == 0)
            {
                m_itemsInBin.erase(bit);
                flip(field, bit);
            }
        });
    }
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    m_talliesValid &= changed.empty();
    return changed;
}

bool
RoutingIndex::Fits(uint32_t link, const IndexEntry& entry) const
{
    if (!Carries(link, entry.plane) || entry.field >= m_layout->GetNFields())
    {
        return false;
    }
    const uint32_t size = m_layout->GetNBits(entry.field);
    const uint32_t first = entry.word.value_or(0) * Bitmap::WORD_BITS;
    return first < size && entry.bins.GetExtent() <=
                               (entry.word ? std::min(size - first, Bitmap::WORD_BITS) : size);
}

RoutingIndex::Parts
RoutingIndex::Apply(uint32_t link, const IndexUpdate& update)
{
    for (const IndexEntry& entry : update.entries)
    {
        ByteReader::Require(Fits(link, entry), "an update does not fit the index");
    }
    m_links[link].heard = true;
    Parts changed;
    for (const auto& [plane, field, bins, full, only] : update.entries)
    {
        BitRange words = m_layout->GetWords(field);
        words = only ? BitRange{words.begin + *only, words.begin + *only + 1} : words;
        uint64_t* versions = &m_words[GetOffset(link, VERSIONS, plane) + words.begin];
        uint64_t* received = &m_words[GetOffset(link, RECEIVED, plane) + words.begin];
        const Bitmap all = full ? Bitmap::MakeFull(m_layout->GetNBits(field)) : Bitmap();
        const Bitmap::Words& told = (full ? all : bins).GetWords();
        bool news = false;
        for (uint32_t i = 0; i < words.end - words.begin; ++i)
        {
            if (update.version > versions[i])
            {
                versions[i] = update.version;
                // A bitmap off the wire lacks its trailing empty words.
                const uint64_t word = i < told.size() ? told[i] : 0;
                news |= std::exchange(received[i], word) != word;
            }
        }
        const std::pair part(IsExternal(link) ? IndexPlane::External : plane, field);
        if (news && (changed.empty() || changed.back() != part))
        {
            changed.push_back(part);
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

void
RoutingIndex::Summarize(uint32_t link, Bitmap& vector)
{
    if (!m_talliesValid)
    {
        Recount();
    }
    const uint64_t* once = m_words.data() + GetOffset(ONCE, IndexPlane::Link);
    const uint64_t* twice = m_words.data() + GetOffset(TWICE, IndexPlane::Link);
    const uint64_t* own = GetContribution(link, IndexPlane::Link);
    vector.GetWords().resize(m_rowSize);
    for (uint32_t i = 0; i < m_rowSize; ++i)
    {
        vector.GetWords()[i] = LeaveOut(own, once, twice, i);
    }
}

IndexUpdate
RoutingIndex::TakeUpdate(uint32_t link, const Parts& regardless, const Bitmap* claim)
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
        for (FieldId field = 0; field < m_layout->GetNFields(); ++field)
        {
            const BitRange words = m_layout->GetWords(field);
            WordList news;
            for (uint32_t i = words.begin; i < words.end; ++i)
            {
                const uint64_t others =
                    claim ? claim->GetWords()[i] : LeaveOut(own, once, twice, i);
                if (std::exchange(sent[i], others) != others)
                {
                    news.push_back(i - words.begin);
                }
            }
            const bool whole =
                !state.sentKnown ||
                std::count(regardless.begin(), regardless.end(), std::pair(plane, field)) > 0;
            if (!whole && news.empty())
            {
                continue;
            }
            IndexEntry& entry = update.entries.emplace_back(IndexEntry{plane, field, {}});
            entry.bins.GetWords().assign(sent + words.begin, sent + words.end);
            // The papers' bitmaps travel whole.
            if (claim || !m_layout->GetAttribute(field))
            {
                Shorten(update, m_layout->GetNBits(field), whole ? WordList() : news);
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
RoutingIndex::PrefetchState(uint32_t depth) const
{
    constexpr std::size_t MOST = 4 * detail::CACHE_LINE;
    if (depth == 0)
    {
        detail::Prefetch(m_links.data(), std::min(m_links.size() * sizeof(Link), MOST));
        detail::Prefetch(m_words.data(), std::min(m_words.size() * sizeof(uint64_t), MOST));
    }
}

} // namespace ns3::discovery
