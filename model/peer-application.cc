// SPDX-License-Identifier: GPL-2.0-only

#include "peer-application.h"

#include "own-address.h"
#include "peer/change-throttle.h"
#include "peer/lookups.h"
#include "peer/mailbox.h"
#include "peer/presence.h"
#include "peer/processor.h"
#include "peer/schema-spreader.h"
#include "peer/traces.h"

#include "ns3/discovery-error.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <cmath>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPeerApplication");

PeerApplication::PeerApplication() = default;

PeerApplication::~PeerApplication() = default;

void
PeerApplication::Setup(std::shared_ptr<const Schema> schema,
                       Ptr<DiscoveryProtocol> protocol,
                       Ptr<MessageTransport> transport)
{
    if (m_schema || !schema || !protocol || !transport)
    {
        throw InputError("a peer is set up once, with a schema, a protocol and a transport");
    }
    m_schema = std::move(schema);
    m_protocol = protocol;
    m_transport = transport;
    m_protocol->Attach(this);
}

void
PeerApplication::DoDispose()
{
    m_state = State::Stopped;
    // The parts stay, as events that are still scheduled may refer to them.
    if (m_lookups)
    {
        m_lookups->Clear();
    }
    if (m_presence)
    {
        m_presence->CancelAlarms();
    }
    if (m_mailbox)
    {
        m_mailbox->Clear();
    }
    DropWork();
    if (m_schema)
    {
        m_protocol->Dispose();
        m_transport->Dispose();
    }
    Application::DoDispose();
}

void
PeerApplication::StartApplication()
{
    NS_LOG_FUNCTION(this);
    if (m_state != State::NotStarted)
    {
        return;
    }
    m_startEvent = {}; // frees the event

    GetSchema();
    OpenTransport();
    m_state = State::Running;
    SetUpProcessor();
    if (m_online)
    {
        StartProtocol();
    }
    else
    {
        StopLookups();
    }
}

void
PeerApplication::OpenTransport()
{
    if (m_transport->OpenWithoutSocket(GetNode(), GetAddress(), this))
    {
        ShowPacketsIfTraced();
        return;
    }
    auto socket = Socket::CreateSocket(GetNode(), UdpSocketFactory::GetTypeId());
    if (socket->Bind(GetAddress().ToSocketAddress()) != 0)
    {
        throw InputError("port " + std::to_string(m_port) + " of node " +
                         std::to_string(GetNode()->GetId()) + " is in use");
    }
    m_transport->Open(socket, GetAddress(), this);
}

void
PeerApplication::ShowPacketsIfTraced()
{
    if (m_transport && m_traces &&
        !(m_traces->datagramTx.IsEmpty() && m_traces->datagramRx.IsEmpty()))
    {
        m_transport->ShowPackets();
    }
}

void
PeerApplication::StopApplication()
{
    NS_LOG_FUNCTION(this);
    const bool running = IsRunning();
    m_state = State::Stopped;
    ShowObserver(PresenceChange::Stop);
    if (running)
    {
        m_protocol->Stop();
    }
    if (m_transport)
    {
        m_transport->Close();
    }
    DropWork();
    if (m_presence)
    {
        m_presence->CancelAlarms();
    }
    if (running)
    {
        FirePresence(PresenceChange::Stop);
    }
    StopLookups();
}

void
PeerApplication::ShowObserver(PresenceChange change)
{
    if (m_observer)
    {
        m_observer->NotifyPresence(m_numberForObserver, change);
    }
}

void
PeerApplication::FirePresence(PresenceChange change)
{
    if (m_traces)
    {
        m_traces->presence(change);
    }
}

OperationId
PeerApplication::StartOperation()
{
    m_lastSerial = m_lastSerial % ((1U << OperationId::SENDING_SHIFT) - 1) + 1;
    return {GetAddress(), m_lastSerial};
}

ItemId
PeerApplication::Insert(const NamedValues& values)
{
    return Insert(Item::FromNames(*GetSchema(), values));
}

ItemId
PeerApplication::Insert(Item item)
{
    item.Check(*GetSchema());
    const ItemId id = m_repository.Insert(std::move(item));
    AnnounceChange(id, nullptr, &m_repository.Get(id));
    return id;
}

void
PeerApplication::Update(ItemId id, const NamedValues& changes)
{
    Update(id, Item::FromNames(*GetSchema(), changes));
}

void
PeerApplication::Update(ItemId id, const Item& changes)
{
    changes.Check(*GetSchema());
    const Item before = m_repository.Update(id, changes);
    AnnounceChange(id, &before, &m_repository.Get(id));
}

void
PeerApplication::Remove(ItemId id)
{
    const Item before = m_repository.Remove(id);
    AnnounceChange(id, &before, nullptr);
}

void
PeerApplication::AnnounceChange(ItemId id, const Item* before, const Item* after)
{
    if (m_observer)
    {
        m_observer->NotifyItem(m_numberForObserver, id, after);
    }
    if (!m_online)
    {
        return; // the next incarnation starts from the items as they are then
    }
    Cause cause;
    if (m_state == State::Running)
    {
        cause.operation = StartOperation();
        if (m_observer)
        {
            cause.warmUp = m_observer->IsWarmingUp();
            m_observer->NotifyItemChange(cause.operation);
        }
        if (m_traces)
        {
            m_traces->itemChange(cause.operation, id, after);
        }
    }
    if (!m_throttle && m_settings->publishEvery > 0 && m_state == State::Running)
    {
        Repository published = m_repository;
        published.Replace(id, before);
        m_throttle = std::make_unique<ChangeThrottle>(*this, std::move(published));
    }
    if (m_throttle)
    {
        m_throttle->NotifyChange(id,
                                 cause,
                                 NanoSeconds(IsRunning() ? m_settings->publishEvery : 0));
        return;
    }
    m_protocol->NotifyItemChanged(id, before, after, cause);
}

std::vector<Match>
PeerApplication::FindLocalMatches(const OperationId& id, const Query& query)
{
    std::vector<Match> matches;
    for (const auto& [itemId, item] : m_repository.GetItems())
    {
        if (query.Matches(item))
        {
            matches.push_back({GetAddress(), itemId, item});
        }
    }
    if (m_processor)
    {
        m_processor->Charge(m_repository.GetItems().size());
    }
    return ReportSearch(id, query, std::move(matches));
}

std::vector<Match>
PeerApplication::ReportSearch(const OperationId& id, const Query& query, std::vector<Match> matches)
{
    const SearchReport report{id.GetFirst(), GetAddress(), matches.size()};
    if (m_traces)
    {
        m_traces->querySearch(report);
    }
    if (m_observer)
    {
        m_observer->NotifyQuerySearch(m_numberForObserver, report);
        if (!matches.empty())
        {
            m_observer->NotifyMatches(m_numberForObserver, report.id, matches);
        }
    }
    const Selection& selection = query.GetSelection();
    SelectMatches(matches, selection, id);
    for (std::size_t i = 0; !m_replyValues && i < matches.size(); ++i)
    {
        const Item whole = std::exchange(matches[i].item, {});
        if (const Value* rank = selection.GetRank(whole))
        {
            matches[i].item.Set(*selection.orderBy, *rank);
        }
    }
    return matches;
}

void
PeerApplication::RequireNoAddress()
{
    if (m_address)
    {
        throw InputError("a peer's address is fixed once it has been linked, started or asked for");
    }
}

PeerAddress
PeerApplication::GetAddress() const
{
    if (!m_address)
    {
        m_address = FindOwnAddress(GetNode(), m_local, m_port);
    }
    return *m_address;
}

const std::shared_ptr<const Schema>&
PeerApplication::GetSchema() const
{
    if (!m_schema)
    {
        throw InputError("the peer has no schema; make it with a PeerHelper, or call Setup()");
    }
    return m_schema;
}

const Repository&
PeerApplication::GetRepository() const
{
    return m_repository;
}

bool
PeerApplication::IsRunning() const
{
    return m_state == State::Running && m_online;
}

Ptr<DiscoveryProtocol>
PeerApplication::GetProtocol() const
{
    return m_protocol;
}

Ptr<MessageTransport>
PeerApplication::GetTransport() const
{
    return m_transport;
}

void
PeerApplication::SetObserver(PeerObserver* observer, uint32_t number)
{
    if (observer && m_observer)
    {
        throw InputError("the peer is being measured already");
    }
    m_observer = observer;
    m_numberForObserver = number;
}

int64_t
PeerApplication::AssignStreams(int64_t stream)
{
    m_stream = stream;
    if (m_presence)
    {
        m_presence->ResetRandom();
    }
    return 1 + (m_protocol ? m_protocol->AssignStreams(stream + 1) : 0);
}

void
PeerApplication::RecordMetric(std::string_view name, double value, const Cause& cause)
{
    if (name.empty() || !(std::abs(value) <= 1e18))
    {
        throw InputError("metric '" + std::string(name) +
                         "' needs a name, and values of at most 1e18");
    }
    if (m_observer && !cause.warmUp && !m_observer->IsWarmingUp())
    {
        m_observer->NotifyMetric(name, value);
    }
}

void
PeerApplication::NotifyIndexChange(const IndexChange& change)
{
    if (m_traces)
    {
        m_traces->indexChange(change);
    }
}

} // namespace ns3::discovery
