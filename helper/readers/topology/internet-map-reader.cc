// SPDX-License-Identifier: GPL-2.0-only

// Measured maps without delays: Rocketfuel's of routers, and CAIDA's of autonomous systems.

#include "model/data/text.h"
#include "topology-formats.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** `uid @place [+] [bb] (neighbours) [&external] -> <uid> ... {-uid} ... =name rN` */
bool
IsMapRouter(const TextLine& line)
{
    const auto words = SplitWords(line.text.substr(0, line.text.find("->")));
    return line.text.find("->") != std::string_view::npos && words.size() > 2 &&
           IsDigits(words[0]) && words[1][0] == '@';
}

/** `-uid =address rN` */
bool
IsMapOutsider(const TextLine& line)
{
    return line.text[0] == '-' && line.text.find('=') != std::string_view::npos;
}

void
AddMapLinks(GraphBuilder& builder, std::string_view line)
{
    const std::string_view router = SplitWords(line)[0];
    const std::size_t name = line.find('=');
    if (name == std::string_view::npos)
    {
        throw InputError("the line ends before the router's name");
    }
    line = line.substr(0, name);
    for (auto at = line.find('<'); at != std::string_view::npos; at = line.find('<', at + 1))
    {
        const std::string_view id = line.substr(at + 1, line.find('>', at) - at - 1);
        if (!IsDigits(id))
        {
            throw InputError(Quote(id) + " is not a router's number");
        }
        builder.TakeNode(std::string(id));
        builder.AddEdge(router, id);
    }
}

/** @return the relationship in `AS|AS|RELATIONSHIP[|SOURCE]`, or nothing for any other line */
std::string_view
FindRelationship(const TextLine& line)
{
    const auto cells = Split(line.text, '|');
    const bool fits = (cells.size() == 3 || cells.size() == 4) && IsDigits(Trim(cells[0])) &&
                      IsDigits(Trim(cells[1]));
    const std::string_view kind = fits ? Trim(cells[2]) : std::string_view();
    return kind == "-1" || kind == "0" || kind == "1" || kind == "2" ? kind : std::string_view();
}

} // namespace

std::optional<RouterGraph>
ParseRocketfuelMap(const TopologyText& file)
{
    const auto first = std::find_if_not(file.lines.begin(), file.lines.end(), IsMapOutsider);
    if (first == file.lines.end() || !IsMapRouter(*first))
    {
        return std::nullopt;
    }
    GraphBuilder builder(file.path,
                         "a Rocketfuel map, without the routers of other networks",
                         file.options,
                         GraphBuilder::Listing::BothWays);
    std::vector<TextLine> routers;
    std::remove_copy_if(first, file.lines.end(), std::back_inserter(routers), IsMapOutsider);
    for (const TextLine& line : routers)
    {
        AtLine(file.path, line.number, [&] {
            if (!IsMapRouter(line))
            {
                throw InputError("expected 'UID @PLACE ... -> <UID> ...', not " + Quote(line.text));
            }
            builder.AddNode(std::string(SplitWords(line.text)[0]));
        });
    }
    for (const TextLine& line : routers)
    {
        AtLine(file.path, line.number, [&] { AddMapLinks(builder, line.text); });
    }
    return builder.Finish();
}

std::optional<RouterGraph>
ParseAsRelationships(const TopologyText& file)
{
    // Only customers, or peers alone, tell it from a list of short delays.
    auto count = [&file](std::string_view kind) -> std::size_t {
        return std::count_if(file.lines.begin(), file.lines.end(), [kind](const TextLine& line) {
            return FindRelationship(line) == kind;
        });
    };
    if (FindRelationship(file.lines[0]).empty() ||
        (count("-1") == 0 && count("0") < file.lines.size()))
    {
        return std::nullopt;
    }
    GraphBuilder builder(file.path,
                         "AS relationships, with a router for each system and no routing policy",
                         file.options,
                         GraphBuilder::Listing::BothWays);
    for (const TextLine& line : file.lines)
    {
        AtLine(file.path, line.number, [&] {
            if (FindRelationship(line).empty())
            {
                throw InputError("expected 'AS|AS|RELATIONSHIP', not " + Quote(line.text));
            }
            const auto cells = Split(line.text, '|');
            builder.TakeNode(std::string(Trim(cells[0])));
            builder.TakeNode(std::string(Trim(cells[1])));
            builder.AddEdge(Trim(cells[0]), Trim(cells[1]));
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
