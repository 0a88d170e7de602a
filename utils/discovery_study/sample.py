"""The runs at one point of a study, what they show, and whether they suffice."""

import enum
import functools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .batch import Batch
from .intervals import Ends, Interval, estimate
from .measures import MEASURES
from .runs import Job, Run, RunStore
from .service import Bounds, find_misses
from .study import Point, Study
from .tuning import FIRST_TUNING_RUN, Choice, choose


class Status(enum.StrEnum):
    NARROW = "narrow"  # the interval is as narrow as the study asks
    WIDE = "wide"  # it is not, and the study did not ask it of this measure
    CAPPED = "capped"  # it is not, after the most runs allowed
    GAPS = "gaps"  # the measure is undefined in some runs; the mean is of the others
    UNDEFINED = "undefined"  # in all runs
    UNFINISHED = "unfinished"  # more runs are to come
    FAILED = "failed"  # a run has failed, so there is no mean


# Figures and tables mark a mean with one of these.
DOUBTFUL = (Status.CAPPED, Status.GAPS, Status.UNFINISHED)


class Estimate(NamedTuple):
    interval: Interval | None
    runs: int  # that the interval is of
    status: Status


class Sample(Batch):
    """
    All protocols at a point get RngRun 1 to n, and so the same timelines. n grows in rounds, each
    decided by the runs before it alone. So a study ends the same however it was run or resumed.
    Protocols with a grid are tuned first, and the candidates that are chosen become their rows.
    """

    def __init__(self, study: Study, point: Point, store: RunStore) -> None:
        super().__init__(study, point, store)
        self.set_rows(study.protocols)
        self.trials = Batch(study, point, store, FIRST_TUNING_RUN)
        self.trials.set_rows(row for rows in study.candidates.values() for row in rows)
        self.tuned = not study.candidates
        self.choices: dict[str, Choice] = {}
        self.struck: set[str] = set()  # candidates that missed the required service here
        self.missing: list[Job] = []  # of the current round
        self.expected = self.target = study.repetition.min_runs  # runs at the end, and so far

    def update(self, retry: bool = False) -> None:
        """Takes in the stored runs, and lists those that are missing. `retry` drops failed ones."""
        if not self.tuned:
            self.missing = self.trials.load(self.study.repetition.tuning_runs, retry)
            if self.missing:
                return
            self.tuned = True
            self._choose()
        while True:
            self.missing = self.load(self.target, retry)
            if self.missing:
                return
            chosen = [row for choice in self.choices.values() for row in choice.list_rows()]
            if struck := {row for row in chosen if self.find_misses(row)} - self.struck:
                self.struck |= struck
                self._choose()
                continue
            self.expected = self._predict()
            if self.expected <= self.target:
                return
            self.target = min(self.expected, 2 * self.target)

    def _choose(self) -> None:
        for protocol, rows in self.study.candidates.items():
            if failed := [self.trials.failures[row] for row in rows if row in self.trials.failures]:
                self.failures[protocol] = failed[0]
            else:
                self.choices[protocol] = choose(self.trials, rows, self.struck)
        self.set_rows(row for name in self.study.protocols for row in self.list_rows(name))

    def _predict(self) -> int:
        """Returns the runs after which all intervals should be narrow, within the cap."""
        rule = self.study.repetition
        needed = 0.0
        for protocol in self.study.protocols:
            for measure in self.study.measures:
                interval = self.estimate(protocol, measure).interval
                if interval is None or interval.is_narrow(rule.width):
                    continue
                allowed = rule.width * abs(interval.mean)
                excess = interval.get_width() / allowed if allowed else math.inf
                needed = max(needed, self.target * min(excess, rule.max_runs) ** 2, self.target + 1)
        return min(max(math.ceil(needed), self.target), rule.max_runs)

    def list_rows(self, protocol: str) -> list[str]:
        return self.choices[protocol].list_rows() if protocol in self.choices else [protocol]

    def get_row(self, protocol: str, measure: str = "") -> str:
        """Returns the row that is tuned for the measure, or else for the study's first."""
        if protocol not in self.choices:
            return protocol
        best = self.choices[protocol].best
        return best.get(measure, best[self.study.measures[0]])

    def list_runs(self) -> Iterator[tuple[str, Run]]:
        """Yields each run with its row, those for tuning too."""
        for batch in (self.trials, self):
            yield from ((row, run) for row, runs in batch.runs.items() for run in runs)

    def find_misses(self, row: str, bounds: Bounds | None = None) -> dict[str, float]:
        bounds = self.study.bounds if bounds is None else bounds
        return find_misses(bounds, functools.partial(self.get_mean, row))

    def get_values(self, protocol: str, measure: str) -> list[float | None]:
        """Here and below, a row may stand for a protocol."""
        return self.get_row_values(self.get_row(protocol, measure), measure)

    def estimate(self, protocol: str, measure: str) -> Estimate:
        values = self.get_values(protocol, measure)
        failed = self.get_row(protocol, measure) in self.failures
        return self._judge(values, MEASURES[measure].limits, failed, measure in self.study.measures)

    def compare(self, protocol: str, other: str, measure: str) -> Estimate:
        """Estimates one protocol's figure minus another's, timeline by timeline."""
        pairs = zip(self.get_values(protocol, measure), self.get_values(other, measure))
        differences = [None if a is None or b is None else a - b for a, b in pairs]
        low, high = MEASURES[measure].limits
        failed = any(self.get_row(name, measure) in self.failures for name in (protocol, other))
        return self._judge(differences, (low - high, high - low), failed, False)

    def _judge(
        self, values: Sequence[float | None], limits: Ends, failed: bool, awaited: bool
    ) -> Estimate:
        defined = [value for value in values if value is not None]
        interval = estimate(defined, self.study.repetition.confidence, limits)
        if failed or self.missing:
            status = Status.FAILED if failed else Status.UNFINISHED
        elif interval is None or len(defined) < len(values):
            status = Status.GAPS if defined else Status.UNDEFINED
        elif interval.is_narrow(self.study.repetition.width):
            status = Status.NARROW
        else:
            status = Status.CAPPED if awaited else Status.WIDE
        return Estimate(interval, len(defined), status)


def load_samples(study: Study, store: RunStore, retry: bool = False) -> list[Sample]:
    samples = [Sample(study, point, store) for point in study.points]
    for sample in samples:
        sample.update(retry)
    return samples
