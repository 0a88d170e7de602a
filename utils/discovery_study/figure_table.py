"""Reads the [[figure]] tables of a study file."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from .errors import StudyError
from .measures import check_measure
from .service import Bounds
from .study import FigureSpec, Level, Scalar, get_number
from .style_table import read_style
from .tables import Table, check_choice, check_scalar

Sweep = dict[str, list[Level]]
Choices = dict[str, list[Scalar]]  # by variable
MAX_PANELS = 24
COMMON_KEYS = ("kind", "name", "title", "where", "style")
KEYS = {
    "lines": ("x", "measures", "panels", "log", "formulas", "fit", "crossings"),
    "winners": ("x", "y", "measures", "panels", "minRecall"),
    "regression": ("measures", "published"),
    "records": ("panels", "log"),
    "recall": ("panels",),
    "traffic": ("panels", "log"),
    "tradeoff": ("x", "measures", "panels", "log"),
    "frontier": ("measures", "panels", "log"),
    "ranking": ("measures",),
}


class Context(NamedTuple):
    """What the rest of the study file says."""

    sweep: Sweep
    protocols: list[str]
    measures: list[str]
    bounds: Bounds
    style: dict[str, object]
    quick: bool


def is_numeric(levels: list[Level]) -> bool:
    return all(get_number(level.value) is not None for level in levels)


def read_measures(table: Table) -> list[list[str]]:
    groups = [
        [check_measure(name) for name in Table("", {"measures": entry}).get_names("measures")]
        for entry in table.get_list("measures")
    ]
    if not groups or not all(groups):
        raise StudyError("it needs measures")
    return groups


def read_where(table: Table, known: Choices, quick: bool) -> Choices:
    where = {}
    for variable in table.content:
        where[variable] = [check_scalar(variable, value) for value in table.get_list(variable)]
        if not quick and not set(where[variable]) <= set(known[variable]):
            raise StudyError(f"where: {variable} has a value that is not in the study")
    return where


def check_shape(figure: FigureSpec, sweep: Sweep) -> None:
    """Refuses a figure that would have to draw two points in one place."""
    axes = [name for name in (figure.x, figure.y, *figure.panels) if name]
    if len(set(axes)) < len(axes):
        raise StudyError("x, y and panels must be different variables")
    analysed = figure.formulas or figure.fit or figure.crossings
    if analysed and not (figure.x and is_numeric(sweep[figure.x])):
        raise StudyError("formulas, fit and crossings need an x that is swept over numbers")
    if figure.kind != "lines" and any(len(names) > 1 for names in figure.measures):
        raise StudyError("only lines can show several measures in one panel")
    if "x" in figure.log and figure.x and is_numeric(sweep[figure.x]):
        if any(float(level.value) <= 0 for level in sweep[figure.x]):
            raise StudyError(f"a logarithmic axis needs {figure.x} above 0")
    counts = {name: len(figure.where.get(name, levels)) for name, levels in sweep.items()}
    panels = math.prod(counts.get(name, 1) for name in figure.panels)
    if panels * max(1, len(figure.measures)) > MAX_PANELS:
        raise StudyError(f"it would have over {MAX_PANELS} panels")
    loose = [name for name, count in counts.items() if count > 1 and name not in axes]
    if figure.kind == "winners" and (loose or not figure.x or not figure.y):
        raise StudyError("winners needs an x and a y, and all other variables in panels or where")
    if figure.kind == "tradeoff" and (len(figure.measures) != 2 or not figure.x):
        raise StudyError("a tradeoff needs two measures, and the x that moves along its curves")
    if figure.kind == "frontier" and (len(figure.measures) != 2 or loose):
        raise StudyError("a frontier needs two measures, and all variables in panels or where")
    if figure.kind == "regression" and (not loose or max(counts.values()) > 2):
        raise StudyError("a regression needs variables with two values each")


def read_figure(content: object, number: int, context: Context) -> FigureSpec:
    sweep = context.sweep
    kind = check_choice("kind", Table("figure", content).get_text("kind", "lines"), KEYS)
    table = Table("figure", content, COMMON_KEYS + KEYS[kind])
    name = table.get_text("name", f"figure-{number}")
    if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,99}", name, re.ASCII):
        raise StudyError("name: expected letters, digits, dots and hyphens, as it names files")
    known: Choices = {"protocol": list(context.protocols)}
    known |= {variable: [level.value for level in levels] for variable, levels in sweep.items()}
    formulas = table.get_table("formulas")
    published = table.get_table("published")
    bounds = dict(context.bounds)
    if "minRecall" in table.content:
        bounds["recall"] = bounds["completedShare"] = table.get_number("minRecall", 0, 0, 1)
    figure = FigureSpec(
        kind,
        name,
        table.get_text("title"),
        check_choice("variable", table.get_text("x"), ["", *sweep]),
        check_choice("variable", table.get_text("y"), ["", *sweep]),
        read_measures(table) if "measures" in KEYS[kind] else [],
        [
            check_choice("variable", variable, list(sweep) if kind == "winners" else known)
            for variable in table.get_names("panels")
        ],
        read_where(table.get_table("where", known), known, context.quick),
        check_choice("log", table.get_text("log"), ["", "x", "y", "xy"]),
        {label: formulas.get_text(label) for label in formulas.content},
        check_choice("fit", table.get_text("fit"), ["", "linear", "log", "power"]),
        table.get_switch("crossings"),
        bounds,
        {
            check_measure(measure): {
                term: terms.get_number(term, 0, -math.inf, math.inf) for term in terms.content
            }
            for measure in published.content
            for terms in [published.get_table(measure, ["constant", *sweep])]
        },
        read_style(context.style, table.get_table("style").content),
    )
    check_shape(figure, sweep)
    if kind in ("frontier", "ranking"):
        for (measure,) in figure.measures:
            if measure not in context.measures:
                raise StudyError(f"protocols are not tuned for {measure}; add it to the measures")
    return figure


def read_figures(tables: list[object], context: Context) -> list[FigureSpec]:
    read_style(context.style)  # so that a mistake in it is not blamed on the first figure
    figures: list[FigureSpec] = []
    for number, content in enumerate(tables, 1):
        try:
            figure = read_figure(content, number, context)
            if any(other.name == figure.name for other in figures):
                raise StudyError(f"another is named {figure.name}")
        except StudyError as error:
            raise StudyError(f"figure {number}: {error}") from None
        figures.append(figure)
    return figures


def choose_figures(context: Context) -> list[FigureSpec]:
    """Returns a figure for each measure, against the variable with the most values."""
    sweep = context.sweep
    varied = [name for name, levels in sweep.items() if len(levels) > 1]
    x = max(varied, key=lambda name: (is_numeric(sweep[name]), len(sweep[name])), default="")
    panels = [name for name in varied if name != x and len(sweep[name]) <= MAX_PANELS][:1]
    numbers = [get_number(level.value) or 0 for level in sweep.get(x, [])] or [0]
    log = "x" if 0 < 30 * min(numbers) < max(numbers) else ""
    figure = FigureSpec("lines", "", x=x, panels=panels, log=log, bounds=context.bounds)
    figure = replace(figure, style=read_style(context.style))
    return [replace(figure, name=name, measures=[[name]]) for name in context.measures]
