// SPDX-License-Identifier: GPL-2.0-only

#include "experiment.h"

#include "effective-settings.h"
#include "helper/protocols/memory-check.h"
#include "idle-flags.h"
#include "model/data/text.h"
#include "model/jobs/job-policy.h"

#include "ns3/discovery-ranks.h"

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <unistd.h>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** Shows how far a run is: in place on a terminal, and in a few lines in a log. */
class Progress
{
  public:
    explicit Progress(std::string protocol)
        : m_protocol(std::move(protocol))
    {
        Show("building the network");
    }

    void Update(double share)
    {
        const int step = m_terminal ? 1 : 25;
        const int percent = static_cast<int>(share * 100) / step * step;
        if (std::exchange(m_percent, percent) != percent && percent < 100)
        {
            Show(std::to_string(percent) + "%");
        }
    }

    void Finish(const ProtocolRun& run) const
    {
        std::ostringstream text;
        text << "done in " << std::fixed << std::setprecision(1)
             << run.setupSeconds + run.wallSeconds << " s, "
             << run.summary.traffic.GetTotalSent().datagrams << " datagrams";
        Show(text.str());
        std::cerr << (m_terminal ? "\n" : "");
    }

  private:
    void Show(const std::string& state) const
    {
        std::cerr << (m_terminal ? "\r\033[K" : "") << m_protocol << ": " << state
                  << (m_terminal ? "" : "\n");
    }

    std::string m_protocol;
    bool m_terminal{isatty(STDERR_FILENO) != 0};
    int m_percent{0};
};

void
ShowNotes(const std::vector<std::string>& notes)
{
    for (const std::string& note : notes)
    {
        std::cerr << (note.empty() ? "" : FormatNote(note) + "\n");
    }
}

/** The options in a row's name may be paths. */
std::string
ToFileName(const std::string& row, const char* ending)
{
    std::string name;
    for (const char c : row)
    {
        name += c == '/' ? "%2F" : c == '%' ? "%25" : std::string(1, c);
    }
    return name + ending;
}

} // namespace

Experiment::Experiment(const ProgramOptions& options)
    : m_options(options),
      m_scenario(options.scenario),
      m_results{m_scenario.GetTimeline(), &m_scenario.GetGraph()}
{
    for (const RowRequest& request : options.rows)
    {
        AddRow(request);
    }
    if (options.pcap && MpiLaunch::GetNStarted() > 1)
    {
        throw InputError("--pcap needs a single process");
    }
    auto hasSelfTest = [](const ProtocolRow& row) { return row.setup.selfTest.run != nullptr; };
    if (options.selfTest && (MpiLaunch::GetNStarted() > 1 || options.describe ||
                             std::none_of(m_rows.begin(), m_rows.end(), hasSelfTest)))
    {
        throw InputError("--selfTest needs a single process, no --describe, and a protocol that "
                         "has a self-test, as bucketed has");
    }
    if (MpiLaunch::IsFirst() && !options.describe && !options.selfTest)
    {
        ReserveResultFiles(m_folder.emplace(options.out));
    }
}

void
Experiment::AddRow(const RowRequest& request)
{
    const ProtocolEntry& entry = m_options.entries[request.entry];
    try
    {
        ProtocolRow row(entry, request.text, m_scenario.GetSettings(), &m_scenario.GetTimeline());
        m_scenario.Check(row.setup);
        m_rows.push_back(std::move(row));
    }
    catch (const InputError& error)
    {
        // A command that ran before a protocol was added must still run.
        const bool harmless = (m_options.describe || m_options.selfTest) &&
                              dynamic_cast<const TooLargeError*>(&error) != nullptr;
        if ((request.named || entry.place) && !harmless)
        {
            throw;
        }
        m_leftOut.push_back(request.text + " is left out: " + error.what());
    }
}

std::vector<std::string>
Experiment::GetInputNotes() const
{
    std::vector<std::string> notes = m_scenario.GetNotes();
    notes.insert(notes.end(), m_leftOut.begin(), m_leftOut.end());
    const Timeline& timeline = m_scenario.GetTimeline();
    if (!timeline.runningJobs.empty() &&
        std::any_of(m_rows.begin(), m_rows.end(), [&timeline](const ProtocolRow& row) {
            return row.Create<JobPolicy>()->patience * 5 > timeline.duration;
        }))
    {
        notes.emplace_back(
            "warning: the jobs arrive within less than five times `jobPatience`, and "
            "no new ones compete with the last, so too few are rejected; give more `jobs`");
    }
    for (const std::string& rename : m_options.scenario.workload.rename.List(true))
    {
        notes.push_back("`rename=" + rename + "` has no effect, as no input has that name");
    }
    for (std::string& note : notes)
    {
        note = m_options.flags.NameFlags(note);
    }
    return notes;
}

void
Experiment::Describe() const
{
    WriteDescription(std::cout, m_scenario, GetInputNotes());
}

bool
Experiment::RunSelfTests() const
{
    ShowNotes(GetInputNotes());
    std::set<std::string> tested;
    bool passed = true;
    for (const ProtocolRow& row : m_rows)
    {
        if (const SelfTest& test = row.setup.selfTest;
            test.run && tested.insert(test.subject).second)
        {
            passed &= m_scenario.RunSelfTest(test, std::cout);
        }
    }
    return passed;
}

void
Experiment::Simulate()
{
    const Flags& flags = m_options.flags;
    ShowNotes(NoteIdleFlags(flags, m_options.scenario));
    ShowNotes(NoteOverruledByHosts(flags, m_scenario.GetHosts(), m_rows));
    ShowNotes(NoteUnusedOptions(flags, m_options.entries, m_rows));
    for (const ProtocolRow& row : m_rows)
    {
        ShowNotes({flags.NameFlags(row.setup.note)});
    }
    ShowNotes(GetInputNotes());
    const Timeline& timeline = m_scenario.GetTimeline();
    std::cerr << timeline.peers << " peers on " << m_scenario.GetGraph().GetRouters().size()
              << " routers; " << timeline.items.size() << " items, " << timeline.updates.GetN()
              << " updates, " << timeline.lookups.GetN() << " queries"
              << (timeline.jobs.GetN() > 0 ? ", " + std::to_string(timeline.jobs.GetN()) + " jobs"
                                           : "")
              << '\n';
    for (const ProtocolRow& row : m_rows)
    {
        Progress progress(row.setup.name);
        ProtocolRun run = m_scenario.Run(
            row.setup,
            m_options.pcap ? m_folder->Reserve(ToFileName(row.setup.name, ".pcap")) : "",
            [&progress](double share) { progress.Update(share); });
        progress.Finish(run);
        if (const std::string& note = run.note; note.size() > row.setup.note.size())
        {
            ShowNotes({flags.NameFlags(std::string(
                Trim(note.substr(row.setup.note.size() + (row.setup.note.empty() ? 0 : 1)))))});
        }
        // A row with options of its own must not look like the plain one.
        const ProtocolEntry& entry = row.GetEntry();
        m_results.rows.push_back({std::move(run),
                                  ListOptionValues(row),
                                  entry.metrics,
                                  entry.name == row.setup.name ? entry.color : ""});
    }
}

/** @return the stamps of the captures and overlay files */
std::vector<FileStamp>
Experiment::WriteExtras()
{
    std::vector<FileStamp> extras;
    for (const ResultRow& row : m_results.rows)
    {
        const ProtocolRun& run = row.run;
        if (m_options.pcap)
        {
            extras.push_back(m_folder->Stamp(ToFileName(run.protocol, ".pcap")));
        }
        if (const auto format = m_options.exportOverlay; format && run.overlay)
        {
            const std::string name =
                ToFileName(run.protocol, format == GraphFormat::Dot ? ".dot" : ".graphml");
            m_folder->Write(name, [&](std::ostream& os) { run.overlay->Write(os, *format); });
            extras.push_back(m_folder->Stamp(name));
        }
    }
    return extras;
}

/** The program removes only what it can tell is its own. The rest must not pass for new results. */
void
Experiment::NoteStrayFiles(const std::vector<FileStamp>& written) const
{
    for (const ProtocolEntry& entry : m_options.entries)
    {
        for (const char* ending : {".pcap", ".dot", ".graphml"})
        {
            const std::string name = entry.name + ending;
            const auto path = std::filesystem::path(m_options.out) / name;
            std::error_code ignored;
            if (std::filesystem::exists(path, ignored) &&
                std::none_of(written.begin(), written.end(), [&name](const FileStamp& file) {
                    return file.name == name;
                }))
            {
                ShowNotes({path.string() + " is not from this run"});
            }
        }
    }
}

void
Experiment::Write()
{
    const EffectiveSettings effective(m_rows);
    ShowNotes(effective.NoteUnused(m_options.flags.GetGivenDefaults(), m_options.entries));
    m_results.settings = effective.Apply(m_options.GetRecord(m_scenario.GetTimeline().duration));
    m_results.items = m_scenario.GetTimeline().items.size();
    m_results.files = WriteExtras();
    std::vector<std::string>& notes = m_results.notes = GetInputNotes();
    for (const ResultRow& row : m_results.rows)
    {
        const ProtocolRun& run = row.run;
        notes.insert(notes.end(), run.note.empty() ? 0 : 1, m_options.flags.NameFlags(run.note));
        if (const std::size_t missing =
                m_options.scenario.explain.size() - run.records.explanations.size();
            missing > 0)
        {
            notes.push_back(run.protocol + ": " + std::to_string(missing) +
                            " of the queries of --explain were not asked in the measured period");
            ShowNotes({notes.back()});
        }
        const uint64_t refused = run.summary.service.refused;
        if (refused > 0)
        {
            notes.push_back(run.protocol + ": peers were overloaded, and dropped " +
                            std::to_string(refused) +
                            " messages; --serviceQueue sets how many may wait at a peer");
            ShowNotes({notes.back()});
        }
        if (run.dropped.queue > refused)
        {
            notes.push_back(
                run.protocol + ": a queue overflowed, and " +
                std::to_string(run.dropped.queue - refused) +
                " datagrams were dropped; --ns3::DropTailQueue<Packet>::MaxSize sets the length of "
                "a link's queue, and --ns3::UdpSocket::RcvBufSize that of a socket's");
            ShowNotes({notes.back()});
        }
    }
    WriteResultFiles(*m_folder, m_results);
    NoteStrayFiles(m_results.files);
    std::cerr << "results are in " << m_options.out << "\n\n";
    WriteComparison(std::cout, m_results);
}

std::string
Experiment::NameDrafts(const std::string& message) const
{
    return m_folder ? m_folder->NameDrafts(message) : message;
}

} // namespace ns3::discovery
