// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TOPOLOGY_FORMATS_H
#define DISCOVERY_TOPOLOGY_FORMATS_H

#include "graph-builder.h"
#include "helper/readers/text-file.h"
#include "model/data/error-context.h"

namespace ns3::discovery
{

/** A topology file that has been read. */
struct TopologyText
{
    std::string path;            ///< for messages
    std::string_view text;       ///< all of it
    std::vector<TextLine> lines; ///< those with content; at least one
    TopologyOptions options;     ///< what the user says of it
};

/** Throws an InputError that says how to convert the file, if its format is known and not read. */
void RejectForeignFormat(const TopologyText& file);

// Each gives nothing if the text has not the look of its format, and throws InputError if it has
// that, and a fault.

std::optional<RouterGraph> ParseGraphml(const TopologyText& file);         ///< @return its graph
std::optional<RouterGraph> ParseGml(const TopologyText& file);             ///< @return its graph
std::optional<RouterGraph> ParseNodeLink(const TopologyText& file);        ///< @return its graph
std::optional<RouterGraph> ParseNdnSim(const TopologyText& file);          ///< @return its graph
std::optional<RouterGraph> ParseHpcc(const TopologyText& file);            ///< @return its graph
std::optional<RouterGraph> ParseBrite(const TopologyText& file);           ///< @return its graph
std::optional<RouterGraph> ParseInet(const TopologyText& file);            ///< @return its graph
std::optional<RouterGraph> ParseRocketfuelMap(const TopologyText& file);   ///< @return its graph
std::optional<RouterGraph> ParseAsRelationships(const TopologyText& file); ///< @return its graph
std::optional<RouterGraph> ParseRoundTripMatrix(const TopologyText& file); ///< @return its sites

/** @return the graph of a text with a link a line, which is what remains; throws InputError */
RouterGraph ParseEdgeList(const TopologyText& file);

} // namespace ns3::discovery

#endif // DISCOVERY_TOPOLOGY_FORMATS_H
