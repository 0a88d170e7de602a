// SPDX-License-Identifier: GPL-2.0-only

#ifndef TRIAL_NETWORK_H
#define TRIAL_NETWORK_H

#include "discovery-conformance.h"
#include "random-data.h"

#include <map>

namespace ns3::discovery::conformance
{

/** The first thing that went wrong in a trial. */
struct Failure : std::runtime_error
{
    using std::runtime_error::runtime_error;
};

/** A query that a trial asks, and its latest outcome. */
struct Question
{
    uint32_t origin;       ///< the position of the peer that asks
    RandomQuery query;     ///< which items match
    Selection selection{}; ///< its limit and order
    QueryResult result{};  ///< as TrialNetwork::Ask() left it
};

/** The simulation of one trial: its peers, and a separate record of the items that they have. */
class TrialNetwork
{
  public:
    /** The items, by the position of their owner and their id there. */
    using Items = std::map<std::pair<uint32_t, ItemId>, Item>;

    /** Draws the schema. The protocol and the settings must outlive the network. */
    TrialNetwork(const ProtocolSetup& protocol, const ConformanceSettings& settings, uint32_t seed);
    TrialNetwork(const TrialNetwork&) = delete;
    TrialNetwork& operator=(const TrialNetwork&) = delete;

    /** Destroys the simulation. */
    ~TrialNetwork();

    /** Makes so many peers, which have no items and no links yet. */
    void Install(uint32_t size);

    /** Links the peers, lets their indexes settle, and calls ProtocolSetup::begin. */
    void Link();

    /** Gives each peer a random item, so that a query that misses any peer is likely to show it. */
    void InsertEverywhere();

    /** Inserts, updates or removes a random item. */
    void Change();

    /** Schedules so many changes within the next 30 s, half of them in the first 100 ms. */
    void ScheduleChanges(int count);

    /** Runs the simulation for so long. */
    static void RunFor(const Time& time);

    /** Runs the simulation until the time for settling has passed. */
    void Settle() const;

    /** @return 12 random questions from peers that are online; the last 4 have a limit */
    std::vector<Question> DrawQuestions();

    /** Asks all questions at once, and runs the simulation until they have their results. */
    void Ask(std::vector<Question>& questions);

    /** Throws Failure if a peer has dropped a message as malformed. */
    void CheckNoneMalformed() const;

    /** @return the positions of the peers that are online */
    std::vector<uint32_t> GetOnline() const;

    /** @return the words with which a failure names a question */
    std::string Describe(const Question& question) const;

    /** @return the peers */
    const std::vector<Ptr<PeerApplication>>& GetPeers() const
    {
        return m_peers;
    }

    /** @return the items of all peers, online or not */
    const Items& GetItems() const
    {
        return m_items;
    }

    RandomData data; ///< the schema, and the source of all that the trial draws

  private:
    void Insert(uint32_t peer, const Item& item);
    Query Parse(const Question& question) const;
    void Keep(const QueryResult& result);

    const ProtocolSetup& m_protocol;
    const ConformanceSettings& m_settings;
    uint32_t m_seed;
    ApplicationContainer m_applications;
    std::vector<Ptr<PeerApplication>> m_peers;
    Items m_items;
    std::map<OperationId, QueryResult> m_results;
};

} // namespace ns3::discovery::conformance

#endif // TRIAL_NETWORK_H
