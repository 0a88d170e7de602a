// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-program.h"

#include "effective-settings.h"
#include "output-folder.h"
#include "program-options.h"
#include "result-writers.h"

#include "ns3/discovery-ranks.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <fstream>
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
Announce(const Scenario& scenario)
{
    for (const std::string& note : scenario.GetNotes())
    {
        std::cerr << "note: " << note << '\n';
    }
    const Timeline& timeline = scenario.GetTimeline();
    std::cerr << timeline.peers << " peers on " << scenario.GetGraph().GetRouters().size()
              << " routers; " << timeline.items.size() << " items, " << timeline.updates.GetN()
              << " updates, " << timeline.lookups.GetN() << " queries\n";
}

std::vector<std::string>
ListNames(const std::vector<ProtocolSetup>& extra)
{
    std::vector<std::string> known = GetProtocolNames();
    for (const ProtocolSetup& protocol : extra)
    {
        if (protocol.name.empty() || protocol.name == "all" ||
            protocol.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") !=
                std::string::npos ||
            std::count(known.begin(), known.end(), protocol.name) > 0)
        {
            throw InputError("protocol '" + protocol.name +
                             "' needs a name of its own, in lower-case letters and digits");
        }
        known.push_back(protocol.name);
    }
    return known;
}

/** What is known to be sound before anything is simulated. */
struct Job
{
    Job(const std::vector<std::string>& arguments, const std::vector<ProtocolSetup>& extra)
        : knownNames(ListNames(extra)),
          options(arguments, knownNames),
          scenario(options.scenario)
    {
        for (const std::string& name : options.protocols)
        {
            const auto own =
                std::find_if(extra.begin(), extra.end(), [&name](const auto& protocol) {
                    return protocol.name == name;
                });
            protocols.push_back(own != extra.end() ? *own : scenario.GetProtocol(name));
            scenario.Check(protocols.back());
        }
        const EffectiveSettings effective(protocols,
                                          scenario.GetTimeline().schema,
                                          options.scenario.upkeep ||
                                              options.scenario.workload.churn.Disturbs());
        options.record = effective.Apply(std::move(options.record));
        flagNotes = effective.NoteUnused(options.givenDefaults);
        if (options.pcap && MpiLaunch::GetNStarted() > 1)
        {
            throw InputError("--pcap needs a single process");
        }
        if (MpiLaunch::IsFirst() && !options.describe)
        {
            folder.emplace(options.out);
            for (const char* name :
                 {"queries.csv", "peers.csv", "series.csv", "drawing.json", "summary.json"})
            {
                folder->Reserve(name);
            }
        }
    }

    std::vector<std::string> knownNames;
    ProgramOptions options;
    Scenario scenario;
    std::vector<ProtocolSetup> protocols;
    std::vector<std::string> flagNotes;
    std::optional<OutputFolder> folder; // under MPI, in the first process alone
};

ProtocolRuns
Simulate(Job& job)
{
    for (const std::string& flag : job.options.idleFlags)
    {
        std::cerr << "note: " << flag << " has no effect beside the other flags\n";
    }
    for (const std::string& flag : job.options.foreignFlags)
    {
        std::cerr << "note: " << flag << " is for other protocols\n";
    }
    for (const std::string& note : job.flagNotes)
    {
        std::cerr << "note: " << note << '\n';
    }
    for (const ProtocolSetup& protocol : job.protocols)
    {
        std::cerr << (protocol.note.empty() ? "" : "note: " + protocol.note + "\n");
    }
    Announce(job.scenario);
    ProtocolRuns runs;
    for (const ProtocolSetup& protocol : job.protocols)
    {
        Progress progress(protocol.name);
        runs.push_back(
            job.scenario.Run(protocol,
                             job.options.pcap ? job.folder->Reserve(protocol.name + ".pcap") : "",
                             [&progress](double share) { progress.Update(share); }));
        progress.Finish(runs.back());
    }
    return runs;
}

/** @return the scenario's notes and each run's; those that the user has not seen yet are shown */
std::vector<std::string>
GatherNotes(const Scenario& scenario, const ProtocolRuns& runs)
{
    std::vector<std::string> notes = scenario.GetNotes();
    for (const ProtocolRun& run : runs)
    {
        notes.insert(notes.end(), run.note.empty() ? 0 : 1, run.note);
        if (run.dropped.queue > 0)
        {
            notes.push_back(
                run.protocol + ": a queue overflowed, and " + std::to_string(run.dropped.queue) +
                " datagrams were dropped; --ns3::DropTailQueue<Packet>::MaxSize sets the length of "
                "a link's queue, and --ns3::UdpSocket::RcvBufSize that of a socket's");
            std::cerr << "note: " << notes.back() << '\n';
        }
    }
    return notes;
}

/** The program removes only what it can tell is its own. The rest must not pass for new results. */
void
NoteStrayFiles(const Job& job, const std::vector<FileStamp>& written)
{
    for (const std::string& protocol : job.knownNames)
    {
        for (const char* ending : {".pcap", ".dot", ".graphml"})
        {
            const std::string name = protocol + ending;
            const auto path = std::filesystem::path(job.options.out) / name;
            std::error_code ignored;
            if (std::filesystem::exists(path, ignored) &&
                std::none_of(written.begin(), written.end(), [&name](const FileStamp& file) {
                    return file.name == name;
                }))
            {
                std::cerr << "note: " << path.string() << " is not from this run\n";
            }
        }
    }
}

void
Write(Job& job, const ProtocolRuns& runs)
{
    OutputFolder& folder = *job.folder;
    std::vector<FileStamp> extras;
    for (const ProtocolRun& run : runs)
    {
        if (job.options.pcap)
        {
            extras.push_back(folder.Stamp(run.protocol + ".pcap"));
        }
        if (const auto format = job.options.exportOverlay; format && run.overlay)
        {
            const std::string name =
                run.protocol + (format == GraphFormat::Dot ? ".dot" : ".graphml");
            folder.Write(name, [&](std::ostream& os) { run.overlay->Write(os, *format); });
            extras.push_back(folder.Stamp(name));
        }
    }
    folder.Write("queries.csv",
                 [&](std::ostream& os) { WriteQueriesCsv(os, job.scenario.GetTimeline(), runs); });
    folder.Write("peers.csv", [&](std::ostream& os) { WritePeersCsv(os, runs); });
    folder.Write("series.csv", [&](std::ostream& os) { WriteSeriesCsv(os, runs); });
    folder.Write("drawing.json",
                 [&](std::ostream& os) { WriteDrawingJson(os, job.scenario, runs); });
    const std::vector<std::string> notes = GatherNotes(job.scenario, runs);
    folder.Write("summary.json", [&](std::ostream& os) {
        WriteSummaryJson(os, job.options.record, job.scenario, runs, notes, extras);
    });
    std::ifstream earlier(std::filesystem::path(job.options.out) / "summary.json");
    folder.Commit(ReadFileStamps(earlier));
    NoteStrayFiles(job, extras);
    std::cerr << "results are in " << job.options.out << "\n\n";
    WriteComparison(std::cout, runs);
}

/** How a step of the program ended. */
struct Outcome
{
    template <typename Step>
    static Outcome Of(Step step)
    {
        try
        {
            step();
            return {};
        }
        catch (const InputError& error)
        {
            return {2, error.what()};
        }
        catch (const std::bad_alloc&)
        {
            return {1, "out of memory"};
        }
        catch (const std::exception& error)
        {
            return {1, error.what()};
        }
    }

    int status{0};
    std::string cause{};
};

/** Keeps all processes but the first from saying the same things again. */
class Hush
{
  public:
    Hush()
    {
        if (!MpiLaunch::IsFirst())
        {
            std::cout.setstate(std::ios::failbit);
            std::cerr.setstate(std::ios::failbit);
        }
    }

    Hush(const Hush&) = delete;
    Hush& operator=(const Hush&) = delete;

    ~Hush()
    {
        if (!MpiLaunch::IsFirst())
        {
            std::cout.clear();
            std::cerr.clear();
        }
    }
};

/** Speaks even in a hushed process. @return the status */
int
Complain(const Outcome& outcome)
{
    std::fprintf(stderr, "error: %s\n", outcome.cause.c_str());
    return outcome.status;
}

/** @return the exit status, once all that was printed has been written or has failed to be */
int
FlushOutput()
{
    return !MpiLaunch::IsFirst() || std::cout.flush()
               ? 0
               : Complain(
                     {1, std::string("cannot write to standard output: ") + std::strerror(errno)});
}

bool g_readingFlags = false;

/** ns-3 prints the help, and then ends the process with status 0 whatever became of it. */
void
CheckHelpAtExit()
{
    if (g_readingFlags && FlushOutput() != 0)
    {
        std::_Exit(1);
    }
}

} // namespace

int
RunProgram(const std::vector<std::string>& arguments, const std::vector<ProtocolSetup>& extra)
{
    const Hush hush;

    std::optional<Job> job;
    ProtocolRuns runs;
    if (const Outcome started = Outcome::Of([&] { MpiLaunch::Check(); }); started.status != 0)
    {
        // mpirun would kill the first process, and its message, if another failed before it.
        return MpiLaunch::IsFirst() ? Complain(started) : 0;
    }
    std::atexit(&CheckHelpAtExit);
    g_readingFlags = true;
    const Outcome prepared = Outcome::Of([&] { job.emplace(arguments, extra); });
    g_readingFlags = false;
    const MpiLaunch launch; // only now, since --help ends the process

    if (const int64_t worst = MpiLaunch::GetMax(prepared.status); worst != 0)
    {
        const bool firstKnows = MpiLaunch::GetMax(MpiLaunch::IsFirst() ? prepared.status : 0) != 0;
        if (prepared.status != 0 && MpiLaunch::IsFirst() == firstKnows)
        {
            Complain(prepared);
        }
        return static_cast<int>(worst);
    }
    if (job->options.describe)
    {
        WriteDescription(std::cout, job->scenario);
        return FlushOutput();
    }
    if (Outcome simulated = Outcome::Of([&] { runs = Simulate(*job); }); simulated.status != 0)
    {
        simulated.cause = job->folder ? job->folder->NameDrafts(simulated.cause) : simulated.cause;
        MpiLaunch::AbortAll(Complain(simulated));
        return simulated.status;
    }
    const Outcome written =
        MpiLaunch::IsFirst() ? Outcome::Of([&] { Write(*job, runs); }) : Outcome();
    return written.status == 0 ? FlushOutput() : Complain(written);
}

} // namespace ns3::discovery
