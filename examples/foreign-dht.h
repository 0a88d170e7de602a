// SPDX-License-Identifier: GPL-2.0-only

#ifndef FOREIGN_DHT_H
#define FOREIGN_DHT_H

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <functional>
#include <map>
#include <set>
#include <vector>

namespace foreign
{

/**
 * Stands in for somebody else's DHT, which knows nothing of resource-discovery. It is a small ring
 * with its own socket and a timer that never stops. Each member greets its neighbours every few
 * seconds, hears of theirs, and forgets those that stay silent.
 */
class Dht
{
  public:
    /** Takes the owner of a key. */
    using Answer = std::function<void(ns3::Ipv4Address)>;

    /** Joins the ring that the contact is in. */
    Dht(ns3::Ptr<ns3::Node> node, ns3::Ipv4Address self, ns3::Ipv4Address contact)
        : m_self(self.Get()),
          m_contact(contact.Get()),
          m_socket(ns3::Socket::CreateSocket(node, ns3::UdpSocketFactory::GetTypeId()))
    {
        m_socket->Bind(ns3::InetSocketAddress(self, PORT));
        m_socket->SetRecvCallback(ns3::MakeCallback(&Dht::Receive, this));
        Greet();
    }

    /** Finds the member that owns the key. The answer may never come. */
    void Lookup(uint32_t key, Answer answer)
    {
        m_answers[++m_lastToken] = std::move(answer);
        Handle({FIND, m_self, key, m_lastToken, MAX_HOPS}, m_self);
    }

    /** Stops the timer. */
    void Stop()
    {
        m_timer.Cancel();
    }

  private:
    using Message = std::vector<uint32_t>; // its type, and then what that says below

    enum Type : uint32_t
    {
        HELLO,
        NEIGHBORS, // their addresses
        FIND,      // the asker, the key, a token, and the hops that are left
        FOUND      // the token
    };

    struct Member
    {
        uint32_t address;
        ns3::Time heard;
    };

    static constexpr uint16_t PORT = 5000;
    static constexpr uint32_t MAX_HOPS = 32;

    static uint32_t GetId(uint32_t address)
    {
        const uint32_t mixed = (address ^ address >> 16) * 0x45d9f3b;
        return (mixed ^ mixed >> 16) * 0x45d9f3b;
    }

    /** @return the predecessor, and the first member at or after each power of two */
    std::set<uint32_t> FindNeighbors() const
    {
        std::set<uint32_t> neighbors;
        for (uint32_t distance = 1; distance != 0 && !m_members.empty(); distance *= 2)
        {
            const auto next = m_members.lower_bound(distance);
            neighbors.insert((next == m_members.end() ? std::prev(next) : next)->second.address);
        }
        if (!m_members.empty())
        {
            neighbors.insert(m_members.rbegin()->second.address);
        }
        return neighbors;
    }

    void Greet()
    {
        for (auto member = m_members.begin(); member != m_members.end();)
        {
            const bool silent = ns3::Simulator::Now() - member->second.heard > ns3::Seconds(13);
            member = silent ? m_members.erase(member) : std::next(member);
        }
        for (uint32_t address : m_members.empty() ? std::set{m_contact} : FindNeighbors())
        {
            Send({HELLO}, address);
        }
        m_timer = ns3::Simulator::Schedule(ns3::Seconds(3), &Dht::Greet, this);
    }

    /** Greets a member that is better than one of the neighbours. It counts once it answers. */
    void Consider(uint32_t address)
    {
        const auto [member, added] =
            m_members.emplace(GetId(address) - GetId(m_self), Member{address, {}});
        if (added)
        {
            const bool wanted = address != m_self && FindNeighbors().count(address) > 0;
            m_members.erase(member);
            if (wanted)
            {
                Send({HELLO}, address);
            }
        }
    }

    void Route(Message find)
    {
        const uint32_t distance = find[2] - GetId(m_self);
        const auto next = m_members.lower_bound(distance);
        if (distance == 0 || next == m_members.end())
        {
            Send({FOUND, find[3]}, find[1]);
        }
        else if (find[4]-- > 0)
        {
            Send(find, (next == m_members.begin() ? next : std::prev(next))->second.address);
        }
    }

    void Handle(const Message& message, uint32_t from)
    {
        if (message[0] <= NEIGHBORS && from != m_self)
        {
            m_members[GetId(from) - GetId(m_self)] = {from, ns3::Simulator::Now()};
        }
        if (message[0] == HELLO)
        {
            const std::set<uint32_t> neighbors = FindNeighbors();
            Message answer{NEIGHBORS};
            answer.insert(answer.end(), neighbors.begin(), neighbors.end());
            Send(answer, from);
        }
        for (std::size_t i = 1; message[0] == NEIGHBORS && i < message.size(); ++i)
        {
            Consider(message[i]);
        }
        if (message[0] == FIND)
        {
            Route(message);
        }
        if (const auto waiting = m_answers.extract(message[0] == FOUND ? message[1] : 0))
        {
            waiting.mapped()(ns3::Ipv4Address(from));
        }
    }

    void Send(const Message& message, uint32_t to)
    {
        m_socket->SendTo(reinterpret_cast<const uint8_t*>(message.data()),
                         message.size() * sizeof(uint32_t),
                         0,
                         ns3::InetSocketAddress(ns3::Ipv4Address(to), PORT));
    }

    void Receive(ns3::Ptr<ns3::Socket> socket)
    {
        ns3::Address from;
        while (const ns3::Ptr<ns3::Packet> packet = socket->RecvFrom(from))
        {
            Message message(packet->GetSize() / sizeof(uint32_t));
            packet->CopyData(reinterpret_cast<uint8_t*>(message.data()), packet->GetSize());
            Handle(message, ns3::InetSocketAddress::ConvertFrom(from).GetIpv4().Get());
        }
    }

    uint32_t m_self;
    uint32_t m_contact;
    ns3::Ptr<ns3::Socket> m_socket;
    ns3::EventId m_timer;
    uint32_t m_lastToken{0};
    std::map<uint32_t, Member> m_members; // by their distance clockwise
    std::map<uint32_t, Answer> m_answers;
};

} // namespace foreign

#endif // FOREIGN_DHT_H
