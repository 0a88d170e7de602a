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
    const auto [from, until] = ParsePeriod(times, form);
    return {share, from, until};
}

std::string
Show(const PartitionEvent& event)
{
    return FormatNumber(event.share) + "@" + Show(event.from) + "-" + Show(event.until);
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
    flags.AddRepeatable("massFailure",
                        "SHARE@TIME: that share of the online peers crash at once",
                        s.massFailures,
                        {&ParseMassEvent, [](const MassEvent& event) { return Show(event); }});
    flags.AddRepeatable("flashCrowd",
                        "SHARE@TIME: that share of the peers stay offline, and then join at once",
                        s.flashCrowds,
                        {&ParseMassEvent, [](const MassEvent& event) { return Show(event); }});
    flags.AddRepeatable("partition",
                        "SHARE@FROM-UNTIL: that share of the peers are cut off from the rest",
                        s.partitions,
                        {&ParsePartition, [](const PartitionEvent& event) { return Show(event); }});
}

} // namespace ns3::discovery
