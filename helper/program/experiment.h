// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EXPERIMENT_H
#define DISCOVERY_EXPERIMENT_H

#include "program-options.h"
#include "result-writers.h"

namespace ns3::discovery
{

/** One run of discovery-sim, from its checked flags to its files. Each step throws InputError. */
class Experiment
{
  public:
    /** Reads the inputs and checks all that can be checked. The options must outlive it. */
    explicit Experiment(const ProgramOptions& options);

    /** Prints what was made of the inputs. */
    void Describe() const;

    /** Runs the self-tests that the rows have, and prints their reports. @return whether all pass
     */
    bool RunSelfTests() const;

    /** Runs each row. */
    void Simulate();

    /** Writes the files and prints the table; under MPI, for the first process alone. */
    void Write();

    /** @return the message, with the final name in place of any file's draft name */
    std::string NameDrafts(const std::string& message) const;

  private:
    void AddRow(const RowRequest& request);
    std::vector<std::string> GetInputNotes() const;
    std::vector<FileStamp> WriteExtras();
    void NoteStrayFiles(const std::vector<FileStamp>& written) const;

    const ProgramOptions& m_options;
    Scenario m_scenario;
    std::vector<ProtocolRow> m_rows;
    std::vector<std::string> m_leftOut; // a note for each row
    std::optional<OutputFolder> m_folder;
    Results m_results;
};

} // namespace ns3::discovery

#endif // DISCOVERY_EXPERIMENT_H
