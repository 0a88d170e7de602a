// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPREAD_TRACKER_H
#define DISCOVERY_SPREAD_TRACKER_H

#include "discovery-records.h"

#include "ns3/discovery-free-list.h"

#include <boost/container/small_vector.hpp>
#include <deque>
#include <functional>

namespace ns3::discovery
{

/** Counts distinct peers: in a list while they are few, and then in a bit for each. */
class PeerTally
{
  public:
    /** Adds one of so many peers. */
    void Add(uint32_t peer, uint32_t peers);

    /** @return how many different ones were added */
    uint32_t Count();

  private:
    boost::container::small_vector<uint32_t, 8> m_words;
    bool m_bits{false};
};

/** Follows what operations cause at the peers of this process, until they have long been quiet. */
class SpreadTracker
{
  public:
    /** Takes the spread and traffic of an operation. Another part follows if that wakes again. */
    using Sink = std::function<void(const OperationId&, const QueryRecord&)>;

    /** Follows operations among so many peers, until they have been quiet for so long. */
    SpreadTracker(uint32_t peers, const Time& patience, Sink sink);

    /** Sees a message of the operation's own kind arrive, perhaps from another group. */
    void NotifyReceived(uint32_t peer, const Transfer& message, bool external = false);

    /** Sees a peer search. */
    void NotifySearch(uint32_t peer, const SearchReport& report);

    /** Adds to the traffic of a query or of its replies. */
    void Charge(const Transfer& transfer, const Traffic& traffic);

    /** Fetches what is known of an operation, in steps 0 and 1. */
    void Prefetch(const OperationId& id, uint32_t step) const;

    /** Reports all operations as they stand. */
    void Flush();

  private:
    struct QueryPart final : detail::Recycled<QueryPart>
    {
        Traffic query;
        Traffic reply;
        PeerTally searched;
        PeerTally matched;
    };

    struct Followed
    {
        QueryPart& GetQueryPart();

        OperationId id;
        int64_t lastActive{0}; // at the latest: the time of the first report since
        bool active{false};    // since the latest report

        uint32_t radius{0};
        uint32_t groupHops{0};
        std::unique_ptr<QueryPart> queryPart;
        PeerTally reached;
    };

    /** A place in a hash table with open addressing. */
    struct Place
    {
        uint32_t hash{0};
        uint32_t number{0}; // in m_followed, from 1; 0 if the place is free
    };

    std::size_t GetHome(uint32_t hash) const
    {
        return uint64_t{hash} * m_places.size() >> 32;
    }

    Followed& Follow(const OperationId& id);
    Followed& FindOrAdd(const OperationId& id);
    void List(uint32_t number);
    void ListAll();
    void Report(bool all);

    uint32_t m_peers;
    int64_t m_patience;
    Sink m_sink;
    std::deque<Followed> m_followed; // oldest first, so those under way lie close together
    std::vector<Place> m_places;
    Followed* m_latest{nullptr};
    std::size_t m_reportAtSize{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_SPREAD_TRACKER_H
