// SPDX-License-Identifier: GPL-2.0-only

#include "graph-builder.h"

#include "delay-checks.h"
#include "helper/readers/cell-parser.h"
#include "model/data/error-context.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "round-trips.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

/** @return the km in the unit of length that a name ends in, if it has one */
std::optional<double>
FindKilometres(std::string_view name)
{
    static const std::map<std::string, double> units = {{"km", 1},
                                                        {"m", 1e-3},
                                                        {"meters", 1e-3},
                                                        {"metres", 1e-3},
                                                        {"mi", 1.609344},
                                                        {"miles", 1.609344}};
    const std::vector<std::string> words = SplitName(name);
    const auto found = words.empty() ? units.end() : units.find(words.back());
    return found == units.end() ? std::nullopt : std::optional(found->second);
}

/** @return the numbers of two roles, if an element has both */
std::optional<std::pair<double, double>>
ReadPlace(const std::vector<GraphKeys::Field>& fields, Role first, Role second, bool needsUnit)
{
    const auto a = GraphKeys::Find(fields, first);
    const auto b = GraphKeys::Find(fields, second);
    if (a.empty() || b.empty())
    {
        return std::nullopt;
    }
    std::vector<double> numbers;
    for (const auto& [key, text] : {a[0], b[0]})
    {
        const auto factor = needsUnit ? FindKilometres(key->name) : 1;
        if (!factor)
        {
            return std::nullopt;
        }
        const auto number = ParseNumber(text);
        if (!number || std::abs(*number * *factor) > 1e8)
        {
            throw InputError(Quote(text) + " is not a coordinate");
        }
        numbers.push_back(*number * *factor);
    }
    a[0].key->read = b[0].key->read = true;
    return std::pair(numbers[0], numbers[1]);
}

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

/** @return the unit in a key's name; nothing if the name is loose, and its unit another kind's */
std::optional<std::string>
FindUnitOfKey(const GraphKeys::Key& key, Role role, std::string_view base)
{
    try
    {
        return GetUnitOfHeading(key.name, base);
    }
    catch (const InputError&)
    {
        if (key.ranks.at(role) < LOOSE_RANK)
        {
            throw;
        }
        return std::nullopt;
    }
}

} // namespace

GraphBuilder::GraphBuilder(std::string path,
                           std::string format,
                           TopologyOptions options,
                           Listing listing)
    : m_path(std::move(path)),
      m_format(std::move(format)),
      m_options(std::move(options)),
      m_listing(listing),
      m_graphKeys(m_options.rename, {}),
      m_nodeKeys(m_options.rename,
                 {Role::Label, Role::Latitude, Role::Longitude, Role::X, Role::Y}),
      m_edgeKeys(m_options.rename, {Role::Delay, Role::RoundTrip, Role::Rate, Role::Length})
{
}

void
GraphBuilder::TakeGraphFields(const GraphFields& fields)
{
    for (const auto& [key, text] : m_graphKeys.Take(fields))
    {
        const std::vector<std::string> words = SplitName(key->name);
        auto isUnitOf = [&words](Role role) {
            return words.size() == 2 && words[1] == "unit" && RankName(words[0], role);
        };
        key->read = isUnitOf(Role::Delay) || isUnitOf(Role::Rate) || isUnitOf(Role::Length);
        if (isUnitOf(Role::Delay) && m_options.delayUnit.empty())
        {
            m_options.delayUnit = GetUnitOfHeading("delay_unit (" + std::string(text) + ")", "s");
        }
        m_rateUnit = isUnitOf(Role::Rate) ? text : m_rateUnit;
        m_lengthUnit = isUnitOf(Role::Length) ? ToLower(text) : m_lengthUnit;
    }
}

void
GraphBuilder::AddNode(const std::string& id, const GraphFields& fields, std::size_t line)
{
    if (id.empty() || !m_routerOfId.emplace(id, m_routerOfId.size()).second)
    {
        throw InputError("a node needs an id of its own, and " + Quote(id) + " is not one");
    }
    if (m_routerOfId.size() > MAX_ROUTERS)
    {
        throw InputError("a topology has at most " + std::to_string(MAX_ROUTERS) + " routers");
    }
    const Fields taken = m_nodeKeys.Take(fields);
    Node& node = m_nodes.emplace_back(Node{id, line});
    if (const Fields labels = GraphKeys::Find(taken, Role::Label); !labels.empty())
    {
        node.label = labels[0].text;
        labels[0].key->read = true;
    }
    node.degrees = ReadPlace(taken, Role::Latitude, Role::Longitude, false);
    // Bare x and y are mostly where an editor drew the node.
    node.km = ReadPlace(taken, Role::X, Role::Y, true);
}

void
GraphBuilder::TakeNode(const std::string& id)
{
    if (m_routerOfId.count(id) == 0)
    {
        AddNode(id);
    }
}

uint32_t
GraphBuilder::GetRouter(std::string_view id) const
{
    const auto found = m_routerOfId.find(id);
    if (found == m_routerOfId.end())
    {
        throw InputError("an edge ends at " + Quote(id) + ", which is not a node");
    }
    return found->second;
}

void
GraphBuilder::AddEdge(std::string_view from, std::string_view to, const GraphFields& fields)
{
    Edge edge{GetRouter(from), GetRouter(to)};
    const Fields taken = m_edgeKeys.Take(fields);
    ReadDelay(taken, edge);
    edge.rate = ReadRate(taken);
    for (const auto& [key, text] : edge.ns ? Fields() : GraphKeys::Find(taken, Role::Length))
    {
        const auto [number, unit] = SplitQuantity(text);
        const double length = ParseNumber(number).value_or(-1);
        const auto factor = !unit.empty() ? FindKilometres(unit)
                            : FindKilometres(key->name)
                                ? FindKilometres(key->name)
                                : FindKilometres(m_lengthUnit.empty() ? "km" : m_lengthUnit);
        if (factor && length >= 0 && length <= 1e8 && !edge.km)
        {
            edge.km = length * *factor;
            key->read = true;
        }
        else if (key->ranks.at(Role::Length) < 0 || key->read)
        {
            throw InputError(Quote(text) + " is not a length");
        }
    }
    m_edges.push_back(edge);
}

void
GraphBuilder::ReadDelay(const Fields& fields, Edge& edge)
{
    Fields candidates = GraphKeys::Find(fields, Role::Delay);
    for (const GraphKeys::Field& field : GraphKeys::Find(fields, Role::RoundTrip))
    {
        const bool renamed = field.key->ranks.at(Role::RoundTrip) < 0;
        candidates.insert(renamed ? candidates.begin() : candidates.end(), field);
    }
    for (const GraphKeys::Field& field : candidates)
    {
        if (m_options.delayUnit == "none")
        {
            return;
        }
        if (const auto ns = ParseDelay(field))
        {
            edge.roundTrip = field.key->ranks.count(Role::RoundTrip) > 0;
            edge.ns = edge.roundTrip ? (*ns + 1) / 2 : *ns;
            if (!std::exchange(field.key->read, true))
            {
                m_delayKeys.push_back(
                    (edge.roundTrip ? "round trips from " : "one-way delays from ") +
                    Quote(field.key->written));
            }
            return;
        }
    }
}

/** @return the delay in ns; nothing if a key that only may hold delays has something else */
std::optional<int64_t>
GraphBuilder::ParseDelay(const GraphKeys::Field& field)
{
    const auto& [key, text] = field;
    const Role role = key->ranks.count(Role::RoundTrip) > 0 ? Role::RoundTrip : Role::Delay;
    auto known = m_unitOfKey.find(key->written);
    if (known == m_unitOfKey.end())
    {
        const auto unit = SplitQuantity(text).unit.empty() ? FindUnitOfKey(*key, role, "s") : "";
        if (!unit)
        {
            return std::nullopt;
        }
        known = SplitQuantity(text).unit.empty() ? m_unitOfKey.emplace(key->written, *unit).first
                                                 : known;
    }
    std::string unit = known == m_unitOfKey.end() ? "" : known->second;
    const bool bare = unit.empty() && SplitQuantity(text).unit.empty();
    unit = !unit.empty() ? unit : m_options.delayUnit.empty() ? "ms" : m_options.delayUnit;
    const auto number = ParseQuantity(text, unit);
    // A ping that fails is written as 0 or -1.
    if ((!number && key->ranks.at(role) >= LOOSE_RANK && !key->read) ||
        (role == Role::RoundTrip && number && *number <= 0))
    {
        return std::nullopt;
    }
    const double seconds = number ? *number * FindUnit(unit).value().factor : -1;
    if (seconds < 0 || seconds > 3600)
    {
        throw InputError(Quote(text) +
                         " is not a delay from 0 to an hour; name another unit with "
                         "`delayUnit`, or if the file has none, say `delayUnit=none`");
    }
    m_bareDelays |= bare;
    return std::llround(seconds * 1e9);
}

std::optional<DataRate>
GraphBuilder::ReadRate(const Fields& fields)
{
    for (const auto& [key, text] : GraphKeys::Find(fields, Role::Rate))
    {
        const auto [number, own] = SplitQuantity(text);
        const std::string name = FoldName(key->name);
        const bool inBps = name == "linkspeedraw" || name == "datarate";
        std::string unit = ToRateUnit(own);
        unit = unit.empty() ? FindUnitOfKey(*key, Role::Rate, "bps").value_or("") : unit;
        unit = !unit.empty() ? unit : inBps ? "bps" : ToRateUnit(m_rateUnit);
        const auto bps = ParseQuantity(std::string(number) + unit, "bps");
        if (!unit.empty() && bps && std::round(*bps) >= 1 && *bps <= 1e18)
        {
            key->read = true;
            return DataRate(static_cast<uint64_t>(std::round(*bps)));
        }
        if (inBps || (key->ranks.at(Role::Rate) < 0 && !unit.empty()))
        {
            throw InputError(Quote(text) + " is not a link speed of at least 1 bit a second");
        }
        if (key->read)
        {
            ++m_estimates["links whose " + Quote(key->written) +
                          " is no rate, and which get `coreRate`"];
        }
    }
    return std::nullopt;
}

void
GraphBuilder::Note(std::string remark)
{
    m_notes.push_back(std::move(remark));
}

void
GraphBuilder::Warn(std::string warning)
{
    m_warnings.push_back(std::move(warning));
}

void
GraphBuilder::NoteCount(std::size_t count, const std::string& what)
{
    if (count > 0)
    {
        Note(what + ": " + std::to_string(count));
    }
}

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
        if (key->ranks.count(Role::Rate) > 0 && none(&Edge::rate))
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
