// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_METRIC_RECORDER_H
#define DISCOVERY_METRIC_RECORDER_H

#include "discovery-records.h"

namespace ns3::discovery
{

/** Adds up named metrics, with the same result in any order and so on any number of MPI ranks. */
class MetricRecorder
{
  public:
    /** Adds a value. */
    void Add(std::string_view name, double value);

    /** @return the tallies; rank 0 gets those of all ranks */
    Metrics Finish();

  private:
    __extension__ using FixedPoint = __int128;

    struct Tally
    {
        uint64_t count{0};
        FixedPoint total{0};
    };

    Tally& GetTally(std::string_view name);

    std::map<std::string, Tally, std::less<>> m_tallies;
};

} // namespace ns3::discovery

#endif // DISCOVERY_METRIC_RECORDER_H
