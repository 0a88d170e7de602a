// SPDX-License-Identifier: GPL-2.0-only

#include "round-trips.h"

#include "delay-checks.h"
#include "model/data/text.h"

#include "ns3/discovery-error.h"

#include <algorithm>

namespace ns3::discovery
{

namespace
{

constexpr int64_t HOLE = -1;

} // namespace

RoundTrips::RoundTrips(std::size_t sites)
    : m_sites(sites)
{
    if (sites > MAX_SITES)
    {
        throw InputError("a matrix has at most " + std::to_string(MAX_SITES) + " rows");
    }
    m_delays.assign(sites * sites, HOLE);
    for (std::size_t site = 0; site < sites; ++site)
    {
        SetOneWay(site, site, 0);
    }
}

int64_t
RoundTrips::FindDetour(std::size_t from, std::size_t to) const
{
    auto get = [this](std::size_t a, std::size_t b) {
        const int64_t forth = m_delays[a * m_sites + b];
        return forth != HOLE ? forth : m_delays[b * m_sites + a];
    };
    int64_t best = get(from, to);
    for (std::size_t via = 0; get(from, to) == HOLE && via < m_sites; ++via)
    {
        const int64_t first = get(from, via);
        const int64_t second = get(to, via);
        if (first != HOLE && second != HOLE && (best == HOLE || first + second < best))
        {
            best = first + second;
        }
    }
    return best;
}

std::optional<std::pair<std::size_t, std::size_t>>
RoundTrips::FillHoles()
{
    std::vector<int64_t> filled = m_delays;
    for (std::size_t i = 0; i < filled.size(); ++i)
    {
        if (filled[i] == HOLE)
        {
            ++m_holes;
            filled[i] = FindDetour(i / m_sites, i % m_sites);
        }
        else if (filled[i] > 0 && i % (m_sites + 1) != 0)
        {
            m_measured.push_back(filled[i]);
        }
        if (filled[i] == HOLE)
        {
            return std::pair(i / m_sites, i % m_sites);
        }
    }
    m_delays = std::move(filled);
    return std::nullopt;
}

RouterGraph
RoundTrips::Finish(const std::vector<std::string>& names,
                   const std::string& unit,
                   bool unitStated,
                   std::vector<std::string> remarks)
{
    std::sort(m_measured.begin(), m_measured.end());
    const double medianMs =
        m_measured.empty() ? 0 : static_cast<double>(m_measured[m_measured.size() / 2]) * 2 / 1e6;
    if (m_sites > 2 && !unitStated && medianMs == 1 && m_measured.front() == m_measured.back())
    {
        throw InputError("a matrix of 0 and 1 has no round trips; save it as an edge list");
    }
    const auto warning = CheckDelays(std::move(m_measured), true, unitStated);
    std::size_t inner = 0;
    RouterGraph graph;
    for (std::size_t site = 0; site < m_sites; ++site)
    {
        graph.AddRouter(names[site]);
        inner += m_delays[site * (m_sites + 1)] > 0 ? 1 : 0;
    }
    graph.SetMatrix(std::move(m_delays));
    if (inner > 0)
    {
        remarks.insert(remarks.begin(),
                       "sites with a round trip between their own hosts: " + std::to_string(inner));
    }
    remarks.insert(remarks.begin(),
                   "read as round trips between " + std::to_string(m_sites) + " sites, in " + unit +
                       " (`delayUnit`), with a median of " + FormatNumber(medianMs) + " ms; " +
                       std::to_string(m_holes) + " holes were filled");
    graph.AddNote(Join(remarks, "; "));
    if (warning)
    {
        graph.AddNote(*warning);
    }
    return graph;
}

} // namespace ns3::discovery
