"""What all figures have in common: colours, axes, the grid of panels and the legend."""

import math
import textwrap
import zlib
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
from matplotlib import ticker
from matplotlib.colors import is_color_like
from matplotlib.figure import Figure

from ..words import abbreviate

Axes = Any  # matplotlib has no type annotations

# Okabe and Ito's colours, which colour-blind readers can tell apart. Each has a marker of its own.
PALETTE = ("#009e73", "#56b4e9", "#d55e00", "#cc79a7", "#e69f00", "#555555", "#0072b2")
OTHER_COLORS = ("#332288", "#999933", "#882255", "#cc0000", "#8c564b", "#aa4499", "#000000")
MARKERS = "os^Dv<>ph*"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (1, 3)))
SETTINGS = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "hatch.linewidth": 0.7,
    "text.parse_math": False,  # a dollar sign in a user's label is just that
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "svg.hashsalt": "discovery",  # so that equal figures are equal files
}
PANEL_INCHES = (3.5, 2.8)
MAX_COLUMNS = 3


_colors: dict[str, str] = {}


def choose_colors(registered: Mapping[str, object]) -> None:
    """
    Takes the colour with which each protocol of a report was registered, if any. For the others
    the name decides, so that they too look the same in every report, unless that colour is taken.
    """
    _colors.clear()
    _colors.update({name: str(color) for name, color in registered.items() if is_color_like(color)})
    for name in sorted(registered.keys() - _colors.keys()):
        first = zlib.crc32(name.encode()) % len(OTHER_COLORS)
        choices = OTHER_COLORS[first:] + OTHER_COLORS[:first] + PALETTE
        _colors[name] = next((each for each in choices if each not in _colors.values()), choices[0])


def get_color(protocol: str) -> str:
    return _colors.get(protocol, OTHER_COLORS[-1])


def get_marker(protocol: str) -> str:
    if (color := get_color(protocol)) in PALETTE:
        return MARKERS[PALETTE.index(color)]
    return MARKERS[len(PALETTE) + zlib.adler32(protocol.encode()) % (len(MARKERS) - len(PALETTE))]


def wrap(text: str, width: int = 44) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder=" ...")


def make_grid(
    panels: int, columns: int = 0, inches: tuple[float, float] = PANEL_INCHES
) -> tuple[Figure, list[Axes]]:
    matplotlib.rcdefaults()  # whatever the user's matplotlibrc says
    matplotlib.rcParams.update(SETTINGS)
    columns = columns or (2 if panels == 4 else min(panels, MAX_COLUMNS))
    rows = math.ceil(panels / columns)
    scale = 1.35 if panels == 1 else 1
    size = (inches[0] * columns * scale, inches[1] * rows * math.sqrt(scale))
    figure = Figure(size, layout="constrained")
    figure.get_layout_engine().set(h_pad=0.1, w_pad=0.06)
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(panels)]


def label_axes(axes: Axes, x: str, y: str, title: str = "") -> None:
    axes.set(xlabel=wrap(x), ylabel=wrap(y, 34), title=wrap(title))


def format_axis(axis: Any, ticks: Sequence[float] = ()) -> None:
    """Gives an axis, once its data are drawn, plain numbers for labels."""
    if axis.get_scale() == "log":
        low, high = axis.get_view_interval()
        if ticks:
            axis.set_ticks(ticks)
            axis.set_minor_locator(ticker.NullLocator())
        elif high < 4 * low:
            axis.set_major_locator(ticker.MaxNLocator(5))
        elif high < 200 * low:
            axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    elif axis.axis_name == "x":
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    thousands = any(abs(end) >= 1e6 for end in axis.get_view_interval())  # so that ticks look alike
    axis.set_major_formatter(ticker.FuncFormatter(lambda tick, _: abbreviate(tick, thousands)))
    axis.set_minor_formatter(ticker.NullFormatter())
    axis.grid(True)


def scale_y(axes: Axes, log: bool, values: Sequence[float]) -> None:
    """A linear axis starts at 0, so that it exaggerates no difference."""
    if log and values and min(values) > 0:
        axes.set_yscale("log")
    elif log and values and max(values) > 0:  # a logarithmic one would hide the zeros
        least = min(value for value in values if value > 0)
        axes.set_yscale("symlog", linthresh=10 ** math.floor(math.log10(least)), linscale=0.5)
        axes.set_ylim(0, 1.5 * max(values))
    else:
        axes.set_ylim(0, 1.08 * max([axes.dataLim.y1, *values]) if any(values) else 1)
    format_axis(axes.yaxis)


def add_legend(figure: Figure, handles: dict[str, Any]) -> None:
    """Puts one legend for all panels below them."""
    if not handles:
        return
    labels = [wrap(label, 60) for label in handles]
    longest = max(len(line) for label in labels for line in label.split("\n"))
    fitting = max(1, int(figure.get_figwidth() / (0.75 + 0.068 * longest)))
    columns = math.ceil(len(labels) / math.ceil(len(labels) / fitting))
    legend = figure.legend(
        list(handles.values()),
        ["?"] * len(labels),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=columns,
    )
    for text, label in zip(legend.get_texts(), labels):
        text.set_text(label)  # matplotlib would drop one that starts with an underscore
