// SPDX-License-Identifier: GPL-2.0-only

#include "directory-invariants.h"

#include "model/protocols/directory/directory-protocol.h"

namespace ns3::discovery::test
{

namespace
{

using OwnedItems = std::map<std::pair<PeerAddress, ItemId>, Item>;

bool
Holds(const directory::Copies& copies, const OwnedItems& items)
{
    return std::equal(copies.begin(),
                      copies.end(),
                      items.begin(),
                      items.end(),
                      [](const auto& copy, const auto& item) {
                          return copy.first == item.first && copy.second.Covers(item.second);
                      });
}

} // namespace

bool
HasDirectory(const LiveNetwork& live)
{
    const auto* protocol = live.Get<DirectoryProtocol>(0);
    return protocol && protocol->HasDirectory();
}

void
CheckDirectory(const LiveNetwork& live)
{
    const std::vector<uint32_t> online = live.GetOnline();
    const directory::HubGrid* grid = live.Get<DirectoryProtocol>(online.front())->GetGrid();
    if (online.size() == 1)
    {
        return;
    }
    Demand(grid && grid->rows > 0, "there are no hubs");
    std::map<PeerAddress, OwnedItems> itemsOfHub;
    for (const uint32_t peer : online)
    {
        const auto* protocol = live.Get<DirectoryProtocol>(peer);
        const PeerAddress address = live.peers[peer]->GetAddress();
        Demand(protocol->GetGrid() && protocol->GetGrid()->posts == grid->posts,
               "peer " + std::to_string(peer) + " knows other hubs");
        Demand(!protocol->GetHub() || grid->FindSlot({address, protocol->GetHub()->GetTerm()}),
               "peer " + std::to_string(peer) + " takes itself for a hub");
        for (const auto& [id, item] : live.peers[peer]->GetRepository().GetItems())
        {
            itemsOfHub[grid->GetHubOf(address).address][{address, id}] = item;
        }
    }
    const uint32_t columns = directory::HubGrid::CountColumns(grid->rows);
    for (uint32_t slot = 0; slot < grid->posts.size(); ++slot)
    {
        const PeerAddress& address = grid->posts[slot].address;
        const std::string name = "the hub at peer " + std::to_string(live.Find(address));
        const directory::Hub* hub = live.Get<DirectoryProtocol>(live.Find(address))->GetHub();
        Demand(hub != nullptr, name + " is gone");
        const auto row = grid->posts.begin() + (slot - slot % columns);
        bool own = true;
        hub->Visit([&](const directory::Copies& copies) {
            auto isSource = [&](const directory::Post& post) {
                return (post.address == address) == own && Holds(copies, itemsOfHub[post.address]);
            };
            Demand((!own && copies.empty()) || std::any_of(row, row + columns, isSource),
                   name + (own ? " has the wrong copies" : " has a wrong mirror"));
            own = false;
        });
    }
}

} // namespace ns3::discovery::test
