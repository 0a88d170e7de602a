// SPDX-License-Identifier: GPL-2.0-only

#include "families.h"
#include "memory-check.h"

#include "ns3/discovery-maan-protocol.h"

namespace ns3::discovery
{

namespace
{

const ProtocolRegistration g_maan = [] {
    ProtocolEntry entry = MakeDhtEntry("maan",
                                       MaanProtocol::GetTypeId(),
                                       "MAAN: an item under each of its values on a Chord ring");
    const std::string type = "ns3::discovery::MaanProtocol::";
    entry.options.insert(entry.options.end(),
                         {{"maanUniformHash", type + "UniformHash"},
                          {"maanIterative", type + "Iterative"},
                          {"maanCarryMatches", type + "CarryMatches"},
                          {"maanRange", type + "Range", {"ParallelRange"}},
                          {"maanBroadcastAbove", type + "BroadcastAbove"}});
    entry.setUp = [](ProtocolRow& row) {
        SetUpDht(row, false);
        const ScenarioSettings& settings = row.GetSettings();
        const std::size_t holders = settings.upkeep
                                        ? std::min<std::size_t>(1 + std::stoul(row.Get("replicas")),
                                                                settings.workload.peers)
                                        : 1;
        RequireMemoryForCopies(row, [holders](const Item& item) {
            return holders * (sizeof(Record) + item.GetEntries().size() * sizeof(Item::Entry));
        });
        row.MarkIdle("maanCarryMatches", row.Get("maanRange") == "parallel");
    };
    entry.color = "#d55e00";
    entry.place = 3;
    return entry;
}();

const ProtocolRegistration g_maanTuned = MakeNamedRow(
    "maan-tuned",
    "maan:maanRange=parallel:fingers=proximity:rememberHolders=true:combineUpdates=true",
    "#8b3a00");

} // namespace

} // namespace ns3::discovery
