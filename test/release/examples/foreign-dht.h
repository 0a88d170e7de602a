// SPDX-License-Identifier: GPL-2.0-only

#ifndef FOREIGN_DHT_H
#define FOREIGN_DHT_H

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <array>
#include <cstring>
#include <functional>
#include <map>
#include <memory>

namespace foreign
{

/**
 * Stands in for somebody else's DHT, which knows nothing of resource-discovery. It is a small one:
 * member i owns the keys that leave remainder i, and knows the members 1, 2, 4, ... after it.
 */
class Dht
{
  public:
    static constexpr uint16_t PORT = 5000; ///< of its own sockets

    /** Becomes member `self` of those with these addresses. */
    Dht(ns3::Ptr<ns3::Node> node, const std::vector<ns3::Ipv4Address>& members, uint32_t self)
        : m_size(members.size()),
          m_self(self),
          m_address(members[self]),
          m_socket(ns3::Socket::CreateSocket(node, ns3::UdpSocketFactory::GetTypeId()))
    {
        for (uint32_t step = 1; step < m_size; step *= 2)
        {
            m_known[step] = members[(self + step) % m_size];
        }
        m_socket->Bind(ns3::InetSocketAddress(m_address, PORT));
        m_socket->SetRecvCallback(ns3::MakeCallback(&Dht::Receive, this));
    }

    /** Finds the member that owns the key. This is all that its user needs to know. */
    void Lookup(uint32_t key, std::function<void(ns3::Ipv4Address)> callback)
    {
        m_callbacks[++m_lastToken] = std::move(callback);
        Try(key, m_lastToken);
    }

  private:
    struct Message
    {
        uint32_t key;
        uint32_t token;
        uint32_t asker;
        uint32_t owner; // 0 until it is found
    };

    void Try(uint32_t key, uint32_t token)
    {
        if (m_callbacks.count(token) > 0)
        {
            ns3::Simulator::Schedule(ns3::Seconds(2), &Dht::Try, this, key, token);
            Handle({key, token, m_address.Get(), 0});
        }
    }

    void Handle(Message message)
    {
        const uint32_t distance = (message.key % m_size + m_size - m_self) % m_size;
        if (message.owner != 0)
        {
            if (const auto waiting = m_callbacks.extract(message.token))
            {
                waiting.mapped()(ns3::Ipv4Address(message.owner));
            }
            return;
        }
        message.owner = distance == 0 ? m_address.Get() : 0;
        const ns3::Ipv4Address next = distance == 0
                                          ? ns3::Ipv4Address(message.asker)
                                          : std::prev(m_known.upper_bound(distance))->second;
        m_socket->SendTo(reinterpret_cast<const uint8_t*>(&message),
                         sizeof(message),
                         0,
                         ns3::InetSocketAddress(next, PORT));
    }

    void Receive(ns3::Ptr<ns3::Socket> socket)
    {
        Message message{};
        while (socket->Recv(reinterpret_cast<uint8_t*>(&message), sizeof(message), 0) > 0)
        {
            Handle(message);
        }
    }

    uint32_t m_size;
    uint32_t m_self;
    ns3::Ipv4Address m_address;
    ns3::Ptr<ns3::Socket> m_socket;
    uint32_t m_lastToken{0};
    std::map<uint32_t, ns3::Ipv4Address> m_known; // by distance
    std::map<uint32_t, std::function<void(ns3::Ipv4Address)>> m_callbacks;
};

} // namespace foreign

#endif // FOREIGN_DHT_H
