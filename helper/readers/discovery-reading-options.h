// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_READING_OPTIONS_H
#define DISCOVERY_READING_OPTIONS_H

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::discovery
{

/** What parts a number's whole from its fraction. The other of the two may group thousands. */
enum class DecimalMark
{
    Point,
    Comma
};

/** How numbers are binned when no cut points are given. */
enum class BinRule
{
    EqualWidth,
    Logarithmic,
    EqualDepth,
    Hashed ///< for strings
};

/**
 * Other names under which the columns and graph keys of input files are read. The columns of a file
 * without a header are called column1, column2 and so on.
 */
class Renames
{
  public:
    /** Adds one. Throws InputError for an empty name, or an old one that it has already. */
    Renames& Add(const std::string& oldName, const std::string& newName);

    /**
     * Old names match whatever their case, spaces and underscores, and with or without a unit.
     * @return the name to read; it keeps the unit of the written one unless it has its own
     */
    std::string Apply(const std::string& written) const;

    /** @return whether Apply() would change the name */
    bool Has(std::string_view written) const;

    /** @return each as `OLD=NEW`; or only those that neither this nor a copy of it has applied */
    std::vector<std::string> List(bool onlyUnused = false) const;

  private:
    struct Entry
    {
        std::string oldName;
        std::string newName;
        bool used;
    };

    Entry* Find(std::string_view written) const;

    std::vector<std::shared_ptr<Entry>> m_entries;
};

} // namespace ns3::discovery

#endif // DISCOVERY_READING_OPTIONS_H
