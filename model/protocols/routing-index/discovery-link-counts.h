// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_COUNTS_H
#define DISCOVERY_LINK_COUNTS_H

#include "ns3/discovery-index-layout.h"
#include "ns3/discovery-result.h"

namespace ns3::discovery
{

/** A count that is known to lie between two numbers. */
struct CountRange
{
    /** @return the number halfway between them */
    double GetMiddle() const
    {
        return static_cast<double>(low + high) / 2;
    }

    uint64_t low{0};  ///< the least that it can be
    uint64_t high{0}; ///< the most
};

/** New values for some counts of a link. */
struct CountUpdate
{
    uint32_t version{0};                                  ///< rises with each update of its sender
    std::vector<std::pair<uint32_t, CountRange>> entries; ///< counter 0 is all items; bins follow
};

/**
 * A histogram for each link of a tree: how many items lie behind it, in all and in each bin. It
 * does no I/O. A neighbour is told a range, and told again only when the count may have left it. No
 * range reaches further from its middle than a share `error` of that. A sum of such ranges is
 * another, so the bound does not grow along a path.
 */
class LinkCounts
{
  public:
    /** Counters by number. */
    using Counters = std::vector<uint32_t>;

    /** Starts with no items and no links. The layout must last until it is replaced. */
    LinkCounts(const IndexLayout& layout, AttributeId attributes, double error);

    /** Takes a layout with more attributes, whose bins are empty everywhere. */
    void Extend(const IndexLayout& layout, AttributeId attributes);

    /** Starts afresh on a link with a new neighbour, whose counts will replace the old. */
    void RenewLink(uint32_t link);

    /** Removes a link with its counts. The later ones move up. */
    void RemoveLink(uint32_t link);

    /** Forgets what the neighbour was told, so that the next update has every counter. */
    void ForgetSent(uint32_t link);

    /** Swaps one item for another; either may be null. @return the counters that may have changed
     */
    Counters ReplaceItem(const Item* before, const Item* after);

    /** Takes in an update, as RoutingIndex::Apply() does. @return the same */
    Counters Apply(uint32_t link, const CountUpdate& update);

    /** @return what the neighbour must be told of these counters, or if null of all */
    CountUpdate TakeUpdate(uint32_t link, const Counters* changed);

    /** @return the matches in the whole tree */
    CountEstimate Estimate(const Query& query) const;

    /** @return the bytes of the ranges that were received, at four for a number */
    uint64_t GetNBytes() const;

  private:
    struct Cell
    {
        CountRange received;
        CountRange sent;
        uint32_t version{0};
    };

    struct Link
    {
        std::vector<Cell> cells;
        bool sentKnown{true};
    };

    struct Guess
    {
        CountRange range;
        double likely;
    };

    Link& GetLink(uint32_t link);
    CountRange GetBehindOthers(const Link& link, uint32_t counter) const;
    Guess GuessPredicate(const Predicate& predicate) const;
    Guess GuessQuery(const Query& query) const;

    const IndexLayout* m_layout{nullptr};
    double m_error;
    uint32_t m_version{0};
    std::vector<uint32_t> m_firstCounters; // by attribute
    std::vector<CountRange> m_totals;      // of the peer and all its links
    std::vector<Link> m_links;
};

} // namespace ns3::discovery

#endif // DISCOVERY_LINK_COUNTS_H
