// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUTER_GRAPH_H
#define DISCOVERY_ROUTER_GRAPH_H

#include "ns3/data-rate.h"
#include "ns3/nstime.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::discovery
{

/** A place on the Earth, in degrees. */
struct Coordinates
{
    double latitude;  ///< north of the equator
    double longitude; ///< east of Greenwich
};

/** Light in fibre does 200,000 km/s. */
constexpr double FIBER_NANOSECONDS_PER_KM = 5000;

/** @return the time that light in fibre takes along the great circle */
Time GetFiberDelay(const Coordinates& a, const Coordinates& b);

/** Routers and the links between them. Each pair has at most one link, the same both ways. */
class RouterGraph
{
  public:
    /** A router. */
    struct Router
    {
        std::string name;                    ///< a label, which need not be unique
        std::optional<Coordinates> position; ///< where it stands, if known
    };

    /** A link. */
    struct Link
    {
        uint32_t a;                   ///< one router
        uint32_t b;                   ///< the other
        Time delay;                   ///< one way
        std::optional<DataRate> rate; ///< if known
    };

    /** What some files say of a router besides. */
    struct Site
    {
        std::string id{};                   ///< in the file, if that is not its name
        std::optional<DataRate> hostUp{};   ///< the rate at which each of its hosts sends
        std::optional<DataRate> hostDown{}; ///< the rate at which each of its hosts receives
    };

    /** @return the new router's number; they count up from 0 */
    uint32_t AddRouter(std::string name, std::optional<Coordinates> position = std::nullopt);

    /**
     * Adds a link. A loop is ignored. Of parallel links, the one with the least delay stays, and
     * of those the one with the highest stated rate. Unknown routers and negative delays throw
     * InputError.
     */
    void AddLink(const Link& link);

    /** Says more of a router. An unknown one, or a rate of 0, throws InputError. */
    void SetSite(uint32_t router, Site site);

    /** @return what has been said */
    const Site& GetSite(uint32_t router) const;

    /** Sets the chance that a link loses a packet, in either direction. Throws InputError. */
    void SetLoss(uint32_t link, double chance);

    /** @return that chance */
    double GetLoss(uint32_t link) const
    {
        return link < m_losses.size() ? m_losses[link] : 0;
    }

    /**
     * @return the router with this name, or else with this id in its file, or else with this name
     * in another spelling; throws InputError unless that is exactly one
     */
    uint32_t FindRouter(const std::string& name) const;

    /** @return the position of the link between two routers, if there is one */
    std::optional<uint32_t> FindLink(uint32_t a, uint32_t b) const;

    /**
     * Gives a graph without links a measured one-way delay from each router to each, row by row,
     * in nanoseconds. The wrong number of them, or a negative one, throws InputError.
     */
    void SetMatrix(std::vector<int64_t> delays);

    /** @return whether a matrix of delays stands in for the links */
    bool HasMatrix() const
    {
        return m_matrix != nullptr;
    }

    /** @return an entry of that matrix */
    Time GetMatrixDelay(uint32_t from, uint32_t to) const
    {
        return NanoSeconds((*m_matrix)[from * m_routers.size() + to]);
    }

    /** Drops all but the largest connected component, and notes what it dropped. */
    void KeepLargestComponent();

    /** Records something that the user should know about how the graph was made. */
    void AddNote(std::string note);

    /** @return the routers */
    const std::vector<Router>& GetRouters() const
    {
        return m_routers;
    }

    /** @return the links */
    const std::vector<Link>& GetLinks() const
    {
        return m_links;
    }

    /** @return what was assumed or dropped */
    const std::vector<std::string>& GetNotes() const
    {
        return m_notes;
    }

  private:
    std::vector<Router> m_routers;
    std::vector<Link> m_links;
    std::vector<Site> m_sites;    // by router; may be shorter
    std::vector<double> m_losses; // by link; may be shorter
    std::map<std::pair<uint32_t, uint32_t>, std::size_t> m_linkOfPair;
    std::shared_ptr<const std::vector<int64_t>> m_matrix;
    std::vector<std::string> m_notes;
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUTER_GRAPH_H
