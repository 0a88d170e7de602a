// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-conformance.h"

#include "accounting-check.h"
#include "answer-check.h"
#include "churn-trial.h"

#include "ns3/node-list.h"
#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace conformance
{
namespace
{

/** A trial in which all peers stay online, and rounds of changes alternate with queries. */
class StableTrial
{
  public:
    StableTrial(const ProtocolSetup& protocol,
                const ConformanceSettings& settings,
                uint32_t seed,
                AnswerTally& answers,
                uint64_t& messages)
        : m_protocol(protocol),
          m_settings(settings),
          m_seed(seed),
          m_answers(answers),
          m_messages(messages),
          m_network(protocol, settings, seed)
    {
    }

    void RunSmall()
    {
        m_network.Install(m_seed % 10 < 4 ? 1 + m_seed % 10 / 2 : 3 + m_network.data.Below(38));
        for (uint32_t left = m_network.data.Below(60); left > 0; --left)
        {
            m_network.Change();
        }
        RunRounds({0, 30, 30});
    }

    void RunLarge()
    {
        m_network.Install(m_settings.largePeers);
        m_network.InsertEverywhere();
        try
        {
            RunRounds({30});
        }
        catch (const MissedMatch& failure)
        {
            throw Failure(std::string(failure.what()) +
                          ". Look for a bound on hops, steps or table size that this many peers "
                          "exceed, or clear ProtocolSetup::findsAll if the protocol is meant to "
                          "miss matches");
        }
    }

  private:
    void RunRounds(const std::vector<int>& changesByRound)
    {
        const AccountingCheck accounting(m_network);
        const bool findsAll = m_protocol.findsAll || m_settings.reach;
        m_network.Link();
        for (int changes : changesByRound)
        {
            if (m_protocol.upkeep)
            {
                StartUpkeep();
            }
            m_network.ScheduleChanges(changes);
            m_network.Settle();
            std::vector<Question> questions = m_network.DrawQuestions();
            m_network.Ask(questions);
            m_network.Settle(); // as a query with a limit may end before its messages do
            for (const Question& question : questions)
            {
                m_answers += CheckAnswer(m_network, question, findsAll, m_settings.reach);
                accounting.Check(question);
            }
        }
        m_network.CheckNoneMalformed();
        accounting.CheckTotals();
        m_messages += accounting.GetNMessages();
    }

    /** Upkeep runs amid the changes, and then rests, so that the data can settle. */
    void StartUpkeep() const
    {
        for (const auto& peer : m_network.GetPeers())
        {
            peer->SetUpkeep(true);
            Simulator::Schedule(Seconds(30), &PeerApplication::SetUpkeep, peer, false);
        }
    }

    const ProtocolSetup& m_protocol;
    const ConformanceSettings& m_settings;
    uint32_t m_seed;
    AnswerTally& m_answers;
    uint64_t& m_messages;
    TrialNetwork m_network;
};

} // namespace
} // namespace conformance

ConformanceReport
CheckConformance(const ProtocolSetup& protocol, const ConformanceSettings& settings)
{
    using namespace conformance;
    if (settings.trials == 0 || NodeList::GetNNodes() > 0)
    {
        throw InputError(
            "a conformance check needs a trial or more, and a simulator without nodes");
    }
    ConformanceReport report;
    auto runTrials = [&](uint32_t count, const std::string& kind, const auto& run) {
        for (uint32_t seed = settings.firstSeed; seed - settings.firstSeed < count; ++seed)
        {
            try
            {
                run(seed);
            }
            catch (const Failure& failure)
            {
                report.failures.push_back("seed " + std::to_string(seed) + ": " + kind +
                                          failure.what());
            }
        }
    };
    AnswerTally small;
    AnswerTally large;
    AnswerTally churn;
    runTrials(settings.trials, "", [&](uint32_t seed) {
        StableTrial(protocol, settings, seed, small, report.checkedMessages).RunSmall();
    });
    runTrials(settings.largePeers > 0 ? 1 : 0, "in the large trial, ", [&](uint32_t seed) {
        StableTrial(protocol, settings, seed, large, report.checkedMessages).RunLarge();
    });
    // A few small trials may find nothing at other peers by chance, so they are judged together.
    if (report.failures.empty() && (AnswerTally(small) += large).FoundNothingRemote())
    {
        report.failures.emplace_back(
            "no query found an item of another peer. Even without ProtocolSetup::findsAll, "
            "queries must leave their origin, and matches must reach its DeliverMatches()");
    }
    runTrials(protocol.survivesChurn ? settings.churnTrials : 0,
              "in a churn trial, ",
              [&](uint32_t seed) { ChurnTrial(protocol, settings, seed).Run(churn); });
    report.queries = small.queries;
    report.matches = small.found;
    report.largeQueries = large.queries;
    report.churnQueries = churn.queries;
    return report;
}

} // namespace ns3::discovery
