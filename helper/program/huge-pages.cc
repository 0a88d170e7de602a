// SPDX-License-Identifier: GPL-2.0-only

#include "huge-pages.h"

#include <algorithm>
#include <cstdlib>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace ns3::discovery
{

void
PreferHugePages([[maybe_unused]] uint32_t peers)
{
#if defined(__GLIBC__) && defined(__linux__)
    constexpr uint32_t FEW_PEERS = 2000;
    constexpr std::size_t BYTES_A_PEER = 32 << 10;
    constexpr std::size_t MOST = 1 << 30;
    rlimit addressSpace{};
    if (peers < FEW_PEERS || getrlimit(RLIMIT_AS, &addressSpace) != 0 ||
        addressSpace.rlim_cur != RLIM_INFINITY)
    {
        return;
    }
    // The heap grows by a large block, and keeps that room once the block is freed. Pages that are
    // never touched take no memory.
    const std::size_t size = std::min(peers * BYTES_A_PEER, MOST);
    constexpr int USUAL_MAPPINGS = 65536;
    mallopt(M_TRIM_THRESHOLD, INT32_MAX);
    mallopt(M_MMAP_MAX, 0);
    if (auto* block = static_cast<char*>(std::malloc(size)))
    {
        const std::size_t offset = reinterpret_cast<uintptr_t>(block) % getpagesize();
        madvise(block - offset, size, MADV_HUGEPAGE);
        std::free(block);
    }
    mallopt(M_MMAP_MAX, USUAL_MAPPINGS);
#endif
}

} // namespace ns3::discovery
