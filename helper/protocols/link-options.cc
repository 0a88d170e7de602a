// SPDX-License-Identifier: GPL-2.0-only

#include "link-options.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/peer-application.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(IndexedLinks);
NS_OBJECT_ENSURE_REGISTERED(OverlayLinks);
NS_OBJECT_ENSURE_REGISTERED(TreeLinks);
NS_OBJECT_ENSURE_REGISTERED(ForestLinks);
NS_OBJECT_ENSURE_REGISTERED(RandomGraphLinks);

TypeId
IndexedLinks::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::IndexedLinks")
                            .SetParent<Object>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<IndexedLinks>()
                            .AddAttribute("Converged",
                                          "Whether the indexes are installed whole, or built by "
                                          "messages before the timeline.",
                                          BooleanValue(true),
                                          MakeBooleanAccessor(&IndexedLinks::converged),
                                          MakeBooleanChecker());
    return tid;
}

ProtocolOption
IndexedLinks::GetOption()
{
    return {"converged", GetTypeId().GetName() + "::Converged"};
}

TypeId
OverlayLinks::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::OverlayLinks")
                            .SetParent<IndexedLinks>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<OverlayLinks>()
                            .AddAttribute("File",
                                          "A list of edges, in place of links that are drawn.",
                                          StringValue(""),
                                          MakeStringAccessor(&OverlayLinks::file),
                                          MakeStringChecker());
    return tid;
}

TypeId
TreeLinks::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::TreeLinks")
            .SetParent<OverlayLinks>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<TreeLinks>()
            .AddAttribute(
                "Shape",
                "How the tree is built.",
                ChoiceValue(0),
                MakeAccessorHelper<ChoiceValue>(&TreeLinks::shape),
                MakeEnumChecker(0, "balanced", 1, "random", 2, "proximity", 3, "capacity"))
            .AddAttribute("Degree",
                          "The children of a peer in a balanced tree, and the most after a join.",
                          UintegerValue(5),
                          MakeUintegerAccessor(&TreeLinks::degree),
                          MakeUintegerChecker<uint32_t>(1));
    return tid;
}

TypeId
ForestLinks::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::ForestLinks")
            .SetParent<OverlayLinks>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<ForestLinks>()
            .AddAttribute("GroupGraph",
                          "How the groups are linked.",
                          ChoiceValue(0),
                          MakeAccessorHelper<ChoiceValue>(&ForestLinks::graph),
                          MakeEnumChecker(0, "scale-free", 1, "uniform", 2, "random", 3, "chain"))
            .AddAttribute(
                "GroupBy",
                "Whether a group is any peers of about the set number, or those of one site.",
                ChoiceValue(0),
                MakeAccessorHelper<ChoiceValue>(&ForestLinks::bySite),
                MakeEnumChecker(0, "size", 1, "site"))
            .AddAttribute("GroupSize",
                          "The mean number of peers in a group.",
                          DoubleValue(20),
                          MakeDoubleAccessor(&ForestLinks::groupSize),
                          MakeDoubleChecker<double>(1, 1e9))
            .AddAttribute("EqualGroups",
                          "Whether all groups have that size.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&ForestLinks::equalGroups),
                          MakeBooleanChecker())
            .AddAttribute("GroupDegree",
                          "The mean number of a group's links to other groups.",
                          DoubleValue(4),
                          MakeDoubleAccessor(&ForestLinks::groupDegree),
                          MakeDoubleChecker<double>(2, 1e9))
            .AddAttribute("LinkProbability",
                          "For a random graph of groups: the chance of a link between two peers of "
                          "different groups. If empty, it follows from the degree.",
                          StringValue(""),
                          MakeStringAccessor(&ForestLinks::linkProbability),
                          MakeStringChecker());
    return tid;
}

TypeId
RandomGraphLinks::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::RandomGraphLinks")
                            .SetParent<Object>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<RandomGraphLinks>()
                            .AddAttribute("Degree",
                                          "The mean number of a peer's links in the random graph.",
                                          DoubleValue(4),
                                          MakeDoubleAccessor(&RandomGraphLinks::degree),
                                          MakeDoubleChecker<double>(2, 1e4));
    return tid;
}

std::vector<double>
ListMessageTimes(const ProtocolRow& row)
{
    const ScenarioSettings& s = row.GetSettings();
    if (s.hosts.empty())
    {
        return {};
    }
    const Time usual = row.Create<PeerApplication>()->GetServiceTime();
    std::vector<std::string> notes; // which the scenario has given
    std::vector<HostClass> classes =
        ReadHostClasses(s.hosts, notes, s.workload.decimalMark, s.workload.rename);
    std::vector<double> times;
    uint64_t counted = 0;
    auto add = [&](const HostClass& hosts) {
        const DataRate rate =
            std::min(hosts.up.value_or(s.accessRate), hosts.down.value_or(s.accessRate));
        times.push_back(std::max(hosts.serviceTime.value_or(usual).GetSeconds(),
                                 800 / static_cast<double>(rate.GetBitRate())));
    };
    for (const HostClass& hosts : classes)
    {
        counted += hosts.count.value_or(s.workload.peers);
        if (hosts.count != 0U && hosts.share != 0.0)
        {
            add(hosts);
        }
    }
    if (counted < s.workload.peers)
    {
        add({});
    }
    return times;
}

} // namespace ns3::discovery
