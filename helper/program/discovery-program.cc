// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-program.h"

#include "experiment.h"
#include "huge-pages.h"

#include "ns3/discovery-ranks.h"

#include <cstdio>
#include <cstring>
#include <iostream>

namespace ns3::discovery
{

namespace
{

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

/** The help ends the process with status 0 whatever became of it. */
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

    std::optional<ProgramOptions> options;
    std::optional<Experiment> experiment;
    auto complain = [&](Outcome outcome) {
        outcome.cause = options ? options->flags.NameFlags(outcome.cause) : outcome.cause;
        outcome.cause = experiment ? experiment->NameDrafts(outcome.cause) : outcome.cause;
        return Complain(outcome);
    };
    if (const Outcome started = Outcome::Of([&] { MpiLaunch::Check(); }); started.status != 0)
    {
        // mpirun would kill the first process, and its message, if another failed before it.
        return MpiLaunch::IsFirst() ? complain(started) : 0;
    }
    std::atexit(&CheckHelpAtExit);
    g_readingFlags = true;
    const Outcome prepared = Outcome::Of([&] {
        options.emplace(extra).Parse(arguments);
        experiment.emplace(*options);
        PreferHugePages(options->scenario.workload.peers);
    });
    g_readingFlags = false;
    const MpiLaunch launch; // only now, since --help ends the process

    if (const int64_t worst = MpiLaunch::GetMax(prepared.status); worst != 0)
    {
        const bool firstKnows = MpiLaunch::GetMax(MpiLaunch::IsFirst() ? prepared.status : 0) != 0;
        if (prepared.status != 0 && MpiLaunch::IsFirst() == firstKnows)
        {
            complain(prepared);
        }
        return static_cast<int>(worst);
    }
    if (options->describe)
    {
        experiment->Describe();
        return FlushOutput();
    }
    if (options->selfTest)
    {
        bool passed = false;
        const Outcome tested = Outcome::Of([&] { passed = experiment->RunSelfTests(); });
        return tested.status != 0 ? complain(tested) : std::max(FlushOutput(), passed ? 0 : 1);
    }
    if (const Outcome simulated = Outcome::Of([&] { experiment->Simulate(); });
        simulated.status != 0)
    {
        MpiLaunch::AbortAll(complain(simulated));
        return simulated.status;
    }
    const Outcome written =
        MpiLaunch::IsFirst() ? Outcome::Of([&] { experiment->Write(); }) : Outcome();
    return written.status == 0 ? FlushOutput() : complain(written);
}

} // namespace ns3::discovery
