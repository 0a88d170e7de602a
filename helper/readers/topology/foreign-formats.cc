// SPDX-License-Identifier: GPL-2.0-only

// Formats that are known and not read, with the way to one that is.

#include "model/data/text.h"
#include "topology-formats.h"

namespace ns3::discovery
{

namespace
{

std::string
ThroughNetworkx(const std::string& reader)
{
    return "convert it with NetworkX: python3 -c \"import json, networkx as nx; "
           "json.dump(nx.node_link_data(nx." +
           reader + "('IN')), open('OUT.json', 'w'))\"";
}

} // namespace

void
RejectForeignFormat(const TopologyText& file)
{
    constexpr std::size_t HEAD_BYTES = 8192; // room for comments
    const std::string head =
        ToLower(file.text.substr(file.lines[0].text.data() - file.text.data(), HEAD_BYTES));
    auto has = [&head](std::string_view mark) { return head.find(mark) != std::string::npos; };
    auto hasLine = [&head](const std::string& start) {
        return ("\n" + head).find("\n" + start) != std::string::npos;
    };
    auto reject = [&file](const std::string& format, const std::string& remedy) {
        throw InputError(file.path + ": this is " + format + ", which is not read; " + remedy);
    };
    const std::string byHand =
        "an edge list with the header 'source,target,delay (ms),rate (Mbps)'";
    const std::string sndlib = "TopoHub has SNDlib's networks as GML; or convert it into ";
    const bool xml = head[0] == '<' && !has("<graphml");
    if (xml && has("<gexf"))
    {
        reject("GEXF", "export it from Gephi as GraphML, or " + ThroughNetworkx("read_gexf"));
    }
    if (xml && (has("simgrid") || has("<platform")))
    {
        reject("a SimGrid platform",
               "convert it into " + byHand +
                   ", with a row for each route, and the latency and bandwidth of its links");
    }
    if ((xml && (has("sndlib") || has("<networkstructure"))) || hasLine("?sndlib"))
    {
        reject("an SNDlib network", sndlib + byHand + ", with a row for each of its links");
    }
    if (hasLine("*vertices"))
    {
        reject("a Pajek network", ThroughNetworkx("read_pajek"));
    }
    if (hasLine("%%matrixmarket"))
    {
        reject("a Matrix Market file",
               "convert it into an edge list: delete its comments and its line of sizes");
    }
    const auto words = SplitWords(std::string_view(head).substr(0, head.find_first_of("{\n")));
    if (has("{") && (has("--") || has("->")) && !words.empty() &&
        (words[0] == "digraph" || words[0] == "strict" ||
         (words[0] == "graph" && head.find('{') < head.find('['))))
    {
        reject("Graphviz's DOT", "convert it into GML with Graphviz's gv2gml");
    }
}

} // namespace ns3::discovery
