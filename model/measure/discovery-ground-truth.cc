// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-ground-truth.h"

namespace ns3::discovery
{

GroundTruth::GroundTruth(const Timeline& timeline)
    : m_timeline(timeline),
      m_layout(std::make_shared<const Schema>(timeline.schema))
{
    m_items.reserve(timeline.items.size());
    m_summaries.reserve(timeline.items.size());
    for (const Timeline::Placement& placement : timeline.items)
    {
        m_items.push_back(placement.item);
        m_summaries.push_back(m_layout.Summarize(placement.item));
    }
}

void
GroundTruth::Apply(const Timeline::Update& update)
{
    Item& item = m_items[update.item];
    item.Set(update.attribute, update.value);
    m_summaries[update.item] = m_layout.Summarize(item);
    for (auto& [lookup, open] : m_open)
    {
        if (open.expected[update.item] && !m_timeline.lookups[lookup].query.Matches(item))
        {
            open.expected[update.item] = false;
            --open.verdict.expected;
        }
    }
}

void
GroundTruth::Open(uint32_t lookup)
{
    const Query& query = m_timeline.lookups[lookup].query;
    const QueryMask mask(query, m_layout);
    OpenQuery& open = m_open[lookup];
    open.expected.resize(m_items.size());
    for (std::size_t i = 0; i < m_items.size(); ++i)
    {
        // The truth does not lean on the bitmaps, or a fault in them would hide itself.
        open.expected[i] = query.Matches(m_items[i]);
        open.verdict.matches += open.expected[i] ? 1 : 0;
        open.verdict.candidates += mask.MayMatch(m_summaries[i]) ? 1 : 0;
    }
    open.verdict.expected = open.verdict.matches;
}

Verdict
GroundTruth::Close(uint32_t lookup, const std::vector<uint32_t>& returned)
{
    const OpenQuery& open = m_open.at(lookup);
    Verdict verdict = open.verdict;
    verdict.found = returned.size();
    for (uint32_t item : returned)
    {
        verdict.recalled += open.expected.at(item) ? 1 : 0;
        verdict.stale += m_timeline.lookups[lookup].query.Matches(m_items[item]) ? 0 : 1;
    }
    m_open.erase(lookup);
    return verdict;
}

} // namespace ns3::discovery
