// SPDX-License-Identifier: GPL-2.0-only

#include "pht-nodes.h"

#include "ns3/log.h"

namespace ns3::discovery
{

NS_LOG_COMPONENT_DEFINE("DiscoveryPhtNodes");

namespace
{

constexpr const char* MARK = "m";
constexpr std::array<const char*, 2> LINKS{"0", "1"};
constexpr uint64_t FIRST_VERSION = 2;

/** A leaf merges below a quarter of its capacity. It began with over half, so it cannot flap. */
constexpr std::size_t MERGE_SHARE = 4;

uint64_t
FindNextEven(uint64_t version)
{
    return version / 2 * 2 + 2;
}

StoredValue
MakeMark(const PhtPrefix& prefix, uint64_t version)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    prefix.Encode(writer);
    return StoredValue(
        {MARK, version, version % 2 == 0 ? std::optional(ToByteString(bytes)) : std::nullopt});
}

StoredValue
MakeLink(bool side, uint64_t version)
{
    return StoredValue({LINKS[side ? 1 : 0],
                        version,
                        version % 2 == 0 ? std::optional<std::string>("") : std::nullopt});
}

std::size_t
CountLive(const StoredValues& records)
{
    return std::count_if(records.begin(), records.end(), [](const StoredValue& record) {
        return record->data.has_value();
    });
}

/** @return the fuller side, if a node has too many records and they are not all in one place */
std::optional<bool>
ChooseSplit(const PhtPrefix& prefix, const StoredValues& records, uint32_t capacity)
{
    if (prefix.depth == PhtPrefix::MAX_DEPTH || records.size() <= capacity)
    {
        return std::nullopt;
    }
    std::array<uint32_t, 2> counts{};
    std::optional<uint64_t> first;
    bool apart = false;
    for (const StoredValue& record : records)
    {
        if (record->data)
        {
            const PhtPrefix position = PhtNodes::GetPosition(record);
            ++counts[position.GetSide(prefix.depth) ? 1 : 0];
            first = first.value_or(position.bits);
            apart |= position.bits != *first;
        }
    }
    return apart && counts[0] + counts[1] > capacity ? std::optional(counts[1] > counts[0])
                                                     : std::nullopt;
}

} // namespace

PhtNodes::PhtNodes(KeyService& service, std::function<Options()> getOptions)
    : m_service(service),
      m_store(service.GetStore()),
      m_getOptions(std::move(getOptions))
{
}

Bytes
PhtNodes::MakeRequest(Request request, const PhtPrefix& prefix)
{
    Bytes bytes{static_cast<uint8_t>(request)};
    ByteWriter writer(bytes);
    prefix.Encode(writer);
    return bytes;
}

bool
PhtNodes::IsStructure(const KeyValue& value)
{
    return value.name.size() == 1;
}

void
PhtNodes::CheckStructure(const KeyValue& value)
{
    ByteReader::Require(value.version > 0 && value.version < UINT64_MAX / 2 &&
                            value.data.has_value() == (value.version % 2 == 0),
                        "not a mark or a link");
    if (value.name == MARK && value.data)
    {
        ByteReader data = ReadByteString(*value.data);
        PhtPrefix::Decode(data);
    }
}

PhtPrefix
PhtNodes::GetPosition(const StoredValue& record)
{
    return {ReadByteString(record->name).ReadFixed(PhtPrefix::POSITION_SIZE), PhtPrefix::MAX_DEPTH};
}

void
PhtNodes::Build(const PhtPrefix& prefix,
                StoredValues records,
                uint32_t capacity,
                std::map<RingKey, StoredValues>& tree)
{
    StoredValues& node = tree[prefix.GetKey()];
    node.push_back(MakeMark(prefix, FIRST_VERSION));
    while (const std::optional<bool> side = ChooseSplit(prefix, records, capacity))
    {
        const auto moved =
            std::stable_partition(records.begin(), records.end(), [&](const auto& record) {
                return GetPosition(record).GetSide(prefix.depth) != *side;
            });
        node.push_back(MakeLink(*side, FIRST_VERSION));
        Build(prefix.GetChild(*side), {moved, records.end()}, capacity, tree);
        records.erase(moved, records.end());
    }
    node.insert(node.end(), records.begin(), records.end());
}

uint64_t
PhtNodes::GetVersion(RingKey key, const char* name) const
{
    const StoredValue* value = m_store.Find(key, name);
    return value ? (*value)->version : 0;
}

bool
PhtNodes::IsLive(RingKey key, const char* name) const
{
    const StoredValue* value = m_store.Find(key, name);
    return value != nullptr && (*value)->data;
}

PhtNodeState
PhtNodes::GetState(RingKey key) const
{
    const auto found = m_work.find(key);
    const Work work = found == m_work.end() ? Work() : found->second;
    PhtNodeState state{IsLive(key, MARK) || work.merging};
    for (const int side : {0, 1})
    {
        state.hasChild[side] = state.exists && IsLive(key, LINKS[side]) && !work.sides[side].hidden;
    }
    return state;
}

StoredValues
PhtNodes::GetRecords(RingKey key) const
{
    StoredValues records;
    std::copy_if(m_store.Get(key).begin(),
                 m_store.Get(key).end(),
                 std::back_inserter(records),
                 [](const StoredValue& value) { return !IsStructure(*value.content); });
    return records;
}

StoredValues
PhtNodes::GetRecordsOn(const PhtPrefix& prefix, RingKey key, bool side) const
{
    StoredValues records = GetRecords(key);
    auto elsewhere = [&](const auto& record) {
        return GetPosition(record).GetSide(prefix.depth) != side;
    };
    records.erase(std::remove_if(records.begin(), records.end(), elsewhere), records.end());
    return records;
}

void
PhtNodes::SetMark(const PhtPrefix& prefix, RingKey key, uint64_t version)
{
    m_store.Apply(key, {MakeMark(prefix, version)});
}

void
PhtNodes::SetLink(RingKey key, bool side, uint64_t version)
{
    m_store.Apply(key, {MakeLink(side, version)});
}

/** Drops records that another node has confirmed, unless newer ones have come meanwhile. */
void
PhtNodes::Drop(RingKey key, const StoredValues& records)
{
    std::map<std::string_view, uint64_t> versions;
    for (const StoredValue& record : records)
    {
        versions[record->name] = record->version;
    }
    m_store.EraseIf(key, [&versions](const StoredValue& value) {
        const auto sent = versions.find(value->name);
        return sent != versions.end() && sent->second >= value->version;
    });
}

/** The mark and the links always go along, as the other peers tell by them what to drop. */
void
PhtNodes::Replicate(const KeyRequest& about, StoredValues records)
{
    const PhtNodeState state = GetState(about.key);
    for (const auto& [name, shown] : {std::pair(MARK, state.exists),
                                      std::pair(LINKS[0], state.hasChild[0]),
                                      std::pair(LINKS[1], state.hasChild[1])})
    {
        const StoredValue* value = m_store.Find(about.key, name);
        if (value != nullptr && (*value)->data.has_value() == shown)
        {
            records.push_back(*value);
        }
    }
    m_service.Replicate(about, records);
}

Bytes
PhtNodes::Handle(Request request, const PhtPrefix& prefix, const KeyRequest& call, ByteReader rest)
{
    const bool linked = request == Request::Push || request == Request::Report;
    const uint64_t version = linked ? rest.ReadVarint(UINT64_MAX / 2) : 0;
    const bool side = request == Request::Report && rest.ReadVarint(1) == 1;
    const StoredValues records = m_service.ReadValues(rest);
    for (const StoredValue& record : records)
    {
        ByteReader::Require(!IsStructure(*record.content) &&
                                GetPosition(record).CountShared(prefix) == prefix.depth,
                            "a record is sent to the wrong node");
    }
    const RingKey key = call.key;
    Bytes answer;
    if (request == Request::Push)
    {
        ByteReader::Require(prefix.depth > 0 && version > 0 && version % 2 == 0, "not a push");
        SetMark(prefix, key, std::max(version, IsLive(key, MARK) ? GetVersion(key, MARK) : 0));
        ByteWriter(answer).WriteVarint(GetVersion(key, MARK));
        if (IsLive(key, MARK))
        {
            Accept(prefix, call, records);
        }
        return answer;
    }
    ByteReader::Require(linked ? prefix.depth < PhtPrefix::MAX_DEPTH && version > 0
                               : !records.empty(),
                        "not a report or a write");
    const bool restored = !IsLive(key, MARK) && (linked || prefix.depth == 0);
    if (restored)
    {
        SetMark(prefix, key, FindNextEven(GetVersion(key, MARK)));
    }
    if (linked)
    {
        HandleReport(prefix.GetChild(side), key, version);
    }
    else
    {
        PhtNodeState state = IsLive(key, MARK) ? GetState(key) : PhtNodeState();
        state.hasChild = request == Request::Force ? std::array{false, false} : state.hasChild;
        answer.push_back(state.ToByte());
        auto belongsBelow = [&](const StoredValue& record) {
            return prefix.depth < PhtPrefix::MAX_DEPTH &&
                   state.hasChild[GetPosition(record).GetSide(prefix.depth) ? 1 : 0];
        };
        if (!state.exists || std::any_of(records.begin(), records.end(), belongsBelow))
        {
            return answer;
        }
    }
    if (restored || 2 * m_store.Find(key, MARK)->age >= m_getOptions().refreshPeriod)
    {
        SetMark(prefix, key, GetVersion(key, MARK));
        Report(prefix, {key, 1, Purpose::Maintenance}, {});
    }
    Accept(prefix, call, records);
    return answer;
}

void
PhtNodes::HandleReport(const PhtPrefix& child, RingKey key, uint64_t version)
{
    const bool side = child.bits % 2 == 1;
    const char* link = LINKS[side ? 1 : 0];
    const bool wasLive = IsLive(key, link);
    const uint64_t known = GetVersion(key, link);
    const bool merges = version % 2 == 1;
    SetLink(key, side, merges ? version : std::max(version, wasLive ? known : FindNextEven(known)));
    // Where the two disagree, a push has the child take the parent's version.
    Side& work = m_work[key].sides[side ? 1 : 0];
    work.owed = IsLive(key, link) && (work.owed || GetVersion(key, link) != version);
    work.hidden &= IsLive(key, link) && GetVersion(key, link) != version;
    NS_LOG_LOGIC(child << (merges ? " merges into its parent" : " renews its link"));
}

void
PhtNodes::Accept(const PhtPrefix& prefix, const KeyRequest& call, const StoredValues& records)
{
    m_store.Apply(call.key, records);
    Replicate(call, records);
    Tend(prefix, call);
}

/** Splits a node that is too full, sends records on to its children, or merges it. */
void
PhtNodes::Tend(const PhtPrefix& prefix, const KeyRequest& about)
{
    const RingKey key = about.key;
    if (!IsLive(key, MARK))
    {
        return;
    }
    const uint32_t capacity = m_getOptions().capacity;
    Work& work = m_work[key];
    StoredValues own = GetRecords(key);
    bool isLeaf = true;
    for (bool again = prefix.depth < PhtPrefix::MAX_DEPTH; again;)
    {
        for (const bool side : {false, true})
        {
            if (!IsLive(key, LINKS[side ? 1 : 0]))
            {
                continue;
            }
            isLeaf = false;
            const auto below = std::remove_if(own.begin(), own.end(), [&](const auto& record) {
                return GetPosition(record).GetSide(prefix.depth) == side;
            });
            const Side& state = work.sides[side ? 1 : 0];
            if (!state.pushing && (state.owed || below != own.end()))
            {
                Push(prefix, side, about);
            }
            own.erase(below, own.end());
        }
        const std::optional<bool> side = ChooseSplit(prefix, own, capacity);
        if ((again = side.has_value()))
        {
            NS_LOG_INFO(prefix << " splits off " << prefix.GetChild(*side));
            SetLink(key, *side, FindNextEven(GetVersion(key, LINKS[*side ? 1 : 0])));
            work.sides[*side ? 1 : 0].hidden = true;
        }
    }
    if (isLeaf && prefix.depth > 0 && !work.merging && CountLive(own) * MERGE_SHARE < capacity)
    {
        Merge(prefix, about);
    }
    DropIdleWork(key);
}

void
PhtNodes::Push(const PhtPrefix& prefix, bool side, const KeyRequest& about)
{
    const PhtPrefix child = prefix.GetChild(side);
    StoredValues records = GetRecordsOn(prefix, about.key, side);
    Bytes request = MakeRequest(Request::Push, child);
    ByteWriter writer(request);
    writer.WriteVarint(GetVersion(about.key, LINKS[side ? 1 : 0]));
    EncodeValues(writer, records);
    Side& work = m_work[about.key].sides[side ? 1 : 0];
    work.pushing = true;
    work.owed = false;
    m_service.Call(
        {child.GetKey(), 1, about.purpose, about.cause, true},
        std::move(request),
        [this, prefix, side, about, sent = std::move(records)](std::optional<ByteReader> answer,
                                                               const Cause& cause) {
            FinishPush(prefix, side, {about.key, 1, about.purpose, cause}, sent, answer);
        });
}

void
PhtNodes::FinishPush(const PhtPrefix& prefix,
                     bool side,
                     const KeyRequest& about,
                     const StoredValues& sent,
                     std::optional<ByteReader> answer)
{
    const uint64_t version = answer ? answer->ReadVarint(UINT64_MAX / 2) : 0;
    const RingKey key = about.key;
    Side& work = m_work[key].sides[side ? 1 : 0];
    work.pushing = false;
    if (!IsLive(key, MARK)) // as when it has been handed over meanwhile
    {
        work = {};
    }
    else if (version == 0)
    {
        NS_LOG_WARN(prefix << " cannot reach its child, and tries again at the next write");
        work.owed = true;
    }
    else
    {
        SetLink(key, side, version);
        const char* link = LINKS[side ? 1 : 0];
        const bool confirmed = IsLive(key, link) && GetVersion(key, link) == version;
        if (confirmed)
        {
            Drop(key, sent);
        }
        if (std::exchange(work.hidden, work.hidden && IsLive(key, link) && !confirmed) ||
            !confirmed)
        {
            Replicate(about, confirmed ? StoredValues() : GetRecords(key));
        }
        Tend(prefix, about);
    }
    DropIdleWork(key);
}

/** Tells the parent the version of the node's mark, with all records if that says it is merging. */
void
PhtNodes::Report(const PhtPrefix& prefix, const KeyRequest& about, KeyService::Answered answered)
{
    if (prefix.depth == 0)
    {
        return;
    }
    const PhtPrefix parent = prefix.GetAncestor(prefix.depth - 1);
    Bytes request = MakeRequest(Request::Report, parent);
    ByteWriter writer(request);
    writer.WriteVarint(GetVersion(about.key, MARK));
    writer.WriteVarint(prefix.bits % 2);
    EncodeValues(writer, IsLive(about.key, MARK) ? StoredValues() : GetRecords(about.key));
    m_service.Call(
        {parent.GetKey(), 1, about.purpose, about.cause, true},
        std::move(request),
        answered ? std::move(answered) : [](std::optional<ByteReader>, const Cause&) {});
}

void
PhtNodes::Merge(const PhtPrefix& prefix, const KeyRequest& about)
{
    const RingKey key = about.key;
    const uint64_t version = GetVersion(key, MARK) + 1;
    NS_LOG_INFO(prefix << " has few records left, and hands them to its parent");
    SetMark(prefix, key, version);
    m_work[key].merging = true;
    Report(prefix, about, [this, prefix, about, version](auto answer, const Cause& cause) {
        const KeyRequest next{about.key, 1, about.purpose, cause};
        m_work[next.key].merging = false;
        DropIdleWork(next.key);
        if (GetVersion(next.key, MARK) != version) // the parent has split it off again
        {
            return;
        }
        if (answer)
        {
            Drop(next.key, GetRecords(next.key));
            Replicate(next, {});
            return;
        }
        SetMark(prefix, next.key, version + 1);
        Report(prefix, next, {});
    });
}

void
PhtNodes::NotifyStored(const KeyRequest& put, bool first)
{
    const StoredValue* mark = m_store.Find(put.key, MARK);
    if (!mark || (!first && m_work.count(put.key) > 0))
    {
        return;
    }
    if (!(*mark)->data)
    {
        Drop(put.key, m_work.count(put.key) > 0 ? StoredValues() : GetRecords(put.key));
        return;
    }
    ByteReader data = ReadByteString(*(*mark)->data);
    const PhtPrefix prefix = PhtPrefix::Decode(data);
    if (first)
    {
        Tend(prefix, put);
        return;
    }
    for (const bool side : {false, true})
    {
        if (prefix.depth < PhtPrefix::MAX_DEPTH && IsLive(put.key, LINKS[side ? 1 : 0]))
        {
            Drop(put.key, GetRecordsOn(prefix, put.key, side));
        }
    }
}

void
PhtNodes::DropIdleWork(RingKey key)
{
    const auto work = m_work.find(key);
    auto isIdle = [](const Side& side) { return !side.pushing && !side.hidden && !side.owed; };
    if (work != m_work.end() && !work->second.merging &&
        std::all_of(work->second.sides.begin(), work->second.sides.end(), isIdle))
    {
        m_work.erase(work);
    }
}

} // namespace ns3::discovery
