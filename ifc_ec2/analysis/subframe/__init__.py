"""Each lift with the floors at its ends: how they restrain it, and the moments that they put into it. Units: kN and m.

Axis 0 lies along a column's side `b` or along a wall, and axis 1 a quarter turn anticlockwise. A moment along an axis
presses on that side of the section, so equal signs at the two ends of a lift mean single curvature.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import cos, hypot, sin
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.analysis.subframe.joints import CRACKED, Arm, Lift, Spans, Vector
from ifc_ec2.codes.materials import e_cm
from ifc_ec2.loads.flow import Applied
from ifc_ec2.loads.vector import COMPONENTS, G, Load
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Column, Floor, Member, Wall
from ifc_ec2.model.structure import Bearing, Structure

PINNED = 1000.0  # the flexibility k that stands for a pin
FOUNDATION = 0.3  # k at a footing, a raft or the ground
ON_A_WALL = 1.0  # k where a lift stands on a wall, and no floor meets them
PLANTED = 10.0  # the greatest k on a floor or beam, which resists by twisting if not by bending
_IN_LINE = 0.5  # the cosine within which a beam holds a joint
_ACROSS = 0.7  # the cosine below which one wall crosses another
_STUB = 0.5  # of the length of the lift above
_SAME_LEVEL = 0.3


class Joint(NamedTuple):
    """Where a lift ends."""

    lower: Lift | None
    upper: Lift | None
    spanning: list[Floor | Beam]
    arms: list[Arm]
    base: float = PINNED  # the greatest flexibility that it can have


class Buckling(NamedTuple):
    """A run of lifts between the joints that hold it along one axis."""

    lowest: Lift
    highest: Lift
    length: float
    k_foot: float
    k_head: float
    free_head: bool


class Subframes:
    def __init__(
        self, structure: Structure, received: Mapping[Member, Sequence[Applied]], fck: Mapping[Element, float]
    ) -> None:
        self._structure, self._received, self._fck = structure, received, fck
        self._spans = Spans(structure, self._modulus)
        self._heads: dict[Lift, Joint] = {}
        self._feet: dict[Lift, Joint] = {}
        self._ground_slabs = [floor for floor in structure.of_kind(Floor) if floor.on_ground]
        self._walls = [wall for wall in structure.of_kind(Wall) if wall.element.material == "concrete"]
        self._wall_tree = shapely.STRtree([wall.axis for wall in self._walls])

    def head(self, lift: Lift) -> Joint:
        if lift not in self._heads:
            over = self._structure.over(lift)
            alike = [bearing for bearing in over if type(bearing.upper) is type(lift)]
            upper = max(alike, key=self._weight_of).upper if alike else None
            spanning = list(dict.fromkeys(b.upper for b in over if isinstance(b.upper, Floor | Beam)))
            spanning += [floor for floor in self._ground_slabs if floor not in spanning and _is_at_head(floor, lift)]
            arms = self._spans.arms(spanning, lift, _centre(lift, head=True), axes_of(lift))
            self._heads[lift] = Joint(lift, upper if isinstance(upper, Column | Wall) else None, spanning, arms)
        return self._heads[lift]

    def foot(self, lift: Lift) -> Joint:
        if lift not in self._feet:
            self._feet[lift] = self._foot(lift)
        return self._feet[lift]

    def buckling(self, lift: Lift, axis: int) -> Buckling:
        direction = axes_of(lift)[axis]
        lowest = highest = lift
        while not self._holds(joint := self.head(highest), direction) and joint.upper:
            highest = joint.upper
        while not self._holds(joint := self.foot(lowest), direction) and joint.lower:
            lowest = joint.lower
        length = length_of(lift) + (highest.top - lift.top) + (lift.bottom - lowest.bottom)
        foot, head = self.foot(lowest), self.head(highest)
        own, free = self._stiffness(lift, direction) * length_of(lift) / length, not self._holds(head, direction)
        below, above = (self._stiffness(one, direction) if one else 0.0 for one in (foot.lower, head.upper))
        k_foot = _flexibility(foot, own, below, _restraint(foot, direction))
        if foot.lower and (free or length_of(foot.lower) < _STUB * length):
            # The lift below does not buckle with this one, so it restrains it as a span would.
            k_foot = min(k_foot, FOUNDATION + own / (CRACKED * below))
        k_head = _flexibility(head, own, above, _restraint(head, direction))
        return Buckling(lowest, highest, length, k_foot, k_head, free)

    def held_edges(self, wall: Wall) -> set[int]:
        """The ends, 0 and 1, at which a concrete wall crosses that is long and thick enough. 12.6.5.1(3)."""
        ends = shapely.points(shapely.get_coordinates(wall.axis)[[0, -1]])
        pairs = self._wall_tree.query(ends, "dwithin", 1.5 * wall.thickness).T.tolist()
        return {end for end, number in pairs if _holds_edge(self._walls[number], wall, ends[end])}

    def share(self, joint: Joint, lift: Lift, direction: Vector) -> float:
        """How much of a moment on a joint one of its lifts takes."""
        lifts = sum(4 * self._stiffness(one, direction) for one in (joint.lower, joint.upper) if one)
        return 4 * self._stiffness(lift, direction) / (lifts + _restraint(joint, direction))

    def fixed_end_moments(self, joint: Joint, direction: Vector) -> Load:
        """(2, COMPONENTS): of the spans ahead of a joint and of those behind it, both positive.

        The load that each floor or beam hands to the lower lift is shared among its arms by their tributary length.
        """
        moments = np.zeros((2, COMPONENTS))
        for source, loads in self._received.get(joint.lower, ()) if joint.lower else ():
            arms = [arm for arm in joint.arms if arm.source is source and (arm.stiffness or not arm.propped)]
            if isinstance(source, Floor):
                arms = [arm for arm in arms if abs(_dot(arm.direction, direction)) > _IN_LINE]
            reaches = [arm.length / 2 if arm.propped else arm.length for arm in arms]
            for arm, reach in zip(arms, reaches, strict=True):
                lever = _dot(arm.direction, direction) * arm.length / (6 if arm.propped else 2)
                moments[int(lever < 0)] += abs(lever) * reach / sum(reaches) * loads.total
        return moments / joint.lower.axis.length if isinstance(joint.lower, Wall) else moments

    def _weight_of(self, bearing: Bearing) -> tuple[float, float]:
        """Of the lifts that stand on one, the chief is the largest, or else the most loaded."""
        received = self._received.get(bearing.upper, ())
        return round(bearing.contact.area, 3), sum(float(each.loads.total[G]) for each in received)

    def _foot(self, lift: Lift) -> Joint:
        under = self._structure.under(lift)
        below = max(under, key=lambda bearing: bearing.contact.area).lower if under else None
        if isinstance(below, Column | Wall) and type(below) is type(lift):
            return self.head(below)._replace(upper=lift)
        spanning = [b.lower for b in under if isinstance(b.lower, Floor | Beam) and not b.lower.on_ground]
        if isinstance(below, Wall):
            spanning += [one for one in self.head(below).spanning if one not in spanning]
        arms = self._spans.arms(spanning, lift, _centre(lift, head=False), axes_of(lift))
        if isinstance(below, Column | Wall):
            return Joint(None, lift, spanning, arms, ON_A_WALL)
        return Joint(None, lift, spanning, arms, PLANTED if spanning else FOUNDATION)

    def _holds(self, joint: Joint, direction: Vector) -> bool:
        """A floor holds a joint every way, as does a beam that carries a floor or beams; any other, along itself."""
        if joint.lower is None:
            return True
        for member in joint.spanning:
            if isinstance(member, Floor) or member.floor:
                return True
            if any(isinstance(bearing.upper, Floor | Beam) for bearing in self._structure.over(member)):
                return True
        if any(isinstance(b.upper, Wall) for b in self._structure.over(joint.lower)) and isinstance(
            joint.lower, Column
        ):
            return True
        return any(arm.propped and abs(_dot(arm.direction, direction)) > _IN_LINE for arm in joint.arms)

    def _stiffness(self, lift: Lift, direction: Vector) -> float:
        """EI / l, for each metre of a wall."""
        if isinstance(lift, Wall):
            inertia = lift.thickness**3 / 12
        else:
            section, along = lift.section, _dot(axes_of(lift)[0], direction) ** 2
            squared = section.b**2 * along + section.h**2 * (1 - along)
            inertia = section.outline.area * squared / (16 if section.shape == "circle" else 12)
        return max(self._modulus(lift), 1e-6) * inertia / max(length_of(lift), 0.05)

    def _modulus(self, member: Member) -> float:
        """MPa; 0 for what is not cast with its neighbours."""
        element = member.elements[0]
        return e_cm(self._fck[element]) if element.material == "concrete" else 0.0


def axes_of(lift: Lift) -> tuple[Vector, Vector]:
    if isinstance(lift, Column):
        x, y = cos(lift.angle), sin(lift.angle)
    else:
        ends = shapely.get_coordinates(lift.axis)
        (x, y) = (ends[len(ends) // 2] - ends[len(ends) // 2 - 1]).tolist()
        x, y = x / hypot(x, y), y / hypot(x, y)
    return (x, y), (-y, x)


def length_of(lift: Lift) -> float:
    return lift.length if isinstance(lift, Column) else lift.top - lift.bottom


def _flexibility(joint: Joint, own: float, beyond: float, restraint: float) -> float:
    """k of 5.8.3.2(3). The lift beyond the joint buckles too, as 5.8.3.2(4) has it, unless it is a stiff stub."""
    return min((own + min(beyond, 2 * own)) / restraint if restraint else PINNED, joint.base)


def _restraint(joint: Joint, direction: Vector) -> float:
    """Beams hold a wall only here and there, so they are left out for it."""
    of_wall = isinstance(joint.lower or joint.upper, Wall)
    arms = (arm for arm in joint.arms if not (of_wall and isinstance(arm.source, Beam)))
    return sum(arm.stiffness * _dot(arm.direction, direction) ** 2 for arm in arms)


def _centre(lift: Lift, head: bool) -> Vector:
    point = (
        lift.axis.interpolate(0.5, normalized=True)
        if isinstance(lift, Wall)
        else (lift.head if head else lift.foot).centroid
    )
    return point.x, point.y


def _holds_edge(other: Wall, wall: Wall, end: shapely.Point) -> bool:
    height, beside = wall.top - wall.bottom, min(other.top, wall.top) - max(other.bottom, wall.bottom)
    if beside < 0.9 * height or other.thickness < wall.thickness / 2:
        return False
    at = other.axis.project(end)
    solid = max((far - near for near, far in other.piers if near - 1e-3 <= at <= far + 1e-3), default=0.0)
    return solid >= height / 5 and abs(_dot(axes_of(wall)[0], axes_of(other)[0])) < _ACROSS


def _is_at_head(floor: Floor, lift: Lift) -> bool:
    depth = max(panel.thickness for panel in floor.panels)
    return -_SAME_LEVEL < floor.level - lift.top < depth + _SAME_LEVEL and floor.outline.dwithin(lift.head, 0.1)


def _dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1]
