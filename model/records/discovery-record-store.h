// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORD_STORE_H
#define DISCOVERY_RECORD_STORE_H

#include "discovery-record.h"

#include "ns3/discovery-query.h"
#include "ns3/discovery-result.h"

#include <functional>
#include <list>
#include <memory>
#include <set>

namespace ns3::discovery
{

class Repository;
class ValueIndex;

/** The copies of other peers' items that one peer keeps. They may arrive in any order. */
class RecordStore
{
  public:
    /**
     * Keeps the record unless a newer one for its place has come. A withdrawal is remembered for
     * half an hour, far longer than a transport keeps trying to deliver what it overtook. The
     * same version again makes a copy young.
     */
    void Apply(Record record, const Time& now);

    /**
     * @param keys where to look
     * @param index the index to look in; if absent, each item in that of its first attribute
     * @param query what to look for
     * @return the matches, with their values
     */
    std::vector<Match> Search(const KeyRange& keys,
                              std::optional<AttributeId> index,
                              const Query& query) const;

    /** @return how many copies there are where Search() looks */
    std::size_t Count(const KeyRange& keys, std::optional<AttributeId> index) const;

    /** Removes all records on the arc, withdrawals too. @return them */
    std::vector<Record> Extract(const KeyArc& arc);

    /** @return all records on the arc, withdrawals too */
    std::vector<Record> Copy(const KeyArc& arc) const;

    /** Shows each copy. */
    void Visit(const std::function<void(const Record&)>& visit) const;

    /** Counts a round of upkeep, and drops the copies and withdrawals that reach this age. */
    void Age(uint32_t limit, const Time& now);

    /** Drops an owner's records in one place that are older than the version. */
    void DropOlder(const Filing& place, const PeerAddress& owner, uint64_t version);

    /** @return how many DropOlder() would drop */
    std::size_t CountOlder(const Filing& place, const PeerAddress& owner, uint64_t version) const;

    /** @return the key of each copy on the arc, clockwise */
    std::vector<RingKey> GetKeys(const KeyArc& arc) const;

    /** @return the number of copies */
    std::size_t GetN() const
    {
        return m_copies;
    }

    /** @return the bytes that the copies take on the wire */
    uint64_t GetNBytes() const;

  private:
    struct ByPlace
    {
        bool operator()(const Record& a, const Record& b) const;
    };

    using Records = std::set<Record, ByPlace>;

    /** A copy of a store starts without an index, as that points into the records. */
    struct OwnIndex
    {
        OwnIndex();
        OwnIndex(const OwnIndex& other);
        OwnIndex& operator=(const OwnIndex& other);
        OwnIndex(OwnIndex&& other) noexcept;
        OwnIndex& operator=(OwnIndex&& other) noexcept;
        ~OwnIndex();

        std::unique_ptr<ValueIndex> values;
    };

    static bool IsInIndex(const Record& record, std::optional<AttributeId> index);
    std::optional<std::vector<const Record*>> FindByValue(const Query& query) const;
    void NoteRemoval(const Record& record);
    Records::const_iterator FindFirst(RingKey key) const;
    std::vector<Records::const_iterator> FindOn(const KeyArc& arc) const;
    std::vector<Records::const_iterator> FindOlder(const Filing& place,
                                                   const PeerAddress& owner,
                                                   uint64_t version) const;
    void ForgetWithdrawals(const Time& now);

    Records m_records;
    std::size_t m_copies{0};
    std::list<std::pair<Time, Record>> m_withdrawals;
    mutable OwnIndex m_index; // made when many records are first searched under one key
};

/** Turns changes to a peer's own items into Records, which wait here until they are sent. */
class RecordOutbox
{
  public:
    /** Gives the places of an item's copies. */
    using Filer = std::function<std::vector<Filing>(const Item&)>;

    /** Withdraws the copies that have moved, and sends all others anew. Either item may be null. */
    void Add(ItemId id, const Item* before, const Item* after, const Filer& file);

    /** Withdraws all items, or sends them all anew under a new version. */
    void AddAll(const Repository& items, bool withdraw, const Filer& file);

    /** Has the versions go on past those of all earlier incarnations. */
    void SetIncarnation(uint32_t incarnation)
    {
        m_version = std::max(m_version, uint64_t{incarnation} << 32);
    }

    /** @return the latest version */
    uint64_t GetVersion() const
    {
        return m_version;
    }

    /** Drops the waiting records. */
    void Clear()
    {
        m_records.clear();
    }

    /** @return the waiting records, in the owner's name; they wait no longer */
    std::vector<Record> Take(const PeerAddress& owner);

  private:
    uint64_t m_version{0};
    std::vector<Record> m_records;
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORD_STORE_H
