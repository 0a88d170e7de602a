// SPDX-License-Identifier: GPL-2.0-only

#ifndef MOCK_NETWORK_H
#define MOCK_NETWORK_H

#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-peer-helper.h"

#include <functional>
#include <random>
#include <unordered_map>

namespace ns3::discovery::test
{

class MockSocket;

/** Carries datagrams without IP: fast, and as unkind as a test wants. */
class MockNetwork
{
  public:
    /** Decides the fate of one datagram: a copy arrives after each of the delays. */
    using Fate = std::function<std::vector<Time>(const PeerAddress& from, const PeerAddress& to)>;

    MockNetwork() = default;
    MockNetwork(const MockNetwork&) = delete;
    MockNetwork& operator=(const MockNetwork&) = delete;

    /** Ends the simulation, whose sockets point here. */
    ~MockNetwork();

    /** @return the address of the peer at this position */
    static PeerAddress GetAddress(uint32_t peer);

    /** @return a socket that is bound to GetAddress(peer) */
    Ptr<Socket> MakeSocket(uint32_t peer);

    /** @return peers on new nodes of this network */
    ApplicationContainer Install(PeerHelper helper, uint32_t peers);

    /** Loses this share of the datagrams, and reorders and duplicates others. */
    void MakeHostile(double loss, uint32_t seed);

    /** Delivers bytes at once, as if from any address. */
    void Inject(const PeerAddress& from, const PeerAddress& to, const Bytes& bytes);

    Fate fate; ///< if unset, each datagram arrives once, after 10 ms

  private:
    friend class MockSocket;

    void Carry(const PeerAddress& from, const PeerAddress& to, Ptr<Packet> packet);
    void Deliver(PeerAddress from, PeerAddress to, Ptr<Packet> packet);

    std::unordered_map<PeerAddress, MockSocket*, MemberHash> m_sockets;
};

} // namespace ns3::discovery::test

#endif // MOCK_NETWORK_H
