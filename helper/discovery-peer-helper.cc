// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-peer-helper.h"

#include "bulk-factory.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"

#include <utility>

namespace ns3::discovery
{

PeerHelper::PeerHelper(const std::string& protocol, const Schema& schema)
    : m_schema(std::make_shared<const Schema>(schema))
{
    TypeId type;
    if (!TypeId::LookupByNameFailSafe(protocol, &type) ||
        !type.IsChildOf(DiscoveryProtocol::GetTypeId()) || !type.HasConstructor())
    {
        throw InputError(Quote(protocol) + " is not the TypeId of a discovery protocol, such as "
                                           "ns3::discovery::TreeProtocol");
    }
    m_application.factory.SetTypeId(PeerApplication::GetTypeId());
    m_protocol.factory.SetTypeId(type);
    m_transport.factory.SetTypeId(MessageTransport::GetTypeId());
}

void
PeerHelper::Part::Set(const std::string& name, const AttributeValue& value)
{
    factory.Set(name, value);
    if (TypeId::AttributeInformation attribute;
        factory.GetTypeId().LookupAttributeByName(name, &attribute))
    {
        given.Add(name, attribute.checker, value.Copy());
    }
}

void
PeerHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    m_application.Set(name, value);
}

void
PeerHelper::SetProtocolAttribute(const std::string& name, const AttributeValue& value)
{
    m_protocol.Set(name, value);
}

void
PeerHelper::SetTransportAttribute(const std::string& name, const AttributeValue& value)
{
    m_transport.Set(name, value);
}

Ptr<DiscoveryProtocol>
PeerHelper::CreateProtocol() const
{
    return m_protocol.factory.Create<DiscoveryProtocol>();
}

Ptr<MessageTransport>
PeerHelper::CreateTransport() const
{
    return m_transport.factory.Create<MessageTransport>();
}

Ptr<PeerApplication>
PeerHelper::CreateApplication() const
{
    return m_application.factory.Create<PeerApplication>();
}

ApplicationContainer
PeerHelper::Install(const NodeContainer& nodes) const
{
    const BulkFactory applications(m_application.factory, m_application.given);
    const BulkFactory protocols(m_protocol.factory, m_protocol.given);
    const BulkFactory transports(m_transport.factory, m_transport.given);
    ApplicationContainer peers;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        auto peer = applications.Create<PeerApplication>();
        (*node)->AddApplication(peer);
        peer->Setup(m_schema,
                    protocols.Create<DiscoveryProtocol>(),
                    transports.Create<MessageTransport>());
        peers.Add(peer);
    }
    return peers;
}

int64_t
PeerHelper::AssignStreams(const PeerSet& peers, int64_t stream)
{
    // Each peer gets as many as the greediest, so that its streams do not depend on its rank.
    int64_t each = 0;
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        each = std::max(each, peers.Find(i) ? peers.Find(i)->AssignStreams(stream) : 0);
    }
    each = Ranks::GetMax(each);
    for (uint32_t i = 0; each > 0 && i < peers.GetN(); ++i)
    {
        if (PeerApplication* peer = peers.Find(i))
        {
            peer->AssignStreams(stream + i * each);
        }
    }
    return each * peers.GetN();
}

std::vector<Ptr<PeerApplication>>
PeerHelper::GetPeers(const ApplicationContainer& peers)
{
    const PeerSet all(peers);
    std::vector<Ptr<PeerApplication>> list(all.GetN());
    for (uint32_t i = 0; i < all.GetN(); ++i)
    {
        list[i] = all.Find(i);
    }
    return list;
}

void
PeerHelper::CheckSchema(const std::vector<Ptr<PeerApplication>>& peers, const Schema& schema)
{
    const Schema* checked = &schema;
    for (const auto& peer : peers)
    {
        const Schema* own = peer->GetSchema().get();
        if (std::exchange(checked, own) != own && !(*own == schema))
        {
            throw InputError("the peer on node " + std::to_string(peer->GetNode()->GetId()) +
                             " has another schema than its overlay or timeline");
        }
    }
}

} // namespace ns3::discovery
