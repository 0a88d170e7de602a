// SPDX-License-Identifier: GPL-2.0-only

#include "helper/readers/table-reader.h"
#include "test-support.h"

#include "ns3/discovery-query-parser.h"

namespace ns3::discovery::test
{
namespace
{

class Readers : public SimulationTest
{
  protected:
    /** @return the table as `name[unit]: values; ...` */
    std::string ShowTable(const std::string& text, std::optional<DecimalMark> mark = std::nullopt)
    {
        std::string shown;
        for (const Column& column : ReadResourceTable(WriteFile("t.csv", text), {}, {mark}).columns)
        {
            shown += column.outline.name + "[" + column.outline.unit + "]:";
            for (const auto& value : column.values)
            {
                shown += " " + (value ? value->ToString() : "-");
            }
            shown += "; ";
        }
        return shown;
    }
};

std::string
ToUtf16(const std::string& latin1, bool bigEndian)
{
    std::string bytes = bigEndian ? "\xfe\xff" : "\xff\xfe";
    for (char c : latin1)
    {
        bytes += bigEndian ? std::string{0, c} : std::string{c, 0};
    }
    return bytes;
}

TEST_F(Readers, ATableAsPeopleSaveItReadsLikeTheCleanOne)
{
    const std::string latin1 = "site,cores,load\nZ\xfcrich,1200,0.5\nOslo,,2\n";
    const std::vector<std::string> forms = {
        "site,cores,load\nZ\xc3\xbcrich,1200,0.5\nOslo,,2\n",
        "\xef\xbb\xbfsite,cores,load\r\nZ\xc3\xbcrich,1200,0.5\r\nOslo,,2",
        latin1,
        ToUtf16(latin1, false),
        ToUtf16(latin1, true),
        "site;cores;load\rZ\xfcrich;1.200;0,5\rOslo;N/A;2\r",
        "sep=;\nsite;cores;load\nZ\xfcrich;1 200;0,5\nOslo;-;2\n",
        "site\tcores\tload\nZ\xfcrich\t1200\t5e-1\n\t\t\nOslo\tunknown\t+2\n\n",
        "Our sites, 2026\n\n site , cores , load\n\"Z\xfcrich\", \"1,200\",.5\nOslo,,2.0\n",
        "site,cores,load\n,-,N/A\nZ\xfcrich,1200,0.5\nOslo,,2\nTotal,1200,2.5\n",
        "Our sites,,,\nsite,cores,load,\nZ\xfcrich,1200,0.5,\nOslo,,2,\n,,,\n"};
    for (const std::string& form : forms)
    {
        EXPECT_EQ(ShowTable(form),
                  "site[]: \"Z\xc3\xbcrich\" \"Oslo\"; cores[]: 1200 -; load[]: 0.5 2; ")
            << form;
    }
}

TEST_F(Readers, ColumnsMayBePartedInAnyWay)
{
    for (const char* text :
         {"name;\tcpus;\tload\nn1;\t16;\t0.5\nn2;\t64;\t2\n",
          "name cpus load\nn1 16 0.5\nn2 64 2\n",
          "name,cpus,load\nn1,16,0.5\n# n9,1,1\nname,cpus,load\nn2,64,2\n",
          ("Mon Mar  7 10:00:00 2022\nname  cpus load\n----- ---- ----\n"
           "n1      16  0.5\nn2      64    2\n"),
          "# our cluster\n# name cpus load\nn1 16 0.5\n# down for now\nn2 64 2\n",
          "# exported, \"today\nname,cpus,load\nn1,16,0.5\n# a remark\nn2,64,2\n",
          " name | cpus | load\n------+------+-----\n n1   |   16 |  0.5\n n2   |   64 |    2\n"})
    {
        EXPECT_EQ(ShowTable(text), R"(name[]: "n1" "n2"; cpus[]: 16 64; load[]: 0.5 2; )") << text;
    }
}

TEST_F(Readers, AlignedCellsMayBeEmptyOrHaveSeveralWords)
{
    EXPECT_EQ(ShowTable("NAME     OS IMAGE       FEATURES   GPUS   NOMINATED NODE\n"
                        "z\xc3\xbcrich   Ubuntu 22.04   avx,ib     4      <none>\n"
                        "oslo     Alpine                    0      n7\n"),
              "NAME[]: \"z\xc3\xbcrich\" \"oslo\"; OS IMAGE[]: \"Ubuntu 22.04\" \"Alpine\"; "
              "FEATURES[]: \"avx,ib\" -; GPUS[]: 4 0; NOMINATED NODE[]: - \"n7\"; ");
}

TEST_F(Readers, SpacesDoNotPartAUnitOrALastRemark)
{
    EXPECT_EQ(ShowTable("host  mem size\nn1    512 MB\nn2    256 GB\n"),
              R"(host[]: "n1" "n2"; mem size[MB]: 512 256000; )");
    EXPECT_EQ(ShowTable("n cpus reason\na 64 ok\nbbbb 32 Not responding\nc 8 ok\n"),
              R"(n[]: "a" "bbbb" "c"; cpus[]: 64 32 8; reason[]: "ok" "Not responding" "ok"; )");
    EXPECT_EQ(ShowTable("\"n\" \"cpus\"\n\"1\" \"a\" 4\n\"2\" \"b\" 8\n"),
              R"(column1[]: 1 2; n[]: "a" "b"; cpus[]: 4 8; )");
    EXPECT_THAT(ErrorOf([this] { ShowTable("n a b\nx 1 2\nyy 3\nz 5 6\n"); }),
                HasSubstr("t.csv:3: the row has 2"));
}

TEST_F(Readers, SpacesInOneColumnPartNothing)
{
    EXPECT_EQ(ShowTable("# CPUs,os\n4,a\n"), R"(# CPUs[]: 4; os[]: "a"; )");
    EXPECT_EQ(ShowTable("# name,os\nweb,bsd\n"), R"(# name[]: "web"; os[]: "bsd"; )");
    EXPECT_EQ(ShowTable("cpu speed\n2.4 GHz\n800 MHz\n"), "cpu speed[GHz]: 2.4 0.8; ");
    EXPECT_EQ(ShowTable("site name\nNew York\nSan Diego\n"),
              R"(site name[]: "New York" "San Diego"; )");
    EXPECT_EQ(ShowTable("cores\n1 200\n2 400\n"), "cores[]: 1200 2400; ");
    EXPECT_EQ(ShowTable("a b\n1 200\n2 400\n"), "a[]: 1 2; b[]: 200 400; ");
    EXPECT_EQ(ShowTable("#,name\n#1,x\n"), R"(#[]: "#1"; name[]: "x"; )");
}

TEST_F(Readers, BarePrefixesFollowWhatTheColumnIsAbout)
{
    EXPECT_EQ(ShowTable("cpu,ram,nic,age,disk (GiB)\n250m,1G,10G,90m,512M\n2,0,100M,2h,1T\n"),
              "cpu[]: 0.25 2; ram[GB]: 1 0; nic[Gbps]: 10 0.1; age[min]: 90 120; "
              "disk (GiB)[GiB]: 0.5 1024; ");
    const ResourceTable radios = ReadResourceTable(WriteFile("t.csv", "radio\n4G\n5G\n"));
    EXPECT_EQ(radios.columns[0].outline.type, AttributeType::String);
    EXPECT_THAT(radios.notes, ElementsAre(HasSubstr("read as text, because line 2 holds '4G'")));
}

TEST_F(Readers, ToolsHaveTheirOwnMarksForWhatIsMissing)
{
    EXPECT_EQ(ShowTable("n,x\na,1\nb,<unknown>\nc,\\N\nd,#NUM!\ne,--\nf,(null)\n").substr(30),
              "x[]: 1 - - - - -; ");
}

TEST_F(Readers, AColumnIsReadUnderAnotherNameWithItsUnit)
{
    ReadingOptions options;
    options.renames.Add("Memory MiB", "ram").Add("column2", "cores").Add("absent", "x");
    const ResourceTable table = ReadResourceTable(WriteFile("t", "memory_mib,,a\n512,4,1\n"),
                                                  {{"ram"}, {"cores"}},
                                                  options);
    ASSERT_EQ(table.columns.size(), 2);
    EXPECT_EQ(table.columns[0].outline.unit, "MiB");
    EXPECT_EQ(table.columns[1].values[0], Value(4));
    EXPECT_THAT(table.notes, ElementsAre(HasSubstr("columns not read: 'a'")));
    EXPECT_THAT(options.renames.List(true), ElementsAre("absent=x"));
    EXPECT_EQ(ReadResourceTable(WriteFile("t", "7,4\n8,2\n"), {}, options).rows, 2);
    EXPECT_THAT(ErrorOf([&] { options.renames.Add("ABSENT", "y"); }), HasSubstr("renamed twice"));
}

TEST_F(Readers, SumsWithoutALabelAreNoItem)
{
    const std::string rows = "n,cores,GB\na,2,0.5\nb,4,1\nc,8,2\n";
    EXPECT_EQ(ShowTable(rows + ",14,3.5\n"), ShowTable(rows));
    EXPECT_EQ(ShowTable(rows + ",14,\n"), ShowTable(rows));
    EXPECT_THAT(ShowTable(rows + ",14,3\n"), HasSubstr("2 4 8 14"));
    EXPECT_THAT(ShowTable(rows + "d,14,3.5\n"), HasSubstr("2 4 8 14"));
    const ResourceTable doubtful = ReadResourceTable(WriteFile("t.csv", "cores\n1\n1\n2\n4\n"));
    EXPECT_EQ(doubtful.rows, 4);
    EXPECT_THAT(doubtful.notes,
                ElementsAre(HasSubstr("line 5 for an item, though it has the sums")));
}

TEST_F(Readers, QuotedCellsHoldDelimitersQuotesAndLineBreaks)
{
    EXPECT_EQ(ShowTable("a,b\n\"x,\"\"y\"\"\r\nz\",5\" disk\n"),
              "a[]: \"x,\\\"y\\\"\nz\"; b[]: \"5\\\" disk\"; ");
}

TEST_F(Readers, UnitsComeFromTheNameOrTheCells)
{
    EXPECT_EQ(ShowTable("Power (kW),memory_mib,cpu\n2,512,800 MHz\n500 W,2GiB,2.4 GHz\n"),
              "Power (kW)[kW]: 2 0.5; memory_mib[MiB]: 512 2048; cpu[MHz]: 800 2400; ");
}

TEST_F(Readers, MoneyIsANumberInItsCurrency)
{
    EXPECT_EQ(ShowTable("price\tcost\n$1,200.50\t1.200,5 €\n-$3\tEUR -3\n($4.00)\t4\n"
                        " $-   \t5\nAverage\t1\nTotal (4)\t2\n"),
              "price[$]: 1200.5 -3 -4 0; cost[€]: 1200.5 -3 4 5; ");
    EXPECT_THAT(ErrorOf([this] { ShowTable("a,b\nx,$1\ny,2 €\n"); }), HasSubstr("t.csv:3: "));
    const Schema schema = Schema().AddReal("Unit price", 0, 9, Binning::EqualWidth(), "$");
    EXPECT_EQ(ParseQuery("$2 <= unit_price < 3 USD", schema).ToString(schema),
              "2 <= `Unit price` < 3");
    EXPECT_THAT(ErrorOf([&] { ParseQuery("unitPrice < 3€", schema); }), HasSubstr("is in $"));
}

TEST_F(Readers, ANameThatLooksLikeMoneyIsWrittenInBackticks)
{
    const Schema schema = Schema().AddReal("€cost", 0, 9);
    const std::string text = ParseQuery("`€cost` < 3", schema).ToString(schema);
    EXPECT_EQ(ParseQuery(text, schema).ToString(schema), "`€cost` < 3");
}

TEST_F(Readers, WhatIsPastALimitIsRefused)
{
    auto read = [](const std::string& path) { ReadResourceTable(path); };
    ExpectFaults(
        {{"a\n1\n" + std::string((1 << 24) + 1, '7'), "f:3: the line is longer than 16 MiB"},
         {"\x1f\x8b\x08", "unpack an archive"}},
        read);
    const std::string sparse = WriteFile("large", "");
    std::filesystem::resize_file(sparse, (uint64_t{1} << 30) + 1);
    EXPECT_THAT(ErrorOf([&] { read(sparse); }), HasSubstr("larger than 1 GiB"));
    ExpectFaults({{std::string(100'000, '['), "nested more than 64 deep"}}, ReadSchemaFile);
}

TEST_F(Readers, BitsAreNotTakenForBytes)
{
    EXPECT_EQ(ShowTable("a_MBps,b_mbps,c_Gb\n1,1,1\n"),
              "a_MBps[MBps]: 1; b_mbps[Mbps]: 1; c_Gb[]: 1; ");
}

TEST_F(Readers, AddressesAreNoSignOfADecimalComma)
{
    EXPECT_EQ(ShowTable("ip,load\n192.168.100.200,\"1,250\"\n"),
              "ip[]: \"192.168.100.200\"; load[]: 1250; ");
}

TEST_F(Readers, AnAmbiguousNumberNeedsTheDecimalMark)
{
    const std::string text = "a;b\nx;1,234\n";
    EXPECT_THAT(ErrorOf([&] { ShowTable(text); }), HasSubstr("t.csv:2: '1,234' in column 'b'"));
    EXPECT_THAT(ShowTable(text, DecimalMark::Comma), HasSubstr(": 1.234;"));
    EXPECT_THAT(ShowTable(text, DecimalMark::Point), HasSubstr(": 1234;"));
}

TEST_F(Readers, ATypoThatTurnsNumbersIntoTextIsPointedOut)
{
    EXPECT_THAT(ReadResourceTable(WriteFile("t.csv", "a\n1\n2\n3O\n")).notes,
                ElementsAre(HasSubstr("read as text, because line 4 holds '3O'")));
}

TEST_F(Readers, ABadTableNamesItsLine)
{
    ExpectFaults({{"", "a header and at least one row"},
                  {"a,b\n", "a header and at least one row"},
                  {"1,2\n3,4\n", "f:1: expected the names"},
                  {"a,b\n1,2\n3,4\n5\n", "f:4: the row has 1 cell,"},
                  {"a,b\nx,1,2\ny,3,4\n", "f:2: the row has 3 cells"},
                  {"a,b,c,\nx,y,z,old\nx,y,z,\n", "f:2: the row has 4 cells"},
                  {"a,b\n1,\"2\n3,4\n", "f:2: a quoted cell is not closed"},
                  {"a\nZ\xc3\xbcrich\nOsl\xf8\n", "f:3: this line is not valid UTF-8"},
                  {"a,a\n1,2\n", "f:1: two columns are named 'a'"},
                  {"a;b\nx;1.5\ny;2,5\n", "f:3: '2,5' in column 'b' is not a number"},
                  {"a,b\nx,1 GB\ny,2\n", "f:3: '2' in column 'b' has no unit"},
                  {std::string("PK\x03\x04\0\0", 6), "not a text file"}},
                 [](const std::string& path) { ReadResourceTable(path); });
    EXPECT_THAT(ErrorOf([] { ReadResourceTable("absent.csv"); }), HasSubstr("absent.csv: No such"));
    EXPECT_THAT(ErrorOf([this] { ReadResourceTable(GetFolder()); }), HasSubstr("Is a directory"));
}

TEST_F(Readers, ABadSchemaNamesItsFault)
{
    auto with = [](const std::string& fields) {
        return R"({"format": 1, "attributes": [{"name": "x", )" + fields + "}]}";
    };
    ExpectFaults({{"{\n\"format\": 1,\n]", "f:3: not valid JSON"},
                  {R"({"format": 2, "attributes": []})", "\"format\": 1"},
                  {with(R"("bns": 3)"), "attribute 1: unknown key 'bns'"},
                  {with(R"("bins": 4097)"), "from 1 to 4096"},
                  {with(R"("min": "0")"), "must be a number"},
                  {with(R"("type": "float")"), "one of integer, real, string"},
                  {with(R"("cuts": [1], "bins": 2)"), "in place of"}},
                 ReadSchemaFile);
}

} // namespace
} // namespace ns3::discovery::test
