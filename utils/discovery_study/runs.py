"""Single runs of one protocol: how they are made, and the folder that keeps them."""

import json
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from .errors import StudyError
from .files import write_whole
from .program import Program
from .result_files import SERIES_COLUMNS, read_json, read_rows, thin
from .signals import ENDING

QUANTILES = 201


class Job(NamedTuple):
    key: str  # from Program.identify()
    flags: tuple[str, ...]


@dataclass(frozen=True)
class Run:
    """What is kept of a run. One that failed has only its error and its time."""

    flags: list[str]
    seconds: float
    error: str = ""
    figures: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    records: list[float] = field(default_factory=list)  # quantiles over the online peers
    series: list[list[float | None]] = field(default_factory=list)  # by SERIES_COLUMNS
    legend: dict[str, Any] = field(default_factory=dict)  # its colour, and its metrics' labels


def condense(folder: Path, flags: Sequence[str], seconds: float, log: str) -> Run:
    summary = read_json(folder / "summary.json")
    ((name, figures),) = summary["protocols"].items()
    rows = read_rows(folder / "peers.csv", "online", "neighbors", "records")
    peers = [(neighbors, records or 0) for _, (online, neighbors, records) in rows if online]
    counts = [neighbors for neighbors, _ in peers if neighbors is not None]
    figures["neighbors"] = statistics.fmean(counts) if counts else None
    # A study gives each protocol the flags of all, which is worth no note.
    lines = (line for line in log.splitlines() if line.startswith(("note: ", "warning: ")))
    notes = [line.removeprefix("note: ") for line in lines]
    return Run(
        list(flags),
        seconds,
        figures=figures,
        notes=[note for note in notes if not note.endswith(" is for other protocols")],
        records=thin([peer[1] for peer in peers], QUANTILES),
        series=[row for _, row in read_rows(folder / "series.csv", *SERIES_COLUMNS)],
        legend=summary.get("legend", {}).get(name, {}),
    )


def explain_failure(status: int, log: str) -> str:
    if "error: " in log:
        return log.partition("error: ")[2].strip()
    cause = f"exit status {status}" if status > 0 else f"signal: {signal.strsignal(-status)}"
    return "; ".join([cause, *log.strip().splitlines()[-1:]])


class Interrupted(Exception):
    """The run was stopped from outside, which says nothing about its settings."""


class RunStore:
    """A folder with a file for each run, named after all that decides its result."""

    def __init__(self, folder: Path, program: Program) -> None:
        self.folder = folder.absolute()
        self.program = program
        self._loaded: dict[str, Run] = {}
        self._processes: set[subprocess.Popen[str]] = set()
        self._stopped = False
        self._lock = threading.Lock()

    def make_job(self, flags: Sequence[str]) -> Job:
        return Job(self.program.identify(flags), tuple(flags))

    def load(self, job: Job) -> Run | None:
        if job.key not in self._loaded:
            try:
                run = Run(**json.loads(self._get_path(job).read_bytes()))
            except (FileNotFoundError, ValueError, TypeError):  # a power cut may leave half a file
                return None
            self._loaded[job.key] = run
        return self._loaded[job.key]

    def forget(self, job: Job) -> None:
        self._loaded.pop(job.key, None)
        self._get_path(job).unlink(missing_ok=True)

    def execute(self, job: Job) -> Run:
        """Makes the run and keeps it, also if it fails. Several threads may do so."""
        self._check_unchanged(job)
        with tempfile.TemporaryDirectory(prefix="discovery-study-") as folder:
            start = time.monotonic()
            status, log = self._simulate([*job.flags, f"--out={folder}"])
            seconds = time.monotonic() - start
            # A shell, or a program that tidies up first, exits with 128 plus the signal.
            if self._stopped or -status in ENDING or status - 128 in ENDING:
                raise Interrupted
            self._check_unchanged(job)
            try:
                if status != 0:
                    raise StudyError(explain_failure(status, log))
                run = condense(Path(folder), job.flags, seconds, log)
            except (StudyError, FileNotFoundError) as error:
                run = Run(list(job.flags), seconds, error=str(error))
        write_whole({self._get_path(job): json.dumps(asdict(run), separators=(",", ":"))})
        return run

    def stop(self) -> None:
        """Ends the runs under way, and starts no more."""
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.terminate()

    def _simulate(self, flags: list[str]) -> tuple[int, str]:
        with self._lock:
            if self._stopped:
                raise Interrupted
            process = subprocess.Popen(
                [self.program.path, *flags],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                errors="replace",
            )
            self._processes.add(process)
        try:
            log = process.communicate()[1]
        finally:
            process.kill()  # if this process is the one that was interrupted
            process.wait()  # so that it writes no more into a folder that is being removed
            with self._lock:
                self._processes.remove(process)
        return process.returncode, log

    def _check_unchanged(self, job: Job) -> None:
        if self.program.identify(job.flags) != job.key:
            raise StudyError(
                "the program, an input file or ns-3's environment has changed since this run was "
                "planned; start again"
            )

    def _get_path(self, job: Job) -> Path:
        return self.folder / f"{job.key}.json"
