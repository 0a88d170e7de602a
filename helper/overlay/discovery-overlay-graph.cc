// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay-graph.h"

#include "ns3/discovery-forest-protocol.h"
#include "ns3/discovery-peer-helper.h"

#include <algorithm>
#include <map>

namespace ns3::discovery
{

namespace
{

void
WriteGraphml(std::ostream& os, const OverlayGraph& graph, bool directed)
{
    os << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="address" for="node" attr.name="address" attr.type="string"/>
  <key id="group" for="node" attr.name="group" attr.type="long"/>
  <graph edgedefault=")"
       << (directed ? "directed" : "undirected") << "\">\n";
    for (const OverlayGraph::Peer& peer : graph.peers)
    {
        os << "    <node id=\"" << peer.number << R"("><data key="address">)" << peer.address
           << "</data>";
        if (peer.group)
        {
            os << R"(<data key="group">)" << *peer.group << "</data>";
        }
        os << "</node>\n";
    }
    for (const OverlayGraph::Peer& peer : graph.peers)
    {
        for (uint32_t neighbor : peer.neighbors)
        {
            if (directed || peer.number < neighbor)
            {
                os << "    <edge source=\"" << peer.number << "\" target=\"" << neighbor
                   << "\"/>\n";
            }
        }
    }
    os << "  </graph>\n</graphml>\n";
}

void
WriteDot(std::ostream& os, const OverlayGraph& graph, bool directed)
{
    os << (directed ? "digraph" : "graph") << " overlay {\n";
    for (const OverlayGraph::Peer& peer : graph.peers)
    {
        os << "  " << peer.number << " [address=\"" << peer.address << '"';
        if (peer.group)
        {
            os << ", group=" << *peer.group;
        }
        os << "];\n";
        for (uint32_t neighbor : peer.neighbors)
        {
            if (directed || peer.number < neighbor)
            {
                os << "  " << peer.number << (directed ? " -> " : " -- ") << neighbor << ";\n";
            }
        }
    }
    os << "}\n";
}

} // namespace

OverlayGraph
OverlayGraph::Of(const ApplicationContainer& applications)
{
    const auto all = PeerHelper::GetPeers(applications);
    OverlayGraph graph;
    std::map<PeerAddress, uint32_t> numberOfAddress;
    for (uint32_t number = 0; number < all.size(); ++number)
    {
        if (all[number]->IsOnline() && !all[number]->HasLeft())
        {
            numberOfAddress[all[number]->GetAddress()] = number;
            graph.peers.push_back({number, all[number]->GetAddress(), std::nullopt, {}});
        }
    }
    for (Peer& peer : graph.peers)
    {
        const Ptr<DiscoveryProtocol> protocol = all[peer.number]->GetProtocol();
        if (const auto forest = DynamicCast<ForestProtocol>(protocol))
        {
            peer.group = forest->GetIndex().GetGroup();
        }
        for (const PeerAddress& address : protocol->GetNeighbors())
        {
            if (const auto found = numberOfAddress.find(address); found != numberOfAddress.end())
            {
                peer.neighbors.push_back(found->second);
            }
        }
        std::sort(peer.neighbors.begin(), peer.neighbors.end());
    }
    return graph;
}

bool
OverlayGraph::IsDirected() const
{
    std::vector<std::pair<uint32_t, uint32_t>> forth;
    std::vector<std::pair<uint32_t, uint32_t>> back;
    for (const Peer& peer : peers)
    {
        for (uint32_t neighbor : peer.neighbors)
        {
            forth.emplace_back(peer.number, neighbor);
            back.emplace_back(neighbor, peer.number);
        }
    }
    std::sort(back.begin(), back.end());
    return forth != back;
}

void
OverlayGraph::Write(std::ostream& os, GraphFormat format) const
{
    (format == GraphFormat::Graphml ? WriteGraphml : WriteDot)(os, *this, IsDirected());
}

} // namespace ns3::discovery
