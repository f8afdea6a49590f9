"""The plan of a floor round a loaded area: its edges, openings and neighbours. Units: mm."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifc_ec2.codes.punching import Position
from ifc_ec2.design.punching.perimeters import OPENING_REACH, Edge, Perimeters, Vector, are_opposite
from ifc_ec2.design.punching.shape import MEASURED_AT

JOINT = 30.0  # gaps up to twice this, in a slab or between it and a column, are taken as concrete
_CLEARANCE = 5.0  # of slab beside a face, for it to count in u0


def in_mm(geometry: BaseGeometry) -> BaseGeometry:
    return shapely.transform(geometry, lambda points: np.round(points * 1000, 1))


def in_metres(geometry: BaseGeometry) -> BaseGeometry:
    return shapely.transform(geometry, lambda points: points / 1000)


class Plan(NamedTuple):
    """A floor with the concrete of its supports put back where the slab is cut round them."""

    whole: BaseGeometry
    filled: BaseGeometry  # without its openings
    rim: BaseGeometry  # all its edges
    openings: tuple[Polygon, ...]


def plan_of(outline: BaseGeometry, supports: Sequence[BaseGeometry]) -> Plan:
    """From shapes in metres."""
    joined = shapely.union_all(shapely.make_valid([in_mm(shape) for shape in (outline, *supports)]))
    closed = joined.buffer(JOINT, join_style="mitre").buffer(-JOINT, join_style="mitre").simplify(1.0)
    parts = shapely.get_parts(closed)
    filled = shapely.union_all([Polygon(part.exterior) for part in parts])
    openings = tuple(Polygon(ring) for part in parts for ring in part.interiors)
    return Plan(closed, filled, closed.boundary, openings)


class Site:
    """The perimeters of one loaded area at one effective depth, measured as they are asked for."""

    def __init__(self, plan: Plan, loaded: BaseGeometry, others: BaseGeometry | None, d: float, kind: str) -> None:
        self.d, is_wall = d, kind.startswith("wall")
        near = [opening for opening in plan.openings if shapely.dwithin(opening, loaded, OPENING_REACH * d)]
        centre = loaded.convex_hull.centroid
        # Tangents from the centre mean nothing where an opening lies behind a wall or wraps round a column.
        as_edges = [
            opening
            for opening in near
            if opening.convex_hull.intersects(centre) or (is_wall and shapely.dwithin(opening, loaded, 2 * JOINT))
        ]
        slab = plan.filled.difference(shapely.union_all(as_edges)) if as_edges else plan.filled
        holes = [hole for hole in near if hole not in as_edges]
        # Out to two edges, a perimeter would hold the very slab whose load the corner of a wall takes.
        self.perimeters = Perimeters(loaded, d, slab, holes, others, 1 if kind == "wall corner" else 3)
        self.u1, self.edges = self.perimeters.at_each([2 * d])[0]

    @property
    def position(self) -> Position:
        return "internal" if not self.edges else "edge" if len(self.edges) == 1 else "corner"

    @property
    def is_shut_in(self) -> bool:
        """Edges and other supports leave it no perimeter to speak of."""
        return bool(self.u1.length < self.d / 2 or self.u0 < 1)

    @property
    def is_one_way(self) -> bool:
        """The slab is a strip that does not wrap round the loaded area, so a moment passes by bending."""
        return bool(self.u1.length < self.perimeters.hull.length / 2)

    @cached_property
    def sides(self) -> tuple[Vector, Vector]:
        """Of the least rectangle round the loaded area, the shorter first."""
        corners = shapely.get_coordinates(shapely.oriented_envelope(self.perimeters.hull))
        short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: float(side @ side))
        return short, long

    @property
    def is_blade(self) -> bool:
        """It is a wall by its shape (5.3.1(7)), so the rules for edge and corner columns do not fit it."""
        return bool(np.hypot(*self.sides[1]) > 4.01 * np.hypot(*self.sides[0]))

    @cached_property
    def u0(self) -> float:
        """6.4.5(3), with what a slab that passes the column adds."""
        faces, overhang = self.perimeters.faces(_CLEARANCE), [edge.gap for edge in self.edges]
        if self.is_blade:
            return faces
        if len(self.edges) == 1:
            return min(faces, self.extent(across(self.edges[0])) + 3 * self.d + 2 * overhang[0])
        if len(self.edges) == 2 and not are_opposite(*self.edges):
            return min(faces, 3 * self.d + sum(overhang))
        return faces

    @cached_property
    def table(self) -> tuple[tuple[float, float], ...]:
        return self._measured(MEASURED_AT)

    @cached_property
    def basic_table(self) -> tuple[tuple[float, float], ...]:
        """u1 alone."""
        return self._measured([2.0])

    def extent(self, direction: Vector) -> float:
        """Of the loaded area."""
        return float(np.ptp(shapely.get_coordinates(self.perimeters.hull) @ direction))

    def _measured(self, multiples: Sequence[float]) -> tuple[tuple[float, float], ...]:
        distances = [round(n * self.d, 1) for n in multiples]
        lengths = self.perimeters.lengths(distances)
        return tuple((distance, float(int(length))) for distance, length in zip(distances, lengths, strict=True))


def across(edge: Edge) -> Vector:
    """Along the edge."""
    return np.array([-edge.towards[1], edge.towards[0]])


site_of = lru_cache(maxsize=2048)(Site)
