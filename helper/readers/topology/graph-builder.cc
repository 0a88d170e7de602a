// SPDX-License-Identifier: GPL-2.0-only

#include "graph-builder.h"

#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <cmath>
#include <utility>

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
    node.site.id = node.label == id ? "" : id;
    ReadHostRates(taken, node.site);
    node.degrees = ReadPlace(taken, Role::Latitude, Role::Longitude, false);
    // Bare x and y are mostly where an editor drew the node.
    node.km = ReadPlace(taken, Role::X, Role::Y, true);
}

void
GraphBuilder::ReadHostRates(const Fields& fields, RouterGraph::Site& site)
{
    for (const auto& [key, text] : fields)
    {
        const bool up = key->name == "host_bandwidth_up";
        if (!up && key->name != "host_bandwidth_down")
        {
            continue;
        }
        m_shadow = true;
        if (m_options.hostRates)
        {
            const auto [number, unit] = SplitQuantity(text);
            const double bps =
                ParseQuantity(std::string(number) + ToRateUnit(unit), "bps").value_or(0);
            if (unit.empty() || !(bps >= 1 && bps <= 1e18))
            {
                throw InputError(Quote(text) + " is not a rate with a unit, such as '100 Mbit'");
            }
            (up ? site.hostUp : site.hostDown) = DataRate(std::llround(bps));
            key->read = true;
        }
    }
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
    for (const auto& [key, text] : taken)
    {
        if (m_shadow && key->name == "packet_loss")
        {
            edge.loss = ParseNumber(text).value_or(-1);
            if (edge.loss < 0 || edge.loss > 1)
            {
                throw InputError(Quote(text) + " is not a chance of loss from 0 to 1");
            }
            key->read = true;
        }
    }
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
                m_delayKey = field.key;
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

} // namespace ns3::discovery
