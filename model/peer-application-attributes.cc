// SPDX-License-Identifier: GPL-2.0-only

// The attributes and trace sources of PeerApplication.

#include "model/applied-attribute.h"
#include "peer-application.h"
#include "peer/traces.h"

#include "ns3/boolean.h"
#include "ns3/integer.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(PeerApplication);

/** For an attribute that lies in the settings which peers share. */
template <typename Value>
class PeerApplication::SettingAccessor : public AccessorHelper<PeerApplication, Value>
{
  public:
    using Field = int64_t detail::PeerSettings::*;

    explicit SettingAccessor(Field field)
        : m_field(field)
    {
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    bool DoSet(PeerApplication* peer, const Value* value) const override
    {
        detail::PeerSettings settings = peer->m_settings;
        const int64_t before = settings.*m_field;
        if constexpr (std::is_same_v<Value, TimeValue>)
        {
            settings.*m_field = value->Get().GetNanoSeconds();
        }
        else
        {
            settings.*m_field = value->Get();
        }
        if (settings.*m_field != before)
        {
            peer->m_settings = settings;
            peer->SetUpProcessor();
        }
        return true;
    }

    bool DoGet(const PeerApplication* peer, Value* value) const override
    {
        const detail::PeerSettings& settings = peer->m_settings;
        if constexpr (std::is_same_v<Value, TimeValue>)
        {
            value->Set(NanoSeconds(settings.*m_field));
        }
        else
        {
            value->Set(settings.*m_field);
        }
        return true;
    }

    Field m_field;
};

TypeId
PeerApplication::GetTypeId()
{
    using Self = PeerApplication;
    using Settings = detail::PeerSettings;
    const std::string signature = "ns3::discovery::PeerApplication::";
    static TypeId tid =
        TypeId("ns3::discovery::PeerApplication")
            .SetParent<Application>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<PeerApplication>()
            .AddAttribute(
                "Local",
                "The IP address to bind to. If unset, the node's first IPv4 address, "
                "or else its first global IPv6 address.",
                AddressValue(),
                MakeApplyingAccessor<AddressValue>(&Self::m_local, &Self::RequireNoAddress),
                MakeAddressChecker())
            .AddAttribute(
                "Port",
                "The UDP port.",
                UintegerValue(4700),
                MakeApplyingAccessor<UintegerValue>(&Self::m_port, &Self::RequireNoAddress),
                MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("QueryTimeout",
                          "How long a lookup may take before it ends with what it has.",
                          TimeValue(Seconds(120)),
                          Create<SettingAccessor<TimeValue>>(&Settings::queryTimeout),
                          MakeTimeChecker(MilliSeconds(1), Days(30)))
            .AddAttribute("QueryRetries",
                          "Once upkeep has been on: how often a lookup is sent out again, an "
                          "UpkeepInterval after it met a failure or when half of its time is gone.",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Self::m_queryRetries),
                          MakeUintegerChecker<uint8_t>(0, OperationId::MAX_RETRIES))
            .AddAttribute("Upkeep",
                          "Whether the peer watches its neighbours and repairs its overlay. While "
                          "this is on, the simulation never runs out of events.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::SetUpkeep, &Self::GetUpkeep),
                          MakeBooleanChecker())
            .AddAttribute(
                "UpkeepInterval",
                "The time between two rounds of upkeep.",
                TimeValue(Seconds(5)),
                MakeApplyingAccessor<TimeValue>(&Self::m_upkeepInterval, &Self::ScheduleFirstRound),
                MakeTimeChecker(MilliSeconds(100), Days(1)))
            .AddAttribute("ReplyValues",
                          "Whether a reply carries each item's values, or only its owner and id.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_replyValues),
                          MakeBooleanChecker())
            .AddAttribute("ServiceTime",
                          "The time that a peer takes for each message, one at a time, unless the "
                          "class of its host states one. Acknowledgements take none.",
                          TimeValue(Seconds(0)),
                          Create<SettingAccessor<TimeValue>>(&Settings::serviceTime),
                          MakeTimeChecker(Seconds(0), Hours(1)))
            .AddAttribute(
                "RecordTime",
                "The further time that it takes for each item or record that it searches.",
                TimeValue(Seconds(0)),
                Create<SettingAccessor<TimeValue>>(&Settings::recordTime),
                MakeTimeChecker(Seconds(0), Seconds(10)))
            .AddAttribute("ServiceQueue",
                          "The number of waiting messages at which a peer starts to drop queries, "
                          "and messages that were sent without acknowledgement.",
                          UintegerValue(Settings().serviceQueue),
                          Create<SettingAccessor<UintegerValue>>(&Settings::serviceQueue),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute(
                "PublishEvery",
                "A peer tells its protocol of an item's changes at most once in this time.",
                TimeValue(Seconds(0)),
                Create<SettingAccessor<TimeValue>>(&Settings::publishEvery),
                MakeTimeChecker(Seconds(0), Days(30)))
            .AddAttribute("Site",
                          "A number that peers which stand together have in common. -1 means the "
                          "router of the peer's host, or 0 on a network that a script has built.",
                          IntegerValue(-1),
                          Create<SettingAccessor<IntegerValue>>(&Settings::site),
                          MakeIntegerChecker<int32_t>(-1))
            .AddAttribute(
                "Capacity",
                "The small messages that the peer can handle in a second, by which a tree may rank "
                "it. 0 means what its service time and its host's link allow.",
                UintegerValue(0),
                Create<SettingAccessor<UintegerValue>>(&Settings::capacity),
                MakeUintegerChecker<uint32_t>())
            .AddAttribute("Protocol",
                          "The peer's DiscoveryProtocol.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::GetProtocol),
                          MakePointerChecker<DiscoveryProtocol>())
            .AddAttribute("Transport",
                          "The peer's MessageTransport.",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::GetTransport),
                          MakePointerChecker<MessageTransport>())
            .AddTraceSource("MessageTx",
                            "The protocol has handed a message to the transport.",
                            Create<TraceAccessor<&Traces::messageTx>>(),
                            signature + "MessageTracedCallback")
            .AddTraceSource("MessageRx",
                            "A whole message has arrived and had its service time, and goes to the "
                            "protocol next.",
                            Create<TraceAccessor<&Traces::messageRx>>(),
                            signature + "MessageTracedCallback")
            .AddTraceSource("DatagramTx",
                            "A datagram has left the peer.",
                            Create<TraceAccessor<&Traces::datagramTx>>(),
                            signature + "DatagramTracedCallback")
            .AddTraceSource("DatagramRx",
                            "A datagram has reached the peer.",
                            Create<TraceAccessor<&Traces::datagramRx>>(),
                            signature + "DatagramTracedCallback")
            .AddTraceSource("Malformed",
                            "A datagram or message made no sense, and was dropped.",
                            Create<TraceAccessor<&Traces::malformed>>(),
                            signature + "MalformedTracedCallback")
            .AddTraceSource("QueryStart",
                            "A lookup has been made at this peer.",
                            Create<TraceAccessor<&Traces::queryStart>>(),
                            signature + "QueryStartTracedCallback")
            .AddTraceSource("QuerySearch",
                            "This peer has looked through what it keeps, for anyone's query.",
                            Create<TraceAccessor<&Traces::querySearch>>(),
                            signature + "QuerySearchTracedCallback")
            .AddTraceSource("QueryEnd",
                            "A lookup made at this peer has ended, complete or partial.",
                            Create<TraceAccessor<&Traces::queryEnd>>(),
                            signature + "QueryEndTracedCallback")
            .AddTraceSource("ItemChange",
                            "The running peer has inserted, updated or removed an item.",
                            Create<TraceAccessor<&Traces::itemChange>>(),
                            signature + "ItemChangeTracedCallback")
            .AddTraceSource("IndexChange",
                            "A bitmap of the running peer has changed.",
                            Create<TraceAccessor<&Traces::indexChange>>(),
                            signature + "IndexChangeTracedCallback")
            .AddTraceSource("Presence",
                            "The peer has joined again, has left, has gone offline or has stopped.",
                            Create<TraceAccessor<&Traces::presence>>(),
                            signature + "PresenceTracedCallback")
            .AddTraceSource("AttributeAdded",
                            "The peer's schema has a new attribute.",
                            Create<TraceAccessor<&Traces::attributeAdded>>(),
                            signature + "AttributeAddedTracedCallback");
    return tid;
}

} // namespace ns3::discovery
