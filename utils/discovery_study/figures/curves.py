"""How the curves of a study's figure are told apart, and how their points are marked."""

from typing import Any

from matplotlib.lines import Line2D

from ..intervals import Interval
from ..sample import DOUBTFUL
from ..service import describe_bounds
from ..words import join
from .palette import get_color, get_dashes, get_marker, list_spare_markers
from .selection import Cell, Selection
from .sheet import Axes, Sheet, add_legend

DOUBT = "interval wider than asked, or runs missing"
HOLLOW: dict[str, Any] = {"marker": "o", "linestyle": "none", "color": "k", "mfc": "white"}
CROSSED_OUT: dict[str, Any] = {"marker": "x", "linestyle": "none", "color": "k", "ms": 8, "mew": 1}


class Pens:
    """The colour is the protocol's. Each curve has a marker of its own, and dashes help."""

    def __init__(self, selection: Selection) -> None:
        self.remarks: dict[str, dict[str, Any]] = {}  # for the end of the legend
        self._selection = selection
        self._styles: dict[str, dict[str, Any]] = {}
        self._protocols: list[str] = []
        self._variants: list[str] = []
        self._spare_markers = list_spare_markers()
        self._missed: dict[str, float] = {}

    def name(self, cell: Cell, extra: str = "") -> str:
        return join([cell.protocol, self._selection.describe(cell, self._selection.loose), extra])

    def take(self, cell: Cell, extra: str = "", remark: str = "", **more: object) -> dict[str, Any]:
        """Returns the style of a curve, and enters it in the legend."""
        label = self.name(cell, join([extra, remark]))
        if label not in self._styles:
            variant = join([self._selection.describe(cell, self._selection.loose), extra])
            if variant and variant not in self._variants:
                self._variants.append(variant)
            first = cell.protocol not in self._protocols
            if first:
                self._protocols.append(cell.protocol)
            number = self._variants.index(variant) if variant else len(self._protocols) - 1
            self._styles[label] = {
                "color": get_color(cell.protocol),
                "marker": get_marker(cell.protocol) if first else next(self._spare_markers),
                "linestyle": get_dashes(number),
                **more,
            }
        return self._styles[label]

    def draw_point(
        self, axes: Axes, cell: Cell, x: Interval, y: Interval, pen: dict[str, Any], *measures: str
    ) -> None:
        """Draws a mean with its intervals, and shows what a reader must know of it."""
        style = {**pen, "linestyle": "none", "clip_on": False, "zorder": 3}
        if any(cell.estimate(name).status in DOUBTFUL for name in measures):
            style["markerfacecolor"] = "white"
            self.remarks[DOUBT] = HOLLOW
        axes.plot(x.mean, y.mean, **style)
        # Caps would hide the shape of a marker whose interval is short.
        bar = {"color": pen["color"], "linewidth": 0.8}
        if y.ends:
            axes.plot([x.mean] * 2, y.ends, **bar)
        if x.ends:
            axes.plot(x.ends, [y.mean] * 2, **bar)
        bounds = self._selection.spec.bounds
        if missed := [name for measure in measures for name in cell.find_misses(measure, bounds)]:
            axes.plot(x.mean, y.mean, zorder=4, clip_on=False, **CROSSED_OUT)
            self._missed |= {name: bounds[name] for name in missed}

    def add_legend(self, figure: Sheet) -> None:
        styles = self._styles | self.remarks
        if self._missed:
            styles[f"fails to meet {describe_bounds(self._missed)}"] = CROSSED_OUT
        add_legend(figure, {label: Line2D([], [], **style) for label, style in styles.items()})
