"""The finite-element model of a layout, factorised and ready for any loads."""

from __future__ import annotations

from collections.abc import Sequence
from math import cos, sin
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ifc_ec2.analysis.gravity.layout import Joint, Layout, Line, Rib, Seat
from ifc_ec2.analysis.gravity.peaks import framed_joints, inner_corners
from ifc_ec2.analysis.gravity.wall_ends import wall_ends
from ifc_ec2.analysis.plate import Unsolvable
from ifc_ec2.analysis.plate.elements import beam_matrices, plate_matrices, rigidity
from ifc_ec2.analysis.plate.mesh import TOLERANCE, Floats, Indices, Mesh, Spot, mesh_area, point_along
from ifc_ec2.analysis.plate.system import Elements, Springs, System

# Shares of the uncracked torsional stiffness. A beam sheds the torque that it does not need to carry, as
# EN 1992-1-1 6.3.1(2) allows; one that must carry it is solved again as cracked.
SHEDDING, CRACKED = 0.002, 0.25
_POINT_SEAT = 0.6  # m: on a shorter seat a beam turns freely
_INTO_SEAT = np.array([0.0, 0.15, 0.4])  # m: nodes at each end of a longer one, where the beam bears hardest
_NODES_IN_STRIP = 5


class Chain(NamedTuple):
    """The nodes along a line or a beam."""

    nodes: Indices
    at: Floats  # their distances along it
    points: Floats  # where they stand for, on the line itself

    @property
    def bounds(self) -> Floats:
        """Of the length that each node stands for."""
        return np.concatenate([self.at[:1], (self.at[:-1] + self.at[1:]) / 2, self.at[-1:]])

    @property
    def normals(self) -> Floats:
        if len(self.at) < 2:
            return np.array([[0.0, 1.0]] * len(self.at))
        run = np.gradient(self.points, axis=0)
        return run[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*run.T), 1e-9)[:, None]


class JointModel(NamedTuple):
    node: int
    prop: slice  # among the springs
    restraints: slice


class LineModel(NamedTuple):
    chain: Chain
    props: slice
    restraints: tuple[slice, ...]


class SeatModel(NamedTuple):
    stations: Indices
    props: slice | None  # None where it is tied to a joint or another beam


class RibModel(NamedTuple):
    chain: Chain
    seats: tuple[SeatModel, ...]
    elements: slice


class Model:
    def __init__(self, layout: Layout, twisting: frozenset[int] = frozenset()) -> None:
        """The ribs in `twisting` carry torque."""
        self.layout = layout
        self.twisting = twisting | {n for n, rib in enumerate(layout.ribs) if rib.twisted}
        self.framed, self.wall_ends = framed_joints(layout), wall_ends(layout)
        self.mesh = _mesh(layout, self.framed, [end.point for end in self.wall_ends])
        if not layout.area.is_empty and not len(self.mesh.triangles):
            raise Unsolvable("it is too narrow to mesh")
        self.masters = _masters(self.mesh, layout.joints)
        self._springs: list[Springs] = []
        self._spring_count = self._element_count = 0
        self.joints = [self._joint(joint) for joint in layout.joints]
        self.lines = [self._line(line) for line in layout.lines]
        self.ribs = [self._rib(rib, self._torsion_share(n)) for n, rib in enumerate(layout.ribs)]
        self.bed = self._bed()
        self.springs = Springs(*(np.concatenate(column) for column in zip(*self._springs, strict=True)))
        self.regions = self._regions()
        rigidities = np.array([rigidity(r.modulus, r.thickness, r.span) for r in layout.regions]).reshape(-1, 3, 3)
        stiffness, self.moment_matrices = plate_matrices(self.mesh, rigidities[self.regions])
        self.plate = Elements(self.mesh.triangles, stiffness)
        self.beams, self.force_matrices, self.shares, self.cracking_torques = self._beam_elements()
        self.system = System(self.mesh.nodes, self.masters, [self.plate, self.beams], self.springs)
        self.held_triangles = self.system.held[self.mesh.triangles[:, 0]]

    def _add(self, nodes: ArrayLike, directions: ArrayLike, stiffness: ArrayLike) -> slice:
        nodes = np.asarray(nodes, dtype=np.intp)
        self._springs.append(Springs(nodes, np.reshape(directions, (-1, 3)), np.asarray(stiffness, dtype=float)))
        self._spring_count += len(nodes)
        return slice(self._spring_count - len(nodes), self._spring_count)

    def _props(self, nodes: Indices, points: Floats, stiffness: Floats) -> slice:
        return self._add(nodes, np.column_stack([np.ones(len(nodes)), points - self.mesh.nodes[nodes]]), stiffness)

    def _turning(self, nodes: Indices, slopes: Floats, stiffness: Floats) -> slice:
        return self._add(nodes, np.column_stack([np.zeros(len(nodes)), slopes]), stiffness)

    def _nearest(self, point: tuple[float, float]) -> int:
        return int(self.mesh.node_tree.query(point)[1])

    def _joint(self, joint: Joint) -> JointModel:
        node = self._nearest(joint.spot.centre)
        x, y = joint.spot.centre - self.mesh.nodes[node]
        prop = self._add([node], (1.0, x, y), [joint.axial])
        slopes = [(0.0, cos(restraint.angle), sin(restraint.angle)) for restraint in joint.restraints]
        return JointModel(node, prop, self._add([node] * len(slopes), slopes, [r.stiffness for r in joint.restraints]))

    def _line(self, line: Line) -> LineModel:
        points = np.array(line.points)
        nodes, at = self.mesh.along(points)
        chain = Chain(nodes, at, point_along(points, at))
        lengths = np.maximum(np.diff(chain.bounds), TOLERANCE / 4)
        props = self._props(nodes, chain.points, line.axial * lengths)
        turning = tuple(self._turning(nodes, chain.normals, r.stiffness * lengths) for r in line.restraints)
        return LineModel(chain, props, turning)

    def _torsion_share(self, rib: int) -> float:
        return CRACKED if rib in self.twisting else SHEDDING

    def _rib(self, rib: Rib, torsion_share: float) -> RibModel:
        points = np.array(rib.points)
        nodes, at = self.mesh.along(points)
        at = at + rib.start
        tied = [self._nearest(seat.point) if seat.point else -1 for seat in rib.seats]
        for seat, node in zip(rib.seats, tied, strict=True):
            if not seat.point or self.masters[node] in self.masters[nodes]:
                continue
            off = np.abs(at - (seat.start + seat.end) / 2)
            if seat.axial:  # it passes beside its column, or stops short: the joint grows to hold it
                beside = nodes[off <= max((seat.end - seat.start) / 2 + TOLERANCE, off.min())]
                self.masters[np.isin(self.masters, self.masters[beside])] = self.masters[node]
            else:
                nodes[off.argmin()] = node
        chain = Chain(nodes, at, point_along(points, at - rib.start))
        seats = tuple(self._seat(chain, seat, node) for seat, node in zip(rib.seats, tied, strict=True))
        if not rib.in_slab:  # its bearings keep it upright, about as stiffly as it twists
            stiffness, normals = torsion_share * max(stretch.torsion for stretch in rib.stretches), chain.normals
            for seat, (stations, _) in zip(rib.seats, seats, strict=True):
                if seat.axial and len(stations):
                    self._turning(nodes[stations], normals[stations], np.full(len(stations), stiffness / len(stations)))
        count = max(len(nodes) - 1, 0)
        self._element_count += count
        return RibModel(chain, seats, slice(self._element_count - count, self._element_count))

    def _seat(self, chain: Chain, seat: Seat, tied: int) -> SeatModel:
        props = None
        if seat.point:
            stations = np.flatnonzero(self.masters[chain.nodes] == self.masters[tied])
        else:
            lengths = np.diff(np.clip(chain.bounds, seat.start, seat.end))
            if seat.end - seat.start < _POINT_SEAT or not lengths.any():
                lengths = np.eye(len(lengths))[np.abs(chain.at - (seat.start + seat.end) / 2).argmin()]
            stations = np.flatnonzero(lengths)
            stiffness = seat.axial * lengths[stations] / lengths.sum()
            props = self._props(chain.nodes[stations], chain.points[stations], stiffness)
        return SeatModel(stations, props)

    def _bed(self) -> slice:
        areas = np.bincount(self.mesh.triangles.ravel(), np.repeat(self.mesh.areas / 3, 3), len(self.mesh.nodes))
        nodes = np.flatnonzero(areas * self.layout.ground)
        return self._props(nodes, self.mesh.nodes[nodes], self.layout.ground * areas[nodes].astype(float))

    def _regions(self) -> Indices:
        """The region of each triangle; the nearest, for one on a bridge to a support."""
        areas = [region.area for region in self.layout.regions]
        found = np.zeros(len(self.mesh.triangles), np.intp)
        if len(areas) > 1:
            found -= 1
            for n, area in enumerate(areas):
                found[shapely.contains_xy(area, *self.mesh.centroids.T)] = n
            found[found < 0] = shapely.STRtree(areas).nearest(shapely.points(self.mesh.centroids[found < 0]))
        return found

    def _beam_elements(self) -> tuple[Elements, Floats, Floats, Floats]:
        nodes, ends, properties = [np.empty((0, 2), np.intp)], [np.empty((0, 2, 2))], [np.empty((0, 6))]
        for n, (rib, (chain, *_)) in enumerate(zip(self.layout.ribs, self.ribs, strict=True)):
            table = np.array(rib.stretches)
            table[:, 3] *= self._torsion_share(n)
            properties.append(table[np.searchsorted(table[:-1, 0], chain.bounds[1:-1])])
            nodes.append(np.column_stack([chain.nodes[:-1], chain.nodes[1:]]))
            ends.append(np.stack([chain.points[:-1], chain.points[1:]], axis=1))
        pairs, points = np.concatenate(nodes), np.concatenate(ends)
        _, bending, shear, torsion, shares, torques = np.concatenate(properties).T
        stiffness, forces = beam_matrices(points, points - self.mesh.nodes[pairs], bending, shear, torsion)
        return Elements(pairs, stiffness), forces, shares, torques


def _mesh(layout: Layout, framed: set[int], tips: Sequence[tuple[float, float]]) -> Mesh:
    lines = [np.array(rib.points) for rib in layout.ribs] + [np.array(line.points) for line in layout.lines]
    for region in layout.regions[1:]:
        rings = shapely.get_rings(shapely.get_parts(region.area.simplify(TOLERANCE / 4)))
        lines += [shapely.get_coordinates(ring) for ring in rings]
    seats = [(rib, seat) for rib in layout.ribs for seat in rib.seats]
    anchors = [(x, y) for rib, seat in seats for x, y in _seat_anchors(rib, seat).tolist()]
    anchors += [(x, y) for line in layout.lines if layout.ground for x, y in _wall_anchors(layout, line).tolist()]
    # A shallow beam bends with the plate, so it shares the plate's sharp peaks.
    shallow = {seat.member for rib, seat in seats if not rib.deep} | _under_shallow_beams(layout)
    pins = {
        joint.member: joint.spot for joint in layout.joints if joint.member in framed and _is_hidden_pin(joint, seats)
    }
    spots = [(joint.spot, joint.member in shallow) for joint in layout.joints if joint.member not in pins]
    spots += [(Spot(seat.point), not rib.deep) for rib, seat in seats if seat.point and not seat.axial]
    spots += [(Spot(tip), False) for tip in tips] + inner_corners(layout)
    # On a coarse mesh, the force at the end of a wall on a raft goes to whichever side has more of its triangles.
    spots += [(Spot(line.points[end]), False) for line in layout.lines if layout.ground for end in (0, -1)]
    usual, sharp = ([spot for spot, is_sharp in spots if is_sharp == wanted] for wanted in (False, True))
    return mesh_area(layout.area, layout.size, lines, usual, anchors, sharp, list(pins.values()))


def _under_shallow_beams(layout: Layout) -> set[int]:
    """The members of the joints that one passes through, though it may rest on the slab and not on them."""
    if not (axes := [rib.points for rib in layout.ribs if not rib.deep]):
        return set()
    crossed = shapely.intersects(shapely.MultiLineString(axes), shapely.polygons(layout.columns()))
    return {layout.joints[n].member for n in np.flatnonzero(crossed)}


def _is_hidden_pin(joint: Joint, seats: Sequence[tuple[Rib, Seat]]) -> bool:
    """It takes no moment, and has no corner that stands out from its beams, so it draws little into the slab."""
    if any(restraint.stiffness for restraint in joint.restraints):
        return False
    return all(2 * max(joint.spot.half) <= rib.width + TOLERANCE for rib, seat in seats if seat.member == joint.member)


def _seat_anchors(rib: Rib, seat: Seat) -> Floats:
    """The middle of a short seat, the ends of a long one, and the faces of a column that the beam passes beside."""
    off = shapely.LineString(rib.points).distance(shapely.Point(seat.point)) if seat.point and seat.axial else 0.0
    if seat.point and off < rib.width / 2:
        return np.empty((0, 2))
    points, length = np.array(rib.points), seat.end - seat.start
    if not seat.point and length < _POINT_SEAT:
        inwards = np.array([length / 2])
    else:
        inwards = np.zeros(1) if seat.point else _INTO_SEAT[length / 2 - TOLERANCE > _INTO_SEAT]
    places = np.concatenate([seat.start + inwards, seat.end - inwards]) - rib.start
    return point_along(points, np.clip(places, 0, np.hypot(*np.diff(points, axis=0).T).sum()))


def _wall_anchors(layout: Layout, line: Line) -> Floats:
    """Closer nodes under a wall on a raft: in a wind, the load from a short pier reverses within an element or two."""
    points = np.array(line.points)
    length, spacing = np.hypot(*np.diff(points, axis=0).T).sum(), max(layout.strip / _NODES_IN_STRIP, layout.size / 2)
    parts = round(length / spacing) if spacing < layout.size else 1
    return point_along(points, np.arange(1, parts) * length / max(parts, 1))


def _masters(mesh: Mesh, joints: Sequence[Joint]) -> Indices:
    """Nodes within a rigid joint, or within several that touch, move as one."""
    count = len(mesh.nodes)
    first, second = [np.empty(0, np.intp)], [np.empty(0, np.intp)]
    for spot in (joint.spot for joint in joints if joint.rigid):
        near = np.array(mesh.node_tree.query_ball_point(spot.centre, np.hypot(*spot.half) + 2 * TOLERANCE), np.intp)
        offsets = np.abs((mesh.nodes[near] - spot.centre) @ spot.axes.T)
        within = near[(offsets <= np.add(spot.half, 1.01 * TOLERANCE)).all(axis=1)]
        first.append(within[:-1])
        second.append(within[1:])
    links = np.concatenate(first), np.concatenate(second)
    parts = connected_components(coo_matrix((np.ones(len(links[0])), links), (count, count)), directed=False)[1]
    return np.unique(parts, return_index=True)[1][parts]
