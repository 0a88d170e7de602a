// SPDX-License-Identifier: GPL-2.0-only

#ifndef ACCOUNTING_CHECK_H
#define ACCOUNTING_CHECK_H

#include "trial-network.h"

#include <set>

namespace ns3::discovery::conformance
{

/**
 * Watches the peers' trace sources for what would make span, radius, searches or traffic wrong.
 *
 * It cannot read a message, so it relies on what must have happened: a peer that searches has
 * received the query, matches come from a search and travel to the origin, and a Cause comes from
 * the origin or from a message. A query may still set off updates or maintenance.
 */
class AccountingCheck
{
  public:
    /** Begins to watch the peers of the network, which must outlive this check. */
    explicit AccountingCheck(const TrialNetwork& network);
    AccountingCheck(const AccountingCheck&) = delete;
    AccountingCheck& operator=(const AccountingCheck&) = delete;
    ~AccountingCheck();

    /** Throws Failure for a fault in any message so far, or in those of this question. */
    void Check(const Question& question) const;

    /** Throws Failure if a whole trial lacks a Purpose that its messages must have had. */
    void CheckTotals() const;

    /** @return how many messages the peers have sent */
    uint64_t GetNMessages() const
    {
        return m_messages;
    }

  private:
    /** What one peer has received and done for one lookup or change. */
    struct Visit
    {
        std::set<Purpose> purposes; ///< of the messages that it received
        std::set<uint32_t> hops;    ///< in their causes
        bool searched{false};       ///< whether it reported a search
        uint64_t matches{0};        ///< that its searches found
    };

    /** One lookup or change. */
    struct Operation
    {
        bool isChange{false};                ///< or else it is a lookup
        std::map<PeerAddress, Visit> visits; ///< by peer
    };

    void NotifyQueryStart(const OperationId& id, const Query& query);
    void NotifyItemChange(const OperationId& id, ItemId item, const Item* values);
    void NotifyMessageTx(const Transfer& message);
    void NotifyMessageRx(const Transfer& message);
    void NotifyDatagramTx(Ptr<const Packet> packet, const Transfer& datagram);
    void NotifySearch(const SearchReport& report);

    std::string FindFault(const Transfer& message);
    bool HasForeignTraffic() const;
    std::string NamePeer(const PeerAddress& address) const;

    const TrialNetwork& m_network;
    std::vector<std::pair<std::string, CallbackBase>> m_sinks;
    std::map<OperationId, Operation> m_operations;
    std::string m_firstFault;
    std::optional<uint64_t> m_changeEvent; // the simulator's event, if it is handling a change
    bool m_itemsChanged{false};
    uint64_t m_messages{0};
    uint64_t m_datagrams{0};
    uint64_t m_replies{0};
    uint64_t m_countedUpdates{0};
    uint64_t m_uncountedUpdates{0};
};

} // namespace ns3::discovery::conformance

#endif // ACCOUNTING_CHECK_H
