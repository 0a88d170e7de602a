// SPDX-License-Identifier: GPL-2.0-only

#ifndef ANSWER_CHECK_H
#define ANSWER_CHECK_H

#include "trial-network.h"

namespace ns3::discovery::conformance
{

/** The failure of an answer that lacks a match which it had to have. */
struct MissedMatch : Failure
{
    using Failure::Failure;
};

/** The sum of some right answers. */
struct AnswerTally
{
    /** Adds other answers. @return this */
    AnswerTally& operator+=(const AnswerTally& other);

    /** @return whether other peers than the origins had matches, and no answer has any of them */
    bool FoundNothingRemote() const
    {
        return remoteMatches > 0 && remoteFound == 0;
    }

    uint64_t queries{0};       ///< how many answers there are
    uint64_t found{0};         ///< the matches in them
    uint64_t remoteMatches{0}; ///< the matches within reach that other peers than the origin had
    uint64_t remoteFound{0};   ///< of those, the ones in the answers
};

/**
 * Compares the result of a question with a scan of the items of the peers that are online, and
 * throws Failure if it is wrong.
 * @param network the network in which it was asked, whose items have not changed since
 * @param question the question, with its result
 * @param findsAll whether the result must have every match within reach
 * @param reach whose items the result may have; if it is empty, those of all peers
 * @return the tally of this one answer
 */
AnswerTally CheckAnswer(const TrialNetwork& network,
                        const Question& question,
                        bool findsAll,
                        const ConformanceSettings::Reach& reach = {});

} // namespace ns3::discovery::conformance

#endif // ANSWER_CHECK_H
