// SPDX-License-Identifier: GPL-2.0-only

#ifndef REFRESH_TUNER_H
#define REFRESH_TUNER_H

#include "discovery-routing-index.h"

namespace ns3::discovery
{

/**
 * Decides when the fields of a RoutingIndex with one plane are refreshed, link by link, so that
 * each pays for its updates with the queries that it prunes. It does no I/O and reads no clock.
 *
 * A neighbour is never told less than the truth. A new bit is told at once. A cleared one waits for
 * the next new one, or for a query that came in vain. A field whose updates cost the neighbour more
 * than it prunes is muted at its request: all bits are claimed, until the queries that come in vain
 * outweigh the updates that would have been sent.
 */
class RefreshTuner
{
  public:
    /** The index must outlive the tuner. */
    explicit RefreshTuner(RoutingIndex& index);

    /**
     * Does what RoutingIndex::TakeUpdate() does. A link away from the root starts muted: nearly all
     * lies on this side of it, and what goes down it goes on to many.
     */
    IndexUpdate TakeUpdate(uint32_t link, const RoutingIndex::Parts& regardless, bool towardsRoot);

    /** A query has come over the link. @return whether an update is due on it */
    bool NotifyAsked(uint32_t link, const QueryMask& mask);

    /** A query has been kept from the link. */
    void NotifyPruned(uint32_t link, const QueryMask& mask);

    /** An update that fits the index has come. @return the fields to have muted, rising */
    std::vector<uint32_t> NotifyUpdate(uint32_t link, const IndexUpdate& update);

    /** Mutes fields at the neighbour's request; throws MalformedError if there are no such. */
    void Mute(uint32_t link, const std::vector<uint32_t>& fields);

    /** Starts afresh on a link with a new neighbour. */
    void RenewLink(uint32_t link);

    /** Forgets a link. The later ones move up. */
    void RemoveLink(uint32_t link);

  private:
    enum class Mode : uint8_t
    {
        New,
        Lazy,
        Due, ///< lazy, once the truth has been told
        Muted
    };

    /** For one field of one link, in bytes. */
    struct Account
    {
        float profit;     // of what the neighbour tells
        float waste{0};   // from what it has not been told
        uint32_t hash{0}; // of the latest truth, while muted
        Mode mode{Mode::New};
    };

    std::vector<Account>& GetAccounts(uint32_t link);

    RoutingIndex& m_index;
    std::vector<std::vector<Account>> m_accounts;
};

} // namespace ns3::discovery

#endif // REFRESH_TUNER_H
