"""Student-t intervals, and the least-squares fits that studies report."""

import functools
import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple


class Interval(NamedTuple):
    """A mean, and the half width of its confidence interval; None for a single value."""

    mean: float
    half: float | None

    def is_narrow(self, width: float) -> bool:
        """Whether the whole width is under that share of the mean."""
        return self.half is not None and (self.half == 0 or 2 * self.half < width * abs(self.mean))

    def excludes_zero(self) -> bool:
        return self.half is not None and abs(self.mean) > self.half

    def get_ends(self) -> tuple[float, float] | None:
        return None if self.half is None else (self.mean - self.half, self.mean + self.half)


@functools.cache
def get_t(confidence: float, freedom: int) -> float:
    from scipy.special import stdtrit  # slow to load, and a report on one run needs none

    return float(stdtrit(freedom, (1 + confidence) / 2))


def estimate(values: Sequence[float], confidence: float) -> Interval | None:
    if len(values) < 2:
        return Interval(values[0], None) if values else None
    error = statistics.stdev(values) / math.sqrt(len(values))
    return Interval(statistics.mean(values), get_t(confidence, len(values) - 1) * error)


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
    return [Interval(coefficient, half) for coefficient in fitted]
