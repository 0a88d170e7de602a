// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_READER_H
#define DISCOVERY_OVERLAY_READER_H

#include "text-table.h"

#include "ns3/discovery-overlay.h"

namespace ns3::discovery
{

/** The links of an overlay, as a file lists them. */
struct OverlayList
{
    std::vector<OverlayLink> links; ///< in the file's order
    std::vector<std::size_t> lines; ///< where each stands
    std::vector<std::string> notes; ///< what was passed over
};

/** @return the links in a file with a row `A B` or `A B external` for each; throws InputError */
OverlayList ReadOverlayList(const std::string& path, const ReadingOptions& options);

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_READER_H
