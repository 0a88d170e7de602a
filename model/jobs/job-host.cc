// SPDX-License-Identifier: GPL-2.0-only

#include "job-host.h"

#include "ns3/discovery-codec.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryJobHost");

JobHost::JobHost(PeerApplication& peer, Watcher watcher)
    : m_peer(peer),
      m_watcher(std::move(watcher))
{
}

bool
JobHost::IsFree(ItemId item, const Item& amounts) const
{
    const Repository::Items& items = m_peer.GetRepository().GetItems();
    const auto found = items.find(item);
    const Item::Entries& entries = amounts.GetEntries();
    return found != items.end() &&
           std::all_of(entries.begin(), entries.end(), [&found](const Item::Entry& amount) {
               const Value* free = found->second.Find(amount.first);
               return free != nullptr && !(*free < amount.second);
           });
}

/** @return the place for the answer to a claim, and whether the claim is new */
std::pair<uint64_t*, bool>
JobHost::Remember(const ClaimId& claim)
{
    // Far longer than a transport keeps trying to deliver a copy of the claim.
    const Time oldest = Simulator::Now() - Minutes(30);
    while (!m_answered.empty() && m_answered.begin()->first < oldest)
    {
        m_answers.erase(m_answered.extract(m_answered.begin()).mapped());
    }
    const auto [answer, fresh] = m_answers.try_emplace(claim, 0);
    if (fresh)
    {
        m_answered.emplace(Simulator::Now(), claim);
    }
    return {&answer->second, fresh};
}

bool
JobHost::Decide(const PeerAddress& origin, const JobMessage& claim)
{
    const JobRequest& request = claim.request;
    CheckReceived(request, *m_peer.GetSchema());
    const auto [job, fresh] = Remember({origin, claim.token});
    if (fresh && !m_peer.HasLeft() && IsFree(claim.item, request.amounts) &&
        request.needs.Matches(m_peer.GetRepository().Get(claim.item)))
    {
        *job = Occupy(claim.item, request.amounts);
        SetEnd(*job, Simulator::Now() + Min(request.duration, Time::Max() - Simulator::Now()));
    }
    NS_LOG_INFO(m_peer.GetAddress() << (*job != 0 ? " grants" : " refuses") << " claim "
                                    << claim.token << " of " << origin);
    return *job != 0;
}

void
JobHost::Cancel(const PeerAddress& origin, uint64_t token)
{
    End(std::exchange(*Remember({origin, token}).first, 0));
}

uint64_t
JobHost::Occupy(ItemId item, const Item& amounts)
{
    if (!IsFree(item, amounts))
    {
        throw InputError("a running job holds more than its machine has free");
    }
    const uint64_t number = ++m_lastJob;
    Move(m_running[number] = {item, amounts}, 1);
    return number;
}

void
JobHost::SetEnd(uint64_t job, const Time& end)
{
    if (!m_frozen)
    {
        m_ends.emplace(end, job);
        m_alarm.Set<&JobHost::EndDue>(m_ends.begin()->first, this);
    }
}

void
JobHost::Freeze()
{
    m_frozen = true;
    m_ends.clear();
    m_alarm.Cancel();
}

void
JobHost::EndDue()
{
    while (!m_ends.empty() && m_ends.begin()->first <= Simulator::Now())
    {
        End(m_ends.extract(m_ends.begin()).mapped());
    }
    m_alarm.Set<&JobHost::EndDue>(m_ends.empty() ? Time::Max() : m_ends.begin()->first, this);
}

void
JobHost::End(uint64_t job)
{
    if (const auto running = m_running.extract(job))
    {
        Move(running.mapped(), -1);
    }
}

double
JobHost::GetFree(const Stock& stock)
{
    return stock.jobs == 0 ? stock.total : RoundFree(stock.total - stock.held);
}

/** Takes a job's amounts from its item, or gives them back. */
void
JobHost::Move(const Running& job, int step)
{
    const Repository::Items& items = m_peer.GetRepository().GetItems();
    const auto item = items.find(job.item); // which a script may have removed
    Item changes;
    for (const auto& [attribute, amount] : job.amounts.GetEntries())
    {
        const double now = item == items.end() ? 0 : item->second.Find(attribute)->GetNumber();
        Stock& stock = m_stocks.try_emplace({job.item, attribute}, Stock{now, now}).first->second;
        stock.total = now == stock.free ? stock.total : now + stock.held; // if a script has set it
        stock.jobs += step;
        stock.held += step * amount.GetNumber();
        stock.free = GetFree(stock);
        changes.Set(attribute, stock.free);
        if (stock.jobs == 0)
        {
            m_stocks.erase({job.item, attribute});
        }
    }
    m_watcher(job.amounts, step);
    if (item != items.end() && !changes.GetEntries().empty())
    {
        m_peer.Update(job.item, changes);
    }
}

void
JobHost::SetTotals(ItemId item, const Item& totals)
{
    Item changes = totals;
    for (const auto& [attribute, total] : totals.GetEntries())
    {
        if (const auto found = m_stocks.find({item, attribute}); found != m_stocks.end())
        {
            Stock& stock = found->second;
            stock.total = total.GetNumber();
            stock.free = GetFree(stock);
            changes.Set(attribute, stock.free);
        }
    }
    m_peer.Update(item, changes);
}

std::size_t
JobHost::Clear()
{
    const std::size_t count = m_running.size();
    while (!m_running.empty())
    {
        End(m_running.begin()->first);
    }
    m_ends.clear();
    m_answers.clear();
    m_answered.clear();
    m_alarm.Cancel();
    return count;
}

double
JobHost::GetHeld(ItemId item, AttributeId attribute) const
{
    const auto found = m_stocks.find({item, attribute});
    return found == m_stocks.end() ? 0 : found->second.held;
}

} // namespace ns3::discovery
