// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-workload-helper.h"

#include "event-times.h"
#include "helper/readers/query-list-reader.h"
#include "job-workload.h"
#include "model/data/error-context.h"
#include "model/data/text.h"
#include "population.h"
#include "series-player.h"
#include "synthetic-updates.h"

#include "ns3/discovery-query-parser.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** @return the query with what the flags select; they overrule its text */
Query
ApplySelection(const Query& query, const WorkloadSettings& settings, const Schema& schema)
{
    Selection selection = query.GetSelection();
    selection.limit = settings.limit.value_or(selection.limit);
    if (!settings.orderBy.empty())
    {
        selection.orderBy =
            WithErrorContext("`orderBy`", [&] { return schema.GetId(settings.orderBy); });
        selection.lowestFirst = settings.lowestFirst;
    }
    return query.Select(selection);
}

ChurnSettings
GetChurn(const WorkloadSettings& settings)
{
    ChurnSettings churn = settings.churn;
    churn.decimalMark = churn.decimalMark ? churn.decimalMark : settings.decimalMark;
    churn.rename = churn.rename.List().empty() ? settings.rename : churn.rename;
    return churn;
}

void
CheckPeriods(const WorkloadSettings& settings)
{
    if (settings.queriesFrom.IsStrictlyNegative() || settings.queriesFrom > settings.duration)
    {
        throw InputError("`queriesFrom` must lie between 0 and `duration`");
    }
    if (const Time until = settings.updatesUntil.value_or(settings.duration);
        settings.updatesFrom.IsStrictlyNegative() || settings.updatesFrom > until ||
        until > settings.duration)
    {
        throw InputError(
            "`updatesFrom` and `updatesUntil` must lie in this order within `duration`");
    }
}

} // namespace

WorkloadHelper::WorkloadHelper(WorkloadSettings settings)
    : m_settings(std::move(settings)),
      m_churn(GetChurn(m_settings))
{
    auto isShare = [](double number) { return number >= 0 && number <= 1; };
    if (m_settings.peers == 0 || m_settings.attributes == 0 || !isShare(m_settings.density) ||
        !isShare(m_settings.selectivity))
    {
        throw InputError("a workload needs peers, attributes, and a density and a selectivity "
                         "from 0 to 1");
    }
    if (!m_settings.traceInterval.IsStrictlyPositive())
    {
        throw InputError("`traceInterval` must be above 0");
    }
    if (!m_settings.JobsSetDuration())
    {
        CheckPeriods(m_settings);
    }
    if (!(m_settings.warmUp >= 0 && m_settings.warmUp < 1))
    {
        throw InputError("`warmUp` is a share of the duration, from 0 to below 1");
    }
    if (!m_settings.query.empty() && !m_settings.queryList.empty())
    {
        throw InputError("`query` cannot go with `queryList`");
    }
    if (const double step = m_settings.drift.value_or(1); !(step > 0 && step <= 10))
    {
        throw InputError("`drift` must be above 0, and at most 10");
    }
    if (const uint32_t pool = m_settings.distinctQueries.value_or(1);
        pool == 0 || pool > Zipf::MAX_COUNT ||
        !(m_settings.querySkew >= 0 && m_settings.querySkew <= Zipf::MAX_SKEW))
    {
        throw InputError(
            "`distinctQueries` is from 1 to 10 million, and `querySkew` from 0 to 100");
    }
    if (m_settings.distinctQueries && !(m_settings.query.empty() && m_settings.queryList.empty()))
    {
        throw InputError("`distinctQueries` is for synthetic queries, and cannot go with `query` "
                         "or `queryList`");
    }
    if (m_settings.origin && *m_settings.origin >= m_settings.peers)
    {
        throw InputError("`origin`: the peers are numbered from 0 to " +
                         std::to_string(m_settings.peers - 1));
    }
}

int64_t
WorkloadHelper::AssignStreams(int64_t stream)
{
    int64_t taken = 0;
    for (RandomSource* random : {&m_itemRandom, &m_updateRandom, &m_traceRandom, &m_queryRandom})
    {
        taken += random->AssignStreams(stream + taken);
    }
    return taken + m_churn.AssignStreams(stream + taken);
}

Timeline
WorkloadHelper::Generate()
{
    Population population(m_settings, m_itemRandom);
    m_notes = population.notes;
    Timeline timeline;
    timeline.schema = population.schema;
    timeline.peers = m_settings.peers;
    timeline.duration = m_settings.duration;
    timeline.items = std::move(population.items);
    JobWorkload jobs(m_settings, m_itemRandom, m_notes); // the items have made all their draws
    if (!m_settings.jobs.empty())
    {
        jobs.AddJobs(population, timeline);
        m_settings.duration = timeline.duration;
        CheckPeriods(m_settings);
    }
    timeline.warmUp = TimeStep(std::llround(m_settings.duration.GetDouble() * m_settings.warmUp));
    AddLoggedChanges(population, timeline);
    if (const Arrivals& arrivals = m_settings.arrivals;
        arrivals.kind == Arrivals::Kind::Daily && arrivals.span > timeline.duration)
    {
        m_notes.emplace_back("`duration` ends before the day of `arrivals` does, so the queries "
                             "show only a part of the rhythm; daily:RATIO:DAY shortens the day");
    }
    try
    {
        m_settings.queryList.empty() ? AddLookups(population, timeline)
                                     : AddListedLookups(population, timeline);
    }
    catch (const InputError& error)
    {
        // A column that was read as text is the usual reason why a query does not fit.
        throw InputError(error.what() +
                         (m_notes.empty() ? "" : "\nnote: " + Join(m_notes, "\nnote: ")));
    }
    PlaySeries(population, m_settings.traceInterval, m_traceRandom, timeline);
    NoteSelectivity(timeline);
    AddSyntheticUpdates(m_settings, population, m_updateRandom, timeline, m_notes);
    DelayLastAttribute(timeline);
    m_churn.Apply(timeline);
    m_notes.insert(m_notes.end(), m_churn.GetNotes().begin(), m_churn.GetNotes().end());
    jobs.Fill(population, timeline);
    return timeline;
}

/** Each item gets its value at a time of its own, once the attribute has had a moment to spread. */
void
WorkloadHelper::DelayLastAttribute(Timeline& timeline)
{
    if (!m_settings.lastAttributeAt)
    {
        return;
    }
    const Time from = *m_settings.lastAttributeAt + Seconds(10);
    const Time until = from + Seconds(10);
    if (timeline.schema.GetN() < 2 || m_settings.lastAttributeAt->IsStrictlyNegative() ||
        until > timeline.duration)
    {
        throw InputError(
            "`lastAttributeAt` needs two attributes or more, and 20 s of `duration` after it");
    }
    const AttributeId last = timeline.schema.GetN() - 1;
    timeline.lastAttributeAt = m_settings.lastAttributeAt;
    const Schema first = timeline.GetFirstSchema();
    for (const Timeline::Lookup& lookup : timeline.lookups)
    {
        try
        {
            lookup.query.Check(lookup.time < *timeline.lastAttributeAt ? first : timeline.schema);
        }
        catch (const InputError&)
        {
            throw InputError("`lastAttributeAt`: a query asks about " +
                             Quote(timeline.schema.Get(last).name) +
                             " before that; set `queriesFrom`");
        }
    }
    std::vector<Time> times;
    std::vector<std::optional<Value>> values;
    for (Timeline::Placement& placement : timeline.items)
    {
        times.push_back(DrawTime(m_traceRandom, from, until));
        values.push_back(placement.item.Remove(last));
    }
    Spool<Timeline::Update> updates;
    for (const Timeline::Update& update : timeline.updates)
    {
        if (update.attribute == last && update.time <= times[update.item])
        {
            values[update.item] = update.value;
        }
        else
        {
            updates.Add(update);
        }
    }
    for (uint32_t item = 0; item < values.size(); ++item)
    {
        if (const std::optional<Value>& value = values[item])
        {
            updates.Add({times[item], item, last, *value});
        }
    }
    timeline.updates = std::move(updates);
}

void
WorkloadHelper::AddLookups(const Population& population, Timeline& timeline)
{
    const bool keywords = !m_settings.keywords.empty();
    std::function<Query()> draw;
    if (!m_settings.query.empty())
    {
        Query query = WithErrorContext("`query`", [&] {
            return ParseQuery(m_settings.query, timeline.schema);
        });
        draw = [fixed = std::move(query)] { return fixed; };
    }
    else if (keywords && m_settings.keywordQuery != KeywordQuery::Range && !timeline.items.empty())
    {
        draw = [&] { return DrawKeywordQuery(timeline); };
    }
    else if (m_settings.queries > 0)
    {
        draw = [&, candidates = ChooseAttributes(population)] {
            return DrawQuery(population, candidates);
        };
    }
    if (m_settings.distinctQueries && m_settings.queries > 0)
    {
        draw = MakePool(draw, timeline.schema);
    }
    EventTimes times({m_settings.queriesFrom, timeline.duration},
                     timeline.warmUp,
                     m_settings.queries,
                     m_settings.arrivals);
    for (uint32_t i = 0; i < m_settings.queries; ++i)
    {
        const Time time = times.Draw(m_queryRandom);
        const uint32_t drawn = m_queryRandom.Below(m_settings.peers);
        timeline.lookups.Add({time,
                              m_settings.origin.value_or(drawn),
                              ApplySelection(draw(), m_settings, timeline.schema)});
    }
}

/** @return a function that asks distinct queries of another, the first of them most often */
std::function<Query()>
WorkloadHelper::MakePool(const std::function<Query()>& draw, const Schema& schema)
{
    // Few values make few queries, so a long run of repeats means that all have come up.
    constexpr uint32_t MOST_REPEATS = 1000;
    const uint32_t wanted = m_settings.distinctQueries.value_or(1);
    std::vector<Query> pool;
    std::set<std::string> texts;
    for (uint32_t repeats = 0; pool.size() < wanted && repeats < MOST_REPEATS; ++repeats)
    {
        if (Query query = draw(); texts.insert(query.ToString(schema)).second)
        {
            pool.push_back(std::move(query));
            repeats = 0;
        }
    }
    if (pool.size() < wanted)
    {
        m_notes.push_back("the values allow only " + std::to_string(pool.size()) + " of the " +
                          std::to_string(wanted) + " `distinctQueries`");
    }
    const auto size = static_cast<uint32_t>(pool.size());
    return [this,
            queries = std::move(pool),
            ranks = ZipfTable({size, m_settings.querySkew}, 1, size)] {
        return queries[ranks.GetQuantile(m_queryRandom.Unit()) - 1];
    };
}

void
WorkloadHelper::NoteLateRows(const std::string& what, std::size_t rows, int64_t lastMicroseconds)
{
    if (rows > 0)
    {
        m_notes.push_back(std::to_string(rows) + " " + what +
                          " come after the end, and are left out; `duration=" +
                          std::to_string(lastMicroseconds / 1'000'000 + 1) + "s` would play all");
    }
}

void
WorkloadHelper::AddLoggedChanges(const Population& population, Timeline& timeline)
{
    std::size_t late = 0;
    int64_t last = 0;
    for (AttributeId attribute = 0; attribute < timeline.schema.GetN(); ++attribute)
    {
        const ChangeLog::Change* before = nullptr;
        for (const ChangeLog::Change& change : population.sources[attribute].changes)
        {
            Item& item = timeline.items[change.item].item;
            const Value* held =
                before && before->item == change.item ? &before->value : item.Find(attribute);
            last = std::max(last, change.microseconds);
            if (change.microseconds == 0)
            {
                item.Set(attribute, change.value);
            }
            else if (change.microseconds > timeline.duration.GetMicroSeconds())
            {
                ++late;
            }
            else if (!held || *held != change.value)
            {
                timeline.updates.Add(
                    {MicroSeconds(change.microseconds), change.item, attribute, change.value});
            }
            before = &change;
        }
    }
    NoteLateRows("rows of the trace", late, last);
}

void
WorkloadHelper::AddListedLookups(const Population& population, Timeline& timeline)
{
    const std::string& path = m_settings.queryList;
    const auto queries = ReadQueryList(path,
                                       timeline.schema,
                                       {m_settings.decimalMark, m_settings.rename},
                                       population.start,
                                       m_notes);
    std::vector<Time> times(queries.size());
    EventTimes drawer({m_settings.queriesFrom, timeline.duration},
                      timeline.warmUp,
                      times.size(),
                      m_settings.arrivals);
    std::generate(times.begin(), times.end(), [&] { return drawer.Draw(m_queryRandom); });
    if (m_settings.arrivals.kind != Arrivals::Kind::Steady && queries.front().microseconds)
    {
        throw InputError(
            path + ": the queries have times of their own, so `arrivals` cannot go with them");
    }
    std::sort(times.begin(), times.end());
    std::size_t late = 0;
    int64_t last = 0;
    for (std::size_t i = 0; i < queries.size(); ++i)
    {
        const auto& [query, line, microseconds, origin] = queries[i];
        const uint32_t drawn = m_queryRandom.Below(m_settings.peers);
        if (origin >= m_settings.peers)
        {
            throw InputError(path,
                             line,
                             "the peers are numbered from 0 to " +
                                 std::to_string(m_settings.peers - 1));
        }
        last = std::max(last, microseconds.value_or(0));
        if (microseconds > timeline.duration.GetMicroSeconds())
        {
            ++late;
            continue;
        }
        const Time time = microseconds ? MicroSeconds(*microseconds) : times[i];
        if (time < m_settings.queriesFrom)
        {
            throw InputError(path, line, "this query comes before `queriesFrom`");
        }
        timeline.lookups.Add({time,
                              m_settings.origin.value_or(origin.value_or(drawn)),
                              ApplySelection(query, m_settings, timeline.schema)});
    }
    NoteLateRows("queries of " + path, late, last);
}

/** Equal values make a range match more than was asked, and missing ones less. */
void
WorkloadHelper::NoteSelectivity(const Timeline& timeline)
{
    const WorkloadSettings& s = m_settings;
    if ((!s.UsesFiles() && s.schema.empty()) || !s.query.empty() || !s.queryList.empty() ||
        (!s.keywords.empty() && s.keywordQuery != KeywordQuery::Range))
    {
        return;
    }
    constexpr std::size_t SAMPLE = 2000; // of the items
    constexpr double MOST_TRIES = 1e6;
    const std::size_t step = timeline.items.size() / SAMPLE + 1;
    double tries = 0;
    double matches = 0;
    std::size_t first = 0;
    for (auto lookup = timeline.lookups.begin();
         lookup != timeline.lookups.end() && tries < MOST_TRIES;
         ++lookup)
    {
        for (std::size_t item = first++ % step; item < timeline.items.size(); item += step)
        {
            ++tries;
            matches += lookup->query.Matches(timeline.items[item].item) ? 1 : 0;
        }
    }
    if (tries > 0 && std::abs(matches / tries - s.selectivity) > s.selectivity / 5)
    {
        m_notes.push_back("the queries match about " +
                          FormatNumber(std::round(matches / tries * 1e5) / 1e5) +
                          " of the items at the start, not the " + FormatNumber(s.selectivity) +
                          " of `selectivity`: values may be equal, missing or correlated");
    }
}

/** @return the attributes that synthetic ranges may be about */
std::vector<AttributeId>
WorkloadHelper::ChooseAttributes(const Population& population)
{
    std::vector<AttributeId> candidates;
    std::vector<std::string> names;
    for (AttributeId attribute = 0; attribute < population.schema.GetN(); ++attribute)
    {
        const AttributeSpec& spec = population.schema.Get(attribute);
        if ((spec.IsNumeric() || !m_settings.keywords.empty()) &&
            population.sources[attribute].share > 0)
        {
            candidates.push_back(attribute);
            names.push_back(spec.name);
        }
    }
    const std::string wanted = std::to_string(m_settings.attributes);
    if (candidates.size() < m_settings.attributes)
    {
        throw InputError("`attributes`: a query needs " + wanted +
                         " attributes with ranges, and the items have " +
                         std::to_string(candidates.size()) + "; lower it, or give `query`");
    }
    if (m_settings.UsesFiles())
    {
        m_notes.push_back("each query asks about " + wanted + " of " + Join(names, ", "));
    }
    return candidates;
}

Query
WorkloadHelper::DrawKeywordQuery(const Timeline& timeline)
{
    const Item::Entries& entries = m_queryRandom.Pick(timeline.items).item.GetEntries();
    std::vector<Item::Entry> words(entries.begin(), entries.end());
    words.erase(std::remove_if(words.begin(),
                               words.end(),
                               [](const Item::Entry& entry) { return entry.second.IsNumber(); }),
                words.end());
    m_queryRandom.Shuffle(words);
    const bool several = m_settings.keywordQuery == KeywordQuery::Several && words.size() > 1;
    words.resize(several ? 2 + m_queryRandom.Below(words.size() - 1) : 1);
    std::vector<Query> predicates;
    for (const auto& [attribute, value] : words)
    {
        const Where where(timeline.schema, timeline.schema.Get(attribute).name);
        const std::string& word = value.GetText();
        std::size_t length = (word.size() + 1) / 2;
        while (length < word.size() && IsContinuationByte(word[length]))
        {
            ++length;
        }
        const bool partial = (several && predicates.empty()) || m_queryRandom.Below(2) == 0;
        predicates.push_back(partial ? where.StartsWith(word.substr(0, length))
                                     : where.Equals(word));
    }
    return Query::Combine(Query::Kind::And, std::move(predicates));
}

Query
WorkloadHelper::DrawQuery(const Population& population, std::vector<AttributeId> candidates)
{
    m_queryRandom.Shuffle(candidates);
    candidates.resize(m_settings.attributes);
    std::sort(candidates.begin(), candidates.end());
    const double selectivity = std::pow(m_settings.selectivity, 1.0 / m_settings.attributes);
    std::vector<Query> ranges;
    for (AttributeId attribute : candidates)
    {
        const ValueSource& source = population.sources[attribute];
        const double width = std::min(1.0, selectivity / source.share);
        if (m_settings.queryShape == QueryShape::AtLeast)
        {
            // With just that share above it, the bound would be the same in every query.
            const double above = width + std::min(width, 1 - width) * (m_queryRandom.Unit() - 0.5);
            ranges.emplace_back(Predicate{attribute,
                                          Bound{source.GetQuantile(1 - above), true},
                                          std::nullopt,
                                          false});
            continue;
        }
        const double start = m_queryRandom.Unit() * (1 - width);
        ranges.emplace_back(Predicate{attribute,
                                      Bound{source.GetQuantile(start), true},
                                      Bound{source.GetQuantile(start + width), true},
                                      false});
    }
    return Query::Combine(Query::Kind::And, std::move(ranges));
}

} // namespace ns3::discovery
