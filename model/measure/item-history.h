// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ITEM_HISTORY_H
#define DISCOVERY_ITEM_HISTORY_H

#include "peer-directory.h"

#include "ns3/discovery-ring-key.h"

namespace ns3::discovery
{

/** Remembers what has lately happened to each item's changes and copies, to explain wrong answers.
 */
class ItemHistory
{
  public:
    /** Where a copy is filed: under a key, in one of the indexes that share the keys. */
    using Place = std::pair<RingKey, AttributeId>;

    /** A change of an item, and how its messages have fared so far. */
    struct Change
    {
        Time time;                                    ///< when it was made
        Item before;                                  ///< the values until then
        OperationId operation{};                      ///< that its messages carry
        std::multimap<uint32_t, uint16_t> underWay{}; ///< each message's receiver and number
        std::optional<Time> lastArrival{};            ///< of any of its messages
    };

    /** A copy whose holder has gone since the item last changed. */
    struct LostCopy
    {
        Time time;       ///< when
        uint32_t holder; ///< who
        bool crashed;    ///< or else it left in good order
        Item values;     ///< that the copy had
    };

    /** What is remembered of one item. */
    struct Past
    {
        std::vector<std::shared_ptr<Change>> changes; ///< oldest first
        std::map<Place, LostCopy> lostCopies;         ///< the latest in each place
        std::optional<Time> joined{};                 ///< when its owner last did
    };

    /** Both must outlive this object. */
    ItemHistory(const PeerDirectory& directory, const GroundTruth& truth);

    /** The item is about to change in the truth. */
    void NotifyItem(uint32_t item);

    /** That change is announced under this id. */
    void NotifyAnnounced(const OperationId& id);

    void NotifySent(const Transfer& message);    ///< Sees any message leave.
    void NotifyHandled(const Transfer& message); ///< Sees one reach its protocol.

    /** A peer that was online is about to go. */
    void NotifyDeparture(uint32_t peer, bool crashes);

    /** A peer has joined. */
    void NotifyJoin(uint32_t peer);

    /** Shows each copy that a peer keeps, with the number of its item. */
    void VisitCopies(uint32_t peer,
                     const std::function<void(uint32_t, const Place&, const Item&)>& visit) const;

    /** @return whether any peer has gone with copies */
    bool HasLostCopies() const
    {
        return m_hasLostCopies;
    }

    /** @return what is remembered of an item; its changes go on to learn of their messages */
    Past Get(uint32_t item) const;

  private:
    Change* FindChange(const Transfer& message);

    const PeerDirectory& m_directory;
    const GroundTruth& m_truth;
    std::unordered_map<uint32_t, Past> m_pasts;
    std::unordered_map<OperationId, std::shared_ptr<Change>, MemberHash> m_changes;
    std::shared_ptr<Change> m_latest;
    std::unordered_map<uint32_t, Time> m_joined; // by peer
    bool m_hasLostCopies{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_ITEM_HISTORY_H
