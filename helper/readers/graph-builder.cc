// SPDX-License-Identifier: GPL-2.0-only

#include "graph-builder.h"

#include "cell-parser.h"
#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

std::optional<std::string>
FindField(const GraphBuilder::Fields& fields, std::initializer_list<const char*> names)
{
    for (const char* name : names)
    {
        if (auto found = fields.find(name); found != fields.end() && !found->second.empty())
        {
            return found->second;
        }
    }
    return std::nullopt;
}

double
ParseDegrees(const std::string& text, int limit)
{
    const auto degrees = ParseNumber(text);
    if (!degrees || std::abs(*degrees) > limit)
    {
        throw InputError(Quote(text) + " is not a coordinate of at most " + std::to_string(limit) +
                         " degrees");
    }
    return *degrees;
}

} // namespace

GraphBuilder::GraphBuilder(std::string format, TopologyOptions options, bool bothWays)
    : m_format(std::move(format)),
      m_options(std::move(options)),
      m_bothWays(bothWays)
{
}

void
GraphBuilder::AddNode(const std::string& id, const Fields& fields)
{
    if (id.empty() || !m_routerOfId.emplace(id, m_routerOfId.size()).second)
    {
        throw InputError("a node needs an id of its own, and " + Quote(id) + " is not one");
    }
    if (m_routerOfId.size() > MAX_ROUTERS)
    {
        throw InputError("a topology has at most " + std::to_string(MAX_ROUTERS) + " routers");
    }
    const auto latitude = FindField(fields, {"latitude", "lat"});
    const auto longitude = FindField(fields, {"longitude", "lon", "lng"});
    std::optional<Coordinates> position;
    if (latitude && longitude)
    {
        position = {ParseDegrees(*latitude, 90), ParseDegrees(*longitude, 360)};
    }
    m_graph.AddRouter(FindField(fields, {"label"}).value_or(id), position);
}

void
GraphBuilder::AddEdge(const std::string& from, const std::string& to, const Fields& fields)
{
    const uint32_t a = GetRouter(from);
    const auto delay = FindDelay(fields);
    const auto rate = FindField(fields, {"linkspeedraw", "datarate"});
    AddLink(a,
            GetRouter(to),
            delay ? ParseDelay(*delay) : std::nullopt,
            rate ? std::optional(ParseLinkRate(*rate, "bps")) : std::nullopt);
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

uint32_t
GraphBuilder::TakeRouter(std::string_view id)
{
    if (m_routerOfId.count(id) == 0)
    {
        AddNode(std::string(id));
    }
    return GetRouter(id);
}

void
GraphBuilder::AddLink(uint32_t a,
                      uint32_t b,
                      std::optional<Time> delay,
                      std::optional<DataRate> rate)
{
    if (a == b)
    {
        ++m_loops;
        return;
    }
    const bool swapped = !m_bothWays && b < a;
    const bool fresh = m_listed.emplace(swapped ? b : a, swapped ? a : b).second;
    m_parallels += fresh ? 0 : 1;
    const auto& from = m_graph.GetRouters()[a].position;
    const auto& to = m_graph.GetRouters()[b].position;
    if (!delay && from && to)
    {
        delay = GetFiberDelay(*from, *to);
        m_byDistance += fresh ? 1 : 0;
    }
    if (delay)
    {
        m_graph.AddLink({a, b, *delay, rate});
    }
    else
    {
        m_unmeasured.push_back({a, b, Time(), rate});
    }
}

void
GraphBuilder::TakeGraphFields(const Fields& fields)
{
    if (const auto unit = FindField(fields, {"delay_unit"}); unit && m_options.delayUnit.empty())
    {
        m_options.delayUnit = GetUnitOfHeading("delay_unit (" + *unit + ")", "s");
    }
}

std::optional<Time>
GraphBuilder::ParseDelay(std::string_view text)
{
    if (m_options.delayUnit == "none")
    {
        return std::nullopt;
    }
    const std::string bare = m_options.delayUnit.empty() ? "ms" : m_options.delayUnit;
    m_bareDelays += SplitQuantity(text).unit.empty() ? 1 : 0;
    const auto number = ParseQuantity(text, bare);
    const double seconds = number ? *number * FindUnit(bare).value().factor : -1;
    if (seconds < 0 || seconds > 3600)
    {
        throw InputError(
            Quote(text) +
            " is not a delay from 0 to an hour; if the file has none, say `delayUnit=none`");
    }
    return NanoSeconds(std::llround(seconds * 1e9));
}

void
GraphBuilder::NoteCount(std::size_t count, const std::string& what)
{
    if (count > 0)
    {
        m_notes.push_back(what + ": " + std::to_string(count));
    }
}

void
GraphBuilder::AddUnmeasuredLinks()
{
    const std::vector<Time> delays = GetSortedDelays(m_graph);
    std::set<std::pair<uint32_t, uint32_t>> measured;
    for (const RouterGraph::Link& link : m_graph.GetLinks())
    {
        measured.insert(std::minmax(link.a, link.b));
    }
    const Time assumed = m_options.linkDelay.value_or(
        delays.empty() ? MilliSeconds(1) : delays[(delays.size() - 1) / 2]);
    for (RouterGraph::Link link : m_unmeasured)
    {
        link.delay = assumed;
        if (measured.count(std::minmax(link.a, link.b)) == 0)
        {
            m_graph.AddLink(link);
        }
    }
    NoteCount(m_graph.GetLinks().size() - delays.size(),
              "links without a delay, for which " + FormatMilliseconds(assumed) +
                  " ms is assumed (" +
                  (m_options.linkDelay || delays.empty() ? "" : "the median of the others; ") +
                  "`linkDelay`)");
}

RouterGraph
GraphBuilder::Finish()
{
    const auto& links = m_graph.GetLinks();
    const auto instant = std::count_if(links.begin(), links.end(), [](const auto& link) {
        return link.delay.IsZero();
    });
    if (m_bareDelays > 0)
    {
        m_notes.push_back("delays are taken to be in " +
                          (m_options.delayUnit.empty() ? "ms" : m_options.delayUnit) +
                          " (`delayUnit`)");
    }
    NoteCount(m_byDistance, "delays from coordinates");
    NoteCount(instant, "links that take no time");
    AddUnmeasuredLinks();
    NoteCount(m_parallels, "parallel links merged");
    NoteCount(m_loops, "loops dropped");
    m_notes.insert(m_notes.begin(), "read as " + m_format);
    m_graph.AddNote(Join(m_notes, "; "));
    return std::move(m_graph);
}

DataRate
ParseLinkRate(std::string_view text, std::string_view unit)
{
    const auto number = ParseQuantity(text, unit);
    const double bps = number ? std::round(*number * FindUnit(unit).value().factor) : 0;
    if (bps < 1 || bps > 1e18)
    {
        throw InputError(Quote(text) + " is not a link speed of at least 1 bit a second");
    }
    return {static_cast<uint64_t>(bps)};
}

std::optional<std::string>
FindDelay(const GraphBuilder::Fields& fields)
{
    for (const auto& [name, text] : fields)
    {
        const std::string bare = FoldName(Heading(name).name);
        if ((bare == "delay" || bare == "latency") && !text.empty())
        {
            return SplitQuantity(text).unit.empty() ? text + GetUnitOfHeading(name, "s") : text;
        }
    }
    return std::nullopt;
}

std::vector<Time>
GetSortedDelays(const RouterGraph& graph)
{
    std::vector<Time> delays;
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        delays.push_back(link.delay);
    }
    std::sort(delays.begin(), delays.end());
    return delays;
}

std::string
FormatMilliseconds(const Time& time)
{
    return FormatNumber(static_cast<double>(time.GetMicroSeconds()) / 1000);
}

} // namespace ns3::discovery
