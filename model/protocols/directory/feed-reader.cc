// SPDX-License-Identifier: GPL-2.0-only

#include "feed-reader.h"

namespace ns3::discovery::directory
{

void
FeedReader::Receive(FeedMessage message, const std::function<void(FeedMessage&)>& apply)
{
    constexpr std::size_t MOST_EARLY = 1024; // beyond which the next lease brings a snapshot
    if (message.kind == FeedMessage::Kind::Changes)
    {
        if (message.step == m_step + 1 || (message.step > m_step && m_early.size() < MOST_EARLY))
        {
            m_early.emplace(message.step, std::move(message));
        }
    }
    else if (std::pair(message.incarnation, message.step) >= std::pair(m_incarnation, m_step))
    {
        if (m_term != 0 && message.incarnation != m_incarnation)
        {
            m_early.clear();
        }
        m_incarnation = message.incarnation;
        m_step = message.step;
        m_term = message.term;
        m_open = message.kind == FeedMessage::Kind::Snapshot;
        m_early.erase(m_early.begin(), m_early.upper_bound(m_step));
        apply(message);
    }
    while (m_open && !m_early.empty() && m_early.begin()->first == m_step + 1)
    {
        ++m_step;
        apply(m_early.extract(m_early.begin()).mapped());
    }
}

} // namespace ns3::discovery::directory
