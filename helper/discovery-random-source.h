// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RANDOM_SOURCE_H
#define DISCOVERY_RANDOM_SOURCE_H

#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace ns3::discovery
{

/** One ns-3 random stream, with the draws that the helpers need. */
class RandomSource
{
  public:
    /** Fixes the stream. @return 1, the streams taken */
    int64_t AssignStreams(int64_t stream)
    {
        m_uniform->SetStream(stream);
        return 1;
    }

    /** @return a number between 0 and 1 */
    double Unit()
    {
        return m_uniform->GetValue(0, 1);
    }

    /** @return a whole number from 0 to `count` - 1 */
    uint32_t Below(std::size_t count)
    {
        return std::min(static_cast<std::size_t>(Unit() * static_cast<double>(count)), count - 1);
    }

    /** @return one of the elements, of which there must be some */
    template <typename T>
    const T& Pick(const std::vector<T>& elements)
    {
        return elements[Below(elements.size())];
    }

    /** @return the number rounded up or down, so that the mean is the number */
    uint32_t Round(double number)
    {
        return static_cast<uint32_t>(number + Unit());
    }

    /** Puts the elements in random order; std::shuffle differs between standard libraries. */
    template <typename T>
    void Shuffle(std::vector<T>& elements)
    {
        for (std::size_t left = elements.size(); left > 1; --left)
        {
            std::swap(elements[left - 1], elements[Below(left)]);
        }
    }

    /** @return the numbers from 0 to `count` - 1 in random order */
    std::vector<uint32_t> Permutation(uint32_t count)
    {
        std::vector<uint32_t> numbers(count);
        std::iota(numbers.begin(), numbers.end(), 0);
        Shuffle(numbers);
        return numbers;
    }

  private:
    Ptr<UniformRandomVariable> m_uniform{CreateObject<UniformRandomVariable>()};
};

} // namespace ns3::discovery

#endif // DISCOVERY_RANDOM_SOURCE_H
