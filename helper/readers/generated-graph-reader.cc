// SPDX-License-Identifier: GPL-2.0-only

// The files of the topology generators Inet (Winick and Jamin) and BRITE (Medina and others).

#include "model/data/text.h"
#include "topology-formats.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

using Words = std::vector<std::string_view>;

/** @return the delay over a length in km, at so many ns for each */
Time
GetDelayOver(std::string_view length, double nanosecondsPerKm)
{
    const double km = ParseNumber(length).value_or(-1);
    if (km < 0 || km > 1e8)
    {
        throw InputError(Quote(length) + " is not a length");
    }
    return NanoSeconds(std::llround(km * nanosecondsPerKm));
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
          m_builder("BRITE", file.options)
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
        std::for_each(m_file.lines.begin(), nodes, [this](const TextLine& line) {
            ReadModel(SplitWords(line.text));
        });
        ReadSection(nodes, edges, &BriteReader::AddNode);
        ReadSection(edges, m_file.lines.end(), &BriteReader::AddEdge);
        m_builder.NoteCount(m_raised,
                            "links raised to the model's least rate of " +
                                FormatNumber(m_leastMbps.value_or(0)) + " Mb/s");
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

    /** A model's parameters end in its least and its greatest rate. */
    void ReadModel(const Words& words)
    {
        const auto least = words.size() > 8 && words[0] == "Model"
                               ? ParseNumber(words[words.size() - 2])
                               : std::nullopt;
        if (least > 0.0 && least <= ParseNumber(words.back()) &&
            (!m_leastMbps || least < m_leastMbps))
        {
            m_leastMbps = least;
        }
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
        const bool low = mbps && mbps < m_leastMbps;
        m_byLength += stated ? 0 : 1;
        m_raised += low ? 1 : 0;
        m_builder.AddLink(
            m_builder.GetRouter(words[1]),
            m_builder.GetRouter(words[2]),
            stated ? m_builder.ParseDelay(words[4]) : GetDelayOver(words[3], NANOSECONDS_PER_KM),
            ParseLinkRate(low ? FormatNumber(m_leastMbps.value_or(0)) : words[5], "Mbps"));
    }

    const TopologyText& m_file;
    GraphBuilder m_builder;
    std::optional<double> m_leastMbps;
    std::size_t m_raised{0};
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
    GraphBuilder builder(lengths ? "Inet, with weights as km of fibre (`delayUnit`)" : "Inet",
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
            builder.AddLink(builder.GetRouter(words[0]),
                            builder.GetRouter(words[1]),
                            lengths ? GetDelayOver(words[2], FIBER_NANOSECONDS_PER_KM)
                                    : builder.ParseDelay(words[2]));
        });
    }
    return builder.Finish();
}

} // namespace ns3::discovery
