"""The ends and corners of walls at which a slab may punch."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.analysis.gravity.layout import Layout, Line
from ifc_ec2.analysis.plate.mesh import Floats

_PERIMETER = 1.6  # thicknesses of slab from a face: about 2 d


class WallEnd(NamedTuple):
    point: tuple[float, float]
    legs: tuple[tuple[int, bool], ...]  # each a line, and whether this is its last point; two at a corner


def wall_ends(layout: Layout) -> list[WallEnd]:
    """Those that the slab carries on past, with no other support close by."""
    return [*_ends(layout, planted=False), *_ends(layout, planted=True)]


def _ends(layout: Layout, planted: bool) -> Iterator[WallEnd]:
    """A planted wall counts only at a free end with room for a whole perimeter. The shear beside it covers the rest."""
    walls = [n for n, line in enumerate(layout.lines) if line.is_wall and planted == (not line.axial)]
    if not walls or not layout.regions:
        return
    shapes = [shapely.LineString(line.points) if planted or line.axial else None for line in layout.lines]
    shapes += [shapely.Polygon(joint.spot.corners) for joint in layout.joints if planted or joint.axial]
    shapes += [shapely.LineString(rib.points) for rib in layout.ribs if planted or rib.deep]
    tree, room = shapely.STRtree(shapes), _PERIMETER * max(region.thickness for region in layout.regions)
    crowding = [layout.area.boundary, *shapely.polygons(layout.columns(room))] if planted else []
    for n, last in product(walls, (False, True)):
        line = layout.lines[n]
        tip, outward = _tip(line, last)
        reach = line.width + 0.15
        near = tree.query(shapely.Point(tip), "dwithin", reach + room if planted else reach)
        others = [k for k in near.tolist() if k != n]
        legs = [(n, last)]
        if not planted and len(others) == 1 and others[0] in walls and others[0] > n:
            other_last = min((False, True), key=lambda end: np.hypot(*(_tip(layout.lines[others[0]], end)[0] - tip)))
            other_tip, other_outward = _tip(layout.lines[others[0]], other_last)
            if np.hypot(*(other_tip - tip)) > 1.5 * reach or abs(outward @ other_outward) > 0.7:
                continue
            beyond = tip + np.array([outward, other_outward]) * (line.width / 2 + room)
            if not shapely.contains_xy(layout.area, *beyond.T).any():  # it is the corner of the slab too
                continue
            legs.append((others[0], other_last))
            outward = outward + other_outward
        elif others:
            continue
        if planted and shapely.dwithin(crowding, shapely.Point(tip), line.width / 2 + room).any():
            continue
        if shapely.contains_xy(layout.area, *(tip + outward * (line.width + 0.3))):
            yield WallEnd((float(tip[0]), float(tip[1])), tuple(legs))


def _tip(line: Line, last: bool) -> tuple[Floats, Floats]:
    tip, before = np.array(line.points[:-3:-1] if last else line.points[:2])
    return tip, (tip - before) / max(float(np.hypot(*(tip - before))), 1e-9)
