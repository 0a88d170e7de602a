// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_HUB_GRID_H
#define DISCOVERY_HUB_GRID_H

#include "ns3/discovery-bytes.h"
#include "ns3/discovery-peer-address.h"

#include <optional>

namespace ns3::discovery::directory
{

/** A peer in office as a hub. */
struct Post
{
    friend bool operator==(const Post& a, const Post& b)
    {
        return a.address == b.address && a.term == b.term;
    }

    PeerAddress address{}; ///< of the hub
    uint32_t term{0};      ///< tells its appointments apart; 0 for none
};

/**
 * The hubs of a network, in rows. Each peer keeps copies of its items at the hub of one slot, and
 * a query goes to one hub of each row.
 */
struct HubGrid
{
    static constexpr uint32_t MAX_ROWS = 256; ///< that a grid can have

    /** @return the rows that suit a network of so many peers */
    static uint32_t ChooseRows(double peers);

    /** @return the hubs in each of so many rows */
    static uint32_t CountColumns(uint32_t rows);

    /** @return the hubs in all of so many rows */
    static uint32_t CountHubs(uint32_t rows)
    {
        return rows * CountColumns(rows);
    }

    /** @return the hub that keeps a peer's items; there must be rows */
    const Post& GetHubOf(const PeerAddress& peer) const
    {
        return posts[peer.Hash() % posts.size()];
    }

    /** @return the position of a hub in `posts`, if it has one */
    std::optional<uint32_t> FindSlot(const Post& post) const;

    /** Writes the grid. */
    void Encode(ByteWriter& writer) const;

    /** @return what Encode() wrote */
    static HubGrid Decode(ByteReader& reader);

    friend bool operator==(const HubGrid& a, const HubGrid& b)
    {
        return a.leader == b.leader && a.edition == b.edition && a.posts == b.posts;
    }

    PeerAddress leader{};      ///< the root of the tree, which has announced the grid
    uint32_t edition{0};       ///< tells that peer's announcements apart
    uint32_t rows{0};          ///< 0 while the first hubs are being chosen
    std::vector<Post> posts{}; ///< row by row
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_HUB_GRID_H
