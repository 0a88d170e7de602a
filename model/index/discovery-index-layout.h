// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INDEX_LAYOUT_H
#define DISCOVERY_INDEX_LAYOUT_H

#include "discovery-bins.h"

#include <memory>

namespace ns3::discovery
{

/** Lays the bins of all attributes side by side in one Bitmap, each from the start of a word. */
class IndexLayout
{
  public:
    /** Lays out the schema's attributes. */
    explicit IndexLayout(std::shared_ptr<const Schema> schema);

    /** @return a layout that peers made one after another with the same schema have in common */
    static std::shared_ptr<const IndexLayout> Share(const std::shared_ptr<const Schema>& schema);

    /** @return the number of attributes */
    AttributeId GetNAttributes() const
    {
        return static_cast<AttributeId>(m_bins.size());
    }

    /** @return the bins of the attribute */
    const Bins& GetBins(AttributeId attribute) const
    {
        return m_bins[attribute];
    }

    /** @return the positions of the attribute's words */
    BitRange GetWords(AttributeId attribute) const
    {
        return {m_firstWords[attribute], m_firstWords[attribute + 1]};
    }

    /** @return the words of a bitmap of all attributes */
    uint32_t GetNWords() const
    {
        return m_firstWords.back();
    }

    /** @return a bitmap with room for all attributes, and no bit set */
    Bitmap MakeBitmap() const;

    /** @return the bit that stands for the value */
    uint32_t Locate(AttributeId attribute, const Value& value) const;

    /** @return the bits that stand for what the predicate accepts */
    BitRange Cover(const Predicate& predicate) const;

    /** @return the bitmap of a single item */
    Bitmap Summarize(const Item& item) const;

  private:
    std::shared_ptr<const Schema> m_schema;
    std::vector<Bins> m_bins;
    std::vector<uint32_t> m_firstWords;
};

/** A query turned into ranges of bits: the Match function of the papers. */
class QueryMask
{
  public:
    /** Covers each predicate of the query. */
    QueryMask(const Query& query, const IndexLayout& layout);

    /** @return false only if no item that the bitmap summarises matches the query */
    bool MayMatch(const Bitmap& bitmap) const
    {
        return MayMatch(bitmap.GetWords().data(), bitmap.GetWords().data());
    }

    /** @return what MayMatch() gives for the union of the words of two bitmaps */
    bool MayMatch(const uint64_t* first, const uint64_t* second) const;

  private:
    Query::Kind m_kind;
    BitRange m_bits;
    std::vector<QueryMask> m_operands;
};

} // namespace ns3::discovery

#endif // DISCOVERY_INDEX_LAYOUT_H
