// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FREE_LIST_H
#define DISCOVERY_FREE_LIST_H

#include "discovery-hot-memory.h"

#include <cstddef>
#include <new>

namespace ns3::discovery::detail
{

/**
 * Hands out blocks of one size, which start at cache lines, and keeps freed ones for the next to
 * ask. Datagrams come in bursts, which overflow the few blocks that malloc keeps at hand. It is for
 * the simulator's thread alone.
 */
template <std::size_t Size>
class FreeList
{
  public:
    /** @return a block */
    static void* Take()
    {
        if (!ENABLED)
        {
            return ::operator new (Size, std::align_val_t{CACHE_LINE});
        }
        if (g_first == nullptr)
        {
            Refill();
        }
        void* block = g_first;
        g_first = *static_cast<void**>(block);
        Prefetch(g_first);
        return block;
    }

    /** Takes back a block. */
    static void Give(void* block)
    {
        if (!ENABLED)
        {
            ::operator delete (block, std::align_val_t{CACHE_LINE});
            return;
        }
        *static_cast<void**>(block) = g_first;
        g_first = block;
    }

  private:
#if defined(__SANITIZE_ADDRESS__) || defined(DISCOVERY_NO_FREE_LISTS)
    static constexpr bool ENABLED = false; // so that it sees a use after free
#else
    static constexpr bool ENABLED = true;
#endif

    static void Refill()
    {
        constexpr std::size_t COUNT = 64;
        constexpr std::size_t STRIDE = (Size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
        auto* start =
            static_cast<char*>(::operator new (COUNT* STRIDE, std::align_val_t{CACHE_LINE}));
        for (std::size_t i = COUNT; i-- > 0;)
        {
            Give(start + i * STRIDE);
        }
    }

    static inline void* g_first = nullptr;
};

/** A base that has `new` and `delete` of a final class go through a FreeList. */
template <typename T>
struct Recycled
{
    /** @return room for one object */
    static void* operator new(std::size_t /* size */)
    {
        return FreeList<sizeof(T)>::Take();
    }

    /** Frees that room. */
    static void operator delete(void* block)
    {
        FreeList<sizeof(T)>::Give(block);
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
        return static_cast<T*>(FreeList<sizeof(T)>::Take());
    }

    /** Frees that room. */
    void deallocate(T* node, std::size_t /* one */)
    {
        FreeList<sizeof(T)>::Give(node);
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
