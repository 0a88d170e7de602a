// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_CACHE_H
#define DISCOVERY_QUERY_CACHE_H

#include "ns3/discovery-traffic.h"

#include <algorithm>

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
        if (std::find(m_ids.begin(), m_ids.end(), id.Hash()) != m_ids.end())
        {
            return false;
        }
        if (m_ids.size() < m_capacity)
        {
            m_ids.reserve(
                m_ids.size() < m_ids.capacity() ? 0 : m_ids.size() * 5 / 4 + 3); // not doubled
            m_ids.push_back(id.Hash());
        }
        else if (m_capacity > 0)
        {
            m_ids[m_oldest] = id.Hash();
            m_oldest = (m_oldest + 1) % m_capacity;
        }
        return true;
    }

    /** Changes the capacity, and keeps the latest ids. */
    void Resize(uint32_t capacity)
    {
        std::rotate(m_ids.begin(), m_ids.begin() + m_oldest, m_ids.end());
        m_ids.erase(m_ids.begin(), m_ids.end() - std::min<std::size_t>(m_ids.size(), capacity));
        m_capacity = capacity;
        m_oldest = 0;
    }

  private:
    uint32_t m_capacity;
    uint32_t m_oldest{0};
    std::vector<uint64_t> m_ids;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_QUERY_CACHE_H
