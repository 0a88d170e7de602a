// SPDX-License-Identifier: GPL-2.0-only

#include "delay-checks.h"

#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

std::optional<std::string>
CheckDelays(std::vector<int64_t> oneWay, bool roundTrips, bool unitStated)
{
    oneWay.erase(std::remove_if(oneWay.begin(), oneWay.end(), [](int64_t ns) { return ns <= 0; }),
                 oneWay.end());
    if (oneWay.empty())
    {
        return std::nullopt;
    }
    const auto middle = oneWay.begin() + oneWay.size() / 2;
    std::nth_element(oneWay.begin(), middle, oneWay.end());
    const Time median = NanoSeconds(*middle);
    const std::string finding =
        (roundTrips ? "the median round trip is " : "the median link takes ") +
        FormatMilliseconds(median * (roundTrips ? 2 : 1)) + " ms";
    // A path round the Earth takes 200 ms, and one over a geostationary satellite 300.
    if (median > Seconds(2.5) && !unitStated)
    {
        throw InputError(finding + " if the numbers are ms; name the unit with `delayUnit`, or say "
                                   "`delayUnit=none` if they are no delays");
    }
    if (median > MilliSeconds(500))
    {
        return std::string(WARNING) + finding +
               ", which few networks do; if the unit is wrong, name it with `delayUnit`, or "
               "`rename` the column with it, as in 'delay (us)'";
    }
    // Short links are common, but a network without any long one lies within a city.
    const Time longest = NanoSeconds(*std::max_element(middle, oneWay.end()));
    if (!unitStated && (roundTrips ? median : longest) < MicroSeconds(500))
    {
        return std::string(WARNING) + finding +
               " if the numbers are ms; say `delayUnit=s` if they are seconds, or `delayUnit=ms`";
    }
    return std::nullopt;
}

std::vector<Time>
GetSortedDelays(const RouterGraph& graph)
{
    std::vector<Time> delays;
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        delays.push_back(link.delay);
    }
    std::sort(delays.begin(), delays.end());
    return delays;
}

std::string
FormatMilliseconds(const Time& time)
{
    return FormatNumber(static_cast<double>(time.GetMicroSeconds()) / 1000);
}

} // namespace ns3::discovery
