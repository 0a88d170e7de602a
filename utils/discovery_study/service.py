"""The service that a protocol must give before its cost or speed counts."""

from collections.abc import Callable, Mapping

from .measures import MEASURES
from .words import round_off

Bounds = Mapping[str, float]  # by measure: the least of a good thing, or the most of a bad one
# Latency covers only completed queries, and recall does not see answers that are out of date.
USUAL_BOUNDS: Bounds = {"recall": 0.9, "completedShare": 0.9, "stale": 0.05}


def find_misses(bounds: Bounds, get_mean: Callable[[str], float | None]) -> dict[str, float]:
    """Returns the means that are out of bounds. One that is undefined is not."""
    means = {name: mean for name in bounds if (mean := get_mean(name)) is not None}
    return {
        name: mean
        for name, mean in means.items()
        if (mean < bounds[name] if MEASURES[name].higher_is_better else mean > bounds[name])
    }


def measure_shortfall(bounds: Bounds, misses: Mapping[str, float]) -> float:
    """Returns how far the misses are from their bounds in all. Each adds up to about 1."""
    return sum(
        abs(mean - bounds[name]) / max(abs(mean), abs(bounds[name]))
        for name, mean in misses.items()
    )


def describe_bounds(bounds: Bounds) -> str:
    return ", ".join(
        f"{MEASURES[name].get_title()} {'≥' if MEASURES[name].higher_is_better else '≤'} {bound:g}"
        for name, bound in bounds.items()
    )


def describe_misses(misses: Mapping[str, float]) -> str:
    return ", ".join(f"{MEASURES[name].label} {round_off(mean)}" for name, mean in misses.items())
