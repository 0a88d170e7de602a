// SPDX-License-Identifier: GPL-2.0-only

// The files of the topology generators Inet (Winick and Jamin) and BRITE (Medina and others).

#include "model/data/text.h"
#include "topology-formats.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace ns3::discovery
{

namespace
{

using Words = std::vector<std::string_view>;

/** @return the delay over a length in km, at so many ns for each */
std::string
GetDelayOver(std::string_view length, double nanosecondsPerKm)
{
    const double km = ParseNumber(length).value_or(-1);
    if (km < 0 || km > 1e8)
    {
        throw InputError(Quote(length) + " is not a length");
    }
    return std::to_string(std::llround(km * nanosecondsPerKm)) + "ns";
}

void
RequireWords(const Words& words, std::size_t least, const std::string& form)
{
    if (words.size() < least)
    {
        throw InputError("expected " + form);
    }
}

/** A file that was cut off must not pass for a smaller network. */
void
RequireCount(const TopologyText& file,
             const TextLine& line,
             std::optional<double> stated,
             std::size_t found)
{
    if (stated != static_cast<double>(found))
    {
        throw InputError(file.path,
                         line.number,
                         Quote(line.text) + " does not fit the " + std::to_string(found) +
                             " lines that follow");
    }
}

class BriteReader
{
  public:
    explicit BriteReader(const TopologyText& file)
        : m_file(file),
          m_builder(file.path, "BRITE", file.options)
    {
    }

    RouterGraph Read()
    {
        const auto nodes = FindSection("Nodes:");
        const auto edges = FindSection("Edges:");
        if (edges <= nodes || edges == m_file.lines.end())
        {
            throw InputError(m_file.path + ": BRITE needs 'Nodes:', and then 'Edges:'");
        }
        ReadSection(nodes, edges, &BriteReader::AddNode);
        ReadSection(edges, m_file.lines.end(), &BriteReader::AddEdge);
        if (m_slow > 0 && !m_file.options.rename.Has("bandwidth"))
        {
            m_builder.Warn(std::to_string(m_slow) +
                           " links are slower than 0.1 Mb/s; "
                           "`rename=bandwidth=unused` gives all links `coreRate` instead");
        }
        m_builder.NoteCount(m_byLength, "delays from lengths, at the speed of light as in BRITE");
        return m_builder.Finish();
    }

  private:
    using Position = std::vector<TextLine>::const_iterator;

    Position FindSection(std::string_view name) const
    {
        return std::find_if(m_file.lines.begin(), m_file.lines.end(), [name](const TextLine& line) {
            return line.text.substr(0, name.size()) == name;
        });
    }

    void ReadSection(Position heading, Position end, void (BriteReader::*add)(const Words&))
    {
        std::string digits;
        std::copy_if(heading->text.begin(),
                     heading->text.end(),
                     std::back_inserter(digits),
                     IsDigit);
        RequireCount(m_file, *heading, ParseNumber(digits), end - heading - 1);
        std::for_each(heading + 1, end, [&](const TextLine& line) {
            AtLine(m_file.path, line.number, [&] { (this->*add)(SplitWords(line.text)); });
        });
    }

    void AddNode(const Words& words)
    {
        RequireWords(words, 3, "a node's id and its place");
        m_builder.AddNode(std::string(words[0]));
    }

    void AddEdge(const Words& words)
    {
        constexpr double NANOSECONDS_PER_KM = 1e12 / 299'792'458;
        RequireWords(words, 6, "an edge's id, its ends, length, delay and bandwidth");
        const bool stated = ParseNumber(words[4]) != -1; // which links between systems may have
        const auto mbps = ParseNumber(words[5]);
        m_byLength += stated ? 0 : 1;
        m_slow += mbps < 0.1 ? 1 : 0;
        // The C++ generator rounds to two decimals, so its slowest links would have no rate at all.
        const std::string rate = mbps == 0.0 ? "0.005" : std::string(words[5]);
        if (!(mbps >= 0.0))
        {
            throw InputError(Quote(words[5]) + " is not a bandwidth");
        }
        const char* unit = m_file.options.delayUnit.empty() ? "ms" : "";
        m_builder.AddEdge(
            words[1],
            words[2],
            {{"delay",
              stated ? std::string(words[4]) + unit : GetDelayOver(words[3], NANOSECONDS_PER_KM)},
             {"bandwidth", rate + "Mbps"}});
    }

    const TopologyText& m_file;
    GraphBuilder m_builder;
    std::size_t m_slow{0};
    std::size_t m_byLength{0};
};

} // namespace

std::optional<RouterGraph>
ParseBrite(const TopologyText& file)
{
    const std::string_view first = file.lines[0].text;
    if (first.substr(0, 9) != "Topology:" || first.find("Nodes") == std::string_view::npos)
    {
        return std::nullopt;
    }
    return BriteReader(file).Read();
}

std::optional<RouterGraph>
ParseInet(const TopologyText& file)
{
    const Words counts = SplitWords(file.lines[0].text);
    if (counts.size() != 2 || file.lines.size() < 2 || !IsDigits(counts[0]) ||
        !IsDigits(counts[1]) || SplitWords(file.lines[1].text).size() != 3 ||
        SplitWords(file.lines[1].text)[0] != "0")
    {
        return std::nullopt;
    }
    const double nodes = ParseNumber(counts[0]).value_or(0);
    RequireCount(file,
                 file.lines[0],
                 nodes + ParseNumber(counts[1]).value_or(0),
                 file.lines.size() - 1);

    const bool lengths = file.options.delayUnit.empty();
    GraphBuilder builder(file.path,
                         lengths ? "Inet, with weights as km of fibre (`delayUnit`)" : "Inet",
                         file.options);
    for (std::size_t i = 1; i < file.lines.size(); ++i)
    {
        AtLine(file.path, file.lines[i].number, [&] {
            const Words words = SplitWords(file.lines[i].text);
            RequireWords(words, 3, "a node and its place, or two nodes and a weight");
            if (static_cast<double>(i) <= nodes)
            {
                builder.AddNode(std::string(words[0]));
                return;
            }
            builder.AddEdge(words[0],
                            words[1],
                            {{"delay",
                              lengths ? GetDelayOver(words[2], FIBER_NANOSECONDS_PER_KM)
                                      : std::string(words[2])}});
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
