// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-link-counts.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the widest range round the count that stays within a share of its own middle */
CountRange
Widen(const CountRange& count, double share)
{
    const double middle = count.GetMiddle();
    const double slack = std::floor(middle * share - (middle - static_cast<double>(count.low)));
    const auto step = static_cast<uint64_t>(std::max(slack, 0.0));
    return {count.low - step, count.high + step};
}

/** @return the operands of an `and`, with the ranges of each attribute made one */
std::vector<Query>
MergeRanges(const std::vector<Query>& operands)
{
    auto isRange = [](const Query& query) {
        return query.GetKind() == Query::Kind::Predicate && !query.GetPredicate().prefix;
    };
    std::vector<Query> merged;
    for (const Query& operand : operands)
    {
        const auto same = std::find_if(merged.begin(), merged.end(), [&](const Query& other) {
            return isRange(operand) && isRange(other) &&
                   operand.GetPredicate().attribute == other.GetPredicate().attribute;
        });
        if (same == merged.end())
        {
            merged.push_back(operand);
        }
        else if (const auto both = same->GetPredicate().Intersect(operand.GetPredicate()))
        {
            *same = Query(*both);
        }
        else
        {
            return {};
        }
    }
    return merged;
}

} // namespace

LinkCounts::LinkCounts(const IndexLayout& layout, AttributeId attributes, double error)
    : m_error(error),
      m_totals(1)
{
    Extend(layout, attributes);
}

void
LinkCounts::Extend(const IndexLayout& layout, AttributeId attributes)
{
    m_layout = &layout;
    while (m_firstCounters.size() < attributes)
    {
        const uint32_t bins = layout.GetBins(m_firstCounters.size()).GetN();
        m_firstCounters.push_back(m_totals.size());
        m_totals.resize(m_totals.size() + bins);
    }
}

LinkCounts::Link&
LinkCounts::GetLink(uint32_t link)
{
    m_links.resize(std::max<std::size_t>(m_links.size(), link + 1));
    m_links[link].cells.resize(m_totals.size());
    return m_links[link];
}

void
LinkCounts::RenewLink(uint32_t link)
{
    ForgetSent(link);
    for (Cell& cell : GetLink(link).cells)
    {
        cell.version = 0;
    }
}

void
LinkCounts::RemoveLink(uint32_t link)
{
    const std::vector<Cell>& cells = GetLink(link).cells;
    for (std::size_t counter = 0; counter < cells.size(); ++counter)
    {
        m_totals[counter] = GetBehindOthers(m_links[link], counter);
    }
    m_links.erase(m_links.begin() + link);
}

void
LinkCounts::ForgetSent(uint32_t link)
{
    GetLink(link).sentKnown = false;
}

LinkCounts::Counters
LinkCounts::ReplaceItem(const Item* before, const Item* after)
{
    Counters changed;
    auto add = [&](uint32_t counter, int64_t step) {
        m_totals[counter].low += step;
        m_totals[counter].high += step;
        changed.push_back(counter);
    };
    for (const auto& [item, step] : {std::pair(after, 1), {before, -1}})
    {
        if (!item)
        {
            continue;
        }
        add(0, step);
        for (const auto& [attribute, value] : item->GetEntries())
        {
            add(m_firstCounters[attribute] + m_layout->GetBins(attribute).Locate(value), step);
        }
    }
    return changed;
}

CountRange
LinkCounts::GetBehindOthers(const Link& link, uint32_t counter) const
{
    const CountRange& own = link.cells[counter].received;
    return {m_totals[counter].low - own.low, m_totals[counter].high - own.high};
}

LinkCounts::Counters
LinkCounts::Apply(uint32_t link, const CountUpdate& update)
{
    for (const auto& [counter, count] : update.entries)
    {
        ByteReader::Require(counter < m_totals.size(), "no such counter");
    }
    Link& state = GetLink(link);
    Counters changed;
    for (const auto& [counter, count] : update.entries)
    {
        if (Cell& cell = state.cells[counter]; update.version > cell.version)
        {
            const CountRange others = GetBehindOthers(state, counter);
            m_totals[counter] = {others.low + count.low, others.high + count.high};
            cell.received = count;
            cell.version = update.version;
            changed.push_back(counter);
        }
    }
    return changed;
}

CountUpdate
LinkCounts::TakeUpdate(uint32_t link, const Counters* changed)
{
    Link& state = GetLink(link);
    const bool known = std::exchange(state.sentKnown, true);
    // Slack that is used up early on a path is missing later, where one message becomes many.
    const double share =
        m_error * GetBehindOthers(state, 0).GetMiddle() / std::max(m_totals[0].GetMiddle(), 1.0);
    CountUpdate update;
    auto consider = [&](uint32_t counter) {
        const CountRange count = GetBehindOthers(state, counter);
        CountRange& sent = state.cells[counter].sent;
        if (!known || count.low < sent.low || count.high > sent.high)
        {
            sent = Widen(count, share);
            update.entries.emplace_back(counter, sent);
        }
    };
    for (std::size_t i = 0; i < (changed && known ? changed->size() : m_totals.size()); ++i)
    {
        consider(changed && known ? (*changed)[i] : i);
    }
    update.version = update.entries.empty() ? 0 : ++m_version;
    return update;
}

LinkCounts::Guess
LinkCounts::GuessPredicate(const Predicate& predicate) const
{
    const Bins& bins = m_layout->GetBins(predicate.attribute);
    const BitRange cover = bins.Cover(predicate);
    Guess guess{{}, 0};
    for (uint32_t bin = cover.begin; bin < cover.end; ++bin)
    {
        const CountRange& count = m_totals[m_firstCounters[predicate.attribute] + bin];
        guess.range.low += bins.IsInside(bin, predicate) ? count.low : 0;
        guess.range.high += count.high;
        guess.likely += count.GetMiddle() * bins.GetShareInside(bin, predicate);
    }
    return guess;
}

/** The bounds are Frechet's, which hold however the attributes depend on each other. */
LinkCounts::Guess
LinkCounts::GuessQuery(const Query& query) const
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        return GuessPredicate(query.GetPredicate());
    }
    const bool all = query.GetKind() == Query::Kind::And;
    const double items = std::max(m_totals[0].GetMiddle(), 1.0);
    std::optional<Guess> sum;
    for (const Query& operand : all ? MergeRanges(query.GetOperands()) : query.GetOperands())
    {
        const Guess b = GuessQuery(operand);
        if (!sum)
        {
            sum = b;
            continue;
        }
        const Guess a = *sum;
        const double both = a.likely * b.likely / items;
        const uint64_t lows = a.range.low + b.range.low;
        sum = all ? Guess{{lows - std::min(lows, m_totals[0].high),
                           std::min(a.range.high, b.range.high)},
                          both}
                  : Guess{{std::max(a.range.low, b.range.low), a.range.high + b.range.high},
                          a.likely + b.likely - both};
    }
    return sum.value_or(Guess{{}, 0});
}

CountEstimate
LinkCounts::Estimate(const Query& query) const
{
    const Guess guess = GuessQuery(query);
    const uint64_t high = std::min(guess.range.high, m_totals[0].high);
    const uint64_t low = std::min(guess.range.low, high);
    return {low, std::clamp<uint64_t>(std::llround(std::max(guess.likely, 0.0)), low, high), high};
}

uint64_t
LinkCounts::GetNBytes() const
{
    return m_links.size() * m_totals.size() * 2 * sizeof(uint32_t);
}

} // namespace ns3::discovery
