"""What a footing is in plan, and what stands on it."""

from __future__ import annotations

from collections import defaultdict
from math import atan2, pi, sqrt
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_ec2.checking.context import Context
from ifc_ec2.checking.foundations.loading import AS_GIVEN, SELF_WEIGHT, Array, Axes
from ifc_ec2.loads.vector import G, Q
from ifc_ec2.model.members import Column, Footing, Member, Pile
from ifc_ec2.model.plan import enclosing_rectangle, merged, polygons

_MOST, _NEARLY_ALL = 0.6, 0.9  # of the load
_SOUNDINGS = 24  # each way
_SQUAT = 3.0  # length over depth
_SMALLEST_SEAT = 0.1  # m
_GIVEN_LOAD_SEAT = 0.3  # the column taken for a load that is given and not modelled


class Box(NamedTuple):
    """A rectangle: `length` runs along x of its axes, which lie at its centre."""

    axes: Axes
    length: float
    width: float


def box_round(shape: BaseGeometry) -> Box:
    """The smallest, with x along its longer side."""
    centre, (x, y), length, width = enclosing_rectangle(shape)
    return Box(Axes((float(centre[0]), float(centre[1])), atan2(y, x)), round(length, 3), round(width, 3))


def extent(shape: BaseGeometry, axes: Axes) -> tuple[Array, Array]:
    """The centre and the sides of a rectangle along `axes` that stands for `shape`, no longer round than it is."""
    points = axes.local(shapely.get_coordinates(shape))
    low, high = points.min(axis=0), points.max(axis=0)
    sides = np.maximum(high - low, _SMALLEST_SEAT)
    return (low + high) / 2, np.maximum(sides * min(shape.convex_hull.length / (2 * sides.sum()), 1), _SMALLEST_SEAT)


def seat(context: Context, footing: Footing) -> BaseGeometry | None:
    """Where the load stands, if it may be taken as one: nearly all comes from one member, or the footing is squat."""
    bearings = context.structure.over(footing)
    weights: dict[Member | str, float] = defaultdict(float)
    for source, loads in context.takedown.received.get(footing, ()):
        weights[source] += 0.0 if source == SELF_WEIGHT else float(loads.total[G] + loads.total[Q])
    members = list(dict.fromkeys(bearing.upper for bearing in bearings))
    is_squat = box_round(footing.outline).length <= _SQUAT * (footing.top - footing.bottom)
    if not members:
        is_central = is_squat or weights[AS_GIVEN] >= _NEARLY_ALL * sum(weights.values())
        return footing.outline.centroid.buffer(_GIVEN_LOAD_SEAT / 2, cap_style="square") if is_central else None
    heaviest = max(members, key=weights.__getitem__)
    is_lone_column = [member for member in members if isinstance(member, Column)] == [heaviest]
    if not is_squat and weights[heaviest] < (_MOST if is_lone_column else _NEARLY_ALL) * sum(weights.values()):
        return None
    parts = polygons(merged(bearing.contact for bearing in bearings if bearing.upper is heaviest))
    if isinstance(heaviest, Column) or not parts:
        return heaviest.foot if isinstance(heaviest, Column) else None
    return max(parts, key=lambda part: part.area) if is_squat or len(parts) == 1 else None


def piles_under(context: Context, member: Member) -> list[Pile]:
    lowers = dict.fromkeys(bearing.lower for bearing in context.structure.under(member))
    return [lower for lower in lowers if isinstance(lower, Pile)]


def pile_diameter(pile: Pile) -> float:
    """In mm. Any other section counts as the circle of its area, whose shaft is no greater."""
    section = pile.section
    return round(1000 * (section.b if section.shape == "circle" else sqrt(4 * section.outline.area / pi)))


def thickness(footing: Footing) -> float:
    """Of a stepped or sloped footing, the mean, and no more than half of it has: a pedestal adds no strength."""
    solid, height = footing.element.body, footing.top - footing.bottom
    mean = solid.volume / solid.plan.area
    if mean >= 0.9 * height:
        return height
    if not solid.is_closed:
        return mean if mean > 0.2 * height else height
    box, shares = solid.rectangle, (np.arange(_SOUNDINGS) + 0.5) / _SOUNDINGS - 0.5
    along, across = (each.reshape(-1, 1) for each in np.meshgrid(shares * box.length, shares * box.width))
    off_diagonals = 1e-6 * box.direction
    points = box.centre + along * box.direction + across * box.direction[::-1] * (-1, 1) + off_diagonals
    depths = solid.depths_at(points)
    return min(mean, float(np.median(depths[depths > 1e-3]))) if (depths > 1e-3).any() else mean


def surplus_weight(footing: Footing) -> float:
    """What it weighs beyond a block of its `thickness`."""
    block = footing.element.unit_weight * footing.outline.area * thickness(footing)
    return 0.0 if footing.element.body.is_prism else max(footing.weight - block, 0.0)
