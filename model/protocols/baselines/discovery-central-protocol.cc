// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-central-protocol.h"

#include "model/records/lease-table.h"

#include "ns3/assert.h"
#include "ns3/discovery-codec.h"
#include "ns3/discovery-relay-query-header.h"
#include "ns3/discovery-reply-header.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryCentralProtocol");
NS_OBJECT_ENSURE_REGISTERED(CentralProtocol);

TypeId
CentralProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::CentralProtocol")
                            .SetParent<DiscoveryProtocol>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<CentralProtocol>();
    return tid;
}

CentralProtocol::CentralProtocol() = default;

CentralProtocol::~CentralProtocol() = default;

void
CentralProtocol::SetServer(const PeerAddress& server)
{
    if (HasServer())
    {
        throw InputError("the peer has a server already");
    }
    m_server = server;
    if (m_running)
    {
        m_publisher.Flush(MakeChannel());
    }
}

bool
CentralProtocol::HasServer() const
{
    return m_server != PeerAddress();
}

bool
CentralProtocol::IsServer() const
{
    return m_server == GetPeer().GetAddress();
}

std::vector<Filing>
CentralProtocol::File(const Item& /* item */)
{
    return std::vector<Filing>(1);
}

std::vector<Record>
CentralProtocol::TakeUnsent()
{
    return m_publisher.TakeUnsent(GetPeer());
}

void
CentralProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    m_server = static_cast<const CentralProtocol&>(crashed).m_server;
}

void
CentralProtocol::Start()
{
    m_running = true;
    if (GetPeer().GetIncarnation() > 0 && IsServer())
    {
        NS_LOG_INFO("the server has returned, and waits for the records");
        m_recoveredAt = Simulator::Now() + GetPeer().GetUpkeepInterval() * 3;
    }
    else if (GetPeer().GetIncarnation() > 0)
    {
        TakeUnsent(); // the server will ask for them
    }
    m_publisher.Flush(MakeChannel());
}

void
CentralProtocol::Join(const PeerAddress& contact)
{
    m_server = HasServer() ? m_server : contact;
    if (IsServer())
    {
        m_publisher.SetWithdrawn(MakeChannel(), false);
        m_publisher.Flush(MakeChannel());
        return;
    }
    m_publisher.Resume();
    TakeUnsent(); // the server will ask for them
    m_inDoubt = true;
    RenewLease();
}

void
CentralProtocol::Leave()
{
    m_publisher.SetWithdrawn(MakeChannel(), true);
}

void
CentralProtocol::Stop()
{
    m_running = false;
}

void
CentralProtocol::NotifyItemChanged(ItemId id,
                                   const Item* before,
                                   const Item* after,
                                   const Cause& cause)
{
    m_publisher.NotifyItemChanged(MakeChannel(), id, before, after, cause);
}

detail::RecordChannel
CentralProtocol::MakeChannel()
{
    detail::RecordChannel channel{GetPeer(), File, {}};
    if (m_running && HasServer())
    {
        channel.send = [this](Record record, Purpose purpose, const Cause& cause) {
            SendRecord(std::move(record), purpose, cause);
        };
    }
    return channel;
}

void
CentralProtocol::SendRecord(Record record, Purpose purpose, const Cause& cause)
{
    NS_ASSERT(m_running && HasServer());
    if (IsServer())
    {
        m_store.Apply(std::move(record), Simulator::Now());
        return;
    }
    RecordHeader header;
    header.record = std::move(record);
    GetPeer().Send(m_server, header, purpose, cause);
}

void
CentralProtocol::KeepUp()
{
    if (IsServer())
    {
        GetLeases().Expire();
    }
    else if (HasServer() && !m_publisher.IsWithdrawn())
    {
        RenewLease();
    }
}

void
CentralProtocol::RenewLease()
{
    NS_ASSERT(HasServer() && !IsServer());
    LeaseHeader message;
    message.kind = m_inDoubt ? LeaseHeader::Kind::Doubt : LeaseHeader::Kind::Renew;
    message.version = m_publisher.GetVersion(GetPeer());
    NS_LOG_LOGIC(GetPeer().GetAddress() << " renews its lease");
    if (m_asked.empty() && GetPeer().DetectsFailures())
    {
        GetPeer().SendOnce(m_server, message);
    }
    else
    {
        // This one is acknowledged, so that a waiting query learns if the server has crashed.
        // Without upkeep, no later round would make up for its loss.
        GetPeer().Send(m_server, message, Purpose::Maintenance, {});
    }
}

void
CentralProtocol::HandleLease(const PeerAddress& from, const LeaseHeader& message)
{
    ByteReader::Require(IsServer() != (message.kind == LeaseHeader::Kind::Register),
                        "a lease the wrong way round");
    if (!IsServer())
    {
        m_inDoubt = false;
        m_publisher.Republish(MakeChannel(), Purpose::Update);
    }
    else if (GetLeases().Renew(from, message.version, message.kind == LeaseHeader::Kind::Doubt))
    {
        LeaseHeader request;
        request.kind = LeaseHeader::Kind::Register;
        GetPeer().Send(from, request, Purpose::Maintenance, {});
    }
}

LeaseTable&
CentralProtocol::GetLeases()
{
    NS_ASSERT(IsServer());
    if (!m_leases)
    {
        // A server that has never crashed has all that it was sent.
        m_leases = std::make_unique<LeaseTable>(m_store,
                                                GetPeer().GetAddress(),
                                                GetPeer().GetIncarnation() == 0);
    }
    return *m_leases;
}

std::vector<Match>
CentralProtocol::Search(const OperationId& id, const Query& query)
{
    NS_ASSERT(IsServer());
    NS_LOG_LOGIC("the server searches " << m_store.GetN() << " records for " << id);
    GetPeer().ChargeSearch([this] { return m_store.GetN(); });
    return GetPeer().ReportSearch(id, query, m_store.Search({}, 0, query));
}

void
CentralProtocol::StartQuery(const OperationId& id,
                            const Query& query,
                            const Time& /* deadline */,
                            const Cause& cause)
{
    if (!HasServer())
    {
        GetPeer().FinishQuery(id, QueryStatus::Unreachable);
    }
    else if (IsServer())
    {
        GetPeer().DeliverMatches(id, Search(id, query));
        GetPeer().FinishQuery(id, GetServerStatus());
    }
    else
    {
        RelayQueryHeader header;
        header.id = id;
        header.query = query;
        NS_LOG_LOGIC(id << " goes to the server " << m_server);
        m_asked.insert(id);
        GetPeer().Send(m_server, header, Purpose::Query, cause);
    }
}

void
CentralProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_asked.erase(id);
}

void
CentralProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    const Schema& schema = *GetPeer().GetSchema();
    ByteReader::Require(IsServer() || from == m_server, "not from the server");
    if (message.PeekByte() == LeaseHeader::TYPE)
    {
        LeaseHeader lease;
        lease.DecodeWhole(message);
        HandleLease(from, lease);
    }
    else if (!IsServer())
    {
        ReplyHeader reply;
        reply.DecodeWhole(message);
        GetPeer().DeliverMatches(reply.id, reply.matches.Unpack(schema));
        GetPeer().FinishQuery(reply.id, reply.status);
    }
    else if (message.PeekByte() == RecordHeader::TYPE)
    {
        m_store.Apply(DecodeChecked<RecordHeader>(message, schema).record, Simulator::Now());
        if (m_leases)
        {
            m_leases->NotifyRecord(from);
        }
    }
    else
    {
        const auto query = DecodeChecked<RelayQueryHeader>(message, schema);
        ReplyHeader reply;
        reply.id = query.id;
        reply.status = GetServerStatus();
        reply.matches = Search(query.id, query.query);
        GetPeer().Send(from, reply, Purpose::Reply, cause);
    }
}

void
CentralProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    m_inDoubt |= peer == m_server;
    if (m_leases)
    {
        m_leases->NotifyUnreachable(peer);
    }
    while (peer == m_server && !m_asked.empty())
    {
        NS_LOG_WARN(*m_asked.begin() << " fails, as the server is unreachable");
        GetPeer().FinishQuery(m_asked.extract(m_asked.begin()).value(), QueryStatus::Unreachable);
    }
}

void
CentralProtocol::NotifyRestarted(const PeerAddress& peer)
{
    if (peer == m_server)
    {
        NotifyUnreachable(peer);
    }
}

bool
CentralProtocol::HandleUndelivered(UndeliveredMessage& message, bool restarted)
{
    return restarted && message.purpose != Purpose::Query;
}

std::size_t
CentralProtocol::GetNPending() const
{
    return m_asked.size();
}

QueryStatus
CentralProtocol::GetServerStatus() const
{
    return Simulator::Now() < m_recoveredAt ? QueryStatus::Unreachable : QueryStatus::Complete;
}

std::vector<PeerAddress>
CentralProtocol::GetNeighbors() const
{
    return HasServer() && !IsServer() ? std::vector{m_server} : std::vector<PeerAddress>();
}

uint64_t
CentralProtocol::GetIndexBytes() const
{
    return m_store.GetNBytes();
}

uint64_t
CentralProtocol::GetNRecords() const
{
    return m_store.GetN();
}

void
CentralProtocol::VisitRecords(const std::function<void(const Record&)>& visit) const
{
    m_store.Visit(visit);
}

} // namespace ns3::discovery
