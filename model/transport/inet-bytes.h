// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_INET_BYTES_H
#define DISCOVERY_INET_BYTES_H

#include "ns3/inet-socket-address.h"

#include <array>
#include <optional>

namespace ns3::discovery
{

/**
 * Turns an IPv4 address and port into an ns3::Address and back, as InetSocketAddress does. That
 * class makes a dozen logged calls for it, four times a datagram.
 */
class InetBytes
{
  public:
    /** @return the socket address */
    static Address Pack(uint32_t ip, uint16_t port)
    {
        const std::array<uint8_t, Address::MAX_SIZE> bytes{static_cast<uint8_t>(ip >> 24),
                                                           static_cast<uint8_t>(ip >> 16),
                                                           static_cast<uint8_t>(ip >> 8),
                                                           static_cast<uint8_t>(ip),
                                                           static_cast<uint8_t>(port),
                                                           static_cast<uint8_t>(port >> 8)};
        return {GetSample()[TYPE], bytes.data(), GetSample()[LENGTH]};
    }

    /** @return the IP address and the port; nothing for another kind of address */
    static std::optional<std::pair<uint32_t, uint16_t>> Unpack(const Address& address)
    {
        const Raw raw = ToRaw(address);
        if (raw[TYPE] != GetSample()[TYPE] || raw[LENGTH] != GetSample()[LENGTH])
        {
            return std::nullopt;
        }
        return {
            {uint32_t{raw[2]} << 24 | raw[3] << 16 | raw[4] << 8 | raw[5], raw[6] | raw[7] << 8}};
    }

  private:
    using Raw = std::array<uint8_t, Address::MAX_SIZE + 2>;

    static constexpr int TYPE = 0;
    static constexpr int LENGTH = 1;

    static Raw ToRaw(const Address& address)
    {
        Raw raw{};
        address.CopyAllTo(raw.data(), raw.size());
        return raw;
    }

    static const Raw& GetSample()
    {
        static const Raw sample = ToRaw(InetSocketAddress(uint16_t{0}));
        return sample;
    }
};

} // namespace ns3::discovery

#endif // DISCOVERY_INET_BYTES_H
