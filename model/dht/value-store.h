// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_VALUE_STORE_H
#define DISCOVERY_VALUE_STORE_H

#include "ns3/discovery-bytes.h"
#include "ns3/discovery-ring-key.h"

#include <algorithm>
#include <map>
#include <memory>
#include <optional>

namespace ns3::discovery
{

/** One of the values under a key. Of two with the same name, the higher version counts. */
struct KeyValue
{
    std::string name;                ///< tells apart the values under one key
    uint64_t version{0};             ///< rises with each change
    std::optional<std::string> data; ///< absent if the value is withdrawn
};

/** A value as a peer keeps and sends it. Copies share their content, which never changes. */
struct StoredValue
{
    /** Makes one of age 0. */
    explicit StoredValue(KeyValue value)
        : content(std::make_shared<const KeyValue>(std::move(value)))
    {
    }

    /** @return the content */
    const KeyValue* operator->() const
    {
        return content.get();
    }

    std::shared_ptr<const KeyValue> content; ///< never null
    uint32_t age{0};                         ///< rounds of upkeep since its owner sent it
    uint32_t stored{0};                      ///< the second in which this peer got it
};

/** Some values under one key. */
using StoredValues = std::vector<StoredValue>;

/** Writes values with their number. */
void EncodeValues(ByteWriter& writer, const StoredValues& values);

/** @return what EncodeValues() wrote */
StoredValues DecodeValues(ByteReader& reader);

/** @return the bytes as a string, which keeps a few of them without a block of its own */
std::string ToByteString(const Bytes& bytes);

/** @return a reader of such a string, which must outlive it */
ByteReader ReadByteString(const std::string& text);

/** The values that one peer keeps under keys. They may arrive in any order, and more than once. */
class ValueStore
{
  public:
    /**
     * Keeps each value unless a newer one of its name has come. The same version again makes a
     * value young. A withdrawal is remembered for half an hour, as in a RecordStore.
     */
    void Apply(RingKey key, const StoredValues& values);

    /** @return the values under a key, withdrawals too, by name */
    const StoredValues& Get(RingKey key) const;

    /** @return one of those, or null */
    const StoredValue* Find(RingKey key, const std::string& name) const;

    /** Drops the values under a key that pass a test. */
    template <typename Test>
    void EraseIf(RingKey key, Test test)
    {
        if (const auto found = m_keys.find(key); found != m_keys.end())
        {
            StoredValues& values = found->second.values;
            values.erase(std::remove_if(values.begin(), values.end(), test), values.end());
            if (values.empty())
            {
                m_keys.erase(found);
            }
        }
    }

    /** Drops all values under a key. */
    void Erase(RingKey key)
    {
        m_keys.erase(key);
    }

    /** Counts a round of upkeep, and drops the values that reach this age. */
    void Age(uint32_t limit);

    /** @return the keys that have values */
    std::vector<RingKey> GetKeys() const;

  private:
    struct Entry
    {
        StoredValues values;
        uint32_t swept{0}; // the second in which old withdrawals were last dropped
    };

    std::map<RingKey, Entry> m_keys;
};

} // namespace ns3::discovery

#endif // DISCOVERY_VALUE_STORE_H
