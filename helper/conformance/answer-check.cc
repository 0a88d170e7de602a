// SPDX-License-Identifier: GPL-2.0-only

#include "answer-check.h"

#include "ns3/discovery-query-parser.h"

#include <set>

namespace ns3::discovery::conformance
{

namespace
{

/** @return whether the first item must come before the second */
bool
Outranks(const Item& a, const Item& b, const Selection& selection)
{
    const Value* first = selection.orderBy ? a.Find(*selection.orderBy) : nullptr;
    const Value* second = selection.orderBy ? b.Find(*selection.orderBy) : nullptr;
    return first && (!second || (selection.lowestFirst ? *first < *second : *second < *first));
}

/** @return whether a full answer may leave a matching item out */
bool
IsSpare(const Item& item, const Question& question)
{
    const std::vector<Match>& matches = question.result.matches;
    return question.selection.limit > 0 && matches.size() == question.selection.limit &&
           !Outranks(item, matches.back().item, question.selection);
}

bool
KeepsLimitAndOrder(const Question& question)
{
    const std::vector<Match>& matches = question.result.matches;
    auto outranks = [&question](const Match& a, const Match& b) {
        return Outranks(a.item, b.item, question.selection);
    };
    return (question.selection.limit == 0 || matches.size() <= question.selection.limit) &&
           std::is_sorted(matches.begin(), matches.end(), outranks);
}

} // namespace

AnswerTally&
AnswerTally::operator+=(const AnswerTally& other)
{
    queries += other.queries;
    found += other.found;
    remoteMatches += other.remoteMatches;
    remoteFound += other.remoteFound;
    return *this;
}

AnswerTally
CheckAnswer(const TrialNetwork& network,
            const Question& question,
            bool findsAll,
            const ConformanceSettings::Reach& reach)
{
    const auto& peers = network.GetPeers();
    const Schema& schema = network.data.schema;
    const QueryResult& result = question.result;
    auto say = [&](const std::string& fault) {
        return network.Describe(question) + ", and " + fault;
    };
    auto describe = [&schema](const Item& item, uint32_t owner) {
        return "{" + item.ToString(schema) + "} of peer " + std::to_string(owner);
    };
    if (result.status != QueryStatus::Complete)
    {
        throw Failure(say("it ended as " + std::string(ToString(result.status))));
    }
    if (!KeepsLimitAndOrder(question))
    {
        throw Failure(say("got too many, or in the wrong order"));
    }
    const std::vector<bool> reached =
        reach ? reach(peers, question.origin, ParseQuery(question.query.text, schema))
              : std::vector<bool>(peers.size(), true);
    std::set<Match> unexplained(result.matches.begin(), result.matches.end());
    AnswerTally tally;
    for (const auto& [key, item] : network.GetItems())
    {
        const auto [owner, id] = key;
        if (!question.query.matches(item) || !reached.at(owner))
        {
            continue;
        }
        const auto match = unexplained.extract({peers[owner]->GetAddress(), id, {}});
        if (!peers[owner]->IsOnline())
        {
            if (match)
            {
                throw Failure(say("wrongly got " + describe(item, owner) + ", which is offline"));
            }
            continue;
        }
        if (!match && findsAll && !IsSpare(item, question))
        {
            throw MissedMatch(say("did not get " + describe(item, owner)));
        }
        if (match && !(match.value().item == item))
        {
            throw Failure(say("got other values for " + describe(item, owner)));
        }
        tally.found += match ? 1 : 0;
        // Under a limit, the origin's own items may be all that is wanted.
        if (owner != question.origin && (match || !IsSpare(item, question)))
        {
            ++tally.remoteMatches;
            tally.remoteFound += match ? 1 : 0;
        }
    }
    if (!unexplained.empty())
    {
        throw Failure(say("wrongly got {" + unexplained.begin()->item.ToString(schema) + "}"));
    }
    tally.queries = 1;
    return tally;
}

} // namespace ns3::discovery::conformance
