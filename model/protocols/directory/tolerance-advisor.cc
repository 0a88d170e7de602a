// SPDX-License-Identifier: GPL-2.0-only

#include "tolerance-advisor.h"

#include "ns3/simulator.h"

#include <cmath>

namespace ns3::discovery::directory
{

namespace
{

constexpr std::size_t KEPT_QUERIES = 64;

/** The updates of an attribute, for each item, beyond which the older half is forgotten. */
constexpr double KEPT_UPDATES = 32;

/** The first owner that a query has to ask costs it a round trip, and so counts this much more. */
constexpr double DELAY_PENALTY = 3;

/** A far owner holds up the answer even if others are asked too, and counts this much more. */
constexpr double FAR_PENALTY = 7;

constexpr std::size_t KEPT_VALUES = 24;

/** The bytes of advice, which rides on an acknowledgement and needs one itself. */
constexpr double ADVICE_COST = 48;

/** The bytes that an update takes for each further value with its tolerance. */
constexpr double VALUE_COST = 11;

/** The mean square of normal steps, over their geometric mean square. */
constexpr double NORMAL_SPREAD = 3.56;

/** Stands for the square of a string's step, which no finite tolerance covers. */
constexpr double HUGE_SQUARE = 1e100;

/** @return the expected count, as far as chance can explain the one that was seen */
double
Trust(double expected, double seen)
{
    const double chance = 2 * std::sqrt(seen);
    return std::clamp(expected, seen - chance, seen + chance + 3);
}

/** @return the median distance between neighbours in a list; 0 for strings, and infinite if it is
 * short */
double
GetTypicalDistance(const std::deque<Value>& values)
{
    boost::container::small_vector<double, KEPT_VALUES> distances{0};
    for (std::size_t i = 1; i < values.size() && values[i].IsNumber(); ++i)
    {
        distances.push_back(std::abs(values[i].GetNumber() - values[i - 1].GetNumber()));
    }
    const auto median = distances.begin() + distances.size() / 2;
    std::nth_element(distances.begin(), median, distances.end());
    return values.size() < KEPT_VALUES / 3 ? HUGE_VAL : *median;
}

double
Divide(const Time& part, const Time& whole)
{
    return part.GetSeconds() / Max(whole, MilliSeconds(1)).GetSeconds();
}

} // namespace

void
ToleranceAdvisor::History::ForgetBeyond(double updates)
{
    if (std::any_of(motions.begin(), motions.end(), [updates](const auto& motion) {
            return motion.second.updates > updates;
        }))
    {
        since += (Simulator::Now() - since) / 2;
        for (auto& [attribute, motion] : motions)
        {
            motion = {motion.updates / 2, motion.steps / 2};
        }
    }
}

ToleranceAdvisor::ToleranceAdvisor()
    : m_queriesSince(Simulator::Now()),
      m_all{Simulator::Now()}
{
}

void
ToleranceAdvisor::NotifyQuery(const Query& query, double weight, bool asked)
{
    m_queries.push_back({Simulator::Now(), query, GetAskingCost(query) * weight, asked});
    if (m_queries.size() > KEPT_QUERIES)
    {
        m_queriesSince = m_queries.front().time;
        m_queries.pop_front();
    }
}

void
ToleranceAdvisor::Restart(const Change& change)
{
    const bool all = change.kind == Change::Kind::Clear;
    m_histories.erase(m_histories.lower_bound({change.owner, all ? 0 : change.id}),
                      m_histories.upper_bound({change.owner, all ? UINT32_MAX : change.id}));
    if (change.kind == Change::Kind::Put)
    {
        m_histories[{change.owner, change.id}].since = Simulator::Now();
    }
}

const ToleranceAdvisor::History&
ToleranceAdvisor::Record(const ItemCopy& old, const Change& patch)
{
    History& history = m_histories[{patch.owner, patch.id}];
    const Item::Entries& moved = patch.copy.values.GetEntries();
    for (const auto& [attribute, value] : moved)
    {
        const Value* before = old.values.Find(attribute);
        const double updates = std::max(1.0, patch.updates / static_cast<double>(moved.size()));
        const double square = before && value.IsNumber()
                                  ? std::pow(value.GetNumber() - before->GetNumber(), 2)
                                  : HUGE_SQUARE;
        Motion& own = history.motions[attribute];
        // After many steps without bounds, the distance says little of their size.
        const double bounded = std::isinf(old.tolerances.Get(attribute)) && own.updates > 0
                                   ? own.steps / own.updates * updates
                                   : std::clamp(square, 1 / HUGE_SQUARE, HUGE_SQUARE);
        own = {own.updates + updates, own.steps + bounded};
        std::deque<Value>& latest = m_latestValues[attribute];
        latest.push_back(value);
        latest.erase(latest.begin(), latest.end() - std::min(latest.size(), KEPT_VALUES));
        m_all.motions[attribute].updates += updates;
        m_all.motions[attribute].steps += updates * std::log(bounded / updates);
    }
    history.ForgetBeyond(KEPT_UPDATES);
    m_all.ForgetBeyond(KEPT_UPDATES * static_cast<double>(m_histories.size()));
    return history;
}

ToleranceAdvisor::Forecasts
ToleranceAdvisor::MakeForecasts(const History& history, const Item& item) const
{
    const Time now = Simulator::Now();
    const double share =
        Divide(now - history.since, now - m_all.since) / static_cast<double>(m_histories.size());
    Forecasts forecasts;
    for (const auto& [attribute, all] : m_all.motions)
    {
        const auto found = history.motions.find(attribute);
        const Motion own = found == history.motions.end() ? Motion() : found->second;
        const double updates = Trust(all.updates * share, own.updates);
        const double usual = NORMAL_SPREAD * std::exp(all.steps / all.updates);
        if (item.Find(attribute) && updates > 0)
        {
            forecasts.push_back(
                {attribute,
                 updates,
                 std::sqrt((own.steps + usual) / (own.updates + 1)),
                 2 * std::sqrt(usual) > GetTypicalDistance(m_latestValues.at(attribute))});
        }
    }
    return forecasts;
}

/** @return about the share of all items whose value lies within the copy's tolerance */
double
ToleranceAdvisor::GetShareWithin(const ItemCopy& copy, AttributeId attribute) const
{
    const auto latest = m_latestValues.find(attribute);
    const Value* own = copy.values.Find(attribute);
    const double width = copy.tolerances.Get(attribute);
    if (!own || latest == m_latestValues.end() || std::isinf(width))
    {
        return std::isinf(width) ? 1 : 0;
    }
    // A wider band holds more of so few values, and the share is scaled back.
    constexpr double WIDENING = 4;
    auto count = [&](double band) {
        return static_cast<double>(
            std::count_if(latest->second.begin(), latest->second.end(), [&](const Value& value) {
                return value.IsNumber() && std::abs(value.GetNumber() - own->GetNumber()) < band;
            }));
    };
    return std::max(count(width) - 1, count(width * WIDENING) / WIDENING) /
           static_cast<double>(latest->second.size());
}

/** @return the chance that a narrow query of this form meets the copy, if it lies where items do */
double
ToleranceAdvisor::GuessHitChance(const ItemCopy& copy, const Query& query) const
{
    if (query.GetKind() == Query::Kind::Predicate)
    {
        return GetShareWithin(copy, query.GetPredicate().attribute);
    }
    const bool all = query.GetKind() == Query::Kind::And;
    double chance = all ? 1 : 0;
    for (const Query& operand : query.GetOperands())
    {
        const double own = GuessHitChance(copy, operand);
        chance = all ? chance * own : std::max(chance, own);
    }
    return chance;
}

/** @return what it would have cost to ask the owner, for the latest queries and one of any kind */
double
ToleranceAdvisor::GetAskingCosts(const Forecasts& forecasts, const ItemCopy& copy, bool far) const
{
    double unknown = 0;
    for (const Forecast& forecast : forecasts)
    {
        unknown += GetShareWithin(copy, forecast.attribute) / static_cast<double>(forecasts.size());
    }
    if (m_queries.empty())
    {
        return unknown * ASKING_COST * (far ? FAR_PENALTY : 1);
    }
    constexpr std::size_t GUESSED = 4;
    double hits = 0;
    double costs = 0;
    double chance = 0;
    for (std::size_t age = 0; age < m_queries.size(); ++age)
    {
        const Seen& seen = m_queries.rbegin()[age];
        hits += copy.MayMatch(seen.query) ? 1 : 0;
        costs += seen.cost * (far ? FAR_PENALTY : seen.asked ? 1 : DELAY_PENALTY);
        chance += age < GUESSED ? GuessHitChance(copy, seen.query) : 0;
    }
    const auto count = static_cast<double>(m_queries.size());
    const double expected = count * chance / std::min<double>(count, GUESSED);
    return unknown * ASKING_COST * (far ? FAR_PENALTY : 1) +
           Trust(std::max(expected, hits), hits) * costs / count;
}

/** @return the bytes that the copy's tolerances are expected to cost in the period */
double
ToleranceAdvisor::GetCost(const Forecasts& forecasts,
                          const Time& period,
                          const ItemCopy& copy,
                          bool far) const
{
    double updates = 0;
    double loose = 0;
    for (const Forecast& forecast : forecasts)
    {
        // This is how many steps a random walk takes to go further than the width (Siegmund).
        const double width = copy.tolerances.Get(forecast.attribute);
        double chance = 1 / std::max(1.0, std::pow(width / forecast.step + 0.58, 2));
        // A fresh draw from a long tail goes further than the usual steps suggest.
        if (forecast.redrawn && !std::isinf(width))
        {
            chance = std::max(chance, 1 - GetShareWithin(copy, forecast.attribute) * 0.95);
        }
        updates += forecast.updates * chance;
        loose += width > 0 ? 1 : 0;
    }
    const double updating = updates * (UPDATE_COST + VALUE_COST * std::max(0.0, loose - 1));
    if (copy.tolerances.IsExact())
    {
        return updating;
    }
    return updating +
           GetAskingCosts(forecasts, copy, far) * Divide(period, Simulator::Now() - m_queriesSince);
}

std::optional<Tolerances>
ToleranceAdvisor::Advise(const ItemCopy& old, const Change& patch, bool far)
{
    const History& history = Record(old, patch);
    const Time period = Simulator::Now() - history.since;
    const Forecasts forecasts = MakeForecasts(history, old.values);
    ItemCopy best{old.values, patch.copy.tolerances};
    for (const auto& [attribute, value] : patch.copy.values.GetEntries())
    {
        best.values.Set(attribute, value);
    }
    const double present = GetCost(forecasts, period, best, far);
    // Tolerances are changed less readily than first given, as forecasts vary by chance.
    const double needed = best.tolerances.IsExact() ? ADVICE_COST : ADVICE_COST + UPDATE_COST;
    if (present <= needed)
    {
        return std::nullopt;
    }
    double least = HUGE_VAL;
    ItemCopy trial = best;
    auto consider = [&] {
        if (const double cost = GetCost(forecasts, period, trial, far); cost < least)
        {
            least = cost;
            best.tolerances = trial.tolerances;
        }
    };
    // All tolerances are tried at the same multiple of their steps, and then each at both extremes.
    for (const double steps : {1.0, 2.0, 4.0, 8.0, 16.0, HUGE_VAL})
    {
        for (const Forecast& forecast : forecasts)
        {
            trial.tolerances.Set(forecast.attribute, steps * forecast.step);
        }
        consider();
    }
    for (const double width : {0.0, HUGE_VAL})
    {
        for (const Forecast& forecast : forecasts)
        {
            trial.tolerances = best.tolerances;
            trial.tolerances.Set(forecast.attribute, width);
            consider();
        }
    }
    return present - least > needed ? std::optional(best.tolerances) : std::nullopt;
}

} // namespace ns3::discovery::directory
