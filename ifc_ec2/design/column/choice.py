"""Chooses the bars of a column: the least steel that passes every check."""

from __future__ import annotations

from functools import cached_property
from math import ceil, inf, isclose

from ifc_ec2.codes.bars import STOCK_SIZES, Bars, read_bars, read_spaced_bars
from ifc_ec2.codes.shapes import Outline, Rectangle
from ifc_ec2.codes.spacing import least_gap
from ifc_ec2.design.column import fire, layouts
from ifc_ec2.design.column.layouts import Layout
from ifc_ec2.design.column.links import Links, least_link, spacing_limit
from ifc_ec2.design.column.strength import Column, Trial
from ifc_ec2.design.compression import PASS, least_area, lightest_passing
from ifc_ec2.design.cover import COVER_STEP, Protection

_SMALLEST_CHOSEN = 12
_STRONGER_LINK = 12.0
_MORE_COVER = (10.0, 20.0)  # tried for fire, where the cover is left open


class Candidate(Trial):
    """A trial with its links and its fire resistance, each worked out when it is first needed."""

    @cached_property
    def links(self) -> Links:
        return Links.of(self.column, self.layout)

    @cached_property
    def in_fire(self) -> fire.Fire | None:
        return fire.assess(self)

    @property
    def fire_utilisation(self) -> float:
        return self.in_fire.utilisation if self.in_fire else 0.0

    @property
    def utilisation(self) -> float:
        """Of strength, whatever the rules of detailing say."""
        return max(self.worst.utilisation, self.links.utilisation, self.fire_utilisation)

    @property
    def weakness(self) -> tuple[float, float]:
        """Orders candidates from the strongest, also where none has any resistance in bending."""
        return self.utilisation, -self.layout.bars.area


class Search:
    """The layouts that one column could have. Each is analysed at most once."""

    def __init__(self, column: Column) -> None:
        given = column.given
        self.column = column
        self.protection = Protection(column.annex, given.fck_MPa, given.exposure)
        self._fire_axis = fire.usual_axis(column) if given.cover_mm is None else 0.0
        self._links = read_spaced_bars(given.links, "links") if given.links else None
        self._suit_links = self._links is not None  # whether chosen bars must suit the links that were given
        self._order = list(range(len(column.cases)))
        self._candidates: dict[Layout, Candidate] = {}
        self._options: dict[tuple[float, float, int | None, float], list[Layout]] = {}

    def candidate(self, layout: Layout) -> Candidate:
        if layout not in self._candidates:
            self._candidates[layout] = Candidate(self.column, layout)
        return self._candidates[layout]

    def best(self) -> Candidate:
        """The bars that were given, or the lightest that pass, or else the strongest."""
        given = self.column.given
        link, extra = given.link_mm, 0.0
        best = self._best_with(link, extra)
        if self._links is None and link < _STRONGER_LINK and best.links.utilisation > PASS:
            link = _STRONGER_LINK
            best = min(best, self._best_with(link, extra), key=lambda one: one.weakness)
        for extra in _MORE_COVER if given.cover_mm is None else ():
            if best.fire_utilisation > PASS and best.worst.utilisation <= PASS:
                best = min(best, self._best_with(link, extra), key=lambda one: one.weakness)
        return best

    def least_utilisation(self, best: Candidate) -> float:
        """With the most steel that the section may hold."""
        heaviest = self.options(self.column.given.link_mm, 0.0, None)[-1:]
        found = [self.candidate(layout) for layout in heaviest]
        if not found or best.layout.bars.area <= self.column.most_steel:
            found.append(best)
        if self.column.given.bars and all(one.utilisation > PASS for one in found):
            found.append(self._chosen(self.column.given.link_mm, 0.0))
        strongest = min(found, key=lambda one: one.weakness)
        return max(strongest.governing.utilisation, strongest.links.utilisation, strongest.fire_utilisation)

    def required_steel(self, best: Candidate) -> float:
        """For a layout that passes: with thinner bars in the same positions."""
        layout = best.layout

        def passes(area: float) -> bool:
            size = layout.bars.diameter * (area / layout.bars.area) ** 0.5
            cover = layout.cover + (layout.bars.diameter - size) / 2
            thinner = Layout(Bars(layout.bars.number, size), cover, layout.link, layout.along_b)
            return self._passes(Candidate(self.column, thinner, pattern=layout))

        return least_area(self.column.least_steel, layout.bars.area, passes)

    def options(self, link: float, extra: float, favoured: int | None, up_to: float = inf) -> list[Layout]:
        """Those that meet the rules of detailing, by rising steel."""
        key, column = (link, extra, favoured, up_to), self.column
        if key not in self._options:
            found, least, most = [], column.least_steel, min(column.most_steel, up_to)
            spread = (column.harder_axis, True) if favoured is None else (favoured, False)
            for size in self._sizes():
                sized = layouts.options(column.shape, size, *self._cover_and_link(size, link, extra), most, *spread)
                if sized and self._can_be_built(sized[0]):
                    found += [(layout.bars.number * size * size, -size, layout) for layout in sized]
            too_light = least / Bars(1, 1).area
            self._options[key] = [layout for steel, _, layout in sorted(found) if steel >= too_light]
        return self._options[key]

    def passes(self, layout: Layout) -> bool:
        return self._passes(self.candidate(layout))

    def _passes(self, candidate: Candidate) -> bool:
        for place, number in enumerate(self._order):
            if candidate.response(number).utilisation > PASS:
                self._order.insert(0, self._order.pop(place))  # likely to fail the next layout too
                return False
        return candidate.links.utilisation <= PASS and candidate.fire_utilisation <= PASS

    def _best_with(self, link: float, extra: float) -> Candidate:
        given = self.column.given
        if given.bars is None:
            return self._chosen(link, extra)
        bars = read_bars(given.bars, "bars")
        return self.candidate(self._layout(bars, link, extra, given.bars_along_b))

    def _chosen(self, link: float, extra: float) -> Candidate:
        even = self.options(link, extra, None)
        if not even and self._suit_links:  # the links are at fault, so the bars must not be blamed
            self._suit_links, self._options = False, {}
            return self._chosen(link, extra)
        if not even:  # no layout meets the rules, so show which of them the plainest one breaks
            return self.candidate(self._layout(Bars(4, self._sizes()[0]), link, extra))
        found = lightest_passing(even, self.passes)
        if found == even[0]:
            return self.candidate(even[0])
        tried = even[-4:]
        if isinstance(self.column.shape, Rectangle):
            steel = found.bars.area if found else inf
            one_way = self.options(link, extra, _harder_axis(self.candidate(found or even[-1])), up_to=steel)
            lighter = [layout for layout in one_way if layout.bars.area < steel]
            found, tried = self._lighter(lighter, found), tried + one_way[-4:]
        return self.candidate(found) if found else min(map(self.candidate, tried), key=lambda one: one.weakness)

    def _lighter(self, lighter: list[Layout], found: Layout | None) -> Layout | None:
        if found is None:
            return lightest_passing(lighter, self.passes)
        misses = 0
        for layout in reversed(lighter):
            found, misses = (layout, 0) if self.passes(layout) else (found, misses + 1)
            if misses == 2:
                break
        return found

    def _layout(self, bars: Bars, link: float, extra: float, along_b: int | None = None) -> Layout:
        if isinstance(self.column.shape, Rectangle):
            along_b = along_b or bars.number // 4 + 1
        return Layout(bars, *self._cover_and_link(bars.diameter, link, extra), along_b or 0)

    def _sizes(self) -> list[float]:
        given = self.column.given
        smallest = max(_SMALLEST_CHOSEN, self.column.annex.column_bar_min)
        return [given.bar_mm] if given.bar_mm else [size for size in STOCK_SIZES if size >= smallest] or [smallest]

    def _cover_and_link(self, size: float, link: float, extra: float) -> tuple[float, float]:
        given = self.column.given
        if self._links:
            link = self._links.diameter
        elif given.bars is None and link < least_link(size):
            link = 2.0 * ceil(least_link(size) / 2)
        if given.cover_mm:
            return given.cover_mm, link
        for_fire = COVER_STEP * ceil((self._fire_axis - link - size / 2) / COVER_STEP)
        return max(self.protection.nominal_cover(size, link), for_fire) + extra, link

    def _can_be_built(self, layout: Layout) -> bool:
        given, size = self.column.given, layout.bars.diameter
        links = self._links if self._suit_links else None
        if links and (layout.link < least_link(size) or links.spacing > spacing_limit(self.column, layout)):
            return False
        if given.cover_mm and given.exposure and layout.cover < self.protection.least_cover(size, layout.link):
            return False
        shape = self.column.shape
        if isinstance(shape, Outline) and layouts.corners(shape, layout) > layout.bars.number:
            return False
        return layouts.closest_pitch(shape, layout) >= size + least_gap(size)


def _harder_axis(candidate: Candidate) -> int:
    worst = candidate.worst
    (y, z), (resists_y, resists_z) = worst.moments, worst.resistances
    about_y, about_z = y.design * resists_z, z.design * resists_y
    return candidate.column.harder_axis if isclose(about_y, about_z, rel_tol=1e-6) else int(about_z > about_y)
