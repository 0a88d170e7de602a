// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol-registry.h"
#include "helper/settings/defaults.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "model/jobs/job-policy.h"
#include "options.h"

#include "ns3/discovery-timeline.h"

#include <algorithm>
#include <iterator>

namespace ns3::discovery
{

ProtocolRow::ProtocolRow(ProtocolEntry entry,
                         const std::string& text,
                         ScenarioSettings settings,
                         const Timeline* timeline)
    : m_entry(std::move(entry)),
      m_settings(std::move(settings)),
      m_timeline(timeline),
      m_options(ListOptions(m_entry))
{
    for (const ProtocolOption& option : ListPeerOptions())
    {
        m_options.push_back(option);
    }
    const std::map<std::string, std::string> changed = ListChangedOptions(m_settings);
    for (const ProtocolOption& option : m_options)
    {
        if (const auto found = changed.find(option.name);
            found != changed.end() && IsBuiltIn(option))
        {
            Set(option.name, found->second);
        }
    }
    if (!m_entry.presets.empty())
    {
        ReadOptions(m_entry.name + ":" + Join(m_entry.presets, ":"), m_preset);
    }
    ReadOptions(text, m_own);

    setup.name = text;
    setup.typeId = m_entry.type.GetName();
    setup.survivesChurn = m_entry.survivesChurn;
    setup.findsAll = m_entry.findsAll;
    setup.upkeep = m_settings.upkeep;
    setup.begin = [](const PeerSet& /* peers */) {}; // so that a script can call it without asking
    WithErrorContext(m_own.empty() ? "" : "protocol " + Quote(text), [this] {
        m_entry.linking.setUp(*this);
        if (m_entry.setUp)
        {
            m_entry.setUp(*this);
        }
    });
    for (const char* option : {"upkeepInterval", "failureTimeout", "queryRetries"})
    {
        MarkIdle(option, !setup.upkeep && !linksWithUpkeep);
    }
    const Ptr<PeerApplication> peer = Create<PeerApplication>();
    auto getTime = [&peer](const char* attribute) {
        TimeValue time;
        peer->GetAttribute(attribute, time);
        return time.Get();
    };
    MarkIdle("serviceQueue",
             m_settings.hosts.empty() && (getTime("ServiceTime") + getTime("RecordTime")).IsZero());
    if (m_timeline && m_timeline->updates.GetN() + m_timeline->jobs.GetN() > 0 &&
        !IsIdle("publishEvery") && getTime("PublishEvery") * 4 > m_timeline->duration)
    {
        Note(text +
             " publishes each item's first change at once and its last after the end, so a "
             "`duration` of under four times `publishEvery` overstates the bytes of updates");
    }
    if (std::none_of(m_options.begin(),
                     m_options.end(),
                     [](const ProtocolOption& option) { return option.name == "ttl"; }) &&
        GetDefault("ns3::discovery::OverlayProtocol::Ttl") != SettingValue(0.0))
    {
        Note(text + " is not limited by `ttl`");
    }
    for (const char* option : {"jobPick", "jobCandidates", "jobOwnFirst", "jobPatience"})
    {
        MarkIdle(option, m_settings.workload.jobs.empty());
    }
    setup.jobAttributes = GetValuesFor(JobPolicy::GetTypeId());
    setup.configure = MakeConfigure();
}

void
ProtocolRow::ReadOptions(const std::string& text, std::set<std::string>& given)
{
    const std::vector<std::string_view> parts = Split(text, ':');
    for (auto part = parts.begin() + 1; part != parts.end(); ++part)
    {
        const std::size_t equals = std::min(part->find('='), part->size());
        const std::string option(part->substr(0, equals));
        WithErrorContext("protocol " + Quote(text), [&] {
            Set(option, std::string(part->substr(std::min(equals + 1, part->size()))));
            if (!given.insert(option).second)
            {
                throw InputError("it has " + option + " twice");
            }
        });
    }
}

const ProtocolOption&
ProtocolRow::Find(const std::string& option) const
{
    std::vector<std::string> names;
    for (const ProtocolOption& known : m_options)
    {
        if (known.name == option)
        {
            return known;
        }
        names.push_back(known.name);
    }
    throw InputError(Quote(option) + " is no option of " + m_entry.name + ", which has " +
                     Join(names, ", "));
}

void
ProtocolRow::Set(const std::string& option, const std::string& text)
{
    const ProtocolOption& found = Find(option);
    m_values[found.attribute] = WithErrorContext(option + "=" + Quote(text), [&] {
        return ParseValue(found.attribute, NormalizeOption(found, text));
    });
}

/** @return what the set-up configures, followed by the row's values */
std::function<void(PeerHelper&)>
ProtocolRow::MakeConfigure() const
{
    // A protocol that runs inside the row's own gets its values from the row's linking.
    std::map<std::string, Ptr<AttributeValue>> values;
    std::copy_if(m_values.begin(),
                 m_values.end(),
                 std::inserter(values, values.end()),
                 [this](const auto& value) {
                     const TypeId type = SplitAttribute(value.first).first;
                     return !type.IsChildOf(DiscoveryProtocol::GetTypeId()) || IsOwnProtocol(type);
                 });
    return [first = setup.configure, values](PeerHelper& helper) {
        if (first)
        {
            first(helper);
        }
        for (const auto& [attribute, value] : values)
        {
            const auto [type, name] = SplitAttribute(attribute);
            if (type.IsChildOf(DiscoveryProtocol::GetTypeId()))
            {
                helper.SetProtocolAttribute(name, *value);
            }
            else if (type == PeerApplication::GetTypeId())
            {
                helper.SetAttribute(name, *value);
            }
            else if (type == MessageTransport::GetTypeId())
            {
                helper.SetTransportAttribute(name, *value);
            }
        }
    };
}

Ptr<Object>
ProtocolRow::CreateObjectOf(const TypeId& type) const
{
    PeerHelper helper(setup.typeId, Schema());
    MakeConfigure()(helper);
    if (IsOwnProtocol(type))
    {
        return helper.CreateProtocol();
    }
    if (type == PeerApplication::GetTypeId())
    {
        return helper.CreateApplication();
    }
    if (type == MessageTransport::GetTypeId())
    {
        return helper.CreateTransport();
    }
    ObjectFactory factory;
    factory.SetTypeId(type);
    for (const auto& [name, value] : GetValuesFor(type))
    {
        factory.Set(name, *value);
    }
    return factory.Create();
}

bool
ProtocolRow::IsOwnProtocol(const TypeId& type) const
{
    return type.IsChildOf(DiscoveryProtocol::GetTypeId()) &&
           (m_entry.type == type || m_entry.type.IsChildOf(type));
}

std::map<std::string, Ptr<AttributeValue>>
ProtocolRow::GetValuesFor(const TypeId& type) const
{
    std::map<std::string, Ptr<AttributeValue>> values;
    for (const auto& [attribute, value] : m_values)
    {
        if (const auto [holder, name] = SplitAttribute(attribute);
            type == holder || type.IsChildOf(holder))
        {
            values[name] = value;
        }
    }
    return values;
}

Ptr<AttributeValue>
ProtocolRow::GetValue(const std::string& option) const
{
    const auto [type, name] = SplitAttribute(Find(option).attribute);
    TypeId::AttributeInformation info;
    type.LookupAttributeByName(name, &info);
    const Ptr<AttributeValue> value = info.checker->Create();
    CreateObjectOf(type)->GetAttribute(name, *value);
    return value;
}

std::string
ProtocolRow::Get(const std::string& option) const
{
    return ToText(ShowValue(Find(option).attribute, GetValue(option)));
}

bool
ProtocolRow::IsOwn(const std::string& option) const
{
    return m_own.count(option) > 0 || m_preset.count(option) > 0;
}

bool
ProtocolRow::IsPreset(const std::string& option) const
{
    return m_own.count(option) == 0 && m_preset.count(option) > 0;
}

void
ProtocolRow::MarkIdle(const std::string& option, bool condition)
{
    if (condition)
    {
        m_idle.insert(Find(option).name);
    }
}

bool
ProtocolRow::IsIdle(const std::string& option) const
{
    return m_idle.count(option) > 0;
}

void
ProtocolRow::Note(const std::string& text)
{
    setup.note += (setup.note.empty() ? "" : "; ") + text;
}

} // namespace ns3::discovery
