// SPDX-License-Identifier: GPL-2.0-only

#include "grid-wave.h"

#include <cmath>
#include <utility>

namespace ns3::discovery::directory
{

namespace
{

/** The leader tries so many candidates for each hub, and so gets the best eighth. */
constexpr std::size_t CANDIDATES_PER_HUB = 8;

/** A small subtree cannot tell how many hubs the whole tree needs. */
constexpr std::size_t LEAST_CANDIDATES = 96;

/** @return one copy for all peers that come to the same grid */
std::shared_ptr<const HubGrid>
ShareGrid(HubGrid grid)
{
    static std::weak_ptr<const HubGrid> latest;
    auto shared = latest.lock();
    if (!shared || !(*shared == grid))
    {
        shared = std::make_shared<const HubGrid>(std::move(grid));
        latest = shared;
    }
    return shared;
}

} // namespace

void
GridWave::Begin(HubGrid grid, uint32_t leastRows)
{
    m_grid = ShareGrid(std::move(grid));
    m_leastRows = leastRows;
    m_children.clear();
    m_census = {};
    m_owed = true;
}

bool
GridWave::Hear(const PeerAddress& from, const ControlMessage& announcement, bool trusted)
{
    const HubGrid& grid = announcement.grid;
    const bool sameLeader = m_grid && m_grid->leader == grid.leader;
    const bool overtaken = from == m_announcer && announcement.number <= m_lastNumber;
    const bool news = !overtaken && (sameLeader ? grid.edition > m_grid->edition : trusted);
    if (!news && !(m_owed && sameLeader && grid.edition == m_grid->edition))
    {
        // This peer has been counted elsewhere, or will not take the grid.
        m_peer.Send(from,
                    ControlMessage(ControlMessage::Kind::Confirm, grid.edition),
                    Purpose::Maintenance,
                    {});
        return false;
    }
    m_announcer = from;
    m_lastNumber = announcement.number;
    m_askers.resize(news ? 0 : m_askers.size());
    m_askers.push_back(from);
    return news;
}

void
GridWave::Tell(const PeerAddress& child)
{
    if (!m_grid)
    {
        return;
    }
    if (m_owed)
    {
        m_children[child] = true;
    }
    ControlMessage message(ControlMessage::Kind::Announce, m_peer.TakeToken());
    message.grid = *m_grid;
    m_peer.Send(child, message, Purpose::Maintenance, {});
}

void
GridWave::SetChildren(const std::vector<PeerAddress>& children)
{
    for (auto& [child, awaited] : m_children)
    {
        awaited &= std::count(children.begin(), children.end(), child) > 0;
    }
    for (const PeerAddress& child : children)
    {
        if (m_children.count(child) == 0)
        {
            Tell(child);
        }
    }
}

void
GridWave::NotifyGone(const PeerAddress& child)
{
    if (const auto told = m_children.find(child); told != m_children.end())
    {
        told->second = false;
    }
}

void
GridWave::HandleConfirm(const PeerAddress& child, const ControlMessage& message)
{
    const auto told = m_children.find(child);
    if (told != m_children.end() && message.number == m_grid->edition &&
        std::exchange(told->second, false))
    {
        m_census.peers += std::min(message.value, UINT32_MAX - m_census.peers);
        m_census.sample.insert(m_census.sample.end(), message.peers.begin(), message.peers.end());
    }
}

/** All peers rank by the same lots, so the sample of the whole is among those of the subtrees. */
void
GridWave::Trim()
{
    auto getPlace = [edition = m_grid->edition](const Candidate& peer) {
        return std::tuple(-peer.strength, OperationId{peer.address, edition}.Hash(), peer.address);
    };
    std::vector<Candidate>& sample = m_census.sample;
    std::sort(sample.begin(), sample.end(), [&](const Candidate& a, const Candidate& b) {
        return getPlace(a) < getPlace(b);
    });
    auto isSame = [](const Candidate& a, const Candidate& b) { return a.address == b.address; };
    sample.erase(std::unique(sample.begin(), sample.end(), isSame), sample.end());
    const uint32_t rows = std::max(HubGrid::ChooseRows(m_census.peers), m_leastRows);
    const std::size_t most =
        std::max(LEAST_CANDIDATES, CANDIDATES_PER_HUB * HubGrid::CountHubs(rows));
    sample.erase(sample.begin() + std::min(sample.size(), most), sample.end());
}

std::optional<Census>
GridWave::Confirm()
{
    if (!m_owed || std::any_of(m_children.begin(), m_children.end(), [](const auto& child) {
            return child.second;
        }))
    {
        return std::nullopt;
    }
    m_owed = false;
    m_children.clear();
    m_census.sample.push_back(
        {m_peer.GetAddress(), static_cast<uint8_t>(std::log2(m_peer.GetCapacity()))});
    Trim();
    ControlMessage message(ControlMessage::Kind::Confirm, m_grid->edition, m_census.peers);
    message.peers = m_census.sample;
    for (const PeerAddress& asker : std::exchange(m_askers, {}))
    {
        m_peer.Send(asker, message, Purpose::Maintenance, {});
        message = ControlMessage(message.kind, message.number); // lest the subtree count twice
    }
    return std::exchange(m_census, {});
}

void
GridWave::Clear()
{
    m_grid.reset();
    m_children.clear();
    m_askers.clear();
    m_owed = false;
}

} // namespace ns3::discovery::directory
