// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-topology-reader.h"

#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"
#include "topology-formats.h"

#include "ns3/discovery-error.h"

#include <cmath>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

RouterGraph
ParseRocketfuelLatencies(const std::string& text, const std::string& path)
{
    // Only the name tells Rocketfuel's two kinds of file apart.
    const std::string name = ToLower(std::filesystem::path(path).filename().string());
    if (name.find("weights") != std::string::npos)
    {
        throw InputError(path + ": Rocketfuel's weights are not delays; use its latencies file");
    }
    RouterGraph graph;
    std::map<std::string_view, uint32_t> routers;
    auto getRouter = [&](std::string_view label) {
        const auto [entry, fresh] = routers.emplace(label, routers.size());
        return fresh ? graph.AddRouter(std::string(label)) : entry->second;
    };
    for (const TextLine& line : GetContentLines(text))
    {
        try
        {
            const auto words = SplitWords(line.text);
            if (words.size() != 3)
            {
                throw InputError(
                    "expected GraphML, a square matrix of round trips with a diagonal of 0, or "
                    "Rocketfuel's 'ROUTER ROUTER MILLISECONDS', not " +
                    Quote(line.text));
            }
            graph.AddLink(
                {getRouter(words[0]), getRouter(words[1]), ParseLinkDelay(words[2]), std::nullopt});
        }
        catch (const InputError& error)
        {
            throw InputError(path, line.number, error.what());
        }
    }
    return graph;
}

} // namespace

Time
ParseLinkDelay(std::string_view text)
{
    const auto ms = ParseQuantity(text, "ms");
    if (!ms || *ms < 0 || *ms > 3.6e6)
    {
        throw InputError(Quote(text) + " is not a delay from 0 to an hour");
    }
    return NanoSeconds(std::llround(*ms * 1e6));
}

RouterGraph
ReadTopology(const std::string& path)
{
    const std::string text = ReadTextFile(path);
    const bool xml = Trim(text).substr(0, 1) == "<";
    if (auto matrix = xml ? std::nullopt : ParseRoundTripMatrix(text, path))
    {
        return *matrix;
    }
    RouterGraph graph = xml ? ParseGraphml(text, path) : ParseRocketfuelLatencies(text, path);
    if (graph.GetRouters().empty())
    {
        throw InputError(path + ": the file has no routers");
    }
    return graph;
}

} // namespace ns3::discovery
