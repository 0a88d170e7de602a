// SPDX-License-Identifier: GPL-2.0-only

// The part of CentralProtocol that follows who is online.

#include "discovery-central-protocol.h"

#include "ns3/discovery-repository.h"

#include <utility>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(LeaseHeader);

namespace
{

/** Renewals are not acknowledged, so several in a row must be allowed to get lost. */
constexpr uint32_t LEASE_ROUNDS = 8;

/** Once no old record has been sent again for so long, those that are left are gone. */
constexpr uint32_t PURGE_ROUNDS = 3;

} // namespace

TypeId
LeaseHeader::GetTypeId()
{
    static TypeId tid = Register<LeaseHeader>("ns3::discovery::LeaseHeader");
    return tid;
}

TypeId
LeaseHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
LeaseHeader::Print(std::ostream& os) const
{
    os << "lease message " << static_cast<int>(kind) << ", version " << version;
}

void
LeaseHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    writer.WriteVarint(version);
}

void
LeaseHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about a lease");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Register)));
    version = reader.ReadVarint(INT64_MAX);
}

void
CentralProtocol::KeepUp()
{
    if (IsServer())
    {
        ExpireLeases();
    }
    else if (m_server && !m_withdrawn)
    {
        RenewLease();
    }
}

void
CentralProtocol::RenewLease()
{
    m_outbox.SetIncarnation(GetPeer().GetIncarnation());
    LeaseHeader message;
    message.kind = m_inDoubt ? LeaseHeader::Kind::Doubt : LeaseHeader::Kind::Renew;
    message.version = m_outbox.GetVersion();
    if (m_asked.empty() && GetPeer().DetectsFailures())
    {
        GetPeer().SendOnce(*m_server, message);
    }
    else
    {
        // A query waits, and must learn if the server has crashed with it; or no round will follow.
        GetPeer().Send(*m_server, message, Purpose::Maintenance, {});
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
        m_outbox.AddAll(GetPeer().GetRepository(), m_withdrawn, File);
        Publish({});
        return;
    }
    Lease& lease = GetLeases()[from];
    lease.silentRounds = 0;
    if (!lease.registered || message.kind == LeaseHeader::Kind::Doubt)
    {
        lease = {0, true, PURGE_ROUNDS, message.version + 1};
        lease.leftToPurge = m_store.CountOlder({}, from, lease.purgeBefore);
        LeaseHeader request;
        request.kind = LeaseHeader::Kind::Register;
        GetPeer().Send(from, request, Purpose::Maintenance, {});
    }
}

std::map<PeerAddress, CentralProtocol::Lease>&
CentralProtocol::GetLeases()
{
    if (!m_leases)
    {
        m_leases = std::make_unique<std::map<PeerAddress, Lease>>();
        for (const Record& record : m_store.Copy({0, 0}))
        {
            // A server that has never crashed has all that it was sent.
            (*m_leases)[record.owner].registered = GetPeer().GetIncarnation() == 0;
        }
        m_leases->erase(GetPeer().GetAddress());
    }
    return *m_leases;
}

void
CentralProtocol::ExpireLeases()
{
    auto& leases = GetLeases();
    for (auto entry = leases.begin(); entry != leases.end();)
    {
        auto& [owner, lease] = *entry;
        if (++lease.silentRounds > LEASE_ROUNDS)
        {
            m_store.DropOlder({}, owner, UINT64_MAX);
            entry = leases.erase(entry);
            continue;
        }
        if (lease.roundsToPurge > 0)
        {
            const std::size_t left = m_store.CountOlder({}, owner, lease.purgeBefore);
            const bool arriving = left > 0 && left < std::exchange(lease.leftToPurge, left);
            lease.roundsToPurge = arriving ? PURGE_ROUNDS : lease.roundsToPurge - 1;
            if (lease.roundsToPurge == 0)
            {
                m_store.DropOlder({}, owner, lease.purgeBefore);
            }
        }
        ++entry;
    }
}

} // namespace ns3::discovery
