"""Builds the frame from the ground up, each member on the movement of what it rests on."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from math import cos, dist, sin
from typing import NamedTuple

import shapely

from ifc_ec2.analysis.lateral.model import stiffness
from ifc_ec2.analysis.lateral.model.frame import GROUND, XY, End, Form, Frame, Joint, Rigidity, mix
from ifc_ec2.analysis.lateral.model.levels import Levels, Lift, is_foundation, real_supports
from ifc_ec2.analysis.lateral.model.line import Line, centre_of
from ifc_ec2.analysis.lateral.model.slabs import SlabNode, find_strips
from ifc_ec2.analysis.lateral.model.walls import Node, bending_shares, find_bays, mesh_walls
from ifc_ec2.model.members import Beam, Column, Floor, Member, Wall
from ifc_ec2.model.structure import Structure
from ifc_ec2.settings import Settings

SNAP = 0.297  # joints closer than this are one; no round number, or round-off would decide
_ALONG_A_SUPPORT = 1.503  # a longer contact carries a beam as a wall would
_LEAST_LINTEL = 0.4
_AT_A_NODE = 0.002


class WallPanel(NamedTuple):
    bar: int
    centre: XY
    direction: XY
    station: float  # of its centre, along the wall's axis
    edges: tuple[Node, Node]
    rigidity: float  # EA


class Lintel(NamedTuple):
    bar: int
    station: float
    span: float  # clear
    depth: float


class BeamNode(NamedTuple):
    station: float
    joint: Joint
    support: Member | None = None


@dataclass
class BeamRun:
    line: Line
    nodes: list[BeamNode] = field(default_factory=list)
    resting: list[tuple[float, float, Member]] = field(default_factory=list)  # stretches that lie on a support
    bars: list[tuple[int, BeamNode, BeamNode]] = field(default_factory=list)


class Model:
    """The frame, and which of its bars stand for which member."""

    def __init__(self, structure: Structure, levels: Levels, frame: Frame, settings: Settings) -> None:
        self.structure, self.levels, self.frame, self.settings = structure, levels, frame, settings
        self.columns: dict[Column, int] = {}
        self.panels: dict[Wall, list[WallPanel]] = {}
        self.lintels: dict[Wall, list[Lintel]] = defaultdict(list)
        self.beams: dict[Beam, BeamRun] = {}
        self.strips: list[tuple[int, Joint, Joint]] = []
        self._slab_nodes: dict[int, dict[int, SlabNode]] = defaultdict(dict)  # by diaphragm and joint
        self._planted: dict[Member, list[Joint]] = defaultdict(list)
        self._chains: dict[Wall, Line] = {}

        bracing = [member for member, lift in levels.lifts.items() if stiffness.braces(lift.member)]
        self._nodes = mesh_walls(structure, levels, [wall for wall in bracing if isinstance(wall, Wall)])
        self._bays = {wall: find_bays(levels.lifts[wall], nodes) for wall, nodes in self._nodes.items()}
        self._bending = bending_shares([bay for bays in self._bays.values() for bay in bays if bay.thickness])
        self.heads = {m: frame.pin(levels.lifts[m].head) for m in bracing if isinstance(m, Column)}
        for member in bracing:
            (self._add_wall if isinstance(member, Wall) else self._add_column)(levels.lifts[member])
        for member in reversed(structure.members):
            if isinstance(member, Beam) and self._is_in_a_frame(member):
                self._run_of(member)
        for beam, run in self.beams.items():
            self._add_beam(beam, run)
        for number, nodes in self._slab_nodes.items():
            self._add_slab(number, list(nodes.values()))

    def bars_of(self, member: Member) -> list[int]:
        """Of a column or wall: none where it takes no sway."""
        if isinstance(member, Wall):
            return [panel.bar for panel in self.panels.get(member, ())]
        return [self.columns[member]] if isinstance(member, Column) and member in self.columns else []

    def joint_on(self, member: Member | None, point: XY) -> Joint:
        """What a thing that rests on `member` at `point` is joined to."""
        if member is None or is_foundation(member) or (isinstance(member, Floor) and self._is_grounded(member)):
            return self.frame.fixed_joint(point)
        if isinstance(member, Column) and member in self.heads:
            return self.heads[member]
        if isinstance(member, Wall) and member in self._nodes:
            return self._nearby(member, point) or self._keep(member, self._joint_on_wall(member, point))
        if isinstance(member, Beam) and member.elements[0].material == "concrete":
            return self._joint_on_beam(member, point)
        if isinstance(member, Floor) and any(element.material == "concrete" for element in member.elements):
            return self._nearby(member, point) or self._keep(member, self.frame.pin(point))
        # Steel, timber and masonry piers pass the force straight down, and no moment.
        bearings = real_supports(self.structure, member)
        place = shapely.Point(point)
        nearest = min(bearings, key=lambda b: round(b.contact.distance(place), 3)).lower if bearings else None
        return self.frame.pin(point, self.joint_on(nearest, point).rise)

    def _is_grounded(self, member: Member) -> bool:
        return self.levels.number[member] == GROUND

    def _nearby(self, member: Member, point: XY) -> Joint | None:
        return next((joint for joint in self._planted[member] if dist(joint.point, point) < SNAP), None)

    def _keep(self, member: Member, joint: Joint) -> Joint:
        self._planted[member].append(joint)
        return joint

    def _mark(self, diaphragm: int, node: SlabNode) -> None:
        """Make a joint one that the slab's strips may run to."""
        nodes = self._slab_nodes[diaphragm]
        old = nodes.get(node.joint.number, node._replace(beams=()))
        flags = (old.rigid or node.rigid, old.planted or node.planted)
        nodes[node.joint.number] = SlabNode(node.joint, max(old.size, node.size), *flags, old.beams + node.beams)

    def _add_column(self, lift: Lift) -> None:
        column = lift.member
        assert isinstance(column, Column)
        size = (column.section.b + column.section.h) / 2
        foot = self.joint_on(lift.support, lift.foot)
        if self.settings.wind.column_bases == "pinned" and (lift.support is None or is_foundation(lift.support)):
            foot = self.frame.pin(lift.foot, {})
        if not isinstance(lift.support, Column):
            self._mark(lift.below, SlabNode(foot, size, rigid=True, planted=isinstance(lift.support, Floor | Beam)))
        head = self.heads[column]
        self._mark(lift.above, SlabNode(head, size, rigid=True))
        rigidity = stiffness.of_column(column.section, stiffness.modulus(column.element, self.settings))
        ends = End(foot, lift.foot, lift.bottom, lift.below), End(head, lift.head, lift.top, lift.above)
        self.columns[column] = self.frame.bar(*ends, rigidity, (cos(column.angle), sin(column.angle), 0.0))

    def _add_wall(self, lift: Lift) -> None:
        wall = lift.member
        assert isinstance(wall, Wall)
        e, tops, self.panels[wall] = stiffness.modulus(wall.element, self.settings), {}, []
        for a, b, station, thickness in (bay for bay in self._bays[wall] if bay.thickness):
            length = dist(a.point, b.point)
            direction = ((b.point[0] - a.point[0]) / length, (b.point[1] - a.point[1]) / length)
            foot = self._joint_between(a.point, b.point, self._foot_of(a), self._foot_of(b))
            head = tops[a] = tops[b] = self._joint_between(a.point, b.point, self._head_of(a), self._head_of(b))
            ends = End(foot, foot.point, lift.bottom, lift.below), End(head, head.point, lift.top, lift.above)
            alone = stiffness.of_panel(length, thickness, e)
            rigidity = stiffness.among_others(alone, lift.height, self._bending[a, b])
            bar = self.frame.bar(*ends, rigidity, (*direction, 0.0))
            self.panels[wall].append(WallPanel(bar, head.point, direction, station, (a, b), rigidity.EA))
        for a, b, station, _ in (bay for bay in self._bays[wall] if not bay.thickness):
            self._add_lintel(lift, (a, b), station, tops)

    def _add_lintel(self, lift: Lift, jambs: tuple[Node, Node], station: float, tops: dict[Node, Joint]) -> None:
        """The wall over an opening, with the slab, couples the piers. A masonry lintel is taken to couple nothing."""
        wall = lift.member
        assert isinstance(wall, Wall)
        start, end, _, head = max((o for o in wall.openings if o[0] <= station <= o[1]), key=lambda o: o[3])
        depth = 2 * lift.top - wall.top - head if lift.top - wall.top < SNAP else lift.top - head
        if depth < _LEAST_LINTEL or head > wall.top - 0.1 or wall.element.material != "concrete":
            return
        panel = stiffness.of_panel(depth, wall.thickness, stiffness.modulus(wall.element, self.settings))
        rigidity = Rigidity(EI_1=stiffness.LINTEL_CRACKING * panel.EI_1, slip=panel.slip / stiffness.LINTEL_CRACKING)
        first, second = (End(tops.get(n) or self.frame.pin(n.point, self._head_of(n)), n.point) for n in jambs)
        self.lintels[wall].append(Lintel(self.frame.bar(first, second, rigidity), station, end - start, depth))

    def _joint_between(self, a: XY, b: XY, rise_a: Form, rise_b: Form, across: Form | None = None) -> Joint:
        """The middle of a straight edge. `across` is its slope to the left."""
        length = dist(a, b)
        dx, dy = (b[0] - a[0]) / length, (b[1] - a[1]) / length
        along, across = mix((1 / length, rise_b), (-1 / length, rise_a)), across or {}
        slopes = mix((dx, along), (-dy, across)), mix((dy, along), (dx, across))
        return self.frame.joint(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2), mix((0.5, rise_a), (0.5, rise_b)), *slopes)

    def _head_of(self, node: Node) -> Form:
        if node.head is None:
            node.head = self.frame.free()
            joint = self.frame.joint(node.point, node.head, {}, {})
            self._mark(self.levels.number[node.walls[0]], SlabNode(joint))
        return node.head

    def _foot_of(self, node: Node) -> Form:
        """On the firmest support within reach of it, or hanging from the wall if there is none."""
        if node.foot is not None:
            return node.foot
        if any(self.levels.lifts[wall].support is None for wall in node.walls):
            node.foot = {}
            return node.foot
        point, reach = shapely.Point(node.point), SNAP + max(wall.thickness for wall in node.walls) / 2
        bearings = [bearing for wall in node.walls for bearing in real_supports(self.structure, wall)]
        gaps = shapely.distance(point, [bearing.contact for bearing in bearings]).round(3).tolist()
        near = [(_softness(b.lower), gap, b.lower) for b, gap in zip(bearings, gaps, strict=True) if gap < reach]
        if not near:
            node.foot = self.frame.free()
            return node.foot
        softness, _, support = min(near, key=lambda row: row[:2])
        if isinstance(support, Wall) and support in self._nodes:
            node.foot = self._rise_on_wall(support, node.point)
            return node.foot
        joint = self.joint_on(support, node.point)
        if softness:
            self._mark(self.levels.number[support], SlabNode(joint, planted=True))
        node.foot = joint.rise_at(node.point) if isinstance(support, Column) else joint.rise
        return node.foot

    def _edge_under(self, wall: Wall, point: XY, shift: float = 0.0) -> tuple[Node, Node, float]:
        """The nodes on either side of `point`, and how far it is from the first to the second."""
        nodes = self._nodes[wall]
        if wall not in self._chains:
            self._chains[wall] = Line([node.point for node in nodes])
        chain = self._chains[wall]
        leg = chain.leg_at(station := chain.station_of(point) + shift)
        start, end = chain.stations[leg : leg + 2]
        return nodes[leg], nodes[leg + 1], min(max((station - start) / (end - start), 0.0), 1.0)

    def _rise_on_wall(self, wall: Wall, point: XY) -> Form:
        a, b, share = self._edge_under(wall, point)
        return mix((1 - share, self._head_of(a)), (share, self._head_of(b)))

    def _joint_on_wall(self, wall: Wall, point: XY) -> Joint:
        """Fixed to a concrete wall in its plane, and hinged across it."""
        rise = self._rise_on_wall(wall, point)
        if wall.element.material != "concrete":
            return self.frame.pin(point, rise)
        # At a node it turns with the panels on both sides.
        a, b = self._edge_under(wall, point, -_AT_A_NODE)[0], self._edge_under(wall, point, _AT_A_NODE)[1]
        edge = self._joint_between(a.point, b.point, self._head_of(a), self._head_of(b), self.frame.free())
        return self.frame.joint(point, rise, edge.slope_x, edge.slope_y)

    def _is_in_a_frame(self, beam: Beam) -> bool:
        if beam not in self.levels.number or self._is_grounded(beam) or not _is_monolithic(beam):
            return False
        return any(
            bearing.lower in self.heads or bearing.lower in self.panels for bearing in self.structure.under(beam)
        )

    def _run_of(self, beam: Beam) -> BeamRun:
        if beam in self.beams:
            return self.beams[beam]
        run = BeamRun(Line.of(beam.axis))
        bearings = sorted(real_supports(self.structure, beam), key=lambda bearing: _softness(bearing.lower))
        for bearing in bearings:
            lower = bearing.lower
            if isinstance(lower, Column):
                stations = [run.line.station_of(self.levels.lifts[lower].head)]
            elif (stretch := run.line.stretch_of(bearing.contact))[1] - stretch[0] > _ALONG_A_SUPPORT:
                run.resting.append((*stretch, lower))
                stations = list(stretch)
            else:
                stations = [run.line.station_of(centre_of(bearing.contact))]
            for station in stations:
                if all(abs(station - node.station) >= SNAP for node in run.nodes):
                    run.nodes.append(BeamNode(station, self._seat(beam, lower, run.line.point_at(station)), lower))
        self.beams[beam] = run
        return run

    def _seat(self, beam: Beam, support: Member, point: XY) -> Joint:
        joint = self.joint_on(support, point)
        hinged = isinstance(support, Beam | Floor) or not _is_monolithic(beam)
        return self.frame.pin(point, joint.rise) if hinged else joint

    def _joint_on_beam(self, beam: Beam, point: XY) -> Joint:
        run = self._run_of(beam)
        station = run.line.station_of(point)
        for start, end, support in run.resting:
            if start - SNAP < station < end + SNAP:
                return self.joint_on(support, point)
        nearest = min(run.nodes, key=lambda node: abs(node.station - station), default=None)
        if nearest is None or abs(nearest.station - station) >= SNAP:
            run.nodes.append(nearest := BeamNode(station, self.frame.pin(run.line.point_at(station))))
        return nearest.joint

    def _add_beam(self, beam: Beam, run: BeamRun) -> None:
        run.nodes.sort(key=lambda node: node.station)
        for node in run.nodes:
            self._mark(self.levels.number[beam], SlabNode(node.joint, beams=(beam,)))
        for a, b in pairwise(run.nodes):
            middle = (a.station + b.station) / 2
            if not any(start < middle < end for start, end, _ in run.resting):
                piece = min(beam.pieces, key=lambda piece: max(piece.start - middle, middle - piece.end))
                rigidity = stiffness.of_beam(piece.section, stiffness.modulus(piece.element, self.settings))
                start, end = (End(node.joint, run.line.point_at(node.station)) for node in (a, b))
                run.bars.append((self.frame.bar(start, end, rigidity), a, b))

    def _add_slab(self, number: int, nodes: list[SlabNode]) -> None:
        if number == GROUND:
            return
        panels = [panel for floor in self.levels.diaphragms[number].floors for panel in floor.panels]
        for start, end, width, panel in find_strips(nodes, panels):
            e = stiffness.STRIP_CRACKING * stiffness.modulus(panel.element, self.settings)
            first, second = (
                node.joint if node.rigid or node.planted else self.frame.pin(node.joint.point, node.joint.rise)
                for node in (start, end)
            )
            rigidity = Rigidity(EI_1=e * width * panel.thickness**3 / 12)
            bar = self.frame.bar(End(first, first.point), End(second, second.point), rigidity)
            self.strips.append((bar, first, second))


def _softness(support: Member) -> int:
    """0 for what does not bend under a point load, then beams, then slabs."""
    return 0 if is_foundation(support) or not isinstance(support, Beam | Floor) else 1 + isinstance(support, Floor)


def _is_monolithic(beam: Beam) -> bool:
    element = beam.elements[0]
    return element.material == "concrete" and not element.given.is_prestressed
