// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-program.h"

#include "output-folder.h"
#include "program-options.h"
#include "result-writers.h"

#include <iomanip>
#include <iostream>
#include <unistd.h>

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
Describe(const Scenario& scenario)
{
    for (const std::string& note : scenario.GetNotes())
    {
        std::cerr << "note: " << note << '\n';
    }
    const Timeline& timeline = scenario.GetTimeline();
    std::cerr << timeline.peers << " peers on " << scenario.GetGraph().GetRouters().size()
              << " routers; " << timeline.items.size() << " items, " << timeline.updates.size()
              << " updates, " << timeline.lookups.size() << " queries\n";
}

void
Run(const ProgramOptions& options, const std::vector<ProtocolSetup>& extra)
{
    const Scenario scenario(options.scenario);
    std::vector<ProtocolSetup> protocols;
    for (const std::string& name : options.protocols)
    {
        const auto own = std::find_if(extra.begin(), extra.end(), [&name](const auto& protocol) {
            return protocol.name == name;
        });
        protocols.push_back(own != extra.end() ? *own : scenario.GetProtocol(name));
    }
    OutputFolder folder(options.out);
    for (const char* name : {"queries.csv", "peers.csv", "summary.json"})
    {
        folder.Reserve(name);
    }
    for (const std::string& flag : options.idleFlags)
    {
        std::cerr << "note: " << flag << " has no effect beside the other flags\n";
    }
    for (const ProtocolSetup& protocol : protocols)
    {
        std::cerr << (protocol.note.empty() ? "" : "note: " + protocol.note + "\n");
    }
    Describe(scenario);

    ProtocolRuns runs;
    for (const ProtocolSetup& protocol : protocols)
    {
        Progress progress(protocol.name);
        runs.push_back(scenario.Run(protocol,
                                    options.pcap ? folder.Reserve(protocol.name + ".pcap") : "",
                                    [&progress](double share) { progress.Update(share); }));
        progress.Finish(runs.back());
    }

    folder.Write("queries.csv",
                 [&](std::ostream& os) { WriteQueriesCsv(os, scenario.GetTimeline(), runs); });
    folder.Write("peers.csv", [&](std::ostream& os) { WritePeersCsv(os, runs); });
    folder.Write("summary.json",
                 [&](std::ostream& os) { WriteSummaryJson(os, options.record, scenario, runs); });
    folder.Commit();
    std::cerr << "results are in " << options.out << "\n\n";
    WriteComparison(std::cout, runs);
}

} // namespace

int
RunProgram(const std::vector<std::string>& arguments, const std::vector<ProtocolSetup>& extra)
{
    try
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
        Run(ProgramOptions(arguments, known), extra);
        return 0;
    }
    catch (const InputError& error)
    {
        std::cerr << "error: " << error.what() << '\n';
        return 2;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "error: out of memory\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
    }
    return 1;
}

} // namespace ns3::discovery
