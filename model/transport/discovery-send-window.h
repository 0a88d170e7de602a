// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_SEND_WINDOW_H
#define DISCOVERY_SEND_WINDOW_H

#include "discovery-datagram-header.h"
#include "discovery-free-list.h"
#include "discovery-traffic.h"

#include "ns3/discovery-interned.h"

#include <boost/container/small_vector.hpp>

namespace ns3::discovery::detail
{

/** A deadline that is none. */
constexpr int64_t NEVER = INT64_MAX;

/** The settings of a transport. Its attributes explain them. Times are in ns. */
struct TransportSettings
{
    /** @return the most bytes of a message that one datagram carries */
    uint32_t GetSegmentSize() const
    {
        return maxDatagramSize - DatagramHeader::MAX_SIZE;
    }

    friend bool operator<(const TransportSettings& a, const TransportSettings& b)
    {
        auto list = [](const TransportSettings& settings) {
            const auto& [size, window, tries, detect, ack, initial, least, most, failure] =
                settings;
            return std::tie(size, window, tries, detect, ack, initial, least, most, failure);
        };
        return list(a) < list(b);
    }

    uint32_t maxDatagramSize;    ///< bytes of UDP payload
    uint32_t initialWindow;      ///< segments
    uint32_t maxRetransmissions; ///< of one segment
    bool detectFailures;         ///< whether timeouts stay short, instead of doubling
    int64_t ackDelay;            ///< longest wait for traffic to carry an acknowledgement
    int64_t initialRto;          ///< until a round trip has been measured
    int64_t minRto;              ///< shortest retransmission timeout
    int64_t maxRto;              ///< longest retransmission timeout
    int64_t failureTimeout;      ///< into which all retransmissions fit, with `detectFailures`
};

/** A message on its way out. */
struct OutgoingMessage final : Recycled<OutgoingMessage>
{
    /** Copies a short message, and takes the buffer of a long one. */
    OutgoingMessage(Bytes&& message, Purpose why, const Cause& setOffBy);
    OutgoingMessage(const OutgoingMessage&) = delete;
    OutgoingMessage& operator=(const OutgoingMessage&) = delete;

    ~OutgoingMessage()
    {
        SpareBuffers::Give(m_long);
    }

    /** @return the serialised message */
    const uint8_t* GetData() const
    {
        return size <= m_short.size() ? m_short.data() : m_long.data();
    }

  private:
    Bytes m_long; // first, as it and `next` are all that an acknowledgement looks at

  public:
    OutgoingMessage* next{nullptr}; ///< in its window
    uint32_t size;                  ///< its length
    Purpose purpose;                ///< why it is sent
    Cause cause;                    ///< what set it off

  private:
    std::array<uint8_t, 120> m_short;
};

/** A part of a message, to be put on the wire now. */
struct OutgoingSegment
{
    /** @return how many segments the message takes */
    static uint32_t Count(const OutgoingMessage& message, uint32_t segmentSize);

    /** Takes the part that `part.index` names. */
    OutgoingSegment(const OutgoingMessage& whole, const SegmentInfo& part, uint32_t segmentSize);

    /** @return the part */
    const uint8_t* GetData(uint32_t segmentSize) const
    {
        return message->GetData() + std::size_t{info.index} * segmentSize;
    }

    const OutgoingMessage* message; ///< the whole
    SegmentInfo info;               ///< for the header
    uint32_t size;                  ///< the length of the part
    uint32_t transmissions{1};      ///< this one included
};

/**
 * The sending half of a reliable link: what to send, and what to send again. It does no I/O and
 * reads no clock; its times are in nanoseconds. Timeouts follow RFC 6298; the window grows and
 * shrinks as in RFC 5681.
 */
class SendWindow final : public Recycled<SendWindow>
{
  public:
    /** What an idle window keeps. Times are in microseconds. */
    struct Memory
    {
        Memory()
            : window(0),
              backoff(0)
        {
        }

        uint32_t sequence{0};           ///< of the next segment
        uint32_t window : 24;           ///< bytes
        uint32_t backoff : 8;           ///< doublings of the timeout
        uint32_t threshold{UINT32_MAX}; ///< where slow start ends
        uint32_t smoothedRtt{0};        ///< 0 until measured
        uint32_t rttVariation{0};       ///< as in RFC 6298
        uint32_t doubtfulRtt{0};        ///< from the first copy of a segment to its acknowledgement
    };

    /** Goes on where an idle window stopped. The settings must outlive the window. */
    SendWindow(const Interned<TransportSettings>& settings, const Memory& memory);
    SendWindow(const SendWindow&) = delete;
    SendWindow& operator=(const SendWindow&) = delete;

    ~SendWindow()
    {
        while (m_first != nullptr)
        {
            DropFirst();
        }
    }

    /** Writes down all that must be kept of the window while it is idle. */
    void Save(Memory& memory) const;

    /** @return the sequence number of the oldest segment that is not acknowledged, or the next */
    uint32_t GetOldest() const
    {
        return m_oldest;
    }

    /** Queues a message behind the earlier ones. */
    void Push(Bytes&& message, Purpose purpose, const Cause& cause);

    /** @return the next segment that may be sent, lost ones first, or null; it counts as sent */
    const OutgoingSegment* Pop(int64_t now)
    {
        return m_backlog == nullptr && m_lost == 0 ? nullptr : PopWaiting(now);
    }

    /** Takes in an acknowledgement; one for what was never sent throws MalformedError. */
    void Acknowledge(const Acknowledgement& ack, int64_t now);

    /** @return when Expire() has work, or NEVER */
    int64_t GetDeadline() const;

    /** Takes overdue segments for lost. @return false if one has been sent too often */
    bool Expire(int64_t now);

    /** Drops all that is queued. @return the messages that were not wholly acknowledged */
    std::vector<UndeliveredMessage> GiveUp();

    /** @return the current retransmission timeout */
    int64_t GetRto() const;

    /** @return whether all that was pushed has been acknowledged or dropped */
    bool IsIdle() const
    {
        return m_first == nullptr;
    }

    /** Fetches what an acknowledgement touches: at depth 0 in the window, and then outside it. */
    void Prefetch(uint32_t depth) const
    {
        if (depth == 0)
        {
            for (std::size_t line = 0; line < 4; ++line) // up to the start of m_inPlace
            {
                detail::Prefetch(reinterpret_cast<const char*>(this) + line * CACHE_LINE);
            }
        }
        else if (m_first != m_last || m_sent.capacity() > 1)
        {
            detail::Prefetch(m_sent.data(),
                             std::min<std::size_t>(m_sent.size() + 1, 8) * sizeof(Sent));
            detail::Prefetch(m_first);
            detail::Prefetch(m_last);
        }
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
        Sent(const OutgoingMessage& message,
             uint32_t sequence,
             uint32_t index,
             uint32_t segmentSize,
             int64_t now)
            : segment(message, {true, sequence, 0, index, 1}, segmentSize),
              firstTime(now)
        {
        }

        OutgoingSegment segment;
        int64_t firstTime;
        int64_t time{0};
        uint32_t order{0}; // counts transmissions on the link
        State state{State::InFlight};
    };

    const OutgoingSegment* PopWaiting(int64_t now);
    void DropFirst();
    bool HasRoom(uint32_t size) const;
    const OutgoingSegment* Launch(Sent& sent, int64_t now);
    void MarkLost(Sent& sent);
    void Measure(int64_t roundTrip);
    void Grow(uint32_t acknowledgedBytes);

    const Interned<TransportSettings>& m_settings;
    OutgoingMessage* m_first{nullptr};   // of those that are not yet acknowledged
    OutgoingMessage* m_last{nullptr};    // of those, if there are any
    OutgoingMessage* m_backlog{nullptr}; // the first not all sent
    uint32_t m_oldest;
    uint32_t m_nextIndex{0};     // in the first message of the backlog
    uint32_t m_order{0};         // of the latest transmission
    uint32_t m_recoveryOrder{0}; // losses up to here have already shrunk the window
    uint32_t m_bytesInFlight{0};
    uint32_t m_window;
    uint32_t m_threshold;
    uint16_t m_backoff;
    uint16_t m_lost{0}; // segments in that state
    int64_t m_smoothedRtt;
    int64_t m_rttVariation;
    int64_t m_doubtfulRtt;
    int64_t m_lastProgress{0};
    boost::container::small_vector<Sent, 1> m_sent; // from sequence number m_oldest on

    // A message that finds the window idle lies here, since most links carry one at a time.
    alignas(OutgoingMessage) std::array<std::byte, sizeof(OutgoingMessage)> m_inPlace;
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_SEND_WINDOW_H
