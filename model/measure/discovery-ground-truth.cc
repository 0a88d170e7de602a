// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-ground-truth.h"

#include "item-finder.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return where the item stands among rising ones; nothing if it does not */
std::optional<std::size_t>
FindPosition(const std::vector<uint32_t>& items, uint32_t item)
{
    const auto found = std::lower_bound(items.begin(), items.end(), item);
    return found != items.end() && *found == item
               ? std::optional<std::size_t>(found - items.begin())
               : std::nullopt;
}

const Value*
ToPointer(const std::optional<Value>& value)
{
    return value ? &*value : nullptr;
}

} // namespace

GroundTruth::GroundTruth(const Timeline& timeline, bool withCandidates)
    : m_schema(std::make_shared<const Schema>(timeline.schema)),
      m_layout(m_schema),
      m_timeline(timeline),
      m_offline(timeline.offlineAtStart),
      m_offlineCount(timeline.peers - timeline.CountOnlineAtStart())
{
    if (!m_offline.empty() && m_offline.size() != timeline.peers)
    {
        throw InputError(
            "a timeline must say of all its peers or of none whether they are offline");
    }
    m_items.reserve(timeline.items.size());
    for (const Timeline::Placement& placement : timeline.items)
    {
        m_items.push_back(&placement.item);
    }
    m_byValue =
        std::make_unique<ItemFinder>(m_items, [this](AttributeId id) { return MakeFineBins(id); });
    if (withCandidates)
    {
        m_byBin = std::make_unique<ItemFinder>(m_items, [this](AttributeId id) {
            return m_layout.GetBins(id);
        });
    }
}

GroundTruth::~GroundTruth() = default;

/** The truth has bins of its own, since the schema's may be few, or hashed. */
Bins
GroundTruth::MakeFineBins(AttributeId id) const
{
    const AttributeSpec& attribute = m_schema->Get(id);
    constexpr std::size_t ITEMS_A_BIN = 4;
    const std::size_t count =
        std::clamp<std::size_t>(m_items.size() / ITEMS_A_BIN, 1, Binning::MAX_COUNT);
    std::vector<Value> sample;
    for (std::size_t item = 0; item < m_items.size(); item += 1 + m_items.size() / (count * 32))
    {
        if (const Value* value = m_items[item]->Find(id))
        {
            sample.push_back(*value);
        }
    }
    const AttributeType type = attribute.IsNumeric() ? AttributeType::Real : AttributeType::String;
    return Bins({attribute.name, type, 0, 0, Binning::EqualDepth(std::move(sample), count), ""});
}

void
GroundTruth::GrowSchema(const std::shared_ptr<const Schema>& schema)
{
    if (schema->GetN() > m_schema->GetN())
    {
        m_schema = schema;
        m_layout = IndexLayout(m_schema);
    }
}

uint32_t
GroundTruth::AddItem(uint32_t owner)
{
    m_addedOwners.push_back(owner);
    m_items.push_back(&m_changed.emplace_back());
    return m_items.size() - 1;
}

void
GroundTruth::Apply(const Timeline::Update& update)
{
    Item values = *m_items.at(update.item);
    values.Set(update.attribute, update.value);
    Replace(update.item, values, update.time);
}

void
GroundTruth::Replace(uint32_t item, const Item& values, const Time& time)
{
    const Item*& current = m_items.at(item);
    if (item < m_timeline.items.size() && current == &m_timeline.items[item].item)
    {
        current = &m_changed.emplace_back(*current);
    }
    for (ItemFinder* finder : {m_byValue.get(), m_byBin.get()})
    {
        if (finder)
        {
            finder->NotifyChange(item, values);
        }
    }
    if (m_timeline.presence.GetN() > 0 || !m_timeline.partitions.empty() || m_departures > 0)
    {
        m_settledAt.resize(m_items.size());
        m_settledAt[item] = (time + Seconds(SETTLING_SECONDS)).GetTimeStep();
    }
    const Item before = std::exchange(const_cast<Item&>(*current), values); // one of m_changed
    for (auto& [number, open] : m_open)
    {
        NoteRank(open, item, before);
        NoteRank(open, item, values);
        if (open.query.Matches(before) && !open.query.Matches(values))
        {
            if (const auto position = FindPosition(open.matched, item))
            {
                open.lapsed[*position] = true;
            }
        }
    }
}

void
GroundTruth::NoteRank(OpenQuery& open, uint32_t item, const Item& values)
{
    const Selection& selection = open.query.GetSelection();
    if (selection.limit == 0 || !open.query.Matches(values))
    {
        return;
    }
    const Value* rank = selection.GetRank(values);
    const std::optional<Value> copy = rank ? std::optional(*rank) : std::nullopt;
    RankSpan& span = open.changed.try_emplace(item, RankSpan{copy, copy}).first->second;
    span.best = selection.Prefers(rank, ToPointer(span.best)) ? copy : span.best;
    span.worst = selection.Prefers(ToPointer(span.worst), rank) ? copy : span.worst;
}

/** Gives the answer the benefit of each change: the expected at their worst, the rest at their
 * best. */
void
GroundTruth::JudgeSelection(const OpenQuery& open,
                            const std::vector<uint32_t>& returned,
                            Verdict& verdict) const
{
    const Selection& selection = open.query.GetSelection();
    auto getRank = [&](uint32_t item, std::optional<Value> RankSpan::*end) {
        const auto span = open.changed.find(item);
        return span == open.changed.end() ? selection.GetRank(*m_items[item])
                                          : ToPointer(span->second.*end);
    };
    std::vector<const Value*> due;
    for (std::size_t i = 0; i < open.matched.size(); ++i)
    {
        if (!open.lapsed[i])
        {
            due.push_back(getRank(open.matched[i], &RankSpan::worst));
        }
    }
    std::vector<const Value*> given;
    for (uint32_t item : returned)
    {
        if (FindPosition(open.matched, item) ||
            (IsOwnerOnline(item) &&
             (open.changed.count(item) > 0 || open.query.Matches(*m_items[item]))))
        {
            given.push_back(getRank(item, &RankSpan::best));
        }
    }
    auto prefers = [&selection](const Value* a, const Value* b) { return selection.Prefers(a, b); };
    std::sort(due.begin(), due.end(), prefers);
    std::sort(given.begin(), given.end(), prefers);
    due.resize(std::min<std::size_t>(due.size(), selection.limit));
    verdict.expected = due.size();
    verdict.recalled = 0;
    for (const Value* rank : due)
    {
        verdict.recalled +=
            verdict.recalled < given.size() && !prefers(rank, given[verdict.recalled]) ? 1 : 0;
    }
    verdict.inFlux = std::min(verdict.inFlux, verdict.expected - verdict.recalled);
}

void
GroundTruth::ApplyPresence(const Timeline::Presence& presence)
{
    const bool join = presence.change == Timeline::Change::Join;
    if (presence.peer >= m_timeline.peers || IsOnline(presence.peer) == join)
    {
        throw InputError("peer " + std::to_string(presence.peer) + " of the timeline cannot " +
                         (join ? "join, as it is not offline" : "depart, as it is not online"));
    }
    m_offline.resize(m_timeline.peers);
    m_offline[presence.peer] = !join;
    if (join)
    {
        --m_offlineCount;
        return;
    }
    ++m_offlineCount;
    m_latestDeparture.resize(m_timeline.peers);
    m_latestDeparture[presence.peer] = ++m_departures;
}

bool
GroundTruth::IsOwnerOnline(uint32_t item) const
{
    return IsOnline(GetOwner(item));
}

std::vector<uint32_t>
GroundTruth::KeepOnline(std::vector<uint32_t> items) const
{
    if (m_offlineCount > 0)
    {
        items.erase(std::remove_if(items.begin(),
                                   items.end(),
                                   [this](uint32_t item) { return !IsOwnerOnline(item); }),
                    items.end());
    }
    return items;
}

void
GroundTruth::Open(uint64_t number, const Query& query, const Time& issued)
{
    OpenQuery& open = m_open.emplace(number, OpenQuery{query, m_departures, issued}).first->second;
    open.matched = KeepOnline(
        m_byValue->Find(query, [&query](const Item& item) { return query.Matches(item); }));
    open.lapsed.resize(open.matched.size());
    open.verdict.matches = open.matched.size();
    if (m_byBin && m_offlineCount == 0 && query.GetKind() == Query::Kind::Predicate)
    {
        open.verdict.candidates = m_byBin->Count(query.GetPredicate());
    }
    else if (m_byBin)
    {
        const QueryMask mask(query, m_layout);
        auto mayMatch = [&](const Item& item) { return mask.MayMatch(m_layout.Summarize(item)); };
        open.verdict.candidates = KeepOnline(m_byBin->Find(query, mayMatch)).size();
    }
}

GroundTruth::OpenQuery&
GroundTruth::FindOpen(uint64_t number)
{
    const auto found = m_open.find(number);
    if (found == m_open.end())
    {
        throw InputError("query " + std::to_string(number) + " is not open");
    }
    return found->second;
}

Verdict
GroundTruth::Close(uint64_t number, const std::vector<uint32_t>& returned)
{
    const Verdict verdict = Judge(FindOpen(number), returned);
    m_open.erase(number);
    return verdict;
}

bool
GroundTruth::IsStale(const OpenQuery& open, uint32_t item) const
{
    return !open.query.Matches(*m_items.at(item)) || !IsOwnerOnline(item);
}

Verdict
GroundTruth::Judge(OpenQuery& open, const std::vector<uint32_t>& returned) const
{
    for (std::size_t i = 0; m_departures > open.departures && i < open.matched.size(); ++i)
    {
        if (m_latestDeparture[GetOwner(open.matched[i])] > open.departures)
        {
            open.lapsed[i] = true;
        }
    }
    Verdict verdict = open.verdict;
    verdict.expected = std::count(open.lapsed.begin(), open.lapsed.end(), false);
    verdict.found = returned.size();
    auto isInFlux = [&](uint32_t item) {
        return item < m_settledAt.size() && m_settledAt[item] > open.issued.GetTimeStep();
    };
    for (std::size_t i = 0; i < open.matched.size(); ++i)
    {
        verdict.inFlux += !open.lapsed[i] && isInFlux(open.matched[i]) ? 1 : 0;
    }
    for (uint32_t item : returned)
    {
        const auto position = FindPosition(open.matched, item);
        const bool expected = position && !open.lapsed[*position];
        verdict.recalled += expected ? 1 : 0;
        verdict.inFlux -= expected && isInFlux(item) ? 1 : 0;
        verdict.stale += !expected && IsStale(open, item) ? 1 : 0;
    }
    if (open.query.GetSelection().limit > 0)
    {
        JudgeSelection(open, returned, verdict);
    }
    return verdict;
}

WrongItems
GroundTruth::ListWrong(uint64_t number, const std::vector<uint32_t>& returned)
{
    OpenQuery& open = FindOpen(number);
    const Verdict verdict = Judge(open, returned);
    std::vector<uint32_t> rising = returned;
    std::sort(rising.begin(), rising.end());
    WrongItems wrong;
    std::copy_if(rising.begin(), rising.end(), std::back_inserter(wrong.stale), [&](uint32_t item) {
        return IsStale(open, item);
    });
    for (std::size_t i = 0; i < open.matched.size(); ++i)
    {
        if (!open.lapsed[i] && !FindPosition(rising, open.matched[i]))
        {
            wrong.missed.push_back(open.matched[i]);
        }
    }
    const Selection& selection = open.query.GetSelection();
    std::stable_sort(wrong.missed.begin(), wrong.missed.end(), [&](uint32_t a, uint32_t b) {
        return selection.Prefers(selection.GetRank(*m_items[a]), selection.GetRank(*m_items[b]));
    });
    wrong.missed.resize(
        std::min<uint64_t>(wrong.missed.size(), verdict.expected - verdict.recalled));
    return wrong;
}

} // namespace ns3::discovery
