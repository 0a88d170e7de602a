"""The best that each protocol can do in one measure, for each price in another."""

from ..page import Section
from .selection import Cell, Selection
from .tradeoff import draw_pairs, get_title


def draw_frontier(selection: Selection) -> Section:
    (across,), (up,) = selection.spec.measures

    def list_points(cells: list[Cell]) -> list[Cell]:
        (cell,) = cells
        choice = cell.sample.choices.get(cell.protocol)
        return [cell._replace(row=row) for row in choice.frontiers[across, up]] if choice else cells

    text = (
        f"{selection.describe_fixed()}Each point is a setting of a protocol that none of its "
        "others beat in both measures during tuning. It is drawn as measured on other seeds, with "
        f"{selection.study.repetition.confidence * 100:g}% intervals. A protocol with a single "
        "point has one setting that is about the best in both."
    )
    figure = draw_pairs(selection, list_points)
    return Section(selection.spec.name, get_title(selection), text, figure)
