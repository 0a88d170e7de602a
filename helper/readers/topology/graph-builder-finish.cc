// SPDX-License-Identifier: GPL-2.0-only

// The part of GraphBuilder that needs all nodes and edges: missing delays, and the notes.

#include "delay-checks.h"
#include "graph-builder.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "round-trips.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

bool
IsOnEarth(const std::pair<double, double>& degrees)
{
    return std::abs(degrees.first) <= 90 && std::abs(degrees.second) <= 360;
}

double
GetDistance(const std::pair<double, double>& a, const std::pair<double, double>& b)
{
    return std::hypot(a.first - b.first, a.second - b.second);
}

} // namespace

/** Generators write places on a plane under the names of latitude and longitude. */
bool
GraphBuilder::LiesOnPlane() const
{
    std::size_t measured = 0;
    std::size_t straight = 0;
    for (const Edge& edge : m_edges)
    {
        const auto& from = m_nodes[edge.a].degrees;
        const auto& to = m_nodes[edge.b].degrees;
        if (edge.km > 0.0 && from && to)
        {
            ++measured;
            straight += std::abs(GetDistance(*from, *to) / edge.km.value_or(1) - 1) < 0.02 ? 1 : 0;
        }
    }
    std::vector<const Node*> off;
    std::size_t placed = 0;
    bool swapped = true;
    for (const Node& node : m_nodes)
    {
        if (node.degrees)
        {
            ++placed;
            swapped &= std::abs(node.degrees->first) <= 180 && std::abs(node.degrees->second) <= 90;
            off.insert(off.end(), IsOnEarth(*node.degrees) ? 0 : 1, &node);
        }
    }
    if (straight * 2 > measured ||
        (!off.empty() && (measured > 0 || (!swapped && off.size() * 4 > placed))))
    {
        return true;
    }
    if (!off.empty())
    {
        const auto [north, east] = off[0]->degrees.value_or(std::pair(0, 0));
        const bool latitude = std::abs(north) > 90;
        throw InputError(
            m_path,
            off[0]->line,
            Quote(FormatNumber(latitude ? north : east)) + " is not a coordinate of at most " +
                (latitude ? "90" : "360") +
                " degrees; `rename` swaps latitude and longitude, or names places on a "
                "plane 'x (km)' and 'y (km)'");
    }
    return false;
}

/** @return the time that light in fibre takes, if the link's length is known in any way */
std::optional<Time>
GraphBuilder::EstimateDelay(const Edge& edge, bool plane)
{
    const auto& routers = m_graph.GetRouters();
    if (const auto& from = routers[edge.a].position, &to = routers[edge.b].position; from && to)
    {
        ++m_estimates["delays from coordinates"];
        return GetFiberDelay(*from, *to);
    }
    auto getPlace = [plane](const Node& node) {
        return node.km || !plane ? node.km : node.degrees;
    };
    const auto from = getPlace(m_nodes[edge.a]);
    const auto to = getPlace(m_nodes[edge.b]);
    if (!edge.km && !(from && to))
    {
        return std::nullopt;
    }
    ++m_estimates[edge.km ? "delays from lengths, in km unless they name a unit"
                          : "delays from places on a plane, in km unless they name a unit"];
    const double km = edge.km ? *edge.km : GetDistance(*from, *to);
    return NanoSeconds(std::llround(km * FIBER_NANOSECONDS_PER_KM));
}

void
GraphBuilder::AddLinks(bool plane)
{
    std::set<std::pair<uint32_t, uint32_t>> listed;
    std::set<std::pair<uint32_t, uint32_t>> measured;
    std::vector<const Edge*> unmeasured;
    std::size_t loops = 0;
    for (const Edge& edge : m_edges)
    {
        if (edge.a == edge.b)
        {
            ++loops;
            continue;
        }
        const std::pair<uint32_t, uint32_t> ends = std::minmax(edge.a, edge.b);
        listed.insert(m_listing == Listing::BothWays ? std::pair(edge.a, edge.b) : ends);
        if (const auto delay = edge.ns ? NanoSeconds(*edge.ns) : EstimateDelay(edge, plane))
        {
            m_graph.AddLink({edge.a, edge.b, *delay, edge.rate});
            measured.insert(ends);
            const uint32_t link = m_graph.FindLink(edge.a, edge.b).value_or(0);
            if (m_graph.GetLinks()[link].delay == *delay) // or else a parallel link has stayed
            {
                m_graph.SetLoss(link, edge.loss);
            }
        }
        else
        {
            unmeasured.push_back(&edge);
        }
    }
    for (const auto& [source, count] : m_estimates)
    {
        NoteCount(count, source);
    }
    const std::vector<Time> delays = GetSortedDelays(m_graph);
    NoteCount(std::count(delays.begin(), delays.end(), Time()), "links that take no time");
    const Time assumed = m_options.linkDelay.value_or(
        delays.empty() ? MilliSeconds(1) : delays[(delays.size() - 1) / 2]);
    for (const Edge* edge : unmeasured)
    {
        if (measured.count(std::minmax(edge->a, edge->b)) == 0)
        {
            m_graph.AddLink({edge->a, edge->b, assumed, edge->rate});
        }
    }
    NoteCount(m_graph.GetLinks().size() - delays.size(),
              "links without a delay, for which " + FormatMilliseconds(assumed) +
                  " ms is assumed (" +
                  (m_options.linkDelay || delays.empty() ? "" : "the median of the others; ") +
                  "`linkDelay`)");
    NoteCount(m_edges.size() - loops - listed.size(), "parallel links merged");
    NoteCount(loops, "loops dropped");
}

/**
 * Round trips between most pairs of sites are measured paths, and no links to route over.
 * @return their matrix, if that is what the edges are
 */
std::optional<RouterGraph>
GraphBuilder::MakeMatrix()
{
    const std::size_t sites = m_nodes.size();
    if (sites < 3 || sites > RoundTrips::MAX_SITES ||
        std::any_of(m_edges.begin(), m_edges.end(), [](const Edge& edge) {
            return edge.rate || (edge.ns && !edge.roundTrip);
        }))
    {
        return std::nullopt;
    }
    std::map<std::pair<uint32_t, uint32_t>, std::vector<int64_t>> samples;
    for (const Edge& edge : m_edges)
    {
        if (edge.ns)
        {
            samples[{edge.a, edge.b}].push_back(*edge.ns);
        }
    }
    const std::size_t pairs =
        std::count_if(samples.begin(), samples.end(), [&samples](const auto& entry) {
            const auto [a, b] = entry.first;
            return a < b || (a > b && samples.count({b, a}) == 0);
        });
    if (pairs * 4 < sites * (sites - 1) / 2 * 3)
    {
        return std::nullopt;
    }
    RoundTrips matrix(sites);
    std::size_t repeated = 0;
    for (auto& [ends, all] : samples)
    {
        std::sort(all.begin(), all.end());
        matrix.SetOneWay(ends.first, ends.second, all[(all.size() - 1) / 2]);
        repeated += all.size() > 1 ? 1 : 0;
    }
    if (matrix.FillHoles())
    {
        return std::nullopt;
    }
    NoteCount(repeated, "pairs that were measured several times, and have their median");
    NoteUnreadKeys();
    m_notes.insert(m_notes.begin(), Join(m_delayKeys, "; ") + " of " + m_format);
    std::vector<std::string> names;
    names.reserve(sites);
    for (const Node& node : m_nodes)
    {
        names.push_back(node.label);
    }
    const std::string& given = m_options.delayUnit;
    const std::string unit = !m_bareDelays ? "the file's unit" : given.empty() ? "ms" : given;
    return matrix.Finish(names, unit, !m_bareDelays || !given.empty(), m_notes);
}

void
GraphBuilder::NoteUnreadKeys()
{
    const bool table = m_listing == Listing::BothWays;
    for (const auto& [keys, what] : {std::pair(&m_edgeKeys, table ? "columns" : "keys of edges"),
                                     {&m_nodeKeys, table ? "columns of nodes" : "keys of nodes"},
                                     {&m_graphKeys, "keys of the graph"}})
    {
        std::vector<std::string> names;
        for (const GraphKeys::Key* key : keys->ListUnread())
        {
            names.push_back(key->written);
        }
        if (!names.empty())
        {
            Note(std::string(what) + " not read: " + ListNames(names));
        }
    }
}

void
GraphBuilder::WarnOfUnreadKeys()
{
    auto none = [this](auto field) {
        return std::none_of(m_edges.begin(), m_edges.end(), [field](const Edge& edge) {
            return (edge.*field).has_value();
        });
    };
    const bool undelayed = none(&Edge::ns) && m_options.delayUnit != "none" && !m_options.linkDelay;
    std::vector<std::string> delays;
    for (const GraphKeys::Key* key : m_edgeKeys.ListUnread())
    {
        if (!key->numeric || !key->positive)
        {
            continue;
        }
        if (m_delayKey && m_delayKey->ranks == key->ranks &&
            m_delayKey->ranks.begin()->second >= LOOSE_RANK)
        {
            Warn("the delays are those of " + Quote(m_delayKey->written) + ", and " +
                 Quote(key->written) +
                 " may be meant; `rename` the right one as delay, or as rtt for round trips");
        }
        else if (key->ranks.count(Role::Rate) > 0 && none(&Edge::rate))
        {
            Warn("the links get `coreRate`, as " + Quote(key->written) +
                 " has no unit of rate; give it one as in `rename=" + key->written + "=rate_Mbps`");
        }
        else if (undelayed && key->ranks.count(Role::Rate) + key->ranks.count(Role::Length) == 0 &&
                 !HasWord(key->written, "id key index loss error queue port timestamp year"))
        {
            delays.push_back(key->written);
        }
    }
    if (!delays.empty())
    {
        Warn("the links state no delays, but have numbers under " + ListNames(delays) +
             "; if those are delays, say `rename=" + delays[0] +
             "=delay`, or rtt in place of delay for round trips; `delayUnit=none` "
             "says they are not");
    }
    const auto nodeKeys = m_nodeKeys.ListUnread();
    if (undelayed && m_estimates.empty() &&
        std::any_of(nodeKeys.begin(), nodeKeys.end(), [](const auto* key) {
            return key->numeric && key->ranks.count(Role::X) > 0;
        }))
    {
        Warn("the links state no delays, and the nodes' x and y have no unit; say "
             "`rename=x=x_km,y=y_km` for a plane, or `rename=x=longitude,y=latitude`");
    }
}

RouterGraph
GraphBuilder::Finish()
{
    if (auto matrix = WithErrorContext(m_path, [this] { return MakeMatrix(); }))
    {
        return std::move(*matrix);
    }
    const bool plane = LiesOnPlane();
    for (const Node& node : m_nodes)
    {
        m_graph.AddRouter(node.label,
                          node.degrees && !plane ? std::optional(Coordinates{node.degrees->first,
                                                                             node.degrees->second})
                                                 : std::nullopt);
        m_graph.SetSite(m_graph.GetRouters().size() - 1, node.site);
    }
    if (m_shadow && m_options.hostRates)
    {
        Note("each host has the rates of its node, unless `hosts` or `accessRate` gives others");
    }
    m_notes.insert(m_notes.begin(), m_delayKeys.begin(), m_delayKeys.end());
    m_notes.insert(m_notes.begin(), "read as " + m_format);
    const std::string& given = m_options.delayUnit;
    if (m_bareDelays)
    {
        Note("delays are taken to be in " + (given.empty() ? "ms" : given) + " (`delayUnit`)");
    }
    std::vector<int64_t> stated;
    stated.reserve(m_edges.size());
    for (const Edge& edge : m_edges)
    {
        stated.push_back(edge.ns.value_or(0));
    }
    const auto implausible = WithErrorContext(m_path, [&] {
        return CheckDelays(std::move(stated), false, !m_bareDelays || !given.empty());
    });
    AddLinks(plane);
    NoteUnreadKeys();
    WarnOfUnreadKeys();
    m_graph.AddNote(Join(m_notes, "; "));
    if (implausible)
    {
        m_graph.AddNote(*implausible);
    }
    for (const std::string& warning : m_warnings)
    {
        m_graph.AddNote(std::string(WARNING) + warning);
    }
    return std::move(m_graph);
}

} // namespace ns3::discovery
