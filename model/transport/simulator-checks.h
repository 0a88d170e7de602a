// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SIMULATOR_CHECKS_H
#define DISCOVERY_SIMULATOR_CHECKS_H

#include "ns3/discovery-error.h"
#include "ns3/simulator-impl.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

/** Throws InputError unless ns-3's Time is fine enough for packets, and long enough for timeouts.
 */
inline void
CheckTimeResolution()
{
    if (Time::GetResolution() != Time::NS && Time::GetResolution() != Time::PS)
    {
        throw InputError(Time::GetResolution() == Time::FS
                             ? "peers need a time resolution of nanoseconds or picoseconds; in "
                               "femtoseconds ns-3's times overflow after 2.5 hours"
                             : "peers need a time resolution of nanoseconds or picoseconds");
    }
}

/** Runs the simulation until no event is left; throws InputError if that would never return. */
inline void
RunUntilIdle()
{
    if (Simulator::GetImplementation()->GetInstanceTypeId().GetName() ==
        "ns3::RealtimeSimulatorImpl")
    {
        throw InputError("this runs until no event is left, but the realtime simulator would then "
                         "wait for ever; use the default simulator, or TimelinePlayer::Start() "
                         "and Finish() with Simulator::Stop()");
    }
    Simulator::Run();
}

} // namespace ns3::discovery

#endif // DISCOVERY_SIMULATOR_CHECKS_H
