"""A map of two variables, with a region for each protocol that wins somewhere."""

import itertools
import math
from collections.abc import Iterator

from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from ..contest import Outcome, decide, is_tied
from ..measures import MEASURES
from ..page import Section, TextTable
from ..service import describe_bounds
from ..words import join, round_off
from .palette import get_color
from .selection import Cell, Selection, write_value
from .sheet import MAX_COLUMNS, Axes, add_legend, label_axes, make_grid, wrap

Place = tuple[int, int]
CELL_INCHES = (0.55, 0.36)
CLOSE = 1.3  # a lead by less than this factor is drawn pale
STRONG, PALE = 0.62, 0.25  # how much of its colour a cell has
TIE = {"hatch": "////", "edgecolor": "#999", "linewidth": 0}
DOTS = {"color": "k", "markersize": 2.6, "linestyle": "none"}
REFERENCE_MARKERS = "os^D"


def lighten(color: str, share: float) -> tuple[float, ...]:
    return tuple(1 - share * (1 - part) for part in to_rgb(color))


def write_factor(factor: float) -> str:
    return "∞" if math.isinf(factor) else round_off(factor, 3)


def name_winner(outcome: Outcome) -> str:
    return outcome.ranking[0][0] if outcome.ranking else outcome.unknown or "none"


def find_regions(names: dict[Place, str]) -> Iterator[set[Place]]:
    left = set(names)
    while left:
        region: set[Place] = set()
        border = {min(left)}
        while border:
            x, y = place = border.pop()
            region.add(place)
            beside = {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)} & (left - region)
            border |= {other for other in beside if names[other] == names[place]}
        left -= region
        yield region


def find_label_place(region: set[Place]) -> tuple[float, float, int]:
    """Returns the middle and the width of the longest row of cells, the most central if several."""
    middle = sum(y for _, y in region) / len(region)
    stretches = []
    for x, y in sorted(region):
        if (x - 1, y) not in region:
            width = next(n for n in itertools.count(1) if (x + n, y) not in region)
            stretches.append((x + (width - 1) / 2, y, width))
    return max(stretches, key=lambda stretch: (min(stretch[2], 3), -abs(stretch[1] - middle)))


def draw_map(axes: Axes, outcomes: dict[Place, Outcome], columns: int) -> None:
    names = {place: name_winner(outcome) for place, outcome in outcomes.items()}
    for (x, y), outcome in outcomes.items():
        clear = not outcome.tied and (outcome.margin or math.inf) >= CLOSE
        color = get_color(names[x, y]) if outcome.ranking else "#eee"
        look = {"facecolor": lighten(color, STRONG if clear else PALE), "linewidth": 0}
        axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, **look | (TIE if outcome.tied else {})))
        for right, up in ((1, 0), (0, 1)):
            if names.get((x + right, y + up), names[x, y]) != names[x, y]:
                xs, ys = (x + 0.5 - up, x + 0.5), (y + 0.5 - right, y + 0.5)
                axes.plot(xs, ys, color="k", linewidth=1, solid_capstyle="projecting")
    sheet = axes.figure
    letters = sheet.count_letters((sheet.panel_inches[0] - 0.7) / columns)
    for region in find_regions(names):
        middle, height, width = find_label_place(region)
        name = wrap(names[min(region)], max(10, letters * width))
        scale = min(1, 1.05 * letters * width / max(map(len, name.split("\n"))))
        size = sheet.style.font_size * max(0.7, scale)
        axes.text(middle, height, name, size=size, ha="center", va="center", linespacing=0.9)


def beats_winner(cell: Cell, measure: str, outcome: Outcome, selection: Selection) -> bool:
    if not outcome.ranking:
        return False
    winner = name_winner(outcome)
    order = decide(cell.sample, [winner, cell.protocol], measure, selection.spec.bounds).ranking
    leads = bool(order) and order[0][0] == cell.protocol
    return leads and not is_tied(cell.sample, winner, cell.protocol, measure)


def describe_outcome(outcome: Outcome, references: list[Cell], measure: str) -> list[str]:
    names = [*(name for name, _ in outcome.ranking), outcome.unknown, ""][:2]
    margin = write_factor(outcome.margin) if outcome.margin else ""
    cells = [*names, join([margin, "tie" if outcome.tied else ""])]
    cells += [join(outcome.excluded), join(outcome.tied)]
    best = outcome.ranking[0][1] if outcome.ranking else 0
    intervals = [cell.estimate(measure).interval for cell in references]
    return cells + [write_factor(each.mean / best) if each and best else "" for each in intervals]


def draw_winners(selection: Selection) -> Section:
    study, spec = selection.study, selection.spec
    xs, ys = selection.list_values(spec.x), selection.list_values(spec.y)
    protocols = [str(name) for name in selection.list_values("protocol")]
    contestants = [name for name in protocols if name not in study.references]
    references = [name for name in protocols if name in study.references]
    markers = dict(zip(references, itertools.cycle(REFERENCE_MARKERS)))
    places = [(panel, names[0]) for panel in selection.list_panels() for names in spec.measures]
    inches = (max(3, CELL_INCHES[0] * len(xs) + 0.75), CELL_INCHES[1] * len(ys) + 0.95)
    columns = len(spec.measures) if 1 < len(spec.measures) <= MAX_COLUMNS else 0
    figure, grid = make_grid(len(places), columns, inches, spec.style)
    header = ["point", "measure", "winner", "second", "margin", "left out", "tied with"]
    header += [f"{name} over the winner" for name in references]
    table = TextTable("All cells", header, [], folded=True)
    for axes, ((title, cells), measure) in zip(grid, places):
        outcomes = {}
        for point in selection.split(cells, [spec.x, spec.y]):
            first = point[0]
            x, y = xs.index(first.get(spec.x)), ys.index(first.get(spec.y))
            outcomes[x, y] = outcome = decide(first.sample, contestants, measure, spec.bounds)
            beside = [cell for cell in point if cell.protocol in references]
            for number, cell in enumerate(beside):
                if beats_winner(cell, measure, outcome, selection):
                    axes.plot(x + 0.38 - 0.16 * number, y + 0.34, markers[cell.protocol], **DOTS)
            where = join([title, selection.describe(first, [spec.x, spec.y])])
            table.rows.append([where, measure, *describe_outcome(outcome, beside, measure)])
        draw_map(axes, outcomes, len(xs))
        label_axes(axes, study.get_label(spec.x), study.get_label(spec.y), title)
        axes.set_title(f"{MEASURES[measure].label}\n{axes.get_title()}".strip())
        axes.set_xticks(range(len(xs)), [wrap(write_value(x), 8) for x in xs], size="small")
        axes.set_yticks(range(len(ys)), [wrap(write_value(y), 14) for y in ys], size="small")
        axes.set(xlim=(-0.5, len(xs) - 0.5), ylim=(-0.5, len(ys) - 0.5))
        axes.tick_params(length=0)
        axes.spines[:].set_visible(True)
    pale = lighten("#555", PALE)
    legend = {
        f"leads by a factor of {CLOSE} or more": Patch(facecolor=lighten("#555", STRONG)),
        "leads by less": Patch(facecolor=pale),
        "tie": Patch(facecolor=pale, **TIE),
    }
    legend |= {f"{n} does better": Line2D([], [], marker=m, **DOTS) for n, m in markers.items()}
    add_legend(figure, legend)
    text = (
        f"{selection.describe_fixed()}Each region names the best of {join(contestants)}. Only "
        f"those that give this service compete: {describe_bounds(spec.bounds)}. A tie is where the "
        f"{study.repetition.confidence * 100:g}% interval of the difference between the best and "
        "any other that competes, timeline by timeline, holds 0."
    )
    return Section(spec.name, spec.title or "Which protocol wins where", text, figure, [table])
