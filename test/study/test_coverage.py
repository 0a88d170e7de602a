"""Counts how often the intervals of whole studies hold a mean that is known."""

import math
import random
import unittest
from types import SimpleNamespace

import tool  # noqa: F401 (it puts the package on the path)
from discovery_study.contest import decide
from discovery_study.runs import Run
from discovery_study.sample import Sample
from discovery_study.study import Repetition

STUDIES = 2000  # The share that is counted then has a standard error of 0.7%.


class Store:
    """Has every run that a sample asks for, with the value of draw(protocol, RngRun)."""

    def __init__(self, measure, draw):
        self.measure = measure
        self.draw = draw

    def make_job(self, flags):
        return flags[0], int(flags[1].removeprefix("--RngRun="))

    def load(self, job):
        figures = {"recall": 1, "queries": 1, "completed": 1, self.measure: self.draw(*job)}
        return Run([], 0, figures=figures)


def repeat(measure, draw, protocols=("a",), **rule):
    """Returns a point that has been repeated until the tool saw fit to stop."""
    study = SimpleNamespace(
        protocols=protocols,
        measures=[measure],
        candidates={},
        repetition=Repetition(**rule),
        get_flags=lambda protocol, _: (protocol,),
    )
    sample = Sample(study, None, Store(measure, draw))
    sample.update()
    return sample


class Coverage(unittest.TestCase):
    def setUp(self):
        self.noise = random.Random(1)

    def check(self, measure, mean, draw, most=0.94, **rule):
        hits = 0
        for _ in range(STUDIES):
            sample = repeat(measure, lambda *_: draw(), **rule)
            low, high = sample.estimate("a", measure).interval.ends
            hits += low <= mean <= high
        self.assertGreaterEqual(hits / STUDIES, 0.88)
        self.assertLessEqual(hits / STUDIES, most)  # A needlessly wide interval is a fault too.

    def test_normal_values(self):
        for deviation in (4, 7):
            with self.subTest(deviation=deviation):
                self.check("span", 100, lambda: self.noise.gauss(100, deviation))

    def test_lognormal_values(self):
        for sigma in (0.06, 0.5, 1):
            with self.subTest(sigma=sigma):
                mean = math.exp(sigma**2 / 2)
                self.check("span", mean, lambda: self.noise.lognormvariate(0, sigma))

    def test_skewed_shares(self):
        for a, b in ((13, 1), (2, 0.15)):
            with self.subTest(a=a, b=b):
                self.check("recall", a / (a + b), lambda: self.noise.betavariate(a, b))

    def test_a_recall_that_is_1_in_most_runs(self):
        def draw():
            return self.noise.random() if self.noise.random() < chance else 1

        for chance in (0.03, 0.15):
            with self.subTest(chance=chance):
                self.check("recall", 1 - chance / 2, draw, most=0.99)

    def test_a_cap_that_is_never_reached(self):
        self.check("span", 1.08, lambda: 1 + self.noise.expovariate(1 / 0.08), max_runs=1000)

    def test_a_skewed_difference_between_two_protocols(self):
        def draw(protocol, _):
            return 100 + (self.noise.gammavariate(0.5, 4) if protocol == "a" else 2)

        samples = (repeat("span", draw, ("a", "b")) for _ in range(STUDIES))
        ties = sum(bool(decide(sample, ("a", "b"), "span", {}).tied) for sample in samples)
        self.assertGreaterEqual(ties / STUDIES, 0.88)


class Stopping(unittest.TestCase):
    def test_a_steady_measure_stops_at_the_least_number_of_runs(self):
        sample = repeat("span", lambda _, run: 100 + run % 2)
        self.assertEqual(sample.estimate("a", "span").runs, 20)

    def test_a_recall_of_1_is_narrow_once_misses_are_shown_to_be_rare(self):
        # If 5% of the runs missed all, 59 runs would hide that less than one time in 20.
        for cap, status in ((58, "capped"), (59, "narrow")):
            sample = repeat("recall", lambda *_: 1, max_runs=cap)
            interval, runs, found = sample.estimate("a", "recall")
            self.assertEqual((runs, found, interval.ends[1]), (cap, status, 1))
            self.assertAlmostEqual(interval.ends[0] ** cap, 0.05)

    def test_a_winner_must_be_clear_of_all_others(self):
        def draw(protocol, run):
            return {"a": 100, "b": 101, "c": 102 + 50 * (-1) ** run}[protocol]

        outcome = decide(repeat("span", draw, ("a", "b", "c")), ("a", "b", "c"), "span", {})
        self.assertEqual(outcome.ranking, [("a", 100), ("b", 101), ("c", 102)])
        self.assertEqual(outcome.tied, ("c",))


if __name__ == "__main__":
    unittest.main()
