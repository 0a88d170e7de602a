// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GROUND_TRUTH_H
#define DISCOVERY_GROUND_TRUTH_H

#include "discovery-timeline.h"

#include "ns3/discovery-index-layout.h"

#include <deque>
#include <map>
#include <memory>
#include <unordered_map>

namespace ns3::discovery
{

/**
 * How an answer compares with the truth. All count items, which match only on online peers. Under a
 * limit no more than that are expected, and any item that ranks as well can stand for one.
 */
struct Verdict
{
    uint64_t matches{0};    ///< matched when the query was issued
    uint64_t candidates{0}; ///< matched the query's bitmap form then
    uint64_t expected{0};   ///< matched all the time from issue to end
    uint64_t found{0};      ///< were returned
    uint64_t recalled{0};   ///< were expected and returned
    uint64_t stale{0};      ///< were returned, and do not match at the end
    uint64_t inFlux{0};     ///< were expected and missed, but had changed lately; only under churn
};

/** The items by which an answer differs from the truth, as numbers of the GroundTruth. */
struct WrongItems
{
    std::vector<uint32_t> missed; ///< under a limit, the best of those that could have filled it
    std::vector<uint32_t> stale;  ///< returned, and not matching at the end
};

class ItemFinder;

/**
 * The true state of all items, from a timeline's first values on. No protocol sees it. A query
 * costs about as much as its narrowest range has items, and an update as there are open queries.
 */
class GroundTruth
{
  public:
    static constexpr int SETTLING_SECONDS = 10; ///< for which an item counts as changed lately

    /** The timeline must outlive this object. Without `withCandidates`, those stay 0. */
    explicit GroundTruth(const Timeline& timeline, bool withCandidates = true);
    GroundTruth(const GroundTruth&) = delete;
    GroundTruth& operator=(const GroundTruth&) = delete;
    ~GroundTruth();

    /** Applies an update. */
    void Apply(const Timeline::Update& update);

    /** Gives an item these values and no others, at this time. One without any is gone. */
    void Replace(uint32_t item, const Item& values, const Time& time);

    /** Adds an item without values. @return its number, which follows those of the timeline */
    uint32_t AddItem(uint32_t owner);

    /** Learns of the attributes that this schema has beyond the known ones. */
    void GrowSchema(const std::shared_ptr<const Schema>& schema);

    /** @return the attributes */
    const Schema& GetSchema() const
    {
        return *m_schema;
    }

    /** @return an item's values */
    const Item& GetItem(uint32_t item) const
    {
        return *m_items[item];
    }

    /** @return the peer that has it */
    uint32_t GetOwner(uint32_t item) const
    {
        const std::size_t first = m_timeline.items.size();
        return item < first ? m_timeline.items[item].peer : m_addedOwners[item - first];
    }

    /** Applies a change of presence; throws InputError if it changes nothing. */
    void ApplyPresence(const Timeline::Presence& presence);

    /** @return whether the peer is online */
    bool IsOnline(uint32_t peer) const
    {
        return m_offlineCount == 0 || !m_offline[peer];
    }

    /** Starts to follow a query of this time, under a number that no other open one has. */
    void Open(uint64_t number, const Query& query, const Time& issued = {});

    /** Judges the distinct items that an open query returned, and stops following it. */
    Verdict Close(uint64_t number, const std::vector<uint32_t>& returned);

    /** @return the items that Close() would count as missed or stale now */
    WrongItems ListWrong(uint64_t number, const std::vector<uint32_t>& returned);

  private:
    /** How an item has ranked while it matched an open query; nothing if it had no value. */
    struct RankSpan
    {
        std::optional<Value> best;
        std::optional<Value> worst;
    };

    struct OpenQuery
    {
        Query query;
        uint64_t departures; // before it was issued
        Time issued;
        Verdict verdict{};
        std::vector<uint32_t> matched{};        // at issue, rising
        std::vector<bool> lapsed{};             // beside those
        std::map<uint32_t, RankSpan> changed{}; // under a limit: the items that have changed since
    };

    static void NoteRank(OpenQuery& open, uint32_t item, const Item& values);
    OpenQuery& FindOpen(uint64_t number);
    Verdict Judge(OpenQuery& open, const std::vector<uint32_t>& returned) const;
    bool IsStale(const OpenQuery& open, uint32_t item) const;
    void JudgeSelection(const OpenQuery& open,
                        const std::vector<uint32_t>& returned,
                        Verdict& verdict) const;
    Bins MakeFineBins(AttributeId id) const;
    bool IsOwnerOnline(uint32_t item) const;
    std::vector<uint32_t> KeepOnline(std::vector<uint32_t> items) const;

    std::shared_ptr<const Schema> m_schema;
    IndexLayout m_layout;
    const Timeline& m_timeline;
    std::vector<const Item*> m_items; // the timeline's, until they change
    std::deque<Item> m_changed;
    std::vector<uint32_t> m_addedOwners; // of the items beyond the timeline's
    std::unique_ptr<ItemFinder> m_byValue;
    std::unique_ptr<ItemFinder> m_byBin;            // the schema's, for the candidates
    std::unordered_map<uint64_t, OpenQuery> m_open; // by number
    std::vector<int64_t> m_settledAt;               // by item; empty unless peers come and go
    std::vector<bool> m_offline;                    // by peer
    uint32_t m_offlineCount;
    uint64_t m_departures{0};
    std::vector<uint64_t> m_latestDeparture; // by peer, counted from 1; empty before the first
};

} // namespace ns3::discovery

#endif // DISCOVERY_GROUND_TRUTH_H
