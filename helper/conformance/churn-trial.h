// SPDX-License-Identifier: GPL-2.0-only

#ifndef CHURN_TRIAL_H
#define CHURN_TRIAL_H

#include "answer-check.h"

namespace ns3::discovery::conformance
{

/**
 * A trial in which peers join, then leave, then crash, and then return, with upkeep on and while
 * items change. After each step the answers must become right within the time for settling, so a
 * failure can name the step. The first peer stays online, as it does in a Scenario.
 */
class ChurnTrial
{
  public:
    /** Prepares the trial. The protocol and the settings must outlive it. */
    ChurnTrial(const ProtocolSetup& protocol, const ConformanceSettings& settings, uint32_t seed);

    /** Runs the trial, and adds its right answers to the tally. Throws Failure. */
    void Run(AnswerTally& tally);

  private:
    std::vector<uint32_t> DrawUnstable();
    std::vector<PeerAddress> DrawContacts(uint32_t peer);
    void Disturb(const std::vector<uint32_t>& peers, void (ChurnTrial::*action)(uint32_t));
    void Join(uint32_t peer);
    void Leave(uint32_t peer);
    void Crash(uint32_t peer);
    AnswerTally AwaitRecovery(const std::string& event,
                              const std::string& advice,
                              const std::vector<uint32_t>& newcomers = {});
    AnswerTally CheckAnswers(const std::vector<Question>& questions,
                             const std::vector<uint32_t>& newcomers) const;

    TrialNetwork m_network;
    Time m_settleTime;
    bool m_findsAll;
};

} // namespace ns3::discovery::conformance

#endif // CHURN_TRIAL_H
