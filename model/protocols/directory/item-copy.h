// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ITEM_COPY_H
#define DISCOVERY_ITEM_COPY_H

#include "ns3/discovery-bytes.h"
#include "ns3/discovery-peer-address.h"
#include "ns3/discovery-query.h"

#include <boost/container/flat_map.hpp>
#include <map>

namespace ns3::discovery::directory
{

/** The bytes of an update with its acknowledgement, on IPv4. */
constexpr double UPDATE_COST = 76;

/** The bytes of a request, its empty reply and their acknowledgement, but for the query. */
constexpr double ASKING_COST = 112;

/** @return the bytes that it takes to ask another peer */
double GetAskingCost(const Query& query);

/**
 * How far the values of an item may move before its owner tells its hub (Olston, Loo and Widom,
 * "Adaptive Precision Setting for Cached Approximate Values"). Each is a power of two.
 */
class Tolerances
{
  public:
    /** Gives an attribute the nearest tolerance to `width`, which may be 0 or infinite. */
    void Set(AttributeId attribute, double width);

    /** @return the tolerance of an attribute */
    double Get(AttributeId attribute) const;

    /** Takes those of the others that are wider. */
    void Widen(const Tolerances& others);

    /** @return whether all are 0 */
    bool IsExact() const
    {
        return m_codes.empty();
    }

    friend bool operator==(const Tolerances& a, const Tolerances& b)
    {
        return a.m_codes == b.m_codes;
    }

    /** Writes those that are not 0. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static Tolerances Decode(ByteReader& reader);

  private:
    boost::container::flat_map<AttributeId, uint8_t> m_codes;
};

/** What a hub knows of an item. */
struct ItemCopy
{
    /** @return whether the item's present values are within the tolerances */
    bool Covers(const Item& item) const;

    /** @return whether some values within the tolerances would match */
    bool MayMatch(const Query& query) const;

    /** @return the best rank that the item can have, where the tolerance bounds it */
    std::optional<Value> GetBestRank(const Selection& selection) const;

    Item values{};           ///< as its owner last told them
    Tolerances tolerances{}; ///< around those
};

/** Copies by owner and item. */
using Copies = std::map<std::pair<PeerAddress, ItemId>, ItemCopy>;

/** A change to a set of copies. */
struct Change
{
    /** What changes. */
    enum class Kind : uint8_t
    {
        Put,    ///< `copy` takes the place of any other
        Patch,  ///< `copy` has the values that are new, and all tolerances
        Remove, ///< the item is gone
        Clear   ///< all items of the owner are gone
    };

    /** Makes the change. @return the copy that it has put or patched, or null */
    ItemCopy* ApplyTo(Copies& copies) const;

    /** Writes all but the owner. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote, about an item of this owner */
    static Change Decode(ByteReader& reader, const PeerAddress& owner);

    Kind kind{Kind::Put}; ///< what changes
    PeerAddress owner{};  ///< of the item
    ItemId id{0};         ///< of the item
    ItemCopy copy{};      ///< see Kind
    uint32_t updates{1};  ///< of the item that a patch stands for
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_ITEM_COPY_H
