"""The sections at which a slab is designed: a grid over it, and the faces of its supports.

Everything is in the floor's own axes. Moments are Wood-Armer moments, averaged across a strip and enveloped.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ifc_ec2.analysis.gravity.layout import Layout
from ifc_ec2.analysis.gravity.solution import SlabFields
from ifc_ec2.analysis.plate.mesh import TOLERANCE, Floats, Indices, Mesh, counted, segments_of
from ifc_ec2.codes.wood_armer import design_moments

BOTTOM_X, BOTTOM_Y, TOP_X, TOP_Y = LAYERS = range(4)
CELLS_IN_STRIP = 5
_LEDGE = 0.15  # m: slab that runs no further than this past a face is part of its support
_MOST_CELLS = 1_000_000
_IN_CELL = np.array([0.0, -1 / 3, 1 / 3])


class Grid(NamedTuple):
    origin: Floats  # the centre of the first cell
    cell: float
    shape: tuple[int, int]

    @staticmethod
    def over(layout: Layout) -> Grid:
        low, high = np.reshape(layout.area.bounds, (2, 2))
        cell = max(layout.strip / CELLS_IN_STRIP, sqrt(np.prod(high - low) / _MOST_CELLS))
        across, up = (max(ceil(side / cell - 0.01), 1) for side in high - low)
        return Grid((low + high - cell * np.array([across - 1, up - 1])) / 2, cell, (across, up))

    def cells(self, points: Floats) -> Indices:
        return np.clip(np.rint((points - self.origin) / self.cell), 0, np.subtract(self.shape, 1)).astype(np.intp)


class Sections(NamedTuple):
    points: Floats  # (n, 2)
    ultimate: Floats  # (4 layers, n), kNm/m
    service: Floats  # (4 layers, n), quasi-permanent

    @staticmethod
    def joined(parts: Sequence[Sections]) -> Sections:
        points, ultimate, service = zip(*parts, strict=True)
        return Sections(np.concatenate(points), np.concatenate(ultimate, axis=1), np.concatenate(service, axis=1))

    @staticmethod
    def of(points: Floats, moments: Floats) -> Sections:
        """From moments (4, n, cases + 1)."""
        worst = np.maximum(np.ascontiguousarray(moments[..., :-1].transpose(2, 0, 1)).max(axis=0), 0)
        return Sections(points, worst.astype(float), np.maximum(moments[..., -1], 0).astype(float))


@dataclass(frozen=True, eq=False)
class Stations:
    grid: Grid
    points: Floats
    ultimate: Floats
    service: Floats
    in_grid: int  # so many come first, each the centre of a cell
    _near: dict[tuple[float, float, float], Indices] = field(default_factory=dict)

    @cached_property
    def tree(self) -> cKDTree:
        return cKDTree(self.points, balanced_tree=False, compact_nodes=False)

    @cached_property
    def cells(self) -> Indices:
        return self.grid.cells(self.points)

    def near(self, point: Floats | tuple[float, float], reach: float) -> Indices:
        """Those within reach, or else the nearest."""
        key = (float(point[0]), float(point[1]), reach)
        if key not in self._near:
            found = self.tree.query_ball_point(point, reach) or [self.tree.query(point)[1]]
            self._near[key] = np.sort(np.array(found, dtype=np.intp))
        return self._near[key]

    def with_moments(self, ultimate: Floats) -> Stations:
        """A copy that shares what has been worked out about the places."""
        other = replace(self, ultimate=ultimate)
        vars(other).update(tree=self.tree, cells=self.cells)
        return other


def moments_at(fields: SlabFields, triangles: Indices, weights: Floats) -> Floats:
    """(4, n, cases + 1)."""
    count = fields.moments.shape[-1]
    starts = np.arange(0, 3 * len(triangles) + 1, 3)
    corners = (3 * triangles[:, None] + np.arange(3)).ravel()
    blend = csr_matrix((weights.ravel().astype(np.float32), corners, starts), (len(triangles), 3 * len(fields.moments)))
    found = (blend @ fields.moments.reshape(-1, 3 * count)).reshape(-1, 3, count)
    return design_moments(*np.ascontiguousarray(found.transpose(1, 0, 2)))


def grid_sections(fields: SlabFields, grid: Grid) -> Sections:
    """One for each cell of slab that is clear of the supports."""
    cells, triangles, weights = _rasterised(fields.mesh, grid)
    points = grid.origin + grid.cell * cells
    kept = fields.held[triangles] & ~_in_supports(fields.layout, grid)[cells[:, 0], cells[:, 1]]
    if not kept.any():  # it lies wholly on its supports, and still needs its least steel
        kept = fields.held[triangles]
    cells, triangles, points = cells[kept], triangles[kept], points[kept]
    moments = moments_at(fields, triangles, weights[kept])
    thickness = np.array([region.thickness for region in fields.layout.regions])[fields.regions[triangles]]
    for axis in (0, 1):
        moments[axis::2] = _averaged(moments[axis::2], cells, thickness, across=1 - axis)
    return Sections.of(points, moments)


def _boxed_cells(low: Floats, high: Floats, grid: Grid) -> tuple[Indices, Indices]:
    """The cells whose centres are in each box: which box, and the cell."""
    first = np.maximum(np.ceil((low - grid.origin) / grid.cell - 1e-6), 0).astype(np.intp)
    last = np.minimum(np.floor((high - grid.origin) / grid.cell + 1e-6), np.subtract(grid.shape, 1)).astype(np.intp)
    sides = np.maximum(last - first + 1, 0)
    box, rank = counted(sides[:, 0] * sides[:, 1])
    return box, first[box] + np.column_stack(np.divmod(rank, sides[box, 1]))


def _rasterised(mesh: Mesh, grid: Grid) -> tuple[Indices, Indices, Floats]:
    """The cells whose centres are in the mesh, with their triangles and the weights of those triangles' corners."""
    one, two, three = mesh.corners.transpose(1, 0, 2)
    triangles, cells = _boxed_cells(
        np.minimum(np.minimum(one, two), three), np.maximum(np.maximum(one, two), three), grid
    )
    weights = mesh.weights(triangles, grid.origin + grid.cell * cells)
    inside = np.flatnonzero((weights[:, 0] > -1e-9) & (weights[:, 1] > -1e-9) & (weights[:, 2] > -1e-9))
    chosen = np.full(grid.shape, -1)
    chosen[cells[inside, 0], cells[inside, 1]] = inside
    chosen = chosen[chosen >= 0]
    return cells[chosen], triangles[chosen], weights[chosen]


def footprints(layout: Layout, margin: float = 0.0) -> np.ndarray:
    segments, halves = layout.strips()
    run = segments[:, 1] - segments[:, 0]
    side = run[:, ::-1] * [-1, 1] * ((halves + margin) / np.hypot(*run.T))[:, None]
    boxes = np.stack([segments[:, 0] - side, segments[:, 1] - side, segments[:, 1] + side, segments[:, 0] + side], 1)
    return np.concatenate([boxes, layout.columns(margin)])


def _in_supports(layout: Layout, grid: Grid) -> np.ndarray:
    # A cell any nearer to a column would sample the singular peak at its corner.
    boxes = np.concatenate([footprints(layout, _LEDGE / 2), layout.columns(_LEDGE)])
    covered = np.zeros(grid.shape, bool)
    box, cells = _boxed_cells(boxes.min(axis=1), boxes.max(axis=1), grid)
    shapes = shapely.polygons(boxes)
    shapely.prepare(shapes)
    cells = cells[shapely.intersects_xy(shapes[box], grid.origin + grid.cell * cells)]
    covered[cells[:, 0], cells[:, 1]] = True
    return covered


def _averaged(moments: Floats, cells: Indices, thickness: Floats, across: int) -> Floats:
    """The mean over a strip, which stops at an edge, a support or a change of thickness."""
    order = np.lexsort((cells[:, across], cells[:, 1 - across]))
    steps, thickness = np.diff(cells[order], axis=0), thickness[order]
    breaks = (steps[:, across] != 1) | (steps[:, 1 - across] != 0) | (np.abs(np.diff(thickness)) > 0.1 * thickness[1:])
    means = np.empty_like(moments)
    means[:, order] = _running_mean(moments[:, order], breaks)
    return means


def face_sections(fields: SlabFields, grid: Grid) -> Sections:
    """Along both faces of each wall and beam, and both sides of each change of thickness, for the bars that cross."""
    layout = fields.layout
    segments, halves = layout.strips()
    if len({region.thickness for region in layout.regions}) > 1:
        rings = shapely.get_rings(shapely.get_parts([region.area for region in layout.regions[1:]]))
        steps = segments_of([shapely.get_coordinates(ring) for ring in shapely.simplify(rings, TOLERANCE)])
        segments, halves = np.concatenate([segments, steps]), np.append(halves, np.full(len(steps), TOLERANCE))
    segments, offsets = np.concatenate([segments, segments]), np.concatenate([halves + 0.002, -halves - 0.002])
    run = segments[:, 1] - segments[:, 0]
    lengths = np.hypot(*run.T)
    normals = run[:, ::-1] * [-1, 1] / lengths[:, None]
    counts = np.ceil(lengths / grid.cell - 1e-6).astype(np.intp)
    face, rank = counted(counts)
    points = segments[face, 0] + run[face] * ((rank + 0.5) / counts[face])[:, None] + (normals * offsets[:, None])[face]
    beyond = points + _LEDGE * (normals * np.sign(offsets)[:, None])[face]
    at_face = _in_slab(layout.area, footprints(layout), points)
    kept = np.flatnonzero(at_face & _in_slab(layout.area, footprints(layout, _LEDGE / 2), beyond))
    # Each stands for its length of the face, over which a sharp peak must be averaged and not just hit or missed.
    along = (run / counts[:, None])[face[kept]] * _IN_CELL[:, None, None]
    triangles, weights = fields.mesh.locate((points[kept] + along).reshape(-1, 2))
    moments = moments_at(fields, triangles, weights).reshape(4, len(_IN_CELL), len(kept), fields.moments.shape[-1])
    moments, triangles = moments.mean(axis=1), triangles[: len(kept)]
    moments = _running_mean(moments, (np.diff(kept) > 1) | (np.diff(face[kept]) > 0))
    moments *= np.tile(np.abs(normals[face[kept]].T) > 0.3, (2, 1))[..., None]
    held = fields.held[triangles]
    return Sections.of(points[kept][held], moments[:, held])


def _in_slab(area: BaseGeometry, supports: Floats, points: Floats) -> np.ndarray:
    clear = shapely.contains_xy(area, *points.T)
    clear[shapely.STRtree(shapely.points(points)).query(shapely.polygons(supports), "contains")[1]] = False
    return clear


def _running_mean(moments: Floats, breaks: np.ndarray) -> Floats:
    """Along the second axis, over a strip's width within each unbroken run, moved in at the run's ends."""
    count = moments.shape[1]
    bounds, runs = np.concatenate([[0], np.flatnonzero(breaks) + 1, [count]]), np.append(0, np.cumsum(breaks))[:count]
    first, last = bounds[runs], bounds[runs + 1]
    start = np.clip(np.arange(count) - CELLS_IN_STRIP // 2, first, np.maximum(last - CELLS_IN_STRIP, first))
    taken = start[:, None] + np.arange(CELLS_IN_STRIP)
    shares = (taken < last[:, None]) / np.minimum(last - start, CELLS_IN_STRIP)[:, None]
    rows = np.arange(0, taken.size + 1, CELLS_IN_STRIP)
    mean = csr_matrix((shares.ravel().astype(np.float32), np.minimum(taken, count - 1).ravel(), rows), (count, count))
    return np.stack([mean @ layer for layer in moments])
