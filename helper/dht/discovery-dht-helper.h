// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DHT_HELPER_H
#define DISCOVERY_DHT_HELPER_H

#include "ns3/discovery-dht-adapter.h"
#include "ns3/discovery-peer-helper.h"

#include <iosfwd>

namespace ns3::discovery
{

/**
 * Makes a DHT known under a name, for the option `dht` and for a DhtHelper. It replaces any of
 * that name, also a built-in one. Throws InputError for a name that a row could not have.
 */
void RegisterDht(const std::string& name, DhtAdapterFactory factory);

/** Does so for an adapter class with a default constructor. */
template <typename Adapter>
void
RegisterDht(const std::string& name)
{
    RegisterDht(name, [] { return std::make_unique<Adapter>(); });
}

/** @return the names of the DHTs: `chord`, `kademlia`, and those that have been registered */
std::vector<std::string> GetDhtNames();

/**
 * Chooses the DHT under peers that run a KeyProtocol or an index on it, and links them.
 *
 * @code
 * PeerHelper helper("ns3::discovery::KeyProtocol", Schema());
 * DhtHelper dht("kademlia");
 * dht.SetAttribute("Preset", StringValue("discv5"));
 * dht.Configure(helper);
 * dht.Install(helper.Install(nodes));
 * @endcode
 */
class DhtHelper
{
  public:
    /** Takes one of GetDhtNames(); any other throws InputError. */
    explicit DhtHelper(const std::string& name);

    /** @return the TypeId of each peer's part in the DHT */
    TypeId GetType() const;

    /** Sets an attribute of that. */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Chooses whether Install() fills in the routing tables and an index of the items that the
     * peers have by then (the default), or has the peers join by messages. A DHT from outside is
     * always built by messages.
     */
    void SetConverged(bool converged);

    /**
     * Sets the share of the lookups that may go wrong in a DHT from outside that counts as formed.
     * It is 0 at first, which suits a network that loses nothing.
     */
    void SetTolerance(double share);

    /** Has the peers that the helper will make run this DHT. */
    void Configure(PeerHelper& helper) const;

    /**
     * Links the peers, whose nodes must have their addresses; throws InputError. For a DHT from
     * outside it runs the simulation until lookups come out right and the items are published.
     */
    void Install(const PeerSet& peers) const;

    /**
     * Links peers that run a plain KeyProtocol, and runs the simulation to see whether lookups find
     * the right owner, a put overwrites, and the DHT survives a crash.
     * @param peers are at least 4, and in no overlay yet
     * @param report gets a line or two about each
     * @return whether all is well
     */
    bool RunSelfTest(const PeerSet& peers, std::ostream& report) const;

  private:
    std::string m_name;
    DhtAdapterFactory m_adapter; // of a DHT from outside
    ObjectFactory m_factory;
    bool m_converged{true};
    double m_tolerance{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_DHT_HELPER_H
