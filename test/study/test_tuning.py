"""Tunes the stand-in, whose best settings follow from its formulas."""

import csv
import random
import unittest

from tool import ToolTest

from discovery_study.tuning import NEAR, STEP, pick_best, trace_frontier

HEAD = """
protocols = ["tree", "maan"]
references = ["central"]
measures = ["span", "latencyMs.mean"]
maxRuns = 2
tuningRuns = 1
settings.peers = 10
"""
RANKING = """
[[figure]]
kind = "ranking"
name = "ranking"
measures = ["span", "latencyMs.mean"]
"""


class Tuning(ToolTest):
    def rank(self, text):
        """Returns the words of each line that the tool prints, those of the ranking first."""
        self.write(HEAD + text + RANKING)
        return [line.split() for line in self.run_tool().stdout.splitlines()]

    def get_mean(self, measure):
        return float(self.find(protocol="tree", measure=measure)["mean"])

    def test_each_measure_gets_the_setting_that_is_best_for_it(self):
        lines = self.rank("tune.tree.degree = [2, 1, 6]")
        self.assertEqual((self.get_mean("span"), self.get_mean("latencyMs.mean")), (10, 10))
        self.assertEqual(
            lines[5:8],
            [
                ["tree", "1", "10.0", "1", "10.0"],
                ["maan", "2", "20.0", "2", "60.0"],
                ["central", "ref.", "1.00", "ref.", "60.0"],
            ],
        )
        self.assertIn(["tree", "query", "span", "degree=1"], lines)
        self.assertIn(["tree", "mean", "latency", "degree=6"], lines)
        self.assertEqual(self.find(protocol="tree", measure="recall")["options"], "degree=1")
        latex = (self.out / "figures" / "ranking.tex").read_text()
        self.assertIn("maan & 2 & 20.0 & 2 & 60.0 \\\\\n", latex)
        with open(self.out / "tuning.csv", newline="", encoding="utf-8") as file:
            tried = {(x["options"], x["measure"]): x for x in csv.DictReader(file)}
        self.assertEqual(float(tried["degree=2", "latencyMs.mean"]["tuningMean"]), 30)

    def test_luck_in_tuning_is_not_reported(self):
        self.rank("tune.tree.luck = [0, 5]")
        self.assertEqual(self.get_mean("span"), 15)
        runs = [call.split()[2] for call in self.list_calls() if call.startswith("tree")]
        self.assertEqual(sorted(runs), ["1", "1000001", "1000001", "2"])

    def test_a_setting_must_give_the_service_on_both_kinds_of_seed(self):
        self.rank("""tune.tree.kind = [
            { label = "stale", degree = 1, loss = 0.15 },
            { label = "risky", degree = 2, risk = 0.5 },
            { label = "sound", degree = 3 }]
            require.recall = 0.8""")
        self.assertEqual(self.get_mean("span"), 30)
        self.assertIn("tree,risky,struck,", (self.out / "tuning.csv").read_text())

    def test_stale_answers_keep_a_protocol_from_winning_unless_the_study_allows_them(self):
        lines = self.rank("settings.loss = 0.16\nrequire.recall = 0.8")
        self.assertEqual([line[:2] for line in lines[5:7]], [["maan", "1"], ["tree", "fails"]])
        lines = self.rank("settings.loss = 0.16\nrequire = { recall = 0.8, stale = 0.1 }")
        self.assertEqual([line[:2] for line in lines[5:7]], [["tree", "1"], ["maan", "2"]])

    def test_a_rank_is_marked_if_the_runs_do_not_part_it_from_the_one_before(self):
        lines = self.rank("")
        self.assertEqual([(line[1], line[3]) for line in lines[5:7]], [("1", "1"), ("2", "2=")])

    def test_any_measure_can_be_bounded(self):
        self.rank("tune.tree.degree = [1, 2, 3, 4]\nrequire.latencyMs.mean = 25")
        self.assertEqual(self.get_mean("span"), 30)


class Choices(unittest.TestCase):
    def test_against_a_scan_of_all_candidates(self):
        draw = random.Random(1)
        for _ in range(300):
            count = draw.randint(1, 30)
            costs = {n: {m: draw.lognormvariate(0, 1) for m in "xy"} for n in range(count)}
            best = pick_best(costs, "xy")
            for m in "xy":
                least = min(own[m] for own in costs.values())
                self.assertLessEqual(costs[best[m]][m], (1 + NEAR) * least)
            frontier = [costs[row] for row in trace_frontier(costs, best, "x", "y")]
            for own in costs.values():
                self.assertFalse(any(own["x"] < p["x"] and own["y"] < p["y"] for p in frontier))
                # Nothing that was left out is much better than all that was kept.
                self.assertTrue(
                    any(all(p[m] <= (1 + STEP) * own[m] for m in "xy") for p in frontier)
                )


if __name__ == "__main__":
    unittest.main()
