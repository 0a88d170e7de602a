// SPDX-License-Identifier: GPL-2.0-only

#include "hub-mirrors.h"

#include "ns3/log.h"

namespace ns3::discovery::directory
{

NS_LOG_COMPONENT_DEFINE("DiscoveryHubMirrors");

namespace
{

/** The losses at which the mirrors end. That costs little, unlike their return. */
constexpr double MOST_MIRROR_LOSSES = 3.5 * UPDATE_COST;

/** @return about the bytes of a snapshot */
double
EstimateSnapshotCost(const Copies& copies)
{
    const std::size_t values =
        copies.empty() ? 0 : copies.begin()->second.values.GetEntries().size();
    return 4 * UPDATE_COST + static_cast<double>(copies.size() * (9 + 9 * values));
}

} // namespace

HubMirrors::HubMirrors(PeerContext& peer, const Copies& own, uint32_t term, Mirroring mirroring)
    : m_peer(peer),
      m_own(own),
      m_term(term),
      m_mirroring(mirroring),
      m_mirrored(mirroring != Mirroring::Never)
{
}

void
HubMirrors::SetRow(const std::vector<Post>& others, bool ready)
{
    std::vector<Other> row;
    std::map<PeerAddress, Mirror> mirrors;
    for (const Post& post : others)
    {
        row.push_back({post, std::any_of(m_others.begin(), m_others.end(), [&](const Other& old) {
                           return old.post == post && old.inStep;
                       })});
        mirrors.insert(m_mirrors.extract(post.address));
    }
    m_others = std::move(row);
    m_mirrors = std::move(mirrors);
    m_ready = ready;
    SendStates({});
}

/** Brings those up to date that are not in step. */
void
HubMirrors::SendStates(const Cause& cause)
{
    FeedMessage message;
    message.kind = m_mirrored ? FeedMessage::Kind::Snapshot : FeedMessage::Kind::End;
    message.mirror = true;
    message.step = m_step;
    message.incarnation = m_peer.GetIncarnation();
    message.term = m_term;
    for (Other& other : m_others)
    {
        if (!m_ready || std::exchange(other.inStep, true))
        {
            continue;
        }
        if (m_mirrored && message.changes.empty())
        {
            for (const auto& [key, copy] : m_own)
            {
                message.changes.push_back({Change::Kind::Put, key.first, key.second, copy});
            }
        }
        m_peer.Send(other.post.address,
                    message,
                    cause.operation.serial == 0 ? Purpose::Maintenance : Purpose::Update,
                    cause);
    }
}

void
HubMirrors::Switch(bool mirrored, const Cause& cause)
{
    NS_LOG_INFO(m_peer.GetAddress() << (mirrored ? " starts" : " ends") << " its mirrors");
    m_mirrored = mirrored;
    ++m_step;
    for (Other& other : m_others)
    {
        other.inStep = false;
    }
    SendStates(cause);
}

void
HubMirrors::Forward(std::vector<Change> changes, const Cause& cause)
{
    if (!m_ready)
    {
        return;
    }
    m_savings = std::max(m_savings - UPDATE_COST, -MOST_MIRROR_LOSSES);
    if (!m_mirrored)
    {
        SendStates(cause); // to any that may have missed the end
        return;
    }
    if (m_savings <= -MOST_MIRROR_LOSSES && m_mirroring == Mirroring::Adaptive)
    {
        Switch(false, cause);
        return;
    }
    FeedMessage message;
    message.mirror = true;
    message.step = ++m_step;
    message.changes = std::move(changes);
    for (const Other& other : m_others)
    {
        if (other.inStep)
        {
            m_peer.Send(other.post.address,
                        message,
                        cause.operation.serial == 0 ? Purpose::Maintenance : Purpose::Update,
                        cause);
        }
    }
    SendStates(cause);
}

void
HubMirrors::NotifyQuery(double cost, const Cause& cause)
{
    const double snapshot = EstimateSnapshotCost(m_own);
    m_savings = std::min(m_savings + cost, snapshot);
    if (!m_mirrored && m_savings >= snapshot && m_mirroring == Mirroring::Adaptive)
    {
        Switch(true, cause);
    }
}

const Copies*
HubMirrors::Find(const Post& other) const
{
    const auto mirror = m_mirrors.find(other.address);
    return mirror != m_mirrors.end() && mirror->second.feed.IsOpen() &&
                   mirror->second.feed.GetTerm() == other.term
               ? &mirror->second.copies
               : nullptr;
}

void
HubMirrors::Visit(const std::function<void(const Copies&)>& visit) const
{
    for (const auto& [address, mirror] : m_mirrors)
    {
        visit(mirror.copies);
    }
}

void
HubMirrors::Receive(const PeerAddress& from, FeedMessage message)
{
    Mirror& mirror = m_mirrors[from];
    // A hub counts its steps anew in each term, and terms rise.
    if (message.kind != FeedMessage::Kind::Changes && mirror.feed.GetTerm() != 0 &&
        message.term != mirror.feed.GetTerm())
    {
        if (message.term < mirror.feed.GetTerm())
        {
            return;
        }
        mirror = {};
    }
    mirror.feed.Receive(std::move(message), [&mirror](const FeedMessage& due) {
        if (due.kind != FeedMessage::Kind::Changes)
        {
            mirror.copies.clear();
        }
        for (const Change& change : due.changes)
        {
            change.ApplyTo(mirror.copies);
        }
    });
}

void
HubMirrors::Receive(const PeerAddress& from, const ControlMessage& message)
{
    if (message.kind == ControlMessage::Kind::MirrorResend)
    {
        for (Other& other : m_others)
        {
            other.inStep &= other.post.address != from;
        }
        SendStates({});
    }
    else if (const FeedReader& feed = m_mirrors[from].feed;
             feed.GetTerm() != message.number || !feed.HasReached(message.value))
    {
        m_peer.SendOnce(from, ControlMessage(ControlMessage::Kind::MirrorResend));
    }
}

void
HubMirrors::NotifyGone(const PeerAddress& peer)
{
    m_mirrors.erase(peer);
    for (Other& other : m_others)
    {
        other.inStep &= other.post.address != peer;
    }
}

void
HubMirrors::KeepUp()
{
    if (m_ready && ++m_rounds % LEASE_ROUNDS == 0)
    {
        for (const Other& other : m_others)
        {
            m_peer.SendOnce(other.post.address,
                            ControlMessage(ControlMessage::Kind::MirrorLease, m_term, m_step));
        }
    }
    SendStates({});
}

} // namespace ns3::discovery::directory
