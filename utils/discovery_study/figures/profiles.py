"""Curves that each run has as a whole: records over the peers, and recall or traffic over time."""

import math
import statistics
from collections.abc import Callable

from ..page import Section
from ..runs import Run
from ..service import describe_misses
from .axes import format_axis, scale_y
from .curves import Pens
from .selection import Selection
from .sheet import label_axes, make_grid

Curve = tuple[list[float], list[float]]
RECORDS_AXES = ("peers, from the emptiest to the fullest (%)", "records a peer")
RECALL_AXES = ("time (s)", "recall")
TRAFFIC_AXES = ("time (s)", "total traffic (bytes/s)")


def space_markers(number: int, curves: int, points: int) -> slice:
    """Returns a few points of a dense curve, and others for each curve."""
    step = max(1, points // 5)
    return slice(step * number // curves, None, step)


def average_records(runs: list[Run]) -> Curve:
    means = [statistics.fmean(values) for values in zip(*(r.records for r in runs if r.records))]
    return [100 * place / (len(means) - 1) for place in range(len(means))], means


def add_up(rows: tuple[list[float | None], ...]) -> list[float]:
    return [math.fsum(value or 0 for value in column) for column in zip(*rows)]


def pool_traffic(runs: list[Run]) -> Curve:
    curve: Curve = ([], [])
    for rows in zip(*(run.series for run in runs)):
        start, seconds, *_, sent = add_up(rows)
        curve[0].append((start + seconds / 2) / len(rows))
        curve[1].append(sent / seconds)
    return curve


def pool_recall(series: list[list[list[float | None]]]) -> Curve:
    """Takes the rows of each run by SERIES_COLUMNS. Leaves out those that expect nothing."""
    curve: Curve = ([], [])
    for rows in zip(*series):
        start, seconds, expected, recalled, *_ = add_up(rows)
        if expected:
            curve[0].append((start + seconds / 2) / len(rows))
            curve[1].append(recalled / expected)
    return curve


def draw_profiles(
    selection: Selection, combine: Callable[[list[Run]], Curve], labels: tuple[str, str], text: str
) -> Section:
    panels = selection.list_panels()
    figure, grid = make_grid(len(panels), style=selection.spec.style)
    pens = Pens(selection)
    for axes, (title, cells) in zip(grid, panels):
        heights = []
        for number, cell in enumerate(cells):
            if cell.get_row() in cell.sample.failures:
                pens.remarks[pens.name(cell, "a run failed")] = {"linestyle": "none"}
                continue
            xs, ys = combine(cell.sample.runs[cell.get_row()])
            misses = describe_misses(cell.find_misses("", selection.spec.bounds))
            pen = pens.take(cell, remark=misses and f"fails with {misses}")
            axes.plot(xs, ys, markevery=space_markers(number, len(cells), len(xs)), **pen)
            heights += ys
        scale_y(axes, "y" in selection.spec.log, heights)
        format_axis(axes.xaxis)
        label_axes(axes, *labels, title)
    pens.add_legend(figure)
    spec = selection.spec
    title = spec.title or labels[1].capitalize()
    return Section(spec.name, title, selection.describe_fixed() + text, figure)


def draw_records(selection: Selection) -> Section:
    text = "Each quantile is the mean over the runs."
    return draw_profiles(selection, average_records, RECORDS_AXES, text)


def draw_recall(selection: Selection) -> Section:
    text = "The queries of all runs are pooled, by the time at which they were issued."
    return draw_profiles(
        selection, lambda runs: pool_recall([run.series for run in runs]), RECALL_AXES, text
    )


def draw_traffic(selection: Selection) -> Section:
    return draw_profiles(selection, pool_traffic, TRAFFIC_AXES, "It is the mean over the runs.")
