// SPDX-License-Identifier: GPL-2.0-only

#include "recorder.h"

#include "ns3/discovery-error.h"
#include "ns3/packet.h"
#include "ns3/peer-application.h"

namespace ns3::discovery
{

Recorder::Recorder(const Timeline& timeline, std::vector<Ptr<PeerApplication>> peers)
    : m_peers(std::move(peers)),
      m_truth(timeline),
      m_querySpread(Purpose::Query,
                    [this](const OperationId& id, const Spread& spread) {
                        m_records.queries[m_lookupOfId.at(id)].spread = spread;
                    }),
      m_updateSpread(Purpose::Update, [this](const OperationId&, const Spread& spread) {
          ++m_records.updates;
          m_records.updateSpanTotal += spread.span;
          m_records.updateRadiusTotal += spread.radius;
      })
{
    m_records.queries.resize(timeline.lookups.size());
    for (uint32_t item = 0; item < timeline.items.size(); ++item)
    {
        const auto& peer = m_peers.at(timeline.items[item].peer);
        Owned& owned = m_itemsOfOwner[peer->GetAddress()];
        const auto& items = peer->GetRepository().GetItems();
        owned.firstId = items.empty() ? 0 : items.begin()->first;
        owned.items.push_back(item);
    }
    for (const auto& peer : m_peers)
    {
        peer->GetTransport()->ResetCounters();
    }
    SetConnected(true);
}

Recorder::~Recorder()
{
    SetConnected(false);
}

void
Recorder::SetConnected(bool connected)
{
    const std::pair<std::string, CallbackBase> sinks[] = {
        {"ItemChange", MakeCallback(&Recorder::HandleItemChange, this)},
        {"MessageTx", MakeCallback(&Recorder::HandleMessageTx, this)},
        {"MessageRx", MakeCallback(&Recorder::HandleMessageRx, this)},
        {"DatagramTx", MakeCallback(&Recorder::HandleDatagramTx, this)},
        {"QuerySearch", MakeCallback(&SpreadTracker::NotifySearch, &m_querySpread)},
        {"QueryEnd", MakeCallback(&Recorder::HandleQueryEnd, this)}};
    for (const auto& [name, sink] : sinks)
    {
        const auto source = PeerApplication::GetTypeId().LookupTraceSourceByName(name);
        for (const auto& peer : m_peers)
        {
            if (connected)
            {
                source->ConnectWithoutContext(PeekPointer(peer), sink);
            }
            else
            {
                source->DisconnectWithoutContext(PeekPointer(peer), sink);
            }
        }
    }
}

void
Recorder::NotifyUpdate(const Timeline::Update& update)
{
    m_truth.Apply(update);
}

void
Recorder::NotifyLookup(uint32_t lookup, const OperationId& id)
{
    m_lookupOfId[id] = lookup;
    m_truth.Open(lookup);
    m_querySpread.Begin(id);
}

void
Recorder::HandleItemChange(const OperationId& id, ItemId /* item */, const Item* /* values */)
{
    m_updateSpread.Begin(id);
    m_updateSpread.Release(id);
}

void
Recorder::HandleMessageTx(const Transfer& message)
{
    m_querySpread.NotifySent(message);
    m_updateSpread.NotifySent(message);
    Charge(message, {1, 0, 0});
}

void
Recorder::HandleMessageRx(const Transfer& message)
{
    m_querySpread.NotifyReceived(message);
    m_updateSpread.NotifyReceived(message);
}

void
Recorder::HandleDatagramTx(Ptr<const Packet> /* packet */, const Transfer& datagram)
{
    Charge(datagram, {0, 1, datagram.bytes});
}

void
Recorder::Charge(const Transfer& transfer, const Traffic& traffic)
{
    if (transfer.purpose != Purpose::Query && transfer.purpose != Purpose::Reply)
    {
        return;
    }
    if (auto found = m_lookupOfId.find(transfer.cause.operation); found != m_lookupOfId.end())
    {
        QueryRecord& record = m_records.queries[found->second];
        (transfer.purpose == Purpose::Query ? record.query : record.reply) += traffic;
    }
}

void
Recorder::HandleQueryEnd(const QueryResult& result)
{
    const auto found = m_lookupOfId.find(result.id);
    if (found == m_lookupOfId.end())
    {
        return; // the user's own, beside the timeline
    }
    std::vector<uint32_t> returned;
    returned.reserve(result.matches.size());
    for (const Match& match : result.matches)
    {
        const auto owner = m_itemsOfOwner.find(match.owner);
        if (owner == m_itemsOfOwner.end() ||
            match.id - owner->second.firstId >= owner->second.items.size())
        {
            throw InputError("a query returned an item that the timeline does not have");
        }
        returned.push_back(owner->second.items[match.id - owner->second.firstId]);
    }
    QueryRecord& record = m_records.queries[found->second];
    record.status = result.status;
    record.latency = result.GetLatency();
    if (result.firstResult)
    {
        record.firstResult = *result.firstResult - result.issued;
    }
    record.verdict = m_truth.Close(found->second, returned);
    m_querySpread.Release(result.id);
    ++m_endedLookups;
}

RunRecords
Recorder::Finish()
{
    if (m_endedLookups < m_records.queries.size())
    {
        throw InputError("the simulation stopped before all lookups of the timeline had ended");
    }
    m_querySpread.Flush();
    m_updateSpread.Flush();
    RunRecords records = m_records;
    for (const auto& peer : m_peers)
    {
        const auto protocol = peer->GetProtocol();
        records.usesBitmapIndex = protocol->UsesBitmapIndex();
        records.peers.push_back({static_cast<uint32_t>(peer->GetRepository().GetItems().size()),
                                 protocol->GetNNeighbors(),
                                 protocol->GetIndexBytes(),
                                 peer->GetTransport()->GetCounters(),
                                 protocol->GetNRecords()});
    }
    return records;
}

} // namespace ns3::discovery
