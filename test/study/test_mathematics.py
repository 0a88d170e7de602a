import itertools
import math
import random
import unittest

from scipy import stats

import tool  # noqa: F401 (it puts the package on the path)
from discovery_study import formulas
from discovery_study.errors import StudyError
from discovery_study.expression import evaluate
from discovery_study.intervals import Interval, estimate, fit_factorial
from discovery_study.trends import estimate_crossing, estimate_slope
from discovery_study.words import write_interval, write_number


class Formulas(unittest.TestCase):
    def test_precision_has_both_branches_of_equation_4(self):
        self.assertAlmostEqual(formulas.precision(32, 0.1), 3.2 / 4.2)
        self.assertAlmostEqual(formulas.precision(8, 0.875), 0.875)
        self.assertEqual(formulas.precision(8, 0.95), 0.95)

    def test_group_match_gives_the_reports_tables(self):
        # Table 1 prints 0.636 for 100; Table 2 has its header rows swapped, and rounds sizes up.
        for size, chance, value in [(50, 0.01, 0.395), (50, 0.02, 0.636), (200, 0.01, 0.866)]:
            self.assertAlmostEqual(formulas.group_match(size, chance), value, 3)
        for peers, row in [
            (500, [0.5904, 0.9375, 0.9984, 0.8322, 0.9961, 0.9999, 0.9648, 0.9999, 0.9999]),
            (1000, [0.8322, 0.9961, 0.9999, 0.9648, 0.9999, 0.9999, 0.9988, 0.9999, 1]),
            (3000, [0.9941, 0.9999, 1, 0.9999, 1, 1, 0.9999, 1, 1]),
        ]:
            columns = itertools.product((0.75, 1.5, 3), (0.2, 0.5, 0.8))
            for (share, chance), value in zip(columns, row):
                size = math.ceil(peers * share / 100)
                self.assertAlmostEqual(formulas.group_match(size, chance), value, delta=1.01e-4)

    def test_chain_hops_are_the_mean_of_the_distribution(self):
        for length, match in itertools.product((1, 2, 9), (0, 0.395, 0.866, 1)):
            mean = sum(i * (1 - match) * match**i for i in range(length)) + length * match**length
            self.assertAlmostEqual(formulas.chain_hops(length, match), mean)

    def test_escape_equals_a_count_over_all_groups(self):
        for size, bits in [(1, 2), (2, 2), (3, 4), (4, 5)]:
            cases = list(itertools.product(range(bits), repeat=size + 1))
            changed = sum({old, *rest} != {new, *rest} for old, new, *rest in cases)
            alone = sum(old not in rest for old, _, *rest in cases)
            self.assertAlmostEqual(formulas.update_escape(size, bits), changed / len(cases))
            self.assertAlmostEqual(formulas.bit_escape(size, bits), alone / len(cases))

    def test_maan_hops_agree_with_a_model_on_plain_graphs(self):
        for peers, selectivity, hops in [(64, 0, 3.8), (128, 0.1, 17.3), (1000, 0.1, 105.7)]:
            self.assertAlmostEqual(formulas.maan_hops(peers, selectivity), hops, delta=0.3)


class Statistics(unittest.TestCase):
    def test_the_interval_uses_students_t(self):
        # From a table: t is 2.132 at 95% and 4 degrees of freedom. The variance is 2.5.
        interval = estimate([1, 2, 3, 4, 5], 0.9)
        for arm in interval.get_arms():
            self.assertAlmostEqual(arm, 2.132 * math.sqrt(2.5 / 5), 3)
        self.assertEqual(interval.mean, 3)
        self.assertEqual((estimate([4], 0.9), estimate([], 0.9)), ((4, None), None))

    def test_the_end_at_a_long_tail_is_willinks(self):
        values = [1, 1, 2, 2, 3, 3, 4, 6, 9, 19]
        t, error = stats.t.ppf(0.95, 9), stats.sem(values)
        a = stats.skew(values, bias=False) / (6 * math.sqrt(10))
        g = (math.cbrt(1 + 6 * a * (-t - a)) - 1) / (2 * a)
        low, high = estimate(values, 0.9).ends
        self.assertAlmostEqual(low, 5 - t * error)
        self.assertAlmostEqual(high, 5 - g * error)
        self.assertEqual(estimate([-value for value in values], 0.9).ends, (-high, -low))

    def test_an_interval_stays_within_the_limits_of_its_measure(self):
        self.assertEqual(estimate([0.1, 0.9], 0.9, (0, 1)).ends, (0, 1))
        self.assertEqual(estimate([7, 7, 7], 0.9, (0, math.inf)).ends, (7, 7))
        self.assertGreater(estimate([1, 3], 0.9, (0, 1)).ends[1], 3)
        exact = stats.binomtest(0, 12).proportion_ci(0.9)
        low, high = estimate([0] * 12, 0.9, (0, 1)).ends
        self.assertEqual(low, 0)
        self.assertAlmostEqual(high, exact.high)

    def test_the_width_is_that_of_the_whole_interval(self):
        self.assertTrue(Interval(100, (96, 100.8)).is_narrow(0.05))
        self.assertFalse(Interval(100, (99, 104.2)).is_narrow(0.05))

    def test_intervals_of_slopes_and_crossings_cover_the_truth_as_often_as_they_say(self):
        noise = random.Random(1)

        def measure(*means):
            return [[noise.gauss(mean, 0.3) for _ in range(5)] for mean in means]

        hits = [0, 0]
        for _ in range(500):
            slope = estimate_slope([1, 2, 8], measure(5, 7, 11), "log", 0.9)
            crossing = estimate_crossing((10, 20), measure(0, 10), measure(3, 3), 0.9)
            hits[0] += slope.ends[0] < 2 < slope.ends[1]
            hits[1] += crossing.ends[0] < 13 < crossing.ends[1]
        for count in hits:
            self.assertAlmostEqual(count, 450, delta=20)
        self.assertIsNone(estimate_crossing((10, 20), measure(5, 10), measure(3, 3), 0.9))

    def test_curves_that_may_be_parallel_have_no_interval_for_their_crossing(self):
        level = [[5, 5, 5], [5, 5, 5]]
        self.assertEqual(estimate_crossing((0, 4), [[0, 4, 8], [9, 6, 3]], level, 0.9), (2, None))

    def test_a_crossing_on_a_point_is_found_once(self):
        level = [[2, 2], [2, 2]]
        self.assertEqual(estimate_crossing((1, 2), [[1, 1], [2, 2]], level, 0.9).mean, 2)
        self.assertIsNone(estimate_crossing((2, 3), [[2, 2], [3, 3]], level, 0.9))

    def test_the_factorial_fit_gives_jains_example(self):
        # The Art of Computer Systems Performance Analysis, 17.1: y = 40 + 20 a + 10 b + 5 a b.
        terms = fit_factorial([(-1, -1), (1, -1), (-1, 1), (1, 1)], [15, 45, 25, 75], 0.95)
        self.assertEqual([term.mean for term in terms], [40, 20, 10])
        self.assertAlmostEqual(terms[1].get_width() / 2, 12.706 * 5, 2)

    def test_rounding_hides_no_shortfall(self):
        written = [write_number(x) for x in (1, 0.99999, 1234.56)]
        self.assertEqual(written, ["1", "> 0.9999", "1,235"])
        self.assertEqual(write_interval(Interval(0.99987, (0.99975, 0.99999))), "0.99987 ± 0.00012")
        self.assertEqual(write_interval(Interval(0.99, (0.95, 1))), "0.990 (0.950 to 1.000)")


class Expressions(unittest.TestCase):
    def test_they_are_arithmetic_and_nothing_else(self):
        self.assertEqual(evaluate("round(n * 0.5) + max(1, -2 ** 2)", {"n": 5}.get), 4)
        for text in ("open('x')", "n.real", "'a'", "1 / 0", "9 ** 9 ** 9", "1 +", "[1]"):
            with self.assertRaises(StudyError, msg=text):
                evaluate(text, {"n": 5}.get)


if __name__ == "__main__":
    unittest.main()
