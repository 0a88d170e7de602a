// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HOT_MEMORY_H
#define DISCOVERY_HOT_MEMORY_H

#include <array>
#include <cstdint>
#include <vector>

namespace ns3::discovery
{

/**
 * Lists the memory that most events of a node touch, so that a scheduler can have the processor
 * fetch it while earlier events still run. In a large network, waiting for that memory would take
 * most of the time. Nothing is ever read through the list, so a wrong entry does no harm.
 */
class HotMemory
{
  public:
    /**
     * Lists about 250 bytes at most for a node, if there is a list, and room in it.
     * @param node its id, which is the context of its events
     * @param start the first byte
     * @param size the number of bytes
     * @param replaced the start of an entry that this one replaces, if any
     */
    static void Add(uint32_t node,
                    const void* start,
                    std::size_t size,
                    const void* replaced = nullptr);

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
            __builtin_prefetch(&m_nodes[node]);
        }
    }

    /** Fetches the memory that the node's entries name. */
    void Fetch(uint32_t node) const;

  private:
    /** Each is the address of a cache line, plus the number of lines; or 0. */
    struct alignas(64) Entries
    {
        std::array<uintptr_t, 8> spans;
    };

    std::vector<Entries> m_nodes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_HOT_MEMORY_H
