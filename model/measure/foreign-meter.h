// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_FOREIGN_METER_H
#define DISCOVERY_FOREIGN_METER_H

#include "ns3/ipv4-address.h"
#include "ns3/peer-application.h"
#include "ns3/socket.h"

#include <map>

namespace ns3::discovery
{

/**
 * Counts what one peer's node sends and receives through sockets that are not the peer's own, and
 * tells why without reading it. A packet has the purpose and the cause of the call, or of the
 * received packet, that was being handled when it was sent. What a timer sends is maintenance.
 */
class ForeignMeter
{
  public:
    /** Maintenance for an operation with this serial number is the module's own polling. */
    static constexpr uint32_t POLLING_SERIAL = UINT32_MAX;

    /** Has the bytes of each packet of that. */
    static constexpr const char* POLLING_METRIC = "pollingBytes";

    /** Why something is sent. */
    struct Context
    {
        Purpose purpose{Purpose::Maintenance}; ///< of the call or the received packet
        Cause cause{};                         ///< likewise
        std::optional<Ipv4Address> from{};     ///< who sent that packet
    };

    /** A UDP datagram or a TCP segment, as the network shows it. */
    struct Seen
    {
        Ptr<const Packet> packet;           ///< for its tags
        Ipv4Address remote;                 ///< the other host
        uint16_t remotePort;                ///< there
        uint16_t localPort;                 ///< here
        uint32_t payload;                   ///< the bytes above UDP or TCP
        uint32_t size;                      ///< with all headers
        std::optional<uint32_t> sequence{}; ///< of a TCP segment
        bool opens{false};                  ///< whether that is a SYN
    };

    /**
     * Gives each peer a meter, which lasts as long as its network; throws InputError.
     * @param peers have IPv4 addresses
     * @param port if given, only what is from or to it is counted, and no trace source shows it
     */
    static std::vector<std::shared_ptr<ForeignMeter>> Install(
        const std::vector<Ptr<PeerApplication>>& peers,
        std::optional<uint16_t> port);

    /** Use Install(). */
    ForeignMeter(PeerApplication& peer, std::optional<uint16_t> port);

    /** Makes a call into foreign code, whose packets have that purpose and cause. */
    void Run(Purpose purpose, const Cause& cause, const std::function<void()>& call);

    /** @return the call or packet that is being handled; nothing in a timer */
    std::optional<Context> GetContext() const;

    /** Chooses whether what timers send is counted. It is at first. */
    void SetCountsTimers(bool on)
    {
        m_countsTimers = on;
    }

    /**
     * Sets a function that is called, in the middle of sending, once the node has sent so many
     * packets to itself in one instant that the simulation would never get past it.
     */
    void SetLoopCallback(std::function<void()> callback)
    {
        m_onLoop = std::move(callback);
    }

    /** Counts and marks a packet that the node sends. */
    void NotifySent(const Seen& seen);

    /** Counts a packet that the node is about to handle. */
    void NotifyReceived(const Seen& seen);

    /** @return the node's sockets, other than the peer's own */
    std::vector<Ptr<Socket>> ListSockets() const;

    /** @return the peer's node */
    Ptr<Node> GetNode() const;

  private:
    /** TCP sends later than it is asked to, so a connection remembers why it last did. */
    struct Connection
    {
        Context context;
        std::optional<uint32_t> sentUpTo;
        std::optional<uint32_t> receivedUpTo;
    };

    bool Ignores(const Seen& seen) const;
    void SetContext(const Context& context);
    Context FindContextOfSegment(Connection& connection, bool isNew) const;
    Transfer Describe(const Seen& seen, bool sent) const;
    void Count(const Seen& seen, Transfer datagram, bool sent, bool isMessage);

    PeerApplication& m_peer;
    std::optional<uint16_t> m_port;
    Ipv4Address m_address;
    uint16_t m_ownPort;
    bool m_countsTimers{true};
    std::function<void()> m_onLoop;
    Time m_lastToItself;
    uint32_t m_toItself{0}; // packets in that instant
    uint16_t m_lastMessage{0};
    Context m_context;
    std::optional<uint64_t> m_contextEvent; // in which it holds
    std::optional<Context> m_forSegments;   // the latest, even after its call has returned
    Time m_forSegmentsSince;
    std::map<std::tuple<Ipv4Address, uint16_t, uint16_t>, Connection> m_connections;
};

} // namespace ns3::discovery

#endif // DISCOVERY_FOREIGN_METER_H
