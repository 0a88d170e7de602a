// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_GROUND_TRUTH_H
#define DISCOVERY_GROUND_TRUTH_H

#include "discovery-timeline.h"

#include "ns3/discovery-index-layout.h"

#include <map>

namespace ns3::discovery
{

/** How an answer compares with the truth. All are counts of items. */
struct Verdict
{
    uint64_t matches{0};    ///< matched when the query was issued
    uint64_t candidates{0}; ///< matched the query's bitmap form then
    uint64_t expected{0};   ///< matched all the time from issue to end
    uint64_t found{0};      ///< were returned
    uint64_t recalled{0};   ///< were expected and returned
    uint64_t stale{0};      ///< were returned, and do not match at the end
};

/** The true state of all items, which follows from the timeline alone. No protocol sees it. */
class GroundTruth
{
  public:
    /** Starts from the timeline's first values. The timeline must outlive this object. */
    explicit GroundTruth(const Timeline& timeline);

    /** Applies an update. */
    void Apply(const Timeline::Update& update);

    /** Starts to follow one of the timeline's lookups. */
    void Open(uint32_t lookup);

    /** Judges the distinct items that an open lookup returned, and stops following it. */
    Verdict Close(uint32_t lookup, const std::vector<uint32_t>& returned);

  private:
    struct OpenQuery
    {
        Verdict verdict;
        std::vector<bool> expected; // by item
    };

    const Timeline& m_timeline;
    IndexLayout m_layout;
    std::vector<Item> m_items;
    std::vector<Bitmap> m_summaries;
    std::map<uint32_t, OpenQuery> m_open;
};

} // namespace ns3::discovery

#endif // DISCOVERY_GROUND_TRUTH_H
