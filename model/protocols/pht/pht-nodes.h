// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PHT_NODES_H
#define DISCOVERY_PHT_NODES_H

#include "model/dht/key-service.h"
#include "pht-prefix.h"

namespace ns3::discovery
{

/**
 * The nodes of a prefix hash tree that one peer is responsible for, and how they split and merge.
 *
 * A node is the values under its key: records, a mark that it exists, and a link for each child. A
 * child's mark and its parent's link share a version, which is even while they are joined and odd
 * after a merge, so that messages about them may come in any order. Only the first peer for a key
 * decides, and it tells the others. Records leave a node only after the next has confirmed them.
 *
 * Under upkeep marks and links expire as records do. A node that is written to renews its link in
 * its parent, and so up to the root. That also restores a node which a crash has taken.
 */
class PhtNodes
{
  public:
    /** The first byte of a call. */
    enum class Request : uint8_t
    {
        Search, ///< answered by the protocol itself
        Write,  ///< records, to be kept if the node has no child on their side
        Force,  ///< records, to be kept in any case, since that child seems to be missing
        Push,   ///< from the parent: the version of the link, and records
        Report  ///< from a child: the version of the link, and if that is odd its records
    };

    /** PhtProtocol's attributes explain these. */
    struct Options
    {
        uint32_t capacity;      ///< of a node, in records
        uint32_t refreshPeriod; ///< in rounds of upkeep
    };

    /** The service must outlive the nodes. */
    PhtNodes(KeyService& service, std::function<Options()> getOptions);

    /** @return the start of a call to a node */
    static Bytes MakeRequest(Request request, const PhtPrefix& prefix);

    /** @return whether a value is a mark or a link */
    static bool IsStructure(const KeyValue& value);

    /** Throws MalformedError unless such a value makes sense. */
    static void CheckStructure(const KeyValue& value);

    /** @return the position of a record, with which its name begins */
    static PhtPrefix GetPosition(const StoredValue& record);

    /** Adds to `tree` the node and all below it, as splits would leave them with these records. */
    static void Build(const PhtPrefix& prefix,
                      StoredValues records,
                      uint32_t capacity,
                      std::map<RingKey, StoredValues>& tree);

    /** @return the state of the node under a key, as readers and writers are to see it */
    PhtNodeState GetState(RingKey key) const;

    /**
     * Handles a call other than a search; throws MalformedError before changing anything.
     * @return the answer: for a write the node's state, and for a push the version of its mark
     */
    Bytes Handle(Request request, const PhtPrefix& prefix, const KeyRequest& call, ByteReader rest);

    /** Follows up a put: records that were sent on, or the first peer's copy of a change. */
    void NotifyStored(const KeyRequest& put, bool first);

  private:
    /** What is under way between a node and one of its children. */
    struct Side
    {
        bool pushing{false};
        bool hidden{false}; // the child has not confirmed that it exists
        bool owed{false};   // it must be pushed to, even if there are no records for it
    };

    struct Work
    {
        std::array<Side, 2> sides;
        bool merging{false};
    };

    uint64_t GetVersion(RingKey key, const char* name) const;
    bool IsLive(RingKey key, const char* name) const;
    StoredValues GetRecords(RingKey key) const;
    StoredValues GetRecordsOn(const PhtPrefix& prefix, RingKey key, bool side) const;
    void SetMark(const PhtPrefix& prefix, RingKey key, uint64_t version);
    void SetLink(RingKey key, bool side, uint64_t version);
    void Drop(RingKey key, const StoredValues& records);
    void Replicate(const KeyRequest& about, StoredValues records);
    void Accept(const PhtPrefix& prefix, const KeyRequest& call, const StoredValues& records);
    void HandleReport(const PhtPrefix& child, RingKey key, uint64_t version);
    void Tend(const PhtPrefix& prefix, const KeyRequest& about);
    void Push(const PhtPrefix& prefix, bool side, const KeyRequest& about);
    void FinishPush(const PhtPrefix& prefix,
                    bool side,
                    const KeyRequest& about,
                    const StoredValues& sent,
                    std::optional<ByteReader> answer);
    void Report(const PhtPrefix& prefix, const KeyRequest& about, KeyService::Answered answered);
    void Merge(const PhtPrefix& prefix, const KeyRequest& about);
    void DropIdleWork(RingKey key);

    KeyService& m_service;
    ValueStore& m_store;
    std::function<Options()> m_getOptions;
    std::map<RingKey, Work> m_work;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PHT_NODES_H
