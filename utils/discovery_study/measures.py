"""The figures that a study can ask of a run."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .errors import unknown
from .intervals import Ends

PURPOSES = ("query", "reply", "update", "maintenance", "ack", "application")
METRICS = "metrics."
Figures = Mapping[str, Any]  # one protocol's part of summary.json


class Measure(NamedTuple):
    label: str
    unit: str
    compute: Callable[[Figures], float | None]
    higher_is_better: bool = False
    limits: Ends = (0, math.inf)  # of the value of one run

    def get_title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def get_figure(figures: Figures, path: str) -> float | None:
    """A figure that the program did not write is undefined, and so never passes for 0."""
    value: Any = figures
    for key in path.split("."):
        value = None if value is None else value.get(key)
    return None if value is None else float(value)


def divide(dividend: float | None, divisor: float) -> float | None:
    return dividend / divisor if divisor and dividend is not None else None


def sum_traffic(figures: Figures, count: str, *purposes: str) -> float | None:
    """The traffic of a DHT from outside cannot always be split by purpose."""
    counts = [figures["traffic"][purpose][count] for purpose in purposes or figures["traffic"]]
    return None if None in counts else float(sum(counts))


def get_total_bytes(figures: Figures) -> float | None:
    """Results of release 0.1.0 have only the bytes by purpose."""
    total = get_figure(figures, "totalBytes")
    return sum_traffic(figures, "bytes") if total is None else total


def list_plain() -> dict[str, tuple[str, str]]:
    """Returns the label and unit of each figure that stands in summary.json."""
    plain = {
        "matches": ("matches a query", "items"),
        "found": ("found by a query", "items"),
        "recall": ("recall", ""),
        "stale": ("stale share of the answers", ""),
        "indexPrecision": ("precision", ""),
        "estimateError": ("error of the count estimates", ""),
        "span": ("query span", "peers"),
        "radius": ("query radius", "hops"),
        "processingPeers": ("processing peers", "peers"),
        "dataPeers": ("data peers", "peers"),
        "groupHops": ("hops between groups", "hops"),
        "queries": ("queries measured", ""),
        "completed": ("queries completed", ""),
        "retried": ("queries tried again", ""),
        "malformed": ("malformed datagrams", ""),
        "dropped.queue": ("dropped by full queues", "datagrams"),
        "dropped.loss": ("lost on links", "datagrams"),
        "service.refused": ("dropped by overloaded peers", "messages"),
        "service.waitMs.mean": ("mean wait at a peer", "ms"),
        "service.waitMs.max": ("longest wait at a peer", "ms"),
        "service.busiest.utilisation": ("utilisation of the busiest peer", ""),
        "service.busiest.waitMs": ("mean wait at the busiest peer", "ms"),
        "updates": ("updates measured", ""),
        "updateSpan": ("update span", "peers"),
        "updateRadius": ("update radius", "hops"),
        "updateEscape": ("share of updates that escape", ""),
        "retransmissions": ("retransmissions", "datagrams"),
        "peerBytes.mean": ("load of the mean peer", "bytes"),
        "peerBytes.max": ("load of the busiest peer", "bytes"),
        "peerRecords.mean": ("records a peer", "records"),
        "peerRecords.deviation": ("deviation of the records a peer", "records"),
        "peerRecords.max": ("records of the fullest peer", "records"),
        "upkeepBytes": ("upkeep traffic", "bytes"),
        "upkeepBytesPerPeerSecond": ("upkeep a peer", "bytes/s"),
        "recoverySeconds": ("time to recover", "s"),
        "jobs.submitted": ("jobs submitted", ""),
        "jobs.placed": ("jobs placed", ""),
        "jobs.rejected": ("jobs rejected", ""),
        "jobs.abandoned": ("jobs whose origin departed", ""),
        "jobs.killed": ("running jobs ended by departures", ""),
        "jobs.lookups": ("lookups of jobs", ""),
        "jobs.claims": ("claims", ""),
        "jobs.refusedClaims": ("refused claims", ""),
        "jobs.refusedJobs": ("jobs that met a refusal", ""),
        "jobs.utilisation": ("utilisation of the scarcest resource", ""),
        "jobs.bytesPerJob": ("total traffic a job", "bytes"),
    }
    for name, label in (
        ("latencyMs", "latency"),
        ("firstResultMs", "time to first result"),
        ("jobs.placementMs", "time to place"),
    ):
        plain[f"{name}.mean"] = (f"mean {label}", "ms")
        for percent in (50, 95, 99):
            plain[f"{name}.p{percent}"] = (f"{percent}th-percentile {label}", "ms")
    for purpose in PURPOSES:
        for count in ("messages", "datagrams", "bytes"):
            plain[f"traffic.{purpose}.{count}"] = (f"{purpose} traffic", count)
    return plain


def read_plain(path: str) -> Callable[[Figures], float | None]:
    return lambda figures: get_figure(figures, path)


def read_share(part: str, whole: str) -> Callable[[Figures], float | None]:
    return lambda figures: divide(get_figure(figures, part), get_figure(figures, whole) or 0)


MEASURES = {
    **{name: Measure(*title, read_plain(name)) for name, title in list_plain().items()},
    "neighbors": Measure("neighbours a peer", "peers", read_plain("neighbors")),
    "totalBytes": Measure("total traffic", "bytes", get_total_bytes),
    "bytesPerQuery": Measure(
        "total traffic per query",
        "bytes",
        lambda f: divide(get_total_bytes(f), f["queries"]),
    ),
    "completedShare": Measure(
        "share of queries completed", "", lambda f: divide(f["completed"], f["queries"])
    ),
    "messagesPerQuery": Measure(
        "forwards a query",
        "messages",
        lambda f: divide(sum_traffic(f, "messages", "query"), f["queries"]),
    ),
    "allMessagesPerQuery": Measure(
        "forwards and replies a query",
        "messages",
        lambda f: divide(sum_traffic(f, "messages", "query", "reply"), f["queries"]),
    ),
    "bytesPerUpdate": Measure(
        "update traffic an update",
        "bytes",
        lambda f: divide(sum_traffic(f, "bytes", "update"), f["updates"]),
    ),
    "messagesPerUpdate": Measure(
        "messages an update",
        "messages",
        lambda f: divide(sum_traffic(f, "messages", "update"), f["updates"]),
    ),
    "jobs.rejectedShare": Measure(
        "share of jobs rejected", "", read_share("jobs.rejected", "jobs.submitted"), limits=(0, 1)
    ),
    "jobs.refusedJobShare": Measure(
        "share of jobs that met a refusal",
        "",
        read_share("jobs.refusedJobs", "jobs.submitted"),
        limits=(0, 1),
    ),
    "jobs.refusedShare": Measure(
        "share of claims refused",
        "",
        read_share("jobs.refusedClaims", "jobs.claims"),
        limits=(0, 1),
    ),
}
MEASURES |= {
    name: MEASURES[name]._replace(higher_is_better=True)
    for name in ("found", "recall", "indexPrecision", "completed", "completedShare")
    + ("jobs.placed", "jobs.utilisation")
}
MEASURES |= {
    name: MEASURES[name]._replace(limits=(0, 1))
    for name in ("recall", "stale", "indexPrecision", "updateEscape", "completedShare")
}


def add_metric(name: str, label: str, unit: str) -> str:
    """Makes a measure of a metric that a protocol or a script records, and returns its name."""

    def compute(figures: Figures) -> float | None:
        value = figures.get("metrics", {}).get(name)
        return None if value is None else float(value)

    MEASURES[METRICS + name] = Measure(label, unit, compute, limits=(-math.inf, math.inf))
    return METRICS + name


def add_metrics(legends: Iterable[Figures]) -> list[str]:
    """Does so for those in each protocol's part of the legend in summary.json."""
    metrics = {name: words for each in legends for name, words in each.get("metrics", {}).items()}
    return [add_metric(name, words["label"], words["unit"]) for name, words in metrics.items()]


def check_measure(name: str) -> str:
    if name.startswith(METRICS) and name not in MEASURES:  # Only a run tells which there are.
        add_metric(name.removeprefix(METRICS), name.removeprefix(METRICS), "")
    if name not in MEASURES:
        raise unknown("measure", name, MEASURES)
    return name
