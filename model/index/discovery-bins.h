// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_BINS_H
#define DISCOVERY_BINS_H

#include "discovery-bitmap.h"

#include "ns3/discovery-query.h"

namespace ns3::discovery
{

/**
 * The bins of one attribute. They are half-open; the first also takes all below the domain, and
 * the last its top and all above.
 */
class Bins
{
  public:
    /** Places the cut points as the attribute's Binning says. */
    explicit Bins(const AttributeSpec& attribute);

    /** @return the number of bins */
    uint32_t GetN() const
    {
        return m_count;
    }

    /** @return the bin that holds the value */
    uint32_t Locate(const Value& value) const;

    /** @return the bins that can hold a value which the predicate accepts */
    BitRange Cover(const Predicate& predicate) const;

  private:
    uint32_t CountCutsBelow(const Value& value) const;

    uint32_t m_count;
    bool m_hashed;
    bool m_integer;
    std::vector<Value> m_cuts;
};

} // namespace ns3::discovery

#endif // DISCOVERY_BINS_H
