// SPDX-License-Identifier: GPL-2.0-only

#include "accounting-check.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"

#include <cctype>

namespace ns3::discovery::conformance
{

namespace
{

/** With fewer peers or messages than this, a Purpose may be absent by chance. */
constexpr uint64_t ENOUGH_FOR_TOTALS = 10;

constexpr const char* HAND_ON_CAUSE =
    "Give Send() the unchanged Cause of the call or message that set the message off";

/** @return the purpose as it is written in code */
std::string
Spell(Purpose purpose)
{
    std::string name(PURPOSE_NAMES[static_cast<std::size_t>(purpose)]);
    name.front() = static_cast<char>(std::toupper(name.front()));
    return "Purpose::" + name;
}

/** @return how a peer was sent a lookup that it did not get under the right purpose */
std::string
DescribeArrival(const std::set<Purpose>& purposes)
{
    return purposes.empty() ? "no message with the query's Cause"
                            : "the query's Cause only under " + Spell(*purposes.begin());
}

} // namespace

AccountingCheck::AccountingCheck(const TrialNetwork& network)
    : m_network(network),
      m_sinks{{"QueryStart", MakeCallback(&AccountingCheck::NotifyQueryStart, this)},
              {"ItemChange", MakeCallback(&AccountingCheck::NotifyItemChange, this)},
              {"MessageTx", MakeCallback(&AccountingCheck::NotifyMessageTx, this)},
              {"MessageRx", MakeCallback(&AccountingCheck::NotifyMessageRx, this)},
              {"DatagramTx", MakeCallback(&AccountingCheck::NotifyDatagramTx, this)},
              {"QuerySearch", MakeCallback(&AccountingCheck::NotifySearch, this)}}
{
    for (const auto& peer : m_network.GetPeers())
    {
        for (const auto& [source, sink] : m_sinks)
        {
            peer->TraceConnectWithoutContext(source, sink);
        }
    }
}

AccountingCheck::~AccountingCheck()
{
    for (const auto& peer : m_network.GetPeers())
    {
        for (const auto& [source, sink] : m_sinks)
        {
            peer->TraceDisconnectWithoutContext(source, sink);
        }
    }
}

void
AccountingCheck::NotifyQueryStart(const OperationId& id, const Query& /* query */)
{
    m_operations[id].isChange = false;
}

void
AccountingCheck::NotifyItemChange(const OperationId& id,
                                  ItemId /* item */,
                                  const Item* /* values */)
{
    m_operations[id].isChange = true;
    m_itemsChanged = true;
    m_changeEvent = Simulator::GetEventCount();
}

void
AccountingCheck::NotifyMessageTx(const Transfer& message)
{
    ++m_messages;
    m_replies += message.purpose == Purpose::Reply ? 1 : 0;
    const auto operation = m_operations.find(message.cause.operation);
    const bool isUpdate = message.purpose == Purpose::Update;
    if (operation == m_operations.end())
    {
        m_uncountedUpdates += isUpdate && m_itemsChanged ? 1 : 0;
    }
    else if (operation->second.isChange)
    {
        ++(isUpdate ? m_countedUpdates : m_uncountedUpdates);
    }
    if (m_firstFault.empty())
    {
        if (const std::string fault = FindFault(message); !fault.empty())
        {
            m_firstFault =
                NamePeer(message.from) + " sent a message of " + Spell(message.purpose) + fault;
        }
    }
}

void
AccountingCheck::NotifyMessageRx(const Transfer& message)
{
    m_changeEvent.reset();
    if (const auto operation = m_operations.find(message.cause.operation);
        operation != m_operations.end())
    {
        Visit& visit = operation->second.visits[message.to];
        visit.purposes.insert(message.purpose);
        visit.hops.insert(message.cause.hops);
        if (operation->second.isChange)
        {
            m_changeEvent = Simulator::GetEventCount();
        }
    }
}

void
AccountingCheck::NotifyDatagramTx(Ptr<const Packet> /* packet */, const Transfer& /* datagram */)
{
    ++m_datagrams;
}

void
AccountingCheck::NotifySearch(const SearchReport& report)
{
    if (const auto operation = m_operations.find(report.id); operation != m_operations.end())
    {
        Visit& visit = operation->second.visits[report.peer];
        visit.searched = true;
        visit.matches += report.matches;
    }
}

/** @return the rest of a sentence that names the message, or nothing if the message is right */
std::string
AccountingCheck::FindFault(const Transfer& message)
{
    const bool ofQuery = message.purpose == Purpose::Query || message.purpose == Purpose::Reply;
    const auto operation = m_operations.find(message.cause.operation);
    if (operation == m_operations.end())
    {
        if (ofQuery)
        {
            return std::string(" without the Cause of a query, so no query's span, radius or bytes "
                               "would count it. ") +
                   HAND_ON_CAUSE + ", or use Purpose::Maintenance if no query did";
        }
        if (message.purpose == Purpose::Update && m_changeEvent == Simulator::GetEventCount())
        {
            return std::string(" without the Cause of the change that it was handling, so that "
                               "change's span and radius would not count it. ") +
                   HAND_ON_CAUSE;
        }
        return "";
    }
    if (ofQuery && operation->second.isChange)
    {
        return " for a change to an item, so it would count as the traffic of queries. Send it "
               "with Purpose::Update";
    }
    // The transport has added one hop, unless the message is a reply.
    const uint32_t hops = message.cause.hops - (message.purpose == Purpose::Reply ? 0 : 1);
    const std::set<uint32_t>& received = operation->second.visits[message.from].hops;
    if (received.count(hops) > 0 || (hops == 0 && message.from == operation->first.origin) ||
        (received.empty() && HasForeignTraffic()))
    {
        return "";
    }
    return " with a Cause of " + std::to_string(hops) +
           " hops that it had not received, so the radius would be wrong. " + HAND_ON_CAUSE;
}

/** A DHT with a socket of its own may carry a query where no trace source shows it. */
bool
AccountingCheck::HasForeignTraffic() const
{
    uint64_t counted = 0;
    for (const auto& peer : m_network.GetPeers())
    {
        counted += peer->GetTransport()->GetCounters().GetTotalSent().datagrams;
    }
    return counted > m_datagrams;
}

std::string
AccountingCheck::NamePeer(const PeerAddress& address) const
{
    const auto& peers = m_network.GetPeers();
    const auto peer = std::find_if(peers.begin(), peers.end(), [&address](const auto& other) {
        return other->GetAddress() == address;
    });
    return "peer " + std::to_string(peer - peers.begin());
}

void
AccountingCheck::Check(const Question& question) const
{
    if (!m_firstFault.empty())
    {
        throw Failure(m_firstFault);
    }
    const QueryResult& result = question.result;
    const std::string subject = m_network.Describe(question) + ", and ";
    const bool foreign = HasForeignTraffic();
    auto lacks = [foreign](const Visit& visit, Purpose purpose) {
        return visit.purposes.count(purpose) == 0 && !(foreign && visit.purposes.empty());
    };
    uint64_t reported = 0;
    Visit atOrigin;
    for (const auto& [peer, visit] : m_operations.at(result.id).visits)
    {
        reported += visit.matches;
        if (peer == result.id.origin)
        {
            atOrigin = visit;
        }
        else if (visit.searched && lacks(visit, Purpose::Query))
        {
            throw Failure(subject + NamePeer(peer) + " searched for it but received " +
                          DescribeArrival(visit.purposes) +
                          ", so the span would leave that peer out. Send a query with "
                          "Purpose::Query and its Cause");
        }
    }
    if (reported < result.matches.size())
    {
        throw Failure(subject + "got more matches (" + std::to_string(result.matches.size()) +
                      ") than the peers reported finding (" + std::to_string(reported) +
                      "), so processingPeers and dataPeers would be too low. Search with "
                      "FindLocalMatches(), or pass what each search finds through ReportSearch()");
    }
    // A query that gathers matches on its way may itself bring them to the origin.
    if (atOrigin.matches < result.matches.size() && lacks(atOrigin, Purpose::Reply) &&
        lacks(atOrigin, Purpose::Query))
    {
        throw Failure(subject + "got matches from other peers but received " +
                      DescribeArrival(atOrigin.purposes) +
                      ", so the query's bytes would leave the replies out. Send matches with "
                      "Purpose::Reply and the query's Cause");
    }
}

void
AccountingCheck::CheckTotals() const
{
    uint64_t remoteFinds = 0;
    for (const auto& [id, operation] : m_operations)
    {
        for (const auto& [peer, visit] : operation.visits)
        {
            remoteFinds += peer != id.origin && visit.matches > 0 ? 1 : 0;
        }
    }
    if (m_replies == 0 && remoteFinds >= ENOUGH_FOR_TOTALS &&
        m_network.GetPeers().size() >= ENOUGH_FOR_TOTALS && !HasForeignTraffic())
    {
        throw Failure("peers found matches for others, but no message had Purpose::Reply, so "
                      "replies would count as forwards in the radius. Send matches to the origin "
                      "with Purpose::Reply");
    }
    if (m_countedUpdates == 0 && m_uncountedUpdates >= ENOUGH_FOR_TOTALS)
    {
        throw Failure("changes to items set off " + std::to_string(m_uncountedUpdates) +
                      " messages, but none had both Purpose::Update and the change's Cause, so "
                      "updateSpan would be 0. Send them with Purpose::Update and the Cause that "
                      "NotifyItemChanged() got");
    }
}

} // namespace ns3::discovery::conformance
