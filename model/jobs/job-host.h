// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_HOST_H
#define DISCOVERY_JOB_HOST_H

#include "job-messages.h"
#include "model/peer-application.h"

#include "ns3/discovery-alarm.h"

#include <map>

namespace ns3::discovery
{

/** Runs jobs on one peer's items. An item's values are what its jobs leave free. */
class JobHost
{
  public:
    /** Is told of the amounts of a job that starts (1) or ends (-1). */
    using Watcher = std::function<void(const Item& amounts, int step)>;

    /** The peer must outlive this object. */
    JobHost(PeerApplication& peer, Watcher watcher);

    /** Starts the job if its amounts are free. A repeated claim gets the first answer again.
     * @return whether it did */
    bool Decide(const PeerAddress& origin, const JobMessage& claim);

    /** Ends the job of a claim, or has the claim refused if it has yet to come. */
    void Cancel(const PeerAddress& origin, uint64_t token);

    /** Starts a job that has no end yet; throws InputError unless it fits. @return its number here
     */
    uint64_t Occupy(ItemId item, const Item& amounts);

    /** Has a job end at this time, if it still runs. */
    void SetEnd(uint64_t job, const Time& end);

    /** Has no job end from now on, unless it is cancelled or the peer goes offline. */
    void Freeze();

    /** Sets values of an item as they would be without its jobs. */
    void SetTotals(ItemId item, const Item& totals);

    /** Ends all jobs and forgets all claims, as the peer has gone offline. @return how many ran */
    std::size_t Clear();

    /** @return how much of an item's attribute its jobs hold */
    double GetHeld(ItemId item, AttributeId attribute) const;

  private:
    using ClaimId = std::pair<PeerAddress, uint64_t>;

    struct Running
    {
        ItemId item;
        Item amounts;
    };

    /** One attribute of an item, while jobs hold a part of it. */
    struct Stock
    {
        double total;
        double free;      // as the item was last told
        uint32_t jobs{0}; // when it falls to 0, the total returns without any rounding
        double held{0};
    };

    bool IsFree(ItemId item, const Item& amounts) const;
    std::pair<uint64_t*, bool> Remember(const ClaimId& claim);
    void End(uint64_t job);
    void EndDue();
    void Move(const Running& job, int step);
    static double GetFree(const Stock& stock);

    PeerApplication& m_peer;
    Watcher m_watcher;
    std::map<uint64_t, Running> m_running;
    std::map<std::pair<ItemId, AttributeId>, Stock> m_stocks;
    std::multimap<Time, uint64_t> m_ends;
    std::map<ClaimId, uint64_t> m_answers; // the job's number, or 0 for a refusal
    std::multimap<Time, ClaimId> m_answered;
    uint64_t m_lastJob{0};
    bool m_frozen{false};
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_HOST_H
