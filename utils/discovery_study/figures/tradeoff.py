"""One measure against another, as a swept variable moves."""

from ..measures import MEASURES
from ..page import Section
from ..sample import DOUBTFUL
from .curves import DOUBT, HOLLOW, Pens
from .selection import Selection, write_value
from .style import add_legend, format_axis, label_axes, make_grid, scale_y


def draw_tradeoff(selection: Selection) -> Section:
    spec = selection.spec
    (cost,), (gain,) = spec.measures
    panels = selection.list_panels()
    figure, grid = make_grid(len(panels))
    pens = Pens(selection)
    for axes, (title, cells) in zip(grid, panels):
        heights = []
        for curve in selection.split(cells, ["protocol", *selection.loose]):
            pen = pens.take(curve[0])
            points = [
                (x, y)
                for cell in curve
                if (x := cell.estimate(cost).interval) and (y := cell.estimate(gain).interval)
            ]
            if len(points) < len(curve):
                pens.note(pens.name(curve[0], "some points have no value"), linestyle="none")
            axes.errorbar(
                [x.mean for x, _ in points],
                [y.mean for _, y in points],
                [[y.get_arms()[side] for _, y in points] for side in (0, 1)],
                [[x.get_arms()[side] for x, _ in points] for side in (0, 1)],
                elinewidth=0.8,
                **pen,
            )
            heights += [y.mean for _, y in points]
            for cell in curve:
                across, up = cell.estimate(cost), cell.estimate(gain)
                if across.interval and up.interval and {across.status, up.status} & set(DOUBTFUL):
                    axes.plot(across.interval.mean, up.interval.mean, mfc="white", zorder=3, **pen)
                    pens.note(DOUBT, **HOLLOW)
        axes.set_xscale("log" if "x" in spec.log else "linear")
        scale_y(axes, "y" in spec.log, heights)
        format_axis(axes.xaxis)
        label_axes(axes, MEASURES[cost].get_title(), MEASURES[gain].get_title(), title)
    add_legend(figure, pens.legend)
    values = ", ".join(map(write_value, selection.list_values(spec.x)))
    text = (
        f"{selection.describe_fixed()}Along a curve, {selection.study.get_label(spec.x)} is "
        f"{values}. Bars are {selection.study.repetition.confidence * 100:g}% intervals."
    )
    title = spec.title or f"{MEASURES[gain].label} against {MEASURES[cost].label}".capitalize()
    return Section(spec.name, title, text, figure)
