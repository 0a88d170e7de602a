"""The first-order model of a two-level factorial design."""

import itertools

from ..intervals import Interval, fit_factorial
from ..measures import MEASURES
from ..page import Section, TextTable
from ..words import join, round_off, write_interval
from .axes import format_axis
from .palette import get_color
from .selection import Cell, Selection
from .sheet import Axes, add_legend, label_axes, make_grid, wrap

CONFIDENCE = 0.95  # as in the Report's Table 4


def fit(selection: Selection, cells: list[Cell], measure: str) -> dict[str, Interval]:
    """Returns nothing unless all points have a mean: a design with a hole is not orthogonal."""
    means = [interval.mean for cell in cells if (interval := cell.estimate(measure).interval)]
    if len(means) < len(cells):
        return {}
    lows = {name: selection.list_values(name)[0] for name in selection.loose}
    signs = [[-1 if cell.get(name) == low else 1 for name, low in lows.items()] for cell in cells]
    return dict(zip(["constant", *lows], fit_factorial(signs, means, CONFIDENCE)))


def draw_regression(selection: Selection) -> Section:
    spec, factors = selection.spec, selection.loose
    labels = {name: selection.study.get_label(name) for name in ("constant", *factors)}
    places = list(itertools.product(selection.split(selection.cells, ["protocol"]), spec.measures))
    figure, grid = make_grid(len(places), style=spec.style)
    header = ["protocol", "measure", "term", "coefficient", "differs from 0", "published"]
    table = TextTable("Coefficients", header, [])
    legend = {}
    axes: Axes
    for axes, (cells, (measure,)) in zip(grid, places):
        protocol = cells[0].protocol
        terms = fit(selection, cells, measure)
        published = spec.published.get(measure, {})
        if not terms:
            table.rows.append([protocol, measure, "a point has no value, so there is no fit"])
        for name, term in terms.items():
            stated = round_off(published[name]) if name in published else ""
            verdict = "" if term.ends is None else "yes" if term.excludes_zero() else "no"
            measured = write_interval(term)
            table.rows.append([protocol, measure, labels[name], measured, verdict, stated])
            if name in factors:
                row = factors.index(name)
                color = get_color(protocol)
                half = term.get_arms()[0]
                axes.barh(row, term.mean, 0.6, xerr=half, color=color)
                if stated:
                    (legend["published"],) = axes.plot(published[name], row, "kD", mfc="white")
        axes.axvline(0, color="k", linewidth=0.7)
        axes.set_yticks(range(len(factors)), [wrap(labels[name], 16) for name in factors])
        axes.set_ylim(len(factors) - 0.5, -0.5)
        format_axis(axes.xaxis)
        unfit = sum(bool(cell.find_misses(measure, spec.bounds)) for cell in cells)
        remark = f"fails the required service at {unfit} of {len(cells)} points" if unfit else ""
        x = f"coefficient for {MEASURES[measure].get_title()}"
        label_axes(axes, x, "", join([protocol, remark]))
    add_legend(figure, legend)
    text = (
        f"{selection.describe_fixed()}Each factor is -1 at its first value and 1 at its second: "
        + join([f"{labels[n]} {' to '.join(map(str, selection.list_values(n)))}" for n in factors])
        + f". Intervals are at {CONFIDENCE:.0%}, with the interactions as the error. They leave "
        "out the noise that all points share, as they run with the same seeds."
    )
    return Section(spec.name, spec.title or "Regression", text, figure, [table])
