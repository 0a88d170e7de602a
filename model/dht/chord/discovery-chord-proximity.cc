// SPDX-License-Identifier: GPL-2.0-only

// The part of ChordRing that finds near nodes to route by: proximity neighbour selection, as in
// Dabek and others, "Designing a DHT for Low Latency and High Throughput".

#include "discovery-chord-ring.h"

#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordProximity");

void
ChordRing::Scout(std::optional<uint32_t> turn)
{
    for (const ChordTable* table : GetNodes())
    {
        const std::vector<ChordNode>& fingers = table->GetFingers();
        for (std::size_t i = 0; i < fingers.size(); ++i)
        {
            // Routing needs no finger where the successor list reaches past its level.
            const auto& successors = table->GetSuccessors();
            const bool covered =
                m_options.routeBySuccessors && !successors.empty() &&
                table->GetLevelAfter(fingers[i]) < table->GetLevelAfter(successors.back());
            if (!covered && turn.value_or(i) % fingers.size() == i)
            {
                NS_LOG_LOGIC(table->GetSelf() << " probes for a nearer node than " << fingers[i]);
                Tell(fingers[i], MakeControl(Kind::Scout, table->GetSelf()));
            }
        }
    }
}

/** All candidates are asked at one instant, so the first to answer is the nearest. */
void
ChordRing::HandleProximityProbe(const PeerAddress& from, const ChordControlHeader& message)
{
    Node* node = FindInState(message.slot, State::Owning);
    if (!node)
    {
        return m_nodes.count(message.slot) == 0 ? ReportGone(from, message.slot) : void();
    }
    ChordTable& table = node->table;
    if (message.kind == Kind::Scout)
    {
        Tell(message.subject,
             MakeControl(Kind::Candidates, table.GetSelf(), table.GetSuccessors()));
    }
    else if (message.kind == Kind::Candidates)
    {
        ChordControlHeader race = MakeControl(Kind::Race, table.GetSelf());
        race.number = ++m_lastProximityProbe;
        Tell(message.subject, race);
        for (const ChordNode& other : message.nodes)
        {
            if (other.id != table.GetSelf().id && !HasTombstone(other) &&
                table.GetLevelAfter(other) == table.GetLevelAfter(message.subject))
            {
                Tell(other, race);
            }
        }
    }
    else if (message.kind == Kind::Race)
    {
        ChordControlHeader echo = MakeControl(Kind::Echo, table.GetSelf());
        echo.number = message.number;
        Tell(message.subject, std::move(echo));
    }
    else if (message.subject.id != table.GetSelf().id && !HasTombstone(message.subject))
    {
        NS_LOG_LOGIC(table.GetSelf() << " has an answer from " << message.subject);
        table.OfferShortcut(message.subject, message.number);
    }
}

} // namespace ns3::discovery
