// SPDX-License-Identifier: GPL-2.0-only

#include "signal-cleanup.h"

#include <unistd.h>
#include <vector>

namespace ns3::discovery
{

namespace
{

constexpr int ENDING_SIGNALS[] = {SIGHUP,
                                  SIGINT,
                                  SIGQUIT,
                                  SIGABRT,
                                  SIGPIPE,
                                  SIGALRM,
                                  SIGTERM,
                                  SIGUSR1,
                                  SIGUSR2,
                                  SIGXCPU,
                                  SIGXFSZ};

std::vector<std::string> g_doomedFiles; // changed only while the signals wait

void
RemoveFilesAndEnd(int number)
{
    for (const std::string& path : g_doomedFiles)
    {
        unlink(path.c_str());
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void
ReplaceHandlers(void (*from)(int), void (*to)(int))
{
    for (const int number : ENDING_SIGNALS)
    {
        struct sigaction action = {};
        if (sigaction(number, nullptr, &action) == 0 && action.sa_handler == from)
        {
            action.sa_handler = to;
            sigaction(number, &action, nullptr);
        }
    }
}

} // namespace

SignalCleanup::Hold::Hold()
{
    sigset_t held;
    sigemptyset(&held);
    for (const int number : ENDING_SIGNALS)
    {
        sigaddset(&held, number);
    }
    sigprocmask(SIG_BLOCK, &held, &m_before);
}

SignalCleanup::Hold::~Hold()
{
    sigprocmask(SIG_SETMASK, &m_before, nullptr);
}

SignalCleanup::SignalCleanup()
{
    ReplaceHandlers(SIG_DFL, &RemoveFilesAndEnd);
}

SignalCleanup::~SignalCleanup()
{
    ReplaceHandlers(&RemoveFilesAndEnd, SIG_DFL);
    g_doomedFiles.clear();
}

void
SignalCleanup::Add(const std::string& path)
{
    const Hold hold;
    g_doomedFiles.push_back(path);
}

} // namespace ns3::discovery
