// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay-helper.h"

#include "helper/readers/text-file.h"
#include "model/data/text.h"

#include "ns3/discovery-peer-helper.h"
#include "ns3/discovery-routing-index-protocol.h"

namespace ns3::discovery
{

namespace
{

/** Plays the exchange of updates without a network, in an order that needs no repeats. */
class Converger
{
  public:
    explicit Converger(const std::vector<Ptr<RoutingIndexProtocol>>& protocols)
        : m_protocols(protocols),
          m_ends(protocols.size())
    {
    }

    void AddLink(uint32_t a, uint32_t linkAtA, uint32_t b, uint32_t linkAtB)
    {
        m_ends[a].push_back({a, linkAtA, b, linkAtB});
        m_ends[b].push_back({b, linkAtB, a, linkAtA});
    }

    void Run()
    {
        const std::vector<Direction> outwards = OrderFromRoots();
        Sweep(outwards); // settles the link vectors, and so each group's summary
        for (const auto& ends : m_ends)
        {
            for (const Direction& direction : ends)
            {
                if (IsExternal(direction))
                {
                    Tell(direction);
                }
            }
        }
        Sweep(outwards); // settles the external vectors
    }

  private:
    struct Direction
    {
        uint32_t from;
        uint32_t fromLink;
        uint32_t to;
        uint32_t toLink;
    };

    bool IsExternal(const Direction& direction) const
    {
        return m_protocols[direction.from]->GetIndex().IsExternal(direction.fromLink);
    }

    void Tell(const Direction& direction)
    {
        m_protocols[direction.to]->GetIndex().Apply(
            direction.toLink,
            m_protocols[direction.from]->GetIndex().TakeUpdate(direction.fromLink));
    }

    void Sweep(const std::vector<Direction>& outwards)
    {
        for (auto link = outwards.rbegin(); link != outwards.rend(); ++link)
        {
            Tell({link->to, link->toLink, link->from, link->fromLink});
        }
        for (const Direction& link : outwards)
        {
            Tell(link);
        }
    }

    /** @return the internal links, each after the one that leads to it from its group's root */
    std::vector<Direction> OrderFromRoots() const
    {
        std::vector<Direction> order;
        std::vector<bool> seen(m_ends.size());
        auto visit = [&](uint32_t peer) {
            seen[peer] = true;
            for (const Direction& direction : m_ends[peer])
            {
                if (!seen[direction.to] && !IsExternal(direction))
                {
                    order.push_back(direction);
                }
            }
        };
        std::size_t next = 0;
        for (uint32_t root = 0; root < m_ends.size(); ++root)
        {
            for (visit(root); next < order.size(); ++next)
            {
                visit(order[next].to);
            }
        }
        return order;
    }

    const std::vector<Ptr<RoutingIndexProtocol>>& m_protocols;
    std::vector<std::vector<Direction>> m_ends;
};

} // namespace

void
OverlayHelper::SetConverged(bool converged)
{
    m_converged = converged;
}

int64_t
OverlayHelper::AssignStreams(int64_t stream)
{
    return m_random.AssignStreams(stream);
}

Overlay
OverlayHelper::Install(const ApplicationContainer& peers)
{
    Overlay overlay = Generate(peers.GetN());
    const auto members = PeerHelper::GetPeers(peers);
    const auto protocols = PeerHelper::GetProtocols<RoutingIndexProtocol>(members);
    std::vector<PeerAddress> addresses;
    for (uint32_t peer = 0; peer < members.size(); ++peer)
    {
        if (overlay.GetNGroups() > 1 && !protocols[peer]->SupportsGroups())
        {
            throw InputError("an overlay of several groups needs ForestProtocol");
        }
        addresses.push_back(members[peer]->GetAddress());
    }

    const auto& groups = overlay.GetGroups();
    for (uint32_t peer = 0; peer < protocols.size(); ++peer)
    {
        protocols[peer]->GetIndex().SetGroup(groups[peer]);
    }
    Converger converger(protocols);
    for (const auto& [a, b, external] : overlay.GetLinks())
    {
        converger.AddLink(a,
                          protocols[a]->GetIndex().AddLink(addresses[b], groups[b]),
                          b,
                          protocols[b]->GetIndex().AddLink(addresses[a], groups[a]));
    }
    if (m_converged)
    {
        converger.Run();
    }
    for (const auto& protocol : protocols)
    {
        protocol->Announce();
    }
    return overlay;
}

TreeOverlayHelper::TreeOverlayHelper(TreeShape shape, uint32_t degree)
    : m_shape(shape),
      m_degree(degree)
{
    if (degree == 0)
    {
        throw InputError("a tree needs at least one child a peer");
    }
}

Overlay
TreeOverlayHelper::Generate(uint32_t peers)
{
    std::vector<OverlayLink> links;
    for (uint32_t peer = 1; peer < peers; ++peer)
    {
        links.push_back(
            {m_shape == TreeShape::Balanced ? (peer - 1) / m_degree : m_random.Below(peer), peer});
    }
    return {peers, std::move(links)};
}

EdgeListOverlayHelper::EdgeListOverlayHelper(std::vector<OverlayLink> links)
    : m_links(std::move(links))
{
}

void
EdgeListOverlayHelper::Load(const std::string& path)
{
    std::string text = ReadTextFile(path);
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return c == ',' || c == ';'; },
        ' ');
    std::vector<OverlayLink> links;
    std::vector<std::size_t> lines;
    for (const TextLine& line : GetContentLines(text))
    {
        const auto words = SplitWords(line.text);
        auto readPeer = [&](std::size_t word) {
            const double peer = word < words.size() ? ParseNumber(words[word]).value_or(-1) : -1;
            if (peer < 0 || peer > UINT32_MAX || !Value(peer).IsInteger() || words.size() > 3 ||
                (words.size() == 3 && ToLower(words[2]) != "external"))
            {
                throw InputError(path,
                                 line.number,
                                 "expected two peer numbers and perhaps 'external', not " +
                                     Quote(line.text));
            }
            return static_cast<uint32_t>(peer);
        };
        links.push_back({readPeer(0), readPeer(1), words.size() == 3});
        lines.push_back(line.number);
    }
    m_links = std::move(links);
    m_lines = std::move(lines);
    m_path = path;
}

Overlay
EdgeListOverlayHelper::Generate(uint32_t peers)
{
    if (m_path.empty())
    {
        return {peers, m_links};
    }
    try
    {
        return {peers, m_links};
    }
    catch (const OverlayError& error)
    {
        throw InputError(m_path, m_lines[error.link], error.what());
    }
    catch (const InputError& error)
    {
        throw InputError(m_path + ": " + error.what());
    }
}

} // namespace ns3::discovery
