// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GRAPH_BUILDER_H
#define DISCOVERY_GRAPH_BUILDER_H

#include "discovery-topology-reader.h"
#include "graph-keys.h"

#include <map>

namespace ns3::discovery
{

/**
 * Makes a RouterGraph of the nodes and edges of any format. It finds their delays, rates and places
 * by the names of their fields, and notes what it assumes or leaves out. Faults throw InputError.
 */
class GraphBuilder
{
  public:
    static constexpr uint32_t MAX_ROUTERS = 1'000'000; ///< in a file

    /** How a format lists a link. */
    enum class Listing
    {
        Once,
        BothWays ///< one that comes again from its other end is no parallel link
    };

    /** The path is for messages, and the format for the note. */
    GraphBuilder(std::string path,
                 std::string format,
                 TopologyOptions options,
                 Listing listing = Listing::Once);

    /** Takes the whole graph's fields, such as `delay_unit`, before any edge. */
    void TakeGraphFields(const GraphFields& fields);

    /** Adds a router that must be new. A fault in its place shows later, and names the line. */
    void AddNode(const std::string& id, const GraphFields& fields = {}, std::size_t line = 0);

    /** Adds a router unless it is known. */
    void TakeNode(const std::string& id);

    /** Adds a link between known routers. */
    void AddEdge(std::string_view from, std::string_view to, const GraphFields& fields = {});

    /** Adds to the note. */
    void Note(std::string remark);

    /** Adds a note that the results are probably not what the user wants. */
    void Warn(std::string warning);

    /** Records how often something was assumed or dropped, unless never. */
    void NoteCount(std::size_t count, const std::string& what);

    /** @return the graph, with its format and all else in one note, and any warnings in others */
    RouterGraph Finish();

  private:
    using Fields = std::vector<GraphKeys::Field>;

    struct Node
    {
        std::string label;
        std::size_t line;
        std::optional<std::pair<double, double>> degrees{}; // north and east, by their names
        std::optional<std::pair<double, double>> km{};      // on a plane
        RouterGraph::Site site{};
    };

    struct Edge
    {
        uint32_t a;
        uint32_t b;
        std::optional<int64_t> ns{}; // one way
        std::optional<double> km{};
        std::optional<DataRate> rate{};
        bool roundTrip{false}; // whether `ns` is half of one
        double loss{0};
    };

    uint32_t GetRouter(std::string_view id) const;
    void ReadDelay(const Fields& fields, Edge& edge);
    std::optional<int64_t> ParseDelay(const GraphKeys::Field& field);
    std::optional<DataRate> ReadRate(const Fields& fields);
    void ReadHostRates(const Fields& fields, RouterGraph::Site& site);
    bool LiesOnPlane() const;
    std::optional<Time> EstimateDelay(const Edge& edge, bool plane);
    void AddLinks(bool plane);
    std::optional<RouterGraph> MakeMatrix();
    void NoteUnreadKeys();
    void WarnOfUnreadKeys();

    std::string m_path;
    std::string m_format;
    TopologyOptions m_options;
    Listing m_listing;
    GraphKeys m_graphKeys;
    GraphKeys m_nodeKeys;
    GraphKeys m_edgeKeys;
    std::string m_rateUnit;
    std::string m_lengthUnit;
    std::map<std::string, uint32_t, std::less<>> m_routerOfId;
    std::vector<Node> m_nodes;
    std::vector<Edge> m_edges;
    RouterGraph m_graph;
    std::vector<std::string> m_notes;
    std::vector<std::string> m_warnings;
    std::map<std::string, std::size_t> m_estimates; // links, by what their delays come from
    std::map<std::string, std::string> m_unitOfKey; // of those with delays
    std::vector<std::string> m_delayKeys;           // what each was read as
    const GraphKeys::Key* m_delayKey{nullptr};      // the latest of them
    bool m_bareDelays{false};
    bool m_shadow{false}; // whether the nodes state the rates of their hosts, as Shadow's do
};

} // namespace ns3::discovery

#endif // DISCOVERY_GRAPH_BUILDER_H
