"""Beam elements, and the runs that those in line make."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString

from ifc_ec2.loads.structure.groups import groups
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Section
from ifc_ec2.model.plan import Area, as_area, distances_along, merged, near_pairs, points_along, polygons
from ifc_ec2.model.sections import Strip, rectangle, section_of, strips
from ifc_ec2.model.solid import Solid

_WIDEST_JOINT = 1.6  # a column or beam this wide may part two pieces of one beam
_ACROSS = 0.7  # between unit vectors: sticks that differ by more are plainly not in line


@dataclass(eq=False)
class Stick:
    """A straight or curved length of one beam element."""

    element: Element
    axis: LineString
    outline: Area
    section: Section
    top: tuple[float, float]  # at the start and the end
    depth: float  # vertical
    volume: float

    @property
    def levels(self) -> tuple[float, float]:
        return min(self.top) - self.depth, max(self.top)

    def levels_at(self, point: np.ndarray) -> tuple[float, float]:
        top = self.top[0]
        if self.top[1] != top:
            top += (self.top[1] - top) * float(distances_along(self.axis, point[None])[0]) / self.axis.length
        return top - self.depth, top


def sticks_of(element: Element) -> list[Stick]:
    solid = element.body
    box = solid.rectangle
    found = [Strip(box.axis, box.width, solid.plan)]
    if solid.plan.area < 0.6 * box.length * box.width and box.width > 0.5:
        found = [strip for part in polygons(solid.plan) for strip in strips(part)]
    covered = sum(strip.outline.area for strip in found)
    return [_stick(element, strip, solid.volume * strip.outline.area / covered) for strip in found]


def _stick(element: Element, strip: Strip, volume: float) -> Stick:
    solid = element.body
    level = Stick(
        element, strip.axis, strip.outline, rectangle(strip.width, solid.height), (solid.top,) * 2, solid.height, volume
    )
    if solid.is_prism and strip.outline.area > 0.9 * strip.width * strip.axis.length:
        return level
    cuts = [(share, cut) for share in (0.27, 0.51, 0.73) if (cut := _cut(solid, strip, share)).area > 1e-6]
    if not cuts:
        return level
    (first, start), (last, end) = cuts[0], cuts[-1]
    # A notch or haunch moves one face only; a slope moves both.
    rises = [(end.bounds[n] - start.bounds[n]) / (last - first) if last > first else 0.0 for n in (1, 3)]
    straight = abs(cuts[len(cuts) // 2][1].bounds[3] - (start.bounds[3] + end.bounds[3]) / 2) < 0.02
    rise = rises[1] if abs(rises[1]) > 0.02 and (straight or rises[0] * rises[1] > 0) else 0.0
    top = start.bounds[3] - rise * first if rise else max(cut.bounds[3] for _, cut in cuts)
    middle = _typical_cut(solid, strip, [cut for _, cut in cuts])
    squeeze = (1.0, 1 / float(np.hypot(1, rise / strip.axis.length)))
    section = section_of(shapely.transform(middle, lambda points: points * squeeze))
    depth = max(cut.bounds[3] - cut.bounds[1] for _, cut in cuts) if rise else top - solid.bottom
    return Stick(element, strip.axis, strip.outline, section, (top, top + rise), depth, volume)


def _typical_cut(solid: Solid, strip: Strip, cuts: list[Area]) -> Area:
    """The median. Where the section steps at midspan it is the smaller side, whichever way the beam is drawn."""
    if len(cuts) == 3 and abs(cuts[0].area - cuts[2].area) > 1e-6:
        other = _cut(solid, strip, 0.49)
        cuts = [cuts[0], other if 1e-6 < other.area < cuts[1].area else cuts[1], cuts[2]]
    return sorted(cuts, key=lambda cut: cut.area)[(len(cuts) - 1) // 2]


def _cut(solid: Solid, strip: Strip, share: float) -> Area:
    here, ahead = points_along(strip.axis, np.array([share, share + 1e-3]) * strip.axis.length)
    across = (ahead - here)[::-1] * (-1, 1) / np.hypot(*(ahead - here))
    cut = solid.cut((*here, 0), (*across, 0), (0, 0, 1))
    return as_area(merged(p for p in polygons(cut) if p.bounds[0] < strip.width and p.bounds[2] > -strip.width))


def runs_of(sticks: Sequence[Stick], fillers: Sequence[tuple[Area, tuple[float, float]]]) -> list[list[Stick]]:
    """Concrete sticks in line are one beam where they touch, or where one of `fillers` is all that parts them."""
    outlines, levels = [stick.outline for stick in sticks], [stick.levels for stick in sticks]
    ways = [complex(*np.ptp(shapely.get_coordinates(stick.axis), axis=0)) / stick.axis.length for stick in sticks]
    in_line = [
        (i, j, gap)
        for i, j in near_pairs(outlines, levels, outlines, levels, _WIDEST_JOINT)
        if i < j and abs(ways[i] - ways[j]) < _ACROSS and (gap := _gap_in_line(sticks[i], sticks[j])) is not None
    ]
    filled: dict[int, list[Area]] = {}
    spans = [(max(levels[i][0], levels[j][0]) - 0.4, min(levels[i][1], levels[j][1])) for i, j, _ in in_line]
    for n, k in near_pairs([gap for *_, gap in in_line], spans, [f[0] for f in fillers], [f[1] for f in fillers], 0):
        filled.setdefault(n, []).append(fillers[k][0])
    joined = [
        (i, j)
        for n, (i, j, gap) in enumerate(in_line)
        if gap.length < 0.12 or (n in filled and gap.difference(merged(filled[n])).length < 0.12)
    ]
    return [[sticks[n] for n in group] for group in groups(len(sticks), joined)]


def _gap_in_line(a: Stick, b: Stick) -> LineString | None:
    """The line between their facing ends, if the second continues the first."""
    if a.element.material != "concrete" or b.element.material != "concrete":
        return None
    if a.element.given.is_prestressed or b.element.given.is_prestressed:
        return None
    ends, others = shapely.get_coordinates(a.axis), shapely.get_coordinates(b.axis)
    if len(ends) > 2 or len(others) > 2:
        return None
    direction = (ends[1] - ends[0]) / a.axis.length
    along, across = (others - ends[0]) @ direction, (others - ends[0]) @ (direction[::-1] * (-1, 1))
    widths = a.section.b, b.section.b
    if np.ptp(across) > 0.02 * b.axis.length + 0.005 or np.abs(across).max() > 0.03 + abs(widths[0] - widths[1]) / 2:
        return None
    if min(along.max(), a.axis.length) - max(along.min(), 0) > 0.9 * min(a.axis.length, b.axis.length):
        return None
    end = 1 if along.mean() > a.axis.length / 2 else 0
    facing = int(np.argmin(along) if end else np.argmax(along))
    slopes = (a.top[1] - a.top[0]) / a.axis.length, (b.top[1] - b.top[0]) / (along[1] - along[0])
    if abs(a.top[end] - b.top[facing]) > 0.5 * min(a.depth, b.depth) + 0.05 or abs(slopes[0] - slopes[1]) > 0.02:
        return None
    overlapping = along.min() < a.axis.length if end else along.max() > 0
    return LineString([ends[end], ends[end] + 1e-4 * direction if overlapping else others[facing]])


def axis_of(run: Sequence[Stick]) -> LineString:
    longest = max(run, key=lambda stick: stick.axis.length)
    if len(run) == 1:
        return longest.axis
    start, end = shapely.get_coordinates(longest.axis)
    direction = (end - start) / longest.axis.length
    along = (shapely.get_coordinates([stick.axis for stick in run]) - start) @ direction
    return LineString([start + along.min() * direction, start + along.max() * direction])
