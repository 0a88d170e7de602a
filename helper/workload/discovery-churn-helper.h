// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHURN_HELPER_H
#define DISCOVERY_CHURN_HELPER_H

#include "discovery-churn-settings.h"

#include "ns3/discovery-random-source.h"
#include "ns3/discovery-timeline.h"

namespace ns3::discovery
{

/**
 * Adds to a Timeline who is online when, whom each peer knows, and the partitions. A random model
 * starts in its stationary state, so no warm-up is needed. WorkloadHelper has one.
 */
class ChurnHelper
{
  public:
    /** Most changes of presence. They lie on disk, at about 30 bytes each. */
    static constexpr uint64_t MAX_CHANGES = 100'000'000;

    /** Takes the description. */
    explicit ChurnHelper(ChurnSettings settings);

    /** Fixes the random streams, before Apply(). @return how many it took */
    int64_t AssignStreams(int64_t stream);

    /**
     * Takes a timeline that has its peers, duration and lookups, and no churn yet. A lookup whose
     * origin is offline gets another, or is dropped if all are. Throws InputError.
     */
    void Apply(Timeline& timeline);

    /** @return what Apply() assumed, and how many peers it keeps online */
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    class Sweep;

    void AddPresence(Timeline& timeline);
    void AddPartitions(Timeline& timeline);
    void MoveLookups(Timeline& timeline);

    ChurnSettings m_settings;
    RandomSource m_periodRandom;
    RandomSource m_crashRandom;
    RandomSource m_eventRandom;
    RandomSource m_partitionRandom;
    RandomSource m_contactRandom;
    RandomSource m_originRandom;
    Ptr<GammaRandomVariable> m_gamma{CreateObject<GammaRandomVariable>()};
    std::vector<std::string> m_notes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHURN_HELPER_H
