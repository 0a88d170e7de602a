// SPDX-License-Identifier: GPL-2.0-only

// The topology files of two simulators that are built on ns-3: ndnSIM and HPCC.

#include "model/data/text.h"
#include "model/data/units.h"
#include "topology-formats.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

using Words = std::vector<std::string_view>;

/** @return the words from a position on, under the names of their columns */
GraphFields
NameWords(const Words& words, std::size_t first, std::string_view names)
{
    const Words columns = SplitWords(names);
    GraphFields fields;
    for (std::size_t i = first; i < words.size() && words[i][0] != '#'; ++i)
    {
        const std::string name = i - first < columns.size() ? std::string(columns[i - first])
                                                            : "column" + std::to_string(i + 1);
        const bool seconds = name == "delay" && ParseNumber(words[i]); // as ns-3 takes a bare time
        fields.emplace_back(name, std::string(words[i]) + (seconds ? "s" : ""));
    }
    return fields;
}

bool
IsQuantityOf(std::string_view word, std::string_view base)
{
    const auto [number, unit] = SplitQuantity(word);
    return ParseNumber(number) &&
           FindUnit(base == "bps" ? ToRateUnit(unit) : std::string(unit)).value_or(Unit{}).base ==
               base;
}

} // namespace

std::optional<RouterGraph>
ParseNdnSim(const TopologyText& file)
{
    auto findLine = [&file](std::string_view text) {
        return std::find_if(file.lines.begin(), file.lines.end(), [text](const TextLine& line) {
            return line.text == text;
        });
    };
    const auto routers = findLine("router");
    const auto links = findLine("link");
    if (routers >= links || (links == file.lines.end() && routers != file.lines.begin()))
    {
        return std::nullopt;
    }
    if (links == file.lines.end())
    {
        throw InputError(file.path + ": an ndnSIM topology needs a line 'link' after its routers");
    }
    GraphBuilder builder(file.path,
                         "an ndnSIM topology",
                         file.options,
                         GraphBuilder::Listing::BothWays);
    builder.NoteCount(routers - file.lines.begin(), "lines before 'router', which are not read");
    for (auto line = routers + 1; line != file.lines.end(); ++line)
    {
        const Words words = SplitWords(line->text);
        AtLine(file.path, line->number, [&] {
            if (line < links)
            {
                builder.AddNode(std::string(words[0]),
                                NameWords(words, 1, "comment yPos xPos partition"),
                                line->number);
            }
            else if (line > links && words.size() < 2)
            {
                throw InputError("expected 'ROUTER ROUTER RATE METRIC DELAY', not " +
                                 Quote(line->text));
            }
            else if (line > links)
            {
                builder.AddEdge(words[0],
                                words[1],
                                NameWords(words, 2, "rate metric delay queue loss"));
            }
        });
    }
    return builder.Finish();
}

std::optional<RouterGraph>
ParseHpcc(const TopologyText& file)
{
    const Words counts = SplitWords(file.lines[0].text);
    if (counts.size() != 3 || !std::all_of(counts.begin(), counts.end(), IsDigits))
    {
        return std::nullopt;
    }
    // The numbers of the switches come next, unless there are none.
    const std::size_t first = ParseNumber(counts[1]) > 0.0 ? 2 : 1;
    const Words link = first < file.lines.size() ? SplitWords(file.lines[first].text) : Words();
    if (link.size() < 4 || !IsQuantityOf(link[2], "bps") || !IsQuantityOf(link[3], "s"))
    {
        return std::nullopt;
    }
    const double nodes =
        std::min<double>(ParseNumber(counts[0]).value_or(0), GraphBuilder::MAX_ROUTERS + 1);
    const double links = ParseNumber(counts[2]).value_or(0);
    if (links > static_cast<double>(file.lines.size() - first))
    {
        throw InputError(file.path,
                         file.lines[0].number,
                         Quote(file.lines[0].text) + " does not fit the " +
                             std::to_string(file.lines.size() - first) + " links that follow");
    }
    GraphBuilder builder(file.path,
                         "an HPCC topology, whose hosts and switches are all routers",
                         file.options,
                         GraphBuilder::Listing::BothWays);
    for (std::size_t node = 0; static_cast<double>(node) < nodes; ++node)
    {
        AtLine(file.path, file.lines[0].number, [&] { builder.AddNode(std::to_string(node)); });
    }
    const std::size_t end = first + static_cast<std::size_t>(links);
    for (std::size_t i = first; i < end; ++i)
    {
        const Words words = SplitWords(file.lines[i].text);
        AtLine(file.path, file.lines[i].number, [&] {
            if (words.size() < 4)
            {
                throw InputError("expected 'NODE NODE RATE DELAY LOSS', not " +
                                 Quote(file.lines[i].text));
            }
            builder.AddEdge(words[0], words[1], NameWords(words, 2, "rate delay loss"));
        });
    }
    builder.NoteCount(file.lines.size() - end,
                      "lines after the stated number of links, which HPCC does not read either");
    return builder.Finish();
}

} // namespace ns3::discovery
