import collections
import re
import subprocess
import unittest
from xml.etree import ElementTree

from program import ROOT, ProgramTest

DISSECTOR = ROOT / "utils" / "resource-discovery.lua"
SMALL = ("--underlay=fast", "--peers=20", "--queries=4", "--updates=20", "--pcap")
FIRST_DATAGRAM = 24 + 16 + 2 + 20 + 8  # its place in a capture, behind the headers up to UDP's
GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


class Dissector(ProgramTest):
    def dissect(self, capture, *fields):
        """Returns the values of the fields, for each datagram."""
        command = ["tshark", "-n", "-X", f"lua_script:{DISSECTOR}", "-r", capture, "-Tfields"]
        command += ["-Eaggregator=~", *(f"-e{field}" for field in fields)]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return [line.split("\t") for line in lines.splitlines()]

    def test_it_finds_the_messages_that_were_counted(self):
        (self.folder / "t.csv").write_text("x,os\n" + "-1.5,Linux\n7,BSD\n" * 400)
        query = '-2 < x <= 5 and os = "Li*" order by x asc'
        flags = ("--protocol=tree", "--resources=t.csv", f"--query={query}")
        traffic = self.simulate(*SMALL, *flags)["protocols"]["tree"]["traffic"]
        fields = ("type", "query", "parts", "values", "malformed")
        rows = self.dissect(self.results / "tree.pcap", *(f"discovery.{name}" for name in fields))
        self.assertEqual(len(rows), sum(purpose["datagrams"] for purpose in traffic.values()))
        types = collections.Counter(row[0] for row in rows)
        self.assertEqual(
            [types[number] for number in "123"],
            [traffic[purpose]["messages"] for purpose in ("reply", "query", "update")],
        )
        queries, parts, values, malformed = ({row[i] for row in rows} - {""} for i in range(1, 5))
        self.assertEqual(queries, {'(-2 < #0 <= 5 and #1 = "Li*") order by #0 asc'})
        self.assertIn('#0 = -1.5, #1 = "Linux"', "~".join(values))
        self.assertTrue(parts)
        self.assertFalse(malformed)

    def test_it_reads_every_type_of_message_to_its_last_byte(self):
        churn = "--churn=exponential --meanOnline=30s"
        types = set()
        for flags in (
            f"--protocol=forest,maan,central,flood --replicas=1 --groupSize=4 {churn}",
            "--protocol=squid --attributes=2 --items=200 --squidBalance=join,neighbors",
            "--protocol=squid --attributes=2 --peers=150",
            "--protocol=tree-tuned --limit=3 --attributes=2 --lastAttributeAt=0s --updates=300",
            f"--protocol=adaptive,tree --attributes=2 --drift=0.01 --updates=3000 {churn}",
            "--protocol=tree --index=histogram --reliable=false",
            f"--protocol=bucketed,pht:dht=kademlia:bucketSize=4,maan-tuned {churn}",
            "--protocol=central --jobs=40 --jobLoad=2",
        ):
            for name in self.simulate(*SMALL, *flags.split())["protocols"]:
                capture = self.results / f"{name}.pcap"
                rows = self.dissect(capture, "discovery.type", "_ws.col.Info")
                self.assertEqual([row for row in rows if "Malformed" in row[1]], [], name)
                types |= {int(number) for row in rows for number in re.findall(r"\d+", row[0])}
        self.assertEqual(types, {*range(1, 28), 127})

    def test_it_lists_the_segments_that_came_beyond_a_gap(self):
        self.simulate(*SMALL, "--protocol=tree", "--items=40000", "--loss=0.1")
        rows = self.dissect(self.results / "tree.pcap", "discovery.ack", "discovery.beyond")
        gaps = [int(n) - int(ack) for ack, beyond in rows for n in beyond.split()]
        self.assertEqual(min(gaps), 1)
        self.assertIn(max(gaps), range(8, 64))

    def test_it_shows_the_records_that_change_hands(self):
        (self.folder / "t.csv").write_text("x\n" + "".join(f"{x}\n" for x in range(200)))
        churn = ("--churn=exponential", "--meanOnline=30s", "--crashShare=0", "--updates=0")
        self.simulate(*SMALL, "--protocol=maan", "--resources=t.csv", *churn)
        rows = self.dissect(self.results / "maan.pcap", "discovery.kind", "discovery.values")
        for kind in ("Welcome", "HandOver"):
            shown = {item for row in rows if row[0] == kind for item in row[1].split("~")} - {""}
            self.assertTrue(shown, kind)
            self.assertLessEqual(shown, {f"#0 = {x}" for x in range(200)})

    def test_it_shows_where_the_hops_of_a_stage_cut_a_query_short(self):
        for flag, marks in (("--limit=3", {"1"}), ("--replies=direct", {"0"})):
            self.simulate(*SMALL, "--protocol=tree", "--index=none", flag)
            rows = self.dissect(self.results / "tree.pcap", "discovery.cutshort")
            self.assertEqual({row[0] for row in rows} - {""}, marks)

    def test_a_message_of_a_users_protocol_is_not_malformed(self):
        self.simulate(*SMALL, "--protocol=tree", "--reliable=false")
        capture = bytearray((self.results / "tree.pcap").read_bytes())
        capture[FIRST_DATAGRAM + 1] = 200
        (self.folder / "own.pcap").write_bytes(capture)
        rows = self.dissect(self.folder / "own.pcap", "_ws.col.Info")
        self.assertEqual(rows[0], ["User's type 200"])

    def test_a_broken_datagram_is_marked(self):
        self.simulate(*SMALL, "--protocol=tree")
        capture = bytearray((self.results / "tree.pcap").read_bytes())
        capture[FIRST_DATAGRAM] ^= 0x20  # the version
        (self.folder / "broken.pcap").write_bytes(capture)
        rows = self.dissect(self.folder / "broken.pcap", "_ws.col.Info")
        self.assertEqual(rows[0], ["Malformed: unknown version"])


class Exports(ProgramTest):
    def test_graphml_and_dot_have_the_overlay(self):
        flags = ("--underlay=fast", "--peers=30", "--groupSize=10", "--equalGroups", "--queries=0")
        links, files = {}, {}
        for form in ("dot", "graphml"):
            self.simulate(*flags, "--protocol=tree,forest,maan", f"--exportOverlay={form}")
            files |= self.read_results()
        for name, kind in (("tree", "undirected"), ("forest", "undirected"), ("maan", "directed")):
            graph = ElementTree.parse(self.results / f"{name}.graphml").find(f"{GRAPHML}graph")
            links[name] = [(e.get("source"), e.get("target")) for e in graph.iter(f"{GRAPHML}edge")]
            dot = files[f"{name}.dot"].decode()
            sign = "->" if kind == "directed" else "--"
            self.assertEqual(graph.get("edgedefault"), kind)
            self.assertEqual(re.findall(rf"(\d+) {sign} (\d+);", dot), links[name])
            ends = sum(int(row["neighbors"]) for row in self.read_rows("peers.csv", name))
            self.assertEqual(len(links[name]) * (1 if kind == "directed" else 2), ends)
            groups = sorted(collections.Counter(re.findall(r"group=(\d+)", dot)).values())
            self.assertEqual(groups, [10, 10, 10] if name == "forest" else [])
        self.assertEqual(len(links["tree"]), 29)


class Description(ProgramTest):
    def test_it_tells_what_was_read_and_runs_nothing(self):
        (self.folder / "net").write_text("a b 2\nb c 4\nx y 1\n")
        (self.folder / "t.csv").write_text("cpu;os\n800 MHz;Linux\n2,4 GHz;N/A\n800 MHz;BSD\n")
        flags = ("--describe", "--topology=net", "--resources=t.csv", "--bits=8")
        process = self.run_program("discovery-sim", *flags)
        lines = [" ".join(line.split()) for line in process.stdout.splitlines()]
        self.assertEqual((process.returncode, process.stderr), (0, ""))
        self.assertIn("topology: 3 routers, 2 links, with delays from 2 to 4 ms", lines[0])
        self.assertIn("cpu integer MHz 800 to 2400 8 2 0", lines)
        self.assertIn("os string - - 2 2 1", lines)
        self.assertRegex(process.stdout, "note: net: read as an edge list.*; dropped 2 routers")
        self.assertFalse(self.results.exists())


if __name__ == "__main__":
    unittest.main()
