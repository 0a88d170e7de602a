// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-hot-memory.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

constexpr uintptr_t LINE = 64;
constexpr uintptr_t MAX_LINES = 4;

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
HotMemory::Add(uint32_t node, const void* start, std::size_t size, const void* replaced)
{
    if (g_current == nullptr || size == 0)
    {
        return;
    }
    std::vector<Entries>& nodes = g_current->m_nodes;
    nodes.resize(std::max<std::size_t>(nodes.size(), node + std::size_t{1}));
    auto& spans = nodes[node].spans;
    auto isFree = [line = reinterpret_cast<uintptr_t>(replaced) / LINE](uintptr_t span) {
        return span == 0 || span / LINE == line;
    };
    if (auto* free = std::find_if(spans.begin(), spans.end(), isFree); free != spans.end())
    {
        const auto address = reinterpret_cast<uintptr_t>(start);
        *free =
            address / LINE * LINE + std::min((address % LINE + size + LINE - 1) / LINE, MAX_LINES);
    }
}

void
HotMemory::Fetch(uint32_t node) const
{
    if (node >= m_nodes.size())
    {
        return;
    }
    for (uintptr_t span : m_nodes[node].spans)
    {
        for (uintptr_t line = 0; line < span % LINE; ++line)
        {
            __builtin_prefetch(reinterpret_cast<const void*>(
                span + line * LINE)); // NOLINT(performance-no-int-to-ptr)
        }
    }
}

} // namespace ns3::discovery
