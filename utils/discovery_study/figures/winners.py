"""A map of two variables, with the winner and its margin in each cell."""

import math

from matplotlib.colors import to_rgb
from matplotlib.patches import Patch, Rectangle

from ..contest import Outcome, decide
from ..measures import MEASURES
from ..page import Section, TextTable
from ..words import join, round_off
from .selection import Cell, Selection, write_value
from .style import MAX_COLUMNS, Axes, add_legend, get_color, label_axes, make_grid, wrap

CELL_INCHES = (0.5, 0.43)
TIE = {"hatch": "///", "edgecolor": "white"}


def lighten(protocol: str) -> tuple[float, ...]:
    """Leaves black text legible on most colours."""
    return tuple(0.75 * part + 0.25 for part in to_rgb(get_color(protocol)))


def write_factor(factor: float, digits: int = 0) -> str:
    digits = digits or (3 if 1 <= factor < 1.1 else 2 if factor >= 0.01 else 1)
    return "∞" if math.isinf(factor) else round_off(factor, digits)


def draw_cell(axes: Axes, x: int, y: int, outcome: Outcome, references: list[float]) -> None:
    if not outcome.ranking:
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor="#eee", edgecolor="white"))
        axes.text(x, y, outcome.unknown[:6] or "none", ha="center", va="center", size=7.5)
        return
    winner = outcome.ranking[0][0]
    look = TIE if outcome.tied else {"edgecolor": "white"}
    axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, facecolor=lighten(winner), **look))
    margin = f"{write_factor(outcome.margin)}×" if outcome.margin else "alone"
    lift = 0.13 if references else 0
    dark = sum(lighten(winner)) < 1.3
    centred = {"ha": "center", "va": "center", "color": "white" if dark else "black"}
    label = f"{winner[:8]}\n{'tie' if outcome.tied else margin}"
    axes.text(x, y + lift, label, size=7.5, linespacing=1, **centred)
    if references:
        axes.text(x, y - 0.32, f"({join([*map(write_factor, references)])})", size=6.5, **centred)


def compare_references(cells: list[Cell], measure: str, outcome: Outcome) -> list[float]:
    best = outcome.ranking[0][1] if outcome.ranking else 0
    intervals = [cell.estimate(measure).interval for cell in cells]
    return [interval.mean / best for interval in intervals if interval and best]


def draw_winners(selection: Selection) -> Section:
    study, spec = selection.study, selection.spec
    xs, ys = selection.list_values(spec.x), selection.list_values(spec.y)
    protocols = [str(name) for name in selection.list_values("protocol")]
    contestants = [name for name in protocols if name not in study.references]
    references = [name for name in protocols if name in study.references]
    places = [(panel, names[0]) for panel in selection.list_panels() for names in spec.measures]
    inches = (CELL_INCHES[0] * len(xs) + 0.75, CELL_INCHES[1] * len(ys) + 0.85)
    columns = len(spec.measures) if 1 < len(spec.measures) <= MAX_COLUMNS else 0
    figure, grid = make_grid(len(places), columns, (max(inches[0], 3), inches[1]))
    header = ["point", "measure", "winner", "second", "margin", "left out", "tied with"]
    table = TextTable("All cells", header, [], folded=True)
    for axes, ((title, cells), measure) in zip(grid, places):
        for point in selection.split(cells, [spec.x, spec.y]):
            first = point[0]
            outcome = decide(first.sample, contestants, measure, spec.min_recall)
            beside = [cell for cell in point if cell.protocol in references]
            x, y = xs.index(first.get(spec.x)), ys.index(first.get(spec.y))
            draw_cell(axes, x, y, outcome, compare_references(beside, measure, outcome))
            names = [*(name for name, _ in outcome.ranking), outcome.unknown, ""][:2]
            margin = write_factor(outcome.margin, 3) if outcome.margin else ""
            table.rows.append(
                [join([title, selection.describe(first, [spec.x, spec.y])]), measure, *names]
                + [join([margin, "tie" if outcome.tied else ""]), join(outcome.excluded)]
                + [join(outcome.tied)]
            )
        label_axes(axes, study.get_label(spec.x), study.get_label(spec.y))
        axes.set_title(f"{MEASURES[measure].label}\n{wrap(title)}".strip())
        axes.set_xticks(range(len(xs)), [wrap(write_value(x), 8) for x in xs], size=8)
        axes.set_yticks(range(len(ys)), [wrap(write_value(y), 14) for y in ys], size=8)
        axes.set(xlim=(-0.5, len(xs) - 0.5), ylim=(-0.5, len(ys) - 0.5))
        axes.tick_params(length=0)
        axes.spines[:].set_visible(False)
    legend = {name: Patch(facecolor=lighten(name)) for name in contestants}
    add_legend(figure, legend | {"tie": Patch(facecolor="#aaa", **TIE)})
    key = "Each cell has the best protocol, and the factor between it and the second. "
    key += f"In brackets: {join(references)} over the best. " if references else ""
    key += f"Only those with a recall of {spec.min_recall:g} or more compete."
    figure.suptitle(wrap(key, int(figure.get_figwidth() * 14)), size=9)
    text = (
        f"{selection.describe_fixed()}A protocol must also complete that share of its queries. "
        f"A tie is where the {study.repetition.confidence * 100:g}% interval of the difference "
        "between the best and any other that competes, timeline by timeline, holds 0."
    )
    return Section(spec.name, spec.title or "Which protocol wins where", text, figure, [table])
