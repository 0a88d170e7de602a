// SPDX-License-Identifier: GPL-2.0-only

#include "flags.h"

#include "defaults.h"
#include "model/data/blame.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/command-line.h"
#include "ns3/discovery-error.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

namespace
{

double
RequireRange(std::optional<double> number, double min, double max, const std::string& expected)
{
    if (!number || *number < min || *number > max)
    {
        throw InputError("expected " + expected);
    }
    return *number;
}

std::string
DescribeRange(double min, double max)
{
    return " from " + FormatNumber(min) + " to " + FormatNumber(max);
}

std::string
ToHelpText(const SettingValue& value)
{
    if (const auto* number = std::get_if<double>(&value))
    {
        return FormatNumber(*number);
    }
    if (const auto* on = std::get_if<bool>(&value))
    {
        return *on ? "true" : "false";
    }
    if (const auto* list = std::get_if<std::vector<std::string>>(&value))
    {
        return Join(*list, ",");
    }
    const auto* text = std::get_if<std::string>(&value);
    return text ? *text : "";
}

std::string
ShowFlag(const std::string& name, const std::string& value)
{
    return "--" + name + "=" + Quote(value);
}

} // namespace

FlagKind<uint32_t>
CountKind(uint32_t min, uint32_t max)
{
    return {[=](const std::string& text) {
                auto number = ParseNumber(text);
                number = number && std::trunc(*number) == *number ? number : std::nullopt;
                return static_cast<uint32_t>(
                    RequireRange(number, min, max, "a whole number" + DescribeRange(min, max)));
            },
            [](const uint32_t& count) { return static_cast<double>(count); }};
}

FlagKind<double>
NumberKind(double min, double max)
{
    return {
        [=](const std::string& text) {
            return RequireRange(ParseNumber(text), min, max, "a number" + DescribeRange(min, max));
        },
        [](const double& number) { return number; }};
}

FlagKind<bool>
SwitchKind()
{
    return {[](const std::string& text) {
                return text.empty() || text == "1" ||
                       (text != "0" && ParseChoice(text, {"true", "false"}) == 0);
            },
            [](const bool& on) { return on; }};
}

FlagKind<std::string>
TextKind()
{
    return {[](const std::string& text) {
                if (Trim(text).empty())
                {
                    throw InputError("expected a value after the =");
                }
                return text;
            },
            [](const std::string& text) { return text.empty() ? SettingValue() : text; }};
}

FlagKind<Time>
TimeKind()
{
    return {[](const std::string& text) {
                const double seconds = RequireRange(ParseQuantity(text, "s"),
                                                    0,
                                                    3650 * 86400.0,
                                                    "a time of up to 3650d, such as 90s or 1h");
                return NanoSeconds(std::llround(seconds * 1e9));
            },
            [](const Time& time) {
                return FormatNumber(static_cast<double>(time.GetNanoSeconds()) / 1e9) + "s";
            }};
}

FlagKind<DataRate>
RateKind()
{
    return {[](const std::string& text) {
                return DataRate(std::llround(
                    RequireRange(ParseQuantity(text, "bps"), 1, 1e18, "a rate such as 100Mbps")));
            },
            [](const DataRate& rate) { return std::to_string(rate.GetBitRate()) + "bps"; }};
}

std::size_t
ParseChoice(const std::string& text, const std::vector<std::string>& words)
{
    const auto found = std::find(words.begin(), words.end(), ToLower(Trim(text)));
    if (found == words.end())
    {
        throw InputError((words.size() > 1 ? "expected one of " : "expected ") + Join(words, ", "));
    }
    return found - words.begin();
}

bool
Flags::Flag::Take(FlagText text)
{
    given = true;
    Blaming(ShowFlag(name, text), [&] { parse(text); });
    return true;
}

void
Flags::Add(std::string name,
           std::string help,
           std::function<void(const std::string&)> parse,
           std::function<SettingValue()> show)
{
    m_flags.push_back({std::move(name), std::move(help), std::move(parse), std::move(show)});
}

void
Flags::AddAttribute(std::string name, const std::string& attribute)
{
    Add(
        std::move(name),
        GetDefaultHelp(attribute),
        [attribute](const std::string& text) { SetDefault(attribute, text); },
        [attribute] { return GetDefault(attribute); });
    m_flags.back().attribute = attribute;
}

void
Flags::AddAttribute(std::string name,
                    const std::string& attribute,
                    const std::vector<std::string>& words)
{
    Add(
        std::move(name),
        words.at(1) + " or " + words.at(0) + ". " + GetDefaultHelp(attribute),
        [attribute, words](const std::string& text) {
            SetDefault(attribute, std::to_string(ParseChoice(text, words)));
        },
        [attribute, words] {
            return words.at(GetDefault(attribute) == SettingValue(true) ? 1 : 0);
        });
    m_flags.back().attribute = attribute;
}

void
Flags::Parse(const std::vector<std::string>& arguments, const std::string& usage)
{
    CommandLine commandLine;
    commandLine.Usage(usage);
    for (Flag& flag : m_flags)
    {
        commandLine.AddValue(flag.name,
                             flag.help,
                             MakeCallback(&Flag::Take, &flag),
                             ToHelpText(flag.show()));
    }
    std::vector<std::string> passed{arguments.at(0)};
    for (auto argument = arguments.begin() + 1; argument != arguments.end(); ++argument)
    {
        const std::size_t start = argument->find_first_not_of('-');
        const std::size_t equals = std::min(argument->find('='), argument->size());
        if (start == 0 || start > 2 || start >= equals)
        {
            throw InputError(Quote(*argument) + " is not a flag; write --name=value, and put a "
                                                "value with spaces in quotes");
        }
        const std::string name = argument->substr(start, equals - start);
        const std::string value = argument->substr(std::min(equals + 1, argument->size()));
        if (name == "help" || name == "h")
        {
            passed.emplace_back("--help");
        }
        else if (TypeId type;
                 name == "PrintAttributes" && !TypeId::LookupByNameFailSafe(value, &type))
        {
            throw InputError("--PrintAttributes=" + Quote(value) +
                             ": --PrintTypeIds lists the types");
        }
        else if (name == "PrintAttributes" || name == "PrintTypeIds" || name == "PrintGlobals" ||
                 name == "PrintGroups" || name == "PrintGroup" || name == "PrintHelp" ||
                 std::any_of(m_flags.begin(), m_flags.end(), [&name](const Flag& flag) {
                     return flag.name == name;
                 }))
        {
            passed.push_back(*argument);
        }
        else if (HasDefault(name))
        {
            Blaming(ShowFlag(name, value), [&] { SetDefault(name, value); });
            m_givenDefaults.push_back(name);
        }
        else
        {
            throw InputError("unknown flag --" + name + "; --help lists them");
        }
    }
    commandLine.Parse(passed);
}

bool
Flags::WasGiven(const std::string& name) const
{
    return std::count(m_givenDefaults.begin(), m_givenDefaults.end(), name) > 0 ||
           std::any_of(m_flags.begin(), m_flags.end(), [&name](const Flag& flag) {
               return flag.given && flag.name == name;
           });
}

std::map<std::string, std::string>
Flags::GetShortNames() const
{
    std::map<std::string, std::string> names;
    for (const Flag& flag : m_flags)
    {
        if (!flag.attribute.empty())
        {
            names[flag.name] = flag.attribute;
        }
    }
    return names;
}

SettingList
Flags::GetValues() const
{
    SettingList values;
    for (const Flag& flag : m_flags)
    {
        values.emplace_back(flag.name, flag.show());
    }
    return values;
}

} // namespace ns3::discovery
