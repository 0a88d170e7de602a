// SPDX-License-Identifier: GPL-2.0-only

#include "proximity-tree.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

namespace
{

using Point = std::vector<double>;
using Member = std::vector<uint32_t>::iterator;

double
GetSquaredDistance(const Point& a, const Point& b)
{
    return std::inner_product(a.begin(),
                              a.end(),
                              b.begin(),
                              0.0,
                              std::plus<>(),
                              [](double x, double y) { return (x - y) * (x - y); });
}

/** Peers that are to fill the subtrees under some positions next to each other. */
struct Region
{
    Member first;
    Member last;
    std::size_t firstPosition;
    std::size_t endPosition;
};

Member
FindNearest(const std::vector<Point>& points,
            const Region& region,
            const Point& to,
            double sign = 1)
{
    return std::min_element(region.first, region.last, [&](uint32_t a, uint32_t b) {
        return sign * GetSquaredDistance(points[a], to) < sign * GetSquaredDistance(points[b], to);
    });
}

Point
FindCenter(const std::vector<Point>& points, const Region& region)
{
    Point center(points.front().size());
    for (Member peer = region.first; peer != region.last; ++peer)
    {
        for (std::size_t i = 0; i < center.size(); ++i)
        {
            center[i] += points[*peer][i] / static_cast<double>(region.last - region.first);
        }
    }
    return center;
}

/** Sorts the peers along the line between two that are far apart. */
void
SortAlongWidest(const std::vector<Point>& points, const Region& region)
{
    const Point& one = points[*FindNearest(points, region, FindCenter(points, region), -1)];
    const Point& other = points[*FindNearest(points, region, one, -1)];
    std::vector<std::pair<double, uint32_t>> along;
    for (Member peer = region.first; peer != region.last; ++peer)
    {
        along.emplace_back(GetSquaredDistance(points[*peer], one) -
                               GetSquaredDistance(points[*peer], other),
                           *peer);
    }
    std::sort(along.begin(), along.end());
    std::transform(along.begin(), along.end(), region.first, [](const auto& entry) {
        return entry.second;
    });
}

} // namespace

std::vector<uint32_t>
PlaceByProximity(const std::vector<Point>& roundTrips, uint32_t degree)
{
    const std::size_t count = roundTrips.size();
    std::vector<uint32_t> sizes(count, 1); // of the subtree under each position
    for (std::size_t position = count; position-- > 1;)
    {
        sizes[(position - 1) / degree] += sizes[position];
    }
    std::vector<uint32_t> peers(count);
    std::iota(peers.begin(), peers.end(), 0);
    std::vector<uint32_t> placed(count);
    std::vector<Region> regions{{peers.begin(), peers.end(), 0, 1}};
    while (!regions.empty())
    {
        const Region region = regions.back();
        regions.pop_back();
        const auto& [first, last, position, end] = region;
        if (first != last && end - position > 1)
        {
            SortAlongWidest(roundTrips, region);
            const std::size_t middle = (position + end) / 2;
            const Member cut = first + std::accumulate(&sizes[position], &sizes[middle], 0U);
            regions.push_back({first, cut, position, middle});
            regions.push_back({cut, last, middle, end});
        }
        else if (first != last)
        {
            // The root is the peer with the shortest round trips. Each other is the nearest to its
            // parent, so that a path leads outwards, and crosses no ocean twice.
            const Point above = position == 0 ? Point(roundTrips.front().size())
                                              : roundTrips[placed[(position - 1) / degree]];
            std::iter_swap(first, FindNearest(roundTrips, region, above));
            placed[position] = *first;
            const std::size_t child = position * degree + 1;
            regions.push_back({first + 1, last, child, std::min(count, child + degree)});
        }
    }
    return placed;
}

} // namespace ns3::discovery
