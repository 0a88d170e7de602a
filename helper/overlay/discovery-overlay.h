// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_OVERLAY_H
#define DISCOVERY_OVERLAY_H

#include "ns3/discovery-error.h"

#include <cstdint>
#include <vector>

namespace ns3::discovery
{

/** A link between two peers, given by their positions in a container. */
struct OverlayLink
{
    uint32_t a;           ///< one peer
    uint32_t b;           ///< the other
    bool external{false}; ///< whether it joins two groups
};

/** A link that no tree or forest can have. */
class OverlayError : public InputError
{
  public:
    /** Blames the link at this position in the list. */
    OverlayError(std::size_t position, const std::string& cause)
        : InputError(cause),
          link(position)
    {
    }

    std::size_t link; ///< the position of the link in the list
};

/** A connected forest: the internal links make a tree of each group. A tree is a single group. */
class Overlay
{
  public:
    /** Throws OverlayError for a bad link, or InputError if the peers are not all connected. */
    Overlay(uint32_t peers, std::vector<OverlayLink> links);

    /** Has a single tree hang from this peer. */
    void SetRoot(uint32_t peer);

    /** @return the links */
    const std::vector<OverlayLink>& GetLinks() const
    {
        return m_links;
    }

    /** @return the group of each peer; groups are numbered in the order of their first peers */
    const std::vector<uint32_t>& GetGroups() const
    {
        return m_groups;
    }

    /** @return the parent of each peer; a root is its own, and by default its group's first */
    std::vector<uint32_t> FindParents() const;

    /** @return the number of groups */
    uint32_t GetNGroups() const
    {
        return m_nGroups;
    }

  private:
    std::vector<OverlayLink> m_links;
    std::vector<uint32_t> m_groups;
    uint32_t m_nGroups{0};
    uint32_t m_root{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_OVERLAY_H
