# SPDX-License-Identifier: GPL-2.0-only
"""The flags for what goes beyond the papers, on the real underlays."""

import json
import unittest

from program import ProgramTest

FAST = ("--underlay=fast", "--peers=1000", "--queries=30")


def get_bytes(figures):
    return sum(traffic["bytes"] for traffic in figures["traffic"].values())


class Options(ProgramTest):
    def measure(self, protocol, *flags):
        figures = self.simulate(f"--protocol={protocol}", *flags)["protocols"][protocol]
        self.assertEqual((figures["completed"], figures["malformed"]), (figures["queries"], 0))
        return figures

    def test_adaptive_is_near_the_best_rival_in_bytes_and_latency(self):
        skewed = {"type": "real", "min": 0, "max": 1000, "distribution": ["lognormal", 0, 1.5]}
        schema = {"format": 1, "attributes": [{"name": f"a{i}", **skewed} for i in range(4)]}
        (self.folder / "skewed.json").write_text(json.dumps(schema))
        for flags in (
            "--selectivity=0.001 --updates=3",
            "--selectivity=0.001 --updates=300 --attributes=4 --schema=skewed.json",
            "--selectivity=0.01 --updates=10000 --attributes=4 --drift=0.01",
        ):
            cell = ("--underlay=fast", "--peers=300", "--queries=30", "--duration=30min")
            rows = "--protocol=adaptive,tree-tuned,maan-tuned,squid-tuned"
            adaptive, *rivals = self.simulate(*cell, rows, *flags.split())["protocols"].values()
            for measure in (get_bytes, lambda figures: figures["latencyMs"]["p95"]):
                self.assertLess(measure(adaptive), 1.3 * min(map(measure, rivals)), flags)

    def test_an_option_of_the_tree_turns_the_directory_off_with_a_note(self):
        for flag in ("--index=joint", "--ttl=3", "--reliable=false"):
            figures = self.simulate("--peers=30", "--protocol=adaptive", flag)["protocols"]
            self.assertFalse(figures["adaptive"]["options"]["directory"])
            self.assertIn("adaptive runs without its directory", self.process.stderr)

    def test_the_adaptive_tree_is_near_the_better_of_index_and_flood(self):
        for updates in (30, 100000):
            flags = (*FAST, f"--updates={updates}", "--duration=10d", "--warmUp=0.2")
            rivals = [self.measure("tree", *flags), self.measure("tree", *flags, "--index=none")]
            adaptive = self.measure("adaptive", *flags, "--directory=false")
            self.assertEqual((adaptive["recall"], rivals[1]["span"]), (1, 999))
            self.assertLess(get_bytes(adaptive), 1.3 * min(map(get_bytes, rivals)))

    def test_proximity_and_direct_replies_each_cut_the_latency(self):
        plain, near, direct = (
            self.measure("tree", *FAST, "--updates=0", *flags)
            for flags in ([], ["--treeShape=proximity"], ["--replies=direct"])
        )
        self.assertEqual((near["recall"], direct["recall"]), (1, 1))
        self.assertLess(near["latencyMs"]["p50"], 0.7 * plain["latencyMs"]["p50"])
        self.assertLess(direct["latencyMs"]["p50"], 0.7 * plain["latencyMs"]["p50"])

    def test_a_flag_for_other_protocols_gets_a_note(self):
        self.simulate("--protocol=maan,flood", "--peers=9", "--ttl=3", "--index=joint")
        notes = [line for line in self.process.stderr.splitlines() if "other protocols" in line]
        self.assertEqual(notes, ["note: --index is for other protocols"])
        self.assertIn("note: maan is not limited by --ttl", self.process.stderr)

    def test_fingers_by_proximity_cut_the_latency(self):
        flags = (*FAST, "--queries=300", "--selectivity=0")
        exact, near = (
            self.measure("maan", *flags, f"--fingers={kind}") for kind in ("exact", "proximity")
        )
        self.assertLess(near["latencyMs"]["mean"], 0.85 * exact["latencyMs"]["mean"])

    def test_flags_select_as_the_text_does(self):
        self.measure("central", *FAST, "--limit=3", "--orderBy=A0", "--order=lowest")
        for row in self.read_rows("queries.csv", "central"):
            self.assertTrue(row["text"].endswith(" order by a0 asc limit 3"))
            self.assertEqual((row["found"], row["expected"]), ("3", "3"))

    def test_maans_walk_carries_no_more_than_the_limit(self):
        (self.folder / "t.csv").write_text("x,rank\n" + "".join(f"{i},r{i}\n" for i in range(999)))
        flags = ("--peers=50", "--queries=5", "--resources=t.csv", "--query=x >= 0", "--limit=2")
        best = self.measure("maan", *flags, "--orderBy=rank")
        query = best["traffic"]["query"]
        self.assertEqual(best["recall"], 1)
        self.assertLess(query["bytes"] / query["messages"], 200)  # two items, and the headers

    def test_maan_plans_no_stages_that_repeat_its_work(self):
        for flags in (
            ("--attributes=2", "--maanIterative=true"),
            ("--selectivity=0.9", "--maanBroadcastAbove=0"),
        ):
            flags = ("--underlay=fast", "--peers=100", "--queries=10", "--updates=0", *flags)
            whole, limited = (
                self.measure("maan", *flags, *limit)["traffic"]["query"]["messages"]
                for limit in ([], ["--limit=50"])
            )
            self.assertEqual(limited, whole)

    def test_an_order_without_a_limit_is_not_indexed(self):
        flags = ("--peers=20", "--queries=1", "--attributes=2", "--query=a0 > 0.9", "--orderBy=a1")
        self.measure("squid", *flags)
        self.assertIn("squid indexes a0\n", self.process.stderr)

    def test_a_selectivity_that_the_values_do_not_allow_gets_a_note(self):
        (self.folder / "t.csv").write_text("x\n" + "1\n2\n3\n4\n" * 5)
        self.measure("central", "--peers=5", "--resources=t.csv", "--selectivity=0.001")
        self.assertIn("match about 0.25 of the items", self.process.stderr)

    def test_the_server_keeps_records_while_their_owner_sends_them_again(self):
        flags = ("--underlay=fast", "--peers=4", "--items=6000", "--accessRate=50kbps")
        flags += ("--selectivity=0.001", "--duration=4min", "--updatesUntil=20s")
        calm = self.measure("central", *flags, "--updates=0", "--upkeep")
        self.assertLess(calm["traffic"]["maintenance"]["bytes"], 20_000)  # just the leases
        flags += ("--updates=40", "--partition=0.5@5s-20s", "--queriesFrom=25s")
        self.assertEqual(self.measure("central", *flags)["recall"], 1)

    def test_estimates_are_reported(self):
        figures = self.measure("tree", *FAST, "--updates=0", "--index=histogram")
        rows = self.read_rows("queries.csv", "tree")
        for row in rows:
            low, high = int(row["estimateLow"]), int(row["estimateHigh"])
            self.assertTrue(low <= int(row["matches"]) <= high)
        errors = sum(abs(int(row["estimate"]) - int(row["matches"])) for row in rows)
        self.assertAlmostEqual(figures["estimateError"], errors / 30 / figures["matches"])
        self.assertIsNone(self.measure("tree", *FAST)["estimateError"])

    def test_updates_keep_to_their_period(self):
        flags = ("--peers=20", "--queries=0", "--updatesFrom=20s", "--updatesUntil=29s")
        self.measure("central", *flags, "--seriesInterval=10s")
        busy = [row["totalBytes"] != "0" for row in self.read_rows("series.csv", "central")]
        self.assertEqual(busy, [False, False, True, False, False, False])

    def test_a_late_attribute_finds_what_an_early_one_does(self):
        flags = ("--peers=100", "--attributes=2", "--queriesFrom=35s", "--updates=0")
        for protocol in ("tree", "maan"):
            early = self.measure(protocol, *flags)
            late = self.measure(protocol, *flags, "--lastAttributeAt=10s")
            self.assertEqual((late["found"], late["updates"]), (early["found"], 100))
            self.assertGreaterEqual(late["traffic"]["maintenance"]["messages"], 99)


if __name__ == "__main__":
    unittest.main()
