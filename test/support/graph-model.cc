// SPDX-License-Identifier: GPL-2.0-only

#include "graph-model.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <set>

namespace ns3::discovery::test::graph
{

namespace
{

using Bits = std::bitset<64>;

/** The peers with their routing indexes. Equations and algorithms have the Report's numbers. */
class IndexedGraph
{
  public:
    IndexedGraph(const std::vector<Link>& links,
                 std::vector<std::optional<double>> values,
                 uint32_t bins)
        : m_values(std::move(values)),
          m_bins(bins),
          m_arcsOf(m_values.size())
    {
        for (const auto& [a, b, external] : links)
        {
            m_arcsOf.at(a).push_back(m_arcs.size());
            m_arcs.push_back({b, external, {}, {}});
            m_arcsOf.at(b).push_back(m_arcs.size());
            m_arcs.push_back({a, external, {}, {}});
        }
        for (uint32_t arc = 0; arc < m_arcs.size(); ++arc)
        {
            GetLinkIndex(arc);
        }
    }

    /**
     * Algorithms 1 and 5, breadth first. The list of groups in a query saves messages and changes
     * no answer, so the query cache alone ends the loops here.
     */
    Answer Ask(const Range& range)
    {
        Bits wanted;
        for (uint32_t bin = GetBin(range.low); bin <= GetBin(range.high); ++bin)
        {
            wanted.set(bin);
        }
        std::vector<std::optional<uint32_t>> hops(m_values.size());
        hops[range.origin] = 0;
        std::vector<uint32_t> reached{range.origin};
        for (std::size_t next = 0; next < reached.size(); ++next)
        {
            const uint32_t peer = reached[next];
            for (uint32_t arc : m_arcsOf[peer])
            {
                const uint32_t neighbor = m_arcs[arc].to;
                if (!hops[neighbor] && ((GetLinkIndex(arc) | GetExternalIndex(arc)) & wanted).any())
                {
                    hops[neighbor] = *hops[peer] + 1;
                    reached.push_back(neighbor);
                }
            }
        }

        Answer answer;
        answer.span = reached.size() - 1;
        answer.radius = *hops[reached.back()];
        for (uint32_t peer = 0; peer < m_values.size(); ++peer)
        {
            const std::optional<double>& value = m_values[peer];
            const bool match = value && range.low <= *value && *value <= range.high;
            answer.matches += match ? 1 : 0;
            answer.found += match && hops[peer] ? 1 : 0;
            answer.candidates += (GetLocalIndex(peer) & wanted).any() ? 1 : 0;
        }
        return answer;
    }

    /** Algorithm 3. @return the messages that it and Algorithm 4 send */
    uint64_t Update(const Change& change, bool sendToAll)
    {
        const Bits before = GetLocalIndex(change.peer);
        m_values[change.peer] = change.value;
        return GetLocalIndex(change.peer) == before ? 0 : Tell(change.peer, change.peer, sendToAll);
    }

  private:
    /** One direction of a link, with the indexes that the peer at its start keeps. */
    struct Arc
    {
        uint32_t to;
        bool external;
        std::optional<Bits> linkIndex;
        std::optional<Bits> externalIndex;
    };

    /** The two directions of a link stand side by side. */
    static uint32_t Reverse(uint32_t arc)
    {
        return arc ^ 1;
    }

    uint32_t GetBin(double value) const
    {
        return std::min(static_cast<uint32_t>(value * m_bins), m_bins - 1);
    }

    /** Equation 1. */
    Bits GetLocalIndex(uint32_t peer) const
    {
        return m_values[peer] ? Bits().set(GetBin(*m_values[peer])) : Bits();
    }

    /** Equations 2 and 5: what the peer at the arc's end would say of its side of its group. */
    Bits Summarize(uint32_t arc)
    {
        const uint32_t peer = m_arcs[arc].to;
        Bits bits = GetLocalIndex(peer);
        for (uint32_t onward : m_arcsOf[peer])
        {
            if (onward != Reverse(arc) && !m_arcs[onward].external)
            {
                bits |= GetLinkIndex(onward);
            }
        }
        return bits;
    }

    Bits GetLinkIndex(uint32_t arc)
    {
        std::optional<Bits>& index = m_arcs[arc].linkIndex;
        if (!index)
        {
            index = Summarize(arc);
        }
        return *index;
    }

    /** Equation 6. */
    Bits GetExternalIndex(uint32_t arc)
    {
        if (m_arcs[arc].external)
        {
            return GetLinkIndex(arc);
        }
        std::optional<Bits>& index = m_arcs[arc].externalIndex;
        if (!index)
        {
            Bits bits;
            for (uint32_t onward : m_arcsOf[m_arcs[arc].to])
            {
                bits |= onward == Reverse(arc) ? Bits() : GetExternalIndex(onward);
            }
            index = bits;
        }
        return *index;
    }

    /** Algorithm 4: a peer passes on the news that it has from `source`. @return the messages */
    uint64_t Tell(uint32_t peer, uint32_t source, bool sendToAll)
    {
        uint64_t messages = 0;
        for (uint32_t arc : m_arcsOf[peer])
        {
            const uint32_t neighbor = m_arcs[arc].to;
            if (neighbor == source)
            {
                continue;
            }
            const Bits bits = Summarize(Reverse(arc));
            if (bits != GetLinkIndex(Reverse(arc)))
            {
                m_arcs[Reverse(arc)].linkIndex = bits;
                messages += 1 + Tell(neighbor, peer, sendToAll);
            }
            else if (sendToAll)
            {
                ++messages;
            }
        }
        return messages;
    }

    std::vector<std::optional<double>> m_values;
    uint32_t m_bins;
    std::vector<Arc> m_arcs;
    std::vector<std::vector<uint32_t>> m_arcsOf; // those that start at each peer
};

} // namespace

Outcome
Play(const std::vector<Link>& links, const Workload& workload, uint32_t bins, bool sendToAll)
{
    IndexedGraph overlay(links, workload.values, bins);
    Outcome outcome;
    for (const Range& range : workload.queries)
    {
        outcome.answers.push_back(overlay.Ask(range));
    }
    for (const Change& change : workload.updates)
    {
        outcome.updateMessages += overlay.Update(change, sendToAll);
    }
    return outcome;
}

std::vector<Link>
Generator::DrawTree(uint32_t peers, uint32_t degree)
{
    std::vector<Link> links;
    for (uint32_t peer = 1; peer < peers; ++peer)
    {
        links.push_back({degree == 0 ? Below(peer) : (peer - 1) / degree, peer, false});
    }
    return links;
}

std::vector<Link>
Generator::DrawForest(uint32_t peers, double meanSize, bool scaleFree)
{
    const auto least = static_cast<uint32_t>(std::ceil(meanSize / 3));
    const auto most = static_cast<uint32_t>(meanSize * 5 / 3);
    std::vector<Link> links;
    std::vector<uint32_t> starts{0}; // the first peer of each group, and then the number of peers
    while (starts.back() < peers)
    {
        const uint32_t first = starts.back();
        const uint32_t size = std::min(least + Below(most - least + 1), peers - first);
        for (const Link& link : DrawTree(size, 0))
        {
            links.push_back({first + link.a, first + link.b, false});
        }
        starts.push_back(first + size);
    }
    auto drawMember = [&](uint32_t group) {
        return starts[group] + Below(starts[group + 1] - starts[group]);
    };
    const uint32_t groups = starts.size() - 1;
    for (const auto& [a, b] : scaleFree ? DrawScaleFreeGraph(groups) : DrawRegularGraph(groups))
    {
        links.push_back({drawMember(a), drawMember(b), true});
    }
    return links;
}

/** After a triangle, each group links to two earlier ones, in proportion to their degrees. */
Generator::Pairs
Generator::DrawScaleFreeGraph(uint32_t groups)
{
    Pairs pairs{{0, 1}, {1, 2}, {2, 0}};
    for (uint32_t group = 3; group < groups; ++group)
    {
        std::set<uint32_t> chosen;
        while (chosen.size() < 2)
        {
            const auto [a, b] = pairs[Below(pairs.size())];
            chosen.insert(Below(2) == 0 ? a : b);
        }
        for (uint32_t earlier : chosen)
        {
            pairs.emplace_back(earlier, group);
        }
    }
    return pairs;
}

/** Pairs four link ends a group at random, until a pairing has no loop and no double link. */
Generator::Pairs
Generator::DrawRegularGraph(uint32_t groups)
{
    std::set<std::pair<uint32_t, uint32_t>> pairs;
    std::vector<uint32_t> ends;
    auto takeEnd = [&] {
        std::swap(ends[Below(ends.size())], ends.back());
        const uint32_t group = ends.back();
        ends.pop_back();
        return group;
    };
    while (pairs.size() < 2 * groups)
    {
        if (pairs.empty())
        {
            ends.clear();
            for (uint32_t group = 0; group < groups; ++group)
            {
                ends.insert(ends.end(), 4, group);
            }
        }
        const uint32_t a = takeEnd();
        const uint32_t b = takeEnd();
        if (a == b || !pairs.insert(std::minmax(a, b)).second)
        {
            pairs.clear();
        }
    }
    return {pairs.begin(), pairs.end()};
}

Workload
Generator::DrawItems(uint32_t peers, double density)
{
    Workload workload;
    workload.values.resize(peers);
    for (std::optional<double>& value : workload.values)
    {
        if (DrawUnit() < density)
        {
            value = DrawUnit();
        }
    }
    return workload;
}

void
Generator::AddQueries(Workload& workload, uint32_t count, double width)
{
    for (uint32_t i = 0; i < count; ++i)
    {
        const double low = DrawUnit() * (1 - width);
        workload.queries.push_back({Below(workload.values.size()), low, low + width});
    }
}

void
Generator::AddUpdates(Workload& workload, uint32_t count)
{
    while (count > 0)
    {
        if (const uint32_t peer = Below(workload.values.size()); workload.values[peer])
        {
            workload.updates.push_back({peer, DrawUnit()});
            --count;
        }
    }
}

// The standard's distributions differ between libraries, so these two use the raw numbers.

std::pair<Answer, uint64_t>
Generator::Walk(const std::vector<Link>& links,
                const Workload& workload,
                const Range& query,
                uint32_t walkers,
                uint32_t steps,
                uint32_t limit)
{
    std::vector<std::vector<uint32_t>> neighbors(workload.values.size());
    for (const Link& link : links)
    {
        neighbors[link.a].push_back(link.b);
        neighbors[link.b].push_back(link.a);
    }
    auto matches = [&](uint32_t peer) {
        const std::optional<double>& value = workload.values[peer];
        return value && query.low <= *value && *value <= query.high;
    };
    std::set<uint32_t> visited{query.origin};
    uint64_t taken = 0;
    for (uint32_t walker = 0; walker < walkers; ++walker)
    {
        std::set<uint32_t> found;
        uint32_t previous = query.origin;
        uint32_t peer = query.origin;
        for (uint32_t step = 0;; ++step, ++taken)
        {
            visited.insert(peer);
            if (matches(peer))
            {
                found.insert(peer);
            }
            if (step == steps || (limit > 0 && found.size() == limit))
            {
                break;
            }
            uint32_t next = previous;
            while (next == previous && (step == 0 || neighbors[peer].size() > 1))
            {
                next = neighbors[peer][Below(neighbors[peer].size())];
            }
            previous = peer;
            peer = next;
        }
    }
    Answer answer;
    answer.span = visited.size() - 1;
    for (uint32_t peer = 0; peer < workload.values.size(); ++peer)
    {
        answer.matches += matches(peer) ? 1 : 0;
        answer.found += matches(peer) ? visited.count(peer) : 0;
    }
    return {answer, taken};
}

uint32_t
Generator::Below(std::size_t count)
{
    return m_random() % count;
}

double
Generator::DrawUnit()
{
    return static_cast<double>(m_random()) / 0x1p32;
}

} // namespace ns3::discovery::test::graph
