// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-hot-memory.h"

#include <algorithm>

namespace ns3::discovery::detail
{

namespace
{

HotMemory* g_current = nullptr;

} // namespace

HotMemory::HotMemory()
{
    g_current = this;
}

HotMemory::~HotMemory()
{
    g_current = g_current == this ? nullptr : g_current;
}

void
HotMemory::Add(uint32_t node, const void* start, const void* replaced)
{
    if (g_current == nullptr)
    {
        return;
    }
    std::vector<Entries>& nodes = g_current->m_nodes;
    nodes.resize(std::max<std::size_t>(nodes.size(), node + std::size_t{1}));
    for (const char*& entry : nodes[node].starts)
    {
        if (entry == nullptr || entry == replaced)
        {
            entry = static_cast<const char*>(start);
            return;
        }
    }
}

} // namespace ns3::discovery::detail
