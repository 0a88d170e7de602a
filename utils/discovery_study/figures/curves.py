"""How the curves of a study's figure are told apart."""

from typing import Any

from matplotlib.lines import Line2D

from ..words import join
from .selection import Cell, Selection
from .style import DASHES, MARKERS, get_color, get_marker

DOUBT = "interval wider than asked, or runs missing"
HOLLOW: dict[str, object] = {"marker": "o", "linestyle": "none", "color": "k", "mfc": "white"}


class Pens:
    """The colour is the protocol's. Marker and dashes show whatever else differs."""

    def __init__(self, selection: Selection) -> None:
        self.legend: dict[str, Any] = {}
        self._selection = selection
        self._variants: list[str] = []

    def name(self, cell: Cell, extra: str = "") -> str:
        return join([cell.protocol, self._selection.describe(cell, self._selection.loose), extra])

    def take(self, cell: Cell, extra: str = "", **overrides: object) -> dict[str, Any]:
        """Returns the style of a curve, and enters it in the legend."""
        variant = join([self._selection.describe(cell, self._selection.loose), extra])
        if variant and variant not in self._variants:
            self._variants.append(variant)
        number = self._variants.index(variant) if variant else 0
        style: dict[str, object] = {
            "color": get_color(cell.protocol),
            "marker": MARKERS[number % len(MARKERS)] if variant else get_marker(cell.protocol),
            "linestyle": DASHES[number % len(DASHES)],
            **overrides,
        }
        self.note(self.name(cell, extra), **style)
        return style

    def note(self, label: str, **style: object) -> None:
        self.legend.setdefault(label, Line2D([], [], **style))
