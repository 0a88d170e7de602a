// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_QUERY_EVIDENCE_H
#define DISCOVERY_QUERY_EVIDENCE_H

#include "discovery-records.h"
#include "item-history.h"

#include <set>

namespace ns3::discovery
{

/**
 * The facts from which the reasons for one query's missed and stale items follow. It reads all
 * peers, as only measurement may. The reasons are given after the run, since only then is it known
 * whether a message was late or lost.
 */
class QueryEvidence
{
  public:
    /** Looks at the network as the query is issued. The first three must outlive this object. */
    QueryEvidence(const PeerDirectory& directory,
                  const GroundTruth& truth,
                  const ItemHistory& history,
                  Query query,
                  uint32_t origin);

    /** @return the time since the issue */
    Time GetAge() const;

    /** A peer has found these for the query. */
    void NotifyMatches(uint32_t peer, const std::vector<Match>& matches);

    /** Looks at the network as the query ends. */
    void Close(QueryStatus status, const WrongItems& wrong);

    /** Fills in the reason and the detail of each missed and stale item. */
    void GiveReasons(Explanation& explanation) const;

    std::set<uint32_t> reached;         ///< the peers that have handled a message of the query
    std::optional<uint32_t> overloaded; ///< a peer whose full queue has dropped one

  private:
    using Reason = Explanation::Reason;
    using Findings = std::vector<std::pair<Reason, std::string>>;
    using Copies = std::multimap<std::pair<uint32_t, ItemHistory::Place>, uint32_t>; // to holders

    /** The first search that found an item. */
    struct Sighting
    {
        uint32_t peer;
        Time time;
        bool matched;   // in truth, at that time
        bool published; // whether what its owner had published matched
    };

    /** What was so of a wrong item at the end. */
    struct Suspect
    {
        ItemHistory::Past past;
        bool ownerOnline;
        bool groupReached{true};
        bool nextGroupReached{false};
    };

    const PeerApplication& GetPeer(uint32_t peer) const;
    bool MatchesAsPublished(uint32_t item) const;
    Copies ListMatchingCopies();
    std::vector<uint32_t> GetLinked(uint32_t peer) const;
    void MeasureDistances();
    void SurveyGroup(uint32_t owner, Suspect& suspect) const;
    std::string Tell(const Time& time) const;
    Findings FindUpdateFaults(const Suspect& suspect, const Time& from, bool missed) const;
    Findings ExplainMissed(const Explanation& explanation, uint32_t item) const;
    Findings ExplainStale(uint32_t item) const;
    std::pair<Reason, std::string> ExplainPartial(const Explanation& explanation,
                                                  uint32_t near) const;
    Findings ExplainUnvisited(const Explanation& explanation, uint32_t item) const;

    const PeerDirectory& m_directory;
    const GroundTruth& m_truth;
    const ItemHistory& m_history;
    Query m_query;
    uint32_t m_origin;
    Time m_issued;
    QueryStatus m_status{QueryStatus::Complete};
    bool m_keepsCopies{false};         // or else queries go to the owners
    bool m_hasIndex{false};            // of either kind
    uint64_t m_hopLimit{0};            // 0 for none
    std::set<uint32_t> m_unpublished;  // items that matched at the issue, but not as published
    Copies m_copies;                   // that matched at the issue, and later: also at the end
    std::vector<uint32_t> m_distances; // by peer, in overlay hops at the issue; empty with copies
    std::map<uint32_t, Sighting> m_sightings;
    std::map<uint32_t, Suspect> m_suspects;
};

} // namespace ns3::discovery

#endif // DISCOVERY_QUERY_EVIDENCE_H
