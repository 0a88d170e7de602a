"""A study as its file describes it: a grid of points, and what to measure there."""

import itertools
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from .errors import StudyError, unknown
from .expression import evaluate
from .program import Program, change_path

Scalar = bool | int | float | str
Setting = Scalar | list[Scalar]


def get_number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else None


def to_text(value: Scalar) -> str:
    """Returns a value as a flag takes it, without the noise in the last digits of a product."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.14g}" if isinstance(value, float) else str(value)


class Level(NamedTuple):
    """One value of a swept variable: the setting of that name, or a label for several."""

    value: Scalar
    settings: dict[str, Setting]


class Repetition(NamedTuple):
    confidence: float = 0.9
    width: float = 0.05
    min_runs: int = 5
    max_runs: int = 30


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
    min_recall: float = 0.9
    published: dict[str, dict[str, float]] = field(default_factory=dict)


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
        value = self.settings[name]
        items = value if isinstance(value, list) else [value]
        return [re.sub(r"\{\{|\}\}|\{([^{}]*)\}", self._replace, to_text(item)) for item in items]

    def _replace(self, match: re.Match[str]) -> str:
        return match[0][0] if match[1] is None else to_text(evaluate(match[1], self.look_up))


@dataclass(frozen=True)
class Point:
    values: dict[str, Scalar]  # of the swept variables
    settings: dict[str, Setting]
    flags: tuple[str, ...]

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
    variants: dict[str, tuple[str, ...]] = field(default_factory=dict)  # their flags, by name
    points: list[Point] = field(default_factory=list)

    def get_label(self, variable: str) -> str:
        return self.labels.get(variable, variable)

    def get_flags(self, protocol: str, point: Point) -> tuple[str, ...]:
        """A variant's flags overrule those of the point."""
        first, *own = self.variants.get(protocol, (f"--protocol={protocol}",))
        names = {flag.partition("=")[0] for flag in own}
        return (first, *(flag for flag in point.flags if flag.partition("=")[0] not in names), *own)

    def add_variant(
        self, name: str, protocol: str, settings: dict[str, Setting], program: Program
    ) -> None:
        if idle := {key for key in settings if not program.is_flag(key)}:
            raise unknown("setting", min(idle), program.help)
        scope = Scope(settings)
        flags = [flag for key in settings for flag in self._make_flags(key, scope, program)]
        self.variants[name] = (f"--protocol={protocol}", *flags)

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
            flags = [flag for name in settings for flag in self._make_flags(name, scope, program)]
            values = {name: level.value for name, level in zip(self.sweep, levels)}
            self.points.append(Point(values, settings, tuple(flags)))
            for figure in self.figures:
                for formula in figure.formulas.values():
                    evaluate(formula, scope.look_up)
            names |= settings.keys()
            used |= scope.used
        if idle := {name for name in names - used if not program.is_flag(name)}:
            raise unknown("setting", min(idle), program.help)

    def _make_flags(self, name: str, scope: Scope, program: Program) -> list[str]:
        if not program.is_flag(name):
            return []
        try:
            if isinstance(scope.settings[name], list) and not program.is_repeatable(name):
                raise StudyError("it takes one value; lists to sweep go under [sweep]")
            return [
                f"--{name}={change_path(name, text, lambda p: find_input(p, self.path.parent))}"
                for text in scope.expand(name)
            ]
        except StudyError as error:
            raise StudyError(f"{name}: {error}") from None
