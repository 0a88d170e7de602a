// SPDX-License-Identifier: GPL-2.0-only

#include "hub-trial.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::discovery::directory
{

HubTrial::HubTrial(PeerContext& peer, const PeerAddress& leader, const ControlMessage& request)
    : m_peer(peer),
      m_leader(leader),
      m_number(request.number),
      m_start(Simulator::Now())
{
    for (const Candidate& other : request.peers)
    {
        if (other.address != peer.GetAddress())
        {
            m_awaited.push_back(other.address);
            peer.SendOnce(other.address, ControlMessage(ControlMessage::Kind::Ping, m_number));
        }
    }
    m_alarm.Set<&HubTrial::Report>(m_start + Seconds(SECONDS), this);
}

void
HubTrial::HandlePong(const PeerAddress& from, const ControlMessage& pong)
{
    const auto awaited = std::find(m_awaited.begin(), m_awaited.end(), from);
    if (awaited == m_awaited.end() || pong.number != m_number)
    {
        return;
    }
    m_awaited.erase(awaited);
    ++m_answers;
    m_squares += std::pow((Simulator::Now() - m_start).GetSeconds(), 2);
    if (m_awaited.empty())
    {
        Report();
    }
}

/** The root mean square weighs the far peers more, whose queries are the slow ones. */
void
HubTrial::Report()
{
    constexpr double MESSAGES = 100; // that a hub may have to handle for one query
    m_alarm.Cancel();
    m_awaited.clear();
    const double seconds = (m_answers == 0 ? SECONDS : std::sqrt(m_squares / m_answers)) +
                           MESSAGES / m_peer.GetCapacity();
    m_peer.Send(m_leader,
                ControlMessage(ControlMessage::Kind::Score, m_number, std::lround(seconds * 1e6)),
                Purpose::Maintenance,
                {});
}

} // namespace ns3::discovery::directory
