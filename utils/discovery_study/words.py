"""Numbers and lists as a reader wants them."""

import math
from collections.abc import Sequence

from .intervals import Interval


def round_off(number: float, digits: int = 3) -> str:
    """Returns at least so many significant digits, with all of those before the point."""
    if abs(number) < 1e-6:
        return f"{number:.{digits}g}"
    places = digits - 1 - math.floor(math.log10(abs(float(f"{number:.{digits}g}"))))
    return f"{number:,.{max(0, places)}f}"


def abbreviate(number: float, thousands: bool = False) -> str:
    """Returns the label of a tick."""
    for size, prefix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(number) >= size and (thousands or prefix != "k"):
            return f"{number / size:,.6g} {prefix}"
    return f"{number:,.8f}".rstrip("0").rstrip(".").replace("-", "\N{MINUS SIGN}")


def write_number(number: float | None) -> str:
    if number is None:
        return "\N{EN DASH}"
    text = f"{number:,.0f}" if number == round(number) else round_off(number, 4)
    return "> 0.9999" if number < 1 and text == "1.000" else text  # a recall just short of 1


def write_interval(interval: Interval | None) -> str:
    """Gives both ends, unless they are equally far from the mean."""
    if interval is None or interval.ends is None:
        return write_number(interval.mean if interval else None)
    if interval.get_width() == 0:
        return f"{write_number(interval.mean)} ± 0"
    places = min(12, max(0, 1 - math.floor(math.log10(interval.get_width() / 2))))
    mean, low, high, below, above = (
        f"{number:,.{places}f}" for number in (interval.mean, *interval.ends, *interval.get_arms())
    )
    return f"{mean} ± {above}" if below == above else f"{mean} ({low} to {high})"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def join(parts: Sequence[str]) -> str:
    return ", ".join(filter(None, parts))
