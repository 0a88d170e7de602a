// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_COUNTER_RNG_H
#define DISCOVERY_COUNTER_RNG_H

#include <cstdint>

namespace ns3::discovery
{

/**
 * A counter-based generator: a number depends on a seed, on who asks and on how often they have
 * asked, but not on what others asked before. So the numbers are the same however the hosts are
 * split among processes.
 */
class CounterRng
{
  public:
    /** The seed should come from an ns-3 stream. */
    explicit CounterRng(uint64_t seed)
        : m_seed(seed)
    {
    }

    /** @return the output function of SplitMix64 (Steele, Lea and Flood), which scrambles bits */
    static uint64_t Mix(uint64_t bits)
    {
        bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
        return bits ^ bits >> 31;
    }

    /** @return a number from 0 up to 1 */
    double Draw(uint32_t who, uint32_t count) const
    {
        const uint64_t bits = Mix(m_seed + (uint64_t{who} << 32 | count) * 0x9e3779b97f4a7c15);
        return static_cast<double>(bits >> 11) * 0x1p-53;
    }

  private:
    uint64_t m_seed;
};

} // namespace ns3::discovery

#endif // DISCOVERY_COUNTER_RNG_H
