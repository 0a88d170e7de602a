// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_COPULA_H
#define DISCOVERY_COPULA_H

#include "helper/readers/schema-reader.h"

namespace ns3::discovery
{

/** @return the value that a share `p` of a standard normal distribution lies below */
double GetNormalQuantile(double p);

/**
 * Ties the quantiles of an item's attributes together by a Gaussian copula, which leaves each
 * attribute its own distribution. An item's quantiles are an array by attribute, in which NaN
 * stands for a missing value.
 */
class Copula
{
  public:
    /** Ties nothing. */
    Copula() = default;

    /** Takes the rank correlations that the attributes state; throws InputError if they clash. */
    explicit Copula(const std::vector<AttributeOutline>& attributes);

    /** @return whether the attribute is tied to any other */
    bool Ties(std::size_t attribute) const;

    /** Turns independent uniform quantiles into correlated ones. */
    void Correlate(double* quantiles) const;

    /** @return an attribute's quantile among the items that have the same other values */
    double ToConditional(const double* quantiles, std::size_t attribute) const;

    /** @return the quantile that has this place among those items */
    double FromConditional(const double* quantiles,
                           std::size_t attribute,
                           double conditional) const;

  private:
    using Matrix = std::vector<std::vector<double>>;

    /** The distribution of an attribute's normal score, given the others. */
    struct Normal
    {
        double mean;
        double deviation;
    };

    static std::optional<Matrix> Factorize(const Matrix& correlations);
    Normal Condition(const double* quantiles, std::size_t attribute) const;

    std::vector<std::size_t> m_tied; // the attributes, rising
    Matrix m_correlations;           // between their normal scores
    Matrix m_factor;                 // Cholesky's, of those
};

} // namespace ns3::discovery

#endif // DISCOVERY_COPULA_H
