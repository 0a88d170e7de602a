// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-key-protocol.h"

#include "chord/chord-router.h"
#include "key-service.h"
#include "model/applied-attribute.h"

#include "ns3/discovery-record-publisher.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

namespace
{

/** Under upkeep, remembered peers are looked up anew after so many refreshes. */
constexpr int64_t REMEMBERED_REFRESHES = 5;

constexpr int TIE_BITS = 16;

ObjectFactory
MakeDefaultDht()
{
    ObjectFactory factory;
    factory.SetTypeId(ChordRouter::GetTypeId());
    return factory;
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(KeyProtocol);

/** What the protocol has once it has a peer. */
struct KeyProtocol::Parts : KeyApplication
{
    Parts(KeyProtocol& owner, KeyRouter& dht)
        : protocol(owner),
          router(dht),
          service(owner.GetPeer(), dht, *this)
    {
    }

    void NotifyConnected() override
    {
        protocol.NotifyConnected();
    }

    void CheckValue(const KeyValue& value) const override
    {
        protocol.CheckValue(value);
    }

    Bytes Answer(const KeyRequest& call, ByteReader request) override
    {
        return protocol.Answer(call, request);
    }

    void NotifyStored(const KeyRequest& put, bool first) override
    {
        protocol.NotifyStored(put, first);
    }

    /** A value that this peer has put. */
    struct OwnValue
    {
        StoredValue value;
        uint32_t roundsToPublish; // 0 if it is due
    };

    KeyProtocol& protocol;
    KeyRouter& router;
    KeyService service;
    detail::RecordLifetime lifetime;
    std::map<RingKey, OwnValue> own;
};

TypeId
KeyProtocol::GetTypeId()
{
    using Self = KeyProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::KeyProtocol")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<KeyProtocol>()
            .AddAttribute("Dht",
                          "Makes the DHT: a DiscoveryProtocol that is a KeyRouter too.",
                          ObjectFactoryValue(MakeDefaultDht()),
                          MakeObjectFactoryAccessor(&Self::SetDht, &Self::GetDhtFactory),
                          MakeObjectFactoryChecker())
            .AddAttribute("Router",
                          "The peer's part in that DHT.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::GetDht),
                          MakePointerChecker<DiscoveryProtocol>())
            .AddAttribute("Copies",
                          "The peers that keep each key. With 0, Kademlia has as many as a bucket "
                          "holds, and Chord has one, or two once upkeep has been on.",
                          UintegerValue(0),
                          MakeApplyingAccessor<UintegerValue>(&Self::m_copies, &Self::ApplyOptions),
                          MakeUintegerChecker<uint32_t>(0, 256))
            .AddAttribute(
                "RefreshInterval",
                "While upkeep is on, a peer sends its records anew so often, to the nearest "
                "round of upkeep. Those that miss two turns expire.",
                TimeValue(Seconds(60)),
                MakeApplyingAccessor<TimeValue>(&Self::m_refreshInterval, &Self::ApplyOptions),
                MakeTimeChecker(Seconds(1), Days(1)))
            .AddAttribute(
                "RememberHolders",
                "Whether a peer remembers who holds a key, and sends there without a lookup.",
                BooleanValue(false),
                MakeApplyingAccessor<BooleanValue>(&Self::m_rememberHolders, &Self::ApplyOptions),
                MakeBooleanChecker());
    return tid;
}

KeyProtocol::KeyProtocol() = default;

KeyProtocol::~KeyProtocol() = default;

void
KeyProtocol::DoDispose()
{
    if (m_parts)
    {
        m_parts->service.Stop();
        m_dht->Dispose();
    }
    DiscoveryProtocol::DoDispose();
}

bool
KeyProtocol::SetDht(const ObjectFactory& dht)
{
    if (m_dht)
    {
        return RefuseAttribute("the DHT is fixed once the protocol has a peer");
    }
    m_dhtFactory = dht;
    return true;
}

ObjectFactory
KeyProtocol::GetDhtFactory() const
{
    return m_dhtFactory;
}

void
KeyProtocol::Attach(PeerContext* peer)
{
    DiscoveryProtocol::Attach(peer);
    m_dht = DynamicCast<DiscoveryProtocol>(m_dhtFactory.Create());
    auto* router = dynamic_cast<KeyRouter*>(PeekPointer(m_dht));
    if (!router)
    {
        throw InputError(m_dhtFactory.GetTypeId().GetName() +
                         " is no DHT, which must be a DiscoveryProtocol and a KeyRouter");
    }
    m_dht->Attach(peer);
    m_parts = std::make_unique<Parts>(*this, *router);
    ApplyOptions();
}

void
KeyProtocol::ApplyOptions()
{
    if (m_parts)
    {
        m_parts->router.SetListener(&m_parts->service, m_copies);
        m_parts->service.SetMemoryTime(m_rememberHolders ? m_refreshInterval * REMEMBERED_REFRESHES
                                                         : Time());
    }
}

KeyService&
KeyProtocol::GetService() const
{
    if (!m_parts)
    {
        throw InputError("the protocol has no peer; make it with a PeerHelper");
    }
    return m_parts->service;
}

KeyRouter&
KeyProtocol::GetRouter() const
{
    GetService();
    return m_parts->router;
}

Ptr<DiscoveryProtocol>
KeyProtocol::GetDht() const
{
    return m_dht;
}

void
KeyProtocol::Put(RingKey key, std::string value)
{
    Write(key, std::move(value));
}

void
KeyProtocol::Remove(RingKey key)
{
    Write(key, std::nullopt);
}

void
KeyProtocol::Write(RingKey key, std::optional<std::string> value)
{
    GetService();
    if (GetInstanceTypeId() != GetTypeId())
    {
        throw InputError("an index keeps its own values under the keys, and takes no others");
    }
    // The low bits of the version decide between peers that put at the same instant.
    uint64_t version = static_cast<uint64_t>(Simulator::Now().GetMicroSeconds()) << TIE_BITS |
                       GetPeer().GetAddress().Hash() >> (64 - TIE_BITS);
    if (const auto earlier = m_parts->own.find(key); earlier != m_parts->own.end())
    {
        version = std::max(version, earlier->second.value->version + (1 << TIE_BITS));
    }
    m_parts->own.insert_or_assign(key,
                                  Parts::OwnValue{StoredValue({"", version, std::move(value)}), 0});
    Publish(key, Purpose::Update);
}

void
KeyProtocol::Publish(RingKey key, Purpose purpose)
{
    if (!m_parts->router.IsConnected())
    {
        return;
    }
    Parts::OwnValue& own = m_parts->own.at(key);
    own.roundsToPublish = GetRefreshPeriod();
    m_parts->service.Put({key, 1, purpose}, {own.value}, [this, key] {
        m_parts->own.at(key).roundsToPublish = 0;
    });
}

void
KeyProtocol::NotifyConnected()
{
    for (const auto& [key, own] : m_parts->own)
    {
        if (own.roundsToPublish == 0)
        {
            Publish(key, Purpose::Update);
        }
    }
}

void
KeyProtocol::Get(RingKey key, const GetCallback& callback)
{
    if (!GetRouter().IsConnected() || GetInstanceTypeId() != GetTypeId())
    {
        throw InputError("a get needs a running peer that has joined a DHT, and is no index");
    }
    auto take = [key, callback, issued = Simulator::Now()](std::optional<ByteReader> answer,
                                                           const Cause& /* cause */) {
        const StoredValues values = answer ? DecodeValues(*answer) : StoredValues();
        const GetResult result{key,
                               answer.has_value(),
                               values.empty() ? std::nullopt : values.front()->data,
                               Simulator::Now() - issued};
        // In an event of its own, since it may have the peer crash.
        if (!callback.IsNull())
        {
            Simulator::ScheduleNow([callback, result] { callback(result); });
        }
    };
    m_parts->service.Call({key}, {}, take);
}

Bytes
KeyProtocol::Answer(const KeyRequest& call, ByteReader request)
{
    ByteReader::Require(request.GetRemaining() == 0, "not a get");
    Bytes answer;
    ByteWriter writer(answer);
    EncodeValues(writer, m_parts->service.GetStore().Get(call.key));
    return answer;
}

void
KeyProtocol::CheckValue(const KeyValue& value) const
{
    ByteReader::Require(value.name.empty(), "not a plain value");
}

bool
KeyProtocol::IsRecord(const KeyValue& /* value */) const
{
    return true;
}

void
KeyProtocol::NotifyStored(const KeyRequest& /* put */, bool /* first */)
{
}

uint32_t
KeyProtocol::GetRefreshPeriod() const
{
    return detail::CountRounds(m_refreshInterval, GetPeer());
}

void
KeyProtocol::KeepUp()
{
    m_dht->KeepUp();
    m_parts->service.GetStore().Age(m_parts->lifetime.Advance(GetRefreshPeriod()));
    for (auto& [key, own] : m_parts->own)
    {
        own.roundsToPublish = std::min(own.roundsToPublish, GetRefreshPeriod());
        if (own.roundsToPublish == 0 || --own.roundsToPublish == 0)
        {
            Publish(key, Purpose::Maintenance);
        }
    }
}

void
KeyProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    m_dht->Inherit(*static_cast<const KeyProtocol&>(crashed).m_dht);
}

void
KeyProtocol::Start()
{
    m_dht->Start();
}

void
KeyProtocol::Stop()
{
    m_parts->service.Stop();
    m_dht->Stop();
}

void
KeyProtocol::Join(const PeerAddress& contact)
{
    m_dht->Join(contact);
}

void
KeyProtocol::Leave()
{
    m_dht->Leave();
}

void
KeyProtocol::NotifyUpkeep(bool on)
{
    m_dht->NotifyUpkeep(on);
}

void
KeyProtocol::StartQuery(const OperationId& id,
                        const Query& /* query */,
                        const Time& /* deadline */,
                        const Cause& /* cause */)
{
    GetPeer().FinishQuery(id, QueryStatus::Unreachable);
}

void
KeyProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() == KeyValueHeader::TYPE)
    {
        m_parts->service.Receive(from, message, cause);
    }
    else
    {
        m_dht->Receive(from, message, cause);
    }
}

void
KeyProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    m_dht->NotifyUnreachable(peer);
    m_parts->service.NotifyLost(peer);
}

void
KeyProtocol::NotifyRestarted(const PeerAddress& peer)
{
    m_dht->NotifyRestarted(peer);
    m_parts->service.NotifyLost(peer);
}

bool
KeyProtocol::HandleUndelivered(UndeliveredMessage& message, bool restarted)
{
    if (message.bytes.front() != KeyValueHeader::TYPE)
    {
        return m_dht->HandleUndelivered(message, restarted);
    }
    m_parts->service.HandleUndelivered(message);
    return false;
}

std::size_t
KeyProtocol::GetNPending() const
{
    return m_parts ? m_dht->GetNPending() + m_parts->service.GetNPending() : 0;
}

std::vector<PeerAddress>
KeyProtocol::GetNeighbors() const
{
    return m_dht ? m_dht->GetNeighbors() : std::vector<PeerAddress>();
}

uint64_t
KeyProtocol::GetIndexBytes() const
{
    Bytes bytes;
    ByteWriter writer(bytes);
    const ValueStore& store = GetService().GetStore();
    for (RingKey key : store.GetKeys())
    {
        StoredValues kept;
        std::copy_if(store.Get(key).begin(),
                     store.Get(key).end(),
                     std::back_inserter(kept),
                     [](const StoredValue& value) { return value->data.has_value(); });
        if (!kept.empty())
        {
            EncodeValues(writer, kept);
        }
    }
    return bytes.size();
}

uint64_t
KeyProtocol::GetNRecords() const
{
    uint64_t records = 0;
    const ValueStore& store = GetService().GetStore();
    for (RingKey key : store.GetKeys())
    {
        for (const StoredValue& value : store.Get(key))
        {
            records += value->data && IsRecord(*value.content) ? 1 : 0;
        }
    }
    return records;
}

bool
KeyProtocol::HasEndlessTimers() const
{
    return m_dht && m_dht->HasEndlessTimers();
}

int64_t
KeyProtocol::AssignStreams(int64_t stream)
{
    return m_dht ? m_dht->AssignStreams(stream) : 0;
}

} // namespace ns3::discovery
