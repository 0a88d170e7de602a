"""Reads the style table of a study or of one figure."""

import re

from .errors import StudyError, unknown
from .study import Style
from .tables import Table, check_choice

KEYS = ("preset", "width", "height", "font", "fontSize", "legend", "columns")
# The widths fit ACM's and IEEE's pages of two columns. Matplotlib brings the font, a kind of Times.
PRESETS = {
    "screen": Style(),
    "one-column": Style(width=3.33, font="STIXGeneral", font_size=8),
    "two-column": Style(width=7, font="STIXGeneral", font_size=8),
}
OUTSIDE = ("below", "above", "right")
CORNERS = ("upper left", "upper right", "lower left", "lower right")
INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72}
FAMILIES = ("serif", "sans-serif", "monospace")


def read_length(table: Table, key: str, default: float) -> float:
    if key not in table.content:
        return default
    match = re.fullmatch(r"(\d+(?:\.\d+)?) *(in|cm|mm|pt)", str(table.content[key]).strip())
    if not (match and 1 <= (inches := float(match[1]) * INCHES[match[2]]) <= 40):
        raise StudyError(f'{key}: expected 1 to 40 inches, such as "8.5cm", "3.3in" or "240pt"')
    return inches


def read_font(table: Table, default: str) -> str:
    """Matplotlib would fall back on another font, which a publisher may then refuse."""
    font = table.get_text("font", default)
    if font not in (default, *FAMILIES):
        from matplotlib.font_manager import fontManager

        installed = sorted({entry.name for entry in fontManager.ttflist})
        if font not in installed:
            raise unknown("font", font, [*FAMILIES, *installed])
    return font


def read_style(*layers: dict[str, object]) -> Style:
    """Each layer overrules those before it, and a preset all that they say."""
    style = Style()
    try:
        for layer in layers:
            table = Table("style", layer, KEYS)
            if "preset" in layer:
                style = PRESETS[check_choice("preset", table.get_text("preset"), PRESETS)]
            legend = table.get_text("legend", style.legend)
            style = Style(
                read_length(table, "width", style.width),
                read_length(table, "height", style.height),
                read_font(table, style.font),
                table.get_number("fontSize", style.font_size, 4, 36),
                check_choice("legend", legend, [*OUTSIDE, *CORNERS, "none"]),
                table.get_count("columns", style.columns, 0, 24),
            )
    except StudyError as error:
        raise StudyError(f"style: {error}") from None
    return style
