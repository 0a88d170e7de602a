"""Writes a study's CSV file, figures and page."""

import itertools
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .figures.frontier import draw_frontier
from .figures.lines import draw_lines
from .figures.profiles import draw_recall, draw_records, draw_traffic
from .figures.ranking import draw_ranking
from .figures.regression import draw_regression
from .figures.selection import Selection, write_value
from .figures.palette import choose_colors
from .figures.tradeoff import draw_tradeoff
from .figures.winners import draw_winners
from .intervals import ENOUGH_RUNS
from .measures import MEASURES, METRICS, add_metrics
from .page import Section, TextTable, write_page
from .program import Program
from .sample import DOUBTFUL, Estimate, Sample, Status
from .service import describe_bounds, describe_misses
from .study import Study
from .tidy import make_csv, make_tuning_csv
from .tuning import FIRST_TUNING_RUN
from .words import count, join, round_off, write_interval

PAINTERS: dict[str, Callable[[Selection], Section]] = {
    "lines": draw_lines,
    "winners": draw_winners,
    "regression": draw_regression,
    "records": draw_records,
    "recall": draw_recall,
    "traffic": draw_traffic,
    "tradeoff": draw_tradeoff,
    "frontier": draw_frontier,
    "ranking": draw_ranking,
}
MAX_OPEN_ROWS = 30


class Report(NamedTuple):
    page: Path
    cautions: list[str]  # what a reader must know before trusting it
    printed: str  # the tables that are also for the terminal


def write_estimate(estimate: Estimate) -> str:
    if estimate.status in (Status.FAILED, Status.UNDEFINED):
        return estimate.status.value
    mark = f" ({estimate.status.value})" if estimate.status in DOUBTFUL else ""
    return write_interval(estimate.interval) + mark


def draw(selection: Selection) -> Section:
    """Recall can be 1 while many answers are wrong, so a figure that rests on it tells of both."""
    spec = selection.spec
    section = PAINTERS[spec.kind](selection)
    if spec.kind not in ("recall", "winners") and "recall" not in sum(spec.measures, []):
        return section
    names = ("recall", "stale")
    rows = [
        [cell.sample.point.describe(), cell.protocol]
        + [write_estimate(cell.estimate(name)) for name in names]
        for cell in selection.cells
    ]
    header = ["point", "protocol", *(MEASURES[name].label for name in names)]
    section.tables.append(TextTable("Recall and stale answers", header, rows, folded=True))
    shares = [
        (interval.mean, cell.protocol)
        for cell in selection.cells
        if (interval := cell.estimate("stale").interval)
    ]
    if selection.has_stale_answers():
        share, protocol = max(shares)
        section.text += (
            f" Up to {round_off(100 * share, 2)}% of the items that {protocol} returned were "
            "stale: they no longer matched. Recall does not count that."
        )
    elif shares:
        section.text += " No answer was stale."
    return section


def list_cautions(study: Study, samples: list[Sample]) -> list[str]:
    cells = list(itertools.product(samples, study.protocols))
    estimates = [
        sample.estimate(protocol, name) for sample, protocol in cells for name in study.measures
    ]
    statuses = [estimate.status for estimate in estimates]
    rule = study.repetition
    cautions = []
    if failures := [run for sample in samples for run in sample.failures.values()]:
        cautions.append(
            f"{count(len(failures), 'run')} failed, which leaves no mean for that protocol and "
            f"point; the first said: {failures[0].error}"
        )
    if missing := sum(len(sample.missing) for sample in samples):
        cautions.append(f"unfinished: it lacks at least {count(missing, 'run')}")
    if capped := statuses.count(Status.CAPPED):
        cautions.append(
            f"{capped:,} of {count(len(statuses), 'interval')} reached the cap of {rule.max_runs} "
            f"runs while wider than {rule.width * 100:g}% of the mean"
        )
    if few := sum(1 < estimate.runs < ENOUGH_RUNS for estimate in estimates):
        cautions.append(
            f"{few:,} of {count(len(estimates), 'interval')} rest on fewer than {ENOUGH_RUNS} "
            f"runs, and may hold the true mean far less often than {rule.confidence * 100:g}% of "
            "the time, as may the ties, slopes and crossings that follow from them; for figures "
            f"to publish, let minRuns and maxRuns be {ENOUGH_RUNS} or more"
        )
    if gaps := statuses.count(Status.GAPS) + statuses.count(Status.UNDEFINED):
        cautions.append(f"a measure is undefined in some or all runs of {count(gaps, 'result')}")
    partial = [
        protocol
        for sample, protocol in cells
        if any(
            set(sample.get_values(row, "completedShare")) - {None, 1}
            for row in sample.list_rows(protocol)
        )
    ]
    if partial:
        cautions.append(
            f"queries of {join(list(dict.fromkeys(partial)))} ended partial in "
            f"{count(len(partial), 'result')}; hops and latency cover only the completed ones"
        )
    return cautions


def list_failures(samples: list[Sample], program: Program) -> list[Section]:
    rows = [
        [sample.point.describe(), protocol, run.error, shlex.join([program.path.name, *run.flags])]
        for sample in samples
        for protocol, run in sample.failures.items()
    ]
    table = TextTable("Failures", ["point", "protocol", "error", "command"], rows)
    return [Section("_failures", "Failed runs", tables=[table])] if rows else []


def tabulate(study: Study, samples: list[Sample]) -> Section:
    means, differences = [], []
    for sample in samples:
        point = [write_value(value) for value in sample.point.values.values()]
        for protocol in study.protocols:
            cells = [write_estimate(sample.estimate(protocol, name)) for name in study.reported]
            runs = sample.runs[sample.get_row(protocol)]
            means.append([*point, protocol, str(len(runs)), *cells])
        for first, second in itertools.combinations(study.protocols, 2):
            cells = [write_estimate(sample.compare(first, second, m)) for m in study.measures]
            differences.append([*point, f"{first} \N{MINUS SIGN} {second}", *cells])
    variables = [study.get_label(name) for name in study.sweep]
    titles = [MEASURES[name].get_title() for name in study.reported]
    rule = study.repetition
    text = (
        f"Means over runs, with {rule.confidence * 100:g}% Student-t intervals, which are longer "
        "towards the tail of a skewed measure. A share that was the same in all runs has an "
        "interval for the runs that may yet differ; for other measures, ± 0 says only that no run "
        "did. Each point is run "
        f"at least {rule.min_runs} and at most {rule.max_runs} times, "
        "until the whole width of the intervals for "
        f"{join([MEASURES[name].label for name in study.measures])} is under "
        f"{rule.width * 100:g}% of the mean. results.csv has all of this."
    )
    if study.candidates:
        text += (
            " A tuned protocol has its best setting for each of those measures. In all other "
            f"columns it has the one for {MEASURES[study.measures[0]].label}."
        )
    tables = [
        TextTable("Means", [*variables, "protocol", "runs", *titles], means),
        TextTable(
            "Differences on the same timelines",
            [*variables, "protocols", *titles[: len(study.measures)]],
            differences,
        ),
    ]
    tables = [table._replace(folded=len(table.rows) > MAX_OPEN_ROWS) for table in tables]
    return Section("_results", "Results", text, tables=tables)


def describe_tuning(study: Study, samples: list[Sample]) -> list[Section]:
    if not study.candidates:
        return []
    rows = []
    for sample in samples:
        for protocol, choice in sample.choices.items():
            for row in choice.list_rows():
                goals = [MEASURES[name].label for name, best in choice.best.items() if best == row]
                rows.append(
                    [sample.point.describe(), protocol, study.get_options(row)]
                    + [join(goals) or "the frontier"]
                    + [write_estimate(sample.estimate(row, name)) for name in study.measures]
                    + [describe_misses(sample.find_misses(row))]
                )
    titles = [MEASURES[name].get_title() for name in study.measures]
    header = ["point", "protocol", "options", "chosen for", *titles, "misses the service by"]
    sizes = join([f"{name} {len(names)}" for name, names in study.candidates.items()])
    text = (
        f"Each protocol has a number of candidate settings: {sizes}. At each point all get "
        f"{count(study.repetition.tuning_runs, 'run')} from RngRun {FIRST_TUNING_RUN:,} on, and "
        "the best for each measure is chosen among those that give the required service: "
        f"{describe_bounds(study.bounds)}. All figures of this report are from other runs. Where a "
        "protocol stands for one of these measures, it has the setting that was chosen for it, and "
        f"otherwise that for {MEASURES[study.measures[0]].label}. tuning.csv has all candidates."
    )
    table = TextTable("Chosen settings", header, rows, folded=len(rows) > MAX_OPEN_ROWS)
    return [Section("_tuning", "Tuning", text, tables=[table])]


def describe_setup(study: Study, samples: list[Sample], program: Program) -> Section:
    runs = [run for sample in samples for _, run in sample.list_runs()]
    variants = {name: own for name, own in study.variants.items() if not own.options}
    notes = dict.fromkeys(note for run in runs for note in run.notes)
    text = (
        f"{study.path.name}: {count(len(runs), 'run')} of {program.path.name}, build "
        f"{program.identify_build()[:12]}, which took {sum(run.seconds for run in runs):,.0f} s in "
        "all. A run adds --protocol and --RngRun=1, 2, ... to the flags of its point."
        + "".join(f" {name} is {variant.describe()}." for name, variant in variants.items())
    )
    flags = [[sample.point.describe(), shlex.join(sample.point.flags)] for sample in samples]
    tables = [
        TextTable("Notes of the program", ["note"], [[note] for note in notes], len(notes) > 10),
        TextTable("Flags", ["point", "flags"], flags, folded=True),
    ]
    return Section("_setup", "Set-up", text, tables=tables)


def read_legends(study: Study, samples: list[Sample]) -> list[str]:
    """Takes colours and the metrics' labels from the runs. Warns of a metric that none has."""
    runs = [entry for sample in samples for entry in sample.list_runs()]
    known = add_metrics(run.legend for _, run in runs)
    owners = {row: name for name, rows in study.candidates.items() for row in rows}
    colors = {owners.get(row, row): run.legend.get("color") for row, run in runs}
    colors = {name: color for name, color in colors.items() if name not in study.variants}
    choose_colors({name: colors.get(name) for name in study.protocols})
    return [
        f"no run has the measure {name}; the runs' metrics are: {join(known) or 'none'}"
        for name in study.reported
        if runs and name.startswith(METRICS) and name not in known
    ]


def write_study_report(
    study: Study, samples: list[Sample], program: Program, folder: Path
) -> Report:
    unknown_metrics = read_legends(study, samples)
    selections = [Selection(study, spec, samples) for spec in study.figures]
    sections = [
        *list_failures(samples, program),
        *(draw(chosen) for chosen in selections if chosen.cells),
        tabulate(study, samples),
        *describe_tuning(study, samples),
        describe_setup(study, samples, program),
    ]
    cautions = unknown_metrics + list_cautions(study, samples)
    beside = {
        "results.csv": make_csv(study, samples),
        "tuning.csv": make_tuning_csv(study, samples) if study.candidates else None,
    }
    page = write_page(folder, study.title, study.about, cautions, sections, beside)
    return Report(page, cautions, "".join(section.files.get("txt", "") for section in sections))
