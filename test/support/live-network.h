// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LIVE_NETWORK_H
#define DISCOVERY_LIVE_NETWORK_H

#include "mock-network.h"

#include "ns3/discovery-overlay-rules.h"
#include "ns3/discovery-protocol-setup.h"

#include <random>
#include <set>

namespace ns3::discovery::test
{

/** Peers with upkeep on a MockNetwork, with the faults that tests do to them. */
class LiveNetwork
{
  public:
    /**
     * Makes peers with an item each, whose `x` is the peer's number modulo 64, and links the first
     * `members`. The others are offline.
     */
    LiveNetwork(const ProtocolSetup& setup,
                uint32_t size,
                uint32_t members = UINT32_MAX,
                uint32_t seed = 0);

    /** Gives each peer so many contacts at random, and peer 0. */
    void Introduce(uint32_t contacts);

    /** Runs the simulation for so long. */
    static void Wait(const Time& time);

    /** Has a peer that is offline, or about to be, return through a contact. */
    void Join(uint32_t peer, uint32_t contact) const;

    /** Makes a lookup, and runs the simulation until it has ended. @return its result */
    QueryResult Lookup(uint32_t origin, const std::string& query = "x >= 0") const;

    /** @return a peer's position */
    uint32_t Find(const PeerAddress& address) const;

    /** @return the peers that are online */
    std::vector<uint32_t> GetOnline() const;

    /** @return a random number from 0 to `count` - 1 */
    uint32_t Below(std::size_t count)
    {
        return m_random() % count;
    }

    /** @return the protocol of a peer's current incarnation */
    template <typename Protocol>
    Protocol* Get(uint32_t peer) const
    {
        return dynamic_cast<Protocol*>(PeekPointer(peers.at(peer)->GetProtocol()));
    }

    MockNetwork network;                     ///< under the peers
    std::vector<Ptr<PeerApplication>> peers; ///< online or not
    std::set<uint32_t> cutOff;               ///< peers that reach only each other
    double loss{0}; ///< the share of datagrams lost; with any, others are late or come twice

  private:
    std::vector<Time> Decide(const PeerAddress& from, const PeerAddress& to);

    std::mt19937 m_random;
    std::unordered_map<PeerAddress, uint32_t, MemberHash> m_positions;
};

} // namespace ns3::discovery::test

#endif // DISCOVERY_LIVE_NETWORK_H
