// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PATH_SEARCH_H
#define DISCOVERY_PATH_SEARCH_H

#include <array>
#include <cstdint>
#include <queue>
#include <vector>

namespace ns3::discovery
{

class RouterGraph;

/** Searches a connected router graph for paths of least delay, and of those the fewest links. */
class PathSearch
{
  public:
    /** A link as seen from one of its ends. */
    struct Step
    {
        uint32_t router; ///< at the other end
        uint32_t link;   ///< its position in the graph
    };

    /** Takes what it needs of the graph. A path has an `avoided` link only if it has no other way.
     */
    explicit PathSearch(const RouterGraph& graph, const std::vector<uint32_t>& avoided = {});

    /** @return all routers, nearest to the root first; GetStepBack() then leads to the root */
    std::vector<uint32_t> Explore(uint32_t root);

    /** @return the router's first step towards the root of the latest Explore() */
    Step GetStepBack(uint32_t router) const
    {
        return m_forward.labels[router].back;
    }

    /** @return the steps from one router to another, found without visiting most of the others */
    std::vector<Step> Connect(uint32_t from, uint32_t to);

  private:
    static constexpr std::size_t LANDMARKS = 8;

    struct Arc
    {
        Step step;
        int64_t weight;
    };

    struct Label
    {
        int64_t distance;
        Step back;
        uint64_t search; // that set it, so that no search must clear the labels first
    };

    /** Dijkstra's search from one end. */
    struct Front
    {
        using Entry = std::pair<int64_t, uint32_t>; // a key and its router

        std::vector<Label> labels;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
    };

    template <typename Bias>
    void Begin(Front& front, uint32_t router, Bias bias);
    template <typename Bias, typename Visit>
    bool Expand(Front& front, Bias bias, Visit visit);
    void ChooseLandmarks();
    int64_t GetLowerBound(uint32_t a, uint32_t b) const;

    std::vector<uint32_t> m_firstArcs; // by router
    std::vector<Arc> m_arcs;
    std::vector<std::array<int64_t, LANDMARKS>> m_toLandmarks; // by router
    uint64_t m_search{0};
    Front m_forward;
    Front m_backward;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PATH_SEARCH_H
