// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-distribution.h"

#include "discovery-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery
{

Distribution::Distribution(Kind kind, std::vector<double> values, bool valid)
    : m_kind(kind),
      m_values(std::move(values))
{
    if (!valid ||
        !std::all_of(m_values.begin(), m_values.end(), [](double v) { return std::isfinite(v); }))
    {
        throw InputError("a distribution needs finite numbers, and a spread above 0");
    }
}

Distribution
Distribution::Uniform(double min, double max)
{
    Distribution distribution(Kind::Lines, {min, max}, min <= max);
    distribution.m_shares = {0, 1};
    return distribution;
}

Distribution
Distribution::Normal(double mean, double deviation)
{
    return {Kind::Normal, {mean, deviation}, deviation > 0};
}

Distribution
Distribution::LogNormal(double mu, double sigma)
{
    return {Kind::LogNormal, {mu, sigma}, sigma > 0};
}

Distribution
Distribution::Exponential(double mean)
{
    return {Kind::Exponential, {mean}, mean > 0};
}

Distribution
Distribution::Pareto(double scale, double shape)
{
    return {Kind::Pareto, {scale, shape}, scale > 0 && shape > 0};
}

Distribution
Distribution::FromSample(std::vector<double> sample)
{
    constexpr std::size_t STEPS = 1024;
    const bool any = !sample.empty();
    Distribution distribution(Kind::Lines, std::move(sample), any);
    std::vector<double> all;
    all.swap(distribution.m_values);
    std::sort(all.begin(), all.end());
    for (std::size_t step = 0; step <= STEPS; ++step)
    {
        const double value = all[(all.size() - 1) * step / STEPS];
        if (step == 0 || value > distribution.m_values.back())
        {
            // Equal values cannot be parted, so they stand in the middle of their share.
            const auto [first, last] = std::equal_range(all.begin(), all.end(), value);
            distribution.m_values.push_back(value);
            distribution.m_shares.push_back(
                static_cast<double>((first - all.begin()) + (last - all.begin())) / 2 /
                static_cast<double>(all.size()));
        }
    }
    return distribution;
}

double
Distribution::Interpolate(double value) const
{
    const std::size_t next =
        std::upper_bound(m_values.begin(), m_values.end(), value) - m_values.begin();
    if (next == 0 || next == m_values.size())
    {
        return next == 0 ? m_shares.front() : m_shares.back();
    }
    const double along = (value - m_values[next - 1]) / (m_values[next] - m_values[next - 1]);
    return std::min(m_shares[next],
                    m_shares[next - 1] + along * (m_shares[next] - m_shares[next - 1]));
}

double
Distribution::GetCdf(double value) const
{
    auto gaussian = [this](double x) {
        return std::erfc((m_values[0] - x) / m_values[1] / M_SQRT2) / 2;
    };
    switch (m_kind)
    {
    case Kind::Normal:
        return gaussian(value);
    case Kind::LogNormal:
        return value > 0 ? gaussian(std::log(value)) : 0;
    case Kind::Exponential:
        return value > 0 ? -std::expm1(-value / m_values[0]) : 0;
    case Kind::Pareto:
        return value > m_values[0] ? 1 - std::pow(m_values[0] / value, m_values[1]) : 0;
    case Kind::Lines:
        break;
    }
    return Interpolate(value);
}

std::vector<double>
Distribution::ToNumbers() const
{
    std::vector<double> numbers{static_cast<double>(m_kind)};
    numbers.insert(numbers.end(), m_values.begin(), m_values.end());
    numbers.insert(numbers.end(), m_shares.begin(), m_shares.end());
    return numbers;
}

Distribution
Distribution::FromNumbers(const std::vector<double>& numbers)
{
    auto is = [&numbers](Kind kind, std::size_t parameters) {
        return numbers.size() == parameters + 1 && numbers.front() == static_cast<double>(kind);
    };
    if (is(Kind::Normal, 2) || is(Kind::LogNormal, 2))
    {
        return (is(Kind::Normal, 2) ? Normal : LogNormal)(numbers[1], numbers[2]);
    }
    if (is(Kind::Exponential, 1))
    {
        return Exponential(numbers[1]);
    }
    if (is(Kind::Pareto, 2))
    {
        return Pareto(numbers[1], numbers[2]);
    }
    const std::size_t corners = numbers.size() / 2;
    if (corners == 0 || !is(Kind::Lines, corners * 2))
    {
        throw InputError("unknown kind of distribution");
    }
    const auto shares = numbers.end() - static_cast<std::ptrdiff_t>(corners);
    Distribution lines(Kind::Lines,
                       {numbers.begin() + 1, shares},
                       std::is_sorted(numbers.begin() + 1, shares) &&
                           std::is_sorted(shares, numbers.end()) &&
                           std::all_of(shares, numbers.end(), [](double share) {
                               return share >= 0 && share <= 1;
                           }));
    lines.m_shares.assign(shares, numbers.end());
    return lines;
}

} // namespace ns3::discovery
