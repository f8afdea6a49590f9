"""The spans of slab and beam that hold the end of a lift and resist its turning. Units: kN and m."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_ec2.model.members import Beam, Column, Floor, Member, Wall
from ifc_ec2.model.structure import Structure

Vector = tuple[float, float]
Lift = Column | Wall

CRACKED = 2.0  # a span's stiffness is taken as this times EI / L, half of its uncracked value
_SLAB_WIDTH = 0.4  # Annex I.1.2: the share of a panel's width that works with a column
_CONE = 0.8  # the cosine within which a support lies ahead
_SHORTEST_SPAN = 1.0
_SAMPLING = 1.0  # of points along walls and beams


class Arm(NamedTuple):
    """A span that runs from a joint to the next support, or a cantilever."""

    source: Floor | Beam
    direction: Vector
    length: float
    stiffness: float  # against turning in its own plane; 0 where it is not concrete
    propped: bool = True


class Spans:
    """Finds the arms at any point of a floor or a beam."""

    def __init__(self, structure: Structure, modulus: Callable[[Member], float]) -> None:
        self._structure, self._modulus = structure, modulus
        self._slab_supports: dict[Floor, tuple[NDArray[np.float64], NDArray[np.int_]]] = {}
        self._beam_supports: dict[Beam, list[float]] = {}

    def arms(self, sources: Iterable[Member], lift: Lift, point: Vector, axes: tuple[Vector, Vector]) -> list[Arm]:
        found: list[Arm] = []
        for source in sources:
            if isinstance(source, Beam):
                found += self._of_beam(source, lift, point)
            elif isinstance(source, Floor) and not source.on_ground:
                found += self._of_slab(source, lift, point, axes)
        return found

    def _of_beam(self, beam: Beam, lift: Lift, point: Vector) -> list[Arm]:
        if beam not in self._beam_supports:
            contacts = shapely.centroid([bearing.contact for bearing in self._structure.under(beam)])
            self._beam_supports[beam] = shapely.line_locate_point(beam.axis, contacts).tolist() if len(contacts) else []
        here, total, clear = beam.axis.project(shapely.Point(point)), beam.axis.length, _reach(lift)
        (x0, y0), (x1, y1) = shapely.get_coordinates(beam.axis.interpolate([max(here - 0.1, 0), here + 0.1])).tolist()
        step = max(np.hypot(x1 - x0, y1 - y0), 1e-9)
        rigidity = self._modulus(beam) * min(piece.section.b * piece.section.h**3 for piece in beam.pieces) / 12
        arms = []
        for sign, to_end in ((-1, here), (1, total - here)):
            direction = sign * (x1 - x0) / step, sign * (y1 - y0) / step
            ahead = [sign * (at - here) for at in self._beam_supports[beam] if sign * (at - here) > clear]
            if ahead:
                span = max(min(ahead), _SHORTEST_SPAN)
                arms.append(Arm(beam, direction, span, CRACKED * rigidity / span))
            elif to_end > clear:
                arms.append(Arm(beam, direction, to_end, 0.0, propped=False))
        return arms

    def _of_slab(self, floor: Floor, lift: Lift, point: Vector, axes: tuple[Vector, Vector]) -> list[Arm]:
        points, owners = self._supports_of(floor)
        offsets = points[owners != id(lift)] - point
        distances = np.hypot(*offsets.T)
        directions = [(sign * x, sign * y) for x, y in axes for sign in (1, -1)]
        ahead = (offsets @ np.transpose(directions) > _CONE * distances[:, None]) & (distances[:, None] > _reach(lift))
        spans = np.where(ahead, distances[:, None], np.inf).min(axis=0, initial=np.inf)
        spans = np.where(np.isinf(spans), 0.0, np.maximum(spans, _SHORTEST_SPAN)).tolist()
        rigidity = CRACKED * self._modulus(floor) * _thickness_at(floor, point) ** 3 / 12
        arms = []
        for n, (direction, span) in enumerate(zip(directions, spans, strict=True)):
            across = sum(min(other, span) for other in (spans[2:] if n < 2 else spans[:2])) / 2
            width = 1.0 if isinstance(lift, Wall) else max(_SLAB_WIDTH * across, min(lift.section.b, lift.section.h))
            if span:
                arms.append(Arm(floor, direction, span, rigidity * width / span))
        return arms

    def _supports_of(self, floor: Floor) -> tuple[NDArray[np.float64], NDArray[np.int_]]:
        """Points on the columns and walls under a floor and under its beams, and whose they are."""
        if floor not in self._slab_supports:
            supports = dict.fromkeys(bearing.lower for bearing in self._structure.under(floor))
            for beam in [one for one in supports if isinstance(one, Beam)]:
                supports.update(dict.fromkeys(bearing.lower for bearing in self._structure.under(beam)))
            lifts = [one for one in supports if isinstance(one, Column | Wall)]
            shapes = [one.head.centroid if isinstance(one, Column) else one.axis.segmentize(_SAMPLING) for one in lifts]
            points, index = shapely.get_coordinates(shapes, return_index=True)
            self._slab_supports[floor] = points, np.array([id(one) for one in lifts], dtype=int)[index]
        return self._slab_supports[floor]


def _reach(lift: Lift) -> float:
    """Within this of a lift's centre, a support is the lift itself."""
    return (lift.thickness if isinstance(lift, Wall) else max(lift.section.b, lift.section.h)) / 2 + 0.2


def _thickness_at(floor: Floor, point: Vector) -> float:
    thicknesses = [panel.thickness for panel in floor.panels]
    if max(thicknesses) - min(thicknesses) < 1e-3:
        return thicknesses[0]
    drawn = [panel for panel in floor.panels if not panel.infill] or floor.panels
    distances = shapely.distance([panel.outline for panel in drawn], shapely.Point(point))
    return min(drawn[n].thickness for n in np.flatnonzero(distances < distances.min() + 1e-3))  # it may be on a joint
