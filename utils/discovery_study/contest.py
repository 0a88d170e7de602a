"""Decides which protocol wins at a point."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from .measures import MEASURES
from .sample import Sample
from .service import Bounds


class Outcome(NamedTuple):
    ranking: list[tuple[str, float]]  # the protocols that qualify, the best first, with their means
    excluded: list[str]  # for missing the required service, or for runs without a value
    unknown: str = ""  # why there is no ranking, if runs are lacking
    margin: float | None = None  # the factor between the first two
    tied: tuple[str, ...] = ()  # those whose paired difference from the first may be 0


def is_tied(sample: Sample, protocol: str, other: str, measure: str) -> bool:
    gap = sample.compare(protocol, other, measure).interval
    return not (gap and gap.excludes_zero())


def decide(sample: Sample, protocols: Sequence[str], measure: str, bounds: Bounds) -> Outcome:
    if any(sample.get_row(name, measure) in sample.failures for name in protocols):
        return Outcome([], [], "failed")
    if sample.missing:
        return Outcome([], [], "unfinished")
    # One that never recovered in some runs must not win by the others.
    runs = {name: sample.estimate(name, measure).runs for name in protocols}
    excluded = [
        name
        for name in protocols
        if sample.find_misses(sample.get_row(name, measure), bounds)
        or 0 < runs[name] < max(runs.values())
    ]
    ranking = [
        (name, interval.mean)
        for name in protocols
        if name not in excluded and (interval := sample.estimate(name, measure).interval)
    ]
    ranking.sort(key=lambda entry: entry[1], reverse=MEASURES[measure].higher_is_better)
    if len(ranking) < 2:
        return Outcome(ranking, excluded)
    (first, best), (_, next_best) = ranking[:2]
    low, high = sorted((best, next_best))
    # A steady second can be clearly behind while a noisy third is not.
    tied = tuple(name for name, _ in ranking[1:] if is_tied(sample, first, name, measure))
    return Outcome(ranking, excluded, "", high / low if low else math.inf if high else 1, tied)
