// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LAZY_TRACE_H
#define DISCOVERY_LAZY_TRACE_H

#include "ns3/traced-callback.h"

#include <memory>

namespace ns3::discovery
{

/** A TracedCallback that takes one pointer until it has a sink, as on most of a million peers. */
template <typename... Arguments>
class LazyTrace
{
  public:
    /** Adds a sink. */
    void ConnectWithoutContext(const CallbackBase& sink)
    {
        GetSinks().ConnectWithoutContext(sink);
    }

    /** Adds a sink that gets the path too. */
    void Connect(const CallbackBase& sink, const std::string& path)
    {
        GetSinks().Connect(sink, path);
    }

    /** Removes a sink. */
    void DisconnectWithoutContext(const CallbackBase& sink)
    {
        GetSinks().DisconnectWithoutContext(sink);
    }

    /** Removes a sink that gets the path too. */
    void Disconnect(const CallbackBase& sink, const std::string& path)
    {
        GetSinks().Disconnect(sink, path);
    }

    /** Calls the sinks. */
    template <typename... Given>
    void operator()(const Given&... arguments) const
    {
        if (m_sinks)
        {
            (*m_sinks)(arguments...);
        }
    }

  private:
    TracedCallback<Arguments...>& GetSinks()
    {
        if (!m_sinks)
        {
            m_sinks = std::make_unique<TracedCallback<Arguments...>>();
        }
        return *m_sinks;
    }

    std::unique_ptr<TracedCallback<Arguments...>> m_sinks;
};

} // namespace ns3::discovery

#endif // DISCOVERY_LAZY_TRACE_H
