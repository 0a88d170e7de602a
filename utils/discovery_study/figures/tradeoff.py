"""One measure against another, as a swept variable moves."""

from collections.abc import Callable

from ..measures import MEASURES
from ..page import Section
from .axes import format_axis, scale_y
from .curves import Pens
from .selection import Cell, Selection, write_value
from .sheet import Sheet, label_axes, make_grid


def draw_pairs(selection: Selection, list_points: Callable[[list[Cell]], list[Cell]]) -> Sheet:
    """`list_points` is given the cells of a curve, and returns its points in their order."""
    spec = selection.spec
    (across,), (up,) = spec.measures
    panels = selection.list_panels()
    figure, grid = make_grid(len(panels), style=spec.style)
    pens = Pens(selection)
    for axes, (title, cells) in zip(grid, panels):
        heights = []
        for curve in map(list_points, selection.split(cells, ["protocol", *selection.loose])):
            pen = pens.take(curve[0])
            xs, ys = [], []
            for cell in curve:
                if (x := cell.estimate(across).interval) and (y := cell.estimate(up).interval):
                    pens.draw_point(axes, cell, x, y, pen, across, up)
                    xs.append(x.mean)
                    ys.append(y.mean)
                else:
                    remark = pens.name(cell, "some points have no value")
                    pens.remarks[remark] = {"linestyle": "none"}
            axes.plot(xs, ys, **dict(pen, marker=""))
            heights += ys
        axes.set_xscale("log" if "x" in spec.log else "linear")
        scale_y(axes, "y" in spec.log, heights)
        format_axis(axes.xaxis)
        label_axes(axes, MEASURES[across].get_title(), MEASURES[up].get_title(), title)
    pens.add_legend(figure)
    return figure


def get_title(selection: Selection) -> str:
    (across,), (up,) = selection.spec.measures
    title = f"{MEASURES[up].label} against {MEASURES[across].label}".capitalize()
    return selection.spec.title or title


def draw_tradeoff(selection: Selection) -> Section:
    spec = selection.spec
    figure = draw_pairs(selection, lambda cells: [x._replace(row=x.get_row()) for x in cells])
    values = ", ".join(map(write_value, selection.list_values(spec.x)))
    text = (
        f"{selection.describe_fixed()}Along a curve, {selection.study.get_label(spec.x)} is "
        f"{values}. Bars are {selection.study.repetition.confidence * 100:g}% intervals."
    )
    return Section(spec.name, get_title(selection), text, figure)
