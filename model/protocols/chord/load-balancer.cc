// SPDX-License-Identifier: GPL-2.0-only

#include "load-balancer.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <algorithm>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryLoadBalancer");
NS_OBJECT_ENSURE_REGISTERED(BalanceHeader);

TypeId
BalanceHeader::GetTypeId()
{
    static TypeId tid = Register<BalanceHeader>("ns3::discovery::BalanceHeader");
    return tid;
}

TypeId
BalanceHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

void
BalanceHeader::Print(std::ostream& os) const
{
    os << "balancing message " << static_cast<int>(kind) << ", load " << load;
}

void
BalanceHeader::Encode(ByteWriter& writer) const
{
    writer.WriteByte(TYPE);
    writer.WriteByte(static_cast<uint8_t>(kind));
    node.Encode(writer);
    writer.WriteVarint(load);
}

void
BalanceHeader::Decode(ByteReader& reader)
{
    ByteReader::Require(reader.ReadByte() == TYPE, "not about balancing");
    kind = static_cast<Kind>(reader.ReadVarint(static_cast<uint8_t>(Kind::Retire)));
    node = ChordNode::Decode(reader);
    load = reader.ReadVarint();
}

namespace
{

/** @return by how much one load exceeds another, or 0 if that is not worth a move */
uint64_t
GetExcess(uint64_t load, uint64_t other, double tolerance)
{
    return static_cast<double>(load) > static_cast<double>(other) * (1 + tolerance) + 1
               ? load - other
               : 0;
}

} // namespace

LoadBalancer::LoadBalancer(ChordListener& listener,
                           ChordRing& ring,
                           const RecordStore& store,
                           const PeerAddress& self,
                           const double& tolerance)
    : m_listener(listener),
      m_ring(ring),
      m_store(store),
      m_self(self),
      m_tolerance(tolerance)
{
}

uint64_t
LoadBalancer::GetExcessOver(uint64_t load) const
{
    // While records are in transit, the peer's own count says little.
    return m_ring.IsSettled() ? GetExcess(m_store.GetN(), load, m_tolerance) : 0;
}

void
LoadBalancer::Send(const PeerAddress& to, Kind kind, const ChordNode& node)
{
    BalanceHeader message;
    message.kind = kind;
    message.node = node;
    message.load = m_store.GetN();
    m_listener.Post(to, message, Purpose::Maintenance, {});
}

/** @return the cut that comes nearest to having `wanted` of the keys, clockwise, before it */
std::optional<LoadBalancer::Cut>
LoadBalancer::FindCut(const std::vector<RingKey>& keys, uint64_t wanted)
{
    auto miss = [wanted](uint64_t count) {
        return std::max(count, wanted) - std::min(count, wanted);
    };
    std::optional<Cut> best;
    for (std::size_t i = 1; i < keys.size(); ++i)
    {
        if (keys[i] != keys[i - 1] && (!best || miss(i) < miss(best->before)))
        {
            best = {keys[i - 1] + (keys[i] - keys[i - 1]) / 2, i};
        }
    }
    return best;
}

void
LoadBalancer::JoinWhereLoaded(uint32_t nodes, uint32_t probes)
{
    m_nodesWanted = nodes;
    m_probesAwaited = nodes * probes;
    m_candidates.clear();
    for (uint32_t number = 0; number < nodes * probes; ++number)
    {
        BalanceHeader probe;
        probe.node = {ChordNode::MakeId(m_self, number), m_self, 0};
        m_ring.Route(probe.node.id, probe, Purpose::Maintenance, {});
    }
}

void
LoadBalancer::HandleProbeAnswer(const BalanceHeader& message)
{
    // A probe that went round a failure, or an earlier incarnation's, is answered twice.
    const bool repeat =
        std::any_of(m_candidates.begin(), m_candidates.end(), [&message](const auto& known) {
            return known.second == message.node.id;
        });
    if (m_probesAwaited == 0 || repeat)
    {
        return;
    }
    m_candidates.emplace_back(message.load, message.node.id);
    if (--m_probesAwaited == 0 && m_ring.GetNodes().empty() && m_ring.IsSettled())
    {
        NS_ASSERT(m_candidates.size() >= m_nodesWanted);
        std::sort(m_candidates.rbegin(), m_candidates.rend());
        for (uint32_t i = 0; i < m_nodesWanted; ++i)
        {
            NS_LOG_INFO(m_self << " joins where a peer has " << m_candidates[i].first
                               << " records");
            m_ring.AddNode(m_candidates[i].second);
        }
        m_candidates = {};
    }
}

void
LoadBalancer::CompareWithNeighbors()
{
    for (const ChordTable* node : m_ring.GetNodes())
    {
        if (m_ring.IsSettled() && node->GetSuccessor().address != m_self)
        {
            Send(node->GetSuccessor().address, Kind::Compare, node->GetSelf());
        }
    }
}

void
LoadBalancer::HandleCompare(const BalanceHeader& message)
{
    for (const ChordTable* node : m_ring.GetNodes())
    {
        if (!(node->GetPredecessor() == message.node) || !m_ring.IsSettled())
        {
            continue;
        }
        if (const uint64_t excess = GetExcessOver(message.load); excess > 0)
        {
            const auto cut = FindCut(m_store.GetKeys(node->GetArc()), excess / 2);
            if (cut && cut->before < excess)
            {
                Send(message.node.address,
                     Kind::Adopt,
                     {cut->id, message.node.address, message.node.slot});
            }
        }
        else if (GetExcess(message.load, m_store.GetN(), m_tolerance) > 0)
        {
            Send(message.node.address, Kind::Shrink, message.node);
        }
    }
}

void
LoadBalancer::HandleShrink(const BalanceHeader& message)
{
    const ChordTable* node = m_ring.FindNode(message.node.slot);
    const uint64_t excess = GetExcessOver(message.load);
    if (!node || excess == 0)
    {
        return;
    }
    const std::vector<RingKey> keys = m_store.GetKeys(node->GetArc());
    const auto cut = FindCut(keys, keys.size() - std::min<uint64_t>(keys.size(), excess / 2));
    if (cut && keys.size() - cut->before < excess)
    {
        Adopt({cut->id, m_self, message.node.slot});
    }
}

void
LoadBalancer::OfferNode(double draw)
{
    std::vector<PeerAddress> known;
    for (const ChordTable* node : m_ring.GetNodes())
    {
        for (const ChordNode& finger : node->GetFingers())
        {
            if (finger.address != m_self)
            {
                known.push_back(finger.address);
            }
        }
    }
    if (!known.empty() && GetExcessOver(0) > 0)
    {
        Send(known.at(static_cast<std::size_t>(draw * static_cast<double>(known.size()))),
             Kind::Poll,
             {0, m_self, 0});
    }
}

void
LoadBalancer::HandleVolunteer(const PeerAddress& from, uint64_t load)
{
    const uint64_t excess = GetExcessOver(load);
    const auto nodes = m_ring.GetNodes();
    if (excess == 0 || nodes.empty())
    {
        return;
    }
    // A whole node migrates if one is near enough to the right size; else the largest splits.
    std::vector<RingKey> largest;
    for (const ChordTable* node : nodes)
    {
        std::vector<RingKey> keys = m_store.GetKeys(node->GetArc());
        if (nodes.size() > 1 && keys.size() * 4 >= excess && keys.size() * 4 <= excess * 3)
        {
            Send(from, Kind::Adopt, {node->GetSelf().id - 1, m_self, node->GetSelf().slot});
            return;
        }
        largest = keys.size() > largest.size() ? std::move(keys) : largest;
    }
    if (const auto cut = FindCut(largest, excess / 2); cut && cut->before < excess)
    {
        Send(from, Kind::Adopt, {cut->id, m_self, 0});
    }
}

void
LoadBalancer::Adopt(const ChordNode& replaced)
{
    if (m_ring.IsSettled() && !m_ring.GetNodes().empty())
    {
        NS_LOG_INFO(m_self << " adds a node at " << KeyToString(replaced.id)
                           << " to even out the load");
        m_replacing[m_ring.AddNode(replaced.id)] = replaced;
    }
}

void
LoadBalancer::NotifyJoined(uint32_t slot, bool accepted)
{
    const auto replaced = m_replacing.extract(slot);
    if (replaced && accepted && replaced.mapped().slot != 0)
    {
        Send(replaced.mapped().address, Kind::Retire, replaced.mapped());
    }
}

void
LoadBalancer::Cancel()
{
    m_probesAwaited = 0;
    m_replacing.clear();
}

void
LoadBalancer::Receive(const PeerAddress& from, ByteReader bytes)
{
    BalanceHeader message;
    message.DecodeWhole(bytes);
    switch (message.kind)
    {
    case Kind::Probe:
        return Send(message.node.address, Kind::ProbeAnswer, message.node);
    case Kind::ProbeAnswer:
        return HandleProbeAnswer(message);
    case Kind::Compare:
        return HandleCompare(message);
    case Kind::Shrink:
        return HandleShrink(message);
    case Kind::Poll:
        if (m_ring.IsSettled() && GetExcess(message.load, m_store.GetN(), m_tolerance) > 0)
        {
            Send(from, Kind::Volunteer, {0, m_self, 0});
        }
        return;
    case Kind::Volunteer:
        return HandleVolunteer(from, message.load);
    case Kind::Adopt:
        return Adopt(message.node);
    case Kind::Retire:
        if (m_ring.GetNodes().size() > 1)
        {
            NS_LOG_INFO(m_self << " retires its node in slot " << message.node.slot);
            m_ring.RemoveNode(message.node.slot);
        }
        return;
    }
}

} // namespace ns3::discovery
