// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RANKS_H
#define DISCOVERY_RANKS_H

#include "ns3/discovery-bytes.h"

#include <functional>

namespace ns3::discovery
{

/**
 * The processes among which ns-3's distributed simulator splits a run. Without MPI, or before
 * MpiInterface::Enable(), there is one. All ranks must make the calls that involve the others, in
 * the same order.
 */
class Ranks
{
  public:
    /** @return how many there are */
    static uint32_t GetN();

    /** @return the number of this one */
    static uint32_t GetOwn();

    /** @return the greatest of the numbers that the ranks give */
    static int64_t GetMax(int64_t number);

    /** Replaces each number by the greatest that any rank has at its position. */
    static void KeepMax(std::vector<uint32_t>& numbers);

    /** Takes a batch of bytes. */
    using Sink = std::function<void(const Bytes&)>;

    /**
     * Brings data to rank 0. Each other rank runs `produce`, and rank 0 runs `consume` on each
     * batch that they gave to the sink.
     */
    static void Gather(const std::function<void(const Sink&)>& produce, const Sink& consume);
};

/** Has MPI ready while it exists, if mpirun or the like has started several processes. */
class MpiLaunch
{
  public:
    /** @return how many processes were started together, as the environment tells it */
    static uint32_t GetNStarted();

    /** @return whether this is the first of them, or the only one */
    static bool IsFirst();

    /** @return the greatest of the numbers that the processes give, also between simulations */
    static int64_t GetMax(int64_t number);

    /** Ends all processes at once, if there are several; the others would wait for this one. */
    static void AbortAll(int status);

    /** Throws InputError if several were started and this build has no MPI. */
    static void Check();

    /** Throws as Check() does. */
    MpiLaunch();
    MpiLaunch(const MpiLaunch&) = delete;
    MpiLaunch& operator=(const MpiLaunch&) = delete;
    ~MpiLaunch(); // NOLINT(performance-trivially-destructible): with MPI it has work to do
};

/** One simulation, which is distributed during an MpiLaunch. It ends however its scope is left. */
class SimulationScope
{
  public:
    SimulationScope();
    SimulationScope(const SimulationScope&) = delete;
    SimulationScope& operator=(const SimulationScope&) = delete;
    ~SimulationScope();
};

} // namespace ns3::discovery

#endif // DISCOVERY_RANKS_H
