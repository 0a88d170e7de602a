"""Gives routers and peers a place in the plane."""

import math
from collections import Counter, defaultdict, deque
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


def span_overlay(
    origin: int, path: Sequence[Sequence[int]], links: Sequence[Sequence[int]]
) -> tuple[dict[int, int], set[int]]:
    """
    Returns each peer's parent in a tree of first the query's messages and then the overlay's links,
    with parents before their children, and the peers that the query reached.
    """
    parents: dict[int, int] = {}

    def grow(pairs: Sequence[Sequence[int]]) -> None:
        onward = defaultdict(list)
        for a, b in pairs:
            onward[a].append(b)
        queue = deque([origin, *parents])
        while queue:
            peer = queue.popleft()
            for other in onward[peer]:
                if other != origin and other not in parents:
                    parents[other] = peer
                    queue.append(other)

    grow(path)
    reached = {origin, *parents}
    grow([*links, *((b, a) for a, b in links)])
    return parents, reached


def place_in_rings(origin: int, parents: dict[int, int]) -> dict[int, Place]:
    """Gives each subtree a wedge in proportion to its leaves, and each depth a ring."""
    leaves: Counter[int] = Counter()
    for peer in reversed(parents):
        leaves[peer] = leaves[peer] or 1
        leaves[parents[peer]] += leaves[peer]
    depths, free = {origin: 0}, {origin: 0}
    places = {origin: (0.0, 0.0)}
    for peer, parent in parents.items():
        depths[peer], free[peer] = depths[parent] + 1, free[parent]
        free[parent] += leaves[peer]
        angle = 2 * math.pi * (free[peer] + leaves[peer] / 2) / leaves[origin]
        places[peer] = depths[peer] * math.cos(angle), depths[peer] * math.sin(angle)
    return places
