// SPDX-License-Identifier: GPL-2.0-only

// The part of PeerApplication that comes, goes and keeps up.

#include "peer-application-parts.h"

#include "ns3/discovery-error.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr std::size_t MAX_REMEMBERED = 8;

/** @return a new protocol of the same type, with the same attributes */
Ptr<DiscoveryProtocol>
MakeAlike(const DiscoveryProtocol& model)
{
    ObjectFactory factory;
    factory.SetTypeId(model.GetInstanceTypeId());
    for (TypeId type = model.GetInstanceTypeId(); type != Object::GetTypeId();
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if ((attribute.flags & TypeId::ATTR_CONSTRUCT) != 0 &&
                attribute.accessor->HasGetter() && attribute.accessor->Get(&model, *value))
            {
                factory.Set(attribute.name, *value);
            }
        }
    }
    return factory.Create<DiscoveryProtocol>();
}

} // namespace

void
PeerApplication::StartProtocol()
{
    m_transport->SetDetectFailures(m_upkeep || DetectsFailures());
    m_protocol->Start();
    if (m_growth)
    {
        TellSchema(m_protocol->GetNeighbors(), {});
    }
    if (m_activity && m_activity->contact)
    {
        m_protocol->Join(*std::exchange(m_activity->contact, std::nullopt));
    }
    if (m_upkeep)
    {
        SetUpkeep(true);
    }
    for (const OperationId& id : GetOpenLookups())
    {
        BeginLookup(id);
    }
}

/** The protocol is still at work below a callback or a trace sink, and must not be changed. */
bool
PeerApplication::Postpone(std::function<void()> call)
{
    if (Traces::Firing::count == 0 && (!m_activity || !m_activity->inCallback))
    {
        return false;
    }
    Simulator::ScheduleNow([self = Ptr<PeerApplication>(this), call = std::move(call)] { call(); });
    return true;
}

void
PeerApplication::Join(const PeerAddress& contact)
{
    if (m_state == State::Stopped)
    {
        throw InputError("a peer that has stopped cannot join");
    }
    if (Postpone([this, contact] { Join(contact); }))
    {
        return;
    }
    GetSchema();
    Remember(contact);
    Activity& activity = GetActivity();
    if (IsRunning())
    {
        m_protocol->Join(contact);
        m_left = false;
        activity.departure.Cancel();
        return;
    }
    activity.contact = contact;
    if (!m_online)
    {
        m_transport->Restart();
        m_online = true;
        for (const auto& [id, item] : m_repository.GetItems())
        {
            m_protocol->NotifyItemChanged(id, nullptr, &item, {});
        }
        if (m_state == State::Running)
        {
            StartProtocol();
        }
    }
}

void
PeerApplication::Leave(const Time& linger)
{
    if (!IsRunning() || linger.IsStrictlyNegative())
    {
        throw InputError("only a running peer can leave, and linger for 0 s or more");
    }
    if (Postpone([this, linger] {
            if (IsRunning())
            {
                Leave(linger);
            }
        }))
    {
        return;
    }
    const bool before = std::exchange(m_left, true);
    try
    {
        m_protocol->Leave();
    }
    catch (const InputError&)
    {
        m_left = before;
        throw;
    }
    if (linger != Time::Max())
    {
        GetActivity().departure.Set<&PeerApplication::Crash>(Simulator::Now() + linger, this);
    }
    StopLookups();
}

void
PeerApplication::Crash()
{
    if (m_state == State::Stopped || !m_online || Postpone([this] { Crash(); }))
    {
        return;
    }
    GetSchema();
    if (IsRunning())
    {
        m_protocol->Stop();
    }
    m_online = m_left = false;
    m_transport->Crash();
    if (m_activity)
    {
        m_activity->contact.reset();
        m_activity->round.Cancel();
        m_activity->departure.Cancel();
    }
    if (m_growth)
    {
        m_growth->held.clear();
    }
    RenewProtocol();
    StopLookups();
}

/** A new object, so that nothing can outlive a crash by mistake. */
void
PeerApplication::RenewProtocol()
{
    const Ptr<DiscoveryProtocol> crashed = std::exchange(m_protocol, MakeAlike(*m_protocol));
    m_protocol->Attach(this);
    m_protocol->Inherit(*crashed);
    crashed->Dispose();
    if (m_stream >= 0)
    {
        m_protocol->AssignStreams(m_stream + 1);
    }
}

bool
PeerApplication::GetUpkeep() const
{
    return m_upkeep;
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
    else if (m_activity)
    {
        m_activity->round.Cancel();
    }
    m_protocol->NotifyUpkeep(on);
}

/** Also after the interval has changed, as other peers count their rounds by the new one at once.
 */
void
PeerApplication::ScheduleFirstRound()
{
    if (m_upkeep && IsRunning())
    {
        const Time phase = Seconds(m_upkeepInterval.GetSeconds() * Draw());
        GetActivity().round.Set<&PeerApplication::DoRound>(Simulator::Now() + phase, this);
    }
}

void
PeerApplication::DoRound()
{
    m_activity->round.Set<&PeerApplication::DoRound>(Simulator::Now() + m_upkeepInterval, this);
    m_protocol->KeepUp();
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
    Activity& activity = GetActivity();
    activity.contacts = contacts;
    activity.contacts.erase(
        std::remove(activity.contacts.begin(), activity.contacts.end(), GetAddress()),
        activity.contacts.end());
    activity.namedContacts = activity.contacts.size();
}

std::vector<PeerAddress>
PeerApplication::GetContacts() const
{
    return m_activity ? m_activity->contacts : std::vector<PeerAddress>();
}

void
PeerApplication::Remember(const PeerAddress& peer)
{
    std::vector<PeerAddress>& contacts = GetActivity().contacts;
    if (peer == GetAddress() || std::count(contacts.begin(), contacts.end(), peer) > 0)
    {
        return;
    }
    if (contacts.size() == m_activity->namedContacts + MAX_REMEMBERED)
    {
        contacts.erase(contacts.begin() + m_activity->namedContacts);
    }
    contacts.push_back(peer);
}

double
PeerApplication::Draw()
{
    Ptr<UniformRandomVariable>& random = GetActivity().random;
    if (!random)
    {
        random = CreateObject<UniformRandomVariable>();
        random->SetStream(m_stream);
    }
    return random->GetValue(0, 1);
}

} // namespace ns3::discovery
