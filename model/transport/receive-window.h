// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_RECEIVE_WINDOW_H
#define DISCOVERY_RECEIVE_WINDOW_H

#include "discovery-datagram-header.h"

#include <map>
#include <memory>

namespace ns3::discovery
{

/** The receiving half of a link: it spots duplicates and joins segments. It does no I/O. */
class ReceiveWindow
{
  public:
    /** Most unfinished messages kept; the oldest gives way. Only bare UDP leaves so many. */
    static constexpr std::size_t MAX_UNFINISHED = SEQUENCE_WINDOW;

    /** Starts with all before this sequence number arrived. */
    explicit ReceiveWindow(uint32_t next)
        : m_next(next)
    {
    }

    /** @return whether the next sequence number is all that there is to keep */
    bool IsIdle() const
    {
        return m_arrived == 0 && (!m_unfinished || m_unfinished->empty());
    }

    /** Notes the arrival of a reliable segment. @return false if it is a duplicate */
    bool Accept(const SegmentInfo& info);

    /** @return what has arrived */
    Acknowledgement GetAcknowledgement() const
    {
        return {m_next, m_arrived >> 1};
    }

    /**
     * Keeps one of the several segments of a message; throws MalformedError if it does not fit.
     * @return the message, if it is now whole
     */
    std::optional<Bytes> Assemble(const SegmentInfo& info, ByteReader data);

  private:
    struct Unfinished
    {
        uint32_t count;
        uint32_t joined{0}; // parts at the start of `bytes`
        Bytes bytes{};
        std::map<uint32_t, Bytes> ahead{}; // parts beyond a gap
    };

    // By whether it is reliable, as each kind has numbers of its own, and by its first number.
    using UnfinishedMessages = std::map<std::pair<bool, uint32_t>, Unfinished>;

    void DropHopeless();

    uint32_t m_next;
    uint64_t m_arrived{0};                            // bit i stands for m_next + i
    std::unique_ptr<UnfinishedMessages> m_unfinished; // made for the first long message
};

} // namespace ns3::discovery

#endif // DISCOVERY_RECEIVE_WINDOW_H
