// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "test-support.h"

#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-record-store.h"

#include <map>

namespace ns3::discovery::test
{
namespace
{

TEST(RecordStore, ManyRecordsUnderOneKeyGiveWhatAScanGives)
{
    for (uint32_t seed = 0; seed < 30; ++seed)
    {
        RandomData data(seed);
        RecordStore store;
        std::map<std::pair<PeerAddress, ItemId>, Item> kept;
        for (uint64_t version = 1; version <= 1200; ++version)
        {
            const auto owner = PeerAddress::FromIpv4(data.Below(100), 1);
            const ItemId id = data.Below(4);
            if (const uint32_t action = data.Below(40); action == 0)
            {
                store.DropOlder({}, owner, version);
                kept.erase(kept.lower_bound({owner, 0}), kept.upper_bound({owner, 4}));
            }
            else if (const Item item = data.MakeItem(); action < 5 || item.GetEntries().empty())
            {
                store.Apply({{}, owner, id, version, std::nullopt}, Time());
                kept.erase({owner, id});
            }
            else
            {
                store.Apply({{}, owner, id, version, kept[{owner, id}] = item}, Time());
            }
            if (version % 400 == 0)
            {
                const RecordStore original = std::move(store);
                store = original; // which must not look into the original, once that is gone
            }
            if (version % 10 != 0)
            {
                continue;
            }
            const RandomQuery query = data.MakeQuery();
            std::vector<std::pair<PeerAddress, ItemId>> wanted;
            for (const auto& [key, item] : kept)
            {
                wanted.insert(wanted.end(), query.matches(item) ? 1 : 0, key);
            }
            std::vector<std::pair<PeerAddress, ItemId>> found;
            for (const Match& match : store.Search({}, 0, ParseQuery(query.text, data.schema)))
            {
                found.emplace_back(match.owner, match.id);
            }
            ASSERT_EQ(found, wanted) << seed << ": " << query.text;
        }
    }
}

} // namespace
} // namespace ns3::discovery::test
