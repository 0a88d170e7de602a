// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ACTIVE_LINK_H
#define DISCOVERY_ACTIVE_LINK_H

#include "discovery-alarm.h"
#include "discovery-transport.h"
#include "receive-window.h"

#include <algorithm>

namespace ns3::discovery::detail
{

/** A link while it has segments in flight, or owes an acknowledgement. */
struct ActiveLink final : Recycled<ActiveLink>
{
    /** So many small datagrams are acknowledged at once, before the sender's window fills. */
    static constexpr uint32_t MAX_UNACKNOWLEDGED = SEQUENCE_WINDOW / 4;

    /** Wakes a link. The transport must outlive it. */
    ActiveLink(MessageTransport& owner, const LinkTable::Entry& entry)
        : transport(owner),
          peer(entry.peer),
          incarnation(entry.incarnation),
          receiver(entry.nextExpected)
    {
    }

    /** @return whether all that it was given has been acknowledged or dropped */
    bool HasNothingToSend() const
    {
        return !sender || sender->IsIdle();
    }

    /** Fills in a new header, with the acknowledgement that is owed, if any; it counts as given. */
    void StartHeader(DatagramFields& header)
    {
        if (incarnation != LinkTable::UNKNOWN)
        {
            header.to = incarnation;
        }
        if (ackDeadline != NEVER)
        {
            header.ack = receiver.GetAcknowledgement();
            ackDeadline = NEVER;
            owedDatagrams = owedBytes = 0;
        }
    }

    /** Owes an acknowledgement for a segment of this size, which is `fresh` or a repeat. */
    void ScheduleAck(const TransportSettings& settings, uint32_t size, bool fresh, int64_t now)
    {
        ++owedDatagrams;
        owedBytes += size;
        const bool gap = receiver.GetAcknowledgement().beyond != 0;
        const bool urgent = !fresh || gap || owedDatagrams >= MAX_UNACKNOWLEDGED ||
                            owedBytes > settings.GetSegmentSize();
        ackDeadline = std::min(ackDeadline, now + (urgent ? 0 : settings.ackDelay));
    }

    /** For the alarm. */
    void Ring()
    {
        transport.HandleAlarm(*this);
    }

    /** Fetches the link, then its sending half, and then what that has queued. */
    void Prefetch(uint32_t depth) const
    {
        if (depth == 0)
        {
            detail::Prefetch(this);
            detail::Prefetch(&receiver);
        }
        else if (sender)
        {
            sender->Prefetch(depth - 1);
        }
    }

    /** For the alarm: fetches what it takes to send a datagram, in RING_STEPS steps. */
    void PrefetchForRing(uint32_t step) const
    {
        if (step < 2)
        {
            Prefetch(step);
        }
        if (step > 0)
        {
            transport.PrefetchForAlarm(peer, step - 1);
        }
    }

    static constexpr uint32_t RING_STEPS = 4; ///< of PrefetchForRing()

    MessageTransport& transport; ///< its owner
    PeerAddress peer;            ///< at the other end
    uint32_t incarnation;        ///< of that peer
    uint32_t owedBytes{0};       ///< that are not yet acknowledged
    uint16_t owedDatagrams{0};   ///< that carried them
    bool owedForUpkeep{false};   ///< whether all of them were maintenance
    bool owedForWarmUp{false};   ///< whether all of them were set off in the warm-up
    int64_t ackDeadline{NEVER};  ///< in nanoseconds
    Alarm alarm;                 ///< for that, or a retransmission
    ReceiveWindow receiver;      ///< one half
    std::unique_ptr<SendWindow>
        sender; ///< the other; null if the link has only received since it woke
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_ACTIVE_LINK_H
