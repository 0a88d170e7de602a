// SPDX-License-Identifier: GPL-2.0-only

#include "mock-network.h"

#include "ns3/inet-socket-address.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::discovery::test
{

class MockSocket : public Socket
{
  public:
    explicit MockSocket(MockNetwork* network)
        : m_network(network)
    {
    }

    void Accept(const PeerAddress& from, Ptr<Packet> packet)
    {
        m_from = from;
        m_packet = packet;
        NotifyDataRecv();
    }

    int Bind(const Address& address) override
    {
        m_local = PeerAddress(address);
        return m_network->m_sockets.emplace(m_local, this).second ? 0 : -1;
    }

    int Close() override
    {
        m_network->m_sockets.erase(m_local);
        return 0;
    }

    int SendTo(Ptr<Packet> packet, uint32_t /* flags */, const Address& to) override
    {
        m_network->Carry(m_local, PeerAddress(to), packet);
        return static_cast<int>(packet->GetSize());
    }

    Ptr<Packet> RecvFrom(uint32_t /* maxSize */, uint32_t /* flags */, Address& from) override
    {
        from = m_from.ToSocketAddress();
        return std::exchange(m_packet, nullptr);
    }

    // The transport uses none of the rest.
    // clang-format off
    SocketErrno GetErrno() const override { return ERROR_OPNOTSUPP; }
    SocketType GetSocketType() const override { return NS3_SOCK_DGRAM; }
    Ptr<Node> GetNode() const override { return nullptr; }
    int Bind() override { return -1; }
    int Bind6() override { return -1; }
    int ShutdownSend() override { return -1; }
    int ShutdownRecv() override { return -1; }
    int Connect(const Address&) override { return -1; }
    int Listen() override { return -1; }
    uint32_t GetTxAvailable() const override { return 0; }
    int Send(Ptr<Packet>, uint32_t) override { return -1; }
    uint32_t GetRxAvailable() const override { return 0; }
    Ptr<Packet> Recv(uint32_t, uint32_t) override { return nullptr; }
    int GetSockName(Address&) const override { return -1; }
    int GetPeerName(Address&) const override { return -1; }
    bool SetAllowBroadcast(bool) override { return false; }
    bool GetAllowBroadcast() const override { return false; }

    // clang-format on

  private:
    MockNetwork* m_network;
    PeerAddress m_local;
    PeerAddress m_from;
    Ptr<Packet> m_packet;
};

namespace
{

class MockSocketFactory : public UdpSocketFactory
{
  public:
    explicit MockSocketFactory(MockNetwork* network)
        : m_network(network)
    {
    }

    Ptr<Socket> CreateSocket() override
    {
        return CreateObject<MockSocket>(m_network);
    }

  private:
    MockNetwork* m_network;
};

Ipv4Address
GetIp(uint32_t peer)
{
    return Ipv4Address(0x0a000001 + peer);
}

} // namespace

MockNetwork::~MockNetwork()
{
    Simulator::Destroy();
}

PeerAddress
MockNetwork::GetAddress(uint32_t peer)
{
    return PeerAddress(InetSocketAddress(GetIp(peer), 4700));
}

Ptr<Socket>
MockNetwork::MakeSocket(uint32_t peer)
{
    auto socket = CreateObject<MockSocket>(this);
    socket->Bind(GetAddress(peer).ToSocketAddress());
    return socket;
}

ApplicationContainer
MockNetwork::Install(PeerHelper helper, uint32_t peers)
{
    ApplicationContainer applications;
    for (uint32_t peer = 0; peer < peers; ++peer)
    {
        const auto node = CreateObject<Node>();
        node->AggregateObject(CreateObject<MockSocketFactory>(this));
        helper.SetAttribute("Local", AddressValue(GetIp(peer)));
        applications.Add(helper.Install(node));
    }
    return applications;
}

void
MockNetwork::MakeHostile(double loss, uint32_t seed)
{
    fate = [loss, random = std::mt19937(seed)](const PeerAddress&, const PeerAddress&) mutable {
        std::vector<Time> delays;
        if (static_cast<double>(random() % 1000) >= loss * 1000)
        {
            do
            {
                delays.push_back(MicroSeconds(1000 + random() % 50000));
            } while (random() % 20 == 0);
        }
        return delays;
    };
}

void
MockNetwork::Inject(const PeerAddress& from, const PeerAddress& to, const Bytes& bytes)
{
    Deliver(from,
            to,
            bytes.empty() ? Create<Packet>() : Create<Packet>(bytes.data(), bytes.size()));
}

void
MockNetwork::Carry(const PeerAddress& from, const PeerAddress& to, Ptr<Packet> packet)
{
    static const std::vector<Time> usual{MilliSeconds(10)};
    for (const Time& delay : fate ? fate(from, to) : usual)
    {
        Simulator::Schedule(delay, &MockNetwork::Deliver, this, from, to, packet);
    }
}

void
MockNetwork::Deliver(PeerAddress from, PeerAddress to, Ptr<Packet> packet)
{
    if (const auto socket = m_sockets.find(to); socket != m_sockets.end())
    {
        socket->second->Accept(from, packet);
    }
}

} // namespace ns3::discovery::test
