// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-chord-table.h"

#include "ns3/discovery-record.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <set>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the position of the highest set bit of a distance above 0 */
uint32_t
GetLevel(RingKey distance)
{
    const auto high = static_cast<uint64_t>(distance >> 64);
    return high != 0 ? 127 - __builtin_clzll(high)
                     : 63 - __builtin_clzll(static_cast<uint64_t>(distance));
}

} // namespace

RingKey
ChordNode::MakeId(const PeerAddress& address, uint32_t number)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    address.Encode(writer);
    writer.WriteVarint(number);
    // All runs have the same addresses. If they shared a ring, no interval would show its luck.
    if (RngSeedManager::GetSeed() != 1 || RngSeedManager::GetRun() != 1)
    {
        writer.WriteVarint(RngSeedManager::GetSeed());
        writer.WriteVarint(RngSeedManager::GetRun());
    }
    return HashToKey({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

void
ChordNode::Encode(ByteWriter& writer) const
{
    EncodeKey(writer, id);
    address.Encode(writer);
    writer.WriteVarint(slot);
}

ChordNode
ChordNode::Decode(ByteReader& reader)
{
    return {DecodeKey(reader), PeerAddress::Decode(reader), reader.ReadVarint32()};
}

ChordTable::ChordTable(const ChordNode& self, uint32_t maxSuccessors)
    : m_self(self),
      m_predecessor(self),
      m_maxSuccessors(maxSuccessors)
{
}

std::vector<ChordNode>::const_iterator
ChordTable::FindAtLeast(const std::vector<ChordNode>& nodes, RingKey distance) const
{
    return std::partition_point(nodes.begin(), nodes.end(), [&](const ChordNode& node) {
        return GetDistance(node) < distance;
    });
}

const ChordNode&
ChordTable::GetSuccessor() const
{
    return !m_successors.empty() ? m_successors.front()
           : !m_fingers.empty()  ? m_fingers.front()
                                 : m_predecessor;
}

std::optional<ChordNode>
ChordTable::FindOwner(RingKey key) const
{
    if (m_successors.empty() || GetDistance(m_successors.back()) < key - m_self.id)
    {
        return std::nullopt;
    }
    return *FindAtLeast(m_successors, key - m_self.id);
}

ChordHop
ChordTable::FindNextHop(RingKey key, bool useSuccessors) const
{
    if (const auto owner = useSuccessors ? FindOwner(key) : std::nullopt)
    {
        return {*owner, true};
    }
    const RingKey distance = key - m_self.id;
    const ChordNode* best =
        useSuccessors && !m_successors.empty() ? &m_successors.back() : &GetSuccessor();
    const auto finger =
        std::find_if(m_fingers.rbegin(), m_fingers.rend(), [&](const ChordNode& node) {
            return GetDistance(node) <= distance;
        });
    if (finger != m_fingers.rend() && GetDistance(*finger) > GetDistance(*best))
    {
        const ChordNode& shortcut = GetShortcut(*finger);
        best = GetDistance(shortcut) <= distance ? &shortcut : &*finger;
    }
    return {*best, GetDistance(*best) >= distance};
}

std::vector<KeyRange>
ChordTable::CutAtKnownNodes(const KeyRange& range) const
{
    std::set<RingKey> ends{range.last};
    for (const auto* nodes : {&m_successors, &m_fingers})
    {
        for (const ChordNode& known : *nodes)
        {
            const ChordNode& node = nodes == &m_fingers ? GetShortcut(known) : known;
            ends.insert(node.id >= range.first ? std::min(node.id, range.last) : range.last);
        }
    }
    std::vector<KeyRange> parts;
    parts.reserve(ends.size());
    for (RingKey end : ends)
    {
        parts.push_back({parts.empty() ? range.first : parts.back().last + 1, end});
    }
    return parts;
}

uint32_t
ChordTable::GetLevelAfter(const ChordNode& node) const
{
    return GetDistance(node) == 0 ? RING_BITS : GetLevel(GetDistance(node)) + 1;
}

void
ChordTable::Preset(const std::vector<ChordNode>& successors, const std::vector<ChordNode>& fingers)
{
    m_successors = successors;
    m_fingers = fingers;
}

void
ChordTable::SetPredecessor(const ChordNode& node)
{
    m_predecessor = node;
}

void
ChordTable::OfferFinger(const ChordNode& node)
{
    const uint32_t level = GetLevel(GetDistance(node));
    const auto place =
        m_fingers.begin() + (FindAtLeast(m_fingers, RingKey{1} << level) - m_fingers.begin());
    if (place == m_fingers.end() || GetLevel(GetDistance(*place)) != level)
    {
        m_fingers.insert(place, node);
    }
    else if (GetDistance(node) <= GetDistance(*place))
    {
        *place = node;
    }
}

void
ChordTable::Learn(const ChordNode& node)
{
    if (GetDistance(node) == 0)
    {
        return;
    }
    OfferFinger(node);
    // Past the end of the list there may be unknown nodes in between.
    const auto place = FindAtLeast(m_successors, GetDistance(node));
    if (m_successors.empty() || (place != m_successors.end() && place->id != node.id))
    {
        m_successors.insert(place, m_successors.empty() ? m_fingers.front() : node);
        m_successors.resize(std::min<std::size_t>(m_successors.size(), m_maxSuccessors));
    }
}

void
ChordTable::LearnSuccessors(const std::vector<ChordNode>& nodes)
{
    if (nodes.empty() || GetDistance(nodes.front()) == 0)
    {
        return;
    }
    m_successors.erase(FindAtLeast(m_successors, GetDistance(nodes.front())), m_successors.end());
    for (const ChordNode& node : nodes)
    {
        if (m_successors.size() == m_maxSuccessors ||
            (!m_successors.empty() && GetDistance(node) <= GetDistance(m_successors.back())))
        {
            break; // full, or all the way round
        }
        m_successors.push_back(node);
    }
    m_fingers.erase(m_fingers.begin(), FindAtLeast(m_fingers, GetDistance(m_successors.back())));
    // Of those at one level only the first can be a finger.
    uint32_t level = 0;
    for (const ChordNode& node : m_successors)
    {
        if (const uint32_t next = GetLevelAfter(node); std::exchange(level, next) != next)
        {
            OfferFinger(node);
        }
    }
}

void
ChordTable::LearnFinger(uint32_t level, const ChordNode& owner)
{
    const RingKey start = RingKey{1} << level;
    const bool wrapped = GetDistance(owner) < start;
    m_fingers.erase(FindAtLeast(m_fingers, start),
                    wrapped ? m_fingers.cend() : FindAtLeast(m_fingers, GetDistance(owner)));
    Learn(owner);
}

void
ChordTable::OfferShortcut(const ChordNode& node, uint32_t race)
{
    for (auto& shortcut : m_shortcuts)
    {
        if (GetLevelAfter(shortcut.first) == GetLevelAfter(node))
        {
            shortcut = race > shortcut.second ? std::pair(node, race) : shortcut;
            return;
        }
    }
    m_shortcuts.emplace_back(node, race);
}

const ChordNode&
ChordTable::GetShortcut(const ChordNode& finger) const
{
    for (const auto& [node, race] : m_shortcuts)
    {
        if (GetLevelAfter(node) == GetLevelAfter(finger) &&
            GetDistance(node) >= GetDistance(finger))
        {
            return node;
        }
    }
    return finger;
}

void
ChordTable::Forget(const ChordNode& node)
{
    auto isGone = [&node](const ChordNode& other) {
        return other.address == node.address && (node.slot == 0 || other.slot == node.slot);
    };
    for (std::vector<ChordNode>* nodes : {&m_successors, &m_fingers})
    {
        nodes->erase(std::remove_if(nodes->begin(), nodes->end(), isGone), nodes->end());
    }
    m_shortcuts.erase(
        std::remove_if(m_shortcuts.begin(),
                       m_shortcuts.end(),
                       [&isGone](const auto& shortcut) { return isGone(shortcut.first); }),
        m_shortcuts.end());
}

} // namespace ns3::discovery
