// SPDX-License-Identifier: GPL-2.0-only

#ifndef DISCOVERY_EXPLAINER_H
#define DISCOVERY_EXPLAINER_H

#include "query-evidence.h"

namespace ns3::discovery
{

/** Follows some queries message by message, and says why their answers differ from the truth. */
class Explainer
{
  public:
    /** Both must outlive the explainer. */
    Explainer(const PeerDirectory& directory, const GroundTruth& truth);

    /** A query has been issued, and the record has its number, origin and time. */
    void Open(const OperationId& id, const QueryRecord& record, const Query& query);

    /** A wanted query has ended with these faults. */
    void Close(const QueryResult& result, const WrongItems& wrong);

    /** The item is about to change in the truth. */
    void NotifyItem(uint32_t item)
    {
        m_history.NotifyItem(item);
    }

    /** That change is announced under this id. */
    void NotifyAnnounced(const OperationId& id)
    {
        m_history.NotifyAnnounced(id);
    }

    void NotifyPresence(uint32_t peer, PresenceChange change); ///< As PeerObserver has it.
    void NotifySent(const Transfer& message);                  ///< MessageTx
    void NotifyDatagram(const Transfer& datagram);             ///< DatagramTx
    void NotifyQueued(const Transfer& message, bool admitted); ///< As PeerObserver has it.
    void NotifyHandled(const Transfer& message);               ///< MessageRx

    /** As PeerObserver has it. */
    void NotifyMatches(uint32_t peer, const OperationId& id, const std::vector<Match>& matches);

    /** @return the explanations of the queries that have ended, by number */
    std::vector<Explanation> Finish() const;

    std::set<uint64_t> wanted; ///< the numbers of the queries to follow

  private:
    /** The sender, the receiver and Cause::message. */
    using MessageKey = std::tuple<PeerAddress, PeerAddress, uint16_t>;

    struct Followed
    {
        QueryEvidence evidence;
        Explanation explanation{};
        std::map<MessageKey, std::size_t> positions{};      // among its messages
        std::map<uint32_t, std::size_t> lastHandled{};      // by peer, until the query ends
        std::vector<std::optional<std::size_t>> previous{}; // by message: its sender's at that time
        bool ended{false};
    };

    Followed* Find(const OperationId& id);
    static Explanation::Message* FindMessage(Followed& followed, const Transfer& transfer);
    static void FindSlowestChain(Followed& followed);
    Explanation::WrongItem Describe(uint32_t item) const;

    const PeerDirectory& m_directory;
    const GroundTruth& m_truth;
    ItemHistory m_history;
    std::map<OperationId, Followed> m_followed;
    std::vector<bool> m_hasLeft; // by peer, while it lingers
};

} // namespace ns3::discovery

#endif // DISCOVERY_EXPLAINER_H
