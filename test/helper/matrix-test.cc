// SPDX-License-Identifier: GPL-2.0-only

#include "test-support.h"

#include "ns3/discovery-topology-reader.h"

namespace ns3::discovery::test
{
namespace
{

std::vector<double>
ListRoundTrips(const RouterGraph& graph)
{
    std::vector<double> ms;
    const uint32_t size = graph.HasMatrix() ? graph.GetRouters().size() : 0;
    for (uint32_t i = 0; i < size * size; ++i)
    {
        ms.push_back(graph.GetMatrixDelay(i / size, i % size).GetDouble() * 2 / 1e6);
    }
    return ms;
}

using Matrix = SimulationTest;

TEST_F(Matrix, ReadsTheSameHoweverItIsSaved)
{
    for (const char* text :
         {"0 1.5 30\n2 0 40\n31 41 0\n",
          "\xef\xbb\xbf# pings\r\n0\t1.5\t30\t\r\n\r\n2\t0\t40\t\r\n31\t41\t0\t\r\n",
          ",a,b,c\na,0,1.5,30\nb,2,0,40\nc,31,41,0\n,,,\n",
          "0;1,5;30\n2;0;40\n31;41;0",
          "\xc2\xa0\n0 1.5 30\n2 0 40\n31 41 0\n\xc2\xa0\n",
          "a b c\n0 1500us 0.03s\n2 0 40\n31 41 0\n",
          "\t1.5\t30\n2\t\t40\n31\t41\t\n",
          "\"0\",\"1,5\",\"30\"\n\"2\",\"0\",\"40\"\n\"31\",\"41\",\"0\"\n",
          ",0,1,2\n0,0,1.5,30\n1,2,0,40\n2,31,41,0\n",
          ",1,2,3\n1,,1.5,30\n2,2,,40\n3,31,41,\n",
          "Round trips,,,\nMarch 2026,,,\n,a,b,c\na,0,1.5,30\nb,2,0,40\nc,31,41,0\n",
          (",a,b,c,mean,remark\na,0,1.5,30,10,new\nb,2,0,40,14,\nc,31,41,0,24,\n"
           "Total,33,42.5,70,48,\n"),
          "0,1,2\n0,1.5,30\n2,0,40\n31,41,0\n"})
    {
        EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", text))),
                    ElementsAre(0, 1.5, 30, 2, 0, 40, 31, 41, 0))
            << text;
    }
}

TEST_F(Matrix, TheDiagonalIsTheRoundTripWithinASite)
{
    for (const char* text :
         {"0.5 20 30\n21 0 40\n31 41 2\n",
          "0,5;20,0;30,0\n21,0;0,0;40,0\n31,0;41,0;2,0\n",
          ",a,b,c\na,0.5,20,30\nb,21,,40\nc,31,41,2\n",
          "from/to,c,a,b\na,30,0.5,20\nb,40,21,0\nc,2,31,41\n",
          ",site,a,b,c\n0,a,0.5,20,30\n1,b,21,0,40\n2,c,31,41,2\n",
          "\"a\" \"b\" \"c\"\n\"a\" 0.5 20 30\n\"b\" 21 NA 40\n\"c\" 31 41 2\n",
          ("to,rtt_us,from\na,500,a\nb,20000,a\nc,30000,a\na,21000,b\nc,40000,b\n"
           "a,31000,c\nb,41000,c\nc,2000,c\n")})
    {
        EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", text))),
                    ElementsAre(0.5, 20, 30, 21, 0, 40, 31, 41, 2))
            << text;
    }
}

TEST_F(Matrix, TheFirstRowOfASymmetricOneIsNoHeader)
{
    for (const char* text : {"a,0,10,20\nb,10,0,30\nc,20,30,0\n",
                             "a - 10 20\nb 10 - 30\nc 20 30 -\n",
                             "a,,10,20\nb,10,,30\nc,20,30,\n",
                             ",10,20\n10,,30\n20,30,\n"})
    {
        EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", text))),
                    ElementsAre(0, 10, 20, 10, 0, 30, 20, 30, 0))
            << text;
    }
}

TEST_F(Matrix, ASiteMayHaveOnlyARowOrOnlyAColumn)
{
    const RouterGraph graph =
        ReadTopology(WriteFile("m", ",a,b,d\na,,10,30\nb,10,,35\nc,20,25,40\n"));
    EXPECT_THAT(ListRoundTrips(graph),
                ElementsAre(0, 10, 20, 30, 10, 0, 25, 35, 20, 25, 0, 40, 30, 35, 40, 0));
    EXPECT_THAT(graph.GetNotes(), ElementsAre(HasSubstr("rows without a column: 'c'")));
    EXPECT_EQ(
        ListRoundTrips(ReadTopology(WriteFile("m", ",a,b,Koeln\na,0,1,2\nb,1,0,2\nCologne,2,2,0")))
            .size(),
        9);
}

TEST_F(Matrix, PingsBetweenPairsAreNotRoutedAndHaveTheirMedian)
{
    const char* text = "src,dst,avg_ping\na,b,10\nb,c,10\na,c,90\na,c,-1\na,c,100\na,c,500\n";
    EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", text))),
                ElementsAre(0, 10, 100, 10, 0, 10, 100, 10, 0));
}

TEST_F(Matrix, SecondsGetAWarning)
{
    const std::string path = WriteFile("m", "0 0.08\n0.09 0\n");
    EXPECT_THAT(ReadTopology(path).GetNotes().back(), HasSubstr("warning: "));
    EXPECT_THAT(ReadTopology(path).GetNotes().back(), HasSubstr("`delayUnit=s`"));
    EXPECT_EQ(ReadTopology(path, {"s"}).GetNotes().size(), 1);
    EXPECT_EQ(ReadTopology(path, {"ms"}).GetNotes().size(), 1);
}

TEST_F(Matrix, ItsUnitCanBeChosen)
{
    const std::string path = WriteFile("m", "0 80000\n3ms 0");
    EXPECT_THAT(ListRoundTrips(ReadTopology(path, {"us"})), ElementsAre(0, 80, 3, 0));
    EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", "RTT (us),a,b\na,0,500\nb,700,0"))),
                ElementsAre(0, 0.5, 0.7, 0));
    EXPECT_THAT(ErrorOf([this] { ReadTopology(WriteFile("m", "0\t1,500\n2\t0"), {"us"}); }),
                HasSubstr("m:1: '1,500' may be"));
}

TEST_F(Matrix, ThousandsMayBeGrouped)
{
    for (const char* text : {"0\t1,200.5\n2\t0", "0;1.200,5\n2;0", "0,\"1,200.5\"\n2,0"})
    {
        EXPECT_THAT(ListRoundTrips(ReadTopology(WriteFile("m", text))),
                    ElementsAre(0, 1200.5, 2, 0))
            << text;
    }
}

TEST_F(Matrix, AHoleTakesTheOtherDirectionOrADetour)
{
    const RouterGraph graph = ReadTopology(WriteFile("m", "0 10 -1\nNA 0 20\n0 20 0\n"));
    EXPECT_THAT(ListRoundTrips(graph), ElementsAre(0, 10, 30, 10, 0, 20, 30, 20, 0));
    EXPECT_THAT(graph.GetNotes(), ElementsAre(HasSubstr("3 holes")));
}

TEST_F(Matrix, ThreeLinksBetweenNumberedRoutersAreNoMatrix)
{
    EXPECT_EQ(ReadTopology(WriteFile("m", "0 1 5\n1 2 5\n2 3 0\n")).GetLinks().size(), 3);
}

TEST_F(Matrix, ABadOneNamesItsLine)
{
    for (const auto& fault :
         {std::pair("0 1 2 3\n1 0 2\n1 2 0 3\n1 2 3 0", "m:2: a matrix of 4 rows"),
          {"0 1 2 3\n1 0 x 3\n1 2 0 3\n1 2 3 0", "m:2: 'x' is not"},
          {"0 1 2 x\n1 0 2 3\n1 2 0 3\n1 2 3 0", "m:1: 'x' is not"},
          {"0 1 2\n1 0 2 3\n1 2 0 3\n1 2 3 0", "a square matrix"},
          {"0 1 0\n1 0 0\n0 0 0", "m:1: nothing was measured"},
          {"0 80000\n80000 0", "name the unit with `delayUnit`"}})
    {
        EXPECT_THAT(ErrorOf([&] { ReadTopology(WriteFile("m", fault.first)); }),
                    HasSubstr(fault.second));
    }
}

TEST_F(RealDataTest, ThePlanetLabMatrixHas490Sites)
{
    const RouterGraph graph = ReadTopology(GetData("topologies/PlanetLabData_1"));
    EXPECT_EQ(graph.GetRouters().size(), 490);
    EXPECT_EQ(graph.GetMatrixDelay(0, 3), MicroSeconds(121420 / 2));
}

TEST_F(RealDataTest, TheRegionsOfACloudHaveADiagonal)
{
    const RouterGraph graph = ReadTopology(GetData("topologies/aws.csv"));
    EXPECT_EQ(graph.GetRouters().size(), 21);
    EXPECT_EQ(graph.GetMatrixDelay(0, 0), MicroSeconds(7130 / 2));
    EXPECT_EQ(graph.GetMatrixDelay(1, 0), MicroSeconds(283190 / 2));
}

} // namespace
} // namespace ns3::discovery::test
