"""Puts the weight of what is not structure (partitions, cladding, finishes, stairs) on the members under it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_ec2.loads.flow import Applied
from ifc_ec2.loads.structure.tolerances import GAP
from ifc_ec2.loads.structure.uprights import Leg, legs_of
from ifc_ec2.loads.uses import imposed
from ifc_ec2.loads.vector import COMPONENTS, AreaLoad, Load, PointLoads, permanent
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Floor, Footing, Member, Pile, footprint, levels
from ifc_ec2.model.plan import as_area, centre_of, points_along, stations
from ifc_ec2.model.structure import Structure

STAIR_IMPOSED_KPA = 3.0
_BESIDE = 0.5  # m; cladding this far outside a floor's edge still hangs on it
_FURTHEST = 3.0  # m; fixings and stringers that are not modelled reach no further
_SPACING = 0.4
_DIAGONALS = np.array([[1, 1, -1, -1], [1, -1, 1, -1]])


@dataclass
class Carried:
    structure: Structure
    on_members: dict[Member, list[Applied]] = field(default_factory=lambda: defaultdict(list))
    on_areas: dict[Floor, list[AreaLoad]] = field(default_factory=lambda: defaultdict(list))
    on_ground: Load = field(default_factory=lambda: np.zeros(COMPONENTS))
    adrift: dict[Element, Load] = field(default_factory=dict)
    wall_lines: dict[Member, list[shapely.LineString]] = field(default_factory=lambda: defaultdict(list))

    def __post_init__(self) -> None:
        self._members = [member for member in self.structure.members if not isinstance(member, Pile)]
        self._plans = np.array([footprint(member) for member in self._members], dtype=object)
        self._levels = np.array([levels(member) for member in self._members]).reshape(-1, 2)
        self._tree = shapely.STRtree(self._plans)
        self._is_floor = np.array([isinstance(member, Floor) for member in self._members], dtype=bool)
        self._is_seat = np.array([isinstance(m, Floor | Beam | Footing) for m in self._members], dtype=bool)
        shapely.prepare(self._plans)

    def add(self, element: Element) -> None:
        weight = permanent(element.unit_weight * element.body.volume)
        if element.is_stair:
            self._stair(element, weight)
        elif element.kind == "wall":
            self._wall(element, weight)
        elif element.kind == "slab":
            self._finish(element, weight)
        else:
            self._nearest(element, "fittings and cladding", centre_of(element.body.plan), element.body.bottom, weight)

    def _wall(self, element: Element, weight: Load) -> None:
        legs = legs_of(element)
        volumes = np.array([leg.elevation.area * leg.thickness for leg in legs])
        for leg, share in zip(legs, volumes / volumes.sum(), strict=True):
            along = stations(0, leg.axis.length, _SPACING)
            points = points_along(leg.axis, along)
            half = leg.axis.length / len(along) / 2
            strips = shapely.area(
                shapely.intersection(leg.elevation, shapely.box(along - half, -1e5, along + half, 1e5))
            )
            loads = np.outer(strips / strips.sum() * share, weight)
            placed: dict[int, list[tuple[int, float]]] = defaultdict(list)
            for n, seats in enumerate(self._seats(leg, points)):
                if not seats:
                    self._nearest(element, "walls", points[n], leg.bottom, loads[n])
                tops = [level for level, _ in seats[1:]] + [leg.top]
                for k, (level, member) in enumerate(seats):
                    placed[member].append((n, (tops[k] - (level if k else leg.bottom)) / (leg.top - leg.bottom)))
            for member, parts in placed.items():
                rows, shares = map(np.array, zip(*parts, strict=True))
                self._put(member, "walls", points[rows], loads[rows] * shares[:, None])
                self.wall_lines[self._members[member]].append(leg.axis)

    def _seats(self, leg: Leg, points: NDArray[np.float64]) -> Iterator[list[tuple[float, int]]]:
        """For each point, the member that takes the wall at each level that it passes, from the bottom up."""
        near = self._tree.query(leg.outline, "dwithin", _BESIDE)
        tops = self._levels[near, 1]
        at_foot = (tops > leg.bottom - 0.6) & (self._levels[near, 0] < leg.bottom + GAP)
        passing = (tops > leg.bottom) & (tops < leg.top - 0.6) & self._is_seat[near]
        near = np.sort(near[(at_foot & (self._is_seat[near] | (tops < leg.bottom + GAP))) | passing])
        distances = shapely.distance(self._plans[near][None, :], shapely.points(points)[:, None]) - leg.thickness / 2
        # A beam under the wall takes it before the slab does, and anything under it before what is beside it.
        costs = np.where(distances < 0, self._is_floor[near] * 0.01 + ~self._is_seat[near] * 0.005, distances + 0.02)
        # Where two cross under it, the one that it runs along.
        lines = ~self._is_floor[near]
        costs[:, lines] -= (
            1e-3 * shapely.area(shapely.intersection(self._plans[near[lines]], leg.outline)) / leg.outline.area
        )
        tops = self._levels[near, 1].clip(leg.bottom, leg.top)
        for row in costs:
            seats: list[tuple[float, int]] = []
            for k in np.argsort(row, kind="stable"):
                if row[k] < _BESIDE and all(abs(tops[k] - level) > 1.0 for level, _ in seats):
                    seats.append((float(tops[k]), int(near[k])))
            yield sorted(seats)

    def _finish(self, element: Element, weight: Load) -> None:
        solid = element.body
        left = solid.plan
        near = self._tree.query(left, "intersects")
        near = near[
            self._is_floor[near]
            & (self._levels[near, 0] < solid.top + 1.5)
            & (self._levels[near, 1] > solid.bottom - 1.0)
        ]
        for n in sorted(near, key=lambda n: (abs(self._levels[n, 1] - solid.bottom), n)):
            floor = self._members[n]
            assert isinstance(floor, Floor)
            if not (area := as_area(left.intersection(floor.outline))).is_empty:
                self.on_areas[floor].append(AreaLoad("finishes as modelled", area, weight / solid.plan.area))
                left = as_area(left.difference(area))
        if not left.is_empty:
            self._spread(element, "finishes as modelled", left, weight * left.area / solid.plan.area)

    def _spread(self, element: Element, source: str, area: shapely.Geometry, load: Load) -> None:
        left, low, right, high = area.bounds
        step = max(2.0, area.area**0.5 / 10)
        x, y = (grid.ravel() for grid in np.meshgrid(np.arange(left, right, step), np.arange(low, high, step)))
        cells = shapely.intersection(area, shapely.box(x, y, x + step, y + step))
        for cell in cells[shapely.area(cells) > 0]:
            self._nearest(element, source, centre_of(cell), element.body.bottom, load * cell.area / area.area)

    def _stair(self, element: Element, weight: Load) -> None:
        """Half goes to the floor at its foot and half to the floor at its head, at the corners of each end."""
        solid = element.body
        if element.ifc_class not in ("IfcMember", "IfcPlate"):
            weight = weight + imposed(STAIR_IMPOSED_KPA * solid.plan.area, "B", reducible=False)
        for level in (solid.bottom, solid.top):
            end = solid.vertices[np.abs(solid.vertices[:, 2] - level) < 0.25, :2]
            corners = end[(end @ _DIAGONALS).round(4).argmax(axis=0)]
            for point, count in zip(*np.unique(corners, axis=0, return_counts=True), strict=True):
                self._nearest(element, "stairs", point, level, weight * count / 8, reach=2 * _FURTHEST)

    def _nearest(
        self,
        element: Element,
        source: str,
        point: NDArray[np.float64],
        level: float,
        load: Load,
        reach: float = _FURTHEST,
    ) -> None:
        """On the nearest member; else on the ground where it is that low; else on nothing."""
        spot = shapely.Point(point)
        near = np.sort(self._tree.query(spot, "dwithin", reach))
        rise = np.maximum(np.maximum(self._levels[near, 0] - level, level - self._levels[near, 1]), 0)
        near, rise = near[rise < reach], rise[rise < reach]
        distances = np.hypot(shapely.distance(self._plans[near], spot), rise)
        if level < self.structure.ground_level + 0.6 and not (distances < _BESIDE).any():
            self.on_ground += load
        elif len(near) and distances.min() < reach:
            best = near[np.argmin(np.round(distances, 3) + 0.2 * ~self._is_seat[near])]
            self._put(
                best, source, shapely.get_coordinates(shapely.shortest_line(self._plans[best], spot))[:1], load[None]
            )
        else:
            self.adrift[element] = self.adrift.get(element, 0) + load

    def _put(self, index: int, source: str, points: NDArray[np.float64], loads: Load) -> None:
        member = self._members[index]
        if isinstance(member, Floor) and not (inside := shapely.intersects_xy(member.outline, *points.T)).all():
            edge = shapely.get_coordinates(shapely.shortest_line(member.outline, shapely.points(points)))[::2]
            points = np.where(inside[:, None], points, edge)
        self.on_members[member].append(Applied(source, PointLoads(points, loads)))
