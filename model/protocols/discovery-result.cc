// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-result.h"

#include "model/data/counter-rng.h"

#include "ns3/rng-seed-manager.h"

namespace ns3::discovery
{

void
SelectMatches(std::vector<Match>& matches, const Selection& selection, const OperationId& lookup)
{
    if (selection.limit > 0 && matches.size() > selection.limit)
    {
        const uint64_t seed = CounterRng::Mix(
            CounterRng::Mix(CounterRng::Mix(RngSeedManager::GetSeed()) + RngSeedManager::GetRun()) +
            lookup.GetFirst().Hash());
        std::vector<std::pair<uint64_t, uint32_t>> lots; // with the position of each match
        lots.reserve(matches.size());
        for (const Match& match : matches)
        {
            lots.emplace_back(
                CounterRng::Mix(CounterRng::Mix(seed + match.owner.Hash()) + match.id),
                lots.size());
        }
        auto wins = [&](const auto& a, const auto& b) {
            const Value* first = selection.GetRank(matches[a.second].item);
            const Value* second = selection.GetRank(matches[b.second].item);
            return selection.Prefers(first, second) || (!selection.Prefers(second, first) && a < b);
        };
        std::nth_element(lots.begin(), lots.begin() + selection.limit, lots.end(), wins);
        lots.resize(selection.limit);
        std::sort(lots.begin(), lots.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        });
        std::vector<Match> winners;
        winners.reserve(lots.size());
        for (const auto& [lot, position] : lots)
        {
            winners.push_back(std::move(matches[position]));
        }
        matches = std::move(winners);
    }
    SelectMatches(matches, selection);
}

} // namespace ns3::discovery
