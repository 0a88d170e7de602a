// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INDEX_LAYOUT_H
#define DISCOVERY_INDEX_LAYOUT_H

#include "discovery-joint-grid.h"

#include <memory>

namespace ns3::discovery
{

/** A part of a bitmap that changes and travels by itself. */
using FieldId = uint16_t;

/** Some fields. */
using Fields = boost::container::small_vector<FieldId, 4>;

/** What a bitmap has beside the bins of each attribute. */
struct IndexExtras
{
    friend bool operator==(const IndexExtras& a, const IndexExtras& b)
    {
        return a.gateway == b.gateway && a.jointAxes == b.jointAxes && a.jointCells == b.jointCells;
    }

    bool gateway{false};                ///< a bit for peers with a link to another group
    std::vector<AttributeId> jointAxes; ///< of a JointGrid, if there is one
    uint32_t jointCells{0};             ///< the most that it has
};

/**
 * Lays fields side by side in one Bitmap, each from the start of a word: the extras, and then the
 * bins of each attribute. So nothing moves when the schema grows.
 */
class IndexLayout
{
  public:
    static constexpr uint32_t MAX_FIELDS = Schema::MAX_ATTRIBUTES + 2; ///< with both extras
    static constexpr uint32_t GATEWAY_BIT = 0;                         ///< if there is one

    /** Lays out the schema's attributes. */
    explicit IndexLayout(std::shared_ptr<const Schema> schema, IndexExtras extras = {});

    /** @return a layout that peers made one after another with the same schema have in common */
    static std::shared_ptr<const IndexLayout> Share(const std::shared_ptr<const Schema>& schema,
                                                    const IndexExtras& extras = {});

    /** @return what it has beside the attributes */
    const IndexExtras& GetExtras() const
    {
        return m_extras;
    }

    /** @return the grid; null if there is none */
    const JointGrid* GetGrid() const
    {
        return m_grid ? &*m_grid : nullptr;
    }

    /** @return the field of the grid, which must exist */
    FieldId GetGridField() const
    {
        return m_nExtras - 1;
    }

    /** @return the number of fields */
    FieldId GetNFields() const
    {
        return static_cast<FieldId>(m_sizes.size());
    }

    /** @return the field of an attribute */
    FieldId GetField(AttributeId attribute) const
    {
        return m_nExtras + attribute;
    }

    /** @return the attribute of a field that is no extra */
    std::optional<AttributeId> GetAttribute(FieldId field) const
    {
        return field < m_nExtras ? std::nullopt : std::optional<AttributeId>(field - m_nExtras);
    }

    /** @return the bins of the attribute */
    const Bins& GetBins(AttributeId attribute) const
    {
        return m_bins[attribute];
    }

    /** @return those, or its axis of the grid if that has more */
    const Bins& GetFinestBins(AttributeId attribute) const;

    /** @return the number of bits in the field */
    uint32_t GetNBits(FieldId field) const
    {
        return m_sizes[field];
    }

    /** @return the positions of the field's bits */
    BitRange GetBits(FieldId field) const
    {
        const uint32_t first = m_firstWords[field] * Bitmap::WORD_BITS;
        return {first, first + m_sizes[field]};
    }

    /** @return the positions of the field's words */
    BitRange GetWords(FieldId field) const
    {
        return {m_firstWords[field], m_firstWords[field + 1]};
    }

    /** @return the words of a bitmap of all fields */
    uint32_t GetNWords() const
    {
        return m_firstWords.back();
    }

    /** @return a bitmap with room for all fields, and no bit set */
    Bitmap MakeBitmap() const;

    /** @return the bit that stands for the value */
    uint32_t Locate(AttributeId attribute, const Value& value) const;

    /** @return the bits that stand for what the predicate accepts */
    BitRange Cover(const Predicate& predicate) const;

    /** Calls a function with the field and the position of each bit that stands for the item. */
    template <typename Visitor>
    void VisitBits(const Item& item, Visitor visit) const
    {
        if (m_grid)
        {
            visit(GetGridField(), GetBits(GetGridField()).begin + m_grid->Locate(item));
        }
        for (const auto& [attribute, value] : item.GetEntries())
        {
            visit(GetField(attribute), Locate(attribute, value));
        }
    }

    /** @return the bitmap of a single item */
    Bitmap Summarize(const Item& item) const;

  private:
    void AddField(uint32_t bits);

    std::shared_ptr<const Schema> m_schema;
    IndexExtras m_extras;
    FieldId m_nExtras{0};
    std::optional<JointGrid> m_grid;
    std::vector<Bins> m_bins;
    std::vector<uint32_t> m_sizes;
    std::vector<uint32_t> m_firstWords;
};

/** A query turned into bits: the Match function of the papers. The layout must outlive it. */
class QueryMask
{
  public:
    /** Covers each predicate of the query. */
    QueryMask(const Query& query, const IndexLayout& layout);

    /** @return false only if the bitmap summarises no match, and no way to another group */
    bool MayMatch(const Bitmap& bitmap) const
    {
        return MayMatch(bitmap.GetWords().data(), bitmap.GetWords().data());
    }

    /** @return what MayMatch() gives for the union of the words of two bitmaps */
    bool MayMatch(const uint64_t* first, const uint64_t* second) const;

    /** @return the fields of a bitmap that rule a match out, each once; none if it may have one */
    Fields FindDecisive(const uint64_t* words) const;

  private:
    struct Node
    {
        Node(const Query& query, const IndexLayout& layout);

        bool MayMatch(const uint64_t* first, const uint64_t* second) const;
        void AddDecisive(const uint64_t* words, Fields& fields) const;

        Query::Kind kind;
        FieldId field{0};
        BitRange bits;
        std::vector<Node> operands;
    };

    bool HasCell(const uint64_t* first, const uint64_t* second) const;

    const IndexLayout* m_layout;
    Node m_root;
    Bitmap m_cells;
};

} // namespace ns3::discovery

#endif // DISCOVERY_INDEX_LAYOUT_H
