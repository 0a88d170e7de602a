// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CREDIT_H
#define DISCOVERY_CREDIT_H

#include <cstdint>
#include <set>
#include <utility>

namespace ns3::discovery
{

/**
 * A share of a query, 2^-exponent of the whole. Work that is passed on takes part of its sender's
 * credit along, and replies bring it back, so the origin knows when all has been answered
 * (Mattern, "Global Quiescence Detection Based on Credit Distribution and Recovery").
 */
struct Credit
{
    /** @return half of this credit; or all of it, if nothing is to be kept back */
    Credit Take(bool all)
    {
        exponent += all ? 0 : 1;
        return *this;
    }

    uint32_t exponent{0}; ///< 0 is the whole
};

/** Adds up the credit that comes back. */
class CreditTally
{
  public:
    /** Adds a share. @return whether the whole is back; the tally then starts afresh */
    bool Add(Credit credit)
    {
        while (m_exponents.erase(credit.exponent) > 0)
        {
            --credit.exponent;
        }
        if (credit.exponent > 0)
        {
            m_exponents.insert(credit.exponent);
        }
        return credit.exponent == 0;
    }

  private:
    std::set<uint32_t> m_exponents;
};

} // namespace ns3::discovery

#endif // DISCOVERY_CREDIT_H
