// SPDX-License-Identifier: GPL-2.0-only

// The part of ForeignRouter that keeps records at the right peers, as the DHT itself gives no
// notice.

#include "foreign-router.h"
#include "model/data/counter-rng.h"

#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryForeignHolders");

namespace
{

/** A key that may belong elsewhere is checked after the first time, and at doubling intervals up to
 * the last. */
constexpr double FIRST_CHECK_SECONDS = 0.5;
constexpr double LAST_CHECK_SECONDS = 16;

/** For so long after it has failed or left, a peer is given no records. */
constexpr double FAILED_SECONDS = 30;

/** A peer that has been heard from within so long may be named as a holder. */
constexpr double HEARD_SECONDS = 60;
constexpr std::size_t MOST_HEARD = 32;

} // namespace

void
ForeignRouter::FindPeers(const KeyRequest& request, Found found)
{
    KeyRequest asked = request;
    asked.cause = request.holds ? GetPollingCause() : request.cause;
    auto take = [this, request, found = std::move(found)](const std::optional<Bytes>& value,
                                                          const Cause& cause) {
        std::optional<PeerAddress> peer = ToPeer(value.value_or(Bytes()));
        if (value && Stores())
        {
            peer = ResolveHolder(request, peer, cause);
        }
        else if (peer && request.holds && HasFailed(*peer)) // of which the DHT has yet to learn
        {
            peer.reset();
        }
        found(peer ? std::vector{*peer} : std::vector<PeerAddress>(), cause);
    };
    Fetch(asked, take);
}

Cause
ForeignRouter::GetPollingCause() const
{
    return {{GetPeer().GetAddress(), ForeignMeter::POLLING_SERIAL}};
}

/** A value names the peer that keeps a key's records. If there is none, this one names one. */
PeerAddress
ForeignRouter::ResolveHolder(const KeyRequest& request,
                             const std::optional<PeerAddress>& named,
                             const Cause& cause)
{
    if (named && !HasFailed(*named))
    {
        return *named;
    }
    PeerAddress holder = GetPeer().GetAddress();
    if (!request.stores && !named)
    {
        return holder; // which has nothing under the key, as is right
    }
    // If each took its own keys, a node that splits would keep all its children.
    auto rank = [&request](const PeerAddress& peer) {
        return CounterRng::Mix(peer.Hash() ^ static_cast<uint64_t>(request.key));
    };
    for (const auto& [peer, heard] : m_heard)
    {
        const bool recent = Simulator::Now() - heard < Seconds(HEARD_SECONDS);
        holder = !request.holds && recent && rank(peer) < rank(holder) ? peer : holder;
    }
    NS_LOG_INFO(GetPeer().GetAddress()
                << " names " << holder << " for " << KeyToString(request.key));
    Store({request.key, 1, request.purpose, cause}, ToAddressBytes(GetIpv4(holder)));
    return holder;
}

void
ForeignRouter::NotifyArrival(const PeerAddress& from, RingKey key, Arrival arrival)
{
    if (arrival == Arrival::NotAsFirst) // only a peer that leaves sends so
    {
        NotifyUnreachable(from);
    }
    else if (from != GetPeer().GetAddress())
    {
        m_heard.erase(std::remove_if(m_heard.begin(),
                                     m_heard.end(),
                                     [&from](const auto& heard) { return heard.first == from; }),
                      m_heard.end());
        m_heard.erase(m_heard.begin(), m_heard.begin() + (m_heard.size() == MOST_HEARD ? 1 : 0));
        m_heard.emplace_back(from, Simulator::Now());
    }
    // Two peers may have named different holders at once. The loser hands its records over.
    const bool unsure = arrival == Arrival::NotAsFirst || (arrival == Arrival::NewKey && Stores());
    if (unsure && m_checks.List([key](const auto& check) { return check.first == key; }).empty())
    {
        const uint32_t token = GetPeer().TakeToken();
        m_checks.SetTimeout(token,
                            m_checks.Open(token, {key, Seconds(FIRST_CHECK_SECONDS)}).second);
    }
}

void
ForeignRouter::CheckKey(uint32_t token)
{
    auto& [checked, wait] = *m_checks.Find(token);
    const RingKey key = checked;
    if ((wait = wait * 2) > Seconds(LAST_CHECK_SECONDS))
    {
        m_checks.Take(token);
    }
    else
    {
        m_checks.SetTimeout(token, wait);
    }
    if (GetListener() != nullptr)
    {
        GetListener()->NotifyDoubt([key](RingKey other) { return other == key; });
    }
}

/** Only a peer that stays can find out who has become responsible, so the records go to one. */
void
ForeignRouter::FinishLeaving()
{
    StopAdapter(true);
    const std::vector<PeerAddress> contacts = GetPeer().GetContacts();
    if (GetListener() != nullptr && (!m_heard.empty() || !contacts.empty()))
    {
        GetListener()->Deposit(m_heard.empty() ? contacts.front() : m_heard.back().first);
    }
}

bool
ForeignRouter::HasFailed(const PeerAddress& peer) const
{
    const auto failed = m_failed.find(peer);
    return failed != m_failed.end() && failed->second >= Simulator::Now();
}

void
ForeignRouter::NotifyUnreachable(const PeerAddress& peer)
{
    for (auto failed = m_failed.begin(); failed != m_failed.end();)
    {
        failed = HasFailed(failed->first) ? std::next(failed) : m_failed.erase(failed);
    }
    m_failed[peer] = Simulator::Now() + Seconds(FAILED_SECONDS);
    m_heard.erase(std::remove_if(m_heard.begin(),
                                 m_heard.end(),
                                 [&peer](const auto& heard) { return heard.first == peer; }),
                  m_heard.end());
}

std::optional<bool>
ForeignRouter::Disowns(RingKey /* key */, bool /* guessed */)
{
    return m_left && m_adapter == nullptr ? std::optional(true) : std::nullopt;
}

} // namespace ns3::discovery
