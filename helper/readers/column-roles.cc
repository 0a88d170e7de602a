// SPDX-License-Identifier: GPL-2.0-only

#include "column-roles.h"

#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <map>

namespace ns3::discovery
{

namespace
{

/** The usual names of a role. No list need be complete, as users can rename a column. */
struct RoleNames
{
    std::string_view whole;     // folded names, the best first
    std::string_view words{};   // that mark a longer name
    std::string_view foreign{}; // words with which such a name means something else
};

const RoleNames&
GetNames(Role role)
{
    constexpr std::string_view NOT_THE_DELAY =
        "min max minimum maximum std stddev dev var variance jitter unit units count loss lost "
        "sent "
        "received queue processing transmission serialization";
    static const std::map<Role, RoleNames> names = {
        {Role::Time,
         {"timestamp datetime time date seconds issuedseconds t ts when unixtime starttime",
          "timestamp datetime epoch"}},
        {Role::Date, {"date"}},
        {Role::Item,
         {"item itemid resource resourceid host hostid hostname node nodeid machine machineid "
          "instance id peer vm pod container server device",
          "id uid uuid ip name hostname series",
          "event job task metric attribute"}},
        {Role::Metric, {"attribute attributename metric metricname variable key field name"}},
        {Role::Value, {"value"}},
        {Role::Unit, {"unit units"}},
        {Role::Start,
         {"start begin from since join up online",
          "start begin join joined login arrival",
          "reason"}},
        {Role::End,
         {"end stop to until finish leave down offline",
          "end stop finish leave left logout departure",
          "reason"}},
        {Role::Duration, {"duration length", "duration length"}},
        {Role::Event, {"event eventtype action type"}},
        {Role::State, {"state status up online alive available isup isonline", "state status"}},
        {Role::Query, {"query queries"}},
        {Role::Origin, {"origin peer"}},
        {Role::Count, {"count freq frequency"}},
        {Role::Source,
         {"source src from node1 router1 fromnode", "source src from sending parent"}},
        {Role::Target,
         {"target dst dest destination to node2 router2 tonode",
          "target dst dest destination to receiving child"}},
        {Role::External, {"external"}},
        {Role::Delay, {"delay latency", "delay latency owd", NOT_THE_DELAY}},
        {Role::RoundTrip, {"rtt roundtrip ping", "rtt roundtrip trip ping", NOT_THE_DELAY}},
        {Role::Rate,
         {"linkspeedraw rate datarate bandwidth capacity speed",
          "bandwidth capacity datarate bitrate linkrate speed bw throughput",
          "unit units used available queue buffer"}},
        {Role::Length, {"length dist distance km", "length distance", "unit units queue packet"}},
        {Role::Label, {"label"}},
        {Role::Latitude, {"latitude lat"}},
        {Role::Longitude, {"longitude lon lng long"}},
        {Role::X, {"x xkm xm xmi"}},
        {Role::Y, {"y ykm ym ymi"}},
        {Role::Hosts, {"count hosts peers nodes number quantity"}},
        {Role::Share, {"share fraction proportion"}},
        {Role::Class, {"class name label type kind"}},
        {Role::Up, {"up upload uplink", "up upload uplink upstream", "delay latency loss time"}},
        {Role::Down,
         {"down download downlink",
          "down download downlink downstream",
          "delay latency loss time"}},
        {Role::Loss, {"loss packetloss lossrate"}},
        {Role::ServiceTime, {"servicetime processingtime service", "service processing", "rate"}},
        {Role::Site, {"site router location city"}},
        {Role::Arrival, {"arrival arrivaltime submit submittime submitted submissiontime"}},
        {Role::JobStart, {"start starttime started begin"}},
        {Role::RunTime,
         {"duration runtime elapsed length", "duration runtime elapsed", "requested limit"}}};
    return names.at(role);
}

} // namespace

std::string
GetRoleName(Role role)
{
    return role == Role::Time   ? "time"
           : role == Role::Rate ? "rate"
                                : std::string(SplitWords(GetNames(role).whole).front());
}

std::vector<std::string>
SplitName(std::string_view name)
{
    auto isUpper = [](char c) { return c >= 'A' && c <= 'Z'; };
    auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
    std::string spaced;
    for (std::size_t i = 0; i < name.size(); ++i)
    {
        const char c = name[i];
        spaced += i > 0 && isUpper(c) && isLower(name[i - 1]) ? " " : "";
        spaced += isUpper(c) || isLower(c) ? c : ' ';
    }
    spaced = ToLower(spaced);
    const auto words = SplitWords(spaced);
    return {words.begin(), words.end()};
}

bool
HasWord(std::string_view name, std::string_view words)
{
    constexpr std::size_t LONG = 5;
    const std::vector<std::string_view> wanted = SplitWords(words);
    for (const std::string& own : SplitName(name))
    {
        for (const std::string_view word : wanted)
        {
            if (own == word || own == std::string(word) + "id" ||
                (word.size() >= LONG && own.find(word) != std::string::npos))
            {
                return true;
            }
        }
    }
    return false;
}

std::optional<int>
RankName(std::string_view name, Role role)
{
    const RoleNames& names = GetNames(role);
    const std::vector<std::string_view> whole = SplitWords(names.whole);
    for (const std::string& folded : {FoldName(Heading(name).name), FoldName(name)})
    {
        if (const auto found = std::find(whole.begin(), whole.end(), folded); found != whole.end())
        {
            return found - whole.begin();
        }
    }
    if (!HasWord(name, names.words) || HasWord(name, names.foreign) ||
        (role == Role::Delay && RankName(name, Role::RoundTrip)))
    {
        return std::nullopt;
    }
    const bool typical = HasWord(name, "avg average mean median propagation") ||
                         name.find("50") != std::string_view::npos;
    return LOOSE_RANK + (typical ? 0 : 1);
}

std::optional<std::size_t>
FindRole(const std::vector<std::string>& names, Role role)
{
    std::optional<std::pair<int, std::size_t>> best;
    for (std::size_t column = 0; column < names.size(); ++column)
    {
        if (const auto rank = RankName(names[column], role); rank && (!best || rank < best->first))
        {
            best = {*rank, column};
        }
    }
    return best ? std::optional(best->second) : std::nullopt;
}

std::string
GetUnitOfHeading(std::string_view name, std::string_view base)
{
    const Heading heading(name);
    const std::string_view written = heading.suffix;
    // No two units of time differ just in case.
    const std::string unit =
        base == "s" ? ToLower(written) : ToRateUnit(heading.unit.empty() ? written : heading.unit);
    if (!unit.empty() && FindUnit(unit).value_or(Unit{}).base != base && unit != "utc")
    {
        throw InputError(Quote(written) + " in " + Quote(name) + " is not a known unit of " +
                         (base == "s" ? "time, such as ms" : "rate, such as Mbps or MB/s"));
    }
    if (unit.empty()) // it may stand within the name, as in avgDelayMs
    {
        const auto sure = SplitWords(base == "s" ? "ns us ms usec msec sec" : "bps kbps mbps gbps");
        const std::vector<std::string> words = SplitName(name);
        const auto found = std::find_first_of(words.begin(), words.end(), sure.begin(), sure.end());
        return found == words.end() ? "" : base == "s" ? *found : ToRateUnit(*found);
    }
    return unit == "utc" ? "" : unit;
}

std::string
ListNames(const std::vector<std::string>& names)
{
    constexpr std::size_t MOST = 100;
    std::vector<std::string> quoted;
    for (std::size_t i = 0; i < std::min(names.size(), MOST); ++i)
    {
        quoted.push_back(Quote(names[i]));
    }
    return Join(quoted, ", ") +
           (names.size() > MOST ? " and " + std::to_string(names.size() - MOST) + " more" : "");
}

} // namespace ns3::discovery
