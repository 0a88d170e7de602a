// SPDX-License-Identifier: GPL-2.0-only

// Each protocol here has one deliberate fault, which the conformance check must name.

#include "test-support.h"
#include "with-attributes.h"

#include "ns3/discovery-central-protocol.h"
#include "ns3/discovery-codec.h"
#include "ns3/discovery-conformance.h"
#include "ns3/discovery-flood-protocol.h"
#include "ns3/discovery-index-update-header.h"
#include "ns3/discovery-packed-matches.h"
#include "ns3/discovery-tree-protocol.h"

namespace ns3::discovery::test
{
namespace
{

using ::testing::AllOf;
using ::testing::Each;
using ::testing::Not;

enum class Mistake
{
    None,
    QueryWithoutCause,
    ReplyWithoutCause,
    CauseMadeAnew,
    QueryAsMaintenance,
    QueryAsReply,
    QueryUnseen,
    ReplyAsUpdate,
    ReplyAsQuery,
    SearchNotReported,
    QueryStaysHome,
    ChangeAsQuery,
    ChangeAsMaintenance,
    ChangeWithoutCause,
    ForwardedChangeWithoutCause,
    NoJoin,
    NoLeave,
    IdleJoin,
    IdleLeave,
    NoUpkeep,
    NoInherit
};

/** A step of a random walk, a reply to its origin, or the notice of a change. */
struct TestWalkMessage : WireHeader
{
    static constexpr uint8_t STEP = 128;
    static constexpr uint8_t REPLY = 129;
    static constexpr uint8_t NOTICE = 130;

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    void Print(std::ostream& os) const override
    {
        os << id;
    }

    void Encode(ByteWriter& writer) const override
    {
        writer.WriteByte(type);
        if (type != NOTICE)
        {
            id.Encode(writer);
            writer.WriteVarint(stepsLeft);
            EncodeQuery(writer, query);
            matches.Encode(writer);
        }
    }

    void Decode(ByteReader& reader) override
    {
        type = reader.ReadByte();
        if (type != NOTICE)
        {
            id = OperationId::Decode(reader);
            stepsLeft = reader.ReadVarint32();
            query = DecodeQuery(reader);
            matches.Decode(reader);
        }
    }

    uint8_t type{NOTICE};
    OperationId id;
    uint32_t stepsLeft{0};
    Query query;
    PackedMatches matches;
};

/**
 * Random walkers on the flood's graph, which gather matches and reply after their last step. A
 * change is announced to one neighbour, only so that there is such a message to get wrong.
 */
class TestWalk : public FloodProtocol
{
  public:
    void StartStage(const OperationId& id,
                    const Stage& stage,
                    const Time& /* deadline */,
                    const Cause& cause) override
    {
        GetPeer().DeliverMatches(id, Search(id, stage.query));
        if (GetNeighbors().empty() || Makes(Mistake::QueryStaysHome))
        {
            GetPeer().FinishQuery(id, QueryStatus::Complete);
            return;
        }
        TestWalkMessage step;
        step.type = TestWalkMessage::STEP;
        step.id = id;
        // After a single step no walker is back at the origin, so only the replies arrive there.
        step.stepsLeft = Makes(Mistake::ReplyAsUpdate) ? 1 : STEPS;
        step.query = stage.query;
        m_walking[id] = WALKERS;
        for (uint32_t walker = 0; walker < WALKERS; ++walker)
        {
            Forward(step, cause);
        }
    }

    std::vector<Stage> PlanStages(const Query& /* query */) const override
    {
        return {};
    }

    void NotifyItemChanged(ItemId /* id */,
                           const Item* /* before */,
                           const Item* /* after */,
                           const Cause& cause) override
    {
        if (cause.operation.serial != 0 && !GetNeighbors().empty())
        {
            GetPeer().Send(GetNeighbors().front(),
                           TestWalkMessage(),
                           Makes(Mistake::ChangeAsQuery)         ? Purpose::Query
                           : Makes(Mistake::ChangeAsMaintenance) ? Purpose::Maintenance
                                                                 : Purpose::Update,
                           cause);
        }
    }

    void Receive(const PeerAddress& from, ByteReader bytes, const Cause& cause) override
    {
        if (bytes.PeekByte() < TestWalkMessage::STEP)
        {
            FloodProtocol::Receive(from, bytes, cause);
            return;
        }
        TestWalkMessage message;
        message.DecodeWhole(bytes);
        if (message.type == TestWalkMessage::STEP)
        {
            const Cause given = Makes(Mistake::QueryUnseen) ? Cause{message.id} : cause;
            Visit(std::move(message), given);
        }
        else if (message.type == TestWalkMessage::REPLY)
        {
            GetPeer().DeliverMatches(message.id, message.matches.Unpack(*GetPeer().GetSchema()));
            if (--m_walking[message.id] == 0)
            {
                GetPeer().FinishQuery(message.id, QueryStatus::Complete);
            }
        }
    }

  protected:
    virtual bool Makes(Mistake mistake) const = 0;

  private:
    static constexpr uint32_t WALKERS = 8;
    static constexpr uint32_t STEPS = 16;

    std::vector<Match> Search(const OperationId& id, const Query& query)
    {
        if (!Makes(Mistake::SearchNotReported))
        {
            return GetPeer().FindLocalMatches(id, query);
        }
        std::vector<Match> matches;
        for (const auto& [itemId, item] : GetPeer().GetRepository().GetItems())
        {
            if (query.Matches(item))
            {
                matches.push_back({GetPeer().GetAddress(), itemId, item});
            }
        }
        return matches;
    }

    void Visit(TestWalkMessage message, const Cause& cause)
    {
        message.matches.Append(Search(message.id, message.query));
        if (--message.stepsLeft > 0 && !GetNeighbors().empty())
        {
            Forward(message, Makes(Mistake::CauseMadeAnew) ? Cause{cause.operation} : cause);
            return;
        }
        message.type = TestWalkMessage::REPLY;
        GetPeer().Send(message.id.origin,
                       message,
                       Makes(Mistake::ReplyAsUpdate)  ? Purpose::Update
                       : Makes(Mistake::ReplyAsQuery) ? Purpose::Query
                                                      : Purpose::Reply,
                       Makes(Mistake::ReplyWithoutCause) ? Cause() : cause);
    }

    void Forward(const TestWalkMessage& step, const Cause& cause)
    {
        const std::vector<PeerAddress> neighbors = GetNeighbors();
        const bool unseen = Makes(Mistake::QueryUnseen);
        GetPeer().Send(neighbors[GetPeer().DrawBelow(neighbors.size())],
                       step,
                       Makes(Mistake::QueryAsMaintenance) || unseen ? Purpose::Maintenance
                       : Makes(Mistake::QueryAsReply)               ? Purpose::Reply
                                                                    : Purpose::Query,
                       Makes(Mistake::QueryWithoutCause) || unseen ? Cause() : cause);
    }

    std::map<OperationId, uint32_t> m_walking;
};

/** A protocol that makes one mistake, and is otherwise its base class. */
template <typename Base, Mistake Made>
class Mistaken : public Base
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId(typeid(Mistaken).name())
                                .SetParent(Base::GetTypeId())
                                .template AddConstructor<Mistaken>();
        return tid;
    }

    void NotifyItemChanged(ItemId id,
                           const Item* before,
                           const Item* after,
                           const Cause& cause) override
    {
        const Cause given = Made == Mistake::ChangeWithoutCause ? Cause() : cause;
        Base::NotifyItemChanged(id, before, after, given);
    }

    void Receive(const PeerAddress& from, ByteReader message, const Cause& cause) override
    {
        const bool drop = Made == Mistake::ForwardedChangeWithoutCause &&
                          message.PeekByte() == IndexUpdateHeader::TYPE;
        Base::Receive(from, message, drop ? Cause() : cause);
    }

    void Join(const PeerAddress& contact) override
    {
        if (Made == Mistake::NoJoin)
        {
            DiscoveryProtocol::Join(contact); // NOLINT(bugprone-parent-virtual-call)
        }
        else if (Made != Mistake::IdleJoin)
        {
            Base::Join(contact);
        }
        m_idle = Made == Mistake::IdleJoin;
    }

    void Leave() override
    {
        if (Made == Mistake::NoLeave)
        {
            DiscoveryProtocol::Leave(); // NOLINT(bugprone-parent-virtual-call)
        }
        else if (Made != Mistake::IdleLeave)
        {
            Base::Leave();
        }
    }

    void KeepUp() override
    {
        if (!m_idle)
        {
            Base::KeepUp();
        }
    }

    void Inherit(const DiscoveryProtocol& crashed) override
    {
        if (Made != Mistake::NoInherit)
        {
            Base::Inherit(crashed);
        }
    }

  private:
    // Upkeep would make up for some of the mistakes.
    bool m_idle{Made == Mistake::NoUpkeep || Made == Mistake::IdleLeave};
};

template <Mistake Made>
class WalkWith : public TestWalk
{
  protected:
    bool Makes(Mistake mistake) const override
    {
        return mistake == Made;
    }
};

template <typename Base, Mistake Made>
ProtocolSetup
MakeMistaken(const std::string& linkedAs)
{
    ProtocolSetup setup = MakeProtocolSetup(linkedAs);
    setup.typeId = Mistaken<Base, Made>::GetTypeId().GetName();
    return setup;
}

template <Mistake Made>
ProtocolSetup
MakeTestWalk()
{
    ProtocolSetup setup = MakeMistaken<WalkWith<Made>, Made>("flood");
    setup.findsAll = false;
    return setup;
}

/** @return the failures of two small trials, one of them with loss */
std::vector<std::string>
FailInSmallTrials(const ProtocolSetup& setup)
{
    ConformanceSettings settings;
    settings.firstSeed = 4;
    settings.trials = 2;
    settings.largePeers = 0;
    settings.churnTrials = 0;
    return CheckConformance(setup, settings).failures;
}

/** @return the failures of a churn trial, and of a small trial with a single peer */
std::vector<std::string>
FailUnderChurn(const ProtocolSetup& setup)
{
    ConformanceSettings settings;
    settings.trials = 1;
    settings.largePeers = 0;
    settings.churnTrials = 1;
    return CheckConformance(setup, settings).failures;
}

auto
Says(const std::string& fault, const std::string& advice)
{
    return AllOf(Not(IsEmpty()), Each(AllOf(HasSubstr(fault), HasSubstr(advice))));
}

TEST(ConformanceOfPartialAnswers, PassesARandomWalk)
{
    ConformanceSettings settings;
    settings.trials = 10;
    const ConformanceReport report = CheckConformance(MakeTestWalk<Mistake::None>(), settings);
    EXPECT_THAT(report.failures, IsEmpty());
    EXPECT_EQ(report.queries, 360);
    EXPECT_EQ(report.largeQueries, 12);
    EXPECT_EQ(report.churnQueries, 2 * (5 * 12 + 4 + 8));
    EXPECT_GT(report.checkedMessages, report.queries);
}

TEST(ConformanceOfPartialAnswers, CatchesAQueryThatStaysHome)
{
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::QueryStaysHome>()),
                Says("no query found an item of another peer", "must leave their origin"));
}

TEST(ConformanceOfAccounting, CatchesADroppedCause)
{
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::QueryWithoutCause>()),
                Says("Purpose::Query without the Cause of a query", "the unchanged Cause"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::ReplyWithoutCause>()),
                Says("Purpose::Reply without the Cause of a query", "the unchanged Cause"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::CauseMadeAnew>()),
                Says("the radius would be wrong", "the unchanged Cause"));
}

TEST(ConformanceOfAccounting, CatchesTheDroppedCauseOfAChange)
{
    const auto saysSo = Says("without the Cause of the change", "the unchanged Cause");
    EXPECT_THAT(
        FailInSmallTrials(MakeMistaken<CentralProtocol, Mistake::ChangeWithoutCause>("central")),
        saysSo);
    EXPECT_THAT(
        FailInSmallTrials(MakeMistaken<TreeProtocol, Mistake::ForwardedChangeWithoutCause>("tree")),
        saysSo);
}

TEST(ConformanceOfAccounting, CatchesAWrongPurpose)
{
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::QueryAsMaintenance>()),
                Says("only under Purpose::Maintenance", "Send a query with Purpose::Query"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::QueryAsReply>()),
                Says("only under Purpose::Reply", "Send a query with Purpose::Query"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::ReplyAsUpdate>()),
                Says("only under Purpose::Update", "Send matches with Purpose::Reply"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::ReplyAsQuery>()),
                Says("no message had Purpose::Reply", "with Purpose::Reply"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::ChangeAsQuery>()),
                Says("Purpose::Query for a change", "with Purpose::Update"));
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::ChangeAsMaintenance>()),
                Says("updateSpan would be 0", "with Purpose::Update"));
}

TEST(ConformanceOfAccounting, CatchesASearchThatIsNotReported)
{
    EXPECT_THAT(FailInSmallTrials(MakeTestWalk<Mistake::SearchNotReported>()),
                Says("than the peers reported finding", "ReportSearch()"));
}

TEST(ConformanceOfAccounting, LetsOnlyADhtWithItsOwnSocketCarryQueriesUnseen)
{
    ProtocolSetup setup = MakeTestWalk<Mistake::QueryUnseen>();
    EXPECT_THAT(FailInSmallTrials(setup), Says("that it had not received", "the unchanged Cause"));
    setup.link = [link = setup.link](const PeerSet& peers, int64_t stream) {
        link(peers, stream);
        TrafficCounters foreign;
        foreign.sent[static_cast<std::size_t>(Purpose::Maintenance)].datagrams = 1;
        peers.Find(0)->GetTransport()->CountForeign(foreign);
    };
    EXPECT_THAT(FailInSmallTrials(setup), IsEmpty());
}

TEST(ConformanceUnderChurn, CatchesAMissingJoinOrLeave)
{
    ProtocolSetup noJoin = MakeMistaken<FloodProtocol, Mistake::NoJoin>("flood");
    EXPECT_THAT(FailUnderChurn(noJoin),
                Says("survivesChurn is set", "Override DiscoveryProtocol::Join()"));
    EXPECT_THAT(FailUnderChurn(MakeMistaken<FloodProtocol, Mistake::NoLeave>("flood")),
                Says("survivesChurn is set", "Override DiscoveryProtocol::Leave()"));
    noJoin.survivesChurn = false;
    EXPECT_THAT(FailUnderChurn(noJoin), IsEmpty());
}

TEST(ConformanceUnderChurn, NamesTheStepFromWhichThereIsNoRecovery)
{
    EXPECT_THAT(FailUnderChurn(MakeMistaken<CentralProtocol, Mistake::IdleJoin>("central")),
                Says("after peers joined", "Join() must"));
    EXPECT_THAT(FailUnderChurn(MakeMistaken<CentralProtocol, Mistake::IdleLeave>("central")),
                Says("after peers left", "Leave() must"));
    EXPECT_THAT(FailUnderChurn(MakeMistaken<CentralProtocol, Mistake::NoUpkeep>("central")),
                Says("after peers crashed", "KeepUp() and NotifyUnreachable() must"));
    EXPECT_THAT(FailUnderChurn(MakeMistaken<CentralProtocol, Mistake::NoInherit>("central")),
                Says("returned", "Inherit()"));
}

TEST(ConformanceUnderChurn, CatchesALinkToAPeerThatIsOffline)
{
    ProtocolSetup setup = MakeProtocolSetup("central");
    setup.link = [](const PeerSet& peers, int64_t) {
        uint32_t server = peers.GetN() - 1;
        while (server > 0 && peers.Find(server)->IsOnline())
        {
            --server;
        }
        for (CentralProtocol* protocol : PeerHelper::GetProtocols<CentralProtocol>(peers))
        {
            protocol->SetServer(peers.GetAddress(server));
        }
    };
    EXPECT_THAT(FailUnderChurn(setup), Says("with some peers offline", "GetPresent()"));
    // A missing Join() is the more basic fault, so the check names that one.
    setup.typeId = Mistaken<CentralProtocol, Mistake::NoJoin>::GetTypeId().GetName();
    EXPECT_THAT(FailUnderChurn(setup), Says("survivesChurn is set", "Join()"));
}

TEST(ConformanceUnderChurn, CatchesAWalkWhoseNewPeersStayAlone)
{
    EXPECT_THAT(FailUnderChurn(MakeTestWalk<Mistake::IdleJoin>()),
                Says("none of those peers found an item of another peer", "Join() must"));
}

TEST(ConformanceOfALargeNetwork, CatchesAWalkThatIsTooShortForIt)
{
    // On a ring, a flood is two walks. These two reach 180 other peers, which is 60% of 300.
    ProtocolSetup setup = With(MakeProtocolSetup("flood"), {{"Ttl", "90"}});
    setup.survivesChurn = false;
    setup.link = [](const PeerSet& peers, int64_t) {
        const auto protocols = PeerHelper::GetProtocols<FloodProtocol>(peers);
        const uint32_t size = peers.GetN();
        for (uint32_t i = 0; i < (size > 2 ? size : size - 1); ++i)
        {
            protocols[i]->AddNeighbor(peers.GetAddress((i + 1) % size));
            protocols[(i + 1) % size]->AddNeighbor(peers.GetAddress(i));
        }
    };
    ConformanceSettings settings;
    settings.trials = 10;
    const ConformanceReport report = CheckConformance(setup, settings);
    EXPECT_EQ(report.queries, 360);
    EXPECT_THAT(report.failures, Says("in the large trial", "a bound on hops"));
    setup.findsAll = false;
    EXPECT_THAT(CheckConformance(setup, settings).failures, IsEmpty());
}

} // namespace
} // namespace ns3::discovery::test
