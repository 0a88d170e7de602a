"""Makes the runs that a study lacks, on all cores."""

import concurrent.futures
import heapq
import itertools
import statistics
import sys
import time
from collections import defaultdict

from tqdm import tqdm

from .runs import Job, Run, RunStore
from .sample import Sample
from .tuning import FIRST_TUNING_RUN


def get_cell(job: Job) -> tuple[str, ...]:
    """Returns the flags but RngRun, the last. Runs that share them take about equally long."""
    return job.flags[:-1]


class Forecast:
    """Predicts what is left, since points differ in cost by orders of magnitude."""

    def __init__(self, samples: list[Sample]) -> None:
        self._samples = samples
        self._seconds: dict[tuple[str, ...], list[float]] = defaultdict(list)
        for sample in samples:
            for row, run in sample.list_runs():
                self.add(sample.get_job(row, 1), run)

    def add(self, job: Job, run: Run) -> None:
        self._seconds[get_cell(job)].append(run.seconds)

    def predict(self) -> tuple[int, float | None]:
        """Returns the runs that are left, and their seconds once some have been timed."""
        costs = {cell: statistics.fmean(seconds) for cell, seconds in self._seconds.items()}
        usual = statistics.fmean(costs.values()) if costs else 0.0
        left = []
        for sample in self._samples:
            left += [get_cell(job) for job in sample.missing]
            later = sample.expected - (sample.target if sample.tuned else 0)
            for row in sample.runs.keys() - sample.failures.keys():
                left += [get_cell(sample.get_job(row, 1))] * later
        return len(left), sum(costs.get(cell, usual) for cell in left) if costs else None


class Queue:
    """Hands out each missing run once. The first of every point go first, to show failures soon."""

    def __init__(self, samples: list[Sample]) -> None:
        self._heap: list[tuple[int, int, Job]] = []
        self._users: dict[str, list[Sample]] = defaultdict(list)
        self._order = itertools.count()
        for sample in samples:
            self._enter(sample)

    def take(self) -> Job | None:
        while self._heap:
            job = heapq.heappop(self._heap)[2]
            if any(job in sample.missing for sample in self._users[job.key]):
                return job
            del self._users[job.key]  # an earlier run of its row has failed
        return None

    def finish(self, job: Job) -> None:
        for sample in self._users.pop(job.key):
            sample.update()
            self._enter(sample)

    def _enter(self, sample: Sample) -> None:
        for job in sample.missing:
            if job.key not in self._users:
                number = int(job.flags[-1].partition("=")[2]) % (FIRST_TUNING_RUN - 1)
                heapq.heappush(self._heap, (number, next(self._order), job))
            if sample not in self._users[job.key]:
                self._users[job.key].append(sample)


def run_missing(name: str, samples: list[Sample], store: RunStore, cores: int) -> None:
    forecast, queue = Forecast(samples), Queue(samples)
    running: dict[concurrent.futures.Future[Run], Job] = {}
    pause = 0.2 if sys.stderr.isatty() else 30  # between reports, so that a log stays short
    shown = time.monotonic() - pause + 2
    bar = tqdm(
        desc=name,
        total=forecast.predict()[0],
        bar_format="{desc}: {percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} runs, {elapsed}{postfix}",
        dynamic_ncols=True,
    )
    with bar, concurrent.futures.ThreadPoolExecutor(cores) as pool:
        try:
            while True:
                while len(running) < cores and (job := queue.take()):
                    running[pool.submit(store.execute, job)] = job
                if not running:
                    break
                done, _ = concurrent.futures.wait(running, pause, "FIRST_COMPLETED")
                for future in done:
                    ended = running.pop(future)
                    forecast.add(ended, future.result())
                    queue.finish(ended)
                    bar.n += 1
                if time.monotonic() - shown >= pause:
                    shown = time.monotonic()
                    left, seconds = forecast.predict()
                    bar.total = bar.n + left
                    wait = tqdm.format_interval((seconds or 0) / max(1, min(cores, left)))
                    bar.set_postfix_str("" if seconds is None else f"about {wait} left")
        except BaseException:
            store.stop()
            raise
        bar.total = bar.n
        bar.set_postfix_str("", refresh=False)
