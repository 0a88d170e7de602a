// SPDX-License-Identifier: GPL-2.0-only

#include "chord-router.h"

#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordRouter");
NS_OBJECT_ENSURE_REGISTERED(ChordRouter);

namespace
{

/** A routed lookup of the peers for a key, or the owner's answer. */
struct ChordFindHeader : WireHeader
{
    static constexpr uint8_t TYPE = MessageType::CHORD_FIND;
    static constexpr uint32_t MAX_WANTED = 256;

    void Encode(ByteWriter& writer) const override
    {
        writer.WriteByte(TYPE);
        writer.WriteVarint(token);
        writer.WriteVarint(wanted * 4 + static_cast<uint8_t>(purpose));
        writer.WriteVarint(peers.size());
        for (const PeerAddress& peer : peers)
        {
            peer.Encode(writer);
        }
    }

    void Decode(ByteReader& reader) override
    {
        ByteReader::Require(reader.ReadByte() == TYPE, "not a lookup");
        token = reader.ReadVarint32();
        const uint32_t tag = reader.ReadVarint32(MAX_WANTED * 4 + 3);
        wanted = tag / 4;
        purpose = static_cast<Purpose>(tag % 4);
        peers.resize(reader.ReadCount());
        for (PeerAddress& peer : peers)
        {
            peer = PeerAddress::Decode(reader);
        }
    }

    uint32_t token{0};
    uint32_t wanted{0}; // 0 in an answer
    Purpose purpose{Purpose::Query};
    std::vector<PeerAddress> peers; // who asks, or in an answer the peers after the owner
};

} // namespace

TypeId
ChordRouter::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::ChordRouter")
                            .SetParent<ChordProtocol>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<ChordRouter>();
    return tid;
}

ChordRouter::ChordRouter()
    : m_lookups([this](uint32_t token) {
          NS_LOG_WARN(GetPeer().GetAddress() << " gets no answer to a lookup");
          const Lookup lookup = *m_lookups.Take(token);
          lookup.found({}, lookup.cause);
      })
{
}

void
ChordRouter::DoDispose()
{
    m_lookups.Clear();
    ChordProtocol::DoDispose();
}

void
ChordRouter::Stop()
{
    m_lookups.Clear();
    ChordProtocol::Stop();
}

void
ChordRouter::FindPeers(const KeyRequest& request, Found found)
{
    ChordFindHeader find;
    find.token = GetPeer().TakeToken();
    find.wanted = std::clamp(request.count, 1U, ChordFindHeader::MAX_WANTED);
    find.purpose = request.purpose;
    find.peers = {GetPeer().GetAddress()};
    m_lookups.Open(find.token, {std::move(found), request.cause});
    m_lookups.SetTimeout(find.token, CanSend() ? GetKeyLookupTimeout() : Time());
    if (CanSend())
    {
        GetRing().Route(request.key, find, request.purpose, request.cause);
    }
}

void
ChordRouter::Deliver(const ChordTable& node,
                     RingKey /* key */,
                     ByteReader message,
                     const Cause& cause)
{
    ChordFindHeader find;
    find.DecodeWhole(message);
    ByteReader::Require(find.wanted > 0 && find.peers.size() == 1, "not a lookup");
    ChordFindHeader answer;
    answer.token = find.token;
    const PeerAddress& self = node.GetSelf().address;
    for (const ChordNode& next : node.GetSuccessors())
    {
        if (answer.peers.size() + 1 < find.wanted && next.address != self &&
            std::count(answer.peers.begin(), answer.peers.end(), next.address) == 0)
        {
            answer.peers.push_back(next.address);
        }
    }
    Post(find.peers.front(), answer, GetPurposeOfAnswer(find.purpose), cause);
}

void
ChordRouter::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    if (message.PeekByte() != ChordFindHeader::TYPE)
    {
        ChordProtocol::Receive(from, message, cause);
        return;
    }
    ChordFindHeader answer;
    answer.DecodeWhole(message);
    ByteReader::Require(answer.wanted == 0, "a lookup must be routed");
    if (const std::optional<Lookup> lookup = m_lookups.Take(answer.token))
    {
        answer.peers.insert(answer.peers.begin(), from);
        lookup->found(answer.peers, cause);
    }
}

bool
ChordRouter::IsConnected() const
{
    return CanSend();
}

std::optional<bool>
ChordRouter::Disowns(RingKey key, bool /* guessed */)
{
    const std::vector<const ChordTable*> nodes = GetRing().GetNodes();
    return std::none_of(nodes.begin(), nodes.end(), [key](const ChordTable* node) {
        return node->GetArc().Contains(key);
    });
}

uint32_t
ChordRouter::GetUsualCopies() const
{
    // A key holds a large part of an index, which one crash must not take away.
    return DetectsFailures() ? 2 : 1;
}

void
ChordRouter::NotifyConnected()
{
    if (GetListener() != nullptr && CanSend())
    {
        GetListener()->NotifyConnected();
    }
}

Bytes
ChordRouter::Export(const KeyArc& arc)
{
    auto onArc = [&arc](RingKey key) { return arc.Contains(key); };
    return GetListener() != nullptr ? GetListener()->Export(onArc, GetNCopies() > 1) : Bytes();
}

void
ChordRouter::Import(ByteReader stored)
{
    if (GetListener() != nullptr)
    {
        GetListener()->Import(stored);
    }
}

void
ChordRouter::Scatter(ByteReader stored)
{
    if (GetListener() != nullptr)
    {
        GetListener()->Scatter(stored);
    }
}

std::size_t
ChordRouter::GetNPending() const
{
    return ChordProtocol::GetNPending() + m_lookups.GetN();
}

} // namespace ns3::discovery
