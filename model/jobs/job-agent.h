// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_JOB_AGENT_H
#define DISCOVERY_JOB_AGENT_H

#include "job-host.h"
#include "job-policy.h"
#include "model/transport/call-table.h"

#include "ns3/discovery-job-records.h"

#include <set>

namespace ns3::discovery
{

/**
 * One peer's part in placing jobs. It finds and claims machines for the jobs that arrive at the
 * peer, and answers the claims of others. It knows of a machine only what a lookup has returned.
 */
class JobAgent
{
  public:
    /** How a job's search has ended. */
    struct Result
    {
        JobRecord record;  ///< with the outcome, the wait and the counts
        PeerAddress owner; ///< of its machine, if it was placed
    };

    /** What all agents of a network share. It must outlive them. */
    struct Context
    {
        Ptr<const JobPolicy> policy;                 ///< how they search
        std::function<uint32_t(std::size_t)> draw;   ///< gives a random number below its argument
        std::function<void(const Result&)> onResult; ///< is told of each job, once
        JobHost::Watcher onHold;                     ///< is told of each start and end
        std::function<void(std::size_t)> onKilled; ///< is told how many jobs a departure has ended
        std::function<uint64_t()> getNextQuery{}; ///< gives the number of the next lookup; optional
    };

    /** Takes the peer's channel for jobs. */
    JobAgent(Ptr<PeerApplication> peer, const Context& context);
    JobAgent(const JobAgent&) = delete;
    JobAgent& operator=(const JobAgent&) = delete;
    ~JobAgent();

    /** Begins a job's search. The record comes back in the result. Throws InputError.
     */
    void Submit(JobRequest request, const JobRecord& record);

    /** @return the jobs that run on this peer's items */
    JobHost& GetHost()
    {
        return m_host;
    }

  private:
    /** A job that waits for a lookup, for the answer to a claim, or to ask again. */
    struct Search
    {
        JobRequest request;
        JobRecord record;
        Time submitted;
        std::vector<Match> candidates{}; // the last is being claimed
        uint64_t token{0};               // of that claim; 0 if none is open
        uint32_t sendings{0};            // of that claim
        bool asking{false};              // whether a lookup is open
        std::set<Match> failed{};        // the machines that it has claimed in vain
    };

    Selection Select(const Search& search) const;
    Time GetTimeLeft(const Search& search) const;
    void Ask(uint32_t job);
    void TakeAnswer(const QueryResult& result);
    void ClaimNext(uint32_t job);
    void SendClaim(uint32_t job);
    void MoveOn(uint32_t job);
    void GiveClaimUp(uint32_t job);
    void HandleTimeout(uint32_t job);
    void Finish(uint32_t job, JobOutcome outcome);
    void Receive(const PeerAddress& from, const Bytes& bytes);
    void TakeBack(const PeerAddress& to, const Bytes& bytes);
    void NotifyPresence(PresenceChange change);
    void Send(const PeerAddress& to, JobMessage::Kind kind, uint64_t token) const;

    Ptr<PeerApplication> m_peer;
    const Context& m_context;
    JobHost m_host;
    CallTable<Search> m_searches;
    std::map<OperationId, uint32_t> m_jobOfLookup;
    std::map<uint64_t, uint32_t> m_jobOfClaim;
    std::set<uint64_t> m_givenUp; // claims whose owners may yet grant them
    uint32_t m_lastJob{0};
    uint64_t m_lastToken{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_JOB_AGENT_H
