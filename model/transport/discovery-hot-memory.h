// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOT_MEMORY_H
#define DISCOVERY_HOT_MEMORY_H

#include <array>
#include <cstdint>
#include <vector>

namespace ns3::discovery::detail
{

/** Has the processor fetch a cache line, of any address. */
inline void
Prefetch(const void* address)
{
    __builtin_prefetch(address);
    asm volatile(""); // or GCC drops the calls of a function that does nothing else
}

/**
 * Lists the memory that most events of a node touch, so that a scheduler can have the processor
 * fetch it while earlier events still run. In a large network, waiting for that memory would take
 * most of the time. Nothing is ever read through the list, so a wrong entry does no harm.
 */
class HotMemory
{
  public:
    /**
     * Lists four cache lines for a node, if there is a list, and room in it.
     * @param node its id, which is the context of its events
     * @param start the first byte
     * @param replaced an entry that this one replaces, if any
     */
    static void Add(uint32_t node, const void* start, const void* replaced = nullptr);

    /** Makes this the list that Add() fills, for as long as it exists. */
    HotMemory();
    HotMemory(const HotMemory&) = delete;
    HotMemory& operator=(const HotMemory&) = delete;
    ~HotMemory();

    /** Fetches the node's entries. */
    void FetchEntries(uint32_t node) const
    {
        if (node < m_nodes.size())
        {
            Prefetch(&m_nodes[node]);
        }
    }

    /** Fetches the memory that the node's entries name. */
    void Fetch(uint32_t node) const
    {
        if (node >= m_nodes.size())
        {
            return;
        }
        for (const char* start : m_nodes[node].starts)
        {
            if (start != nullptr)
            {
                Prefetch(start);
                Prefetch(start + LINE);
                Prefetch(start + 2 * LINE);
                Prefetch(start + 3 * LINE);
            }
        }
    }

  private:
    static constexpr int LINE = 64;

    struct alignas(LINE) Entries
    {
        std::array<const char*, 8> starts;
    };

    std::vector<Entries> m_nodes;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_HOT_MEMORY_H
