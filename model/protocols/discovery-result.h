// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RESULT_H
#define DISCOVERY_RESULT_H

#include "ns3/discovery-query.h"
#include "ns3/discovery-traffic.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <numeric>

namespace ns3::discovery
{

/** How a query ended. Anything but Complete makes its answer partial. */
enum class QueryStatus : uint8_t
{
    Complete,    ///< every peer that was asked has answered, or any few were wanted and came
    Timeout,     ///< some answer did not come in time
    Unreachable, ///< a peer that was asked is gone, or a part of the overlay is being repaired
    Stopped      ///< the origin was not running, or left or crashed
};

/** @return the name of the status in result files */
inline std::string_view
ToString(QueryStatus status)
{
    constexpr std::array<std::string_view, 4> NAMES = {"complete",
                                                       "timeout",
                                                       "unreachable",
                                                       "stopped"};
    return NAMES[static_cast<std::size_t>(status)];
}

/** An item that a query found. */
struct Match
{
    /** Orders by owner, and then by id. */
    friend bool operator<(const Match& a, const Match& b)
    {
        return std::tie(a.owner, a.id) < std::tie(b.owner, b.id);
    }

    PeerAddress owner; ///< the peer that has it
    ItemId id{0};      ///< its number there
    Item item;         ///< its values when it was found; without ReplyValues, only its rank
};

/** Sorts matches, and keeps the first of each item. */
inline void
SortMatches(std::vector<Match>& matches)
{
    // Positions are cheaper to sort than matches.
    std::vector<uint32_t> order(matches.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&matches](uint32_t a, uint32_t b) {
        return matches[a] < matches[b];
    });
    std::vector<Match> sorted;
    sorted.reserve(matches.size());
    for (uint32_t position : order)
    {
        if (sorted.empty() || sorted.back() < matches[position])
        {
            sorted.push_back(std::move(matches[position]));
        }
    }
    matches = std::move(sorted);
}

/** Puts the best matches first, and drops those beyond the limit. Equals keep their order. */
inline void
SelectMatches(std::vector<Match>& matches, const Selection& selection)
{
    if (selection.orderBy)
    {
        std::stable_sort(matches.begin(), matches.end(), [&](const Match& a, const Match& b) {
            return selection.Prefers(selection.GetRank(a.item), selection.GetRank(b.item));
        });
    }
    if (selection.limit > 0 && matches.size() > selection.limit)
    {
        matches.resize(selection.limit);
    }
}

/**
 * Does so for a lookup, and draws lots among equals that compete for the last places. The lots
 * follow from ns-3's seed and run number, the lookup and the item. So all peers prefer the same
 * items without telling each other, and other lookups prefer others.
 */
void SelectMatches(std::vector<Match>& matches,
                   const Selection& selection,
                   const OperationId& lookup);

/** How many items match a query, as a peer can tell without asking. */
struct CountEstimate
{
    uint64_t low{0};    ///< on settled data no fewer match
    uint64_t likely{0}; ///< if values are even within a bin, and attributes independent
    uint64_t high{0};   ///< on settled data no more match
};

/** A peer has looked through what it keeps for a query, as the QuerySearch trace source shows. */
struct SearchReport
{
    OperationId id;   ///< the query
    PeerAddress peer; ///< who looked
    uint64_t matches; ///< that it found
};

/** The outcome of a lookup. */
struct QueryResult
{
    /** @return the time from the lookup to its end */
    Time GetLatency() const
    {
        return ended - issued;
    }

    OperationId id;                            ///< as the lookup returned it
    QueryStatus status{QueryStatus::Complete}; ///< how it ended
    std::vector<Match> matches;                ///< each once: by rank, owner and id
    Time issued;                               ///< when it was asked
    Time ended;                                ///< when it ended
    std::optional<Time> firstResult;           ///< when the origin had its first match
    uint32_t attempts{1};                      ///< 1, and its retries; `matches` has what all found
};

} // namespace ns3::discovery

#endif // DISCOVERY_RESULT_H
