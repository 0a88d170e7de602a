// SPDX-License-Identifier: GPL-2.0-only

// The calls that PeerApplication hands to its parts.

#include "peer-application.h"
#include "peer/change-throttle.h"
#include "peer/lookups.h"
#include "peer/mailbox.h"
#include "peer/presence.h"
#include "peer/processor.h"
#include "peer/schema-spreader.h"
#include "underlay/host-profile.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-query-parser.h"

#include <cmath>
#include <utility>

namespace ns3::discovery
{

PeerLookups&
PeerApplication::GetLookups()
{
    if (!m_lookups)
    {
        m_lookups = std::make_unique<PeerLookups>(*this);
    }
    return *m_lookups;
}

PeerMailbox&
PeerApplication::GetMailbox()
{
    if (!m_mailbox)
    {
        m_mailbox = std::make_unique<PeerMailbox>(*this);
    }
    return *m_mailbox;
}

PeerPresence&
PeerApplication::GetPresence()
{
    if (!m_presence)
    {
        m_presence = std::make_unique<PeerPresence>(*this);
    }
    return *m_presence;
}

SchemaSpreader&
PeerApplication::GetSpreader()
{
    if (!m_spreader)
    {
        m_spreader = std::make_unique<SchemaSpreader>(*this);
    }
    return *m_spreader;
}

void
PeerApplication::StartProtocol()
{
    m_transport->SetDetectFailures(m_upkeep || DetectsFailures());
    m_protocol->Start();
    if (m_spreader)
    {
        m_spreader->Tell(m_protocol->GetNeighbors(), {});
    }
    if (m_presence)
    {
        m_presence->JoinIfWaiting();
    }
    if (m_upkeep)
    {
        SetUpkeep(true);
    }
    if (m_lookups)
    {
        m_lookups->BeginAll();
    }
}

OperationId
PeerApplication::Lookup(std::string_view text, ResultCallback callback)
{
    return Lookup(ParseQuery(text, *GetSchema()), std::move(callback));
}

OperationId
PeerApplication::Lookup(const Query& query, ResultCallback callback)
{
    query.Check(*GetSchema());
    const OperationId id = StartOperation();
    GetLookups().Open(id, query, std::move(callback));
    return id;
}

void
PeerApplication::SendMessage(const PeerAddress& to, const Bytes& payload, uint8_t channel)
{
    GetMailbox().Send(to, payload, channel);
}

void
PeerApplication::SetMessageCallback(MessageCallback received,
                                    uint8_t channel,
                                    MessageCallback undelivered)
{
    GetMailbox().Listen(channel, std::move(received), std::move(undelivered));
}

std::optional<CountEstimate>
PeerApplication::EstimateCount(std::string_view text) const
{
    return EstimateCount(ParseQuery(text, *GetSchema()));
}

std::optional<CountEstimate>
PeerApplication::EstimateCount(const Query& query) const
{
    query.Check(*GetSchema());
    return IsRunning() ? m_protocol->EstimateCount(query) : std::nullopt;
}

void
PeerApplication::DeliverMatches(const OperationId& id, std::vector<Match> matches)
{
    if (m_lookups && IsSearching())
    {
        m_processor->Hold([this, id, held = std::move(matches)]() mutable {
            m_lookups->AddMatches(id, std::move(held));
        });
    }
    else if (m_lookups)
    {
        m_lookups->AddMatches(id, std::move(matches));
    }
}

void
PeerApplication::NotifyCutShort(const OperationId& id)
{
    if (m_lookups)
    {
        m_lookups->NotifyCutShort(id);
    }
}

void
PeerApplication::FinishQuery(const OperationId& id, QueryStatus status)
{
    if (m_lookups && IsSearching())
    {
        m_processor->Hold([this, id, status] { m_lookups->FinishSending(id, status); });
    }
    else if (m_lookups)
    {
        m_lookups->FinishSending(id, status);
    }
}

void
PeerApplication::StopLookups()
{
    if (m_lookups)
    {
        m_lookups->StopAll();
    }
}

void
PeerApplication::Join(const PeerAddress& contact)
{
    GetPresence().Join(contact);
}

void
PeerApplication::Leave(const Time& linger)
{
    GetPresence().Leave(linger);
}

void
PeerApplication::Crash()
{
    GetPresence().Crash();
}

void
PeerApplication::SetUpkeep(bool on)
{
    m_upkeep = on;
    if (!IsRunning())
    {
        return;
    }
    if (on)
    {
        m_transport->SetDetectFailures(true);
        ScheduleFirstRound();
    }
    else if (m_presence)
    {
        m_presence->StopRounds();
    }
    m_protocol->NotifyUpkeep(on);
}

/** A new interval starts the rounds anew too, as other peers count by it at once. */
void
PeerApplication::ScheduleFirstRound()
{
    if (m_upkeep && IsRunning())
    {
        GetPresence().StartRounds();
    }
}

bool
PeerApplication::GetUpkeep() const
{
    return m_upkeep;
}

bool
PeerApplication::DetectsFailures() const
{
    return m_transport && m_transport->DetectsFailures();
}

Time
PeerApplication::GetUpkeepInterval() const
{
    return m_upkeepInterval;
}

uint32_t
PeerApplication::GetIncarnation() const
{
    return m_transport ? m_transport->GetIncarnation() : 0;
}

uint32_t
PeerApplication::TakeToken()
{
    return ++m_lastToken;
}

void
PeerApplication::SetContacts(const std::vector<PeerAddress>& contacts)
{
    GetPresence().SetContacts(contacts);
}

std::vector<PeerAddress>
PeerApplication::GetContacts() const
{
    return m_presence ? m_presence->GetContacts() : std::vector<PeerAddress>();
}

void
PeerApplication::Remember(const PeerAddress& peer)
{
    GetPresence().Remember(peer);
}

double
PeerApplication::Draw()
{
    return GetPresence().Draw();
}

AttributeId
PeerApplication::AddAttribute(const AttributeSpec& attribute)
{
    Schema schema = *GetSchema();
    if (!m_protocol->SupportsNewAttributes())
    {
        throw InputError("peers of " + m_protocol->GetInstanceTypeId().GetName() +
                         " cannot add attributes");
    }
    if (const auto known = schema.Find(attribute.name);
        known && Schema().Add(attribute) == Schema().Add(schema.Get(*known)))
    {
        return *known;
    }
    const AttributeId id = schema.GetN();
    schema.Add(attribute);
    GetSpreader().Adopt(std::move(schema), {});
    return id;
}

Time
PeerApplication::GetServiceTime() const
{
    const auto host = GetNode() ? HostProfile::Of(GetNode()) : std::nullopt;
    return host && host->kind.serviceTime ? *host->kind.serviceTime
                                          : NanoSeconds(m_settings->serviceTime);
}

uint32_t
PeerApplication::GetSite() const
{
    const auto host = GetNode() ? HostProfile::Of(GetNode()) : std::nullopt;
    return m_settings->site >= 0 ? m_settings->site : host ? host->router : 0;
}

uint32_t
PeerApplication::GetCapacity() const
{
    if (m_settings->capacity > 0)
    {
        return m_settings->capacity;
    }
    constexpr double SMALL_MESSAGE_BITS = 800;
    double seconds = GetServiceTime().GetSeconds();
    if (const auto host = GetNode() ? HostProfile::Of(GetNode()) : std::nullopt)
    {
        const uint64_t rate = std::min(host->kind.up, host->kind.down).GetBitRate();
        seconds = std::max(seconds, SMALL_MESSAGE_BITS / static_cast<double>(rate));
    }
    return static_cast<uint32_t>(std::max(1.0, std::round(1 / std::max(seconds, 1e-9))));
}

void
PeerApplication::SetUpProcessor()
{
    if (m_state != State::Running)
    {
        return;
    }
    const Time serviceTime = GetServiceTime();
    if (!m_processor && (!serviceTime.IsZero() || m_settings->recordTime > 0))
    {
        m_processor = std::make_unique<PeerProcessor>(*this);
    }
    if (m_processor)
    {
        m_processor->SetServiceTime(serviceTime);
    }
}

void
PeerApplication::ChargeSearch(const std::function<uint64_t()>& count)
{
    if (m_processor && m_settings->recordTime > 0)
    {
        m_processor->Charge(count());
    }
}

bool
PeerApplication::IsSearching() const
{
    return m_processor && m_processor->IsSearching();
}

/** Drops what waits at a peer that goes offline or stops. */
void
PeerApplication::DropWork()
{
    if (m_processor)
    {
        m_processor->Clear();
    }
    if (m_throttle)
    {
        m_throttle->Clear();
    }
}

ServiceCounters
PeerApplication::GetServiceCounters() const
{
    return m_processor ? m_processor->counters : ServiceCounters();
}

void
PeerApplication::ResetCounters()
{
    m_transport->ResetCounters();
    if (m_processor)
    {
        m_processor->counters = {};
    }
}

bool
PeerApplication::IsIdle() const
{
    return m_protocol->GetNPending() == 0 && m_transport->IsIdle() &&
           (!m_processor || m_processor->IsIdle()) && (!m_throttle || m_throttle->IsIdle());
}

const Repository&
PeerApplication::GetPublished() const
{
    return m_throttle ? m_throttle->GetPublished() : m_repository;
}

} // namespace ns3::discovery
