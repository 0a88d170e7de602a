// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-conformance.h"

#include "model/transport/simulator-checks.h"
#include "random-data.h"

#include "ns3/boolean.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/node-list.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3::discovery
{

namespace
{

/** The first thing that went wrong in a trial. */
struct Failure : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

class Trial
{
  public:
    Trial(const ConformanceSettings& settings, uint32_t seed, ConformanceReport& report)
        : m_settings(settings),
          m_seed(seed),
          m_report(report),
          m_data(seed)
    {
    }

    Trial(const Trial&) = delete;
    Trial& operator=(const Trial&) = delete;

    ~Trial()
    {
        Simulator::Destroy();
    }

    void Run(const ProtocolSetup& protocol)
    {
        const ApplicationContainer applications = Install(protocol);
        for (uint32_t left = m_data.Below(60); left > 0; --left)
        {
            Change();
        }
        protocol.link(applications, 100);
        Settle();
        if (protocol.begin)
        {
            protocol.begin(applications);
        }
        for (int round = 0; round < 3; ++round)
        {
            // Upkeep runs amid the changes, and then rests, so that the data can settle.
            for (std::size_t i = 0; protocol.upkeep && i < m_peers.size(); ++i)
            {
                m_peers[i]->SetUpkeep(true);
                Simulator::Schedule(Seconds(30), &PeerApplication::SetUpkeep, m_peers[i], false);
            }
            for (int i = 0; round > 0 && i < 30; ++i)
            {
                Simulator::Schedule(MilliSeconds(m_data.Below(i % 2 == 0 ? 100 : 30000)),
                                    &Trial::Change,
                                    this);
            }
            Settle();
            Ask();
        }
        for (const auto& peer : m_peers)
        {
            if (peer->GetTransport()->GetCounters().malformed > 0)
            {
                throw Failure("a peer took another's message for malformed");
            }
        }
    }

  private:
    using Items = std::map<std::pair<uint32_t, ItemId>, Item>;

    struct Question
    {
        uint32_t origin;
        RandomQuery query;
        Selection selection{};
        OperationId id{};
    };

    ApplicationContainer Install(const ProtocolSetup& protocol)
    {
        RouterGraph graph;
        graph.AddLink({graph.AddRouter("a"), graph.AddRouter("b"), MilliSeconds(3), std::nullopt});
        graph.AddLink({1, graph.AddRouter("c"), MilliSeconds(40), std::nullopt});
        UnderlayHelper underlay;
        underlay.SetGraph(graph);
        underlay.SetLoss(m_seed % 2 == 1 ? m_settings.loss : 0);
        underlay.AssignStreams(10000 + int64_t{m_seed} * 10);

        PeerHelper helper = protocol.MakeHelper(m_data.schema);
        helper.SetAttribute("QueryTimeout", TimeValue(m_settings.settleTime));
        helper.SetAttribute("ReplyValues", BooleanValue(true));
        helper.SetAttribute("Port", UintegerValue(1024 + m_seed % 1000)); // varies hashed ids
        const uint32_t size = m_seed % 10 < 4 ? 1 + m_seed % 10 / 2 : 3 + m_data.Below(38);
        ApplicationContainer applications = helper.Install(underlay.Install(size));
        PeerHelper::AssignStreams(applications, 1000);
        m_peers = PeerHelper::GetPeers(applications);
        return applications;
    }

    void Settle() const
    {
        Simulator::Stop(m_settings.settleTime + Seconds(1));
        RunUntilIdle();
    }

    void Change()
    {
        const uint32_t kind = m_items.empty() ? 0 : m_data.Below(5);
        const Item values = m_data.MakeItem();
        if (kind < 2)
        {
            const uint32_t peer = m_data.Below(m_peers.size());
            m_items[{peer, m_peers[peer]->Insert(values)}] = values;
            return;
        }
        // The same few items change often, so that their messages overtake each other.
        const auto item =
            std::next(m_items.begin(),
                      m_data.Below(std::min<std::size_t>(m_items.size(), kind == 4 ? 2 : 1000)));
        const auto [peer, id] = item->first;
        if (kind == 2)
        {
            m_peers[peer]->Remove(id);
            m_items.erase(item);
            return;
        }
        m_peers[peer]->Update(id, values);
        for (const auto& [attribute, value] : values.GetEntries())
        {
            item->second.Set(attribute, value);
        }
    }

    void Ask()
    {
        std::vector<Question> asked;
        m_results.clear();
        for (int i = 0; i < 12; ++i)
        {
            const uint32_t origin = m_data.Below(m_peers.size());
            Question& question = asked.emplace_back(
                Question{origin, i % 8 == 0 ? m_data.MakeWholeDomainQuery() : m_data.MakeQuery()});
            if (i >= 8)
            {
                question.selection.limit = 1 + m_data.Below(6);
            }
            if (i >= 8 && m_data.Below(3) > 0)
            {
                question.selection.orderBy = m_data.Below(m_data.schema.GetN());
                question.selection.lowestFirst = m_data.Below(2) == 0;
            }
            question.id =
                m_peers[origin]->Lookup(Parse(question), MakeCallback(&Trial::Keep, this));
        }
        Settle();
        for (const Question& question : asked)
        {
            Compare(question, m_results.at(question.id));
        }
    }

    Query Parse(const Question& question) const
    {
        return ParseQuery(question.query.text, m_data.schema).Select(question.selection);
    }

    void Keep(const QueryResult& result)
    {
        m_results[result.id] = result;
    }

    /** @return whether the first item must come before the second */
    static bool Outranks(const Item& a, const Item& b, const Selection& selection)
    {
        const Value* first = selection.orderBy ? a.Find(*selection.orderBy) : nullptr;
        const Value* second = selection.orderBy ? b.Find(*selection.orderBy) : nullptr;
        return first && (!second || (selection.lowestFirst ? *first < *second : *second < *first));
    }

    /** @return whether a full answer may leave a matching item out */
    static bool IsSpare(const Item& item, const Selection& selection, const QueryResult& result)
    {
        return selection.limit > 0 && result.matches.size() == selection.limit &&
               !Outranks(item, result.matches.back().item, selection);
    }

    void Compare(const Question& question, const QueryResult& result)
    {
        const auto& [origin, query, selection, id] = question;
        const std::string subject = "peer " + std::to_string(origin) + " of " +
                                    std::to_string(m_peers.size()) + " asked " +
                                    Parse(question).ToString(m_data.schema) + ", and ";
        if (result.status != QueryStatus::Complete)
        {
            throw Failure(subject + "it ended as " + std::string(ToString(result.status)));
        }
        const std::vector<bool> reach =
            m_settings.reach
                ? m_settings.reach(m_peers, origin, ParseQuery(query.text, m_data.schema))
                : std::vector<bool>(m_peers.size(), true);
        std::set<Match> found(result.matches.begin(), result.matches.end());
        auto outranks = [&question](const Match& a, const Match& b) {
            return Outranks(a.item, b.item, question.selection);
        };
        if ((selection.limit > 0 && result.matches.size() > selection.limit) ||
            !std::is_sorted(result.matches.begin(), result.matches.end(), outranks))
        {
            throw Failure(subject + "got too many, or in the wrong order");
        }
        for (const auto& [key, item] : m_items)
        {
            if (!query.matches(item) || !reach.at(key.first))
            {
                continue;
            }
            const auto match = found.extract({m_peers[key.first]->GetAddress(), key.second, {}});
            if (!match && IsSpare(item, selection, result))
            {
                continue;
            }
            if (!match || !(match.value().item == item))
            {
                throw Failure(subject + (match ? "got other values for {" : "did not get {") +
                              item.ToString(m_data.schema) + "} of peer " +
                              std::to_string(key.first));
            }
            ++m_report.matches;
        }
        if (!found.empty())
        {
            throw Failure(subject + "wrongly got {" + found.begin()->item.ToString(m_data.schema) +
                          "}");
        }
        ++m_report.queries;
    }

    const ConformanceSettings& m_settings;
    uint32_t m_seed;
    ConformanceReport& m_report;
    RandomData m_data;
    std::vector<Ptr<PeerApplication>> m_peers;
    Items m_items;

    std::map<OperationId, QueryResult> m_results;
};

} // namespace

ConformanceReport
CheckConformance(const ProtocolSetup& protocol, const ConformanceSettings& settings)
{
    if (settings.trials == 0 || NodeList::GetNNodes() > 0)
    {
        throw InputError(
            "a conformance check needs a trial or more, and a simulator without nodes");
    }
    ConformanceReport report;
    for (uint32_t seed = settings.firstSeed; seed - settings.firstSeed < settings.trials; ++seed)
    {
        try
        {
            Trial(settings, seed, report).Run(protocol);
        }
        catch (const Failure& failure)
        {
            report.failures.push_back("seed " + std::to_string(seed) + ": " + failure.what());
        }
    }
    return report;
}

} // namespace ns3::discovery
