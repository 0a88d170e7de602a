// SPDX-License-Identifier: GPL-2.0-only

// The part of PeerApplication that lets the schema grow. News of an attribute floods the overlay,
// but other messages may overtake it. So each is stamped with the size of its sender's schema, and
// waits at a peer that knows less until that has asked.

#include "peer-application-parts.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ring-key.h"
#include "ns3/discovery-schema-header.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::discovery
{

namespace
{

/** Most messages that wait for attributes; more are dropped as malformed. */
constexpr std::size_t MAX_HELD = 1 << 16;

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

PeerApplication::Growth&
PeerApplication::GetGrowth()
{
    if (!m_growth)
    {
        m_growth = std::make_unique<Growth>();
        m_growth->firstSize = m_schema->GetN();
    }
    return *m_growth;
}

AttributeId
PeerApplication::AddAttribute(const AttributeSpec& attribute)
{
    Schema schema = *GetSchema();
    if (!m_protocol->SupportsNewAttributes())
    {
        throw InputError("peers of " + m_protocol->GetInstanceTypeId().GetName() +
                         " cannot add attributes");
    }
    if (const auto known = schema.Find(attribute.name);
        known && Schema().Add(attribute) == Schema().Add(schema.Get(*known)))
    {
        return *known;
    }
    const AttributeId id = schema.GetN();
    schema.Add(attribute);
    AdoptSchema(std::move(schema), {});
    return id;
}

void
PeerApplication::AdoptSchema(Schema schema, const PeerAddress& from)
{
    Growth& growth = GetGrowth();
    const AttributeId before = m_schema->GetN();
    const auto grown = m_schema = ShareSchema(std::move(schema));
    for (AttributeId size = before + 1; size <= grown->GetN(); ++size)
    {
        const Bytes bytes = DescribeGrowth(*grown, growth.firstSize, size).ToBytes();
        growth.digests.push_back(static_cast<uint16_t>(
            HashToKey({reinterpret_cast<const char*>(bytes.data()), bytes.size()})));
    }
    SchemaHeader stamp;
    stamp.size = grown->GetN();
    stamp.digest = growth.digests.back();
    growth.stamp = stamp.ToBytes();
    if (IsRunning())
    {
        TellSchema(m_protocol->GetNeighbors(), from);
    }
    m_protocol->NotifySchemaGrown();
    if (!growth.held.empty())
    {
        Simulator::ScheduleNow(&PeerApplication::ReleaseHeld, Ptr<PeerApplication>(this));
    }
    for (AttributeId attribute = before; m_traces && attribute < grown->GetN(); ++attribute)
    {
        m_traces->attributeAdded(GetAddress(), grown->Get(attribute));
    }
}

void
PeerApplication::TellSchema(const std::vector<PeerAddress>& peers, const PeerAddress& except)
{
    const SchemaHeader header = DescribeGrowth(*m_schema, GetGrowth().firstSize, m_schema->GetN());
    for (const PeerAddress& peer : peers)
    {
        if (peer != except && peer != GetAddress() && !header.added.empty())
        {
            m_transport->Send(peer, header.ToBytes(), Purpose::Maintenance, {});
        }
    }
}

void
PeerApplication::ReleaseHeld()
{
    for (Growth::Held& held : std::exchange(m_growth->held, {}))
    {
        try
        {
            if (held.needed > m_schema->GetN())
            {
                m_growth->held.push_back(std::move(held));
            }
            else if (IsRunning())
            {
                ReceiveAboutSchema(held.from, ByteReader(held.message), held.cause);
            }
        }
        catch (const MalformedError& error)
        {
            m_transport->CountMalformed(held.from, error);
        }
    }
}

bool
PeerApplication::IsAboutSchema(ByteReader message) const
{
    return message.GetRemaining() > 0 && message.PeekByte() == SchemaHeader::TYPE &&
           m_protocol->SupportsNewAttributes();
}

void
PeerApplication::ReceiveAboutSchema(const PeerAddress& from, ByteReader message, const Cause& cause)
{
    constexpr const char* CONFLICT = "the sender has added other attributes";
    Growth& growth = GetGrowth();
    ByteReader rest = message;
    SchemaHeader header;
    header.Decode(rest);
    ByteReader::Require((rest.GetRemaining() > 0) == (header.kind == SchemaHeader::Kind::Stamp),
                        "only a stamp has a message after it");
    if (header.kind == SchemaHeader::Kind::Ask)
    {
        TellSchema({from}, {});
    }
    else if (header.kind == SchemaHeader::Kind::Tell)
    {
        ByteReader::Require(header.size == growth.firstSize, CONFLICT);
        Schema told = m_schema->GetFirst(growth.firstSize);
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
        ByteReader::Require(told.GetFirst(m_schema->GetN()) == m_schema->GetFirst(told.GetN()),
                            CONFLICT);
        if (told.GetN() > m_schema->GetN())
        {
            AdoptSchema(std::move(told), from);
        }
    }
    else if (header.size > m_schema->GetN())
    {
        ByteReader::Require(growth.held.size() < MAX_HELD, "too many messages wait for attributes");
        const bool asked =
            std::any_of(growth.held.begin(), growth.held.end(), [&](const auto& held) {
                return held.from == from && held.needed >= header.size;
            });
        growth.held.push_back({from, message.CopyRest(), cause, header.size});
        if (!asked)
        {
            SchemaHeader ask;
            ask.kind = SchemaHeader::Kind::Ask;
            m_transport->Send(from, ask.ToBytes(), Purpose::Maintenance, {});
        }
    }
    else
    {
        ByteReader::Require(header.size > growth.firstSize &&
                                growth.digests[header.size - growth.firstSize - 1] == header.digest,
                            CONFLICT);
        m_protocol->Receive(from, rest, cause);
    }
}

bool
PeerApplication::HandleUndeliveredAboutSchema(UndeliveredMessage& message, bool restarted)
{
    ByteReader rest(message.bytes);
    SchemaHeader header;
    header.Decode(rest);
    if (header.kind != SchemaHeader::Kind::Stamp)
    {
        return restarted;
    }
    message.bytes = rest.CopyRest();
    const bool again = m_protocol->HandleUndelivered(message, restarted);
    message.bytes.insert(message.bytes.begin(), m_growth->stamp.begin(), m_growth->stamp.end());
    return again;
}

} // namespace ns3::discovery
