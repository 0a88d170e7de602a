// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-index-layout.h"

#include <algorithm>

namespace ns3::discovery
{

IndexLayout::IndexLayout(std::shared_ptr<const Schema> schema, IndexExtras extras)
    : m_schema(std::move(schema)),
      m_extras(std::move(extras)),
      m_firstWords{0}
{
    if (m_extras.gateway)
    {
        AddField(1);
    }
    if (!m_extras.jointAxes.empty())
    {
        AddField(m_grid.emplace(*m_schema, m_extras.jointAxes, m_extras.jointCells).GetN());
    }
    m_nExtras = GetNFields();
    for (AttributeId attribute = 0; attribute < m_schema->GetN(); ++attribute)
    {
        AddField(m_bins.emplace_back(m_schema->Get(attribute)).GetN());
    }
}

void
IndexLayout::AddField(uint32_t bits)
{
    m_sizes.push_back(bits);
    m_firstWords.push_back(m_firstWords.back() + Bitmap::CountWords(bits));
}

std::shared_ptr<const IndexLayout>
IndexLayout::Share(const std::shared_ptr<const Schema>& schema, const IndexExtras& extras)
{
    static std::weak_ptr<const IndexLayout> latest;
    auto layout = latest.lock();
    if (!layout || layout->m_schema != schema || !(layout->m_extras == extras))
    {
        layout = std::make_shared<const IndexLayout>(schema, extras);
        latest = layout;
    }
    return layout;
}

const Bins&
IndexLayout::GetFinestBins(AttributeId attribute) const
{
    const Bins* axis = m_grid ? m_grid->FindBins(attribute) : nullptr;
    return axis && axis->GetN() > m_bins[attribute].GetN() ? *axis : m_bins[attribute];
}

Bitmap
IndexLayout::MakeBitmap() const
{
    return Bitmap(m_firstWords.back() * Bitmap::WORD_BITS);
}

uint32_t
IndexLayout::Locate(AttributeId attribute, const Value& value) const
{
    return GetBits(GetField(attribute)).begin + m_bins[attribute].Locate(value);
}

BitRange
IndexLayout::Cover(const Predicate& predicate) const
{
    const uint32_t first = GetBits(GetField(predicate.attribute)).begin;
    const BitRange bins = m_bins[predicate.attribute].Cover(predicate);
    return {first + bins.begin, first + bins.end};
}

Bitmap
IndexLayout::Summarize(const Item& item) const
{
    Bitmap bitmap = MakeBitmap();
    VisitBits(item, [&bitmap](FieldId, uint32_t bit) { bitmap.Set(bit); });
    return bitmap;
}

QueryMask::Node::Node(const Query& query, const IndexLayout& layout)
    : kind(query.GetKind())
{
    if (kind == Query::Kind::Predicate)
    {
        field = layout.GetField(query.GetPredicate().attribute);
        bits = layout.Cover(query.GetPredicate());
    }
    operands.reserve(query.GetOperands().size());
    for (const Query& operand : query.GetOperands())
    {
        operands.emplace_back(operand, layout);
    }
}

bool
QueryMask::Node::MayMatch(const uint64_t* first, const uint64_t* second) const
{
    if (kind == Query::Kind::Predicate)
    {
        return Bitmap::AnyIn(first, bits) || (second != first && Bitmap::AnyIn(second, bits));
    }
    auto passes = [&](const Node& operand) { return operand.MayMatch(first, second); };
    return kind == Query::Kind::And ? std::all_of(operands.begin(), operands.end(), passes)
                                    : std::any_of(operands.begin(), operands.end(), passes);
}

void
QueryMask::Node::AddDecisive(const uint64_t* words, Fields& fields) const
{
    if (MayMatch(words, words))
    {
        return;
    }
    if (kind == Query::Kind::Predicate && std::count(fields.begin(), fields.end(), field) == 0)
    {
        fields.push_back(field);
    }
    for (const Node& operand : operands)
    {
        operand.AddDecisive(words, fields);
    }
}

QueryMask::QueryMask(const Query& query, const IndexLayout& layout)
    : m_layout(&layout),
      m_root(query, layout)
{
    if (const JointGrid* grid = layout.GetGrid())
    {
        m_cells = grid->Cover(query);
    }
}

bool
QueryMask::HasCell(const uint64_t* first, const uint64_t* second) const
{
    if (!m_layout->GetGrid())
    {
        return true;
    }
    uint32_t word = m_layout->GetWords(m_layout->GetGridField()).begin;
    return std::any_of(m_cells.GetWords().begin(), m_cells.GetWords().end(), [&](uint64_t cells) {
        const uint64_t held = first[word] | second[word];
        ++word;
        return (cells & held) != 0;
    });
}

bool
QueryMask::MayMatch(const uint64_t* first, const uint64_t* second) const
{
    return (m_root.MayMatch(first, second) && HasCell(first, second)) ||
           (m_layout->GetExtras().gateway && (first[0] >> IndexLayout::GATEWAY_BIT & 1) != 0);
}

Fields
QueryMask::FindDecisive(const uint64_t* words) const
{
    Fields fields;
    if (!MayMatch(words, words))
    {
        m_root.AddDecisive(words, fields);
        if (!HasCell(words, words))
        {
            fields.push_back(m_layout->GetGridField());
        }
    }
    return fields;
}

} // namespace ns3::discovery
