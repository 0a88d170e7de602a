// SPDX-License-Identifier: GPL-2.0-only

#include "directory-protocol.h"

#include "model/applied-attribute.h"

#include "ns3/discovery-codec.h"
#include "ns3/discovery-neighborhood.h"
#include "ns3/discovery-record.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryDirectoryProtocol");
NS_OBJECT_ENSURE_REGISTERED(DirectoryProtocol);

TypeId
DirectoryProtocol::GetTypeId()
{
    using directory::Mirroring;
    using Self = DirectoryProtocol;
    static TypeId tid =
        TypeId("ns3::discovery::DirectoryProtocol")
            .SetParent<AdaptiveProtocol>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<Self>()
            .AddAttribute("Directory",
                          "Whether hubs keep a directory of the items, or the links of the tree "
                          "have an index. They do if any attribute of that index is changed.",
                          BooleanValue(true),
                          MakeApplyingAccessor<BooleanValue>(&Self::m_withDirectory,
                                                             &Self::ApplyIndexOptions),
                          MakeBooleanChecker())
            .AddAttribute("HubRows",
                          "The rows of hubs, each of which a query asks. With 0, half the fourth "
                          "root of the number of peers.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_rows),
                          MakeUintegerChecker<uint32_t>(0, directory::HubGrid::MAX_ROWS))
            .AddAttribute("HubTrials",
                          "Whether the candidates with the shortest round trips become hubs, or "
                          "any of the strongest peers.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_withTrials),
                          MakeBooleanChecker())
            .AddAttribute("Mirrors",
                          "When the hubs of a row keep copies of each other's items. If adaptive, "
                          "while that saves bytes.",
                          ChoiceValue(static_cast<int>(Mirroring::Adaptive)),
                          MakeAccessorHelper<ChoiceValue>(&Self::m_mirroring),
                          MakeEnumChecker(static_cast<int>(Mirroring::Adaptive),
                                          "adaptive",
                                          static_cast<int>(Mirroring::Always),
                                          "always",
                                          static_cast<int>(Mirroring::Never),
                                          "never"))
            .AddAttribute("Tolerances",
                          "Whether a value that changes more often than it is asked for may move "
                          "some way before its hub is told.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_withTolerances),
                          MakeBooleanChecker());
    return tid;
}

void
DirectoryProtocol::Attach(PeerContext* peer)
{
    AdaptiveProtocol::Attach(peer);
    m_wave = std::make_unique<directory::GridWave>(*peer);
    m_publisher = std::make_unique<directory::ItemPublisher>(*peer);
}

void
DirectoryProtocol::DropAll()
{
    m_active = false;
    m_review.Cancel();
    m_trial.reset();
    m_chooser.reset();
    m_hub.reset();
}

void
DirectoryProtocol::DoDispose()
{
    DropAll();
    m_lookups.reset();
    AdaptiveProtocol::DoDispose();
}

void
DirectoryProtocol::SetNeighbors(const Neighborhood& neighborhood)
{
    AdaptiveProtocol::SetNeighbors(neighborhood);
    if (m_active && IsLeader() && !neighborhood.neighbors.empty())
    {
        m_review.Set<&DirectoryProtocol::Review>(Simulator::Now(), this);
    }
}

void
DirectoryProtocol::Start()
{
    AdaptiveProtocol::Start();
    m_active = HasDirectory();
    if (!m_active)
    {
        return;
    }
    // The parent may have given up on a peer that starts late.
    if (const auto parent = ListNeighbors(true); !parent.empty() && !Simulator::Now().IsZero())
    {
        Tell(parent.front(), Message(Message::Kind::Wake));
    }
    if (IsLeader())
    {
        m_review.Set<&DirectoryProtocol::Review>(Simulator::Now(), this);
    }
}

void
DirectoryProtocol::Stop()
{
    DropAll();
    m_lookups.reset();
    m_publisher->SetHub({});
    AdaptiveProtocol::Stop();
}

void
DirectoryProtocol::Join(const PeerAddress& contact)
{
    AdaptiveProtocol::Join(contact);
    m_active = HasDirectory();
}

/** The searches that are under way here go on while the peer lingers. */
void
DirectoryProtocol::Leave()
{
    m_publisher->Withdraw();
    if (m_hub && GetGrid())
    {
        Tell(GetGrid()->leader, Message(Message::Kind::Resign));
    }
    DropAll();
    m_wave->Clear();
    AdaptiveProtocol::Leave();
}

void
DirectoryProtocol::KeepUp()
{
    AdaptiveProtocol::KeepUp();
    m_publisher->KeepUp();
    if (m_hub && !m_hub->KeepUp())
    {
        m_hub.reset();
    }
    Review();
    if (m_chooser)
    {
        m_chooser->KeepUp();
        Review();
    }
}

void
DirectoryProtocol::Tell(const PeerAddress& to, const Message& message)
{
    GetPeer().Send(to, message, Purpose::Maintenance, {});
}

/** @return the parent, or else the children, as far as their links are live */
std::vector<PeerAddress>
DirectoryProtocol::ListNeighbors(bool parent) const
{
    std::vector<PeerAddress> neighbors;
    for (uint32_t link = 0; link < GetIndex().GetNLinks(); ++link)
    {
        if (GetState(link) == LinkState::Live && IsParent(link) == parent)
        {
            neighbors.push_back(GetIndex().GetNeighbor(link));
        }
    }
    return neighbors;
}

void
DirectoryProtocol::NotifyLinkLive(uint32_t link)
{
    AdaptiveProtocol::NotifyLinkLive(link);
    if (m_active && !IsParent(link))
    {
        m_wave->Tell(GetIndex().GetNeighbor(link));
    }
}

void
DirectoryProtocol::ReviewLead()
{
    const bool leader = IsLeader();
    const bool alone = leader && ListNeighbors(false).empty();
    if (leader && !alone && !m_chooser)
    {
        m_chooser = std::make_unique<directory::HubChooser>(
            GetPeer(),
            directory::HubChooser::Options{m_rows, m_withTrials},
            GetGrid(),
            [this](directory::HubGrid grid) {
                TakeGrid(std::move(grid));
                m_review.Set<&DirectoryProtocol::Review>(Simulator::Now(), this);
            });
    }
    else if (!leader)
    {
        m_chooser.reset();
    }
    else if (alone && m_chooser)
    {
        m_chooser.reset();
        m_hub.reset();
        m_wave->Clear();
        m_publisher->SetHub({});
    }
}

/** Takes the steps that changes to the tree, or the messages so far, have made due. */
void
DirectoryProtocol::Review()
{
    if (!m_active)
    {
        return;
    }
    ReviewLead();
    if (!m_wave->IsOpen())
    {
        return;
    }
    // An announcement takes a detour to the peers that have yet to find a new parent.
    std::vector<PeerAddress> children = ListNeighbors(false);
    for (const LinkKeeper::Link& link : GetLinks())
    {
        for (std::size_t i = 0; link.state == LinkState::Lost && link.role == LinkRole::Child &&
                                i < link.behind.size();
             ++i)
        {
            if (std::count(link.placed.begin(), link.placed.end(), link.behind[i]) == 0)
            {
                children.push_back(link.behind[i]);
            }
        }
    }
    m_wave->SetChildren(children);
    const auto census = m_publisher->AwaitsWelcome() ? std::nullopt : m_wave->Confirm();
    if (census && m_chooser)
    {
        m_chooser->NotifyCensus(*census);
    }
}

void
DirectoryProtocol::TakeGrid(directory::HubGrid grid)
{
    m_wave->Begin(std::move(grid), m_rows);
    if (m_hub && !m_hub->SetGrid(m_wave->GetGrid()))
    {
        NS_LOG_INFO(GetPeer().GetAddress() << " is a hub no longer");
        m_hub.reset();
    }
    m_publisher->SetHub(HasHubs() ? GetGrid()->GetHubOf(GetPeer().GetAddress())
                                  : directory::Post());
}

bool
DirectoryProtocol::HasHubs() const
{
    return GetGrid() && GetGrid()->rows > 0;
}

void
DirectoryProtocol::NotifyItemChanged(ItemId id,
                                     const Item* before,
                                     const Item* after,
                                     const Cause& cause)
{
    m_publisher->NotifyItemChanged(id, before, after, cause);
    AdaptiveProtocol::NotifyItemChanged(id, before, after, cause);
}

std::vector<Stage>
DirectoryProtocol::PlanStages(const Query& query) const
{
    return HasHubs() && GetTtl() == 0 ? std::vector<Stage>() : AdaptiveProtocol::PlanStages(query);
}

void
DirectoryProtocol::StartStage(const OperationId& id,
                              const Stage& stage,
                              const Time& deadline,
                              const Cause& cause)
{
    if (!HasHubs() || GetTtl() > 0 || stage.maxHops > 0)
    {
        AdaptiveProtocol::StartStage(id, stage, deadline, cause);
        return;
    }
    if (!m_lookups)
    {
        m_lookups = std::make_unique<directory::Lookups>(
            GetPeer(),
            GetInquiries(),
            m_wave->GetGrid(),
            [this](const OperationId& own, const Query& query, const Time& end, const Cause& why) {
                AdaptiveProtocol::StartStage(own, {query}, end, why);
            });
    }
    m_lookups->Start(id, stage.query, deadline, cause);
}

void
DirectoryProtocol::NotifyQueryEnded(const OperationId& id)
{
    if (m_lookups)
    {
        m_lookups->End(id);
    }
}

void
DirectoryProtocol::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    const uint8_t type = HasDirectory() ? message.PeekByte() : 0;
    if (type == directory::FeedMessage::TYPE)
    {
        ReceiveFeed(from, message, cause);
    }
    else if (type == Message::TYPE)
    {
        Message control;
        control.DecodeWhole(message);
        ReceiveControl(from, control, cause);
        Review();
    }
    else if (type != SearchRequest::TYPE || !ReceiveRequest(from, message, cause))
    {
        AdaptiveProtocol::Receive(from, message, cause);
        Review();
    }
}

void
DirectoryProtocol::ReceiveFeed(const PeerAddress& from, ByteReader bytes, const Cause& cause)
{
    auto feed = DecodeChecked<directory::FeedMessage>(bytes, *GetPeer().GetSchema());
    // Even a peer that is no hub answers, since the announcement must end before that is mended.
    if (!feed.mirror && feed.kind == directory::FeedMessage::Kind::Snapshot)
    {
        Tell(from, Message(Message::Kind::Welcome, feed.term));
    }
    if (m_hub)
    {
        m_hub->Receive(from, std::move(feed), cause);
    }
}

/** @return false if the request is for the tree */
bool
DirectoryProtocol::ReceiveRequest(const PeerAddress& from, ByteReader bytes, const Cause& cause)
{
    const auto request = DecodeChecked<SearchRequest>(bytes, *GetPeer().GetSchema());
    const bool own = request.scope == SearchRequest::Scope::Own;
    if (request.scope > SearchRequest::Scope::Row)
    {
        return false;
    }
    if (!own && m_hub && m_hub->Serve(from, request, cause))
    {
        return true;
    }
    SearchReply reply;
    reply.token = request.token;
    reply.status = own ? QueryStatus::Complete : QueryStatus::Stopped;
    if (own && m_active)
    {
        reply.matches = GetPeer().FindLocalMatches(request.id, request.query);
        m_publisher->NotifyAsked(request.query, cause);
    }
    GetPeer().Send(from, reply, Purpose::Reply, cause);
    return true;
}

void
DirectoryProtocol::ReceiveControl(const PeerAddress& from,
                                  const Message& message,
                                  const Cause& cause)
{
    using Kind = Message::Kind;
    const std::vector<PeerAddress> parent = ListNeighbors(true);
    switch (message.kind)
    {
    case Kind::Announce:
        if (!m_active)
        {
            return Tell(from, Message(Kind::Confirm, message.grid.edition));
        }
        return m_wave->Hear(from, message, parent.empty() ? !IsLeader() : parent.front() == from)
                   ? TakeGrid(message.grid)
                   : void();
    case Kind::Confirm:
        return m_wave->HandleConfirm(from, message);
    case Kind::Wake:
        return m_active && GetIndex().FindLink(from) ? m_wave->Tell(from) : void();
    case Kind::Welcome:
    case Kind::Advice:
    case Kind::Resend:
        return m_publisher->Receive(from, message, cause);
    case Kind::Greeting:
    case Kind::Lease:
    case Kind::MirrorLease:
    case Kind::MirrorResend:
    case Kind::Suspect:
        return m_hub ? m_hub->Receive(from, message) : void();
    case Kind::Score:
    case Kind::Accept:
    case Kind::Resign:
    case Kind::Recount:
        return m_chooser ? m_chooser->Receive(from, message) : void();
    case Kind::Ping:
        return GetPeer().SendOnce(from, Message(Kind::Pong, message.number));
    case Kind::Pong:
        return m_trial ? m_trial->HandlePong(from, message) : void();
    case Kind::Trial:
    case Kind::Appoint:
    case Kind::Watch:
        return ReceiveAsCandidate(from, message);
    case Kind::Probe:
        return;
    }
}

void
DirectoryProtocol::ReceiveAsCandidate(const PeerAddress& from, const Message& message)
{
    using Kind = Message::Kind;
    if (!m_active)
    {
        Tell(from, Message(Kind::Resign));
    }
    else if (message.kind == Kind::Trial)
    {
        m_trial = std::make_unique<directory::HubTrial>(GetPeer(), from, message);
    }
    else if (message.kind == Kind::Appoint)
    {
        m_hub = std::make_unique<directory::Hub>(GetPeer(),
                                                 GetInquiries(),
                                                 static_cast<directory::Mirroring>(m_mirroring),
                                                 m_withTolerances);
        Tell(from, Message(Kind::Accept, m_hub->GetTerm(), message.number));
    }
    else if (m_hub && m_hub->GetTerm() == message.number)
    {
        m_hub->NotifyWatched(message.value != 0);
    }
    else
    {
        Tell(from, Message(Kind::Resign, message.number));
    }
}

void
DirectoryProtocol::NotifyGone(const PeerAddress& peer)
{
    m_wave->NotifyGone(peer);
    m_publisher->NotifyGone(peer);
    if (m_hub)
    {
        m_hub->NotifyGone(peer);
    }
    if (m_chooser)
    {
        m_chooser->NotifyGone(peer);
    }
    Review();
}

void
DirectoryProtocol::NotifyUnreachable(const PeerAddress& peer)
{
    // A parent notices a crash long before the hub would miss the leases.
    if (const auto link = GetIndex().FindLink(peer);
        link && !IsParent(*link) && HasHubs() && GetPeer().DetectsFailures())
    {
        Message suspect(Message::Kind::Suspect);
        suspect.peers.push_back({peer, 0});
        GetPeer().SendOnce(GetGrid()->GetHubOf(peer).address, suspect);
    }
    AdaptiveProtocol::NotifyUnreachable(peer);
    NotifyGone(peer);
}

void
DirectoryProtocol::NotifyRestarted(const PeerAddress& peer)
{
    AdaptiveProtocol::NotifyRestarted(peer);
    if (m_hub)
    {
        m_hub->Drop(peer);
    }
    NotifyGone(peer);
}

void
DirectoryProtocol::VisitRecords(const std::function<void(const Record&)>& visit) const
{
    if (!m_hub)
    {
        return;
    }
    m_hub->Visit([&visit](const directory::Copies& copies) {
        for (const auto& [key, copy] : copies)
        {
            visit({{}, key.first, key.second, 0, copy.values});
        }
    });
}

uint64_t
DirectoryProtocol::GetIndexBytes() const
{
    Bytes bytes;
    uint64_t size = AdaptiveProtocol::GetIndexBytes();
    VisitRecords([&](const Record& record) {
        ByteWriter writer(bytes);
        record.Encode(writer);
        size += bytes.size();
        bytes.clear();
    });
    return size;
}

uint64_t
DirectoryProtocol::GetNRecords() const
{
    uint64_t count = 0;
    if (m_hub)
    {
        m_hub->Visit([&count](const directory::Copies& copies) { count += copies.size(); });
    }
    return count;
}

bool
DirectoryProtocol::UsesBitmapIndex() const
{
    return !HasDirectory() && AdaptiveProtocol::UsesBitmapIndex();
}

} // namespace ns3::discovery
