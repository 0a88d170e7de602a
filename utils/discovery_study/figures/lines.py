"""Measures against a swept variable, with their intervals and the formulas that predict them."""

import itertools
import math
from collections.abc import Sequence

from ..errors import StudyError
from ..expression import evaluate
from ..intervals import Interval
from ..measures import MEASURES
from ..page import Section, TextTable
from ..sample import Status
from ..service import describe_misses
from ..study import Scope, get_number
from ..trends import Values, estimate_crossing, estimate_slope, list_whole_runs
from ..words import join, round_off, write_interval
from .axes import format_axis, scale_y
from .curves import Pens
from .palette import get_dashes
from .selection import Cell, Selection, write_value
from .sheet import MAX_COLUMNS, Axes, label_axes, make_grid, wrap

FORMULA_STEPS = 100
AT_EDGE: dict[str, object] = {"linestyle": "none", "color": "k", "ms": 8, "mew": 2}
ABSENT = {
    Status.FAILED: ("a run failed: no value", AT_EDGE | {"marker": "|"}),
    Status.UNDEFINED: ("undefined in all runs", AT_EDGE | {"marker": "+"}),
}
FITS = {"linear": "y = a + b x", "log": "y = a + b log2 x", "power": "y = a x^b"}


def count_runs(points: Sequence[Values]) -> str:
    return str(len(list_whole_runs(points)))


class Lines:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.spec = selection.spec
        self.confidence = selection.study.repetition.confidence
        self.x = self.spec.x or "protocol"
        self.values = selection.list_values(self.x)
        self.numeric = all(get_number(value) is not None for value in self.values)
        self.pens = Pens(selection)
        self.slopes = TextTable(f"Fit of {FITS.get(self.spec.fit)}", ["curve", "b", "runs"], [])
        self.misfits = TextTable(
            "Against the formulas", ["curve", "formula", "largest gap", "where", "measured"], []
        )
        self.crossings = TextTable(
            "Crossings, with straight lines between the points; a bend is not in the interval",
            ["panel", "lower before", "lower after", selection.study.get_label(self.x)]
            + ["between", "runs"],
            [],
        )

    def draw(self) -> Section:
        panels = self.selection.list_panels()
        groups = self.spec.measures
        named = set(itertools.chain(*groups))
        if "recall" in named and "stale" not in named and self.selection.has_stale_answers():
            groups = [*groups, ["stale"]]
        # A row for each measure, or else a column.
        by_rows = len(panels) <= MAX_COLUMNS or len(groups) > MAX_COLUMNS
        columns = len(panels) if by_rows else len(groups)
        aligned = min(len(panels), len(groups)) > 1 and columns <= MAX_COLUMNS
        columns = columns if aligned else 0
        figure, grid = make_grid(len(panels) * len(groups), columns, style=self.spec.style)
        places = [(measures, panel) for measures in groups for panel in panels]
        if not by_rows:
            places = [(measures, panel) for panel in panels for measures in groups]
        for axes, (measures, (title, cells)) in zip(grid, places):
            self._draw_panel(axes, measures, title, cells)
        self.pens.add_legend(figure)
        text = f"{self.selection.describe_fixed()}Bars are {self.confidence * 100:g}% intervals."
        title = self.spec.title or join([MEASURES[name].label for name in sum(groups, [])])
        tables = [self.slopes, self.misfits, self.crossings]
        return Section(self.spec.name, title[:1].upper() + title[1:], text, figure, tables)

    def _place(self, cell: Cell) -> float:
        return float(cell.get(self.x) if self.numeric else self.values.index(cell.get(self.x)))

    def _draw_panel(self, axes: Axes, measures: list[str], title: str, cells: list[Cell]) -> None:
        curves = self.selection.split(cells, ["protocol", *self.selection.loose])
        curves = [sorted(curve, key=self._place) for curve in curves]
        asked = measures in self.spec.measures  # the panel that is added for stale is only drawn
        heights: list[float] = []
        formulas: set[tuple[object, ...]] = set()
        drawn = list(itertools.product(curves, measures))
        for number, (curve, measure) in enumerate(drawn):
            label = MEASURES[measure].label
            pen = self.pens.take(curve[0], label if len(measures) > 1 else "")
            if not self.numeric:
                pen["linestyle"] = "none"
            spread = 0 if self.numeric or not self.spec.x else 0.6 / len(drawn)
            shift = spread * (number - (len(drawn) - 1) / 2)
            heights += self._draw_curve(axes, curve, measure, pen, shift)
            name = join([title, self.pens.name(curve[0], label)])
            if asked:
                self._add_slope(name, curve, measure)
            for formula in self.spec.formulas if asked else ():
                self._draw_formula(axes, formula, curve, formulas)
                self._add_misfit(name, formula, curve, measure)
        for measure in measures if self.spec.crossings and asked else []:
            for first, second in itertools.combinations(curves, 2):
                self._add_crossings(join([title, MEASURES[measure].label]), first, second, measure)
        scale_y(axes, "y" in self.spec.log, heights)
        self._scale_x(axes)
        titles = {MEASURES[name].get_title() for name in measures}
        units = dict.fromkeys(MEASURES[name].unit or "share" for name in measures)
        y = titles.pop() if len(titles) == 1 else join(list(units))
        label_axes(axes, self.selection.study.get_label(self.x), y, title)

    def _scale_x(self, axes: Axes) -> None:
        if self.numeric:
            numbers = sorted(map(float, self.values))
            axes.update_datalim([(number, 1) for number in numbers], updatey=False)
            axes.set_xscale("log" if "x" in self.spec.log else "linear")
            axes.autoscale_view(scaley=False)
            room = (numbers[-1] / numbers[0]) ** 0.15 if "x" in self.spec.log else 1
            apart = all(b > a * room for a, b in itertools.pairwise(numbers))
            format_axis(axes.xaxis, numbers if apart else ())
            return
        letters = axes.figure.count_letters(0.9 * axes.figure.panel_inches[0])
        width = max(6, letters // len(self.values))
        labels = [write_value(value) for value in self.values]
        crowded = any(len(word) > width for label in labels for word in label.split())
        slant = {"rotation": 30, "ha": "right"} if crowded or len(labels) > 7 else {}
        labels = [wrap(label, 30 if slant else width) for label in labels]
        axes.set_xticks(range(len(labels)), labels, **slant)
        axes.set_xlim(-0.5, len(labels) - 0.5)

    def _draw_curve(
        self, axes: Axes, curve: list[Cell], measure: str, pen: dict[str, object], shift: float
    ) -> list[float]:
        means = []
        for cell in curve:
            x = self._place(cell) + shift
            interval, _, status = cell.estimate(measure)
            means.append(interval.mean if interval else math.nan)
            if interval:
                self.pens.draw_point(axes, cell, Interval(x, None), interval, pen, measure)
            elif status in ABSENT:
                remark, mark = ABSENT[status]
                edge = axes.get_xaxis_transform()
                axes.plot(x, 0.04, transform=edge, scaley=False, **mark | {"color": pen["color"]})
                self.pens.remarks[remark] = mark
        axes.plot([self._place(cell) + shift for cell in curve], means, **dict(pen, marker=""))
        return [mean for mean in means if not math.isnan(mean)]

    def _predict(self, formula: str, cell: Cell, x: float | None = None) -> float:
        settings = self.selection.study.get_settings(cell.protocol, cell.sample.point)
        settings = settings | ({} if x is None else {self.x: x})
        try:
            return evaluate(self.spec.formulas[formula], Scope(settings).look_up)
        except StudyError:  # between the points, which alone were checked
            return math.nan

    def _draw_formula(
        self, axes: Axes, formula: str, curve: list[Cell], drawn: set[tuple[object, ...]]
    ) -> None:
        xs = [self._place(cell) for cell in curve]
        ys = [self._predict(formula, cell) for cell in curve]
        if (formula, *ys) in drawn:
            return
        drawn.add((formula, *ys))
        if all(len(level.settings) == 1 and self.x in level.settings
               for level in self.selection.study.sweep[self.x]):
            shares = [step / FORMULA_STEPS for step in range(FORMULA_STEPS + 1)]
            low, high = xs[0], xs[-1]
            log = "x" in self.spec.log
            xs = [low * (high / low) ** s if log else low + (high - low) * s for s in shares]
            ys = [self._predict(formula, curve[0], x) for x in xs]
        dashes = get_dashes(list(self.spec.formulas).index(formula))
        style: dict[str, object] = {"color": "k", "linewidth": 0.7, "linestyle": dashes}
        axes.plot(xs, ys, **style)
        self.pens.remarks[formula] = style

    def _add_misfit(self, name: str, formula: str, curve: list[Cell], measure: str) -> None:
        gaps = [
            (interval.mean - self._predict(formula, cell), cell, interval)
            for cell in curve
            if (interval := cell.estimate(measure).interval)
        ]
        if gaps:
            gap, cell, interval = max(gaps, key=lambda entry: abs(entry[0]))
            where = self.selection.describe(cell, [self.x])
            measured = write_interval(interval)
            self.misfits.rows.append([name, formula, round_off(gap), where, measured])

    def _add_slope(self, name: str, curve: list[Cell], measure: str) -> None:
        if self.spec.fit:
            xs = [self._place(cell) for cell in curve]
            points = [cell.get_values(measure) for cell in curve]
            slope = estimate_slope(xs, points, self.spec.fit, self.confidence)
            self.slopes.rows.append([name, write_interval(slope), count_runs(points)])

    def _name_rival(self, cell: Cell, measure: str) -> str:
        """One that finds little must not pass for cheap."""
        return self.pens.name(cell, describe_misses(cell.find_misses(measure, self.spec.bounds)))

    def _add_crossings(
        self, name: str, first: list[Cell], second: list[Cell], measure: str
    ) -> None:
        for (a, b), (c, d) in zip(itertools.pairwise(first), itertools.pairwise(second)):
            values = [cell.get_values(measure) for cell in (a, b, c, d)]
            xs = (self._place(a), self._place(b))
            if crossing := estimate_crossing(xs, values[:2], values[2:], self.confidence):
                gap = sum(run[0] - run[2] for run in list_whole_runs(values))
                rivals = (a, c) if gap < 0 else (c, a)
                names = [self._name_rival(cell, measure) for cell in rivals]
                between = " and ".join(write_value(cell.get(self.x)) for cell in (a, b))
                place = write_interval(crossing) + ("" if crossing.ends else " (may be noise)")
                self.crossings.rows.append([name, *names, place, between, count_runs(values)])


def draw_lines(selection: Selection) -> Section:
    return Lines(selection).draw()
