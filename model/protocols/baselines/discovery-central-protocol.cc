// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-central-protocol.h"

#include "ns3/discovery-codec.h"
#include "ns3/discovery-relay-query-header.h"
#include "ns3/discovery-reply-header.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::discovery
{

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

void
CentralProtocol::SetServer(const PeerAddress& server)
{
    if (m_server)
    {
        throw InputError("the peer has a server already");
    }
    m_server = server;
    Publish({});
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
    return m_outbox.Take(GetPeer().GetAddress());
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
        m_recoveredAt = Simulator::Now() + GetPeer().GetUpkeepInterval() * 3;
    }
    else if (GetPeer().GetIncarnation() > 0)
    {
        TakeUnsent(); // the server will ask for them
    }
    Publish({});
}

void
CentralProtocol::Join(const PeerAddress& contact)
{
    m_server = m_server.value_or(contact);
    if (std::exchange(m_withdrawn, false) && IsServer())
    {
        m_outbox.AddAll(GetPeer().GetRepository(), false, File);
    }
    if (IsServer())
    {
        Publish({});
        return;
    }
    TakeUnsent();
    m_inDoubt = true;
    RenewLease();
}

void
CentralProtocol::Leave()
{
    if (!std::exchange(m_withdrawn, true))
    {
        m_outbox.AddAll(GetPeer().GetRepository(), true, File);
        Publish({});
    }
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
    if (!m_withdrawn)
    {
        m_outbox.SetIncarnation(GetPeer().GetIncarnation());
        m_outbox.Add(id, before, after, File);
        Publish(cause);
    }
}

void
CentralProtocol::Publish(const Cause& cause)
{
    if (!m_running || !m_server)
    {
        return;
    }
    for (Record& record : TakeUnsent())
    {
        if (IsServer())
        {
            m_store.Apply(std::move(record), Simulator::Now());
            continue;
        }
        RecordHeader header;
        header.record = std::move(record);
        GetPeer().Send(*m_server, header, Purpose::Update, cause);
    }
}

std::vector<Match>
CentralProtocol::Search(const OperationId& id, const Query& query)
{
    return GetPeer().ReportSearch(id, query, m_store.Search({}, 0, query));
}

void
CentralProtocol::StartQuery(const OperationId& id,
                            const Query& query,
                            const Time& /* deadline */,
                            const Cause& cause)
{
    if (!m_server)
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
        m_asked.insert(id);
        GetPeer().Send(*m_server, header, Purpose::Query, cause);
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
            m_leases->try_emplace(from);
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
    if (m_leases && m_leases->count(peer) > 0)
    {
        m_leases->at(peer).registered = false;
    }
    while (peer == m_server && !m_asked.empty())
    {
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
    return m_server && !IsServer() ? std::vector{*m_server} : std::vector<PeerAddress>();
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

} // namespace ns3::discovery
