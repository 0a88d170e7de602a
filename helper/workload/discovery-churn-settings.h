// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CHURN_SETTINGS_H
#define DISCOVERY_CHURN_SETTINGS_H

#include "ns3/discovery-reading-options.h"
#include "ns3/nstime.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::discovery
{

/** Where the lengths of online and offline periods come from. */
enum class ChurnModel
{
    None,
    Exponential,
    Weibull,
    Pareto, ///< the classical one, which has a least length
    Kad,    ///< Weibull, as Steiner et al. measured it
    Trace   ///< a file
};

/** Something that happens to a share of the peers at once. */
struct MassEvent
{
    double share; ///< from 0 to 1
    Time time;    ///< when
};

/** A share of the peers is cut off from the rest. */
struct PartitionEvent
{
    double share; ///< from 0 to 1
    Time from;    ///< when it begins
    Time until;   ///< when it heals
};

/** Describes who comes and goes. The fields are discovery-sim's flags of like names. */
struct ChurnSettings
{
    /** @return whether peers may join or depart */
    bool ChangesPresence() const
    {
        return model != ChurnModel::None || !massFailures.empty() || !flashCrowds.empty();
    }

    /** @return whether anything happens that an overlay must recover from */
    bool Disturbs() const
    {
        return ChangesPresence() || !partitions.empty();
    }

    ChurnModel model{ChurnModel::None};     ///< of the periods
    std::string trace;                      ///< the file, for ChurnModel::Trace
    std::optional<DecimalMark> decimalMark; ///< of that file
    Time offset;                            ///< where in it the timeline begins
    Time meanOnline{Hours(1)};              ///< for the exponential, Weibull and Pareto models
    std::optional<Time> meanOffline;        ///< the same unless given
    std::optional<double> shape;            ///< unless given, 0.5 for Weibull and 2 for Pareto
    double crashShare{0.5};                 ///< of the model's departures
    std::optional<Time> until;              ///< when the model stops; unless given, at the end
    uint32_t stablePeers{1};                ///< the first so many are spared by all of this
    std::vector<MassEvent> massFailures;    ///< shares of those online crash
    std::vector<MassEvent> flashCrowds;     ///< shares of all stay offline, and then join
    std::vector<PartitionEvent> partitions; ///< shares of all are cut off
    bool contacts{false}; ///< whether peers get first contacts even if nothing disturbs them
    Renames rename{};     ///< other names for the columns of the trace
};

} // namespace ns3::discovery

#endif // DISCOVERY_CHURN_SETTINGS_H
