// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EXPLANATION_H
#define DISCOVERY_EXPLANATION_H

#include "ns3/discovery-result.h"

namespace ns3::discovery
{

/** Where one query went, where its time was spent, and why its answer differs from the truth. */
struct Explanation
{
    /** Why an item was missed or stale. The manual says what each rests on. */
    enum class Reason : uint8_t
    {
        Unknown,
        Unpublished,      ///< its owner was holding a change back, under PublishEvery
        UpdateUnderWay,   ///< a change of it was still on its way to the index
        UpdateLost,       ///< such a change never got there
        HolderCrashed,    ///< a peer that kept its copy had gone offline
        HolderLeft,       ///< such a peer had left, and the copy had not reached the next
        OwnerJoining,     ///< its owner had joined, and no peer had a copy yet
        GroupNotReached,  ///< the query did not get to its owner's group
        OverlaySplit,     ///< no chain of links led from the origin to its owner
        HopLimit,         ///< its owner is further away than the query may go
        NotVisited,       ///< a search without an index did not pass its owner
        HolderNotVisited, ///< the query came to none of the peers that had a copy
        ReplyMissing,     ///< it was found, but the reply did not come before the query ended
        Overload,         ///< a full queue dropped a message of the query
        QueryCutOff,      ///< the query ended partial for another cause
        Displaced,        ///< under a limit, an item with outdated values took its place
        OwnerOffline,     ///< stale: its owner had left or crashed
        ChangedMeanwhile  ///< stale: it matched when it was found, and changed before the end
    };

    /** One message between two peers. Times count from the query's issue. */
    struct Message
    {
        uint32_t from{0};                ///< the sender
        uint32_t to{0};                  ///< the receiver
        Purpose purpose{Purpose::Query}; ///< why it was sent
        uint64_t bytes{0};               ///< of all its datagrams, with UDP and IP headers
        Time sent{};                     ///< when the transport got it
        std::optional<Time> departed{};  ///< when its first datagram left
        std::vector<Time> resent{};      ///< when a datagram of it was sent again
        std::optional<Time> received{};  ///< when all of it had arrived
        std::optional<Time> handled{};   ///< when it had waited and had its service time, if ever
    };

    /** An item that was missed or stale. */
    struct WrongItem
    {
        uint32_t item{0};   ///< its position among the timeline's items; any others follow those
        uint32_t owner{0};  ///< the peer that has it
        ItemId id{0};       ///< its id there
        std::string values; ///< as they were when the query ended
        Reason reason{Reason::Unknown}; ///< why
        std::string detail{};           ///< the same in words, with the peers and times
    };

    /** How the latency divides along the slowest chain. The four add up to it. */
    struct TimeSpent
    {
        Time atPeers; ///< between two messages: searching, or waiting for a timer
        Time sending; ///< behind other messages in the sender's window
        Time network; ///< from a message's first datagram to its arrival, with any retransmissions
        Time queued;  ///< waiting and being served at the receiver
    };

    /** @return how the latency divides */
    TimeSpent GetTimeSpent() const;

    uint64_t query{0};                         ///< its number in the results
    uint32_t origin{0};                        ///< the peer that asked
    std::string text;                          ///< what it asked
    QueryStatus status{QueryStatus::Complete}; ///< how it ended
    Time issued;                               ///< from the start of the measurement
    Time latency;                              ///< from then to its end
    uint64_t found{0};                         ///< the items that it returned
    std::vector<Message> messages;             ///< in the order of sending, also after its end
    std::vector<std::size_t> slowestChain;     ///< positions in `messages`, from the origin on
    std::vector<WrongItem> missed;             ///< matched all the time, and were not returned
    std::vector<WrongItem> stale;              ///< were returned, and did not match at the end
};

/** @return the words for a reason in result files */
std::string_view ToString(Explanation::Reason reason);

/** Writes an explanation for people. @return the stream */
std::ostream& operator<<(std::ostream& os, const Explanation& explanation);

} // namespace ns3::discovery

#endif // DISCOVERY_EXPLANATION_H
