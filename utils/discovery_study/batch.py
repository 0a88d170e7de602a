"""The runs of some rows at one point of a study, all on the same seeds."""

import statistics
from collections.abc import Iterable

from .measures import MEASURES
from .runs import Job, Run, RunStore
from .study import Point, Study


class Batch:
    """A row is a protocol, or one of the candidates among which a protocol is tuned."""

    def __init__(self, study: Study, point: Point, store: RunStore, first_run: int = 1) -> None:
        self.study = study
        self.point = point
        self.runs: dict[str, list[Run]] = {}
        self.failures: dict[str, Run] = {}
        self._store = store
        self._first_run = first_run
        self._jobs: dict[tuple[str, int], Job] = {}

    def set_rows(self, rows: Iterable[str]) -> None:
        self.runs = {row: self.runs.get(row, []) for row in rows}
        self.failures = {row: run for row, run in self.failures.items() if row in self.runs}

    def get_job(self, row: str, number: int) -> Job:
        """Runs count from 1."""
        if (row, number) not in self._jobs:
            seed = f"--RngRun={self._first_run + number - 1}"
            flags = (*self.study.get_flags(row, self.point), seed)
            self._jobs[row, number] = self._store.make_job(flags)
        return self._jobs[row, number]

    def load(self, count: int, retry: bool) -> list[Job]:
        """Takes in up to so many runs a row, and returns the missing. `retry` drops failed ones."""
        rows = [row for row in self.runs if row not in self.failures]
        return [job for row in rows for job in self._load_row(row, count, retry)]

    def _load_row(self, row: str, count: int, retry: bool) -> list[Job]:
        runs = self.runs[row]
        missing: list[Job] = []
        for number in range(len(runs) + 1, count + 1):
            job = self.get_job(row, number)
            run = self._store.load(job)
            if run and run.error and retry:
                self._store.forget(job)
                run = None
            if run is None:
                missing.append(job)
            elif run.error:
                self.failures[row] = run
                return []
            elif not missing:
                runs.append(run)
        return missing

    def get_row_values(self, row: str, measure: str) -> list[float | None]:
        runs = [] if row in self.failures else self.runs[row]
        return [MEASURES[measure].compute(run.figures) for run in runs]

    def get_mean(self, row: str, measure: str) -> float | None:
        defined = [value for value in self.get_row_values(row, measure) if value is not None]
        return statistics.fmean(defined) if defined else None
