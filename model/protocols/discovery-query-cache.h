// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_CACHE_H
#define DISCOVERY_QUERY_CACHE_H

#include "ns3/discovery-traffic.h"

#include <algorithm>
#include <memory>

namespace ns3::discovery::detail
{

/** The latest queries that a peer has seen, by 64-bit hashes of their ids. */
class QueryCache
{
  public:
    /** Keeps so many ids, which may be none. */
    explicit QueryCache(uint32_t capacity)
        : m_capacity(capacity)
    {
    }

    /** Remembers the id, in place of the oldest if need be. @return false if it is known */
    bool Insert(const OperationId& id)
    {
        if (m_capacity == 0)
        {
            return true;
        }
        if (!m_ids)
        {
            m_ids = std::make_unique<std::vector<uint64_t>>();
        }
        std::vector<uint64_t>& ids = *m_ids;
        const uint64_t hash = id.Hash();
        if (std::find(ids.begin(), ids.end(), hash) != ids.end())
        {
            return false;
        }
        if (ids.size() < m_capacity)
        {
            ids.reserve(ids.size() < ids.capacity() ? 0 : ids.size() * 5 / 4 + 3); // not doubled
            ids.push_back(hash);
        }
        else
        {
            ids[m_oldest] = hash;
            m_oldest = (m_oldest + 1) % m_capacity;
        }
        return true;
    }

    /** Changes the capacity, and keeps the latest ids. */
    void Resize(uint32_t capacity)
    {
        if (m_ids)
        {
            std::vector<uint64_t>& ids = *m_ids;
            std::rotate(ids.begin(), ids.begin() + m_oldest, ids.end());
            ids.erase(ids.begin(), ids.end() - std::min<std::size_t>(ids.size(), capacity));
        }
        m_capacity = capacity;
        m_oldest = 0;
    }

  private:
    uint32_t m_capacity;
    uint32_t m_oldest{0};
    std::unique_ptr<std::vector<uint64_t>> m_ids; // a tree needs none
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_QUERY_CACHE_H
