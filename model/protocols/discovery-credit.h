// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CREDIT_H
#define DISCOVERY_CREDIT_H

#include "ns3/discovery-bytes.h"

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
    /**
     * Call it before each share is sent: half goes, and half stays for those that follow.
     * @param last whether none follows, so that all goes
     * @return the share, which equals what stays
     */
    Credit HalveUnless(bool last)
    {
        exponent += last ? 0 : 1;
        return *this;
    }

    /** Writes the share. */
    void Encode(ByteWriter& writer) const
    {
        writer.WriteVarint(uint64_t{exponent} * 2 + (doubtful ? 1 : 0));
    }

    /** @return what Encode() wrote */
    static Credit Decode(ByteReader& reader)
    {
        const uint32_t tag = reader.ReadVarint32();
        return {tag / 2, tag % 2 == 1};
    }

    uint32_t exponent{0}; ///< 0 is the whole
    bool doubtful{false}; ///< whether it was sent again round a failure, and so may exist twice
};

/** Adds up the credit that comes back. */
class CreditTally
{
  public:
    /** Adds a share. @return whether the whole is back; the tally then starts afresh */
    bool Add(Credit credit)
    {
        m_doubtful |= credit.doubtful;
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

    /** @return whether a share may have counted twice, so that the whole proves nothing */
    bool IsDoubtful() const
    {
        return m_doubtful;
    }

  private:
    std::set<uint32_t> m_exponents;
    bool m_doubtful{false};
};

} // namespace ns3::discovery

#endif // DISCOVERY_CREDIT_H
