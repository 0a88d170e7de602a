// SPDX-License-Identifier: GPL-2.0-only

#include "discovery-send-window.h"

#include "ns3/assert.h"
#include "ns3/log.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace ns3::discovery::detail
{

NS_LOG_COMPONENT_DEFINE("DiscoverySendWindow");

namespace
{

/** A segment is lost once one sent this many transmissions later is acknowledged. */
constexpr uint32_t REORDERING_LIMIT = 3;

constexpr int64_t MICROSECOND = 1000;

} // namespace

OutgoingMessage::OutgoingMessage(Bytes&& message, Purpose why, const Cause& setOffBy)
    : size(message.size()),
      purpose(why),
      cause(setOffBy)
{
    if (size <= m_short.size())
    {
        std::copy(message.begin(), message.end(), m_short.begin());
        return;
    }
    // Taking a buffer that is much too large would keep it from the next long message.
    if (message.capacity() <= 2 * message.size())
    {
        m_long.swap(message);
    }
    else
    {
        ByteWriter(m_long).WriteBytes(message.data(), size);
    }
}

uint32_t
OutgoingSegment::Count(const OutgoingMessage& message, uint32_t segmentSize)
{
    const std::size_t size = message.size;
    return size <= segmentSize ? 1 : (size + segmentSize - 1) / segmentSize;
}

OutgoingSegment::OutgoingSegment(const OutgoingMessage& whole,
                                 const SegmentInfo& part,
                                 uint32_t segmentSize)
    : message(&whole),
      info(part)
{
    const std::size_t offset = std::size_t{info.index} * segmentSize;
    info.count = Count(*message, segmentSize);
    size = std::min<std::size_t>(segmentSize, message->size - offset);
}

SendWindow::SendWindow(const Interned<TransportSettings>& settings, const Memory& memory)
    : m_settings(settings),
      m_oldest(memory.sequence),
      m_window(memory.window),
      m_threshold(memory.threshold),
      m_backoff(memory.backoff),
      m_smoothedRtt(memory.smoothedRtt * MICROSECOND),
      m_rttVariation(memory.rttVariation * MICROSECOND),
      m_doubtfulRtt(memory.doubtfulRtt * MICROSECOND)
{
}

void
SendWindow::Save(Memory& memory) const
{
    auto shorten = [](int64_t time) {
        return static_cast<uint32_t>(
            std::min<int64_t>((time + MICROSECOND - 1) / MICROSECOND, UINT32_MAX));
    };
    memory.sequence = m_oldest;
    memory.window = m_window;
    memory.backoff = m_backoff;
    memory.threshold = m_threshold;
    memory.smoothedRtt = shorten(m_smoothedRtt);
    memory.rttVariation = shorten(m_rttVariation);
    memory.doubtfulRtt = shorten(m_doubtfulRtt);
}

void
SendWindow::Push(Bytes&& message, Purpose purpose, const Cause& cause)
{
    if (m_first == nullptr)
    {
        m_first = m_last = ::new (&m_inPlace) OutgoingMessage(std::move(message), purpose, cause);
    }
    else
    {
        m_last = m_last->next = new OutgoingMessage(std::move(message), purpose, cause);
    }
    m_backlog = m_backlog == nullptr ? m_last : m_backlog;
}

void
SendWindow::DropFirst()
{
    OutgoingMessage* message = std::exchange(m_first, m_first->next);
    if (static_cast<void*>(message) == &m_inPlace)
    {
        message->~OutgoingMessage();
    }
    else
    {
        delete message;
    }
}

const OutgoingSegment*
SendWindow::PopWaiting(int64_t now)
{
    if (m_lost > 0)
    {
        Sent& sent = *std::find_if(m_sent.begin(), m_sent.end(), [](const Sent& other) {
            return other.state == State::Lost;
        });
        if (!HasRoom(sent.segment.size))
        {
            return nullptr;
        }
        --m_lost;
        ++sent.segment.transmissions;
        NS_LOG_INFO("segment " << sent.segment.info.sequence << " is retransmitted");
        return Launch(sent, now);
    }
    if (m_sent.size() == SEQUENCE_WINDOW)
    {
        return nullptr;
    }
    const uint32_t segmentSize = m_settings->GetSegmentSize();
    const uint32_t rest = m_backlog->size - m_nextIndex * segmentSize;
    if (!HasRoom(std::min(rest, segmentSize)))
    {
        return nullptr;
    }
    if (m_sent.size() == m_sent.capacity())
    {
        m_sent.reserve(2 * m_sent.size() + 2 + std::min(rest / segmentSize, SEQUENCE_WINDOW));
    }
    Sent& sent =
        m_sent.emplace_back(*m_backlog, m_oldest + m_sent.size(), m_nextIndex++, segmentSize, now);
    if (rest <= segmentSize)
    {
        m_backlog = m_backlog->next;
        m_nextIndex = 0;
    }
    return Launch(sent, now);
}

bool
SendWindow::HasRoom(uint32_t size) const
{
    return m_bytesInFlight + size <= m_window;
}

const OutgoingSegment*
SendWindow::Launch(Sent& sent, int64_t now)
{
    sent.segment.info.oldest = m_oldest;
    sent.time = now;
    sent.order = ++m_order;
    sent.state = State::InFlight;
    m_bytesInFlight += sent.segment.size;
    return &sent.segment;
}

void
SendWindow::Acknowledge(const Acknowledgement& ack, int64_t now)
{
    ByteReader::Require(ack.next <= m_oldest + m_sent.size(), "acknowledges what was never sent");
    const Sent* newest = nullptr;
    uint32_t bytes = 0;
    for (Sent& sent : m_sent)
    {
        const uint32_t sequence = sent.segment.info.sequence;
        const uint32_t bit = sequence - ack.next - 1;
        const bool arrived =
            sequence < ack.next || (bit < SEQUENCE_WINDOW && (ack.beyond >> bit & 1) != 0);
        if (!arrived || sent.state == State::Acknowledged)
        {
            continue;
        }
        NS_ASSERT(sent.state != State::InFlight || m_bytesInFlight >= sent.segment.size);
        m_bytesInFlight -= sent.state == State::InFlight ? sent.segment.size : 0;
        m_lost -= sent.state == State::Lost ? 1 : 0;
        bytes += sent.segment.size;
        sent.state = State::Acknowledged;
        m_lastProgress = now;
        m_backoff = 0;
        m_doubtfulRtt = now - sent.firstTime;
        // Karn's rule: nobody knows which copy of a repeated segment arrived.
        newest = sent.segment.transmissions == 1 ? &sent : newest;
    }
    Grow(bytes);
    if (bytes == 0 && m_doubtfulRtt != 0)
    {
        // A second copy has arrived, so the first was not lost but slow.
        Measure(m_doubtfulRtt);
    }
    if (newest)
    {
        Measure(now - newest->time);
        for (Sent& sent : m_sent)
        {
            if (sent.state == State::InFlight && sent.order + REORDERING_LIMIT <= newest->order)
            {
                MarkLost(sent);
            }
        }
    }
    auto open = m_sent.begin();
    for (; open != m_sent.end() && open->state == State::Acknowledged; ++open)
    {
        ++m_oldest;
        if (open->segment.info.index + 1 == open->segment.info.count)
        {
            NS_ASSERT(open->segment.message == m_first);
            DropFirst();
        }
    }
    m_sent.erase(m_sent.begin(), open);
    NS_ASSERT(!m_sent.empty() || m_bytesInFlight == 0);
}

void
SendWindow::MarkLost(Sent& sent)
{
    NS_ASSERT(sent.state == State::InFlight);
    sent.state = State::Lost;
    ++m_lost;
    m_bytesInFlight -= sent.segment.size;
    if (sent.order > m_recoveryOrder)
    {
        m_recoveryOrder = m_order;
        m_threshold = std::max(m_window / 2, 2 * m_settings->GetSegmentSize());
        m_window = m_threshold;
        NS_LOG_LOGIC("a loss shrinks the window to " << m_window << " bytes");
    }
}

void
SendWindow::Measure(int64_t roundTrip)
{
    if (m_smoothedRtt == 0)
    {
        m_smoothedRtt = roundTrip;
        m_rttVariation = roundTrip / 2;
    }
    else
    {
        m_rttVariation = (m_rttVariation * 3 + std::abs(m_smoothedRtt - roundTrip)) / 4;
        m_smoothedRtt = (m_smoothedRtt * 7 + roundTrip) / 8;
    }
    m_doubtfulRtt = 0;
}

void
SendWindow::Grow(uint32_t acknowledgedBytes)
{
    if (m_backlog == nullptr)
    {
        return; // a window that holds nothing back has not shown that the path takes more
    }
    const uint64_t segment = m_settings->GetSegmentSize();
    const uint64_t growth =
        m_window < m_threshold ? acknowledgedBytes : segment * acknowledgedBytes / m_window;
    m_window = std::min(m_window + growth, segment * SEQUENCE_WINDOW);
}

int64_t
SendWindow::GetRto() const
{
    // A round trip may have been measured without the receiver's wait, and the next have it.
    int64_t rto = m_smoothedRtt == 0 ? m_settings->initialRto
                                     : m_smoothedRtt + m_rttVariation * 4 + m_settings->ackDelay;
    rto = std::max(rto, m_settings->minRto);
    if (m_settings->detectFailures && m_backoff > 0)
    {
        // Many tries in a short time tell a dead peer from a lossy path.
        return std::max(m_settings->failureTimeout / (m_settings->maxRetransmissions + 1),
                        m_smoothedRtt + m_settings->ackDelay);
    }
    // The cap is on backing off: a timeout below the measured round trip would always fire.
    return std::max(rto, std::min(rto * (int64_t{1} << m_backoff), m_settings->maxRto));
}

int64_t
SendWindow::GetDeadline() const
{
    int64_t earliest = NEVER;
    for (const Sent& sent : m_sent)
    {
        earliest = sent.state == State::InFlight ? std::min(earliest, sent.time) : earliest;
    }
    return earliest == NEVER ? earliest : std::max(earliest, m_lastProgress) + GetRto();
}

bool
SendWindow::Expire(int64_t now)
{
    if (GetDeadline() > now)
    {
        return true;
    }
    const int64_t rto = GetRto();
    NS_LOG_LOGIC("the retransmission timer expires after " << rto << " ns");
    bool hopeless = false;
    for (Sent& sent : m_sent)
    {
        if (sent.state == State::InFlight && sent.time + rto <= now)
        {
            MarkLost(sent);
            hopeless |= sent.segment.transmissions > m_settings->maxRetransmissions;
        }
    }
    m_window = 2 * m_settings->GetSegmentSize();
    m_backoff = m_settings->detectFailures ? 1 : m_backoff + (rto < m_settings->maxRto ? 1 : 0);
    return !hopeless;
}

std::vector<UndeliveredMessage>
SendWindow::GiveUp()
{
    std::vector<UndeliveredMessage> dropped;
    auto sent = m_sent.begin();
    bool unsent = false;
    for (const OutgoingMessage* message = m_first; message != nullptr; message = message->next)
    {
        unsent |= message == m_backlog;
        bool open = unsent;
        for (; sent != m_sent.end() && sent->segment.message == message; ++sent)
        {
            open |= sent->state != State::Acknowledged;
        }
        if (open)
        {
            // The hop that failed is none.
            const Cause cause{message->cause.operation,
                              message->cause.hops - (message->purpose == Purpose::Reply ? 0 : 1),
                              message->cause.warmUp};
            dropped.push_back({Bytes(message->GetData(), message->GetData() + message->size),
                               message->purpose,
                               cause});
        }
    }
    NS_LOG_INFO(dropped.size() << " messages are given up");
    m_oldest += m_sent.size();
    m_sent.clear();
    while (m_first != nullptr)
    {
        DropFirst();
    }
    m_backlog = nullptr;
    m_lost = 0;
    m_nextIndex = 0;
    m_bytesInFlight = 0;
    return dropped;
}

} // namespace ns3::discovery::detail
