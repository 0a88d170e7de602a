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
        Up,   ///< a heartbeat: the `size` of the child's subtree, and in `peers` the leaders around
              ///< it
        Down, ///< a heartbeat: the `leader`, `group`, `size`, `degree`, `depth`; deputies in
              ///< `peers`
        Across,  ///< a heartbeat on an external link: the sender's `leader` and `group`
        Unlink,  ///< the link is gone; `size` peers behind it are to come back elsewhere
        Seek,    ///< on its way to a leader: `subject` leads `size` peers, and would merge
        Invite,  ///< a leader's `group` and `size`; `urgent` if it would itself move to merge
        Request, ///< on its way to a leader: `subject` wants a parent, under its `token`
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
        Shed     ///< up: a link to `leader` comes back; down: so that to `subject` is to go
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
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_HEADER_H
