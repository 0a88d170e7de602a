// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-overlay-protocol.h"

#include "detours.h"
#include "model/applied-attribute.h"
#include "overlay-keeper.h"

#include "ns3/assert.h"
#include "ns3/discovery-codec.h"
#include "ns3/discovery-error.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryOverlayProtocol");
NS_OBJECT_ENSURE_REGISTERED(OverlayProtocol);

TypeId
OverlayProtocol::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::OverlayProtocol")
            .SetParent<DiscoveryProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddAttribute(
                "Ttl",
                "Most hops that a query takes from neighbour to neighbour; 0 for no limit.",
                UintegerValue(0),
                MakeApplyingAccessor<UintegerValue>(&OverlayProtocol::m_ttl,
                                                    &OverlayProtocol::ApplyTtl),
                MakeUintegerChecker<uint32_t>());
    return tid;
}

struct OverlayProtocol::Asking
{
    explicit Asking(PeerContext& peer)
        : inquiries(peer)
    {
    }

    Inquiries inquiries;
    std::optional<Detours> detours;
};

OverlayProtocol::OverlayProtocol() = default;
OverlayProtocol::~OverlayProtocol() = default;

void
OverlayProtocol::MakeRelay(QueryRelay::Options options)
{
    options.ttl = m_ttl;
    if (m_relay)
    {
        m_relay->SetOptions(options);
        return;
    }
    RelayLinks& links = *this;
    m_relay.emplace(GetPeer(), links, options);
}

void
OverlayProtocol::ApplyTtl()
{
    if (m_relay)
    {
        MakeRelay(m_relay->GetOptions());
    }
}

void
OverlayProtocol::DoDispose()
{
    m_asking.reset();
    m_keeper.reset();
    m_relay.reset();
    DiscoveryProtocol::DoDispose();
}

void
OverlayProtocol::SetRules(Ptr<const OverlayRules> rules)
{
    if (rules &&
        (rules->maxChildren == 0 || rules->minSize > rules->maxSize || rules->maxSize == 0))
    {
        throw InputError("an overlay needs a child a peer, and groups that can have some size");
    }
    if (m_keeper)
    {
        throw InputError("an overlay's rules must be set before its peer first repairs it");
    }
    m_rules = rules;
}

void
OverlayProtocol::SetParent(std::optional<uint32_t> link)
{
    m_parent = link.value_or(NO_PARENT);
    if (m_asking)
    {
        m_asking->inquiries.Clear(); // as some belong to the detours, which see the keeper's links
        m_asking->detours.reset();
    }
    m_keeper.reset();
}

void
OverlayProtocol::Inherit(const DiscoveryProtocol& crashed)
{
    m_rules = static_cast<const OverlayProtocol&>(crashed).m_rules;
}

std::vector<LinkKeeper::Link>
OverlayProtocol::GetLinks() const
{
    if (m_keeper)
    {
        return m_keeper->GetLinks();
    }
    std::vector<LinkKeeper::Link> links;
    links.reserve(GetNLinks());
    for (uint32_t link = 0; link < GetNLinks(); ++link)
    {
        links.push_back({GetNeighbor(link),
                         IsExternal(link)   ? LinkRole::External
                         : link == m_parent ? LinkRole::Parent
                                            : LinkRole::Child});
    }
    return links;
}

OverlayKeeper&
OverlayProtocol::GetKeeper()
{
    if (!m_keeper)
    {
        LinkListener& listener = *this;
        m_keeper = std::make_unique<OverlayKeeper>(GetPeer(),
                                                   listener,
                                                   m_rules ? *m_rules : GetDefaultRules(),
                                                   GetLinks(),
                                                   GetGroup(),
                                                   m_withDetours);
    }
    return *m_keeper;
}

void
OverlayProtocol::Stop()
{
    m_relay->Clear();
    m_asking.reset();
}

void
OverlayProtocol::Join(const PeerAddress& contact)
{
    NS_LOG_FUNCTION(this << contact);
    if (GetNLinks() > 0)
    {
        throw InputError("the peer is in an overlay, or has not finished joining one");
    }
    SetParent(std::nullopt);
    GetKeeper().Join(contact == GetPeer().GetAddress());
}

void
OverlayProtocol::Leave()
{
    NS_LOG_FUNCTION(this);
    if (GetKeeper().AllowsDetours() && GetPeer().DetectsFailures())
    {
        m_relay->Clear(); // the neighbours will ask round this peer
        GetDetours().Leave(m_keeper->ListBelow());
    }
    m_keeper->Leave();
}

void
OverlayProtocol::PrefetchState(uint32_t depth) const
{
    if (depth == 0 && m_relay)
    {
        m_relay->PrefetchPending();
    }
}

void
OverlayProtocol::KeepUp()
{
    GetKeeper().KeepUp();
    if (m_asking)
    {
        m_asking->inquiries.KeepUp();
        ReviewDetours();
    }
}

Inquiries&
OverlayProtocol::GetInquiries()
{
    if (!m_asking)
    {
        m_asking = std::make_unique<Asking>(GetPeer());
    }
    return m_asking->inquiries;
}

Detours&
OverlayProtocol::GetDetours()
{
    Inquiries& inquiries = GetInquiries();
    RelayLinks& filters = *this;
    std::optional<Detours>& detours = m_asking->detours;
    return detours ? *detours
                   : detours.emplace(GetPeer(), inquiries, GetKeeper().GetLinks(), filters);
}

void
OverlayProtocol::ReviewDetours()
{
    if (m_asking && m_asking->detours)
    {
        GetDetours().Review();
    }
}

void
OverlayProtocol::FailInquiries(const PeerAddress& peer)
{
    if (m_asking)
    {
        m_asking->inquiries.NotifyGone(peer);
    }
}

bool
OverlayProtocol::TakesDetours() const
{
    return m_keeper && m_keeper->AllowsDetours() && GetPeer().DetectsFailures();
}

void
OverlayProtocol::TakeDetour(uint32_t link,
                            const RelayQueryHeader& query,
                            const Time& deadline,
                            const Cause& cause,
                            const DetourCallback& callback)
{
    SearchRequest request;
    request.id = query.id;
    request.query = query.query;
    const uint32_t limit = std::min(query.maxHops - 1, m_ttl - 1) + 1; // where 0 is none
    request.place = limit > query.hops ? std::min(limit - query.hops, UINT32_MAX / 8) : 0;
    GetDetours().Start(link, std::move(request), deadline, cause, callback);
}

void
OverlayProtocol::StartQuery(const OperationId& id,
                            const Query& query,
                            const Time& deadline,
                            const Cause& cause)
{
    StartStage(id, {query}, deadline, cause);
}

std::vector<Stage>
OverlayProtocol::PlanStages(const Query& query) const
{
    return query.GetSelection().orderBy ? std::vector<Stage>() : PlanStagesByHops(query);
}

void
OverlayProtocol::StartStage(const OperationId& id,
                            const Stage& stage,
                            const Time& deadline,
                            const Cause& cause)
{
    NS_ASSERT_MSG(m_relay.has_value(), "a subclass must call MakeRelay() when it is attached");
    m_relay->Originate(id, stage, deadline, cause);
}

void
OverlayProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (m_relay->ReceiveDirect(message))
    {
        return;
    }
    if (message.PeekByte() == OverlayHeader::TYPE)
    {
        GetKeeper().Receive(from, message);
        ReviewDetours();
    }
    else if (message.PeekByte() == SearchReply::TYPE)
    {
        GetInquiries().Receive(from, message);
    }
    else if (message.PeekByte() == SearchRequest::TYPE)
    {
        auto request = DecodeChecked<SearchRequest>(message, *GetPeer().GetSchema());
        ByteReader::Require(request.scope > SearchRequest::Scope::Row && m_withDetours,
                            "no detour");
        GetDetours().Serve(from, std::move(request), cause);
    }
    else if (const auto link = FindLink(from); link && GetState(*link) != LinkState::Lost)
    {
        ReceiveOver(*link, message, cause);
    }
    else if (m_keeper && m_keeper->Welcome(from))
    {
        ReceiveOver(FindLink(from).value_or(0), message, cause);
    }
    else
    {
        // Where links come and go, the other end learns of it later.
        ByteReader::Require(m_keeper || GetPeer().DetectsFailures(), "not from a neighbour");
        NS_LOG_INFO(GetPeer().GetAddress()
                    << " drops a message from " << from << ", which is no neighbour");
        m_relay->ReturnCredit(message, cause);
    }
}

void
OverlayProtocol::ReceiveOver(uint32_t link, ByteReader message, const Cause& cause)
{
    m_relay->Receive(link, message, cause);
}

void
OverlayProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    if (GetPeer().DetectsFailures())
    {
        GetKeeper().NotifyGone(peer, false);
    }
    else if (const auto link = FindLink(peer))
    {
        m_relay->HandleUnreachable(*link);
    }
    FailInquiries(peer);
}

void
OverlayProtocol::NotifyRestarted(const PeerAddress& peer)
{
    GetKeeper().NotifyGone(peer, true);
    FailInquiries(peer);
}

bool
OverlayProtocol::HandleUndelivered(UndeliveredMessage& message, bool restarted)
{
    m_relay->ReturnCredit(ByteReader(message.bytes), message.cause);
    // No link tells a peer that the origin of a query has restarted since they last spoke.
    return restarted && (message.bytes.front() == OverlayHeader::TYPE ||
                         message.bytes.front() == ReplyHeader::LONG_TYPE);
}

bool
OverlayProtocol::IsParent(uint32_t link) const
{
    NS_ASSERT(link < GetNLinks());
    return m_keeper ? m_keeper->GetLinks()[link].role == LinkRole::Parent : link == m_parent;
}

bool
OverlayProtocol::IsLeader() const
{
    return m_keeper ? m_keeper->IsLeader() : m_parent == NO_PARENT;
}

LinkState
OverlayProtocol::GetState(uint32_t link) const
{
    return m_keeper ? m_keeper->GetLinks()[link].state : LinkState::Live;
}

void
OverlayProtocol::NotifyLinkLost(uint32_t link)
{
    m_relay->HandleLost(link);
}

void
OverlayProtocol::NotifyLinkRemoved(uint32_t link)
{
    m_relay->HandleRemoved(link);
    ReviewDetours();
}

std::vector<PeerAddress>
OverlayProtocol::GetNeighbors() const
{
    std::vector<PeerAddress> neighbors;
    for (uint32_t link = 0; link < GetNLinks(); ++link)
    {
        if (GetState(link) == LinkState::Live)
        {
            neighbors.push_back(GetNeighbor(link));
        }
    }
    return neighbors;
}

std::size_t
OverlayProtocol::GetNPending() const
{
    const std::size_t waiting =
        m_asking && m_asking->detours ? m_asking->detours->GetNWaiting() : 0;
    return (m_relay ? m_relay->GetNPending() : 0) + (m_asking ? m_asking->inquiries.GetN() : 0) +
           waiting;
}

bool
OverlayProtocol::SupportsNewAttributes() const
{
    return true;
}

} // namespace ns3::discovery
