"""Recognises cross-sections and the centre lines of thin outlines."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon, ops

from ifc_ec2.model.members import Section
from ifc_ec2.model.plan import Area, centre_of, enclosing_rectangle, extent_along, merged, polygons, without_slivers

_CORNER = math.radians(28)  # a sharper turn than this starts a new leg


def rectangle(b: float, h: float) -> Section:
    b, h = round(b, 4), round(h, 4)
    return Section("rectangle", b, h, shapely.box(-b / 2, -h / 2, b / 2, h / 2))


def upright_section(cut: Area) -> tuple[Section, float]:
    """The section of a column or pile, and the angle from the x axis to its side b."""
    shape = max(polygons(cut), key=lambda part: part.area)
    centre = centre_of(shape)
    radii = np.hypot(*(shapely.get_coordinates(shape) - centre).T)
    if len(radii) > 10 and not shape.interiors and radii.min() > 0.96 * radii.max():
        diameter = round(2 * float(radii.max()), 3)
        return Section("circle", diameter, diameter, shapely.Point(0, 0).buffer(diameter / 2, 16)), 0.0
    direction = enclosing_rectangle(shape).direction
    angle = (math.atan2(direction[1], direction[0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    return section_of(shapely.transform(shape, lambda points: (points - centre) @ turn)), round(angle, 6)


def section_of(cut: Area) -> Section:
    """A cut that already lies along its own axes. Chamfers do not stop it from being a rectangle."""
    shape: Polygon = max(polygons(cut), key=lambda part: part.area)
    left, low, right, high = shape.bounds
    if shape.area >= 0.985 * (right - left) * (high - low):
        return rectangle(right - left, high - low)
    centre = centre_of(shape)
    outline = shapely.transform(shape, lambda points: np.round(points - centre, 5))
    return Section("polygon", round(right - left, 4), round(high - low, 4), outline)


class Strip(NamedTuple):
    axis: LineString
    width: float
    outline: Area


def strips(outline: Area) -> list[Strip]:
    """A thin outline as straight or curved strips: one for a plain wall, four for a box."""
    box = enclosing_rectangle(outline)
    if outline.area >= 0.9 * box.length * box.width or box.width < 0.1:
        return [Strip(box.axis, box.width, outline)]
    if outline.area >= max(0.7 * box.length * box.width, 0.99 * outline.convex_hull.area):  # short, with mitred ends
        centre_line = box._replace(centre=centre_of(outline), length=outline.area / box.width)
        return [Strip(centre_line.axis, box.width, outline)]
    found: list[Strip] = []
    left = outline
    for face in sorted(_faces(outline), key=lambda line: (-round(line.length, 3), line.bounds)):
        width = _width_behind(face, outline)
        axis = shapely.line_merge(face.offset_curve(width / 2, join_style="mitre"))
        if width > face.length or not isinstance(axis, LineString) or axis.is_empty:
            continue
        band = axis.buffer(width / 2 + 0.005, cap_style="flat", join_style="mitre")
        part = without_slivers(left.intersection(band), width / 3)
        if part.area < max(0.3 * width * axis.length, 0.9 * width**2):
            continue
        if not axis.is_closed:
            axis = ops.substring(axis, *extent_along(axis, part))
        found.append(Strip(axis.simplify(1e-3), width, part))
        left = merged([left.difference(part)])
    return found or [Strip(box.axis, outline.area / box.length, outline)]


def _faces(outline: Area) -> list[LineString]:
    """Its boundary between sharp corners, with the material on the left."""
    faces = []
    for ring in shapely.get_rings(polygons(shapely.orient_polygons(outline))):
        points = shapely.get_coordinates(ring)[:-1]
        edges = np.roll(points, -1, axis=0) - points
        headings = np.arctan2(edges[:, 1], edges[:, 0])
        turns = np.abs((headings - np.roll(headings, 1) + math.pi) % (2 * math.pi) - math.pi)
        corners = np.flatnonzero(turns > _CORNER).tolist() or [0, len(points) // 2]
        for start, end in zip(corners, [*corners[1:], corners[0] + len(points)], strict=True):
            faces.append(LineString(points[np.arange(start, end + 1) % len(points)]))
    return faces


def _width_behind(face: LineString, outline: Area) -> float:
    shares = np.array([0.21, 0.37, 0.53, 0.69, 0.83])
    points, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(face, at, normalized=True))
        for at in (shares, shares + 1e-4)
    )
    inward = (ahead - points)[:, ::-1] * (-1, 1) / np.hypot(*(ahead - points).T)[:, None]
    rays = shapely.linestrings(np.stack([points + 1e-3 * inward, points + 5 * inward], axis=1))
    widths = shapely.distance(shapely.points(points), shapely.intersection(rays, outline.boundary))
    return round(float(np.median(np.nan_to_num(widths, nan=5.0))), 3)
