// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-value.h"

#include "text.h"

#include <cmath>

namespace ns3::discovery
{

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
