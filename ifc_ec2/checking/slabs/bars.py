"""Chooses one layer's bars: a base mat, and extra bars between its bars in rectangular zones. mm, and mm² a metre."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from math import ceil
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ifc_ec2.analysis.plate.mesh import Floats, Indices
from ifc_ec2.codes import anchorage, bending, cracking, spacing
from ifc_ec2.codes.annex import Annex
from ifc_ec2.codes.bars import SpacedBars, bar_area
from ifc_ec2.codes.bending import Strengths, Zone

CREEP = 2.0  # in crack widths
_MAT_PITCHES = (150, 200, 250)
_IN_MAT = 0.6  # the share of a slab that its mat should suffice for
_WORTH_A_ZONE = 1.2  # below this, the mat is raised instead
_LEAST_GAP = 35.0  # between bars, to place the concrete


class Strip(NamedTuple):
    """The section that one layer of bars works in."""

    h: float
    d: float
    size: float  # of the largest bar that d allows for
    materials: Strengths
    annex: Annex
    w_max: float

    def needs(self, moments: Floats) -> Floats:
        limit = bending.neutral_axis_limit(self.materials.fck, self.annex)
        return bending.slab_steel(moments, self.d, self.materials, limit)


class Bars(NamedTuple):
    mat: SpacedBars
    extra: SpacedBars | None = None

    @property
    def area(self) -> float:
        return self.mat.area + (self.extra.area if self.extra else 0.0)

    @property
    def as_one(self) -> SpacedBars:
        """The larger size at the pitch that gives no more steel: on the safe side for depth, spacing and cracks."""
        if self.extra is None:
            return self.mat
        size = max(self.mat.diameter, self.extra.diameter)
        return SpacedBars(size, ceil(10_000 * bar_area(size) / self.area - 1e-6) / 10)

    def __str__(self) -> str:
        return f"{self.mat} + {self.extra}" if self.extra else str(self.mat)


class Ladder(NamedTuple):
    """Choices of bars, each with more steel than the last and no wider cracks."""

    rungs: tuple[Bars, ...]
    areas: Floats
    service_moments: Floats  # kNm/m at the limit on crack width

    def lowest(self, needs: Floats, service: Floats) -> Indices:
        """The top rung where none is enough."""
        enough = np.maximum(np.searchsorted(self.areas, needs), np.searchsorted(self.service_moments, service))
        return np.minimum(enough, len(self.rungs) - 1)

    def reaches(self, need: float, service: float) -> bool:
        return bool(self.areas[-1] >= need and self.service_moments[-1] >= service)


class ExtraZone(NamedTuple):
    cells: tuple[slice, slice]
    rung: int


class Layer(NamedTuple):
    ladder: Ladder  # its first rung is the mat alone
    rungs: Indices  # provided at each station
    zones: tuple[ExtraZone, ...]

    @property
    def provided(self) -> Floats:
        return self.ladder.areas[self.rungs]

    def bars_at(self, station: int) -> Bars:
        return self.ladder.rungs[self.rungs[station]]


def size_for(need: float, h: float) -> float:
    """The least size that gives `need` as extra bars at 100 mm, of those that suit the thickness."""
    sizes = [size for size in spacing.SLAB_SIZES if size <= max(h / 8, 12)]
    return float(next((size for size in sizes if 10 * bar_area(size) >= need), sizes[-1]))


def choose(strip: Strip, needs: Floats, service: Floats, cells: Indices, axis: int, cell_mm: float) -> Layer:
    """For the areas and the quasi-permanent moments of stations in those cells of the grid."""
    mats = _mats(strip)
    at_most = np.cumsum(np.bincount(mats.lowest(needs, service)))
    usual, peak = int(np.searchsorted(at_most, _IN_MAT * len(needs))), len(at_most) - 1
    ladder = _extras(strip, mats.rungs[peak if mats.areas[peak] <= _WORTH_A_ZONE * mats.areas[usual] else usual].mat)
    if not ladder.reaches(needs.max(), service.max()):  # another mat may leave more room between its bars
        others = [_extras(strip, rung.mat) for rung in mats.rungs]
        enough = (other for other in (*others[usual:], *others[::-1]) if other.reaches(needs.max(), service.max()))
        ladder = next(enough, None) or max(others, key=lambda other: other.areas[-1])
    rungs = ladder.lowest(needs, service)
    if not rungs.any():
        return Layer(ladder, rungs, ())
    basic = anchorage.basic_length(strip.size, strip.materials.fyd, strip.materials.fck, strip.annex, strip.h <= 250)
    reach = ceil((strip.d + anchorage.anchorage_length(strip.size, basic)) / cell_mm)
    over = np.flatnonzero(rungs)
    zones = _zones_of(tuple(ladder.areas), rungs[over].tobytes(), cells[over].tobytes(), axis, reach)
    return Layer(ladder, _within(zones, cells), zones)


def given_layer(bars: SpacedBars, stations: int) -> Layer:
    return Layer(Ladder((Bars(bars),), np.array([bars.area]), np.array([np.inf])), np.zeros(stations, np.intp), ())


@lru_cache(maxsize=1024)
def most_steel(strip: Strip) -> float:
    return max(float(_extras(strip, rung.mat).areas[-1]) for rung in _mats(strip).rungs)


@lru_cache(maxsize=1024)
def _mats(strip: Strip) -> Ladder:
    widest = spacing.slab_spacing_limit(strip.h)
    pitches: list[float] = [pitch for pitch in _MAT_PITCHES if pitch <= widest] or [max(widest // 25 * 25, 50)]
    mats = [SpacedBars(float(size), float(pitch)) for size in spacing.SLAB_SIZES for pitch in pitches]
    least = bending.minimum_steel(1000, strip.d, strip.materials.fck, strip.materials.fyk)
    suitable = [mat for mat in mats if mat.diameter <= strip.size and mat.area >= least]
    return _ladder(strip, [Bars(mat) for mat in suitable or [SpacedBars(strip.size, min(pitches[0], 100.0))]])


@lru_cache(maxsize=4096)
def _extras(strip: Strip, mat: SpacedBars) -> Ladder:
    choices = [Bars(mat)]
    for size in (size for size in spacing.SLAB_SIZES if size <= strip.size):
        for between in (1, 2):
            gap = (mat.spacing - mat.diameter - between * size) / (between + 1)
            bars = Bars(mat, SpacedBars(float(size), mat.spacing / between))
            if gap >= max(_LEAST_GAP, size) and bars.area <= strip.annex.bending_steel_max * 1000 * strip.h:
                choices.append(bars)
    return _ladder(strip, choices)


def _ladder(strip: Strip, choices: list[Bars]) -> Ladder:
    rungs, areas, moments = [], [0.0], [0.0]
    for bars in sorted(choices, key=lambda bars: bars.area):
        moment = _service_moment(strip, bars.as_one)
        if bars.as_one.area > 1.03 * areas[-1] and moment >= moments[-1]:
            rungs.append(bars)
            areas.append(bars.as_one.area)
            moments.append(moment)
    return Ladder(tuple(rungs), np.array(areas[1:]), np.array(moments[1:]))


def _service_moment(strip: Strip, bars: SpacedBars) -> float:
    """Crack width is the greater of two straight lines in the moment, and the bars must stay elastic."""
    layer = cracking.Layer(bars.area, bars.diameter, bars.spacing, max(strip.h - strip.d - bars.diameter / 2, 0))
    trials = (1e-3, 1e5, 2e5)  # kNm/m
    low, high, higher = (
        cracking.flexural_crack(
            1e6 * m, Zone(1000.0), strip.h, strip.d, layer, strip.materials.fck, strip.annex, phi=CREEP
        )
        for m in trials
    )
    strain = strip.w_max / low.spacing
    steep = trials[1] + (strain - high.strain) * (trials[2] - trials[1]) / (higher.strain - high.strain)
    return min(trials[0] * strain / low.strain, steep, trials[0] * strip.materials.fyk / low.sigma_s)


@lru_cache(maxsize=64)
def _zones_of(areas: tuple[float, ...], rungs: bytes, cells: bytes, axis: int, reach: int) -> tuple[ExtraZone, ...]:
    return tuple(
        _zones(areas, np.frombuffer(rungs, np.intp), np.frombuffer(cells, np.intp).reshape(-1, 2), axis, reach)
    )


def _zones(areas: Sequence[float], rungs: Indices, cells: Indices, axis: int, reach: int) -> Iterator[ExtraZone]:
    """Each patch that needs more than the mat, lengthened by `reach` cells each way to anchor its bars."""
    corner = np.array([cells[:, 0].min(), cells[:, 1].min()]) - reach
    x, y = (cells - corner)[np.argsort(rungs, kind="stable")].T
    needed = np.zeros((x.max() + reach + 1, y.max() + reach + 1), np.int8)
    needed[x, y] = np.sort(rungs)  # of several stations in a cell, the last is the highest
    needed = ndimage.maximum_filter1d(needed, 2 * reach + 1, axis=axis, mode="constant")
    patches = ndimage.label(ndimage.maximum_filter1d(needed, 2, axis=1 - axis, mode="constant"))[0]
    for number, box in enumerate(ndimage.find_objects(patches), 1):
        patch = needed[box] * (patches[box] == number)
        patch = patch.T if axis == 0 else patch  # a row for each line of bars
        for rows, rung in _tiers(areas, patch.max(axis=1).tolist()):
            along = np.flatnonzero(patch[max(rows.start, 0) : rows.stop].any(axis=0))
            spans = [(along[0], along[-1] + 1), (rows.start, rows.stop)][:: 1 - 2 * axis]
            first, second = (
                slice(low + box[k].start + corner[k], high + box[k].start + corner[k])
                for k, (low, high) in enumerate(spans)
            )
            yield ExtraZone((first, second), rung)


def _tiers(areas: Sequence[float], rows: list[int]) -> Iterator[tuple[slice, int]]:
    """Side by side: the rows that need much of the peak's extra steel, and at least two together that need little."""
    used = [n for n, rung in enumerate(rows) if rung]
    first, rows = used[0], rows[used[0] : used[-1] + 1]
    if len(rows) < 3:  # too narrow to hold a few bars
        yield slice(first - 1, first + len(rows) + 1), max(rows)
        return
    half = (areas[0] + areas[max(rows)]) / 2
    light = [areas[rung] <= half for rung in rows]
    paired = [
        now and (before or after)
        for before, now, after in zip([False, *light], light, [*light[1:], False], strict=False)
    ]
    start = 0
    for _, run in groupby(paired):
        end = start + len(list(run))
        if rung := max(rows[start:end]):
            yield slice(first + start, first + end), rung
        start = end


def _within(zones: tuple[ExtraZone, ...], cells: Indices) -> Indices:
    corner = cells[:, 0].min(), cells[:, 1].min()
    across, up = cells[:, 0] - corner[0], cells[:, 1] - corner[1]
    provided = np.zeros((across.max() + 1, up.max() + 1), np.intp)
    for (x, y), rung in zones:
        box = provided[
            max(x.start - corner[0], 0) : x.stop - corner[0], max(y.start - corner[1], 0) : y.stop - corner[1]
        ]
        np.maximum(box, rung, out=box)
    return provided[across, up]
