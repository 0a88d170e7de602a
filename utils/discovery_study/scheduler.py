"""Makes the runs that a study lacks, on all cores."""

import concurrent.futures
import statistics
import sys
import time
from collections import defaultdict

from tqdm import tqdm

from .runs import Job, Run, RunStore
from .sample import Sample


def get_cell(job: Job) -> tuple[str, ...]:
    """Returns the flags but RngRun, the last. Runs that share them take about equally long."""
    return job.flags[:-1]


class Forecast:
    """Predicts what is left, since points differ in cost by orders of magnitude."""

    def __init__(self, samples: list[Sample]) -> None:
        self._samples = samples
        self._seconds: dict[tuple[str, ...], list[float]] = defaultdict(list)
        for sample in samples:
            for protocol, runs in sample.runs.items():
                for run in runs:
                    self.add(sample.get_job(protocol, 1), run)

    def add(self, job: Job, run: Run) -> None:
        self._seconds[get_cell(job)].append(run.seconds)

    def predict(self) -> tuple[int, float | None]:
        """Returns the runs that are left, and their seconds once some have been timed."""
        costs = {cell: statistics.fmean(seconds) for cell, seconds in self._seconds.items()}
        usual = statistics.fmean(costs.values()) if costs else 0.0
        left = []
        for sample in self._samples:
            left += [get_cell(job) for job in sample.missing]
            for protocol in sample.runs.keys() - sample.failures.keys():
                left += [get_cell(sample.get_job(protocol, 1))] * (sample.expected - sample.target)
        return len(left), sum(costs.get(cell, usual) for cell in left) if costs else None


def run_missing(name: str, samples: list[Sample], store: RunStore, cores: int) -> None:
    forecast = Forecast(samples)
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
            while waiting := {job.key: job for sample in samples for job in sample.missing}:
                # The first run of every point goes first, which soon shows failures and costs.
                idle = [job for job in waiting.values() if job not in running.values()]
                idle.sort(key=lambda job: int(job.flags[-1].partition("=")[2]))
                for job in idle[: cores - len(running)]:
                    running[pool.submit(store.execute, job)] = job
                done, _ = concurrent.futures.wait(running, pause, "FIRST_COMPLETED")
                for future in done:
                    job = running.pop(future)
                    forecast.add(job, future.result())
                    for sample in samples:
                        if job in sample.missing:
                            sample.update()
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
