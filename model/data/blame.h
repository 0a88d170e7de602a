// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BLAME_H
#define DISCOVERY_BLAME_H

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

/** Takes a step, and puts the flag or file that it is about before the message of its error. */
template <typename Step>
auto
Blaming(const std::string& culprit, Step step)
{
    try
    {
        return step();
    }
    catch (const InputError& error)
    {
        throw InputError(culprit.empty() ? error.what() : culprit + ": " + error.what());
    }
}

/** Does the same with a line of a file. */
template <typename Step>
auto
AtLine(const std::string& path, std::size_t line, Step step)
{
    try
    {
        return step();
    }
    catch (const InputError& error)
    {
        throw InputError(path, line, error.what());
    }
}

} // namespace ns3::discovery

#endif // DISCOVERY_BLAME_H
