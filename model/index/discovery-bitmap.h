// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BITMAP_H
#define DISCOVERY_BITMAP_H

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <vector>

namespace ns3::discovery
{

/** The positions from `begin` up to, but not including, `end`. */
struct BitRange
{
    uint32_t begin{0}; ///< first position
    uint32_t end{0};   ///< one past the last
};

// GCC takes the move of a small_vector for a read past its inline buffer.
#pragma GCC diagnostic push
#if defined(__GNUC__) && __GNUC__ >= 11
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif

/** A row of bits, worked on a word at a time. */
class Bitmap
{
  public:
    static constexpr uint32_t WORD_BITS = 64; ///< bits in a word

    /** The words, lowest bits first. */
    using Words = boost::container::small_vector<uint64_t, 1>;

    /** @return the words that hold so many bits */
    static constexpr uint32_t CountWords(uint32_t bits)
    {
        return (bits + WORD_BITS - 1) / WORD_BITS;
    }

    Bitmap() = default;

    /** Makes room for so many bits, all clear. */
    explicit Bitmap(uint32_t bits)
        : m_words(CountWords(bits), 0)
    {
    }

    /** @return so many bits, all set */
    static Bitmap MakeFull(uint32_t bits)
    {
        Bitmap bitmap(bits);
        bitmap.SetAll({0, bits});
        return bitmap;
    }

    /** Sets or clears a bit for which there is room. */
    void Set(uint32_t bit, bool value = true)
    {
        const uint64_t mask = uint64_t{1} << (bit % WORD_BITS);
        uint64_t& word = m_words[bit / WORD_BITS];
        word = value ? word | mask : word & ~mask;
    }

    /** Sets the bits of a range for which there is room. */
    void SetAll(BitRange range);

    /** @return whether any bit of the range, for which there must be room, is set */
    bool AnyIn(BitRange range) const
    {
        return AnyIn(m_words.data(), range);
    }

    /** @return the same for words that are kept elsewhere */
    static bool AnyIn(const uint64_t* words, BitRange range);

    /** @return one more than the position of the highest set bit; 0 if there is none */
    uint32_t GetExtent() const;

    /** @return the number of set bits */
    uint32_t Count() const;

    /** @return the positions of the set bits, rising */
    std::vector<uint32_t> GetSetBits() const;

    /** @return the words */
    const Words& GetWords() const
    {
        return m_words;
    }

    /** @return the words, to be changed */
    Words& GetWords()
    {
        return m_words;
    }

    friend bool operator==(const Bitmap& a, const Bitmap& b)
    {
        return a.m_words == b.m_words;
    }

  private:
    Words m_words;
};

#pragma GCC diagnostic pop

} // namespace ns3::discovery

#endif // DISCOVERY_BITMAP_H
