// SPDX-License-Identifier: GPL-2.0-only

#include "receive-window.h"

namespace ns3::discovery
{

bool
ReceiveWindow::Accept(const SegmentInfo& info)
{
    if (info.oldest > m_next) // the sender has given up on some
    {
        const uint32_t skipped = info.oldest - m_next;
        m_arrived = skipped < SEQUENCE_WINDOW ? m_arrived >> skipped : 0;
        m_next = info.oldest;
        if (m_unfinished)
        {
            DropHopeless();
        }
    }
    bool fresh = false;
    if (info.sequence >= m_next)
    {
        const uint64_t bit = uint64_t{1} << (info.sequence - m_next);
        fresh = (m_arrived & bit) == 0;
        m_arrived |= bit;
    }
    for (; (m_arrived & 1) != 0; m_arrived >>= 1)
    {
        ++m_next;
    }
    return fresh;
}

void
ReceiveWindow::DropHopeless()
{
    for (auto message = m_unfinished->begin(); message != m_unfinished->end();)
    {
        const auto [reliable, first] = message->first;
        const bool hopeless = !reliable || uint64_t{first} + message->second.joined < m_next;
        message = hopeless ? m_unfinished->erase(message) : std::next(message);
    }
}

std::optional<Bytes>
ReceiveWindow::Assemble(const SegmentInfo& info, ByteReader data)
{
    if (!m_unfinished)
    {
        m_unfinished = std::make_unique<UnfinishedMessages>();
    }
    const auto entry =
        m_unfinished
            ->try_emplace({info.reliable, info.sequence - info.index}, Unfinished{info.count})
            .first;
    Unfinished& message = entry->second;
    ByteReader::Require(message.count == info.count, "parts disagree on their number");
    const std::size_t size = data.GetRemaining();
    const uint8_t* start = data.ReadBytes(size);
    if (info.index > message.joined)
    {
        message.ahead.try_emplace(info.index, start, start + size);
    }
    else if (info.index == message.joined)
    {
        detail::SpareBuffers::Reserve(message.bytes,
                                      size * std::min(message.count, SEQUENCE_WINDOW));
        ByteWriter writer(message.bytes);
        writer.WriteBytes(start, size);
        while (const auto next = message.ahead.extract(++message.joined))
        {
            writer.WriteBytes(next.mapped().data(), next.mapped().size());
        }
    }
    if (message.joined < message.count)
    {
        if (m_unfinished->size() > MAX_UNFINISHED)
        {
            m_unfinished->erase(m_unfinished->begin());
        }
        return std::nullopt;
    }
    Bytes whole = std::move(message.bytes);
    m_unfinished->erase(entry);
    return whole;
}

} // namespace ns3::discovery
