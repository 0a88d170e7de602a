// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_HELPER_H
#define DISCOVERY_PEER_HELPER_H

#include "ns3/discovery-error.h"
#include "ns3/discovery-peer-set.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/peer-application.h"

namespace ns3::discovery
{

/** Installs a PeerApplication, with its protocol and transport, on each of some nodes. */
class PeerHelper
{
  public:
    /** Takes the TypeId name of a DiscoveryProtocol; any other throws InputError. */
    PeerHelper(const std::string& protocol, const Schema& schema);

    /** Sets an attribute of each PeerApplication. */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /** Sets an attribute of each protocol. */
    void SetProtocolAttribute(const std::string& name, const AttributeValue& value);

    /** Sets an attribute of each MessageTransport. */
    void SetTransportAttribute(const std::string& name, const AttributeValue& value);

    /** @return a new peer on each node; an overlay helper links them */
    ApplicationContainer Install(const NodeContainer& nodes) const;

    /** @return a protocol with the attributes that Install() would give it, and without a peer */
    Ptr<DiscoveryProtocol> CreateProtocol() const;

    /** @return such a transport */
    Ptr<MessageTransport> CreateTransport() const;

    /** @return such an application, without a node, a protocol or a transport */
    Ptr<PeerApplication> CreateApplication() const;

    /** Fixes the random streams of the peers from `stream` on. @return how many they took */
    static int64_t AssignStreams(const PeerSet& peers, int64_t stream);

    /** @return the applications as peers; any that is not one throws InputError */
    static std::vector<Ptr<PeerApplication>> GetPeers(const ApplicationContainer& peers);

    /**
     * For overlay helpers. Throws InputError unless the peers have one schema, this type of
     * protocol and no neighbours yet.
     * @return their protocols; null for those on other ranks
     */
    template <typename Protocol>
    static std::vector<Protocol*> GetProtocols(const PeerSet& peers)
    {
        std::vector<Protocol*> protocols(peers.GetN());
        for (uint32_t i = 0; i < peers.GetN(); ++i)
        {
            if (const PeerApplication* peer = peers.Find(i))
            {
                protocols[i] = dynamic_cast<Protocol*>(PeekPointer(peer->GetProtocol()));
                if (!protocols[i])
                {
                    throw InputError("this overlay needs peers of " +
                                     Protocol::GetTypeId().GetName());
                }
                if (protocols[i]->GetNNeighbors() > 0)
                {
                    throw InputError("the peers are in an overlay already");
                }
            }
        }
        if (const auto own = GetPeers(peers.GetOwn()); !own.empty())
        {
            CheckSchema(own, *own.front()->GetSchema());
        }
        return protocols;
    }

    /** Throws InputError unless all peers have this schema; they would misread each other. */
    static void CheckSchema(const std::vector<Ptr<PeerApplication>>& peers, const Schema& schema);

  private:
    /** A factory, and the values set on it, which it does not give back. */
    struct Part
    {
        void Set(const std::string& name, const AttributeValue& value);

        ObjectFactory factory;
        AttributeConstructionList given;
    };

    std::shared_ptr<const Schema> m_schema;
    Part m_application;
    Part m_protocol;
    Part m_transport;
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_HELPER_H
