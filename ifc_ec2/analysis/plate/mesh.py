"""A triangle mesh that follows given lines, whatever the outline.

Points closer than a tolerance are merged, and every line is led through the points near it. The triangulator is
thus given a bounded number of distinct points and no edges that cross, and is never asked to refine.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil, cos, pi, sin, sqrt
from typing import NamedTuple

import numpy as np
import pythoncdt as cdt
import shapely
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ifc_ec2.analysis.plate import Unsolvable
from ifc_ec2.codes.shapes import cross

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

MAX_NODES = 60_000
MAX_SEGMENTS = 10_000
TOLERANCE = 0.04  # m
_FINE = 0.3  # the size of elements at a spot, over that of the rest
_FINEST = 2 * TOLERANCE  # a third of a slab's thickness or so, below which plate theory has nothing to add
_BATCH = 512
_SKEW = np.array(
    [[1.0, 0.0], [0.008, 1.005]]
)  # so that round-off does not pick the diagonal of four points on a circle
_GROWTH = 0.6  # of the size with distance from a spot
# Round a spot: the offset and spacing of each, over the finest size.
_RINGS = ((1.0, 1.3), (2.6, 2.0), (4.9, 2.8), (8.2, 4.2), (13.0, 6.3), (20.0, 9.5))


class Spot(NamedTuple):
    """A rectangle, or a point, round which the mesh is finer."""

    centre: tuple[float, float]
    half: tuple[float, float] = (0.0, 0.0)
    angle: float = 0.0

    @property
    def axes(self) -> Floats:
        """Unit vectors along its sides, as rows."""
        return np.array([[cos(self.angle), sin(self.angle)], [-sin(self.angle), cos(self.angle)]])

    @property
    def corners(self) -> Floats:
        return (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * self.half) @ self.axes + self.centre


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Floats  # (n, 2); those on lines outside the area are in no triangle
    triangles: Indices  # (m, 3), anticlockwise
    finest: float  # the size of the elements at its spots

    def __reduce__(self) -> tuple[type[Mesh], tuple[Floats, Indices, float]]:
        """The rest is quicker to work out again than to send to another process."""
        return Mesh, (self.nodes, self.triangles, self.finest)

    @cached_property
    def corners(self) -> Floats:
        return self.nodes[self.triangles]

    @cached_property
    def centroids(self) -> Floats:
        return (self.corners[:, 0] + self.corners[:, 1] + self.corners[:, 2]) / 3

    @cached_property
    def areas(self) -> Floats:
        return _areas(self.corners)

    @cached_property
    def gradients(self) -> Floats:
        """Of each triangle's three area coordinates: (m, 3, 2)."""
        opposite = self.corners[:, [2, 0, 1]] - self.corners[:, [1, 2, 0]]
        return opposite[..., ::-1] * [-1, 1] / (2 * self.areas[:, None, None])

    @cached_property
    def node_tree(self) -> cKDTree:
        return cKDTree(self.nodes)

    def weights(self, triangles: Indices, points: Floats) -> Floats:
        """Area coordinates of points in the given triangles; one is negative where the point is outside."""
        offset, gradients = points - self.centroids[triangles], self.gradients[triangles]
        return 1 / 3 + gradients[..., 0] * offset[..., :1] + gradients[..., 1] * offset[..., 1:]

    def locate(self, points: Floats) -> tuple[Indices, Floats]:
        """The triangle that holds each point, or else one near it, and weights of its nodes that sum to 1."""
        found, weights = np.zeros(len(points), np.intp), np.zeros((len(points), 3))
        left = np.arange(len(points))
        for tries in (1, 4, 12):
            ranks = list(range(1, min(tries, len(self.triangles)) + 1))
            near = self._centroid_tree.query(points[left], ranks)[1]
            trial = self.weights(near, points[left, None])
            inside = np.minimum(np.minimum(trial[..., 0], trial[..., 1]), trial[..., 2])
            best = np.arange(len(left)), inside.argmax(axis=1)
            found[left], weights[left] = near[best], trial[best]
            left = left[inside[best] < -1e-9]
        weights = np.maximum(weights, 0)
        return found, weights / weights.sum(axis=1, keepdims=True)

    def triangles_near(self, point: Floats, reach: float) -> Indices:
        return np.sort(np.array(self._centroid_tree.query_ball_point(point, reach), np.intp))

    def along(self, line: Floats) -> tuple[Indices, Floats]:
        """The nodes on a polyline, in order, and their distances along it."""
        nodes, distances, reached = [], [], 0.0
        for start, end in pairwise(line):
            length = float(np.hypot(*(end - start)))
            x, y = (end - start) / length
            near = np.array(self.node_tree.query_ball_point((start + end) / 2, length / 2 + 2 * TOLERANCE), np.intp)
            along, across = ((self.nodes[near] - start) @ [[x, -y], [y, x]]).T
            on_it = np.abs(across) <= 1.01 * TOLERANCE
            nodes.append(near[on_it])
            distances.append(reached + np.clip(along[on_it], 0, length))
            reached += length
        found, first = np.unique(np.concatenate(nodes), return_index=True)
        at = np.concatenate(distances)[first]
        order = np.argsort(at, kind="stable")
        order = order[np.diff(at[order], prepend=-1.0) > TOLERANCE / 4]
        return found[order], at[order]

    @cached_property
    def _centroid_tree(self) -> cKDTree:
        return cKDTree(self.centroids)


def mesh_area(
    area: BaseGeometry,
    size: float,
    lines: Sequence[Floats] = (),
    spots: Sequence[Spot] = (),
    anchors: Sequence[tuple[float, float]] = (),
    sharp: Sequence[Spot] = (),
    boxes: Sequence[Spot] = (),
) -> Mesh:
    """Mesh `area` with nodes along `lines`, at `anchors`, and round the rectangles.

    It is finer round `spots`, finest round `sharp` ones, and no finer round `boxes`.
    """
    outlines = [spot.corners[[0, 1, 2, 3, 0]] for spot in (*spots, *sharp, *boxes) if min(spot.half) > 0]
    rings = shapely.get_rings(shapely.get_parts(shapely.simplify(area, TOLERANCE / 4)))
    groups = [segments_of(outlines), segments_of(lines), segments_of([shapely.get_coordinates(r) for r in rings])]
    segments = np.concatenate(groups)
    _refuse_if_too_large(area, segments, size)
    given = [np.array([*(spot.centre for spot in (*spots, *sharp, *boxes)), *anchors]).reshape(-1, 2)]
    ends = [group.reshape(-1, 2) for group in groups]
    nodes = np.concatenate([_sorted(points) for points in (*given, *ends[:2], _crossings(segments), ends[2])])
    nodes = nodes[_apart(nodes, TOLERANCE)]
    sizes = _Sizes(size, spots, sharp)
    nodes, edges = _divided(nodes, _edges_through(nodes, segments, TOLERANCE), sizes)
    if area.is_empty:
        return Mesh(nodes, np.empty((0, 3), np.intp), sizes.finest)
    nodes = np.concatenate([nodes, _interior(area, nodes, edges, sizes)])
    if len(nodes) > MAX_NODES:
        raise Unsolvable(f"its mesh would have over {MAX_NODES:,} nodes")
    return Mesh(nodes, _inside(area, nodes, _triangulate(nodes, edges)), sizes.finest)


def segments_of(lines: Sequence[Floats]) -> Floats:
    """The straight pieces of polylines: (n, 2 ends, 2)."""
    if not len(lines):
        return np.empty((0, 2, 2))
    segments = np.stack([np.concatenate([p[:-1] for p in lines]), np.concatenate([p[1:] for p in lines])], axis=1)
    return segments[_lengths(segments) > 1e-6]


def point_along(line: Floats, distances: ArrayLike) -> Floats:
    """Points at distances along a polyline, which runs straight on past its ends."""
    runs, distances = line[1:] - line[:-1], np.asarray(distances, dtype=float)
    lengths = np.maximum(np.hypot(*runs.T), 1e-12)
    if len(runs) == 1:
        return line[0] + distances[:, None] * (runs[0] / lengths[0])
    starts = np.cumsum(lengths) - lengths
    piece = np.searchsorted(starts[1:], distances)
    return line[piece] + ((distances - starts[piece]) / lengths[piece])[:, None] * runs[piece]


class _Sizes:
    """The length that edges should have at a point."""

    def __init__(self, size: float, spots: Sequence[Spot], sharp: Sequence[Spot]) -> None:
        self.coarse, usual = size, max(size * _FINE, _FINEST)
        self.finest = _FINEST if sharp else usual
        self._groups = [(fine, group) for fine, group in ((_FINEST, sharp), (usual, spots)) if group]
        self._rims = [(fine, cKDTree(_rings(group, 0.0, fine))) for fine, group in self._groups]

    def at(self, points: Floats) -> Floats:
        sizes = np.full(len(points), self.coarse)
        for fine, rims in self._rims:
            distance = rims.query(points, distance_upper_bound=self.coarse / _GROWTH)[0]
            sizes = np.minimum(sizes, fine + _GROWTH * np.maximum(distance - fine / 2, 0))
        return sizes

    def rings(self) -> Iterator[Floats]:
        """Points round the spots, the closest spaced first."""
        rings = [(fine * step, fine * offset, group) for fine, group in self._groups for offset, step in _RINGS]
        for spacing, offset, group in sorted(rings, key=lambda ring: ring[0]):
            if spacing < self.coarse:
                points = _rings(group, offset, spacing)
                yield points[_apart(points, 0.4 * spacing)]


def _rings(spots: Sequence[Spot], offset: float, spacing: float) -> Floats:
    return np.concatenate([_ring(spot.half, offset, spacing) @ spot.axes + spot.centre for spot in spots])


def _refuse_if_too_large(area: BaseGeometry, segments: Floats, size: float) -> None:
    if not np.isfinite(segments).all() or not len(segments):
        raise Unsolvable("its outline cannot be meshed")
    if len(segments) > MAX_SEGMENTS:
        raise Unsolvable(f"its outline and supports have over {MAX_SEGMENTS:,} edges")
    box = np.ptp(segments.reshape(-1, 2), axis=0).prod()
    if max(area.area, box / 50) / size**2 + _lengths(segments).sum() / size > MAX_NODES:
        raise Unsolvable(f"its mesh would have over {MAX_NODES:,} nodes at a size of {size:.2f} m")


def _lengths(segments: Floats) -> Floats:
    return np.hypot(*(segments[:, 1] - segments[:, 0]).T)


def _areas(corners: Floats) -> Floats:
    return cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _sorted(points: Floats) -> Floats:
    """Without repeats, in an order that owes nothing to that of the model's elements."""
    unique = np.unique(np.round(points[:, 0], 6) + 1j * np.round(points[:, 1], 6))
    return np.column_stack([unique.real, unique.imag])


def _crossings(segments: Floats) -> Floats:
    strokes = shapely.linestrings(segments)
    first, second = shapely.STRtree(strokes).query(strokes)
    start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
    turn = cross(run[first], run[second])
    first, second, turn = (values[(first < second) & (np.abs(turn) > 1e-9)] for values in (first, second, turn))
    between = start[second] - start[first]
    t, u = cross(between, run[second]) / turn, cross(between, run[first]) / turn
    met = (t > 0) & (t < 1) & (u > 0) & (u < 1)
    if met.sum() > MAX_NODES:
        raise Unsolvable(f"its mesh would have over {MAX_NODES:,} nodes")
    return start[first[met]] + t[met, None] * run[first[met]]


def _apart(points: Floats, distance: float) -> NDArray[np.bool_]:
    """Which points to keep so that no two are within `distance`. Earlier ones win."""
    pairs = cKDTree(points).query_pairs(distance, output_type="ndarray")
    keep = [True] * len(points)
    for first, second in pairs[np.argsort(pairs[:, 0], kind="stable")].tolist():
        if keep[first]:
            keep[second] = False
    return np.array(keep, dtype=bool)


def _edges_through(nodes: Floats, segments: Floats, reach: float) -> Indices:
    """Each segment as a chain through the nodes within `reach` of it."""
    low, high = segments.min(axis=1) - 1.001 * reach, segments.max(axis=1) + 1.001 * reach
    node, segment = shapely.STRtree(shapely.box(*low.T, *high.T)).query(shapely.points(nodes))
    offset, run = nodes[node] - segments[segment, 0], segments[segment, 1] - segments[segment, 0]
    t = (offset * run).sum(axis=1) / (run * run).sum(axis=1)
    near = np.hypot(*(offset - np.clip(t, 0, 1)[:, None] * run).T) <= 1.001 * reach
    order = np.lexsort((t[near], segment[near]))
    node, segment = node[near][order], segment[near][order]
    edges = np.column_stack([node[:-1], node[1:]])[segment[:-1] == segment[1:]]
    keys = np.unique(edges.min(axis=1) * len(nodes) + edges.max(axis=1))
    return np.column_stack(np.divmod(keys, len(nodes)))


def _divided(nodes: Floats, edges: Indices, sizes: _Sizes) -> tuple[Floats, Indices]:
    """Add nodes along the edges, spaced as `sizes` asks."""
    if not len(edges):
        return nodes, edges
    segments = nodes[edges]
    lengths, run = _lengths(segments), segments[:, 1] - segments[:, 0]
    steps = np.ceil(2 * lengths / sizes.finest - 1e-6).astype(np.intp)
    edge, step = counted(steps)
    middles = segments[edge, 0] + ((step + 0.5) / steps[edge])[:, None] * run[edge]
    # The number of elements needed so far along all the edges, end to end.
    needed = np.concatenate([[0], np.cumsum((lengths / steps)[edge] / sizes.at(middles))])
    first = np.cumsum(steps) - steps
    total = needed[first + steps] - needed[first]
    parts = np.maximum(np.ceil(total - 0.21), 1).astype(np.intp)
    edge, part = counted(parts - 1)
    at = np.interp(needed[first[edge]] + (part + 1) * (total / parts)[edge], needed, np.arange(len(needed)))
    added = segments[edge, 0] + ((at - first[edge]) / steps[edge])[:, None] * run[edge]
    nodes = np.concatenate([nodes, added])
    nodes = nodes[_apart(nodes, TOLERANCE / 2)]
    return nodes, _edges_through(nodes, segments, TOLERANCE / 2)


def batches(count: int) -> list[slice]:
    """Of elements, few enough at a time that the work on them stays in the processor's cache."""
    return [slice(start, start + _BATCH) for start in range(0, count, _BATCH)]


def counted(counts: Indices) -> tuple[Indices, Indices]:
    """For counts (2, 3): the owners (0, 0, 1, 1, 1) and the ranks (0, 1, 0, 1, 2)."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


@lru_cache(maxsize=256)
def _ring(half: tuple[float, float], offset: float, spacing: float) -> Floats:
    """Points at `offset` from a rectangle about the origin."""
    points = []
    for turn in range(4):
        out, side = half[turn % 2], half[1 - turn % 2]
        count = round(2 * side / spacing + (0.29 if offset == 0 else -0.1))
        places = np.linspace(-side, side, count + 1) if count > 0 else [0.0]
        arcs = max(round(pi / 2 * offset / spacing), 2)
        corner = [complex(out, side) + offset * 1j ** (n / arcs) for n in range(1, arcs)]
        points += [point * 1j**turn for point in (*(complex(out + offset, place) for place in places), *corner)]
    return np.array([(point.real, point.imag) for point in points])


def _interior(area: BaseGeometry, nodes: Floats, edges: Indices, sizes: _Sizes) -> Floats:
    """Rings of nodes round the spots, then an equilateral lattice, each kept clear of those before."""
    shapely.prepare(area)
    taken = [nodes, nodes[edges].mean(axis=1)]
    for points in (*sizes.rings(), _lattice(area.bounds, sizes.coarse)):
        points = points[shapely.contains_xy(area, *points.T)]
        room = cKDTree(np.concatenate(taken)).query(points, distance_upper_bound=sizes.coarse)[0]
        taken.append(points[room > 0.58 * sizes.at(points)])
    return np.concatenate(taken[2:])


def _lattice(bounds: tuple[float, float, float, float], size: float) -> Floats:
    left, bottom, right, top = bounds
    rise = size * sqrt(3) / 2
    across, up = ceil((right - left) / size / 2), ceil((top - bottom) / rise / 2)
    column, row = np.mgrid[-across : across + 1, -up : up + 1].reshape(2, -1)
    return np.column_stack([(column + row % 2 / 2) * size + (left + right) / 2, row * rise + (bottom + top) / 2])


def _triangulate(nodes: Floats, edges: Indices) -> Indices:
    if len(nodes) < 3:
        return np.empty((0, 3), np.intp)
    try:
        return _constrained_delaunay(nodes, edges)
    except RuntimeError:  # leading lines through nearby points has made some cross
        strokes = shapely.linestrings(nodes[edges])
        crossed = shapely.STRtree(strokes).query(strokes, predicate="crosses").max(axis=0)
    try:
        return _constrained_delaunay(nodes, np.delete(edges, crossed, axis=0))
    except RuntimeError as error:
        raise Unsolvable("its outline cannot be meshed") from error


def _constrained_delaunay(nodes: Floats, edges: Indices) -> Indices:
    result = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0)
    result.insert_vertices(nodes @ _SKEW)
    if len(edges):
        result.insert_edges(np.ascontiguousarray(edges, dtype=np.uint32))  # type: ignore[call-overload]
    result.erase_super_triangle()
    return result.triangles_array()["vertices"].astype(np.intp).reshape(-1, 3)


def _inside(area: BaseGeometry, nodes: Floats, triangles: Indices) -> Indices:
    """Those in the area, without the flat ones that lie along a nearly straight edge."""
    corners = nodes[triangles]
    longest = np.linalg.norm(corners - corners[:, [1, 2, 0]], axis=2).max(axis=1, initial=0)
    sound = 2 * _areas(corners) > longest * TOLERANCE / 5
    return triangles[sound & shapely.contains_xy(area, *corners.mean(axis=1).T)]
