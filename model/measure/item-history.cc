// SPDX-License-Identifier: GPL-2.0-only

#include "item-history.h"

#include "ns3/discovery-record.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

ItemHistory::ItemHistory(const PeerDirectory& directory, const GroundTruth& truth)
    : m_directory(directory),
      m_truth(truth)
{
}

void
ItemHistory::NotifyItem(uint32_t item)
{
    constexpr std::size_t MOST_CHANGES = 32;
    Past& past = m_pasts[item];
    if (past.changes.size() == MOST_CHANGES)
    {
        // One that an explanation holds must go on to learn of its messages.
        if (past.changes.front().use_count() <= 2)
        {
            m_changes.erase(past.changes.front()->operation);
        }
        past.changes.erase(past.changes.begin());
    }
    m_latest = std::make_shared<Change>(Change{Simulator::Now(), m_truth.GetItem(item)});
    past.changes.push_back(m_latest);
    past.lostCopies.clear(); // as its owner sends them anew
}

void
ItemHistory::NotifyAnnounced(const OperationId& id)
{
    m_latest->operation = id;
    m_changes[id] = m_latest;
}

ItemHistory::Change*
ItemHistory::FindChange(const Transfer& message)
{
    const auto found = m_changes.find(message.cause.operation);
    return found == m_changes.end() ? nullptr : found->second.get();
}

void
ItemHistory::NotifySent(const Transfer& message)
{
    Change* change = FindChange(message);
    if (const auto to = change ? m_directory.FindPeer(message.to) : std::nullopt)
    {
        change->underWay.emplace(*to, message.cause.message);
    }
}

void
ItemHistory::NotifyHandled(const Transfer& message)
{
    Change* change = FindChange(message);
    if (const auto to = change ? m_directory.FindPeer(message.to) : std::nullopt)
    {
        change->lastArrival = Simulator::Now();
        const auto [first, end] = change->underWay.equal_range(*to);
        const auto same = std::find_if(first, end, [&message](const auto& sent) {
            return sent.second == message.cause.message;
        });
        if (same != end)
        {
            change->underWay.erase(same);
        }
    }
}

void
ItemHistory::VisitCopies(
    uint32_t peer,
    const std::function<void(uint32_t, const Place&, const Item&)>& visit) const
{
    m_directory.GetPeers().Find(peer)->GetProtocol()->VisitRecords([&](const Record& record) {
        const auto owner = m_directory.FindPeer(record.owner);
        const auto item = owner ? m_directory.FindItem(*owner, record.id) : std::nullopt;
        if (item && record.item)
        {
            visit(*item, {record.filing.key, record.filing.index}, *record.item);
        }
    });
}

void
ItemHistory::NotifyDeparture(uint32_t peer, bool crashes)
{
    VisitCopies(peer, [&](uint32_t item, const Place& place, const Item& values) {
        m_hasLostCopies = true;
        m_pasts[item].lostCopies.insert_or_assign(
            place,
            LostCopy{Simulator::Now(), peer, crashes, values});
    });
}

void
ItemHistory::NotifyJoin(uint32_t peer)
{
    m_joined[peer] = Simulator::Now();
}

ItemHistory::Past
ItemHistory::Get(uint32_t item) const
{
    const auto found = m_pasts.find(item);
    Past past = found == m_pasts.end() ? Past() : found->second;
    if (const auto joined = m_joined.find(m_truth.GetOwner(item)); joined != m_joined.end())
    {
        past.joined = joined->second;
    }
    return past;
}

} // namespace ns3::discovery
