// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ACTIVE_LINK_H
#define DISCOVERY_ACTIVE_LINK_H

#include "discovery-alarm.h"
#include "discovery-transport.h"
#include "receive-window.h"

namespace ns3::discovery::detail
{

/** A link while it has segments in flight, or owes an acknowledgement. */
struct ActiveLink final : Recycled<ActiveLink>
{
    /** Wakes a link. The transport and the settings must outlive it. */
    ActiveLink(MessageTransport& owner,
               const TransportSettings& settings,
               const LinkTable::Entry& entry)
        : transport(owner),
          peer(entry.peer),
          incarnation(entry.incarnation),
          sender(settings, entry.sender),
          receiver(entry.nextExpected)
    {
    }

    /** @return a header with the acknowledgement that is owed, if any; it counts as given */
    DatagramFields StartHeader()
    {
        DatagramFields header;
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
        return header;
    }

    /** For the alarm. */
    void Ring()
    {
        transport.HandleAlarm(*this);
    }

    MessageTransport& transport; ///< its owner
    PeerAddress peer;            ///< at the other end
    uint32_t incarnation;        ///< of that peer
    uint32_t owedDatagrams{0};   ///< that are not yet acknowledged
    uint32_t owedBytes{0};       ///< in those
    bool owedForUpkeep{false};   ///< whether all of them were maintenance
    bool owedForWarmUp{false};   ///< whether all of them were set off in the warm-up
    int64_t ackDeadline{NEVER};  ///< in nanoseconds
    Alarm alarm;                 ///< for that, or a retransmission
    SendWindow sender;           ///< one half
    ReceiveWindow receiver;      ///< the other
};

} // namespace ns3::discovery::detail

#endif // DISCOVERY_ACTIVE_LINK_H
