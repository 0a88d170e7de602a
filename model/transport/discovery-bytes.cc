// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-bytes.h"

#include <algorithm>
#include <array>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t MAX_KEPT = 32;

/** By capacity: the shortest, twice that, and so on. Never destroyed, so any destructor may use it.
 */
std::array<std::vector<Bytes>, 11>&
GetShelves()
{
    static auto* shelves = new std::array<std::vector<Bytes>, 11>;
    return *shelves;
}

} // namespace

void
detail::SpareBuffers::Grow(Bytes& bytes, std::size_t size)
{
    auto& shelves = GetShelves();
    std::size_t shelf = 0;
    while (shelf < shelves.size() && SHORTEST << shelf < size)
    {
        ++shelf;
    }
    if (size < SHORTEST / 2 || shelf == shelves.size())
    {
        bytes.reserve(std::max(size, 2 * bytes.size()));
        return;
    }
    Bytes longer;
    if (!shelves[shelf].empty())
    {
        longer = std::move(shelves[shelf].back());
        shelves[shelf].pop_back();
    }
    longer.reserve(SHORTEST << shelf);
    longer.assign(bytes.begin(), bytes.end());
    bytes.swap(longer);
    Give(longer);
}

void
detail::SpareBuffers::Keep(Bytes& bytes)
{
    auto& shelves = GetShelves();
    for (std::size_t shelf = 0; shelf < shelves.size(); ++shelf)
    {
        if (bytes.capacity() == SHORTEST << shelf && shelves[shelf].size() < MAX_KEPT)
        {
            shelves[shelf].push_back(std::move(bytes));
            return;
        }
    }
}

} // namespace ns3::discovery
