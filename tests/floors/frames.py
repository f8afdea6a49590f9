"""Floors put together member by member, so that a test states its own supports and loads."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import shapely
from shapely import affinity

from ifc_ec2.analysis.gravity import analyse_gravity
from ifc_ec2.analysis.lateral.forces import Lateral
from ifc_ec2.checking.context import Context
from ifc_ec2.loads.flow import Actions, Applied
from ifc_ec2.loads.solid_zones import with_solid_zones
from ifc_ec2.loads.takedown import take_down
from ifc_ec2.loads.vector import AreaLoad, PointLoads
from ifc_ec2.model.element_input import ElementInput
from ifc_ec2.model.elements import Building, Element, Frame
from ifc_ec2.model.members import Beam, Column, Floor, Panel, Piece, Plane, Section, Wall
from ifc_ec2.model.structure import Bearing, Structure
from ifc_ec2.settings import Settings

E = 32_836_568.0  # kN/m²: E_cm of C30/37, EN 1992-1-1 Table 3.1
POISSON = 0.2
LEVEL = 3.0
PINNED = {"analysis": {"column_joints": "pinned"}}


def load(g=0.0, q=0.0):
    return np.array([g, q, 0.7 * q, 0.3 * q, q, 0.0])


def rectangle(b, h):
    return Section("rectangle", b, h, shapely.box(-b / 2, -h / 2, b / 2, h / 2))


class Storey:
    """One floor on weightless supports. `place` is a matrix that turns or mirrors all that is added."""

    def __init__(self, place=((1, 0), (0, 1))):
        self.place = np.array(place, dtype=float)
        self.panels, self.beams, self.lifts, self.planted = [], [], [], []
        self.pressures, self.applied = [], {}
        self.floor = None
        self._count = 0

    def placed(self, shape):
        return affinity.affine_transform(shape, [*self.place.ravel(), 0, 0])

    def _element(self, kind, material="concrete", **given):
        self._count += 1
        name = f"{kind} {self._count}"
        return Element(
            self._count, name, name, "Ifc" + kind.title(), "", kind, material, None, given=ElementInput(**given)
        )

    def slab(self, outline, h, g=0.0, q=0.0, span=None, slope=0.0, element=None, **given):
        """`g` includes its own weight."""
        outline = self.placed(shapely.box(*outline) if isinstance(outline, tuple) else outline)
        span = span and tuple(self.place @ span)
        self.panels.append(Panel(element or self._element("slab", **given), outline, Plane(LEVEL, slope), h, g, span))
        self.pressures.append(AreaLoad("all", outline, load(g, q)))
        return self.panels[-1].element

    def _column(self, x, y, b, h, bottom, top):
        shape = self.placed(shapely.box(x - b / 2, y - h / 2, x + b / 2, y + h / 2))
        angle = float(np.arctan2(self.place[1, 0], self.place[0, 0]))
        return Column(self._element("column"), bottom, top, 0.0, shape, shape, rectangle(b, h), angle)

    def column(self, x, y, b=0.4, h=None):
        self.lifts.append(self._column(x, y, b, h or b, 0.0, LEVEL))
        return self.lifts[-1]

    def grid(self, xs, ys, b=0.4):
        return {(i, j): self.column(x, y, b) for i, x in enumerate(xs) for j, y in enumerate(ys)}

    def plant(self, x, y, g, q=0.0, b=0.3):
        self.planted.append(column := self._column(x, y, b, b, LEVEL, 2 * LEVEL))
        self.applied[column] = [Applied("roof", PointLoads(np.array([self.place @ (x, y)]), load(g, q)[None]))]
        return column

    def wall(self, start, end, t=0.2, material="concrete"):
        axis = self.placed(shapely.LineString([start, end]))
        shape = axis.buffer(t / 2, cap_style="flat")
        self.lifts.append(Wall(self._element("wall", material), 0.0, LEVEL, 0.0, shape, shape, axis, t))
        return self.lifts[-1]

    def walls(self, *corners, **keys):
        return [self.wall(start, end, **keys) for start, end in pairwise(corners)]

    def beam(self, *points, b=0.3, h=0.6, g=0.0, q=0.0, on=()):
        """`g` and `q` are for each metre; `on` lists the beams that it rests on."""
        axis = self.placed(shapely.LineString(points))
        piece = Piece(self._element("beam"), 0.0, axis.length, rectangle(b, h), 0.0)
        beam = Beam((piece,), axis, axis.buffer(b / 2, cap_style="flat"), (LEVEL, LEVEL))
        along = shapely.get_coordinates(axis.interpolate((np.arange(240) + 0.5) / 240, normalized=True))
        self.applied[beam] = [Applied("line", PointLoads(along, np.tile(load(g, q) * axis.length / 240, (240, 1))))]
        self.beams.insert(0, (beam, on))
        return beam

    def structure(self):
        def touching(upper, shape, lowers):
            contacts = ((lower, shape.buffer(0.01, join_style="mitre").intersection(plan(lower))) for lower in lowers)
            return [Bearing(upper, lower, contact) for lower, contact in contacts if contact.area > 1e-4]

        def plan(member):
            return member.head if isinstance(member, Column | Wall) else member.outline

        beams, floors, bearings = [beam for beam, _ in self.beams], [], []
        if self.panels:
            self.floor = Floor(tuple(self.panels), shapely.union_all([panel.outline for panel in self.panels]), LEVEL)
            floors = [self.floor]
            bearings += touching(self.floor, self.floor.outline, [*beams, *self.lifts])
        for beam, on in self.beams:
            bearings += touching(beam, beam.outline, [*on, *self.lifts])
        for column in self.planted:
            bearings += touching(column, column.foot, beams)[:1] or touching(column, column.foot, floors)
        members = (*self.planted, *floors, *beams, *self.lifts)
        return Structure(members, tuple(bearings), frozenset(self.lifts), frozenset(), {})

    def analyse(self, settings=None):
        """The context as the checkers get it."""
        settings, structure = Settings.from_dict(settings or {}), self.structure()
        elements = tuple(dict.fromkeys(element for member in structure.members for element in member.elements))
        building = Building("test", "IFC4", Frame(), elements)
        actions = Actions({self.floor: self.pressures} if self.floor else {}, self.applied)
        actions = with_solid_zones(actions, structure, settings)
        takedown = take_down(structure, actions)
        gravity = analyse_gravity(structure, actions, settings)
        return Context(settings, building, structure, actions, takedown, gravity, Lateral())


def flat_slab(storey=None, h=0.275, g=8.0, q=3.0, bays=(4, 3), **given):
    """Bays of 7.5 m by 6 m, flush with 450 mm columns."""
    storey = storey or Storey()
    storey.slab((-0.225, -0.225, 7.5 * bays[0] + 0.225, 6 * bays[1] + 0.225), h, g, q, **given)
    return storey, storey.grid(7.5 * np.arange(bays[0] + 1), 6.0 * np.arange(bays[1] + 1), 0.45)


def beam_and_slab(storey=None):
    """Two bays by two, with a secondary beam, a stair opening, a balcony and a wall."""
    storey = storey or Storey()
    outline = shapely.box(-0.15, -0.15, 13.15, 10.15).union(shapely.box(1, -1.8, 5, 0)) - shapely.box(8, 6, 10.5, 8.5)
    storey.slab(outline, 0.18, g=6.0, q=3.0)
    storey.grid((0, 7, 13), (0, 5.5, 10))
    along = [storey.beam((0, y), (13, y), g=3.0) for y in (0, 5.5, 10)]
    for x in (0, 7):
        storey.beam((x, 0), (x, 10), g=3.0)
    storey.beam((3.5, 0.15), (3.5, 5.35), b=0.25, h=0.45, g=2.0, on=along[:2])
    storey.wall((13, 0.2), (13, 9.8))
    return storey


def moments_at(solution, *points, case=0):
    """(points, 3): m_x, m_y and m_xy in the building's frame."""
    fields, turn = solution.fields, solution.axes.directions
    triangles, weights = fields.mesh.locate(solution.axes.own(np.array(points, dtype=float)))
    m_x, m_y, m_xy = np.einsum("pc,pcm->mp", weights, fields.moments[triangles][..., case])
    tensors = turn.T @ np.array([[m_x, m_xy], [m_xy, m_y]]).transpose(2, 0, 1) @ turn
    return np.column_stack([tensors[:, 0, 0], tensors[:, 1, 1], tensors[:, 0, 1]])


def deflection_at(solution, point):
    fields = solution.fields
    (triangle,), (weights,) = fields.mesh.locate(solution.axes.own(np.array([point], dtype=float)))
    return float(fields.deflection[fields.mesh.triangles[triangle]] @ weights)
