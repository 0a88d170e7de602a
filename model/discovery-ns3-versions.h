// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_NS3_VERSIONS_H
#define DISCOVERY_NS3_VERSIONS_H

// All that differs between the releases of ns-3. It is told from their declarations, since a
// development tree has no number.

#include "ns3/callback.h"
#include "ns3/command-line.h"
#include "ns3/enum.h"
#include "ns3/event-impl.h"

// That header went in 3.37, when callbacks were rewritten.
#if __has_include("ns3/empty.h")
#define DISCOVERY_BEFORE_NS3_37
#endif

// Application has a virtual AssignStreams() from 3.42 on, when that header came.
#if __has_include("ns3/application-helper.h")
#define DISCOVERY_OVERRIDE_FROM_NS3_42 override
#else
#define DISCOVERY_OVERRIDE_FROM_NS3_42
#endif

#include <tuple>
#include <type_traits>

namespace ns3::discovery
{

/** @return nothing: it names the types of a method's parameters */
template <typename Result, typename Class, typename... Parameters>
std::tuple<Parameters...> ListParameters(Result (Class::*method)(Parameters...));

/** The type of a method's parameter. RouteInput() takes its callbacks by reference from 3.39 on. */
template <auto Method, std::size_t Position>
using ParameterOf = std::tuple_element_t<Position, decltype(ListParameters(Method))>;

/** The value of an attribute that is one of some words. EnumValue is a template from 3.41 on. */
using ChoiceValue = decltype(EnumValue(0));

/** Whether CommandLine::AddValue() takes a callback with such a text. */
template <typename Text>
constexpr auto
TakesFlagText(int /* preferred */)
    -> decltype(std::declval<CommandLine>().AddValue("", "", Callback<bool, Text>(), ""), true)
{
    return true;
}

/** The answer otherwise. */
template <typename Text>
constexpr bool
TakesFlagText(...)
{
    return false;
}

/** The text in that callback: a copy in 3.37, and a reference in 3.42. */
using FlagText = std::conditional_t<TakesFlagText<std::string>(0), std::string, const std::string&>;

/** @return a callback of a method, in as few blocks of memory as the release allows */
template <auto Method, typename Argument, typename Class>
Callback<void, Argument>
MakeLeanCallback(Class* object)
{
#ifdef DISCOVERY_BEFORE_NS3_37
    return MakeCallback(Method, object);
#else
    auto call = [object](Argument argument) { (object->*Method)(std::move(argument)); };
    return Callback<void, Argument>(
        Create<CallbackImpl<void, Argument>>(call, CallbackComponentVector()));
#endif
}

#ifdef DISCOVERY_BEFORE_NS3_37
/**
 * Lets Simulator::Schedule() take a lambda, as later releases do. It is found for one that is
 * written in the global namespace or in this. A release's own overload, if there is one, is
 * preferred.
 * @return the event
 */
template <typename Function, typename... None, typename = decltype(&Function::operator())>
EventImpl*
MakeEvent(Function function, None... /* none */)
{
    struct Event : EventImpl
    {
        explicit Event(Function call)
            : run(std::move(call))
        {
        }

        void Notify() override
        {
            run();
        }

        Function run;
    };

    return new Event(std::move(function));
}
#endif

} // namespace ns3::discovery

#ifdef DISCOVERY_BEFORE_NS3_37
using ns3::discovery::MakeEvent;
#endif

#endif // DISCOVERY_NS3_VERSIONS_H
