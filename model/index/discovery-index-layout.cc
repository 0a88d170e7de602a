// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-index-layout.h"

namespace ns3::discovery
{

IndexLayout::IndexLayout(std::shared_ptr<const Schema> schema)
    : m_schema(std::move(schema)),
      m_firstWords{0}
{
    for (AttributeId attribute = 0; attribute < m_schema->GetN(); ++attribute)
    {
        m_bins.emplace_back(m_schema->Get(attribute));
        m_firstWords.push_back(m_firstWords.back() + Bitmap::CountWords(m_bins.back().GetN()));
    }
}

std::shared_ptr<const IndexLayout>
IndexLayout::Share(const std::shared_ptr<const Schema>& schema)
{
    static std::weak_ptr<const IndexLayout> latest;
    auto layout = latest.lock();
    if (!layout || layout->m_schema != schema)
    {
        layout = std::make_shared<const IndexLayout>(schema);
        latest = layout;
    }
    return layout;
}

Bitmap
IndexLayout::MakeBitmap() const
{
    return Bitmap(m_firstWords.back() * Bitmap::WORD_BITS);
}

uint32_t
IndexLayout::Locate(AttributeId attribute, const Value& value) const
{
    return m_firstWords[attribute] * Bitmap::WORD_BITS + m_bins[attribute].Locate(value);
}

BitRange
IndexLayout::Cover(const Predicate& predicate) const
{
    const uint32_t first = m_firstWords[predicate.attribute] * Bitmap::WORD_BITS;
    const BitRange bins = m_bins[predicate.attribute].Cover(predicate);
    return {first + bins.begin, first + bins.end};
}

Bitmap
IndexLayout::Summarize(const Item& item) const
{
    Bitmap bitmap = MakeBitmap();
    for (const auto& [attribute, value] : item.GetEntries())
    {
        bitmap.Set(Locate(attribute, value));
    }
    return bitmap;
}

QueryMask::QueryMask(const Query& query, const IndexLayout& layout)
    : m_kind(query.GetKind())
{
    if (m_kind == Query::Kind::Predicate)
    {
        m_bits = layout.Cover(query.GetPredicate());
    }
    m_operands.reserve(query.GetOperands().size());
    for (const Query& operand : query.GetOperands())
    {
        m_operands.emplace_back(operand, layout);
    }
}

bool
QueryMask::MayMatch(const uint64_t* first, const uint64_t* second) const
{
    if (m_kind == Query::Kind::Predicate)
    {
        return Bitmap::AnyIn(first, m_bits) || (second != first && Bitmap::AnyIn(second, m_bits));
    }
    auto passes = [&](const QueryMask& operand) { return operand.MayMatch(first, second); };
    return m_kind == Query::Kind::And ? std::all_of(m_operands.begin(), m_operands.end(), passes)
                                      : std::any_of(m_operands.begin(), m_operands.end(), passes);
}

} // namespace ns3::discovery
