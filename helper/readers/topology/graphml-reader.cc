// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "topology-formats.h"

// Boost 1.74's property tree uses placeholders that Boost itself has deprecated.
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <algorithm>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

namespace ns3::discovery
{

namespace
{

using Element = boost::property_tree::ptree;

using Fields = std::map<std::string, std::string>;

std::string
GetAttribute(const Element& element, const std::string& name)
{
    return element.get(Element::path_type("<xmlattr>/" + name, '/'), "");
}

/** The XML parser recurses, and would overflow the stack. */
void
CheckXmlNesting(const TopologyText& file)
{
    const std::string_view text = file.text;
    std::size_t depth = 0;
    for (std::size_t at = text.find('<'); at < text.size(); at = text.find('<', at))
    {
        const std::string_view tag = text.substr(at, 9);
        if (tag.size() < 2 || tag[1] == '!' || tag[1] == '?')
        {
            at = text.find(tag.substr(0, 4) == "<!--" ? "-->"
                           : tag == "<![CDATA["       ? "]]>"
                           : tag == "<!DOCTYPE"       ? "E"
                           : tag.substr(0, 2) == "<?" ? "?>"
                                                      : ">",
                           at + 2);
            continue;
        }
        at = text.find_first_of("\"'>", at);
        while (at < text.size() && text[at] != '>')
        {
            at = text.find(text[at], at + 1);
            at = at < text.size() ? text.find_first_of("\"'>", at + 1) : at;
        }
        if (tag[1] == '/')
        {
            depth -= depth > 0 ? 1 : 0;
        }
        else if (at < text.size() && text[at - 1] != '/' && ++depth > MAX_NESTING)
        {
            throw InputError(file.path, GetLineNumber(text, at), DescribeNestingLimit());
        }
    }
}

class GraphmlReader
{
  public:
    explicit GraphmlReader(const TopologyText& file)
        : m_text(file.text),
          m_path(file.path),
          m_builder(file.path, "GraphML", file.options)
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
        ForEach(document.get_child("graphml"), "graph", &GraphmlReader::AddGraph);
        ForEach(*graph, "node", &GraphmlReader::AddNode);
        ForEach(*graph, "edge", &GraphmlReader::AddEdge);
        return m_builder.Finish();
    }

  private:
    Element ParseXml() const
    {
        Element document;
        try
        {
            std::istringstream stream{std::string(m_text)};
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
        m_line = 1;
        for (const auto& [name, element] : parent)
        {
            if (name != tag)
            {
                continue;
            }
            const std::size_t next = std::min(m_text.find("<" + tag, offset + 1), m_text.size());
            m_line += std::count(m_text.begin() + offset, m_text.begin() + next, '\n');
            offset = next;
            AtLine(m_path, m_line, [&, &element = element] { (this->*handle)(element); });
        }
    }

    void AddKey(const Element& key)
    {
        const std::string name = GetAttribute(key, "attr.name").empty()
                                     ? GetAttribute(key, "id")
                                     : GetAttribute(key, "attr.name");
        m_nameOfKey[GetAttribute(key, "id")] = name;
        if (const auto value = key.get_optional<std::string>("default"))
        {
            const std::string domain = GetAttribute(key, "for");
            m_defaults[domain.empty() ? "all" : domain][name] = Trim(*value);
        }
    }

    GraphFields GetFields(const Element& element, const std::string& domain)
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
                const std::string key = GetAttribute(data, "key");
                fields[m_nameOfKey.try_emplace(key, key).first->second] = Trim(data.data());
            }
        }
        return {fields.begin(), fields.end()};
    }

    void AddGraph(const Element& graph)
    {
        m_builder.TakeGraphFields(GetFields(graph, "graph"));
    }

    void AddNode(const Element& node)
    {
        m_builder.AddNode(GetAttribute(node, "id"), GetFields(node, "node"), m_line);
    }

    void AddEdge(const Element& edge)
    {
        m_builder.AddEdge(GetAttribute(edge, "source"),
                          GetAttribute(edge, "target"),
                          GetFields(edge, "edge"));
    }

    std::string_view m_text;
    const std::string& m_path;
    std::map<std::string, std::string> m_nameOfKey;
    std::map<std::string, Fields> m_defaults; // by the kind of element
    std::size_t m_line{1};                    // of the element in hand
    GraphBuilder m_builder;
};

} // namespace

std::optional<RouterGraph>
ParseGraphml(const TopologyText& file)
{
    if (Trim(file.text).substr(0, 1) != "<")
    {
        return std::nullopt;
    }
    CheckXmlNesting(file);
    return GraphmlReader(file).Read();
}

} // namespace ns3::discovery
