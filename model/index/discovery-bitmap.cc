// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-bitmap.h"

namespace ns3::discovery
{

bool
Bitmap::AnyIn(const uint64_t* words, BitRange range)
{
    if (range.begin >= range.end)
    {
        return false;
    }
    const uint32_t last = range.end - 1;
    uint64_t mask = ~uint64_t{0} << (range.begin % WORD_BITS);
    for (uint32_t word = range.begin / WORD_BITS; word < last / WORD_BITS; ++word)
    {
        if ((words[word] & mask) != 0)
        {
            return true;
        }
        mask = ~uint64_t{0};
    }
    mask &= ~uint64_t{0} >> (WORD_BITS - 1 - last % WORD_BITS);
    return (words[last / WORD_BITS] & mask) != 0;
}

uint32_t
Bitmap::GetExtent() const
{
    for (auto count = static_cast<uint32_t>(m_words.size()); count > 0; --count)
    {
        if (m_words[count - 1] != 0)
        {
            return count * WORD_BITS - __builtin_clzll(m_words[count - 1]);
        }
    }
    return 0;
}

uint32_t
Bitmap::Count() const
{
    uint32_t count = 0;
    for (uint64_t word : m_words)
    {
        count += __builtin_popcountll(word);
    }
    return count;
}

std::vector<uint32_t>
Bitmap::GetSetBits() const
{
    std::vector<uint32_t> bits;
    for (uint32_t word = 0; word < m_words.size(); ++word)
    {
        for (uint64_t rest = m_words[word]; rest != 0; rest &= rest - 1)
        {
            bits.push_back(word * WORD_BITS + __builtin_ctzll(rest));
        }
    }
    return bits;
}

void
Bitmap::SetAll(BitRange range)
{
    for (uint32_t bit = range.begin; bit < range.end;)
    {
        const uint32_t count = std::min(WORD_BITS - bit % WORD_BITS, range.end - bit);
        m_words[bit / WORD_BITS] |= ~uint64_t{0} >> (WORD_BITS - count) << bit % WORD_BITS;
        bit += count;
    }
}

} // namespace ns3::discovery
