// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FREE_LIST_H
#define DISCOVERY_FREE_LIST_H

#include "discovery-hot-memory.h"

#include <array>
#include <cstddef>
#include <new>

namespace ns3::discovery::detail
{

/**
 * Hands out blocks of whole cache lines, and keeps freed ones for the next to ask. Datagrams come
 * in bursts, which overflow the few blocks that malloc keeps at hand. It is for the simulator's
 * thread alone.
 */
class LinePool
{
  public:
    /** @return the lines that hold so many bytes */
    static constexpr std::size_t CountLines(std::size_t bytes)
    {
        return (bytes + CACHE_LINE - 1) / CACHE_LINE;
    }

    /** @return a block of so many lines, at least one */
    static void* Take(std::size_t lines)
    {
        if (lines > MAX_LINES)
        {
            return ::operator new(lines* CACHE_LINE, ALIGNMENT);
        }
        if (g_first[lines] == nullptr)
        {
            Refill(lines);
        }
        void* block = g_first[lines];
        g_first[lines] = *static_cast<void**>(block);
        Prefetch(g_first[lines]);
        return block;
    }

    /** Takes back a block of so many lines, or null for none. */
    static void Give(void* block, std::size_t lines)
    {
        if (lines == 0 || lines > MAX_LINES)
        {
            ::operator delete(block, ALIGNMENT);
            return;
        }
        *static_cast<void**>(block) = g_first[lines];
        g_first[lines] = block;
    }

  private:
#if defined(__SANITIZE_ADDRESS__) || defined(DISCOVERY_NO_FREE_LISTS)
    static constexpr std::size_t MAX_LINES = 0; // so that it sees a use after free
#else
    static constexpr std::size_t MAX_LINES = 25;
#endif
    static constexpr std::align_val_t ALIGNMENT{CACHE_LINE};

    [[gnu::noinline]] static void Refill(std::size_t lines)
    {
        constexpr std::size_t COUNT = 64;
        auto* start = static_cast<char*>(::operator new(COUNT* lines* CACHE_LINE, ALIGNMENT));
        for (std::size_t i = COUNT; i-- > 0;)
        {
            Give(start + i * lines * CACHE_LINE, lines);
        }
    }

    static inline std::array<void*, MAX_LINES + 1> g_first{};
};

/** A base that has `new` and `delete` of a final class go through the LinePool. */
template <typename T>
struct Recycled
{
    /** @return room for one object */
    static void* operator new(std::size_t /* size */)
    {
        return LinePool::Take(LinePool::CountLines(sizeof(T)));
    }

    /** Frees that room. */
    static void operator delete(void* block)
    {
        LinePool::Give(block, LinePool::CountLines(sizeof(T)));
    }
};

/** The same for the nodes of a std::list or std::map, which are allocated one at a time. */
template <typename T>
struct NodeAllocator
{
    using value_type = T; ///< a node

    NodeAllocator() = default;

    /** All are alike. */
    template <typename Other>
    NodeAllocator(const NodeAllocator<Other>& /* other */)
    {
    }

    /** @return room for one node */
    T* allocate(std::size_t /* one */)
    {
        return static_cast<T*>(LinePool::Take(LinePool::CountLines(sizeof(T))));
    }

    /** Frees that room. */
    void deallocate(T* node, std::size_t /* one */)
    {
        LinePool::Give(node, LinePool::CountLines(sizeof(T)));
    }

    friend bool operator==(NodeAllocator /* a */, NodeAllocator /* b */)
    {
        return true;
    }

    friend bool operator!=(NodeAllocator /* a */, NodeAllocator /* b */)
    {
        return false;
    }
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_FREE_LIST_H
