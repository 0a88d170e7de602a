// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_DIRECTORY_LOOKUPS_H
#define DISCOVERY_DIRECTORY_LOOKUPS_H

#include "hub-grid.h"
#include "model/protocols/overlay/inquiries.h"

#include <memory>

namespace ns3::discovery::directory
{

/** A peer's own lookups. Each asks one hub of every row, and only a row that fails is asked again.
 */
class Lookups
{
  public:
    /** Sends a query along the tree. */
    using Fallback =
        std::function<void(const OperationId&, const Query&, const Time&, const Cause&)>;

    /** All must outlive this object. `grid` is the peer's latest, and may be null. */
    Lookups(PeerContext& peer,
            Inquiries& inquiries,
            const std::shared_ptr<const HubGrid>& grid,
            Fallback fallback);

    /** Begins a lookup. There must be hubs. */
    void Start(const OperationId& id, const Query& query, const Time& deadline, const Cause& cause);

    /** Forgets a lookup. */
    void End(const OperationId& id);

  private:
    struct Lookup
    {
        void Ring();

        Lookups* owner{nullptr};
        SearchRequest request;
        Time began;
        Time deadline;
        Cause cause;
        std::vector<uint32_t> rowsLeft; // that are not being asked
        uint32_t awaited{0};
        uint32_t tries{0};
        QueryStatus status{QueryStatus::Complete};
        Alarm alarm;
    };

    void AskRows(Lookup& lookup);
    void HandleEnd(const OperationId& id, uint32_t row, QueryStatus status);

    PeerContext& m_peer;
    Inquiries& m_inquiries;
    const std::shared_ptr<const HubGrid>& m_grid;
    Fallback m_fallback;
    std::map<OperationId, Lookup> m_open;
};

} // namespace ns3::discovery::directory

#endif // DISCOVERY_DIRECTORY_LOOKUPS_H
