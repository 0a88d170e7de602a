// SPDX-License-Identifier: GPL-2.0-only

#include "item-publisher.h"

#include "ns3/discovery-repository.h"
#include "ns3/log.h"

#include <utility>

namespace ns3::discovery::directory
{

NS_LOG_COMPONENT_DEFINE("DiscoveryItemPublisher");

namespace
{

/** Past savings count only so far, so that an item which calms down is soon exact again. */
constexpr double MOST_SAVINGS = 16 * UPDATE_COST;

/** The losses at which an item gives up its tolerances. */
constexpr double MOST_LOSSES = 4 * ASKING_COST;

/** After so many askings, and each time as many again, an update has the hub think anew. */
constexpr uint32_t FIRST_REVIEW = 16;

/** @return a patch, if the item has kept its attributes, or else the whole of it */
Change
Describe(ItemId id, const Item& told, const Item& item)
{
    Change patch{Change::Kind::Patch, {}, id};
    bool alike = told.GetEntries().size() == item.GetEntries().size();
    for (const auto& [attribute, value] : item.GetEntries())
    {
        const Value* old = told.Find(attribute);
        alike &= old != nullptr;
        if (old && *old != value)
        {
            patch.copy.values.Set(attribute, value);
        }
    }
    return alike ? patch : Change{Change::Kind::Put, {}, id, {item}};
}

} // namespace

void
ItemPublisher::SetHub(const Post& hub)
{
    if (std::exchange(m_hub, hub) == hub)
    {
        return;
    }
    m_awaitsWelcome = hub.term != 0;
    if (m_awaitsWelcome)
    {
        NS_LOG_INFO(m_peer.GetAddress() << " becomes a member of " << hub.address);
        SendState(hub, {});
    }
}

void
ItemPublisher::Withdraw()
{
    const Post hub = m_hub;
    SetHub({});
    if (hub.term != 0)
    {
        SendState(hub, {});
    }
}

/** A hub that is not this peer's gets an end. */
void
ItemPublisher::SendState(const Post& hub, const Cause& cause)
{
    FeedMessage message;
    message.kind = hub == m_hub ? FeedMessage::Kind::Snapshot : FeedMessage::Kind::End;
    message.incarnation = m_peer.GetIncarnation();
    message.term = hub.term;
    // An end for another hub must leave no gap in the steps that this peer's own one gets.
    message.step = hub == m_hub || m_hub.term == 0 ? ++m_step : m_step;
    if (hub == m_hub)
    {
        m_inDoubt = false;
        for (const auto& [id, item] : m_peer.GetPublished().GetItems())
        {
            ItemCopy copy{item};
            if (const auto loose = m_loose.find(id); loose != m_loose.end())
            {
                copy.tolerances = loose->second.copy.tolerances;
                loose->second.copy.values = item;
            }
            message.changes.push_back({Change::Kind::Put, {}, id, std::move(copy)});
        }
    }
    m_peer.Send(hub.address,
                message,
                cause.operation.serial == 0 ? Purpose::Maintenance : Purpose::Update,
                cause);
}

void
ItemPublisher::Publish(Change change, const Cause& cause)
{
    if (m_hub.term == 0)
    {
        return;
    }
    if (m_inDoubt)
    {
        SendState(m_hub, cause);
        return;
    }
    FeedMessage message;
    message.step = ++m_step;
    message.changes.push_back(std::move(change));
    m_peer.Send(m_hub.address, message, Purpose::Update, cause);
}

void
ItemPublisher::PublishLoose(ItemId id, Loose& loose, const Item& item, const Cause& cause)
{
    Change change = Describe(id, loose.copy.values, item);
    change.copy.tolerances = loose.copy.tolerances;
    change.updates = std::exchange(loose.updates, 0);
    loose.copy.values = item;
    Publish(std::move(change), cause);
}

void
ItemPublisher::NotifyItemChanged(ItemId id,
                                 const Item* before,
                                 const Item* after,
                                 const Cause& cause)
{
    const auto found = m_loose.find(id);
    if (!after)
    {
        m_loose.erase(id);
        Publish({Change::Kind::Remove, {}, id}, cause);
    }
    else if (found != m_loose.end())
    {
        Loose& loose = found->second;
        ++loose.updates;
        if (loose.copy.Covers(*after))
        {
            loose.savings = std::min(loose.savings + UPDATE_COST, MOST_SAVINGS);
        }
        else
        {
            PublishLoose(id, loose, *after, cause);
        }
    }
    else if (m_hub.term != 0 && !(before && *before == *after))
    {
        Publish(before ? Describe(id, *before, *after)
                       : Change{Change::Kind::Put, {}, id, {*after}},
                cause);
    }
}

void
ItemPublisher::NotifyAsked(const Query& query, const Cause& cause)
{
    std::vector<ItemId> causes;
    for (const auto& [id, loose] : m_loose)
    {
        causes.insert(causes.end(), loose.copy.MayMatch(query) ? 1 : 0, id);
    }
    const double cost = GetAskingCost(query);
    for (const ItemId id : causes)
    {
        Loose& loose = m_loose[id];
        loose.savings -= cost / static_cast<double>(causes.size());
        if (loose.savings < -MOST_LOSSES)
        {
            MakeExact(id, cause);
        }
        else if (++loose.askings >= FIRST_REVIEW && (loose.askings & (loose.askings - 1)) == 0)
        {
            PublishLoose(id, loose, m_peer.GetPublished().Get(id), cause);
        }
    }
}

void
ItemPublisher::MakeExact(ItemId id, const Cause& cause)
{
    NS_LOG_INFO(m_peer.GetAddress() << " gives up the tolerances of item " << id);
    m_loose.erase(id);
    Publish({Change::Kind::Put, {}, id, {m_peer.GetPublished().Get(id)}}, cause);
}

void
ItemPublisher::TakeAdvice(const ControlMessage& advice, const Cause& cause)
{
    const Repository::Items& items = m_peer.GetPublished().GetItems();
    const auto item = items.find(advice.value);
    if (item == items.end())
    {
        return;
    }
    if (advice.tolerances.IsExact())
    {
        MakeExact(item->first, cause);
        return;
    }
    Loose& loose = m_loose.try_emplace(item->first, Loose{{item->second}}).first->second;
    Tolerances atHub = std::exchange(loose.copy.tolerances, advice.tolerances);
    atHub.Widen(advice.tolerances);
    loose.askings = 0;
    // The hub narrows nothing by itself, and a later step may have set its tolerances back.
    if (advice.number != m_step || !(atHub == advice.tolerances))
    {
        PublishLoose(item->first, loose, item->second, cause);
    }
}

void
ItemPublisher::Receive(const PeerAddress& from, const ControlMessage& message, const Cause& cause)
{
    using Kind = ControlMessage::Kind;
    const Post sender{from, message.number};
    if (message.kind == Kind::Welcome && sender == m_hub && std::exchange(m_awaitsWelcome, false))
    {
        m_peer.Send(from, ControlMessage(Kind::Greeting), Purpose::Maintenance, {});
    }
    else if (message.kind == Kind::Resend && sender.term != 0)
    {
        SendState(sender, {});
    }
    else if (message.kind == Kind::Advice && from == m_hub.address)
    {
        TakeAdvice(message, cause);
    }
}

void
ItemPublisher::NotifyGone(const PeerAddress& peer)
{
    if (peer == m_hub.address)
    {
        m_inDoubt = true;
        m_awaitsWelcome = false;
    }
}

void
ItemPublisher::KeepUp()
{
    if (m_hub.term == 0)
    {
        return;
    }
    if (m_inDoubt)
    {
        SendState(m_hub, {});
    }
    else if (m_awaitsWelcome)
    {
        m_peer.Send(m_hub.address, ControlMessage(), Purpose::Maintenance, {});
    }
    else if ((++m_rounds + m_peer.GetAddress().Hash() / 1024) % LEASE_ROUNDS == 0)
    {
        m_peer.SendOnce(m_hub.address,
                        ControlMessage(ControlMessage::Kind::Lease, m_hub.term, m_step));
    }
}

} // namespace ns3::discovery::directory
