// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECTORY_HUB_H
#define DISCOVERY_DIRECTORY_HUB_H

#include "hub-mirrors.h"
#include "hub-search.h"
#include "tolerance-advisor.h"

namespace ns3::discovery::directory
{

/** A peer's work in one term as a hub: it keeps copies of its members' items, and searches them. */
class Hub
{
  public:
    /** The peer and its inquiries must outlive the hub. */
    Hub(PeerContext& peer, Inquiries& inquiries, Mirroring mirroring, bool withTolerances);

    /** @return the number of this appointment */
    uint32_t GetTerm() const
    {
        return m_term;
    }

    /** Takes the peer's latest grid. @return false if that has ended the term */
    bool SetGrid(std::shared_ptr<const HubGrid> grid);

    /** The leader counts on this hub, and may know that all members have sent their items. */
    void NotifyWatched(bool ready);

    /** Starts a search, if the hub is in service at the place that is asked. @return whether it is
     */
    bool Serve(const PeerAddress& from, const SearchRequest& request, const Cause& cause);

    /** Handles the feed of a member or of another hub. */
    void Receive(const PeerAddress& from, FeedMessage message, const Cause& cause);

    /** Handles Greeting, Lease, Suspect, MirrorLease or MirrorResend. */
    void Receive(const PeerAddress& from, const ControlMessage& message);

    /** Drops the items of a member. */
    void Drop(const PeerAddress& owner);

    /** A peer has failed or restarted. */
    void NotifyGone(const PeerAddress& peer);

    /** Does a round of upkeep. @return false if no leader has watched this hub for long */
    bool KeepUp();

    /** Shows the copies of the members' items, and each mirror. */
    void Visit(const std::function<void(const Copies&)>& visit) const;

  private:
    struct Member
    {
        FeedReader feed;
        uint32_t silentRounds{0};
        Time welcomed{};
        Time roundTrip{}; // 0 until it is measured
    };

    void UpdateRow();
    void Apply(const PeerAddress& owner, FeedMessage& message, const Cause& cause);
    bool IsFar(const PeerAddress& owner);
    void Patch(Change& patch, uint32_t step, const Cause& cause);
    void CountMembers(int change);
    void AskForItems(const PeerAddress& owner);

    PeerContext& m_peer;
    Inquiries& m_inquiries;
    uint32_t m_term;
    std::shared_ptr<const HubGrid> m_grid;
    std::optional<uint32_t> m_slot;
    bool m_ready{false};
    uint32_t m_unwatchedRounds{0};
    uint32_t m_openFeeds{0};
    uint32_t m_reportedFeeds{0};     // as of the leader's latest count
    std::optional<Time> m_farBeyond; // a round trip; worked out when it is needed
    std::map<PeerAddress, Member> m_members;
    Copies m_copies;
    HubMirrors m_mirrors;
    std::optional<ToleranceAdvisor> m_advisor;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_DIRECTORY_HUB_H
