// SPDX-License-Identifier: GPL-2.0-only

// Adds a protocol, "buckets", over a DHT from elsewhere that offers only a lookup and a callback.
// It takes discovery-sim's flags, such as --protocol=buckets,maan. With --check it runs the
// conformance check instead.

#include "foreign-dht.h"

#include "ns3/resource-discovery-module.h"

#include <iostream>

using namespace ns3;
using namespace ns3::discovery;

/** Each bin of each attribute is a bucket, kept by the peer that the DHT names for it. */
class BucketProtocol : public DiscoveryProtocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("BucketProtocol")
                                .SetParent<DiscoveryProtocol>()
                                .AddConstructor<BucketProtocol>();
        return tid;
    }

    void Attach(PeerContext* peer) override
    {
        DiscoveryProtocol::Attach(peer);
        m_layout = IndexLayout::Share(peer->GetSchema());
    }

    void Start() override
    {
        m_running = true;
        Publish({});
    }

    void Stop() override
    {
        m_running = false;
    }

    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override
    {
        m_outbox.Add(id, before, after, [this](const Item& item) {
            std::vector<Filing> buckets;
            for (const auto& [attribute, value] : item.GetEntries())
            {
                buckets.push_back({m_layout->Locate(attribute, value), attribute});
            }
            return buckets;
        });
        Publish(cause);
    }

    void StartQuery(const OperationId& id,
                    const Query& query,
                    const Time& /* deadline */,
                    const Cause& cause) override
    {
        const std::map<uint32_t, AttributeId> buckets = Cover(query);
        if (buckets.empty())
        {
            GetPeer().FinishQuery(id, QueryStatus::Complete);
            return;
        }
        m_queries[id] = {};
        SearchHeader search;
        search.id = id;
        search.query = query;
        for (const auto& [bucket, attribute] : buckets)
        {
            search.credit.HalveUnless(bucket == buckets.rbegin()->first);
            search.index = attribute;
            SendToBucket(bucket, search, Purpose::Query, cause);
        }
    }

    void NotifyQueryEnded(const OperationId& id) override
    {
        m_queries.erase(id);
    }

    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override
    {
        const Schema& schema = *GetPeer().GetSchema();
        if (message.PeekByte() == SearchReplyHeader::TYPE)
        {
            Collect(message);
            return;
        }
        ChordRouteHeader envelope;
        envelope.DecodeWhole(message);
        const ByteReader payload(envelope.payload);
        if (payload.PeekByte() == RecordHeader::TYPE)
        {
            Record record = DecodeChecked<RecordHeader>(payload, schema).record;
            record.filing.key = envelope.key >> KEY_SHIFT;
            m_store.Apply(std::move(record), Simulator::Now());
            return;
        }
        const auto search = DecodeChecked<SearchHeader>(payload, schema);
        const RingKey bucket = envelope.key >> KEY_SHIFT;
        SearchReplyHeader reply;
        reply.id = search.id;
        reply.credit = search.credit;
        reply.matches =
            GetPeer().ReportSearch(search.id,
                                   search.query,
                                   m_store.Search({bucket, bucket}, search.index, search.query));
        Send(from, reply, Purpose::Reply, cause);
    }

    uint64_t GetNRecords() const override
    {
        return m_store.GetN();
    }

    uint64_t GetIndexBytes() const override
    {
        return m_store.GetNBytes();
    }

    std::unique_ptr<foreign::Dht> dht; ///< set before the peer starts

  private:
    static constexpr int KEY_SHIFT = RING_BITS - 24; // a key's trailing zeros take no bytes

    /** @return the buckets that hold all matches: for an `and`, those of its narrowest operand */
    std::map<uint32_t, AttributeId> Cover(const Query& query) const
    {
        std::map<uint32_t, AttributeId> buckets;
        if (query.GetKind() == Query::Kind::Predicate)
        {
            for (BitRange bits = m_layout->Cover(query.GetPredicate()); bits.begin < bits.end;
                 ++bits.begin)
            {
                buckets[bits.begin] = query.GetPredicate().attribute;
            }
        }
        for (const Query& operand : query.GetOperands())
        {
            auto other = Cover(operand);
            if (query.GetKind() == Query::Kind::Or)
            {
                buckets.merge(other);
            }
            else if (&operand == &query.GetOperands().front() || other.size() < buckets.size())
            {
                buckets = std::move(other);
            }
        }
        return buckets;
    }

    void Publish(const Cause& cause)
    {
        for (Record& record :
             m_running ? m_outbox.Take(GetPeer().GetAddress()) : std::vector<Record>())
        {
            RecordHeader header;
            header.record = std::move(record);
            SendToBucket(header.record.filing.key, header, Purpose::Update, cause);
        }
    }

    /** The one place that uses the DHT. */
    void SendToBucket(uint32_t bucket,
                      const WireHeader& message,
                      Purpose purpose,
                      const Cause& cause)
    {
        ChordRouteHeader envelope;
        envelope.key = RingKey{bucket} << KEY_SHIFT;
        envelope.payload = message.ToBytes();
        dht->Lookup(HashToKey(std::to_string(bucket)),
                    [this, envelope, purpose, cause](Ipv4Address keeper) {
                        const auto own = InetSocketAddress::ConvertFrom(
                            GetPeer().GetAddress().ToSocketAddress());
                        Send(PeerAddress(InetSocketAddress(keeper, own.GetPort())),
                             envelope,
                             purpose,
                             cause);
                    });
    }

    void Send(const PeerAddress& to, const WireHeader& message, Purpose purpose, const Cause& cause)
    {
        if (m_running)
        {
            GetPeer().Send(to, message, purpose, cause);
        }
    }

    void Collect(ByteReader message)
    {
        SearchReplyHeader reply;
        reply.DecodeWhole(message);
        GetPeer().DeliverMatches(reply.id, reply.matches.Unpack(*GetPeer().GetSchema()));
        if (auto query = m_queries.find(reply.id);
            query != m_queries.end() && query->second.Add(reply.credit))
        {
            GetPeer().FinishQuery(reply.id, QueryStatus::Complete);
        }
    }

    bool m_running{false};
    std::shared_ptr<const IndexLayout> m_layout;
    RecordOutbox m_outbox;
    RecordStore m_store;
    std::map<OperationId, CreditTally> m_queries;
};

NS_OBJECT_ENSURE_REGISTERED(BucketProtocol);

static void
Link(const PeerSet& all, int64_t /* firstStream */)
{
    const ApplicationContainer applications = all.GetAll();
    const auto peers = PeerHelper::GetPeers(applications);
    std::vector<Ipv4Address> members;
    members.reserve(peers.size());
    for (const auto& peer : peers)
    {
        members.push_back(
            InetSocketAddress::ConvertFrom(peer->GetAddress().ToSocketAddress()).GetIpv4());
    }
    for (uint32_t i = 0; i < peers.size(); ++i)
    {
        DynamicCast<BucketProtocol>(peers[i]->GetProtocol())->dht =
            std::make_unique<foreign::Dht>(peers[i]->GetNode(), members, i);
    }
    CountForeignTraffic(applications, foreign::Dht::PORT);
}

int
main(int argc, char* argv[])
{
    const ProtocolSetup buckets{"buckets", "BucketProtocol", &Link};
    const std::vector<std::string> arguments(argv, argv + argc);
    if (arguments.back() != "--check")
    {
        return RunProgram(arguments, {buckets});
    }
    ConformanceSettings settings;
    settings.trials = 10;
    const ConformanceReport report = CheckConformance(buckets, settings);
    for (const std::string& failure : report.failures)
    {
        std::cout << failure << '\n';
    }
    std::cout << report.queries << " answers right, " << report.failures.size()
              << " trials failed\n";
    return report.failures.empty() ? 0 : 1;
}
