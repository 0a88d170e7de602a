// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TOLERANCE_ADVISOR_H
#define DISCOVERY_TOLERANCE_ADVISOR_H

#include "item-copy.h"

#include "ns3/nstime.h"

#include <deque>

namespace ns3::discovery::directory
{

/**
 * Finds the tolerances under which an item's updates, and the queries that have to ask its owner,
 * cost the fewest bytes. It goes by the hub's latest queries and the item's own changes, and by
 * those of the other items while it has seen few.
 */
class ToleranceAdvisor
{
  public:
    /** Starts to watch now. */
    ToleranceAdvisor();

    /**
     * @param query that the hub has searched for
     * @param weight how many queries it stands for, since mirrors answer some
     * @param asked whether some owner had to be asked
     */
    void NotifyQuery(const Query& query, double weight, bool asked);

    /** Takes a change that is no patch, after which an item's history starts anew, or is gone. */
    void Restart(const Change& change);

    /**
     * @param old a copy
     * @param patch that is about to be made to it
     * @param far whether its owner is among those whose answers take longest
     * @return better tolerances, if there are some
     */
    std::optional<Tolerances> Advise(const ItemCopy& old, const Change& patch, bool far);

  private:
    struct Seen
    {
        Time time;
        Query query;
        double cost; // of asking an owner, with the weight
        bool asked;  // whether some owner was
    };

    /** How one attribute changes. */
    struct Motion
    {
        double updates{0};
        double steps{0}; // the sum of their squares, or for all items of the logarithms of those
    };

    /** The motions since some time. */
    struct History
    {
        void ForgetBeyond(double updates);

        Time since{};
        boost::container::flat_map<AttributeId, Motion> motions{};
    };

    /** How an attribute is expected to change in as long a time as the item's history has. */
    struct Forecast
    {
        AttributeId attribute;
        double updates;
        double step;  // their deviation; infinite for a string
        bool redrawn; // whether a step goes about as far as the items are apart
    };

    using Forecasts = boost::container::small_vector<Forecast, 8>;

    const History& Record(const ItemCopy& old, const Change& patch);
    Forecasts MakeForecasts(const History& history, const Item& item) const;
    double GetShareWithin(const ItemCopy& copy, AttributeId attribute) const;
    double GuessHitChance(const ItemCopy& copy, const Query& query) const;
    double GetAskingCosts(const Forecasts& forecasts, const ItemCopy& copy, bool far) const;
    double GetCost(const Forecasts& forecasts,
                   const Time& period,
                   const ItemCopy& copy,
                   bool far) const;

    std::deque<Seen> m_queries;
    Time m_queriesSince;
    History m_all;
    std::map<AttributeId, std::deque<Value>> m_latestValues; // of any items
    std::map<std::pair<PeerAddress, ItemId>, History> m_histories;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_TOLERANCE_ADVISOR_H
