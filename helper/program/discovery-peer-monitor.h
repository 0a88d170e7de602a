// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_MONITOR_H
#define DISCOVERY_PEER_MONITOR_H

#include "ns3/discovery-peer-set.h"
#include "ns3/discovery-records.h"

#include <iostream>
#include <set>

namespace ns3::discovery
{

class Recorder;
class UnderlayHelper;

/**
 * Measures whatever a script has its peers do, as FlowMonitor does for flows: each lookup against
 * the items as they really are, each change, and each byte. If a TimelinePlayer has the same peers,
 * the monitor shows what that measures, and the player must still exist.
 *
 * @code
 * PeerMonitor monitor(peers);
 * Simulator::Run();
 * monitor.Write("results");
 * @endcode
 */
class PeerMonitor
{
  public:
    /**
     * Measures from now on. Throws InputError under MPI.
     * @param peers all peers of one network, whose nodes have their addresses
     * @param underlay on which they run, if the results are to have its drops and a map; it must
     * outlive the monitor
     */
    explicit PeerMonitor(PeerSet peers, const UnderlayHelper* underlay = nullptr);
    PeerMonitor(const PeerMonitor&) = delete;
    PeerMonitor& operator=(const PeerMonitor&) = delete;
    ~PeerMonitor();

    /** Has some queries explained that are yet to be asked. They count from 0, in the order of
     * asking. */
    void Explain(const std::set<uint64_t>& queries);

    /**
     * Is for the end of a run, before Simulator::Destroy(). A lookup that is still open counts as
     * stopped.
     * @return what has been measured; RunSummary::Of() gives its figures
     */
    RunRecords Finish();

    /**
     * Finishes, writes the result files of discovery-sim, and prints its table. Throws InputError.
     * @param out the folder, for which `utils/study` then draws the report
     * @param table where to print
     */
    void Write(const std::string& out, std::ostream& table = std::cout);

  private:
    std::shared_ptr<Recorder> GetRecorder() const;

    PeerSet m_peers;
    const UnderlayHelper* m_underlay;
    Timeline m_blank;
    std::shared_ptr<Recorder> m_own;
    std::weak_ptr<Recorder> m_players; // if one was measuring already
    uint64_t m_earlierQueueDrops{0};
    uint64_t m_earlierLosses{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_MONITOR_H
