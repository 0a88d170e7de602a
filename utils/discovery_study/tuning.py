"""Chooses among a protocol's candidate settings, by runs on seeds that are never reported."""

import functools
import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from .batch import Batch
from .measures import MEASURES
from .service import find_misses, measure_shortfall

FIRST_TUNING_RUN = 1_000_001
# A lead this small is mostly noise, and may come at any price in the other measures.
NEAR = 0.03
# A point of a frontier is worth its runs if it gains this much on both of its neighbours.
STEP = 0.15

Costs = Mapping[str, Mapping[str, float]]  # by candidate and measure; less is better


class Choice(NamedTuple):
    best: dict[str, str]  # the candidate for each measure
    frontiers: dict[tuple[str, str], list[str]]  # from the best in one measure to that in the other

    def list_rows(self) -> list[str]:
        along = [row for rows in self.frontiers.values() for row in rows]
        return list(dict.fromkeys([*self.best.values(), *along]))


def get_gap(cost: float, best: float) -> float:
    """Returns by what share a cost is worse than the best."""
    if cost == best:
        return 0
    return (cost - best) / abs(best) if best and math.isfinite(best) else math.inf


def pick_best(costs: Costs, measures: Sequence[str]) -> dict[str, str]:
    """Of those that are about the best in a measure, takes the one that is best on the whole."""
    least = {name: min(own[name] for own in costs.values()) for name in measures}
    gaps = {row: {m: get_gap(own[m], least[m]) for m in measures} for row, own in costs.items()}
    order = sorted(costs, key=lambda row: sum(map(math.log1p, gaps[row].values())))
    return {name: next(row for row in order if gaps[row][name] <= NEAR) for name in measures}


def trace_frontier(costs: Costs, best: Mapping[str, str], x: str, y: str) -> list[str]:
    """Returns the two ends, and between them those that no other beats in both measures."""
    rows, last = [best[x]], best[y]
    lowest = math.inf
    for row in sorted(costs, key=lambda row: (costs[row][x], costs[row][y])):
        here = costs[row]
        gains = (get_gap(costs[rows[-1]][y], here[y]), get_gap(costs[last][x], here[x]))
        if here[y] < lowest and min(gains) > STEP:
            rows.append(row)
        lowest = min(lowest, here[y])
    return list(dict.fromkeys([*rows, last]))


def get_cost(trials: Batch, row: str, measure: str) -> float:
    mean = trials.get_mean(row, measure)
    if mean is None:
        return math.inf
    return -mean if MEASURES[measure].higher_is_better else mean


def choose(trials: Batch, candidates: Sequence[str], struck: Collection[str]) -> Choice:
    """
    `struck` has those that missed the required service on the seeds that are reported. If none
    gives that service, the one that comes nearest stands for the protocol.
    """
    study = trials.study
    shortfalls = {
        row: measure_shortfall(
            study.bounds, find_misses(study.bounds, functools.partial(trials.get_mean, row))
        )
        for row in candidates
    }
    serving = [row for row in candidates if not shortfalls[row]]
    rows = [row for row in serving if row not in struck] or serving
    rows = rows or [min(candidates, key=shortfalls.__getitem__)]
    costs = {row: {name: get_cost(trials, row, name) for name in study.measures} for row in rows}
    best = pick_best(costs, study.measures)
    return Choice(best, {axes: trace_frontier(costs, best, *axes) for axes in study.frontiers})
