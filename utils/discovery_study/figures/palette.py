"""Colours, markers and dashes. No curve depends on its colour alone to be told from the others."""

import itertools
import zlib
from collections.abc import Iterator, Mapping

from matplotlib.colors import is_color_like

# Okabe and Ito's colours, which colour-blind readers can tell apart. Each has a marker of its own.
PALETTE = ("#009e73", "#56b4e9", "#d55e00", "#cc79a7", "#e69f00", "#555555", "#0072b2")
OTHER_COLORS = ("#332288", "#999933", "#882255", "#cc0000", "#8c564b", "#aa4499", "#000000")
MARKERS = "os^Dv<>pP*Xdh"
SHORT_DASHES = ("-", "--", "-.", ":", (0, (8, 2)), (0, (1, 3)))

Marker = str | tuple[int, int, int]

_colors: dict[str, str] = {}
_markers: dict[str, Marker] = {}


def list_markers() -> Iterator[Marker]:
    yield from MARKERS
    yield from ((points, 1, 0) for points in itertools.count(3) if points != 5)  # further stars


def list_spare_markers() -> Iterator[Marker]:
    """Yields those that no protocol of the report has."""
    return (marker for marker in list_markers() if marker not in _markers.values())


def get_dashes(number: int) -> object:
    if number < len(SHORT_DASHES):
        return SHORT_DASHES[number]
    dots, longer = divmod(number - len(SHORT_DASHES), 2)
    return 0, (4 + 5 * longer, 1.2, *(1, 1.2) * (dots + 2))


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
    _markers.clear()
    for name, color in _colors.items():
        if color in PALETTE and MARKERS[PALETTE.index(color)] not in _markers.values():
            _markers[name] = MARKERS[PALETTE.index(color)]
    for name in sorted(registered.keys() - _markers.keys()):
        spare = list(itertools.islice(list_spare_markers(), len(MARKERS)))
        _markers[name] = next((each for each in MARKERS[len(PALETTE):] if each in spare), spare[0])


def get_color(protocol: str) -> str:
    return _colors.get(protocol, OTHER_COLORS[-1])


def get_marker(protocol: str) -> Marker:
    return _markers.get(protocol, MARKERS[0])
