// SPDX-License-Identifier: GPL-2.0-only

#include "job-policy.h"

#include "ns3/boolean.h"
#include "ns3/discovery-ns3-versions.h"
#include "ns3/uinteger.h"

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(JobPolicy);

TypeId
JobPolicy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::discovery::JobPolicy")
            .SetParent<Object>()
            .SetGroupName("ResourceDiscovery")
            .AddConstructor<JobPolicy>()
            .AddAttribute("Pick",
                          "Whether a job takes any machines that its query finds first, draws "
                          "among all that fit, or takes those that fit it most tightly.",
                          ChoiceValue(0),
                          MakeAccessorHelper<ChoiceValue>(&JobPolicy::pick),
                          MakeEnumChecker(0, "any", 1, "random", 2, "best"))
            .AddAttribute(
                "Candidates",
                "The most machines that a job claims, one after another, before it asks again.",
                UintegerValue(4),
                MakeUintegerAccessor(&JobPolicy::candidates),
                MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "OwnFirst",
                "Whether a job takes a machine of its own peer, if one fits, without a lookup.",
                BooleanValue(false),
                MakeBooleanAccessor(&JobPolicy::ownFirst),
                MakeBooleanChecker())
            .AddAttribute("Patience",
                          "How long a job keeps trying. With 0 it makes one lookup and one claim.",
                          TimeValue(Seconds(10)),
                          MakeTimeAccessor(&JobPolicy::patience),
                          MakeTimeChecker(Seconds(0), Days(365)))
            .AddAttribute(
                "RetryInterval",
                "The mean wait before a job asks again. It doubles each time, up to 32-fold.",
                TimeValue(MilliSeconds(500)),
                MakeTimeAccessor(&JobPolicy::retryInterval),
                MakeTimeChecker(MilliSeconds(1), Days(1)))
            .AddAttribute(
                "ClaimTimeout",
                "How long a job waits for the answer to a claim, which it sends up to four times.",
                TimeValue(Seconds(8)),
                MakeTimeAccessor(&JobPolicy::claimTimeout),
                MakeTimeChecker(MilliSeconds(1), Minutes(10)));
    return tid;
}

} // namespace ns3::discovery
