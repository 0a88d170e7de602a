// SPDX-License-Identifier: GPL-2.0-only

#include "hub-grid.h"

#include <algorithm>
#include <cmath>

namespace ns3::discovery::directory
{

/** A query costs a message for each row and an update one for each column, so both grow alike. */
uint32_t
HubGrid::ChooseRows(double peers)
{
    return std::max<uint32_t>(1, std::lround(std::sqrt(std::sqrt(peers)) / 2));
}

uint32_t
HubGrid::CountColumns(uint32_t rows)
{
    constexpr uint32_t MOST = 8; // which bounds the copies of an item
    return std::min(rows + 1, MOST);
}

std::optional<uint32_t>
HubGrid::FindSlot(const Post& post) const
{
    const auto found = std::find(posts.begin(), posts.end(), post);
    return found == posts.end() ? std::nullopt : std::optional<uint32_t>(found - posts.begin());
}

void
HubGrid::Encode(ByteWriter& writer) const
{
    leader.Encode(writer);
    writer.WriteVarint(edition);
    writer.WriteVarint(rows);
    for (const Post& post : posts)
    {
        post.address.Encode(writer);
        writer.WriteVarint(post.term);
    }
}

HubGrid
HubGrid::Decode(ByteReader& reader)
{
    HubGrid grid{PeerAddress::Decode(reader), reader.ReadVarint32(), reader.ReadVarint32(MAX_ROWS)};
    while (grid.posts.size() < CountHubs(grid.rows))
    {
        grid.posts.push_back({PeerAddress::Decode(reader), reader.ReadVarint32()});
    }
    return grid;
}

} // namespace ns3::discovery::directory
