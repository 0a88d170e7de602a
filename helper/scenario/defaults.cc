// SPDX-License-Identifier: GPL-2.0-only

#include "defaults.h"

#include "model/data/text.h"

#include "ns3/address.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/discovery-error.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/integer.h"
#include "ns3/scheduler.h"
#include "ns3/string.h"
#include "ns3/type-id.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cstdio>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>

namespace ns3::discovery
{

namespace
{

/** ns-3 says "uint8_t 0:7" and "Time +1e+08ns:+8.64e+13ns". */
std::string
DescribeValues(const AttributeChecker& checker)
{
    if (!checker.HasUnderlyingTypeInformation())
    {
        return checker.GetValueTypeName();
    }
    std::string text = checker.GetUnderlyingTypeInformation();
    const std::size_t space = text.find(' ');
    const std::size_t colon = text.find(':', space);
    if (colon == std::string::npos)
    {
        return text;
    }
    const std::string type = text.substr(0, space);
    const std::string low = text.substr(space + 1, colon - space - 1);
    const std::string high = text.substr(colon + 1);
    if (type == "Time" && low.size() > 2 && low.substr(low.size() - 2) == "ns")
    {
        std::ostringstream range;
        range << std::setprecision(9) << std::stod(low) / 1e9 << "s to " << std::stod(high) / 1e9
              << 's';
        return "a time from " + range.str();
    }
    return type.find("int") == std::string::npos ? text
                                                 : "a whole number from " + low + " to " + high;
}

struct Default
{
    bool global;
    std::string help;
    Ptr<const AttributeChecker> checker;
    Ptr<const AttributeValue> value;
    bool changed{false};
};

std::optional<Default>
FindDefault(const std::string& name)
{
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            const auto value = (*global)->GetChecker()->Create();
            (*global)->GetValue(*value);
            return Default{true, (*global)->GetHelp(), (*global)->GetChecker(), value};
        }
    }
    const std::size_t split = name.rfind("::");
    TypeId type;
    if (split == std::string::npos || !TypeId::LookupByNameFailSafe(name.substr(0, split), &type))
    {
        return std::nullopt;
    }
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto info = type.GetAttribute(i);
        if (info.name == name.substr(split + 2) && (info.flags & TypeId::ATTR_CONSTRUCT) != 0)
        {
            return Default{false,
                           info.help,
                           info.checker,
                           info.initialValue,
                           info.initialValue != info.originalInitialValue};
        }
    }
    return std::nullopt;
}

/** @return the text in a form that ns-3 reads rightly; throws where it would misread it */
std::string
Normalize(const std::string& text, const AttributeChecker& checker)
{
    const Ptr<AttributeValue> kind = checker.Create();
    if (DynamicCast<TimeValue>(kind))
    {
        return std::to_string(TimeKind().parse(text).GetNanoSeconds()) + "ns";
    }
    if (DynamicCast<BooleanValue>(kind))
    {
        return SwitchKind().parse(text) ? "true" : "false";
    }
    const bool integer = DynamicCast<UintegerValue>(kind) || DynamicCast<IntegerValue>(kind);
    const std::size_t sign = DynamicCast<IntegerValue>(kind) && text[0] == '-' ? 1 : 0;
    if (integer &&
        (text.size() == sign || text.find_first_not_of("0123456789", sign) < text.size()))
    {
        throw InputError("expected " + DescribeValues(checker));
    }
    if (DynamicCast<DoubleValue>(kind) && !ParseNumber(text))
    {
        throw InputError("expected a number");
    }
    return text;
}

/** Refuses what ns-3 would accept, and then crash on or lose to one of the program's flags. */
void
CheckUsable(const std::string& name, const std::string& text)
{
    static const std::map<std::string, std::string> overruled = {
        {"ns3::RateErrorModel::ErrorRate", "use --loss"},
        {"ns3::RateErrorModel::ErrorUnit", "use --loss"},
        {"ns3::PointToPointNetDevice::DataRate", "use --accessRate or --coreRate"},
        {"ns3::PointToPointChannel::Delay", "use --accessDelay or --topology"},
        {"ns3::discovery::PeerApplication::Upkeep", "use --upkeep"},
        {"ns3::discovery::SquidProtocol::Axes", "use --squidAxes"},
        {"ns3::discovery::RoutingIndexProtocol::JointAxes", "use --jointAxes"},
        {"ns3::Ipv4L3Protocol::DefaultTtl", "hosts always use 255"}};
    if (const auto found = overruled.find(name); found != overruled.end())
    {
        throw InputError("this would have no effect; " + found->second);
    }
    TypeId type;
    if (name == "SchedulerType" &&
        !(TypeId::LookupByNameFailSafe(text, &type) && type.IsChildOf(Scheduler::GetTypeId())))
    {
        throw InputError("expected a scheduler, such as ns3::HeapScheduler");
    }
    if (name == "SimulatorImplementationType" && text != "ns3::DefaultSimulatorImpl")
    {
        throw InputError("expected ns3::DefaultSimulatorImpl");
    }
}

/** ns-3 aborts on some bad values. While this exists, that becomes a message and exit status 2. */
class AbortGuard
{
  public:
    explicit AbortGuard(std::string message)
        : m_handler(std::set_terminate(&Exit)),
          m_errorBuffer(std::cerr.rdbuf(nullptr))
    {
        GetMessage() = std::move(message);
    }

    AbortGuard(const AbortGuard&) = delete;
    AbortGuard& operator=(const AbortGuard&) = delete;

    ~AbortGuard()
    {
        std::cerr.rdbuf(m_errorBuffer);
        std::set_terminate(m_handler);
    }

  private:
    static std::string& GetMessage()
    {
        static std::string message;
        return message;
    }

    [[noreturn]] static void Exit()
    {
        std::fprintf(stderr, "error: %s\n", GetMessage().c_str());
        std::_Exit(2);
    }

    std::terminate_handler m_handler;
    std::streambuf* m_errorBuffer;
};

SettingValue
Show(const Ptr<const AttributeValue>& value, const Ptr<const AttributeChecker>& checker)
{
    if (const auto* on = dynamic_cast<const BooleanValue*>(PeekPointer(value)))
    {
        return on->Get();
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(PeekPointer(value)))
    {
        return TimeKind().show(time->Get());
    }
    if (const auto* address = dynamic_cast<const AddressValue*>(PeekPointer(value));
        address != nullptr && address->Get().IsInvalid())
    {
        return {};
    }
    const std::string text = value->SerializeToString(checker);
    const auto number = ParseNumber(text);
    return number && FormatNumber(*number) == text ? SettingValue(*number) : text;
}

} // namespace

bool
HasDefault(const std::string& name)
{
    return FindDefault(name).has_value();
}

void
SetDefault(const std::string& name, const std::string& text)
{
    CheckUsable(name, text);
    const Default target = FindDefault(name).value();
    const StringValue value(Normalize(text, *target.checker));
    const std::string expected = "expected " + DescribeValues(*target.checker);
    const AbortGuard guard("--" + name + "=" + Quote(text) + ": " + expected);
    if (!target.checker->CreateValidValue(value))
    {
        throw InputError(expected);
    }
    if (target.global)
    {
        Config::SetGlobal(name, value);
    }
    else
    {
        Config::SetDefault(name, value);
    }
}

SettingValue
GetDefault(const std::string& name)
{
    const Default found = FindDefault(name).value();
    return Show(found.value, found.checker);
}

bool
IsDefaultOn(const std::string& name)
{
    return GetDefault(name) == SettingValue(true);
}

bool
IsDefaultChanged(const std::string& name)
{
    return FindDefault(name).value().changed;
}

std::string
GetDefaultHelp(const std::string& name)
{
    return FindDefault(name).value().help;
}

SettingList
GetRelevantDefaults()
{
    SettingList defaults;
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        defaults.emplace_back((*global)->GetName(), GetDefault((*global)->GetName()));
    }
    for (uint16_t t = 0; t < TypeId::GetRegisteredN(); ++t)
    {
        const TypeId type = TypeId::GetRegistered(t);
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto info = type.GetAttribute(i);
            if ((info.flags & TypeId::ATTR_CONSTRUCT) != 0 &&
                (type.GetGroupName() == "ResourceDiscovery" ||
                 info.initialValue != info.originalInitialValue))
            {
                defaults.emplace_back(type.GetAttributeFullName(i),
                                      Show(info.initialValue, info.checker));
            }
        }
    }
    std::sort(defaults.begin(), defaults.end());
    return defaults;
}

SettingList
GetAttributes(const ObjectBase& object)
{
    SettingList values;
    for (TypeId type = object.GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto info = type.GetAttribute(i);
            const Ptr<AttributeValue> value = info.checker->Create();
            if ((info.flags & TypeId::ATTR_CONSTRUCT) != 0 && info.accessor->HasGetter() &&
                info.accessor->Get(&object, *value))
            {
                values.emplace_back(type.GetAttributeFullName(i), Show(value, info.checker));
            }
        }
    }
    return values;
}

} // namespace ns3::discovery
