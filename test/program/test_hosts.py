"""Unequal hosts, processing time, failing links and the pace of publishing."""

import unittest

from program import ROOT, ProgramTest

HOSTS = f"--hosts={ROOT}/examples/data/hosts.csv"
FAST = "--underlay=fast"


class Hosts(ProgramTest):
    def load_server(self, load, seconds):
        """A server that takes 1 ms for a query. Its clients are far apart, and take no time."""
        (self.folder / "hosts").write_text("count,serviceTime\n1,1ms\n999,0\n")
        flags = ["--protocol=central", "--peers=1000", "--hosts=hosts", "--selectivity=0.001"]
        flags += ["--updates=0", f"--duration={seconds}s", f"--queries={load * seconds * 1000:.0f}"]
        return self.simulate(FAST, *flags)["protocols"]["central"]

    def test_the_server_is_an_m_d_1_queue(self):
        for load in (0.5, 0.8):
            figures = self.load_server(load, 200)
            busiest = figures["service"]["busiest"]
            self.assertAlmostEqual(busiest["waitMs"] / (load / 2 / (1 - load)), 1, delta=0.1)
            self.assertAlmostEqual(busiest["utilisation"], load, delta=0.01)
            self.assertEqual(figures["completed"], figures["queries"])
            server = self.read_rows("peers.csv", "central")[0]
            self.assertEqual(float(server["meanWaitMs"]), busiest["waitMs"])

    def test_an_overloaded_server_serves_what_it_can_and_nothing_is_sent_again(self):
        figures = self.load_server(2, 10)
        # 1,000 a second, the 1,000 that wait at the end, and the server's own. The last
        # queries arrive up to 0.1 s after the end.
        self.assertTrue(0 <= figures["completed"] - (10_000 + 1000 + 20) <= 100)
        self.assertEqual(figures["dropped"]["queue"], 20_000 - figures["completed"])
        self.assertAlmostEqual(figures["service"]["waitMs"]["max"], 1000, delta=1)
        self.assertEqual(figures["retransmissions"], 0)
        self.assertIn("overloaded", self.process.stderr)

    def test_overload_ends_in_partial_queries_for_every_protocol(self):
        flags = ["--peers=30", "--serviceTime=50ms", "--serviceQueue=5", "--duration=2s"]
        summary = self.simulate(FAST, *flags, "--queries=200", "--updates=0")
        for name, figures in summary["protocols"].items():
            with self.subTest(name):
                self.assertLess(figures["completed"], 200)
                self.assertGreater(figures["service"]["refused"], 0)
                self.assertLess(figures["retransmissions"], figures["service"]["served"] / 50)
                rows = self.read_rows("queries.csv", name)
                recalls = {row["recall"] for row in rows if row["status"] == "complete"}
                if name not in ("forest", "random-walk"):
                    self.assertLessEqual(recalls, {"1", ""})

    def test_latency_on_a_line_of_unequal_hosts_is_the_sum_of_its_parts(self):
        (self.folder / "routers").write_text("from,to,delay_ms,rate\na,b,10,1Gbps\nb,c,30,1Gbps\n")
        (self.folder / "overlay").write_text("0 1\n1 2\n")
        (self.folder / "hosts").write_text(
            "count,site,up,down,delay,serviceTime\n1,a,1Mbps,8Mbps,2ms,1ms\n"
            "1,b,2Mbps,4Mbps,5ms,7ms\n1,c,500kbps,16Mbps,11ms,3ms\n"
        )
        flags = ["--peers=3", "--topology=routers", "--overlay=overlay", "--hosts=hosts"]
        flags += ["--protocol=tree", "--origin=0", "--queries=1", "--query=a0 >= 0", "--updates=0"]
        for underlay in ("ip", "fast"):
            figures = self.simulate(*flags, "--pcap", f"--underlay={underlay}")["protocols"]["tree"]
            # The capture has the size of each frame.
            capture, frames = (self.results / "tree.pcap").read_bytes()[24:], []
            while capture:
                size = int.from_bytes(capture[8:12], "little")
                frames += [size] if size > 30 + 8 else []  # or else a lone acknowledgement
                capture = capture[16 + size:]
            hops = [(1, 4, 2 + 10 + 5, 7), (2, 16, 5 + 30 + 11, 3)]
            hops += [(0.5, 4, 11 + 30 + 5, 7), (2, 8, 5 + 10 + 2, 1)]
            expected = sum(
                frame * 8 / 1000 * (1 / up + 1 / 1000 + 1 / down) + delay + service
                for frame, (up, down, delay, service) in zip(frames, hops, strict=True)
            )
            self.assertAlmostEqual(figures["latencyMs"]["mean"], expected, delta=1e-4)

    def test_the_underlays_agree_with_host_classes_and_a_failed_link(self):
        flags = [HOSTS, "--linkFailure=London,New York@10s-40s", "--rerouteDelay=2s"]
        flags += ["--protocol=tree,maan-tuned,central", "--peers=100", "--queries=300"]
        ip, fast = (self.simulate(*flags, f"--underlay={kind}") for kind in ("ip", "fast"))
        sound = self.simulate(FAST, flags[0], *flags[3:])["protocols"]
        for name, figures in ip["protocols"].items():
            other = fast["protocols"][name]
            for pick in (lambda f: f["latencyMs"]["p50"], lambda f: f["latencyMs"]["mean"]):
                self.assertAlmostEqual(pick(other) / pick(figures), 1, delta=0.05)
            self.assertAlmostEqual(other["totalBytes"] / figures["totalBytes"], 1, delta=0.05)
            self.assertGreater(other["dropped"]["loss"], sound[name]["dropped"]["loss"])

    def test_strong_peers_inside_a_tree_make_it_faster(self):
        (self.folder / "hosts").write_text("share,serviceTime\n0.8,20ms\n0.2,0.1ms\n")
        rows = ["tree", "tree:treeShape=capacity"]
        flags = [FAST, "--hosts=hosts", "--protocol=" + ",".join(rows)]
        protocols = self.simulate(*flags)["protocols"]
        inner = [row for row in self.read_rows("peers.csv", rows[1]) if int(row["neighbors"]) > 1]
        self.assertEqual([int(row["peer"]) for row in inner], list(range(240, 300)))
        plain, ranked = (protocols[row]["latencyMs"]["p50"] for row in rows)
        self.assertLess(ranked, plain)

    def test_publishing_less_often_trades_answers_for_bytes_in_every_protocol(self):
        flags = [FAST, "--peers=30", "--duration=10min", "--updates=6000", "--selectivity=0.3"]
        eager = self.simulate(*flags)["protocols"]
        slow = self.simulate(*flags, "--publishEvery=1min")["protocols"]
        # An item changes 200 times, and is published once a minute. The server's own is not sent.
        self.assertAlmostEqual(slow["central"]["traffic"]["update"]["messages"], 29 * 11, delta=5)
        for name in eager.keys() - {"flood", "random-walk", "adaptive", "tree-tuned"}:
            with self.subTest(name):
                before, after = (f[name]["traffic"]["update"]["bytes"] for f in (eager, slow))
                self.assertLess(after, before / 8)
                self.assertLess(slow[name]["recall"], eager[name]["recall"] - 0.1)
        self.assertGreater(slow["central"]["stale"], 0.5)
        self.assertEqual(slow["flood"]["recall"], 1)

    def test_every_index_is_right_again_once_the_last_changes_are_published(self):
        flags = ["--peers=30", "--publishEvery=40s", "--updatesUntil=100s", "--queriesFrom=150s"]
        flags += ["--duration=160s", "--upkeep", "--refreshInterval=15s", "--forestReach=all"]
        for name, figures in self.simulate(FAST, *flags, "--queries=30")["protocols"].items():
            self.assertEqual((figures["recall"], figures["stale"]), (1, 0), name)

    def test_a_dropped_call_is_not_made_again_for_a_query_that_has_ended(self):
        flags = [FAST, "--peers=30", "--serviceTime=50ms", "--serviceQueue=2", "--duration=2s"]
        flags += ["--queries=200", "--updates=0", "--queryTimeout=10s", "--selectivity=0.5"]
        summary = self.simulate(*flags, "--protocol=bucketed,pht")
        for name, figures in summary["protocols"].items():
            self.assertGreater(figures["service"]["refused"], 100)
            # No peer can work for longer than the queries last.
            self.assertLess(figures["service"]["busiest"]["utilisation"], (2 + 10) / 2, name)

    def test_settings_that_undo_each_other_get_a_note(self):
        (self.folder / "weak").write_text("count,serviceTime\n1,9ms\n19,1ms\n")
        (self.folder / "far").write_text("share,delay\n0.5,9ms\n0.5,1ms\n")
        for flags, note in [
            ([HOSTS, "--loss=0.1"], "overrules loss for 4 of its 4"),
            ([HOSTS, "--protocol=tree:serviceTime=1ms"], "overrules serviceTime"),
            (["--hosts=weak", "--protocol=central"], "other hosts are faster"),
            (["--hosts=far", "--protocol=tree:treeShape=capacity"], "all peers are equal"),
            (["--protocol=forest:groupBy=site"], "where sites are small"),
            (["--protocol=flood", "--publishEvery=1s"], "--publishEvery has no effect"),
            (["--arrivals=daily:4"], "only a part of the rhythm"),
        ]:
            self.simulate(FAST, "--peers=20", "--queries=1", "--protocol=flood", *flags)
            self.assertIn(note, self.process.stderr)
        self.simulate(FAST, HOSTS, "--peers=20", "--protocol=central,tree:treeShape=capacity")
        self.assertNotRegex(self.process.stderr, "overrules|faster|equal")

    def test_the_description_shows_what_was_made_of_the_classes(self):
        text = self.output_of("discovery-sim", HOSTS, "--peers=101", "--describe")
        self.assertRegex(text, r"hosts: 70 of .*:4, up 20 Mbps, down 50 Mbps, delay 20 ms, .* 0.1%")

    def test_bad_flags_name_their_cause(self):
        for flags, cause in [
            (["--linkFailure=London,Paris"], "A,B@FROM-UNTIL"),
            (["--linkFailure=London,Oslo@1s-2s"], "no router in use is called 'Oslo'"),
            (["--linkFailure=London,Tokyo@1s-2s"], "the first has links to 'New York'"),
            (["--linkFailure=London,Paris@2s-1s"], "return after it fails"),
            (["--linkFailure=London,Paris@1s-2s", "--routing=nix"], "--routing=table"),
            (["--hosts=missing.csv"], "missing.csv"),
            (["--drift=0"], "above 0"),
            (["--arrivals=bursts"], "bursts:SIZE"),
            (["--distinctQueries=5", "--query=a0 > 0"], "cannot go with --query"),
        ]:
            process = self.run_program("discovery-sim", *flags)
            self.assertEqual(process.returncode, 2, flags)
            self.assertIn(cause, process.stderr)


if __name__ == "__main__":
    unittest.main()
