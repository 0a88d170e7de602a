// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"

#include "ns3/discovery-tree-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_tree = [] {
    ProtocolEntry entry = MakeRoutingIndexEntry("tree",
                                                TreeProtocol::GetTypeId(),
                                                "Tree Vector: bitmap routing indexes on one tree",
                                                LinkInTree());
    entry.color = "#009e73";
    entry.place = 1;
    return entry;
}();

const ProtocolRegistration g_treeTuned =
    MakeNamedRow("tree-tuned",
                 "tree:treeShape=proximity:index=joint:refresh=adaptive:replies=direct",
                 "#005a42");

} // namespace

} // namespace ns3::discovery
