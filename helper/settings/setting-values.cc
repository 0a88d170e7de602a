// SPDX-License-Identifier: GPL-2.0-only

#include "setting-values.h"

#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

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

} // namespace

std::string
ToText(const SettingValue& value)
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

std::pair<Time, Time>
ParsePeriod(const std::string& text, const std::string& form)
{
    for (std::size_t i = 1; i < text.size(); ++i)
    {
        if (text[i] == '-' && text[i - 1] != 'e' && text[i - 1] != 'E')
        {
            return {TimeKind().parse(text.substr(0, i)), TimeKind().parse(text.substr(i + 1))};
        }
    }
    throw InputError("expected " + form);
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

} // namespace ns3::discovery
