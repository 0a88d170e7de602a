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

    /** The same with another count. Cut points that were given are thinned out, and never added. */
    Bins(const AttributeSpec& attribute, uint32_t count);

    /** @return the most bins that can tell the attribute's values apart */
    static uint32_t GetCapacity(const AttributeSpec& attribute);

    /** @return the number of bins */
    uint32_t GetN() const
    {
        return m_count;
    }

    /** @return the bin that holds the value */
    uint32_t Locate(const Value& value) const;

    /** @return the bins that can hold a value which the predicate accepts */
    BitRange Cover(const Predicate& predicate) const;

    /** @return whether the predicate accepts every value that the bin can hold */
    bool IsInside(uint32_t bin, const Predicate& predicate) const;

    /**
     * @return the share of a covered bin that it accepts, if the values there are spread evenly;
     * but 1 for equality with a real or a string, as that is asked where values repeat
     */
    double GetShareInside(uint32_t bin, const Predicate& predicate) const;

    /** @return where each bin but the first begins; none if they are hashed */
    const std::vector<Value>& GetCuts() const
    {
        return m_cuts;
    }

  private:
    uint32_t CountCutsBelow(const Value& value) const;
    std::pair<double, double> GetEnds(uint32_t bin, double bottom, double top) const;

    uint32_t m_count;
    bool m_hashed;
    bool m_integer;
    bool m_numeric;
    double m_min;
    double m_max;
    std::vector<Value> m_cuts;
};

} // namespace ns3::discovery

#endif // DISCOVERY_BINS_H
