// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_CORE_NETWORK_H
#define DISCOVERY_CORE_NETWORK_H

#include "model/data/counter-rng.h"
#include "path-table.h"

#include <map>
#include <set>

namespace ns3::discovery
{

/**
 * The links between routers, for both underlays: when each is down, what it loses, and which paths
 * the routers use at each time. All routers learn of a change at once, a set delay after it. Times
 * are in time steps.
 */
class CoreNetwork
{
  public:
    static constexpr int64_t FOREVER = INT64_MAX / 2; ///< the end of an outage that has none

    /** How the links and their routers behave. */
    struct Settings
    {
        DataRate coreRate;  ///< of links that have no rate
        Time rerouteDelay;  ///< from a change of a link until the paths follow it
        CounterRng lossRng; ///< for links that lose packets
        bool hopByHop;      ///< as for a PathTable
    };

    /** The graph must be connected. */
    CoreNetwork(RouterGraph graph, Settings settings);

    /** Has a link be down from one time up to another. Outages may overlap. */
    void AddOutage(uint32_t link, int64_t from, int64_t until);

    /** Takes note that a script has set end 0 or 1 of a link down or up. A link needs both. */
    void SetEnd(uint32_t link, uint32_t end, bool up, int64_t now);

    /** @return whether no link ever fails or loses a packet */
    bool IsSound() const
    {
        return m_sound;
    }

    /** @return the path while all links work, until the next call */
    const Path& GetUsualPath(uint32_t from, uint32_t to)
    {
        return m_usual.Get(from, to);
    }

    /** @return the path that the routers use at a time, until the next call */
    const Path& GetPath(uint32_t from, uint32_t to, int64_t time);

    /** @return whether a frame that reaches end 0 or 1 of a link, after `count` others, is lost */
    bool IsLost(uint32_t link, uint32_t end, uint32_t count, int64_t time) const;

    /** A frame that a host has sent. */
    struct Frame
    {
        uint32_t host;   ///< its sender
        uint32_t serial; ///< counts the sender's frames
        uint32_t bytes;  ///< its size
        int64_t time;    ///< when it is all at the first router
    };

    /** @return the way that a frame takes from router to router; nothing if it is lost on it */
    std::optional<Path> Follow(uint32_t from, uint32_t to, const Frame& frame);

  private:
    using Links = std::vector<uint32_t>;

    struct Outage
    {
        int64_t from;
        int64_t until;
    };

    bool WasDownUnder(uint32_t link, int64_t arrival) const;
    void ListChanges();

    RouterGraph m_graph;
    Settings m_settings;
    bool m_sound{true};
    PathTable m_usual;
    std::multimap<uint32_t, Outage> m_outages;          // by link
    std::set<std::pair<uint32_t, uint32_t>> m_endsDown; // as a script has set them
    std::map<uint32_t, Outage*> m_open;                 // the outages that those have begun
    std::map<int64_t, Links> m_avoidedFrom;             // empty until it is needed
    std::map<Links, PathTable> m_detours;               // a few that were needed lately
};

} // namespace ns3::discovery

#endif // DISCOVERY_CORE_NETWORK_H
