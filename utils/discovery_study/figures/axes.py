"""The scales and ticks of axes."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib import ticker

from ..words import abbreviate
from .sheet import Axes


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
