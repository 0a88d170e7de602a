// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOT_MEMORY_H
#define DISCOVERY_HOT_MEMORY_H

#include <cstddef>
#include <cstdint>

namespace ns3::discovery::detail
{

/** The bytes of a cache line. */
constexpr std::size_t CACHE_LINE = 64;

/** Has the processor fetch a cache line. Nothing is read, so a wrong address does no harm. */
inline void
Prefetch(const void* address)
{
    // The hint that the line is needed only once keeps it from pushing the code out of the cache.
    __builtin_prefetch(address, 0, 0);
    asm volatile(""); // or GCC drops the calls of a function that does nothing else
}

/** Has it fetch so many bytes. */
inline void
Prefetch(const void* start, std::size_t size)
{
    const auto* bytes = static_cast<const char*>(start);
    for (std::size_t offset = 0; offset < size; offset += CACHE_LINE)
    {
        Prefetch(bytes + offset);
    }
    if (size > 0)
    {
        Prefetch(bytes + size - 1);
    }
}

/** Has it fetch so many bytes, where the compiler knows their number. */
template <std::size_t Size>
void
PrefetchBytes(const void* start)
{
    const auto* bytes = static_cast<const char*>(start);
    Prefetch(bytes);
    if constexpr (Size > CACHE_LINE)
    {
        PrefetchBytes<Size - CACHE_LINE>(bytes + CACHE_LINE);
    }
    else
    {
        Prefetch(bytes + Size - 1);
    }
}

/** Has it fetch an object. */
template <typename T>
void
PrefetchWhole(const T* object)
{
    PrefetchBytes<sizeof(T)>(object);
}

/** Has it fetch the first node of a std::map, if there is one. */
template <typename Map>
void
PrefetchFirst(const Map& map)
{
    if (!map.empty())
    {
        constexpr std::size_t LINKS = 4 * sizeof(void*); // of a node, before its value
        PrefetchBytes<LINKS + sizeof(*map.begin())>(reinterpret_cast<const char*>(&*map.begin()) -
                                                    LINKS);
    }
}

/** Visits the elements of a vector in order, and calls `fetch` for each some time before that. */
template <typename Vector, typename Fetch, typename Visit>
void
VisitAhead(const Vector& elements, Fetch fetch, Visit visit)
{
    constexpr std::size_t AHEAD = 12;
    const std::size_t size = elements.size();
    for (std::size_t i = 0; i < AHEAD && i < size; ++i)
    {
        fetch(elements[i]);
    }
    for (std::size_t i = 0; i < size; ++i)
    {
        if (i + AHEAD < size)
        {
            fetch(elements[i + AHEAD]);
        }
        visit(elements[i]);
    }
}

} // namespace ns3::discovery::detail

#endif // DISCOVERY_HOT_MEMORY_H
