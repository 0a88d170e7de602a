// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SESSION_MODEL_H
#define DISCOVERY_SESSION_MODEL_H

#include "discovery-churn-settings.h"

#include "ns3/discovery-random-source.h"

#include <memory>

namespace ns3::discovery
{

/** Says when peers come and go of their own accord. Times are nanoseconds of the timeline. */
class SessionModel
{
  public:
    static constexpr int64_t NEVER = INT64_MAX; ///< the time of what does not happen

    /** Where a peer stands as the timeline starts. */
    struct Start
    {
        bool online;  ///< whether it is online
        int64_t next; ///< when that changes
    };

    /**
     * @param settings which model; they must be sound
     * @param peers how many come and go, numbered from 0
     * @param random must outlive the model
     * @param gamma for the first Weibull periods
     * @param notes gets what was assumed
     * @return the model; throws InputError for a trace that cannot be used
     */
    static std::unique_ptr<SessionModel> Make(const ChurnSettings& settings,
                                              uint32_t peers,
                                              RandomSource& random,
                                              const Ptr<GammaRandomVariable>& gamma,
                                              std::vector<std::string>& notes);

    virtual ~SessionModel() = default;

    /** @return how the peer starts */
    virtual Start Begin(uint32_t peer) = 0;

    /** @return when a peer that has just come online, or gone offline, changes again: later */
    virtual int64_t GetNext(uint32_t peer, bool online, int64_t now) = 0;

    /** @return about how often all peers together change before this time */
    virtual double CountChanges(int64_t until) const = 0;

    /** @return when its knowledge ends, and all peers stay as they are */
    virtual int64_t GetEnd() const
    {
        return NEVER;
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_SESSION_MODEL_H
