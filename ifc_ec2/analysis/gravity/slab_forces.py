"""Concentrated forces on a solved slab, and its shear beside lines of support."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csc_matrix
from scipy.spatial import cKDTree
from shapely.ops import substring

from ifc_ec2.analysis.gravity.arrange import Arrangement
from ifc_ec2.analysis.gravity.forces import PunchingLoad
from ifc_ec2.analysis.gravity.model import Chain
from ifc_ec2.analysis.gravity.reactions import is_held, seat_forces, windows, within
from ifc_ec2.analysis.gravity.response import Response
from ifc_ec2.analysis.gravity.wall_ends import WallEnd
from ifc_ec2.analysis.plate.mesh import Floats, Mesh, batches, counted
from ifc_ec2.loads.vector import COMPONENTS
from ifc_ec2.model.members import Column, Member, Pile

_DEPTH = 0.8  # of the thickness: near enough the effective depth to place a section by
_LOAD_SPACING = 0.25  # m between the points at which a wall hands its load on


class LineShear(NamedTuple):
    """Sections at d from the face of a wall or beam, or across a neck, in the floor's axes."""

    points: Floats  # (n, 2)
    normals: Floats  # (n, 2), away from the support
    shear: Floats  # (n,), kN/m, the worst of the cases, averaged along the support
    pressure: Floats  # (n,), kPa: the design load, by which the shear falls away from the support
    in_neck: np.ndarray  # (n,)


def punching_loads(
    response: Response, arrangement: Arrangement, planted: dict[Member, tuple[Floats, Floats]]
) -> Iterator[PunchingLoad]:
    """`planted` has the force (cases,) and moment (cases, 2) that each column on the slab brings down."""
    layout, axes, members = arrangement
    model, cases = response.model, response.ultimate
    by_beams: dict[int, Floats] = {}
    for n, rib in enumerate(layout.ribs):
        for seat, force in zip(rib.seats, seat_forces(response, n), strict=True) if is_held(response, n) else ():
            by_beams[seat.member] = by_beams.get(seat.member, 0.0) + force[:, cases].sum(axis=0)
    for joint, on in zip(layout.joints, model.joints, strict=True):
        member = members[joint.member]
        assert isinstance(member, Column | Pile)
        if joint.member in model.framed or not model.system.held[on.node]:
            continue
        press = response.forces[on.restraints, cases].T @ model.springs.directions[on.restraints, 1:]
        if joint.member in by_beams:
            press = _slab_press(response, on.node, joint.spot.centre)
        if joint.axial:
            shear = response.forces[on.prop, cases][0] - by_beams.get(joint.member, 0.0)
            area = member.head if isinstance(member, Column) else member.outline
            if shapely.dwithin(layout.area, shapely.Point(joint.spot.centre), max(joint.spot.half) + 0.05):
                yield PunchingLoad(
                    member, "column", area, shear, axes.moment_vectors(press), alone=joint.member not in by_beams
                )
        elif member in planted and isinstance(member, Column):
            shear, brought = planted[member]
            yield PunchingLoad(
                member, "planted", member.foot, shear, axes.moment_vectors(press - brought), from_above=True
            )
    for end in model.wall_ends:
        yield _wall_load(response, arrangement, end)


def _slab_press(response: Response, node: int, centre: tuple[float, float]) -> Floats:
    """(cases, 2): the moment that the plate alone puts into a rigid joint."""
    model = response.model
    inside = model.masters[model.mesh.triangles] == model.masters[node]
    touching = np.flatnonzero(inside.any(axis=1) & ~inside.all(axis=1))
    movement = response.movement[model.mesh.triangles[touching]][..., response.ultimate]
    count = movement.shape[-1]
    forces = -(model.plate.stiffness[touching] @ movement.reshape(-1, 9, count)).reshape(-1, 3, 3, count)
    forces, arms = forces[inside[touching]], model.mesh.corners[touching][inside[touching]] - centre
    return forces[:, 1:].sum(axis=0).T + forces[:, 0].T @ arms


def _thickness_at(response: Response, points: Floats) -> Floats:
    model = response.model
    thicknesses = np.array([region.thickness for region in model.layout.regions])
    if len(thicknesses) == 1:
        return np.full(len(points), thicknesses[0])
    return thicknesses[model.regions[model.mesh.locate(points)[0]]]


def _wall_load(response: Response, arrangement: Arrangement, end: WallEnd) -> PunchingLoad:
    """The last 1.5 d of each leg, or a square of the wall if that is longer, takes the reaction of a further d."""
    layout, axes, members = arrangement
    d = _DEPTH * float(_thickness_at(response, np.array([end.point]))[0])
    shear, loaded, rest = np.zeros(response.forces.shape[1])[response.ultimate], [], []
    for n, last in end.legs:
        line, (chain, props, _) = layout.lines[n], response.model.lines[n]
        axis = shapely.LineString(line.points[::-1] if last else line.points)
        length = min(max(1.5 * d, line.width), axis.length / 2)
        is_shared = any((n, not last) in other.legs for other in response.model.wall_ends)
        reach = min(length + d, axis.length / 2) if is_shared else length + d
        if line.axial:
            stretch = (axis.length - reach, axis.length + 1) if last else (-1.0, reach)
            shear = shear + within(chain, *stretch)[0] @ response.forces[props, response.ultimate]
        else:
            shear = shear - _brought_down(response, chain, reach - (axis.length - chain.at if last else chain.at))
        loaded.append(substring(axis, 0, length).buffer(line.width / 2, cap_style="flat"))
        rest.append(substring(axis, length, axis.length).buffer(line.width / 2, cap_style="flat"))
    return PunchingLoad(
        members[layout.lines[end.legs[0][0]].member],
        "wall end" if len(end.legs) == 1 else "wall corner",
        axes.shape_in_building(shapely.union_all(loaded).convex_hull),
        shear,
        np.zeros((len(shear), 2)),
        axes.shape_in_building(shapely.union_all(rest)),
        from_above=not line.axial,
    )


def _brought_down(response: Response, chain: Chain, inside: Floats) -> Floats:
    """(cases,): the load on a stretch of a planted wall. Its nodes lie `inside` the stretch by these distances."""
    shares = np.clip(0.5 + inside / np.maximum(np.diff(chain.bounds), _LOAD_SPACING), 0, 1)
    return shares @ response.loading.nodal[chain.nodes] @ response.mix[:, response.ultimate]


def line_shears(response: Response) -> LineShear:
    """From the forces that the triangles on each side put on a line's nodes, which are in exact equilibrium.

    Left out: nodes at a column, a wall's end or another line, where punching or the other line governs, and sides on
    which the slab ends, or meets another support, within d of the face.
    """
    model, layout = response.model, response.model.layout
    runs = [(on.chain, line.width) for line, on in zip(layout.lines, model.lines, strict=True)]
    runs += [(on.chain, rib.width) for rib, on in zip(layout.ribs, model.ribs, strict=True) if rib.in_slab]
    runs = [(chain, width) for chain, width in runs if len(chain.at) > 1]
    if not runs:
        return LineShear(np.empty((0, 2)), np.empty((0, 2)), np.empty(0), np.empty(0), np.empty(0, bool))
    chain = Chain(*(np.concatenate(column) for column in zip(*(chain for chain, _ in runs), strict=True)))
    normals = np.concatenate([chain.normals for chain, _ in runs])
    half_widths = np.concatenate([np.full(len(chain.at), width / 2) for chain, width in runs])
    lengths = np.concatenate([np.diff(chain.bounds) for chain, _ in runs])
    forces, pressures = _side_forces(response, chain, normals)
    reach = half_widths + _DEPTH * _thickness_at(response, chain.points)
    sections = chain.points + np.array([1, -1])[:, None, None] * normals * reach[:, None]
    forces -= (pressures - _ground_up_to(response, chain, sections)) * (reach * lengths)[:, None]
    counted = _clear_nodes(response, chain, half_widths, reach) & _clear_sections(response, sections, normals)
    shear, start = np.zeros(counted.shape), 0
    # Between the ends of a planted wall its load has no peak to smooth, and nothing else answers for it.
    planted = [model.lines[n].chain for end in model.wall_ends for n, _ in end.legs if not layout.lines[n].axial]
    for run, _ in runs:
        part = slice(start, start := start + len(run.at))
        window = windows(run, layout.strip) * counted[:, None, part]
        least = 0.6 * min(layout.strip, run.at[-1] - run.at[0])
        least = min(least, _LOAD_SPACING) if any(run is each for each in planted) else least
        spread = np.maximum(window @ lengths[part], least)
        shear[:, part] = np.abs(window @ forces[:, part]).max(axis=2) / spread
    return LineShear(
        sections[counted],
        np.stack([normals, -normals])[counted],
        shear[counted],
        pressures[counted][:, 0],
        np.zeros(counted.sum(), bool),
    )


def _side_forces(response: Response, chain: Chain, normals: Floats) -> tuple[Floats, Floats]:
    """(2 sides, nodes, cases): the force on each node of the lines, and the pressure on the slab beside it."""
    model, mesh = response.model, response.model.mesh
    station, triangle, corner = _corners_at(mesh, chain.nodes)
    mix = response.mix[:, response.ultimate]
    movement = response.movement[..., response.ultimate][mesh.triangles[triangle]].reshape(
        len(triangle), 9, mix.shape[1]
    )
    loads = response.loading.corners[triangle, corner] @ mix
    forces = loads - (model.plate.stiffness[triangle, 3 * corner][:, None] @ movement)[:, 0]
    forces -= _ground_at(response, chain.nodes[station]) * mesh.areas[triangle, None] / 3
    side = (((mesh.centroids[triangle] - chain.points[station]) * normals[station]).sum(axis=1) < 0).astype(np.intp)
    totals = np.zeros((2, len(chain.at), 2 * mix.shape[1] + 1))
    np.add.at(totals, (side, station), np.column_stack([forces, loads, mesh.areas[triangle] / 3]))
    return totals[..., : mix.shape[1]], totals[..., mix.shape[1] : -1] / np.maximum(totals[..., -1:], 1e-9)


def _ground_at(response: Response, nodes: np.ndarray) -> Floats:
    """(..., cases): the pressure under a raft."""
    return response.model.layout.ground * response.movement[nodes, 0, response.ultimate]


def _ground_up_to(response: Response, chain: Chain, sections: Floats) -> Floats | float:
    """(2 sides, nodes, cases): the mean pressure under a raft between a line and its sections."""
    if not response.model.layout.ground:
        return 0.0
    mesh = response.model.mesh
    triangles, weights = mesh.locate(sections.reshape(-1, 2))
    at_sections = (weights[..., None] * _ground_at(response, mesh.triangles[triangles])).sum(axis=1)
    return (_ground_at(response, chain.nodes) + at_sections.reshape(*sections.shape[:2], -1)) / 2


def _corners_at(mesh: Mesh, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each corner of a triangle at one of `nodes`: which of them, the triangle, and the corner."""
    order = np.argsort(mesh.triangles.ravel(), kind="stable")
    first, last = (np.searchsorted(mesh.triangles.ravel()[order], nodes, side) for side in ("left", "right"))
    station, rank = counted(last - first)
    found = order[first[station] + rank]
    return station, found // 3, found % 3


def _clear_nodes(response: Response, chain: Chain, half_widths: Floats, reach: Floats) -> np.ndarray:
    model = response.model
    clear = (np.bincount(chain.nodes)[chain.nodes] == 1) & model.system.held[chain.nodes]
    clear &= np.bincount(model.masters)[model.masters[chain.nodes]] == 1
    # Within a wide beam, the plate carries some of the beam's own force from its axis to the column's corners.
    columns = shapely.STRtree(shapely.polygons(model.layout.columns()))
    clear[columns.query(shapely.points(chain.points), "dwithin", 2 * half_widths)[0]] = False
    if model.wall_ends:
        clear &= cKDTree([end.point for end in model.wall_ends]).query(chain.points)[0] > 2 * reach
    return clear


def _clear_sections(response: Response, sections: Floats, normals: Floats) -> np.ndarray:
    """Those in the slab, not within another support, and 2 d or more from a column or a line that crosses theirs."""
    layout, points = response.model.layout, sections.reshape(-1, 2)
    d = _DEPTH * min(region.thickness for region in layout.regions)
    clear, tree = shapely.contains_xy(layout.area, *points.T), shapely.STRtree(shapely.points(points))
    clear[tree.query(shapely.polygons(layout.columns()), "dwithin", 2 * d)[1]] = False
    segments, halves = layout.strips()
    strokes, runs = shapely.linestrings(segments), segments[:, 1] - segments[:, 0]
    clear[tree.query(strokes, "dwithin", halves + d / 2)[1]] = False
    stroke, point = tree.query(strokes, "dwithin", halves + 2 * d)
    crossing = np.abs((runs[stroke] * normals[point % len(normals)]).sum(axis=1)) > 0.7 * np.hypot(*runs[stroke].T)
    clear[point[crossing]] = False
    return clear.reshape(sections.shape[:2])


def plate_moments(response: Response) -> np.ndarray:
    """(triangles, 3 corners, 3, cases + 1): m_x, m_y and m_xy, sagging positive, smoothed between triangles."""
    model, mesh = response.model, response.model.mesh
    movement = np.ascontiguousarray(response.movement[..., COMPONENTS:])
    moments = np.empty((len(mesh.triangles), 9, movement.shape[-1]), np.float32)
    for part in batches(len(moments)):
        moments[part] = model.moment_matrices[part] @ movement[mesh.triangles[part]].reshape(moments[part].shape)
    nodes, weights = mesh.triangles.ravel(), np.repeat(mesh.areas, 3)
    smooth = np.bincount(model.masters)[model.masters] == 1
    smooth[model.springs.nodes[: model.bed.start]] = smooth[model.beams.nodes] = False
    # One mean for the corners at each node in each region; at a support, where moments may jump, one for each corner.
    sets = np.where(smooth[nodes], nodes + len(smooth) * np.repeat(model.regions, 3), -1 - np.arange(len(nodes)))
    sets = np.unique(sets, return_inverse=True)[1]
    shares = (weights / np.bincount(sets, weights)[sets]).astype(np.float32)
    means = csc_matrix((shares, sets, np.arange(len(sets) + 1))) @ moments.reshape(len(sets), -1)
    return means[sets].reshape(len(moments), 3, 3, -1)
