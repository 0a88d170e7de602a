// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-protocol.h"

#include "ns3/discovery-error.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(DiscoveryProtocol);

void
PeerContext::RecordMetric(std::string_view /* name */, double /* value */, const Cause& /* cause */)
{
}

const Repository&
PeerContext::GetPublished() const
{
    return GetRepository();
}

uint32_t
PeerContext::GetSite() const
{
    return 0;
}

uint32_t
PeerContext::GetCapacity() const
{
    return 1;
}

void
PeerContext::ChargeSearch(const std::function<uint64_t()>& /* count */)
{
}

void
PeerContext::Broadcast(const WireHeader& /* message */)
{
    throw InputError("this peer cannot broadcast");
}

TypeId
DiscoveryProtocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::DiscoveryProtocol")
                            .SetParent<Object>()
                            .SetGroupName("ResourceDiscovery");
    return tid;
}

void
DiscoveryProtocol::Attach(PeerContext* peer)
{
    m_peer = peer;
}

void
DiscoveryProtocol::Inherit(const DiscoveryProtocol& /* crashed */)
{
}

void
DiscoveryProtocol::SetNeighbors(const Neighborhood& /* neighborhood */)
{
    throw InputError("this overlay needs peers that take neighbours, and " +
                     GetInstanceTypeId().GetName() +
                     " does not; derive it from NeighborProtocol, or override SetNeighbors()");
}

bool
DiscoveryProtocol::HasGroups() const
{
    return false;
}

bool
DiscoveryProtocol::IsInOtherGroup(const PeerAddress& /* neighbor */) const
{
    return false;
}

void
DiscoveryProtocol::Start()
{
}

void
DiscoveryProtocol::Stop()
{
}

void
DiscoveryProtocol::Join(const PeerAddress& /* contact */)
{
    throw InputError("peers of " + GetInstanceTypeId().GetName() + " are linked by a helper only");
}

void
DiscoveryProtocol::Leave()
{
    throw InputError("peers of " + GetInstanceTypeId().GetName() + " cannot leave their overlay");
}

void
DiscoveryProtocol::NotifyUpkeep(bool /* on */)
{
}

void
DiscoveryProtocol::KeepUp()
{
}

void
DiscoveryProtocol::NotifyItemChanged(ItemId /* id */,
                                     const Item* /* before */,
                                     const Item* /* after */,
                                     const Cause& /* cause */)
{
}

std::vector<Stage>
DiscoveryProtocol::PlanStages(const Query& /* query */) const
{
    return {};
}

void
DiscoveryProtocol::StartStage(const OperationId& id,
                              const Stage& stage,
                              const Time& deadline,
                              const Cause& cause)
{
    StartQuery(id, stage.query, deadline, cause);
}

void
DiscoveryProtocol::NotifyQueryEnded(const OperationId& /* id */)
{
}

std::optional<CountEstimate>
DiscoveryProtocol::EstimateCount(const Query& /* query */) const
{
    return std::nullopt;
}

bool
DiscoveryProtocol::SupportsNewAttributes() const
{
    return false;
}

void
DiscoveryProtocol::NotifySchemaGrown()
{
}

void
DiscoveryProtocol::NotifyUnreachable(const PeerAddress& /* peer */)
{
}

void
DiscoveryProtocol::NotifyRestarted(const PeerAddress& /* peer */)
{
}

bool
DiscoveryProtocol::HandleUndelivered(UndeliveredMessage& /* message */, bool restarted)
{
    return restarted;
}

std::size_t
DiscoveryProtocol::GetNPending() const
{
    return 0;
}

std::vector<PeerAddress>
DiscoveryProtocol::GetNeighbors() const
{
    return {};
}

uint64_t
DiscoveryProtocol::GetIndexBytes() const
{
    return 0;
}

uint64_t
DiscoveryProtocol::GetNRecords() const
{
    return 0;
}

void
DiscoveryProtocol::VisitRecords(const std::function<void(const Record&)>& /* visit */) const
{
}

bool
DiscoveryProtocol::UsesBitmapIndex() const
{
    return false;
}

bool
DiscoveryProtocol::HasEndlessTimers() const
{
    return false;
}

int64_t
DiscoveryProtocol::AssignStreams(int64_t /* stream */)
{
    return 0;
}

void
DiscoveryProtocol::ListHotMemory(uint32_t /* node */) const
{
}

void
DiscoveryProtocol::PrefetchState(uint32_t /* depth */) const
{
}

} // namespace ns3::discovery
