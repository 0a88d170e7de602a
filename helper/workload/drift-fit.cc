// SPDX-License-Identifier: GPL-2.0-only

#include "drift-fit.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

DriftFit
FitDrift(const Timeline& timeline, AttributeId attribute)
{
    std::vector<std::optional<Value>> current;
    std::vector<Value> all;
    for (const Timeline::Placement& placement : timeline.items)
    {
        const Value* value = placement.item.Find(attribute);
        current.push_back(value ? std::optional(*value) : std::nullopt);
        all.insert(all.end(), value ? 1 : 0, value ? *value : Value(0));
    }
    for (const Timeline::Update& update : timeline.updates)
    {
        all.insert(all.end(), update.attribute == attribute ? 1 : 0, update.value);
    }
    std::sort(all.begin(), all.end());
    auto getQuantile = [&all](const Value& value) {
        const auto [first, last] = std::equal_range(all.begin(), all.end(), value);
        return static_cast<double>((first - all.begin()) + (last - all.begin())) / 2 /
               static_cast<double>(all.size());
    };

    DriftFit fit;
    double steps = 0;
    for (const Timeline::Update& update : timeline.updates)
    {
        if (update.attribute == attribute)
        {
            ++fit.updates;
            steps += std::abs(getQuantile(update.value) -
                              getQuantile(current[update.item].value_or(update.value)));
            current[update.item] = update.value;
        }
    }
    // Real steps have heavy tails, which would dominate their deviation, so their mean is fitted.
    // With reflection at the ends, a deviation S gives a mean of S sqrt(2 / pi) - S^2 / 2.
    const double rest =
        2 / M_PI - 2 * steps / static_cast<double>(std::max<uint64_t>(fit.updates, 1));
    if (fit.updates > 0 && rest > 0)
    {
        fit.drift = std::sqrt(2 / M_PI) - std::sqrt(rest);
    }
    return fit;
}

} // namespace ns3::discovery
