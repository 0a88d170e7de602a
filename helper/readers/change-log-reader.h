// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHANGE_LOG_READER_H
#define DISCOVERY_CHANGE_LOG_READER_H

#include "trace-table.h"

namespace ns3::discovery
{

/** A trace that names its items: which item's attribute had which value from when on. */
struct ChangeLog
{
    /** A row with a value. */
    struct Change
    {
        int64_t microseconds; ///< from the start of the timeline
        uint32_t item;        ///< its position in `items`
        Value value;          ///< from then on
    };

    /** The rows about one attribute. */
    struct Track
    {
        AttributeOutline outline;    ///< the attribute
        std::vector<Change> changes; ///< by item, and then by time
    };

    /** A name in the column of items. */
    struct Name
    {
        std::string text; ///< as written
        std::size_t line; ///< where it first stands
    };

    std::string itemColumn;         ///< that column's heading
    std::vector<Name> items;        ///< in the order of their texts
    std::vector<Track> tracks;      ///< by column, or in long form by name
    std::optional<int64_t> start;   ///< as in TimeColumn
    std::vector<std::string> notes; ///< what was assumed
};

/**
 * Reads a table with a column of items. Throws InputError.
 * @param trace its cells
 * @param names of the attributes to read, as for TraceTable::ChooseMetrics()
 * @param known attributes whose type and unit are settled, should the file have them
 * @return its rows
 */
ChangeLog ReadChangeLog(TraceTable trace,
                        const std::vector<std::string>& names,
                        const std::vector<AttributeOutline>& known);

} // namespace ns3::discovery

#endif // DISCOVERY_CHANGE_LOG_READER_H
