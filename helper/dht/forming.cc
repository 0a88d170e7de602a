// SPDX-License-Identifier: GPL-2.0-only

#include "forming.h"

#include "helper/overlay/growth.h"
#include "peer-dhts.h"

#include "ns3/discovery-chord-table.h"
#include "ns3/discovery-ranks.h"

#include <cmath>
#include <set>

namespace ns3::discovery
{

namespace
{

/** The DHT doubles in size so often while its first peers join. */
constexpr double DOUBLING_SECONDS = 10;

/** The lookups of a survey are spread over so long, and its gets wait as long for its puts. */
constexpr double SURVEY_SECONDS = 5;

/** A DHT whose lookups have not become better for so long will not form. */
constexpr double STALLED_SECONDS = 180;

constexpr uint32_t UNUSED_KEYS = UINT32_MAX;
constexpr uint32_t ASKERS = 3;
constexpr uint32_t RIGHT_IN_A_ROW = 3;
constexpr std::size_t FEW_KEYS = 8;

KeyRouter&
GetRouter(const PeerApplication& peer)
{
    return DynamicCast<KeyProtocol>(peer.GetProtocol())->GetRouter();
}

std::vector<PeerApplication*>
ListRunning(const PeerSet& peers)
{
    std::vector<PeerApplication*> running;
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        running.insert(running.end(), peers.Find(i)->IsRunning() ? 1 : 0, peers.Find(i));
    }
    return running;
}

RingKey
MakeKey(uint32_t survey, std::size_t number)
{
    return HashToKey("survey " + std::to_string(survey) + ", key " + std::to_string(number));
}

template <typename Action>
void
Schedule(const PeerApplication& peer, const Time& delay, Action action)
{
    Simulator::ScheduleWithContext(peer.GetNode()->GetId(), delay, action);
}

bool
AwaitRightLookups(const PeerSet& peers, double tolerance, Survey& survey)
{
    const bool stores = FindForeignRouter(*ListRunning(peers).front())->Stores();
    Time improved = Simulator::Now();
    double leastWrong = 1;
    for (uint32_t number = 0, inARow = 0;
         inARow > 0 || Simulator::Now() - improved < Seconds(STALLED_SECONDS);
         ++number)
    {
        // Values stay in a DHT for good, so each survey puts the same few. Lookups may circle for
        // good in one that is not sound, so a few go first.
        survey = stores ? SurveyValues(peers, ASKERS, 0, 0, 3)
                        : SurveyOwners(peers, ASKERS, number, inARow == 0 ? FEW_KEYS : SIZE_MAX);
        const double wrong = survey.GetWrongShare();
        inARow = wrong <= tolerance ? inARow + 1 : 0;
        if (inARow == RIGHT_IN_A_ROW)
        {
            return true;
        }
        // Chance alone seldom halves the wrong share.
        if (wrong > 0 && wrong < leastWrong / 2)
        {
            leastWrong = wrong;
            improved = Simulator::Now();
        }
    }
    return false;
}

} // namespace

std::string
Survey::Describe() const
{
    return std::to_string(right) + " of " + std::to_string(asked) +
           (ofValues ? " gets gave the value that had been put" : " lookups were right") +
           (IsRight() ? ""
                      : " (" + std::to_string(uint64_t{right} * 100 / asked) + "%); " +
                            std::to_string(unanswered) + " got no answer, and " +
                            std::to_string(asked - right - unanswered) + " a wrong one");
}

ForeignRouter*
FindForeignRouter(const PeerApplication& peer)
{
    return dynamic_cast<ForeignRouter*>(&GetRouter(peer));
}

Survey
SurveyOwners(const PeerSet& peers, uint32_t askers, uint32_t number, std::size_t mostKeys)
{
    const std::vector<PeerApplication*> running = ListRunning(peers);
    std::set<PeerAddress> alive;
    for (const PeerApplication* peer : running)
    {
        alive.insert(peer->GetAddress());
    }
    // Half of the keys lie right before the peers' identifiers, so that no short stretch goes
    // untried.
    const std::size_t keys = std::min(2 * running.size(), mostKeys);
    askers = std::min<std::size_t>(askers, running.size());
    std::vector<std::map<PeerAddress, uint32_t>> votes(keys);
    Survey survey;
    uint32_t ended = 0;
    for (std::size_t i = 0; i < keys; ++i)
    {
        const RingKey key = i % 2 == 1 ? ChordNode::MakeId(running[i / 2]->GetAddress(), 0) - 1
                                       : MakeKey(number, i);
        for (uint32_t turn = 0; turn < askers; ++turn, ++survey.asked)
        {
            PeerApplication* asker = running[(i + turn * running.size() / askers) % running.size()];
            auto count = [&, i](const std::vector<PeerAddress>& found, const Cause& /* cause */) {
                ++(found.empty() ? survey.unanswered : votes[i][found.front()]);
                ++ended;
            };
            Schedule(*asker, Seconds(SURVEY_SECONDS * survey.asked / (keys * askers)), [=] {
                GetRouter(*asker).FindPeers({key, 1, Purpose::Maintenance}, count);
            });
        }
    }
    while (ended < survey.asked)
    {
        RunFor(Seconds(1));
    }
    std::set<PeerAddress> owners;
    for (const auto& named : votes)
    {
        const auto most = std::max_element(named.begin(), named.end(), [](auto& a, auto& b) {
            return a.second < b.second;
        });
        if (most != named.end() && alive.count(most->first) > 0)
        {
            survey.right += most->second;
            owners.insert(most->first);
        }
    }
    survey.owners = owners.size();
    return survey;
}

Survey
SurveyValues(const PeerSet& peers, uint32_t askers, uint32_t number, uint8_t value, uint32_t puts)
{
    constexpr uint8_t KEYS = 32;
    const std::vector<PeerApplication*> running = ListRunning(peers);
    askers = std::min<std::size_t>(std::max<std::size_t>(askers, running.size() / KEYS + 1),
                                   running.size());
    Survey survey{true};
    uint32_t ended = 0;
    for (uint8_t i = 0; i < KEYS; ++i)
    {
        const KeyRequest request{MakeKey(number, i), 1, Purpose::Maintenance};
        const Bytes expected = number == UNUSED_KEYS ? Bytes() : Bytes{value, i};
        for (uint32_t put = 0; put < puts; ++put)
        {
            PeerApplication* writer = running[(i * puts + put + value) % running.size()];
            Schedule(*writer, Seconds(put), [=] {
                FindForeignRouter(*writer)->Store(request, expected);
            });
        }
        for (uint32_t turn = 0; turn < askers; ++turn, ++survey.asked)
        {
            PeerApplication* asker = running[survey.asked % running.size()];
            auto count = [&, expected](const std::optional<Bytes>& got, const Cause& /* cause */) {
                survey.unanswered += got ? 0 : 1;
                survey.right += got == expected ? 1 : 0;
                ++ended;
            };
            Schedule(*asker, Seconds(puts + SURVEY_SECONDS), [=] {
                FindForeignRouter(*asker)->Fetch(request, count);
            });
        }
    }
    while (ended < survey.asked)
    {
        RunFor(Seconds(1));
    }
    return survey;
}

Survey
SurveyMissingValues(const PeerSet& peers)
{
    return SurveyValues(peers, 1, UNUSED_KEYS, 0, 0);
}

Forming
FormForeignDht(const PeerSet& all, const DhtAdapterFactory& factory, double tolerance)
{
    if (Ranks::GetN() > 1)
    {
        throw InputError("a DHT from outside needs a single process");
    }
    const std::vector<ForeignRouter*> routers = GetDhts<ForeignRouter>(all);
    const auto meters = ForeignMeter::Install(PeerHelper::GetPeers(all.GetAll()), std::nullopt);
    for (std::size_t i = 0; i < routers.size(); ++i)
    {
        routers[i]->SetHost(std::make_shared<ForeignHost>(ForeignHost{factory, meters[i], {}}));
    }
    const PeerSet peers = all.GetPresent();
    const Time start = Simulator::Now();
    auto getJoinTime = [](uint32_t i) { return Seconds(DOUBLING_SECONDS * std::log2(i + 1)); };
    for (uint32_t i = 0; i < peers.GetN(); ++i)
    {
        Schedule(*peers.Find(i),
                 getJoinTime(i),
                 [peer = peers.Find(i), first = peers.GetAddress(0)] { peer->Join(first); });
    }
    RunFor(getJoinTime(peers.GetN()) + Seconds(DOUBLING_SECONDS));
    Forming forming;
    forming.formed =
        ListRunning(peers).empty() || AwaitRightLookups(peers, tolerance, forming.last);
    for (uint32_t i = 0; i < all.GetN(); ++i)
    {
        Schedule(*all.Find(i), Time(), [router = routers[i]] { router->NotifyFormed(); });
    }
    forming.duration = Simulator::Now() - start;
    RunFor(Seconds(1));
    return forming;
}

} // namespace ns3::discovery
