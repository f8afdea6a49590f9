"""Where forces in a slab concentrate, and where beams keep them from doing so."""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import pi, sin

import numpy as np
import shapely

from ifc_ec2.analysis.gravity.layout import Layout, Line, Rib, straight_pieces
from ifc_ec2.analysis.plate.mesh import TOLERANCE, Floats, Spot, point_along
from ifc_ec2.codes.shapes import cross

_LONG_EDGE, _AT_SUPPORT = 0.8, 0.3  # m
_MUCH_DEEPER = 2.5  # times the slab's thickness
_OPEN_SLAB = 0.5  # m past a column's corner


def framed_joints(layout: Layout) -> set[int]:
    """The members of the joints where deep beams and walls carry the slab, which then cannot punch.

    They meet at an angle and leave no slab outside it, or the joint is planted on a deep beam, or a much
    deeper beam covers it.
    """
    ribs = [rib for rib in layout.ribs if rib.deep]
    segments, halves = straight_pieces([*(line for line in layout.lines if line.axial), *ribs])
    if layout.area.is_empty or not len(segments):
        return {joint.member for joint in layout.joints if ribs}
    boxes, beams = shapely.polygons(layout.columns()), shapely.STRtree([shapely.LineString(r.points) for r in ribs])
    piece, at = shapely.STRtree(boxes).query(shapely.linestrings(segments), "dwithin", halves + TOLERANCE)
    found = set(_covered(layout))
    for n in np.unique(at).tolist():
        joint = layout.joints[n]
        on_beam = not joint.axial and len(beams.query(boxes[n], "intersects"))
        if on_beam or (joint.axial and _encloses(layout, joint.spot, segments[piece[at == n]])):
            found.add(joint.member)
    return found


def _covered(layout: Layout) -> Iterator[int]:
    spots = {joint.member: joint.spot for joint in layout.joints}
    for rib in (rib for rib in layout.ribs if rib.depth >= _MUCH_DEEPER * rib.slab):
        for seat in (seat for seat in rib.seats if seat.member in spots):
            here, ahead = point_along(np.array(rib.points), np.array([seat.start, seat.end]) - rib.start)
            across = cross(ahead - here, spots[seat.member].corners - here) / max(seat.end - seat.start, 1e-9)
            if np.abs(across).max() <= rib.width / 2 + TOLERANCE:
                yield seat.member


def _encloses(layout: Layout, spot: Spot, segments: Floats) -> bool:
    centre, size = complex(*spot.centre), max(spot.half)
    headings = []
    for start, end in (segments @ (1, 1j)).tolist():
        run = (end - start) / abs(end - start)
        headings += [phase(way) for tip, way in ((end, run), (start, -run)) if ((tip - centre) / way).real > size + 0.1]
    if not any(abs(sin(heading - headings[0])) > 0.5 for heading in headings):
        return False
    headings.sort()
    gap, start = max((after - before, before) for before, after in pairwise([*headings, headings[0] + 2 * pi]))
    outside = centre + rect(1.42 * size + _OPEN_SLAB, start + gap / 2)
    return gap < 1.1 * pi or not shapely.contains_xy(layout.area, outside.real, outside.imag)


def inner_corners(layout: Layout) -> list[tuple[Spot, bool]]:
    """The re-entrant corners between long edges, such as those of a stair opening, and whether no support is at each.

    Left out: those with a beam at them, or with a wall along both edges.
    """
    found = [np.empty((3, 0), complex)]
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(layout.area))):
        points = shapely.get_coordinates(ring)[:-1] @ (1, 1j)
        before, after = points - np.roll(points, 1), np.roll(points, -1) - points
        long = np.minimum(np.abs(before), np.abs(after)) > _LONG_EDGE
        back, ahead = (_LONG_EDGE * np.exp(1j * np.angle(edge)) for edge in (before, after))
        found.append(
            np.array([points, points - back, points + ahead])[:, long & (np.angle(after * before.conj()) < -1.0)]
        )
    probes = np.concatenate(found, axis=1)
    if not probes.size:
        return []
    at_lines, at_beams = (_near(runs, probes) for runs in (layout.lines, [rib for rib in layout.ribs if rib.deep]))
    kept = ~at_beams[0] & ~(at_lines | at_beams).all(axis=0)
    corners = zip(probes[0, kept].tolist(), at_lines[0, kept].tolist(), strict=True)
    return [(Spot((corner.real, corner.imag)), not held) for corner, held in corners]


def _near(runs: Sequence[Line | Rib], points: np.ndarray) -> np.ndarray:
    axes = shapely.MultiLineString([run.points for run in runs])
    return np.asarray(shapely.dwithin(axes, shapely.points(points.real, points.imag), _AT_SUPPORT))
