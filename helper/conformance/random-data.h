// SPDX-License-Identifier: GPL-2.0-only

#ifndef RANDOM_DATA_H
#define RANDOM_DATA_H

#include "ns3/discovery-item.h"

#include <functional>
#include <random>

namespace ns3::discovery
{

/** A query as text, and as a test that shares no code with the module's. */
struct RandomQuery
{
    std::string text;                         ///< for the parser
    std::function<bool(const Item&)> matches; ///< the truth
};

/** A random schema, with items and queries whose values often fall on edges or off the domain. */
class RandomData
{
  public:
    explicit RandomData(uint32_t seed);

    /** @return a number from 0 to `count` - 1 */
    uint32_t Below(std::size_t count);

    /** @return so many of the numbers, or all if there are fewer, in random order */
    std::vector<uint32_t> Sample(std::vector<uint32_t> numbers, std::size_t count);

    /** @return an item with any subset of the attributes */
    Item MakeItem();

    /** @return predicates joined by `and` and `or`, at most so deep */
    RandomQuery MakeQuery(int depth = 2);

    /** @return a query for all items that have some attribute */
    RandomQuery MakeWholeDomainQuery();

    Schema schema; ///< of the items and queries

  private:
    Value MakeValue(AttributeType type);
    Binning MakeBinning(AttributeType type);
    RandomQuery MakePredicate();

    std::mt19937 m_random;
};

} // namespace ns3::discovery

#endif // RANDOM_DATA_H
