// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"
#include "topology-formats.h"

#include "ns3/discovery-error.h"

// Boost 1.74's property tree uses placeholders that Boost itself has deprecated.
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/xml_parser.hpp>
#include <cmath>
#include <sstream>

namespace ns3::discovery
{

namespace
{

using Element = boost::property_tree::ptree;

/** The data of a node or an edge, by lower-case name. */
using Fields = std::map<std::string, std::string>;

std::string
GetAttribute(const Element& element, const std::string& name)
{
    return element.get(Element::path_type("<xmlattr>/" + name, '/'), "");
}

std::optional<std::string>
FindField(const Fields& fields, std::initializer_list<const char*> names)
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

class GraphmlReader
{
  public:
    GraphmlReader(const std::string& text, const std::string& path)
        : m_text(text),
          m_path(path)
    {
    }

    RouterGraph Read()
    {
        const Element document = ParseXml();
        const auto graph = document.get_child_optional("graphml.graph");
        if (!graph || document.get_child("graphml").count("graph") != 1)
        {
            throw InputError(m_path + ": expected one <graph> inside <graphml>");
        }
        ForEach(document.get_child("graphml"), "key", &GraphmlReader::AddKey);
        ForEach(*graph, "node", &GraphmlReader::AddNode);
        ForEach(*graph, "edge", &GraphmlReader::AddEdge);
        AddUnmeasuredLinks();
        return std::move(m_graph);
    }

  private:
    Element ParseXml() const
    {
        Element document;
        try
        {
            std::istringstream stream(m_text);
            boost::property_tree::read_xml(stream, document);
        }
        catch (const boost::property_tree::xml_parser_error& error)
        {
            throw InputError(m_path, error.line(), "not valid XML: " + error.message());
        }
        return document;
    }

    void ForEach(const Element& parent,
                 const std::string& tag,
                 void (GraphmlReader::*handle)(const Element&))
    {
        std::size_t offset = 0; // the tree has no positions, so the text is followed beside it
        for (const auto& [name, element] : parent)
        {
            if (name != tag)
            {
                continue;
            }
            offset = m_text.find("<" + tag, offset + 1);
            try
            {
                (this->*handle)(element);
            }
            catch (const InputError& error)
            {
                throw InputError(m_path, GetLineNumber(m_text, offset), error.what());
            }
        }
    }

    void AddKey(const Element& key)
    {
        const std::string name = ToLower(GetAttribute(key, "attr.name"));
        m_nameOfKey[GetAttribute(key, "id")] = name;
        if (const auto value = key.get_optional<std::string>("default"))
        {
            const std::string domain = GetAttribute(key, "for");
            m_defaults[domain.empty() ? "all" : domain][name] = Trim(*value);
        }
    }

    Fields GetFields(const Element& element, const std::string& domain)
    {
        Fields fields = m_defaults[domain];
        fields.insert(m_defaults["all"].begin(), m_defaults["all"].end());
        for (const auto& [tag, data] : element)
        {
            if (tag == "graph")
            {
                throw InputError("nested graphs are not supported");
            }
            if (tag == "data")
            {
                fields[m_nameOfKey[GetAttribute(data, "key")]] = Trim(data.data());
            }
        }
        return fields;
    }

    void AddNode(const Element& node)
    {
        const std::string id = GetAttribute(node, "id");
        if (id.empty() || !m_routerOfId.emplace(id, m_routerOfId.size()).second)
        {
            throw InputError("a node needs an id of its own, and " + Quote(id) + " is not one");
        }
        const Fields fields = GetFields(node, "node");
        const auto latitude = FindField(fields, {"latitude", "lat"});
        const auto longitude = FindField(fields, {"longitude", "lon", "lng"});
        std::optional<Coordinates> position;
        if (latitude && longitude)
        {
            position = {ParseDegrees(*latitude, 90), ParseDegrees(*longitude, 360)};
        }
        m_graph.AddRouter(FindField(fields, {"label"}).value_or(id), position);
    }

    uint32_t GetRouter(const std::string& id) const
    {
        const auto found = m_routerOfId.find(id);
        if (found == m_routerOfId.end())
        {
            throw InputError("an edge ends at " + Quote(id) + ", which is not a node");
        }
        return found->second;
    }

    void AddEdge(const Element& edge)
    {
        const Fields fields = GetFields(edge, "edge");
        RouterGraph::Link link{GetRouter(GetAttribute(edge, "source")),
                               GetRouter(GetAttribute(edge, "target")),
                               Time(),
                               std::nullopt};
        if (const auto speed = FindField(fields, {"linkspeedraw"}))
        {
            const double bps = ParseQuantity(*speed, "bps").value_or(0);
            if (bps < 1 || bps > 1e18)
            {
                throw InputError(Quote(*speed) + " is not a link speed in bits a second");
            }
            link.rate = DataRate(static_cast<uint64_t>(bps));
        }
        const auto& a = m_graph.GetRouters()[link.a].position;
        const auto& b = m_graph.GetRouters()[link.b].position;
        const auto delay = FindField(fields, {"delay", "latency"});
        if (delay || (a && b))
        {
            link.delay = delay ? ParseLinkDelay(*delay) : GetFibreDelay(*a, *b);
            m_graph.AddLink(link);
        }
        else
        {
            m_unmeasured.push_back(link);
        }
    }

    void AddUnmeasuredLinks()
    {
        std::vector<Time> delays;
        for (const RouterGraph::Link& link : m_graph.GetLinks())
        {
            delays.push_back(link.delay);
        }
        std::sort(delays.begin(), delays.end());
        const Time assumed = delays.empty() ? MilliSeconds(1) : delays[(delays.size() - 1) / 2];
        for (RouterGraph::Link link : m_unmeasured)
        {
            link.delay = assumed;
            m_graph.AddLink(link);
        }
        if (const std::size_t count = m_graph.GetLinks().size() - delays.size(); count > 0)
        {
            m_graph.AddNote(std::to_string(count) +
                            " links have neither a delay nor coordinates at both ends; assumed " +
                            FormatNumber(static_cast<double>(assumed.GetMicroSeconds()) / 1000) +
                            (delays.empty() ? " ms" : " ms, the median of the others"));
        }
    }

    const std::string& m_text;
    const std::string& m_path;
    std::map<std::string, std::string> m_nameOfKey;
    std::map<std::string, Fields> m_defaults; // by the kind of element
    std::map<std::string, uint32_t> m_routerOfId;
    std::vector<RouterGraph::Link> m_unmeasured;
    RouterGraph m_graph;
};

} // namespace

RouterGraph
ParseGraphml(const std::string& text, const std::string& path)
{
    return GraphmlReader(text, path).Read();
}

} // namespace ns3::discovery
