"""The messages of an explained query over time, with its slowest chain marked."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from ..page import Section, TextTable
from ..result_files import read_json
from ..words import count, write_number
from .axes import format_axis
from .sheet import add_legend, label_axes, make_grid

MAX_QUERIES = 10  # that one report draws
MAX_LABELS = 24  # beyond which only the chain's peers are named
Explanation = Mapping[str, Any]
PENS: dict[str, dict[str, Any]] = {
    "query": {"color": "#0072b2", "linewidth": 0.6, "linestyle": "-"},
    "reply": {"color": "#009e73", "linewidth": 0.6, "linestyle": "--"},
    "slowest chain": {"color": "#d55e00", "linewidth": 2.2, "linestyle": "-"},
    "wait at a peer": {"color": "#000000", "linewidth": 2.2, "linestyle": ":"},
    "sent again": {"color": "#000000", "marker": "|", "markersize": 8, "linestyle": ""},
    "never arrived": {"color": "#cc0000", "marker": "x", "linestyle": ""},
    "end of the query": {"color": "#888888", "linewidth": 0.8, "linestyle": "-."},
}


def order_peers(query: Explanation) -> dict[int, int]:
    """Puts each peer below the one that first sent to it, so that few lines cross."""
    children: dict[int, list[int]] = {query["origin"]: []}
    for message in query["messages"]:
        if message["from"] not in children:
            children[query["origin"]].append(message["from"])
            children[message["from"]] = []
        if message["to"] not in children:
            children[message["from"]].append(message["to"])
            children[message["to"]] = []
    rows: dict[int, int] = {}
    waiting = [query["origin"]]
    while waiting:
        peer = waiting.pop()
        rows[peer] = len(rows)
        waiting += reversed(children[peer])
    return rows


def draw_messages(axes: Axes, query: Explanation) -> set[str]:
    """Returns the names of the pens that it has used."""
    rows, messages = order_peers(query), query["messages"]
    lines: dict[str, list[list[tuple[float, int]]]] = {name: [] for name in PENS}
    marks: dict[str, list[tuple[float, int]]] = {"sent again": [], "never arrived": []}
    chain = set(query["slowestChain"])
    for position, message in enumerate(messages):
        start = (message["sentMs"], rows[message["from"]])
        marks["sent again"] += [(time, start[1]) for time in message["resentMs"]]
        if message["receivedMs"] is None:
            marks["never arrived"].append((start[0], rows[message["to"]]))
            continue
        kind = "reply" if message["purpose"] == "reply" else "query"
        end = (message["receivedMs"], rows[message["to"]])
        lines["slowest chain" if position in chain else kind].append([start, end])
    arrival = (0.0, 0)
    for message in (messages[position] for position in query["slowestChain"]):
        lines["wait at a peer"].append([arrival, (message["sentMs"], rows[message["from"]])])
        arrival = (message["receivedMs"], rows[message["to"]])
        if arrival[0] is None:  # It has held its sender up.
            arrival = (message["sentMs"], rows[message["from"]])
            lines["slowest chain"].append([arrival, (message["sentMs"], rows[message["to"]])])
    if arrival[0] <= query["latencyMs"]:
        lines["wait at a peer"].append([arrival, (query["latencyMs"], arrival[1])])
    lines["wait at a peer"] = [line for line in lines["wait at a peer"] if line[0] != line[1]]
    for name, drawn in lines.items():
        if drawn:
            axes.add_collection(LineCollection(drawn, **PENS[name]))
    for name, points in marks.items():
        axes.plot([time for time, _ in points], [row for _, row in points], **PENS[name])
    axes.axvline(query["latencyMs"], **PENS["end of the query"])

    named = {query["origin"]} | {messages[position]["to"] for position in chain}
    spaced: list[int] = []
    for peer in (peer for peer in rows if peer in named or len(rows) <= MAX_LABELS):
        if not spaced or rows[peer] - rows[spaced[-1]] >= len(rows) / MAX_LABELS:
            spaced.append(peer)
    axes.set_yticks([rows[peer] for peer in spaced], list(map(str, spaced)), size=7)
    axes.autoscale_view()
    axes.set(xlim=(0, None), ylim=(len(rows) - 0.5, -0.5 - len(rows) / 40))
    format_axis(axes.xaxis)
    return {"end of the query"} | {name for name in PENS if lines[name] or marks.get(name)}


def tabulate_query(rows: Mapping[str, Explanation]) -> list[TextTable]:
    parts = {
        "network": "on the network",
        "sending": "in send windows",
        "queued": "in queues",
        "atPeers": "searches and timeouts",
    }
    spent = [
        [name, query["status"], write_number(query["latencyMs"])]
        + [write_number(query["spentMs"][part]) for part in parts]
        for name, query in rows.items()
    ]
    wrong = [
        [name, kind, str(item["item"]), str(item["owner"]), item["reason"], item["detail"]]
        for name, query in rows.items()
        for kind in ("missed", "stale")
        for item in query[kind]
    ]
    return [
        TextTable("The slowest chain (ms)", ["", "status", "latency", *parts.values()], spent),
        TextTable(
            "Missed and stale items",
            ["", "", "item", "owner", "reason", "detail"],
            wrong,
            folded=len(wrong) > 20,
        ),
    ]


def draw_query(number: int, rows: Mapping[str, Explanation]) -> Section:
    figure, grid = make_grid(len(rows), inches=(4.4, 3.4))
    used: set[str] = set()
    for axes, (name, query) in zip(grid, rows.items()):
        used |= draw_messages(axes, query)
        title = f"{name}: {count(len(query['messages']), 'message')}"
        label_axes(axes, "time from the issue (ms)", "peer, the origin on top", title)
    add_legend(figure, {name: Line2D([], [], **PENS[name]) for name in PENS if name in used})
    text = "; ".join(sorted({query["text"] for query in rows.values()}))
    return Section(f"query-{number}", f"Query {number}", text, figure, tabulate_query(rows))


def draw_explained(folder: Path) -> tuple[list[Section], list[str]]:
    """Returns a section for each query in explain.json, and cautions for the reader."""
    queries: dict[int, dict[str, Explanation]] = {}
    for name, explanations in read_json(folder / "explain.json")["protocols"].items():
        for query in explanations:
            queries.setdefault(query["query"], {})[name] = query
    sections = [draw_query(number, queries[number]) for number in sorted(queries)[:MAX_QUERIES]]
    caution = f"only the first {MAX_QUERIES} of the {len(queries)} explained queries are drawn"
    return sections, [caution] if len(queries) > MAX_QUERIES else []
