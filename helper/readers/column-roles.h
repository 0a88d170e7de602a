// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_COLUMN_ROLES_H
#define DISCOVERY_COLUMN_ROLES_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** What a column, or a key of a graph, can mean to a reader. */
enum class Role
{
    Time,
    Date,
    Item,
    Metric,
    Value,
    Unit,
    Start,
    End,
    Duration,
    Event,
    State,
    Query,
    Origin,
    Count,
    Source,
    Target,
    External,
    Delay,
    RoundTrip,
    Rate,
    Length,
    Label,
    Latitude,
    Longitude,
    X,
    Y,
    Hosts,
    Share,
    Class,
    Up,
    Down,
    Loss,
    ServiceTime,
    Site,
    Arrival,
    JobStart,
    RunTime
};

/** The rank from which a name only has a word of its role, as `link_delay` has. */
constexpr int LOOSE_RANK = 100;

/** @return the name that the manual and the messages give to the role */
std::string GetRoleName(Role role);

/** @return how well a name suits the role, whatever its unit; 0 is best, and nothing not at all */
std::optional<int> RankName(std::string_view name, Role role);

/** @return the first of the names that suit the role best */
std::optional<std::size_t> FindRole(const std::vector<std::string>& names, Role role);

/** @return the words of a name such as `avgDelay_ms`, in lower case */
std::vector<std::string> SplitName(std::string_view name);

/** @return whether the name has one of the words, which spaces part; a long one may be glued on */
bool HasWord(std::string_view name, std::string_view words);

/** @return the unit in a heading of times (base `s`) or rates (`bps`), if any; throws InputError */
std::string GetUnitOfHeading(std::string_view name, std::string_view base);

/** @return names in quotes, with commas between; of very many, the first and their number */
std::string ListNames(const std::vector<std::string>& names);

} // namespace ns3::discovery

#endif // DISCOVERY_COLUMN_ROLES_H
