// SPDX-License-Identifier: GPL-2.0-only

// Compares discovery protocols on one workload and one network. --help lists the flags.

#include "ns3/discovery-program.h"

int
main(int argc, char* argv[])
{
    return ns3::discovery::RunProgram({argv, argv + argc});
}
