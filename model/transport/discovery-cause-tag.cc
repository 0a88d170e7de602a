// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-cause-tag.h"

#include <cstring>

namespace ns3::discovery
{

NS_OBJECT_ENSURE_REGISTERED(CauseTag);

static_assert(std::is_trivially_copyable_v<Cause>, "the tag stores a Cause as raw bytes");

using Words = std::array<uint32_t, sizeof(Cause) / 4>;

TypeId
CauseTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::discovery::CauseTag")
                            .SetParent<Tag>()
                            .SetGroupName("ResourceDiscovery")
                            .AddConstructor<CauseTag>();
    return tid;
}

TypeId
CauseTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
CauseTag::GetSerializedSize() const
{
    return 1 + sizeof(cause);
}

void
CauseTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU8(static_cast<uint8_t>(purpose));
    Words words{};
    std::memcpy(words.data(), &cause, sizeof(cause));
    for (uint32_t word : words)
    {
        buffer.WriteU32(word); // inline, unlike Write()
    }
}

void
CauseTag::Deserialize(TagBuffer buffer)
{
    purpose = static_cast<Purpose>(buffer.ReadU8());
    Words words{};
    for (uint32_t& word : words)
    {
        word = buffer.ReadU32();
    }
    std::memcpy(static_cast<void*>(&cause), words.data(), sizeof(cause));
}

void
CauseTag::Print(std::ostream& os) const
{
    os << PURPOSE_NAMES[static_cast<std::size_t>(purpose)] << " for " << cause.operation << " hop "
       << cause.hops;
}

} // namespace ns3::discovery
