// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GRAPH_BUILDER_H
#define DISCOVERY_GRAPH_BUILDER_H

#include "discovery-topology-reader.h"

#include <set>

namespace ns3::discovery
{

/** Makes a RouterGraph of what a file has, and notes what it lacks. Faults throw InputError. */
class GraphBuilder
{
  public:
    static constexpr uint32_t MAX_ROUTERS = 1'000'000; ///< in a file

    /** The data of a node or an edge, by lower-case name. */
    using Fields = std::map<std::string, std::string>;

    /** With `bothWays`, a link that comes again from its other end is no parallel one. */
    GraphBuilder(std::string format, TopologyOptions options, bool bothWays = false);

    /** Adds a router that must be new, with the label and coordinates among its fields. */
    void AddNode(const std::string& id, const Fields& fields = {});

    /** Adds a link between known routers, with the delay and rate among its fields. */
    void AddEdge(const std::string& from, const std::string& to, const Fields& fields);

    /** @return a known router */
    uint32_t GetRouter(std::string_view id) const;

    /** @return a router, which is added if it is new */
    uint32_t TakeRouter(std::string_view id);

    /** Adds a link. Without a delay it gets that of its ends' distance, or else an assumed one. */
    void AddLink(uint32_t a,
                 uint32_t b,
                 std::optional<Time> delay = std::nullopt,
                 std::optional<DataRate> rate = std::nullopt);

    /** Takes the whole graph's fields, whose `delay_unit` holds unless the options name one. */
    void TakeGraphFields(const Fields& fields);

    /** @return a delay, in the options' unit unless the text has its own; nothing for `none` */
    std::optional<Time> ParseDelay(std::string_view text);

    /** Records how often something was assumed or dropped, unless never. */
    void NoteCount(std::size_t count, const std::string& what);

    /** @return the graph, with its format and all else in one note */
    RouterGraph Finish();

  private:
    void AddUnmeasuredLinks();

    std::string m_format;
    TopologyOptions m_options;
    bool m_bothWays;
    RouterGraph m_graph;
    std::map<std::string, uint32_t, std::less<>> m_routerOfId;
    std::set<std::pair<uint32_t, uint32_t>> m_listed;
    std::vector<RouterGraph::Link> m_unmeasured;
    std::vector<std::string> m_notes;
    std::size_t m_loops{0};
    std::size_t m_parallels{0};
    std::size_t m_byDistance{0};
    std::size_t m_bareDelays{0};
};

/** @return a link's rate, in this unit unless the text has its own; throws InputError */
DataRate ParseLinkRate(std::string_view text, std::string_view unit);

/** @return a field such as `delay` or `latency_us`, with the unit of its name; throws InputError */
std::optional<std::string> FindDelay(const GraphBuilder::Fields& fields);

/** @return the delays of the links, rising */
std::vector<Time> GetSortedDelays(const RouterGraph& graph);

/** @return a delay in ms, to the microsecond */
std::string FormatMilliseconds(const Time& time);

} // namespace ns3::discovery

#endif // DISCOVERY_GRAPH_BUILDER_H
