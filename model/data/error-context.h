// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ERROR_CONTEXT_H
#define DISCOVERY_ERROR_CONTEXT_H

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

/** Takes a step, and puts the setting or file that it is about before the message of its error. */
template <typename Step>
auto
WithErrorContext(const std::string& context, Step step)
{
    try
    {
        return step();
    }
    catch (InputError& error)
    {
        error = InputError(context.empty() ? error.what() : context + ": " + error.what());
        throw; // the same object, so that it keeps its class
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

#endif // DISCOVERY_ERROR_CONTEXT_H
