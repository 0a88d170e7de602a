// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_WORKLOAD_SETTINGS_H
#define DISCOVERY_WORKLOAD_SETTINGS_H

#include "discovery-churn-settings.h"

#include "ns3/discovery-reading-options.h"
#include "ns3/discovery-schema.h"
#include "ns3/nstime.h"

namespace ns3::discovery
{

/** Recorded values that drive attributes, which are added if the items lack them. */
struct TraceInput
{
    std::string attribute; ///< their names, with commas between; if empty, the file names them
    std::string path;      ///< a file, or a folder of them
};

/** What synthetic queries for keywords look like. These are the Squid paper's Q1, Q2 and Q3. */
enum class KeywordQuery
{
    One,     ///< one word of an item, whole or its start
    Several, ///< two or more words of an item, at least one only by its start
    Range    ///< a range of words on each attribute
};

/** What a synthetic query asks of each of its attributes. */
enum class QueryShape
{
    Range,  ///< a value between two bounds
    AtLeast ///< a value from one bound up
};

/** How the queries are spread over time. */
struct Arrivals
{
    /** The kinds. */
    enum class Kind
    {
        Steady, ///< each at any time, which makes a Poisson process
        Bursts, ///< so many together, within the span from a time that is drawn
        Daily   ///< at a rate like a sine wave, which starts at its lowest
    };

    Kind kind{Kind::Steady}; ///< the kind
    double strength{1};      ///< the queries of a burst, or the highest rate over the lowest
    Time span{};             ///< the length of a burst, or of a day
};

/** Describes a workload. The fields are discovery-sim's flags of the same names. */
struct WorkloadSettings
{
    /** @return the number of synthetic updates, with the default applied */
    uint32_t GetUpdates() const
    {
        return updates.value_or(UsesFiles() || !jobs.empty() ? 0 : 1000);
    }

    /** @return whether any values come from a file */
    bool UsesFiles() const
    {
        return !resources.empty() || !keywords.empty() || !traces.empty();
    }

    /** @return whether the run lasts as long as its jobs need, as `duration` has not been set */
    bool JobsSetDuration() const
    {
        return !jobs.empty() && !fixedDuration && duration == WorkloadSettings().duration;
    }

    uint32_t peers{300};           ///< how many
    uint32_t attributes{1};        ///< of a synthetic item, and of a synthetic query
    double density{1};             ///< the share of peers with a synthetic item
    std::optional<uint32_t> items; ///< synthetic ones in all, in place of a density
    std::string keywords;          ///< words or phrases with counts, from which items are drawn
    KeywordQuery keywordQuery{KeywordQuery::One}; ///< the kind of synthetic query for them
    std::string resources;                        ///< a table of items, in place of synthetic ones
    std::string schema;                           ///< a schema file
    std::optional<DecimalMark> decimalMark;       ///< of the table and the traces
    uint32_t bits{Binning::DEFAULT_COUNT};        ///< bins an attribute
    BinRule binning{BinRule::EqualWidth};         ///< for numeric attributes
    std::vector<TraceInput> traces;               ///< recorded series
    Time traceInterval{Seconds(300)};             ///< between their samples
    uint32_t queries{100};                        ///< how many
    double selectivity{0.1};             ///< the chance that an item matches a synthetic query
    std::string query;                   ///< a text, in place of synthetic queries
    std::optional<uint32_t> updates;     ///< synthetic ones, in all
    Time duration{Seconds(60)};          ///< of the timeline
    Time queriesFrom;                    ///< no query comes earlier
    ChurnSettings churn;                 ///< who comes and goes
    double warmUp{0};                    ///< the share of the duration that is not measured
    std::optional<uint32_t> origin;      ///< of all queries, while it is online
    std::optional<uint32_t> limit;       ///< the most matches that a query wants
    std::string orderBy;                 ///< the attribute by which they rank
    bool lowestFirst{false};             ///< or else the highest value is the best
    Time updatesFrom;                    ///< no synthetic update comes earlier
    std::optional<Time> updatesUntil;    ///< or later
    std::optional<Time> lastAttributeAt; ///< when the schema gets its last attribute
    std::string queryList;               ///< a file, in place of synthetic queries
    Renames rename{};                    ///< other names for the columns and keys of all files
    std::optional<double> drift{}; ///< the deviation of the step that an update moves a quantile by
    QueryShape queryShape{QueryShape::Range};  ///< of synthetic queries
    std::optional<uint32_t> distinctQueries{}; ///< the size of a pool that they are taken from
    double querySkew{1};                       ///< of the Zipf popularity within that pool
    Arrivals arrivals{};                       ///< of the queries
    std::string jobs{};                        ///< a job log, or the number of synthetic jobs
    std::optional<double> jobLoad{}; ///< the share of the scarcest resource that they ask for
    bool fixedDuration{false};       ///< whether `duration` holds for jobs even at its default
};

} // namespace ns3::discovery

#endif // DISCOVERY_WORKLOAD_SETTINGS_H
