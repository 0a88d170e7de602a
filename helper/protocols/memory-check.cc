// SPDX-License-Identifier: GPL-2.0-only

#include "memory-check.h"

#include "model/data/text.h"

#include "ns3/discovery-ranks.h"
#include "ns3/discovery-timeline.h"

#include <cmath>
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::discovery
{

namespace
{

/** @return the bytes of swap space, where the system tells them */
double
GetSwapSpace()
{
    std::ifstream file("/proc/meminfo");
    for (std::string word; file >> word;)
    {
        if (double kibibytes = 0; word == "SwapTotal:" && file >> kibibytes)
        {
            return kibibytes * 1024;
        }
    }
    return 0;
}

/** @return the least of the machine's memory, its container's, and what `ulimit -v` allows */
double
GetMemoryLimit()
{
    double limit =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container)
    {
        limit = std::min(limit, container);
    }
    limit += GetSwapSpace();
    if (rlimit own{}; getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
    {
        limit = std::min(limit, static_cast<double>(own.rlim_cur));
    }
    return limit;
}

std::string
ToGigabytes(double bytes)
{
    return FormatNumber(std::round(bytes / 1e8) / 10) + " GB";
}

} // namespace

void
RequireMemoryForCopies(const ProtocolRow& row,
                       const std::function<std::size_t(const Item&)>& getSize)
{
    const Timeline* timeline = row.GetTimeline();
    if (!timeline)
    {
        return;
    }
    double bytes = 0;
    std::size_t values = 0;
    for (const auto& [peer, item] : timeline->items)
    {
        const std::size_t copies = timeline->IsOnlineAtStart(peer) ? item.GetEntries().size() : 0;
        bytes += static_cast<double>(copies * getSize(item));
        values = std::max(values, copies);
    }
    bytes /= MpiLaunch::GetNStarted();
    if (const double limit = GetMemoryLimit(); bytes > limit)
    {
        throw TooLargeError(
            "protocol " + Quote(row.setup.name) +
            " keeps a copy of each item under each of its up to " + std::to_string(values) +
            " values, which takes at least " + ToGigabytes(bytes) + ", and this process can have " +
            ToGigabytes(limit) + "; use fewer `attributes` or `items`, or another `protocol`");
    }
}

} // namespace ns3::discovery
