// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUB_MIRRORS_H
#define DISCOVERY_HUB_MIRRORS_H

#include "feed-reader.h"

#include "ns3/discovery-protocol.h"

namespace ns3::discovery::directory
{

/** When a hub has the others of its row keep copies of its members' items. */
enum class Mirroring : uint8_t
{
    Adaptive, ///< while the queries that this saves cost more than the updates
    Always,   ///< whatever it costs
    Never     ///< so that each query reaches every hub
};

/** A hub's dealings with the others of its row: it feeds their mirrors, and keeps mirrors of them.
 */
class HubMirrors
{
  public:
    /** The peer and the copies of its members' items must outlive this object. */
    HubMirrors(PeerContext& peer, const Copies& own, uint32_t term, Mirroring mirroring);

    /** Names the others of the row. They are fed once the hub has all of its members' items. */
    void SetRow(const std::vector<Post>& others, bool ready);

    /** @return whether the others keep mirrors of this hub */
    bool IsMirrored() const
    {
        return m_mirrored;
    }

    /** Passes on changes that have been made to the hub's own copies. */
    void Forward(std::vector<Change> changes, const Cause& cause);

    /** Notes the bytes that another hub would spend on asking this one, as one query shows them. */
    void NotifyQuery(double cost, const Cause& cause);

    /** @return the mirror of another hub; null if that must be asked */
    const Copies* Find(const Post& other) const;

    /** Shows each mirror. */
    void Visit(const std::function<void(const Copies&)>& visit) const;

    /** Handles the feed of another hub. */
    void Receive(const PeerAddress& from, FeedMessage message);

    /** Handles MirrorLease or MirrorResend. */
    void Receive(const PeerAddress& from, const ControlMessage& message);

    /** A peer has failed or restarted. */
    void NotifyGone(const PeerAddress& peer);

    /** Does a round of upkeep. */
    void KeepUp();

  private:
    struct Other
    {
        Post post;
        bool inStep; // whether it has been sent the state, and each step since
    };

    struct Mirror
    {
        FeedReader feed;
        Copies copies;
    };

    void Switch(bool mirrored, const Cause& cause);
    void SendStates(const Cause& cause);

    PeerContext& m_peer;
    const Copies& m_own;
    uint32_t m_term;
    Mirroring m_mirroring;
    bool m_mirrored;
    bool m_ready{false};
    uint32_t m_step{0};
    uint32_t m_rounds{0};
    double m_savings{0}; // of one mirror, in bytes; or what it would have saved
    std::vector<Other> m_others;
    std::map<PeerAddress, Mirror> m_mirrors;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_HUB_MIRRORS_H
