// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-bytes.h"

#include <algorithm>
#include <array>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t MAX_KEPT = 4096; // of the shortest buffers; fewer of the longer

/** By capacity: the shortest, twice that, and so on. Never destroyed, so any destructor may use it.
 */
std::array<std::vector<Bytes>, 11>&
GetShelves()
{
    static auto* shelves = new std::array<std::vector<Bytes>, 11>;
    return *shelves;
}

} // namespace

[[gnu::noinline]] void
detail::SpareBuffers::Grow(Bytes& bytes, std::size_t size)
{
    auto& shelves = GetShelves();
    std::size_t shelf = 0;
    while (shelf < shelves.size() && SHORTEST << shelf < size)
    {
        ++shelf;
    }
    if (size < SHORTEST / 2 || shelf == shelves.size())
    {
        bytes.reserve(std::max(size, 2 * bytes.size()));
        return;
    }
    Bytes longer;
    if (!shelves[shelf].empty())
    {
        longer = std::move(shelves[shelf].back());
        shelves[shelf].pop_back();
    }
    longer.reserve(SHORTEST << shelf);
    longer.assign(bytes.begin(), bytes.end());
    bytes.swap(longer);
    Give(longer);
}

void
detail::SpareBuffers::Keep(Bytes& bytes)
{
    auto& shelves = GetShelves();
    for (std::size_t shelf = 0; shelf < shelves.size(); ++shelf)
    {
        if (bytes.capacity() == SHORTEST << shelf &&
            shelves[shelf].size() < std::max<std::size_t>(MAX_KEPT >> shelf, 32))
        {
            shelves[shelf].push_back(std::move(bytes));
            return;
        }
    }
}

void
ByteWriter::WriteLongVarint(uint64_t value)
{
    for (; value >= 0x80; value >>= 7)
    {
        WriteByte(static_cast<uint8_t>(value | 0x80));
    }
    WriteByte(static_cast<uint8_t>(value));
}

// Flattened, as the compiler can then drop all of insert() but the appending.
[[gnu::flatten]] void
ByteWriter::WriteBytes(const uint8_t* data, std::size_t size)
{
    detail::SpareBuffers::Reserve(m_bytes, m_bytes.size() + size);
    m_bytes.insert(m_bytes.end(), data, data + size);
}

void
ByteReader::Refuse(const char* cause)
{
    throw MalformedError(cause);
}

uint64_t
ByteReader::ReadLongVarint(uint8_t first)
{
    uint64_t value = first & 0x7f;
    for (uint32_t shift = 7;; shift += 7)
    {
        const uint64_t byte = ReadByte();
        Require(shift < 63 || byte <= 1, "a number is too long");
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80)
        {
            return value;
        }
    }
}

} // namespace ns3::discovery
