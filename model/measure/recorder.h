// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECORDER_H
#define DISCOVERY_RECORDER_H

#include "spread-tracker.h"

#include "ns3/ptr.h"

namespace ns3
{
class Packet;
}

namespace ns3::discovery
{

class PeerApplication;

/** Turns what the peers' trace sources show during a timeline into RunRecords. */
class Recorder
{
  public:
    /** Starts to watch peers that hold the timeline's items, and resets their traffic counters. */
    Recorder(const Timeline& timeline, std::vector<Ptr<PeerApplication>> peers);
    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;
    ~Recorder();

    /** An update of the timeline has been made. */
    void NotifyUpdate(const Timeline::Update& update);

    /** A lookup of the timeline has been made, and got this id. */
    void NotifyLookup(uint32_t lookup, const OperationId& id);

    /** @return the records; throws InputError unless all lookups have ended */
    RunRecords Finish();

  private:
    /** The timeline's items that one peer owns, which have consecutive ids there. */
    struct Owned
    {
        ItemId firstId{0};
        std::vector<uint32_t> items;
    };

    void SetConnected(bool connected);
    void HandleItemChange(const OperationId& id, ItemId, const Item*);
    void HandleMessageTx(const Transfer& message);
    void HandleMessageRx(const Transfer& message);
    void HandleDatagramTx(Ptr<const Packet>, const Transfer& datagram);
    void HandleQueryEnd(const QueryResult& result);
    void Charge(const Transfer& transfer, const Traffic& traffic);

    std::vector<Ptr<PeerApplication>> m_peers;
    GroundTruth m_truth;
    std::unordered_map<PeerAddress, Owned, MemberHash> m_itemsOfOwner;
    std::unordered_map<OperationId, uint32_t, MemberHash> m_lookupOfId;
    std::size_t m_endedLookups{0};
    SpreadTracker m_querySpread;
    SpreadTracker m_updateSpread;
    RunRecords m_records;
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECORDER_H
