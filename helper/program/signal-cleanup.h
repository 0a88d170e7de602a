// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SIGNAL_CLEANUP_H
#define DISCOVERY_SIGNAL_CLEANUP_H

#include <csignal>
#include <string>

namespace ns3::discovery
{

/**
 * While it exists, a signal that would end the process first removes some files. Signals that the
 * process ignores or handles itself are left alone. Only one may exist at a time.
 */
class SignalCleanup
{
  public:
    /** Makes those signals wait while it exists. */
    class Hold
    {
      public:
        Hold();
        Hold(const Hold&) = delete;
        Hold& operator=(const Hold&) = delete;
        ~Hold();

      private:
        sigset_t m_before{};
    };

    SignalCleanup();
    SignalCleanup(const SignalCleanup&) = delete;
    SignalCleanup& operator=(const SignalCleanup&) = delete;
    ~SignalCleanup();

    /** Adds a file to remove. */
    static void Add(const std::string& path);
};

} // namespace ns3::discovery

#endif // DISCOVERY_SIGNAL_CLEANUP_H
