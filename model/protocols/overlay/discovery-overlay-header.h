// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_HEADER_H
#define DISCOVERY_OVERLAY_HEADER_H

#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-wire-header.h"

namespace ns3::discovery
{

/** A message that keeps a tree, forest or flood in shape. Fields that are 0 take no room. */
class OverlayHeader : public WireHeader
{
  public:
    static constexpr uint8_t TYPE = MessageType::OVERLAY; ///< the first byte of the message

    /** What the message says. A leader is the root of a group. */
    enum class Kind : uint8_t
    {
        Up,   ///< a heartbeat: the `size` of the child's subtree; in `peers` the leaders around it,
              ///< or in a single tree its children
        Down, ///< a heartbeat: the `leader`, `group`, `size`, `degree`, `depth`; deputies in
              ///< `peers`; for detours, the sender's parent in `subject`
        Across,  ///< a heartbeat on an external link: the sender's `leader` and `group`
        Unlink,  ///< the link is gone; `size` peers behind it are to come back elsewhere; if
                 ///< `urgent`, the sender leaves, and `peers` were its children
        Seek,    ///< on its way to a leader: `subject` leads `size` peers, and would merge
        Invite,  ///< a leader's `group` and `size`; `urgent` if it would itself move to merge
        Request, ///< on its way to a leader: `subject` wants a parent, under its `token`; an
                 ///< `urgent` one wants the first in `peers`, where each on the way adds itself
        Place,   ///< the same on its way down
        Accept,  ///< as Down, to offer a link for the `token`
        Split,   ///< on its way down: about half of `size` peers are to form a group
        Offer,   ///< from leader to leader: `subject` lacks an external link, maybe `urgent`ly
        Choose,  ///< on its way down, for a gateway to the group that `subject` leads
        Gateway, ///< `subject` is one of `leader`, which lacks `degree`; `urgent` joins two
                 ///< networks
        Link,    ///< on its way down, for a gateway to `subject`
        Connect, ///< as Across, to offer a link
        Probe,   ///< to a contact: the sender's `leader` and `landmark`
        Recall,  ///< to a gateway that fell silent: the sender's `leader` would have the link back
        Shed,    ///< up: a link to `leader` comes back; down: so that to `subject` is to go
        Swap,    ///< to a weak parent: it is to change places with the stronger `subject`
        Yield,   ///< to that one: the sender's `capacity`, and its parent, if any, in `leader`
        Taken,   ///< the sender has its new place; the receiver's is under `leader`, if it is given
        Follow,  ///< to a child: its parent is to be `subject`
        Beacon,  ///< the sender is within radio range
        Placed   ///< to its former grandparent: the sender has another parent
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Starts with all fields empty. */
    explicit OverlayHeader(Kind what = Kind::Up)
        : kind(what)
    {
    }

    TypeId GetInstanceTypeId() const override;
    void Print(std::ostream& os) const override;
    void Encode(ByteWriter& writer) const override;
    void Decode(ByteReader& reader) override;

    Kind kind;            ///< what it says
    uint32_t link{0};     ///< tells a link from earlier ones between the same peers
    uint32_t size{0};     ///< see Kind
    uint32_t depth{0};    ///< of the sender in its tree
    uint32_t group{0};    ///< see Kind
    uint32_t degree{0};   ///< the neighbouring groups that the group should have, or lacks
    uint32_t landmark{0}; ///< the least hash of an address in the sender's network
    uint32_t age{0};      ///< of the news that this peer lives, in tenths of a second
    uint32_t token{0};    ///< see Kind
    uint32_t hops{0};     ///< from leader to leader so far
    uint32_t urgent{0};   ///< 0 or 1; see Kind
    PeerAddress leader;   ///< see Kind
    PeerAddress subject;  ///< see Kind
    std::vector<PeerAddress> peers; ///< see Kind
    uint32_t site{0};               ///< in a Seek or an Invite, where groups are sites
    uint32_t capacity{0};           ///< of the sender, in a tree by capacity
    uint32_t leafCapacity{0};   ///< in an Up of such a tree: of `subject`, the strongest leaf below
    uint32_t parentCapacity{0}; ///< likewise of `leader`, the weakest parent below the sender
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_HEADER_H
