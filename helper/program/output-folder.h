// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OUTPUT_FOLDER_H
#define DISCOVERY_OUTPUT_FOLDER_H

#include "signal-cleanup.h"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ns3::discovery
{

/** What tells a file that the program wrote from another of the same name. */
struct FileStamp
{
    std::string name; ///< within its folder
    uint64_t bytes;   ///< its size
    uint32_t crc;     ///< the CRC-32 of its content
};

/**
 * A folder for results. Files are written under other names, and take their own only when all are
 * whole, so a run that fails leaves the earlier results as they were. Failures throw InputError.
 */
class OutputFolder
{
  public:
    /** Makes the folder if need be, and removes the drafts of runs that were killed. */
    explicit OutputFolder(std::filesystem::path path);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;

    /** Removes what was not committed. */
    ~OutputFolder();

    /** @return the folder */
    const std::filesystem::path& GetPath() const
    {
        return m_path;
    }

    /** Makes sure that the file can be written. @return where to write it until Commit() */
    std::string Reserve(const std::string& name);

    /** Has a function write a file. */
    void Write(const std::string& name, const std::function<void(std::ostream&)>& write);

    /** @return the stamp of a file that has been written and is not committed yet */
    FileStamp Stamp(const std::string& name) const;

    /**
     * Gives all files their names, in the order in which they were reserved.
     * @param earlier files of an earlier run; those that are unchanged and not replaced are removed
     */
    void Commit(const std::vector<FileStamp>& earlier);

    /** @return the message, with the final name in place of any file's draft name */
    std::string NameDrafts(std::string message) const;

  private:
    std::filesystem::path GetDraftPath(const std::string& name) const;

    std::filesystem::path m_path;
    std::vector<std::string> m_names;
    SignalCleanup m_cleanup;
};

} // namespace ns3::discovery

#endif // DISCOVERY_OUTPUT_FOLDER_H
