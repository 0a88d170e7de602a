// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-peer-monitor.h"

#include "helper/protocols/options.h"
#include "helper/settings/defaults.h"
#include "model/measure/recorder.h"
#include "model/underlay/host-profile.h"
#include "result-writers.h"

#include "ns3/discovery-ranks.h"

namespace ns3::discovery
{

namespace
{

/** Names a row, and lists its options, as discovery-sim would for the same protocol. */
void
DescribeProtocol(const PeerApplication& peer, ResultRow& row)
{
    const TypeId type = peer.GetProtocol()->GetInstanceTypeId();
    row.run.protocol = type.GetName();
    std::vector<ProtocolOption> options = ListPeerOptions();
    for (const ProtocolEntry& entry : GetProtocolEntries())
    {
        if (entry.type == type && entry.presets.empty())
        {
            row.run.protocol = entry.name;
            row.metrics = entry.metrics;
            row.color = entry.color;
            const std::vector<ProtocolOption> own = ListOptions(entry);
            options.insert(options.begin(), own.begin(), own.end());
            break;
        }
    }
    for (const SettingList& values : {GetAttributes(*peer.GetProtocol()),
                                      GetAttributes(peer),
                                      GetAttributes(*peer.GetTransport())})
    {
        for (const auto& value : values)
        {
            const auto option =
                std::find_if(options.begin(), options.end(), [&](const auto& known) {
                    return known.attribute == value.first;
                });
            row.options.emplace_back(option == options.end() ? value.first : option->name,
                                     value.second);
        }
    }
}

} // namespace

PeerMonitor::PeerMonitor(PeerSet peers, const UnderlayHelper* underlay)
    : m_peers(std::move(peers)),
      m_underlay(underlay)
{
    if (Ranks::GetN() > 1)
    {
        throw InputError("a PeerMonitor needs a single process: under MPI a rank cannot know the "
                         "other ranks' items to judge answers by, unless a timeline tells it");
    }
    if (m_peers.GetN() == 0)
    {
        throw InputError("a PeerMonitor needs peers");
    }
    if (m_underlay)
    {
        m_earlierQueueDrops = m_underlay->GetDrops().queue;
        m_earlierLosses = m_underlay->GetDrops().loss;
    }
    if (auto* running = dynamic_cast<Recorder*>(m_peers.Find(0)->GetObserver()))
    {
        m_players = running->weak_from_this();
        return;
    }
    m_blank.peers = m_peers.GetN();
    m_blank.schema = *m_peers.Find(0)->GetSchema();
    m_own = std::make_shared<Recorder>(m_blank, m_peers);
    m_own->Begin();
    m_own->EndWarmUp();
}

PeerMonitor::~PeerMonitor() = default;

std::shared_ptr<Recorder>
PeerMonitor::GetRecorder() const
{
    auto recorder = (m_own ? m_own->GetSuccessor().value_or(m_own) : m_players).lock();
    if (!recorder || !m_peers.Find(0)->GetNode())
    {
        throw InputError("a PeerMonitor must finish before Simulator::Destroy(), and while any "
                         "TimelinePlayer of its peers still exists");
    }
    return recorder;
}

void
PeerMonitor::Explain(const std::set<uint64_t>& queries)
{
    GetRecorder()->Explain(queries);
}

RunRecords
PeerMonitor::Finish()
{
    return GetRecorder()->Finish();
}

void
PeerMonitor::Write(const std::string& out, std::ostream& table)
{
    Results results{GetRecorder()->GetTimeline(), m_underlay ? &m_underlay->GetGraph() : nullptr};
    ResultRow& row = results.rows.emplace_back();
    DescribeProtocol(*m_peers.Find(0), row);
    ProtocolRun& run = row.run;
    run.records = Finish();
    run.summary = RunSummary::Of(run.records);
    run.unmeasured.drops = m_underlay == nullptr;
    run.dropped.queue = run.summary.service.refused;
    if (m_underlay)
    {
        run.dropped.queue += m_underlay->GetDrops().queue - m_earlierQueueDrops;
        run.dropped.loss = m_underlay->GetDrops().loss - m_earlierLosses;
    }
    for (uint32_t position = 0; position < m_peers.GetN(); ++position)
    {
        const PeerApplication& peer = *m_peers.Find(position);
        results.items += peer.GetRepository().GetItems().size();
        run.upkeep |= peer.DetectsFailures();
        run.dropped.queue += peer.GetTransport()->GetNSocketDrops();
        run.missedOffline += peer.GetTransport()->GetNMissedOffline();
        if (m_underlay != nullptr && m_peers.GetN() <= Drawing::MAX_PEERS)
        {
            run.routerOfPeer.push_back(
                HostProfile::Of(peer.GetNode()).value_or(HostProfile()).router);
        }
    }
    results.settings = ListVersions();
    results.settings.emplace_back("peers", static_cast<double>(m_peers.GetN()));
    results.settings.emplace_back("duration", TimeKind().show(run.records.measured));
    const SettingList defaults = GetRelevantDefaults();
    // The row's options have the values with which the peers really ran.
    std::copy_if(defaults.begin(),
                 defaults.end(),
                 std::back_inserter(results.settings),
                 [](const auto& setting) { return setting.first.find("ns3::discovery::") != 0; });
    OutputFolder folder(out);
    ReserveResultFiles(folder);
    WriteResultFiles(folder, results);
    WriteComparison(table, results);
}

} // namespace ns3::discovery
