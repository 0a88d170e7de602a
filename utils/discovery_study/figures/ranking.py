"""The protocols in the order of each measure, as a table for the page, the terminal and LaTeX."""

import itertools

from ..contest import decide, is_tied
from ..intervals import Interval
from ..measures import MEASURES
from ..page import Section, TextTable
from ..sample import Sample
from ..service import describe_bounds, describe_misses
from ..words import join, round_off, write_interval
from .selection import Selection

PREFIXES = ((1e9, "G"), (1e6, "M"), (1e3, "k"))
LATEX = {"±": r"$\pm$", "≥": r"$\geq$", "≤": r"$\leq$", "\\": r"\textbackslash{}", "–": "--"}
LATEX |= {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": "$<$", ">": "$>$"}
LATEX |= {"[": "{[}", "]": "{]}"} | {sign: "\\" + sign for sign in "&%$#_{}"}


def choose_unit(measure: str, means: list[float]) -> tuple[float, str]:
    """Returns a divisor, and the heading that goes with it."""
    label, unit = MEASURES[measure][:2]
    for size, prefix in PREFIXES if unit == "bytes" and means else ():
        if sorted(means)[len(means) // 2] >= size:
            return size, f"{label} ({prefix}B)"
    return 1, MEASURES[measure].get_title()


def write_scaled(interval: Interval | None, divisor: float) -> str:
    if interval is None:
        return write_interval(None)
    mean = interval.mean / divisor
    if interval.ends is None or interval.get_width() < 0.002 * abs(interval.mean):
        return round_off(mean)
    return write_interval(Interval(mean, (interval.ends[0] / divisor, interval.ends[1] / divisor)))


def rank(selection: Selection, sample: Sample, names: list[str], measure: str) -> dict[str, str]:
    """Ranks by the means. Shared ranks would lift a protocol for being noisy."""
    contestants = [name for name in names if name not in selection.study.references]
    outcome = decide(sample, contestants, measure, selection.spec.bounds)
    order = [name for name, _ in outcome.ranking]
    tied = {b for a, b in itertools.pairwise(order) if is_tied(sample, a, b, measure)}
    return {name: f"{place}{'=' if name in tied else ''}" for place, name in enumerate(order, 1)}


def tabulate(selection: Selection, sample: Sample, protocols: list[str]) -> list[TextTable]:
    study, spec = selection.study, selection.spec
    measures = [name for (name,) in spec.measures]
    ranks = {name: rank(selection, sample, protocols, name) for name in measures}
    first = list(ranks[measures[0]])
    rows = [[name] for name in dict.fromkeys([*first, *protocols])]
    rows.sort(key=lambda row: row[0] in study.references)
    header = ["protocol"]
    for measure in measures:
        intervals = [sample.estimate(row[0], measure).interval for row in rows]
        divisor, heading = choose_unit(measure, [each.mean for each in intervals if each])
        header += ["rank", heading]
        for row, interval in zip(rows, intervals):
            unfit = sample.find_misses(sample.get_row(row[0], measure), spec.bounds)
            place = "fails" if unfit else "ref." if row[0] in study.references else "–"
            row += [ranks[measure].get(row[0], place), write_scaled(interval, divisor)]
    settings = []
    for protocol, *_ in rows:
        chosen = {name: sample.get_row(protocol, name) for name in measures}
        for own in dict.fromkeys(chosen.values()):
            goals = [MEASURES[name].label for name in measures if chosen[name] == own]
            misses = describe_misses(sample.find_misses(own, spec.bounds))
            if study.get_options(own) or misses:
                best_for = "all" if len(goals) == len(measures) else join(goals)
                settings.append([protocol, best_for, study.get_options(own), misses])
    point = sample.point.describe()
    settings_header = ["protocol", "for", "options", "fails with"]
    return [
        TextTable(join(["Ranking", point]), header, rows),
        TextTable(join(["Settings", point]), settings_header, settings),
    ]


def write_plain(table: TextTable) -> str:
    """The form is that of a simple table in reStructuredText."""
    widths = [max(map(len, column)) for column in zip(table.header, *table.rows)]
    rule = ["=" * width for width in widths]
    rows = [rule, table.header, rule, *table.rows, rule]
    lines = [" ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([table.title, "", *lines, "", ""])


def write_latex(table: TextTable) -> str:
    header, *rows = (
        " & ".join("".join(LATEX.get(sign, sign) for sign in cell) for cell in row) + r" \\"
        for row in (table.header, *table.rows)
    )
    start = r"\begin{tabular}{%s}" % ("l" * len(table.header))
    lines = [f"% {' '.join(table.title.split())}", start, r"\hline", header, r"\hline", *rows]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", "", ""])


def draw_ranking(selection: Selection) -> Section:
    study, spec = selection.study, selection.spec
    tables = [
        table
        for cells in selection.split(selection.cells, list(study.sweep))
        for table in tabulate(selection, cells[0].sample, [cell.protocol for cell in cells])
        if table.rows
    ]
    text = (
        f"Means with {study.repetition.confidence * 100:g}% intervals. In each column a tuned "
        "protocol has its best setting for that measure. A rank has = if the protocol is not "
        "clearly behind the one before it on the same timelines. References are not ranked, and "
        f"neither is a protocol that fails to give this service: {describe_bounds(spec.bounds)}."
    )
    files = {"txt": "".join(map(write_plain, tables)), "tex": "".join(map(write_latex, tables))}
    return Section(spec.name, spec.title or "Ranking", text, tables=tables, files=files)
