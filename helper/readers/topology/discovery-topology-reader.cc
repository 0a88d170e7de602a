// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-topology-reader.h"

#include "model/data/text.h"
#include "model/data/units.h"
#include "topology-formats.h"

#include "ns3/node.h"
#include "ns3/topology-reader.h"

namespace ns3::discovery
{

namespace
{

void
CheckOptions(const TopologyOptions& options)
{
    const std::string& unit = options.delayUnit;
    if (!unit.empty() && unit != "none" && FindUnit(unit).value_or(Unit{}).base != "s")
    {
        throw InputError("`delayUnit`: expected ns, us, ms, s or none, not " + Quote(unit));
    }
    if (options.linkDelay && (*options.linkDelay < Time() || *options.linkDelay > Hours(1)))
    {
        throw InputError("`linkDelay`: expected 0 to an hour");
    }
}

RouterGraph
ParseAnyFormat(const TopologyText& file)
{
    RejectForeignFormat(file);
    for (const auto parse : {ParseGraphml,
                             ParseNodeLink,
                             ParseBrite,
                             ParseGml,
                             ParseNdnSim,
                             ParseHpcc,
                             ParseRocketfuelMap,
                             ParseAsRelationships,
                             ParseInet,
                             ParseRoundTripMatrix})
    {
        if (auto graph = parse(file))
        {
            return std::move(*graph);
        }
    }
    return ParseEdgeList(file);
}

} // namespace

RouterGraph
ReadTopology(const std::string& path, const TopologyOptions& options)
{
    CheckOptions(options);
    const std::string text = ReadTextFile(path);
    const TopologyText file{path, text, GetContentLines(text), options};
    RouterGraph graph = file.lines.empty() ? RouterGraph() : ParseAnyFormat(file);
    if (graph.GetRouters().empty())
    {
        throw InputError(path + ": the file has no routers");
    }
    return graph;
}

RouterGraph
ImportTopology(const TopologyReader& reader, const TopologyOptions& options)
{
    CheckOptions(options);
    if (reader.LinksEmpty())
    {
        throw InputError(reader.GetFileName() +
                         ": the reader has no links; call its Read(), or use ReadTopology()");
    }
    GraphBuilder builder(reader.GetFileName(),
                         "the links of an ns3::TopologyReader",
                         options,
                         GraphBuilder::Listing::BothWays);
    for (auto link = reader.LinksBegin(); link != reader.LinksEnd(); ++link)
    {
        builder.TakeNode(link->GetFromNodeName());
        builder.TakeNode(link->GetToNodeName());
        builder.AddEdge(link->GetFromNodeName(),
                        link->GetToNodeName(),
                        {link->AttributesBegin(), link->AttributesEnd()});
    }
    return builder.Finish();
}

} // namespace ns3::discovery
