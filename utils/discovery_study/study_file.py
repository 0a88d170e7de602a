"""Reads a study file, and refuses a bad one before anything runs."""

import math
import re
import tomllib
from pathlib import Path

from .errors import StudyError
from .figure_table import choose_figures, read_figures
from .files import read_text
from .measures import check_measure
from .program import FILE_FLAGS, Program
from .study import Level, Repetition, Setting, Study, Variant, to_text
from .tables import Table, check_choice, check_scalar, check_setting

FORMAT = 1
MAX_POINTS = 10_000
MAX_RUNS = 10_000
WARM_UP = 0.2  # as in the Forest paper
ALWAYS_REPORTED = ("recall", "completedShare", "stale")
QUICK_RUNS = 3
QUICK_KEYS = ("confidence", "width", "minRuns", "maxRuns", "settings", "sweep")
KEYS = ("format", "title", "about", "protocols", "references", "measures", "also", "labels")
KEYS_OF_PARTS = ("figure", "quick", "variants")
RESERVED = {
    "protocol": "list them under protocols",
    "RngRun": "the tool counts it up; RngSeed gives other samples",
    "out": "the tool chooses it",
    "pcap": "a study keeps no captures",
    "exportOverlay": "a study keeps no overlays",
    "describe": "a study runs the program",
}
COLUMNS = ("protocol", "minus", "measure", "unit", "mean", "low", "high", "runs", "status", "error")


def read_settings(table: Table) -> dict[str, Setting]:
    for name in table.content.keys() & RESERVED.keys():
        raise StudyError(f"{name} cannot be set: {RESERVED[name]}")
    return {name: check_setting(name, value) for name, value in table.content.items()}


def read_level(variable: str, value: object) -> Level:
    if not isinstance(value, dict):
        scalar = check_scalar(variable, value)
        return Level(scalar, read_settings(Table(variable, {variable: scalar})))
    if "label" not in value:
        raise StudyError(f"{variable}: a table of settings needs a label")
    settings = read_settings(Table(variable, value))
    return Level(check_scalar("label", settings.pop("label")), settings)


def read_sweep(table: Table) -> dict[str, list[Level]]:
    sweep = {}
    for variable in table.content:
        levels = [read_level(variable, value) for value in table.get_list(variable)]
        if variable in COLUMNS or not re.fullmatch(r"[A-Za-z][\w:]*", variable):
            raise StudyError(f"sweep: {variable!r} cannot name a variable")
        texts = {to_text(level.value) for level in levels}
        if not levels or len(levels) != min(len(texts), len({level.value for level in levels})):
            raise StudyError(f"{variable}: expected values to sweep, each once")
        sweep[variable] = levels
    return sweep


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
    )


def check_protocol(text: str, known: list[str]) -> str:
    """The program itself checks the options of a row such as tree:index=joint."""
    name, *options = text.split(":")
    check_choice("protocol", name, known)
    if any(piece.partition(":")[0].strip() in (*known, "all") for piece in text.split(",")[1:]):
        raise StudyError(f"protocol {text}: expected one protocol, and not a list")
    for option in options:
        if option.partition("=")[0] in FILE_FLAGS:  # whose changes a stored run would not notice
            raise StudyError(f"protocol {text}: a file of its own belongs in a variant")
    return text


def read_protocols(table: Table, program: Program) -> tuple[list[str], list[str]]:
    """Returns all protocols, and those that are only references."""
    known = program.get_protocols() + list(table.get_table("variants").content)
    protocols = table.get_names("protocols")
    if not protocols:
        raise StudyError('it needs protocols, such as protocols = ["tree", "maan"]')
    references = table.get_names("references")
    listed = (known if protocols == ["all"] else protocols) + references
    for name in dict.fromkeys(listed):
        check_protocol(name, program.get_protocols() if ":" in name else known)
    return list(dict.fromkeys(listed)), references


def read_variants(table: Table, study: Study, program: Program) -> None:
    for name in table.content:
        try:
            if name == "all" or not re.fullmatch(r"[a-z][\w-]*", name):
                raise StudyError("it needs a name of its own, in letters, digits and hyphens")
            content = dict(table.get_table(name).content)
            protocol = to_text(check_scalar("protocol", content.pop("protocol", "")))
            check_protocol(protocol, program.get_protocols())
            settings = read_settings(Table(name, content))
            if swept := settings.keys() & study.sweep.keys():
                raise StudyError(f"{min(swept)} is swept, so the variant cannot fix it")
            study.variants[name] = Variant(protocol, settings)
        except StudyError as error:
            raise StudyError(f"variant {name}: {error}") from None


def parse(path: Path, program: Program, quick: bool) -> Study:
    content = tomllib.loads(read_text(path))
    if content.get("format", FORMAT) != FORMAT:
        raise StudyError(f"this release reads studies of format {FORMAT}")
    table = Table("", content, (*KEYS, *QUICK_KEYS, *KEYS_OF_PARTS))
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
    quick_repetition = read_repetition(shorter, repetition._replace(min_runs=few, max_runs=few))
    if quick:
        settings |= quick_settings
        sweep |= quick_sweep
    if math.prod(map(len, sweep.values())) > MAX_POINTS:
        raise StudyError(f"the sweep has over {MAX_POINTS:,} points")

    measures = [check_measure(name) for name in table.get_names("measures")]
    if not measures:
        raise StudyError('it needs measures, such as measures = ["totalBytes", "latencyMs.p95"]')
    protocols, references = read_protocols(table, program)
    figures = read_figures(table.get_list("figure"), sweep, protocols, quick)
    figures = figures or choose_figures(measures, sweep)
    drawn = [name for figure in figures for names in figure.measures for name in names]
    others = [*map(check_measure, table.get_names("also")), *drawn, *ALWAYS_REPORTED]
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
    )
    read_variants(table.get_table("variants"), study, program)
    study.make_points(program)
    return study


def read_study(path: Path, program: Program, quick: bool = False) -> Study:
    try:
        return parse(path, program, quick)
    except (StudyError, tomllib.TOMLDecodeError) as error:
        raise StudyError(f"{path}: {error}") from None
    except RecursionError:
        raise StudyError(f"{path}: it nests too deeply") from None
