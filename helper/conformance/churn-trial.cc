// SPDX-License-Identifier: GPL-2.0-only

#include "churn-trial.h"

#include "model/data/text.h"

#include "ns3/simulator.h"

namespace ns3::discovery::conformance
{

namespace
{

constexpr uint32_t CHURN_PEERS = 20;
constexpr std::size_t PEERS_IN_STEP = 4;
constexpr std::size_t CONTACTS = 8;
constexpr int CHANGES_IN_STEP = 6;
constexpr double LINGER_SECONDS = 5;

/** The answers are checked this often, so that a protocol that repairs quickly is done early. */
constexpr double RECOVERY_CHECK_SECONDS = 45;

/** Makes a call whose default, in DiscoveryProtocol, throws InputError. */
void
RequireOverride(const std::string& method, const std::function<void()>& call)
{
    try
    {
        call();
    }
    catch (const InputError& error)
    {
        throw Failure("ProtocolSetup::survivesChurn is set, but " + method + " threw \"" +
                      error.what() + "\". Override DiscoveryProtocol::" + method +
                      ", or clear survivesChurn");
    }
}

} // namespace

ChurnTrial::ChurnTrial(const ProtocolSetup& protocol,
                       const ConformanceSettings& settings,
                       uint32_t seed)
    : m_network(protocol, settings, seed),
      m_settleTime(settings.settleTime),
      m_findsAll(protocol.findsAll && !settings.reach)
{
}

void
ChurnTrial::Run(AnswerTally& tally)
{
    m_network.Install(CHURN_PEERS);
    m_network.InsertEverywhere();
    const std::vector<uint32_t> late = DrawUnstable();
    for (uint32_t peer : late)
    {
        Crash(peer);
    }
    for (uint32_t peer : m_network.GetOnline())
    {
        m_network.GetPeers()[peer]->SetContacts(DrawContacts(peer));
    }
    m_network.Link();
    for (const auto& peer : m_network.GetPeers())
    {
        peer->SetUpkeep(true);
    }
    try
    {
        tally +=
            AwaitRecovery("upkeep began with some peers offline",
                          "ProtocolSetup::link must link only PeerSet::GetPresent(), and KeepUp() "
                          "must keep a sound network whole");
    }
    catch (const Failure&)
    {
        // A protocol that was never written for churn fails here too, and is better told that.
        Join(late.front());
        Leave(DrawUnstable().front());
        throw;
    }

    Disturb(late, &ChurnTrial::Join);
    tally += AwaitRecovery("peers joined",
                           "Join() must link the peer into its contact's network, and make its "
                           "items known there",
                           late);

    std::vector<uint32_t> gone = DrawUnstable();
    Disturb(gone, &ChurnTrial::Leave);
    tally += AwaitRecovery("peers left",
                           "Leave() must withdraw the peer's items and hand over what it keeps for "
                           "others, and they must stop sending to it");

    const std::vector<uint32_t> crashed = DrawUnstable();
    Disturb(crashed, &ChurnTrial::Crash);
    tally +=
        AwaitRecovery("peers crashed",
                      "KeepUp() and NotifyUnreachable() must find the peers that have failed, "
                      "replace the links to them, drop their items and restore what they kept");

    gone.insert(gone.end(), crashed.begin(), crashed.end());
    Disturb(gone, &ChurnTrial::Join);
    tally += AwaitRecovery("peers that had left or crashed returned",
                           "Such a peer has a new protocol object, which needs Inherit() for what "
                           "a helper configured, and the others must accept it again",
                           gone);
    m_network.CheckNoneMalformed();
}

/** @return some peers that are online, but never the first */
std::vector<uint32_t>
ChurnTrial::DrawUnstable()
{
    std::vector<uint32_t> online = m_network.GetOnline();
    online.erase(online.begin());
    return m_network.data.Sample(std::move(online), PEERS_IN_STEP);
}

/** @return some other peers that are online, as a bootstrap service would name them */
std::vector<PeerAddress>
ChurnTrial::DrawContacts(uint32_t peer)
{
    std::vector<uint32_t> others = m_network.GetOnline();
    others.erase(std::remove(others.begin(), others.end(), peer), others.end());
    std::vector<PeerAddress> contacts;
    for (uint32_t other : m_network.data.Sample(std::move(others), CONTACTS))
    {
        contacts.push_back(m_network.GetPeers()[other]->GetAddress());
    }
    return contacts;
}

/** Does one thing to each of the peers, up to 2 s apart, while items change. */
void
ChurnTrial::Disturb(const std::vector<uint32_t>& peers, void (ChurnTrial::*action)(uint32_t))
{
    m_network.ScheduleChanges(CHANGES_IN_STEP);
    for (uint32_t peer : peers)
    {
        TrialNetwork::RunFor(MilliSeconds(m_network.data.Below(2000)));
        (this->*action)(peer);
    }
}

void
ChurnTrial::Join(uint32_t peer)
{
    const std::vector<PeerAddress> contacts = DrawContacts(peer);
    m_network.GetPeers()[peer]->SetContacts(contacts);
    RequireOverride("Join()", [&] { m_network.GetPeers()[peer]->Join(contacts.front()); });
}

void
ChurnTrial::Leave(uint32_t peer)
{
    RequireOverride("Leave()", [&] { m_network.GetPeers()[peer]->Leave(Seconds(LINGER_SECONDS)); });
}

void
ChurnTrial::Crash(uint32_t peer)
{
    m_network.GetPeers()[peer]->Crash();
}

/** Asks the same questions again and again, until all answers are right or the time is up. */
AnswerTally
ChurnTrial::AwaitRecovery(const std::string& event,
                          const std::string& advice,
                          const std::vector<uint32_t>& newcomers)
{
    std::vector<Question> questions = m_network.DrawQuestions();
    for (uint32_t peer : newcomers)
    {
        questions.push_back({peer, m_network.data.MakeWholeDomainQuery()});
    }
    const Time deadline = Simulator::Now() + m_settleTime;
    std::string fault;
    for (bool last = false; !last;)
    {
        TrialNetwork::RunFor(Seconds(RECOVERY_CHECK_SECONDS));
        last = Simulator::Now() >= deadline;
        m_network.Ask(questions);
        try
        {
            return CheckAnswers(questions, newcomers);
        }
        catch (const Failure& failure)
        {
            fault = failure.what();
        }
    }
    throw Failure("more than " + FormatNumber(m_settleTime.GetSeconds()) + " s after " + event +
                  ", " + fault + ". " + advice);
}

AnswerTally
ChurnTrial::CheckAnswers(const std::vector<Question>& questions,
                         const std::vector<uint32_t>& newcomers) const
{
    AnswerTally all;
    AnswerTally ofNewcomers;
    for (const Question& question : questions)
    {
        const AnswerTally answer = CheckAnswer(m_network, question, m_findsAll);
        all += answer;
        if (std::count(newcomers.begin(), newcomers.end(), question.origin) > 0)
        {
            ofNewcomers += answer;
        }
    }
    // This is all that shows a broken overlay in a protocol that may miss matches.
    if (all.FoundNothingRemote())
    {
        throw Failure("no query found an item of another peer");
    }
    if (ofNewcomers.FoundNothingRemote())
    {
        throw Failure("none of those peers found an item of another peer");
    }
    return all;
}

} // namespace ns3::discovery::conformance
