// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUB_SEARCH_H
#define DISCOVERY_HUB_SEARCH_H

#include "item-copy.h"
#include "model/protocols/overlay/inquiries.h"

#include <memory>

namespace ns3::discovery::directory
{

/**
 * One query at a hub. Exact copies answer at once. The owners of others that may match are asked,
 * as are the hubs of which there is no mirror; under a limit, only until enough has been found.
 */
class HubSearch : public std::enable_shared_from_this<HubSearch>
{
  public:
    /** What some copies have given. */
    struct Yield
    {
        double bytes{0};    ///< about those of their matches in a reply
        uint32_t owners{0}; ///< that are to be asked
    };

    /** The peer and its inquiries must outlive the search. */
    HubSearch(PeerContext& peer,
              Inquiries& inquiries,
              const PeerAddress& asker,
              SearchRequest request,
              const Cause& cause);

    /** Looks through some copies, but for those of the origin. @return what they have given */
    Yield Search(const Copies& copies);

    /** Adds the hub of a slot to those that are to be asked. */
    void AddHub(const PeerAddress& hub, uint32_t slot);

    /** Asks the others, and replies in the end. Their open requests keep this object alive. */
    void Start();

  private:
    /** A peer that has yet to be asked. */
    struct Lead
    {
        PeerAddress peer;
        std::optional<uint32_t> slot;  // if it is asked as a hub
        std::optional<Value> bestRank; // that it can have, if that is known
    };

    bool ComesAfter(const Lead& a, const Lead& b) const;
    void DropNeedlessLeads();
    void Continue();
    void Add(std::vector<Match> matches);

    PeerContext& m_peer;
    Inquiries& m_inquiries;
    PeerAddress m_asker;
    SearchRequest m_request;
    Cause m_cause;
    Time m_deadline;
    QueryStatus m_status{QueryStatus::Complete};
    std::vector<Match> m_matches;
    std::vector<Lead> m_leads; // the next is the last
    uint64_t m_searched{0};
    std::size_t m_batch;
    uint32_t m_awaited{0};
    uint32_t m_earlyReplies{0};
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_HUB_SEARCH_H
