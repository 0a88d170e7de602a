"""Reads the tables of a study file that hold settings, or lists of them."""

import re

from .errors import StudyError
from .study import Level, Setting, to_text
from .tables import Table, check_scalar, check_setting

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
            raise StudyError(f"{variable!r} cannot name a variable")
        texts = {to_text(level.value) for level in levels}
        if not levels or len(levels) != min(len(texts), len({level.value for level in levels})):
            raise StudyError(f"{variable}: expected values to sweep, each once")
        sweep[variable] = levels
    return sweep
