"""Confidence intervals for a mean, and the least-squares fits that studies report."""

import functools
import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

# With fewer runs, the interval of a skewed measure misses the true mean more often than it says,
# above all if the runs stop as soon as it is narrow.
ENOUGH_RUNS = 20
# Fewer values say next to nothing about their skew. SciPy's test for skew has the same limit.
RUNS_FOR_SKEW = 8

Ends = tuple[float, float]
ANY_NUMBER: Ends = (-math.inf, math.inf)


class Interval(NamedTuple):
    """A mean, and the ends of its confidence interval. A single value has no ends."""

    mean: float
    ends: Ends | None

    def get_width(self) -> float:
        return self.ends[1] - self.ends[0] if self.ends else math.inf

    def get_arms(self) -> tuple[float, float]:
        """Returns how far the interval reaches below and above the mean, for an error bar."""
        return (self.mean - self.ends[0], self.ends[1] - self.mean) if self.ends else (0, 0)

    def is_narrow(self, width: float) -> bool:
        """Whether the whole width is under that share of the mean."""
        return self.get_width() == 0 or self.get_width() < width * abs(self.mean)

    def excludes_zero(self) -> bool:
        return self.ends is not None and not self.ends[0] <= 0 <= self.ends[1]


@functools.cache
def get_t(confidence: float, freedom: int) -> float:
    from scipy.special import stdtrit  # slow to load, and a report on one run needs none

    return float(stdtrit(freedom, (1 + confidence) / 2))


def allow_for_skew(t: float, skewness: float, count: int) -> float:
    """
    Returns how many standard errors an interval must reach towards the long tail, in place of t.
    The formula is from R. Willink, "A confidence interval and test for the mean of an asymmetric
    distribution", Communications in Statistics: Theory and Methods 34(4), 2005.
    """
    a = abs(skewness) / (6 * math.sqrt(count))
    root = math.cbrt(1 - 6 * a * (t + a))
    return 3 * (t + a) / (1 + root + root**2)  # this is (1 - root) / 2a, and also holds at a = 0


def bound_equal_values(value: float, count: int, confidence: float, limits: Ends) -> Ends:
    """
    Values that are all equal do not rule out rare others. The Clopper-Pearson bound says how common
    those may be, and at worst they lie at the limits. Without limits, nothing can be said of them.
    """
    if math.isinf(limits[1] - limits[0]):
        return value, value
    unseen = 1 - math.pow((1 - confidence) / 2, 1 / count)
    return value + unseen * (limits[0] - value), value + unseen * (limits[1] - value)


def estimate(
    values: Sequence[float], confidence: float, limits: Ends = ANY_NUMBER
) -> Interval | None:
    """
    Returns Student's t interval, made longer on the side of a long tail, and kept within the limits
    that a value can have. Willink's interval would also shorten the other side; it then holds the
    mean of very skewed values too seldom.
    """
    count = len(values)
    if count < 2:
        return Interval(values[0], None) if values else None
    least, greatest = min(values), max(values)
    if least < limits[0] or greatest > limits[1]:  # a user's protocol may count in its own way
        limits = ANY_NUMBER
    if least == greatest:
        return Interval(least, bound_equal_values(least, count, confidence, limits))
    mean = statistics.fmean(values)
    deviation = math.hypot(*(value - mean for value in values)) / math.sqrt(count - 1)
    below = above = t = get_t(confidence, count - 1)
    if count >= RUNS_FOR_SKEW:
        cubes = math.fsum(((value - mean) / deviation) ** 3 for value in values)
        skewness = cubes * count / ((count - 1) * (count - 2))
        longer = max(t, allow_for_skew(t, skewness, count))
        below, above = (t, longer) if skewness > 0 else (longer, t)
    error = deviation / math.sqrt(count)
    low, high = mean - below * error, mean + above * error
    return Interval(mean, (max(low, limits[0]), min(high, limits[1])))


def fit_slope(xs: Sequence[float], ys: Sequence[float], scale: str) -> float | None:
    """Returns b of y = a + b x (`linear`), y = a + b log2 x (`log`) or y = a x^b (`power`)."""
    try:
        xs = xs if scale == "linear" else [math.log2(x) for x in xs]
        ys = [math.log2(y) for y in ys] if scale == "power" else ys
        return statistics.linear_regression(xs, ys).slope
    except ValueError:  # a logarithm of 0, or fewer than two points
        return None


def fit_factorial(
    signs: Sequence[Sequence[int]], values: Sequence[float], confidence: float
) -> list[Interval]:
    """
    Fits the first-order model to a full two-level design, and returns the constant and each
    factor's coefficient. The interactions stand in for the error.
    """
    columns: list[Sequence[int]] = [[1] * len(values), *zip(*signs)]
    # The columns are orthogonal, so each coefficient is a mean.
    fitted = [statistics.fmean(s * y for s, y in zip(column, values)) for column in columns]
    freedom = len(values) - len(columns)
    if freedom < 1:
        return [Interval(coefficient, None) for coefficient in fitted]
    squares = sum(
        (y - sum(q * column[row] for q, column in zip(fitted, columns))) ** 2
        for row, y in enumerate(values)
    )
    half = get_t(confidence, freedom) * math.sqrt(squares / freedom / len(values))
    return [Interval(q, (q - half, q + half)) for q in fitted]
