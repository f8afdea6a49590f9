"""Turns a beam into a rib: its seats, spans, effective flanges and stiffness."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_ec2.analysis.gravity import stiffness
from ifc_ec2.analysis.gravity.forces import BeamSpan
from ifc_ec2.analysis.gravity.layout import Rib, Seat, Stretch
from ifc_ec2.analysis.gravity.supports import Supports, stretches_of
from ifc_ec2.analysis.plate.elements import POISSON
from ifc_ec2.analysis.plate.mesh import TOLERANCE, Floats, point_along, segments_of
from ifc_ec2.codes.bending import flange_outstand
from ifc_ec2.codes.materials import f_ctm
from ifc_ec2.codes.shapes import cross
from ifc_ec2.model.members import Beam, Column, Floor, Member, Panel, Piece, Pile, Wall
from ifc_ec2.model.structure import Bearing

System = Literal["simple", "end", "interior", "cantilever"]
_BETWEEN_ZERO_MOMENTS = {"simple": 1.0, "end": 0.85, "interior": 0.7, "cantilever": 1.0}  # EN 1992-1-1 Figure 5.2
_OVERHANG = (0.3, 3.5)  # m: a longer slab must have supports of its own
_FARTHEST_TIE = 0.8  # m from a contact, for the point where two axes meet
_OFF_MIDDLE = 0.03  # of a span, to where its flange is measured: another beam often meets it at the middle
_IN_LINE = 0.95  # the cosine below which two beams are not one run


class Side(NamedTuple):
    """The slab at one face of a beam."""

    panel: Panel
    clear: float  # the beam's share of it: to its edge, or half-way to the next beam or wall
    overhangs: bool
    flush: bool  # with the beam's top


class Slab:
    """What a beam finds beside it."""

    def __init__(self, floor: Floor | None, others: Sequence[BaseGeometry]) -> None:
        self.panels = floor.panels if floor else ()
        self._tree = shapely.STRtree([panel.outline for panel in self.panels])
        rings = shapely.get_rings(shapely.get_parts(floor.outline)) if floor else ()
        self._edges = segments_of([shapely.get_coordinates(ring) for ring in rings])
        self._neighbours = segments_of([shapely.get_coordinates(axis) for axis in others])

    def thickness_over(self, beam: Beam) -> float:
        """The greatest along it, its ends aside; 0 where there is no slab."""
        points = shapely.line_interpolate_point(beam.axis, (0.15, 0.3, 0.5, 0.7, 0.85), normalized=True)
        found = self._tree.query(points, "dwithin", beam.width / 2 + TOLERANCE)[1] if self.panels else ()
        return max((float(self.panels[n].thickness) for n in found), default=0.0)

    def beside(self, point: Floats, outward: Floats, half_width: float, top: float) -> Side | None:
        start = point + outward * (half_width + TOLERANCE)
        found = self._tree.query(shapely.Point(start), predicate="intersects")
        if not len(found):
            return None
        to_edge = _ray(start, outward, self._edges) + TOLERANCE
        to_neighbour = _ray(start, outward, self._neighbours) + TOLERANCE - half_width
        panel, overhangs = self.panels[found.min()], to_neighbour > to_edge + half_width
        flush = abs(panel.top.at(*point) - top) < panel.thickness / 4
        return Side(panel, to_edge if overhangs else max(to_neighbour / 2, 0.0), overhangs, flush)


def _ray(start: Floats, direction: Floats, segments: Floats) -> float:
    run, offset = segments[:, 1] - segments[:, 0], segments[:, 0] - start
    turn = cross(direction, run)
    turn[np.abs(turn) < 1e-9] = np.nan
    distance, along = cross(offset, run) / turn, cross(offset, direction) / turn
    return float(distance[(distance > 0) & (along >= 0) & (along <= 1)].min(initial=1e3))


def rib_of(beam: Beam, group: Container[Member], slab: Slab, supports: Supports) -> Rib:
    assert supports.structure is not None
    axis = shapely.get_coordinates(beam.axis)
    bearings = [b for b in supports.structure.under(beam) if not (isinstance(b.lower, Floor) and b.lower in group)]
    seats = sorted((seat for b in bearings for seat in _seats(beam, b, group, supports)), key=lambda seat: seat[1:3])
    ties = [(seat.start + seat.end) / 2 for seat in seats if seat.point and not seat.axial]
    start, end = min([0.0, *ties]), max([beam.axis.length, *ties])
    longer = np.concatenate([point_along(axis, [start]), axis[1:-1], point_along(axis, [end])])
    points = supports.points(shapely.linestrings(longer))
    off_middle = _OFF_MIDDLE if points[0] < points[-1] else -_OFF_MIDDLE  # one way, whichever way it is drawn
    spans, twisted = [], False
    for first, last, system in _spans(beam, seats, (start, end), _continuous_ends(beam, bearings, group, supports)):
        sides = _sides(beam, (first + last) / 2 + off_middle * (last - first), slab)
        flange = _flange(beam, sides, _BETWEEN_ZERO_MOMENTS[system] * (last - first))
        spans.append(BeamSpan(_tidy(first), _tidy(last), system, *flange))
        twisted |= _hangs_from(sides, last - first)
    thickness = slab.thickness_over(beam)
    return Rib(
        supports.number(beam),
        points,
        round(start, 4),
        round(beam.width, 3),
        tuple(seats),
        tuple(spans),
        tuple(_stretches(beam, spans, thickness, supports)),
        depth=round(float(beam.depth), 3),
        slab=round(thickness, 3),
        twisted=twisted,
    )


def _tidy(length: float) -> float:
    return round(float(length), 4) + 0.0


def _seats(beam: Beam, bearing: Bearing, group: Container[Member], supports: Supports) -> Iterator[Seat]:
    """A seat with both a point and a stiffness is on a joint, whose springs hold it."""
    lower, number = bearing.lower, supports.number(bearing.lower)
    axis = shapely.get_coordinates(beam.axis)
    if isinstance(lower, Column | Pile):
        head = lower.head if isinstance(lower, Column) else lower.outline
        reach = _distances(beam, axis, shapely.get_coordinates(head))
        yield Seat(number, _tidy(reach.min()), _tidy(reach.max()), supports.points(shapely.centroid(head))[0], 1.0)
    elif isinstance(lower, Beam) and lower in group:
        meeting = _meeting(beam, lower, bearing.contact)
        (at,) = _distances(beam, axis, shapely.get_coordinates(meeting))
        yield Seat(number, _tidy(at - lower.width / 2), _tidy(at + lower.width / 2), supports.points(meeting)[0])
    else:
        axial = stiffness.axial(lower, supports.settings)
        for start, end in stretches_of(beam.axis, bearing.contact):
            yield Seat(number, _tidy(start), _tidy(end), None, round(axial * max(end - start, 2 * beam.width), -2))


def _distances(beam: Beam, axis: Floats, points: Floats) -> Floats:
    """Along the axis, which runs on past its ends."""
    if len(axis) == 2:
        return (points - axis[0]) @ (axis[1] - axis[0]) / beam.axis.length
    beyond = 2.0
    ends = point_along(axis, [-beyond, beam.axis.length + beyond])
    longer = shapely.linestrings(np.concatenate([ends[:1], axis, ends[1:]]))
    return shapely.line_locate_point(longer, shapely.points(points)) - beyond


def _tangent(beam: Beam, distance: float) -> tuple[Floats, Floats]:
    here, ahead = point_along(shapely.get_coordinates(beam.axis), [distance, distance + 0.01])
    return here, (ahead - here) / np.hypot(*(ahead - here))


def _meeting(beam: Beam, lower: Beam, contact: BaseGeometry) -> BaseGeometry:
    """The point of `lower`'s axis that `beam` heads for."""
    centre = contact.centroid
    here, direction = _tangent(beam, beam.axis.project(centre))
    there, other = _tangent(lower, lower.axis.project(centre))
    if abs(turn := float(cross(direction, other))) > 0.1:
        crossing = shapely.Point(here + direction * cross(there - here, other) / turn)
        centre = crossing if crossing.distance(centre) < _FARTHEST_TIE else centre
    return lower.axis.interpolate(lower.axis.project(centre))


def _continuous_ends(
    beam: Beam, bearings: Sequence[Bearing], group: Container[Member], supports: Supports
) -> tuple[bool, bool]:
    """Whether another beam carries on in line, over the support at each end."""
    assert supports.structure is not None
    found = [False, False]
    for bearing in bearings:
        centre = bearing.contact.centroid
        at = beam.axis.project(centre)
        end = int(at > beam.axis.length / 2)
        if min(at, beam.axis.length - at) > 1.0:
            continue
        outward = _tangent(beam, at)[1] * (1 if end else -1)
        for other in supports.structure.over(bearing.lower):
            if isinstance(other.upper, Beam) and other.upper is not beam and other.upper in group:
                away = (shapely.get_coordinates(other.upper.axis.centroid) - shapely.get_coordinates(centre))[0]
                found[end] |= other.contact.distance(centre) < 1.0 and away @ outward > _IN_LINE * np.hypot(*away)
    return found[0], found[1]


def _spans(
    beam: Beam, seats: Sequence[Seat], ends: tuple[float, float], continuous: tuple[bool, bool]
) -> Iterator[tuple[float, float, System]]:
    """Effective spans, EN 1992-1-1 5.3.2.2. Seats closer than the beam is deep are one support."""
    faces: list[list[float]] = []
    for seat in seats:
        if faces and seat.start < faces[-1][1] + beam.depth / 2:
            faces[-1][1] = max(faces[-1][1], seat.end)
        else:
            faces.append([seat.start, seat.end])
    if not faces:
        yield *ends, "simple"
        return
    into = [min(end - start, beam.depth) / 2 for start, end in faces]
    if faces[0][0] - ends[0] > beam.depth / 2:
        yield ends[0], faces[0][0] + into[0], "cantilever"
    for n, (left, right) in enumerate(pairwise(faces)):
        held = int(n > 0 or continuous[0]) + int(n < len(faces) - 2 or continuous[1])
        systems: tuple[System, ...] = ("simple", "end", "interior")
        yield left[1] - into[n], right[0] + into[n + 1], systems[held]
    if ends[1] - faces[-1][1] > beam.depth / 2:
        yield faces[-1][1] - into[-1], ends[1], "cantilever"


def _sides(beam: Beam, at: float, slab: Slab) -> list[Side]:
    if not slab.panels:
        return []
    point, tangent = _tangent(beam, at)
    found = (slab.beside(point, sign * tangent[::-1] * [-1, 1], beam.width / 2, beam.top_at(at)) for sign in (1, -1))
    return [side for side in found if side]


def _flange(beam: Beam, sides: Sequence[Side], between_zero_moments: float) -> tuple[float, float]:
    """Its width and thickness. EN 1992-1-1 5.3.2.1."""
    cast = [
        side
        for side in sides
        if side.flush and side.panel.element.material == "concrete" and side.panel.solid_share == 1
        if side.panel.thickness < beam.depth
    ]
    width = beam.width + sum(flange_outstand(side.clear, between_zero_moments) for side in cast)
    return _tidy(width), _tidy(min((side.panel.thickness for side in cast), default=0.0))


def _hangs_from(sides: Sequence[Side], span: float) -> bool:
    """Whether the slab overhangs one side, with too little on the other to balance it."""
    reaches = sorted([0.0, *(side.clear for side in sides)])[-2:]
    if not sides or not all(side.overhangs for side in sides):
        return False
    return _OVERHANG[0] < reaches[1] < min(_OVERHANG[1], span) and reaches[0] < 0.7 * reaches[1]


def _stretches(beam: Beam, spans: Sequence[BeamSpan], slab: float, supports: Supports) -> Iterator[Stretch]:
    spans = spans or [BeamSpan(0.0, beam.axis.length, "simple", beam.width, 0.0)]
    between = [(before.end + after.start) / 2 for before, after in pairwise(spans)]
    breaks = sorted({round(at, 3) for at in (*between, *(piece.end for piece in beam.pieces))})
    for start, end in pairwise([min(0.0, breaks[0]), *breaks]):
        middle = (start + end) / 2
        piece = min(beam.pieces, key=lambda piece: max(piece.start - middle, middle - piece.end))
        span = min(spans, key=lambda span: max(span.start - middle, middle - span.end))
        yield Stretch(end, *(float(f"{value:.4g}") for value in _properties(piece, span, slab, supports)))


def _properties(piece: Piece, span: BeamSpan, slab: float, supports: Supports) -> tuple[float, ...]:
    section, modulus = piece.section, stiffness.modulus(piece.element, supports.settings)
    web, flange = section.outline.area, max(span.flange_width - section.b, 0.0) * span.flange_thickness
    arm = max(section.outline.bounds[3] - span.flange_thickness / 2, 0.0)
    whole = stiffness.second_moments(section)[1] + web * flange / (web + flange) * arm**2
    # The plate runs over the web and bends with it. A beam no deeper than the slab is left twice as stiff.
    plate = section.b * min(slab, section.h) ** 3 / 12
    own = max(whole - plate, plate)
    shear_modulus, solidity = modulus / (2 + 2 * POISSON), web / (section.b * section.h)
    wall = section.b * section.h / (2 * (section.b + section.h))
    tensile = 1000 * f_ctm(supports.settings.fck(piece.element))
    return (
        modulus * own,
        shear_modulus * web / 1.2,
        shear_modulus * stiffness.torsion_constant(section.b, section.h) * solidity**3,
        1 + plate / own,
        2 * (section.b - wall) * (section.h - wall) * wall * tensile * solidity**2,
    )


def parallel_axes(members: Sequence[Member]) -> list[BaseGeometry]:
    """The axes of the beams and walls that share a slab between them."""
    return [member.axis for member in members if isinstance(member, Beam | Wall)]
