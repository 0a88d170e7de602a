// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DISTRIBUTION_H
#define DISCOVERY_DISTRIBUTION_H

#include <vector>

namespace ns3::discovery
{

/** How the values of a numeric attribute are spread. Bad parameters throw InputError. */
class Distribution
{
  public:
    static Distribution Uniform(double min, double max);       ///< @return even from min to max
    static Distribution Normal(double mean, double deviation); ///< @return a Gaussian
    static Distribution LogNormal(double mu, double sigma);    ///< @return exp of a Gaussian
    static Distribution Exponential(double mean);              ///< @return an exponential, from 0
    static Distribution Pareto(double scale, double shape);    ///< @return a Pareto, from `scale`

    /** @return the sample's own distribution, as straight lines through up to 1,025 quantiles */
    static Distribution FromSample(std::vector<double> sample);

    /** @return the share of values below this one, from 0 to 1; it never falls as the value rises
     */
    double GetCdf(double value) const;

    /** @return numbers that describe it whole */
    std::vector<double> ToNumbers() const;

    /** @return the distribution that ToNumbers() described */
    static Distribution FromNumbers(const std::vector<double>& numbers);

    friend bool operator==(const Distribution& a, const Distribution& b)
    {
        return a.m_kind == b.m_kind && a.m_values == b.m_values && a.m_shares == b.m_shares;
    }

  private:
    enum class Kind
    {
        Lines,
        Normal,
        LogNormal,
        Exponential,
        Pareto
    };

    Distribution(Kind kind, std::vector<double> values, bool valid);
    double Interpolate(double value) const;

    Kind m_kind;
    std::vector<double> m_values; // the parameters, or the corners of the lines
    std::vector<double> m_shares; // at the corners
};

} // namespace ns3::discovery

#endif // DISCOVERY_DISTRIBUTION_H
