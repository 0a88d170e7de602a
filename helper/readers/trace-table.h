// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TRACE_TABLE_H
#define DISCOVERY_TRACE_TABLE_H

#include "column-reader.h"

namespace ns3::discovery
{

/** A table of recorded values, and what its columns are for. */
struct TraceTable
{
    /** A column of values. */
    struct Metric
    {
        std::size_t column; ///< where it is
        std::string name;   ///< of the attribute that it drives
    };

    /**
     * Reads a file, and finds its columns of times and items. Throws InputError.
     * @param path the file
     * @param options how to read it
     * @param names how many attributes the user has named for it
     */
    TraceTable(const std::string& path, const ReadingOptions& options, std::size_t names);

    /** @return whether the table has the values of several items, or is in long form */
    bool NamesItems() const;

    /** @return the columns that may hold values */
    std::vector<std::size_t> ListValueColumns(bool onlyNumbers) const;

    /**
     * Finds a column for each name: the one so named, or else the next. Throws InputError.
     * @param names of attributes, where an empty one passes over a column; none for all columns
     * @param onlyNumbers whether columns of text are left out
     * @return the columns
     */
    std::vector<Metric> ChooseMetrics(const std::vector<std::string>& names, bool onlyNumbers);

    TextTable table;                   ///< the cells
    std::optional<std::size_t> time;   ///< the column of times
    std::optional<std::size_t> item;   ///< that of the items' names
    std::optional<std::size_t> metric; ///< in long form, that of the attributes' names

  private:
    void FindTime(std::size_t names);
    void FindMetric();
    void FindItem();
    bool TimesRepeat() const;
};

/** @return the outline of this name among those that are known, or else a new one */
AttributeOutline FindOutline(const std::vector<AttributeOutline>& known, const std::string& name);

} // namespace ns3::discovery

#endif // DISCOVERY_TRACE_TABLE_H
