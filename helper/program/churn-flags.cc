// SPDX-License-Identifier: GPL-2.0-only

#include "churn-flags.h"

#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

void
AddModelFlag(Flags& flags, ChurnSettings& s)
{
    static const std::vector<std::string> words = {"none",
                                                   "exponential",
                                                   "weibull",
                                                   "pareto",
                                                   "kad"};
    flags.Add(
        "churn",
        "How long peers stay and stay away: " + Join(words, ", ") + ", or an availability trace",
        [&s](const std::string& text) {
            const auto word = std::find(words.begin(), words.end(), ToLower(Trim(text)));
            std::error_code ignored;
            if (word == words.end() && !std::filesystem::exists(text, ignored))
            {
                throw InputError("expected one of " + Join(words, ", ") +
                                 ", or a file that exists");
            }
            s.model = static_cast<ChurnModel>(word - words.begin());
            s.trace = word == words.end() ? text : "";
        },
        [&s] {
            return s.model == ChurnModel::Trace ? s.trace
                                                : words[static_cast<std::size_t>(s.model)];
        });
}

/** @return the share before the `@`, and the text behind it */
std::pair<double, std::string>
SplitShare(const std::string& text, const std::string& form)
{
    const std::size_t at = text.find('@');
    const auto share = ParseNumber(Trim(std::string_view(text).substr(0, at)));
    if (at == std::string::npos || !share || *share <= 0 || *share > 1)
    {
        throw InputError("expected " + form + ", with a share above 0 and up to 1");
    }
    return {*share, text.substr(at + 1)};
}

std::string
Show(const Time& time)
{
    return std::get<std::string>(TimeKind().show(time));
}

MassEvent
ParseMassEvent(const std::string& text)
{
    const auto [share, time] = SplitShare(text, "SHARE@TIME, such as 0.3@60s");
    return {share, TimeKind().parse(time)};
}

std::string
Show(const MassEvent& event)
{
    return FormatNumber(event.share) + "@" + Show(event.time);
}

PartitionEvent
ParsePartition(const std::string& text)
{
    const std::string form = "SHARE@FROM-UNTIL, such as 0.5@60s-2min";
    const auto [share, times] = SplitShare(text, form);
    for (std::size_t i = 1; i < times.size(); ++i)
    {
        if (times[i] == '-' && times[i - 1] != 'e' && times[i - 1] != 'E')
        {
            return {share,
                    TimeKind().parse(times.substr(0, i)),
                    TimeKind().parse(times.substr(i + 1))};
        }
    }
    throw InputError("expected " + form);
}

std::string
Show(const PartitionEvent& event)
{
    return FormatNumber(event.share) + "@" + Show(event.from) + "-" + Show(event.until);
}

template <typename Event>
void
AddRepeatable(Flags& flags,
              const std::string& name,
              const std::string& help,
              std::vector<Event>& events,
              Event (*parse)(const std::string&))
{
    flags.Add(
        name,
        help + "; repeatable",
        [&events, parse](const std::string& text) { events.push_back(parse(text)); },
        [&events] {
            std::vector<std::string> list;
            list.reserve(events.size());
            for (const Event& event : events)
            {
                list.push_back(Show(event));
            }
            return list;
        });
}

} // namespace

void
AddChurnFlags(Flags& flags, ChurnSettings& s)
{
    AddModelFlag(flags, s);
    flags.Add("meanOnline", "Mean time that a peer stays online", s.meanOnline, TimeKind());
    flags.Add("meanOffline",
              "Mean time that it stays offline; unless given, as --meanOnline",
              s.meanOffline,
              OptionalKind(TimeKind()));
    flags.Add("churnShape",
              "Shape of the periods; unless given, 0.5 for weibull and 2 for pareto",
              s.shape,
              OptionalKind(NumberKind(0.1, 100)));
    flags.Add("crashShare",
              "Share of the departures that are crashes",
              s.crashShare,
              NumberKind(0, 1));
    flags.Add("churnUntil",
              "When --churn stops; unless given, at the end of the duration",
              s.until,
              OptionalKind(TimeKind()));
    flags.Add("churnOffset", "Where in an availability trace to begin", s.offset, TimeKind());
    flags.Add("stablePeers",
              "The first so many peers are always online, and spared by all events",
              s.stablePeers,
              CountKind(0, UINT32_MAX));
    AddRepeatable(flags,
                  "massFailure",
                  "SHARE@TIME: that share of the online peers crash at once",
                  s.massFailures,
                  &ParseMassEvent);
    AddRepeatable(flags,
                  "flashCrowd",
                  "SHARE@TIME: that share of the peers stay offline, and then join at once",
                  s.flashCrowds,
                  &ParseMassEvent);
    AddRepeatable(flags,
                  "partition",
                  "SHARE@FROM-UNTIL: that share of the peers are cut off from the rest",
                  s.partitions,
                  &ParsePartition);
}

} // namespace ns3::discovery
