// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol-registry.h"
#include "model/data/text.h"
#include "options.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

std::map<std::string, ProtocolEntry>&
GetRegistry()
{
    static std::map<std::string, ProtocolEntry> registry;
    return registry;
}

std::string&
GetRegistrationError()
{
    static std::string error;
    return error;
}

void
ReportRegistrationError()
{
    if (!GetRegistrationError().empty())
    {
        throw InputError(std::exchange(GetRegistrationError(), ""));
    }
}

void
CheckEntry(const ProtocolEntry& entry)
{
    CheckProtocolName(entry.name);
    if (entry.type == TypeId() || !entry.type.IsChildOf(DiscoveryProtocol::GetTypeId()) ||
        !entry.type.HasConstructor() || !entry.linking.setUp)
    {
        throw InputError(
            "protocol " + Quote(entry.name) +
            " needs a linking, and the TypeId of a DiscoveryProtocol with a constructor");
    }
}

} // namespace

void
CheckProtocolName(const std::string& name)
{
    if (name.empty() || name == "all" ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos)
    {
        throw InputError("protocol '" + name +
                         "' needs a name of its own, in lower-case letters and digits");
    }
}

ProtocolRegistration::ProtocolRegistration(ProtocolEntry entry)
{
    try
    {
        CheckEntry(entry);
    }
    catch (const InputError& error) // which nobody could catch before main()
    {
        GetRegistrationError() = error.what();
        return;
    }
    const std::string name = entry.name;
    GetRegistry().insert_or_assign(name, std::move(entry));
}

std::vector<ProtocolEntry>
GetProtocolEntries()
{
    ReportRegistrationError();
    std::vector<ProtocolEntry> entries;
    for (const auto& [name, entry] : GetRegistry())
    {
        entries.push_back(entry);
    }
    std::stable_sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
        return a.place.value_or(UINT32_MAX) < b.place.value_or(UINT32_MAX);
    });
    return entries;
}

ProtocolEntry
FindProtocolEntry(const std::string& text)
{
    const std::string name = text.substr(0, text.find(':'));
    const auto found = GetRegistry().find(name);
    if (found == GetRegistry().end())
    {
        throw InputError("unknown protocol " + Quote(name) + "; there are " +
                         Join(GetProtocolNames(), ", "));
    }
    return found->second;
}

ProtocolEntry
MakeNamedRow(std::string name, const std::string& row, std::string color)
{
    ProtocolEntry entry = FindProtocolEntry(row);
    const std::vector<std::string_view> parts = Split(row, ':');
    for (auto part = parts.begin() + 1; part != parts.end(); ++part)
    {
        const std::string option = std::string(part->substr(0, part->find('='))) + "=";
        auto isReplaced = [&option](const std::string& preset) {
            return (preset + "=").rfind(option, 0) == 0;
        };
        entry.presets.erase(std::remove_if(entry.presets.begin(), entry.presets.end(), isReplaced),
                            entry.presets.end());
        entry.presets.emplace_back(*part);
    }
    entry.name = std::move(name);
    entry.summary = "The same as " + row;
    entry.color = std::move(color);
    entry.place.reset();
    return entry;
}

Linking
LinkWith(std::function<void(const PeerSet&, int64_t)> link)
{
    return {[link = std::move(link)](ProtocolRow& row) { row.setup.link = link; }};
}

} // namespace ns3::discovery
