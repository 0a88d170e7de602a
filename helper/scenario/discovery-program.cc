// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-program.h"

#include "output-folder.h"
#include "program-options.h"
#include "result-writers.h"

#include "ns3/discovery-ranks.h"

#include <algorithm>
#include <cstdio>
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
        : options(arguments, ListNames(extra)),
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

    ProgramOptions options;
    Scenario scenario;
    std::vector<ProtocolSetup> protocols;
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

void
Write(Job& job, const ProtocolRuns& runs)
{
    OutputFolder& folder = *job.folder;
    folder.Write("queries.csv",
                 [&](std::ostream& os) { WriteQueriesCsv(os, job.scenario.GetTimeline(), runs); });
    folder.Write("peers.csv", [&](std::ostream& os) { WritePeersCsv(os, runs); });
    folder.Write("series.csv", [&](std::ostream& os) { WriteSeriesCsv(os, runs); });
    folder.Write("drawing.json",
                 [&](std::ostream& os) { WriteDrawingJson(os, job.scenario, runs); });
    folder.Write("summary.json", [&](std::ostream& os) {
        WriteSummaryJson(os, job.options.record, job.scenario, runs);
    });
    for (const ProtocolRun& run : runs)
    {
        if (const auto format = job.options.exportOverlay; format && run.overlay)
        {
            folder.Write(run.protocol + (format == GraphFormat::Dot ? ".dot" : ".graphml"),
                         [&](std::ostream& os) { run.overlay->Write(os, *format); });
        }
    }
    folder.Commit();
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
    const Outcome prepared = Outcome::Of([&] { job.emplace(arguments, extra); });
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
        return 0;
    }
    if (const Outcome simulated = Outcome::Of([&] { runs = Simulate(*job); });
        simulated.status != 0)
    {
        MpiLaunch::AbortAll(Complain(simulated));
        return simulated.status;
    }
    const Outcome written =
        MpiLaunch::IsFirst() ? Outcome::Of([&] { Write(*job, runs); }) : Outcome();
    return written.status == 0 ? 0 : Complain(written);
}

} // namespace ns3::discovery
