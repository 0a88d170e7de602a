// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_ROUTER_H
#define DISCOVERY_CHORD_ROUTER_H

#include "discovery-chord-protocol.h"
#include "model/transport/call-table.h"

#include "ns3/discovery-key-router.h"

namespace ns3::discovery
{

/**
 * Chord behind the key interface. A key's peers are its owner and the successors of that. What is
 * stored travels in the messages by which keys change hands.
 */
class ChordRouter : public ChordProtocol, public KeyRouter
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    ChordRouter();

    void FindPeers(const KeyRequest& request, Found found) override;
    bool IsConnected() const override;
    std::optional<bool> Disowns(RingKey key, bool guessed) override;

    void NotifyConnected() override;
    void Stop() override;
    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override;
    std::size_t GetNPending() const override;

  protected:
    void DoDispose() override;
    uint32_t GetUsualCopies() const override;
    void Deliver(const ChordTable& node,
                 RingKey key,
                 ByteReader message,
                 const Cause& cause) override;
    Bytes Export(const KeyArc& arc) override;
    void Import(ByteReader stored) override;
    void Scatter(ByteReader stored) override;

  private:
    struct Lookup
    {
        Found found;
        Cause cause;
    };

    CallTable<Lookup> m_lookups;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_ROUTER_H
