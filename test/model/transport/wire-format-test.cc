// SPDX-License-Identifier: GPL-2.0-only

#include "helper/conformance/random-data.h"
#include "mock-network.h"
#include "test-support.h"

#include "ns3/discovery-chord-headers.h"
#include "ns3/discovery-codec.h"
#include "ns3/discovery-index-update-header.h"
#include "ns3/discovery-overlay-header.h"
#include "ns3/discovery-query-parser.h"
#include "ns3/discovery-record.h"
#include "ns3/discovery-relay-query-header.h"
#include "ns3/discovery-reply-header.h"
#include "ns3/discovery-schema-header.h"
#include "ns3/discovery-search-headers.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/packet.h"

namespace ns3::discovery::test
{
namespace
{

// The bytes below are worked out from the manual's page on the wire format.

Bitmap
MakeBitmap(uint32_t size, const std::vector<uint32_t>& bits)
{
    Bitmap bitmap(size);
    for (uint32_t bit : bits)
    {
        bitmap.Set(bit);
    }
    return bitmap;
}

/** Checks the bytes, the way through a packet, and that no shorter form is accepted. */
template <typename Format>
void
ExpectFormat(const Format& header, const Bytes& bytes)
{
    EXPECT_EQ(header.ToBytes(), bytes);
    Packet packet(3);
    packet.AddHeader(header);
    Format read;
    EXPECT_EQ(packet.RemoveHeader(read), bytes.size());
    EXPECT_EQ(read.ToBytes(), bytes);
    for (std::size_t size = 1; size < bytes.size(); ++size)
    {
        EXPECT_EQ(Packet(bytes.data(), size).PeekHeader(read), 0) << size;
    }
}

TEST(WireFormat, Datagram)
{
    DatagramHeader header;
    header.ack = {300, 5};
    ExpectFormat(header, {0x12, 0xac, 0x02, 5});
    header.segment = {true, 9, 7, 1, 3};
    ExpectFormat(header, {0x17, 0xac, 0x02, 5, 9, 2, 1, 3});
    header.ack.reset();
    header.segment = {false, 0, 0, 0, 1};
    ExpectFormat(header, {0x19});
    header.to = 0;
    ExpectFormat(header, {0x59});
    header.from = 3;
    ExpectFormat(header, {0xd9, 3, 0});
    header.to.reset();
    header.segment.reset();
    ExpectFormat(header, {0x90, 3});
}

TEST(WireFormat, TheFlagForLaterIncarnationsNeedsOne)
{
    const Bytes bothFirst{0xd0, 0, 0};
    EXPECT_THROW(DatagramHeader().DecodeWhole(ByteReader(bothFirst)), MalformedError);
    const Bytes senderLater{0xd0, 1, 0};
    EXPECT_NO_THROW(DatagramHeader().DecodeWhole(ByteReader(senderLater)));
}

TEST(WireFormat, LargestDatagramHeaderFitsItsBound)
{
    DatagramHeader header;
    header.from = MAX_INCARNATION;
    header.to = MAX_INCARNATION;
    header.ack = {UINT32_MAX - 64, UINT64_MAX >> 1};
    header.segment = {true,
                      UINT32_MAX - 64,
                      UINT32_MAX - 127,
                      SegmentInfo::MAX_COUNT - 1,
                      SegmentInfo::MAX_COUNT};
    EXPECT_EQ(header.GetSerializedSize(), DatagramHeader::MAX_SIZE);
}

TEST(WireFormat, Query)
{
    const Schema schema = Schema().AddReal("x", 0, 1).AddString("s");
    RelayQueryHeader header;
    header.id = {MockNetwork::GetAddress(0), 7};
    header.hops = 6;
    header.timeLeftMs = 100;
    header.query = ParseQuery("-2 < x <= 0.5 or s = 'ab*'", schema);
    header.groups = {3, 4, 9};
    ExpectFormat(header, {2,    4, 10, 0, 0, 1, 0x12, 0x5c, 7, 6, 100, 0x11, 2, 0x09, 0, 3, 1, 0x3f,
                          0xe0, 0, 0,  0, 0, 0, 0,    0x13, 6, 2, 'a', 'b',  3, 3,    0, 4});
}

TEST(WireFormat, UpdateTakesTheShorterFormOfEachBitmap)
{
    IndexUpdateHeader header;
    header.update = {5,
                     {{IndexPlane::Link, 0, MakeBitmap(32, {0, 1, 9})},
                      {IndexPlane::External, 1, MakeBitmap(4096, {3, 4095})},
                      {IndexPlane::Link, 2, MakeBitmap(4096, {})}}};
    ExpectFormat(header, {3, 5, 3, 0, 4, 3, 2, 3, 5, 3, 0xfb, 0x1f, 4, 0});
}

TEST(WireFormat, LimitHorizonAndCredit)
{
    RelayQueryHeader query;
    query.id = {MockNetwork::GetAddress(0), 7};
    query.query = ParseQuery("x = 1 order by x asc limit 9", Schema().AddReal("x", 0, 1));
    query.maxHops = 4;
    query.credit = Credit{3, false};
    ExpectFormat(query, {15, 4, 10, 0, 0, 1, 0x12, 0x5c, 7, 0, 0, 0x14, 9, 2, 0x12, 0, 2, 0, 9, 6});
    ReplyHeader reply;
    reply.id = query.id;
    reply.cutShort = true;
    reply.credit = query.credit;
    ExpectFormat(reply, {14, 4, 10, 0, 0, 1, 0x12, 0x5c, 7, 0, 0, 3, 6});
}

TEST(WireFormat, FullFieldsMutesAndCounts)
{
    IndexUpdateHeader update;
    update.update = {
        5,
        {{IndexPlane::Link, 1, {}, true}, {IndexPlane::Link, 0, MakeBitmap(64, {1}), false, 3}}};
    ExpectFormat(update, {3, 5, 2, 2, 1, 0, 0x83, 0x10, 2, 2});
    IndexMuteHeader mute;
    mute.fields = {0, 2};
    ExpectFormat(mute, {16, 2, 0, 1});
    CountUpdateHeader counts;
    counts.update = {6, {{4, {10, 13}}}};
    ExpectFormat(counts, {17, 6, 1, 4, 10, 3});
}

TEST(WireFormat, NewAttributes)
{
    SchemaHeader header;
    header.size = 3;
    header.digest = 0xabcd;
    ExpectFormat(header, {18, 9, 0xab, 0xcd});
    header.kind = SchemaHeader::Kind::Tell;
    header.added = {Schema()
                        .AddInteger("n", -1, 4, Binning::CutPoints({2}))
                        .SetDistribution("n", Distribution::Exponential(5))
                        .Get(0)};
    ExpectFormat(header,
                 {18, 11, 1, 2, 1, 'n', 2, 0, 0, 1, 0, 8, 1, 2, 2, 1, 0, 4, 2, 0, 6, 0, 10});
}

TEST(WireFormat, ReplyNamesAnOwnerOnceForARunOfItems)
{
    Item item;
    item.Set(1, 64);
    ReplyHeader header;
    header.id = {MockNetwork::GetAddress(0), 7};
    header.status = QueryStatus::Timeout;
    header.matches = std::vector<Match>{{MockNetwork::GetAddress(1), 4, item},
                                        {MockNetwork::GetAddress(1), 5, {}}};
    ExpectFormat(header, {1, 4, 10, 0,    0,    1, 0x12, 0x5c, 7, 1,    15, 4, 10,
                          0, 0, 2,  0x12, 0x5c, 2, 4,    1,    4, 0x80, 1,  5, 0});
}

TEST(WireFormat, OverlayMessageLeavesOutEmptyFields)
{
    OverlayHeader header(OverlayHeader::Kind::Down);
    ExpectFormat(header, {11, 1, 0});
    header.link = 5;
    header.depth = 2;
    header.leader = MockNetwork::GetAddress(0);
    header.peers = {MockNetwork::GetAddress(1)};
    ExpectFormat(header, {11,   1,    0x85, 0x28, 5,  2, 4, 10, 0,    0,   1,
                          0x12, 0x5c, 1,    4,    10, 0, 0, 2,  0x12, 0x5c});
}

TEST(WireFormat, RoutedRecord)
{
    RecordHeader inner;
    inner.record = {{0, 3}, MockNetwork::GetAddress(0), 5, 6, std::nullopt};
    ExpectFormat(inner, {4, 12, 4, 10, 0, 0, 1, 0x12, 0x5c, 5, 6});
    inner.record.age = 9;
    ExpectFormat(inner, {4, 14, 4, 10, 0, 0, 1, 0x12, 0x5c, 5, 6, 9});
    ChordRouteHeader header;
    header.purpose = Purpose::Update;
    header.last = true;
    header.slot = 1;
    header.hops = 2;
    header.key = RingKey{0xabcd} << 112;
    header.payload = {9, 8};
    ExpectFormat(header, {5, 14, 2, 2, 0xab, 0xcd, 2, 9, 8});
}

TEST(WireFormat, RingMessage)
{
    ChordControlHeader header;
    header.kind = ChordControlHeader::Kind::Gone;
    header.slot = 2;
    header.subject = {RingKey{1} << 127, MockNetwork::GetAddress(0), 3};
    header.nodes = {{0, MockNetwork::GetAddress(1), 1}};
    ExpectFormat(header, {6, 6, 2, 0, 1,  0x80, 4, 10, 0,    0,    1, 0x12, 0x5c,
                          3, 1, 0, 4, 10, 0,    0, 2,  0x12, 0x5c, 1, 0});
}

TEST(WireFormat, SearchAndItsReply)
{
    SearchHeader search;
    search.id = {MockNetwork::GetAddress(0), 7};
    search.credit = {3};
    search.spread = SearchHeader::Spread::Carry;
    search.index = 1;
    search.last = LAST_KEY >> 1;
    search.query = ParseQuery("x = 1", Schema().AddReal("x", 0, 1));
    ExpectFormat(search, {7, 4, 10, 0, 0, 1, 0x12, 0x5c, 7, 6, 17, 1, 0x80, 0x12, 0, 2, 0});
    SearchReplyHeader reply;
    reply.id = search.id;
    reply.credit = {3};
    ExpectFormat(reply, {8, 4, 10, 0, 0, 1, 0x12, 0x5c, 7, 6, 0});
    reply.credit.doubtful = true;
    ExpectFormat(reply, {8, 4, 10, 0, 0, 1, 0x12, 0x5c, 7, 7, 0});
}

TEST(WireFormat, Ipv6AddressSurvives)
{
    const Address address = Inet6SocketAddress(Ipv6Address("2001:db8::7"), 99);
    Bytes bytes;
    ByteWriter writer(bytes);
    PeerAddress(address).Encode(writer);
    EXPECT_EQ(bytes.size(), 19);
    ByteReader reader(bytes);
    EXPECT_EQ(PeerAddress::Decode(reader).ToSocketAddress(), address);
}

TEST(WireFormat, RandomDataSurvives)
{
    for (uint32_t seed = 0; seed < 300; ++seed)
    {
        RandomData data(seed);
        Item item = data.MakeItem();
        item.Set(100, seed % 2 == 0 ? 0x1p53 : -0x1p53);
        item.Set(4095, 1e300);
        const Query query = ParseQuery(data.MakeQuery(3).text, data.schema);
        std::vector<uint32_t> bits(data.Below(2000));
        std::generate(bits.begin(), bits.end(), [&] { return data.Below(4096); });
        const Bitmap bitmap = MakeBitmap(4096, bits);

        Bytes bytes;
        ByteWriter writer(bytes);
        EncodeItem(writer, item);
        EncodeQuery(writer, query);
        EncodeBitmap(writer, bitmap);
        ByteReader reader(bytes);
        ASSERT_EQ(DecodeItem(reader), item);
        ASSERT_EQ(DecodeQuery(reader).ToString(data.schema), query.ToString(data.schema));
        ASSERT_EQ(DecodeBitmap(reader).GetSetBits(), bitmap.GetSetBits());
        ASSERT_EQ(reader.GetRemaining(), 0);
    }
}

TEST(WireFormat, RefusesEndlessNumbersAndNesting)
{
    const Bytes number(11, 0xff);
    EXPECT_THROW(ByteReader(number).ReadVarint(), MalformedError);
    Bytes nested;
    for (int i = 0; i < 100000; ++i)
    {
        nested.insert(nested.end(), {0x10, 2});
    }
    ByteReader reader(nested);
    EXPECT_THROW(DecodeQuery(reader), MalformedError);
}

} // namespace
} // namespace ns3::discovery::test
