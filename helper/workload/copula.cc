// SPDX-License-Identifier: GPL-2.0-only

#include "copula.h"

#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace ns3::discovery
{

namespace
{

double
GetNormalCdf(double score)
{
    return std::erfc(-score / M_SQRT2) / 2;
}

} // namespace

double
GetNormalQuantile(double p)
{
    // Newton's method on the logarithm of the lower tail, which is concave, so that the steps from
    // below never overshoot.
    const double tail = std::max(std::min(p, 1 - p), 1e-16);
    double score = -std::sqrt(-2 * std::log(tail));
    for (int step = 0; step < 7; ++step)
    {
        const double below = GetNormalCdf(score);
        const double density = std::exp(-score * score / 2) / std::sqrt(2 * M_PI);
        score -= std::log(below / tail) * below / density;
    }
    return p < 0.5 ? score : -score;
}

Copula::Copula(const std::vector<AttributeOutline>& attributes)
{
    std::vector<std::string> names;
    names.reserve(attributes.size());
    for (const AttributeOutline& attribute : attributes)
    {
        names.push_back(attribute.name);
    }
    std::map<std::pair<std::size_t, std::size_t>, double> stated;
    std::set<std::size_t> tied;
    for (std::size_t own = 0; own < attributes.size(); ++own)
    {
        for (const auto& [name, correlation] : attributes[own].correlations)
        {
            const std::string subject =
                "the correlation of " + Quote(names[own]) + " with " + Quote(name);
            const std::size_t other = FindName(names, name).value_or(own);
            if (other == own)
            {
                throw InputError(subject + " does not name another attribute");
            }
            if (stated.try_emplace(std::minmax(own, other), correlation).first->second !=
                correlation)
            {
                throw InputError(subject + " is given twice, with different numbers");
            }
            tied.insert({own, other});
        }
    }
    m_tied.assign(tied.begin(), tied.end());
    m_correlations.assign(m_tied.size(), std::vector<double>(m_tied.size()));
    for (std::size_t row = 0; row < m_tied.size(); ++row)
    {
        for (std::size_t column = 0; column < m_tied.size(); ++column)
        {
            // Normal scores with this correlation have ranks with the stated one. It falls a
            // little short, so that 1 and -1 can be factorised.
            const double ranks = stated[std::minmax(m_tied[row], m_tied[column])];
            m_correlations[row][column] =
                row == column ? 1 : 2 * std::sin(M_PI * ranks / 6) * (1 - 1e-9);
        }
    }
    const std::optional<Matrix> factor = Factorize(m_correlations);
    if (!factor)
    {
        throw InputError(
            "no values can have all these correlations at once; two attributes that "
            "state none with each other have 0, so state theirs too, or lower the others");
    }
    m_factor = *factor;
}

std::optional<Copula::Matrix>
Copula::Factorize(const Matrix& correlations)
{
    Matrix factor(correlations.size());
    for (std::size_t row = 0; row < factor.size(); ++row)
    {
        for (std::size_t column = 0; column <= row; ++column)
        {
            double rest = correlations[row][column];
            for (std::size_t k = 0; k < column; ++k)
            {
                rest -= factor[row][k] * factor[column][k];
            }
            if (column == row && rest <= 0)
            {
                return std::nullopt;
            }
            factor[row].push_back(column == row ? std::sqrt(rest) : rest / factor[column][column]);
        }
    }
    return factor;
}

bool
Copula::Ties(std::size_t attribute) const
{
    return std::binary_search(m_tied.begin(), m_tied.end(), attribute);
}

void
Copula::Correlate(double* quantiles) const
{
    std::vector<double> scores;
    for (std::size_t row = 0; row < m_tied.size(); ++row)
    {
        scores.push_back(GetNormalQuantile(quantiles[m_tied[row]]));
        quantiles[m_tied[row]] = GetNormalCdf(
            std::inner_product(scores.begin(), scores.end(), m_factor[row].begin(), 0.0));
    }
}

/** With the attribute last, the last row of the factor tells how it depends on the others. */
Copula::Normal
Copula::Condition(const double* quantiles, std::size_t attribute) const
{
    std::vector<std::size_t> order; // of positions in m_tied
    for (std::size_t i = 0; i < m_tied.size(); ++i)
    {
        if (m_tied[i] != attribute && !std::isnan(quantiles[m_tied[i]]))
        {
            order.push_back(i);
        }
    }
    order.push_back(std::lower_bound(m_tied.begin(), m_tied.end(), attribute) - m_tied.begin());
    Matrix part(order.size());
    for (std::size_t row = 0; row < order.size(); ++row)
    {
        for (const std::size_t column : order)
        {
            part[row].push_back(m_correlations[order[row]][column]);
        }
    }
    const Matrix factor = Factorize(part).value_or(m_factor); // a part of a sound matrix is sound
    std::vector<double> independent;
    auto explain = [&] {
        const std::vector<double>& row = factor[independent.size()];
        return std::inner_product(independent.begin(), independent.end(), row.begin(), 0.0);
    };
    for (std::size_t row = 0; row + 1 < order.size(); ++row)
    {
        independent.push_back((GetNormalQuantile(quantiles[m_tied[order[row]]]) - explain()) /
                              factor[row][row]);
    }
    return {explain(), factor[independent.size()].back()};
}

double
Copula::ToConditional(const double* quantiles, std::size_t attribute) const
{
    if (!Ties(attribute))
    {
        return quantiles[attribute];
    }
    const auto [mean, deviation] = Condition(quantiles, attribute);
    return GetNormalCdf((GetNormalQuantile(quantiles[attribute]) - mean) / deviation);
}

double
Copula::FromConditional(const double* quantiles, std::size_t attribute, double conditional) const
{
    if (!Ties(attribute))
    {
        return conditional;
    }
    const auto [mean, deviation] = Condition(quantiles, attribute);
    return GetNormalCdf(mean + deviation * GetNormalQuantile(conditional));
}

} // namespace ns3::discovery
