"""Cuts walls into panels between nodes. Walls that touch share a node, which makes them a core."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, dist
from typing import NamedTuple

import shapely

from ifc_ec2.analysis.lateral.model.frame import XY, Form
from ifc_ec2.analysis.lateral.model.levels import Levels, Lift, Sets, real_supports
from ifc_ec2.analysis.lateral.model.line import Line, centre_of
from ifc_ec2.model.members import Column, Wall
from ifc_ec2.model.structure import Structure

# No round numbers, which a model's own sizes would tie with.
LONGEST_PANEL = 2.503  # a longer one would not show shear lag
SHORTEST_PANEL = 0.247
_SMALL_OPENING = 0.35  # of the storey's height: a lower one leaves the wall whole
_PARALLEL = 0.25  # the sine of the angle between two walls
_SHORT_CONTACT = 1.197


@dataclass(eq=False)
class Node:
    """An upright edge of one or more panels."""

    point: XY
    walls: list[Wall] = field(default_factory=list)
    head: Form | None = None
    foot: Form | None = None


class Bay(NamedTuple):
    """The stretch of a wall between two nodes."""

    start: Node
    end: Node
    station: float  # of its middle, along the wall's axis
    thickness: float  # less for a small opening, and nil in a large one


def find_bays(lift: Lift, nodes: list[Node]) -> list[Bay]:
    wall = lift.member
    assert isinstance(wall, Wall)
    line, bays = Line.of(wall.axis), []
    for a, b in pairwise(nodes):
        station, length = (line.station_of(a.point) + line.station_of(b.point)) / 2, dist(a.point, b.point)
        cut = sum(head - sill for start, end, sill, head in wall.openings if start <= station <= end) / lift.height
        if length > 1e-3:
            bays.append(Bay(a, b, station, wall.thickness * (1 - cut) if cut < _SMALL_OPENING else 0.0))
    return bays


def bending_shares(bays: list[Bay]) -> dict[tuple[Node, Node], float]:
    """How much of a bar's bending within a storey is left to each panel by those that it is one with.

    It is 1 / n² for n equal panels in line, and at least a quarter where an edge is free.
    """
    joined: Sets[Node] = Sets()
    meeting = Counter(node for bay in bays for node in bay[:2])
    for bay in bays:
        joined.join(bay.start, bay.end)
    areas = [bay.thickness * dist(bay.start.point, bay.end.point) for bay in bays]
    totals: dict[Node, float] = defaultdict(float)
    for bay, area in zip(bays, areas, strict=True):
        totals[joined.root(bay.start)] += area
    return {
        (a, b): max((area / totals[joined.root(a)]) ** 2, 0.25 * (min(meeting[a], meeting[b]) == 1))
        for (a, b, _, _), area in zip(bays, areas, strict=True)
    }


def mesh_walls(structure: Structure, levels: Levels, walls: list[Wall]) -> dict[Wall, list[Node]]:
    """Each wall's nodes, in order along its axis."""
    lines = {wall: Line.of(wall.axis) for wall in walls}
    nodes: dict[Wall, list[Node]] = {wall: [] for wall in walls}
    for node in _junction_nodes(levels, lines):
        for wall in node.walls:
            nodes[wall].append(node)
    return {wall: _with_own_nodes(structure, wall, lines[wall], nodes[wall]) for wall in walls}


def _junction_nodes(levels: Levels, lines: dict[Wall, Line]) -> list[Node]:
    pairs = [(a, b) for a, b in levels.junctions if a in lines and b in lines]
    points = [_meeting_point(a, b, lines) for a, b in pairs]
    same: Sets[int] = Sets()
    on_wall: dict[Wall, list[int]] = {}
    for n, pair in enumerate(pairs):
        for wall in pair:
            for other in on_wall.setdefault(wall, []):
                if dist(points[n], points[other]) < max(SHORTEST_PANEL, wall.thickness):
                    same.join(other, n)
            on_wall[wall].append(n)
    nodes: dict[int, Node] = {}
    for n, pair in enumerate(pairs):
        node = nodes.setdefault(same.root(n), Node(points[same.root(n)]))
        node.walls += [wall for wall in pair if wall not in node.walls]
    return list(nodes.values())


def _meeting_point(first: Wall, second: Wall, lines: dict[Wall, Line]) -> XY:
    """Where the centre lines cross, or the middle of the gap between walls that are in line."""
    near = centre_of(shapely.MultiPoint(shapely.get_coordinates(shapely.shortest_line(first.axis, second.axis))))
    places = [(lines[wall], lines[wall].station_of(near)) for wall in (first, second)]
    (ax, ay), (bx, by) = (line.point_at(station) for line, station in places)
    (ux, uy), (vx, vy) = (line.direction(line.leg_at(station)) for line, station in places)
    sine = ux * vy - uy * vx
    if abs(sine) < _PARALLEL:
        return near
    run = ((bx - ax) * vy - (by - ay) * vx) / sine
    return ax + run * ux, ay + run * uy


def _with_own_nodes(structure: Structure, wall: Wall, line: Line, shared: list[Node]) -> list[Node]:
    placed = [(line.station_of(node.point), node) for node in shared]

    def add(station: float, clear: float) -> None:
        if all(abs(station - other) >= clear for other, _ in placed):
            placed.append((station, Node(line.point_at(station), [wall])))

    for end in (0.0, line.length):
        add(end, min(max(SHORTEST_PANEL, 0.75 * wall.thickness), line.length / 2))
    for station in _stations_that_matter(structure, wall, line):
        if 0 < station < line.length:
            add(station, SHORTEST_PANEL)
    for start, end in pairwise(sorted(station for station, _ in placed)):
        parts = ceil((end - start) / LONGEST_PANEL)
        for n in range(1, parts):
            add(start + (end - start) * n / parts, SHORTEST_PANEL)
    return [node for _, node in sorted(placed, key=lambda pair: pair[0])]


def _stations_that_matter(structure: Structure, wall: Wall, line: Line) -> list[float]:
    """Jambs, bends, and where support starts and stops."""
    stations = [edge for pier in wall.piers for edge in pier]
    if len(line.points) > 2:
        stations += [line.station_of(point) for point in Line.of(wall.axis.simplify(wall.thickness / 2)).points]
    for bearing in real_supports(structure, wall):
        start, end = line.stretch_of(bearing.contact)
        short = isinstance(bearing.lower, Column) or end - start < _SHORT_CONTACT
        stations += [(start + end) / 2] if short else [start, end]
    return stations
