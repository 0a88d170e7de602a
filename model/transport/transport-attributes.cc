// SPDX-License-Identifier: GPL-2.0-only

// The attributes of MessageTransport.

#include "discovery-transport.h"
#include "model/applied-attribute.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(MessageTransport);

template <auto Field>
Ptr<const AttributeAccessor>
MessageTransport::MakeCountAccessor()
{
    return MakeUintegerAccessor(&MessageTransport::SetCount<Field>,
                                &MessageTransport::GetCount<Field>);
}

template <auto Field>
Ptr<const AttributeAccessor>
MessageTransport::MakeDurationAccessor()
{
    return MakeTimeAccessor(&MessageTransport::SetDuration<Field>,
                            &MessageTransport::GetDuration<Field>);
}

TypeId
MessageTransport::GetTypeId()
{
    using Self = MessageTransport;
    using Settings = detail::TransportSettings;
    static TypeId tid =
        TypeId("ns3::discovery::MessageTransport")
            .SetParent<Object>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<MessageTransport>()
            .AddAttribute("Reliable",
                          "Whether segments are acknowledged, paced by a window and sent again. "
                          "If not, each is sent once and at once, as bare UDP, and the network "
                          "must not duplicate any.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_reliable),
                          MakeBooleanChecker())
            .AddAttribute(
                "MaxDatagramSize",
                "Most bytes of UDP payload. With the UDP and IP headers it should fit the "
                "path's MTU, or IP fragments it.",
                UintegerValue(1400),
                MakeUintegerAccessor(&Self::SetMaxDatagramSize,
                                     &Self::GetCount<&Settings::maxDatagramSize>),
                MakeUintegerChecker<uint32_t>(64, 65507))
            .AddAttribute("InitialWindow",
                          "Full segments that a new link may have in flight.",
                          UintegerValue(10),
                          MakeCountAccessor<&Settings::initialWindow>(),
                          MakeUintegerChecker<uint32_t>(2, SEQUENCE_WINDOW))
            .AddAttribute(
                "MaxRetransmissions",
                "How often a segment is sent again before its peer counts as unreachable.",
                UintegerValue(12),
                MakeCountAccessor<&Settings::maxRetransmissions>(),
                MakeUintegerChecker<uint32_t>(0, 1000))
            .AddAttribute("AckDelay",
                          "How long an acknowledgement waits for other traffic to carry it.",
                          TimeValue(MilliSeconds(100)),
                          MakeDurationAccessor<&Settings::ackDelay>(),
                          MakeTimeChecker(Seconds(0), Hours(1)))
            .AddAttribute("InitialRto",
                          "The retransmission timeout until a round trip has been measured.",
                          TimeValue(Seconds(1)),
                          MakeDurationAccessor<&Settings::initialRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MinRto",
                          "The shortest retransmission timeout.",
                          TimeValue(MilliSeconds(200)),
                          MakeDurationAccessor<&Settings::minRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("MaxRto",
                          "The length at which the retransmission timeout stops doubling.",
                          TimeValue(Seconds(60)),
                          MakeDurationAccessor<&Settings::maxRto>(),
                          MakeTimeChecker(MicroSeconds(1), Hours(1)))
            .AddAttribute("FailureTimeout",
                          "Once upkeep has been on: the time into which all retransmissions of a "
                          "segment are fitted, where the round trip allows it.",
                          TimeValue(Seconds(5)),
                          MakeDurationAccessor<&Settings::failureTimeout>(),
                          MakeTimeChecker(MilliSeconds(1), Hours(1)));
    return tid;
}

bool
MessageTransport::SetMaxDatagramSize(uint32_t size)
{
    if (size != m_settings->maxDatagramSize && !IsIdle())
    {
        return RefuseAttribute("MaxDatagramSize cannot change while a message is being sent");
    }
    Change(&detail::TransportSettings::maxDatagramSize, size);
    return true;
}

} // namespace ns3::discovery
