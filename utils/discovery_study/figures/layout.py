"""Gives routers and peers a place in the plane."""

import math
from collections import Counter, deque
from collections.abc import Sequence

import numpy

Place = tuple[float, float]
PIVOTS = 20
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def search(neighbors: list[list[int]], starts: list[int]) -> dict[int, tuple[int, int]]:
    """Returns for each router that is reached its hops from the nearest start, and that start."""
    reached = {start: (0, start) for start in starts}
    queue = deque(starts)
    while queue:
        router = queue.popleft()
        for other in neighbors[router]:
            if other not in reached:
                reached[other] = (reached[router][0] + 1, reached[router][1])
                queue.append(other)
    return reached


def scale_hops(neighbors: list[list[int]]) -> list[Place]:
    """Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling"."""
    size = len(neighbors)
    if size < 3 or not all(neighbors):  # as from a matrix of round trips
        return [spiral(number, 1) for number in range(size)]
    columns: list[list[int]] = []
    nearest = [size] * size
    while len(columns) < min(PIVOTS, size):
        reached = search(neighbors, [nearest.index(max(nearest))])
        columns.append([reached.get(router, (size,))[0] for router in range(size)])
        nearest = [min(pair) for pair in zip(nearest, columns[-1])]
    squares = numpy.array(columns, float).T ** 2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    vectors = numpy.linalg.svd(centred, full_matrices=False)[0]
    return [(float(row[0]), float(row[1])) for row in vectors]


def spiral(number: int, step: float) -> Place:
    radius = step * math.sqrt(number + 0.5)
    return radius * math.cos(number * GOLDEN_ANGLE), radius * math.sin(number * GOLDEN_ANGLE)


def place_routers(
    known: Sequence[Place | None], links: Sequence[Sequence[int]]
) -> tuple[list[Place], bool]:
    """Returns the places, and whether they are longitudes and latitudes."""
    neighbors: list[list[int]] = [[] for _ in known]
    for a, b in links:
        neighbors[a].append(b)
        neighbors[b].append(a)
    placed = {router: place for router, place in enumerate(known) if place}
    reached = search(neighbors, list(placed))
    if 2 * len(placed) < len(known) or len(reached) < len(known):
        return scale_hops(neighbors), False
    return [placed[reached[router][1]] for router in range(len(known))], True


def place_peers(routers: list[Place], router_of_peer: list[int]) -> list[Place]:
    """Spreads the peers of a router around it."""
    extent = max(max(values) - min(values) for values in zip(*routers)) or 1
    homes = [routers[router] for router in router_of_peer]
    step = 0.014 * extent / math.sqrt(max(Counter(homes).values()))
    seen: Counter[Place] = Counter()
    places = []
    for home in homes:
        x, y = spiral(seen[home], step)
        seen[home] += 1
        places.append((home[0] + x, home[1] + y))
    return places
