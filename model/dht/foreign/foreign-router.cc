// SPDX-License-Identifier: GPL-2.0-only

#include "foreign-router.h"

#include "ns3/boolean.h"
#include "ns3/inet-socket-address.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryForeignRouter");
NS_OBJECT_ENSURE_REGISTERED(ForeignRouter);

namespace
{

/** A node that has answered nothing for so long has dropped out of its DHT. */
constexpr double SILENT_SECONDS = 20;

} // namespace

DhtKey
ToDhtKey(RingKey key)
{
    // Some DHTs take the last byte for the most significant, so those are spread too.
    Bytes bytes;
    ByteWriter writer(bytes);
    writer.WriteFixed(static_cast<uint64_t>(key >> 64), 8);
    writer.WriteFixed(static_cast<uint64_t>(key), 8);
    writer.WriteFixed(static_cast<uint64_t>(HashToKey(KeyToString(key))), 4);
    DhtKey result{};
    std::copy(bytes.begin(), bytes.end(), result.begin());
    return result;
}

Ipv4Address
GetIpv4(const PeerAddress& peer)
{
    return InetSocketAddress::ConvertFrom(peer.ToSocketAddress()).GetIpv4();
}

Bytes
ToAddressBytes(Ipv4Address address)
{
    Bytes bytes(4);
    address.Serialize(bytes.data());
    return bytes;
}

void
LookupAdapter::Found(const uint8_t* key, Ipv4Address owner)
{
    if (m_router)
    {
        m_router->NotifyFetched(key, ToAddressBytes(owner));
    }
}

void
StoreAdapter::Got(const uint8_t* key, const uint8_t* value, std::size_t size)
{
    if (m_router)
    {
        m_router->NotifyFetched(key, size == 0 ? Bytes() : Bytes(value, value + size));
    }
}

TypeId
ForeignRouter::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::ForeignRouter")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<ForeignRouter>()
            .AddAttribute("AnswerTimeout",
                          "How long a DHT from outside may take over a lookup or a get before it "
                          "is asked again.",
                          TimeValue(Seconds(3)),
                          MakeTimeAccessor(&ForeignRouter::m_timeout),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)))
            .AddAttribute("AnswerTries",
                          "How often it is asked before the lookup or get counts as failed.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&ForeignRouter::m_tries),
                          MakeUintegerChecker<uint32_t>(1, 1000))
            .AddAttribute(
                "PollHolders",
                "Whether a peer asks a DHT from outside, in each round of upkeep, whether it "
                "is still responsible for its keys. Only churn makes that necessary.",
                BooleanValue(true),
                MakeBooleanAccessor(&ForeignRouter::m_polls),
                MakeBooleanChecker());
    return tid;
}

ForeignRouter::ForeignRouter()
    : m_requests([this](uint32_t token) { Try(token); }),
      m_checks([this](uint32_t token) { CheckKey(token); })
{
}

bool
ForeignRouter::Stores() const
{
    return dynamic_cast<StoreAdapter*>(m_adapter) != nullptr;
}

void
ForeignRouter::Fetch(const KeyRequest& request, Fetched fetched)
{
    Open(request, std::move(fetched), false);
}

void
ForeignRouter::Open(const KeyRequest& request, Fetched fetched, bool probes)
{
    const uint32_t token = GetPeer().TakeToken();
    KeyRequest& open = m_requests.Open(token, {request, std::move(fetched), probes}).request;
    // As PeerApplication::Send() has it for the module's own messages.
    if (open.purpose == Purpose::Update && open.cause.operation.serial == 0 &&
        GetPeer().DetectsFailures())
    {
        open.purpose = Purpose::Maintenance;
    }
    Try(token);
}

/** Hands on the answer if there is one. Otherwise asks the DHT, or gives up. */
void
ForeignRouter::Try(uint32_t token)
{
    Request& open = *m_requests.Find(token);
    if (open.answer || open.tries >= (open.probes ? 1 : m_tries))
    {
        const Request ended = *m_requests.Take(token);
        if (!ended.answer && !ended.probes && m_joined && GetPeer().DetectsFailures() &&
            Simulator::Now() - m_lastAnswer >=
                Max(m_timeout * int64_t{m_tries}, Seconds(SILENT_SECONDS)))
        {
            NS_LOG_WARN(GetPeer().GetAddress() << " hears nothing from its DHT any more");
            JoinAnew();
        }
        ended.fetched(ended.answer, ended.request.cause);
        return;
    }
    ++open.tries;
    open.asked = Simulator::Now();
    m_requests.SetTimeout(token, m_timeout);
    // A node that has not joined yet may take itself for the owner of all keys.
    if (!m_adapter || (!m_joined && !open.probes))
    {
        return;
    }
    const DhtKey key = ToDhtKey(open.request.key);
    m_host->meter->Run(open.request.purpose, open.request.cause, [&] {
        Stores() ? static_cast<StoreAdapter*>(m_adapter)->Get(key)
                 : static_cast<LookupAdapter*>(m_adapter)->Lookup(key);
    });
}

void
ForeignRouter::NotifyFetched(const uint8_t* key, const Bytes& value)
{
    ByteReader reader(key, sizeof(RingKey));
    const RingKey high = reader.ReadFixed(8);
    const RingKey fetched = high << 64 | reader.ReadFixed(8);
    m_lastAnswer = Simulator::Now();
    const std::optional<ForeignMeter::Context> context = m_host->meter->GetContext();
    auto waits = [fetched](const Request& open) {
        return open.request.key == fetched && !open.answer;
    };
    auto isTraced = [&](const Request& open) {
        return waits(open) && context && context->cause.operation == open.request.cause.operation;
    };
    const std::vector<uint32_t> waiting = m_requests.List(waits);
    const std::vector<uint32_t> traced = m_requests.List(isTraced);
    if (waiting.empty())
    {
        return;
    }
    const Request& first = *m_requests.Find((traced.empty() ? waiting : traced).front());
    if (first.request.cause.operation.serial != 0 && first.request.purpose != Purpose::Maintenance)
    {
        const bool local = first.asked == Simulator::Now();
        GetPeer().RecordMetric(UNTRACED_METRIC,
                               !traced.empty() || local ? 0 : 1,
                               first.request.cause);
        GetPeer().RecordMetric(REPEATED_METRIC, first.tries > 1 ? 1 : 0, first.request.cause);
    }
    // An answer names only its key, and a DHT may give one for all who wait. It is handed on from
    // an event of its own, as the DHT may be in the middle of its work.
    for (uint32_t token : waiting)
    {
        Request& open = *m_requests.Find(token);
        if (context && !traced.empty() && isTraced(open))
        {
            open.request.cause.hops = context->cause.hops;
        }
        open.answer = value;
        m_requests.SetTimeout(token, Time());
    }
}

void
ForeignRouter::Store(const KeyRequest& request, const Bytes& value)
{
    if (Stores())
    {
        m_host->meter->Run(request.purpose, request.cause, [&] {
            static_cast<StoreAdapter*>(m_adapter)->Put(ToDhtKey(request.key), value);
        });
    }
}

std::optional<PeerAddress>
ForeignRouter::ToPeer(const Bytes& address) const
{
    if (address.size() != 4)
    {
        return std::nullopt;
    }
    const auto own = InetSocketAddress::ConvertFrom(GetPeer().GetAddress().ToSocketAddress());
    return PeerAddress(InetSocketAddress(Ipv4Address::Deserialize(address.data()), own.GetPort()));
}

uint32_t
ForeignRouter::GetUsualCopies() const
{
    return 1;
}

void
ForeignRouter::StartQuery(const OperationId& id,
                          const Query& /* query */,
                          const Time& /* deadline */,
                          const Cause& /* cause */)
{
    GetPeer().FinishQuery(id, QueryStatus::Unreachable);
}

void
ForeignRouter::Receive(const PeerAddress& /* from */,
                       ByteReader /* message */,
                       const Cause& /* cause */)
{
    throw MalformedError("a DHT from outside has sockets of its own");
}

std::size_t
ForeignRouter::GetNPending() const
{
    return m_requests.GetN() + m_checks.GetN();
}

bool
ForeignRouter::HasEndlessTimers() const
{
    return true;
}

} // namespace ns3::discovery
