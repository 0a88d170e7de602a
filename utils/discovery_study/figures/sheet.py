"""A figure of a given style: its size and font, its grid of panels, and its legend."""

import math
import textwrap
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..study import Style
from ..style_table import CORNERS

Axes = Any  # matplotlib has no type annotations

SETTINGS = {
    "axes.titlesize": "medium",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "legend.handlelength": 3,
    "legend.columnspacing": 1.2,
    "legend.borderaxespad": 0.1,
    "hatch.linewidth": 0.7,
    "text.parse_math": False,  # a dollar sign in a user's label is just that
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "svg.hashsalt": "discovery",  # so that equal figures are equal files
}
PANEL_INCHES = (3.5, 2.8)
MAX_COLUMNS = 3
LEAST_PANEL_EMS = 19
EMS_A_LETTER = 0.58


def wrap(text: str, width: int = 44) -> str:
    return textwrap.fill(text, max(8, width), max_lines=3, placeholder=" ...")


class Sheet(Figure):  # type: ignore[misc]
    def __init__(self, style: Style, size: tuple[float, float], rows: int, columns: int) -> None:
        self.style = style
        self.settings = SETTINGS | {
            "font.family": style.font,
            "font.size": style.font_size,
            "lines.linewidth": 0.14 * style.font_size,
            "lines.markersize": 0.55 * style.font_size,
        }
        self.panel_inches = (size[0] / columns, size[1] / rows)
        matplotlib.rcdefaults()  # whatever the user's matplotlibrc says
        matplotlib.rcParams.update(self.settings)
        super().__init__(size, layout="constrained")
        self.get_layout_engine().set(h_pad=0.04 if style.width else 0.1, w_pad=0.05)

    def count_letters(self, inches: float) -> int:
        return int(inches * 72 / (EMS_A_LETTER * self.style.font_size))


def make_grid(
    panels: int,
    columns: int = 0,
    inches: tuple[float, float] = PANEL_INCHES,
    style: Style = Style(),
) -> tuple[Sheet, list[Axes]]:
    """`columns` and `inches` are what suits the panels, where the style leaves the choice."""
    columns = columns or (2 if panels == 4 else min(panels, MAX_COLUMNS))
    if style.width:
        columns = min(columns, max(1, int(style.width * 72 / style.font_size / LEAST_PANEL_EMS)))
    columns = min(style.columns or columns, panels)
    rows = math.ceil(panels / columns)
    scale = style.font_size / Style().font_size
    width = style.width or inches[0] * columns * scale * (1.35 if panels == 1 else 1)
    # A wide panel need not be as much higher.
    height = inches[1] * math.sqrt(scale * width / columns / inches[0]) * rows
    if style.width:
        height *= 0.85
    figure = Sheet(style, (width, style.height or height), rows, columns)
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(panels)]


def label_axes(axes: Axes, x: str, y: str, title: str = "") -> None:
    across, up = (axes.figure.count_letters(0.9 * inches) for inches in axes.figure.panel_inches)
    axes.set(xlabel=wrap(x, across), ylabel=wrap(y, up), title=wrap(title, across))


def make_legend(owner: Any, handles: list[Any], labels: list[str], **options: object) -> Any:
    legend = owner.legend(handles, ["?"] * len(labels), **options)
    for text, label in zip(legend.get_texts(), labels):
        text.set_text(label)  # matplotlib would drop one that starts with an underscore
    return legend


def add_legend(figure: Sheet, entries: dict[str, Any]) -> None:
    """Adds one legend for all panels. The figure grows by it, unless its style fixes that side."""
    place = figure.style.legend
    if not entries or place == "none":
        return
    width, height = figure.get_size_inches()
    room = width * (0.35 if place == "right" else 1) - 0.55
    labels = [wrap(label, min(60, figure.count_letters(room))) for label in entries]
    handles = list(entries.values())
    if place in CORNERS:
        paper = {"frameon": True, "edgecolor": "none", "framealpha": 0.85}
        make_legend(figure.axes[0], handles, labels, loc=place, **paper)
        return
    renderer = FigureCanvasAgg(figure).get_renderer()
    corner = {"below": "lower center", "above": "upper center", "right": "center right"}[place]
    for rows in range(len(labels) if place == "right" else 1, len(labels) + 1):
        legend = make_legend(figure, handles, labels, loc=corner, ncols=-(-len(labels) // rows))
        across, up = legend.get_window_extent(renderer).size / figure.dpi + 0.04
        if across <= width or rows == len(labels):
            break
        legend.remove()
    if place == "right":
        width += 0 if figure.style.width else across
        height = figure.style.height or max(height, up)
        rect = (0, 0, 1 - across / width, 1)
    else:
        height += 0 if figure.style.height else up
        share = min(0.7, up / height)
        rect = (0, share if place == "below" else 0, 1, 1 - share)
    figure.set_size_inches(width, height)
    figure.get_layout_engine().set(rect=rect)
