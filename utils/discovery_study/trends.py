"""What several points of a sweep show together. Each RngRun gives one value for the interval."""

from collections.abc import Sequence

from .intervals import Interval, estimate, fit_slope

Values = Sequence[float | None]  # of one point, by RngRun


def list_whole_runs(points: Sequence[Values]) -> list[list[float]]:
    """Returns the curve of each RngRun that has a value at every point."""
    runs = [[value for value in run if value is not None] for run in zip(*points)]
    return [run for run in runs if len(run) == len(points)]


def estimate_slope(
    xs: Sequence[float], points: Sequence[Values], scale: str, confidence: float
) -> Interval | None:
    slopes = [fit_slope(xs, run, scale) for run in list_whole_runs(points)]
    defined = [slope for slope in slopes if slope is not None]
    return estimate(defined, confidence) if len(defined) == len(slopes) else None


def estimate_crossing(
    xs: tuple[float, float], first: Sequence[Values], second: Sequence[Values], confidence: float
) -> Interval | None:
    """
    Returns where two curves cross between two points, if they are straight there. There is no
    interval if the curves might as well be parallel: noise alone may then have made them cross.
    """
    gaps = [(a - c, b - d) for a, b, c, d in list_whole_runs([*first, *second])]
    before, after = (sum(gap[side] for gap in gaps) for side in (0, 1))
    if before == 0 or before * after > 0:  # one on a point belongs to the stretch before it
        return None
    share = before / (before - after)
    change = estimate([b - a for a, b in gaps], confidence)
    if not (change and change.excludes_zero()):
        return Interval(xs[0] + (xs[1] - xs[0]) * share, None)
    # The delta method: how far each run's own gap there would move the crossing.
    shares = [share - (a + (b - a) * share) / change.mean for a, b in gaps]
    return estimate([xs[0] + (xs[1] - xs[0]) * share for share in shares], confidence)
