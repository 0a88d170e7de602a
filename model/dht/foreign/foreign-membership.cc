// SPDX-License-Identifier: GPL-2.0-only

// The half of ForeignRouter that starts, stops and rejoins the DHT.

#include "foreign-router.h"

#include "ns3/discovery-chord-table.h"
#include "ns3/discovery-error.h"
#include "ns3/log.h"
#include "ns3/tcp-socket-base.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryForeignMembership");

namespace
{

constexpr double PROBE_SECONDS = 1;
constexpr double LEAVE_SECONDS = 2;
constexpr double STORE_JOIN_SECONDS = 5;
constexpr uint32_t ROUNDS_BETWEEN_CHECKS = 6;
constexpr uint32_t MOST_MISSES = 5;

/** After so long without success, a peer starts anew with another contact. */
constexpr double JOIN_SECONDS = 30;

/** ns-3's TCP has no public way to drop a connection without a word, as a host that crashes does.
 */
struct SocketAborter : TcpSocketBase
{
    static void Abort(const Ptr<Socket>& socket)
    {
        if (const auto tcp = DynamicCast<TcpSocketBase>(socket))
        {
            const auto none = MakeNullCallback<void, Ptr<Socket>>();
            tcp->SetCloseCallbacks(none, none);
            ((*tcp).*&SocketAborter::CloseAndNotify)();
        }
        else
        {
            socket->Close();
        }
    }
};

} // namespace

void
ForeignRouter::SetHost(std::shared_ptr<ForeignHost> host)
{
    m_host = std::move(host);
}

void
ForeignRouter::Inherit(const DiscoveryProtocol& crashed)
{
    const auto& earlier = static_cast<const ForeignRouter&>(crashed);
    m_host = earlier.m_host;
    m_hadUpkeep = earlier.m_hadUpkeep;
}

void
ForeignRouter::DoDispose()
{
    if (m_adapter)
    {
        std::exchange(m_adapter, nullptr)->m_router = nullptr;
        m_host->meter->SetLoopCallback({});
    }
    m_requests.Clear();
    m_checks.Clear();
    m_probe.Cancel();
    m_joined = false;
    m_earlierSockets.clear();
    m_host.reset();
    DiscoveryProtocol::DoDispose();
}

bool
ForeignRouter::IsConnected() const
{
    return m_joined && !m_host->forming;
}

void
ForeignRouter::Join(const PeerAddress& contact)
{
    if (!m_host)
    {
        throw InputError("peers of a DHT from outside are set up by a DhtHelper");
    }
    if (m_adapter != nullptr && !m_left)
    {
        throw InputError("the peer has joined already");
    }
    StopAdapter(true);
    m_left = false;
    StartAdapter(contact);
}

void
ForeignRouter::StartAdapter(const PeerAddress& contact)
{
    NS_LOG_INFO(GetPeer().GetAddress() << " starts its DHT, with the contact " << contact);
    m_adapter = m_host->adapters.emplace_back(m_host->factory()).get();
    if (!Stores() && dynamic_cast<LookupAdapter*>(m_adapter) == nullptr)
    {
        m_adapter = nullptr;
        throw InputError("the adapter of a DHT must be a LookupAdapter or a StoreAdapter");
    }
    const PeerAddress self = GetPeer().GetAddress();
    m_adapter->m_router = this;
    m_adapter->m_id = ToDhtKey(ChordNode::MakeId(self, 0));
    m_contact = contact;
    m_started = m_lastAnswer = Simulator::Now();
    for (const Ptr<Socket>& socket : std::exchange(m_host->closed, {}))
    {
        SocketAborter::Abort(socket); // a connection that is still closing would keep its port
    }
    m_earlierSockets = m_host->meter->ListSockets();
    m_host->meter->SetLoopCallback([this] {
        Simulator::ScheduleNow(&ForeignRouter::BreakLoop, Ptr<ForeignRouter>(this), m_adapter);
    });
    m_host->meter->Run(Purpose::Maintenance, {}, [&] {
        m_adapter->Start(m_host->meter->GetNode(), GetIpv4(self), GetIpv4(contact));
    });
    const double wait = Stores() && contact != self ? STORE_JOIN_SECONDS : PROBE_SECONDS;
    m_probe.Set<&ForeignRouter::Probe>(Simulator::Now() + Seconds(wait), this);
}

/** A node has joined once it names another as an owner, or after a while gets back what it has put.
 */
void
ForeignRouter::Probe()
{
    if (m_contact == GetPeer().GetAddress())
    {
        NotifyJoined();
        return;
    }
    if (Simulator::Now() - m_started > Seconds(JOIN_SECONDS))
    {
        JoinAnew();
        return;
    }
    const double draw = GetPeer().Draw();
    const RingKey key = Stores()     ? GetOwnKey()
                        : draw < 0.5 ? ChordNode::MakeId(m_contact, 0) - 1
                                     : HashToKey(std::to_string(draw));
    Store({key, 1, Purpose::Maintenance}, {1}); // in time for the next probe, if not for this one
    auto judge = [this, adapter = m_adapter](const std::optional<Bytes>& answer, const Cause&) {
        if (adapter != m_adapter || m_left)
        {
            return;
        }
        if (answer && (Stores() ? !answer->empty() : ToPeer(*answer) != GetPeer().GetAddress()))
        {
            NotifyJoined();
        }
        else
        {
            m_probe.Set<&ForeignRouter::Probe>(Simulator::Now() + Seconds(PROBE_SECONDS), this);
        }
    };
    Open({key, 1, Purpose::Maintenance}, judge, true);
}

/** @return the key under which a peer keeps a value, to tell whether its puts and gets work */
RingKey
ForeignRouter::GetOwnKey() const
{
    return HashToKey(KeyToString(ChordNode::MakeId(GetPeer().GetAddress(), 0)));
}

/** A node that has dropped out of a storing DHT may say of every key that it has no value. */
void
ForeignRouter::CheckOwnKey()
{
    const KeyRequest request{GetOwnKey(), 1, Purpose::Maintenance, GetPollingCause()};
    Open(
        request,
        [this, request](const std::optional<Bytes>& value, const Cause& /* cause */) {
            m_misses = value && !value->empty() ? 0 : m_misses + 1;
            if (m_misses == MOST_MISSES)
            {
                m_misses = 0;
                JoinAnew();
            }
            else if (m_misses > 0)
            {
                Store(request, {1});
            }
        },
        true);
}

void
ForeignRouter::NotifyJoined()
{
    NS_LOG_INFO(GetPeer().GetAddress() << " has joined its DHT");
    m_joined = true;
    if (IsConnected() && GetListener() != nullptr)
    {
        GetListener()->NotifyConnected();
    }
}

void
ForeignRouter::NotifyFormed()
{
    m_host->forming = false;
    if (m_joined)
    {
        NotifyJoined();
    }
}

void
ForeignRouter::JoinAnew()
{
    const std::vector<PeerAddress> contacts = GetPeer().GetContacts();
    StopAdapter(false);
    if (m_left)
    {
        return;
    }
    GetPeer().RecordMetric(RESTART_METRIC, 1);
    // While the DHT forms, only the first contact is sure to be a member.
    StartAdapter(m_host->forming || contacts.empty()
                     ? m_contact
                     : contacts[GetPeer().DrawBelow(contacts.size())]);
}

void
ForeignRouter::BreakLoop(const DhtAdapter* adapter)
{
    if (adapter == m_adapter)
    {
        NS_LOG_WARN(GetPeer().GetAddress() << " has a DHT that sends to itself without end");
        StopAdapter(false);
        // A packet of the loop is still under way, and must find the port closed.
        m_probe.Set<&ForeignRouter::JoinAnew>(Simulator::Now() + MilliSeconds(1), this);
    }
}

void
ForeignRouter::StopAdapter(bool inGoodOrder)
{
    m_probe.Cancel();
    if (!m_adapter)
    {
        return;
    }
    DhtAdapter& adapter = *std::exchange(m_adapter, nullptr);
    adapter.m_router = nullptr;
    m_host->meter->SetLoopCallback({});
    m_joined = false;
    auto closeSockets = [this, inGoodOrder] {
        for (const Ptr<Socket>& socket : m_host->meter->ListSockets())
        {
            if (std::count(m_earlierSockets.begin(), m_earlierSockets.end(), socket) == 0)
            {
                m_host->closed.push_back(socket);
                m_earlierSockets.push_back(socket);
                inGoodOrder ? void(socket->Close()) : SocketAborter::Abort(socket);
            }
        }
    };
    m_host->meter->Run(Purpose::Maintenance, {}, [&] {
        if (!inGoodOrder)
        {
            closeSockets();
        }
        adapter.Stop();
        closeSockets();
    });
}

void
ForeignRouter::Stop()
{
    m_requests.Clear();
    m_checks.Clear();
    StopAdapter(m_left);
}

/** The DHT runs on for a moment, as the peer's withdrawals need lookups. */
void
ForeignRouter::Leave()
{
    m_left = true;
    m_probe.Set<&ForeignRouter::FinishLeaving>(Simulator::Now() + Seconds(LEAVE_SECONDS), this);
}

void
ForeignRouter::NotifyUpkeep(bool on)
{
    // The module's own DHTs fall silent when upkeep ends, and a comparison needs the same period.
    m_hadUpkeep |= on;
    if (m_host)
    {
        m_host->meter->SetCountsTimers(on || !m_hadUpkeep);
    }
}

void
ForeignRouter::KeepUp()
{
    if (!m_polls || !IsConnected() || m_left || GetListener() == nullptr)
    {
        return;
    }
    if (Stores() && (++m_rounds % ROUNDS_BETWEEN_CHECKS == 0 || m_misses > 0))
    {
        CheckOwnKey();
    }
    GetListener()->NotifyDoubt([](RingKey /* key */) { return true; });
}

} // namespace ns3::discovery
