// SPDX-License-Identifier: GPL-2.0-only

#include "path-search.h"

#include "model/data/counter-rng.h"

#include "ns3/discovery-router-graph.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

PathSearch::PathSearch(const RouterGraph& graph, const std::vector<uint32_t>& avoided)
    : m_firstArcs(graph.GetRouters().size() + 1),
      m_arcs(2 * graph.GetLinks().size())
{
    const auto& links = graph.GetLinks();
    int64_t total = 1;
    for (const RouterGraph::Link& link : links)
    {
        ++m_firstArcs[link.a];
        ++m_firstArcs[link.b];
        total += link.delay.GetNanoSeconds() + 1;
    }
    std::partial_sum(m_firstArcs.begin(), m_firstArcs.end(), m_firstArcs.begin());

    // An extra nanosecond a link favours fewer links. A fraction of one breaks the ties that are
    // left, so that every search takes the same path, whichever end it starts from.
    const int64_t scale =
        std::max<int64_t>(1, (int64_t{1} << 59) / total / static_cast<int64_t>(avoided.size() + 1));
    std::vector<bool> isAvoided(links.size());
    for (const uint32_t link : avoided)
    {
        isAvoided[link] = true;
    }
    for (uint32_t i = 0; i < links.size(); ++i)
    {
        const int64_t weight =
            (links[i].delay.GetNanoSeconds() + 1 + (isAvoided[i] ? total : 0)) * scale +
            static_cast<int64_t>(CounterRng(0).Draw(i, 0) * static_cast<double>(scale) / 256);
        m_arcs[--m_firstArcs[links[i].a]] = {{links[i].b, i}, weight};
        m_arcs[--m_firstArcs[links[i].b]] = {{links[i].a, i}, weight};
    }
    m_forward.labels.resize(graph.GetRouters().size());
}

template <typename Bias>
void
PathSearch::Begin(Front& front, uint32_t router, Bias bias)
{
    front.open = {};
    front.labels[router] = {0, {router, 0}, m_search};
    front.open.emplace(bias(router), router);
}

/** Settles the router with the least key. @return false if its entry was out of date */
template <typename Bias, typename Visit>
bool
PathSearch::Expand(Front& front, Bias bias, Visit visit)
{
    const auto [key, router] = front.open.top();
    front.open.pop();
    const int64_t distance = front.labels[router].distance;
    if (key != 2 * distance + bias(router))
    {
        return false;
    }
    for (uint32_t i = m_firstArcs[router]; i < m_firstArcs[router + 1]; ++i)
    {
        const auto& [step, weight] = m_arcs[i];
        Label& label = front.labels[step.router];
        if (label.search != m_search || distance + weight < label.distance)
        {
            label = {distance + weight, {router, step.link}, m_search};
            front.open.emplace(2 * label.distance + bias(step.router), step.router);
            visit(step.router);
        }
    }
    return true;
}

std::vector<uint32_t>
PathSearch::Explore(uint32_t root)
{
    auto none = [](uint32_t) { return int64_t{0}; };
    ++m_search;
    Begin(m_forward, root, none);
    std::vector<uint32_t> order;
    while (!m_forward.open.empty())
    {
        const uint32_t router = m_forward.open.top().second;
        if (Expand(m_forward, none, none))
        {
            order.push_back(router);
        }
    }
    return order;
}

/** Each landmark is the router farthest from those before it. */
void
PathSearch::ChooseLandmarks()
{
    const std::size_t size = m_forward.labels.size();
    m_backward.labels.resize(size);
    m_toLandmarks.resize(size);
    std::vector<int64_t> nearest(size, INT64_MAX);
    uint32_t landmark = Explore(0).back();
    for (std::size_t i = 0; i < LANDMARKS; ++i)
    {
        for (uint32_t router : Explore(landmark))
        {
            m_toLandmarks[router][i] = m_forward.labels[router].distance;
            nearest[router] = std::min(nearest[router], m_toLandmarks[router][i]);
        }
        landmark = std::max_element(nearest.begin(), nearest.end()) - nearest.begin();
    }
}

int64_t
PathSearch::GetLowerBound(uint32_t a, uint32_t b) const
{
    int64_t bound = 0;
    for (std::size_t i = 0; i < LANDMARKS; ++i)
    {
        bound = std::max(bound, std::abs(m_toLandmarks[a][i] - m_toLandmarks[b][i]));
    }
    return bound;
}

// Two searches meet, each drawn towards the other's start by the distances to landmarks (Goldberg
// and Harrelson, "Computing the Shortest Path: A* Search Meets Graph Theory"). Meeting halfway
// suits graphs with hubs, and landmarks those that lie on a map.
std::vector<PathSearch::Step>
PathSearch::Connect(uint32_t from, uint32_t to)
{
    if (m_toLandmarks.empty())
    {
        ChooseLandmarks();
    }
    auto ahead = [&](uint32_t router) {
        return GetLowerBound(router, to) - GetLowerBound(router, from);
    };
    auto behind = [&](uint32_t router) { return -ahead(router); };
    ++m_search;
    Begin(m_forward, from, ahead);
    Begin(m_backward, to, behind);

    int64_t best = INT64_MAX / 2;
    uint32_t middle = from;
    auto meet = [&](uint32_t router) {
        const Label& a = m_forward.labels[router];
        const Label& b = m_backward.labels[router];
        if (a.search == b.search && a.distance + b.distance < best)
        {
            best = a.distance + b.distance;
            middle = router;
        }
    };
    meet(from);
    while (!m_forward.open.empty() && !m_backward.open.empty() &&
           m_forward.open.top().first + m_backward.open.top().first < 2 * best)
    {
        if (m_forward.open.size() <= m_backward.open.size())
        {
            Expand(m_forward, ahead, meet);
        }
        else
        {
            Expand(m_backward, behind, meet);
        }
    }

    std::vector<Step> steps;
    for (uint32_t router = middle; router != from; router = m_forward.labels[router].back.router)
    {
        steps.push_back({router, m_forward.labels[router].back.link});
    }
    std::reverse(steps.begin(), steps.end());
    for (uint32_t router = middle; router != to; router = steps.back().router)
    {
        steps.push_back(m_backward.labels[router].back);
    }
    return steps;
}

} // namespace ns3::discovery
