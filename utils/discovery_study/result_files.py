"""Reads what discovery-sim writes."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .errors import StudyError

FORMAT = 1
SERIES_COLUMNS = ("startSeconds", "seconds", "expected", "recalled", "totalBytes")


def read_json(path: Path) -> dict[str, Any]:
    try:
        content = json.loads(path.read_bytes())
    except ValueError as error:
        raise StudyError(f"{path}: {error}") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise StudyError(f"{path}: expected results of format {FORMAT}")
    return content


def read_rows(path: Path, *columns: str) -> Iterator[tuple[str, list[float | None]]]:
    """Yields the protocol of each row, and its numbers in those columns."""
    csv.field_size_limit(1 << 30)  # for the text of a query
    with open(path, newline="", encoding="utf-8-sig", errors="replace") as file:
        reader = csv.reader(file)
        try:
            header: list[str] = next(reader, [])
            if missing := [name for name in ("protocol", *columns) if name not in header]:
                raise StudyError(f"{path}: there is no column {missing[0]}")
            first, *places = map(header.index, ("protocol", *columns))
            for row in filter(None, reader):
                yield row[first], [float(row[place]) if row[place] else None for place in places]
        except (csv.Error, IndexError, ValueError) as error:
            raise StudyError(f"{path}, line {reader.line_num}: {error}") from None


def thin(values: list[float], count: int) -> list[float]:
    """Returns that many evenly spaced quantiles, from the least value to the greatest."""
    ranked = sorted(values)
    places = (round(i * (len(ranked) - 1) / (count - 1)) for i in range(count))
    return [ranked[place] for place in places] if ranked else []
