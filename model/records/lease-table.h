// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LEASE_TABLE_H
#define DISCOVERY_LEASE_TABLE_H

#include "discovery-record-store.h"

#include <map>

namespace ns3::discovery
{

/**
 * Keeps the records in a store for as long as their owners renew a lease. One renewal stands for
 * all records of its owner, so this suits a store that has them all, under the default index key.
 */
class LeaseTable
{
  public:
    /**
     * Gives a lease to each owner that has a record in the store.
     * @param store it must outlive the table
     * @param self the peer that has the store, and needs no lease
     * @param complete whether the store has all that those owners have sent
     */
    LeaseTable(RecordStore& store, const PeerAddress& self, bool complete);

    /**
     * Renews a lease. If the store may lack records of the owner, those up to `version` are dropped
     * unless the owner sends them again.
     * @return whether the owner must be asked for all its records
     */
    bool Renew(const PeerAddress& owner, uint64_t version, bool ownerInDoubt);

    /** A record has arrived, so its owner needs a lease if it has none. */
    void NotifyRecord(const PeerAddress& owner);

    /** A request for the owner's records may have been lost, and is to be made again. */
    void NotifyUnreachable(const PeerAddress& owner);

    /** Counts a round of upkeep, and drops the records that have expired. */
    void Expire();

  private:
    /** What is known of one owner. */
    struct Lease
    {
        uint32_t silentRounds{0};
        bool registered{false};    // whether it has been asked for all its records
        uint32_t roundsToPurge{0}; // of the records that it did not send again
        uint64_t purgeBefore{0};
        std::size_t leftToPurge{0}; // the old records a round ago
    };

    RecordStore& m_store;
    std::map<PeerAddress, Lease> m_leases;
};

} // namespace ns3::discovery

#endif // DISCOVERY_LEASE_TABLE_H
