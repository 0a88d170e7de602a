// SPDX-License-Identifier: GPL-2.0-only

#ifndef KEYWORD_READER_H
#define KEYWORD_READER_H

#include "text-table.h"

namespace ns3::discovery
{

/** Words or phrases, each with how often it occurs. */
struct KeywordList
{
    /** @return the entry at which the running count passes a share, from 0 to 1, of the total */
    uint32_t Locate(double share) const;

    std::vector<std::vector<std::string>> entries; ///< the words of each
    std::vector<double> runningCounts;             ///< up to and with each entry
    std::size_t longest{0};                        ///< most words in an entry
    std::vector<std::string> notes;                ///< what was passed over
};

/** @return the list in a file whose lines have words and then a count; throws InputError */
KeywordList ReadKeywords(const std::string& path, const ReadingOptions& options = {});

} // namespace ns3::discovery

#endif // KEYWORD_READER_H
