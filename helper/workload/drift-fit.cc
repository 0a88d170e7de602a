// SPDX-License-Identifier: GPL-2.0-only

#include "drift-fit.h"

#include "ns3/discovery-bins.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the chance that a uniform quantile lies from `low` to `high` before and after a step */
double
GetChanceOfStaying(double low, double high, double drift)
{
    auto integrateTwice = [drift](double x) { // the density of the step
        const double score = x / drift;
        return x * std::erfc(-score / M_SQRT2) / 2 +
               drift * std::exp(-score * score / 2) / std::sqrt(2 * M_PI);
    };
    auto bend = [&](double middle) {
        return integrateTwice(middle + high - low) - 2 * integrateTwice(middle) +
               integrateTwice(middle - high + low);
    };
    double chance = 0;
    for (int image = -8; image <= 8; image += 2) // of the bin, in the mirrors at 0 and 1
    {
        chance += bend(image) + bend(image + low + high);
    }
    return chance;
}

/** Changes of bin. */
struct BinChanges
{
    double count{0};
    double rarity{0}; // the sum of 1 over the items that each one's new bin has, itself included
};

/** @return what one update is expected to do among items that start in these numbers in the bins */
BinChanges
PredictBinChanges(const std::vector<uint32_t>& counts, double drift)
{
    const double items = std::accumulate(counts.begin(), counts.end(), 0.0);
    BinChanges changes;
    double low = 0;
    for (const uint32_t count : counts)
    {
        if (count > 0)
        {
            const double share = count / items;
            const double entering = share - GetChanceOfStaying(low, low + share, drift);
            changes.count += entering;
            changes.rarity += entering * (1 - std::pow(1 - share, items)) / count;
            low += share;
        }
    }
    return changes;
}

} // namespace

DriftFit
FitDrift(const Timeline& timeline, AttributeId attribute)
{
    const Bins bins(timeline.schema.Get(attribute));
    std::vector<uint32_t> first(bins.GetN());
    std::vector<std::optional<uint32_t>> binOfItem;
    for (const Timeline::Placement& placement : timeline.items)
    {
        binOfItem.emplace_back();
        if (const Value* value = placement.item.Find(attribute))
        {
            ++first[binOfItem.back().emplace(bins.Locate(*value))];
        }
    }
    std::vector<uint32_t> counts = first;
    BinChanges recorded;
    for (const Timeline::Update& update : timeline.updates)
    {
        if (update.attribute != attribute)
        {
            continue;
        }
        const uint32_t bin = bins.Locate(update.value);
        const std::optional<uint32_t> before = std::exchange(binOfItem[update.item], bin);
        ++counts[bin];
        if (before)
        {
            --counts[*before];
            recorded.count += *before != bin ? 1 : 0;
            recorded.rarity += *before != bin ? 1.0 / counts[bin] : 0;
        }
    }

    DriftFit fit{static_cast<uint64_t>(recorded.count)};
    if (fit.binChanges == 0 ||
        std::count_if(first.begin(), first.end(), [](uint32_t count) { return count > 0; }) < 2)
    {
        return fit;
    }
    // Small steps cross all borders between bins equally often, and large ones favour full bins.
    double low = DriftFit::LEAST;
    fit.drift = 1;
    while (fit.drift > 1.001 * low)
    {
        const double middle = std::sqrt(low * fit.drift);
        const BinChanges predicted = PredictBinChanges(first, middle);
        (predicted.rarity / predicted.count > recorded.rarity / recorded.count ? low : fit.drift) =
            middle;
    }
    fit.updates = std::llround(recorded.count / PredictBinChanges(first, fit.drift).count);
    return fit;
}

} // namespace ns3::discovery
