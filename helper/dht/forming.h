// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FORMING_H
#define DISCOVERY_FORMING_H

#include "model/dht/foreign/foreign-router.h"

#include "ns3/discovery-peer-set.h"

namespace ns3::discovery
{

/** What came of many lookups, or on a DHT that stores values of many gets. */
struct Survey
{
    /** @return whether each one came out right */
    bool IsRight() const
    {
        return right == asked;
    }

    /** @return the share that did not */
    double GetWrongShare() const
    {
        return 1 - static_cast<double>(right) / asked;
    }

    /** @return a sentence on how many came out right, and what became of the others */
    std::string Describe() const;

    bool ofValues{false};   ///< whether they were gets
    uint32_t asked{0};      ///< how many were made
    uint32_t right{0};      ///< those that gave the right owner or value
    uint32_t unanswered{0}; ///< those that gave nothing
    uint32_t owners{0};     ///< how many peers were rightly named
};

/** How the first peers of a DHT from outside came together. */
struct Forming
{
    bool formed{false}; ///< whether lookups came out right in the end
    Time duration;      ///< from the first join until then, or until the helper gave up
    Survey last;        ///< on which that verdict rests
};

/** @return a running peer's DHT from outside; null if it has one of the module's own */
ForeignRouter* FindForeignRouter(const PeerApplication& peer);

/**
 * Runs the simulation while the running peers look up keys. No outsider knows a DHT's rule for
 * owners, so an owner is right if it runs and most of the askers name it.
 * @param peers run a KeyProtocol
 * @param askers of each key
 * @param number makes the keys differ from those of other surveys
 * @param mostKeys bounds their number, which is otherwise twice that of the peers
 */
Survey SurveyOwners(const PeerSet& peers,
                    uint32_t askers,
                    uint32_t number,
                    std::size_t mostKeys = SIZE_MAX);

/**
 * Runs the simulation while peers put values into a DHT from outside, and others get them.
 * @param peers have StoreAdapters
 * @param askers of each key
 * @param number chooses the keys
 * @param value is put under each key, with that key's own number after it
 * @param puts how often each is put; with 0 it is only expected
 */
Survey SurveyValues(const PeerSet& peers,
                    uint32_t askers,
                    uint32_t number,
                    uint8_t value,
                    uint32_t puts);

/** Runs the simulation while peers get keys that have no value, which they must be told. */
Survey SurveyMissingValues(const PeerSet& peers);

/**
 * Gives all peers their adapters. Then runs the simulation while those that are present join one
 * after another, and until lookups come out right, or have not become better for 3 minutes.
 * @param all the peers, present or not
 * @param factory of the adapters
 * @param tolerance the share of the lookups that may go wrong even so
 */
Forming FormForeignDht(const PeerSet& all, const DhtAdapterFactory& factory, double tolerance);

} // namespace ns3::discovery

#endif // DISCOVERY_FORMING_H
