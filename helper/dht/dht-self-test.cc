// SPDX-License-Identifier: GPL-2.0-only

#include "dht-self-test.h"

#include "helper/overlay/growth.h"

#include "ns3/discovery-key-protocol.h"
#include "ns3/uinteger.h"

#include <ostream>

namespace ns3::discovery
{

namespace
{

constexpr uint32_t EXAMINERS = 7;
constexpr double RECOVERY_SECONDS = 300;

std::string
ToPercent(uint32_t part, uint32_t whole)
{
    return std::to_string(uint64_t{part} * 100 / whole) + "%";
}

std::string
ToSeconds(const Time& time)
{
    return std::to_string(static_cast<int64_t>(time.GetSeconds())) + " s";
}

class DhtExamination
{
  public:
    DhtExamination(const PeerSet& peers, std::ostream& report)
        : m_peers(peers),
          m_report(report),
          m_stores(FindForeignRouter(*peers.Find(0)) != nullptr &&
                   FindForeignRouter(*peers.Find(0))->Stores())
    {
        for (uint32_t i = 0; i < peers.GetN(); ++i)
        {
            if (ForeignRouter* router = FindForeignRouter(*peers.Find(i)))
            {
                // The adapter's repeats would hide what the DHT itself gets wrong.
                TimeValue timeout;
                router->GetAttribute("AnswerTimeout", timeout);
                router->SetAttribute("AnswerTimeout", TimeValue(Max(timeout.Get(), Seconds(10))));
                router->SetAttribute("AnswerTries", UintegerValue(1));
            }
        }
    }

    void CheckForming(const Forming& forming)
    {
        Say("forming",
            forming.formed,
            forming.formed ? "all lookups came out right " + ToSeconds(forming.duration) +
                                 " after the first join."
                           : "lookups still went wrong " + ToSeconds(forming.duration) +
                                 " after the first join, so no comparison would start.");
    }

    void CheckOwners()
    {
        const Survey survey = TakeSurvey();
        m_ownersRight = survey.IsRight();
        const bool spread = m_stores || survey.owners > 1;
        Say("right owner",
            survey.IsRight() && spread,
            survey.Describe() + "." +
                (m_stores ? "" : " They name " + std::to_string(survey.owners) + " of the peers."));
    }

    void CheckMissingValues()
    {
        if (m_stores)
        {
            const Survey survey = SurveyMissingValues(m_peers);
            Say("missing value",
                survey.IsRight(),
                std::to_string(survey.right) + " of " + std::to_string(survey.asked) +
                    " gets of unused keys were answered with an empty value.");
        }
    }

    void CheckOverwrite()
    {
        if (!m_stores)
        {
            CheckOwnOverwrite();
            return;
        }
        const uint32_t number = ++m_surveys;
        SurveyValues(m_peers, EXAMINERS, number, 1, 1);
        const Survey second = SurveyValues(m_peers, EXAMINERS, number, 2, 1);
        const Survey first = SurveyValues(m_peers, EXAMINERS, number, 1, 0);
        Say("overwrite",
            second.IsRight(),
            "after a second put, " + ToPercent(second.right, second.asked) +
                " of the gets gave the new value, and " + ToPercent(first.right, first.asked) +
                " the old one." +
                (first.right > second.right
                     ? " A put does not overwrite, so a peer that has failed is never replaced."
                     : ""));
    }

    void CheckCrash()
    {
        // The module's own DHTs repair themselves in their rounds of upkeep.
        for (uint32_t i = 0; i < m_peers.GetN(); ++i)
        {
            m_peers.Find(i)->SetUpkeep(FindForeignRouter(*m_peers.Find(i)) == nullptr);
        }
        const uint32_t crashed = std::max(1U, m_peers.GetN() / 10);
        for (uint32_t i = 0; i < crashed; ++i)
        {
            m_peers.Find(m_peers.GetN() - 1 - i)
                ->Crash(); // not the first, which all joined through
        }
        const Time start = Simulator::Now();
        // A DHT that was wrong before the crash will not be right after it.
        const Time patience = m_ownersRight ? Seconds(RECOVERY_SECONDS) : Time();
        RunFor(m_ownersRight ? Time() : Seconds(30));
        Time waited;
        Survey survey;
        do
        {
            waited = Simulator::Now() - start;
            survey = TakeSurvey();
        } while (!survey.IsRight() && waited < patience);
        Say("crash",
            survey.IsRight(),
            ToSeconds(waited) + " after " + std::to_string(crashed) + " of the peers crashed, " +
                survey.Describe() + ".");
    }

    bool Conclude() const
    {
        m_report << (m_passed ? "The DHT passes.\n"
                              : "The DHT fails. A comparison would measure its faults, or those of "
                                "its adapter.\n");
        return m_passed;
    }

  private:
    Survey TakeSurvey()
    {
        ++m_surveys;
        return m_stores ? SurveyValues(m_peers, EXAMINERS, m_surveys, 0, 1)
                        : SurveyOwners(m_peers, EXAMINERS, m_surveys);
    }

    /** On a DHT that only looks up, the module stores the values. */
    void CheckOwnOverwrite()
    {
        constexpr uint32_t KEYS = 32;
        auto at = [this](uint32_t i) {
            return DynamicCast<KeyProtocol>(m_peers.Find(i % m_peers.GetN())->GetProtocol());
        };
        for (const uint32_t put : {1, 2})
        {
            for (uint32_t i = 0; i < KEYS; ++i)
            {
                at(i + put)->Put(HashToKey(std::to_string(i)), std::to_string(put));
            }
            RunUntilQuiet(m_peers, [] { return true; });
        }
        m_overwritten = 0;
        for (uint32_t i = 0; i < KEYS; ++i)
        {
            if (at(i)->GetRouter().IsConnected())
            {
                at(i)->Get(HashToKey(std::to_string(i)),
                           MakeCallback(&DhtExamination::TakeValue, this));
            }
        }
        RunUntilQuiet(m_peers, [] { return true; });
        Say("overwrite",
            m_overwritten == KEYS,
            "after a second put, " + std::to_string(m_overwritten) + " of " + std::to_string(KEYS) +
                " gets gave the new value. The module stores these at the owners that the DHT "
                "names.");
    }

    void TakeValue(const GetResult& result)
    {
        m_overwritten += result.value == "2" ? 1 : 0;
    }

    void Say(const std::string& check, bool passed, const std::string& finding)
    {
        m_passed &= passed;
        m_report << (passed ? "  ok    " : "  FAIL  ") << check << ": " << finding << std::endl;
    }

    const PeerSet& m_peers;
    std::ostream& m_report;
    bool m_stores;
    bool m_ownersRight{false};
    bool m_passed{true};
    uint32_t m_surveys{1000}; // beyond those of the forming
    uint32_t m_overwritten{0};
};

} // namespace

bool
TestDht(const PeerSet& peers, const std::optional<Forming>& forming, std::ostream& report)
{
    DhtExamination test(peers, report);
    if (forming)
    {
        test.CheckForming(*forming);
    }
    test.CheckOwners();
    test.CheckMissingValues();
    test.CheckOverwrite();
    test.CheckCrash();
    return test.Conclude();
}

} // namespace ns3::discovery
