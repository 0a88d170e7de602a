// SPDX-License-Identifier: GPL-2.0-only

#include "kademlia-lookup.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** Even a lookup for one peer hears so many, in case the closest of them knows too little. */
constexpr uint32_t LEAST_ANSWERS = 3;

} // namespace

KademliaLookup::KademliaLookup(RingKey key, uint32_t closest, uint32_t parallelism)
    : m_key(key),
      m_closest(closest),
      m_parallelism(parallelism)
{
}

void
KademliaLookup::Add(const KademliaContact& contact, State state)
{
    const RingKey distance = contact.id ^ m_key;
    const auto place = std::partition_point(
        m_candidates.begin(),
        m_candidates.end(),
        [distance](const Candidate& candidate) { return candidate.distance < distance; });
    if (place == m_candidates.end() || place->distance != distance)
    {
        m_candidates.insert(place, {distance, contact.address, state, 0});
    }
}

std::optional<PeerAddress>
KademliaLookup::TakeNext(const Time& now)
{
    auto isAwaited = [](const Candidate& candidate) { return candidate.state == State::Asked; };
    if (std::count_if(m_candidates.begin(), m_candidates.end(), isAwaited) >= m_parallelism)
    {
        return std::nullopt;
    }
    uint32_t room = std::max({m_closest, m_parallelism, LEAST_ANSWERS + 1});
    for (auto candidate = m_candidates.begin(); candidate != m_candidates.end() && room > 0;
         ++candidate)
    {
        if (candidate->state == State::New)
        {
            candidate->state = State::Asked;
            candidate->asked = now.GetTimeStep();
            ++m_requests;
            return candidate->address;
        }
        room -= candidate->state == State::Slow || candidate->state == State::Failed ? 0 : 1;
    }
    return std::nullopt;
}

bool
KademliaLookup::Note(const PeerAddress& peer, State state)
{
    for (Candidate& candidate : m_candidates)
    {
        if (candidate.address == peer &&
            (candidate.state == State::Asked || candidate.state == State::Slow))
        {
            candidate.state = state;
            m_answers += state == State::Answered ? 1 : 0;
            return true;
        }
    }
    return false;
}

void
KademliaLookup::Expire(State from, const Time& askedBy, State to)
{
    for (Candidate& candidate : m_candidates)
    {
        if (candidate.state == from && candidate.asked <= askedBy.GetTimeStep())
        {
            candidate.state = to;
        }
    }
}

std::optional<Time>
KademliaLookup::FindEarliest(State state) const
{
    int64_t earliest = INT64_MAX;
    for (const Candidate& candidate : m_candidates)
    {
        earliest = candidate.state == state ? std::min(earliest, candidate.asked) : earliest;
    }
    return earliest == INT64_MAX ? std::nullopt : std::optional(TimeStep(earliest));
}

bool
KademliaLookup::IsDone(bool patient, uint32_t copies) const
{
    uint32_t missing = m_closest;
    uint32_t skipped = 0;
    for (auto candidate = m_candidates.begin();
         candidate != m_candidates.end() && (missing > 0 || m_answers < LEAST_ANSWERS);
         ++candidate)
    {
        // A peer that has heard nothing yet cannot tell slow peers from a slow network.
        if (candidate->state == State::New || candidate->state == State::Asked ||
            (candidate->state == State::Slow && (patient || m_answers == 0)))
        {
            return false;
        }
        // The first to answer must be one that has a copy, or its empty answer would pass as right.
        skipped += candidate->state == State::Slow && missing == m_closest ? 1 : 0;
        if (skipped >= copies)
        {
            return false;
        }
        missing -= candidate->state == State::Answered && missing > 0 ? 1 : 0;
    }
    return true;
}

bool
KademliaLookup::HasFailed() const
{
    return m_requests > 0 && m_answers == 0;
}

std::vector<PeerAddress>
KademliaLookup::GetResult(uint32_t count) const
{
    std::vector<PeerAddress> peers;
    std::vector<PeerAddress> slow;
    for (const Candidate& candidate : m_candidates)
    {
        if (peers.size() < count &&
            (candidate.state == State::Answered || (candidate.state == State::Slow && count > 1)))
        {
            (candidate.state == State::Slow ? slow : peers).push_back(candidate.address);
        }
    }
    peers.insert(peers.end(), slow.begin(), slow.end());
    return peers;
}

} // namespace ns3::discovery
