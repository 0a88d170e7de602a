// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_TRACES_H
#define DISCOVERY_PEER_TRACES_H

#include "model/peer-application.h"

#include "ns3/packet.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/traced-callback.h"

namespace ns3::discovery
{

/** The sinks of the trace sources. A peer has none until the first one is connected. */
struct PeerApplication::Traces
{
    /** Counts the running sinks of all peers, since a sink may act on a peer other than its own. */
    struct Firing
    {
        Firing()
        {
            ++count;
        }

        Firing(const Firing&) = delete;
        Firing& operator=(const Firing&) = delete;

        ~Firing()
        {
            --count;
        }

        inline static uint32_t count{0};
    };

    /** A trace source that says when it fires. */
    template <typename... Arguments>
    struct Source : TracedCallback<Arguments...>
    {
        void operator()(Arguments... arguments) const
        {
            const Firing firing;
            TracedCallback<Arguments...>::operator()(arguments...);
        }
    };

    Source<const Transfer&> messageTx;
    Source<const Transfer&> messageRx;
    Source<Ptr<const Packet>, const Transfer&> datagramTx;
    Source<Ptr<const Packet>, const Transfer&> datagramRx;
    Source<const PeerAddress&, const std::string&> malformed;
    Source<const OperationId&, const Query&> queryStart;
    Source<const SearchReport&> querySearch;
    Source<const QueryResult&> queryEnd;
    Source<const OperationId&, ItemId, const Item*> itemChange;
    Source<const IndexChange&> indexChange;
    Source<const PeerAddress&, const AttributeSpec&> attributeAdded;
    Source<PresenceChange> presence;
};

/** Connects sinks to a member of Traces. */
template <auto Source>
class PeerApplication::TraceAccessor : public TraceSourceAccessor
{
  public:
    bool ConnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return Apply(object, [&](auto& source) { source.ConnectWithoutContext(sink); });
    }

    bool Connect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        return Apply(object, [&](auto& source) { source.Connect(sink, path); });
    }

    bool DisconnectWithoutContext(ObjectBase* object, const CallbackBase& sink) const override
    {
        return Apply(object, [&](auto& source) { source.DisconnectWithoutContext(sink); });
    }

    bool Disconnect(ObjectBase* object, std::string path, const CallbackBase& sink) const override
    {
        return Apply(object, [&](auto& source) { source.Disconnect(sink, path); });
    }

  private:
    template <typename Action>
    static bool Apply(ObjectBase* object, Action action)
    {
        auto* peer = dynamic_cast<PeerApplication*>(object);
        if (!peer)
        {
            return false;
        }
        if (!peer->m_traces)
        {
            peer->m_traces = std::make_unique<Traces>();
        }
        action(peer->m_traces.get()->*Source);
        peer->ShowPacketsIfTraced();
        return true;
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_TRACES_H
