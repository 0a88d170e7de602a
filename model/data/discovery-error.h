// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ERROR_H
#define DISCOVERY_ERROR_H

#include <stdexcept>
#include <string>

namespace ns3::discovery
{

/**
 * A query, file, setting or call that cannot be used. The message is meant for the user, and has
 * the names of settings in backticks.
 */
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;

    /** Blames a line, counted from 1, of a file. */
    InputError(const std::string& path, std::size_t line, const std::string& cause)
        : std::runtime_error(path + ":" + std::to_string(line) + ": " + cause)
    {
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_ERROR_H
