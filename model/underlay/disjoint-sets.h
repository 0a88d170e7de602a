// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DISJOINT_SETS_H
#define DISCOVERY_DISJOINT_SETS_H

#include <boost/pending/disjoint_sets.hpp>
#include <cstdint>

namespace ns3::discovery
{

/** Tracks the connected components of a graph while its links are added. */
class DisjointSets
{
  public:
    /** Starts with each of so many nodes alone. */
    explicit DisjointSets(uint32_t size)
        : m_sets(size)
    {
    }

    /** @return the node that stands for this one's component */
    uint32_t Find(uint32_t node)
    {
        return m_sets.find_set(std::size_t{node});
    }

    /** Joins the components of two nodes. @return false if they were one already */
    bool Join(uint32_t a, uint32_t b)
    {
        const bool apart = Find(a) != Find(b);
        m_sets.union_set(std::size_t{a}, std::size_t{b});
        return apart;
    }

  private:
    boost::disjoint_sets_with_storage<> m_sets;
};

} // namespace ns3::discovery

#endif // DISCOVERY_DISJOINT_SETS_H
