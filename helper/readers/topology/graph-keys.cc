// SPDX-License-Identifier: GPL-2.0-only

#include "graph-keys.h"

#include "helper/readers/cell-parser.h"

#include <algorithm>
#include <iterator>

namespace ns3::discovery
{

GraphKeys::GraphKeys(Renames renames, std::vector<Role> roles)
    : m_renames(std::move(renames)),
      m_roles(std::move(roles))
{
}

std::vector<GraphKeys::Field>
GraphKeys::Take(const GraphFields& fields)
{
    std::vector<Field> taken;
    for (const auto& [written, text] : fields)
    {
        auto found = m_keys.find(written);
        if (found == m_keys.end())
        {
            Key key{written, m_renames.Apply(written)};
            for (const Role role : m_roles)
            {
                if (const auto rank = RankName(key.name, role))
                {
                    key.ranks[role] = m_renames.Has(written) ? *rank - 2 * LOOSE_RANK : *rank;
                }
            }
            found = m_keys.emplace(written, std::move(key)).first;
        }
        if (Key& key = found->second; !IsMissing(text, true))
        {
            const auto number =
                key.numeric ? ParseCellNumber(text, DecimalMark::Point) : std::nullopt;
            key.numeric = number.has_value();
            key.positive |= number && number->number > 0;
            taken.push_back({&key, text});
        }
    }
    return taken;
}

std::vector<GraphKeys::Field>
GraphKeys::Find(const std::vector<Field>& fields, Role role)
{
    std::vector<Field> found;
    std::copy_if(fields.begin(),
                 fields.end(),
                 std::back_inserter(found),
                 [role](const Field& field) { return field.key->ranks.count(role) > 0; });
    std::stable_sort(found.begin(), found.end(), [role](const Field& a, const Field& b) {
        return a.key->ranks.at(role) < b.key->ranks.at(role);
    });
    return found;
}

std::vector<const GraphKeys::Key*>
GraphKeys::ListUnread() const
{
    std::vector<const Key*> unread;
    for (const auto& [written, key] : m_keys)
    {
        if (!key.read)
        {
            unread.push_back(&key);
        }
    }
    return unread;
}

} // namespace ns3::discovery
