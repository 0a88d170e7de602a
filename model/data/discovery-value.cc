// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-value.h"

#include "discovery-error.h"
#include "text.h"

#include <cmath>

namespace ns3::discovery
{

Value::Value(std::string text)
    : m_text(new Text(std::move(text)))
{
}

void
Value::RefuseKind() const
{
    throw InputError(ToString() + " is not a " + (IsNumber() ? "string" : "number"));
}

bool
Value::IsInteger() const
{
    return IsNumber() && std::abs(GetNumber()) <= 0x1p53 && std::trunc(GetNumber()) == GetNumber();
}

std::string
Value::ToString() const
{
    if (IsNumber())
    {
        return FormatNumber(GetNumber());
    }
    std::string quoted = "\"";
    for (char c : GetText())
    {
        if (c == '"' || c == '\\' || c == '*')
        {
            quoted += '\\';
        }
        quoted += c;
    }
    return quoted + '"';
}

} // namespace ns3::discovery
