// SPDX-License-Identifier: GPL-2.0-only

#include "trial-network.h"

#include "helper/overlay/growth.h"

#include "ns3/boolean.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::conformance
{

TrialNetwork::TrialNetwork(const ProtocolSetup& protocol,
                           const ConformanceSettings& settings,
                           uint32_t seed)
    : data(seed),
      m_protocol(protocol),
      m_settings(settings),
      m_seed(seed)
{
}

TrialNetwork::~TrialNetwork()
{
    Simulator::Destroy();
}

void
TrialNetwork::Install(uint32_t size)
{
    RouterGraph graph;
    graph.AddLink({graph.AddRouter("a"), graph.AddRouter("b"), MilliSeconds(3), std::nullopt});
    graph.AddLink({1, graph.AddRouter("c"), MilliSeconds(40), std::nullopt});
    UnderlayHelper underlay;
    underlay.SetGraph(graph);
    underlay.SetLoss(m_seed % 2 == 1 ? m_settings.loss : 0);
    underlay.AssignStreams(10000 + int64_t{m_seed} * 10);

    PeerHelper helper = m_protocol.MakeHelper(data.schema);
    helper.SetAttribute("QueryTimeout", TimeValue(m_settings.settleTime));
    helper.SetAttribute("ReplyValues", BooleanValue(true));
    helper.SetAttribute("Port", UintegerValue(1024 + m_seed % 1000)); // varies hashed ids
    m_applications = helper.Install(underlay.Install(size));
    PeerHelper::AssignStreams(m_applications, 1000);
    m_peers = PeerHelper::GetPeers(m_applications);
}

void
TrialNetwork::Link()
{
    m_protocol.link(m_applications, 100);
    Settle();
    if (m_protocol.begin)
    {
        m_protocol.begin(m_applications);
    }
}

void
TrialNetwork::Insert(uint32_t peer, const Item& item)
{
    m_items[{peer, m_peers[peer]->Insert(item)}] = item;
}

void
TrialNetwork::InsertEverywhere()
{
    for (uint32_t peer = 0; peer < m_peers.size(); ++peer)
    {
        Insert(peer, data.MakeItem());
    }
}

void
TrialNetwork::Change()
{
    const uint32_t kind = m_items.empty() ? 0 : data.Below(5);
    const Item values = data.MakeItem();
    if (kind < 2)
    {
        Insert(data.Below(m_peers.size()), values);
        return;
    }
    // The same few items change often, so that their messages overtake each other.
    const auto item =
        std::next(m_items.begin(),
                  data.Below(std::min<std::size_t>(m_items.size(), kind == 4 ? 2 : 1000)));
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

void
TrialNetwork::ScheduleChanges(int count)
{
    for (int i = 0; i < count; ++i)
    {
        Simulator::Schedule(MilliSeconds(data.Below(i % 2 == 0 ? 100 : 30000)),
                            &TrialNetwork::Change,
                            this);
    }
}

void
TrialNetwork::RunFor(const Time& time)
{
    discovery::RunFor(time);
}

void
TrialNetwork::Settle() const
{
    RunFor(m_settings.settleTime + Seconds(1));
}

std::vector<Question>
TrialNetwork::DrawQuestions()
{
    const std::vector<uint32_t> online = GetOnline();
    std::vector<Question> questions;
    for (int i = 0; i < 12; ++i)
    {
        const uint32_t origin = online[data.Below(online.size())];
        Question& question = questions.emplace_back(
            Question{origin, i % 8 == 0 ? data.MakeWholeDomainQuery() : data.MakeQuery()});
        if (i >= 8)
        {
            question.selection.limit = 1 + data.Below(6);
        }
        if (i >= 8 && data.Below(3) > 0)
        {
            question.selection.orderBy = data.Below(data.schema.GetN());
            question.selection.lowestFirst = data.Below(2) == 0;
        }
    }
    return questions;
}

void
TrialNetwork::Ask(std::vector<Question>& questions)
{
    m_results.clear();
    for (Question& question : questions)
    {
        question.result.id =
            m_peers[question.origin]->Lookup(Parse(question),
                                             MakeCallback(&TrialNetwork::Keep, this));
    }
    // Each lookup ends by its timeout at the latest.
    while (m_results.size() < questions.size())
    {
        RunFor(Seconds(1));
    }
    for (Question& question : questions)
    {
        question.result = m_results.at(question.result.id);
    }
}

Query
TrialNetwork::Parse(const Question& question) const
{
    return ParseQuery(question.query.text, data.schema).Select(question.selection);
}

void
TrialNetwork::Keep(const QueryResult& result)
{
    m_results[result.id] = result;
}

void
TrialNetwork::CheckNoneMalformed() const
{
    for (const auto& peer : m_peers)
    {
        if (peer->GetTransport()->GetCounters().malformed > 0)
        {
            throw Failure("a peer took another's message for malformed");
        }
    }
}

std::vector<uint32_t>
TrialNetwork::GetOnline() const
{
    std::vector<uint32_t> online;
    for (uint32_t peer = 0; peer < m_peers.size(); ++peer)
    {
        if (m_peers[peer]->IsOnline() && !m_peers[peer]->HasLeft())
        {
            online.push_back(peer);
        }
    }
    return online;
}

std::string
TrialNetwork::Describe(const Question& question) const
{
    return "peer " + std::to_string(question.origin) + " of " + std::to_string(m_peers.size()) +
           " asked " + Parse(question).ToString(data.schema);
}

} // namespace ns3::discovery::conformance
