// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SEND_WINDOW_H
#define DISCOVERY_SEND_WINDOW_H

#include "discovery-datagram-header.h"
#include "discovery-traffic.h"

#include "ns3/nstime.h"

#include <list>
#include <memory>

namespace ns3::discovery
{

/** The settings of a transport. MessageTransport's attributes explain them. */
struct TransportSettings
{
    /** @return the most bytes of a message that one datagram carries */
    uint32_t GetSegmentSize() const
    {
        return maxDatagramSize - DatagramHeader::MAX_SIZE;
    }

    uint32_t maxDatagramSize;    ///< bytes of UDP payload
    uint32_t initialWindow;      ///< segments
    uint32_t maxRetransmissions; ///< of one segment
    Time ackDelay;               ///< longest wait for traffic to carry an acknowledgement
    Time initialRto;             ///< until a round trip has been measured
    Time minRto;                 ///< shortest retransmission timeout
    Time maxRto;                 ///< longest retransmission timeout
};

/** A message on its way out. */
struct OutgoingMessage
{
    Bytes bytes;     ///< the serialised message
    Purpose purpose; ///< why it is sent
    Cause cause;     ///< what set it off
};

/** A part of a message, to be put on the wire now. */
struct OutgoingSegment
{
    /** @return how many segments the message takes */
    static uint32_t Count(const OutgoingMessage& message, uint32_t segmentSize);

    /** Takes the part that `part.index` names. */
    OutgoingSegment(std::shared_ptr<const OutgoingMessage> whole,
                    SegmentInfo part,
                    uint32_t segmentSize);

    std::shared_ptr<const OutgoingMessage> message; ///< the whole
    SegmentInfo info;                               ///< for the header
    const uint8_t* data;                            ///< the part
    uint32_t size;                                  ///< its length
    uint32_t transmissions{1};                      ///< this one included
};

/**
 * The sending half of a reliable link: what to send, and what to send again. It does no I/O and
 * reads no clock. Timeouts follow RFC 6298; the window grows and shrinks as in RFC 5681.
 */
class SendWindow
{
  public:
    /** The settings must outlive the window. */
    explicit SendWindow(const TransportSettings& settings);

    /** Queues a message behind the earlier ones. */
    void Push(std::shared_ptr<const OutgoingMessage> message);

    /** @return the next segment that may be sent, lost ones first; it counts as sent */
    std::optional<OutgoingSegment> Pop(const Time& now);

    /** Takes in an acknowledgement; one for what was never sent throws MalformedError. */
    void Acknowledge(const Acknowledgement& ack, const Time& now);

    /** @return when Expire() has work, or Time::Max() */
    Time GetDeadline() const;

    /**
     * Takes overdue segments for lost. If one has been sent too often, drops all that is queued.
     * @return false if it dropped them
     */
    bool Expire(const Time& now);

    /** @return the current retransmission timeout */
    Time GetRto() const;

    /** @return whether all that was pushed has been acknowledged or dropped */
    bool IsIdle() const
    {
        return m_sent.empty() && m_backlog.empty();
    }

  private:
    enum class State : uint8_t
    {
        InFlight,
        Lost,
        Acknowledged
    };

    struct Sent
    {
        OutgoingSegment segment;
        Time firstTime;
        Time time;
        uint32_t order; // counts transmissions on the link
        State state;
    };

    bool HasRoom(uint32_t size) const;
    OutgoingSegment Launch(Sent& sent, const Time& now);
    void MarkLost(Sent& sent);
    void Measure(const Time& roundTrip);
    void Grow(uint32_t acknowledgedBytes);

    const TransportSettings& m_settings;
    std::list<std::shared_ptr<const OutgoingMessage>> m_backlog;
    std::vector<Sent> m_sent;    // from sequence number m_oldest on
    uint32_t m_oldest{0};        // sequence number
    uint32_t m_nextIndex{0};     // in the first message of the backlog
    uint32_t m_order{0};         // of the latest transmission
    uint32_t m_recoveryOrder{0}; // losses up to here have already shrunk the window
    uint32_t m_bytesInFlight{0};
    uint32_t m_window; // bytes
    uint32_t m_threshold{UINT32_MAX};
    uint32_t m_backoff{0}; // doublings of the timeout
    Time m_smoothedRtt;    // zero until measured
    Time m_rttVariation;
    Time m_doubtfulRtt; // from the first copy of a repeated segment to its acknowledgement
    Time m_lastProgress;
};

} // namespace ns3::discovery

#endif // DISCOVERY_SEND_WINDOW_H
