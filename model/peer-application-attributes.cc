// SPDX-License-Identifier: GPL-2.0-only

// The attributes and trace sources of PeerApplication.

#include "model/applied-attribute.h"
#include "peer-application.h"
#include "peer/traces.h"

#include "ns3/boolean.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(PeerApplication);

TypeId
PeerApplication::GetTypeId()
{
    using Self = PeerApplication;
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
                          MakeTimeAccessor(&Self::m_queryTimeout),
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
                            "A whole message has arrived, and goes to the protocol next.",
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
            .AddTraceSource("AttributeAdded",
                            "The peer's schema has a new attribute.",
                            Create<TraceAccessor<&Traces::attributeAdded>>(),
                            signature + "AttributeAddedTracedCallback");
    return tid;
}

} // namespace ns3::discovery
