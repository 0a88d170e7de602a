// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-series-reader.h"

#include "discovery-text-file.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-text.h"

#include <algorithm>
#include <cctype>
#include <filesystem>

namespace ns3::discovery
{

namespace
{

Series
ReadOneSeries(const std::string& path, DecimalMark mark)
{
    const std::string text = ReadTextFile(path);
    Series series;
    std::optional<std::string_view> unit;
    for (auto [number, cell] : GetContentLines(text))
    {
        if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
        {
            cell = Trim(cell.substr(1, cell.size() - 2));
        }
        const auto sample = ParseCellNumber(cell, mark);
        if (sample && unit.value_or(sample->unit) == sample->unit)
        {
            unit = sample->unit;
            series.push_back(sample->number);
        }
        else if (!series.empty() || IsMissing(cell, true) ||
                 std::isalpha(static_cast<unsigned char>(cell[0])) == 0)
        {
            throw InputError(path,
                             number,
                             "expected one number a line, all in one unit and with a decimal " +
                                 std::string(mark == DecimalMark::Point ? "point" : "comma") +
                                 " (--decimalMark), not " + Quote(cell));
        }
    }
    if (series.empty())
    {
        throw InputError(path + ": the file has no samples");
    }
    return series;
}

} // namespace

std::vector<Series>
ReadSeries(const std::string& path, DecimalMark mark)
{
    namespace fs = std::filesystem;
    std::error_code error;
    if (!fs::is_directory(path, error))
    {
        return {ReadOneSeries(path, mark)};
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
    std::vector<Series> all;
    all.reserve(files.size());
    for (const std::string& file : files)
    {
        all.push_back(ReadOneSeries(file, mark));
    }
    return all;
}

} // namespace ns3::discovery
