// SPDX-License-Identifier: GPL-2.0-only

// Runs the ns-3 TestSuite outside an ns-3 tree, which would supply this.

#include "ns3/test.h"

int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
