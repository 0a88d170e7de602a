// SPDX-License-Identifier: GPL-2.0-only

// Himsolt, "GML: A Portable Graph File Format": keys with values, which may be lists in brackets.

#include "model/data/text.h"
#include "topology-formats.h"

#include <algorithm>
#include <functional>

namespace ns3::discovery
{

namespace
{

constexpr std::string_view GML_SPACES = " \t\n";

/** Takes out a field that makes the graph's structure. @return its text; empty if it has none */
std::string
Extract(GraphFields& fields, std::string_view name)
{
    std::string text;
    for (auto field = fields.begin(); field != fields.end();)
    {
        const bool found = ToLower(field->first) == name;
        text = found ? field->second : text;
        field = found ? fields.erase(field) : field + 1;
    }
    return text;
}

class GmlReader
{
  public:
    explicit GmlReader(const TopologyText& file)
        : m_file(file),
          m_builder(file.path, "GML", file.options)
    {
    }

    RouterGraph Read()
    {
        std::size_t graphs = 0;
        ReadList(0, [&](const std::string& key) {
            if (key != "graph")
            {
                SkipList(1);
            }
            else if (++graphs == 1)
            {
                ReadGraph();
            }
            else
            {
                Reject("the file has a second graph");
            }
        });
        // An edge may come before its nodes.
        for (Edge& edge : m_edges)
        {
            AtLine(m_file.path, edge.line, [&] {
                const std::string source = Extract(edge.fields, "source");
                const std::string target = Extract(edge.fields, "target");
                m_builder.AddEdge(source, target, edge.fields);
            });
        }
        return m_builder.Finish();
    }

  private:
    using ListReader = std::function<void(const std::string& key)>;

    struct Edge
    {
        std::size_t line;
        GraphFields fields;
    };

    [[noreturn]] void Reject(const std::string& cause) const
    {
        throw InputError(m_file.path, m_line, cause);
    }

    std::string_view Take(std::size_t end)
    {
        const std::string_view taken = m_rest.substr(0, end);
        m_rest.remove_prefix(taken.size());
        m_line += std::count(taken.begin(), taken.end(), '\n');
        return taken;
    }

    /** @return a bracket, a word, or a string with its quotes; nothing at the end */
    std::string_view TakeToken()
    {
        Take(m_rest.find_first_not_of(GML_SPACES));
        while (!m_rest.empty() && m_rest[0] == '#')
        {
            Take(m_rest.find('\n'));
            Take(m_rest.find_first_not_of(GML_SPACES));
        }
        if (m_rest.substr(0, 1) != "\"")
        {
            return Take(std::max<std::size_t>(m_rest.find_first_of(" \t\n[]\""), 1));
        }
        const std::size_t closing = m_rest.find('"', 1);
        if (closing == std::string_view::npos)
        {
            Reject("this quote is never closed");
        }
        return Take(closing + 1);
    }

    /** Reads to the end of a list, and has the lists in it read. @return its keys and values */
    GraphFields ReadList(std::size_t depth, const ListReader& readInner)
    {
        if (depth > MAX_NESTING)
        {
            Reject(DescribeNestingLimit());
        }
        GraphFields fields;
        for (std::string_view key = TakeToken(); key != (depth == 0 ? "" : "]"); key = TakeToken())
        {
            const std::string_view value = TakeToken();
            if (value.empty())
            {
                Reject("the file ends too soon for GML");
            }
            if (key[0] == '"' || key[0] == '[' || key[0] == ']' || IsDigit(key[0]) || value == "]")
            {
                Reject("expected a key and its value, not " + Quote(key) + " and " + Quote(value));
            }
            if (value == "[")
            {
                readInner(ToLower(key));
            }
            if (value != "[" || depth > 1 || (ToLower(key) != "node" && ToLower(key) != "edge"))
            {
                fields.emplace_back(key,
                                    value[0] == '"' ? Trim(value.substr(1, value.size() - 2))
                                                    : value);
            }
        }
        return fields;
    }

    GraphFields SkipList(std::size_t depth)
    {
        return ReadList(depth, [this, depth](const std::string&) { SkipList(depth + 1); });
    }

    void ReadGraph()
    {
        GraphFields own = ReadList(1, [this](const std::string& key) {
            const std::size_t line = m_line;
            GraphFields fields = SkipList(2);
            if (key == "node")
            {
                const std::string id = Extract(fields, "id");
                AtLine(m_file.path, line, [&] { m_builder.AddNode(id, fields, line); });
            }
            else if (key == "edge")
            {
                m_edges.push_back({line, std::move(fields)});
            }
        });
        Extract(own, "directed");
        Extract(own, "multigraph");
        AtLine(m_file.path, m_line, [&] { m_builder.TakeGraphFields(own); });
    }

    const TopologyText& m_file;
    std::string_view m_rest{m_file.text};
    std::size_t m_line{1};
    GraphBuilder m_builder;
    std::vector<Edge> m_edges;
};

} // namespace

std::optional<RouterGraph>
ParseGml(const TopologyText& file)
{
    constexpr std::size_t HEAD_BYTES = 4096; // room for Creator, Version and comments
    const std::string head =
        ToLower(file.text.substr(file.lines[0].text.data() - file.text.data(), HEAD_BYTES));
    for (auto at = head.find("graph"); at != std::string::npos; at = head.find("graph", at + 1))
    {
        const std::size_t next = head.find_first_not_of(GML_SPACES, at + 5);
        if (next != std::string::npos && head[next] == '[')
        {
            return GmlReader(file).Read();
        }
    }
    return std::nullopt;
}

} // namespace ns3::discovery
