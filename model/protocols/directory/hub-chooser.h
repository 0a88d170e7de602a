// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUB_CHOOSER_H
#define DISCOVERY_HUB_CHOOSER_H

#include "grid-wave.h"
#include "model/transport/call-table.h"

namespace ns3::discovery::directory
{

/**
 * The work of the tree's root, its leader. It has candidates measure their round trips, appoints
 * the best as hubs, and replaces those that fail, leave or are far worse than another.
 */
class HubChooser
{
  public:
    /** How the hubs are chosen. */
    struct Options
    {
        uint32_t rows; ///< 0 for as many as suit the network
        bool trials;   ///< whether candidates are measured, or any will do
    };

    /**
     * @param peer must outlive this object
     * @param options how to choose
     * @param inherited the peer's latest grid, whose hubs stay in office; may be null
     * @param announce sends a grid down the tree; NotifyCensus() is to follow in a later call
     */
    HubChooser(PeerContext& peer,
               const Options& options,
               const HubGrid* inherited,
               std::function<void(HubGrid)> announce);

    /** All peers have taken in the latest grid. */
    void NotifyCensus(const Census& census);

    /** Handles Score, Accept, Resign or Recount. */
    void Receive(const PeerAddress& from, const ControlMessage& message);

    /** A peer has failed or restarted. */
    void NotifyGone(const PeerAddress& peer);

    /** Does a round of upkeep. */
    void KeepUp();

  private:
    using Kind = ControlMessage::Kind;

    /** A place in the next grid. It is vacant without an address, and offered without a term. */
    struct Seat
    {
        Post post{};
        uint32_t offer{0}; // the number of its Appoint
        uint32_t rounds{0};
    };

    void Announce();
    void Advance();
    void Resize(const Census& census);
    void Try(uint32_t count);
    bool IsSeated(const PeerAddress& peer) const;
    std::vector<PeerAddress> ListBench() const;
    void ReplaceWorst();
    void Watch();
    void Send(const PeerAddress& to, const ControlMessage& message);

    PeerContext& m_peer;
    Options m_options;
    std::function<void(HubGrid)> m_announce;
    HubGrid m_grid; // as last announced
    uint32_t m_rows;
    bool m_heir; // whether it has taken over another leader's hubs
    std::vector<Seat> m_seats;
    bool m_auditioning{false}; // whether seats wait for the trials under way
    bool m_counting{false};    // whether that announcement is still under way
    bool m_countDue{false};    // whether another could tell more than the last has
    uint32_t m_rounds{0};      // as the leader
    uint32_t m_countedAt{0};   // in those rounds
    uint32_t m_scoredAt{0};    // likewise, when the oldest scores were taken
    std::vector<Candidate> m_landmarks;
    std::vector<PeerAddress> m_untried; // the next is the last
    CallTable<PeerAddress> m_trials;
    std::map<PeerAddress, uint32_t> m_scores;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_HUB_CHOOSER_H
