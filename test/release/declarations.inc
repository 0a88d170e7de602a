// A use of each public declaration of release 0.1.0. Never change this file.
static_assert(static_cast<int>(AttributeType::Real) == 0);
static_assert(static_cast<int>(AttributeType::Integer) == 1);
static_assert(static_cast<int>(AttributeType::String) == 2);
static_assert(static_cast<int>(LinkState::Offered) == 0);
static_assert(static_cast<int>(LinkState::Live) == 1);
static_assert(static_cast<int>(LinkState::Lost) == 2);
static_assert(static_cast<int>(QueryStatus::Complete) == 0);
static_assert(static_cast<int>(QueryStatus::Timeout) == 1);
static_assert(static_cast<int>(QueryStatus::Unreachable) == 2);
static_assert(static_cast<int>(QueryStatus::Stopped) == 3);
static_assert(static_cast<int>(LinkRole::Parent) == 0);
static_assert(static_cast<int>(LinkRole::Child) == 1);
static_assert(static_cast<int>(LinkRole::External) == 2);
static_assert(static_cast<int>(GroupGraph::ScaleFree) == 0);
static_assert(static_cast<int>(GroupGraph::Uniform) == 1);
static_assert(static_cast<int>(GroupGraph::Random) == 2);
static_assert(static_cast<int>(GroupGraph::Chain) == 3);
static_assert(static_cast<int>(IndexPlane::Link) == 0);
static_assert(static_cast<int>(IndexPlane::External) == 1);
static_assert(static_cast<int>(Purpose::Query) == 0);
static_assert(static_cast<int>(Purpose::Reply) == 1);
static_assert(static_cast<int>(Purpose::Update) == 2);
static_assert(static_cast<int>(Purpose::Maintenance) == 3);
static_assert(static_cast<int>(Purpose::Ack) == 4);
static_assert(static_cast<int>(GraphFormat::Graphml) == 0);
static_assert(static_cast<int>(GraphFormat::Dot) == 1);
static_assert(static_cast<int>(TreeShape::Balanced) == 0);
static_assert(static_cast<int>(TreeShape::Random) == 1);
static_assert(static_cast<int>(TreeShape::Proximity) == 2);
static_assert(static_cast<int>(DecimalMark::Point) == 0);
static_assert(static_cast<int>(DecimalMark::Comma) == 1);
static_assert(static_cast<int>(BinRule::EqualWidth) == 0);
static_assert(static_cast<int>(BinRule::Logarithmic) == 1);
static_assert(static_cast<int>(BinRule::EqualDepth) == 2);
static_assert(static_cast<int>(BinRule::Hashed) == 3);
static_assert(static_cast<int>(IndexKind::Bitmap) == 0);
static_assert(static_cast<int>(IndexKind::Joint) == 1);
static_assert(static_cast<int>(IndexKind::Histogram) == 2);
static_assert(static_cast<int>(IndexKind::None) == 3);
static_assert(static_cast<int>(UnderlayKind::Ip) == 0);
static_assert(static_cast<int>(UnderlayKind::Fast) == 1);
static_assert(static_cast<int>(Routing::Table) == 0);
static_assert(static_cast<int>(Routing::Nix) == 1);
static_assert(static_cast<int>(Routing::Global) == 2);
static_assert(static_cast<int>(ChurnModel::None) == 0);
static_assert(static_cast<int>(ChurnModel::Exponential) == 1);
static_assert(static_cast<int>(ChurnModel::Weibull) == 2);
static_assert(static_cast<int>(ChurnModel::Pareto) == 3);
static_assert(static_cast<int>(ChurnModel::Kad) == 4);
static_assert(static_cast<int>(ChurnModel::Trace) == 5);
static_assert(static_cast<int>(KeywordQuery::One) == 0);
static_assert(static_cast<int>(KeywordQuery::Several) == 1);
static_assert(static_cast<int>(KeywordQuery::Range) == 2);
using discovery::ItemId;
using discovery::NamedValues;
using discovery::AttributeId;
using discovery::CurvePoint;
using discovery::FieldId;
using discovery::Fields;
using discovery::RingKey;
using discovery::Figure;
using discovery::GroupId;
using discovery::Bytes;
using discovery::MAX_DIMENSIONS;
using discovery::RING_BITS;
using discovery::LAST_KEY;
using discovery::SEQUENCE_WINDOW;
using discovery::MAX_INCARNATION;
using discovery::PURPOSE_NAMES;
using discovery::SEND_UNCHANGING;
using discovery::FIBER_NANOSECONDS_PER_KM;
static_assert(GIVES<Query, decltype(ParseQuery(Some<std::string_view>(), Some<const Schema&>()))>);
static_assert(GIVES<Query, decltype(operator&&(Some<Query>(), Some<Query>()))>);
static_assert(GIVES<Query, decltype(operator||(Some<Query>(), Some<Query>()))>);
static_assert(GIVES<bool, decltype(IsNameCharacter(Some<char>()))>);
static_assert(GIVES<std::optional<std::size_t>, decltype(FindName(Some<const std::vector<std::string>&>(), Some<std::string_view>()))>);
static_assert(GIVES<RingKey, decltype(HashToKey(Some<std::string_view>()))>);
static_assert(GIVES<std::string, decltype(KeyToString(Some<RingKey>()))>);
static_assert(GIVES<Figure, decltype(Divide(Some<double>(), Some<double>()))>);
static_assert(GIVES<double, decltype(ToMilliseconds(Some<const Time&>()))>);
static_assert(GIVES<void, decltype(EncodeKey(Some<ByteWriter&>(), Some<RingKey>()))>);
static_assert(GIVES<RingKey, decltype(DecodeKey(Some<ByteReader&>()))>);
static_assert(GIVES<std::string_view, decltype(ToString(Some<QueryStatus>()))>);
static_assert(GIVES<void, decltype(SortMatches(Some<std::vector<Match>&>()))>);
static_assert(GIVES<void, decltype(SelectMatches(Some<std::vector<Match>&>(), Some<const Selection&>()))>);
static_assert(GIVES<std::vector<Stage>, decltype(PlanStagesByHops(Some<const Query&>()))>);
static_assert(GIVES<std::vector<Stage>, decltype(PlanStagesByValue(Some<const Query&>(), Some<AttributeId>(), Some<const Bins&>()))>);
static_assert(GIVES<std::size_t, decltype(ChooseNextStage(Some<const std::vector<Stage>&>(), Some<std::size_t>(), Some<std::size_t>()))>);
static_assert(GIVES<void, decltype(EncodeValue(Some<ByteWriter&>(), Some<AttributeId>(), Some<const Value&>()))>);
static_assert(GIVES<Item::Entry, decltype(DecodeValue(Some<ByteReader&>()))>);
static_assert(GIVES<void, decltype(EncodeItem(Some<ByteWriter&>(), Some<const Item&>()))>);
static_assert(GIVES<Item, decltype(DecodeItem(Some<ByteReader&>()))>);
static_assert(GIVES<void, decltype(EncodeQuery(Some<ByteWriter&>(), Some<const Query&>()))>);
static_assert(GIVES<Query, decltype(DecodeQuery(Some<ByteReader&>()))>);
static_assert(GIVES<void, decltype(EncodeBitmap(Some<ByteWriter&>(), Some<const Bitmap&>()))>);
static_assert(GIVES<Bitmap, decltype(DecodeBitmap(Some<ByteReader&>()))>);
static_assert(GIVES<void, decltype(EncodeRising(Some<ByteWriter&>(), Some<const std::vector<uint32_t>&>()))>);
static_assert(GIVES<std::vector<uint32_t>, decltype(DecodeRising(Some<ByteReader&>()))>);
using discovery::CheckReceived;
using discovery::DecodeChecked;
static_assert(GIVES<std::ostream&, decltype(operator<<(Some<std::ostream&>(), Some<const PeerAddress&>()))>);
static_assert(GIVES<Time, decltype(GetFiberDelay(Some<const Coordinates&>(), Some<const Coordinates&>()))>);
static_assert(GIVES<ConformanceReport, decltype(CheckConformance(Some<const ProtocolSetup&>()))>);
static_assert(GIVES<ConformanceReport, decltype(CheckConformance(Some<const ProtocolSetup&>(), Some<const ConformanceSettings&>()))>);
static_assert(GIVES<void, decltype(CountForeignTraffic(Some<const ApplicationContainer&>(), Some<uint16_t>()))>);
static_assert(GIVES<RouterGraph, decltype(ReadTopology(Some<const std::string&>()))>);
static_assert(GIVES<RouterGraph, decltype(ReadTopology(Some<const std::string&>(), Some<const TopologyOptions&>()))>);
static_assert(GIVES<RouterGraph, decltype(ImportTopology(Some<const TopologyReader&>()))>);
static_assert(GIVES<RouterGraph, decltype(ImportTopology(Some<const TopologyReader&>(), Some<const TopologyOptions&>()))>);
static_assert(GIVES<int, decltype(RunProgram(Some<const std::vector<std::string>&>()))>);
static_assert(GIVES<int, decltype(RunProgram(Some<const std::vector<std::string>&>(), Some<const std::vector<ProtocolSetup>&>()))>);
static_assert(GIVES<std::vector<std::string>, decltype(GetProtocolNames())>);
static_assert(GIVES<ProtocolSetup, decltype(MakeProtocolSetup(Some<const std::string&>()))>);
static_assert(GIVES<ProtocolSetup, decltype(MakeProtocolSetup(Some<const std::string&>(), Some<const ScenarioSettings&>()))>);
static_assert(GIVES<RouterGraph, decltype(MakeBackbone())>);
struct UsesAdaptiveProtocol : AdaptiveProtocol
{
    using Self = discovery::AdaptiveProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesAlarm : Alarm
{
    using Self = discovery::Alarm;
    using Alarm::Set;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Cancel())>);
    }
};
struct UsesBins : Bins
{
    using Self = discovery::Bins;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const AttributeSpec&>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const AttributeSpec&>(), Some<uint32_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetCapacity(Some<const AttributeSpec&>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetN())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().Locate(Some<const Value&>()))>);
        static_assert(GIVES<BitRange, decltype(Some<const Self&>().Cover(Some<const Predicate&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsInside(Some<uint32_t>(), Some<const Predicate&>()))>);
        static_assert(GIVES<double, decltype(Some<const Self&>().GetShareInside(Some<uint32_t>(), Some<const Predicate&>()))>);
        static_assert(GIVES<const std::vector<Value>&, decltype(Some<const Self&>().GetCuts())>);
    }
};
struct UsesBitmap : Bitmap
{
    using Self = discovery::Bitmap;
    using Bitmap::Words;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(WORD_BITS)>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().CountWords(Some<uint32_t>()))>);
        static_assert(GIVES<Bitmap, decltype(Some<Self&>().MakeFull(Some<uint32_t>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().AnyIn(Some<const uint64_t*>(), Some<BitRange>()))>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Set(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Set(Some<uint32_t>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetAll(Some<BitRange>()))>);
        static_assert(GIVES<Words&, decltype(Some<Self&>().GetWords())>);
        static_assert(GIVES<bool, decltype(operator==(Some<const Bitmap&>(), Some<const Bitmap&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().AnyIn(Some<BitRange>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetExtent())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().Count())>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(Some<const Self&>().GetSetBits())>);
        static_assert(GIVES<const Words&, decltype(Some<const Self&>().GetWords())>);
    }
};
struct UsesByteReader : ByteReader
{
    using Self = discovery::ByteReader;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const uint8_t*>(), Some<std::size_t>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const Bytes&>()))>);
        static_assert(GIVES<const uint8_t*, decltype(Some<Self&>().ReadBytes(Some<std::size_t>()))>);
        static_assert(GIVES<uint8_t, decltype(Some<Self&>().ReadByte())>);
        static_assert(GIVES<uint64_t, decltype(Some<Self&>().ReadFixed(Some<uint32_t>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<Self&>().ReadVarint())>);
        static_assert(GIVES<uint64_t, decltype(Some<Self&>().ReadVarint(Some<uint64_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().ReadVarint32())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().ReadVarint32(Some<uint32_t>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<Self&>().ReadCount())>);
        static_assert(GIVES<Bytes, decltype(Some<Self&>().ReadSized())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Require(Some<bool>(), Some<const char*>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetRemaining())>);
        static_assert(GIVES<uint8_t, decltype(Some<const Self&>().PeekByte())>);
        static_assert(GIVES<Bytes, decltype(Some<const Self&>().CopyRest())>);
    }
};
struct UsesByteSpool : ByteSpool
{
    using Self = discovery::ByteSpool;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().Add(Some<uint64_t>(), Some<const Bytes&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetN())>);
    }
    struct UsesReader : Reader
    {
        using Self = discovery::ByteSpool::Reader;
        void Use()
        {
            static_assert(GIVES<Self, decltype(Self(Some<const ByteSpool&>()))>);
            static_assert(GIVES<std::optional<ByteReader>, decltype(Some<Self&>().Next())>);
        }
    };
};
struct UsesByteWriter : ByteWriter
{
    using Self = discovery::ByteWriter;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<Bytes&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().WriteByte(Some<uint8_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().WriteFixed(Some<uint64_t>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().WriteVarint(Some<uint64_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().WriteBytes(Some<const uint8_t*>(), Some<std::size_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().WriteSized(Some<const Bytes&>()))>);
    }
};
struct UsesCauseTag : CauseTag
{
    using Self = discovery::CauseTag;
    void Use()
    {
        static_assert(GIVES<Purpose, decltype(purpose)>);
        static_assert(GIVES<Cause, decltype(cause)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesCentralHelper : CentralHelper
{
    using Self = discovery::CentralHelper;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().SetConverged(Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Install(Some<const PeerSet&>()))>);
    }
};
struct UsesCentralProtocol : CentralProtocol
{
    using Self = discovery::CentralProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<std::vector<Filing>, decltype(Some<Self&>().File(Some<const Item&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetServer(Some<const PeerAddress&>()))>);
        static_assert(GIVES<std::vector<Record>, decltype(Some<Self&>().TakeUnsent())>);
        static_assert(GIVES<RecordStore&, decltype(Some<Self&>().GetStore())>);
    }
};
struct UsesChordControlHeader : ChordControlHeader
{
    using Self = discovery::ChordControlHeader;
    void Use()
    {
        static_assert(static_cast<int>(Kind::Join) == 0);
        static_assert(static_cast<int>(Kind::Welcome) == 1);
        static_assert(static_cast<int>(Kind::Refusal) == 2);
        static_assert(static_cast<int>(Kind::HandOver) == 3);
        static_assert(static_cast<int>(Kind::HandOverDone) == 4);
        static_assert(static_cast<int>(Kind::NewSuccessor) == 5);
        static_assert(static_cast<int>(Kind::Gone) == 6);
        static_assert(static_cast<int>(Kind::Stabilize) == 7);
        static_assert(static_cast<int>(Kind::Neighbors) == 8);
        static_assert(static_cast<int>(Kind::Find) == 9);
        static_assert(static_cast<int>(Kind::Found) == 10);
        static_assert(static_cast<int>(Kind::Ping) == 11);
        static_assert(static_cast<int>(Kind::Scout) == 12);
        static_assert(static_cast<int>(Kind::Candidates) == 13);
        static_assert(static_cast<int>(Kind::Race) == 14);
        static_assert(static_cast<int>(Kind::Echo) == 15);
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Kind, decltype(kind)>);
        static_assert(GIVES<uint32_t, decltype(slot)>);
        static_assert(GIVES<uint32_t, decltype(number)>);
        static_assert(GIVES<ChordNode, decltype(subject)>);
        static_assert(GIVES<std::vector<ChordNode>, decltype(nodes)>);
        static_assert(GIVES<Bytes, decltype(payload)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesChordHelper : ChordHelper
{
    using Self = discovery::ChordHelper;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().SetConverged(Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetInitialMembers(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Install(Some<const PeerSet&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().ScheduleJoins(Some<const PeerSet&>(), Some<const Time&>()))>);
    }
};
struct UsesChordListener : ChordListener
{
    using Self = discovery::ChordListener;
    void Post(const PeerAddress&, const WireHeader&, Purpose, const Cause&) override;
    void Deliver(const ChordTable&, RingKey, ByteReader, const Cause&) override;
    Bytes Export(const KeyArc&) override;
    void Import(ByteReader) override;
    void NotifyJoined(uint32_t, bool) override;
    void NotifyInherited(const KeyArc&) override;
    void Scatter(ByteReader) override;
    void MarkRepeat(Bytes&) override;
    void NotifyContacted(const PeerAddress&) override;
    bool DetectsFailures() const override;
    bool HasJustReturned() const override;
    uint32_t TakeSlot() override;
    void NotifyFound(uint32_t, const ChordNode&, uint32_t) override;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().Post(Some<const PeerAddress&>(), Some<const WireHeader&>(), Some<Purpose>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Deliver(Some<const ChordTable&>(), Some<RingKey>(), Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<Bytes, decltype(Some<Self&>().Export(Some<const KeyArc&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Import(Some<ByteReader>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyJoined(Some<uint32_t>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyInherited(Some<const KeyArc&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Scatter(Some<ByteReader>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().MarkRepeat(Some<Bytes&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyContacted(Some<const PeerAddress&>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().DetectsFailures())>);
        static_assert(GIVES<bool, decltype(Some<Self&>().HasJustReturned())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().TakeSlot())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyFound(Some<uint32_t>(), Some<const ChordNode&>(), Some<uint32_t>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesChordListener>);
struct UsesChordProtocol : ChordProtocol
{
    using Self = discovery::ChordProtocol;
    using ChordProtocol::KeyLookupCallback;
    void NotifyConnected() override;
    void BeginSearch(SearchHeader, const Cause&) override;
    void Collect(const OperationId&, std::vector<Match>, bool, const Cause&) override;
    std::vector<Match> SearchLocally(const KeyRange&, const SearchHeader&) override;
    std::vector<KeyRange> Divide(const ChordTable&, const KeyRange&, const SearchHeader&) override;
    void Dispatch(const ChordTable*, std::vector<KeyRange>, SearchHeader, const Cause&) override;
    void HandleSearch(const ChordTable&, RingKey, SearchHeader, const Cause&) override;
    void AddInitialNodes() override;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<void, decltype(Some<Self&>().FindOwner(Some<RingKey>(), Some<KeyLookupCallback>()))>);
        static_assert(GIVES<ChordRing&, decltype(Some<Self&>().GetRing())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyConnected())>);
        static_assert(GIVES<void, decltype(Some<Self&>().ScoutFingers())>);
        static_assert(GIVES<void, decltype(SendSearch(Some<SearchHeader>(), Some<const KeyRange&>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(SendSearch(Some<SearchHeader>(), Some<const KeyRange&>(), Some<const Cause&>(), Some<const std::optional<ChordNode>&>()))>);
        static_assert(GIVES<std::vector<RingKey>, decltype(Some<const Self&>().GetInitialIds())>);
        static_assert(GIVES<bool, decltype(IsDoubtful(Some<const OperationId&>()))>);
        static_assert(GIVES<bool, decltype(CanSend())>);
    }
};
struct UsesChordRing : ChordRing
{
    using Self = discovery::ChordRing;
    void Use()
    {
        static_assert(GIVES<std::size_t, decltype(MAX_WAITING)>);
        static_assert(GIVES<Self, decltype(Self(Some<ChordListener&>(), Some<const PeerAddress&>(), Some<const Options&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetContact(Some<const PeerAddress&>()))>);
        static_assert(GIVES<ChordTable&, decltype(Some<Self&>().AddOwner(Some<RingKey>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().AddNode(Some<RingKey>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RemoveNode(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RemoveAllNodes())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Route(Some<RingKey>(), Some<const WireHeader&>(), Some<Purpose>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Route(Some<RingKey>(), Some<const WireHeader&>(), Some<Purpose>(), Some<const Cause&>(), Some<const std::optional<ChordNode>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Find(Some<RingKey>(), Some<uint32_t>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Stabilize())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Scout(Some<std::optional<uint32_t>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ForgetPeer(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Reroute(Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Receive(Some<const PeerAddress&>(), Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<ChordRouteHeader, decltype(Some<Self&>().MakeProbe(Some<const ChordNode&>()))>);
        static_assert(GIVES<const std::optional<PeerAddress>&, decltype(Some<const Self&>().GetContact())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().CanRoute())>);
        static_assert(GIVES<std::vector<const ChordTable*>, decltype(Some<const Self&>().GetNodes())>);
        static_assert(GIVES<const ChordTable*, decltype(Some<const Self&>().FindNode(Some<uint32_t>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsSettled())>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetNPending())>);
    }
    struct UsesOptions : Options
    {
        using Self = discovery::ChordRing::Options;
        void Use()
        {
            static_assert(GIVES<uint32_t, decltype(successors)>);
            static_assert(GIVES<uint32_t, decltype(hopLimit)>);
            static_assert(GIVES<bool, decltype(routeBySuccessors)>);
            static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<bool>()})>);
        }
    };
};
struct UsesChordRouteHeader : ChordRouteHeader
{
    using Self = discovery::ChordRouteHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Purpose, decltype(purpose)>);
        static_assert(GIVES<bool, decltype(last)>);
        static_assert(GIVES<uint32_t, decltype(slot)>);
        static_assert(GIVES<uint32_t, decltype(hops)>);
        static_assert(GIVES<RingKey, decltype(key)>);
        static_assert(GIVES<Bytes, decltype(payload)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<ByteReader, decltype(Some<Self&>().DecodeAround(Some<ByteReader&>()))>);
    }
};
struct UsesChordTable : ChordTable
{
    using Self = discovery::ChordTable;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const ChordNode&>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Preset(Some<const std::vector<ChordNode>&>(), Some<const std::vector<ChordNode>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetPredecessor(Some<const ChordNode&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Learn(Some<const ChordNode&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().LearnSuccessors(Some<const std::vector<ChordNode>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().LearnFinger(Some<uint32_t>(), Some<const ChordNode&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().OfferShortcut(Some<const ChordNode&>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Forget(Some<const ChordNode&>()))>);
        static_assert(GIVES<const ChordNode&, decltype(Some<const Self&>().GetSelf())>);
        static_assert(GIVES<const ChordNode&, decltype(Some<const Self&>().GetPredecessor())>);
        static_assert(GIVES<KeyArc, decltype(Some<const Self&>().GetArc())>);
        static_assert(GIVES<const std::vector<ChordNode>&, decltype(Some<const Self&>().GetSuccessors())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetMaxSuccessors())>);
        static_assert(GIVES<const std::vector<ChordNode>&, decltype(Some<const Self&>().GetFingers())>);
        static_assert(GIVES<const ChordNode&, decltype(Some<const Self&>().GetSuccessor())>);
        static_assert(GIVES<std::optional<ChordNode>, decltype(Some<const Self&>().FindOwner(Some<RingKey>()))>);
        static_assert(GIVES<ChordHop, decltype(Some<const Self&>().FindNextHop(Some<RingKey>(), Some<bool>()))>);
        static_assert(GIVES<std::vector<KeyRange>, decltype(Some<const Self&>().CutAtKnownNodes(Some<const KeyRange&>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetLevelAfter(Some<const ChordNode&>()))>);
        static_assert(GIVES<const ChordNode&, decltype(Some<const Self&>().GetShortcut(Some<const ChordNode&>()))>);
    }
};
struct UsesChurnHelper : ChurnHelper
{
    using Self = discovery::ChurnHelper;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(MAX_CHANGES)>);
        static_assert(GIVES<Self, decltype(Self(Some<ChurnSettings>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Apply(Some<Timeline&>()))>);
        static_assert(GIVES<const std::vector<std::string>&, decltype(Some<const Self&>().GetNotes())>);
    }
};
struct UsesCountUpdateHeader : CountUpdateHeader
{
    using Self = discovery::CountUpdateHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<CountUpdate, decltype(update)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesCreditTally : CreditTally
{
    using Self = discovery::CreditTally;
    void Use()
    {
        static_assert(GIVES<bool, decltype(Some<Self&>().Add(Some<Credit>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsDoubtful())>);
    }
};
struct UsesCurveBox : CurveBox
{
    using Self = discovery::CurveBox;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<uint32_t>()))>);
        static_assert(GIVES<RingKey, decltype(Some<Self&>().Locate(Some<uint32_t>(), Some<const CurvePoint&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsCell())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsCube())>);
        static_assert(GIVES<CurveBox, decltype(Some<const Self&>().GetHalf(Some<bool>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetDepth())>);
        static_assert(GIVES<KeyRange, decltype(Some<const Self&>().GetKeys())>);
        static_assert(GIVES<const AxisRange&, decltype(Some<const Self&>().GetSide(Some<uint32_t>()))>);
    }
};
struct UsesCurveRegion : CurveRegion
{
    using Self = discovery::CurveRegion;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const KeywordSpace&>(), Some<const Query&>()))>);
        static_assert(GIVES<std::vector<KeyRange>, decltype(Some<const Self&>().FindClusters(Some<uint32_t>(), Some<std::size_t>()))>);
        static_assert(GIVES<std::vector<KeyRange>, decltype(Some<const Self&>().FindFirstClusters())>);
        static_assert(GIVES<std::vector<KeyRange>, decltype(Some<const Self&>().Refine(Some<const KeyRange&>()))>);
    }
};
struct UsesDatagramHeader : DatagramHeader
{
    using Self = discovery::DatagramHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(VERSION)>);
        static_assert(GIVES<uint32_t, decltype(MAX_SIZE)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesDhtProtocol : DhtProtocol
{
    using Self = discovery::DhtProtocol;
    std::vector<Filing> File(const Item&) const override;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<std::vector<Filing>, decltype(Some<Self&>().File(Some<const Item&>()))>);
        static_assert(GIVES<std::vector<Record>, decltype(Some<Self&>().TakeUnsent())>);
        static_assert(GIVES<RecordStore&, decltype(Some<Self&>().GetStore())>);
        static_assert(GIVES<const RecordStore&, decltype(Some<const Self&>().GetReplicas())>);
        static_assert(GIVES<std::vector<Stage>, decltype(PlanSlices(Some<const Query&>(), Some<AttributeId>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesDhtProtocol>);
struct UsesDiscoveryProtocol : DiscoveryProtocol
{
    using Self = discovery::DiscoveryProtocol;
    void Attach(PeerContext*) override;
    void Inherit(const DiscoveryProtocol&) override;
    void Start() override;
    void Stop() override;
    void Join(const PeerAddress&) override;
    void Leave() override;
    void NotifyUpkeep(bool) override;
    void KeepUp() override;
    void NotifyItemChanged(ItemId, const Item*, const Item*, const Cause&) override;
    void StartQuery(const OperationId&, const Query&, const Time&, const Cause&) override;
    std::vector<Stage> PlanStages(const Query&) const override;
    void StartStage(const OperationId&, const Stage&, const Time&, const Cause&) override;
    void NotifyQueryEnded(const OperationId&) override;
    std::optional<CountEstimate> EstimateCount(const Query&) const override;
    bool SupportsNewAttributes() const override;
    void NotifySchemaGrown() override;
    void Receive(const PeerAddress&, ByteReader, const Cause&) override;
    void NotifyUnreachable(const PeerAddress&) override;
    void NotifyRestarted(const PeerAddress&) override;
    bool HandleUndelivered(UndeliveredMessage&, bool) override;
    std::size_t GetNPending() const override;
    std::vector<PeerAddress> GetNeighbors() const override;
    uint64_t GetIndexBytes() const override;
    uint64_t GetNRecords() const override;
    bool UsesBitmapIndex() const override;
    void ListHotMemory(uint32_t) const override;
    int64_t AssignStreams(int64_t) override;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Attach(Some<PeerContext*>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Inherit(Some<const DiscoveryProtocol&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Start())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Stop())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Join(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Leave())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyUpkeep(Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().KeepUp())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyItemChanged(Some<ItemId>(), Some<const Item*>(), Some<const Item*>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().StartQuery(Some<const OperationId&>(), Some<const Query&>(), Some<const Time&>(), Some<const Cause&>()))>);
        static_assert(GIVES<std::vector<Stage>, decltype(Some<Self&>().PlanStages(Some<const Query&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().StartStage(Some<const OperationId&>(), Some<const Stage&>(), Some<const Time&>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyQueryEnded(Some<const OperationId&>()))>);
        static_assert(GIVES<std::optional<CountEstimate>, decltype(Some<Self&>().EstimateCount(Some<const Query&>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().SupportsNewAttributes())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifySchemaGrown())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Receive(Some<const PeerAddress&>(), Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyUnreachable(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyRestarted(Some<const PeerAddress&>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().HandleUndelivered(Some<UndeliveredMessage&>(), Some<bool>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<Self&>().GetNPending())>);
        static_assert(GIVES<std::vector<PeerAddress>, decltype(Some<Self&>().GetNeighbors())>);
        static_assert(GIVES<uint64_t, decltype(Some<Self&>().GetIndexBytes())>);
        static_assert(GIVES<uint64_t, decltype(Some<Self&>().GetNRecords())>);
        static_assert(GIVES<bool, decltype(Some<Self&>().UsesBitmapIndex())>);
        static_assert(GIVES<void, decltype(Some<Self&>().ListHotMemory(Some<uint32_t>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNNeighbors())>);
        static_assert(GIVES<PeerContext&, decltype(GetPeer())>);
    }
};
static_assert(!std::is_abstract_v<UsesDiscoveryProtocol>);
struct UsesDistribution : Distribution
{
    using Self = discovery::Distribution;
    void Use()
    {
        static_assert(GIVES<Distribution, decltype(Some<Self&>().Uniform(Some<double>(), Some<double>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().Normal(Some<double>(), Some<double>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().LogNormal(Some<double>(), Some<double>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().Exponential(Some<double>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().Pareto(Some<double>(), Some<double>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().FromSample(Some<std::vector<double>>()))>);
        static_assert(GIVES<Distribution, decltype(Some<Self&>().FromNumbers(Some<const std::vector<double>&>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const Distribution&>(), Some<const Distribution&>()))>);
        static_assert(GIVES<double, decltype(Some<const Self&>().GetCdf(Some<double>()))>);
        static_assert(GIVES<std::vector<double>, decltype(Some<const Self&>().ToNumbers())>);
    }
};
struct UsesEdgeListOverlayHelper : EdgeListOverlayHelper
{
    using Self = discovery::EdgeListOverlayHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<std::vector<OverlayLink>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Load(Some<const std::string&>()))>);
    }
};
struct UsesFloodOverlayHelper : FloodOverlayHelper
{
    using Self = discovery::FloodOverlayHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<double>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<std::vector<OverlayLink>, decltype(Some<Self&>().Install(Some<const PeerSet&>()))>);
    }
};
struct UsesFloodProtocol : FloodProtocol
{
    using Self = discovery::FloodProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<Self&>().AddNeighbor(Some<const PeerAddress&>()))>);
    }
};
struct UsesForestOverlayHelper : ForestOverlayHelper
{
    using Self = discovery::ForestOverlayHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<GroupGraph>(), Some<double>(), Some<double>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetLinkProbability(Some<double>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetEqualGroups(Some<bool>()))>);
    }
};
struct UsesForestProtocol : ForestProtocol
{
    using Self = discovery::ForestProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesGroundTruth : GroundTruth
{
    using Self = discovery::GroundTruth;
    void Use()
    {
        static_assert(GIVES<int, decltype(SETTLING_SECONDS)>);
        static_assert(GIVES<Self, decltype(Self(Some<const Timeline&>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const Timeline&>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Apply(Some<const Timeline::Update&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ApplyPresence(Some<const Timeline::Presence&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Open(Some<uint64_t>(), Some<const Query&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Open(Some<uint64_t>(), Some<const Query&>(), Some<const Time&>()))>);
        static_assert(GIVES<Verdict, decltype(Some<Self&>().Close(Some<uint64_t>(), Some<const std::vector<uint32_t>&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsOnline(Some<uint32_t>()))>);
    }
};
struct UsesIndexLayout : IndexLayout
{
    using Self = discovery::IndexLayout;
    using IndexLayout::VisitBits;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(MAX_FIELDS)>);
        static_assert(GIVES<uint32_t, decltype(GATEWAY_BIT)>);
        static_assert(GIVES<Self, decltype(Self(Some<std::shared_ptr<const Schema>>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<std::shared_ptr<const Schema>>(), Some<IndexExtras>()))>);
        static_assert(GIVES<std::shared_ptr<const IndexLayout>, decltype(Some<Self&>().Share(Some<const std::shared_ptr<const Schema>&>()))>);
        static_assert(GIVES<std::shared_ptr<const IndexLayout>, decltype(Some<Self&>().Share(Some<const std::shared_ptr<const Schema>&>(), Some<const IndexExtras&>()))>);
        static_assert(GIVES<const IndexExtras&, decltype(Some<const Self&>().GetExtras())>);
        static_assert(GIVES<const JointGrid*, decltype(Some<const Self&>().GetGrid())>);
        static_assert(GIVES<FieldId, decltype(Some<const Self&>().GetGridField())>);
        static_assert(GIVES<FieldId, decltype(Some<const Self&>().GetNFields())>);
        static_assert(GIVES<FieldId, decltype(Some<const Self&>().GetField(Some<AttributeId>()))>);
        static_assert(GIVES<std::optional<AttributeId>, decltype(Some<const Self&>().GetAttribute(Some<FieldId>()))>);
        static_assert(GIVES<const Bins&, decltype(Some<const Self&>().GetBins(Some<AttributeId>()))>);
        static_assert(GIVES<const Bins&, decltype(Some<const Self&>().GetFinestBins(Some<AttributeId>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNBits(Some<FieldId>()))>);
        static_assert(GIVES<BitRange, decltype(Some<const Self&>().GetBits(Some<FieldId>()))>);
        static_assert(GIVES<BitRange, decltype(Some<const Self&>().GetWords(Some<FieldId>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNWords())>);
        static_assert(GIVES<Bitmap, decltype(Some<const Self&>().MakeBitmap())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().Locate(Some<AttributeId>(), Some<const Value&>()))>);
        static_assert(GIVES<BitRange, decltype(Some<const Self&>().Cover(Some<const Predicate&>()))>);
        static_assert(GIVES<Bitmap, decltype(Some<const Self&>().Summarize(Some<const Item&>()))>);
    }
};
struct UsesIndexMuteHeader : IndexMuteHeader
{
    using Self = discovery::IndexMuteHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(fields)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesIndexUpdateHeader : IndexUpdateHeader
{
    using Self = discovery::IndexUpdateHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<IndexUpdate, decltype(update)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesInputError : InputError
{
    using Self = discovery::InputError;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const std::string&>(), Some<std::size_t>(), Some<const std::string&>()))>);
    }
};
struct UsesItem : Item
{
    using Self = discovery::Item;
    using Item::Entry;
    using Item::Entries;
    void Use()
    {
        static_assert(GIVES<Item, decltype(Some<Self&>().FromNames(Some<const Schema&>(), Some<const NamedValues&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Set(Some<AttributeId>(), Some<Value>()))>);
        static_assert(GIVES<std::optional<Value>, decltype(Some<Self&>().Remove(Some<AttributeId>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const Item&>(), Some<const Item&>()))>);
        static_assert(GIVES<const Value*, decltype(Some<const Self&>().Find(Some<AttributeId>()))>);
        static_assert(GIVES<const Entries&, decltype(Some<const Self&>().GetEntries())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
        static_assert(GIVES<std::string, decltype(Some<const Self&>().ToString(Some<const Schema&>()))>);
    }
};
struct UsesJointGrid : JointGrid
{
    using Self = discovery::JointGrid;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(DEFAULT_AXES)>);
        static_assert(GIVES<uint32_t, decltype(MAX_AXES)>);
        static_assert(GIVES<Self, decltype(Self(Some<const Schema&>(), Some<std::vector<AttributeId>>(), Some<uint32_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetN())>);
        static_assert(GIVES<const Bins*, decltype(Some<const Self&>().FindBins(Some<AttributeId>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().Locate(Some<const Item&>()))>);
        static_assert(GIVES<Bitmap, decltype(Some<const Self&>().Cover(Some<const Query&>()))>);
    }
};
struct UsesKeywordSpace : KeywordSpace
{
    using Self = discovery::KeywordSpace;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const Schema&>(), Some<std::vector<AttributeId>>(), Some<bool>()))>);
        static_assert(GIVES<RingKey, decltype(Some<const Self&>().Locate(Some<const Item&>()))>);
    }
};
struct UsesLeaseHeader : LeaseHeader
{
    using Self = discovery::LeaseHeader;
    void Use()
    {
        static_assert(static_cast<int>(Kind::Renew) == 0);
        static_assert(static_cast<int>(Kind::Doubt) == 1);
        static_assert(static_cast<int>(Kind::Register) == 2);
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Kind, decltype(kind)>);
        static_assert(GIVES<uint64_t, decltype(version)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesLinkCounts : LinkCounts
{
    using Self = discovery::LinkCounts;
    using LinkCounts::Counters;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const IndexLayout&>(), Some<AttributeId>(), Some<double>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Extend(Some<const IndexLayout&>(), Some<AttributeId>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RenewLink(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RemoveLink(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ForgetSent(Some<uint32_t>()))>);
        static_assert(GIVES<Counters, decltype(Some<Self&>().ReplaceItem(Some<const Item*>(), Some<const Item*>()))>);
        static_assert(GIVES<Counters, decltype(Some<Self&>().Apply(Some<uint32_t>(), Some<const CountUpdate&>()))>);
        static_assert(GIVES<CountUpdate, decltype(Some<Self&>().TakeUpdate(Some<uint32_t>(), Some<const Counters*>()))>);
        static_assert(GIVES<CountEstimate, decltype(Some<const Self&>().Estimate(Some<const Query&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetNBytes())>);
    }
};
struct UsesLinkKeeper : LinkKeeper
{
    using Self = discovery::LinkKeeper;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(ORPHAN_ROUNDS)>);
        static_assert(GIVES<Self, decltype(Self(Some<PeerContext&>(), Some<LinkListener&>(), Some<std::vector<Link>>()))>);
        static_assert(GIVES<Link*, decltype(Some<Self&>().Find(Some<const PeerAddress&>()))>);
        static_assert(GIVES<Link*, decltype(Some<Self&>().Find(Some<const PeerAddress&>(), Some<uint32_t>()))>);
        static_assert(GIVES<Link*, decltype(Some<Self&>().FindParent())>);
        static_assert(GIVES<std::vector<Link*>, decltype(Some<Self&>().List(Some<LinkRole>()))>);
        static_assert(GIVES<Link&, decltype(Some<Self&>().Offer(Some<const PeerAddress&>(), Some<LinkRole>(), Some<OverlayHeader>()))>);
        static_assert(GIVES<Link&, decltype(Some<Self&>().Take(Some<const PeerAddress&>(), Some<LinkRole>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Confirm(Some<Link&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Send(Some<const Link&>(), Some<OverlayHeader>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Send(Some<const PeerAddress&>(), Some<const OverlayHeader&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Refuse(Some<const PeerAddress&>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Refuse(Some<const PeerAddress&>(), Some<uint32_t>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Lose(Some<Link&>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Break(Some<Link&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Break(Some<Link&>(), Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().AwaitNetwork())>);
        static_assert(GIVES<void, decltype(Some<Self&>().ForgetLost(Some<LinkRole>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetGroup(Some<const Link*>(), Some<uint32_t>()))>);
        static_assert(GIVES<const std::vector<Link>&, decltype(Some<const Self&>().GetAll())>);
    }
    struct UsesLink : Link
    {
        using Self = discovery::LinkKeeper::Link;
        void Use()
        {
            static_assert(GIVES<PeerAddress, decltype(address)>);
            static_assert(GIVES<LinkRole, decltype(role)>);
            static_assert(GIVES<LinkState, decltype(state)>);
            static_assert(GIVES<uint32_t, decltype(id)>);
            static_assert(GIVES<uint32_t, decltype(size)>);
            static_assert(GIVES<std::vector<PeerAddress>, decltype(leaders)>);
            static_assert(GIVES<Time, decltype(offeredAt)>);
            static_assert(GIVES<Time, decltype(expiry)>);
            static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<LinkRole>(), Some<LinkState>(), Some<uint32_t>(), Some<uint32_t>(), Some<std::vector<PeerAddress>>(), Some<Time>(), Some<Time>()})>);
        }
    };
};
struct UsesLinkListener : LinkListener
{
    using Self = discovery::LinkListener;
    void NotifyLinkMade(uint32_t, const PeerAddress&, bool) override;
    void NotifyLinkLive(uint32_t) override;
    void NotifyLinkLost(uint32_t) override;
    void NotifyLinkRemoved(uint32_t) override;
    void NotifyGroup(std::optional<uint32_t>, uint32_t) override;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyLinkMade(Some<uint32_t>(), Some<const PeerAddress&>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyLinkLive(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyLinkLost(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyLinkRemoved(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyGroup(Some<std::optional<uint32_t>>(), Some<uint32_t>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesLinkListener>);
struct UsesLocalityHash : LocalityHash
{
    using Self = discovery::LocalityHash;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const AttributeSpec&>(), Some<bool>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().Locate(Some<const Value&>()))>);
        static_assert(GIVES<AxisRange, decltype(Some<const Self&>().Cover(Some<const Predicate&>()))>);
    }
};
struct UsesMaanProtocol : MaanProtocol
{
    using Self = discovery::MaanProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesMalformedError : MalformedError
{
    using Self = discovery::MalformedError;
};
struct UsesMessageTransport : MessageTransport
{
    using Self = discovery::MessageTransport;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Open(Some<Ptr<Socket>>(), Some<const PeerAddress&>(), Some<TransportListener*>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Close())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Crash())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().Restart())>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetDetectFailures(Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Send(Some<const PeerAddress&>(), Some<Bytes&&>(), Some<Purpose>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SendOnce(Some<const PeerAddress&>(), Some<Bytes&&>(), Some<Purpose>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().CountMalformed(Some<const PeerAddress&>(), Some<const MalformedError&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().CountForeign(Some<const TrafficCounters&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ResetCounters())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetIncarnation())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().DetectsFailures())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsIdle())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNLinks())>);
        static_assert(GIVES<const TrafficCounters&, decltype(Some<const Self&>().GetCounters())>);
    }
};
struct UsesMpiLaunch : MpiLaunch
{
    using Self = discovery::MpiLaunch;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetNStarted())>);
        static_assert(GIVES<bool, decltype(Some<Self&>().IsFirst())>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().GetMax(Some<int64_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().AbortAll(Some<int>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Check())>);
        static_assert(GIVES<Self, decltype(Self())>);
    }
};
struct UsesOverlay : Overlay
{
    using Self = discovery::Overlay;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<uint32_t>(), Some<std::vector<OverlayLink>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetRoot(Some<uint32_t>()))>);
        static_assert(GIVES<const std::vector<OverlayLink>&, decltype(Some<const Self&>().GetLinks())>);
        static_assert(GIVES<const std::vector<uint32_t>&, decltype(Some<const Self&>().GetGroups())>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(Some<const Self&>().FindParents())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNGroups())>);
    }
};
struct UsesOverlayError : OverlayError
{
    using Self = discovery::OverlayError;
    void Use()
    {
        static_assert(GIVES<std::size_t, decltype(link)>);
        static_assert(GIVES<Self, decltype(Self(Some<std::size_t>(), Some<const std::string&>()))>);
    }
};
struct UsesOverlayHeader : OverlayHeader
{
    using Self = discovery::OverlayHeader;
    void Use()
    {
        static_assert(static_cast<int>(Kind::Up) == 0);
        static_assert(static_cast<int>(Kind::Down) == 1);
        static_assert(static_cast<int>(Kind::Across) == 2);
        static_assert(static_cast<int>(Kind::Unlink) == 3);
        static_assert(static_cast<int>(Kind::Seek) == 4);
        static_assert(static_cast<int>(Kind::Invite) == 5);
        static_assert(static_cast<int>(Kind::Request) == 6);
        static_assert(static_cast<int>(Kind::Place) == 7);
        static_assert(static_cast<int>(Kind::Accept) == 8);
        static_assert(static_cast<int>(Kind::Split) == 9);
        static_assert(static_cast<int>(Kind::Offer) == 10);
        static_assert(static_cast<int>(Kind::Choose) == 11);
        static_assert(static_cast<int>(Kind::Gateway) == 12);
        static_assert(static_cast<int>(Kind::Link) == 13);
        static_assert(static_cast<int>(Kind::Connect) == 14);
        static_assert(static_cast<int>(Kind::Probe) == 15);
        static_assert(static_cast<int>(Kind::Recall) == 16);
        static_assert(static_cast<int>(Kind::Shed) == 17);
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Kind, decltype(kind)>);
        static_assert(GIVES<uint32_t, decltype(link)>);
        static_assert(GIVES<uint32_t, decltype(size)>);
        static_assert(GIVES<uint32_t, decltype(depth)>);
        static_assert(GIVES<uint32_t, decltype(group)>);
        static_assert(GIVES<uint32_t, decltype(degree)>);
        static_assert(GIVES<uint32_t, decltype(landmark)>);
        static_assert(GIVES<uint32_t, decltype(age)>);
        static_assert(GIVES<uint32_t, decltype(token)>);
        static_assert(GIVES<uint32_t, decltype(hops)>);
        static_assert(GIVES<uint32_t, decltype(urgent)>);
        static_assert(GIVES<PeerAddress, decltype(leader)>);
        static_assert(GIVES<PeerAddress, decltype(subject)>);
        static_assert(GIVES<std::vector<PeerAddress>, decltype(peers)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<Kind>()))>);
    }
};
struct UsesOverlayHelper : OverlayHelper
{
    using Self = discovery::OverlayHelper;
    Overlay Generate(uint32_t) override;
    std::optional<OverlayRules> GetRules() const override;
    void Survey(const PeerSet&) override;
    void Use()
    {
        static_assert(GIVES<RandomSource, decltype(m_random)>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetConverged(Some<bool>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<Overlay, decltype(Some<Self&>().Generate(Some<uint32_t>()))>);
        static_assert(GIVES<std::optional<OverlayRules>, decltype(Some<Self&>().GetRules())>);
        static_assert(GIVES<Overlay, decltype(Some<Self&>().Install(Some<const PeerSet&>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesOverlayHelper>);
struct UsesOverlayProtocol : OverlayProtocol
{
    using Self = discovery::OverlayProtocol;
    OverlayRules GetDefaultRules() const override;
    std::optional<uint32_t> GetGroup() const override;
    bool IsExternal(uint32_t) const override;
    std::optional<uint32_t> FindLink(const PeerAddress&) const override;
    void ReceiveOver(uint32_t, ByteReader, const Cause&) override;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetRules(Some<Ptr<const OverlayRules>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetParent(Some<std::optional<uint32_t>>()))>);
        static_assert(GIVES<void, decltype(MakeRelay(Some<QueryRelay::Options>()))>);
        static_assert(GIVES<std::vector<LinkKeeper::Link>, decltype(Some<const Self&>().GetLinks())>);
        static_assert(GIVES<bool, decltype(IsParent(Some<uint32_t>()))>);
    }
};
struct UsesPackedMatches : PackedMatches
{
    using Self = discovery::PackedMatches;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<const PackedMatches&>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<PackedMatches&&>()))>);
        static_assert(GIVES<PackedMatches&, decltype(Some<Self&>().operator=(Some<const PackedMatches&>()))>);
        static_assert(GIVES<PackedMatches&, decltype(Some<Self&>().operator=(Some<PackedMatches&&>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const std::vector<Match>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Append(Some<const std::vector<Match>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Append(Some<PackedMatches>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<Self&>().Select(Some<const Selection&>(), Some<const Schema&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetNBytes())>);
        static_assert(GIVES<std::vector<Match>, decltype(Some<const Self&>().Unpack(Some<const Schema&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
    }
};
struct UsesPeerAddress : PeerAddress
{
    using Self = discovery::PeerAddress;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<const Address&>()))>);
        static_assert(GIVES<PeerAddress, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const PeerAddress&>(), Some<const PeerAddress&>()))>);
        static_assert(GIVES<bool, decltype(operator!=(Some<const PeerAddress&>(), Some<const PeerAddress&>()))>);
        static_assert(GIVES<bool, decltype(operator<(Some<const PeerAddress&>(), Some<const PeerAddress&>()))>);
        static_assert(GIVES<Address, decltype(Some<const Self&>().ToSocketAddress())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsIpv6())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().Hash())>);
    }
};
struct UsesPeerApplication : PeerApplication
{
    using Self = discovery::PeerApplication;
    using PeerApplication::ResultCallback;
    using PeerApplication::MessageTracedCallback;
    using PeerApplication::DatagramTracedCallback;
    using PeerApplication::MalformedTracedCallback;
    using PeerApplication::QueryStartTracedCallback;
    using PeerApplication::QuerySearchTracedCallback;
    using PeerApplication::QueryEndTracedCallback;
    using PeerApplication::ItemChangeTracedCallback;
    using PeerApplication::IndexChangeTracedCallback;
    using PeerApplication::AttributeAddedTracedCallback;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Setup(Some<std::shared_ptr<const Schema>>(), Some<Ptr<DiscoveryProtocol>>(), Some<Ptr<MessageTransport>>()))>);
        static_assert(GIVES<ItemId, decltype(Some<Self&>().Insert(Some<const NamedValues&>()))>);
        static_assert(GIVES<ItemId, decltype(Some<Self&>().Insert(Some<Item>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Update(Some<ItemId>(), Some<const NamedValues&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Update(Some<ItemId>(), Some<const Item&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Remove(Some<ItemId>()))>);
        static_assert(GIVES<OperationId, decltype(Some<Self&>().Lookup(Some<const Query&>()))>);
        static_assert(GIVES<OperationId, decltype(Some<Self&>().Lookup(Some<const Query&>(), Some<ResultCallback>()))>);
        static_assert(GIVES<OperationId, decltype(Some<Self&>().Lookup(Some<std::string_view>()))>);
        static_assert(GIVES<OperationId, decltype(Some<Self&>().Lookup(Some<std::string_view>(), Some<ResultCallback>()))>);
        static_assert(GIVES<AttributeId, decltype(Some<Self&>().AddAttribute(Some<const AttributeSpec&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Join(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Leave())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Leave(Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Crash())>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetContacts(Some<const std::vector<PeerAddress>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetUpkeep(Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetObserver(Some<PeerObserver*>(), Some<uint32_t>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<std::optional<CountEstimate>, decltype(Some<const Self&>().EstimateCount(Some<const Query&>()))>);
        static_assert(GIVES<std::optional<CountEstimate>, decltype(Some<const Self&>().EstimateCount(Some<std::string_view>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().GetUpkeep())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsRunning())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsOnline())>);
        static_assert(GIVES<Ptr<DiscoveryProtocol>, decltype(Some<const Self&>().GetProtocol())>);
        static_assert(GIVES<Ptr<MessageTransport>, decltype(Some<const Self&>().GetTransport())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().HasLeft())>);
    }
};
struct UsesPeerContext : PeerContext
{
    using Self = discovery::PeerContext;
    PeerAddress GetAddress() const override;
    const std::shared_ptr<const Schema>& GetSchema() const override;
    const Repository& GetRepository() const override;
    std::vector<Match> FindLocalMatches(const OperationId&, const Query&) override;
    std::vector<Match> ReportSearch(const OperationId&, const Query&, std::vector<Match>) override;
    void Send(const PeerAddress&, const WireHeader&, Purpose, const Cause&) override;
    void SendOnce(const PeerAddress&, const WireHeader&) override;
    void DeliverMatches(const OperationId&, std::vector<Match>) override;
    void FinishQuery(const OperationId&, QueryStatus) override;
    void NotifyCutShort(const OperationId&) override;
    void NotifyIndexChange(const IndexChange&) override;
    bool DetectsFailures() const override;
    Time GetUpkeepInterval() const override;
    uint32_t GetIncarnation() const override;
    uint32_t TakeToken() override;
    std::vector<PeerAddress> GetContacts() const override;
    void Remember(const PeerAddress&) override;
    double Draw() override;
    void Use()
    {
        static_assert(GIVES<PeerAddress, decltype(Some<Self&>().GetAddress())>);
        static_assert(GIVES<const std::shared_ptr<const Schema>&, decltype(Some<Self&>().GetSchema())>);
        static_assert(GIVES<const Repository&, decltype(Some<Self&>().GetRepository())>);
        static_assert(GIVES<std::vector<Match>, decltype(Some<Self&>().FindLocalMatches(Some<const OperationId&>(), Some<const Query&>()))>);
        static_assert(GIVES<std::vector<Match>, decltype(Some<Self&>().ReportSearch(Some<const OperationId&>(), Some<const Query&>(), Some<std::vector<Match>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Send(Some<const PeerAddress&>(), Some<const WireHeader&>(), Some<Purpose>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SendOnce(Some<const PeerAddress&>(), Some<const WireHeader&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().DeliverMatches(Some<const OperationId&>(), Some<std::vector<Match>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().FinishQuery(Some<const OperationId&>(), Some<QueryStatus>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyCutShort(Some<const OperationId&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyIndexChange(Some<const IndexChange&>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().DetectsFailures())>);
        static_assert(GIVES<Time, decltype(Some<Self&>().GetUpkeepInterval())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetIncarnation())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().TakeToken())>);
        static_assert(GIVES<std::vector<PeerAddress>, decltype(Some<Self&>().GetContacts())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Remember(Some<const PeerAddress&>()))>);
        static_assert(GIVES<double, decltype(Some<Self&>().Draw())>);
        static_assert(GIVES<std::size_t, decltype(Some<Self&>().DrawBelow(Some<std::size_t>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesPeerContext>);
struct UsesPeerHelper : PeerHelper
{
    using Self = discovery::PeerHelper;
    using PeerHelper::GetProtocols;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const std::string&>(), Some<const Schema&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetAttribute(Some<const std::string&>(), Some<const AttributeValue&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetProtocolAttribute(Some<const std::string&>(), Some<const AttributeValue&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetTransportAttribute(Some<const std::string&>(), Some<const AttributeValue&>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<const PeerSet&>(), Some<int64_t>()))>);
        static_assert(GIVES<std::vector<Ptr<PeerApplication>>, decltype(Some<Self&>().GetPeers(Some<const ApplicationContainer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().CheckSchema(Some<const std::vector<Ptr<PeerApplication>>&>(), Some<const Schema&>()))>);
        static_assert(GIVES<ApplicationContainer, decltype(Some<const Self&>().Install(Some<const NodeContainer&>()))>);
    }
};
struct UsesPeerObserver : PeerObserver
{
    using Self = discovery::PeerObserver;
    bool IsWarmingUp() const override;
    void NotifyItemChange(const OperationId&) override;
    void NotifyMessageTx(const Transfer&) override;
    void NotifyMessageRx(uint32_t, const Transfer&) override;
    void NotifyDatagramTx(const Transfer&) override;
    void NotifyQuerySearch(uint32_t, const SearchReport&) override;
    void NotifyQueryEnd(const QueryResult&) override;
    void Use()
    {
        static_assert(GIVES<bool, decltype(Some<Self&>().IsWarmingUp())>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyItemChange(Some<const OperationId&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyMessageTx(Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyMessageRx(Some<uint32_t>(), Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyDatagramTx(Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyQuerySearch(Some<uint32_t>(), Some<const SearchReport&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyQueryEnd(Some<const QueryResult&>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesPeerObserver>);
struct UsesPeerSet : PeerSet
{
    using Self = discovery::PeerSet;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const ApplicationContainer&>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const ApplicationContainer&>(), Some<const std::vector<Ipv4Address>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetTimeline(Some<const Timeline&>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetN())>);
        static_assert(GIVES<PeerApplication*, decltype(Some<const Self&>().Find(Some<uint32_t>()))>);
        static_assert(GIVES<PeerAddress, decltype(Some<const Self&>().GetAddress(Some<uint32_t>()))>);
        static_assert(GIVES<ApplicationContainer, decltype(Some<const Self&>().GetOwn())>);
        static_assert(GIVES<ApplicationContainer, decltype(Some<const Self&>().GetAll())>);
        static_assert(GIVES<PeerSet, decltype(Some<const Self&>().Select(Some<const std::vector<uint32_t>&>()))>);
        static_assert(GIVES<PeerSet, decltype(Some<const Self&>().GetPresent())>);
        static_assert(GIVES<std::pair<const uint32_t*, const uint32_t*>, decltype(Some<const Self&>().GetTimelineItems(Some<uint32_t>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().KnowsItems())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().VisitItems(Some<uint32_t>(), Some<const std::function<void(ItemId, const Item&)>&>()))>);
    }
};
struct UsesQuery : Query
{
    using Self = discovery::Query;
    void Use()
    {
        static_assert(static_cast<int>(Kind::Predicate) == 0);
        static_assert(static_cast<int>(Kind::And) == 1);
        static_assert(static_cast<int>(Kind::Or) == 2);
        static_assert(GIVES<uint32_t, decltype(MAX_DEPTH)>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<Predicate>()))>);
        static_assert(GIVES<Query, decltype(Some<Self&>().Combine(Some<Kind>(), Some<std::vector<Query>>()))>);
        static_assert(GIVES<Kind, decltype(Some<const Self&>().GetKind())>);
        static_assert(GIVES<const Predicate&, decltype(Some<const Self&>().GetPredicate())>);
        static_assert(GIVES<const std::vector<Query>&, decltype(Some<const Self&>().GetOperands())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetDepth())>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().Select(Some<const Selection&>()))>);
        static_assert(GIVES<const Selection&, decltype(Some<const Self&>().GetSelection())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Matches(Some<const Item&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
        static_assert(GIVES<std::string, decltype(Some<const Self&>().ToString(Some<const Schema&>()))>);
    }
};
struct UsesQueryError : QueryError
{
    using Self = discovery::QueryError;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<std::string_view>(), Some<std::size_t>(), Some<const std::string&>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetColumn())>);
    }
};
struct UsesQueryMask : QueryMask
{
    using Self = discovery::QueryMask;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const Query&>(), Some<const IndexLayout&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().MayMatch(Some<const Bitmap&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().MayMatch(Some<const uint64_t*>(), Some<const uint64_t*>()))>);
        static_assert(GIVES<Fields, decltype(Some<const Self&>().FindDecisive(Some<const uint64_t*>()))>);
    }
};
struct UsesQueryRelay : QueryRelay
{
    using Self = discovery::QueryRelay;
    void Use()
    {
        static_assert(GIVES<std::size_t, decltype(MAX_PENDING)>);
        static_assert(GIVES<Self, decltype(Self(Some<PeerContext&>(), Some<RelayLinks&>(), Some<const Options&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Originate(Some<const OperationId&>(), Some<const Stage&>(), Some<const Time&>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Receive(Some<uint32_t>(), Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<bool, decltype(Some<Self&>().ReceiveDirect(Some<ByteReader>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ReturnCredit(Some<ByteReader>(), Some<const Cause&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().HandleUnreachable(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().HandleLost(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().HandleRemoved(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Clear())>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetNPending())>);
    }
    struct UsesOptions : Options
    {
        using Self = discovery::QueryRelay::Options;
        void Use()
        {
            static_assert(GIVES<bool, decltype(sequential)>);
            static_assert(GIVES<bool, decltype(crossing)>);
            static_assert(GIVES<uint32_t, decltype(cacheSize)>);
            static_assert(GIVES<bool, decltype(early)>);
            static_assert(GIVES<bool, decltype(direct)>);
            static_assert(GIVES<uint32_t, decltype(ttl)>);
            static_assert(GIVES<Self, decltype(Self{Some<bool>(), Some<bool>(), Some<uint32_t>(), Some<bool>(), Some<bool>(), Some<uint32_t>()})>);
        }
    };
};
struct UsesRandomSource : RandomSource
{
    using Self = discovery::RandomSource;
    using RandomSource::Pick;
    using RandomSource::Shuffle;
    void Use()
    {
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<double, decltype(Some<Self&>().Unit())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().Below(Some<std::size_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().Round(Some<double>()))>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(Some<Self&>().Permutation(Some<uint32_t>()))>);
    }
};
struct UsesRanks : Ranks
{
    using Self = discovery::Ranks;
    using Ranks::Sink;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetN())>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetOwn())>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().GetMax(Some<int64_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Gather(Some<const std::function<void(const Sink&)>&>(), Some<const Sink&>()))>);
    }
};
struct UsesRecordHeader : RecordHeader
{
    using Self = discovery::RecordHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Record, decltype(record)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
    }
};
struct UsesRecordOutbox : RecordOutbox
{
    using Self = discovery::RecordOutbox;
    using RecordOutbox::Filer;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().Add(Some<ItemId>(), Some<const Item*>(), Some<const Item*>(), Some<const Filer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().AddAll(Some<const Repository&>(), Some<bool>(), Some<const Filer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetIncarnation(Some<uint32_t>()))>);
        static_assert(GIVES<std::vector<Record>, decltype(Some<Self&>().Take(Some<const PeerAddress&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetVersion())>);
    }
};
struct UsesRecordStore : RecordStore
{
    using Self = discovery::RecordStore;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().Apply(Some<Record>(), Some<const Time&>()))>);
        static_assert(GIVES<std::vector<Record>, decltype(Some<Self&>().Extract(Some<const KeyArc&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Age(Some<uint32_t>(), Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().DropOlder(Some<const Filing&>(), Some<const PeerAddress&>(), Some<uint64_t>()))>);
        static_assert(GIVES<std::vector<Match>, decltype(Some<const Self&>().Search(Some<const KeyRange&>(), Some<std::optional<AttributeId>>(), Some<const Query&>()))>);
        static_assert(GIVES<std::vector<Record>, decltype(Some<const Self&>().Copy(Some<const KeyArc&>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().CountOlder(Some<const Filing&>(), Some<const PeerAddress&>(), Some<uint64_t>()))>);
        static_assert(GIVES<std::vector<RingKey>, decltype(Some<const Self&>().GetKeys(Some<const KeyArc&>()))>);
        static_assert(GIVES<std::size_t, decltype(Some<const Self&>().GetN())>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetNBytes())>);
    }
};
struct UsesRelayLinks : RelayLinks
{
    using Self = discovery::RelayLinks;
    using RelayLinks::Filter;
    uint32_t GetNLinks() const override;
    PeerAddress GetNeighbor(uint32_t) const override;
    LinkState GetState(uint32_t) const override;
    Filter MakeFilter(RelayQueryHeader&) override;
    void NotifyAsked(uint32_t, const Query&, const Cause&) override;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().GetNLinks())>);
        static_assert(GIVES<PeerAddress, decltype(Some<Self&>().GetNeighbor(Some<uint32_t>()))>);
        static_assert(GIVES<LinkState, decltype(Some<Self&>().GetState(Some<uint32_t>()))>);
        static_assert(GIVES<Filter, decltype(Some<Self&>().MakeFilter(Some<RelayQueryHeader&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyAsked(Some<uint32_t>(), Some<const Query&>(), Some<const Cause&>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesRelayLinks>);
struct UsesRelayQueryHeader : RelayQueryHeader
{
    using Self = discovery::RelayQueryHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<uint8_t, decltype(LONG_TYPE)>);
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<uint32_t, decltype(hops)>);
        static_assert(GIVES<uint32_t, decltype(timeLeftMs)>);
        static_assert(GIVES<Query, decltype(query)>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(groups)>);
        static_assert(GIVES<uint32_t, decltype(maxHops)>);
        static_assert(GIVES<std::optional<Credit>, decltype(credit)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
    }
};
struct UsesReplicaHeader : ReplicaHeader
{
    using Self = discovery::ReplicaHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Bytes, decltype(records)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesReplyHeader : ReplyHeader
{
    using Self = discovery::ReplyHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<uint8_t, decltype(LONG_TYPE)>);
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<QueryStatus, decltype(status)>);
        static_assert(GIVES<bool, decltype(early)>);
        static_assert(GIVES<uint32_t, decltype(earlyReplies)>);
        static_assert(GIVES<PackedMatches, decltype(matches)>);
        static_assert(GIVES<bool, decltype(cutShort)>);
        static_assert(GIVES<std::optional<Credit>, decltype(credit)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesRepository : Repository
{
    using Self = discovery::Repository;
    using Repository::Items;
    void Use()
    {
        static_assert(GIVES<ItemId, decltype(Some<Self&>().Insert(Some<Item>()))>);
        static_assert(GIVES<Item, decltype(Some<Self&>().Update(Some<ItemId>(), Some<const Item&>()))>);
        static_assert(GIVES<Item, decltype(Some<Self&>().Remove(Some<ItemId>()))>);
        static_assert(GIVES<const Item&, decltype(Some<const Self&>().Get(Some<ItemId>()))>);
        static_assert(GIVES<const Items&, decltype(Some<const Self&>().GetItems())>);
    }
};
struct UsesRouterGraph : RouterGraph
{
    using Self = discovery::RouterGraph;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().AddRouter(Some<std::string>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().AddRouter(Some<std::string>(), Some<std::optional<Coordinates>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().AddLink(Some<const Link&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetMatrix(Some<std::vector<int64_t>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().KeepLargestComponent())>);
        static_assert(GIVES<void, decltype(Some<Self&>().AddNote(Some<std::string>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().HasMatrix())>);
        static_assert(GIVES<Time, decltype(Some<const Self&>().GetMatrixDelay(Some<uint32_t>(), Some<uint32_t>()))>);
        static_assert(GIVES<const std::vector<Router>&, decltype(Some<const Self&>().GetRouters())>);
        static_assert(GIVES<const std::vector<Link>&, decltype(Some<const Self&>().GetLinks())>);
        static_assert(GIVES<const std::vector<std::string>&, decltype(Some<const Self&>().GetNotes())>);
    }
    struct UsesLink : Link
    {
        using Self = discovery::RouterGraph::Link;
        void Use()
        {
            static_assert(GIVES<uint32_t, decltype(a)>);
            static_assert(GIVES<uint32_t, decltype(b)>);
            static_assert(GIVES<Time, decltype(delay)>);
            static_assert(GIVES<std::optional<DataRate>, decltype(rate)>);
            static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<Time>(), Some<std::optional<DataRate>>()})>);
        }
    };
    struct UsesRouter : Router
    {
        using Self = discovery::RouterGraph::Router;
        void Use()
        {
            static_assert(GIVES<std::string, decltype(name)>);
            static_assert(GIVES<std::optional<Coordinates>, decltype(position)>);
            static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<std::optional<Coordinates>>()})>);
        }
    };
};
struct UsesRoutingIndex : RoutingIndex
{
    using Self = discovery::RoutingIndex;
    using RoutingIndex::Parts;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<std::shared_ptr<const IndexLayout>>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Extend(Some<std::shared_ptr<const IndexLayout>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetGroup(Some<GroupId>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ReserveLinks(Some<uint32_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<Self&>().AddLink(Some<const PeerAddress&>(), Some<GroupId>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RenewLink(Some<uint32_t>(), Some<const PeerAddress&>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RemoveLink(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().RenameGroup(Some<std::optional<uint32_t>>(), Some<GroupId>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ForgetNeighbor(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Summarize(Some<uint32_t>(), Some<Bitmap&>()))>);
        static_assert(GIVES<Parts, decltype(Some<Self&>().ReplaceItem(Some<const Item*>(), Some<const Item*>()))>);
        static_assert(GIVES<Parts, decltype(Some<Self&>().Apply(Some<uint32_t>(), Some<const IndexUpdate&>()))>);
        static_assert(GIVES<IndexUpdate, decltype(Some<Self&>().TakeUpdate(Some<uint32_t>()))>);
        static_assert(GIVES<IndexUpdate, decltype(Some<Self&>().TakeUpdate(Some<uint32_t>(), Some<const Parts&>(), Some<const Bitmap*>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().ForgetSent(Some<uint32_t>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Preset(Some<uint32_t>(), Some<IndexPlane>(), Some<const uint64_t*>(), Some<const uint64_t*>()))>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(Some<const Self&>().FindLink(Some<const PeerAddress&>()))>);
        static_assert(GIVES<const IndexLayout&, decltype(Some<const Self&>().GetLayout())>);
        static_assert(GIVES<GroupId, decltype(Some<const Self&>().GetGroup())>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetNLinks())>);
        static_assert(GIVES<const PeerAddress&, decltype(Some<const Self&>().GetNeighbor(Some<uint32_t>()))>);
        static_assert(GIVES<GroupId, decltype(Some<const Self&>().GetNeighborGroup(Some<uint32_t>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsExternal(Some<uint32_t>()))>);
        static_assert(GIVES<Bitmap, decltype(Some<const Self&>().GetVector(Some<uint32_t>(), Some<IndexPlane>()))>);
        static_assert(GIVES<const uint64_t*, decltype(Some<const Self&>().GetReceived(Some<uint32_t>(), Some<IndexPlane>()))>);
        static_assert(GIVES<const uint64_t*, decltype(Some<const Self&>().GetSent(Some<uint32_t>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Carries(Some<uint32_t>(), Some<IndexPlane>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetNBytes())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().MayMatch(Some<uint32_t>(), Some<const QueryMask&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().ListHotMemory(Some<uint32_t>()))>);
    }
};
struct UsesRoutingIndexProtocol : RoutingIndexProtocol
{
    using Self = discovery::RoutingIndexProtocol;
    bool SupportsGroups() const override;
    void Use()
    {
        static_assert(GIVES<bool, decltype(m_withExternalIndex)>);
        static_assert(GIVES<bool, decltype(m_reachAll)>);
        static_assert(GIVES<uint32_t, decltype(m_queryCacheSize)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<bool, decltype(Some<Self&>().SupportsGroups())>);
        static_assert(GIVES<RoutingIndex&, decltype(Some<Self&>().GetIndex())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Announce())>);
        static_assert(GIVES<TypeId, decltype(AddParts(Some<TypeId>(), Some<bool>()))>);
        static_assert(GIVES<const RoutingIndex&, decltype(Some<const Self&>().GetIndex())>);
    }
};
static_assert(!std::is_abstract_v<UsesRoutingIndexProtocol>);
struct UsesScenario : Scenario
{
    using Self = discovery::Scenario;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<ScenarioSettings>()))>);
        static_assert(GIVES<ProtocolSetup, decltype(Some<const Self&>().GetProtocol(Some<const std::string&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const ProtocolSetup&>()))>);
        static_assert(GIVES<ProtocolRun, decltype(Some<const Self&>().Run(Some<const ProtocolSetup&>()))>);
        static_assert(GIVES<ProtocolRun, decltype(Some<const Self&>().Run(Some<const ProtocolSetup&>(), Some<const std::string&>(), Some<const std::function<void(double)>&>()))>);
        static_assert(GIVES<const Timeline&, decltype(Some<const Self&>().GetTimeline())>);
        static_assert(GIVES<const RouterGraph&, decltype(Some<const Self&>().GetGraph())>);
        static_assert(GIVES<const std::vector<std::string>&, decltype(Some<const Self&>().GetNotes())>);
    }
};
struct UsesSchema : Schema
{
    using Self = discovery::Schema;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(MAX_ATTRIBUTES)>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().Add(Some<AttributeSpec>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddReal(Some<std::string>(), Some<double>(), Some<double>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddReal(Some<std::string>(), Some<double>(), Some<double>(), Some<Binning>(), Some<std::string>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddInteger(Some<std::string>(), Some<int64_t>(), Some<int64_t>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddInteger(Some<std::string>(), Some<int64_t>(), Some<int64_t>(), Some<Binning>(), Some<std::string>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddString(Some<std::string>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().AddString(Some<std::string>(), Some<Binning>()))>);
        static_assert(GIVES<Schema&, decltype(Some<Self&>().SetDistribution(Some<std::string_view>(), Some<Distribution>()))>);
        static_assert(GIVES<AttributeId, decltype(Some<const Self&>().GetN())>);
        static_assert(GIVES<Schema, decltype(Some<const Self&>().GetFirst(Some<AttributeId>()))>);
        static_assert(GIVES<const AttributeSpec&, decltype(Some<const Self&>().Get(Some<AttributeId>()))>);
        static_assert(GIVES<std::optional<AttributeId>, decltype(Some<const Self&>().Find(Some<std::string_view>()))>);
        static_assert(GIVES<AttributeId, decltype(Some<const Self&>().GetId(Some<std::string_view>()))>);
        static_assert(GIVES<std::vector<AttributeId>, decltype(Some<const Self&>().GetIds(Some<const std::string&>(), Some<std::size_t>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().operator==(Some<const Schema&>()))>);
    }
};
struct UsesSchemaHeader : SchemaHeader
{
    using Self = discovery::SchemaHeader;
    void Use()
    {
        static_assert(static_cast<int>(Kind::Stamp) == 0);
        static_assert(static_cast<int>(Kind::Ask) == 1);
        static_assert(static_cast<int>(Kind::Tell) == 2);
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<Kind, decltype(kind)>);
        static_assert(GIVES<AttributeId, decltype(size)>);
        static_assert(GIVES<uint16_t, decltype(digest)>);
        static_assert(GIVES<std::vector<AttributeSpec>, decltype(added)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesSearchHeader : SearchHeader
{
    using Self = discovery::SearchHeader;
    void Use()
    {
        static_assert(static_cast<int>(Spread::Walk) == 0);
        static_assert(static_cast<int>(Spread::Carry) == 1);
        static_assert(static_cast<int>(Spread::Broadcast) == 2);
        static_assert(static_cast<int>(Spread::Refine) == 3);
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<Credit, decltype(credit)>);
        static_assert(GIVES<Spread, decltype(spread)>);
        static_assert(GIVES<std::optional<AttributeId>, decltype(index)>);
        static_assert(GIVES<std::optional<Probe>, decltype(probe)>);
        static_assert(GIVES<RingKey, decltype(last)>);
        static_assert(GIVES<Query, decltype(query)>);
        static_assert(GIVES<PackedMatches, decltype(matches)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
    }
    struct UsesProbe : Probe
    {
        using Self = discovery::SearchHeader::Probe;
        void Use()
        {
            static_assert(GIVES<PeerAddress, decltype(sender)>);
            static_assert(GIVES<uint32_t, decltype(token)>);
            static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<uint32_t>()})>);
        }
    };
};
struct UsesSearchReplyHeader : SearchReplyHeader
{
    using Self = discovery::SearchReplyHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<Credit, decltype(credit)>);
        static_assert(GIVES<PackedMatches, decltype(matches)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesSimulationScope : SimulationScope
{
    using Self = discovery::SimulationScope;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
    }
};
using discovery::Spool;
struct UsesSquidProbeHeader : SquidProbeHeader
{
    using Self = discovery::SquidProbeHeader;
    void Use()
    {
        static_assert(GIVES<uint8_t, decltype(TYPE)>);
        static_assert(GIVES<uint32_t, decltype(token)>);
        static_assert(GIVES<ChordNode, decltype(node)>);
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesSquidProtocol : SquidProtocol
{
    using Self = discovery::SquidProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<std::vector<AttributeId>, decltype(Some<Self&>().ParseAxes(Some<const std::string&>(), Some<const Schema&>()))>);
    }
};
struct UsesTimeSeries : TimeSeries
{
    using Self = discovery::TimeSeries;
    void Use()
    {
        static_assert(GIVES<int64_t, decltype(MAX_ROWS)>);
        static_assert(GIVES<std::vector<SeriesRow>, decltype(rows)>);
        static_assert(GIVES<Time, decltype(Some<Self&>().ChooseInterval(Some<const Time&>(), Some<const std::optional<Time>&>()))>);
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<const Timeline&>(), Some<const std::optional<Time>&>()))>);
        static_assert(GIVES<SeriesRow*, decltype(Some<Self&>().Find(Some<int64_t>()))>);
    }
};
struct UsesTimelinePlayer : TimelinePlayer
{
    using Self = discovery::TimelinePlayer;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const Timeline&>(), Some<PeerSet>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetProgressCallback(Some<std::function<void(double)>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetSeriesInterval(Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Settle())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Start())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Start(Some<const Time&>()))>);
        static_assert(GIVES<RunRecords, decltype(Some<Self&>().Finish())>);
        static_assert(GIVES<RunRecords, decltype(Some<Self&>().Run())>);
        static_assert(GIVES<const PeerSet&, decltype(Some<const Self&>().GetPeers())>);
    }
};
struct UsesTransportListener : TransportListener
{
    using Self = discovery::TransportListener;
    void ReceiveMessage(const Transfer&, ByteReader) override;
    void NotifyUnreachable(const PeerAddress&) override;
    void NotifyRestarted(const PeerAddress&) override;
    void NotifyUndelivered(const PeerAddress&, UndeliveredMessage&&, bool) override;
    void NotifyMessageSent(const Transfer&) override;
    void NotifyDatagramSent(Ptr<const Packet>, const Transfer&) override;
    void NotifyDatagramReceived(Ptr<const Packet>, const Transfer&) override;
    void NotifyMalformed(const PeerAddress&, const std::string&) override;
    void Use()
    {
        static_assert(GIVES<void, decltype(Some<Self&>().ReceiveMessage(Some<const Transfer&>(), Some<ByteReader>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyUnreachable(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyRestarted(Some<const PeerAddress&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyUndelivered(Some<const PeerAddress&>(), Some<UndeliveredMessage&&>(), Some<bool>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyMessageSent(Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyDatagramSent(Some<Ptr<const Packet>>(), Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyDatagramReceived(Some<Ptr<const Packet>>(), Some<const Transfer&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().NotifyMalformed(Some<const PeerAddress&>(), Some<const std::string&>()))>);
    }
};
static_assert(!std::is_abstract_v<UsesTransportListener>);
struct UsesTreeOverlayHelper : TreeOverlayHelper
{
    using Self = discovery::TreeOverlayHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<TreeShape>(), Some<uint32_t>()))>);
    }
};
struct UsesTreeProtocol : TreeProtocol
{
    using Self = discovery::TreeProtocol;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
    }
};
struct UsesUnderlayHelper : UnderlayHelper
{
    using Self = discovery::UnderlayHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<UnderlayKind>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Load(Some<const std::string&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Load(Some<const std::string&>(), Some<const TopologyOptions&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetGraph(Some<RouterGraph>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetAccessLink(Some<const DataRate&>(), Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetCoreRate(Some<const DataRate&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetRouting(Some<Routing>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetLoss(Some<double>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetLoss(Some<double>(), Some<std::optional<double>>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetReordering(Some<double>(), Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetDuplication(Some<double>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().SetJitter(Some<const Time&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().EnablePcap(Some<const std::string&>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<NodeContainer, decltype(Some<Self&>().Install(Some<uint32_t>()))>);
        static_assert(GIVES<NodeContainer, decltype(Some<Self&>().InstallAt(Some<const std::vector<uint32_t>&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().AddPartition(Some<const std::vector<uint32_t>&>(), Some<const Time&>(), Some<const Time&>()))>);
        static_assert(GIVES<const RouterGraph&, decltype(Some<const Self&>().GetGraph())>);
        static_assert(GIVES<NodeContainer, decltype(Some<const Self&>().GetRouters())>);
        static_assert(GIVES<std::vector<Ipv4Address>, decltype(Some<const Self&>().GetAddresses())>);
        static_assert(GIVES<const std::vector<uint32_t>&, decltype(Some<const Self&>().GetRouterOfHost())>);
    }
};
struct UsesValue : Value
{
    using Self = discovery::Value;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self())>);
        static_assert(GIVES<Self, decltype(Self(Some<std::string>()))>);
        static_assert(GIVES<Self, decltype(Self(Some<const char*>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const Value&>(), Some<const Value&>()))>);
        static_assert(GIVES<bool, decltype(operator!=(Some<const Value&>(), Some<const Value&>()))>);
        static_assert(GIVES<bool, decltype(operator<(Some<const Value&>(), Some<const Value&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsNumber())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsInteger())>);
        static_assert(GIVES<double, decltype(Some<const Self&>().GetNumber())>);
        static_assert(GIVES<const std::string&, decltype(Some<const Self&>().GetText())>);
        static_assert(GIVES<std::string, decltype(Some<const Self&>().ToString())>);
    }
};
struct UsesWheelScheduler : WheelScheduler
{
    using Self = discovery::WheelScheduler;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<Self, decltype(Self())>);
    }
};
struct UsesWhere : Where
{
    using Self = discovery::Where;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<const Schema&>(), Some<std::string_view>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().Equals(Some<const Value&>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().AtLeast(Some<Value>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().AtMost(Some<Value>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().Above(Some<Value>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().Below(Some<Value>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().Between(Some<Value>(), Some<Value>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().StartsWith(Some<std::string>()))>);
        static_assert(GIVES<Query, decltype(Some<const Self&>().InRange(Some<std::optional<Bound>>(), Some<std::optional<Bound>>()))>);
        static_assert(GIVES<Selection, decltype(Some<const Self&>().Highest(Some<uint32_t>()))>);
        static_assert(GIVES<Selection, decltype(Some<const Self&>().Lowest(Some<uint32_t>()))>);
    }
};
struct UsesWireHeader : WireHeader
{
    using Self = discovery::WireHeader;
    void Encode(ByteWriter&) const override;
    void Decode(ByteReader&) override;
    using WireHeader::Register;
    void Use()
    {
        static_assert(GIVES<TypeId, decltype(Some<Self&>().GetTypeId())>);
        static_assert(GIVES<void, decltype(Some<Self&>().Encode(Some<ByteWriter&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<void, decltype(Some<Self&>().DecodeWhole(Some<ByteReader>()))>);
        static_assert(GIVES<Bytes, decltype(Some<const Self&>().ToBytes())>);
    }
};
struct UsesWorkloadHelper : WorkloadHelper
{
    using Self = discovery::WorkloadHelper;
    void Use()
    {
        static_assert(GIVES<Self, decltype(Self(Some<WorkloadSettings>()))>);
        static_assert(GIVES<int64_t, decltype(Some<Self&>().AssignStreams(Some<int64_t>()))>);
        static_assert(GIVES<Timeline, decltype(Some<Self&>().Generate())>);
        static_assert(GIVES<const std::vector<std::string>&, decltype(Some<const Self&>().GetNotes())>);
    }
};
struct UsesAcknowledgement : Acknowledgement
{
    using Self = discovery::Acknowledgement;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(next)>);
        static_assert(GIVES<uint64_t, decltype(beyond)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint64_t>()})>);
    }
};
struct UsesAttributeSpec : AttributeSpec
{
    using Self = discovery::AttributeSpec;
    void Use()
    {
        static_assert(GIVES<std::string, decltype(name)>);
        static_assert(GIVES<AttributeType, decltype(type)>);
        static_assert(GIVES<double, decltype(min)>);
        static_assert(GIVES<double, decltype(max)>);
        static_assert(GIVES<Binning, decltype(binning)>);
        static_assert(GIVES<std::string, decltype(unit)>);
        static_assert(GIVES<std::optional<Distribution>, decltype(distribution)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<AttributeType>(), Some<double>(), Some<double>(), Some<Binning>(), Some<std::string>(), Some<std::optional<Distribution>>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsNumeric())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().CheckComparable(Some<const Value&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().CheckStorable(Some<const Value&>()))>);
    }
};
struct UsesAxisRange : AxisRange
{
    using Self = discovery::AxisRange;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(first)>);
        static_assert(GIVES<uint64_t, decltype(last)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>()})>);
    }
};
struct UsesBinning : Binning
{
    using Self = discovery::Binning;
    void Use()
    {
        static_assert(static_cast<int>(Kind::EqualWidth) == 0);
        static_assert(static_cast<int>(Kind::Logarithmic) == 1);
        static_assert(static_cast<int>(Kind::CutPoints) == 2);
        static_assert(static_cast<int>(Kind::Hashed) == 3);
        static_assert(GIVES<uint32_t, decltype(DEFAULT_COUNT)>);
        static_assert(GIVES<uint32_t, decltype(MAX_COUNT)>);
        static_assert(GIVES<Kind, decltype(kind)>);
        static_assert(GIVES<uint32_t, decltype(count)>);
        static_assert(GIVES<std::vector<Value>, decltype(cuts)>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().EqualWidth())>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().EqualWidth(Some<uint32_t>()))>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().Logarithmic())>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().Logarithmic(Some<uint32_t>()))>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().EqualDepth(Some<std::vector<Value>>()))>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().EqualDepth(Some<std::vector<Value>>(), Some<uint32_t>()))>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().CutPoints(Some<std::vector<Value>>()))>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().Hashed())>);
        static_assert(GIVES<Binning, decltype(Some<Self&>().Hashed(Some<uint32_t>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<Kind>(), Some<uint32_t>(), Some<std::vector<Value>>()})>);
    }
};
struct UsesBitRange : BitRange
{
    using Self = discovery::BitRange;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(begin)>);
        static_assert(GIVES<uint32_t, decltype(end)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>()})>);
    }
};
struct UsesBound : Bound
{
    using Self = discovery::Bound;
    void Use()
    {
        static_assert(GIVES<Value, decltype(value)>);
        static_assert(GIVES<bool, decltype(inclusive)>);
        static_assert(GIVES<Self, decltype(Self{Some<Value>(), Some<bool>()})>);
    }
};
struct UsesCause : Cause
{
    using Self = discovery::Cause;
    void Use()
    {
        static_assert(GIVES<OperationId, decltype(operation)>);
        static_assert(GIVES<uint32_t, decltype(hops)>);
        static_assert(GIVES<bool, decltype(warmUp)>);
        static_assert(GIVES<Self, decltype(Self{Some<OperationId>(), Some<uint32_t>(), Some<bool>()})>);
    }
};
struct UsesChordHop : ChordHop
{
    using Self = discovery::ChordHop;
    void Use()
    {
        static_assert(GIVES<ChordNode, decltype(node)>);
        static_assert(GIVES<bool, decltype(last)>);
        static_assert(GIVES<Self, decltype(Self{Some<ChordNode>(), Some<bool>()})>);
    }
};
struct UsesChordNode : ChordNode
{
    using Self = discovery::ChordNode;
    void Use()
    {
        static_assert(GIVES<RingKey, decltype(id)>);
        static_assert(GIVES<PeerAddress, decltype(address)>);
        static_assert(GIVES<uint32_t, decltype(slot)>);
        static_assert(GIVES<RingKey, decltype(Some<Self&>().MakeId(Some<const PeerAddress&>(), Some<uint32_t>()))>);
        static_assert(GIVES<ChordNode, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const ChordNode&>(), Some<const ChordNode&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<RingKey>(), Some<PeerAddress>(), Some<uint32_t>()})>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
    }
};
struct UsesChurnSettings : ChurnSettings
{
    using Self = discovery::ChurnSettings;
    void Use()
    {
        static_assert(GIVES<ChurnModel, decltype(model)>);
        static_assert(GIVES<std::string, decltype(trace)>);
        static_assert(GIVES<std::optional<DecimalMark>, decltype(decimalMark)>);
        static_assert(GIVES<Time, decltype(offset)>);
        static_assert(GIVES<Time, decltype(meanOnline)>);
        static_assert(GIVES<std::optional<Time>, decltype(meanOffline)>);
        static_assert(GIVES<std::optional<double>, decltype(shape)>);
        static_assert(GIVES<double, decltype(crashShare)>);
        static_assert(GIVES<std::optional<Time>, decltype(until)>);
        static_assert(GIVES<uint32_t, decltype(stablePeers)>);
        static_assert(GIVES<std::vector<MassEvent>, decltype(massFailures)>);
        static_assert(GIVES<std::vector<MassEvent>, decltype(flashCrowds)>);
        static_assert(GIVES<std::vector<PartitionEvent>, decltype(partitions)>);
        static_assert(GIVES<bool, decltype(contacts)>);
        static_assert(GIVES<Self, decltype(Self{Some<ChurnModel>(), Some<std::string>(), Some<std::optional<DecimalMark>>(), Some<Time>(), Some<Time>(), Some<std::optional<Time>>(), Some<std::optional<double>>(), Some<double>(), Some<std::optional<Time>>(), Some<uint32_t>(), Some<std::vector<MassEvent>>(), Some<std::vector<MassEvent>>(), Some<std::vector<PartitionEvent>>(), Some<bool>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().ChangesPresence())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Disturbs())>);
    }
};
struct UsesChurnSummary : ChurnSummary
{
    using Self = discovery::ChurnSummary;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(joins)>);
        static_assert(GIVES<uint64_t, decltype(leaves)>);
        static_assert(GIVES<uint64_t, decltype(crashes)>);
        static_assert(GIVES<double, decltype(peerSeconds)>);
        static_assert(GIVES<std::optional<double>, decltype(meanOnlinePeers)>);
        static_assert(GIVES<std::optional<Time>, decltype(lastDisturbance)>);
        static_assert(GIVES<ChurnSummary, decltype(Some<Self&>().Of(Some<const Timeline&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<double>(), Some<std::optional<double>>(), Some<std::optional<Time>>()})>);
    }
};
struct UsesConformanceReport : ConformanceReport
{
    using Self = discovery::ConformanceReport;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(queries)>);
        static_assert(GIVES<uint64_t, decltype(matches)>);
        static_assert(GIVES<std::vector<std::string>, decltype(failures)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<std::vector<std::string>>()})>);
    }
};
struct UsesConformanceSettings : ConformanceSettings
{
    using Self = discovery::ConformanceSettings;
    using ConformanceSettings::Reach;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(firstSeed)>);
        static_assert(GIVES<uint32_t, decltype(trials)>);
        static_assert(GIVES<double, decltype(loss)>);
        static_assert(GIVES<Time, decltype(settleTime)>);
        static_assert(GIVES<Reach, decltype(reach)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<double>(), Some<Time>(), Some<Reach>()})>);
    }
};
struct UsesCoordinates : Coordinates
{
    using Self = discovery::Coordinates;
    void Use()
    {
        static_assert(GIVES<double, decltype(latitude)>);
        static_assert(GIVES<double, decltype(longitude)>);
        static_assert(GIVES<Self, decltype(Self{Some<double>(), Some<double>()})>);
    }
};
struct UsesCountEstimate : CountEstimate
{
    using Self = discovery::CountEstimate;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(low)>);
        static_assert(GIVES<uint64_t, decltype(likely)>);
        static_assert(GIVES<uint64_t, decltype(high)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>()})>);
    }
};
struct UsesCountRange : CountRange
{
    using Self = discovery::CountRange;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(low)>);
        static_assert(GIVES<uint64_t, decltype(high)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>()})>);
        static_assert(GIVES<double, decltype(Some<const Self&>().GetMiddle())>);
    }
};
struct UsesCountUpdate : CountUpdate
{
    using Self = discovery::CountUpdate;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(version)>);
        static_assert(GIVES<std::vector<std::pair<uint32_t, CountRange>>, decltype(entries)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<std::vector<std::pair<uint32_t, CountRange>>>()})>);
    }
};
struct UsesCredit : Credit
{
    using Self = discovery::Credit;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(exponent)>);
        static_assert(GIVES<bool, decltype(doubtful)>);
        static_assert(GIVES<Credit, decltype(Some<Self&>().HalveUnless(Some<bool>()))>);
        static_assert(GIVES<Credit, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<bool>()})>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
    }
};
struct UsesDatagramFields : DatagramFields
{
    using Self = discovery::DatagramFields;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(from)>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(to)>);
        static_assert(GIVES<std::optional<Acknowledgement>, decltype(ack)>);
        static_assert(GIVES<std::optional<SegmentInfo>, decltype(segment)>);
        static_assert(GIVES<void, decltype(Some<Self&>().Read(Some<ByteReader&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<std::optional<uint32_t>>(), Some<std::optional<Acknowledgement>>(), Some<std::optional<SegmentInfo>>()})>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Write(Some<ByteWriter&>()))>);
    }
};
struct UsesDrawing : Drawing
{
    using Self = discovery::Drawing;
    using Drawing::Line;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(MAX_PEERS)>);
        static_assert(GIVES<std::vector<Line>, decltype(links)>);
        static_assert(GIVES<std::vector<Line>, decltype(path)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::vector<Line>>(), Some<std::vector<Line>>()})>);
    }
};
struct UsesDuration : Duration
{
    using Self = discovery::Duration;
    void Use()
    {
        static_assert(GIVES<Time, decltype(time)>);
        static_assert(GIVES<Duration, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<Time>()})>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
    }
};
struct UsesFiling : Filing
{
    using Self = discovery::Filing;
    void Use()
    {
        static_assert(GIVES<RingKey, decltype(key)>);
        static_assert(GIVES<AttributeId, decltype(index)>);
        static_assert(GIVES<bool, decltype(operator==(Some<const Filing&>(), Some<const Filing&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<RingKey>(), Some<AttributeId>()})>);
    }
};
struct UsesIndexChange : IndexChange
{
    using Self = discovery::IndexChange;
    void Use()
    {
        static_assert(GIVES<PeerAddress, decltype(peer)>);
        static_assert(GIVES<PeerAddress, decltype(source)>);
        static_assert(GIVES<AttributeId, decltype(attribute)>);
        static_assert(GIVES<bool, decltype(external)>);
        static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<PeerAddress>(), Some<AttributeId>(), Some<bool>()})>);
    }
};
struct UsesIndexEntry : IndexEntry
{
    using Self = discovery::IndexEntry;
    void Use()
    {
        static_assert(GIVES<IndexPlane, decltype(plane)>);
        static_assert(GIVES<FieldId, decltype(field)>);
        static_assert(GIVES<Bitmap, decltype(bins)>);
        static_assert(GIVES<bool, decltype(full)>);
        static_assert(GIVES<std::optional<uint8_t>, decltype(word)>);
        static_assert(GIVES<Self, decltype(Self{Some<IndexPlane>(), Some<FieldId>(), Some<Bitmap>(), Some<bool>(), Some<std::optional<uint8_t>>()})>);
    }
};
struct UsesIndexExtras : IndexExtras
{
    using Self = discovery::IndexExtras;
    void Use()
    {
        static_assert(GIVES<bool, decltype(gateway)>);
        static_assert(GIVES<std::vector<AttributeId>, decltype(jointAxes)>);
        static_assert(GIVES<uint32_t, decltype(jointCells)>);
        static_assert(GIVES<Self, decltype(Self{Some<bool>(), Some<std::vector<AttributeId>>(), Some<uint32_t>()})>);
    }
};
struct UsesIndexUpdate : IndexUpdate
{
    using Self = discovery::IndexUpdate;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(version)>);
        static_assert(GIVES<boost::container::small_vector<IndexEntry, 2>, decltype(entries)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<boost::container::small_vector<IndexEntry, 2>>()})>);
    }
};
struct UsesKeyArc : KeyArc
{
    using Self = discovery::KeyArc;
    void Use()
    {
        static_assert(GIVES<RingKey, decltype(after)>);
        static_assert(GIVES<RingKey, decltype(last)>);
        static_assert(GIVES<Self, decltype(Self{Some<RingKey>(), Some<RingKey>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Contains(Some<RingKey>()))>);
    }
};
struct UsesKeyLookupResult : KeyLookupResult
{
    using Self = discovery::KeyLookupResult;
    void Use()
    {
        static_assert(GIVES<RingKey, decltype(key)>);
        static_assert(GIVES<std::optional<ChordNode>, decltype(owner)>);
        static_assert(GIVES<uint32_t, decltype(hops)>);
        static_assert(GIVES<Time, decltype(latency)>);
        static_assert(GIVES<Self, decltype(Self{Some<RingKey>(), Some<std::optional<ChordNode>>(), Some<uint32_t>(), Some<Time>()})>);
    }
};
struct UsesKeyRange : KeyRange
{
    using Self = discovery::KeyRange;
    void Use()
    {
        static_assert(GIVES<RingKey, decltype(first)>);
        static_assert(GIVES<RingKey, decltype(last)>);
        static_assert(GIVES<bool, decltype(operator==(Some<const KeyRange&>(), Some<const KeyRange&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<RingKey>(), Some<RingKey>()})>);
    }
};
struct UsesMassEvent : MassEvent
{
    using Self = discovery::MassEvent;
    void Use()
    {
        static_assert(GIVES<double, decltype(share)>);
        static_assert(GIVES<Time, decltype(time)>);
        static_assert(GIVES<Self, decltype(Self{Some<double>(), Some<Time>()})>);
    }
};
struct UsesMatch : Match
{
    using Self = discovery::Match;
    void Use()
    {
        static_assert(GIVES<PeerAddress, decltype(owner)>);
        static_assert(GIVES<ItemId, decltype(id)>);
        static_assert(GIVES<Item, decltype(item)>);
        static_assert(GIVES<bool, decltype(operator<(Some<const Match&>(), Some<const Match&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<ItemId>(), Some<Item>()})>);
    }
};
struct UsesMemberHash : MemberHash
{
    using Self = discovery::MemberHash;
    using MemberHash::operator();
};
struct UsesOperationId : OperationId
{
    using Self = discovery::OperationId;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(SENDING_SHIFT)>);
        static_assert(GIVES<uint32_t, decltype(MAX_RETRIES)>);
        static_assert(GIVES<PeerAddress, decltype(origin)>);
        static_assert(GIVES<uint32_t, decltype(serial)>);
        static_assert(GIVES<OperationId, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<bool, decltype(operator==(Some<const OperationId&>(), Some<const OperationId&>()))>);
        static_assert(GIVES<bool, decltype(operator<(Some<const OperationId&>(), Some<const OperationId&>()))>);
        static_assert(GIVES<std::ostream&, decltype(operator<<(Some<std::ostream&>(), Some<const OperationId&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<uint32_t>()})>);
        static_assert(GIVES<OperationId, decltype(Some<const Self&>().ForSending(Some<uint32_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetSending())>);
        static_assert(GIVES<OperationId, decltype(Some<const Self&>().GetFirst())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().Hash())>);
    }
};
struct UsesOverlayGraph : OverlayGraph
{
    using Self = discovery::OverlayGraph;
    void Use()
    {
        static_assert(GIVES<std::vector<Peer>, decltype(peers)>);
        static_assert(GIVES<OverlayGraph, decltype(Some<Self&>().Of(Some<const ApplicationContainer&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<std::vector<Peer>>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsDirected())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Write(Some<std::ostream&>(), Some<GraphFormat>()))>);
    }
    struct UsesPeer : Peer
    {
        using Self = discovery::OverlayGraph::Peer;
        void Use()
        {
            static_assert(GIVES<uint32_t, decltype(number)>);
            static_assert(GIVES<PeerAddress, decltype(address)>);
            static_assert(GIVES<std::optional<uint32_t>, decltype(group)>);
            static_assert(GIVES<std::vector<uint32_t>, decltype(neighbors)>);
            static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<PeerAddress>(), Some<std::optional<uint32_t>>(), Some<std::vector<uint32_t>>()})>);
        }
    };
};
struct UsesOverlayLink : OverlayLink
{
    using Self = discovery::OverlayLink;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(a)>);
        static_assert(GIVES<uint32_t, decltype(b)>);
        static_assert(GIVES<bool, decltype(external)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<bool>()})>);
    }
};
struct UsesOverlayRules : OverlayRules
{
    using Self = discovery::OverlayRules;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(maxChildren)>);
        static_assert(GIVES<uint32_t, decltype(minSize)>);
        static_assert(GIVES<uint32_t, decltype(maxSize)>);
        static_assert(GIVES<GroupGraph, decltype(graph)>);
        static_assert(GIVES<double, decltype(degree)>);
        static_assert(GIVES<OverlayRules, decltype(Some<Self&>().ForTree(Some<uint32_t>()))>);
        static_assert(GIVES<OverlayRules, decltype(Some<Self&>().ForGroups(Some<GroupGraph>(), Some<double>(), Some<double>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsOneTree())>);
    }
};
struct UsesPartitionEvent : PartitionEvent
{
    using Self = discovery::PartitionEvent;
    void Use()
    {
        static_assert(GIVES<double, decltype(share)>);
        static_assert(GIVES<Time, decltype(from)>);
        static_assert(GIVES<Time, decltype(until)>);
        static_assert(GIVES<Self, decltype(Self{Some<double>(), Some<Time>(), Some<Time>()})>);
    }
};
struct UsesPeerRecord : PeerRecord
{
    using Self = discovery::PeerRecord;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(items)>);
        static_assert(GIVES<uint32_t, decltype(neighbors)>);
        static_assert(GIVES<uint64_t, decltype(indexBytes)>);
        static_assert(GIVES<TrafficCounters, decltype(traffic)>);
        static_assert(GIVES<uint64_t, decltype(records)>);
        static_assert(GIVES<uint32_t, decltype(number)>);
        static_assert(GIVES<bool, decltype(online)>);
        static_assert(GIVES<PeerRecord, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<uint64_t>(), Some<TrafficCounters>(), Some<uint64_t>(), Some<uint32_t>(), Some<bool>()})>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetBytes())>);
    }
};
struct UsesPredicate : Predicate
{
    using Self = discovery::Predicate;
    void Use()
    {
        static_assert(GIVES<AttributeId, decltype(attribute)>);
        static_assert(GIVES<std::optional<Bound>, decltype(lower)>);
        static_assert(GIVES<std::optional<Bound>, decltype(upper)>);
        static_assert(GIVES<bool, decltype(prefix)>);
        static_assert(GIVES<Self, decltype(Self{Some<AttributeId>(), Some<std::optional<Bound>>(), Some<std::optional<Bound>>(), Some<bool>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Accepts(Some<const Value&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsEquality())>);
        static_assert(GIVES<std::optional<Predicate>, decltype(Some<const Self&>().Intersect(Some<const Predicate&>()))>);
        static_assert(GIVES<std::pair<double, double>, decltype(Some<const Self&>().GetEnds(Some<bool>()))>);
    }
};
struct UsesProtocolRun : ProtocolRun
{
    using Self = discovery::ProtocolRun;
    void Use()
    {
        static_assert(GIVES<std::string, decltype(protocol)>);
        static_assert(GIVES<std::string, decltype(note)>);
        static_assert(GIVES<RunRecords, decltype(records)>);
        static_assert(GIVES<RunSummary, decltype(summary)>);
        static_assert(GIVES<bool, decltype(upkeep)>);
        static_assert(GIVES<double, decltype(setupSeconds)>);
        static_assert(GIVES<double, decltype(wallSeconds)>);
        static_assert(GIVES<std::vector<uint32_t>, decltype(routerOfPeer)>);
        static_assert(GIVES<std::optional<OverlayGraph>, decltype(overlay)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<std::string>(), Some<RunRecords>(), Some<RunSummary>(), Some<bool>(), Some<double>(), Some<double>(), Some<std::vector<uint32_t>>(), Some<std::optional<OverlayGraph>>()})>);
    }
};
struct UsesProtocolSetup : ProtocolSetup
{
    using Self = discovery::ProtocolSetup;
    void Use()
    {
        static_assert(GIVES<std::string, decltype(name)>);
        static_assert(GIVES<std::string, decltype(typeId)>);
        static_assert(GIVES<std::function<void(const PeerSet&peers, int64_t firstStream)>, decltype(link)>);
        static_assert(GIVES<std::function<void(PeerHelper&)>, decltype(configure)>);
        static_assert(GIVES<std::function<void(const PeerSet&)>, decltype(begin)>);
        static_assert(GIVES<bool, decltype(upkeep)>);
        static_assert(GIVES<bool, decltype(survivesChurn)>);
        static_assert(GIVES<bool, decltype(keepOrder)>);
        static_assert(GIVES<std::string, decltype(note)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<std::string>(), Some<std::function<void(const PeerSet&peers, int64_t firstStream)>>(), Some<std::function<void(PeerHelper&)>>(), Some<std::function<void(const PeerSet&)>>(), Some<bool>(), Some<bool>(), Some<bool>(), Some<std::string>()})>);
        static_assert(GIVES<PeerHelper, decltype(Some<const Self&>().MakeHelper(Some<const Schema&>()))>);
    }
};
struct UsesQueryRecord : QueryRecord
{
    using Self = discovery::QueryRecord;
    void Use()
    {
        static_assert(GIVES<QueryStatus, decltype(status)>);
        static_assert(GIVES<Time, decltype(latency)>);
        static_assert(GIVES<std::optional<Time>, decltype(firstResult)>);
        static_assert(GIVES<Verdict, decltype(verdict)>);
        static_assert(GIVES<Spread, decltype(spread)>);
        static_assert(GIVES<Traffic, decltype(query)>);
        static_assert(GIVES<Traffic, decltype(reply)>);
        static_assert(GIVES<uint64_t, decltype(number)>);
        static_assert(GIVES<uint32_t, decltype(attempts)>);
        static_assert(GIVES<Time, decltype(issued)>);
        static_assert(GIVES<std::optional<CountEstimate>, decltype(estimate)>);
        static_assert(GIVES<QueryRecord, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<QueryStatus>(), Some<Time>(), Some<std::optional<Time>>(), Some<Verdict>(), Some<Spread>(), Some<Traffic>(), Some<Traffic>(), Some<uint64_t>(), Some<uint32_t>(), Some<Time>(), Some<std::optional<CountEstimate>>()})>);
        static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
    }
};
struct UsesQueryResult : QueryResult
{
    using Self = discovery::QueryResult;
    void Use()
    {
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<QueryStatus, decltype(status)>);
        static_assert(GIVES<std::vector<Match>, decltype(matches)>);
        static_assert(GIVES<Time, decltype(issued)>);
        static_assert(GIVES<Time, decltype(ended)>);
        static_assert(GIVES<std::optional<Time>, decltype(firstResult)>);
        static_assert(GIVES<uint32_t, decltype(attempts)>);
        static_assert(GIVES<Self, decltype(Self{Some<OperationId>(), Some<QueryStatus>(), Some<std::vector<Match>>(), Some<Time>(), Some<Time>(), Some<std::optional<Time>>(), Some<uint32_t>()})>);
        static_assert(GIVES<Time, decltype(Some<const Self&>().GetLatency())>);
    }
};
struct UsesRecord : Record
{
    using Self = discovery::Record;
    void Use()
    {
        static_assert(GIVES<Filing, decltype(filing)>);
        static_assert(GIVES<PeerAddress, decltype(owner)>);
        static_assert(GIVES<ItemId, decltype(id)>);
        static_assert(GIVES<uint64_t, decltype(version)>);
        static_assert(GIVES<std::optional<Item>, decltype(item)>);
        static_assert(GIVES<uint32_t, decltype(age)>);
        static_assert(GIVES<Record, decltype(Some<Self&>().Decode(Some<ByteReader&>(), Some<RingKey>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<Filing>(), Some<PeerAddress>(), Some<ItemId>(), Some<uint64_t>(), Some<std::optional<Item>>(), Some<uint32_t>()})>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        static_assert(GIVES<void, decltype(Some<const Self&>().Check(Some<const Schema&>()))>);
    }
};
struct UsesRunRecords : RunRecords
{
    using Self = discovery::RunRecords;
    void Use()
    {
        static_assert(GIVES<Spool<QueryRecord>, decltype(queries)>);
        static_assert(GIVES<Spool<PeerRecord>, decltype(peers)>);
        static_assert(GIVES<uint64_t, decltype(updates)>);
        static_assert(GIVES<uint64_t, decltype(updateSpanTotal)>);
        static_assert(GIVES<uint64_t, decltype(updateRadiusTotal)>);
        static_assert(GIVES<bool, decltype(usesBitmapIndex)>);
        static_assert(GIVES<uint64_t, decltype(upkeepBytes)>);
        static_assert(GIVES<ChurnSummary, decltype(churn)>);
        static_assert(GIVES<TimeSeries, decltype(series)>);
        static_assert(GIVES<bool, decltype(hasGroups)>);
        static_assert(GIVES<uint64_t, decltype(escapedUpdates)>);
        static_assert(GIVES<Drawing, decltype(drawing)>);
        static_assert(GIVES<Self, decltype(Self{Some<Spool<QueryRecord>>(), Some<Spool<PeerRecord>>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<bool>(), Some<uint64_t>(), Some<ChurnSummary>(), Some<TimeSeries>(), Some<bool>(), Some<uint64_t>(), Some<Drawing>()})>);
    }
};
struct UsesRunSummary : RunSummary
{
    using Self = discovery::RunSummary;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(queries)>);
        static_assert(GIVES<uint64_t, decltype(completed)>);
        static_assert(GIVES<Figure, decltype(matches)>);
        static_assert(GIVES<Figure, decltype(found)>);
        static_assert(GIVES<Figure, decltype(recall)>);
        static_assert(GIVES<Figure, decltype(stale)>);
        static_assert(GIVES<Figure, decltype(indexPrecision)>);
        static_assert(GIVES<Figure, decltype(span)>);
        static_assert(GIVES<Figure, decltype(radius)>);
        static_assert(GIVES<Figure, decltype(processingPeers)>);
        static_assert(GIVES<Figure, decltype(dataPeers)>);
        static_assert(GIVES<SampleSummary, decltype(latencyMs)>);
        static_assert(GIVES<SampleSummary, decltype(firstResultMs)>);
        static_assert(GIVES<uint64_t, decltype(updates)>);
        static_assert(GIVES<Figure, decltype(updateSpan)>);
        static_assert(GIVES<Figure, decltype(updateRadius)>);
        static_assert(GIVES<TrafficCounters, decltype(traffic)>);
        static_assert(GIVES<Figure, decltype(peerRecordsMean)>);
        static_assert(GIVES<Figure, decltype(peerRecordsDeviation)>);
        static_assert(GIVES<Figure, decltype(peerRecordsMax)>);
        static_assert(GIVES<Figure, decltype(peerBytesMean)>);
        static_assert(GIVES<Figure, decltype(peerBytesMax)>);
        static_assert(GIVES<uint64_t, decltype(retried)>);
        static_assert(GIVES<uint64_t, decltype(upkeepBytes)>);
        static_assert(GIVES<Figure, decltype(upkeepBytesPerPeerSecond)>);
        static_assert(GIVES<Figure, decltype(recoverySeconds)>);
        static_assert(GIVES<Figure, decltype(groupHops)>);
        static_assert(GIVES<Figure, decltype(updateEscape)>);
        static_assert(GIVES<Figure, decltype(estimateError)>);
        static_assert(GIVES<RunSummary, decltype(Some<Self&>().Of(Some<const RunRecords&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<SampleSummary>(), Some<SampleSummary>(), Some<uint64_t>(), Some<Figure>(), Some<Figure>(), Some<TrafficCounters>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<uint64_t>(), Some<uint64_t>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>()})>);
    }
};
struct UsesSampleSummary : SampleSummary
{
    using Self = discovery::SampleSummary;
    void Use()
    {
        static_assert(GIVES<Figure, decltype(mean)>);
        static_assert(GIVES<Figure, decltype(p50)>);
        static_assert(GIVES<Figure, decltype(p95)>);
        static_assert(GIVES<Figure, decltype(p99)>);
        static_assert(GIVES<SampleSummary, decltype(Some<Self&>().Of(Some<const Spool<Duration>&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<Figure>(), Some<Figure>(), Some<Figure>(), Some<Figure>()})>);
    }
};
struct UsesScenarioSettings : ScenarioSettings
{
    using Self = discovery::ScenarioSettings;
    void Use()
    {
        static_assert(GIVES<WorkloadSettings, decltype(workload)>);
        static_assert(GIVES<TreeShape, decltype(treeShape)>);
        static_assert(GIVES<uint32_t, decltype(degree)>);
        static_assert(GIVES<GroupGraph, decltype(groupGraph)>);
        static_assert(GIVES<double, decltype(groupSize)>);
        static_assert(GIVES<bool, decltype(equalGroups)>);
        static_assert(GIVES<double, decltype(groupDegree)>);
        static_assert(GIVES<std::optional<double>, decltype(linkProbability)>);
        static_assert(GIVES<double, decltype(floodDegree)>);
        static_assert(GIVES<std::string, decltype(squidAxes)>);
        static_assert(GIVES<SquidBalance, decltype(squidBalance)>);
        static_assert(GIVES<bool, decltype(upkeep)>);
        static_assert(GIVES<std::string, decltype(overlay)>);
        static_assert(GIVES<bool, decltype(converged)>);
        static_assert(GIVES<UnderlayKind, decltype(underlay)>);
        static_assert(GIVES<std::string, decltype(topology)>);
        static_assert(GIVES<TopologyOptions, decltype(topologyOptions)>);
        static_assert(GIVES<Routing, decltype(routing)>);
        static_assert(GIVES<DataRate, decltype(accessRate)>);
        static_assert(GIVES<Time, decltype(accessDelay)>);
        static_assert(GIVES<DataRate, decltype(coreRate)>);
        static_assert(GIVES<Time, decltype(jitter)>);
        static_assert(GIVES<double, decltype(loss)>);
        static_assert(GIVES<std::optional<double>, decltype(lossBurst)>);
        static_assert(GIVES<double, decltype(reorder)>);
        static_assert(GIVES<Time, decltype(reorderDelay)>);
        static_assert(GIVES<double, decltype(duplicate)>);
        static_assert(GIVES<std::optional<Time>, decltype(seriesInterval)>);
        static_assert(GIVES<std::optional<IndexKind>, decltype(index)>);
        static_assert(GIVES<std::string, decltype(jointAxes)>);
        static_assert(GIVES<std::optional<bool>, decltype(adaptiveRefresh)>);
        static_assert(GIVES<std::optional<bool>, decltype(directReplies)>);
        static_assert(GIVES<bool, decltype(keepOverlay)>);
        static_assert(GIVES<Self, decltype(Self{Some<WorkloadSettings>(), Some<TreeShape>(), Some<uint32_t>(), Some<GroupGraph>(), Some<double>(), Some<bool>(), Some<double>(), Some<std::optional<double>>(), Some<double>(), Some<std::string>(), Some<SquidBalance>(), Some<bool>(), Some<std::string>(), Some<bool>(), Some<UnderlayKind>(), Some<std::string>(), Some<TopologyOptions>(), Some<Routing>(), Some<DataRate>(), Some<Time>(), Some<DataRate>(), Some<Time>(), Some<double>(), Some<std::optional<double>>(), Some<double>(), Some<Time>(), Some<double>(), Some<std::optional<Time>>(), Some<std::optional<IndexKind>>(), Some<std::string>(), Some<std::optional<bool>>(), Some<std::optional<bool>>(), Some<bool>()})>);
    }
};
struct UsesSearchReport : SearchReport
{
    using Self = discovery::SearchReport;
    void Use()
    {
        static_assert(GIVES<OperationId, decltype(id)>);
        static_assert(GIVES<PeerAddress, decltype(peer)>);
        static_assert(GIVES<uint64_t, decltype(matches)>);
        static_assert(GIVES<Self, decltype(Self{Some<OperationId>(), Some<PeerAddress>(), Some<uint64_t>()})>);
    }
};
struct UsesSegmentInfo : SegmentInfo
{
    using Self = discovery::SegmentInfo;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(MAX_COUNT)>);
        static_assert(GIVES<bool, decltype(reliable)>);
        static_assert(GIVES<uint32_t, decltype(sequence)>);
        static_assert(GIVES<uint32_t, decltype(oldest)>);
        static_assert(GIVES<uint32_t, decltype(index)>);
        static_assert(GIVES<uint32_t, decltype(count)>);
        static_assert(GIVES<Self, decltype(Self{Some<bool>(), Some<uint32_t>(), Some<uint32_t>(), Some<uint32_t>(), Some<uint32_t>()})>);
    }
};
struct UsesSelection : Selection
{
    using Self = discovery::Selection;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(limit)>);
        static_assert(GIVES<std::optional<AttributeId>, decltype(orderBy)>);
        static_assert(GIVES<bool, decltype(lowestFirst)>);
        static_assert(GIVES<Selection, decltype(Some<Self&>().Any(Some<uint32_t>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<std::optional<AttributeId>>(), Some<bool>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsPlain())>);
        static_assert(GIVES<const Value*, decltype(Some<const Self&>().GetRank(Some<const Item&>()))>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().Prefers(Some<const Value*>(), Some<const Value*>()))>);
    }
};
struct UsesSeriesRow : SeriesRow
{
    using Self = discovery::SeriesRow;
    void Use()
    {
        static_assert(GIVES<Time, decltype(start)>);
        static_assert(GIVES<Time, decltype(length)>);
        static_assert(GIVES<double, decltype(meanOnlinePeers)>);
        static_assert(GIVES<uint64_t, decltype(queries)>);
        static_assert(GIVES<uint64_t, decltype(completed)>);
        static_assert(GIVES<uint64_t, decltype(expected)>);
        static_assert(GIVES<uint64_t, decltype(recalled)>);
        static_assert(GIVES<uint64_t, decltype(upkeepBytes)>);
        static_assert(GIVES<uint64_t, decltype(totalBytes)>);
        static_assert(GIVES<Self, decltype(Self{Some<Time>(), Some<Time>(), Some<double>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>()})>);
    }
};
struct UsesSpread : Spread
{
    using Self = discovery::Spread;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(span)>);
        static_assert(GIVES<uint32_t, decltype(radius)>);
        static_assert(GIVES<uint32_t, decltype(processingPeers)>);
        static_assert(GIVES<uint32_t, decltype(dataPeers)>);
        static_assert(GIVES<uint32_t, decltype(groupHops)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<uint32_t>(), Some<uint32_t>(), Some<uint32_t>()})>);
    }
};
struct UsesSquidBalance : SquidBalance
{
    using Self = discovery::SquidBalance;
    void Use()
    {
        static_assert(GIVES<bool, decltype(join)>);
        static_assert(GIVES<bool, decltype(neighbors)>);
        static_assert(GIVES<bool, decltype(virtualNodes)>);
        static_assert(GIVES<Self, decltype(Self{Some<bool>(), Some<bool>(), Some<bool>()})>);
    }
};
struct UsesStage : Stage
{
    using Self = discovery::Stage;
    void Use()
    {
        static_assert(GIVES<Query, decltype(query)>);
        static_assert(GIVES<uint32_t, decltype(maxHops)>);
        static_assert(GIVES<double, decltype(size)>);
        static_assert(GIVES<Self, decltype(Self{Some<Query>(), Some<uint32_t>(), Some<double>()})>);
    }
};
struct UsesTimeline : Timeline
{
    using Self = discovery::Timeline;
    using Timeline::Contacts;
    void Use()
    {
        static_assert(static_cast<int>(Change::Join) == 0);
        static_assert(static_cast<int>(Change::Leave) == 1);
        static_assert(static_cast<int>(Change::Crash) == 2);
        static_assert(GIVES<Schema, decltype(schema)>);
        static_assert(GIVES<uint32_t, decltype(peers)>);
        static_assert(GIVES<std::vector<Placement>, decltype(items)>);
        static_assert(GIVES<Spool<Update>, decltype(updates)>);
        static_assert(GIVES<Spool<Lookup>, decltype(lookups)>);
        static_assert(GIVES<Time, decltype(duration)>);
        static_assert(GIVES<std::vector<bool>, decltype(offlineAtStart)>);
        static_assert(GIVES<std::vector<Contacts>, decltype(firstContacts)>);
        static_assert(GIVES<Spool<Presence>, decltype(presence)>);
        static_assert(GIVES<std::vector<Partition>, decltype(partitions)>);
        static_assert(GIVES<Time, decltype(warmUp)>);
        static_assert(GIVES<std::optional<Time>, decltype(lastAttributeAt)>);
        static_assert(GIVES<Self, decltype(Self{Some<Schema>(), Some<uint32_t>(), Some<std::vector<Placement>>(), Some<Spool<Update>>(), Some<Spool<Lookup>>(), Some<Time>(), Some<std::vector<bool>>(), Some<std::vector<Contacts>>(), Some<Spool<Presence>>(), Some<std::vector<Partition>>(), Some<Time>(), Some<std::optional<Time>>()})>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().IsOnlineAtStart(Some<uint32_t>()))>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().CountOnlineAtStart())>);
        static_assert(GIVES<Schema, decltype(Some<const Self&>().GetFirstSchema())>);
    }
    struct UsesLookup : Lookup
    {
        using Self = discovery::Timeline::Lookup;
        void Use()
        {
            static_assert(GIVES<Time, decltype(time)>);
            static_assert(GIVES<uint32_t, decltype(origin)>);
            static_assert(GIVES<Query, decltype(query)>);
            static_assert(GIVES<Lookup, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
            static_assert(GIVES<Self, decltype(Self{Some<Time>(), Some<uint32_t>(), Some<Query>()})>);
            static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
            static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        }
    };
    struct UsesPartition : Partition
    {
        using Self = discovery::Timeline::Partition;
        void Use()
        {
            static_assert(GIVES<Time, decltype(from)>);
            static_assert(GIVES<Time, decltype(until)>);
            static_assert(GIVES<std::vector<uint32_t>, decltype(peers)>);
            static_assert(GIVES<Self, decltype(Self{Some<Time>(), Some<Time>(), Some<std::vector<uint32_t>>()})>);
        }
    };
    struct UsesPlacement : Placement
    {
        using Self = discovery::Timeline::Placement;
        void Use()
        {
            static_assert(GIVES<uint32_t, decltype(peer)>);
            static_assert(GIVES<Item, decltype(item)>);
            static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<Item>()})>);
        }
    };
    struct UsesPresence : Presence
    {
        using Self = discovery::Timeline::Presence;
        void Use()
        {
            static_assert(GIVES<Time, decltype(time)>);
            static_assert(GIVES<uint32_t, decltype(peer)>);
            static_assert(GIVES<Change, decltype(change)>);
            static_assert(GIVES<Contacts, decltype(contacts)>);
            static_assert(GIVES<Presence, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
            static_assert(GIVES<Self, decltype(Self{Some<Time>(), Some<uint32_t>(), Some<Change>(), Some<Contacts>()})>);
            static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
            static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        }
    };
    struct UsesUpdate : Update
    {
        using Self = discovery::Timeline::Update;
        void Use()
        {
            static_assert(GIVES<Time, decltype(time)>);
            static_assert(GIVES<uint32_t, decltype(item)>);
            static_assert(GIVES<AttributeId, decltype(attribute)>);
            static_assert(GIVES<Value, decltype(value)>);
            static_assert(GIVES<Update, decltype(Some<Self&>().Decode(Some<ByteReader&>()))>);
            static_assert(GIVES<Self, decltype(Self{Some<Time>(), Some<uint32_t>(), Some<AttributeId>(), Some<Value>()})>);
            static_assert(GIVES<uint64_t, decltype(Some<const Self&>().GetKey())>);
            static_assert(GIVES<void, decltype(Some<const Self&>().Encode(Some<ByteWriter&>()))>);
        }
    };
};
struct UsesTopologyOptions : TopologyOptions
{
    using Self = discovery::TopologyOptions;
    void Use()
    {
        static_assert(GIVES<std::string, decltype(delayUnit)>);
        static_assert(GIVES<std::optional<Time>, decltype(linkDelay)>);
        static_assert(GIVES<std::optional<DecimalMark>, decltype(decimalMark)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<std::optional<Time>>(), Some<std::optional<DecimalMark>>()})>);
    }
};
struct UsesTraceInput : TraceInput
{
    using Self = discovery::TraceInput;
    void Use()
    {
        static_assert(GIVES<std::string, decltype(attribute)>);
        static_assert(GIVES<std::string, decltype(path)>);
        static_assert(GIVES<Self, decltype(Self{Some<std::string>(), Some<std::string>()})>);
    }
};
struct UsesTraffic : Traffic
{
    using Self = discovery::Traffic;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(messages)>);
        static_assert(GIVES<uint64_t, decltype(datagrams)>);
        static_assert(GIVES<uint64_t, decltype(bytes)>);
        static_assert(GIVES<Traffic&, decltype(Some<Self&>().operator+=(Some<const Traffic&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>()})>);
    }
};
struct UsesTrafficCounters : TrafficCounters
{
    using Self = discovery::TrafficCounters;
    void Use()
    {
        static_assert(GIVES<std::array<Traffic, PURPOSE_NAMES.size()>, decltype(sent)>);
        static_assert(GIVES<Traffic, decltype(received)>);
        static_assert(GIVES<uint64_t, decltype(retransmissions)>);
        static_assert(GIVES<uint64_t, decltype(malformed)>);
        static_assert(GIVES<TrafficCounters&, decltype(Some<Self&>().operator+=(Some<const TrafficCounters&>()))>);
        static_assert(GIVES<Self, decltype(Self{Some<std::array<Traffic, PURPOSE_NAMES.size()>>(), Some<Traffic>(), Some<uint64_t>(), Some<uint64_t>()})>);
        static_assert(GIVES<const Traffic&, decltype(Some<const Self&>().GetSent(Some<Purpose>()))>);
        static_assert(GIVES<Traffic, decltype(Some<const Self&>().GetTotalSent())>);
    }
};
struct UsesTransfer : Transfer
{
    using Self = discovery::Transfer;
    void Use()
    {
        static_assert(GIVES<PeerAddress, decltype(from)>);
        static_assert(GIVES<PeerAddress, decltype(to)>);
        static_assert(GIVES<Purpose, decltype(purpose)>);
        static_assert(GIVES<Cause, decltype(cause)>);
        static_assert(GIVES<uint32_t, decltype(bytes)>);
        static_assert(GIVES<bool, decltype(retransmission)>);
        static_assert(GIVES<bool, decltype(upkeep)>);
        static_assert(GIVES<Self, decltype(Self{Some<PeerAddress>(), Some<PeerAddress>(), Some<Purpose>(), Some<Cause>(), Some<uint32_t>(), Some<bool>(), Some<bool>()})>);
    }
};
struct UsesUndeliveredMessage : UndeliveredMessage
{
    using Self = discovery::UndeliveredMessage;
    void Use()
    {
        static_assert(GIVES<Bytes, decltype(bytes)>);
        static_assert(GIVES<Purpose, decltype(purpose)>);
        static_assert(GIVES<Cause, decltype(cause)>);
        static_assert(GIVES<Self, decltype(Self{Some<Bytes>(), Some<Purpose>(), Some<Cause>()})>);
    }
};
struct UsesVerdict : Verdict
{
    using Self = discovery::Verdict;
    void Use()
    {
        static_assert(GIVES<uint64_t, decltype(matches)>);
        static_assert(GIVES<uint64_t, decltype(candidates)>);
        static_assert(GIVES<uint64_t, decltype(expected)>);
        static_assert(GIVES<uint64_t, decltype(found)>);
        static_assert(GIVES<uint64_t, decltype(recalled)>);
        static_assert(GIVES<uint64_t, decltype(stale)>);
        static_assert(GIVES<uint64_t, decltype(inFlux)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>(), Some<uint64_t>()})>);
    }
};
struct UsesWorkloadSettings : WorkloadSettings
{
    using Self = discovery::WorkloadSettings;
    void Use()
    {
        static_assert(GIVES<uint32_t, decltype(peers)>);
        static_assert(GIVES<uint32_t, decltype(attributes)>);
        static_assert(GIVES<double, decltype(density)>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(items)>);
        static_assert(GIVES<std::string, decltype(keywords)>);
        static_assert(GIVES<KeywordQuery, decltype(keywordQuery)>);
        static_assert(GIVES<std::string, decltype(resources)>);
        static_assert(GIVES<std::string, decltype(schema)>);
        static_assert(GIVES<std::optional<DecimalMark>, decltype(decimalMark)>);
        static_assert(GIVES<uint32_t, decltype(bits)>);
        static_assert(GIVES<BinRule, decltype(binning)>);
        static_assert(GIVES<std::vector<TraceInput>, decltype(traces)>);
        static_assert(GIVES<Time, decltype(traceInterval)>);
        static_assert(GIVES<uint32_t, decltype(queries)>);
        static_assert(GIVES<double, decltype(selectivity)>);
        static_assert(GIVES<std::string, decltype(query)>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(updates)>);
        static_assert(GIVES<Time, decltype(duration)>);
        static_assert(GIVES<Time, decltype(queriesFrom)>);
        static_assert(GIVES<ChurnSettings, decltype(churn)>);
        static_assert(GIVES<double, decltype(warmUp)>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(origin)>);
        static_assert(GIVES<std::optional<uint32_t>, decltype(limit)>);
        static_assert(GIVES<std::string, decltype(orderBy)>);
        static_assert(GIVES<bool, decltype(lowestFirst)>);
        static_assert(GIVES<Time, decltype(updatesFrom)>);
        static_assert(GIVES<std::optional<Time>, decltype(updatesUntil)>);
        static_assert(GIVES<std::optional<Time>, decltype(lastAttributeAt)>);
        static_assert(GIVES<std::string, decltype(queryList)>);
        static_assert(GIVES<Self, decltype(Self{Some<uint32_t>(), Some<uint32_t>(), Some<double>(), Some<std::optional<uint32_t>>(), Some<std::string>(), Some<KeywordQuery>(), Some<std::string>(), Some<std::string>(), Some<std::optional<DecimalMark>>(), Some<uint32_t>(), Some<BinRule>(), Some<std::vector<TraceInput>>(), Some<Time>(), Some<uint32_t>(), Some<double>(), Some<std::string>(), Some<std::optional<uint32_t>>(), Some<Time>(), Some<Time>(), Some<ChurnSettings>(), Some<double>(), Some<std::optional<uint32_t>>(), Some<std::optional<uint32_t>>(), Some<std::string>(), Some<bool>(), Some<Time>(), Some<std::optional<Time>>(), Some<std::optional<Time>>(), Some<std::string>()})>);
        static_assert(GIVES<uint32_t, decltype(Some<const Self&>().GetUpdates())>);
        static_assert(GIVES<bool, decltype(Some<const Self&>().UsesFiles())>);
    }
};
