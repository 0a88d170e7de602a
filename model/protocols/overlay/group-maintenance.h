// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GROUP_MAINTENANCE_H
#define DISCOVERY_GROUP_MAINTENANCE_H

#include "discovery-link-keeper.h"
#include "discovery-overlay-rules.h"

#include <set>

namespace ns3::discovery
{

/**
 * Keeps the peers of a group in one shallow tree, and the group within its bounds.
 *
 * No cycle can form, whatever is lost, late or concurrent. A peer gets a parent only by a request
 * that has come down from a leader, link by link; and while its own request is out, a peer neither
 * starts nor passes one down. Of the requests behind a cycle, the one made last would have had to
 * pass its own maker.
 */
class GroupMaintenance
{
  public:
    /** All must outlive this object. Without a `group`, groups have no numbers. */
    GroupMaintenance(PeerContext& peer,
                     LinkKeeper& links,
                     const OverlayRules& rules,
                     std::optional<uint32_t> group);

    /** Starts as a group of one, and looks for a place through the contacts. */
    void Join();

    /** Does a round of upkeep; until it is `settled`, the peer only learns its place. */
    void KeepUp(bool settled);

    /** Reacts to the loss of the parent, if there has been one. */
    void Review();

    /** Takes the heartbeat of the parent. */
    void HearParent(const OverlayHeader& message);

    /** Handles Seek, Invite, Request, Place, Accept or Split, and a Probe in a single tree. */
    void Receive(const PeerAddress& from, OverlayHeader message);

    /** Stops waiting for a leader that is gone. */
    void NotifyUnreachable(const PeerAddress& peer);

    /** @return a message of this kind with all that a child learns of its group */
    OverlayHeader Describe(OverlayHeader::Kind kind) const;

    /** @return the peers of the subtree */
    uint32_t GetSize() const;

    /** @return the leaders of the other groups that the subtree has links to, in order */
    std::vector<PeerAddress> GetBorders() const;

    /** @return whether the peer leads a group that is not about to merge */
    bool IsSettledLeader() const;

    /** @return whether the peer has a parent, or is such a leader */
    bool IsPlaced() const;

    /** @return the group's leader; unset until it is known */
    const PeerAddress& GetLeader() const
    {
        return m_leader;
    }

    /** @return the number of the group */
    uint32_t GetGroup() const
    {
        return m_group;
    }

    /** @return the number of neighbouring groups that the group should have */
    uint32_t GetDegree() const
    {
        return m_degree;
    }

    /** Passes a message to the parent. @return false if there is none */
    bool PassUp(const OverlayHeader& message);

    /** Asks for this parent, even if it has children enough. The request lapses in about a round.
     */
    void MoveUnder(const PeerAddress& parent);

    /** Breaks the link to the parent, and leads the subtree. */
    void StepOut();

    /** Chooses whether the peer stays out of mergers and does not move by itself. */
    void SetPinned(bool pinned)
    {
        m_pinned = pinned;
    }

    /** @return whether a request of this peer is out */
    bool IsMoving() const
    {
        return m_token != 0;
    }

  private:
    using Kind = OverlayHeader::Kind;
    using Link = LinkKeeper::Link;

    bool IsBySite() const
    {
        return m_rules.follows == OverlayRules::Follows::Sites;
    }

    void Lead();
    void Rename();
    uint32_t DrawDegree();
    bool WantsToMerge() const;
    void Seek(bool throughContacts);
    void Invite(const PeerAddress& leader, bool urgent);
    void Request(const PeerAddress& leader, bool directed = false);
    void SeekOwnSite();
    void SpreadSeek(OverlayHeader message);
    void PlaceAlongPath(OverlayHeader message);
    void Adopt(const OverlayHeader& request);
    void MoveIfTooDeep();
    void HandleSeek(OverlayHeader message);
    void HandleInvite(const PeerAddress& from, const OverlayHeader& message);
    void HandleRequest(OverlayHeader message);
    void Place(OverlayHeader message);
    void HandleAccept(const PeerAddress& from, const OverlayHeader& message);
    void Split(const OverlayHeader& message);

    PeerContext& m_peer;
    LinkKeeper& m_links;
    const OverlayRules& m_rules;

    // What the leader has said. An orphan keeps it for a while, and so spares its subtree the news.
    PeerAddress m_leader;
    std::vector<PeerAddress> m_deputies;
    uint32_t m_group;
    bool m_numbered;
    uint32_t m_groupSize{1};
    uint32_t m_degree{0};
    uint32_t m_depth{0};

    bool m_hadParent;
    uint32_t m_orphanRounds{0}; // left, before it founds a group
    uint32_t m_firstDepth{0};   // where a helper put it, which is never too deep
    uint32_t m_roundsTooDeep{0};
    uint32_t m_briefParents{0}; // that it has lost in a row since its last round

    uint32_t m_token{0}; // of its requests; 0 while none is out
    PeerAddress m_asked;
    Time m_askedAt;
    uint32_t m_patience{2}; // rounds that a request may take
    bool m_directed{false}; // whether the latest was for a named parent
    bool m_pinned{false};

    // Where groups are sites.
    uint32_t m_roundsLeading{0}; // from 1; 0 for a leader that a helper has made
    std::array<std::set<std::pair<PeerAddress, uint32_t>>, 2>
        m_seeksSeen; // in this round and the last
};

} // namespace ns3::discovery

#endif // DISCOVERY_GROUP_MAINTENANCE_H
