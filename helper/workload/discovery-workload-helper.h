// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WORKLOAD_HELPER_H
#define DISCOVERY_WORKLOAD_HELPER_H

#include "discovery-churn-helper.h"
#include "discovery-workload-settings.h"

#include "ns3/discovery-random-source.h"
#include "ns3/discovery-timeline.h"

#include <functional>

namespace ns3::discovery
{

struct Population;

/**
 * Makes a Timeline. Items, updates, traces, queries and churn draw from streams of their own, so a
 * change to the settings of one leaves the others as they were.
 */
class WorkloadHelper
{
  public:
    /** Takes the description. */
    explicit WorkloadHelper(WorkloadSettings settings);

    /** Fixes the random streams, before Generate(). @return how many it took */
    int64_t AssignStreams(int64_t stream);

    /** @return a new timeline; throws InputError */
    Timeline Generate();

    /** @return what Generate() assumed about its files */
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    void NoteSelectivity(const Timeline& timeline);
    void DelayLastAttribute(Timeline& timeline);
    void AddLoggedChanges(const Population& population, Timeline& timeline);
    void AddLookups(const Population& population, Timeline& timeline);
    void AddListedLookups(const Population& population, Timeline& timeline);
    void NoteLateRows(const std::string& what, std::size_t rows, int64_t lastMicroseconds);
    std::vector<AttributeId> ChooseAttributes(const Population& population);
    Query DrawQuery(const Population& population, std::vector<AttributeId> candidates);
    std::function<Query()> MakePool(const std::function<Query()>& draw, const Schema& schema);
    Query DrawKeywordQuery(const Timeline& timeline);

    WorkloadSettings m_settings;
    RandomSource m_itemRandom;
    RandomSource m_updateRandom;
    RandomSource m_traceRandom;
    RandomSource m_queryRandom;
    ChurnHelper m_churn;
    std::vector<std::string> m_notes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_WORKLOAD_HELPER_H
