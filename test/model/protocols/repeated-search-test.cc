// SPDX-License-Identifier: GPL-2.0-only

// A ring sends a search again if it is not acknowledged, though the first may have arrived. These
// scenarios fix the identifiers, the delays and the faults, so that no random draw plays a part.

#include "invariants.h"
#include "test-support.h"
#include "with-attributes.h"

#include "ns3/discovery-chord-protocol.h"
#include "ns3/uinteger.h"

namespace ns3::discovery::test
{

namespace
{

/**
 * Four peers in the order of their numbers, of which each keeps the records for 16 values of `x`.
 * They have no rounds of upkeep, and ask only once. SENDER gives a silent peer up after 5 to 6
 * seconds, and the others wait longer than any query here takes. A fifth peer is offline.
 */
class ScriptedRing : public LiveNetwork
{
  public:
    static constexpr uint32_t ORIGIN = 0;
    static constexpr uint32_t SENDER = 1;
    static constexpr uint32_t RECEIVER = 2;
    static constexpr uint32_t BYSTANDER = 3;
    static constexpr uint32_t NEWCOMER = 4;

    /** It goes to SENDER, who returns 20 and passes it on to RECEIVER, who returns 40. */
    static constexpr const char* QUERY = "18 <= x <= 45";

    explicit ScriptedRing(const std::string& protocol)
        : LiveNetwork(MakeSetup(protocol), MEMBERS + 1, MEMBERS)
    {
        network.fate = [this](const PeerAddress& from, const PeerAddress& to) {
            const auto set = m_delays.find({Find(from), Find(to)});
            return set == m_delays.end() ? std::vector{MilliSeconds(10)} : set->second;
        };
        for (const auto& peer : peers)
        {
            peer->SetUpkeep(false);
            peer->SetAttribute("QueryRetries", UintegerValue(0));
            peer->GetTransport()->SetDetectFailures(true);
            peer->GetTransport()->SetAttribute("FailureTimeout", TimeValue(Minutes(1)));
            Record(*peer, "MessageTx", m_sent);
            Record(*peer, "MessageRx", m_received);
        }
        peers[SENDER]->GetTransport()->SetAttribute("FailureTimeout", TimeValue(Seconds(5)));
        peers[ORIGIN]->Insert({{"x", 20}});
        peers[ORIGIN]->Insert({{"x", 40}});
        Wait(Seconds(1));
    }

    /** Has the datagrams from one peer to another take so long, in place of 10 ms. */
    void Delay(uint32_t from, uint32_t to, const Time& delay)
    {
        m_delays[{from, to}] = {delay};
    }

    /** Loses the datagrams from one peer to another. */
    void Lose(uint32_t from, uint32_t to)
    {
        m_delays[{from, to}] = {};
    }

    /** Restarts a peer, which has no node yet and so sends everything through its contact. */
    void ReturnWithoutANode(uint32_t peer, uint32_t contact) const
    {
        Join(peer, peer);
        ChordRing& ring = Get<ChordProtocol>(peer)->GetRing();
        ring.RemoveAllNodes();
        ring.SetContact(peers[contact]->GetAddress());
    }

    /** Starts the query, and from then on counts its messages. */
    void Ask(uint32_t origin)
    {
        m_sent.clear();
        m_received.clear();
        peers[origin]->Lookup(QUERY, MakeCallback(&ScriptedRing::NoteEnd, this));
    }

    /** Runs the simulation until the query has ended. @return its result */
    QueryResult AwaitResult()
    {
        if (m_results.empty())
        {
            Simulator::Run();
        }
        return m_results.at(0);
    }

    /** @return the query messages that one peer has handed to its transport for another */
    std::size_t CountSent(uint32_t from, uint32_t to) const
    {
        return m_sent.count({from, to});
    }

    /** @return the query messages that a peer, in any incarnation, has had from another */
    std::size_t CountReceived(uint32_t from, uint32_t to) const
    {
        return m_received.count({from, to});
    }

    /** Lets all that is under way arrive. It must end nothing twice, and leave nothing behind. */
    void Drain()
    {
        m_delays.clear();
        CheckQuiet(*this);
        EXPECT_EQ(m_results.size(), 1);
    }

  private:
    using Hop = std::pair<uint32_t, uint32_t>;

    static constexpr uint32_t MEMBERS = 4;

    /** Both protocols walk along the range, and each node on the way replies for itself. */
    static ProtocolSetup MakeSetup(const std::string& protocol)
    {
        ProtocolSetup setup =
            protocol == "maan"
                ? With(MakeProtocolSetup(protocol), {{"CarryMatches", "false"}})
                : With(MakeProtocolSetup(protocol), {{"Axes", "x"}, {"Naive", "true"}});
        setup.link = [](const PeerSet& all, int64_t) { LinkEvenly(all.GetPresent()); };
        return setup;
    }

    static void LinkEvenly(const PeerSet& members)
    {
        std::vector<ChordTable*> tables;
        for (ChordProtocol* protocol : PeerHelper::GetProtocols<ChordProtocol>(members))
        {
            tables.push_back(
                &protocol->GetRing().AddOwner(LAST_KEY / MEMBERS * (tables.size() + 1)));
        }
        for (uint32_t peer = 0; peer < MEMBERS; ++peer)
        {
            auto after = [&](uint32_t steps) {
                return tables[(peer + steps) % MEMBERS]->GetSelf();
            };
            tables[peer]->SetPredecessor(after(3));
            tables[peer]->Preset({after(1), after(2), after(3)}, {after(1), after(3)});
        }
    }

    void Record(PeerApplication& peer, const std::string& source, std::multiset<Hop>& hops)
    {
        peer.TraceConnectWithoutContext(
            source,
            Callback<void, const Transfer&>([this, &hops](const Transfer& message) {
                if (message.purpose == Purpose::Query)
                {
                    hops.emplace(Find(message.from), Find(message.to));
                }
            }));
    }

    void NoteEnd(const QueryResult& result)
    {
        m_results.push_back(result);
        Simulator::Stop();
    }

    std::map<Hop, std::vector<Time>> m_delays;
    std::multiset<Hop> m_sent;
    std::multiset<Hop> m_received;
    std::vector<QueryResult> m_results;
};

std::vector<double>
ListValuesOfX(const QueryResult& result)
{
    std::vector<double> values;
    values.reserve(result.matches.size());
    for (const Match& match : result.matches)
    {
        values.push_back(match.item.Find(0)->GetNumber());
    }
    return values;
}

/**
 * The hop from SENDER to RECEIVER is repeated 4 to 6 seconds after the query began, and the copy
 * goes on through BYSTANDER. Each of the two replies returns half of the query's credit, and
 * SENDER's takes 7 seconds. The parameters are the protocol, and whether the copy is slower still.
 */
class SpareCopy : public ::testing::TestWithParam<std::tuple<std::string, bool>>,
                  public ScriptedRing
{
  protected:
    SpareCopy()
        : ScriptedRing(std::get<0>(GetParam())),
          m_copyIsSlow(std::get<1>(GetParam()))
    {
    }

    void AskWithASlowReply()
    {
        Delay(SENDER, ORIGIN, Seconds(7));
        if (m_copyIsSlow)
        {
            Delay(SENDER, BYSTANDER, Seconds(4));
            Delay(RECEIVER, BYSTANDER, Seconds(4));
        }
        Ask(ORIGIN);
    }

    /** RECEIVER replies and crashes before its acknowledgement is out. It returns in time. */
    void RestartTheReceiver()
    {
        Lose(RECEIVER, SENDER);
        Wait(MilliSeconds(50));
        ASSERT_EQ(CountReceived(SENDER, RECEIVER), 1);
        peers[RECEIVER]->Crash();
        Delay(RECEIVER, SENDER, MilliSeconds(10));
        Wait(Seconds(4));
        ReturnWithoutANode(RECEIVER, BYSTANDER);
    }

    /** Checks the end of the query, whose copy this peer has sent to BYSTANDER. */
    void ExpectARightEnd(uint32_t forwarder)
    {
        const QueryResult result = AwaitResult();
        EXPECT_GT(CountSent(forwarder, BYSTANDER), 0);
        if (m_copyIsSlow)
        {
            EXPECT_EQ(CountReceived(forwarder, BYSTANDER), 0);
            EXPECT_EQ(result.status, QueryStatus::Complete) << "it need not wait for the copy";
            EXPECT_THAT(ListValuesOfX(result), ElementsAre(20, 40));
        }
        else
        {
            EXPECT_EQ(result.status, QueryStatus::Unreachable) << "one half has come back twice";
            EXPECT_THAT(ListValuesOfX(result), ElementsAre(40));
        }
    }

  private:
    bool m_copyIsSlow;
};

TEST_P(SpareCopy, AfterLostAcks)
{
    Lose(RECEIVER, SENDER);
    AskWithASlowReply();
    Wait(Seconds(1));
    ASSERT_EQ(CountReceived(SENDER, RECEIVER), 1);
    ASSERT_EQ(CountSent(SENDER, BYSTANDER), 0);
    ExpectARightEnd(SENDER);
    Drain();
}

TEST_P(SpareCopy, BeforeTheOriginalArrives)
{
    Delay(SENDER, RECEIVER, MilliSeconds(6500));
    AskWithASlowReply();
    Wait(Seconds(6));
    ASSERT_EQ(CountSent(SENDER, BYSTANDER), 1);
    ASSERT_EQ(CountReceived(SENDER, RECEIVER), 0);
    ExpectARightEnd(SENDER);
    EXPECT_EQ(CountReceived(SENDER, RECEIVER), 1);
    Drain();
}

TEST_P(SpareCopy, AfterARestart)
{
    // SENDER learns RECEIVER's incarnation, so it will notice the next and send the message anew.
    ASSERT_THAT(ListValuesOfX(Lookup(ORIGIN, QUERY)), ElementsAre(20, 40));
    Wait(Seconds(1));
    AskWithASlowReply();
    RestartTheReceiver();
    ExpectARightEnd(RECEIVER);
    EXPECT_EQ(CountSent(SENDER, RECEIVER), 2);
    EXPECT_EQ(CountReceived(SENDER, RECEIVER), 2);
    Drain();
}

TEST_P(SpareCopy, ByARetransmissionToTheNextIncarnation)
{
    // SENDER has never heard from RECEIVER, so its datagrams suit any incarnation.
    AskWithASlowReply();
    RestartTheReceiver();
    ExpectARightEnd(RECEIVER);
    EXPECT_EQ(CountSent(SENDER, RECEIVER), 1);
    EXPECT_EQ(CountReceived(SENDER, RECEIVER), 2);
    Drain();
}

INSTANTIATE_TEST_SUITE_P(ProtocolAndSlowCopy,
                         SpareCopy,
                         ::testing::Combine(::testing::Values("maan", "squid"), ::testing::Bool()));

/** A peer without a node asks through its contact. The parameter is the protocol. */
class RestartedContact : public ::testing::TestWithParam<std::string>, public ScriptedRing
{
  protected:
    static constexpr uint32_t CONTACT = BYSTANDER;

    RestartedContact()
        : ScriptedRing(GetParam())
    {
    }
};

TEST_P(RestartedContact, DoesNotCompleteAQueryFromARingOfItsOwn)
{
    Delay(SENDER, NEWCOMER, Seconds(4));
    Delay(RECEIVER, NEWCOMER, Seconds(4));
    Lose(CONTACT, NEWCOMER);
    ReturnWithoutANode(NEWCOMER, CONTACT);
    Ask(NEWCOMER);
    Wait(MilliSeconds(50));
    ASSERT_EQ(CountReceived(SENDER, RECEIVER), 1) << "the contact has passed the query on";

    Join(CONTACT, CONTACT);
    Delay(CONTACT, NEWCOMER, MilliSeconds(10));
    ASSERT_EQ(Get<ChordProtocol>(CONTACT)->GetRing().GetNodes().size(), 1);
    ASSERT_THAT(Get<ChordProtocol>(CONTACT)->GetNeighbors(), IsEmpty());

    // All credit comes back from that ring, which has none of the matches.
    const QueryResult result = AwaitResult();
    EXPECT_EQ(CountReceived(NEWCOMER, CONTACT), 2);
    EXPECT_THAT(result.matches, IsEmpty());
    EXPECT_EQ(result.status, QueryStatus::Unreachable);
    Drain();
}

INSTANTIATE_TEST_SUITE_P(Rings, RestartedContact, ::testing::Values("maan", "squid"));

} // namespace

} // namespace ns3::discovery::test
