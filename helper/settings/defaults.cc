// SPDX-License-Identifier: GPL-2.0-only

#include "defaults.h"

#include "model/data/text.h"

#include "ns3/address.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-value.h"
#include "ns3/double.h"
#include "ns3/global-value.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/type-id.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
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
    if (type == "double")
    {
        const auto show = [](const std::string& number) { return FormatNumber(std::stod(number)); };
        return "a number from " + show(low) +
               (std::stod(high) < 1e300 ? " to " + show(high) : " on");
    }
    return type.find("int") == std::string::npos ? text
                                                 : "a whole number from " + low + " to " + high;
}

/** @return the words of an enumeration; none for any other kind of value */
std::vector<std::string>
ListWords(const AttributeChecker& checker)
{
    std::vector<std::string> words;
    if (checker.GetValueTypeName().find("EnumValue") != std::string::npos)
    {
        const std::string all = checker.GetUnderlyingTypeInformation();
        for (const std::string_view word : Split(all, '|'))
        {
            words.emplace_back(word);
        }
    }
    return words;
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
    if (std::vector<std::string> words = ListWords(checker); !words.empty())
    {
        for (const std::string& word : words)
        {
            if (ToLower(word) == ToLower(Trim(text)))
            {
                return word;
            }
        }
        words.erase(std::remove(words.begin(), words.end(), "auto"), words.end());
        throw InputError("expected one of " + Join(words, ", "));
    }
    const bool integer = DynamicCast<UintegerValue>(kind) || DynamicCast<IntegerValue>(kind);
    const std::size_t sign = DynamicCast<IntegerValue>(kind) && text[0] == '-' ? 1 : 0;
    if (integer &&
        (text.size() == sign || text.find_first_not_of("0123456789", sign) < text.size()))
    {
        // Such as 1e3, which ns-3 would read as 1.
        const auto number = ParseNumber(text);
        if (!number || !Value(*number).IsInteger() || (*number < 0 && sign == 0))
        {
            throw InputError("expected " + DescribeValues(checker));
        }
        return std::to_string(std::llround(*number));
    }
    if (DynamicCast<DoubleValue>(kind))
    {
        const auto number = ParseNumber(text);
        if (!number)
        {
            throw InputError("expected " + DescribeValues(checker));
        }
        return FormatNumber(*number);
    }
    return text;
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
    if (const auto* number = dynamic_cast<const DoubleValue*>(PeekPointer(value)))
    {
        return number->Get(); // as text it would have six digits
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

std::vector<std::string>
ListChoices(const std::string& name)
{
    std::vector<std::string> words = ListWords(*FindDefault(name).value().checker);
    words.erase(std::remove(words.begin(), words.end(), "auto"), words.end());
    return words;
}

Ptr<AttributeValue>
ParseValue(const std::string& name, const std::string& text)
{
    const Default target = FindDefault(name).value();
    const StringValue value(Normalize(text, *target.checker));
    const std::string expected = "expected " + DescribeValues(*target.checker);
    const AbortGuard guard(name + "=" + Quote(text) + ": " + expected);
    Ptr<AttributeValue> valid = target.checker->CreateValidValue(value);
    if (!valid)
    {
        throw InputError(expected);
    }
    return valid;
}

void
SetDefault(const std::string& name, const std::string& text)
{
    const Ptr<AttributeValue> value = ParseValue(name, text);
    if (FindDefault(name).value().global)
    {
        Config::SetGlobal(name, *value);
    }
    else
    {
        Config::SetDefault(name, *value);
    }
}

SettingValue
GetDefault(const std::string& name)
{
    const Default found = FindDefault(name).value();
    return Show(found.value, found.checker);
}

SettingValue
ShowValue(const std::string& name, const Ptr<const AttributeValue>& value)
{
    return Show(value, FindDefault(name).value().checker);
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

bool
IsPlainSetting(const TypeId::AttributeInformation& info)
{
    const std::string type = info.checker->GetValueTypeName();
    return (info.flags & TypeId::ATTR_CONSTRUCT) != 0 && info.accessor->HasGetter() &&
           type.find("PointerValue") == std::string::npos &&
           type.find("ObjectPtrContainer") == std::string::npos &&
           type.find("Callback") == std::string::npos;
}

bool
TakeSameValues(const std::string& first, const std::string& second)
{
    return DescribeValues(*FindDefault(first).value().checker) ==
           DescribeValues(*FindDefault(second).value().checker);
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
            if (IsPlainSetting(info) && info.accessor->Get(&object, *value))
            {
                values.emplace_back(type.GetAttributeFullName(i), Show(value, info.checker));
            }
        }
    }
    return values;
}

} // namespace ns3::discovery
