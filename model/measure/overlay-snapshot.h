// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_SNAPSHOT_H
#define DISCOVERY_OVERLAY_SNAPSHOT_H

#include "peer-directory.h"

#include "ns3/discovery-records.h"

#include <array>

namespace ns3::discovery
{

/** Collects a Drawing at the peers of this process. */
class OverlaySnapshot
{
  public:
    /** The query to draw starts at this peer now, on whatever rank. */
    void Watch(const PeerAddress& origin);

    /** That query has got its id, on this rank. */
    void SetQuery(const OperationId& id);

    /** @return whether the operation may be that query */
    bool Wants(const OperationId& id) const
    {
        return m_origin && id.origin == *m_origin;
    }

    /** Adds a message of such an operation. */
    void AddMessage(const OperationId& id, uint32_t from, uint32_t to);

    /** Adds the links of a peer, which their other ends may add too. */
    void AddLinks(uint32_t peer,
                  const std::vector<PeerAddress>& neighbors,
                  const PeerDirectory& directory);

    /** @return what all ranks have collected, on rank 0 */
    Drawing Finish();

  private:
    static constexpr uint32_t LINK = 0; // no operation has this serial number

    std::optional<PeerAddress> m_origin;
    uint32_t m_serial{LINK};
    std::vector<std::array<uint32_t, 3>> m_lines; // a serial number or LINK, and the two ends
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_SNAPSHOT_H
