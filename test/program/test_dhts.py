"""Indexes on the module's DHTs and on one from outside, as a user runs them."""

import json
import unittest

from program import ProgramTest

CHURN = ("--churn=exponential", "--meanOnline=1h", "--crashShare=0.5", "--underlay=fast")


class Dhts(ProgramTest):
    def compare(self, *flags):
        """Runs the example that has the DHT "ring", and returns each row's figures."""
        self.output_of("discovery-own-dht", *flags)
        return json.loads((self.results / "summary.json").read_text())["protocols"]

    def assert_series_adds_up(self, protocols):
        for name, figures in protocols.items():
            rows = self.read_rows("series.csv", name)
            total = sum(purpose["bytes"] for purpose in figures["traffic"].values())
            self.assertEqual(sum(int(row["totalBytes"]) for row in rows), total, name)
            self.assertEqual(figures["totalBytes"], total, name)
            upkeep = sum(int(row["upkeepBytes"]) for row in rows)
            self.assertEqual(upkeep, figures["upkeepBytes"], name)

    def test_the_series_of_every_row_adds_up_to_its_summary(self):
        rows = "--protocol=all,pht:dht=ring,pht:dht=kademlia"
        upkeep = ["--upkeep", "--warmUp=0.2", "--underlay=fast"]
        for flags in ([], upkeep, [*CHURN, "--meanOnline=2min"]):
            with self.subTest(flags):
                small = ("--peers=30", "--updates=99", "--queries=20")
                self.assert_series_adds_up(self.compare(rows, *small, *flags))

    def test_traffic_that_a_script_of_the_release_counts_is_in_the_series_too(self):
        flags = ("--protocol=buckets", "--upkeep", "--peers=50")
        self.output_of("test/release/released-discovery-own-dht", *flags)
        protocols = json.loads((self.results / "summary.json").read_text())["protocols"]
        self.assert_series_adds_up(protocols)
        self.assertGreater(protocols["buckets"]["upkeepBytesPerPeerSecond"], 0)

    def test_the_example_passes_its_self_test_and_conforms(self):
        report = self.output_of("discovery-own-dht", "--selfTest", "--dht=ring", "--peers=30")
        self.assertEqual(report.count("Self-test of"), 1)
        self.assertEqual(report.count("  ok  "), 4)
        self.assertFalse(self.results.exists())
        self.assertIn("360 answers right, 0 trials", self.output_of("discovery-own-dht", "--check"))

    def test_a_dht_from_outside_is_counted_the_same_on_both_underlays(self):
        ip, fast = (
            self.compare("--protocol=buckets", "--peers=64", f"--underlay={underlay}")["buckets"]
            for underlay in ("ip", "fast")
        )
        for purpose in ("query", "reply", "update", "maintenance"):
            ratio = ip["traffic"][purpose]["bytes"] / fast["traffic"][purpose]["bytes"]
            self.assertAlmostEqual(ratio, 1, delta=0.001, msg=purpose)
        self.assertEqual((ip["span"], ip["radius"]), (fast["span"], fast["radius"]))
        self.assertGreater(ip["radius"], 3)  # a lookup among 64 peers, and then the query itself

    def test_what_a_dht_from_outside_hides_is_undefined(self):
        figures = self.compare("--protocol=buckets,bucketed", "--peers=20")
        self.assertIsNone(figures["buckets"]["retransmissions"])
        self.assertEqual(figures["bucketed"]["retransmissions"], 0)
        self.assertEqual({row["neighbors"] for row in self.read_rows("peers.csv", "buckets")}, {""})
        notes = json.loads((self.results / "summary.json").read_text())["notes"]
        self.assertIn("neighbours and retransmissions cannot be measured", notes[0])

    def test_recall_is_at_least_99_percent_at_sessions_of_an_hour(self):
        rows = ["bucketed", "pht", "bucketed:dht=kademlia", "pht:dht=kademlia"]
        flags = ("--peers=200", "--duration=15min", "--queries=200", "--updates=200", *CHURN)
        summary = self.simulate(f"--protocol={','.join(rows)}", *flags)
        for name, figures in summary["protocols"].items():
            self.assertGreaterEqual(figures["recall"], 0.99, name)
            self.assertGreaterEqual(figures["completed"], 198, name)

    def test_a_dht_from_outside_follows_churn(self):
        flags = ("--peers=100", "--duration=20min", "--updates=100", *CHURN)
        for name, figures in self.compare("--protocol=buckets,pht:dht=ring", *flags).items():
            self.assertGreater(figures["recall"], 0.97, name)

    def test_a_dht_from_outside_is_polled_only_where_keys_can_move(self):
        flags = ("--protocol=buckets", "--peers=30", "--duration=5min")
        for churn, polls in ((["--upkeep"], False), (CHURN, True)):
            self.compare(*flags, *churn)
            notes = " ".join(json.loads((self.results / "summary.json").read_text())["notes"])
            self.assertEqual("ask it whether keys have moved" in notes, polls)

    def test_a_peer_that_leaves_a_dht_from_outside_hands_over_its_records(self):
        flags = ("--peers=100", "--duration=20min", "--queries=300", "--updates=0", *CHURN)
        flags += ("--crashShare=0", "--meanOnline=10min", "--protocol=buckets")
        # Otherwise a key is empty for half a refresh in each session: 30 s in 600.
        self.assertGreater(self.compare(*flags)["buckets"]["recall"], 0.96)

    def test_a_proximity_tree_leaves_the_peers_their_port(self):
        flags = ("--protocol=tree-tuned", "--peers=30", "--updates=0")
        summary = self.simulate(*flags, "--ns3::discovery::PeerApplication::Port=4699")
        self.assertEqual(summary["protocols"]["tree-tuned"]["recall"], 1)

    def test_the_tuned_rows_have_their_options_and_a_row_can_change_one(self):
        flags = ("--peers=100", "--underlay=fast", "--attributes=2", "--fingers=exact")
        rows = "--protocol=maan,maan-tuned,maan-tuned:rememberHolders=false,squid,squid-tuned"
        protocols = self.simulate(rows, *flags)["protocols"]
        maan, tuned, forgetful, squid, squid_tuned = protocols.values()
        self.assertEqual(maan["options"]["fingers"], "exact")
        self.assertEqual(tuned["options"]["fingers"], "proximity")
        self.assertTrue(squid_tuned["options"]["squidUniformHash"])
        self.assertFalse(forgetful["options"]["rememberHolders"])
        for plain, saving in ((maan, tuned), (forgetful, tuned), (squid, squid_tuned)):
            self.assertLess(*(row["traffic"]["update"]["bytes"] for row in (saving, plain)))
        self.simulate("--protocol=maan-tuned", *flags)
        self.assertIn("--fingers has no effect", self.process.stderr)

    def test_a_preset_gives_kademlia_its_parameters(self):
        flags = ("--peers=40", "--underlay=fast", "--dht=kademlia", "--queries=1", "--updates=0")
        rows = "--protocol=bucketed,bucketed:kademliaPreset=discv5,bucketed:bucketSize=5"
        names = ("bucketSize", "parallelism", "requestTimeout")
        self.assertEqual(
            [
                (*(row["options"][name] for name in names), row["peerRecords"]["mean"])
                for row in self.simulate(rows, *flags)["protocols"].values()
            ],
            [(20, 10, "10s", 20), (16, 3, "0.5s", 16), (5, 10, "10s", 5)],
        )

    def test_bad_choices_are_refused(self):
        for flags, words in (
            ("--dht=pastry", "chord, kademlia"),
            ("--protocol=pht:dht=ring:copies=2", "one peer for a key"),
            ("--protocol=bucketed --copies=10", "--successors is 8"),
            ("--protocol=buckets --exportOverlay=dot", "no links to show"),
            ("--protocol=tree --selfTest", "a protocol that has a self-test"),
            ("--selfTest --dht=ring --loss=0.01", "cannot go with --loss"),
            ("--selfTest --peers=3", "at least 4"),
            ("--protocol=pht --phtAxes=a0,a0", "different attributes"),
        ):
            process = self.run_program("discovery-own-dht", *flags.split())
            self.assertEqual(process.returncode, 2, flags)
            self.assertIn(words, process.stderr)


if __name__ == "__main__":
    unittest.main()
