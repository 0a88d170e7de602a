// SPDX-License-Identifier: GPL-2.0-only

#include "refresh-tuner.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** A small update with its headers and its acknowledgement. */
constexpr float UPDATE_BYTES = 75;

/** A query over one link and its empty reply, likewise. */
constexpr float QUERY_BYTES = 150;

/** What a field may lose before any query has shown its worth. */
constexpr float FIRST_PROFIT_BYTES = 100;

/** What a muted field must promise before it is told again, and may then lose. */
constexpr float STAKE_BYTES = 300;

/** The most that it can save up for bad times. More rides out chance, and less follows a shift. */
constexpr float MAX_PROFIT_BYTES = 1000;

/** The words of one field. */
struct FieldWords
{
    /** @return about what they take on the wire */
    float GetSize() const
    {
        std::size_t bits = 0;
        for (const uint64_t* word = first; word != last; ++word)
        {
            bits += __builtin_popcountll(*word);
        }
        return static_cast<float>(
            2 + std::min<std::size_t>(bits * 5 / 4, (last - first) * sizeof(*first)));
    }

    uint32_t Hash() const
    {
        uint64_t hash = 0;
        for (const uint64_t* word = first; word != last; ++word)
        {
            hash = (hash ^ hash >> 32 ^ *word ^ *word >> 29) * 0x9e3779b97f4a7c15;
        }
        return hash >> 32;
    }

    bool Equals(const FieldWords& other) const
    {
        return std::equal(first, last, other.first);
    }

    bool IsWithin(const FieldWords& other) const
    {
        return std::equal(first, last, other.first, [](uint64_t own, uint64_t others) {
            return (own & ~others) == 0;
        });
    }

    const uint64_t* first;
    const uint64_t* last;
};

/** The gateway bit is always told as it is. */
FieldId
GetFirstTuned(const IndexLayout& layout)
{
    return layout.GetExtras().gateway ? 1 : 0;
}

FieldWords
Slice(const uint64_t* row, BitRange words)
{
    return {row + words.begin, row + words.end};
}

} // namespace

RefreshTuner::RefreshTuner(RoutingIndex& index)
    : m_index(index)
{
}

std::vector<RefreshTuner::Account>&
RefreshTuner::GetAccounts(uint32_t link)
{
    m_accounts.resize(m_index.GetNLinks());
    m_accounts[link].resize(m_index.GetLayout().GetNFields(), {FIRST_PROFIT_BYTES});
    return m_accounts[link];
}

IndexUpdate
RefreshTuner::TakeUpdate(uint32_t link, const RoutingIndex::Parts& regardless, bool towardsRoot)
{
    const IndexLayout& layout = m_index.GetLayout();
    std::vector<Account>& accounts = GetAccounts(link);
    static Bitmap claim; // keeps its room
    m_index.Summarize(link, claim);
    Fields withheld;
    for (FieldId field = GetFirstTuned(layout); field < layout.GetNFields(); ++field)
    {
        Account& account = accounts[field];
        const BitRange words = layout.GetWords(field);
        const FieldWords truth = Slice(claim.GetWords().data(), words);
        const FieldWords sent = Slice(m_index.GetSent(link), words);
        if (account.mode == Mode::New)
        {
            account.mode = towardsRoot ? Mode::Due : Mode::Muted;
        }
        if (account.mode == Mode::Muted)
        {
            if (const uint32_t hash = truth.Hash(); std::exchange(account.hash, hash) != hash)
            {
                withheld.push_back(field);
            }
            claim.SetAll(layout.GetBits(field));
        }
        else if (account.mode == Mode::Lazy && truth.IsWithin(sent))
        {
            std::copy(sent.first, sent.last, claim.GetWords().begin() + words.begin);
        }
        else
        {
            account.mode = Mode::Lazy;
            account.waste = 0;
        }
    }
    for (FieldId field : withheld)
    {
        float& waste = accounts[field].waste;
        waste = std::max(0.0F, waste - UPDATE_BYTES / static_cast<float>(withheld.size()));
    }
    return m_index.TakeUpdate(link, regardless, &claim);
}

bool
RefreshTuner::NotifyAsked(uint32_t link, const QueryMask& mask)
{
    static Bitmap whole;
    m_index.Summarize(link, whole);
    const Fields decisive = mask.FindDecisive(whole.GetWords().data());
    bool due = false;
    for (FieldId field : decisive)
    {
        Account& account = GetAccounts(link)[field];
        const BitRange words = m_index.GetLayout().GetWords(field);
        const FieldWords truth = Slice(whole.GetWords().data(), words);
        if (account.mode == Mode::New || truth.Equals(Slice(m_index.GetSent(link), words)))
        {
            continue;
        }
        account.waste += QUERY_BYTES / static_cast<float>(decisive.size());
        if (account.waste >=
            truth.GetSize() + (account.mode == Mode::Muted ? STAKE_BYTES : UPDATE_BYTES))
        {
            account.mode = Mode::Due;
            due = true;
        }
    }
    return due;
}

void
RefreshTuner::NotifyPruned(uint32_t link, const QueryMask& mask)
{
    const Fields decisive = mask.FindDecisive(m_index.GetReceived(link, IndexPlane::Link));
    for (FieldId field : decisive)
    {
        float& profit = GetAccounts(link)[field].profit;
        profit =
            std::min(MAX_PROFIT_BYTES, profit + QUERY_BYTES / static_cast<float>(decisive.size()));
    }
}

std::vector<uint32_t>
RefreshTuner::NotifyUpdate(uint32_t link, const IndexUpdate& update)
{
    std::set<FieldId> fields;
    for (const IndexEntry& entry : update.entries)
    {
        if (!entry.full && entry.field >= GetFirstTuned(m_index.GetLayout()))
        {
            fields.insert(entry.field);
        }
    }
    std::vector<uint32_t> losers;
    for (FieldId field : fields)
    {
        float& profit = GetAccounts(link)[field].profit;
        profit -= UPDATE_BYTES / static_cast<float>(fields.size());
        if (profit < 0)
        {
            profit = STAKE_BYTES;
            losers.push_back(field);
        }
    }
    return losers;
}

void
RefreshTuner::Mute(uint32_t link, const std::vector<uint32_t>& fields)
{
    std::vector<Account>& accounts = GetAccounts(link);
    ByteReader::Require(!fields.empty() && fields.back() < accounts.size(), "no such field");
    for (uint32_t field : fields)
    {
        accounts[field].mode = Mode::Muted;
        accounts[field].waste = 0;
    }
}

void
RefreshTuner::RenewLink(uint32_t link)
{
    GetAccounts(link).clear();
}

void
RefreshTuner::RemoveLink(uint32_t link)
{
    if (link < m_accounts.size())
    {
        m_accounts.erase(m_accounts.begin() + link);
    }
}

} // namespace ns3::discovery
