// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_PEER_APPLICATION_PARTS_H
#define DISCOVERY_PEER_APPLICATION_PARTS_H

#include "peer-application.h"

#include "ns3/discovery-alarm.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/trace-source-accessor.h"
#include "ns3/traced-callback.h"

#include <map>

// What most of a million peers never need, and so is made on first use.

namespace ns3::discovery
{

/** A lookup of the peer's own that has not ended. */
struct PeerApplication::OpenLookup
{
    void Ring()
    {
        peer->HandleLookupAlarm(*this);
    }

    /** @return whether it has as many distinct matches as its limit */
    bool HasEnough()
    {
        const uint32_t limit = query.GetSelection().limit;
        if (limit == 0 || result.matches.size() < limit)
        {
            return false;
        }
        SortMatches(result.matches);
        return result.matches.size() >= limit;
    }

    /** @return whether no match can improve its answer */
    bool IsSatisfied()
    {
        return !query.GetSelection().orderBy && HasEnough();
    }

    PeerApplication* peer{nullptr};
    Query query;
    ResultCallback callback;
    Time deadline;
    QueryResult result;
    bool begun{false};
    bool warmUp{false};
    Alarm alarm; // for the deadline, or the next sending
    std::vector<Stage> stages;
    std::size_t stage{0};     // past the last for the query itself
    uint32_t sendings{0};     // each has an id of its own
    uint32_t firstOfStage{0}; // the sendings before it
    bool cutShort{false};     // by the hops of this stage
};

/** What the peer's user has asked for. */
struct PeerApplication::Activity
{
    std::optional<PeerAddress> contact; // to join by at the start
    std::map<OperationId, OpenLookup> lookups;
    bool inCallback{false};
    std::vector<PeerAddress> contacts; // those that the user named, and then those remembered
    std::size_t namedContacts{0};
    Ptr<UniformRandomVariable> random;
    Alarm round;
    Alarm departure;
};

/** What has become of the peer's first schema. */
struct PeerApplication::Growth
{
    /** A message whose sender knows of more attributes. */
    struct Held
    {
        PeerAddress from;
        Bytes message;
        Cause cause;
        AttributeId needed;
    };

    AttributeId firstSize{0};
    std::vector<uint16_t> digests; // of the schema after each addition
    Bytes stamp;                   // before each message; empty until the first addition
    std::vector<Held> held;
};

/** The sinks of the trace sources. */
struct PeerApplication::Traces
{
    /** Lives while sinks are at work: those of any peer, since a sink may act on another. */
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
        return true;
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_PEER_APPLICATION_PARTS_H
