// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GRAPH_MODEL_H
#define DISCOVERY_GRAPH_MODEL_H

// A model of the tree, the forest and random walks on plain graphs, from which tests take expected
// values. It follows the equations and algorithms of the Report, with the corrections that the
// manual lists. It must use nothing of the module or of ns-3, or it could share their mistakes.

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

namespace ns3::discovery::test::graph
{

/** A link of the overlay. */
struct Link
{
    uint32_t a;    ///< one peer
    uint32_t b;    ///< the other
    bool external; ///< whether it joins two groups
};

/** A query for the values from `low` to `high`, both included. */
struct Range
{
    uint32_t origin; ///< the peer that asks
    double low;      ///< at least 0
    double high;     ///< at most 1
};

/** A new value for the item of a peer. */
struct Change
{
    uint32_t peer; ///< the item's owner
    double value;  ///< from 0 to 1
};

/** The items, queries and updates of one run. */
struct Workload
{
    std::vector<std::optional<double>> values; ///< of each peer's item, if it has one
    std::vector<Range> queries;                ///< on those values
    std::vector<Change> updates;               ///< one at a time, after the queries
};

/** What became of one query. */
struct Answer
{
    uint32_t span{0};       ///< the peers that it reached, other than its origin
    uint32_t radius{0};     ///< the most hops that it took to first reach a peer
    uint32_t found{0};      ///< the matches at the peers that it reached
    uint32_t matches{0};    ///< the matches at all peers
    uint32_t candidates{0}; ///< the items in the bins that its range touches
};

/** What became of a workload. */
struct Outcome
{
    std::vector<Answer> answers; ///< one for each query
    uint64_t updateMessages{0};  ///< for all updates together
};

/**
 * Plays a workload on settled indexes. Updates are modelled on a single tree only.
 * @param links the overlay
 * @param workload what the peers have and do
 * @param bins how many equal bins the values have, at most 64
 * @param sendToAll whether a peer with news sends its vectors to all neighbours, changed or not
 */
Outcome Play(const std::vector<Link>& links,
             const Workload& workload,
             uint32_t bins,
             bool sendToAll);

/** Draws overlays and workloads as the Report describes them, always in the same order. */
class Generator
{
  public:
    /** @return a tree with so many children a peer; for 0, each is under a random earlier one */
    std::vector<Link> DrawTree(uint32_t peers, uint32_t degree);

    /**
     * @return random trees of 1/3 to 5/3 of the mean size, with 4 neighbouring groups each, or with
     * 4 on average by preferential attachment
     */
    std::vector<Link> DrawForest(uint32_t peers, double meanSize, bool scaleFree);

    /** @return uniform values, of which each peer has one with the probability `density` */
    Workload DrawItems(uint32_t peers, double density);

    /** Adds queries from uniform origins, for ranges of this width at uniform places. */
    void AddQueries(Workload& workload, uint32_t count, double width);

    /** Adds updates that give a uniformly chosen item a fresh uniform value. */
    void AddUpdates(Workload& workload, uint32_t count);

    /**
     * Sends out walkers that never step straight back, unless they must.
     * @param links the graph
     * @param workload has the items
     * @param query what the walkers look for
     * @param walkers how many there are
     * @param steps the most that each takes
     * @param limit the distinct matches at which a walker stops; 0 for none
     * @return what they found together, and the steps that they took
     */
    std::pair<Answer, uint64_t> Walk(const std::vector<Link>& links,
                                     const Workload& workload,
                                     const Range& query,
                                     uint32_t walkers,
                                     uint32_t steps,
                                     uint32_t limit);

  private:
    using Pairs = std::vector<std::pair<uint32_t, uint32_t>>;

    Pairs DrawScaleFreeGraph(uint32_t groups);
    Pairs DrawRegularGraph(uint32_t groups);
    uint32_t Below(std::size_t count);
    double DrawUnit();

    std::mt19937 m_random;
};

} // namespace ns3::discovery::test::graph

#endif // DISCOVERY_GRAPH_MODEL_H
