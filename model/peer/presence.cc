// SPDX-License-Identifier: GPL-2.0-only

#include "presence.h"

#include "change-throttle.h"
#include "lookups.h"
#include "schema-spreader.h"
#include "traces.h"

#include "ns3/assert.h"
#include "ns3/discovery-error.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPeerPresence");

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

PeerPresence::PeerPresence(PeerApplication& peer)
    : m_peer(peer)
{
}

/**
 * A lookup's callback or a trace sink runs in the middle of the protocol's work, where the protocol
 * must not be changed. A call that is made from there waits for the next event.
 * @return whether it has to wait
 */
bool
PeerPresence::Postpone(std::function<void()> call)
{
    if (PeerApplication::Traces::Firing::count == 0 &&
        (!m_peer.m_lookups || !m_peer.m_lookups->IsInCallback()))
    {
        return false;
    }
    Simulator::ScheduleNow(
        [keepAlive = Ptr<PeerApplication>(&m_peer), call = std::move(call)] { call(); });
    return true;
}

void
PeerPresence::Join(const PeerAddress& contact)
{
    if (m_peer.m_state == PeerApplication::State::Stopped)
    {
        throw InputError("a peer that has stopped cannot join");
    }
    if (Postpone([this, contact] { Join(contact); }))
    {
        return;
    }
    m_peer.GetSchema(); // throws if the peer has not been set up
    NS_LOG_INFO(m_peer.GetAddress() << " joins through " << contact);
    Remember(contact);
    if (m_peer.IsRunning())
    {
        m_peer.m_protocol->Join(contact);
        m_departure.Cancel();
        if (std::exchange(m_peer.m_left, false))
        {
            m_peer.ShowObserver(PresenceChange::Join);
            m_peer.FirePresence(PresenceChange::Join);
        }
        return;
    }
    m_joinThrough = contact;
    if (!m_peer.m_online)
    {
        m_peer.m_transport->Restart();
        m_peer.m_online = true;
        m_peer.ShowObserver(PresenceChange::Join);
        m_peer.m_throttle.reset(); // the new protocol hears of the items as they are now
        for (const auto& [id, item] : m_peer.GetRepository().GetItems())
        {
            m_peer.m_protocol->NotifyItemChanged(id, nullptr, &item, {});
        }
        if (m_peer.IsRunning())
        {
            m_peer.StartProtocol();
        }
        m_peer.FirePresence(PresenceChange::Join);
    }
}

void
PeerPresence::JoinIfWaiting()
{
    if (const auto contact = std::exchange(m_joinThrough, std::nullopt))
    {
        m_peer.m_protocol->Join(*contact);
    }
}

void
PeerPresence::Leave(const Time& linger)
{
    if (!m_peer.IsRunning() || linger.IsStrictlyNegative())
    {
        throw InputError("only a running peer can leave, and linger for 0 s or more");
    }
    if (Postpone([this, linger] {
            if (m_peer.IsRunning())
            {
                Leave(linger);
            }
        }))
    {
        return;
    }
    NS_LOG_INFO(m_peer.GetAddress() << " leaves");
    const bool before = std::exchange(m_peer.m_left, true);
    m_peer.ShowObserver(PresenceChange::Leave);
    try
    {
        m_peer.m_protocol->Leave();
    }
    catch (const InputError&)
    {
        m_peer.m_left = before;
        m_peer.ShowObserver(before ? PresenceChange::Leave : PresenceChange::Join);
        throw;
    }
    if (linger != Time::Max())
    {
        m_departure.Set<&PeerPresence::Crash>(Simulator::Now() + linger, this);
    }
    m_peer.FirePresence(PresenceChange::Leave);
    m_peer.StopLookups();
}

void
PeerPresence::Crash()
{
    if (m_peer.m_state == PeerApplication::State::Stopped || !m_peer.m_online ||
        Postpone([this] { Crash(); }))
    {
        return;
    }
    m_peer.GetSchema(); // throws if the peer has not been set up
    m_peer.ShowObserver(PresenceChange::Crash);
    if (m_peer.IsRunning())
    {
        NS_LOG_INFO(m_peer.GetAddress() << " goes offline");
        m_peer.m_protocol->Stop();
    }
    m_peer.m_online = m_peer.m_left = false;
    m_peer.m_transport->Crash();
    m_peer.DropWork();
    m_joinThrough.reset();
    CancelAlarms();
    if (m_peer.m_spreader)
    {
        m_peer.m_spreader->DropHeld();
    }
    RenewProtocol();
    m_peer.FirePresence(PresenceChange::Crash);
    m_peer.StopLookups();
}

/** Replaces the protocol by a new object, so that no state can outlive a crash by mistake. */
void
PeerPresence::RenewProtocol()
{
    NS_ASSERT(!m_peer.IsOnline());
    Ptr<DiscoveryProtocol>& protocol = m_peer.m_protocol;
    const Ptr<DiscoveryProtocol> crashed = std::exchange(protocol, MakeAlike(*protocol));
    protocol->Attach(&m_peer);
    protocol->Inherit(*crashed);
    crashed->Dispose();
    if (m_peer.m_stream >= 0)
    {
        protocol->AssignStreams(m_peer.m_stream + 1);
    }
}

void
PeerPresence::StartRounds()
{
    ScheduleRound(Seconds(m_peer.m_upkeepInterval.GetSeconds() * Draw()));
}

void
PeerPresence::ScheduleRound(const Time& delay)
{
    m_round.Set<&PeerPresence::DoRound, &PeerPresence::PrefetchForRound, 5>(Simulator::Now() +
                                                                                delay,
                                                                            this);
}

void
PeerPresence::PrefetchForRound(uint32_t step) const
{
    if (step == 0)
    {
        detail::PrefetchWhole(this);
        return;
    }
    if (step == 1)
    {
        detail::Prefetch(m_contacts.data(), m_contacts.size() * sizeof(PeerAddress));
        detail::PrefetchWhole(PeekPointer(m_random));
    }
    m_peer.Prefetch(step - 1);
}

void
PeerPresence::DoRound()
{
    NS_LOG_FUNCTION(this);
    NS_ASSERT_MSG(m_peer.IsRunning(), "a peer that is offline does upkeep");
    ScheduleRound(m_peer.m_upkeepInterval);
    m_peer.m_protocol->KeepUp();
}

void
PeerPresence::StopRounds()
{
    m_round.Cancel();
}

void
PeerPresence::CancelAlarms()
{
    m_round.Cancel();
    m_departure.Cancel();
}

void
PeerPresence::SetContacts(const std::vector<PeerAddress>& contacts)
{
    m_contacts = contacts;
    m_contacts.erase(std::remove(m_contacts.begin(), m_contacts.end(), m_peer.GetAddress()),
                     m_contacts.end());
    m_namedContacts = m_contacts.size();
}

void
PeerPresence::Remember(const PeerAddress& peer)
{
    if (peer == m_peer.GetAddress() || std::count(m_contacts.begin(), m_contacts.end(), peer) > 0)
    {
        return;
    }
    if (m_contacts.size() == m_namedContacts + MAX_REMEMBERED)
    {
        m_contacts.erase(m_contacts.begin() + m_namedContacts);
    }
    m_contacts.push_back(peer);
    NS_ASSERT(m_contacts.size() <= m_namedContacts + MAX_REMEMBERED);
}

double
PeerPresence::Draw()
{
    if (!m_random)
    {
        m_random = CreateObject<UniformRandomVariable>();
        m_random->SetStream(m_peer.m_stream);
    }
    return m_random->GetValue(0, 1);
}

void
PeerPresence::ResetRandom()
{
    m_random = nullptr;
}

} // namespace ns3::discovery
