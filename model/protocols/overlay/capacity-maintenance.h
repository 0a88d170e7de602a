// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CAPACITY_MAINTENANCE_H
#define DISCOVERY_CAPACITY_MAINTENANCE_H

#include "group-maintenance.h"

#include <map>

namespace ns3::discovery
{

/**
 * Moves the strongest peers of a tree inwards. Heartbeats tell each parent the capacities of its
 * children, and the strongest leaf and the weakest parent below each. Where a child is stronger
 * than its parent, or a leaf than any parent, the two change places, and the tree keeps its shape:
 *
 * 1. The strong peer moves under the weak one's parent, or takes the lead.
 * 2. The weak peer's children follow it there, and the weak peer moves to the strong one's old
 * place.
 * 3. The strong peer's old children move to the weak one.
 *
 * Each move is a request of GroupMaintenance, so no cycle can form. A swap that breaks off leaves a
 * whole tree, in which a parent with too many children sends some away.
 */
class CapacityMaintenance
{
  public:
    /** All must outlive this object. */
    CapacityMaintenance(PeerContext& peer,
                        LinkKeeper& links,
                        GroupMaintenance& group,
                        uint32_t maxChildren);

    /** Adds the capacities to a heartbeat for the parent. */
    void Tell(OverlayHeader& up) const;

    /** Takes the heartbeat of a child. */
    void Hear(const PeerAddress& child, const OverlayHeader& up);

    /** Does a round of upkeep. */
    void KeepUp();

    /** Takes the next step of a swap, if the links allow it by now. */
    void Review();

    /** Handles Swap, Yield, Taken or Follow. */
    void Receive(const PeerAddress& from, const OverlayHeader& message);

  private:
    using Kind = OverlayHeader::Kind;

    enum class Step : uint8_t
    {
        None,
        Offering,   // weak: waits for the strong peer to take its place
        Emptying,   // weak: waits for its children to go
        Descending, // weak: asks for its new parent
        Climbing,   // strong: asks for its new parent
        Waiting,    // strong: waits for the weak peer to take its old place
        Handing     // strong: waits for its old children to go
    };

    /** A peer and its capacity, which is 0 for none. */
    struct Ranked
    {
        PeerAddress address{};
        uint32_t capacity{0};
    };

    /** What a subtree has. */
    struct Extremes
    {
        void Add(const Extremes& other);

        Ranked strongestLeaf{};
        Ranked weakestParent{};
    };

    /** What a child has told. */
    struct Report
    {
        uint32_t capacity;
        Extremes subtree; // with the child itself
    };

    std::vector<PeerAddress> ListChildren() const;
    bool HasOldChildren() const;
    PeerAddress GetParent() const;
    Extremes Survey() const;
    void Enter(Step step);
    void Act();
    void ChooseSwap();
    void Offer(const PeerAddress& strong);
    void HandleYield(const PeerAddress& from, const OverlayHeader& message);
    void SendTaken(const PeerAddress& vacated);

    PeerContext& m_peer;
    LinkKeeper& m_links;
    GroupMaintenance& m_group;
    uint32_t m_maxChildren;
    std::map<PeerAddress, Report> m_reports;
    Step m_step{Step::None};
    uint32_t m_rounds{0}; // in that step
    PeerAddress m_partner;
    PeerAddress m_newParent;
    PeerAddress m_oldParent;
    std::vector<PeerAddress> m_oldChildren;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CAPACITY_MAINTENANCE_H
