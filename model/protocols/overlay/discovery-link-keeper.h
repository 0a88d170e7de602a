// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LINK_KEEPER_H
#define DISCOVERY_LINK_KEEPER_H

#include "discovery-overlay-header.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-query-relay.h"

namespace ns3::discovery
{

/** What a neighbour is to a peer. */
enum class LinkRole : uint8_t
{
    Parent,  ///< towards the leader of its group
    Child,   ///< away from it
    External ///< in another group
};

/** Follows the links of a LinkKeeper, under the same numbers. */
class LinkListener
{
  public:
    virtual ~LinkListener() = default;

    /** A link has been added at the end, or a lost one has a new peer at its far end. */
    virtual void NotifyLinkMade(uint32_t link, const PeerAddress& neighbor, bool external) = 0;

    /** Both ends know of the link. */
    virtual void NotifyLinkLive(uint32_t /* link */)
    {
    }

    /** Nothing more will come over the link. */
    virtual void NotifyLinkLost(uint32_t link) = 0;

    /** A lost link is forgotten, and the later ones move up. */
    virtual void NotifyLinkRemoved(uint32_t link) = 0;

    /** The peer's own group has a new number, or with a link that of the neighbour. */
    virtual void NotifyGroup(std::optional<uint32_t> /* link */, uint32_t /* group */)
    {
    }
};

/**
 * The links of one peer while they are made and broken. One end offers a link under a number of its
 * own, and the other takes it or turns it down. A link with peers behind it that will come back
 * elsewhere stays for a while as lost, so that queries which miss them are not taken for complete.
 */
class LinkKeeper
{
  public:
    /** One link. */
    struct Link
    {
        PeerAddress address;                ///< of the neighbour; unset once it is lost
        LinkRole role;                      ///< of the neighbour
        LinkState state{LinkState::Live};   ///< how far it has come
        uint32_t id{0};                     ///< 0 for one that a helper has made
        uint32_t size{1};                   ///< of a child's subtree
        std::vector<PeerAddress> leaders{}; ///< of the other groups that it leads to
        Time offeredAt{};                   ///< if this end offered it
        Time expiry{};                      ///< of a lost one
        std::vector<PeerAddress>
            behind{}; ///< by which a child's subtree is reached without the link
        std::vector<PeerAddress> placed{}; ///< those of them that have another parent by now
    };

    /** Starts with the links that the listener has. It and the peer must outlive the keeper. */
    LinkKeeper(PeerContext& peer, LinkListener& listener, std::vector<Link> links);

    /** @return all links */
    const std::vector<Link>& GetAll() const
    {
        return m_links;
    }

    /** @return the link that is not lost to this neighbour, or null */
    Link* Find(const PeerAddress& neighbor);

    /** @return the link that a message names, or null */
    Link* Find(const PeerAddress& neighbor, uint32_t id);

    /** @return the link to the parent, or null */
    Link* FindParent();

    /** @return the links with this role that are not lost */
    std::vector<Link*> List(LinkRole role);

    /** Sends an offer of a new link, in place of any other to that peer. @return the link */
    Link& Offer(const PeerAddress& neighbor, LinkRole role, OverlayHeader offer);

    /** Takes a link that was offered, in place of any other to that peer or to a parent. */
    Link& Take(const PeerAddress& neighbor, LinkRole role, uint32_t id);

    /** The other end has shown that it knows the link. */
    void Confirm(Link& link);

    /** Sends a message over a link. */
    void Send(const Link& link, OverlayHeader message);

    /** Sends a message to any peer. */
    void Send(const PeerAddress& to, const OverlayHeader& message);

    /** Tells a peer that a link is no more, and how many behind it will come back elsewhere. */
    void Refuse(const PeerAddress& to, uint32_t id, uint32_t comingBack = 0);

    /** Breaks a link without a word. It stays as lost for so many rounds of upkeep. */
    void Lose(Link& link, uint32_t rounds);

    /** Breaks a link, and tells the other end. */
    void Break(Link& link, uint32_t comingBack = 0);

    /** A peer behind a child has another parent. A lost link stays a round after its last has. */
    void NotifyPlaced(const PeerAddress& orphan);

    /** Adds a lost link that stands for a network which the peer has yet to reach. */
    void AwaitNetwork();

    /** Removes the lost links with this role. */
    void ForgetLost(LinkRole role);

    /** Passes on to the listener the number of the peer's group, or of a neighbour's. */
    void SetGroup(const Link* link, uint32_t group);

    /** Rounds for which a peer that has lost its parent expects to find its way back. */
    static constexpr uint32_t ORPHAN_ROUNDS = 3;

  private:
    uint32_t GetNumber(const Link& link) const;
    Link& Add(const Link& link);
    void Remove(uint32_t number);
    void RemoveExpired();

    PeerContext& m_peer;
    LinkListener& m_listener;
    std::vector<Link> m_links;
    Alarm m_alarm;
};

} // namespace ns3::discovery

#endif // DISCOVERY_LINK_KEEPER_H
