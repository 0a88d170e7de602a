// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol-setup.h"

#include "model/data/text.h"
#include "options.h"

namespace ns3::discovery
{

namespace
{

std::map<std::string, std::string>
ListOptionTexts(const ScenarioSettings& s)
{
    auto choose = [](auto value, std::initializer_list<const char*> words) {
        return std::string(words.begin()[static_cast<std::size_t>(value)]);
    };
    const auto& [join, neighbors, virtualNodes] = s.squidBalance;
    return {{"treeShape", choose(s.treeShape, {"balanced", "random", "proximity", "capacity"})},
            {"degree", std::to_string(s.degree)},
            {"groupGraph", choose(s.groupGraph, {"scale-free", "uniform", "random", "chain"})},
            {"groupSize", FormatNumber(s.groupSize)},
            {"equalGroups", choose(s.equalGroups, {"false", "true"})},
            {"groupDegree", FormatNumber(s.groupDegree)},
            {"linkProbability", s.linkProbability ? FormatNumber(*s.linkProbability) : ""},
            {"floodDegree", FormatNumber(s.floodDegree)},
            {"squidAxes", s.squidAxes},
            {"squidBalance",
             "none" + choose(join, {"", ",join"}) + choose(neighbors, {"", ",neighbors"}) +
                 choose(virtualNodes, {"", ",virtual"})},
            {"overlay", s.overlay},
            {"converged", choose(s.converged, {"false", "true"})},
            {"index", s.index ? choose(*s.index, {"bitmap", "joint", "histogram", "none"}) : ""},
            {"jointAxes", s.jointAxes},
            {"refresh", s.adaptiveRefresh ? choose(*s.adaptiveRefresh, {"eager", "adaptive"}) : ""},
            {"replies", s.directReplies ? choose(*s.directReplies, {"path", "direct"}) : ""}};
}

} // namespace

PeerHelper
ProtocolSetup::MakeHelper(const Schema& schema) const
{
    PeerHelper helper(typeId, schema);
    if (!link)
    {
        throw InputError("protocol " + Quote(name) + " needs a function that links its peers");
    }
    if (configure)
    {
        configure(helper);
    }
    return helper;
}

std::vector<std::string>
GetProtocolNames()
{
    std::vector<std::string> names;
    for (const ProtocolEntry& entry : GetProtocolEntries())
    {
        names.push_back(entry.name);
    }
    return names;
}

ProtocolSetup
MakeProtocolSetup(const std::string& name, const ScenarioSettings& settings)
{
    return ProtocolRow(FindProtocolEntry(name), name, settings).setup;
}

std::map<std::string, std::string>
ListChangedOptions(const ScenarioSettings& settings)
{
    std::map<std::string, std::string> options = ListOptionTexts(settings);
    for (const auto& [name, text] : ListOptionTexts({}))
    {
        if (options[name] == text)
        {
            options.erase(name);
        }
    }
    return options;
}

} // namespace ns3::discovery
