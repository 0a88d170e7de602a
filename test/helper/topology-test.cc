// SPDX-License-Identifier: GPL-2.0-only

#include "model/data/text.h"
#include "test-support.h"

#include "ns3/discovery-topology-reader.h"
#include "ns3/discovery-underlay-helper.h"
#include "ns3/inet-topology-reader.h"
#include "ns3/names.h"

namespace ns3::discovery::test
{
namespace
{

/** @return the links as `a-b:microseconds[@bits a second]` */
std::string
ShowLinks(const RouterGraph& graph)
{
    std::string shown;
    for (const auto& [a, b, delay, rate] : graph.GetLinks())
    {
        shown += graph.GetRouters()[a].name + "-" + graph.GetRouters()[b].name + ":" +
                 std::to_string(delay.GetMicroSeconds()) +
                 (rate ? "@" + std::to_string(rate->GetBitRate()) : "") + " ";
    }
    return shown;
}

class Topologies : public SimulationTest
{
  protected:
    std::string Show(const std::string& text, const TopologyOptions& options = {})
    {
        const RouterGraph graph = ReadTopology(WriteFile("f", text), options);
        note = Join(graph.GetNotes(), "\n");
        return ShowLinks(graph);
    }

    std::string note;
};

std::string
MakeGraphml(const std::string& body)
{
    return R"(<graphml><key id="k1" for="node" attr.name="Latitude"/>
<key id="k2" for="node" attr.name="Longitude"/><key id="k3" for="edge" attr.name="delay"/>
<key id="k4" for="edge" attr.name="LinkSpeedRaw"/><graph edgedefault="undirected">
<node id="a"><data key="k1">0</data><data key="k2">0</data></node><node id="c"/><node id="d"/>
)" + body + "</graph></graphml>";
}

TEST_F(Topologies, GraphmlDelaysComeFromTheFileThenCoordinatesThenTheMedian)
{
    const RouterGraph graph = ReadTopology(WriteFile("g", MakeGraphml(R"(
        <edge source="a" target="b"><data key="k4">1.55e8</data></edge>
        <node id="b"><data key="k1">0</data><data key="k2">90</data></node>
        <edge source="a" target="c"><data key="k3">7</data></edge>
        <edge source="b" target="c"><data key="k3">250 us</data></edge>
        <edge source="c" target="d"/>)")));
    std::vector<int64_t> delays;
    for (const RouterGraph::Link& link : graph.GetLinks())
    {
        delays.push_back(link.delay.GetMicroSeconds());
    }
    EXPECT_THAT(delays, ElementsAre(50037, 7000, 250, 7000));
    EXPECT_EQ(graph.GetLinks()[0].rate, DataRate("155Mbps"));
    EXPECT_THAT(graph.GetNotes(), ElementsAre(HasSubstr("7 ms is assumed")));
}

TEST_F(Topologies, RocketfuelKeepsItsDelaysAndListsEachLinkOnce)
{
    const std::string text = "A,+X1 B2 3\r\nB2 A,+X1 3\r\nB2 C 0.5\r\n";
    const RouterGraph graph = ReadTopology(WriteFile("latencies.intra", text));
    ASSERT_EQ(graph.GetLinks().size(), 2);
    EXPECT_EQ(graph.GetLinks()[0].delay, MilliSeconds(3));
    EXPECT_EQ(graph.GetLinks()[1].delay, MicroSeconds(500));
    const std::string weights = WriteFile("weights.intra", text);
    EXPECT_EQ(ShowLinks(ReadTopology(weights)), "A,+X1-B2:1000 B2-C:1000 ");
    EXPECT_THAT(ReadTopology(weights).GetNotes(), ElementsAre(HasSubstr("which are no delays")));
    EXPECT_EQ(Show(text, {"none", MilliSeconds(4)}), "A,+X1-B2:4000 B2-C:4000 ");
    EXPECT_EQ(Show(text, {"us"}), "A,+X1-B2:3 B2-C:0 ");
}

TEST_F(Topologies, AnEdgeListReadsTheSameHoweverItIsSaved)
{
    for (const char* text :
         {"a b 1.5\nb c 20\n",
          "# mine\na\tb 1500us\n\nb   c 0.02s",
          "a,b,1.5\nb,c,20\n,,\n",
          "a, b, 1.5\nb, c, 20\n",
          "a;b;1,5\nb;c;20\n",
          "a;b;1,500\nb;c;20\n",
          "a|b|1.5\nb|c|20\n",
          "\"a\",\"b\",\"1,5\"\n\"b\",\"c\",\"20\"\n",
          "Our links, 2026\nFrom,To,Weight,Latency (s)\na,b,7,0.0015\nb,c,7,0.02\n",
          "source,target,DELAY (µs)\na,b,1500\nb,c,20000\n",
          "source;target;latency_us\na;b;1.500,0\nb;c;20.000\n",
          "from,to,delay (Seconds)\na,b,15.E-04\nb,c,0.02\n",
          "delay_ms source target\n1.5 a b\n20 b c\n"})
    {
        EXPECT_EQ(Show(text), "a-b:1500 b-c:20000 ") << text;
    }
    EXPECT_EQ(Show("New York\tSt. Louis\t3\n"), "New York-St. Louis:3000 ");
    EXPECT_EQ(Show("src,dst,delay,rate (Mbps)\na,b,2,10\nb,c,N/A,1 Gbps\n"),
              "a-b:2000@10000000 b-c:2000@1000000000 ");
    EXPECT_EQ(Show("from;to;delay;rate (Mbps);rtt\na;b;2,5;1.000;1\n"), "a-b:2500@1000000000 ");
    EXPECT_THAT(note, HasSubstr("columns not read: 'rtt'"));
    EXPECT_EQ(Show("from\tto\tdelay_us\na\tb\t1,500\n", {"", {}, DecimalMark::Point}), "a-b:1500 ");
    EXPECT_EQ(Show("7,8,{'delay': 5}\n8,9,{'delay': 7}\n"), "7-8:5000 8-9:7000 ");
    EXPECT_EQ(Show("7 8 {'to': 'a:b', 'latency_us': 250.0}\n8 9 {'delay': '2ms', 'bw': 9}\n"),
              "7-8:250 8-9:2000 ");
    EXPECT_EQ(Show("\"New York\" \"St. \"\"L\"\" x\" 3\n").substr(0, 13), "New York-St. ");
    EXPECT_EQ(Show("from,to,delay (one way) [us]\na,b,5\n"), "a-b:5 ");
    EXPECT_EQ(Show("from,to,delay_min\na,b,5\n"), "a-b:1000 ");
    EXPECT_THAT(note, HasSubstr("columns not read: 'delay_min'"));
    EXPECT_EQ(Show("7 8 {}\n8 9 {'weight': 3}\n"), "7-8:1000 8-9:1000 ");
    EXPECT_THAT(note, HasSubstr("`rename=weight=delay`"));
}

TEST_F(Topologies, OneNoteCountsWhatWasMergedOrDropped)
{
    EXPECT_EQ(Show("a,b,2\nb,a,2\na,b,1\na,b,\nb,b,1\nb,c,0\nc,d,\n"), "a-b:1000 b-c:0 c-d:0 ");
    for (const char* part : {"links that take no time: 1",
                             "parallel links merged: 2",
                             "loops dropped: 1",
                             "`linkDelay`): 1"})
    {
        EXPECT_THAT(note, HasSubstr(part));
    }
}

TEST_F(Topologies, GmlHasTheFieldsOfGraphml)
{
    EXPECT_EQ(Show(R"(# by hand
Creator "an editor" graph
[ directed 1 edge [ source 1 target 2 LinkSpeedRaw 1.55e8 ]
  node [ id 1 label "a [b]" Latitude 0 Longitude 0 graphics [ x 1 label "no" ] ]
  node[id 2 latitude 0 longitude 90]
  edge [ source 2 target 3 delay "7 ms" ] node [ id 3 ] ])"),
              "a [b]-2:50037@155000000 2-3:7000 ");
    EXPECT_EQ(
        Show(
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 delay 500 ]"
            "edge [ source 2 target 3 delay_ms 4 ] delay_unit \"us\" ]"),
        "1-2:500 2-3:4000 ");
}

constexpr const char* INET = "3 2\n0 1 1\n1 5 5\n2 9 9\n0 1 200\n1 2 30\n";

TEST_F(Topologies, GeneratedGraphsKeepTheirLengthsAndRates)
{
    EXPECT_EQ(Show(INET), "0-1:1000 1-2:150 ");
    EXPECT_EQ(Show(INET, {"ms"}), "0-1:200000 1-2:30000 ");
    EXPECT_EQ(Show("Topology: ( 3 Nodes, 2 Edges )\nModel (1 - RTWaxman): 3 9 9 1 2 0.1 0.2 1 1 "
                   "10.0 99.0\n"
                   "Nodes: ( 3 )\n0 1 1 1 1 0 N\n1 1 1 1 1 0 N\n2 1 1 1 1 0 N\n"
                   "Edges: ( 2 ):\n0 0 1 600 2.5 50.5 0 0 E\n1 1 2 300 -1 0.001 0 0 E\n"),
              "0-1:2500@50500000 1-2:1000@1000 ");
    EXPECT_THAT(note, HasSubstr("warning: 1 links are slower"));
    EXPECT_EQ(
        Show("Topology: ( 2 Nodes, 1 Edges )\nModel ( 1 ): 2 9 9 1 2 0.1 0.2 1 3 10 99" +
             std::string(1, 0) +
             "\n\nNodes: (2)\n0 1 1\n1 1 1\n\nEdges: (1):\n0 0 1 30.00 0.10 3.25 -1 -1 E_RT U\n"),
        "0-1:100@3250000 ");
}

std::string
MakeGml(const std::string& first, const std::string& second, const std::string& edge)
{
    return "graph [ node [ id 1 " + first + " ] node [ id 2 " + second +
           " ] edge [ source 1 target 2 " + edge + " ] ]";
}

TEST_F(Topologies, DelaysAndRatesHaveManyNames)
{
    for (const char* edge : {"linkDelay 4 bandwidth \"2Mbps\"",
                             "propagation_delay_us 4000 capacity_mbps 2",
                             "avgLatencyMs 4 maxLatencyMs 9 link_speed \"2 Mbit\"",
                             "rtt 8 bw \"2M\"",
                             "length_km 800 rate \"250 kB/s\""})
    {
        EXPECT_EQ(Show(MakeGml("", "", edge)), "1-2:4000@2000000 ") << edge;
    }
    EXPECT_EQ(Show("srcRegion,dstRegion,p50_latency\nx,y,4\n"), "x-y:4000 ");
    for (const char* text : {"round,source,target,latency_p99,latency_p50\n1,x,y,9,4\n",
                             "source,target,ping_sent,ping_time\nx,y,3,8\n",
                             "source,target,processing_delay,link_delay\nx,y,1,4\n",
                             "link_id,node_a,node_b,delay\n0,x,y,4\n",
                             "% KONECT's comment\nx y 4\n"})
    {
        EXPECT_EQ(Show(text), "x-y:4000 ") << text;
    }
    Show("source,target,delay_up,delay_down\nx,y,4,5\n");
    EXPECT_THAT(note, HasSubstr("warning: the delays are those of 'delay_up', and 'delay_down'"));
    EXPECT_EQ(Show("u,v,rtt\nx,y,8\n"), "x-y:4000 ");
    EXPECT_THAT(note, HasSubstr("ends are taken to be 'u', 'v'"));
    EXPECT_EQ(Show("src1 dst1\nsrc2 dst1\n"), "src1-dst1:1000 src2-dst1:1000 ");
}

TEST_F(Topologies, WhatIsNotReadIsNamedAndCanBeRenamed)
{
    const std::string text = MakeGml("up \"1 Mbit\"", "", "cost 4 capacity 2 packet_loss 0.1");
    EXPECT_EQ(Show(text), "1-2:1000 ");
    for (const char* part : {"edges not read: 'capacity', 'cost', 'packet_loss'",
                             "nodes not read: 'up'",
                             "warning: the links state no delays, but have numbers under 'cost';",
                             "`rename=capacity=rate_Mbps`"})
    {
        EXPECT_THAT(note, HasSubstr(part));
    }
    TopologyOptions options;
    options.rename.Add("cost", "delay").Add("capacity", "rate_Mbps").Add("column4", "rtt (us)");
    EXPECT_EQ(Show(text, options), "1-2:4000@2000000 ");
    EXPECT_THAT(note, ::testing::Not(HasSubstr("warning")));
    EXPECT_EQ(Show("from,to,latency,cost\na,b,9,4\n", options), "a-b:4000 ");
    EXPECT_EQ(Show("a b 7 8000\n", options), "a-b:4000 ");
}

TEST_F(Topologies, PlacesMayLieOnAPlane)
{
    EXPECT_EQ(Show(MakeGml("lon 100 lat 200", "lon 400 lat 600", "")), "1-2:2500 ");
    EXPECT_EQ(Show(MakeGml("lon 0 lat 0", "lon 30 lat 40", "dist 50")), "1-2:250 ");
    EXPECT_EQ(Show(MakeGml("lon 0 lat 0", "lon 90 lat 0", "dist 10000")), "1-2:50037 ");
    EXPECT_EQ(Show(MakeGml("x_m 0 y_m 0", "x_m 3000 y_m 4000", "")), "1-2:25 ");
    EXPECT_EQ(Show(MakeGml("x 0 y 0", "x 300 y 400", "")), "1-2:1000 ");
    EXPECT_THAT(note, HasSubstr("`rename=x=x_km,y=y_km`"));
    EXPECT_THAT(ErrorOf([this] { Show(MakeGml("lon 40 lat -100", "lon 45 lat -120", "")); }),
                HasSubstr("swaps latitude and longitude"));
}

TEST_F(Topologies, OtherSimulatorsHaveTheirOwnFiles)
{
    EXPECT_EQ(
        Show(
            "# a line\nrouter\n\n# name comment y x\na NA 1 3\nb NA 2 3\nc\n"
            "link\na b 1Mbps 1 10ms 20 ns3::RateErrorModel\nb a 1Mbps 1 10ms\nb c 8kbps 1 0.002\n"),
        "a-b:10000@1000000 b-c:2000@8000 ");
    EXPECT_THAT(note, HasSubstr("not read: 'loss', 'metric', 'queue'"));
    EXPECT_EQ(
        Show("3 1 2\n2\n0 2 25Gbps 1000ns 0\n1 2 100Gbps 0.002ms 0\n1 3 1Gbps 1ms 0\nA remark\n"),
        "0-2:1@25000000000 1-2:2@100000000000 ");
    EXPECT_THAT(note, HasSubstr("HPCC does not read either: 2"));
}

TEST_F(Topologies, NodeLinkJsonNamesEndsByIdOrByPosition)
{
    for (
        const char* text :
        {R"({"graph": {"delay_unit": "us"}, "nodes": [{"id": "a"}, {"id": "b", "pos": [1, 2]}],
              "edges": [{"source": "a", "target": "b", "delay": 3000}]})",
         R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1, "dist": 600}]})"})
    {
        EXPECT_EQ(Show(text), "a-b:3000 ") << text;
    }
}

TEST_F(Topologies, AFormatThatIsNotReadIsNamed)
{
    ExpectFaults(
        {{"<?xml version='1.0'?>\n<gexf><graph/></gexf>", "GEXF, which is not read; export"},
         {"<?xml version='1.0'?><platform version='4.1'/>", "a SimGrid platform"},
         {"?SNDlib native format; type: network\nNODES (\n)\n", "an SNDlib network"},
         {"<network xmlns='http://sndlib.zib.de/network'/>", "an SNDlib network"},
         {"*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2 1\n", "nx.read_pajek"},
         {"graph net {\n a -- b [len=2]\n}\n", "DOT"},
         {R"({"elements": {}})", "has a list of \"nodes\""}},
        [](const std::string& path) { ReadTopology(path); });
}

TEST_F(Topologies, MapsOfTheInternetHaveNoDelays)
{
    EXPECT_EQ(
        Show("# a map\n-9 =192.0.2.9 r1\n1 @A,+B + bb\t(2) &1 -> <2> <3> {-9}  =x.example r0\n"
             "2 @? (1) -> <1>  =192.0.2.2! r0\n3 @C (0) ->  =y.example r0\n"),
        "1-2:1000 1-3:1000 ");
    EXPECT_EQ(Show("# source:topology\n1|20|-1|bgp\n20|3|0|mlp\n"), "1-20:1000 20-3:1000 ");
    EXPECT_EQ(Show("1|20|0\n20|3|0\n"), "1-20:1000 20-3:1000 ");
}

TEST_F(Topologies, TheLinksOfAnNs3ReaderCarryAnUnderlay)
{
    const auto reader = CreateObject<InetTopologyReader>();
    reader->SetFileName(WriteFile("f", INET));
    EXPECT_THAT(ErrorOf([&] { ImportTopology(*reader); }), HasSubstr("call its Read()"));
    reader->Read();
    Names::Clear();
    UnderlayHelper underlay;
    underlay.SetGraph(ImportTopology(*reader, {"", MilliSeconds(3)}));
    EXPECT_EQ(ShowLinks(underlay.GetGraph()), "0-1:3000 1-2:3000 ");
    EXPECT_EQ(underlay.Install(4).GetN(), 4);
}

std::string
Repeat(const std::string& text, int times)
{
    std::string all;
    for (int i = 0; i < times; ++i)
    {
        all += text;
    }
    return all;
}

TEST_F(Topologies, ABadTopologyNamesItsLine)
{
    ExpectFaults(
        {{"", "no routers"},
         {"a b 1\nb c\n", "f:2: expected a link like the others"},
         {"a b 1,5\nb c 2,5\n", "f:1: the cells may be parted by spaces or by ','"},
         {"from,to,delay (ticks)\na,b,10\n", "f:1: 'ticks' in 'delay (ticks)' is not a known unit"},
         {"from,to,delay (us)\na,b,\"1,500\"\n", "f:2: '1,500' may be a fraction or thousands"},
         {"from,to,delay (ms),rate (Mbps)\na,b,slow,1\n", "f:2: expected a link"},
         {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "save it as an edge list"},
         {"from,to,rate\na,b,10\n", "f:2: a rate needs a unit"},
         {"3 2\n0 1 1\n1 5 5\n2 9 9\n0 1 200\n", "f:1: '3 2' does not fit the 4 lines"},
         {"Topology: ( 1 Nodes )\nNodes: ( 1 )\n0 1 1\nEdges: ( 1 )\n",
          "f:4: 'Edges: ( 1 )' does not"},
         {"1|2|-1\n2|x|0\n", "f:2: expected 'AS|AS"},
         {"1 @A (1) -> <2> =a r0\n2 @B (1) -> <1", "f:2: the line ends before"},
         {"graph [\nnode [ id 1 ]\n", "f:3: the file ends too soon"},
         {"graph [\nedge [ source 1\ntarget 1 ] ]", "f:2: an edge ends at '1'"},
         {"graph [ " + Repeat("a [ ", 100'000), "nested more than 64 deep"},
         {Repeat("<a b='/>'>", 100'000), "nested more than 64 deep"},
         {"1 2 90000\n2 3 80000\n", "name the unit with `delayUnit`"},
         {"3 1 2\n2\n0 2 25Gbps 1us 0\n", "f:1: '3 1 2' does not fit the 1 links"},
         {"router\na\nlink\na b 1Mbps\n", "f:4: an edge ends at 'b'"},
         {R"({"nodes": [{"id": 1}], "links": [{"a": 1, "b": 1}]})",
          "found 'a', 'b'; `rename=OLD=source`"},
         {"a b -1\n", "f:1: '-1' is not a delay"},
         {"1,2,-1\n2,3,0\n", "say `delayUnit=none`"},
         {"<graphml>\n<graph>\n<node", "f:3: not valid XML"},
         {"<html/>", "expected one <graph>"},
         {MakeGraphml("\n<edge source='a' target='z'/>"), "f:6: an edge ends at 'z'"},
         {MakeGraphml("<node id='a'/>"), "f:5: a node needs an id of its own"},
         {MakeGraphml("<node id='e'><data key='k1'>91</data><data key='k2'>0</data></node>"),
          "f:5: '91' is not a coordinate"}},
        [](const std::string& path) { ReadTopology(path); });
    EXPECT_THAT(ErrorOf([this] { Show("a b 1\n", {"GB"}); }), HasSubstr("`delayUnit`: expected"));
}

TEST_F(RealDataTest, TopologiesHaveTheirKnownSizes)
{
    const std::vector<std::tuple<std::string, std::size_t, std::size_t, std::size_t>> known = {
        {"Abilene.graphml", 11, 14, 11},
        {"Geant2012.graphml", 40, 61, 40},
        {"Cogentco.graphml", 197, 243, 197},
        {"Garr201201.graphml", 61, 75, 61},
        {"DeutscheTelekom.graphml", 39, 62, 30},
        {"Nsfcnet.graphml", 10, 10, 9},
        {"1221.latencies.intra", 108, 153, 104},
        {"1239.latencies.intra", 315, 972, 315},
        {"1755.latencies.intra", 87, 161, 87},
        {"1755.weights.intra", 87, 161, 87},
        {"7018.r0.cch", 656, 2078, 631},
        {"Inet_toposample.txt", 3037, 4788, 3037},
        {"Orbis_toposample.txt", 1423, 2769, 1423},
        {"brite-as.brite", 1000, 2000, 1000}};
    for (const auto& [name, routers, links, kept] : known)
    {
        RouterGraph graph = ReadTopology(GetData("topologies/" + name));
        EXPECT_EQ(graph.GetRouters().size(), routers) << name;
        EXPECT_EQ(graph.GetLinks().size(), links) << name;
        if (const std::size_t dot = name.find(".graphml"); dot != std::string::npos)
        {
            const std::string twin = "topologies/" + name.substr(0, dot) + ".gml";
            EXPECT_THAT(SplitWords(ShowLinks(ReadTopology(GetData(twin)))),
                        ::testing::UnorderedElementsAreArray(SplitWords(ShowLinks(graph))));
        }
        graph.KeepLargestComponent();
        EXPECT_EQ(graph.GetRouters().size(), kept) << name;
    }
}

} // namespace
} // namespace ns3::discovery::test
