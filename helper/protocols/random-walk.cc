// SPDX-License-Identifier: GPL-2.0-only

// A whole protocol in one file. It uses installed headers alone, so it can be copied into a
// project.

#include "ns3/discovery-codec.h"
#include "ns3/discovery-neighbor-protocol.h"
#include "ns3/discovery-protocol-registry.h"
#include "ns3/discovery-search-headers.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryRandomWalkProtocol");

namespace
{

/** A query on its way from neighbour to neighbour. */
struct Walker : WireHeader
{
    static constexpr uint8_t TYPE = MessageType::FIRST_OWN;

    void Encode(ByteWriter& writer) const override
    {
        writer.WriteByte(TYPE);
        id.Encode(writer);
        credit.Encode(writer);
        writer.WriteVarint(steps);
        EncodeQuery(writer, query);
        matches.Encode(writer);
    }

    void Decode(ByteReader& reader) override
    {
        ByteReader::Require(reader.ReadByte() == TYPE, "not a walker");
        id = OperationId::Decode(reader);
        credit = Credit::Decode(reader);
        steps = reader.ReadVarint32();
        query = DecodeQuery(reader);
        matches.Decode(reader);
    }

    OperationId id;
    Credit credit;     // its share of the query, by which the origin knows when all are back
    uint32_t steps{0}; // taken so far
    Query query;
    PackedMatches matches; // that it carries towards a limit
};

/** Random walks (Lv et al., "Search and Replication in Unstructured Peer-to-Peer Networks"). */
class RandomWalkProtocol : public NeighborProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::discovery::RandomWalkProtocol")
                                .SetParent<NeighborProtocol>()
                                .SetGroupName("ResourceDiscovery")
                                .AddConstructor<RandomWalkProtocol>()
                                .AddAttribute("Walkers",
                                              "The walkers that a query sends out.",
                                              UintegerValue(16),
                                              MakeUintegerAccessor(&RandomWalkProtocol::m_walkers),
                                              MakeUintegerChecker<uint32_t>(1, 10000))
                                .AddAttribute("Steps",
                                              "The most steps that a walker takes.",
                                              UintegerValue(64),
                                              MakeUintegerAccessor(&RandomWalkProtocol::m_steps),
                                              MakeUintegerChecker<uint32_t>(1, 100000));
        return tid;
    }

  private:
    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& /* deadline */,
                    const Cause& cause) override
    {
        m_queries[id] = {};
        Walker walker;
        walker.id = id;
        walker.query = query;
        walker.matches = GetPeer().FindLocalMatches(id, query);
        for (uint32_t left = m_walkers; left > 0; --left)
        {
            walker.credit.HalveUnless(left == 1);
            Move(walker, {}, cause);
        }
    }

    void HandleMessage(const PeerAddress& from, ByteReader message, const Cause& cause) override
    {
        if (message.PeekByte() == Walker::TYPE)
        {
            Walker walker;
            walker.DecodeWhole(message);
            CheckReceived(walker.query, *GetPeer().GetSchema());
            walker.matches.Append(GetPeer().FindLocalMatches(walker.id, walker.query));
            Move(std::move(walker), from, cause);
            return;
        }
        SearchReplyHeader reply;
        reply.DecodeWhole(message);
        GetPeer().DeliverMatches(reply.id, reply.matches.Unpack(*GetPeer().GetSchema()));
        if (const auto open = m_queries.find(reply.id);
            open != m_queries.end() && open->second.Add(reply.credit))
        {
            GetPeer().FinishQuery(reply.id,
                                  open->second.IsDoubtful() ? QueryStatus::Unreachable
                                                            : QueryStatus::Complete);
        }
    }

    /** Reports what is due to the origin, and sends the walker on unless it is done. */
    void Move(Walker walker, const PeerAddress& previous, const Cause& cause)
    {
        std::vector<PeerAddress> ways = GetNeighbors();
        if (ways.size() > 1) // a step back would find nothing new
        {
            ways.erase(std::remove(ways.begin(), ways.end(), previous), ways.end());
        }
        const Selection& wanted = walker.query.GetSelection();
        const std::size_t found = walker.matches.Select(wanted, *GetPeer().GetSchema(), walker.id);
        const bool done = ways.empty() || walker.steps >= m_steps ||
                          (wanted.limit > 0 && found == wanted.limit && !wanted.orderBy);
        if (done || (wanted.limit == 0 && found > 0))
        {
            SearchReplyHeader reply;
            reply.id = walker.id;
            reply.credit = walker.credit.HalveUnless(done);
            reply.credit.doubtful = ways.empty() && IsRepairing(); // so the origin asks again
            reply.matches = std::exchange(walker.matches, {});
            GetPeer().Send(walker.id.origin, reply, Purpose::Reply, cause);
        }
        if (done)
        {
            NS_LOG_LOGIC("a walker of " << walker.id << " stops after " << walker.steps
                                        << " steps");
            GetPeer().RecordMetric("steps", walker.steps, cause);
            return;
        }
        ++walker.steps;
        GetPeer().Send(ways[GetPeer().DrawBelow(ways.size())], walker, Purpose::Query, cause);
    }

    /** A walker whose next peer has failed goes another way. */
    bool HandleUndelivered(UndeliveredMessage& message, bool restarted) override
    {
        if (message.bytes.front() != Walker::TYPE)
        {
            return restarted;
        }
        Walker walker;
        walker.DecodeWhole(ByteReader(message.bytes));
        Move(std::move(walker), {}, message.cause);
        return false;
    }

    void NotifyQueryEnded(const OperationId& id) override
    {
        m_queries.erase(id);
    }

    uint32_t m_walkers{0};
    uint32_t m_steps{0};
    std::map<OperationId, CreditTally> m_queries;
};

const ProtocolRegistration g_randomWalk = [] {
    ProtocolEntry entry{"random-walk",
                        RandomWalkProtocol::GetTypeId(),
                        "Walkers that each take random steps on the flood's graph",
                        LinkInRandomGraph()};
    entry.metrics = {{"steps", "steps of a walker", "hops"}};
    entry.setUp = [](ProtocolRow& row) { row.MarkIdle("publishEvery"); };
    entry.survivesChurn = true;
    entry.findsAll = false;
    return entry;
}();

} // namespace
} // namespace ns3::discovery
