// SPDX-License-Identifier: GPL-2.0-only

#include "heading.h"

#include "text.h"
#include "units.h"

namespace ns3::discovery
{

namespace
{

/** Few last words surely are units, and only in these two spellings: Gb is not GB. */
std::string_view
FindUsualUnit(std::string_view word)
{
    static const auto usual =
        SplitWords("kB MB GB TB KiB MiB GiB TiB MHz GHz ms Mbps Gbps MBps GBps");
    for (std::string_view unit : usual)
    {
        if (word == unit || word == ToLower(unit))
        {
            return unit;
        }
    }
    return {};
}

} // namespace

Heading::Heading(std::string_view text)
    : name(text.substr(0, text.find_first_of("([")))
{
    const std::size_t cut = text.find_last_of("_ ");
    const std::string_view word = cut < text.size() && cut > 0 ? text.substr(cut + 1) : "";
    unit = FindUsualUnit(word);
    // In delay_min it is a minimum, not minutes.
    if (!unit.empty() || (ToLower(word) != "min" && (FindUnit(word) || FindUnit(ToLower(word)))))
    {
        name = name.substr(0, cut);
        suffix = word;
    }
    else if (const std::size_t open = text.find_last_of("(["); open < text.size())
    {
        const std::string_view rest = text.substr(open + 1);
        suffix = Trim(rest.substr(0, rest.find_first_of(")]")));
        unit = FindUnit(suffix) ? suffix : "";
        bracketed = true;
    }
}

} // namespace ns3::discovery
