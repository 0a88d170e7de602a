// SPDX-License-Identifier: GPL-2.0-only

#include "series-reader.h"

#include "csv-reader.h"
#include "model/data/text.h"
#include "model/data/units.h"
#include "text-file.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

Series
ReadOneSeries(const std::string& path, DecimalMark mark, std::optional<std::string>& unit)
{
    const std::string text = ReadTextFile(path);
    Series series;
    for (auto [number, cell] : GetContentLines(text))
    {
        cell = Unquote(cell);
        const auto sample = ParseCellNumber(cell, mark);
        if (sample)
        {
            unit = unit.value_or(std::string(sample->unit));
            const auto from = FindUnit(sample->unit);
            const auto to = FindUnit(*unit);
            if (from && (!to || from->base != to->base))
            {
                throw InputError(path,
                                 number,
                                 Quote(cell) + " does not convert to " +
                                     (to ? *unit : "the plain numbers before it"));
            }
            series.push_back(from ? ConvertUnit(sample->number, *from, *to) : sample->number);
        }
        else if (!series.empty() || IsMissing(cell, true) ||
                 std::isalpha(static_cast<unsigned char>(cell[0])) == 0)
        {
            throw InputError(path,
                             number,
                             "expected one number a line, with a decimal " +
                                 std::string(mark == DecimalMark::Point ? "point" : "comma") +
                                 " (`decimalMark`), not " + Quote(cell));
        }
    }
    if (series.empty())
    {
        throw InputError(path + ": the file has no samples");
    }
    return series;
}

std::vector<std::string>
ListFiles(const std::string& path)
{
    namespace fs = std::filesystem;
    std::error_code error;
    if (!fs::is_directory(path, error))
    {
        return {path};
    }
    std::vector<std::string> files;
    for (fs::directory_iterator entry(path, error); entry != fs::directory_iterator();
         entry.increment(error))
    {
        // File managers leave these behind.
        const std::string name = ToLower(entry->path().filename().string());
        if (name[0] != '.' && name != "thumbs.db" && name != "desktop.ini" && name != "__macosx")
        {
            files.push_back(entry->path().string());
        }
    }
    if (error || files.empty())
    {
        throw InputError(path + ": " + (error ? error.message() : "the folder has no files"));
    }
    std::sort(files.begin(), files.end());
    return files;
}

} // namespace

std::vector<Series>
ReadSeries(const std::string& path, DecimalMark mark, std::string& unit)
{
    auto known = unit.empty() ? std::nullopt : std::optional(unit);
    std::vector<Series> all;
    for (const std::string& file : ListFiles(path))
    {
        all.push_back(ReadOneSeries(file, mark, known));
    }
    unit = known.value();
    return all;
}

} // namespace ns3::discovery
