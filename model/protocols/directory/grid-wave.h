// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GRID_WAVE_H
#define DISCOVERY_GRID_WAVE_H

#include "directory-messages.h"

#include "ns3/discovery-protocol.h"

#include <map>

namespace ns3::discovery::directory
{

/** What an announcement finds out about a subtree. */
struct Census
{
    uint32_t peers{1};               ///< that have confirmed it
    std::vector<Candidate> sample{}; ///< the strongest of them, and among equals a random few
};

/**
 * One peer's part in announcing a grid. The grid goes down the tree, and each peer confirms it to
 * its parent once its children have. So the root learns when all have taken it in.
 */
class GridWave
{
  public:
    /** The peer must outlive this object. */
    explicit GridWave(PeerContext& peer)
        : m_peer(peer)
    {
    }

    /** @return the latest grid; null if there has been none */
    const std::shared_ptr<const HubGrid>& GetGrid() const
    {
        return m_grid;
    }

    /** Takes a grid for the latest. `leastRows` bounds the sample from below. */
    void Begin(HubGrid grid, uint32_t leastRows);

    /**
     * Takes an announcement, which is to be confirmed to its sender.
     * @param from the sender
     * @param announcement the message
     * @param trusted whether that is the parent, or the peer has none
     * @return whether Begin() is due
     */
    bool Hear(const PeerAddress& from, const ControlMessage& announcement, bool trusted);

    /** Tells a peer of the latest grid, if there is one. */
    void Tell(const PeerAddress& child);

    /** @return whether an announcement has yet to be confirmed by this peer */
    bool IsOpen() const
    {
        return m_owed;
    }

    /** Has the open announcement go to these peers, and wait for no others. */
    void SetChildren(const std::vector<PeerAddress>& children);

    /** Stops waiting for a peer. */
    void NotifyGone(const PeerAddress& child);

    /** Takes the confirmation of a child. */
    void HandleConfirm(const PeerAddress& child, const ControlMessage& message);

    /** Confirms the open announcement, once all children have. @return the census, if so */
    std::optional<Census> Confirm();

    /** Forgets the grid. */
    void Clear();

  private:
    void Trim();

    PeerContext& m_peer;
    std::shared_ptr<const HubGrid> m_grid;
    std::map<PeerAddress, bool> m_children; // that have been told, and whether they are awaited
    std::vector<PeerAddress> m_askers;
    Census m_census;
    PeerAddress m_announcer;
    uint32_t m_lastNumber{0}; // of its announcements
    uint32_t m_leastRows{0};
    bool m_owed{false};
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_GRID_WAVE_H
