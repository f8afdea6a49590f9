"""Makes concrete that several members share weigh once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.model.plan import Area, near_pairs

Levels = tuple[float, float]
_Filled = tuple[float, float, Area]  # from and to a share of a block's height


class Block(NamedTuple):
    """A member as a prism, level or sloping."""

    outline: Area
    levels: Levels  # lowest and highest
    levels_at: Callable[[np.ndarray], Levels] | None = None  # at a point in plan, where it slopes
    solid: bool = True  # an open steel section takes nothing from its neighbours


def kept_shares(blocks: Sequence[Block], ranks: Sequence[object], first_giving: int = 0) -> list[float]:
    """The share of each block that no earlier one fills. Those before `first_giving` keep all.

    Blocks of one rank come together, and halve what they share: the mean is taken of their order and its reverse.
    """
    outlines = np.array([block.outline for block in blocks], dtype=object)
    levels = [(block.levels[0] + 1e-3, block.levels[1] - 1e-3) for block in blocks]
    pairs = near_pairs(list(outlines[first_giving:]), levels[first_giving:], list(outlines), levels, 0.0)
    pairs = [(i + first_giving, j) for i, j in pairs if j != i + first_giving and blocks[j].solid]
    pairs = [(i, j) for i, j in pairs if j < i or ranks[i] == ranks[j]]
    shares = [1.0] * len(blocks)
    if not pairs:
        return shares
    giving, taking = np.array(pairs).T
    shared = shapely.intersection(outlines[giving], outlines[taking])
    filled: dict[int, dict[int, _Filled]] = defaultdict(dict)
    for n in np.flatnonzero(shapely.area(shared) > 1e-6).tolist():
        i, j = pairs[n]
        own, other = (_levels(blocks[k], shared[n]) for k in (i, j))
        low, high = ((min(max(level, own[0]), own[1]) - own[0]) / (own[1] - own[0]) for level in other)
        if high > low + 1e-6:
            filled[i][j] = round(low, 6), round(high, 6), shared[n]
    for i, parts in filled.items():
        lost = _volume([part for j, part in parts.items() if j < i])
        if any(ranks[j] == ranks[i] for j in parts):
            lost = (lost + _volume([part for j, part in parts.items() if j > i or ranks[j] != ranks[i]])) / 2
        shares[i] = max(1 - lost / blocks[i].outline.area, 0.0)
    return shares


def _volume(parts: Sequence[_Filled]) -> float:
    """Of their union, in a block of unit height."""
    volume = 0.0
    for low, high in pairwise(sorted({share for part in parts for share in part[:2]})):
        areas = [area for start, end, area in parts if start <= low and end >= high]
        volume += (high - low) * (areas[0] if len(areas) == 1 else shapely.union_all(areas)).area
    return volume


def _levels(block: Block, where: Area) -> Levels:
    return block.levels_at(shapely.get_coordinates(where.centroid)[0]) if block.levels_at else block.levels
