// SPDX-License-Identifier: GPL-2.0-only

// The half of ChordProtocol that searches ranges of keys.

#include "discovery-chord-protocol.h"

#include "ns3/assert.h"
#include "ns3/discovery-codec.h"
#include "ns3/log.h"

#include <utility>

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryChordSearch");

using SearchSpread = SearchHeader::Spread;

void
ChordProtocol::StartQuery(const OperationId& id,
                          const Query& query,
                          const Time& /* deadline */,
                          const Cause& cause)
{
    if (!CanSend())
    {
        NS_LOG_WARN(id << " fails, as its peer is on no ring");
        GetPeer().FinishQuery(id, QueryStatus::Unreachable);
        return;
    }
    m_queries[id] = {};
    SearchHeader search;
    search.id = id;
    search.query = query;
    BeginSearch(std::move(search), cause);
}

void
ChordProtocol::NotifyQueryEnded(const OperationId& id)
{
    m_queries.erase(id);
}

void
ChordProtocol::BeginSearch(SearchHeader search, const Cause& cause)
{
    NS_LOG_LOGIC(search.id << " is broadcast to the whole ring");
    // It starts at one of the peer's own nodes, so that no one node is the root of all broadcasts.
    const auto nodes = GetRing().GetNodes();
    const RingKey start = nodes.empty() ? 0 : nodes.front()->GetArc().after + 1;
    search.spread = SearchSpread::Broadcast;
    search.index.reset();
    std::vector<KeyRange> parts{{start, LAST_KEY}};
    if (start > 0)
    {
        parts.push_back({0, start - 1});
    }
    ChordProtocol::Dispatch(nullptr, std::move(parts), std::move(search), cause);
}

void
ChordProtocol::Collect(const OperationId& id,
                       std::vector<Match> matches,
                       bool whole,
                       const Cause& /* cause */)
{
    GetPeer().DeliverMatches(id, std::move(matches));
    if (whole)
    {
        GetPeer().FinishQuery(id,
                              IsDoubtful(id) ? QueryStatus::Unreachable : QueryStatus::Complete);
    }
}

bool
ChordProtocol::IsDoubtful(const OperationId& id) const
{
    const auto query = m_queries.find(id);
    return query != m_queries.end() && query->second.IsDoubtful();
}

void
ChordProtocol::MarkRepeat(Bytes& message)
{
    if (message.front() == SearchHeader::TYPE)
    {
        SearchHeader search;
        search.DecodeWhole(ByteReader(message));
        search.credit.doubtful = true;
        message = search.ToBytes();
    }
}

void
ChordProtocol::Deliver(const ChordTable& node, RingKey key, ByteReader message, const Cause& cause)
{
    auto search = DecodeChecked<SearchHeader>(message, *GetPeer().GetSchema());
    ByteReader::Require(key <= search.last, "a range runs backwards");
    HandleSearch(node, key, std::move(search), cause);
}

void
ChordProtocol::HandleSearch(const ChordTable& node,
                            RingKey first,
                            SearchHeader search,
                            const Cause& cause)
{
    NS_ASSERT(first <= search.last);
    // A node whose id is below the key owns it across the end of the ring, and all that follows.
    const RingKey id = node.GetSelf().id;
    const RingKey end = id >= first ? std::min(id, search.last) : search.last;
    NS_LOG_LOGIC(node.GetSelf() << " searches " << KeyToString(first) << " to " << KeyToString(end)
                                << " for " << search.id);
    search.matches.Append(SearchLocally({first, end}, search));
    const Selection& selection = search.query.GetSelection();
    const bool enough =
        selection.limit > 0 && search.spread == SearchSpread::Carry &&
        search.matches.Select(selection, *GetPeer().GetSchema(), search.id) == selection.limit &&
        !selection.orderBy;
    std::vector<KeyRange> parts;
    if (end < search.last && !enough)
    {
        parts = Divide(node, {end + 1, search.last}, search);
    }
    if (parts.empty() || (search.matches.GetNBytes() > 0 && search.spread != SearchSpread::Carry))
    {
        SearchReplyHeader reply;
        reply.id = search.id;
        reply.credit = search.credit.HalveUnless(parts.empty());
        reply.matches = std::exchange(search.matches, {});
        Post(search.id.origin, reply, Purpose::Reply, cause);
    }
    if (!parts.empty())
    {
        Dispatch(&node, std::move(parts), std::move(search), cause);
    }
}

std::vector<Match>
ChordProtocol::SearchLocally(const KeyRange& /* keys */, const SearchHeader& search)
{
    return GetPeer().FindLocalMatches(search.id, search.query);
}

std::vector<KeyRange>
ChordProtocol::Divide(const ChordTable& node, const KeyRange& rest, const SearchHeader& search)
{
    return search.spread == SearchSpread::Broadcast ? node.CutAtKnownNodes(rest)
                                                    : std::vector{rest};
}

void
ChordProtocol::Dispatch(const ChordTable* /* node */,
                        std::vector<KeyRange> parts,
                        SearchHeader search,
                        const Cause& cause)
{
    NS_ASSERT_MSG(!parts.empty(), "the credit of a search would be lost");
    for (std::size_t i = 0; i + 1 < parts.size(); ++i)
    {
        search.credit.HalveUnless(false);
        SendSearch(search, parts[i], cause);
    }
    SendSearch(std::move(search), parts.back(), cause);
}

void
ChordProtocol::SendSearch(SearchHeader search,
                          const KeyRange& keys,
                          const Cause& cause,
                          const std::optional<ChordNode>& presumedOwner)
{
    NS_ASSERT(keys.first <= keys.last);
    search.last = keys.last;
    GetRing().Route(keys.first, search, Purpose::Query, cause, presumedOwner);
}

} // namespace ns3::discovery
