// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUB_TRIAL_H
#define DISCOVERY_HUB_TRIAL_H

#include "directory-messages.h"

#include "ns3/discovery-alarm.h"
#include "ns3/discovery-protocol.h"

namespace ns3::discovery::directory
{

/** A candidate's measurement of how soon it would answer as a hub. */
class HubTrial
{
  public:
    /** The time for which a candidate waits for its echoes, in seconds. */
    static constexpr double SECONDS = 1;

    /** Pings the peers of a Trial message. The peer must outlive this object. */
    HubTrial(PeerContext& peer, const PeerAddress& leader, const ControlMessage& request);

    /** Takes the answer to a ping. */
    void HandlePong(const PeerAddress& from, const ControlMessage& pong);

  private:
    void Report();

    PeerContext& m_peer;
    PeerAddress m_leader;
    uint32_t m_number;
    Time m_start;
    std::vector<PeerAddress> m_awaited;
    uint32_t m_answers{0};
    double m_squares{0}; // of their round trips, in seconds
    Alarm m_alarm;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_HUB_TRIAL_H
