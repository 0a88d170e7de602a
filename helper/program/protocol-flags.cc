// SPDX-License-Identifier: GPL-2.0-only

#include "protocol-flags.h"

#include "helper/protocols/options.h"
#include "helper/settings/defaults.h"
#include "model/data/text.h"

#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** Its attributes get flags too, unless such a flag has another meaning that the author cannot know
 * of. */
ProtocolEntry
MakeEntry(const ProtocolSetup& setup, const std::set<std::string>& takenFlags)
{
    ProtocolEntry entry{setup.name, DiscoveryProtocol::GetTypeId(), "", {}};
    TypeId::LookupByNameFailSafe(setup.typeId, &entry.type); // one that is wrong fails if it runs
    entry.linking.setUp = [setup](ProtocolRow& row) {
        const ProtocolSetup asked = std::exchange(row.setup, setup);
        row.setup.name = asked.name;
        row.setup.upkeep |= asked.upkeep;
    };
    entry.place = UINT32_MAX;
    for (ProtocolOption& option : ListOptions(entry))
    {
        if (takenFlags.count(option.name) > 0 && !IsBuiltIn(option))
        {
            option.hasFlag = false;
            entry.options.push_back(option);
        }
    }
    return entry;
}

/** A comma ends a row only before a protocol's name, as the value of an option may be a list. */
std::vector<RowRequest>
ParseRows(const std::string& list, const std::vector<ProtocolEntry>& entries)
{
    std::vector<std::string> words;
    words.reserve(entries.size() + 1);
    for (const ProtocolEntry& entry : entries)
    {
        words.push_back(entry.name);
    }
    words.emplace_back("all");
    std::vector<RowRequest> asked;
    for (const std::string_view piece : Split(list, ','))
    {
        const std::size_t colon = std::min(piece.find(':'), piece.size());
        const std::string name = ToLower(Trim(piece.substr(0, colon)));
        if (!asked.empty() && asked.back().text.find('=') != std::string::npos &&
            std::count(words.begin(), words.end(), name) == 0)
        {
            asked.back().text += "," + std::string(Trim(piece));
            continue;
        }
        const std::size_t choice = ParseChoice(name, words);
        if (name == "all" && colon < piece.size())
        {
            throw InputError("options for all rows are flags of their own");
        }
        for (std::size_t i = 0; i < entries.size(); ++i)
        {
            if (i == choice || name == "all")
            {
                asked.push_back(
                    {i, words[i] + std::string(Trim(piece.substr(colon))), i == choice});
            }
        }
    }
    std::vector<RowRequest> rows;
    for (const RowRequest& row : asked)
    {
        const auto same = std::find_if(rows.begin(), rows.end(), [&row](const RowRequest& other) {
            return other.text == row.text;
        });
        (same == rows.end() ? rows.emplace_back(row) : *same).named |= row.named;
    }
    return rows;
}

/** The options of one name, and the protocols that have them. */
struct Namesakes
{
    std::vector<ProtocolOption> options;
    std::vector<std::string> protocols;
};

std::vector<Namesakes>
GroupByName(const std::vector<ProtocolEntry>& entries, const Flags& flags)
{
    std::vector<Namesakes> groups;
    for (const ProtocolEntry& entry : entries)
    {
        for (ProtocolOption& option : ListOptions(entry))
        {
            option.hasFlag &= !flags.Has(option.name);
            auto group = std::find_if(groups.begin(), groups.end(), [&](const Namesakes& known) {
                return known.options.front().hasFlag && known.options.front().name == option.name;
            });
            option.hasFlag &= group == groups.end() ||
                              TakeSameValues(option.attribute, group->options.front().attribute);
            group = option.hasFlag && group != groups.end() ? group : groups.emplace(groups.end());
            group->options.push_back(option);
            group->protocols.push_back(entry.name);
        }
    }
    return groups;
}

std::string
DescribeOption(const ProtocolOption& option)
{
    const std::vector<std::string> choices =
        option.listChoices ? option.listChoices() : ListChoices(option.attribute);
    return (!option.words.empty() ? "Comma list of " + Join(option.words, ", ") + ", or none. "
            : !choices.empty()    ? "One of " + Join(choices, ", ") + ". "
                                  : "") +
           GetDefaultHelp(option.attribute);
}

/** @return the default, or for `auto` what that stands for, if it is the same in all protocols */
SettingValue
ShowDefault(const ProtocolOption& option)
{
    SettingValue value = GetDefault(option.attribute);
    if (value == SettingValue(std::string("auto")) && !ListChoices(option.attribute).empty())
    {
        const auto [type, name] = SplitAttribute(option.attribute);
        StringValue word;
        if (type.HasConstructor())
        {
            ObjectFactory(type.GetName()).Create()->GetAttribute(name, word);
        }
        value = word.Get();
    }
    return ShowOption(option, value);
}

/** Adds a flag that sets the defaults of options which share its name. */
void
AddOptionFlag(Flags& flags, const std::vector<ProtocolOption>& options)
{
    std::vector<std::string> attributes;
    attributes.reserve(options.size());
    for (const ProtocolOption& option : options)
    {
        attributes.push_back(option.attribute);
    }
    flags.Add(
        options.front().name,
        DescribeOption(options.front()),
        [options](const std::string& text) {
            for (const ProtocolOption& option : options)
            {
                SetDefault(option.attribute, NormalizeOption(option, text));
            }
        },
        [options] {
            const SettingValue first = ShowDefault(options.front());
            auto agrees = [&first](const ProtocolOption& option) {
                return ShowDefault(option) == first;
            };
            return std::all_of(options.begin(), options.end(), agrees) ? first : SettingValue();
        });
    flags.NameAttributes(std::move(attributes));
}

} // namespace

std::vector<ProtocolEntry>
ListEntries(const std::vector<ProtocolSetup>& extra)
{
    std::vector<ProtocolEntry> entries = GetProtocolEntries();
    std::set<std::string> taken;
    for (const ProtocolOption& option : ListAllOptions(entries))
    {
        taken.insert(option.name);
    }
    std::set<std::string> names;
    for (const ProtocolSetup& setup : extra)
    {
        CheckProtocolName(setup.name);
        if (!names.insert(setup.name).second)
        {
            throw InputError("protocol '" + setup.name + "' needs a name of its own");
        }
        entries.erase(std::remove_if(entries.begin(),
                                     entries.end(),
                                     [&setup](const ProtocolEntry& entry) {
                                         return entry.name == setup.name;
                                     }),
                      entries.end());
        entries.push_back(MakeEntry(setup, taken));
    }
    return entries;
}

void
AddProtocolFlag(Flags& flags,
                const std::vector<ProtocolEntry>& entries,
                std::vector<RowRequest>& rows)
{
    rows = ParseRows("all", entries);
    flags.Add(
        "protocol",
        "Comma list of protocols, or all. NAME:option=value:... is a row with options of its own",
        [&entries, &rows](const std::string& text) { rows = ParseRows(text, entries); },
        [&rows] {
            std::vector<std::string> names;
            names.reserve(rows.size());
            for (const RowRequest& row : rows)
            {
                names.push_back(row.text);
            }
            return names;
        });
    for (const ProtocolEntry& entry : entries)
    {
        flags.AddRemark("  " + entry.name,
                        entry.summary.empty() ? entry.type.GetName() : entry.summary);
    }
}

void
AddPeerFlags(Flags& flags)
{
    for (const ProtocolOption& option : ListPeerOptions())
    {
        AddOptionFlag(flags, {option});
    }
}

void
AddOptionFlags(Flags& flags, const std::vector<ProtocolEntry>& entries)
{
    struct Topic
    {
        std::vector<std::string> protocols;
        std::vector<std::vector<ProtocolOption>> flags;
    };

    std::vector<Topic> topics;
    for (const Namesakes& namesakes : GroupByName(entries, flags))
    {
        auto topic = std::find_if(topics.begin(), topics.end(), [&](const Topic& known) {
            return known.protocols == namesakes.protocols;
        });
        topic = topic != topics.end() ? topic : topics.insert(topic, {namesakes.protocols, {}});
        topic->flags.push_back(namesakes.options);
    }
    for (const Topic& topic : topics)
    {
        flags.BeginTopic("Options of " + Join(topic.protocols, ", ") + ":");
        for (const std::vector<ProtocolOption>& options : topic.flags)
        {
            if (options.front().hasFlag)
            {
                AddOptionFlag(flags, options);
            }
            else
            {
                flags.AddRemark(topic.protocols.front() + ":" + options.front().name,
                                DescribeOption(options.front()));
            }
        }
    }
}

std::vector<std::string>
NoteUnusedOptions(const Flags& flags,
                  const std::vector<ProtocolEntry>& entries,
                  const std::vector<ProtocolRow>& rows)
{
    std::vector<std::string> notes;
    auto check = [&](const std::string& given, bool overruled, const auto& sets) {
        bool had = false;
        bool used = false;
        for (const ProtocolRow& row : rows)
        {
            for (const ProtocolOption& option : row.GetOptions())
            {
                had |= sets(option);
                used |= sets(option) && !overruled && !row.IsIdle(option.name) &&
                        !row.IsOwn(option.name);
            }
        }
        const std::string note =
            "--" + given +
            (had ? " has no effect beside the other flags" : " is for other protocols");
        if (flags.WasGiven(given) && !used && std::count(notes.begin(), notes.end(), note) == 0)
        {
            notes.push_back(note);
        }
    };
    for (const ProtocolOption& option : ListAllOptions(entries))
    {
        const bool flagged = flags.Sets(option.name, option.attribute);
        if (flagged)
        {
            check(option.name, false, [&](const ProtocolOption& other) {
                return flags.Sets(option.name, other.attribute);
            });
        }
        check(option.attribute,
              flagged && flags.WasGiven(option.name),
              [&](const ProtocolOption& other) { return other.attribute == option.attribute; });
    }
    for (const ProtocolRow& row : rows)
    {
        for (const ProtocolOption& option : row.GetOptions())
        {
            if (row.IsOwn(option.name) && !row.IsPreset(option.name) && row.IsIdle(option.name))
            {
                notes.push_back(row.setup.name + ": " + option.name +
                                " has no effect beside the other options");
            }
        }
    }
    return notes;
}

} // namespace ns3::discovery
