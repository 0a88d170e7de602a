"""The runs at one point of a study, what they show, and whether they suffice."""

import enum
import math
from collections.abc import Sequence
from typing import NamedTuple

from .intervals import Ends, Interval, estimate
from .measures import MEASURES
from .runs import Job, Run, RunStore
from .study import Point, Study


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


class Sample:
    """
    All protocols at a point get RngRun 1 to n, and so the same timelines. n grows in rounds, each
    decided by the runs before it alone. So a study ends the same however it was run or resumed.
    """

    def __init__(self, study: Study, point: Point, store: RunStore) -> None:
        self.study = study
        self.point = point
        self.runs: dict[str, list[Run]] = {protocol: [] for protocol in study.protocols}
        self.failures: dict[str, Run] = {}
        self.missing: list[Job] = []  # of the current round
        self.expected = self.target = study.repetition.min_runs  # runs at the end, and so far
        self._store = store
        self._jobs: dict[tuple[str, int], Job] = {}

    def get_job(self, protocol: str, number: int) -> Job:
        if (protocol, number) not in self._jobs:
            flags = (*self.study.get_flags(protocol, self.point), f"--RngRun={number}")
            self._jobs[protocol, number] = self._store.make_job(flags)
        return self._jobs[protocol, number]

    def update(self, retry: bool = False) -> None:
        """Takes in the stored runs, and lists those that are missing. `retry` drops failed ones."""
        while True:
            self.missing = [job for name in self.runs for job in self._load(name, retry)]
            if self.missing:
                return
            self.expected = self._predict()
            if self.expected <= self.target:
                return
            self.target = min(self.expected, 2 * self.target)

    def _load(self, protocol: str, retry: bool) -> list[Job]:
        runs = self.runs[protocol]
        missing: list[Job] = []
        for number in range(len(runs) + 1, 0 if protocol in self.failures else self.target + 1):
            job = self.get_job(protocol, number)
            run = self._store.load(job)
            if run and run.error and retry:
                self._store.forget(job)
                run = None
            if run is None:
                missing.append(job)
            elif run.error:
                self.failures[protocol] = run
                return []
            elif not missing:
                runs.append(run)
        return missing

    def _predict(self) -> int:
        """Returns the runs after which all intervals should be narrow, within the cap."""
        rule = self.study.repetition
        needed = 0.0
        for protocol in self.runs.keys() - self.failures.keys():
            for measure in self.study.measures:
                interval = self.estimate(protocol, measure).interval
                if interval is None or interval.is_narrow(rule.width):
                    continue
                allowed = rule.width * abs(interval.mean)
                excess = interval.get_width() / allowed if allowed else math.inf
                needed = max(needed, self.target * min(excess, rule.max_runs) ** 2, self.target + 1)
        return min(max(math.ceil(needed), self.target), rule.max_runs)

    def get_values(self, protocol: str, measure: str) -> list[float | None]:
        runs = [] if protocol in self.failures else self.runs[protocol]
        return [MEASURES[measure].compute(run.figures) for run in runs]

    def estimate(self, protocol: str, measure: str) -> Estimate:
        values = self.get_values(protocol, measure)
        failed, awaited = protocol in self.failures, measure in self.study.measures
        return self._judge(values, MEASURES[measure].limits, failed, awaited)

    def compare(self, protocol: str, other: str, measure: str) -> Estimate:
        """Estimates one protocol's figure minus another's, timeline by timeline."""
        pairs = zip(self.get_values(protocol, measure), self.get_values(other, measure))
        differences = [None if a is None or b is None else a - b for a, b in pairs]
        low, high = MEASURES[measure].limits
        failed = bool({protocol, other} & self.failures.keys())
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
