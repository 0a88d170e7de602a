// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NETWORK_FAULTS_H
#define DISCOVERY_NETWORK_FAULTS_H

#include "model/data/counter-rng.h"

#include "ns3/nstime.h"

#include <optional>
#include <vector>

namespace ns3::discovery
{

/** What goes wrong on the last link, into a host. UnderlayHelper explains the fields. */
struct FaultPlan
{
    double loss{0};                  ///< the mean chance
    std::vector<double> lossOfHost;  ///< in place of that; empty if all hosts have the same
    std::optional<double> lossBurst; ///< the mean length of a run of losses
    double reorder{0};               ///< the chance of being held back
    Time reorderDelay;               ///< for how long
    double duplicate{0};             ///< the chance of arriving twice
    CounterRng lossRng{0};           ///< drawn by the receiver, as the others are
    CounterRng duplicateRng{0};      ///< for a second copy
    CounterRng reorderRng{0};        ///< for the first copy
    CounterRng copyReorderRng{0};    ///< for the second
};

/** How many copies of a frame reach their host. */
struct Fate
{
    uint8_t onTime{0}; ///< when the frame is all there
    uint8_t late{0};   ///< the reorder delay after that
};

/** Decides the fate of each frame, for both underlays. */
class NetworkFaults
{
  public:
    /** Serves so many hosts. */
    NetworkFaults(FaultPlan plan, uint32_t hosts);

    /** Drops what arrives between these hosts and the others, from `from` up to `until`. */
    void AddPartition(const std::vector<uint32_t>& hosts, const Time& from, const Time& until);

    /** @return whether any frame can come to harm; if not, Decide() need not be asked */
    bool IsActive() const
    {
        return m_active;
    }

    /** Counts a frame for which a queue had no room. */
    void CountQueueDrop()
    {
        ++m_queueDrops;
    }

    /** Counts a frame that was lost between routers. */
    void CountLoss()
    {
        ++m_losses;
    }

    /** @return the frames for which a queue had no room */
    uint64_t GetNQueueDrops() const
    {
        return m_queueDrops;
    }

    /** @return the frames that were lost at random, to a partition, or on a link that was down */
    uint64_t GetNLosses() const
    {
        return m_losses;
    }

    /** @return the plan */
    const FaultPlan& GetPlan() const
    {
        return m_plan;
    }

    /**
     * Must see the frames of a receiver in their order.
     * @param from the sender; any number that is no host's is never among those cut off
     * @param to the receiver
     * @param count the frames that it had before
     * @param time of the arrival, in time steps
     * @return what becomes of the frame
     */
    Fate Decide(uint32_t from, uint32_t to, uint32_t count, int64_t time);

  private:
    struct Partition
    {
        int64_t from;
        int64_t until;
        std::vector<bool> cutOff; // by host
    };

    bool IsLost(uint32_t host, uint32_t count);
    bool IsCut(uint32_t from, uint32_t to, int64_t time) const;

    bool m_active;
    FaultPlan m_plan;
    uint32_t m_hosts;
    std::vector<bool> m_lostLatest; // by host, for bursts only
    std::vector<Partition> m_partitions;
    uint64_t m_queueDrops{0};
    uint64_t m_losses{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_NETWORK_FAULTS_H
