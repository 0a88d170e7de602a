"""Reads a study file, and refuses a bad one before anything runs."""

import math
from pathlib import Path

from .errors import StudyError
from .figure_table import Context, choose_figures, read_figures
from .measures import MEASURES, check_measure
from .program import Program
from .protocol_table import read_grids, read_protocols, read_variants
from .service import USUAL_BOUNDS
from .settings_table import read_settings, read_sweep
from .study import Level, Repetition, Study
from .study_text import find_study, load_content, merge
from .tables import Table, check_choice

MAX_POINTS = 10_000
MAX_RUNS = 10_000
WARM_UP = 0.2  # as in the Forest paper
QUICK_RUNS = 3
REPETITION_KEYS = ("confidence", "width", "minRuns", "maxRuns", "tuningRuns")
QUICK_KEYS = (*REPETITION_KEYS, "settings", "sweep", "tune")
KEYS = ("format", "extends", "title", "about", "protocols", "without", "references", "measures")
KEYS_OF_PARTS = ("also", "labels", "require", "style", "figure", "quick", "variants")


def list_swept(sweep: dict[str, list[Level]]) -> set[str]:
    """Returns the variables, and the settings that each value of one has."""
    swept = set(sweep)
    for levels in sweep.values():
        swept |= set.intersection(*(set(level.settings) for level in levels))
    return swept


def read_repetition(table: Table, usual: Repetition) -> Repetition:
    most = table.get_count("maxRuns", usual.max_runs, 2, MAX_RUNS)
    least = table.get_count("minRuns", min(usual.min_runs, most), 2, MAX_RUNS)
    if least > most and "maxRuns" in table.content:
        raise StudyError("minRuns is above maxRuns")
    return Repetition(
        table.get_number("confidence", usual.confidence, 0.5, 0.9999),
        table.get_number("width", usual.width, 0, 2),
        least,
        max(least, most),
        table.get_count("tuningRuns", usual.tuning_runs, 1, MAX_RUNS),
    )


def read_bounds(table: Table, prefix: str = "") -> dict[str, float]:
    """TOML makes tables of a dotted name, such as latencyMs.p95."""
    bounds: dict[str, float] = {}
    for key, value in table.content.items():
        if isinstance(value, dict):
            bounds |= read_bounds(table.get_table(key), f"{prefix}{key}.")
        else:
            name = check_measure(prefix + key)
            bounds[name] = table.get_number(key, 0, *MEASURES[name].limits)
    return bounds


def parse(path: Path, program: Program, quick: bool, rows: str) -> Study:
    table = Table("", load_content(path), (*KEYS, *QUICK_KEYS, *KEYS_OF_PARTS))
    settings = read_settings(table.get_table("settings"))
    sweep = read_sweep(table.get_table("sweep"))
    if both := settings.keys() & sweep.keys():
        raise StudyError(f"{min(both)} is both fixed and swept")
    repetition = read_repetition(table, Repetition())
    shorter = table.get_table("quick", QUICK_KEYS)
    quick_settings = read_settings(shorter.get_table("settings"))
    quick_sweep = read_sweep(shorter.get_table("sweep"))
    if swept := quick_settings.keys() & list_swept(sweep | quick_sweep):
        raise StudyError(f"{min(swept)} is swept, so it belongs under [quick.sweep]")
    for variable in quick_sweep:
        check_choice("variable in [quick.sweep]", variable, sweep)
    few = min(QUICK_RUNS, repetition.max_runs)
    brief = repetition._replace(min_runs=few, max_runs=few, tuning_runs=1)
    quick_repetition = read_repetition(shorter, brief)
    grids = table.get_table("tune").content
    if quick:
        settings |= quick_settings
        sweep |= quick_sweep
        grids = merge(grids, shorter.get_table("tune").content)
    if math.prod(map(len, sweep.values())) > MAX_POINTS:
        raise StudyError(f"the sweep has over {MAX_POINTS:,} points")

    measures = [check_measure(name) for name in table.get_names("measures")]
    if not measures:
        raise StudyError('it needs measures, such as measures = ["totalBytes", "latencyMs.p95"]')
    listed, _ = read_protocols(table, program, "")
    protocols, references = read_protocols(table, program, rows)
    bounds = {**USUAL_BOUNDS, **read_bounds(table.get_table("require"))}
    context = Context(sweep, listed, measures, bounds, table.get_table("style").content, quick)
    figures = read_figures(table.get_list("figure"), context) or choose_figures(context)
    drawn = [name for figure in figures for names in figure.measures for name in names]
    others = [*map(check_measure, table.get_names("also")), *drawn, *bounds]
    labels = table.get_table("labels", sweep)
    study = Study(
        path=path,
        name=path.stem + ("-quick" if quick else ""),
        title=table.get_text("title", path.stem) + (" (quick form)" if quick else ""),
        about=table.get_text("about"),
        protocols=protocols,
        references=references,
        measures=measures,
        reported=list(dict.fromkeys(measures + others)),
        settings={"warmUp": WARM_UP, **settings},
        sweep=sweep,
        labels={name: labels.get_text(name) for name in labels.content},
        repetition=quick_repetition if quick else repetition,
        figures=figures,
        bounds=bounds,
    )
    read_variants(table.get_table("variants"), study, program)
    read_grids(Table("tune", grids), study, listed)
    study.make_points(program)
    return study


def read_study(path: Path, program: Program, quick: bool = False, rows: str = "") -> Study:
    """`rows` is a list as --protocol has it, in place of the study's own."""
    path = find_study(path)
    try:
        return parse(path, program, quick, rows)
    except StudyError as error:
        raise StudyError(f"{path}: {error}") from None
    except RecursionError:
        raise StudyError(f"{path}: it nests too deeply") from None
