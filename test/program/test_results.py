import os
import re
import unittest
from unittest import mock

from program import ProgramTest

SMALL = ["--peers=80", "--queries=10", "--updates=100", "--groupSize=6"]
PROTOCOLS = ["tree", "forest", "maan", "squid", "flood", "central", "adaptive"]
PROTOCOLS += ["bucketed", "maan-tuned", "pht", "random-walk", "squid-tuned", "tree-tuned"]
PURPOSES = {"query", "reply", "update", "maintenance", "ack"}


class Results(ProgramTest):
    def run_without_timings(self, *flags):
        self.simulate(*SMALL, *flags)
        files = self.read_results()
        files["summary.json"] = re.sub(rb'"(setup|wall)Seconds": .*', b"", files["summary.json"])
        return files

    def test_the_summary_has_every_field_and_agrees_with_the_tables(self):
        summary = self.simulate(*SMALL, "--loss=0.05")
        self.assertEqual((summary["format"], summary["items"]), (1, 80))
        self.assertEqual(summary["underlay"], {"routers": 30, "links": 47})
        self.assertEqual(list(summary["protocols"]), PROTOCOLS)
        self.assertEqual(
            set(self.read_results()),
            {"summary.json", "queries.csv", "peers.csv", "series.csv", "drawing.json"},
        )
        self.assertEqual(
            summary["churn"], {"joins": 0, "leaves": 0, "crashes": 0, "meanOnlinePeers": 80}
        )
        for name, figures in summary["protocols"].items():
            for field in """queries completed matches found recall stale span radius processingPeers
                    dataPeers updates updateSpan updateRadius retransmissions setupSeconds
                    wallSeconds retried upkeepBytes upkeepBytesPerPeerSecond
                    """.split():
                self.assertIsInstance(figures[field], (int, float), field)
            has_bitmaps = name in ("tree", "forest", "tree-tuned")
            self.assertEqual(figures["indexPrecision"] is not None, has_bitmaps)
            self.assertIsNone(figures["recoverySeconds"])
            for field in ("latencyMs", "firstResultMs"):
                self.assertEqual(set(figures[field]), {"mean", "p50", "p95", "p99"})
            traffic = figures["traffic"]
            self.assertEqual(set(traffic), PURPOSES)

            queries = self.read_rows("queries.csv", name)
            peers = self.read_rows("peers.csv", name)
            self.assertEqual((len(queries), len(peers), figures["updates"]), (10, 80, 100))
            for column, total in [
                ("span", figures["span"] * 10),
                ("latencyMs", figures["latencyMs"]["mean"] * 10),
                ("queryMessages", traffic["query"]["messages"]),
                ("replyBytes", traffic["reply"]["bytes"]),
            ]:
                self.assertAlmostEqual(sum(float(row[column]) for row in queries), total)
            self.assertEqual(
                sum(int(row["bytesSent"]) for row in peers),
                sum(part["bytes"] for part in traffic.values()),
            )
            self.assertEqual(
                sum(part["datagrams"] - part["messages"] for part in traffic.values()),
                figures["retransmissions"],
            )
            self.assertEqual(
                max(int(row["bytesSent"]) + int(row["bytesReceived"]) for row in peers),
                figures["peerBytes"]["max"],
            )
            self.assertRegex(self.process.stdout, rf"\n{name} +10/10 +[01]\.\d{{3}} ")
            self.assertIn(f"{name}: 50%", self.process.stderr)

    def test_equal_seeds_give_identical_files_and_another_run_other_ones(self):
        flags = ["--loss=0.1", "--pcap", "--treeShape=random", "--converged=false"]
        flags += ["--peers=20", "--squidBalance=join,neighbors,virtual", "--duration=20s"]
        first = self.run_without_timings(*flags)
        self.assertEqual(len(first), 5 + len(PROTOCOLS))
        self.assertEqual(first, self.run_without_timings(*flags))
        other = self.run_without_timings(*flags, "--RngRun=2")
        for name in first:
            self.assertNotEqual(first[name], other[name], name)

    def test_each_run_has_a_ring_of_its_own(self):
        def list_neighbors(flag):
            self.simulate("--protocol=maan", "--peers=64", "--queries=0", "--updates=0", flag)
            return tuple(row["neighbors"] for row in self.read_rows("peers.csv", "maan"))

        flags = ("--RngRun=1", "--RngRun=2", "--RngRun=3", "--RngSeed=2")
        self.assertEqual(len(set(map(list_neighbors, flags))), len(flags))

    def test_a_protocol_does_not_depend_on_what_ran_before(self):
        for routing in ("table", "nix", "global"):
            flags = [*SMALL, "--loss=0.1", f"--routing={routing}", "--peers=30", "--duration=10s"]
            self.simulate(*flags, "--upkeep", "--protocol=maan,forest,squid")
            later = {name: self.read_rows("queries.csv", name) for name in ("forest", "squid")}
            for name, rows in later.items():
                self.simulate(*flags, "--upkeep", f"--protocol={name}")
                self.assertEqual(rows, self.read_rows("queries.csv", name))

    def test_what_is_undefined_is_null(self):
        tree = self.simulate("--peers=1", "--density=0")["protocols"]["tree"]
        self.assertEqual((tree["completed"], tree["span"], tree["matches"]), (100, 0, 0))
        for field in ("recall", "stale", "indexPrecision"):
            self.assertIsNone(tree[field], field)
        self.assertIsNone(tree["firstResultMs"]["p50"])
        tree = self.simulate("--peers=5", "--queries=0", "--updates=0")["protocols"]["tree"]
        for field in ("matches", "span", "updateSpan"):
            self.assertIsNone(tree[field], field)

    def test_bare_udp_loses_what_the_transport_saves(self):
        flags = [*SMALL, "--protocol=tree", "--loss=0.1", "--updates=0"]
        tree = self.simulate(*flags)["protocols"]["tree"]
        self.assertEqual((tree["completed"], tree["recall"]), (10, 1))
        tree = self.simulate(*flags, "--reliable=false")["protocols"]["tree"]
        self.assertLess(tree["completed"], 5)
        self.assertLess(tree["recall"], 0.8)
        self.assertEqual(tree["traffic"]["ack"]["bytes"], 0)
        self.assertIn("ended partial", self.process.stdout)

    def test_attributes_take_effect_and_are_recorded(self):
        summary = self.simulate(
            *SMALL,
            "--RngRun=7",
            "--ns3::discovery::PeerApplication::QueryTimeout=0.05",
            "--ns3::DropTailQueue<Packet>::MaxSize=5p",
        )
        settings = summary["settings"]
        self.assertEqual((settings["RngRun"], settings["peers"]), (7, 80))
        self.assertEqual(settings["queryTimeout"], "0.05s")
        self.assertEqual(settings["ns3::DropTailQueue<Packet>::MaxSize"], "5p")
        self.assertEqual(summary["protocols"]["tree"]["completed"], 0)

    def test_each_option_of_the_protocols_moves_its_figure(self):
        def measure(*flags):
            forest = self.simulate(*SMALL, "--protocol=forest", *flags)["protocols"]["forest"]
            traffic = forest["traffic"]
            return forest["updateSpan"], forest["latencyMs"]["mean"], traffic["reply"]["bytes"]

        update_span, latency, reply_bytes = measure()
        self.assertGreater(measure("--sendToAll")[0], update_span)
        self.assertLess(measure("--externalIndex=False")[0], update_span)
        self.assertGreater(measure("--sequentialRelay")[1], latency)
        self.assertLess(measure("--replyValues=0")[2], reply_bytes)

    def test_each_option_of_the_rivals_moves_its_figure(self):
        def measure(name, *flags):
            return self.simulate(*SMALL, f"--protocol={name}", *flags)["protocols"][name]

        maan = measure("maan", "--attributes=2")
        self.assertIn("Upkeep traffic is off", self.process.stdout)
        self.assertEqual(maan["traffic"]["maintenance"]["bytes"], 0)
        self.assertEqual(maan["peerRecords"]["mean"], 2)
        self.assertIsNone(maan["indexPrecision"])
        other = measure("maan", "--attributes=2", "--maanIterative", "--upkeep")
        self.assertIn("Upkeep traffic is on for maan", self.process.stdout)
        self.assertGreater(other["radius"], 1.5 * maan["radius"])
        self.assertGreater(other["traffic"]["maintenance"]["bytes"], 0)
        self.assertEqual(measure("flood", "--ttl=1", "--floodDegree=6")["span"], 6)

        squid = measure("squid", "--attributes=2", "--items=2000")
        for flag in ("--virtualNodes=8", "--squidBalance=join,virtual"):
            other = measure("squid", "--attributes=2", "--items=2000", flag)
            self.assertEqual(other["peerRecords"]["mean"], 25)
            self.assertLess(other["peerRecords"]["deviation"], squid["peerRecords"]["deviation"])
        other = measure("squid", "--attributes=2", "--items=2000", "--squidNaive")
        self.assertGreater(*(x["traffic"]["query"]["messages"] for x in (other, squid)))

    def test_a_given_overlay_is_used_as_written(self):
        (self.folder / "line").write_text("0 1\n1 2\n2 3\n")
        self.simulate("--peers=4", "--overlay=line", "--degree=3", "--underlay=fast")
        self.assertIn("--degree has no effect", self.process.stderr)
        neighbors = [row["neighbors"] for row in self.read_rows("peers.csv", "tree")]
        self.assertEqual(neighbors, ["1", "2", "2", "1"])

    def test_the_reference_values_come_out_over_ip_too(self):
        tree = self.simulate("--protocol=tree", "--peers=1000", "--updates=0")["protocols"]["tree"]
        self.assertEqual(tree["recall"], 1)
        self.assertAlmostEqual(tree["span"], 236, delta=0.05 * 236)
        self.assertAlmostEqual(tree["radius"], 8.6, delta=0.05 * 8.6)

    def test_the_fast_underlay_captures_as_many_bytes_as_ip(self):
        sizes = []
        for underlay in ("ip", "fast"):
            self.simulate(*SMALL, "--protocol=maan", "--pcap", f"--underlay={underlay}")
            sizes.append((self.results / "maan.pcap").stat().st_size)
        self.assertEqual(sizes[0], sizes[1])

    def test_long_runs_go_through_temporary_files_and_leave_none(self):
        flags = ["--underlay=fast", "--peers=3", "--protocol=central", "--duration=10d"]
        flags += ["--queries=60000", "--updates=100000"]
        with mock.patch.dict(os.environ, TMPDIR=str(self.folder / "scratch")):
            self.assertIn("TMPDIR", self.run_program("discovery-sim", *flags).stderr)
            (self.folder / "scratch").mkdir()
            central = self.simulate(*flags)["protocols"]["central"]
        self.assertEqual(list((self.folder / "scratch").iterdir()), [])
        self.assertEqual((central["completed"], central["updates"]), (60000, 100000))
        rows = self.read_rows("queries.csv", "central")
        self.assertEqual([int(row["query"]) for row in rows], list(range(60000)))
        times = [float(row["issuedSeconds"]) for row in rows]
        self.assertEqual(times, sorted(times))

    def test_without_mpi_a_start_under_mpirun_gets_one_message_and_no_run(self):
        errors = []
        for rank in ("0", "1"):
            with mock.patch.dict(os.environ, OMPI_COMM_WORLD_SIZE="2", OMPI_COMM_WORLD_RANK=rank):
                process = self.run_program("discovery-sim")
            errors.append((process.returncode, "built without MPI" in process.stderr))
        self.assertEqual(errors, [(2, True), (0, False)])
        self.assertFalse(self.results.exists())


if __name__ == "__main__":
    unittest.main()
