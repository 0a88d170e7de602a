// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SPREAD_TRACKER_H
#define DISCOVERY_SPREAD_TRACKER_H

#include "discovery-records.h"

#include <boost/container/small_vector.hpp>
#include <functional>
#include <unordered_map>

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

    /** Fetches what is known of an operation, if it has been seen lately. */
    void Prefetch(const OperationId& id) const;

    /** Reports all operations as they stand. */
    void Flush();

  private:
    struct QueryPart
    {
        Traffic query;
        Traffic reply;
        PeerTally searched;
        PeerTally matched;
    };

    struct Followed
    {
        QueryPart& GetQueryPart();

        int64_t lastActive{0}; // at the latest: the time of the first report since
        bool active{false};    // since the latest report

        uint32_t radius{0};
        uint32_t groupHops{0};
        std::unique_ptr<QueryPart> queryPart;
        PeerTally reached;
    };

    /** Few operations are under way at a time, so most are found here without the large map. */
    struct Recent
    {
        OperationId id;
        Followed* followed{nullptr};
    };

    static constexpr std::size_t RECENT = 2048;

    Followed& Follow(const OperationId& id);
    void Report(bool all);

    uint32_t m_peers;
    int64_t m_patience;
    Sink m_sink;
    std::unordered_map<OperationId, Followed, MemberHash> m_followed;
    std::vector<Recent> m_recent{RECENT};
    int64_t m_nextReport{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_SPREAD_TRACKER_H
