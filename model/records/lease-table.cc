// SPDX-License-Identifier: GPL-2.0-only

#include "lease-table.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryLeaseTable");

namespace
{

/** Renewals are not acknowledged, so several in a row must be allowed to get lost. */
constexpr uint32_t LEASE_ROUNDS = 8;

/** Once no old record has been sent again for so long, those that are left are gone. */
constexpr uint32_t PURGE_ROUNDS = 3;

} // namespace

LeaseTable::LeaseTable(RecordStore& store, const PeerAddress& self, bool complete)
    : m_store(store)
{
    for (const Record& record : m_store.Copy({0, 0}))
    {
        m_leases[record.owner].registered = complete;
    }
    m_leases.erase(self);
}

bool
LeaseTable::Renew(const PeerAddress& owner, uint64_t version, bool ownerInDoubt)
{
    Lease& lease = m_leases[owner];
    lease.silentRounds = 0;
    if (lease.registered && !ownerInDoubt)
    {
        return false;
    }
    NS_LOG_INFO(owner << " must send all its records");
    lease = {0, true, PURGE_ROUNDS, version + 1};
    lease.leftToPurge = m_store.CountOlder({}, owner, lease.purgeBefore);
    return true;
}

void
LeaseTable::NotifyRecord(const PeerAddress& owner)
{
    m_leases.try_emplace(owner);
}

void
LeaseTable::NotifyUnreachable(const PeerAddress& owner)
{
    if (const auto lease = m_leases.find(owner); lease != m_leases.end())
    {
        lease->second.registered = false;
    }
}

void
LeaseTable::Expire()
{
    for (auto entry = m_leases.begin(); entry != m_leases.end();)
    {
        auto& [owner, lease] = *entry;
        if (++lease.silentRounds > LEASE_ROUNDS)
        {
            NS_LOG_INFO("the lease of " << owner << " expires");
            m_store.DropOlder({}, owner, UINT64_MAX);
            entry = m_leases.erase(entry);
            continue;
        }
        if (lease.roundsToPurge > 0)
        {
            NS_ASSERT(lease.roundsToPurge <= PURGE_ROUNDS);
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
