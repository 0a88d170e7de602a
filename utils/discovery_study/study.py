"""A study as its file describes it: a grid of points, and what to measure there."""

import functools
import itertools
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .errors import StudyError, unknown
from .expression import evaluate
from .intervals import ENOUGH_RUNS
from .program import Program, change_path
from .service import USUAL_BOUNDS, Bounds

Scalar = bool | int | float | str
Setting = Scalar | list[Scalar]


def get_number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else None


def to_text(value: Scalar) -> str:
    """Returns a value as a flag takes it, without the noise in the last digits of a product."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.14g}" if isinstance(value, float) else str(value)


def list_texts(value: Setting) -> list[str]:
    return [to_text(item) for item in (value if isinstance(value, list) else [value])]


class InheritedText(str):
    """A text from a study that this one extends. A path in it counts from that study's folder."""

    folder: Path


class Level(NamedTuple):
    """One value of a swept variable: the setting of that name, or a label for several."""

    value: Scalar
    settings: dict[str, Setting]


class Repetition(NamedTuple):
    confidence: float = 0.9
    width: float = 0.05
    min_runs: int = ENOUGH_RUNS
    max_runs: int = 30
    tuning_runs: int = 3


class Style(NamedTuple):
    """The look of a figure. Lengths are in inches, and 0 leaves one to the figure."""

    width: float = 0
    height: float = 0
    font: str = "DejaVu Sans"
    font_size: float = 9
    legend: str = "below"
    columns: int = 0


@dataclass(frozen=True)
class FigureSpec:
    """A [[figure]] table; the manual explains the fields."""

    kind: str
    name: str
    title: str = ""
    x: str = ""
    y: str = ""
    measures: list[list[str]] = field(default_factory=list)  # those in one list share their axes
    panels: list[str] = field(default_factory=list)
    where: dict[str, list[Scalar]] = field(default_factory=dict)
    log: str = ""
    formulas: dict[str, str] = field(default_factory=dict)  # by label
    fit: str = ""
    crossings: bool = False
    bounds: Bounds = field(default_factory=lambda: USUAL_BOUNDS)
    published: dict[str, dict[str, float]] = field(default_factory=dict)
    style: Style = Style()


class Scope:
    """The settings at one point, with the {expressions} in them worked out."""

    def __init__(self, settings: Mapping[str, Setting]) -> None:
        self.settings = settings
        self.used: set[str] = set()  # by expressions
        self._open: list[str] = []

    def look_up(self, name: str) -> float:
        if name not in self.settings:
            raise unknown("name", name, self.settings)
        if name in self._open:
            raise StudyError(f"{name} is defined by itself")
        self.used.add(name)
        self._open.append(name)
        text = ",".join(self.expand(name))
        self._open.pop()
        try:
            return float(text)
        except ValueError:
            raise StudyError(f"{name} is {text!r}, and an expression needs a number") from None

    def expand(self, name: str) -> list[str]:
        texts = list_texts(self.settings[name])
        return [re.sub(r"\{\{|\}\}|\{([^{}]*)\}", self._replace, text) for text in texts]

    def _replace(self, match: re.Match[str]) -> str:
        return match[0][0] if match[1] is None else to_text(evaluate(match[1], self.look_up))


class Variant(NamedTuple):
    protocol: str
    settings: dict[str, Setting]  # which overrule those of a point, also in expressions
    options: str = ""  # what tells a candidate from the others of its protocol

    def describe(self) -> str:
        own = [f"{name} = {','.join(list_texts(value))}" for name, value in self.settings.items()]
        return self.protocol + (" with " + ", ".join(own) if own else "")


@dataclass(frozen=True)
class Point:
    values: dict[str, Scalar]  # of the swept variables
    settings: dict[str, Setting]
    flags: tuple[str, ...]
    variant_flags: dict[str, tuple[str, ...]]  # all flags of each variant

    def describe(self) -> str:
        return ", ".join(f"{name} = {to_text(value)}" for name, value in self.values.items())


def find_input(path: str, folder: Path) -> str:
    """Returns the whole path of an input that a study file in that folder names."""

    def look_up(match: re.Match[str]) -> str:
        if not os.environ.get(match[1]):
            raise StudyError(f"{path} needs the environment variable {match[1]}")
        return os.path.abspath(os.environ[match[1]])

    found = folder / os.path.expanduser(re.sub(r"^\$(\w+)(?=/|$)", look_up, path))
    if not (found.is_file() or found.is_dir()):
        raise StudyError(f"there is no file or folder {found}")
    return str(found.resolve())


@dataclass
class Study:
    path: Path
    name: str
    title: str
    about: str
    protocols: list[str]
    references: list[str]  # protocols that are shown, but do not compete
    measures: list[str]  # whose intervals must be narrow
    reported: list[str]  # those, and all others that are shown
    settings: dict[str, Setting]
    sweep: dict[str, list[Level]]
    labels: dict[str, str]
    repetition: Repetition
    figures: list[FigureSpec]
    bounds: Bounds  # of the service that is required
    variants: dict[str, Variant] = field(default_factory=dict)  # the candidates too
    candidates: dict[str, list[str]] = field(default_factory=dict)  # by tuned protocol
    points: list[Point] = field(default_factory=list)

    @property
    def frontiers(self) -> list[tuple[str, str]]:
        """The pairs of measures whose frontier is drawn."""
        drawn = [figure.measures for figure in self.figures if figure.kind == "frontier"]
        return [(x, y) for (x,), (y,) in drawn]

    def get_options(self, row: str) -> str:
        return self.variants[row].options if row in self.variants else ""

    def get_label(self, variable: str) -> str:
        return self.labels.get(variable, variable)

    def get_settings(self, protocol: str, point: Point) -> dict[str, Setting]:
        variant = self.variants.get(protocol)
        return point.settings | variant.settings if variant else point.settings

    def get_flags(self, protocol: str, point: Point) -> tuple[str, ...]:
        if variant := self.variants.get(protocol):
            return (f"--protocol={variant.protocol}", *point.variant_flags[protocol])
        return (f"--protocol={protocol}", *point.flags)

    def make_points(self, program: Program) -> None:
        names: set[str] = set()
        used: set[str] = set()
        for levels in itertools.product(*self.sweep.values()):
            swept: dict[str, Setting] = {}
            for level in levels:
                if twice := swept.keys() & level.settings.keys():
                    raise StudyError(f"two swept variables set {min(twice)}")
                swept |= level.settings
            settings = self.settings | swept
            scope = Scope(settings)
            scopes = {name: Scope(settings | own.settings) for name, own in self.variants.items()}
            values = {name: level.value for name, level in zip(self.sweep, levels)}
            flags = self._make_all_flags(scope, program)
            own_flags = {name: self._make_all_flags(scopes[name], program) for name in scopes}
            self.points.append(Point(values, settings, flags, own_flags))
            for each in (scope, *scopes.values()):
                for figure in self.figures:
                    for formula in figure.formulas.values():
                        evaluate(formula, each.look_up)
                names |= each.settings.keys()
                used |= each.used
        if idle := {name for name in names - used if not program.is_flag(name)}:
            raise unknown("setting", min(idle), program.help)

    def _make_all_flags(self, scope: Scope, program: Program) -> tuple[str, ...]:
        lists = [self._make_flags(name, scope, program) for name in scope.settings]
        return tuple(itertools.chain(*lists))

    def _make_flags(self, name: str, scope: Scope, program: Program) -> list[str]:
        if not program.is_flag(name):
            return []
        setting = scope.settings[name]
        flags = []
        try:
            if isinstance(setting, list) and setting and not program.is_repeatable(name):
                raise StudyError("it takes one value; lists to sweep go under [sweep]")
            values = setting if isinstance(setting, list) else [setting]
            for value, text in zip(values, scope.expand(name)):
                folder = value.folder if isinstance(value, InheritedText) else self.path.parent
                find = functools.partial(find_input, folder=folder)
                flags.append(f"--{name}={change_path(name, text, find)}")
            return flags
        except StudyError as error:
            raise StudyError(f"{name}: {error}") from None
