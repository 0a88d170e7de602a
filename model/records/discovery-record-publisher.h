// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORD_PUBLISHER_H
#define DISCOVERY_RECORD_PUBLISHER_H

#include "discovery-record-store.h"

#include "ns3/discovery-protocol.h"

namespace ns3::discovery::detail
{

/** How one protocol's records get from their owner to the peers that store them. */
struct RecordChannel
{
    using Sender = std::function<void(Record, Purpose, const Cause&)>;

    PeerContext& peer;        ///< the owner
    RecordOutbox::Filer file; ///< gives the index keys of an item
    Sender send;              ///< empty while the protocol cannot send, so that records wait
};

/** The records that one change or one refresh has made. */
struct RecordBatch
{
    std::vector<Record> records;      ///< in the order in which they were made
    Purpose purpose{Purpose::Update}; ///< under which they count
    Cause cause;                      ///< what set them off
};

/** @return what an action on a RecordPublisher lets out, so that records can travel together */
RecordBatch CollectRecords(PeerContext& peer,
                           RecordOutbox::Filer file,
                           bool canSend,
                           const std::function<void(const RecordChannel&)>& action);

/**
 * The owner's side of an index of records: it publishes, withdraws and refreshes the copies of one
 * peer's items. Each call is given the channel, as keeping it would cost every peer memory.
 */
class RecordPublisher
{
  public:
    /** Publishes an insertion, update or removal, unless the items are withdrawn. */
    void NotifyItemChanged(const RecordChannel& channel,
                           ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause);

    /** Sends the records that wait, if the channel can. */
    void Flush(const RecordChannel& channel,
               Purpose purpose = Purpose::Update,
               const Cause& cause = {});

    /** Withdraws all items, or publishes them again, unless that has been done already. */
    void SetWithdrawn(const RecordChannel& channel, bool withdrawn);

    /** Ends a withdrawal but sends nothing, for an index that will ask for the records. */
    void Resume();

    /** Sends all items again under a new version, or their withdrawals if they are withdrawn. */
    void Republish(const RecordChannel& channel, Purpose purpose);

    /** Makes the waiting records anew, after the index keys have changed. None may have been sent.
     */
    void Refile(const RecordChannel& channel);

    /** Counts a round of upkeep, and publishes all items again every `period` rounds. */
    void Refresh(const RecordChannel& channel, uint32_t period);

    /** Has the next call of Refresh() publish. */
    void RefreshSoon()
    {
        m_roundsToRefresh = 1;
    }

    /** @return the waiting records, which will not be sent */
    std::vector<Record> TakeUnsent(const PeerContext& peer);

    /** @return the latest version, which is not below any of the peer's earlier incarnations */
    uint64_t GetVersion(const PeerContext& peer);

    /** @return whether the items are withdrawn */
    bool IsWithdrawn() const
    {
        return m_withdrawn;
    }

  private:
    RecordOutbox m_outbox;
    uint32_t m_roundsToRefresh{0}; // 0 until the phase has been drawn
    bool m_withdrawn{false};
};

/** @return the rounds of the peer's upkeep that come nearest to an interval, and at least one */
uint32_t CountRounds(const Time& interval, const PeerContext& peer);

/** The age at which a store drops a record that its owner has not refreshed. */
class RecordLifetime
{
  public:
    /** Counts a round of upkeep, while owners refresh every `period`. @return that age, in rounds
     */
    uint32_t Advance(uint32_t period);

  private:
    uint32_t m_rounds{0};
    uint32_t m_roundsShortening{0};
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_RECORD_PUBLISHER_H
