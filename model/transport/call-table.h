// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CALL_TABLE_H
#define DISCOVERY_CALL_TABLE_H

#include "discovery-alarm.h"

#include "ns3/simulator.h"

#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3::discovery
{

/** The calls for whose answers a peer waits, each under a token and with a timeout. */
template <typename State>
class CallTable
{
  public:
    /** @param onTimeout gets the token of a call whose time is up; the call is still open */
    explicit CallTable(std::function<void(uint32_t)> onTimeout)
        : m_onTimeout(std::move(onTimeout))
    {
    }

    CallTable(const CallTable&) = delete;
    CallTable& operator=(const CallTable&) = delete;
    ~CallTable() = default;

    /** Opens a call without a timeout. @return its state */
    State& Open(uint32_t token, State state)
    {
        return m_calls.try_emplace(token, this, token, std::move(state)).first->second.state;
    }

    /** Gives an open call a timeout from now on, in place of any that it had. */
    void SetTimeout(uint32_t token, const Time& timeout)
    {
        Call& call = m_calls.at(token);
        call.alarm.template Set<&Call::Ring>(Simulator::Now() + timeout, &call);
    }

    /** Takes an open call's timeout away. */
    void CancelTimeout(uint32_t token)
    {
        m_calls.at(token).alarm.Cancel();
    }

    /** @return the state of a call; null if it is not open */
    State* Find(uint32_t token)
    {
        const auto call = m_calls.find(token);
        return call == m_calls.end() ? nullptr : &call->second.state;
    }

    /** Closes a call. @return its state, if it was open */
    std::optional<State> Take(uint32_t token)
    {
        auto call = m_calls.extract(token);
        return call ? std::optional<State>(std::move(call.mapped().state)) : std::nullopt;
    }

    /** @return the tokens of the calls whose states pass a test, oldest first */
    template <typename Test>
    std::vector<uint32_t> List(Test test) const
    {
        std::vector<uint32_t> tokens;
        for (const auto& [token, call] : m_calls)
        {
            if (test(call.state))
            {
                tokens.push_back(token);
            }
        }
        return tokens;
    }

    /** Closes all calls. */
    void Clear()
    {
        m_calls.clear();
    }

    /** @return how many calls are open */
    std::size_t GetN() const
    {
        return m_calls.size();
    }

  private:
    struct Call
    {
        Call(CallTable* owner, uint32_t number, State first)
            : table(owner),
              token(number),
              state(std::move(first))
        {
        }

        void Ring()
        {
            table->m_onTimeout(token);
        }

        CallTable* table;
        uint32_t token;
        State state;
        Alarm alarm;
    };

    std::function<void(uint32_t)> m_onTimeout;
    std::map<uint32_t, Call> m_calls;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CALL_TABLE_H
