// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_PRESENCE_H
#define DISCOVERY_PEER_PRESENCE_H

#include "model/peer-application.h"

#include "ns3/discovery-alarm.h"
#include "ns3/random-variable-stream.h"

#include <functional>

namespace ns3::discovery
{

/**
 * Has one peer join, leave and crash, times its rounds of upkeep, and keeps the contacts and the
 * random stream that those need. A peer has no such object until it needs one of these.
 */
class PeerPresence
{
  public:
    /** The peer owns this object. */
    explicit PeerPresence(PeerApplication& peer);

    /** Does the work of PeerApplication::Join(). */
    void Join(const PeerAddress& contact);

    /** Carries out a Join() that was made before the protocol had started, if there was one. */
    void JoinIfWaiting();

    /** Does the work of PeerApplication::Leave(). */
    void Leave(const Time& linger);

    /** Does the work of PeerApplication::Crash(). */
    void Crash();

    /** Starts the rounds of upkeep, at a random phase. */
    void StartRounds();

    /** Stops them. */
    void StopRounds();

    /** Stops them, and the wait of a peer that lingers. */
    void CancelAlarms();

    /** Does the work of PeerApplication::SetContacts(). */
    void SetContacts(const std::vector<PeerAddress>& contacts);

    /** Does the work of PeerContext::Remember(). */
    void Remember(const PeerAddress& peer);

    /** @return the contacts that the user named, and then those that were remembered */
    const std::vector<PeerAddress>& GetContacts() const
    {
        return m_contacts;
    }

    /** @return a random number between 0 and 1, from the peer's stream */
    double Draw();

    /** Has Draw() start anew, as the peer has been given another stream. */
    void ResetRandom();

  private:
    bool Postpone(std::function<void()> call);
    void RenewProtocol();
    void ScheduleRound(const Time& delay);
    void DoRound();
    void PrefetchForRound(uint32_t step) const;

    PeerApplication& m_peer;
    std::optional<PeerAddress> m_joinThrough; // once the protocol has started
    std::vector<PeerAddress> m_contacts;
    std::size_t m_namedContacts{0};
    Ptr<UniformRandomVariable> m_random;
    Alarm m_round;
    Alarm m_departure;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_PRESENCE_H
