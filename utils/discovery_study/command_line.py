"""The commands of utils/study. What draws is imported late, so that a job starts quickly."""

import argparse
import functools
import os
import shlex
import sys
from pathlib import Path

from .errors import StudyError
from .program import Program
from .requirements import explain_packages
from .runs import Interrupted, Job, RunStore
from .signals import INTERRUPTS
from .study import Study
from .study_file import read_study

COMMANDS = {
    "run": "make the runs that the studies lack, and report (the default for files)",
    "jobs": "print a command line for each run that they lack now",
    "collect": "report from the runs that are there",
    "report": "report on one run of discovery-sim (the default for a folder)",
    "job": "make one run; jobs prints these",
}
STUDY_HELP = "a TOML file, or the name of one of the module's: cluster, edge, open-network, ..."


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def write_output(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except OSError as error:
        # Python would try again at its exit, and complain a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise OSError(error.errno, error.strerror, "standard output") from None


class Parser(argparse.ArgumentParser):
    def print_help(self, file: object = None) -> None:
        write_output(self.format_help())  # argparse itself would hide a failure


def read_count(most: int, text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= most:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 to {most}")
    return int(text)


def count_cores() -> int:
    if hasattr(os, "sched_getaffinity"):  # which knows a batch job's share, but macOS lacks
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def make_parser() -> argparse.ArgumentParser:
    in_checkout = Path(__file__).resolve().parents[1].name == "utils"
    parser = Parser(
        "utils/study" if in_checkout else "discovery-study",
        description="Sweeps settings of discovery-sim, and reports with intervals.",
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {
        name: commands.add_parser(name, help=text, description=text)
        for name, text in COMMANDS.items()
    }
    for name in ("run", "jobs", "collect"):
        add = parsers[name].add_argument
        add("studies", nargs="+", type=Path, metavar="STUDY", help=STUDY_HELP)
        add("--quick", action="store_true", help="take the study's quick form")
        add("--protocol", default="", metavar="ROWS", help="in place of the study's protocols")
        add("--out", type=Path, default="results/studies", help="the folder (%(default)s)")
        program = os.environ.get("DISCOVERY_PROGRAM", "build/discovery-sim")
        add("--program", type=Path, default=program, help="in place of discovery-sim")
    cores, limit = (functools.partial(read_count, most) for most in (4096, 10**9))
    parsers["run"].add_argument("--cores", type=cores, default=count_cores(), help="runs at once")
    parsers["jobs"].add_argument("--limit", type=limit, help="print at most so many")
    parsers["jobs"].add_argument("--retry", action="store_true", help="list failed runs again")
    parsers["report"].add_argument("folder", nargs="?", type=Path, default="results")
    for name in ("runs", "key", "program"):
        parsers["job"].add_argument(name)
    parsers["job"].add_argument("flags", nargs=argparse.REMAINDER)
    return parser


def read_studies(paths: list[Path], program: Program, quick: bool, rows: str) -> list[Study]:
    studies = [read_study(path, program, quick, rows) for path in dict.fromkeys(paths)]
    folders = ["runs"]
    for study in studies:
        if study.name in folders or study.name.startswith("."):
            raise StudyError(f"{study.path}: the folder {study.name} is taken; rename the file")
        folders.append(study.name)
    return studies


def print_jobs(studies: list[Study], store: RunStore, retry: bool, limit: int | None) -> int:
    from .sample import load_samples

    samples = [sample for study in studies for sample in load_samples(study, store, retry)]
    jobs = {job.key: job for sample in samples for job in sample.missing}
    start = [sys.executable, "-B", str(Path(__file__).parent), "job", str(store.folder)]
    lines = [shlex.join([*start, key, str(store.program.path), *jobs[key].flags]) for key in jobs]
    if any("\n" in line for line in lines):
        raise StudyError("a setting or path has a line break, so its job fits no line")
    write_output("".join(line + "\n" for line in lines[:limit]))
    failed = sum(len(sample.failures) for sample in samples)
    count = f"{limit} of {len(jobs)}" if limit and limit < len(jobs) else len(jobs)
    say(f"{count} jobs" + ("; ask again when they are done" if jobs else "; collect now"))
    if failed:
        say(f"{failed} runs have failed: collect shows why, and --retry lists them again")
    return 0


def report_studies(studies: list[Study], store: RunStore, out: Path, cores: int | None) -> int:
    """With `cores`, makes the missing runs first."""
    from .sample import load_samples
    from .scheduler import run_missing
    from .study_report import write_study_report

    whole = True
    for study in studies:
        samples = load_samples(study, store, retry=cores is not None)
        if cores is not None and any(sample.missing for sample in samples):
            store.folder.mkdir(parents=True, exist_ok=True)
            run_missing(study.name, samples, store, cores)
        if not any(sample.failures or any(sample.list_runs()) for sample in samples):
            raise StudyError(f"{store.folder} has no run of {study.name} with this build and input")
        report = write_study_report(study, samples, store.program, out / study.name)
        for caution in report.cautions:
            say(f"{study.name}: {caution}")
        write_output(f"{report.printed}{report.page}\n")
        whole &= not any(sample.failures or sample.missing for sample in samples)
    return 0 if whole else 1


def do_job(store: RunStore, job: Job) -> int:
    run = store.load(job)
    if run is None or run.error:
        run = store.execute(job)
    if run.error:
        say(f"error: {run.error}")
    return 1 if run.error else 0


def perform(options: argparse.Namespace) -> int:
    if options.command == "report":
        from .run_report import write_run_report

        write_output(f"{write_run_report(options.folder)}\n")
        return 0
    program = Program(Path(options.program))
    if options.command == "job":
        return do_job(RunStore(Path(options.runs), program), Job(options.key, tuple(options.flags)))
    studies = read_studies(options.studies, program, options.quick, options.protocol)
    store = RunStore(options.out / "runs", program)
    if program.is_script() and store.folder.exists():
        say(f"note: {program.path} is a script; if what it calls changes, delete {store.folder}")
    if options.command == "jobs":
        return print_jobs(studies, store, options.retry, options.limit)
    return report_studies(studies, store, options.out, getattr(options, "cores", None))


def main(arguments: list[str]) -> int:
    if arguments and arguments[0] not in (*COMMANDS, "-h", "--help"):
        arguments = ["report" if os.path.isdir(arguments[0]) else "run", *arguments]
    try:
        INTERRUPTS.listen()
        try:
            return perform(make_parser().parse_args(arguments or ["--help"]))
        except Exception:
            if INTERRUPTS.received:  # A library may have turned the interrupt into an error.
                raise Interrupted from None
            raise
    except StudyError as error:
        say(f"error: {error}")
    except ModuleNotFoundError as error:
        say(f"error: {explain_packages() or error}")
    except BrokenPipeError:  # as from `jobs | head`
        return 1
    except OSError as error:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
    except (KeyboardInterrupt, Interrupted):
        say("interrupted; the same command goes on from the runs that are done")
        return 130
    return 2
