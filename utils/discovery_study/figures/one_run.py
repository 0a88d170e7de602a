"""The figures of a single run, but for its map."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..measures import MEASURES, PURPOSES, Figures
from ..page import Section
from ..result_files import SERIES_COLUMNS, read_rows, thin
from ..service import USUAL_BOUNDS, describe_misses, find_misses
from ..words import round_off
from .axes import format_axis, scale_y
from .palette import PALETTE, get_color, get_dashes, get_marker
from .profiles import Curve, pool_recall, space_markers
from .sheet import add_legend, label_axes, make_grid, wrap

HATCHES = ("", "////", "....", "xxxx", "\\" * 4, "----")
MAX_STEPS = 1001  # of a drawn distribution
STALE_COLUMNS = ("issuedSeconds", "found", "staleItems")
Protocols = dict[str, Figures]
Rows = list[list[float | None]]


def get_pen(protocol: str, protocols: Protocols, points: int = 1) -> dict[str, object]:
    """Dashes keep curves apart where they coincide."""
    number = list(protocols).index(protocol)
    return {
        "color": get_color(protocol),
        "linestyle": get_dashes(number),
        "marker": get_marker(protocol),
        "markevery": space_markers(number, len(protocols), points),
    }


def name_row(protocol: str, figures: Figures) -> str:
    """One that finds little must not pass for cheap or fast."""

    def get_mean(measure: str) -> float | None:
        return MEASURES[measure].compute(figures) if "completed" in figures else None

    misses = describe_misses(find_misses(USUAL_BOUNDS, get_mean))
    return f"{protocol} ({misses})" if misses else protocol


def make_legend(protocols: Protocols) -> dict[str, Line2D]:
    return {
        name_row(name, figures): Line2D([], [], **get_pen(name, protocols))
        for name, figures in protocols.items()
    }


def draw_latency(folder: Path, protocols: Protocols) -> Section:
    columns = {"latencyMs": "latency (ms)", "firstResultMs": "time to first result (ms)"}
    times: dict[tuple[str, str], list[float]] = defaultdict(list)
    for protocol, row in read_rows(folder / "queries.csv", *columns):
        for column, time in zip(columns, row):
            times[protocol, column] += [] if time is None else [time]
    figure, grid = make_grid(2, inches=(4.4, 3))
    for axes, (column, label) in zip(grid, columns.items()):
        for protocol, figures in protocols.items():
            values = times[protocol, column]
            steps = thin(values, MAX_STEPS) if len(values) > MAX_STEPS else sorted(values)
            top = len(values) / max(1, figures["queries"])
            shares = [top * step / max(1, len(steps)) for step in range(len(steps) + 1)]
            if steps:
                pen = get_pen(protocol, protocols, len(steps))
                axes.step(steps[:1] + steps, shares, where="post", **pen)
        axes.set(xlim=(0, None), ylim=(0, 1.02))
        format_axis(axes.xaxis)
        format_axis(axes.yaxis)
        label_axes(axes, label, "share of all queries")
    add_legend(figure, make_legend(protocols))
    text = "A curve falls short of 1 by the partial queries and, on the right, the empty ones."
    return Section("latency", "Latency", text, figure)


def draw_bytes(protocols: Protocols) -> Section:
    figure, (axes,) = make_grid(1, inches=(5.5, 0.8 + 0.26 * len(protocols)))
    used = [name for name in PURPOSES if any(name in own["traffic"] for own in protocols.values())]
    looks = {
        name: {"facecolor": color, "hatch": hatch, "edgecolor": "white", "linewidth": 0}
        for name, color, hatch in zip(PURPOSES, PALETTE, HATCHES)
    }
    for row, figures in enumerate(protocols.values()):
        sent = [figures["traffic"].get(purpose, {"bytes": 0})["bytes"] for purpose in used]
        total = (MEASURES["totalBytes"].compute(figures) or 0) / 1000
        if None in sent:
            axes.barh(row, total, 0.7, color="#ccc")
        else:
            for purpose, size, end in zip(used, sent, itertools.accumulate(sent)):
                axes.barh(row, size / 1000, 0.7, (end - size) / 1000, **looks[purpose])
        remark = ", purposes not measured" if None in sent else ""
        axes.text(total, row, f" {round_off(total)}{remark}", va="center", size="small")
    names = [wrap(name_row(*entry), 36) for entry in protocols.items()]
    axes.set_yticks(range(len(names)), names)
    axes.set(xlim=(0, max(1, axes.dataLim.x1 * 1.12)), ylim=(len(names) - 0.5, -0.5))
    format_axis(axes.xaxis)
    label_axes(axes, "sent by all peers (kB)", "")
    add_legend(figure, {name: Patch(**looks[name]) for name in used})
    text = "With UDP and IP headers and retransmissions, once for each overlay hop."
    return Section("bytes", "Bytes by purpose", text, figure)


def draw_load(folder: Path, protocols: Protocols) -> Section:
    loads: dict[str, list[float]] = defaultdict(list)
    for protocol, (sent, got) in read_rows(folder / "peers.csv", "bytesSent", "bytesReceived"):
        loads[protocol].append(((sent or 0) + (got or 0)) / 1000)
    figure, (axes,) = make_grid(1, inches=(4.8, 2.8))
    heights = []
    for protocol in protocols:
        ranked = sorted(loads[protocol], reverse=True)
        ranks = sorted({round(len(ranked) ** (i / MAX_STEPS)) for i in range(MAX_STEPS + 1)} - {0})
        drawn = [ranked[rank - 1] for rank in ranks] if ranked else []
        pen = get_pen(protocol, protocols) | {"markevery": 0.25}
        axes.plot(ranks[: len(drawn)], drawn, **pen)
        heights += drawn
    axes.set_xscale("log")
    format_axis(axes.xaxis)
    scale_y(axes, True, heights)
    label_axes(axes, "peers, the busiest first (rank)", "sent and received (kB)")
    add_legend(figure, make_legend(protocols))
    return Section("load", "Load per peer", "", figure)


def pool_stale(rows: Rows, queries: Rows) -> Curve:
    """Takes rows of series.csv by SERIES_COLUMNS, and those of queries.csv by STALE_COLUMNS."""
    starts = [row[0] or 0 for row in rows]
    found, stale = [0.0] * len(rows), [0.0] * len(rows)
    for issued, items, stale_items in queries if rows else []:
        place = max(0, bisect.bisect_right(starts, issued or 0) - 1)
        found[place] += items or 0
        stale[place] += stale_items or 0
    places = [place for place, items in enumerate(found) if items]
    middles = [starts[place] + (rows[place][1] or 0) / 2 for place in places]
    return middles, [stale[place] / found[place] for place in places]


def read_by_protocol(path: Path, columns: Sequence[str]) -> dict[str, Rows]:
    rows: dict[str, Rows] = defaultdict(list)
    for protocol, row in read_rows(path, *columns):
        rows[protocol].append(row)
    return rows


def draw_recall(folder: Path, protocols: Protocols) -> Section:
    series = read_by_protocol(folder / "series.csv", SERIES_COLUMNS)
    queries = read_by_protocol(folder / "queries.csv", STALE_COLUMNS)
    figure, (recall, stale) = make_grid(2, inches=(4.4, 3))
    for protocol in protocols:
        curves = pool_recall([series[protocol]]), pool_stale(series[protocol], queries[protocol])
        for axes, (xs, ys) in zip((recall, stale), curves):
            axes.plot(xs, ys, **get_pen(protocol, protocols, len(xs)))
    for axes, measure in ((recall, "recall"), (stale, "stale")):
        scale_y(axes, False, [1])
        axes.set_ylim(-0.02, 1.05)
        format_axis(axes.xaxis)
        label_axes(axes, "time (s)", MEASURES[measure].label)
    add_legend(figure, make_legend(protocols))
    text = (
        "By the time at which a query was issued, in the intervals of series.csv. An item that a "
        "query returned is stale if it no longer matched when the query ended."
    )
    return Section("recall", "Recall and stale answers over time", text, figure)
