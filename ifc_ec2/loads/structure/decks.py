"""Gathers slab panels into decks: floors whose supports are not yet known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ifc_ec2.loads.structure.groups import groups
from ifc_ec2.loads.structure.tolerances import GAP, JOINT, THERMAL_BREAK, TOUCH
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Panel
from ifc_ec2.model.plan import Area, as_area, centre_of, closed, merged, near_pairs, polygons, tidy, without_slivers

_Link = tuple[int, int, shapely.LineString, tuple[float, float]]  # two panels, the way between, their shared depth
_WIDEST_SEAM = 1.3  # a beam or wall this wide may part two slabs of one floor
_WING = 60.0  # m²; a smaller slab is a bay or a balcony, and no wing of its own
_RAMP = 0.03  # a steeper slab is not part of the level floor that it touches


@dataclass(eq=False)
class Deck:
    panels: list[Panel]
    gap: float = 0.0  # the widest that was bridged in plan

    @cached_property
    def outline(self) -> Area:
        return outline_of(self.panels)

    @cached_property
    def levels(self) -> tuple[float, float]:
        lows, highs = zip(*(panel.levels for panel in self.panels), strict=True)
        return min(lows), max(highs)

    @cached_property
    def level(self) -> float:
        tops = [panel.top.at(*centre_of(panel.outline)) for panel in self.panels]
        return round(float(np.average(tops, weights=[panel.outline.area for panel in self.panels])), 5)

    @cached_property
    def main(self) -> Panel:
        return max(self.panels, key=lambda panel: round(panel.outline.area, 4))

    @property
    def is_concrete(self) -> bool:
        return self.main.element.material == "concrete"


def outline_of(panels: Sequence[Panel]) -> Area:
    union = merged(panel.outline for panel in panels)
    return tidy(closed(union, THERMAL_BREAK + 0.01)) if len(panels) > 1 else union


def settle_stacked(panels: Sequence[Panel]) -> tuple[list[Panel], dict[Element, str]]:
    """Where slabs lie on or in one another: a drop panel thickens its slab, and a topping is only load.

    Gives the panels that remain, and the toppings with their reason.
    """
    outlines = [panel.outline for panel in panels]
    levels = [(low - 0.11, high + 0.11) for low, high in (panel.levels for panel in panels)]
    lying: dict[Element, float] = defaultdict(float)
    beneath: dict[Element, Element] = {}
    stacked: list[tuple[int, int, Area, bool]] = []
    covered: dict[int, float] = defaultdict(float)  # of what may be a drop panel, by the slabs that meet over it
    for i, j in near_pairs(outlines, levels, outlines, levels, 0.0):
        upper, lower = panels[i], panels[j]
        if upper.element is lower.element or (shared := as_area(upper.outline.intersection(lower.outline))).area < 0.05:
            continue
        x, y = centre_of(shared)
        clear, rise = upper.soffit_at(x, y) - lower.top.at(x, y), upper.top.at(x, y) - lower.top.at(x, y)
        under = upper.soffit_at(x, y) - lower.soffit_at(x, y)
        if clear > 0.2 or rise < -0.005 or under < 0.02:
            continue
        cast_with = upper.element.material == lower.element.material == "concrete" and clear < 0.02
        may_drop = cast_with and upper.thickness >= 0.1 and _area(lower.element) < 0.7 * _area(upper.element)
        stacked.append((i, j, shared, may_drop))
        covered[j] += shared.area * may_drop
    drops: dict[int, dict[int, Area]] = defaultdict(dict)
    for i, j, shared, may_drop in stacked:
        upper, lower = panels[i], panels[j]
        if may_drop and covered[j] > 0.8 * lower.outline.area:
            drops[j][i] = shared
        elif not upper.element.given.structural and (
            upper.element.material != "concrete" or lower.thickness >= 0.7 * upper.thickness
        ):
            lying[upper.element] += shared.area
            beneath[upper.element] = lower.element
    toppings = {e: f"it lies on {beneath[e].label}" for e, area in lying.items() if area > 0.8 * _area(e)}
    settled = list(panels)
    for j, over in drops.items():
        slabs = [i for i in over if panels[i].element not in toppings]
        settled[j] = _thickened(settled[j], [(panels[i], over[i]) for i in slabs])
        for i in slabs:
            settled[i] = replace(settled[i], outline=tidy(settled[i].outline.difference(panels[j].outline)))
    return [panel for panel in settled if panel.element not in toppings and panel.outline.area > 1e-6], toppings


def _area(element: Element) -> float:
    return element.body.plan.area


def _thickened(drop: Panel, slabs: Sequence[tuple[Panel, Area]]) -> Panel:
    """With the weight of each slab over it, and the depth of the lowest."""
    weight, rises = drop.weight, []
    for slab, shared in slabs:
        x, y = centre_of(shared)
        if (added := (slab.top.at(x, y) - drop.top.at(x, y)) / slab.top.stretch) > 0:
            weight += slab.weight * min(added / slab.thickness, 1.0) * shared.area / drop.outline.area
            rises.append((added, slab))
    if not rises:
        return drop
    added, slab = min(rises, key=lambda rise: rise[0])
    return replace(drop, top=slab.top, thickness=round(drop.thickness + added, 4), weight=weight, is_roof=slab.is_roof)


def decks_of(panels: Sequence[Panel], seams: Sequence[tuple[Area, tuple[float, float]]]) -> list[Deck]:
    """Panels are one deck where they touch at one level, or where one of `seams` is all that parts them."""
    panels = [replace(panel, outline=part) for panel in panels for part in polygons(panel.outline)]
    outlines, levels = [panel.outline for panel in panels], [panel.levels for panel in panels]
    links: list[_Link] = []
    parted: list[_Link] = []
    for i, j in near_pairs(outlines, levels, outlines, levels, _WIDEST_SEAM):
        if i < j and _alike(panels[i], panels[j]):
            line = shapely.shortest_line(outlines[i], outlines[j])
            shared = outlines[i].intersection(outlines[j]) if line.length == 0 else line
            if depth := _shared_depth(panels[i], panels[j], *centre_of(line if shared.is_empty else shared)):
                (links if line.length <= JOINT else parted).append((i, j, line, depth))
    crossing: dict[int, list[Area]] = defaultdict(list)
    lines, depths = [link[2] for link in parted], [(link[3][0] - 0.03, link[3][1]) for link in parted]
    for n, k in near_pairs(lines, depths, [seam[0] for seam in seams], [seam[1] for seam in seams], TOUCH):
        crossing[n].append(seams[k][0])
    seamed = [n for n, areas in crossing.items() if lines[n].length > THERMAL_BREAK and _fills(areas, lines[n])]
    links += [parted[n] for n in seamed]
    sizes = {
        n: sum(outlines[k].area for k in group) for group in groups(len(panels), [k[:2] for k in links]) for n in group
    }
    narrow = [link for link in parted if link[2].length <= THERMAL_BREAK]
    bridged = [k for k in narrow if min(sizes[k[0]], sizes[k[1]]) < _WING or _share_support(k, outlines, seams)]

    def one_layer(first: list[int], second: list[int]) -> bool:
        """A spiral of slabs would otherwise become a floor that lies over itself."""
        apart = [(i, j) for i in first for j in second if levels[i][0] > levels[j][1] or levels[j][0] > levels[i][1]]
        return not any(outlines[i].intersection(outlines[j]).area > 1.0 for i, j in apart)

    gaps = [0.0] * len(panels)
    for i, _, line, _ in bridged:
        gaps[i] = max(gaps[i], line.length)
    found = groups(len(panels), [link[:2] for link in links + bridged], one_layer)
    return [Deck(_without_overlaps([panels[n] for n in group]), max(gaps[n] for n in group)) for group in found]


def _fills(areas: list[Area], line: shapely.LineString) -> bool:
    return bool(line.difference(merged(areas).buffer(TOUCH)).is_empty)


def _share_support(link: _Link, outlines: Sequence[Area], seams: Sequence[tuple[Area, tuple[float, float]]]) -> bool:
    first, second, _, (soffit, _) = link
    under = np.array([area for area, (low, high) in seams if low < soffit < high + GAP], dtype=object)
    return bool(
        (shapely.dwithin(under, outlines[first], 0.005) & shapely.dwithin(under, outlines[second], 0.005)).any()
    )


def _alike(a: Panel, b: Panel) -> bool:
    if (a.element.material == "concrete") != (b.element.material == "concrete"):
        return False
    if a.element.given.on_ground != b.element.given.on_ground or a.element.named_on_ground != b.element.named_on_ground:
        return False
    slopes = [np.hypot(panel.top.slope_x, panel.top.slope_y) for panel in (a, b)]
    same_plane = np.hypot(a.top.slope_x - b.top.slope_x, a.top.slope_y - b.top.slope_y) < _RAMP
    return bool(same_plane or a.element is b.element or (a.is_roof and b.is_roof and min(slopes) > _RAMP))


def _shared_depth(a: Panel, b: Panel, x: float, y: float) -> tuple[float, float] | None:
    low, high = max(a.soffit_at(x, y), b.soffit_at(x, y)), min(a.top.at(x, y), b.top.at(x, y))
    pitched = a.top.stretch > 1.01 and b.top.stretch > 1.01  # their mitred edges blur where they meet
    return (low, high) if high - low > (-0.2 if pitched else 0.3 * min(a.thickness, b.thickness)) else None


def _without_overlaps(panels: list[Panel]) -> list[Panel]:
    """Concrete that two slabs share weighs once: in the thicker, or else the larger."""
    ranked = sorted(panels, key=lambda p: (-round(p.thickness, 3), -round(p.outline.area, 2), p.outline.bounds))
    tree = shapely.STRtree([panel.outline for panel in ranked])
    for i, j in sorted(tree.query(tree.geometries, "intersects").T.tolist()):
        if i < j and ranked[i].outline.intersection(ranked[j].outline).area > 1e-5:
            left = without_slivers(ranked[j].outline.difference(ranked[i].outline), 0.002)
            ranked[j] = replace(ranked[j], outline=tidy(left))
    return sorted((p for p in ranked if p.outline.area > 1e-6), key=lambda p: p.outline.bounds) or panels[:1]
