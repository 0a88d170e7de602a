"""Takes checked values out of TOML tables."""

import math
from collections.abc import Iterable
from typing import Any

from .errors import StudyError, unknown
from .study import Scalar, Setting, get_number


def check_scalar(key: str, value: object) -> Scalar:
    if not isinstance(value, bool | int | float | str) or "\0" in str(value):
        raise StudyError(f"{key}: expected a number, a text, true or false")
    if isinstance(value, float) and not math.isfinite(value):
        raise StudyError(f"{key}: expected a finite number")
    if isinstance(value, int) and abs(value) >= 1 << 64:
        raise StudyError(f"{key}: the number is too large")
    return value


def check_setting(key: str, value: object) -> Setting:
    if isinstance(value, list):
        return [check_scalar(key, item) for item in value]
    return check_scalar(key, value)


def check_choice(kind: str, word: str, choices: Iterable[str]) -> str:
    if word not in choices:
        raise unknown(kind, word, choices)
    return word


class Table:
    """A table that may have only the given keys, if any are given."""

    def __init__(self, name: str, content: object, keys: Iterable[str] | None = None) -> None:
        if not isinstance(content, dict):
            raise StudyError(f"{name}: expected a table")
        self.content: dict[str, Any] = content
        for key in content if keys is not None else ():
            check_choice("key", key, list(keys or ()))

    def get_table(self, key: str, keys: Iterable[str] | None = None) -> "Table":
        return Table(key, self.content.get(key, {}), keys)

    def get_list(self, key: str) -> list[Any]:
        """A single value counts as a list of one."""
        value = self.content.get(key, [])
        return value if isinstance(value, list) else [value]

    def get_text(self, key: str, default: str = "") -> str:
        value = self.content.get(key, default)
        if not isinstance(value, str):
            raise StudyError(f"{key}: expected a text in quotes")
        return value

    def get_switch(self, key: str) -> bool:
        value = self.content.get(key, False)
        if not isinstance(value, bool):
            raise StudyError(f"{key}: expected true or false")
        return value

    def get_names(self, key: str) -> list[str]:
        names = self.get_list(key)
        if not all(isinstance(name, str) for name in names):
            raise StudyError(f"{key}: expected names in quotes")
        return list(dict.fromkeys(names))

    def get_number(self, key: str, default: float, low: float, high: float) -> float:
        number = get_number(check_scalar(key, self.content.get(key, default)))
        if number is None or not low <= number <= high:
            raise StudyError(f"{key}: expected a number from {low:g} to {high:g}")
        return number

    def get_count(self, key: str, default: int, low: int, high: int) -> int:
        number = self.get_number(key, default, low, high)
        if not number.is_integer():
            raise StudyError(f"{key}: expected a whole number")
        return int(number)
