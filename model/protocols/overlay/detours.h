// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DETOURS_H
#define DISCOVERY_DETOURS_H

#include "discovery-link-keeper.h"
#include "inquiries.h"

namespace ns3::discovery
{

/**
 * Takes a query round a lost link of a tree. For a lost child it goes to that child's children, and
 * for a lost parent it waits for the next. From there it spreads as usual, but as a search of its
 * own, which peers answer even if they have seen the query before.
 */
class Detours
{
  public:
    /** All must outlive this object. `links` and `filters` number the links alike. */
    Detours(PeerContext& peer,
            Inquiries& inquiries,
            const std::vector<LinkKeeper::Link>& links,
            RelayLinks& filters);

    /** Searches what lay behind a lost link. The callback may come at once. */
    void Start(uint32_t link,
               SearchRequest request,
               const Time& deadline,
               const Cause& cause,
               Inquiries::Callback callback);

    /** Handles a request for a part of the tree. */
    void Serve(const PeerAddress& from, SearchRequest request, const Cause& cause);

    /** Goes on with the searches that wait for a parent, if the peer has one now or needs none. */
    void Review();

    /** The peer is leaving. From now on it passes requests to these, its former children. */
    void Leave(std::vector<PeerAddress> children);

    /** @return the searches that wait for a parent */
    std::size_t GetNWaiting() const
    {
        return m_waiting.size();
    }

  private:
    using Link = LinkKeeper::Link;

    /** The part of a search that this peer has taken on. */
    struct Search;

    using Branch = std::shared_ptr<Search>;

    void Follow(const Branch& search, const Link& link);
    void Ask(const Branch& search, const Link& link);
    void GoRound(const Branch& search, const Link& link);
    static void Release(const Branch& search);

    PeerContext& m_peer;
    Inquiries& m_inquiries;
    const std::vector<Link>& m_links;
    RelayLinks& m_filters;
    std::vector<Branch> m_waiting;
    std::optional<std::vector<PeerAddress>> m_formerChildren; // once it has left
};

} // namespace ns3::discovery

#endif // DISCOVERY_DETOURS_H
