// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PHT_RANGE_SEARCH_H
#define DISCOVERY_PHT_RANGE_SEARCH_H

#include "pht-prefix.h"

#include "ns3/discovery-keyword-space.h"

#include <functional>
#include <map>

namespace ns3::discovery
{

/**
 * Chooses the nodes of a prefix hash tree that a query must read. It does no I/O.
 *
 * It cuts the query's region into a few cells at about the depth of the leaves, finds the deepest
 * node above each, and descends from there. Records leave a node only once they are in another, so
 * a split loses none. After a merge a child is gone that its parent named, and the parent is read
 * again.
 */
class PhtRangeSearch
{
  public:
    /** Gives the likely depth of the leaves below a prefix. */
    using Hint = std::function<uint32_t(const PhtPrefix&)>;

    /** Plans the first reads. */
    PhtRangeSearch(CurveRegion region, const Hint& hint);

    /** @return the nodes that are to be read next */
    std::vector<PhtPrefix> TakeReads();

    /** Takes what a node has said, or nothing if it has not answered. */
    void NoteAnswer(const PhtPrefix& prefix, const std::optional<PhtNodeState>& state);

    /** @return whether all reads have been made and answered */
    bool IsDone() const
    {
        return m_missing == 0;
    }

    /** @return whether some records could not be read */
    bool HasFailed() const
    {
        return m_failed;
    }

  private:
    /** A part of the region whose records have yet to be read. */
    struct Cell
    {
        CurveBox box;
        PhtPrefix prefix;
        uint32_t hint;
    };

    struct Node
    {
        std::optional<PhtNodeState> state; // absent while it is being read, or if that failed
        bool reading{false};
        uint32_t reads{0};
        uint32_t asked{0}; // on the clock below
        uint32_t answered{0};
        std::vector<Cell> waiting;
    };

    std::vector<Cell> Halve(const Cell& cell) const;
    void Resolve(const Cell& cell);
    void Read(const PhtPrefix& prefix, const Cell& cell);

    CurveRegion m_region;
    std::map<PhtPrefix, Node> m_nodes;
    std::vector<PhtPrefix> m_reads;
    uint32_t m_clock{0}; // counts reads and answers
    uint32_t m_missing{0};
    bool m_failed{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PHT_RANGE_SEARCH_H
