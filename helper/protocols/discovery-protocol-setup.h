// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PROTOCOL_SETUP_H
#define DISCOVERY_PROTOCOL_SETUP_H

#include "discovery-scenario-settings.h"

#include "ns3/discovery-peer-helper.h"

#include <functional>
#include <map>

namespace ns3::discovery
{

struct ProtocolRun;

/** A check that a user runs before a comparison. */
struct SelfTest
{
    std::string subject; ///< what it checks; rows with the same subject share one test
    std::string typeId;  ///< of the DiscoveryProtocol that its peers run

    /** Gets peers that have no items and no links. @return whether all is well */
    std::function<bool(const PeerSet& peers, std::ostream& report)> run;

    std::function<void(PeerHelper&)> configure; ///< sets attributes of those peers
};

/** All that a Scenario, or the conformance check, needs to know to run a protocol. */
struct ProtocolSetup
{
    /** @return a helper for peers of this protocol */
    PeerHelper MakeHelper(const Schema& schema) const;

    std::string name;   ///< for the results
    std::string typeId; ///< of its DiscoveryProtocol

    /** Links peers that have their addresses and items; it may use 100 random streams. */
    std::function<void(const PeerSet& peers, int64_t firstStream)> link;

    std::function<void(PeerHelper&)> configure{}; ///< sets attributes; optional
    std::function<void(const PeerSet&)> begin{};  ///< as the timeline starts; optional
    bool upkeep{false};        ///< whether SetUpkeep() is to be on during the timeline
    bool survivesChurn{false}; ///< whether its peers can join, leave and crash
    bool keepOrder{false};     ///< whether `link` gets the peers in their own order, not shuffled
    std::string note{};        ///< what the user should know about this set-up
    bool findsAll{true};       ///< whether it is meant to find every match on settled data

    /** Sees the run at its end, and may add notes or name what could not be measured; optional. */
    std::function<void(ProtocolRun&)> finish{};

    SelfTest selfTest{}; ///< of a part that the protocol rests on; optional

    /** Values for attributes of ns3::discovery::JobPolicy, by their names; optional. */
    std::map<std::string, Ptr<AttributeValue>> jobAttributes{};
};

/** @return the names of the registered protocols */
std::vector<std::string> GetProtocolNames();

/**
 * @param name of a registered protocol, with any options of its own, as in `tree:index=joint`
 * @param settings give the options that it has no value for; what they leave alone has its default
 * @return its set-up; throws InputError
 */
ProtocolSetup MakeProtocolSetup(const std::string& name, const ScenarioSettings& settings = {});

} // namespace ns3::discovery

#endif // DISCOVERY_PROTOCOL_SETUP_H
