// SPDX-License-Identifier: GPL-2.0-only

#include "job-agent.h"

#include "ns3/discovery-error.h"
#include "ns3/log.h"

#include <cmath>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryJobAgent");

namespace
{

constexpr uint32_t CLAIM_SENDINGS = 4;
constexpr uint32_t MOST_DOUBLINGS = 5;
constexpr std::size_t MOST_GIVEN_UP = 1024;

} // namespace

JobAgent::JobAgent(Ptr<PeerApplication> peer, const Context& context)
    : m_peer(peer),
      m_context(context),
      m_host(*peer, context.onHold),
      m_searches([this](uint32_t job) { HandleTimeout(job); })
{
    m_peer->SetMessageCallback(MakeCallback(&JobAgent::Receive, this),
                               JobMessage::CHANNEL,
                               MakeCallback(&JobAgent::TakeBack, this));
    m_peer->TraceConnectWithoutContext("Presence", MakeCallback(&JobAgent::NotifyPresence, this));
    // Unlike a lookup's callback, a sink can be taken back if this object goes first.
    m_peer->TraceConnectWithoutContext("QueryEnd", MakeCallback(&JobAgent::TakeAnswer, this));
}

JobAgent::~JobAgent()
{
    m_peer->SetMessageCallback({}, JobMessage::CHANNEL);
    m_peer->TraceDisconnectWithoutContext("Presence",
                                          MakeCallback(&JobAgent::NotifyPresence, this));
    m_peer->TraceDisconnectWithoutContext("QueryEnd", MakeCallback(&JobAgent::TakeAnswer, this));
}

void
JobAgent::Submit(JobRequest request, const JobRecord& record)
{
    request.Check(*m_peer->GetSchema());
    m_searches.Open(++m_lastJob, {std::move(request), record, Simulator::Now()});
    Ask(m_lastJob);
}

Selection
JobAgent::Select(const Search& search) const
{
    const JobPolicy& policy = *m_context.policy;
    // An outdated index would otherwise fill the answer with the same machines again.
    const auto limit = static_cast<uint32_t>(
        std::min<uint64_t>(uint64_t{policy.candidates} + search.failed.size(), UINT32_MAX));
    Selection selection = Selection::Any(policy.pick == JobPolicy::RANDOM ? 0 : limit);
    double most = 0; // of the greatest value that the attribute has
    for (const auto& [attribute, amount] : search.request.amounts.GetEntries())
    {
        const double share = amount.GetNumber() / std::abs(m_peer->GetSchema()->Get(attribute).max);
        if (policy.pick == JobPolicy::BEST && share > most)
        {
            most = share;
            selection = {limit, attribute, true};
        }
    }
    return selection;
}

Time
JobAgent::GetTimeLeft(const Search& search) const
{
    return search.submitted + m_context.policy->patience - Simulator::Now();
}

void
JobAgent::Ask(uint32_t job)
{
    Search& search = *m_searches.Find(job);
    if (m_context.policy->ownFirst && m_peer->IsRunning() && !m_peer->HasLeft())
    {
        for (const auto& [id, item] : m_peer->GetRepository().GetItems())
        {
            if (search.request.needs.Matches(item))
            {
                search.candidates = {{m_peer->GetAddress(), id, item}};
                ClaimNext(job);
                return;
            }
        }
    }
    if (search.record.lookups++ == 0 && m_context.getNextQuery)
    {
        search.record.firstQuery = m_context.getNextQuery();
    }
    search.asking = true;
    if (!m_context.policy->patience.IsZero())
    {
        m_searches.SetTimeout(job, GetTimeLeft(search));
    }
    m_jobOfLookup[m_peer->Lookup(search.request.needs.Select(Select(search)))] = job;
}

void
JobAgent::TakeAnswer(const QueryResult& result)
{
    const auto lookup = m_jobOfLookup.extract(result.id);
    if (!lookup || !m_searches.Find(lookup.mapped()))
    {
        return; // a script's, or too late
    }
    const uint32_t job = lookup.mapped();
    if (result.status == QueryStatus::Stopped)
    {
        Finish(job, JobOutcome::Abandoned);
        return;
    }
    // Matches that have no rank come in the order of their owners, which would favour the first.
    std::vector<Match> matches = result.matches;
    for (std::size_t left = matches.size(); m_context.policy->pick != JobPolicy::BEST && left > 1;
         --left)
    {
        std::swap(matches[left - 1], matches[m_context.draw(left)]);
    }
    Search& search = *m_searches.Find(job);
    std::stable_partition(matches.begin(), matches.end(), [&search](const Match& match) {
        return search.failed.count(match) == 0;
    });
    const std::size_t count = std::min<std::size_t>(matches.size(), m_context.policy->candidates);
    search.candidates.assign(matches.rend() - count, matches.rend());
    search.asking = false;
    count > 0 ? ClaimNext(job) : MoveOn(job);
}

void
JobAgent::ClaimNext(uint32_t job)
{
    Search& search = *m_searches.Find(job);
    ++search.record.claims;
    search.token = ++m_lastToken;
    search.sendings = 0;
    m_jobOfClaim[search.token] = job;
    SendClaim(job);
}

/** The transport may be unreliable, and an owner that crashes forgets what it has acknowledged. */
void
JobAgent::SendClaim(uint32_t job)
{
    Search& search = *m_searches.Find(job);
    const Match& machine = search.candidates.back();
    NS_LOG_INFO(m_peer->GetAddress() << " claims item " << machine.id << " of " << machine.owner);
    ++search.sendings;
    m_searches.SetTimeout(job, m_context.policy->claimTimeout / CLAIM_SENDINGS);
    const JobMessage claim{JobMessage::Kind::Claim, search.token, machine.id, search.request};
    m_peer->SendMessage(machine.owner, claim.Encode(), JobMessage::CHANNEL);
}

/** A lookup or a claim has brought no machine. */
void
JobAgent::MoveOn(uint32_t job)
{
    Search& search = *m_searches.Find(job);
    if (m_jobOfClaim.erase(std::exchange(search.token, 0)) > 0)
    {
        search.failed.insert(search.candidates.back());
        search.candidates.pop_back();
    }
    const Time left = GetTimeLeft(search);
    if (!left.IsStrictlyPositive())
    {
        Finish(job, JobOutcome::Rejected);
    }
    else if (!search.candidates.empty())
    {
        ClaimNext(job);
    }
    else
    {
        // From half to one and a half times the mean, so that rivals do not meet again.
        constexpr int64_t STEPS = 1000;
        const Time mean =
            m_context.policy->retryInterval *
            (int64_t{1} << (std::clamp(search.record.lookups, 1U, MOST_DOUBLINGS + 1) - 1));
        const Time wait = mean / STEPS * (STEPS / 2 + m_context.draw(STEPS));
        // A wait that would use up its patience is cut short, so that another answer can come.
        m_searches.SetTimeout(
            job,
            Min(wait, left > m_context.policy->retryInterval * 2 ? left / 2 : left));
    }
}

/** The claim may have been granted, and then the job must not run in two places. */
void
JobAgent::GiveClaimUp(uint32_t job)
{
    const Search& search = *m_searches.Find(job);
    NS_LOG_WARN(m_peer->GetAddress() << " gets no answer from " << search.candidates.back().owner);
    if (m_givenUp.size() == MOST_GIVEN_UP)
    {
        m_givenUp.erase(m_givenUp.begin());
    }
    m_givenUp.insert(search.token);
    Send(search.candidates.back().owner, JobMessage::Kind::Cancel, search.token);
}

void
JobAgent::HandleTimeout(uint32_t job)
{
    const Search& search = *m_searches.Find(job);
    if (search.token == 0 && (search.asking || !GetTimeLeft(search).IsStrictlyPositive()))
    {
        Finish(job, JobOutcome::Rejected);
    }
    else if (search.token == 0)
    {
        Ask(job);
    }
    else if (search.sendings < CLAIM_SENDINGS)
    {
        SendClaim(job);
    }
    else
    {
        GiveClaimUp(job);
        MoveOn(job);
    }
}

void
JobAgent::Finish(uint32_t job, JobOutcome outcome)
{
    const Search& search = *m_searches.Find(job);
    Result result{search.record,
                  search.token != 0 ? search.candidates.back().owner : PeerAddress()};
    result.record.outcome = outcome;
    result.record.waited = Simulator::Now() - search.submitted;
    m_jobOfClaim.erase(search.token);
    m_searches.Take(job);
    m_context.onResult(result);
}

void
JobAgent::Send(const PeerAddress& to, JobMessage::Kind kind, uint64_t token) const
{
    if (m_peer->IsRunning())
    {
        m_peer->SendMessage(to, JobMessage{kind, token}.Encode(), JobMessage::CHANNEL);
    }
}

void
JobAgent::Receive(const PeerAddress& from, const Bytes& bytes)
{
    using Kind = JobMessage::Kind;
    const JobMessage message = JobMessage::Decode(bytes);
    const auto open = m_jobOfClaim.find(message.token);
    if (message.kind == Kind::Claim)
    {
        Send(from, m_host.Decide(from, message) ? Kind::Grant : Kind::Refusal, message.token);
    }
    else if (message.kind == Kind::Cancel)
    {
        m_host.Cancel(from, message.token);
    }
    else if (open != m_jobOfClaim.end() && message.kind == Kind::Grant)
    {
        Finish(open->second, JobOutcome::Placed);
    }
    else if (open != m_jobOfClaim.end())
    {
        ++m_searches.Find(open->second)->record.refusedClaims;
        MoveOn(open->second);
    }
    else if (message.kind == Kind::Grant && m_givenUp.count(message.token) > 0)
    {
        Send(from, Kind::Cancel, message.token);
    }
}

void
JobAgent::TakeBack(const PeerAddress& /* to */, const Bytes& bytes)
{
    const JobMessage message = JobMessage::Decode(bytes);
    if (const auto open = m_jobOfClaim.find(message.token);
        message.kind == JobMessage::Kind::Claim && open != m_jobOfClaim.end())
    {
        const uint32_t job = open->second;
        GiveClaimUp(job);
        MoveOn(job);
    }
}

void
JobAgent::NotifyPresence(PresenceChange change)
{
    if (change == PresenceChange::Join)
    {
        return;
    }
    m_jobOfLookup.clear();
    for (const uint32_t job : m_searches.List([](const Search& /* search */) { return true; }))
    {
        if (m_searches.Find(job)->token != 0)
        {
            GiveClaimUp(job);
        }
        Finish(job, JobOutcome::Abandoned);
    }
    if (change == PresenceChange::Crash) // one that has left runs its jobs while it lingers
    {
        m_context.onKilled(m_host.Clear());
    }
}

} // namespace ns3::discovery
