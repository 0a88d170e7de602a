// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-explanation.h"

#include "discovery-summary.h"

#include <iomanip>
#include <sstream>

namespace ns3::discovery
{

namespace
{

std::string
ShowMilliseconds(const std::optional<Time>& time)
{
    std::ostringstream text;
    text << std::fixed << std::setprecision(2) << ToMilliseconds(time.value_or(Time()));
    return time ? text.str() : "-";
}

void
WriteMessages(std::ostream& os, const Explanation& explanation)
{
    auto write = [&os](std::initializer_list<std::string> cells) {
        for (const std::string& cell : cells)
        {
            os << std::setw(&cell == cells.begin() ? 3 : 12) << cell;
        }
        os << '\n';
    };
    write({"", "from", "to", "purpose", "bytes", "sent ms", "received ms", "queued ms", "resent"});
    const std::vector<std::size_t>& chain = explanation.slowestChain;
    std::size_t position = 0;
    for (const Explanation::Message& message : explanation.messages)
    {
        const bool served = message.received && message.handled;
        write({std::binary_search(chain.begin(), chain.end(), position++) ? "*" : "",
               std::to_string(message.from),
               std::to_string(message.to),
               std::string(PURPOSE_NAMES[static_cast<std::size_t>(message.purpose)]),
               std::to_string(message.bytes),
               ShowMilliseconds(message.sent),
               message.received ? ShowMilliseconds(message.received) : "never",
               served             ? ShowMilliseconds(*message.handled - *message.received)
               : message.received ? "dropped"
                                  : "-",
               std::to_string(message.resent.size())});
    }
}

} // namespace

Explanation::TimeSpent
Explanation::GetTimeSpent() const
{
    TimeSpent spent;
    for (std::size_t i = 0; i < slowestChain.size(); ++i)
    {
        // A message that did not arrive in time has held the query up until the next step.
        const Message& message = messages[slowestChain[i]];
        const Time next =
            i + 1 < slowestChain.size() ? messages[slowestChain[i + 1]].sent : latency;
        const Time departed = Min(message.departed.value_or(next), next);
        const Time received = Min(message.received.value_or(next), next);
        spent.sending += departed - message.sent;
        spent.network += received - departed;
        spent.queued += Min(message.handled.value_or(received), next) - received;
    }
    spent.atPeers = latency - spent.sending - spent.network - spent.queued;
    return spent;
}

std::string_view
ToString(Explanation::Reason reason)
{
    constexpr std::array<std::string_view, 18> WORDS = {"unknown",
                                                        "update not yet published",
                                                        "update still on its way",
                                                        "update lost",
                                                        "holder had crashed",
                                                        "holder had left",
                                                        "owner had just joined",
                                                        "group not reached",
                                                        "overlay split",
                                                        "beyond the hop limit",
                                                        "owner not visited",
                                                        "holder not visited",
                                                        "reply did not arrive",
                                                        "query dropped by overload",
                                                        "query ended partial",
                                                        "displaced by an outdated answer",
                                                        "owner offline",
                                                        "changed during the query"};
    return WORDS[static_cast<std::size_t>(reason)];
}

std::ostream&
operator<<(std::ostream& os, const Explanation& explanation)
{
    os << "Query " << explanation.query << ": " << explanation.text << "\nPeer "
       << explanation.origin << " asked at " << explanation.issued.GetSeconds()
       << " s. The query ended as " << ToString(explanation.status) << " after "
       << ShowMilliseconds(explanation.latency) << " ms, with " << explanation.found << " found, "
       << explanation.missed.size() << " missed and " << explanation.stale.size() << " stale.\n";
    if (explanation.messages.empty())
    {
        os << "It sent no message.\n";
    }
    else
    {
        WriteMessages(os, explanation);
        const Explanation::TimeSpent spent = explanation.GetTimeSpent();
        os << "Along the slowest chain (*), " << ShowMilliseconds(spent.network)
           << " ms went on the network with any retransmissions, "
           << ShowMilliseconds(spent.sending) << " ms in send windows, "
           << ShowMilliseconds(spent.queued) << " ms in queues and service, and "
           << ShowMilliseconds(spent.atPeers) << " ms in searches and timeouts.\n";
    }
    for (const auto& [word, items] :
         {std::pair("Missed", &explanation.missed), {"Stale", &explanation.stale}})
    {
        for (const Explanation::WrongItem& wrong : *items)
        {
            os << word << " item " << wrong.item << " of peer " << wrong.owner << " ("
               << (wrong.values.empty() ? "removed" : wrong.values)
               << "): " << ToString(wrong.reason) << (wrong.detail.empty() ? "" : ": ")
               << wrong.detail << ".\n";
        }
    }
    return os;
}

} // namespace ns3::discovery
