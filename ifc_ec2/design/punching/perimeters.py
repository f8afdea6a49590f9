"""Control perimeters round a loaded area of any shape, cut by edges and openings. EN 1992-1-1 6.4.2.

Lengths are in any one unit.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import pi
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

Vector = NDArray[np.float64]

OPENING_REACH = 6.0  # of d: openings further from the loaded area do not count
_ARC_SEGMENTS = 12  # in a quarter turn; the chords fall 0.07 % short
_PAST_WALL = 1.003  # more than the chords fall short, so that a perimeter stops cleanly beside a wall
_SAME_SIDE = 0.7  # cosine between the directions of two edges that count as one


class Edge(NamedTuple):
    """A free edge near the loaded area."""

    towards: Vector  # unit vector
    gap: float


class Perimeter(NamedTuple):
    line: BaseGeometry
    edges: tuple[Edge, ...]  # that it runs out to, as in Figure 6.15


class Perimeters:
    """`slab` is None where no edge is near; its holes are edges, and cast no shadow as `openings` do.

    No perimeter passes nearer to `wall`, which stands for any other support, than to `loaded`, or runs out to more than
    `most_edges`.
    """

    def __init__(
        self,
        loaded: BaseGeometry,
        d: float,
        slab: BaseGeometry | None = None,
        openings: Sequence[BaseGeometry] = (),
        wall: BaseGeometry | None = None,
        most_edges: int = 3,
    ) -> None:
        self.hull = loaded.convex_hull
        self.centre = shapely.get_coordinates(self.hull.centroid)[0]
        self.slab, self.wall = slab, wall
        self.openings = [opening for opening in openings if opening.distance(loaded) <= OPENING_REACH * d]
        self._size = self.hull.length / 2
        shadows = [_shadow(self.centre, opening, self._size + 100 * d) for opening in self.openings]
        beside = [shadow for shadow, hole in zip(shadows, self.openings, strict=True) if hole.distance(loaded) <= d]
        self._shadow, self._face_shadow = (shapely.union_all(each) if each else None for each in (shadows, beside))
        self._clear = self.hull.distance(slab.boundary) if slab is not None and slab.contains(self.hull) else 0.0
        self._is_open = wall is None and not shadows
        edges = self._free_edges(d) if slab is not None and self._clear <= self._farthest_edge(d) else []
        self._choices = [chosen for count in range(most_edges + 1) for chosen in combinations(edges, count)]
        self._shapes: dict[int, BaseGeometry] = {0: self.hull}

    def at(self, distance: float) -> BaseGeometry:
        """The shortest perimeter at `distance` from the faces."""
        return self.at_each([distance])[0].line

    def at_each(self, distances: Sequence[float]) -> list[Perimeter]:
        tried = [(k, n) for k, distance in enumerate(distances) for n in self._worth_trying(distance)]
        reach = np.array([distances[k] for k, _ in tried])
        rings = shapely.boundary(shapely.buffer([self._shape(n) for _, n in tried], reach, quad_segs=_ARC_SEGMENTS))
        cut = np.array([n > 0 or not self._is_closed(distances[k]) for k, n in tried])
        if cut.any():
            rings[cut] = self._cut(rings[cut], reach[cut], self._shadow)
        best: dict[int, tuple[float, Perimeter]] = {}
        for (k, n), ring, length in zip(tried, rings, shapely.length(rings).tolist(), strict=True):
            # A shape drawn out over all the slab encloses nothing. Of two alike, the later names all its edges.
            if k not in best or 0 < length <= (best[k][0] or length) * (1 + 1e-6):
                best[k] = length, Perimeter(ring, self._choices[n])
        return [perimeter for _, perimeter in best.values()]

    def lengths(self, distances: Sequence[float]) -> list[float]:
        cut = [each for each in distances if not self._is_closed(each) or len(self._worth_trying(each)) > 1]
        measured = dict(zip(cut, self.at_each(cut), strict=True)) if cut else {}
        return [measured[each].line.length if each in measured else 2 * (self._size + pi * each) for each in distances]

    def faces(self, clearance: float) -> float:
        """Length of the faces that have at least `clearance` of slab beside them, and no opening within d."""
        if self._is_closed(2 * clearance):
            return float(2 * self._size)
        ring = self.hull.buffer(clearance, join_style="mitre").boundary
        (left,) = self._cut(np.array([ring]), np.array([clearance]), self._face_shadow)
        return float(2 * self._size * left.length / ring.length)

    def _is_closed(self, distance: float) -> bool:
        return self._is_open and (self.slab is None or distance < self._clear)

    def _worth_trying(self, distance: float) -> list[int]:
        """The sets of edges whose legs are shorter than the faces and arcs that they could save."""
        return [
            n
            for n, edges in enumerate(self._choices)
            if sum(edge.gap for edge in edges) <= (self._size + pi * distance) * (0.5 if len(edges) == 1 else 1.5)
            and _is_local(edges, distance)
        ]

    def _shape(self, n: int) -> BaseGeometry:
        if n not in self._shapes:
            self._shapes[n] = self._drawn_out(self._choices[n])
        return self._shapes[n]

    def _cut(self, rings: NDArray[np.object_], distances: Vector, shadow: BaseGeometry | None) -> NDArray[np.object_]:
        if self.wall is not None:
            rings = shapely.difference(
                rings, shapely.buffer(self.wall, distances * _PAST_WALL, quad_segs=_ARC_SEGMENTS)
            )
        if self.slab is not None:
            rings = shapely.intersection(rings, self.slab)
        if shadow is not None:
            rings = shapely.difference(rings, shadow)
        return rings

    def _farthest_edge(self, d: float) -> float:
        """From the centre, for a perimeter to run out to it."""
        return float(2 * self._size + OPENING_REACH * d)

    def _free_edges(self, d: float) -> list[Edge]:
        """The nearest edge on each side, where a perimeter that runs out to it could be the shorter."""
        assert self.slab is not None
        rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(self.slab))]
        if not rings:
            return []
        starts, ends = np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])
        along = ends - starts
        share = ((self.centre - starts) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-18)
        offsets = starts + np.clip(share, 0, 1)[:, None] * along - self.centre
        distances = np.hypot(*offsets.T)
        corners = shapely.get_coordinates(self.hull) - self.centre
        inside = shapely.contains_xy(self.slab, *self.centre)
        edges: list[Edge] = []
        for n in np.argsort(distances, kind="stable"):
            if distances[n] > self._farthest_edge(d) or len(edges) == 3:
                break
            if not along[n].any():
                continue
            if inside and distances[n] > 1e-6 * d:
                towards = offsets[n] / distances[n]
            elif distances[n] < self._size / 2:
                towards = self._outward(starts[n] + along[n] / 2, along[n], d)
            else:
                continue
            if all(towards @ edge.towards < _SAME_SIDE for edge in edges):
                edges.append(Edge(towards, max(float(offsets[n] @ towards - (corners @ towards).max()), 0.0)))
        return edges

    def _outward(self, middle: Vector, along: Vector, d: float) -> Vector:
        normal = np.array([along[1], -along[0]]) / np.hypot(*along)
        return -normal if shapely.contains_xy(self.slab, *(middle + 1e-3 * d * normal)) else normal

    def _drawn_out(self, edges: Sequence[Edge]) -> BaseGeometry:
        points = shapely.get_coordinates(self.hull)
        for edge in edges:
            points = np.concatenate([points, points + (edge.gap + self._size) * edge.towards])
        return shapely.multipoints(points).convex_hull


def _is_local(edges: Sequence[Edge], distance: float) -> bool:
    """A cut from one edge to the opposite one is a section in one-way shear, unless the slab is that narrow."""
    across = any(are_opposite(first, second) for first, second in combinations(edges, 2))
    return not across or all(edge.gap <= 2 * distance for edge in edges)


def are_opposite(first: Edge, second: Edge) -> bool:
    return bool(first.towards @ second.towards < -_SAME_SIDE)


def _shadow(centre: Vector, opening: BaseGeometry, radius: float) -> BaseGeometry:
    """The sector between the tangents to an opening; one that points at the centre is widened. Figure 6.14."""
    points = shapely.get_coordinates(shapely.get_exterior_ring(opening)) - centre
    angles = np.unwrap(np.arctan2(points[:, 1], points[:, 0]))
    middle, half = (angles.max() + angles.min()) / 2, min(np.ptp(angles) / 2, 0.999 * pi)
    radial = points @ (np.cos(middle), np.sin(middle))
    length, width = np.ptp(radial), np.ptp(points @ (-np.sin(middle), np.cos(middle)))
    if length > width and radial.min() > 0:
        half = max(half, np.arctan(np.sqrt(length * width) / 2 / radial.min()))
    fan = np.linspace(middle - half, middle + half, 9)
    return Polygon([centre, *(centre + radius * np.column_stack([np.cos(fan), np.sin(fan)]))])


def segments_of(perimeter: BaseGeometry, longest: float) -> tuple[Vector, Vector]:
    """The middles and lengths of its pieces, none over `longest`."""
    points, part = shapely.get_coordinates(shapely.get_parts(shapely.segmentize(perimeter, longest)), return_index=True)
    joined = part[1:] == part[:-1]
    return ((points[1:] + points[:-1]) / 2)[joined], np.hypot(*(points[1:] - points[:-1]).T)[joined]
