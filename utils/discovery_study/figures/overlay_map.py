"""Each protocol's overlay on the map of the routers, with the way of one query."""

import math
from collections.abc import Sequence
from pathlib import Path

from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..page import Section
from ..result_files import read_json, read_rows
from ..words import count
from .layout import Place, place_peers, place_routers
from .style import Axes, add_legend, format_axis, get_color, label_axes, make_grid

TITLE = "The overlay, and one query's path"
MAX_NAMES = 14
MAX_VECTOR_LINES = 500  # more are drawn as pixels, or the page would be slow
ORIGIN = {"marker": "*", "markersize": 12, "color": "k", "mfc": "white", "linestyle": "none"}
ROUTER = {"marker": "s", "markersize": 2.5, "color": "k", "linestyle": "none"}


def draw_links(
    axes: Axes, places: list[Place], links: Sequence[Sequence[int]], **style: object
) -> None:
    lines = [(places[a], places[b]) for a, b in links]
    axes.add_collection(LineCollection(lines, rasterized=len(lines) > MAX_VECTOR_LINES, **style))


def name_routers(axes: Axes, places: list[Place], names: list[str]) -> None:
    """Names those that leave each other room."""
    extent = max(max(values) - min(values) for values in zip(*places)) or 1
    named: list[Place] = []
    for (x, y), name in zip(places, names):
        room = all(abs(x - a) > 0.17 * extent or abs(y - b) > 0.05 * extent for a, b in named)
        if room and len(named) < MAX_NAMES:
            named.append((x, y))
            paper = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
            above = {"xytext": (0, 5), "textcoords": "offset points", "ha": "center"}
            axes.annotate(name[:16], (x, y), size=7, zorder=5, bbox=paper, **above)


def draw_overlays(folder: Path) -> Section:
    drawing = read_json(folder / "drawing.json")
    if not drawing["protocols"]:
        return Section("overlay", TITLE, "A network of over 2,000 peers is not drawn.")
    known = [
        None if router["latitude"] is None else (router["longitude"], router["latitude"])
        for router in drawing["routers"]
    ]
    routers, on_earth = place_routers(known, drawing["links"])
    peers = place_peers(routers, drawing["routerOfPeer"])
    last = dict(read_rows(folder / "queries.csv", "query", "origin"))
    width, height = (max(values) - min(values) or 1 for values in zip(*routers, *peers))
    middle = sum(y for _, y in routers) / len(routers)
    aspect = 1 / max(0.3, math.cos(math.radians(middle))) if on_earth else 1
    inches = (5.2, 0.7 + 4.4 * min(1, max(0.3, aspect * height / width)))
    panels = len(drawing["protocols"])
    figure, grid = make_grid(panels, min(2, panels), inches)
    for axes, (protocol, overlay) in zip(grid, drawing["protocols"].items()):
        links, path = overlay["links"], overlay["path"]
        faint = min(0.7, 12 / math.sqrt(len(links) + 1))
        draw_links(axes, peers, links, color="#aaa", linewidth=0.3, alpha=faint)
        axes.plot(*zip(*peers), ".", color="#777", markersize=1.5, rasterized=True)
        strong = min(1, 10 / math.sqrt(len(path) + 1))
        draw_links(axes, peers, path, color=get_color(protocol), lw=0.9, alpha=strong, zorder=3)
        axes.plot(*zip(*routers), zorder=4, rasterized=len(routers) > MAX_VECTOR_LINES, **ROUTER)
        if protocol in last:
            axes.plot(*peers[int(last[protocol][1] or 0)], zorder=6, **ORIGIN)
        axes.set_aspect(aspect, "datalim")
        axes.margins(0.08)
        title = f"{protocol}: {count(len(links), 'link')}, {count(len(path), 'query message')}"
        label_axes(axes, "longitude (°)", "latitude (°)", title)
        if on_earth:
            name_routers(axes, routers, [router["name"] for router in drawing["routers"]])
            format_axis(axes.xaxis)
            format_axis(axes.yaxis)
        else:
            axes.set_axis_off()
    legend = {"overlay link": Line2D([], [], color="#aaa", linewidth=0.6)}
    legend |= {"router": Line2D([], [], **ROUTER), "origin": Line2D([], [], **ORIGIN)}
    add_legend(figure, legend)
    text = "The links are those at the end of the run, and the coloured lines the messages of its "
    text += "last query. Peers are spread around their router. "
    if not on_earth:
        text += "The topology gives too few positions, so the layout is not geographic."
    elif None in known:
        text += "A router without a position lies with the nearest that has one."
    return Section("overlay", TITLE, text, figure)
