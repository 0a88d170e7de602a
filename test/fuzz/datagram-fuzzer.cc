// SPDX-License-Identifier: GPL-2.0-only

// Gives datagrams to a running peer, through the transport and into each protocol's decoders.
//
// An input is a byte that chooses the protocol, and then datagrams, each after a byte with its
// length. A first byte from 128 on has the rest go to the decoders alone, which is far quicker.
// With DISCOVERY_FUZZ_SEEDS set to a folder, real traffic is first written there as inputs.

#include "live-network.h"

#include "ns3/packet.h"

#include <cstdlib>
#include <fstream>

using namespace ns3;
using namespace ns3::discovery;
using test::LiveNetwork;

namespace
{

constexpr uint32_t PEERS = 3;

ProtocolSetup
Choose(uint8_t choice)
{
    ScenarioSettings settings;
    settings.groupSize = 2;
    settings.index = choice >= 64 ? std::optional(IndexKind::Histogram) : std::nullopt;
    const std::vector<std::string> names = GetProtocolNames();
    const std::string& name = names[choice % names.size()];
    // Long walks among so few peers would only repeat themselves, and a large node never split.
    const std::map<std::string, std::string> options{{"random-walk", ":walkers=2:steps=3"},
                                                     {"bucketed", ":dht=kademlia"},
                                                     {"pht", ":phtCapacity=1:copies=2"}};
    return MakeProtocolSetup(options.count(name) > 0 ? name + options.at(name) : name, settings);
}

/** Whatever a header reads from the bytes, it must write in a form that it reads back the same. */
void
CheckHeaders(ByteReader bytes)
{
    static const std::vector<std::unique_ptr<WireHeader>> headers = [] {
        std::vector<std::unique_ptr<WireHeader>> all;
        for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
        {
            if (const TypeId type = TypeId::GetRegistered(i);
                type.GetParent() == WireHeader::GetTypeId())
            {
                all.emplace_back(dynamic_cast<WireHeader*>(type.GetConstructor()()));
            }
        }
        return all;
    }();
    for (const auto& header : headers)
    {
        try
        {
            ByteReader reader = bytes;
            header->Decode(reader);
        }
        catch (const MalformedError&)
        {
            continue;
        }
        const Bytes written = header->ToBytes();
        header->DecodeWhole(ByteReader(written));
        if (header->ToBytes() != written)
        {
            std::abort();
        }
    }
}

void
WriteSeeds(const std::string& folder, uint8_t choice)
{
    LiveNetwork live(Choose(choice), PEERS);
    uint32_t written = 0;
    live.peers[0]->TraceConnectWithoutContext(
        "DatagramRx",
        Callback<void, Ptr<const Packet>, const Transfer&>(
            [&](Ptr<const Packet> packet, const Transfer&) {
                Bytes input(2 + packet->GetSize(), choice);
                input[1] = packet->GetSize();
                packet->CopyData(input.data() + 2, packet->GetSize());
                std::ofstream(folder + "/seed-" + std::to_string(choice) + "-" +
                                  std::to_string(++written),
                              std::ios::binary)
                    .write(reinterpret_cast<const char*>(input.data()), input.size());
            }));
    live.Introduce(2);
    live.peers[1]->Insert({{"x", 40}, {"y", 2}});
    live.Lookup(1, "x >= 1 or y < 3");
    live.Lookup(0);
    if (live.peers[1]->GetProtocol()->SupportsNewAttributes())
    {
        live.peers[1]->AddAttribute(Schema().AddReal("z", 0, 1).Get(0));
    }
    live.Lookup(1, "x >= 1 order by y desc limit 2");
    LiveNetwork::Wait(Seconds(25));
    live.peers[1]->Leave(Seconds(1));
    LiveNetwork::Wait(Seconds(2));
    live.Join(1, 0);
    LiveNetwork::Wait(Seconds(5));
}

} // namespace

extern "C" int
LLVMFuzzerInitialize(int* /* argc */, char*** /* argv */)
{
    const char* folder = std::getenv("DISCOVERY_FUZZ_SEEDS");
    for (std::size_t choice = 0; folder != nullptr && choice < GetProtocolNames().size(); ++choice)
    {
        WriteSeeds(folder, choice);
    }
    return 0;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    if (size < 2)
    {
        return 0;
    }
    if (data[0] >= 128)
    {
        CheckHeaders({data + 1, size - 1});
        return 0;
    }
    ByteReader input(data, size);
    LiveNetwork live(Choose(input.ReadByte()), PEERS);
    bool ended = false;
    live.peers[0]->SetAttribute("QueryTimeout", TimeValue(Seconds(8)));
    live.peers[0]->Lookup("x >= 0", PeerApplication::ResultCallback([&ended](const QueryResult&) {
                              ended = true;
                          }));
    LiveNetwork::Wait(MilliSeconds(1));
    while (input.GetRemaining() > 0)
    {
        const std::size_t wanted = input.ReadByte();
        const std::size_t length = std::min(wanted, input.GetRemaining());
        const uint8_t* start = input.ReadBytes(length);
        live.network.Inject(live.peers[1]->GetAddress(),
                            live.peers[0]->GetAddress(),
                            {start, start + length});
    }
    // Long enough for rounds of upkeep, and for timeouts, to work on what the datagrams have left.
    LiveNetwork::Wait(Seconds(9));
    if (!ended)
    {
        std::abort();
    }
    return 0;
}
