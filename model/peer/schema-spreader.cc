// SPDX-License-Identifier: GPL-2.0-only

#include "schema-spreader.h"

#include "traces.h"

#include "ns3/assert.h"
#include "ns3/discovery-error.h"
#include "ns3/discovery-ring-key.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoverySchemaSpreader");

namespace
{

/** Most messages that wait for attributes; more are dropped as malformed. */
constexpr std::size_t MAX_HELD = 1 << 16;

constexpr const char* CONFLICT = "the sender has added other attributes";

SchemaHeader
DescribeGrowth(const Schema& schema, AttributeId from, AttributeId to)
{
    SchemaHeader header;
    header.kind = SchemaHeader::Kind::Tell;
    header.size = from;
    for (AttributeId attribute = from; attribute < to; ++attribute)
    {
        header.added.push_back(schema.Get(attribute));
    }
    return header;
}

/** @return one copy for all peers that come to the same schema */
std::shared_ptr<const Schema>
ShareSchema(Schema schema)
{
    static std::weak_ptr<const Schema> latest;
    auto shared = latest.lock();
    if (!shared || !(*shared == schema))
    {
        shared = std::make_shared<const Schema>(std::move(schema));
        latest = shared;
    }
    return shared;
}

} // namespace

SchemaSpreader::SchemaSpreader(PeerApplication& peer)
    : m_peer(peer),
      m_firstSize(peer.GetSchema()->GetN())
{
}

void
SchemaSpreader::Adopt(Schema schema, const PeerAddress& from)
{
    const AttributeId before = m_peer.m_schema->GetN();
    NS_ASSERT_MSG(schema.GetN() > before, "a schema can only grow");
    const auto grown = m_peer.m_schema = ShareSchema(std::move(schema));
    for (AttributeId size = before + 1; size <= grown->GetN(); ++size)
    {
        const Bytes bytes = DescribeGrowth(*grown, m_firstSize, size).ToBytes();
        m_digests.push_back(static_cast<uint16_t>(
            HashToKey({reinterpret_cast<const char*>(bytes.data()), bytes.size()})));
    }
    NS_LOG_INFO("the schema grows from " << before << " to " << grown->GetN() << " attributes");
    NS_ASSERT(m_firstSize + m_digests.size() == grown->GetN());
    SchemaHeader stamp;
    stamp.size = grown->GetN();
    stamp.digest = m_digests.back();
    m_stamp = stamp.ToBytes();
    if (m_peer.IsRunning())
    {
        Tell(m_peer.m_protocol->GetNeighbors(), from);
    }
    m_peer.m_protocol->NotifySchemaGrown();
    if (!m_held.empty())
    {
        Simulator::ScheduleNow(
            [this, keepAlive = Ptr<PeerApplication>(&m_peer)] { ReleaseHeld(); });
    }
    for (AttributeId attribute = before; m_peer.m_traces && attribute < grown->GetN(); ++attribute)
    {
        m_peer.m_traces->attributeAdded(m_peer.GetAddress(), grown->Get(attribute));
    }
}

void
SchemaSpreader::Tell(const std::vector<PeerAddress>& peers, const PeerAddress& except)
{
    const SchemaHeader header =
        DescribeGrowth(*m_peer.m_schema, m_firstSize, m_peer.m_schema->GetN());
    for (const PeerAddress& peer : peers)
    {
        if (peer != except && peer != m_peer.GetAddress() && !header.added.empty())
        {
            m_peer.m_transport->Send(peer, header.ToBytes(), Purpose::Maintenance, {});
        }
    }
}

void
SchemaSpreader::ReleaseHeld()
{
    for (Held& held : std::exchange(m_held, {}))
    {
        try
        {
            if (held.needed > m_peer.m_schema->GetN())
            {
                m_held.push_back(std::move(held));
            }
            else if (m_peer.IsRunning())
            {
                Receive(held.from, ByteReader(held.message), held.cause);
            }
        }
        catch (const MalformedError& error)
        {
            m_peer.m_transport->CountMalformed(held.from, error);
        }
    }
}

void
SchemaSpreader::Receive(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    ByteReader rest = message;
    SchemaHeader header;
    header.Decode(rest);
    ByteReader::Require((rest.GetRemaining() > 0) == (header.kind == SchemaHeader::Kind::Stamp),
                        "only a stamp has a message after it");
    if (header.kind == SchemaHeader::Kind::Ask)
    {
        Tell({from}, {});
    }
    else if (header.kind == SchemaHeader::Kind::Tell)
    {
        HandleTell(from, header);
    }
    else if (header.size > m_peer.m_schema->GetN())
    {
        Hold({from, message.CopyRest(), cause, header.size});
    }
    else
    {
        ByteReader::Require(header.size > m_firstSize &&
                                m_digests[header.size - m_firstSize - 1] == header.digest,
                            CONFLICT);
        m_peer.m_protocol->Receive(from, rest, cause);
    }
}

void
SchemaSpreader::HandleTell(const PeerAddress& from, const SchemaHeader& header)
{
    ByteReader::Require(header.size == m_firstSize, CONFLICT);
    Schema told = m_peer.m_schema->GetFirst(m_firstSize);
    try
    {
        for (const AttributeSpec& attribute : header.added)
        {
            told.Add(attribute);
        }
    }
    catch (const InputError& error)
    {
        throw MalformedError(error.what());
    }
    ByteReader::Require(told.GetFirst(m_peer.m_schema->GetN()) ==
                            m_peer.m_schema->GetFirst(told.GetN()),
                        CONFLICT);
    if (told.GetN() > m_peer.m_schema->GetN())
    {
        Adopt(std::move(told), from);
    }
}

void
SchemaSpreader::Hold(Held message)
{
    ByteReader::Require(m_held.size() < MAX_HELD, "too many messages wait for attributes");
    const PeerAddress from = message.from;
    const bool asked = std::any_of(m_held.begin(), m_held.end(), [&](const auto& held) {
        return held.from == from && held.needed >= message.needed;
    });
    NS_LOG_LOGIC("a message from " << from << " waits for attribute " << message.needed - 1);
    m_held.push_back(std::move(message));
    if (!asked)
    {
        SchemaHeader ask;
        ask.kind = SchemaHeader::Kind::Ask;
        m_peer.m_transport->Send(from, ask.ToBytes(), Purpose::Maintenance, {});
    }
}

bool
SchemaSpreader::HandleUndelivered(UndeliveredMessage& message, bool restarted)
{
    ByteReader rest(message.bytes);
    SchemaHeader header;
    header.Decode(rest);
    if (header.kind != SchemaHeader::Kind::Stamp)
    {
        return restarted;
    }
    message.bytes = rest.CopyRest();
    const bool again = m_peer.m_protocol->HandleUndelivered(message, restarted);
    message.bytes.insert(message.bytes.begin(), m_stamp.begin(), m_stamp.end());
    return again;
}

} // namespace ns3::discovery
