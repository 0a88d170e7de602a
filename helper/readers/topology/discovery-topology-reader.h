// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TOPOLOGY_READER_H
#define DISCOVERY_TOPOLOGY_READER_H

#include "ns3/discovery-reading-options.h"
#include "ns3/discovery-router-graph.h"

namespace ns3
{
class TopologyReader;
}

namespace ns3::discovery
{

/** What a topology file may leave open. The fields are discovery-sim's flags of the same names. */
struct TopologyOptions
{
    /** Of delays that have none: "ms" unless given. "none" says that the numbers are no delays. */
    std::string delayUnit{};

    /** Of links without a delay or coordinates: the median of the others unless given, or 1 ms. */
    std::optional<Time> linkDelay{};

    /** Of an edge list or a matrix, where its numbers do not tell. */
    std::optional<DecimalMark> decimalMark{};

    /** Other names for its columns and keys. */
    Renames rename{};

    /** Whether the rates of hosts are read, which Shadow's graphs have. No flag has this name. */
    bool hostRates{true};
};

/**
 * Reads a graph, an edge list or round trips between sites, in any format that the manual lists.
 * The content tells which. Throws InputError.
 * @return all its routers, with notes on what was assumed; a grave one starts with `warning: `
 */
RouterGraph ReadTopology(const std::string& path, const TopologyOptions& options = {});

/**
 * Takes the links of a reader whose Read() has been called, with their attributes `Delay` and
 * `DataRate`. The reader's own nodes stay unused. Throws InputError.
 * @return the same
 */
RouterGraph ImportTopology(const TopologyReader& reader, const TopologyOptions& options = {});

} // namespace ns3::discovery

#endif // DISCOVERY_TOPOLOGY_READER_H
