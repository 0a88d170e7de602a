// SPDX-License-Identifier: GPL-2.0-only

// Prints a line for each fact about the module's TypeIds that a script can depend on.

#include "ns3/peer-application.h"

#include <iostream>

using namespace ns3;

static void
Describe(const TypeId& type)
{
    const std::string name = type.GetName();
    for (TypeId base = type; base.HasParent();)
    {
        base = base.GetParent();
        std::cout << name << " is " << base.GetName() << '\n';
    }
    if (type.HasConstructor())
    {
        std::cout << name << " can be created\n";
    }
    for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation info = type.GetAttribute(i);
        std::cout << name << " attribute " << info.name << ' ' << info.checker->GetValueTypeName()
                  << " flags=" << info.flags
                  << " default=" << info.initialValue->SerializeToString(info.checker) << '\n';
    }
    for (std::size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const TypeId::TraceSourceInformation info = type.GetTraceSource(i);
        std::cout << name << " trace " << info.name << ' ' << info.callback << '\n';
    }
}

int
main()
{
    discovery::PeerApplication::GetTypeId(); // so that the linker keeps the library
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const TypeId type = TypeId::GetRegistered(i);
            type.GetName().rfind("ns3::discovery::", 0) == 0)
        {
            Describe(type);
        }
    }
    return 0;
}
