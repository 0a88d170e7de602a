// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_LOCALITY_HASH_H
#define DISCOVERY_LOCALITY_HASH_H

#include "ns3/discovery-query.h"

namespace ns3::discovery
{

/** The positions from `first` to `last`, both included, on an axis of 2^64. */
struct AxisRange
{
    uint64_t first{0};         ///< the least position
    uint64_t last{UINT64_MAX}; ///< the greatest
};

/**
 * Maps the values of an attribute to positions in the same order; close values may share one.
 * Numbers go by a cumulative distribution. Strings go letter by letter, with most of the room for
 * `a` to `z`.
 */
class LocalityHash
{
  public:
    /**
     * @param attribute must outlive the hash
     * @param uniform whether numbers go by the attribute's Distribution, if it has one, and so
     * come out evenly spread; otherwise they go linearly over its domain
     */
    LocalityHash(const AttributeSpec& attribute, bool uniform);

    /** @return the position of the value */
    uint64_t Locate(const Value& value) const;

    /** @return the positions of all that the predicate accepts */
    AxisRange Cover(const Predicate& predicate) const;

  private:
    const AttributeSpec& m_attribute;
    bool m_byDistribution;
};

} // namespace ns3::discovery

#endif // DISCOVERY_LOCALITY_HASH_H
