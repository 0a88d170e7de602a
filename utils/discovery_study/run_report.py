"""Writes the figures and the page for the results of one discovery-sim run."""

import json
from pathlib import Path
from typing import Any

from .errors import StudyError
from .figures.one_run import Protocols, draw_bytes, draw_latency, draw_load, draw_recall
from .figures.overlay_map import draw_overlays
from .figures.palette import choose_colors
from .figures.time_diagram import draw_explained
from .measures import MEASURES, add_metrics
from .page import Section, TextTable, write_page
from .result_files import read_json
from .words import count, write_number

SHOWN = """completedShare recall stale matches span radius latencyMs.p50 latencyMs.p95 totalBytes
    peerBytes.max updateSpan upkeepBytesPerPeerSecond recoverySeconds""".split()
SHOWN_IF_ANY = ("dropped.queue", "dropped.loss")
SHOWN_FOR_JOBS = """jobs.submitted jobs.placed jobs.rejected jobs.claims jobs.refusedClaims
    jobs.placementMs.p50 jobs.placementMs.p95 jobs.utilisation jobs.bytesPerJob""".split()


def tabulate(protocols: Protocols, metrics: list[str]) -> Section:
    drops = [name for name in SHOWN_IF_ANY if any(map(MEASURES[name].compute, protocols.values()))]
    jobs = SHOWN_FOR_JOBS if any("jobs" in figures for figures in protocols.values()) else []
    rows = [
        [MEASURES[name].get_title()]
        + [write_number(MEASURES[name].compute(figures)) for figures in protocols.values()]
        for name in jobs + SHOWN + drops + metrics
    ]
    return Section("_figures", "Figures", tables=[TextTable("By protocol", ["", *protocols], rows)])


def describe_setup(summary: dict[str, Any]) -> Section:
    settings = [
        [name, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)]
        for name, value in summary["settings"].items()
    ]
    options = [
        [name, ", ".join(f"{key} = {json.dumps(value)}" for key, value in own["options"].items())]
        for name, own in summary["protocols"].items()
        if "options" in own
    ]
    tables = [
        TextTable("Notes of the program", ["note"], [[note] for note in summary["notes"]]),
        TextTable("Settings", ["name", "value"], settings, folded=True),
        TextTable("Options", ["protocol", "options"], options, folded=True),
    ]
    return Section("_setup", "Set-up", tables=tables)


def write_run_report(folder: Path) -> Path:
    if not (folder / "summary.json").is_file():
        raise StudyError(f"{folder} has no summary.json: expected the --out of discovery-sim")
    summary = read_json(folder / "summary.json")
    try:
        protocols: Protocols = summary["protocols"]
        legend = {name: summary.get("legend", {}).get(name, {}) for name in protocols}
        choose_colors({name: each.get("color") for name, each in legend.items()})
        explained, cautions = (
            draw_explained(folder) if "explain.json" in summary.get("files", {}) else ([], [])
        )
        sections = [
            tabulate(protocols, add_metrics(legend.values())),
            *explained,
            draw_latency(folder, protocols),
            draw_bytes(protocols),
            draw_load(folder, protocols),
            draw_recall(folder, protocols),
            *draw_overlays(folder),
            describe_setup(summary),
        ]
        cautions += [
            f"{name}: {figures['queries'] - figures['completed']:,} of {figures['queries']:,} "
            "queries ended partial; hops and latency cover only the others"
            for name, figures in protocols.items()
            if figures["completed"] < figures["queries"]
        ]
        routers = summary["underlay"]["routers"]  # which a script need not have told
        about = (
            f"{count(summary['settings']['peers'], 'peer')} with {count(summary['items'], 'item')}"
            f"{'' if routers is None else ' on ' + count(routers, 'router')}. This is one sample, "
            f"RngRun {summary['settings']['RngRun']}; a study gives intervals."
        )
    except (LookupError, TypeError, AttributeError, ValueError, ZeroDivisionError) as error:
        raise StudyError(f"{folder}: not as discovery-sim wrote it ({error!r})") from None
    return write_page(folder, "One run of discovery-sim", about, cautions, sections, {})
