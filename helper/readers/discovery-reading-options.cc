// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-reading-options.h"

#include "model/data/heading.h"
#include "model/data/text.h"
#include "model/data/units.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

Renames&
Renames::Add(const std::string& oldName, const std::string& newName)
{
    if (Trim(oldName).empty() || Trim(newName).empty())
    {
        throw InputError("a rename needs an old name and a new one");
    }
    for (const auto& entry : m_entries)
    {
        if (FoldName(entry->oldName) == FoldName(oldName))
        {
            throw InputError(Quote(oldName) + " is renamed twice");
        }
    }
    m_entries.push_back(std::make_shared<Entry>(
        Entry{std::string(Trim(oldName)), std::string(Trim(newName)), false}));
    return *this;
}

Renames::Entry*
Renames::Find(std::string_view written) const
{
    for (const std::string_view name : {written, Heading(written).name})
    {
        for (const auto& entry : m_entries)
        {
            if (FoldName(entry->oldName) == FoldName(name))
            {
                return entry.get();
            }
        }
    }
    return nullptr;
}

bool
Renames::Has(std::string_view written) const
{
    return Find(written) != nullptr;
}

std::string
Renames::Apply(const std::string& written) const
{
    Entry* entry = Find(written);
    if (entry == nullptr)
    {
        return written;
    }
    entry->used = true;
    const Heading heading(written);
    const std::string unit(heading.unit.empty() ? heading.suffix : heading.unit);
    const bool keepsUnit =
        (FindUnit(unit) || FindUnit(ToLower(unit))) && Heading(entry->newName).suffix.empty();
    return keepsUnit ? entry->newName + " (" + unit + ")" : entry->newName;
}

std::vector<std::string>
Renames::List(bool onlyUnused) const
{
    std::vector<std::string> list;
    for (const auto& entry : m_entries)
    {
        if (!onlyUnused || !entry->used)
        {
            list.push_back(entry->oldName + "=" + entry->newName);
        }
    }
    return list;
}

} // namespace ns3::discovery
