// SPDX-License-Identifier: GPL-2.0-only

// Plays seeded schedules of joins, leaves, crashes, loss and partitions, and checks the calm after.

#include "directory-invariants.h"
#include "invariants.h"
#include "job-faults.h"
#include "with-attributes.h"

#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/discovery-key-protocol.h"
#include "ns3/discovery-neighbor-protocol.h"
#include "ns3/discovery-overlay-protocol.h"
#include "ns3/integer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>

namespace ns3::discovery::test
{

namespace
{

/** A protocol with settings that a seed has chosen. */
struct Variant
{
    Variant(const std::string& protocol, uint32_t seed, bool options)
        : withOptions(options)
    {
        std::mt19937 random(seed);
        auto pick = [&random](std::initializer_list<const char*> values) {
            return std::string(values.begin()[random() % values.size()]);
        };
        ScenarioSettings settings;
        settings.degree = 2 + random() % 4;
        settings.groupSize = std::stod(pick({"1", "2", "4", "7", "10"}));
        settings.groupGraph = static_cast<GroupGraph>(random() % 3);
        settings.groupDegree = settings.floodDegree = 2 + random() % 3;
        std::string row = protocol;
        std::map<std::string, std::string> attributes;
        if (protocol == "maan" || protocol == "squid")
        {
            attributes = {{"VirtualNodes", pick({"1", "1", "2"})},
                          {"Successors", pick({"2", "8"})},
                          {"Replicas", pick({"0", "0", "2"})}};
            attributes[protocol == "maan" ? "CarryMatches" : "Naive"] = pick({"true", "false"});
            attributes["JoinProbes"] = pick({"1", "1", "1", "3"});
        }
        else if (protocol == "flood")
        {
            attributes["MergeReplies"] = pick({"true", "false"});
        }
        else if (protocol == "random-walk") // whose defaults cover so few peers many times over
        {
            attributes["Walkers"] = pick({"16", "24"});
        }
        else if (protocol == "bucketed" || protocol == "pht")
        {
            // Small buckets and nodes give so few peers what large networks have.
            row += random() % 2 == 0
                       ? ":successors=" + pick({"3", "8"}) + ":copies=" + pick({"0", "1", "3"})
                       : ":dht=kademlia:bucketRefreshInterval=2min:kademliaPreset=" +
                             pick({"libp2p", "discv5"}) + ":bucketSize=" + pick({"0", "4", "8"});
            row += protocol == "pht" ? ":phtCapacity=" + pick({"1", "2", "5", "32"}) : "";
            row += options ? ":rememberHolders=" + pick({"true", "true", "false"}) : "";
        }
        else if (protocol == "adaptive" && (!options || random() % 4 != 0))
        {
            // So few peers would get a single row of hubs.
            row += ":directory:hubRows=" + pick({"0", "2", "2", "3"}) +
                   ":mirrors=" + pick({"adaptive", "adaptive", "always", "never"});
        }
        else if (protocol != "central")
        {
            row += protocol == "adaptive" ? ":directory=false" : "";
            attributes = {{"SequentialRelay", pick({"true", "false", "false"})},
                          {"SendToAll", pick({"true", "false", "false"})}};
        }
        auto toss = [&pick] { return pick({"true", "false"}); };
        const bool tree = protocol == "tree" || protocol == "adaptive";
        if (options && (protocol == "maan" || protocol == "squid"))
        {
            attributes["ProximityFingers"] = toss();
        }
        if (options && protocol == "maan")
        {
            attributes["ParallelRange"] = toss();
            attributes["BroadcastAbove"] = pick({"1", "0.3"});
        }
        if (options && (tree || protocol == "forest"))
        {
            attributes["DirectReplies"] = toss();
            attributes["JointIndex"] = toss();
            attributes["UseIndex"] = tree ? pick({"true", "true", "true", "false"}) : "true";
            attributes[tree ? "Histogram" : "ReachAll"] = toss();
            attributes["AdaptiveRefresh"] =
                tree || attributes["ReachAll"] == "true" ? toss() : "false";
            settings.treeShape = toss() == "true" ? TreeShape::Proximity : TreeShape::Balanced;
        }
        if (options && (protocol == "maan" || protocol == "squid"))
        {
            attributes["RememberHolders"] = toss();
            attributes["CombineUpdates"] = toss();
        }
        if (options && random() % 2 == 0)
        {
            row += ":serviceTime=" + pick({"0s", "1ms", "20ms"}) +
                   ":recordTime=" + pick({"0s", "1ms"}) + ":publishEvery=" + pick({"0s", "20s"});
            settings.treeShape = TreeShape::Capacity;
            row += protocol == "forest" ? ":groupBy=site" : "";
        }
        row += tree && seed % 3 == 0 ? ":detours=false" : "";
        const bool bySite = row.find("groupBy") != std::string::npos;
        setup = With(MakeProtocolSetup(row, settings), attributes);
        setup.link = [link = setup.link, seed](const PeerSet& peers, int64_t stream) {
            std::mt19937 own(seed);
            for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
            {
                peers.Find(peer)->SetAttribute("Site", IntegerValue(own() % (1 + seed % 9)));
                peers.Find(peer)->SetAttribute("Capacity",
                                               UintegerValue(1 + own() % (2 + seed % 50)));
            }
            link(peers, stream);
        };
        rules = tree ? OverlayRules::ForTree(settings.degree)
                     : OverlayRules::ForGroups(settings.groupGraph,
                                               protocol == "flood" ? 1 : settings.groupSize,
                                               settings.groupDegree);
        rules = bySite ? OverlayRules::ForSites(settings.groupGraph, settings.groupDegree) : rules;
        if (tree && settings.treeShape == TreeShape::Capacity)
        {
            rules.follows = OverlayRules::Follows::Capacity;
        }
    }

    ProtocolSetup setup;
    OverlayRules rules;
    bool withOptions; // those beyond the papers, with limits and a schema that grows
};

class Schedule
{
  public:
    Schedule(const Variant& variant, uint32_t seed, bool withJobs)
        : m_rules(variant.rules),
          m_live(variant.setup, 2 + seed % 39, 1 + seed / 39 % 41, seed),
          m_left(m_live.peers.size()),
          m_withOptions(variant.withOptions)
    {
        m_live.Introduce(m_live.Below(4));
        if (withJobs)
        {
            m_jobs.emplace(m_live);
        }
        for (const auto& peer : m_live.peers)
        {
            peer->TraceConnectWithoutContext("MessageTx", MakeCallback(&Schedule::NoteSent, this));
            peer->TraceConnectWithoutContext("MessageRx",
                                             MakeCallback(&Schedule::NoteReceived, this));
            peer->TraceConnectWithoutContext("QuerySearch",
                                             MakeCallback(&Schedule::NoteSearch, this));
        }
    }

    void Run()
    {
        LiveNetwork::Wait(Seconds(m_live.Below(2) * 30));
        m_live.loss = m_live.Below(5) * 0.05;
        for (uint32_t left = 1 + m_live.Below(120); left > 0; --left)
        {
            GrowSchema();
            Strike();
            LiveNetwork::Wait(
                MilliSeconds(m_live.Below(std::array{1, 200, 3000, 12000}[m_live.Below(4)])));
        }
        m_live.loss = 0;
        m_live.cutOff.clear();
        // All know peer 0, so with it nobody is left without a way back. It is also the server.
        if (!m_live.peers[0]->IsRunning() || m_left[0])
        {
            Join(0);
        }
        LiveNetwork::Wait(Minutes(2));
        m_stormy = false;
        Demand(m_open.empty(), "a lookup has outlasted its deadline");
        LiveNetwork::Wait(Minutes(8));
        if (m_jobs)
        {
            m_jobs->CheckAllFree();
        }
        CheckStructure(m_live, m_rules);
        const std::vector<uint32_t> online = m_live.GetOnline();
        for (int i = 0; i < 4; ++i)
        {
            const std::string query = i == 0 ? "x >= 0" : MakeQuery(*m_live.peers[0]);
            CheckAnswer(m_live, online[m_live.Below(online.size())], query);
        }
        CheckQuiet(m_live);
    }

  private:
    /** Three times round the largest ring, of 40 peers with two nodes each. */
    static constexpr uint32_t MOST_HOPS = 3 * 80;

    /** A message and its reply for each of 256 clusters of 40 naive Squid queries. */
    static constexpr uint32_t MOST_FOR_QUERIES = 2 * 256 * 40;

    /** Five messages to each of 40 peers in each of a minute's 12 rounds. */
    static constexpr uint32_t MOST_OTHERS = 5 * 40 * 12;

    /** The messages that a peer has sent in up to a minute. */
    struct Tally
    {
        Time since;
        uint32_t forQueries{0};
        uint32_t others{0};
    };

    /** What the trace sources have shown of a lookup. */
    struct Seen
    {
        std::set<PeerAddress> asked;
        std::set<PeerAddress> reached;
        std::map<PeerAddress, uint64_t> matches;
        std::multimap<Time, Transfer> sent;
        std::vector<Transfer> arrived; // its query messages
        bool limited{false};
        bool doubled{false}; // whether one of those has been sent again
    };

    std::string MakeQuery(const PeerApplication& asker)
    {
        const uint32_t low = m_live.Below(48);
        std::string query = std::to_string(low) +
                            " <= x <= " + std::to_string(low + m_live.Below(24)) +
                            std::array{"", " or y = 3", " and y < 6"}[m_live.Below(3)];
        if (!m_withOptions)
        {
            return query;
        }
        const bool late = asker.GetSchema()->Find("z") && m_live.Below(2) == 0;
        return query + (late ? " or z > 0.5" : "") +
               std::array{"",
                          "",
                          " limit 3",
                          " order by x desc limit 2",
                          " order by y asc limit 4"}[m_live.Below(5)];
    }

    /** Peer 0 adds the attribute, since it is sure to be there at the end. */
    void GrowSchema()
    {
        PeerApplication& peer = *m_live.peers[0];
        if (m_withOptions && peer.GetProtocol()->SupportsNewAttributes() && m_live.Below(30) == 0)
        {
            peer.AddAttribute(Schema().AddReal("z", 0, 1, Binning::EqualWidth(4)).Get(0));
        }
    }

    void Join(uint32_t peer)
    {
        m_left[peer] = false;
        m_live.Join(peer, m_live.Below(m_live.peers.size()));
    }

    void ChangeItem(PeerApplication& peer)
    {
        const auto& items = peer.GetRepository().GetItems();
        NamedValues values{{"x", m_live.Below(64)}, {"y", m_live.Below(8)}};
        if (peer.GetSchema()->Find("z"))
        {
            values.emplace_back("z", m_live.Below(10) / 10.0);
        }
        const uint32_t kind = items.empty() ? 0 : m_live.Below(3);
        if (kind == 0)
        {
            peer.Insert(values);
        }
        else if (kind == 1)
        {
            peer.Update(items.begin()->first, values);
            // Only an item that changes often gets tolerances.
            for (int left = HasDirectory(m_live) ? 8 : 0; left > 0; --left)
            {
                const ItemId id = items.begin()->first;
                peer.Update(id, {{"x", m_live.Below(left * 8)}});
            }
        }
        else
        {
            peer.Remove(items.begin()->first);
        }
    }

    void Strike()
    {
        const uint32_t size = m_live.peers.size();
        const uint32_t chosen = m_live.Below(size);
        PeerApplication& peer = *m_live.peers[chosen];
        const uint32_t kind = m_live.Below(40);
        if (kind < 8)
        {
            m_jobs ? m_jobs->Submit() : ChangeItem(peer);
        }
        else if (kind < 16)
        {
            const std::string query = MakeQuery(peer);
            m_open[peer.Lookup(query, MakeCallback(&Schedule::NoteEnd, this))].limited =
                query.find("limit") != std::string::npos;
        }
        else if (kind < 18)
        {
            const bool heal = !m_live.cutOff.empty();
            m_live.cutOff.clear();
            for (uint32_t left = heal ? 0 : 1 + m_live.Below(size); left > 0; --left)
            {
                m_live.cutOff.insert(m_live.Below(size));
            }
        }
        else if (kind < 20)
        {
            for (uint32_t other = 0; other < size; ++other)
            {
                if (kind == 18 && m_live.Below(3) == 0)
                {
                    m_live.peers[other]->Crash();
                }
                else if (kind == 19 && !m_live.peers[other]->IsRunning())
                {
                    Join(other);
                }
            }
        }
        else if (!peer.IsRunning() || m_left[chosen] || kind < 24)
        {
            Join(chosen);
        }
        else if (kind < 32)
        {
            peer.Crash();
        }
        else
        {
            m_left[chosen] = true;
            peer.Leave(MilliSeconds(m_live.Below(6000)));
        }
    }

    Seen* FindSeen(const OperationId& id)
    {
        const auto found = m_open.find(id);
        return found == m_open.end() ? nullptr : &found->second;
    }

    static bool IsCopy(const Transfer& a, const Transfer& b)
    {
        // Only the number of the receiving node may differ in length.
        return a.from == b.from && a.cause.hops == b.cause.hops &&
               std::max(a.bytes, b.bytes) <= std::min(a.bytes, b.bytes) + 1;
    }

    /** A ring sends anew what was not acknowledged. If it had arrived, nobody need wait for the
     * copy. */
    void NoteCopy(Seen& seen, const Transfer& message) const
    {
        seen.doubled |=
            !m_live.Get<OverlayProtocol>(0) &&
            std::any_of(seen.arrived.begin(),
                        seen.arrived.end(),
                        [&message](const Transfer& first) { return IsCopy(message, first); });
    }

    /** The same holds for a message that was given up while it was still under way. */
    void ExcuseEarlyCopies(Seen& seen, const Transfer& arrived) const
    {
        const auto first = std::find_if(seen.sent.begin(), seen.sent.end(), [&](const auto& sent) {
            return sent.second.to == arrived.to && IsCopy(sent.second, arrived);
        });
        if (first == seen.sent.end() || m_live.Get<OverlayProtocol>(0))
        {
            return;
        }
        for (auto later = seen.sent.upper_bound(first->first); later != seen.sent.end(); ++later)
        {
            if (IsCopy(later->second, arrived))
            {
                seen.asked.erase(later->second.to);
            }
        }
    }

    /** Answers can be right while a message goes round in a circle. Only the traffic shows that. */
    void CheckTraffic(const Transfer& message)
    {
        Demand(message.cause.hops <= MOST_HOPS, "a message goes round in a circle");
        Tally& tally = m_traffic[message.from];
        if (Simulator::Now() - tally.since > Minutes(1))
        {
            tally = {Simulator::Now()};
        }
        const bool asked = message.purpose == Purpose::Query || message.purpose == Purpose::Reply;
        // Beside that, a peer may pass on each of 60 changes and refreshes to 20 others, and look
        // them up.
        const uint32_t most = MOST_OTHERS + (m_live.Get<KeyProtocol>(0) ? 60 * 2 * 20 : 0);
        Demand(asked ? ++tally.forQueries <= MOST_FOR_QUERIES : ++tally.others <= most,
               "a peer sends too many messages in a minute");
    }

    void NoteSent(const Transfer& message)
    {
        CheckTraffic(message);
        if (Seen* seen = FindSeen(message.cause.operation);
            seen && message.purpose == Purpose::Query)
        {
            seen->sent.emplace(Simulator::Now(), message);
            NoteCopy(*seen, message);
            if (!seen->doubled)
            {
                seen->asked.insert(message.to);
            }
        }
        // A peer that takes a parent sends a heartbeat at once.
        if (m_stormy && message.purpose == Purpose::Maintenance && m_live.Get<OverlayProtocol>(0) &&
            m_rules.maxSize > 1)
        {
            GetDepth(m_live, m_live.Find(message.from));
        }
    }

    void NoteReceived(const Transfer& message)
    {
        if (Seen* seen = FindSeen(message.cause.operation))
        {
            seen->reached.insert(message.to);
            if (message.purpose == Purpose::Query)
            {
                NoteCopy(*seen, message); // a retransmission may reach the next incarnation too
                ExcuseEarlyCopies(*seen, message);
                seen->arrived.push_back(message);
            }
        }
    }

    void NoteSearch(const SearchReport& report)
    {
        if (Seen* seen = FindSeen(report.id))
        {
            seen->matches.emplace(report.peer, report.matches);
        }
    }

    void NoteEnd(const QueryResult& result)
    {
        Demand(FindSeen(result.id) != nullptr, "a lookup has ended twice");
        Demand(result.GetLatency() <= Minutes(2), "a lookup has ended late");
        Seen seen = m_open.extract(result.id).mapped();
        // These ask other peers when one fails, within the same attempt.
        BooleanValue detours(false);
        m_live.peers[0]->GetProtocol()->GetAttributeFailSafe("Detours", detours);
        if (result.status != QueryStatus::Complete || result.attempts > 1 || seen.limited ||
            m_live.Get<KeyProtocol>(0) || HasDirectory(m_live) ||
            (detours.Get() && m_rules.IsOneTree()))
        {
            return;
        }
        seen.reached.insert(result.id.origin);
        // A walker whose next peer has failed goes another way.
        Demand(m_live.Get<NeighborProtocol>(0) != nullptr || std::includes(seen.reached.begin(),
                                                                           seen.reached.end(),
                                                                           seen.asked.begin(),
                                                                           seen.asked.end()),
               "a lookup is complete, though a peer that was asked never got it");
        // On a ring two peers may have found copies of one item.
        const bool distinct = m_live.Get<OverlayProtocol>(0) != nullptr;
        uint64_t found = 0;
        for (const auto& [peer, matches] : seen.matches)
        {
            found = distinct ? found + matches : std::max<uint64_t>(found, matches > 0 ? 1 : 0);
        }
        Demand(result.matches.size() >= found,
               "a lookup is complete, though matches were lost on their way");
    }

    OverlayRules m_rules;
    std::map<OperationId, Seen> m_open;
    std::map<PeerAddress, Tally> m_traffic;
    LiveNetwork m_live;
    std::optional<JobFaults> m_jobs;
    std::vector<bool> m_left;
    bool m_withOptions;
    bool m_stormy{true};
};

} // namespace

} // namespace ns3::discovery::test

int
main(int argc, char* argv[])
{
    using namespace ns3::discovery;
    using namespace ns3::discovery::test;
    std::string protocol = "all";
    uint32_t first = 0;
    uint32_t count = 20;
    bool options = false;
    bool jobs = false;
    ns3::CommandLine commandLine;
    commandLine.AddValue("protocol", "Its name, or all", protocol);
    commandLine.AddValue("options", "Draw among the options beyond the papers too", options);
    commandLine.AddValue("jobs", "Have jobs change the items", jobs);
    commandLine.AddValue("first", "The first seed", first);
    commandLine.AddValue("count", "Schedules for each protocol", count);
    commandLine.Parse(argc, argv);

    uint32_t failures = 0;
    for (const std::string& name : protocol == "all" ? GetProtocolNames() : std::vector{protocol})
    {
        if (protocol == "all" && name.find("-tuned") != std::string::npos)
        {
            continue; // whose options --options draws
        }
        const uint32_t before = failures;
        for (uint32_t number = first; number - first < count; ++number)
        {
            const uint32_t seed = number * 7919; // so that a few schedules have all sizes
            std::string row;
            try
            {
                const Variant variant(name, seed, options);
                row = variant.setup.name;
                Schedule(variant, seed, jobs).Run();
            }
            catch (const std::exception& error)
            {
                std::cout << "--protocol=" << name << " --first=" << number << ": " << row << ": "
                          << error.what() << std::endl;
                ++failures;
            }
        }
        std::cout << name << ": " << failures - before << " of " << count << " schedules failed"
                  << std::endl;
    }
    return failures == 0 ? 0 : 1;
}
