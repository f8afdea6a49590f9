"""Where a column or wall has less concrete than the section that was designed: chases, niches and tapers."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Column, Wall
from ifc_ec2.model.plan import Area, centre_of, merged, moved

_SLIGHT_LOSS = 0.08  # of the section
_JOINT = 0.06  # m at each end, where an export may have cut it back
_THINNEST_BAND = 0.02  # m of height
_MOST_CUTS = 40
_STEP = 0.1  # m between the thicknesses of a wall that are measured
_STRIP = 10  # steps, since a wall is designed by the metre


def check(context: Context) -> None:
    """Its bars serve a smaller section only if its utilisation is within the square of the share that is left."""
    concrete = _Concrete(context)
    for outcome in list(context.outcomes):
        lift = outcome.member
        if not isinstance(lift, Column | Wall) or outcome.supplementary or not outcome.sheets or _is_even(lift):
            continue
        share, level = min(((concrete.share(lift, level), level) for level in _levels(lift)), default=(1.0, 0.0))
        if share < 1 - _SLIGHT_LOSS and max(sheet.utilisation or 0.0 for sheet in outcome.sheets) > share**2:
            reason = (
                f"at level {level:+.2f} m it has only {100 * share:.0f} % of the section that was designed: "
                "the recess or taper needs a design of its own"
            )
            context.outcomes.append(Outcome(lift, lift.element, reason=reason, supplementary=True))


def _is_even(lift: Column | Wall) -> bool:
    """Or cannot be measured: a curved wall, or a mesh that is not closed."""
    solid = lift.element.solid
    if solid is None or solid.is_prism or not solid.is_closed:
        return True
    if isinstance(lift, Column):
        return False
    if len(lift.axis.coords) > 2:
        return True
    offsets = np.sort(solid.vertices[:, :2] @ _across(lift))
    return bool(np.count_nonzero(np.diff(offsets) > 0.005) < 2)  # every corner lies on one of two faces


def _across(wall: Wall) -> np.ndarray:
    start, end = shapely.get_coordinates(wall.axis)
    return np.asarray((end - start)[::-1] * (-1, 1) / wall.axis.length)


def _levels(lift: Column | Wall) -> list[float]:
    """Near both ends of each band of the clear height between the levels of its corners."""
    solid, end = lift.element.body, _JOINT
    if isinstance(lift, Column):  # the square end of a leaning column is no notch
        end += max(lift.section.b, lift.section.h) * lift.foot.centroid.distance(lift.head.centroid) / lift.length
    low, high = max(lift.bottom, solid.bottom) + end, min(lift.top, solid.top) - end
    corners = np.unique(solid.vertices[:, 2].clip(low, high).round(3)).tolist() if low < high else []
    bands = [(a, b) for a, b in pairwise(corners) if b - a > _THINNEST_BAND]
    levels = [level for a, b in bands for level in (a + _THINNEST_BAND / 2, b - _THINNEST_BAND / 2)]
    return levels[:: 1 + len(levels) // _MOST_CUTS]


class _Concrete:
    """Exporters cut joined elements out of one another, so what another element fills is no loss."""

    def __init__(self, context: Context) -> None:
        self._elements = [element for element in context.building.elements if element.solid]

    @cached_property
    def _plans(self) -> shapely.STRtree:
        return shapely.STRtree([element.body.plan for element in self._elements])

    def share(self, lift: Column | Wall, level: float) -> float:
        cut = lift.element.body.cut_at(level)
        if (share := _share(lift, level, cut)) >= 1 - _SLIGHT_LOSS:
            return share
        return max(share, _share(lift, level, merged([cut, *self._others(lift.element, level)])))

    def _others(self, element: Element, level: float) -> Iterator[Area]:
        for other in (self._elements[n] for n in self._plans.query(element.body.plan, "intersects")):
            if other is not element and other.body.bottom - _JOINT < level < other.body.top + _JOINT:
                yield other.body.plan


def _share(lift: Column | Wall, level: float, concrete: Area) -> float:
    return _share_of_column(lift, level, concrete) if isinstance(lift, Column) else _share_of_wall(lift, concrete)


def _share_of_column(column: Column, level: float, concrete: Area) -> float:
    risen = (level - column.bottom) / (column.top - column.bottom)
    outline = moved(column.foot, risen * (centre_of(column.head) - centre_of(column.foot)))
    return float(concrete.intersection(outline).area / outline.area)


def _share_of_wall(wall: Wall, concrete: Area) -> float:
    """Of its thinnest metre. Where there is none of it is an opening, which its design allows for."""
    drawn, reach = wall.thickness / wall.element.core_share, _across(wall) * wall.axis.length
    count = max(round(wall.axis.length / _STEP), 1)
    places = shapely.line_interpolate_point(wall.axis, (np.arange(count) + 0.5) / count, normalized=True)
    lines = shapely.linestrings(shapely.get_coordinates(places)[:, None] + [-reach, reach])
    thicknesses = shapely.length(shapely.intersection(lines, concrete.intersection(wall.head)))
    whole = np.minimum(shapely.length(shapely.intersection(lines, wall.head)), drawn)  # less at a mitre
    shares = np.minimum(thicknesses[thicknesses > 1e-3] / whole[thicknesses > 1e-3], 1.0)
    strip = min(_STRIP, len(shares))
    return float(np.convolve(shares, np.ones(strip) / strip, "valid").min()) if strip else 1.0
