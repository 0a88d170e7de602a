// SPDX-License-Identifier: GPL-2.0-only

#include "options.h"

#include "helper/settings/defaults.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/jobs/job-policy.h"

#include "ns3/discovery-timeline.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

/** @return whether one of the options is the attribute, or stands for it */
bool
Covers(const std::vector<ProtocolOption>& options, const std::string& attribute)
{
    const std::string name = attribute.substr(attribute.rfind(':') + 1);
    return std::any_of(options.begin(), options.end(), [&](const ProtocolOption& option) {
        return option.attribute == attribute ||
               std::count(option.replaces.begin(), option.replaces.end(), name) > 0;
    });
}

/** @return the attribute's name with a small first letter, or if that is taken after the protocol's
 */
std::string
NameOption(const ProtocolEntry& entry,
           const std::string& attribute,
           std::vector<ProtocolOption> others)
{
    const std::vector<ProtocolOption> common = ListPeerOptions();
    others.insert(others.end(), common.begin(), common.end());
    const std::string name = ToLower(attribute.substr(0, 1)) + attribute.substr(1);
    const bool taken =
        std::any_of(others.begin(), others.end(), [&name](const ProtocolOption& other) {
            return other.name == name;
        });
    return taken ? FoldName(entry.name) + attribute : name;
}

void
CountUses(const Query& query, std::map<AttributeId, uint64_t>& uses)
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        ++uses[query.GetPredicate().attribute];
    }
    // Without a limit, an order prunes nothing.
    if (const auto attribute = query.GetSelection().orderBy;
        attribute && query.GetSelection().limit > 0)
    {
        ++uses[*attribute];
    }
    for (const Query& operand : query.GetOperands())
    {
        CountUses(operand, uses);
    }
}

/** @return the attributes that the queries ask about most, as a user would index them */
std::string
ChooseAxes(const Timeline& timeline, std::size_t most)
{
    std::map<AttributeId, uint64_t> uses;
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        CountUses(lookup.query, uses);
    }
    for (const Timeline::Job& job : timeline.jobs)
    {
        // However many values a job would take of an attribute, that is one need.
        std::map<AttributeId, uint64_t> own;
        CountUses(job.needs, own);
        for (const auto& [attribute, count] : own)
        {
            ++uses[attribute];
        }
    }
    if (timeline.lastAttributeAt)
    {
        uses.erase(timeline.schema.GetN() - 1);
    }
    while (uses.size() > most)
    {
        uses.erase(std::min_element(uses.begin(), uses.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        }));
    }
    std::vector<std::string> names;
    names.reserve(uses.size());
    for (const auto& [attribute, count] : uses)
    {
        names.push_back(timeline.schema.Get(attribute).name);
    }
    return Join(names, ",");
}

} // namespace

std::vector<ProtocolOption>
ListPeerOptions()
{
    const std::string application = "ns3::discovery::PeerApplication::";
    const std::string transport = "ns3::discovery::MessageTransport::";
    const std::string jobs = JobPolicy::GetTypeId().GetName() + "::";
    return {{"queryTimeout", application + "QueryTimeout"},
            {"replyValues", application + "ReplyValues"},
            {"reliable", transport + "Reliable"},
            {"upkeepInterval", application + "UpkeepInterval"},
            {"failureTimeout", transport + "FailureTimeout"},
            {"queryRetries", application + "QueryRetries"},
            {"serviceTime", application + "ServiceTime"},
            {"recordTime", application + "RecordTime"},
            {"serviceQueue", application + "ServiceQueue"},
            {"publishEvery", application + "PublishEvery"},
            {"jobPick", jobs + "Pick"},
            {"jobCandidates", jobs + "Candidates"},
            {"jobOwnFirst", jobs + "OwnFirst"},
            {"jobPatience", jobs + "Patience"}};
}

std::vector<ProtocolOption>
ListOptions(const ProtocolEntry& entry)
{
    std::vector<ProtocolOption> options = entry.linking.options;
    options.insert(options.end(), entry.options.begin(), entry.options.end());
    // A protocol that is built on another has that one's options under the same names.
    for (const ProtocolEntry& other : GetProtocolEntries())
    {
        for (const ProtocolOption& option : other.options)
        {
            const TypeId holder = SplitAttribute(option.attribute).first;
            if ((entry.type == holder || entry.type.IsChildOf(holder)) &&
                !Covers(options, option.attribute))
            {
                options.push_back(option);
            }
        }
    }
    for (TypeId type = entry.type; type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation info = type.GetAttribute(i);
            if (IsPlainSetting(info) && info.accessor->HasSetter() &&
                !Covers(options, type.GetAttributeFullName(i)))
            {
                options.push_back(
                    {NameOption(entry, info.name, options), type.GetAttributeFullName(i)});
            }
        }
    }
    return options;
}

std::vector<ProtocolOption>
ListAllOptions(const std::vector<ProtocolEntry>& entries)
{
    std::vector<ProtocolOption> all = ListPeerOptions();
    for (const ProtocolEntry& entry : entries)
    {
        const std::vector<ProtocolOption> options = ListOptions(entry);
        all.insert(all.end(), options.begin(), options.end());
    }
    return all;
}

std::pair<TypeId, std::string>
SplitAttribute(const std::string& attribute)
{
    if (!HasDefault(attribute) || attribute.find("::") == std::string::npos)
    {
        throw InputError("an option names " + Quote(attribute) +
                         ", which is no attribute of a registered TypeId");
    }
    const std::size_t split = attribute.rfind("::");
    return {TypeId::LookupByName(attribute.substr(0, split)), attribute.substr(split + 2)};
}

bool
IsBuiltIn(const ProtocolOption& option)
{
    return SplitAttribute(option.attribute).first.GetGroupName() == "ResourceDiscovery";
}

std::string
NormalizeOption(const ProtocolOption& option, const std::string& text)
{
    if (option.listChoices)
    {
        const std::vector<std::string> choices = option.listChoices();
        return choices[ParseChoice(text, choices)];
    }
    if (option.words.empty())
    {
        return std::holds_alternative<bool>(GetDefault(option.attribute)) ? text
                                                                          : TextKind().parse(text);
    }
    std::vector<std::string> words = option.words;
    words.emplace_back("none");
    std::set<std::size_t> positions;
    for (const std::string_view word : Split(text, ','))
    {
        positions.insert(ParseChoice(std::string(word), words));
    }
    std::vector<std::string> chosen;
    for (const std::size_t position : positions)
    {
        chosen.insert(chosen.end(), position < option.words.size() ? 1 : 0, words[position]);
    }
    return Join(chosen, ",");
}

SettingValue
ShowOption(const ProtocolOption& option, const SettingValue& value)
{
    const std::string text = ToText(value);
    if (option.words.empty())
    {
        return text.empty() ? SettingValue() : value;
    }
    const auto words = text.empty() ? std::vector<std::string_view>() : Split(text, ',');
    return std::vector<std::string>(words.begin(), words.end());
}

void
FitAxes(ProtocolRow& row,
        const std::string& option,
        std::size_t most,
        const std::function<void(const Schema&, const std::string&)>& check)
{
    const Timeline* timeline = row.GetTimeline();
    if (!timeline)
    {
        return;
    }
    if (const std::string axes = row.Get(option); !axes.empty())
    {
        WithErrorContext(
            "`" + option + "`" +
                (timeline->lastAttributeAt ? ", which are fixed before `lastAttributeAt`" : ""),
            [&] { check(timeline->GetFirstSchema(), axes); });
    }
    else if (const std::string chosen = ChooseAxes(*timeline, most); !chosen.empty())
    {
        row.Set(option, chosen);
    }
}

} // namespace ns3::discovery
