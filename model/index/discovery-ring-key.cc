// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-ring-key.h"

#include <boost/uuid/detail/sha1.hpp>

namespace ns3::discovery
{

RingKey
HashToKey(std::string_view bytes)
{
    boost::uuids::detail::sha1 sha1;
    sha1.process_bytes(bytes.data(), bytes.size());
    boost::uuids::detail::sha1::digest_type digest; // words or bytes, by Boost's version
    sha1.get_digest(digest);
    RingKey key = 0;
    for (std::size_t i = 0; i < sizeof(key) / sizeof(digest[0]); ++i)
    {
        key = key << (8 * sizeof(digest[0])) | digest[i];
    }
    return key;
}

std::string
KeyToString(RingKey key)
{
    std::string digits;
    for (int shift = RING_BITS - 4; shift >= 0; shift -= 4)
    {
        digits += "0123456789abcdef"[static_cast<int>(key >> shift & 15)];
    }
    return digits;
}

} // namespace ns3::discovery
