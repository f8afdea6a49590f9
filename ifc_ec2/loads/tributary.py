"""Tributary areas: the part of a floor that is nearer to a support's footprint than to any other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_ec2.loads.vector import COMPONENTS, AreaLoad, Load
from ifc_ec2.model.members import Beam, Floor, Wall
from ifc_ec2.model.plan import Area, as_area, merged, polygons, stations
from ifc_ec2.model.structure import Bearing

SITE_SPACING = 0.3  # m, along the edge of a footprint
_INSET = 0.004  # keeps the sites of footprints that touch apart
_PARTED = 0.02
_ROUND = 13.1  # perimeter² over area: a circle has 4π
_PARALLEL = 0.9  # cosine, past which a beam or wall runs along a one-way span and does not carry it


@dataclass(frozen=True, eq=False)
class Cells:
    """A floor in small cells, each with the point of a support that takes its load."""

    shapes: NDArray[np.object_]
    sites: NDArray[np.float64]
    owners: NDArray[np.intp]  # indices into the floor's bearings
    _covered: dict[bytes, NDArray[np.float64]] = field(default_factory=dict)  # of each cell, by the loaded area

    def loads(self, area_loads: Sequence[AreaLoad], outline: Area) -> Load:
        """For each cell. They add up to the area loads exactly."""
        loads, covered = np.zeros((len(self.shapes), COMPONENTS)), self._covered
        for item in area_loads:
            if (key := item.area.wkb) not in covered:
                whole = item.area is outline or abs(item.area.area - outline.area) < 1e-9 * outline.area
                areas = self._areas if whole else shapely.area(clipped(self.shapes, item.area))
                areas = areas if areas.sum() > 0 else self._areas
                covered[key] = areas * item.area.area / areas.sum()
            loads += np.outer(covered[key], item.load)
        return loads

    @cached_property
    def _areas(self) -> NDArray[np.float64]:
        return shapely.area(self.shapes)

    @cached_property
    def areas_by_owner(self) -> dict[int, Area]:
        return {int(n): _joined(self.shapes[self.owners == n]) for n in np.unique(self.owners)}


def _joined(shapes: NDArray[np.object_]) -> Area:
    parts = [part for shape in shapes for part in polygons(shape)]
    try:
        if (union := shapely.coverage_union_all(parts)).is_valid:
            return as_area(union.simplify(1e-3))
    except shapely.errors.GEOSException:
        pass  # the cells of a one-way floor do not meet corner to corner
    return as_area(shapely.union_all(parts, grid_size=1e-5).simplify(1e-3))


def clipped(shapes: NDArray[np.object_], area: Area) -> NDArray[np.object_]:
    shapely.prepare(area)
    result = shapes.copy()
    cut = ~shapely.contains(area, shapes)
    outside = cut & ~shapely.intersects(area, shapes)
    result[outside] = shapely.Polygon()
    result[cut & ~outside] = shapely.intersection(shapes[cut & ~outside], area)
    return result


def cells_of(floor: Floor, bearings: Sequence[Bearing]) -> Cells:
    parts = []
    left = floor.outline
    for span in dict.fromkeys(panel.span for panel in floor.panels if panel.span):
        strips = _one_way(merged(p.outline for p in floor.panels if p.span == span), np.array(span), bearings)
        parts.append(strips)
        left = as_area(left.difference(shapely.union_all(strips.shapes, grid_size=1e-5)), 1e-4)
    if not left.is_empty or not parts:
        parts.append(_nearest(left, bearings))
    shapes, sites, owners = (
        np.concatenate([getattr(p, name) for p in parts]) for name in ("shapes", "sites", "owners")
    )
    kept = shapely.area(shapes) > 0
    return Cells(shapes[kept], sites[kept], owners[kept])


def _nearest(outline: Area, bearings: Sequence[Bearing]) -> Cells:
    contacts = np.array([bearing.contact for bearing in bearings], dtype=object)
    inset = shapely.buffer(contacts, -_INSET, join_style="mitre")
    inset = np.where(shapely.is_empty(inset), contacts, inset)
    sites, owners = _sites(inset)
    # Where a beam's footprint runs over a column's or a wall's, the column or wall has that part.
    firm = np.flatnonzero([not isinstance(bearing.lower, Beam) for bearing in bearings])
    inside, holder = shapely.STRtree(contacts[firm]).query(shapely.points(sites), "within")
    kept = np.ones(len(sites), dtype=bool)
    kept[inside[~np.isin(owners[inside], firm) & (firm[holder] != owners[inside])]] = False
    sites, owners = _apart(sites[kept], owners[kept], contacts)
    # Sites on a grid lie four to a circle, which the diagram cannot resolve; a fixed micron of scatter parts them.
    scattered = sites + np.random.default_rng(0).uniform(-1e-6, 1e-6, sites.shape)
    diagram = shapely.voronoi_polygons(
        shapely.multipoints(scattered), extend_to=outline.envelope.buffer(1), ordered=True
    )
    shapes = shapely.get_parts(diagram)
    if not (valid := shapely.is_valid(shapes)).all():
        shapes[~valid] = shapely.convex_hull(shapes[~valid])
    return Cells(clipped(shapes, outline), sites, owners)


def _sites(footprints: NDArray[np.object_]) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """Points along their edges, and whose each is. A round one is an octagon, wherever its own outline starts."""
    areas, simple = shapely.area(footprints), shapely.simplify(footprints, 0.015)
    round_ones = (shapely.get_num_coordinates(footprints) > 9) & (shapely.length(footprints) ** 2 < _ROUND * areas)
    radii = np.sqrt(areas[round_ones] / np.pi)
    simple[round_ones] = shapely.buffer(shapely.centroid(footprints[round_ones]), radii, quad_segs=2)
    return shapely.get_coordinates(shapely.segmentize(simple, SITE_SPACING), return_index=True)


def _apart(
    sites: NDArray[np.float64], owners: NDArray[np.intp], footprints: NDArray[np.object_]
) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """Without repeats. Where supports share a site, as beams do at a corner, each moves its own inwards."""
    points = shapely.points(sites)
    one, other = shapely.STRtree(points).query(points, "dwithin", _INSET / 4)
    shared = np.unique(one[owners[one] != owners[other]])
    inward = shapely.get_coordinates(shapely.centroid(footprints[owners[shared]])) - sites[shared]
    sites[shared] += inward * (_PARTED / np.maximum(np.hypot(*inward.T), _PARTED))[:, None]
    first = np.unique(np.round(sites, 3), axis=0, return_index=True)[1]
    return sites[first], owners[first]


def _one_way(outline: Area, span: NDArray[np.float64], bearings: Sequence[Bearing]) -> Cells:
    """Strips along the span, each parted midway between the supports that cross it."""
    turn = np.array([span, span[::-1] * (-1, 1)]).T
    crossing = np.flatnonzero([not _runs_along(bearing, span) for bearing in bearings])
    turned = shapely.transform(outline, lambda points: points @ turn)
    contacts = np.array([bearing.contact for bearing in bearings], dtype=object)[crossing]
    contacts = shapely.transform(contacts, lambda points: points @ turn)
    left, low, right, high = turned.bounds
    levels = stations(low, high, SITE_SPACING)
    half = (high - low) / len(levels) / 2
    lines = shapely.linestrings([[(left - 1, y), (right + 1, y)] for y in levels])
    rows, met = shapely.STRtree(contacts).query(lines, "intersects")
    bounds = shapely.bounds(shapely.intersection(lines[rows], contacts[met])).reshape(-1, 4)
    boxes, sites, owners = [], [], []
    for row in np.unique(rows):
        here = np.flatnonzero(rows == row)
        here = here[np.argsort(bounds[here, 0] + bounds[here, 2], kind="stable")]
        limits = np.maximum.accumulate([left - 1, *((bounds[here[:-1], 2] + bounds[here[1:], 0]) / 2), right + 1])
        boxes += list(shapely.box(limits[:-1], levels[row] - half, limits[1:], levels[row] + half))
        sites += [((bounds[n, 0] + bounds[n, 2]) / 2, levels[row]) for n in here]
        owners += list(crossing[met[here]])
    shapes = shapely.transform(clipped(np.array(boxes, dtype=object), turned), lambda points: points @ turn.T)
    return Cells(shapely.make_valid(shapes), np.array(sites).reshape(-1, 2) @ turn.T, np.array(owners, dtype=np.intp))


def _runs_along(bearing: Bearing, span: NDArray[np.float64]) -> bool:
    if not isinstance(bearing.lower, Beam | Wall):
        return False
    start, end = shapely.get_coordinates(bearing.lower.axis)[[0, -1]]
    return bool(abs((end - start) @ span) > _PARALLEL * bearing.lower.axis.length)
