// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ZIPF_TABLE_H
#define DISCOVERY_ZIPF_TABLE_H

#include "helper/readers/schema-reader.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

/** Draws from a Zipf distribution. */
class ZipfTable
{
  public:
    /** Takes the distribution, cut off below `first` and above `last`, which it must have. */
    ZipfTable(const Zipf& zipf, uint32_t first, uint32_t last)
        : m_first(first)
    {
        for (uint32_t rank = first; rank <= last; ++rank)
        {
            const double weight = std::pow(static_cast<double>(rank) / first, -zipf.skew);
            m_sums.push_back(weight + (m_sums.empty() ? 0 : m_sums.back()));
        }
    }

    /** @return the number that a share `p`, from 0 to 1, of all draws lies below */
    uint32_t GetQuantile(double p) const
    {
        return m_first + (std::upper_bound(m_sums.begin(), m_sums.end() - 1, p * m_sums.back()) -
                          m_sums.begin());
    }

  private:
    uint32_t m_first;
    std::vector<double> m_sums; // of the weights so far
};

} // namespace ns3::discovery

#endif // DISCOVERY_ZIPF_TABLE_H
