// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-ranks.h"

#include "model/data/text.h"

#include "ns3/discovery-error.h"
#include "ns3/simulator.h"

#ifdef NS3_MPI
#include "ns3/global-value.h"
#include "ns3/mpi-interface.h"
#include "ns3/string.h"
#endif

#include <cstdlib>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the number in the first of these variables that is set */
double
ReadEnvironment(std::initializer_list<const char*> names, double otherwise)
{
    for (const char* name : names)
    {
        if (const char* text = std::getenv(name))
        {
            return ParseNumber(text).value_or(otherwise);
        }
    }
    return otherwise;
}

} // namespace

// Open MPI sets the first name; MPICH, Intel MPI and srun with PMI the second; MVAPICH the third.

uint32_t
MpiLaunch::GetNStarted()
{
    return ReadEnvironment({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"},
                           std::getenv("PMIX_RANK") ? ReadEnvironment({"SLURM_STEP_NUM_TASKS"}, 1)
                                                    : 1);
}

bool
MpiLaunch::IsFirst()
{
    return ReadEnvironment({"OMPI_COMM_WORLD_RANK", "PMI_RANK", "MV2_COMM_WORLD_RANK", "PMIX_RANK"},
                           0) == 0;
}

#ifdef NS3_MPI

namespace
{

bool g_launched = false;

int64_t
ReduceToMax(int64_t number, MPI_Comm communicator)
{
    MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_INT64_T, MPI_MAX, communicator);
    return number;
}

} // namespace

uint32_t
Ranks::GetN()
{
    return MpiInterface::GetSize();
}

uint32_t
Ranks::GetOwn()
{
    return MpiInterface::GetSystemId();
}

int64_t
Ranks::GetMax(int64_t number)
{
    return GetN() == 1 ? number : ReduceToMax(number, MpiInterface::GetCommunicator());
}

void
Ranks::KeepMax(std::vector<uint32_t>& numbers)
{
    if (GetN() > 1)
    {
        MPI_Allreduce(MPI_IN_PLACE,
                      numbers.data(),
                      numbers.size(),
                      MPI_UINT32_T,
                      MPI_MAX,
                      MpiInterface::GetCommunicator());
    }
}

void
Ranks::Gather(const std::function<void(const Sink&)>& produce, const Sink& consume)
{
    constexpr int TAG = 1; // ns-3 listens for 0
    if (GetOwn() != 0)
    {
        // Synchronous, or a fast sender would pile its batches up in rank 0's memory.
        auto send = [](const Bytes& batch) {
            MPI_Ssend(batch.data(),
                      batch.size(),
                      MPI_BYTE,
                      0,
                      TAG,
                      MpiInterface::GetCommunicator());
        };
        produce([&send](const Bytes& batch) {
            if (!batch.empty())
            {
                send(batch);
            }
        });
        send({});
        return;
    }
    for (uint32_t rank = 1; rank < GetN();)
    {
        MPI_Status status;
        int size = 0;
        MPI_Probe(rank, TAG, MpiInterface::GetCommunicator(), &status);
        MPI_Get_count(&status, MPI_BYTE, &size);
        Bytes batch(size);
        MPI_Recv(batch.data(), size, MPI_BYTE, rank, TAG, MpiInterface::GetCommunicator(), &status);
        if (batch.empty())
        {
            ++rank;
        }
        else
        {
            consume(batch);
        }
    }
}

void
MpiLaunch::Check()
{
}

MpiLaunch::MpiLaunch()
{
    g_launched = GetNStarted() > 1;
    if (g_launched)
    {
        MPI_Init(nullptr, nullptr);
    }
}

MpiLaunch::~MpiLaunch()
{
    if (std::exchange(g_launched, false))
    {
        MPI_Finalize();
    }
}

int64_t
MpiLaunch::GetMax(int64_t number)
{
    return g_launched ? ReduceToMax(number, MPI_COMM_WORLD) : number;
}

void
MpiLaunch::AbortAll(int status)
{
    if (g_launched)
    {
        MPI_Abort(MPI_COMM_WORLD, status);
    }
}

// ns-3 frees its MPI buffers with the simulator, so each simulation enables MPI anew.
SimulationScope::SimulationScope()
{
    if (g_launched)
    {
        Simulator::Destroy();
        GlobalValue::Bind("SimulatorImplementationType",
                          StringValue("ns3::DistributedSimulatorImpl"));
        MpiInterface::Enable(MPI_COMM_WORLD);
    }
}

SimulationScope::~SimulationScope()
{
    Simulator::Destroy();
    if (g_launched)
    {
        MpiInterface::Disable();
        GlobalValue::Bind("SimulatorImplementationType", StringValue("ns3::DefaultSimulatorImpl"));
    }
}

#else

uint32_t
Ranks::GetN()
{
    return 1;
}

uint32_t
Ranks::GetOwn()
{
    return 0;
}

int64_t
Ranks::GetMax(int64_t number)
{
    return number;
}

void
Ranks::KeepMax(std::vector<uint32_t>& /* numbers */)
{
}

void
Ranks::Gather(const std::function<void(const Sink&)>& /* produce */, const Sink& /* consume */)
{
}

void
MpiLaunch::Check()
{
    if (GetNStarted() > 1)
    {
        throw InputError(
            "started as " + std::to_string(GetNStarted()) +
            " MPI processes, but built without MPI; start it alone, or build it in an ns-3 "
            "tree that is configured with --enable-mpi");
    }
}

MpiLaunch::MpiLaunch()
{
    Check();
}

MpiLaunch::~MpiLaunch() = default;

int64_t
MpiLaunch::GetMax(int64_t number)
{
    return number;
}

void
MpiLaunch::AbortAll(int /* status */)
{
}

SimulationScope::SimulationScope() = default;

SimulationScope::~SimulationScope()
{
    Simulator::Destroy();
}

#endif

} // namespace ns3::discovery
