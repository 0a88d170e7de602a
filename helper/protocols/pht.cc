// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "model/protocols/pht/pht-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_pht = [] {
    ProtocolEntry entry =
        MakeKeyIndexEntry("pht",
                          PhtProtocol::GetTypeId(),
                          "A prefix hash tree that splits and merges with the load, on any DHT");
    const std::string type = "ns3::discovery::PhtProtocol::";
    entry.options = {{"phtAxes", type + "Axes"},
                     {"phtUniformHash", type + "UniformHash"},
                     {"phtCapacity", type + "Capacity"}};
    entry.setUp = [](ProtocolRow& row) { FitCurveAxes(row, "phtAxes"); };
    entry.color = "#6a3d9a";
    return entry;
}();

} // namespace

} // namespace ns3::discovery
