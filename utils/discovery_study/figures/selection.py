"""Picks the results that a figure shows, and sorts them into panels and curves."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..sample import Estimate, Sample
from ..service import Bounds
from ..study import FigureSpec, Scalar, Study, get_number, to_text
from ..words import abbreviate, join


class Cell(NamedTuple):
    """One protocol at one point."""

    sample: Sample
    protocol: str
    row: str = ""  # if it is not the one that is tuned for the measure in question

    def get(self, variable: str) -> Scalar:
        return self.protocol if variable == "protocol" else self.sample.point.values[variable]

    def estimate(self, measure: str) -> Estimate:
        return self.sample.estimate(self.get_row(measure), measure)

    def get_values(self, measure: str) -> list[float | None]:
        return self.sample.get_values(self.get_row(measure), measure)

    def get_row(self, measure: str = "") -> str:
        return self.row or self.sample.get_row(self.protocol, measure)

    def find_misses(self, measure: str, bounds: Bounds) -> dict[str, float]:
        """Returns where the row that stands for the measure misses the required service."""
        return self.sample.find_misses(self.get_row(measure), bounds)


def write_value(value: Scalar) -> str:
    number = get_number(value)
    return to_text(value) if number is None or 0 < abs(number) < 1e-6 else abbreviate(number)


class Selection:
    def __init__(self, study: Study, spec: FigureSpec, samples: list[Sample]) -> None:
        self.study = study
        self.spec = spec
        cells = [Cell(sample, protocol) for protocol in study.protocols for sample in samples]
        self.cells = [
            cell
            for cell in cells
            if all(cell.get(variable) in values for variable, values in spec.where.items())
        ]
        placed = (spec.x, spec.y, *spec.panels)
        # The variables that the curves of one protocol in one panel differ by.
        self.loose = [
            name for name in study.sweep if name not in placed and len(self.list_values(name)) > 1
        ]

    def list_values(self, variable: str) -> list[Scalar]:
        return list(dict.fromkeys(cell.get(variable) for cell in self.cells))

    def describe(self, cell: Cell, variables: Iterable[str]) -> str:
        """A text speaks for itself, and a number or switch needs its variable's name."""
        return join(
            [
                value
                if isinstance(value := cell.get(name), str) and name not in self.study.labels
                else f"{self.study.get_label(name)} = {write_value(value)}"
                for name in variables
            ]
        )

    def split(self, cells: Sequence[Cell], variables: Sequence[str]) -> list[list[Cell]]:
        groups: dict[tuple[Scalar, ...], list[Cell]] = {}
        for cell in cells:
            groups.setdefault(tuple(map(cell.get, variables)), []).append(cell)
        return list(groups.values())

    def list_panels(self) -> list[tuple[str, list[Cell]]]:
        """The last variable changes fastest."""
        orders = {name: self.list_values(name) for name in self.spec.panels}
        panels = self.split(self.cells, self.spec.panels)
        panels.sort(key=lambda cells: [orders[name].index(cells[0].get(name)) for name in orders])
        return [(self.describe(cells[0], self.spec.panels), cells) for cells in panels]

    def has_stale_answers(self) -> bool:
        return any(any(cell.get_values("stale")) for cell in self.cells)

    def describe_fixed(self) -> str:
        """Returns a sentence on the swept variables that the figure holds still."""
        fixed = [name for name in self.study.sweep if len(self.list_values(name)) == 1]
        return f"At {self.describe(self.cells[0], fixed)}. " if fixed else ""
