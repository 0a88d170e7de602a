"""The papers' formulas. Study files call them by these names."""

import math
from collections.abc import Callable


def precision(bits: float, selectivity: float) -> float:
    """Real over potential matches of a range on equal bins: the Report's equation 4."""
    if selectivity > 1 - 1 / bits:
        return selectivity
    return bits * selectivity / (bits * selectivity + 1)


def group_match(size: float, chance: float) -> float:
    """The chance that a group has a match, if each peer has one with the given chance."""
    return 1 - math.pow(1 - chance, size)


def chain_hops(length: float, match: float) -> float:
    """The mean hops of a query from the end of a chain of groups, which match by that chance."""
    return length if match == 1 else match * (math.pow(match, length) - 1) / (match - 1)


def bit_escape(size: float, bits: float) -> float:
    """The chance that a change of one bit changes the group's bitmap, as the Report has it."""
    return math.pow(1 - 1 / bits, size - 1)


def update_escape(size: float, bits: float) -> float:
    """The same for a fresh uniform value, which clears one bit and sets another, or neither."""
    both = math.pow(1 - 2 / bits, size - 1)
    return (1 - 1 / bits) * (2 * bit_escape(size, bits) - both)


def maan_hops(peers: float, selectivity: float) -> float:
    """The mean hops for one range: by fingers to its first key, and then along the ring."""
    return 0.5 * math.log2(peers) + 1 + peers * selectivity


FORMULAS: dict[str, Callable[..., float]] = {
    formula.__name__: formula
    for formula in (precision, group_match, chain_hops, bit_escape, update_escape, maan_hops)
}
