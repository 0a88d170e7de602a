// SPDX-License-Identifier: GPL-2.0-only

#include "value-store.h"

#include "ns3/simulator.h"

namespace ns3::discovery
{

namespace
{

constexpr uint32_t WITHDRAWAL_SECONDS = 30 * 60;

void
WriteSizedText(ByteWriter& writer, const std::string& text)
{
    writer.WriteVarint(text.size());
    writer.WriteBytes(reinterpret_cast<const uint8_t*>(text.data()), text.size());
}

bool
Precedes(const StoredValue& a, const StoredValue& b)
{
    return a->name < b->name;
}

} // namespace

std::string
ToByteString(const Bytes& bytes)
{
    return {bytes.begin(), bytes.end()};
}

ByteReader
ReadByteString(const std::string& text)
{
    return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

void
EncodeValues(ByteWriter& writer, const StoredValues& values)
{
    writer.WriteVarint(values.size());
    for (const StoredValue& value : values)
    {
        WriteSizedText(writer, value->name);
        writer.WriteVarint(value->version);
        writer.WriteVarint(uint64_t{value.age} * 2 + (value->data ? 1 : 0));
        if (value->data)
        {
            WriteSizedText(writer, *value->data);
        }
    }
}

StoredValues
DecodeValues(ByteReader& reader)
{
    StoredValues values;
    for (std::size_t count = reader.ReadCount(); count > 0; --count)
    {
        KeyValue value{ToByteString(reader.ReadSized()), reader.ReadVarint(), std::nullopt};
        const uint32_t tag = reader.ReadVarint32();
        if (tag % 2 == 1)
        {
            value.data = ToByteString(reader.ReadSized());
        }
        values.emplace_back(std::move(value)).age = tag / 2;
    }
    return values;
}

void
ValueStore::Apply(RingKey key, const StoredValues& values)
{
    if (values.empty())
    {
        return;
    }
    const auto now = static_cast<uint32_t>(Simulator::Now().GetSeconds());
    Entry& entry = m_keys[key];
    const auto known = static_cast<std::ptrdiff_t>(entry.values.size());
    StoredValues& kept = entry.values;
    kept.reserve(kept.empty() ? values.size() : 0);
    for (const StoredValue& value : values)
    {
        const auto place = std::lower_bound(kept.begin(), kept.begin() + known, value, &Precedes);
        if (place == kept.begin() + known || (*place)->name != value->name)
        {
            kept.emplace_back(value).stored = now;
        }
        else if ((*place)->version < value->version)
        {
            (*place = value).stored = now;
        }
        else if ((*place)->version == value->version)
        {
            place->age = std::min(place->age, value.age);
        }
    }
    // The new ones are put in order together, as one by one a large batch would take too long.
    const auto added = kept.begin() + known;
    std::sort(added, kept.end(), [](const StoredValue& a, const StoredValue& b) {
        return std::tie(a->name, b->version, a.age) < std::tie(b->name, a->version, b.age);
    });
    auto haveOneName = [](const StoredValue& a, const StoredValue& b) {
        return a->name == b->name;
    };
    kept.erase(std::unique(added, kept.end(), haveOneName), kept.end());
    std::inplace_merge(kept.begin(), kept.begin() + known, kept.end(), &Precedes);
    if (now - entry.swept >= WITHDRAWAL_SECONDS / 4)
    {
        entry.swept = now;
        EraseIf(key, [now](const StoredValue& value) {
            return !value->data && now - value.stored >= WITHDRAWAL_SECONDS;
        });
    }
}

const StoredValues&
ValueStore::Get(RingKey key) const
{
    static const StoredValues none;
    const auto found = m_keys.find(key);
    return found == m_keys.end() ? none : found->second.values;
}

const StoredValue*
ValueStore::Find(RingKey key, const std::string& name) const
{
    const StoredValues& values = Get(key);
    const auto place =
        std::partition_point(values.begin(), values.end(), [&name](const StoredValue& value) {
            return value->name < name;
        });
    return place != values.end() && (*place)->name == name ? &*place : nullptr;
}

void
ValueStore::Age(uint32_t limit)
{
    for (auto& [key, entry] : m_keys)
    {
        for (StoredValue& value : entry.values)
        {
            ++value.age;
        }
    }
    for (RingKey key : GetKeys())
    {
        EraseIf(key, [limit](const StoredValue& value) { return value.age >= limit; });
    }
}

std::vector<RingKey>
ValueStore::GetKeys() const
{
    std::vector<RingKey> keys;
    keys.reserve(m_keys.size());
    for (const auto& [key, entry] : m_keys)
    {
        keys.push_back(key);
    }
    return keys;
}

} // namespace ns3::discovery
