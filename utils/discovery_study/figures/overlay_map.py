"""The map of the routers, and each overlay as one query saw it."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle

from ..page import Section
from ..result_files import read_json, read_rows
from ..words import count
from .axes import format_axis
from .layout import Place, place_in_rings, place_routers, span_overlay
from .palette import get_color
from .sheet import Axes, add_legend, label_axes, make_grid, wrap

TITLE = "The way of one query through each overlay"
MAX_NAMES = 14
MAX_RINGS = 12
MAX_VECTOR_LINES = 500  # more are drawn as pixels, or the page would be slow
ORIGIN = {"marker": "*", "markersize": 11, "color": "k", "mfc": "white", "linestyle": "none"}
FAINT = {"color": "#c8c8c8", "linewidth": 0.4}


def draw_links(axes: Axes, lines: Sequence[tuple[Place, Place]], **style: object) -> None:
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


def draw_routers(drawing: dict[str, Any]) -> Section:
    known = [
        None if router["latitude"] is None else (router["longitude"], router["latitude"])
        for router in drawing["routers"]
    ]
    routers, on_earth = place_routers(known, drawing["links"])
    width, height = (max(values) - min(values) or 1 for values in zip(*routers))
    middle = sum(y for _, y in routers) / len(routers)
    aspect = 1 / max(0.3, math.cos(math.radians(middle))) if on_earth else 1
    inches = (5.2, 0.7 + 4.4 * min(1, max(0.3, aspect * height / width)))
    figure, (axes,) = make_grid(1, inches=inches)
    lines = [(routers[a], routers[b]) for a, b in drawing["links"]]
    draw_links(axes, lines, color="#999", linewidth=min(0.7, 12 / math.sqrt(len(lines) + 1)))
    peers = Counter(drawing["routerOfPeer"])
    scale = min(120, 3000 / len(peers)) / max(peers.values())
    areas = [1 + scale * peers[router] for router in range(len(routers))]
    many = len(routers) > MAX_VECTOR_LINES
    axes.scatter(*zip(*routers), areas, "#0072b2", linewidths=0, zorder=3, rasterized=many)
    axes.set_aspect(aspect, "datalim")
    axes.margins(0.08)
    text = "A router's area shows how many peers it has. "
    if on_earth:
        label_axes(axes, "longitude (°)", "latitude (°)")
        name_routers(axes, routers, [router["name"] for router in drawing["routers"]])
        format_axis(axes.xaxis)
        format_axis(axes.yaxis)
        text += "One without a position lies with the nearest that has one." * (None in known)
    else:
        axes.set_axis_off()
        text += "The topology gives too few positions, so the layout is not geographic."
    return Section("network", "The network", text, figure)


def draw_query(axes: Axes, protocol: str, overlay: dict[str, Any], origin: int) -> None:
    parents, reached = span_overlay(origin, overlay["path"], overlay["links"])
    places = place_in_rings(origin, parents)
    hops = max(round(math.hypot(*places[peer])) for peer in reached)
    depth = max(1, max(round(math.hypot(*place)) for place in places.values()))
    for ring in range(1, depth + 1) if depth <= MAX_RINGS else ():
        axes.add_patch(Circle((0, 0), ring, fill=False, color="#eee", linewidth=0.4, zorder=0))
    lines = {peer: (places[parent], places[peer]) for peer, parent in parents.items()}
    draw_links(axes, [lines[peer] for peer in lines if peer not in reached], **FAINT)
    taken = [lines[peer] for peer in lines if peer in reached]
    size = min(3.5, 22 / math.sqrt(len(reached)))
    draw_links(axes, taken, color=get_color(protocol), linewidth=0.4 * size, zorder=3)
    ends = zip(*(places[peer] for peer in sorted(reached)))
    axes.plot(*ends, "o", color="k", ms=size, mew=0, zorder=4, rasterized=size < 1)
    axes.plot(0, 0, zorder=5, **ORIGIN)
    axes.set(xlim=(-1.03 * depth, 1.03 * depth), ylim=(-1.03 * depth, 1.03 * depth), aspect=1)
    axes.set_axis_off()
    messages = count(len(overlay["path"]), "message")
    summary = f"{count(len(reached) - 1, 'peer')}, {count(hops, 'hop')}, {messages}"
    axes.set_title(f"{wrap(protocol, 34)}\n{summary}")


def draw_overlays(folder: Path) -> list[Section]:
    drawing = read_json(folder / "drawing.json")
    if not drawing["protocols"]:
        return [Section("overlay", TITLE, "A network of over 2,000 peers is not drawn.")]
    last = dict(read_rows(folder / "queries.csv", "query", "origin"))
    panels = len(drawing["protocols"])
    figure, grid = make_grid(panels, min(4, panels), (2.7, 2.9))
    for axes, (protocol, overlay) in zip(grid, drawing["protocols"].items()):
        draw_query(axes, protocol, overlay, int(last[protocol][1] or 0) if protocol in last else 0)
    legend = {
        "origin": Line2D([], [], **ORIGIN),
        "a peer that got the query": Line2D([], [], color="k", marker="o", markersize=3),
        "the rest of the overlay": Line2D([], [], **FAINT),
    }
    add_legend(figure, legend)
    text = (
        "The last query of the run starts in the middle, and each hop leads one ring outwards. "
        "Each peer is drawn once, at the end of its shortest way from the origin. Peers that the "
        "query did not reach hang on a link of the overlay; --exportOverlay writes all its links."
    )
    return [draw_routers(drawing), Section("overlay", TITLE, text, figure)]
