// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHORD_HELPER_H
#define DISCOVERY_CHORD_HELPER_H

#include "ns3/discovery-peer-set.h"
#include "ns3/nstime.h"

namespace ns3::discovery
{

/** Puts peers that run ChordProtocol, MaanProtocol or SquidProtocol on one ring. */
class ChordHelper
{
  public:
    /**
     * Chooses whether Install() fills in the ring, and the records of the items that the peers have
     * by then (the default), or has the peers join and stabilise by messages, which takes a few
     * simulated minutes. The result is the same.
     */
    void SetConverged(bool converged);

    /**
     * Has Install() fill in a ring of only so many peers, the first. The others use it through a
     * contact until ScheduleJoins() has them join. A ring that is not converged has all.
     */
    void SetInitialMembers(uint32_t members);

    /** Links the peers, whose nodes must have their addresses; throws InputError. */
    void Install(const PeerSet& peers) const;

    /** Has the peers beyond the initial members join, evenly over the period from now on. */
    void ScheduleJoins(const PeerSet& peers, const Time& period) const;

  private:
    bool m_converged{true};
    uint32_t m_initialMembers{UINT32_MAX};
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHORD_HELPER_H
