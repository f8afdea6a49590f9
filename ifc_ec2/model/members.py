"""The building idealised as the members that carry load.

An element may be several members (a column through three floors is three lifts), and a member several elements
(a floor in bays, a beam in pieces). Members compare by identity, so they serve as dictionary keys.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from shapely import LineString, Polygon

from ifc_ec2.model.elements import Element
from ifc_ec2.model.plan import Area


class Plane(NamedTuple):
    """z = level + slope_x x + slope_y y."""

    level: float
    slope_x: float = 0.0
    slope_y: float = 0.0

    def at(self, x: float, y: float) -> float:
        return self.level + self.slope_x * x + self.slope_y * y

    @property
    def stretch(self) -> float:
        """True area over plan area."""
        return (1 + self.slope_x**2 + self.slope_y**2) ** 0.5


@dataclass(frozen=True, eq=False)
class Section:
    """A cross-section square to the member's axis, about its centroid.

    In a column, x runs along `b` and y along `h`. In a beam, x is across and y is up.
    """

    shape: Literal["rectangle", "circle", "polygon"]
    b: float
    h: float
    outline: Polygon


@dataclass(frozen=True, eq=False)
class Panel:
    """A part of a floor with one top plane and one thickness. The panels of a floor do not overlap."""

    element: Element
    outline: Area  # openings are holes
    top: Plane
    thickness: float  # structural, square to the plane
    weight: float  # kN for each m² of plan
    span: tuple[float, float] | None = None  # unit vector, where it spans one way
    is_roof: bool = False
    solid_share: float = 1.0  # below 1 where the shape has cores
    infill: bool = False  # not drawn: the strip over a beam or wall at whose faces the slabs stop

    def soffit_at(self, x: float, y: float) -> float:
        """As drawn, with any layers that carry no load."""
        return self.top.at(x, y) - self.thickness / self.element.core_share * self.top.stretch

    @cached_property
    def levels(self) -> tuple[float, float]:
        """Its lowest soffit and its highest top."""
        sloping = self.top.slope_x or self.top.slope_y
        corners = self.outline.convex_hull.exterior.coords if sloping else [(0.0, 0.0)]
        return min(self.soffit_at(x, y) for x, y in corners), max(self.top.at(x, y) for x, y in corners)


@dataclass(frozen=True, eq=False, repr=False)
class Floor:
    """Slabs that touch at one level."""

    panels: tuple[Panel, ...]
    outline: Area
    level: float  # of the top, mean by area
    on_ground: bool = False  # bears on the ground all over; a raft where something stands on it

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(dict.fromkeys(panel.element for panel in self.panels))

    @cached_property
    def levels(self) -> tuple[float, float]:
        return min(panel.levels[0] for panel in self.panels), max(panel.levels[1] for panel in self.panels)


class Piece(NamedTuple):
    """The stretch of a beam, by distance along its axis, that one element makes."""

    element: Element
    start: float
    end: float
    section: Section  # with the slab that is cast with it, over the web's width only
    weight: float  # kN, less what a slab or column already counts


@dataclass(frozen=True, eq=False, repr=False)
class Beam:
    """A run of beam elements in line."""

    pieces: tuple[Piece, ...]
    axis: LineString  # in plan; more than two points where it is curved
    outline: Area
    top: tuple[float, float]  # levels at the start and the end, with the slab that is cast with it
    floor: Floor | None = None  # the floor that it is in or directly under
    on_ground: bool = False  # lies on the ground along its length

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(dict.fromkeys(piece.element for piece in self.pieces))

    @cached_property
    def width(self) -> float:
        return max(piece.section.b for piece in self.pieces)

    @cached_property
    def depth(self) -> float:
        return max(piece.section.h for piece in self.pieces)

    def top_at(self, distance: float) -> float:
        return self.top[0] + (self.top[1] - self.top[0]) * distance / self.axis.length


@dataclass(frozen=True, eq=False, repr=False)
class OfOneElement:
    element: Element
    bottom: float
    top: float
    weight: float  # kN, less what another member already counts

    @property
    def elements(self) -> tuple[Element, ...]:
        return (self.element,)


@dataclass(frozen=True, eq=False, repr=False)
class Column(OfOneElement):
    """One lift. `bottom` and `top` bound its clear height, with any bridged gap."""

    foot: Area
    head: Area  # not over the foot where it leans
    section: Section
    angle: float  # radians, from the x axis to the side b

    @cached_property
    def length(self) -> float:
        """Clear, along its axis."""
        return (self.foot.centroid.distance(self.head.centroid) ** 2 + (self.top - self.bottom) ** 2) ** 0.5


@dataclass(frozen=True, eq=False, repr=False)
class Wall(OfOneElement):
    """One lift of one straight or curved leg. `bottom` and `top` bound its clear height, with any bridged gap."""

    foot: Area  # without its doorways
    head: Area
    axis: LineString
    thickness: float  # structural
    openings: tuple[tuple[float, float, float, float], ...] = ()  # start and end along the axis, sill and head level

    @cached_property
    def piers(self) -> tuple[tuple[float, float], ...]:
        """The stretches of the axis that no opening cuts."""
        piers, reached = [], 0.0
        for start, end, *_ in (*sorted(self.openings), (self.axis.length, self.axis.length)):
            if start > reached + 1e-3:
                piers.append((reached, start))
            reached = max(reached, end)
        return tuple(piers)


@dataclass(frozen=True, eq=False, repr=False)
class Footing(OfOneElement):
    """A pad, strip or combined footing; a cap where it rests on piles."""

    outline: Area


@dataclass(frozen=True, eq=False, repr=False)
class Pile(OfOneElement):
    outline: Area
    section: Section


Member = Floor | Beam | Column | Wall | Footing | Pile


def footprint(member: Member) -> Area:
    """Its outline in plan; at the foot of a column."""
    if isinstance(member, Column):
        return member.foot
    return member.head if isinstance(member, Wall) else member.outline


def levels(member: Member) -> tuple[float, float]:
    """Its lowest and its highest level."""
    if isinstance(member, Floor):
        return member.levels
    if isinstance(member, Beam):
        return min(member.top) - member.depth, max(member.top)
    return member.bottom, member.top
