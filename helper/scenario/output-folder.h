// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OUTPUT_FOLDER_H
#define DISCOVERY_OUTPUT_FOLDER_H

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace ns3::discovery
{

/**
 * A folder for results. Files are written under other names, and take their own only when all are
 * whole, so a run that fails leaves the earlier results as they were. Failures throw InputError.
 */
class OutputFolder
{
  public:
    /** Makes the folder if need be. */
    explicit OutputFolder(std::filesystem::path path);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;

    /** Removes what was not committed. */
    ~OutputFolder();

    /** Makes sure that the file can be written. @return where to write it until Commit() */
    std::string Reserve(const std::string& name);

    /** Has a function write a file. */
    void Write(const std::string& name, const std::function<void(std::ostream&)>& write);

    /** Gives all files their names, in the order in which they were reserved. */
    void Commit();

  private:
    std::filesystem::path GetDraftPath(const std::string& name) const;

    std::filesystem::path m_path;
    std::vector<std::string> m_names;
};

} // namespace ns3::discovery

#endif // DISCOVERY_OUTPUT_FOLDER_H
