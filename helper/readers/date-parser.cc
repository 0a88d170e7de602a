// SPDX-License-Identifier: GPL-2.0-only

#include "date-parser.h"

#include "model/data/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr int64_t MICROSECONDS_A_SECOND = 1'000'000;

/** Takes the parts of a date off the front of a text. */
class DateScanner
{
  public:
    explicit DateScanner(std::string_view text)
        : m_rest(text)
    {
    }

    bool IsAtEnd() const
    {
        return m_rest.empty();
    }

    bool Skip(std::string_view word)
    {
        const bool found = m_rest.substr(0, word.size()) == word;
        m_rest.remove_prefix(found ? word.size() : 0);
        return found;
    }

    std::string_view TakeRun(std::string_view characters)
    {
        const std::string_view run = m_rest.substr(0, m_rest.find_first_not_of(characters));
        m_rest.remove_prefix(run.size());
        return run;
    }

    /** @return whether a time of day comes next */
    bool IsAtClock() const
    {
        const std::size_t end = m_rest.find_first_not_of("0123456789");
        return end > 0 && end < m_rest.size() && m_rest[end] == ':';
    }

    /** @return the seconds in the `2 days` that Python puts before the clock of a span of time */
    int64_t TakeWholeDays()
    {
        DateScanner after = *this;
        const Part days = after.TakePart();
        const bool named = after.Skip(" day");
        after.TakeRun("s, ");
        if (!named || days.digits == 0 || days.number < 0 || !after.IsAtClock())
        {
            return 0;
        }
        *this = after;
        return int64_t{days.number} * 86400;
    }

    /** @return the seconds from 1970 to the start of the day */
    std::optional<int64_t> TakeDay(bool dayFirst)
    {
        std::array<Part, 3> parts{TakePart()};
        const std::string_view gap = TakeRun("-/., ");
        parts[1] = TakePart();
        TakeRun("-/., ");
        parts[2] = TakePart();
        if (parts[0].digits != 4)
        {
            const bool monthFirst =
                parts[0].digits == 0 || (parts[1].digits > 0 && !dayFirst && gap != ".");
            parts = {parts[2], parts[monthFirst ? 0 : 1], parts[monthFirst ? 1 : 0]};
        }
        const auto [year, month, day] = parts;
        // In 24-03-04, the year may be at either end.
        const bool unclear = year.digits == 2 && gap == "-" && month.digits > 0;
        if ((year.digits != 2 && year.digits != 4) || day.digits == 0 || unclear)
        {
            return std::nullopt;
        }
        std::tm fields{};
        fields.tm_year = year.digits == 4 ? year.number - 1900 : (year.number + 30) % 100 + 70;
        fields.tm_mon = month.number - 1;
        fields.tm_mday = day.number;
        const std::time_t start = timegm(&fields); // which turns 31 April into 1 May
        const bool exists = fields.tm_mon == month.number - 1 && fields.tm_mday == day.number;
        return exists && year.number >= 0 ? std::optional<int64_t>(start) : std::nullopt;
    }

    /** @return the microseconds since midnight; without a date, the hours may go beyond a day */
    std::optional<int64_t> TakeClock(bool dated)
    {
        int hours = TakePart().number;
        int minutes = Skip(":") ? TakePart().number : -1;
        const bool withSeconds = Skip(":");
        int seconds = withSeconds ? TakePart().number : 0;
        double fraction = 0;
        if (Skip(".") || Skip(","))
        {
            fraction = ParseNumber("0." + std::string(TakeRun("0123456789"))).value_or(0);
            if (!withSeconds) // a spreadsheet's mm:ss.0
            {
                seconds = minutes;
                minutes = std::exchange(hours, dated ? -1 : 0);
            }
        }
        SkipSpaces();
        if (const bool afternoon = Skip("pm"); afternoon || Skip("am"))
        {
            hours = hours < 1 || hours > 12 ? -1 : hours % 12 + (afternoon ? 12 : 0);
        }
        if (hours < 0 || (dated && hours > 24) || minutes < 0 || minutes > 59 || seconds < 0 ||
            seconds > 60)
        {
            return std::nullopt;
        }
        return ((hours * 60 + minutes) * 60 + seconds) * MICROSECONDS_A_SECOND +
               std::llround(fraction * MICROSECONDS_A_SECOND);
    }

    /** @return the minutes that the zone is ahead of UTC, if one comes next */
    std::optional<int> TakeZone()
    {
        SkipSpaces();
        const bool named = Skip("z") || Skip("utc") || Skip("gmt");
        DateScanner after = *this;
        const int sign = after.Skip("+") ? 1 : after.Skip("-") ? -1 : 0;
        const Part first = after.TakePart();
        const int hours = first.digits == 4 ? first.number / 100 : first.number;
        const int minutes = first.digits == 4 ? first.number % 100
                            : after.Skip(":") ? after.TakePart().number
                                              : 0;
        if (sign == 0 || first.digits == 0 || hours < 0 || hours > 14 || minutes < 0 ||
            minutes > 59)
        {
            return named ? std::optional(0) : std::nullopt;
        }
        *this = after;
        return sign * (hours * 60 + minutes);
    }

  private:
    /** A number, or the name of a month, which has no digits. Neither gives -1. */
    struct Part
    {
        int number{-1};
        std::size_t digits{0};
    };

    void SkipSpaces()
    {
        while (Skip(" ") || Skip("\xc2\xa0") || Skip("\xe2\x80\xaf"))
        {
        }
    }

    Part TakePart()
    {
        static constexpr std::string_view MONTHS[] = {"january",
                                                      "february",
                                                      "march",
                                                      "april",
                                                      "may",
                                                      "june",
                                                      "july",
                                                      "august",
                                                      "september",
                                                      "october",
                                                      "november",
                                                      "december"};
        if (const std::string_view digits = TakeRun("0123456789"); !digits.empty())
        {
            return {digits.size() > 4 ? -1 : std::stoi(std::string(digits)), digits.size()};
        }
        const std::string_view word = TakeRun("abcdefghijklmnopqrstuvwxyz");
        for (int month = 0; month < 12 && word.size() >= 3; ++month)
        {
            if (MONTHS[month].substr(0, word.size()) == word)
            {
                return {month + 1, 0};
            }
        }
        return {};
    }

    std::string_view m_rest;
};

/** @return a text such as 20110304t140709z with the marks of ISO 8601's longer form put in */
std::string
ExpandCompactDate(std::string text)
{
    const std::size_t end = std::min(text.find_first_not_of("0123456789", 9), text.size());
    if (text.size() < 13 || !IsDigits(text.substr(0, 8)) || text.find_first_of("t _-") != 8)
    {
        return text;
    }
    for (std::size_t at = end - 2; (end == 13 || end == 15) && at > 9; at -= 2)
    {
        text.insert(at, ":");
    }
    return text.replace(8, 1, " ").insert(6, "-").insert(4, "-");
}

} // namespace

std::optional<WrittenTime>
ParseDate(std::string_view cell, bool dayFirst)
{
    const std::string text = ExpandCompactDate(ToLower(cell));
    DateScanner scanner(text);
    const int64_t wholeDays = scanner.TakeWholeDays();
    const bool dated = !scanner.IsAtClock();
    const std::optional<int64_t> day = dated ? scanner.TakeDay(dayFirst) : wholeDays;
    scanner.TakeRun("t, ");
    const std::optional<int64_t> clock = scanner.IsAtClock() ? scanner.TakeClock(dated) : 0;
    const std::optional<int> zone = dated ? scanner.TakeZone() : std::nullopt;
    if (!day || !clock || !scanner.IsAtEnd())
    {
        return std::nullopt;
    }
    return WrittenTime{(*day - zone.value_or(0) * 60) * MICROSECONDS_A_SECOND + *clock,
                       dated,
                       zone.has_value()};
}

} // namespace ns3::discovery
