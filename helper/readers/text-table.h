// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_TEXT_TABLE_H
#define DISCOVERY_TEXT_TABLE_H

#include "column-roles.h"
#include "discovery-reading-options.h"
#include "row-scanner.h"

#include <functional>

namespace ns3::discovery
{

/** What the user says of all input files. */
struct ReadingOptions
{
    std::optional<DecimalMark> mark{}; ///< if the file's numbers should not decide it
    Renames renames{};                 ///< of columns
};

/** Pieces of a text that outlives them. */
using Cells = std::vector<std::string_view>;

/** The cells of a file, under the names by which its columns are read. */
struct TextTable
{
    /** Whether a file may start with its values. */
    enum class Header
    {
        Required, ///< unless the columns are renamed by their numbers
        Optional
    };

    /** Names the columns after the header, or by their numbers if that has no line. */
    void SetHeader(TextRow written);

    /** @return whether the file names its columns */
    bool HasHeader() const
    {
        return header.line > 0;
    }

    /** @return whether it does so beyond doubt, and not in what may be any comment */
    bool HasSureHeader() const
    {
        return HasHeader() && header.line != commentedHeader;
    }

    /** @return the line to which a message about the columns points */
    std::size_t GetHeaderLine() const;

    /** @return the column that suits the role best, of those that are not taken */
    std::optional<std::size_t> Find(Role role) const;

    /** Finds a column in that way, and takes it. @return it */
    std::optional<std::size_t> Take(Role role);

    /** Does so, or throws an InputError that lists the columns. @return it */
    std::size_t Need(Role role);

    /** Throws an InputError which says that a column is missing, and how to rename one. */
    [[noreturn]] void RejectMissing(const std::string& name) const;

    /** @return the cells of a column */
    Cells GetColumn(std::size_t column) const;

    /** @return whether more than half of the values in a column are numbers */
    bool IsNumeric(std::size_t column) const;

    /** @return a table of one column, without rows, for cells that come from this one */
    TextTable MakeColumn(const std::string& name) const;

    /** Drops the rows without any value, and last ones of sums; throws InputError if none is left.
     */
    void DropSumsAndBlanks();

    /** Records something that was assumed or dropped. */
    void Note(const std::string& note);

    /** @return the names of the columns that are not taken */
    std::vector<std::string> ListUntaken() const;

    /** Notes those columns. @return all notes */
    std::vector<std::string> Finish();

    std::string path;                 ///< for messages
    ReadingOptions options;           ///< by which it is read
    char delimiter{','};              ///< between cells; a space for any white space
    TextRow header{};                 ///< the names of the columns
    std::vector<bool> renamed{};      ///< by column
    std::vector<bool> taken{};        ///< by column: whether a reader has a use for it
    TextRows rows{};                  ///< each with a cell for each column
    std::vector<std::string> notes{}; ///< each with the path
    std::size_t commentedHeader{0}; ///< the line of a comment that is taken for the header, if any
};

/** Finds the separator and the header of a text from its content. Throws InputError. @return it */
TextTable ParseTable(const std::string& path,
                     std::string_view text,
                     const ReadingOptions& options,
                     TextTable::Header header = TextTable::Header::Required);

/**
 * For a file that may also be a list without a header.
 * @return its table, if one of its first lines has names that pass the test; throws InputError
 */
std::optional<TextTable> FindTable(const std::string& path,
                                   std::string_view text,
                                   const ReadingOptions& options,
                                   const std::function<bool(const TextTable&)>& isHeader);

/** @return what a column without a name is called */
std::string NameByNumber(std::size_t column);

} // namespace ns3::discovery

#endif // DISCOVERY_TEXT_TABLE_H
