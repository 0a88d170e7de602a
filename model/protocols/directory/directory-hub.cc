// SPDX-License-Identifier: GPL-2.0-only

#include "directory-hub.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::discovery::directory
{

NS_LOG_COMPONENT_DEFINE("DiscoveryDirectoryHub");

namespace
{

/** Rounds without a lease after which a member is asked whether it is still there. */
constexpr uint32_t SILENT_ROUNDS = 3 * LEASE_ROUNDS + 1;

/** Rounds without word from a leader after which a term ends. A new leader takes far fewer. */
constexpr uint32_t UNWATCHED_ROUNDS = 12;

} // namespace

Hub::Hub(PeerContext& peer, Inquiries& inquiries, Mirroring mirroring, bool withTolerances)
    : m_peer(peer),
      m_inquiries(inquiries),
      m_term(peer.TakeToken()),
      m_mirrors(peer, m_copies, m_term, mirroring)
{
    NS_LOG_INFO(peer.GetAddress() << " becomes a hub");
    if (withTolerances)
    {
        m_advisor.emplace();
    }
}

bool
Hub::SetGrid(std::shared_ptr<const HubGrid> grid)
{
    const bool listed = m_slot.has_value();
    m_grid = std::move(grid);
    m_slot = m_grid->FindSlot({m_peer.GetAddress(), m_term});
    m_reportedFeeds = m_openFeeds;
    UpdateRow();
    return m_slot || !listed;
}

void
Hub::NotifyWatched(bool ready)
{
    m_unwatchedRounds = 0;
    if (ready && !std::exchange(m_ready, true))
    {
        m_reportedFeeds = m_openFeeds;
        UpdateRow();
    }
}

void
Hub::UpdateRow()
{
    if (!m_slot)
    {
        return;
    }
    const uint32_t columns = HubGrid::CountColumns(m_grid->rows);
    const auto first = m_grid->posts.begin() + (*m_slot - *m_slot % columns);
    std::vector<Post> others(first, first + columns);
    others.erase(others.begin() + *m_slot % columns);
    m_mirrors.SetRow(others, m_ready);
}

bool
Hub::Serve(const PeerAddress& from, const SearchRequest& request, const Cause& cause)
{
    const uint32_t columns = HubGrid::CountColumns(request.rows);
    const bool forRow = request.scope == SearchRequest::Scope::Row;
    if (!m_ready || !m_slot || request.rows != m_grid->rows ||
        request.place != (forRow ? *m_slot / columns : *m_slot))
    {
        return false;
    }
    const auto search = std::make_shared<HubSearch>(m_peer, m_inquiries, from, request, cause);
    const HubSearch::Yield own = search->Search(m_copies);
    for (uint32_t column = 0; forRow && column < columns; ++column)
    {
        if (const uint32_t slot = request.place * columns + column; slot != *m_slot)
        {
            const Copies* mirror = m_mirrors.Find(m_grid->posts[slot]);
            mirror ? void(search->Search(*mirror))
                   : search->AddHub(m_grid->posts[slot].address, slot);
        }
    }
    search->Start();
    // Origins take turns among the columns, so this hub's queries are like those of each mirror.
    if (m_advisor && (forRow || !m_mirrors.IsMirrored()))
    {
        m_advisor->NotifyQuery(request.query, m_mirrors.IsMirrored() ? columns : 1, own.owners > 0);
    }
    if (forRow)
    {
        m_mirrors.NotifyQuery(GetAskingCost(request.query) + own.bytes, cause);
    }
    return true;
}

void
Hub::Receive(const PeerAddress& from, FeedMessage message, const Cause& cause)
{
    if (message.mirror)
    {
        m_mirrors.Receive(from, std::move(message));
    }
    else if (message.kind == FeedMessage::Kind::Changes || message.term == m_term)
    {
        Member& member = m_members[from];
        const bool wasOpen = member.feed.IsOpen();
        member.silentRounds = 0;
        member.welcomed =
            message.kind == FeedMessage::Kind::Snapshot ? Simulator::Now() : member.welcomed;
        member.feed.Receive(std::move(message), [&](FeedMessage& due) { Apply(from, due, cause); });
        CountMembers(static_cast<int>(member.feed.IsOpen()) - static_cast<int>(wasOpen));
    }
}

void
Hub::Apply(const PeerAddress& owner, FeedMessage& message, const Cause& cause)
{
    if (const auto first = m_copies.lower_bound({owner, 0});
        message.kind != FeedMessage::Kind::Changes && first != m_copies.end() &&
        first->first.first == owner)
    {
        message.changes.insert(message.changes.begin(), {Change::Kind::Clear});
    }
    for (Change& change : message.changes)
    {
        change.owner = owner;
        if (m_advisor)
        {
            change.kind == Change::Kind::Patch ? Patch(change, message.step, cause)
                                               : m_advisor->Restart(change);
        }
        change.ApplyTo(m_copies);
    }
    if (!message.changes.empty())
    {
        m_mirrors.Forward(std::move(message.changes), cause);
    }
}

/** @return whether a member is in the farthest tenth, and clearly further than most */
bool
Hub::IsFar(const PeerAddress& owner)
{
    if (!m_farBeyond)
    {
        std::vector<Time> trips;
        for (const auto& [address, member] : m_members)
        {
            trips.push_back(member.roundTrip);
        }
        std::sort(trips.begin(), trips.end());
        m_farBeyond = Max(trips[trips.size() * 9 / 10], trips[trips.size() / 2] * 3 / 2);
    }
    return m_members[owner].roundTrip > m_farBeyond;
}

/** The hub widens its own tolerances first, so that it claims too much until the owner knows. */
void
Hub::Patch(Change& patch, uint32_t step, const Cause& cause)
{
    const auto old = m_copies.find({patch.owner, patch.id});
    const auto better = old != m_copies.end() && m_advisor && patch.updates > 0
                            ? m_advisor->Advise(old->second, patch, IsFar(patch.owner))
                            : std::nullopt;
    if (better)
    {
        NS_LOG_LOGIC("item " << patch.id << " of " << patch.owner << " gets new tolerances");
        patch.copy.tolerances.Widen(*better);
        ControlMessage advice(ControlMessage::Kind::Advice, step, patch.id);
        advice.tolerances = *better;
        m_peer.Send(patch.owner, advice, Purpose::Update, cause);
    }
}

/** Without upkeep, this alone tells the leader that the network has grown or shrunk. */
void
Hub::CountMembers(int change)
{
    constexpr uint32_t SLACK = 8;
    m_openFeeds += change;
    if (m_ready && m_grid &&
        (m_openFeeds > 2 * m_reportedFeeds + SLACK || 2 * m_openFeeds + SLACK < m_reportedFeeds))
    {
        m_reportedFeeds = m_openFeeds;
        m_peer.Send(m_grid->leader,
                    ControlMessage(ControlMessage::Kind::Recount),
                    Purpose::Maintenance,
                    {});
    }
}

void
Hub::AskForItems(const PeerAddress& owner)
{
    m_members[owner].silentRounds = 0;
    m_peer.Send(owner,
                ControlMessage(ControlMessage::Kind::Resend, m_term),
                Purpose::Maintenance,
                {});
}

void
Hub::Receive(const PeerAddress& from, const ControlMessage& message)
{
    if (message.kind == ControlMessage::Kind::Suspect)
    {
        for (const Candidate& suspect : message.peers)
        {
            if (const auto member = m_members.find(suspect.address);
                member != m_members.end() && member->second.feed.IsOpen())
            {
                AskForItems(suspect.address);
            }
        }
    }
    else if (message.kind == ControlMessage::Kind::Greeting)
    {
        if (const auto member = m_members.find(from); member != m_members.end())
        {
            member->second.roundTrip = Simulator::Now() - member->second.welcomed;
            m_farBeyond.reset();
        }
    }
    else if (message.kind != ControlMessage::Kind::Lease)
    {
        m_mirrors.Receive(from, message);
    }
    else if (message.number == m_term)
    {
        Member& member = m_members[from];
        member.silentRounds = 0;
        if (!member.feed.IsOpen() || !member.feed.HasReached(message.value))
        {
            AskForItems(from);
        }
    }
}

void
Hub::Drop(const PeerAddress& owner)
{
    if (const auto member = m_members.extract(owner); member && member.mapped().feed.IsOpen())
    {
        NS_LOG_INFO(m_peer.GetAddress() << " drops the items of " << owner);
        FeedMessage end;
        end.kind = FeedMessage::Kind::End;
        Apply(owner, end, {});
        CountMembers(-1);
    }
}

void
Hub::NotifyGone(const PeerAddress& peer)
{
    m_mirrors.NotifyGone(peer);
    // Without upkeep, no lease would bring back the items of a peer that was only cut off.
    if (m_peer.DetectsFailures())
    {
        Drop(peer);
    }
}

bool
Hub::KeepUp()
{
    for (auto next = m_members.begin(); next != m_members.end();)
    {
        auto& [address, member] = *next++;
        if (++member.silentRounds > SILENT_ROUNDS && address != m_peer.GetAddress())
        {
            member.feed.IsOpen() ? AskForItems(address) : Drop(PeerAddress(address));
        }
    }
    m_mirrors.KeepUp();
    return ++m_unwatchedRounds <= UNWATCHED_ROUNDS;
}

void
Hub::Visit(const std::function<void(const Copies&)>& visit) const
{
    visit(m_copies);
    m_mirrors.Visit(visit);
}

} // namespace ns3::discovery::directory
