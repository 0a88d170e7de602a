// SPDX-License-Identifier: GPL-2.0-only

#include "round-trip-survey.h"

#include "model/transport/simulator-checks.h"

#include "ns3/discovery-error.h"
#include "ns3/discovery-ranks.h"
#include "ns3/inet-socket-address.h"
#include "ns3/inet6-socket-address.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/udp-socket-factory.h"

#include <utility>

namespace ns3::discovery
{

namespace
{

constexpr uint32_t MAX_LANDMARKS = 16;
constexpr uint32_t SURVEY_TRIES = 3;
constexpr uint16_t SURVEY_PORT = 4699;

template <typename SocketAddress>
Address
MoveToSurveyPort(SocketAddress peer)
{
    peer.SetPort(peer.GetPort() == SURVEY_PORT ? SURVEY_PORT - 1 : SURVEY_PORT);
    return peer;
}

/** Between the pings of two peers, so that they do not queue at a landmark. */
constexpr int64_t SURVEY_GAP_MICROSECONDS = 500;

class Survey
{
  public:
    explicit Survey(const PeerSet& peers)
        : m_landmarks(std::min(MAX_LANDMARKS, peers.GetN())),
          m_trips(peers.GetN(), RoundTrips(m_landmarks, -1))
    {
        for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
        {
            const PeerAddress own = peers.GetAddress(peer);
            const Address address = own.ToSocketAddress();
            m_addresses.push_back(own.IsIpv6()
                                      ? MoveToSurveyPort(Inet6SocketAddress::ConvertFrom(address))
                                      : MoveToSurveyPort(InetSocketAddress::ConvertFrom(address)));
            m_sockets.push_back(
                Socket::CreateSocket(peers.Find(peer)->GetNode(), UdpSocketFactory::GetTypeId()));
        }
    }

    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;

    ~Survey()
    {
        m_nextPing.Cancel();
        for (const Ptr<Socket>& socket : m_sockets)
        {
            socket->SetRecvCallback({});
            socket->Close();
        }
    }

    std::vector<RoundTrips> Run()
    {
        for (uint32_t peer = 0; peer < m_sockets.size(); ++peer)
        {
            if (m_sockets[peer]->Bind(m_addresses[peer]) != 0)
            {
                throw InputError("to measure round trips, each peer needs port " +
                                 std::to_string(SURVEY_PORT) + " of a host of its own");
            }
            m_sockets[peer]->SetRecvCallback(MakeCallback(&Survey::Receive, this));
        }
        for (uint32_t attempt = 0; attempt < SURVEY_TRIES; ++attempt)
        {
            m_nextPing.Cancel(); // if a stop of the user's came first
            m_nextPing = Simulator::ScheduleNow(&Survey::Ping, this, 0);
            Simulator::Stop(MicroSeconds(SURVEY_GAP_MICROSECONDS * m_sockets.size()) + Seconds(2));
            RunUntilIdle();
        }
        for (uint32_t landmark = 0; landmark < m_landmarks; ++landmark)
        {
            double longest = 0;
            for (const RoundTrips& trips : m_trips)
            {
                longest = std::max(longest, trips[landmark]);
            }
            for (RoundTrips& trips : m_trips)
            {
                trips[landmark] = trips[landmark] < 0 ? longest : trips[landmark];
            }
        }
        return std::move(m_trips);
    }

  private:
    /** What a ping carries there and back. */
    struct Probe
    {
        int64_t sent;
        uint32_t peer;
        uint16_t landmark;
        uint16_t echoed;
    };

    static void Send(Socket& socket, const Probe& probe, const Address& to)
    {
        socket.SendTo(Create<Packet>(reinterpret_cast<const uint8_t*>(&probe), sizeof(probe)),
                      0,
                      to);
    }

    void Ping(uint32_t peer)
    {
        for (uint32_t landmark = 0; landmark < m_landmarks; ++landmark)
        {
            if (landmark == peer)
            {
                m_trips[peer][landmark] = 0;
            }
            else if (m_trips[peer][landmark] < 0)
            {
                Send(*m_sockets[peer],
                     {Simulator::Now().GetTimeStep(), peer, static_cast<uint16_t>(landmark), 0},
                     m_addresses[landmark]);
            }
        }
        if (peer + 1 < m_sockets.size())
        {
            m_nextPing = Simulator::Schedule(MicroSeconds(SURVEY_GAP_MICROSECONDS),
                                             &Survey::Ping,
                                             this,
                                             peer + 1);
        }
    }

    void Receive(Ptr<Socket> socket)
    {
        Address from;
        while (const Ptr<Packet> packet = socket->RecvFrom(from))
        {
            Probe probe{};
            if (packet->CopyData(reinterpret_cast<uint8_t*>(&probe), sizeof(probe)) <
                    sizeof(probe) ||
                probe.peer >= m_trips.size() || probe.landmark >= m_landmarks)
            {
                continue;
            }
            if (std::exchange(probe.echoed, 1) == 0)
            {
                Send(*socket, probe, from);
            }
            else if (double& trip = m_trips[probe.peer][probe.landmark]; trip < 0)
            {
                trip = (Simulator::Now() - TimeStep(probe.sent)).GetSeconds();
            }
        }
    }

    uint32_t m_landmarks;
    EventId m_nextPing;
    std::vector<RoundTrips> m_trips; // negative until measured
    std::vector<Address> m_addresses;
    std::vector<Ptr<Socket>> m_sockets;
};

} // namespace

std::vector<RoundTrips>
MeasureRoundTrips(const PeerSet& peers)
{
    bool split = Ranks::GetN() > 1;
    for (uint32_t peer = 0; peer < peers.GetN(); ++peer)
    {
        split |= peers.Find(peer) == nullptr;
    }
    if (split)
    {
        throw InputError("a tree by proximity needs a single process");
    }
    return peers.GetN() == 0 ? std::vector<RoundTrips>() : Survey(peers).Run();
}

} // namespace ns3::discovery
