"""Where a beam has less concrete than the section that was designed: holes, notches and tapers. Units: kN and m."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_ec2.checking.beams.reinforcing import Designed
from ifc_ec2.checking.beams.zones import Envelopes
from ifc_ec2.checking.context import Context
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Piece, footprint, levels
from ifc_ec2.model.plan import Area, distances_along, points_along, polygons

Bounds = tuple[float, float, float, float]
_LEVER_ARM = 0.8  # of the depth
_SMALL_HOLE = 0.25  # of the depth: a larger one makes the chords above and below it bend
_CHORD = 0.2  # of the depth, which must stay whole above and below a hole
_SLIGHT_LOSS = 0.08  # of the depth
_JOINT = 0.06  # m beside another member, where an export may have cut the beam back
_STEP = 0.05  # m between the depths that are measured
_OFF_CENTRE = 0.003  # m, since a mesh often has edges on its centre plane


def shape_gap(
    context: Context, beam: Beam, element: Element, envelopes: Envelopes, designs: list[Designed]
) -> str | None:
    """Why the design does not cover some part of the element. A curved beam is not searched."""
    elevation = _elevation(beam, element)
    plan = _uneven_plan(beam, element)
    if elevation is None and plan is None:
        return None
    site = _Site(context, beam, envelopes, designs)
    for piece in (piece for piece in beam.pieces if piece.element is element):
        if elevation and (gap := site.hole_gap(piece, elevation) or site.depth_gap(piece, elevation)):
            return gap
        if plan and (gap := site.width_gap(piece, plan)):
            return gap
    return None


def any_hole_gap(context: Context, beam: Beam, element: Element) -> str | None:
    """For a deep or prestressed beam, whose struts or tendons any hole may cut."""
    elevation = _elevation(beam, element)
    if elevation is None:
        return None
    joints = _Joints(context, beam)
    holes = (hole for piece in beam.pieces if piece.element is element for hole in joints.holes(piece, elevation))
    return next(map(_hole_in_words, holes), None)


def _elevation(beam: Beam, element: Element) -> Area | None:
    """Its cut along the axis, where that may be more than a rectangle."""
    if element.solid is None or element.solid.is_prism or len(beam.axis.coords) > 2:
        return None
    start, end = shapely.get_coordinates(beam.axis)
    along = (end - start) / beam.axis.length
    origin = start + _OFF_CENTRE * along[::-1] * (-1, 1)
    elevation = element.solid.cut((*origin, 0), (*along, 0), (0, 0, 1))
    return None if elevation.is_empty else elevation


def _uneven_plan(beam: Beam, element: Element) -> Area | None:
    """Its outline from above, where that is less than a rectangle."""
    if element.solid is None or len(beam.axis.coords) > 2:
        return None
    plan = element.solid.plan
    return None if plan.area > 0.999 * plan.oriented_envelope.area else plan


def _hole_in_words(hole: Bounds) -> str:
    left, low, right, high = hole
    sizes = f"{1000 * (right - left):.0f} x {1000 * (high - low):.0f} mm"
    return f"a hole of {sizes} through its web, {(left + right) / 2:.1f} m along it, needs a design of its own"


class _Joints:
    """The members that a beam meets, which fill what was cut out of it for them."""

    def __init__(self, context: Context, beam: Beam) -> None:
        met = [bearing.upper for bearing in context.structure.over(beam)]
        met += [bearing.lower for bearing in context.structure.under(beam)]
        self.beam, self.others = beam, [(footprint(member), *levels(member)) for member in met]

    def fill(self, x: float, level: float) -> bool:
        point = shapely.Point(points_along(self.beam.axis, np.array([x]))[0])
        reach = _JOINT + self.beam.width / 2
        return any(low - 0.01 <= level <= high + 0.01 and plan.dwithin(point, reach) for plan, low, high in self.others)

    def holes(self, piece: Piece, elevation: Area) -> Iterator[Bounds]:
        """The void of a box is none."""
        rings = [] if piece.section.outline.interiors else [r for part in polygons(elevation) for r in part.interiors]
        for left, low, right, high in (ring.bounds for ring in rings):
            if piece.start <= (x := (left + right) / 2) <= piece.end and not self.fill(x, (low + high) / 2):
                yield left, low, right, high


class _Site:
    def __init__(self, context: Context, beam: Beam, envelopes: Envelopes, designs: list[Designed]) -> None:
        self.beam, self.envelopes, self.designs, self.joints = beam, envelopes, designs, _Joints(context, beam)
        self.elements = context.building.elements

    def hole_gap(self, piece: Piece, elevation: Area) -> str | None:
        h = piece.section.h
        for left, low, right, high in self.joints.holes(piece, elevation):
            size, top = max(right - left, high - low), self._top_at((left + right) / 2)
            small = size <= _SMALL_HOLE * h + 1e-3 and min(top - high, low - top + h) >= _CHORD * h
            if not small or self._shear_use(left, right) > 1 - size / (_LEVER_ARM * h):
                return _hole_in_words((left, low, right, high))
        return None

    def depth_gap(self, piece: Piece, elevation: Area) -> str | None:
        """Its bars and links serve a shallower part only if the forces fall as fast as the depth."""
        h, (left, low, right, high) = piece.section.h, elevation.bounds
        rise = abs(self.beam.top[1] - self.beam.top[0])
        end = _JOINT + h * rise / self.beam.axis.length  # the square end of a sloping beam is no notch
        places = np.arange(max(left, piece.start) + end, min(right, piece.end) - end, _STEP)
        if not len(places):
            return None
        cuts = shapely.intersection(shapely.linestrings([[(x, low - 1), (x, high + 1)] for x in places]), elevation)
        for x, (_, soffit, _, top) in zip(places.tolist(), shapely.bounds(cuts).tolist(), strict=True):
            if self.beam.floor is not None:  # the slab fills what was cut from its top
                top = max(top, self._top_at(x))
            share = (top - soffit) / h
            if not share < 1 - _SLIGHT_LOSS or self.joints.fill(x, soffit - 0.02):
                continue
            if self._shear_use(x - _STEP, x + _STEP) > share or self._bending_use(x) > share**2:
                return (
                    f"it is only {1000 * share * h:.0f} mm deep {x:.1f} m along it, and was designed as "
                    f"{1000 * h:.0f} mm: the notch or taper needs a design of its own"
                )
        return None

    def width_gap(self, piece: Piece, plan: Area) -> str | None:
        """A hole down through it, a notch in its side or a taper on plan. A skew end is none."""
        b, axis = piece.section.b, self.beam.axis
        drawn = distances_along(axis, shapely.get_coordinates(plan))
        places = np.arange(max(drawn.min(), piece.start) + b, min(drawn.max(), piece.end) - b, _STEP)
        if not len(places):
            return None
        start, end = shapely.get_coordinates(axis)
        across = (end - start)[::-1] * (-1, 1) / axis.length * 2 * b
        lines = shapely.linestrings(points_along(axis, places)[:, None] + [-across, across])
        shares = shapely.length(shapely.intersection(lines, plan)) / b
        for x, share in zip(places.tolist(), shares.tolist(), strict=True):
            if share > 1 - _SMALL_HOLE - 1e-3:
                continue
            if max(self._shear_use(x - _STEP, x + _STEP), self._bending_use(x)) > share and not self._is_joint(
                piece, x
            ):
                return (
                    f"it is only {1000 * share * b:.0f} mm wide {x:.1f} m along it, and was designed as "
                    f"{1000 * b:.0f} mm: the hole, notch or taper needs a design of its own"
                )
        return None

    def _is_joint(self, piece: Piece, x: float) -> bool:
        """Whether another element passes through it there, even one that it neither carries nor rests on."""
        point, top = self.beam.axis.interpolate(x), self._top_at(x)
        others = (e.solid for e in self.elements if e.solid and e is not piece.element and e.kind != "slab")
        beside = (
            solid for solid in others if solid.bottom < top - _JOINT and solid.top > top - piece.section.h + _JOINT
        )
        return any(solid.plan.dwithin(point, piece.section.b / 2) for solid in beside)

    def _top_at(self, x: float) -> float:
        """A run of pieces may step down, which is no slope."""
        rise = abs(self.beam.top[1] - self.beam.top[0])
        stepped = len(self.beam.pieces) > 1 and rise < self.beam.depth
        return max(self.beam.top) if stepped else self.beam.top_at(x)

    def _at(self, x: float) -> list[Designed]:
        return [design for design in self.designs if design.zone.reach[0] <= x <= design.zone.reach[1]] or self.designs

    def _shear_use(self, start: float, end: float) -> float:
        """Of the links of the zone that answers for the shear there."""
        x, force = (start + end) / 2, self.envelopes.peak(self.envelopes.shear, (start, end))
        own = [design for design in self.designs if design.zone.sheared[0] <= x <= design.zone.sheared[1]]
        sheets = (design.sheet for design in own or self.designs)
        return force / float(min(min(sheet.values["V_Rd_s_kN"], sheet.values["V_Rd_max_kN"]) for sheet in sheets))

    def _bending_use(self, x: float) -> float:
        uses = [0.0]
        for design in self._at(x):
            moments = self.envelopes.hogging if design.zone.hogging else self.envelopes.sagging
            uses.append(self.envelopes.peak(moments, (x - _STEP, x)) / max(design.sheet.values["M_Rd_kNm"], 1e-6))
        return max(uses)
