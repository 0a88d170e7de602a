// SPDX-License-Identifier: GPL-2.0-only

#include "query-evidence.h"

#include "discovery-summary.h"
#include "model/data/text.h"

#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <deque>

namespace ns3::discovery
{

namespace
{

constexpr uint32_t NO_WAY = UINT32_MAX;
constexpr int64_t JOINING_ROUNDS = 6; // of upkeep, in which a join should have been completed

std::string
NamePeer(uint32_t peer)
{
    return "peer " + std::to_string(peer);
}

/** @return words for the messages that had not arrived by the end, those of one peer first */
std::string
ListUnarrived(const Explanation& explanation, uint32_t near)
{
    constexpr std::size_t MOST_NAMED = 3;
    std::vector<std::string> ways;
    for (const Explanation::Message& message : explanation.messages)
    {
        if (message.handled.value_or(Time::Max()) > explanation.latency &&
            message.sent <= explanation.latency && message.purpose != Purpose::Update)
        {
            ways.insert(message.from == near || message.to == near ? ways.begin() : ways.end(),
                        std::to_string(message.from) + " to " + std::to_string(message.to));
        }
    }
    const std::size_t count = ways.size();
    ways.resize(std::min(count, MOST_NAMED));
    return count == 0 ? ""
                      : "; " + std::to_string(count) + " of its messages had not arrived (" +
                            Join(ways, ", ") + (count > MOST_NAMED ? ", ...)" : ")");
}

} // namespace

QueryEvidence::QueryEvidence(const PeerDirectory& directory,
                             const GroundTruth& truth,
                             const ItemHistory& history,
                             Query query,
                             uint32_t origin)
    : reached{origin},
      m_directory(directory),
      m_truth(truth),
      m_history(history),
      m_query(std::move(query)),
      m_origin(origin),
      m_issued(Simulator::Now())
{
    m_copies = ListMatchingCopies();
    const Ptr<DiscoveryProtocol> protocol = GetPeer(origin).GetProtocol();
    m_hasIndex = m_keepsCopies || protocol->UsesBitmapIndex();
    if (UintegerValue limit; protocol->GetAttributeFailSafe("Ttl", limit))
    {
        m_hopLimit = limit.Get();
    }
    for (uint32_t peer = 0; peer < directory.GetPeers().GetN(); ++peer)
    {
        m_hasIndex |= GetPeer(peer).GetProtocol()->GetIndexBytes() > 0;
        for (const auto& [id, values] : GetPeer(peer).GetRepository().GetItems())
        {
            const auto item = m_query.Matches(values) ? directory.FindItem(peer, id) : std::nullopt;
            if (item && !MatchesAsPublished(*item))
            {
                m_unpublished.insert(*item);
            }
        }
    }
    if (!m_keepsCopies)
    {
        MeasureDistances();
    }
}

Time
QueryEvidence::GetAge() const
{
    return Simulator::Now() - m_issued;
}

const PeerApplication&
QueryEvidence::GetPeer(uint32_t peer) const
{
    return *m_directory.GetPeers().Find(peer);
}

bool
QueryEvidence::MatchesAsPublished(uint32_t item) const
{
    const Repository::Items& items = GetPeer(m_truth.GetOwner(item)).GetPublished().GetItems();
    const auto published = items.find(m_directory.GetId(item));
    return published != items.end() && m_query.Matches(published->second);
}

QueryEvidence::Copies
QueryEvidence::ListMatchingCopies()
{
    Copies copies;
    m_keepsCopies |= m_history.HasLostCopies();
    for (uint32_t peer = 0; peer < m_directory.GetPeers().GetN(); ++peer)
    {
        m_history.VisitCopies(peer, [&](uint32_t item, const auto& place, const Item& values) {
            m_keepsCopies = true;
            if (m_truth.IsOnline(peer) && m_query.Matches(values))
            {
                copies.emplace(std::pair(item, place), peer);
            }
        });
    }
    return copies;
}

/** @return the peer's neighbours that are online */
std::vector<uint32_t>
QueryEvidence::GetLinked(uint32_t peer) const
{
    std::vector<uint32_t> linked;
    for (const PeerAddress& address : GetPeer(peer).GetProtocol()->GetNeighbors())
    {
        if (const auto other = m_directory.FindPeer(address); other && m_truth.IsOnline(*other))
        {
            linked.push_back(*other);
        }
    }
    return linked;
}

void
QueryEvidence::MeasureDistances()
{
    m_distances.assign(m_directory.GetPeers().GetN(), NO_WAY);
    m_distances[m_origin] = 0;
    for (std::deque<uint32_t> next{m_origin}; !next.empty(); next.pop_front())
    {
        for (const uint32_t other : GetLinked(next.front()))
        {
            if (m_distances[other] == NO_WAY)
            {
                m_distances[other] = m_distances[next.front()] + 1;
                next.push_back(other);
            }
        }
    }
}

void
QueryEvidence::NotifyMatches(uint32_t peer, const std::vector<Match>& matches)
{
    for (const Match& match : matches)
    {
        const auto owner = m_directory.FindPeer(match.owner);
        if (const auto item = owner ? m_directory.FindItem(*owner, match.id) : std::nullopt)
        {
            m_sightings.try_emplace(*item,
                                    Sighting{peer,
                                             Simulator::Now(),
                                             m_query.Matches(m_truth.GetItem(*item)),
                                             MatchesAsPublished(*item)});
        }
    }
}

void
QueryEvidence::SurveyGroup(uint32_t owner, Suspect& suspect) const
{
    std::set<uint32_t> group{owner};
    suspect.groupReached = false;
    for (std::deque<uint32_t> next{owner}; !next.empty(); next.pop_front())
    {
        suspect.groupReached |= reached.count(next.front()) > 0;
        const Ptr<DiscoveryProtocol> protocol = GetPeer(next.front()).GetProtocol();
        for (const uint32_t other : GetLinked(next.front()))
        {
            if (protocol->IsInOtherGroup(m_directory.GetPeers().GetAddress(other)))
            {
                suspect.nextGroupReached |= reached.count(other) > 0;
            }
            else if (group.insert(other).second)
            {
                next.push_back(other);
            }
        }
    }
}

void
QueryEvidence::Close(QueryStatus status, const WrongItems& wrong)
{
    m_status = status;
    const Copies atEnd = ListMatchingCopies();
    for (auto copy = m_copies.begin(); copy != m_copies.end();)
    {
        copy = atEnd.count(copy->first) > 0 ? std::next(copy) : m_copies.erase(copy);
    }
    for (const std::vector<uint32_t>* items : {&wrong.missed, &wrong.stale})
    {
        for (const uint32_t item : *items)
        {
            const uint32_t owner = m_truth.GetOwner(item);
            Suspect suspect{m_history.Get(item), m_truth.IsOnline(owner)};
            if (items == &wrong.missed && GetPeer(owner).GetProtocol()->HasGroups())
            {
                SurveyGroup(owner, suspect);
            }
            m_suspects.emplace(item, std::move(suspect));
        }
    }
}

/** @return words for a time, as the query saw it */
std::string
QueryEvidence::Tell(const Time& time) const
{
    const double milliseconds = std::round(std::abs(ToMilliseconds(time - m_issued)) * 10) / 10;
    return FormatNumber(milliseconds) + (time <= m_issued ? " ms before" : " ms after") +
           " the issue";
}

/** Looks for a change that decides the match, and that had not got everywhere by a time. */
QueryEvidence::Findings
QueryEvidence::FindUpdateFaults(const Suspect& suspect, const Time& from, bool missed) const
{
    // Upkeep mends an index of bitmaps after a loss, and each change sends an item's copies anew.
    bool lossLasts = m_keepsCopies || !GetPeer(m_origin).DetectsFailures();
    const auto& changes = suspect.past.changes;
    for (auto change = changes.rbegin(); change != changes.rend(); ++change)
    {
        const auto& [time, before, operation, underWay, lastArrival] = **change;
        const bool decides = m_query.Matches(before) != missed;
        // A copy that moves to another holder is nowhere for a moment, whatever its values.
        if ((decides || m_keepsCopies) && (missed || time <= from))
        {
            const std::string made = "the change that was made " + Tell(time);
            if (lastArrival && *lastArrival >= from)
            {
                return {
                    {Reason::UpdateUnderWay, made + " was under way until " + Tell(*lastArrival)}};
            }
            if (!underWay.empty() && (lossLasts || (decides && !missed)))
            {
                return {{Reason::UpdateLost,
                         made + " never reached " + NamePeer(underWay.begin()->first)}};
            }
        }
        if (decides && !m_keepsCopies)
        {
            break;
        }
        lossLasts &= !m_keepsCopies || time > from;
    }
    return {};
}

std::pair<QueryEvidence::Reason, std::string>
QueryEvidence::ExplainPartial(const Explanation& explanation, uint32_t near) const
{
    if (overloaded)
    {
        return {Reason::Overload, "the queue of " + NamePeer(*overloaded) + " was full"};
    }
    return {Reason::QueryCutOff,
            "the query ended as " + std::string(ToString(m_status)) +
                ListUnarrived(explanation, near)};
}

/** The index was right, or there is none, and yet the query did not get to the item. */
QueryEvidence::Findings
QueryEvidence::ExplainUnvisited(const Explanation& explanation, uint32_t item) const
{
    const uint32_t owner = m_truth.GetOwner(item);
    if (const Suspect& suspect = m_suspects.at(item); !suspect.groupReached)
    {
        return {{Reason::GroupNotReached,
                 (suspect.nextGroupReached
                      ? "the query came only to a neighbouring group"
                      : "the query came to no peer that has a link into that group") +
                     ListUnarrived(explanation, owner)}};
    }
    if (!m_hasIndex && reached.count(owner) == 0)
    {
        return {{Reason::NotVisited,
                 "the query did not come to its owner" + ListUnarrived(explanation, owner)}};
    }
    std::optional<uint32_t> holder;
    for (auto copy = m_copies.lower_bound({item, {}});
         copy != m_copies.end() && copy->first.first == item;
         ++copy)
    {
        if (reached.count(holder.emplace(copy->second)) > 0)
        {
            return {};
        }
    }
    if (!holder || m_query.GetSelection().limit > 0) // which may have spared the query the way
    {
        return {};
    }
    return {{Reason::HolderNotVisited,
             "the query came to no peer with a copy, such as " + NamePeer(*holder) +
                 ListUnarrived(explanation, *holder)}};
}

QueryEvidence::Findings
QueryEvidence::ExplainMissed(const Explanation& explanation, uint32_t item) const
{
    const Suspect& suspect = m_suspects.at(item);
    const uint32_t owner = m_truth.GetOwner(item);
    const bool partial = m_status != QueryStatus::Complete;
    const auto sighting = m_sightings.find(item);
    if (sighting != m_sightings.end() && (partial || m_query.GetSelection().limit == 0))
    {
        return {{Reason::ReplyMissing,
                 NamePeer(sighting->second.peer) + " found it " + Tell(sighting->second.time) +
                     (partial ? ", but " + ExplainPartial(explanation, sighting->second.peer).second
                              : "")}};
    }
    Findings findings;
    if (m_hasIndex && m_unpublished.count(item) > 0)
    {
        findings.emplace_back(Reason::Unpublished, "its owner was holding a change back");
    }
    for (const auto& [place, lost] : suspect.past.lostCopies)
    {
        if (m_query.Matches(lost.values) && m_copies.count({item, place}) == 0)
        {
            findings.emplace_back(lost.crashed ? Reason::HolderCrashed : Reason::HolderLeft,
                                  NamePeer(lost.holder) + " kept its copy until " +
                                      Tell(lost.time));
            break;
        }
    }
    if (const auto copy = m_copies.lower_bound({item, {}});
        findings.empty() && m_keepsCopies && suspect.past.joined &&
        (copy == m_copies.end() || copy->first.first != item) &&
        m_issued - *suspect.past.joined < GetPeer(owner).GetUpkeepInterval() * JOINING_ROUNDS)
    {
        findings.emplace_back(Reason::OwnerJoining,
                              "its owner joined " + Tell(*suspect.past.joined) +
                                  ", and no peer had a copy yet");
    }
    if (const uint32_t hops = m_distances.empty() ? 0 : m_distances[owner];
        reached.count(owner) == 0)
    {
        if (hops == NO_WAY)
        {
            findings.emplace_back(Reason::OverlaySplit,
                                  "no links led from the origin to its owner");
        }
        else if (m_hopLimit > 0 && hops > m_hopLimit)
        {
            findings.emplace_back(Reason::HopLimit,
                                  "its owner is " + std::to_string(hops) + " hops from the origin");
        }
    }
    // An update can have kept a query from a group only if the query came to the group's edge.
    if (m_hasIndex && (suspect.groupReached || suspect.nextGroupReached))
    {
        const Findings updates = FindUpdateFaults(suspect, m_issued, true);
        findings.insert(findings.end(), updates.begin(), updates.end());
    }
    if (partial)
    {
        findings.push_back(ExplainPartial(explanation, owner));
    }
    if (const uint32_t limit = m_query.GetSelection().limit;
        findings.empty() && limit > 0 && explanation.found == limit &&
        (sighting != m_sightings.end() ||
         (!explanation.stale.empty() && !m_query.GetSelection().orderBy)))
    {
        findings.emplace_back(Reason::Displaced,
                              "the answer was full with items that looked as good");
    }
    return findings.empty() ? ExplainUnvisited(explanation, item) : findings;
}

QueryEvidence::Findings
QueryEvidence::ExplainStale(uint32_t item) const
{
    const Suspect& suspect = m_suspects.at(item);
    const auto found = m_sightings.find(item);
    if (!suspect.ownerOnline)
    {
        return {{Reason::OwnerOffline, ""}};
    }
    if (found == m_sightings.end())
    {
        return {};
    }
    const Sighting& sighting = found->second;
    const std::string seen = NamePeer(sighting.peer) + " found it " + Tell(sighting.time);
    if (sighting.matched)
    {
        return {{Reason::ChangedMeanwhile, seen + ", when it still matched"}};
    }
    if (sighting.published)
    {
        return {{Reason::Unpublished, seen + ", while its owner was holding a change back"}};
    }
    return FindUpdateFaults(suspect, sighting.time, false);
}

void
QueryEvidence::GiveReasons(Explanation& explanation) const
{
    auto give = [](Explanation::WrongItem& wrong, const Findings& findings) {
        for (const auto& [reason, detail] : findings)
        {
            const bool first = wrong.reason == Reason::Unknown;
            wrong.reason = first ? reason : wrong.reason;
            wrong.detail.append(first ? "" : "; besides, ").append(detail);
        }
    };
    for (Explanation::WrongItem& wrong : explanation.missed)
    {
        give(wrong, ExplainMissed(explanation, wrong.item));
    }
    for (Explanation::WrongItem& wrong : explanation.stale)
    {
        give(wrong, ExplainStale(wrong.item));
    }
}

} // namespace ns3::discovery
