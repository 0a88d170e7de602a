// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_KEYWORD_SPACE_H
#define DISCOVERY_KEYWORD_SPACE_H

#include "discovery-hilbert-curve.h"

namespace ns3::discovery
{

/** The space of Squid and of the prefix hash tree: an axis for each of some attributes, and a
 * Hilbert curve through it. */
class KeywordSpace
{
  public:
    /**
     * @param schema must outlive the space
     * @param axes 1 to 8 different attributes; otherwise InputError is thrown
     * @param uniform as for LocalityHash
     */
    KeywordSpace(const Schema& schema, std::vector<AttributeId> axes, bool uniform);

    /** @return the item's key. Without an attribute, it lies at the bottom of that axis. */
    RingKey Locate(const Item& item) const;

  private:
    friend class CurveRegion;

    LocalityHash GetHash(uint32_t axis) const;

    const Schema& m_schema;
    std::vector<AttributeId> m_axes;
    bool m_uniform;
};

/**
 * The part of a KeywordSpace in which the matches of a query can lie. A cluster is a stretch of
 * the curve inside it. All methods give clusters in order, and none visits the cells one by one.
 */
class CurveRegion
{
  public:
    /** A predicate on an attribute that has no axis rules out nothing. */
    CurveRegion(const KeywordSpace& space, const Query& query);

    /**
     * @param maxDepth the bits of a key to look at: the curve's order times its dimensions
     * @param maxClusters a coarser curve is used where a finer one would give more
     * @return the clusters on the finest curve that the limits allow
     */
    std::vector<KeyRange> FindClusters(uint32_t maxDepth, std::size_t maxClusters) const;

    /** @return the box of the whole space */
    const CurveBox& GetWhole() const
    {
        return m_whole;
    }

    /** @return false only if no match can lie in the box */
    bool Touches(const CurveBox& box) const
    {
        return Compare(m_condition, box) != Overlap::None;
    }

    /** @return the clusters of the first approximation that splits the region; none if empty */
    std::vector<KeyRange> FindFirstClusters() const;

    /**
     * Refines the cubes that hold the start of the range, for as long as they reach before it.
     * @return their sub-clusters within the range; together they hold all of the region there
     */
    std::vector<KeyRange> Refine(const KeyRange& range) const;

  private:
    /** How much of a box is in the region. `Some` may be too hopeful, and too timid. */
    enum class Overlap
    {
        None,
        Some,
        All
    };

    struct Condition
    {
        Query::Kind kind;
        uint32_t axis{0};
        AxisRange range{};
        std::vector<Condition> operands{};
    };

    static Condition Compile(const KeywordSpace& space, const Query& query);
    static Overlap Compare(const Condition& condition, const CurveBox& box);
    void CollectCubes(const CurveBox& box,
                      const KeyRange& range,
                      std::vector<CurveBox>& cubes) const;
    void RefineCube(const CurveBox& cube,
                    const KeyRange& range,
                    std::vector<KeyRange>& found) const;

    CurveBox m_whole;
    Condition m_condition;
};

} // namespace ns3::discovery

#endif // DISCOVERY_KEYWORD_SPACE_H
