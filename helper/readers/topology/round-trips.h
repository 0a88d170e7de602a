// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_ROUND_TRIPS_H
#define DISCOVERY_ROUND_TRIPS_H

#include "ns3/discovery-router-graph.h"

namespace ns3::discovery
{

/** Round trips from each site to each, of which some may not have been measured. */
class RoundTrips
{
  public:
    static constexpr std::size_t MAX_SITES = 10000; ///< in a file

    /** Starts with nothing measured. Throws InputError for too many sites. */
    explicit RoundTrips(std::size_t sites);

    /** Sets half a round trip, in ns. One from a site to itself is that between its hosts. */
    void SetOneWay(std::size_t from, std::size_t to, int64_t ns)
    {
        m_delays[from * m_sites + to] = ns;
    }

    /**
     * Gives each hole the other direction, or else the shortest way through one more site.
     * @return a pair of sites for which there is none, if any
     */
    std::optional<std::pair<std::size_t, std::size_t>> FillHoles();

    /**
     * Makes the graph, once the holes are filled. Throws InputError for implausible delays.
     * @param names of the sites
     * @param unit in which they were read, for the note
     * @param unitStated whether the file or the user names that
     * @param remarks more for the note
     * @return it
     */
    RouterGraph Finish(const std::vector<std::string>& names,
                       const std::string& unit,
                       bool unitStated,
                       std::vector<std::string> remarks);

  private:
    int64_t FindDetour(std::size_t from, std::size_t to) const;

    std::size_t m_sites;
    std::vector<int64_t> m_delays;   // row by row
    std::vector<int64_t> m_measured; // those between sites, before any hole was filled
    std::size_t m_holes{0};
};

} // namespace ns3::discovery

#endif // DISCOVERY_ROUND_TRIPS_H
