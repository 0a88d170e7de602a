// SPDX-License-Identifier: GPL-2.0-only

#include "explainer.h"

#include "ns3/simulator.h"

namespace ns3::discovery
{

Explainer::Explainer(const PeerDirectory& directory, const GroundTruth& truth)
    : m_directory(directory),
      m_truth(truth),
      m_history(directory, truth),
      m_hasLeft(directory.GetPeers().GetN())
{
}

void
Explainer::Open(const OperationId& id, const QueryRecord& record, const Query& query)
{
    if (wanted.count(record.number) == 0)
    {
        return;
    }
    Followed fresh{{m_directory, m_truth, m_history, query, record.origin}};
    Explanation& explanation = m_followed.emplace(id, std::move(fresh)).first->second.explanation;
    explanation.query = record.number;
    explanation.origin = record.origin;
    explanation.text = query.ToString(m_truth.GetSchema());
    explanation.issued = record.issued;
}

Explainer::Followed*
Explainer::Find(const OperationId& id)
{
    const auto found = m_followed.find(id.GetFirst());
    return found == m_followed.end() ? nullptr : &found->second;
}

void
Explainer::NotifyPresence(uint32_t peer, PresenceChange change)
{
    if (change == PresenceChange::Join)
    {
        m_history.NotifyJoin(peer);
    }
    else if (!m_hasLeft[peer])
    {
        m_history.NotifyDeparture(peer, change != PresenceChange::Leave);
    }
    m_hasLeft[peer] = change != PresenceChange::Join;
}

void
Explainer::NotifySent(const Transfer& message)
{
    m_history.NotifySent(message);
    Followed* followed = Find(message.cause.operation);
    const auto from = followed ? m_directory.FindPeer(message.from) : std::nullopt;
    const auto to = followed ? m_directory.FindPeer(message.to) : std::nullopt;
    if (!from || !to)
    {
        return;
    }
    std::vector<Explanation::Message>& messages = followed->explanation.messages;
    followed->positions[{message.from, message.to, message.cause.message}] = messages.size();
    messages.push_back({*from, *to, message.purpose, 0, followed->evidence.GetAge()});
    const auto last = followed->lastHandled.find(*from);
    followed->previous.push_back(last == followed->lastHandled.end() ? std::nullopt
                                                                     : std::optional(last->second));
}

Explanation::Message*
Explainer::FindMessage(Followed& followed, const Transfer& transfer)
{
    const auto found =
        followed.positions.find({transfer.from, transfer.to, transfer.cause.message});
    return found == followed.positions.end() ? nullptr
                                             : &followed.explanation.messages[found->second];
}

void
Explainer::NotifyDatagram(const Transfer& datagram)
{
    Followed* followed = Find(datagram.cause.operation);
    if (!followed || datagram.purpose == Purpose::Ack)
    {
        return;
    }
    Explanation::Message* message = FindMessage(*followed, datagram);
    if (!message)
    {
        return;
    }
    const Time age = followed->evidence.GetAge();
    message->bytes += datagram.bytes;
    message->departed = message->departed.value_or(age);
    message->resent.insert(message->resent.end(), datagram.retransmission ? 1 : 0, age);
}

void
Explainer::NotifyQueued(const Transfer& message, bool admitted)
{
    Followed* followed = Find(message.cause.operation);
    if (auto* queued = followed ? FindMessage(*followed, message) : nullptr)
    {
        queued->received = followed->evidence.GetAge();
        if (!admitted && !followed->ended)
        {
            followed->evidence.overloaded = queued->to;
        }
    }
}

void
Explainer::NotifyHandled(const Transfer& message)
{
    m_history.NotifyHandled(message);
    Followed* followed = Find(message.cause.operation);
    if (auto* own = followed ? FindMessage(*followed, message) : nullptr;
        own != nullptr && !own->handled)
    {
        const Time age = followed->evidence.GetAge();
        own->handled = age;
        own->received = own->received.value_or(age);
        if (!followed->ended)
        {
            followed->lastHandled[own->to] = own - followed->explanation.messages.data();
            followed->evidence.reached.insert(own->to);
        }
    }
}

void
Explainer::NotifyMatches(uint32_t peer, const OperationId& id, const std::vector<Match>& matches)
{
    if (Followed* followed = Find(id); followed != nullptr && !followed->ended)
    {
        followed->evidence.NotifyMatches(peer, matches);
    }
}

Explanation::WrongItem
Explainer::Describe(uint32_t item) const
{
    return {item,
            m_truth.GetOwner(item),
            m_directory.GetId(item),
            m_truth.GetItem(item).ToString(m_truth.GetSchema())};
}

/** Goes back from the end. At each step it takes the last thing that the peer was waiting for. */
void
Explainer::FindSlowestChain(Followed& followed)
{
    Explanation& explanation = followed.explanation;
    const std::vector<Explanation::Message>& messages = explanation.messages;
    // That is a message which it handled, or one of its own which it kept sending in vain.
    auto findAwaited = [&messages](uint32_t peer,
                                   std::size_t before,
                                   const Time& now,
                                   std::optional<std::size_t> awaited) {
        Time since = awaited ? messages[*awaited].handled.value_or(now) : Time();
        for (std::size_t i = 0; i < before && since < now; ++i)
        {
            const Explanation::Message& own = messages[i];
            if (own.from == peer && !own.received && !own.resent.empty() &&
                own.resent.back() > since && own.resent.back() <= now)
            {
                since = own.resent.back();
                awaited = i;
            }
        }
        return awaited;
    };
    const auto last = followed.lastHandled.find(explanation.origin);
    std::optional<std::size_t> position = findAwaited(
        explanation.origin,
        messages.size(),
        explanation.latency,
        last == followed.lastHandled.end() ? std::nullopt : std::optional(last->second));
    const auto pending = std::find_if(messages.begin(), messages.end(), [](const auto& message) {
        return !message.handled && message.purpose != Purpose::Update;
    });
    if (pending != messages.end() &&
        (explanation.status == QueryStatus::Timeout || explanation.status == QueryStatus::Stopped))
    {
        position = pending - messages.begin();
    }
    while (position)
    {
        explanation.slowestChain.push_back(*position);
        const Explanation::Message& message = messages[*position];
        position = findAwaited(message.from, *position, message.sent, followed.previous[*position]);
    }
    std::reverse(explanation.slowestChain.begin(), explanation.slowestChain.end());
}

void
Explainer::Close(const QueryResult& result, const WrongItems& wrong)
{
    Followed* followed = Find(result.id);
    if (!followed)
    {
        return;
    }
    followed->ended = true;
    Explanation& explanation = followed->explanation;
    explanation.status = result.status;
    explanation.latency = result.GetLatency();
    explanation.found = result.matches.size();
    FindSlowestChain(*followed);
    for (const uint32_t item : wrong.missed)
    {
        explanation.missed.push_back(Describe(item));
    }
    for (const uint32_t item : wrong.stale)
    {
        explanation.stale.push_back(Describe(item));
    }
    followed->evidence.Close(result.status, wrong);
}

std::vector<Explanation>
Explainer::Finish() const
{
    std::vector<Explanation> explanations;
    for (const auto& [id, followed] : m_followed)
    {
        if (followed.ended)
        {
            followed.evidence.GiveReasons(explanations.emplace_back(followed.explanation));
        }
    }
    std::sort(explanations.begin(), explanations.end(), [](const auto& a, const auto& b) {
        return a.query < b.query;
    });
    return explanations;
}

} // namespace ns3::discovery
