"""Turns a slab's solid into panels, each with one top plane and one thickness."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Panel, Plane
from ifc_ec2.model.plan import Area, as_area, centre_of, grown, merged, tidy, without_slivers
from ifc_ec2.model.precast import core_direction, is_hollow_core
from ifc_ec2.model.solid import Solid, union_of_triangles

_MOST_PLANES = 16  # a surface with more is curved
_NARROWEST = 0.08
_WEIGHT_OF_CORED = 0.6  # of a solid slab's, for a hollow-core unit that is drawn without its cores
_SLIGHT_TAPER = 0.04  # of the depth
_BAND_TAPER = 0.1  # of the depth, across one band
_MOST_BANDS = 5
_NARROWEST_BAND = 0.55  # m
_LEAST_OF_MEAN = 0.75  # so that a feather edge does not leave a band with no depth


class _Cell(NamedTuple):
    area: Area
    top: Plane
    depth: float  # vertical: the mean, which weighs
    least: float  # which carries


def panels_of(element: Element) -> list[Panel]:
    solid = element.body
    cells = [_Cell(solid.plan, Plane(solid.top), solid.height, solid.height)] if solid.is_prism else _cells(solid)
    envelope = sum(cell.area.area * cell.depth for cell in cells)
    share = float(solid.volume / envelope)
    hollow = is_hollow_core(element)
    if hollow and share > 0.95:
        share = _WEIGHT_OF_CORED
    panels = [
        Panel(
            element,
            area,
            top,
            thickness=round(float(least) / top.stretch * element.core_share, 4),
            weight=element.unit_weight * float(depth) * share,
            span=_span(element, hollow),
            is_roof=element.is_roof,
            solid_share=1.0 if share > 0.9 else share,
        )
        for area, top, depth, least in cells
    ]
    if (given := element.given.self_weight_kPa) is not None:
        return [replace(panel, weight=given * panel.top.stretch) for panel in panels]
    return panels


def _span(element: Element, hollow: bool) -> tuple[float, float] | None:
    way = element.given.span
    precast = hollow or (element.given.is_prestressed and not element.given.is_post_tensioned)
    if way == "two-way" or (way is None and not precast):
        return None
    if way is None and (cores := core_direction(element)):
        return cores
    box = element.body.rectangle
    x, y = map(float, box.direction)
    whole_bay = box.width > 2.5  # and not a single unit, which spans its length
    return (-y, x) if way == "short" or (way is None and whole_bay) else (x, y)


def _cells(solid: Solid) -> list[_Cell]:
    """Where one visible top plane lies over one visible soffit plane."""
    tops, soffits = (_visible(solid, side) if solid.is_closed else [] for side in (1, -1))
    cells: list[_Cell] = []
    for top_area, top in tops:
        for soffit_area, soffit in soffits:
            area = without_slivers(top_area.intersection(soffit_area), _NARROWEST)
            if area.area > 0.01:
                cells += [cell for cell in _bands(area, top, soffit) if cell.depth > 0.01]
    if sum(cell.area.area for cell in cells) < 0.7 * solid.plan.area:
        area, top, depth = _mean_cell(solid)
        return [_Cell(area, top, depth, depth)]
    cells.sort(key=lambda cell: (-round(cell.area.area, 6), cell.area.bounds))
    left = as_area(solid.plan.difference(merged(cell.area for cell in cells)), 1e-6)
    for reach in (0.25, 1.0, 100.0):  # edge faces, chamfers and grooves go to the cell beside them
        for n, cell in enumerate(cells):
            if not left.is_empty:
                near = grown(cell.area, reach)
                cells[n] = cell._replace(area=merged([cell.area, left.intersection(near)]))
                left = as_area(left.difference(near), 1e-6)
    return [cell._replace(area=tidy(cell.area)) for cell in cells]


def _bands(area: Area, top: Plane, soffit: Plane) -> Iterator[_Cell]:
    """A taper or a fall is cut along its contours, and each band carries with its thinnest edge."""

    def depth_at(x: float, y: float) -> float:
        return top.at(x, y) - soffit.at(x, y)

    corners, mean = shapely.get_coordinates(area.convex_hull), depth_at(*centre_of(area))
    depths = np.array([depth_at(x, y) for x, y in corners])
    if mean <= 0 or (taper := np.ptp(depths)) <= _SLIGHT_TAPER * mean:
        yield _Cell(area, top, mean, mean)
        return
    gradient = np.array([top.slope_x - soffit.slope_x, top.slope_y - soffit.slope_y])
    down = gradient / (gradient @ gradient)  # on plan, for a metre of depth
    across = gradient[::-1] * (-1, 1) / np.hypot(*gradient) * area.convex_hull.length
    fitting = int(taper * np.hypot(*down) / _NARROWEST_BAND + 1e-3)
    count = max(min(int(taper / (_BAND_TAPER * mean) + 0.999), fitting, _MOST_BANDS), 1)
    edges = np.linspace(0, taper, count + 1)
    cuts = corners[depths.argmin()] + np.array([-taper, *edges[1:-1], 2 * taper])[:, None] * down
    for (near, far), edge in zip(pairwise(cuts), edges.tolist(), strict=False):
        band = as_area(area.intersection(shapely.Polygon([near - across, near + across, far + across, far - across])))
        if band.area > 1e-6:
            depth = depth_at(*centre_of(band))
            yield _Cell(band, top, depth, max(depths.min() + edge, _LEAST_OF_MEAN * depth))


def _visible(solid: Solid, side: int) -> list[tuple[Area, Plane]]:
    """The planes seen from above (1) or below (-1), so that cores and inner layers do not count."""
    vectors = solid.face_vectors * side
    sizes = np.linalg.norm(vectors, axis=1)
    facing = np.flatnonzero(vectors[:, 2] > 0.3 * sizes + 1e-12)
    groups: list[tuple[float, Area, Plane]] = []
    least = min(0.02 * solid.plan.area, 0.5)
    while len(facing) and len(groups) <= _MOST_PLANES and vectors[facing, 2].sum() > least:
        seed = facing[np.argmax(sizes[facing])]
        normal, point = vectors[seed] / vectors[seed, 2], solid.triangles[seed, 0]
        offsets = np.abs((solid.triangles[facing] - point) @ normal).max(axis=1)
        members, facing = facing[offsets < 0.002], facing[offsets >= 0.002]
        if vectors[members, 2].sum() > least:
            slope = np.where(np.abs(normal[:2]) < 1e-4, 0.0, -normal[:2])
            plane = Plane(float(point[2] - slope @ point[:2]), float(slope[0]), float(slope[1]))
            corners = solid.triangles[members]
            groups.append((side * float(corners[:, :, 2].mean()), union_of_triangles(corners[:, :, :2]), plane))
    visible: list[tuple[Area, Plane]] = []
    for _, area, plane in sorted(groups, key=lambda group: -group[0]):
        for hiding, _ in visible:
            area = as_area(area.difference(hiding))
        if area.area > least:
            visible.append((area, plane))
    return visible


def _mean_cell(solid: Solid) -> tuple[Area, Plane, float]:
    """A curved or broken slab, as the plane that fits it best."""
    points = solid.vertices
    fit = np.linalg.lstsq(np.column_stack([np.ones(len(points)), points[:, :2]]), points[:, 2], rcond=None)[0]
    depth = solid.volume / solid.plan.area
    if solid.height < 3 * depth:
        return solid.plan, Plane(solid.top), solid.height if solid.is_closed else depth
    return solid.plan, Plane(float(fit[0]) + depth / 2, float(fit[1]), float(fit[2])), depth
