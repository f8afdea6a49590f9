"""Where the bars of a column go, and the layouts to choose from. Lengths in mm."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import ceil, inf, pi, sin
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.codes.bars import Bars
from ifc_ec2.codes.shapes import Circle, Outline, Points, Rectangle, Shape, ring_of_bars

WIDEST_PITCH = 350.0  # of bars that are chosen
CLOSEST_PITCH = 75.0  # leaves room for laps
UNHELD_REACH = 150.0  # 9.5.3(6): no bar may be further from one that a link holds
_CORNER = np.radians(25)  # a smaller turn is a facet of a curve
_MOST_BARS = 400


class Layout(NamedTuple):
    bars: Bars
    cover: float
    link: float
    along_b: int = 0  # of a rectangle, corners included

    @property
    def axis(self) -> float:
        """From the face to the centre of a bar."""
        return self.cover + self.link + self.bars.diameter / 2

    @property
    def along_h(self) -> int:
        return self.bars.number // 2 - self.along_b + 2


def positions(shape: Shape, layout: Layout) -> Points:
    """In a section too thin for them the bars meet at its middle, where the check of their gap fails."""
    if isinstance(shape, Circle):
        return ring_of_bars(layout.bars.number, max(shape.diameter / 2 - layout.axis, 0.0))
    if isinstance(shape, Rectangle):
        half = [max(side / 2 - layout.axis, 0.0) for side in (shape.b, shape.h)]
        return _unit_rectangle(layout.along_b, layout.along_h) * half
    faces = _faces(shape, layout.axis)
    if not faces:
        return np.zeros((layout.bars.number, 2))
    counts = np.ones(len(faces), dtype=int)
    lengths = shapely.length(faces)
    for _ in range(layout.bars.number - len(faces)):
        counts[np.argmax(np.round(lengths / counts, 6))] += 1
    shares = np.concatenate([np.arange(count) / count for count in counts])
    points = shapely.line_interpolate_point(np.repeat(faces, counts), shares, normalized=True)
    return shapely.get_coordinates(points)[: layout.bars.number]


def corners(shape: Shape, layout: Layout) -> int:
    """Each needs a bar. 9.5.2(4)."""
    return len(_faces(shape, layout.axis)) if isinstance(shape, Outline) else 4


def closest_pitch(shape: Shape, layout: Layout) -> float:
    if isinstance(shape, Rectangle):
        return min(_pitches(shape, layout))
    if isinstance(shape, Circle):
        return max(shape.diameter - 2 * layout.axis, 0.0) * sin(pi / layout.bars.number)
    points = positions(shape, layout)
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    np.fill_diagonal(apart, inf)
    return float(apart.min())


def held_bars(shape: Rectangle, layout: Layout) -> tuple[list[int], list[int]]:
    """Which bars along b, and along h, a leg of a link must hold. 9.5.3(6)."""
    along_b, along_h = (
        [*range(0, count - 1, 1 if pitch > UNHELD_REACH else 2), count - 1]
        for count, pitch in zip((layout.along_b, layout.along_h), _pitches(shape, layout), strict=True)
    )
    return along_b, along_h


def link_paths(shape: Shape, layout: Layout) -> list[Points]:
    """The centre line of the outer link, and then each cross tie."""
    inner = shape.inset(layout.cover + layout.link / 2)
    if inner is None:
        return []
    paths = [inner.rings[0]]
    if isinstance(shape, Rectangle) and isinstance(inner, Rectangle):
        along_b, along_h = held_bars(shape, layout)
        (pitch_b, pitch_h), aside = _pitches(shape, layout), layout.axis + (layout.bars.diameter + layout.link) / 2
        for x in (aside + n * pitch_b - shape.b / 2 for n in along_b[1:-1]):
            paths.append(np.array([(x, -inner.h / 2), (x, inner.h / 2)]))
        for y in (aside + n * pitch_h - shape.h / 2 for n in along_h[1:-1]):
            paths.append(np.array([(-inner.b / 2, y), (inner.b / 2, y)]))
    return paths


@lru_cache(maxsize=512)
def options(
    shape: Shape, size: float, cover: float, link: float, most: float, favoured: int, evenly: bool
) -> list[Layout]:
    """Symmetric layouts of one bar size, up to `most` mm².

    A rectangle's faces that resist bending about the `favoured` axis gain bars first; `evenly`, only at equal pitches.
    """
    axis = cover + link + size / 2
    limit = min(most / Bars(1, size).area, _MOST_BARS)
    closest = max(CLOSEST_PITCH, 2.5 * size)
    if isinstance(shape, Rectangle):
        counts = _rectangle_counts(shape.b - 2 * axis, shape.h - 2 * axis, closest, favoured, evenly)
    elif isinstance(shape, Circle):
        counts = _ring_counts(pi * (shape.diameter - 2 * axis), closest)
    else:
        counts = _polygon_counts(shapely.length(_faces(shape, axis)).tolist(), closest)
    found = []
    for number, along_b in counts:
        if number > limit:
            break
        found.append(Layout(Bars(number, size), cover, link, along_b))
    return found


def _rectangle_counts(b: float, h: float, closest: float, favoured: int, evenly: bool) -> Iterator[tuple[int, int]]:
    """`b` and `h` are between the corner bars."""
    gaps_b, gaps_h = max(ceil(b / WIDEST_PITCH), 1), max(ceil(h / WIDEST_PITCH), 1)
    while True:
        yield 2 * (gaps_b + gaps_h), gaps_b + 1
        room_b, room_h = b / (gaps_b + 1) >= closest, h / (gaps_h + 1) >= closest
        if not (room_b or room_h):
            return
        wider = b / gaps_b - h / gaps_h
        prefers_b = wider > 0 if evenly and abs(wider) > 1e-6 else favoured == 0
        if room_b and (prefers_b or not room_h):
            gaps_b += 1
        else:
            gaps_h += 1


def _ring_counts(circumference: float, closest: float) -> Iterator[tuple[int, int]]:
    least = max(2 * ceil(circumference / WIDEST_PITCH / 2), 6 if circumference >= 4 * closest else 4)
    return ((number, 0) for number in range(least, max(int(circumference / closest), least) + 1, 2))


def _polygon_counts(lengths: list[float], closest: float) -> Iterator[tuple[int, int]]:
    """Equal faces gain a bar together, which keeps any symmetry."""
    pitch = WIDEST_PITCH
    while lengths and pitch >= 1.5 * closest:
        counts = [max(ceil(length / pitch - 1e-6), 1) for length in lengths]
        if sum(counts) >= 4:
            yield sum(counts), 0
        pitch = max(length / count for length, count in zip(lengths, counts, strict=True)) - 0.01


def _pitches(shape: Rectangle, layout: Layout) -> tuple[float, float]:
    b, h = max(shape.b - 2 * layout.axis, 0.0), max(shape.h - 2 * layout.axis, 0.0)
    return b / (layout.along_b - 1), h / (layout.along_h - 1)


@lru_cache(maxsize=1024)
def _unit_rectangle(along_b: int, along_h: int) -> Points:
    on_b = [(x, y) for x in np.linspace(-1, 1, along_b) for y in (-1, 1)]
    return np.array(on_b + [(x, y) for y in np.linspace(-1, 1, along_h)[1:-1] for x in (-1, 1)])


@lru_cache(maxsize=256)
def _faces(shape: Outline, axis: float) -> list[shapely.LineString]:
    """The line through the bars, cut at its corners. Corners that are too close for a bar each count as one."""
    inner = shape.inset(axis)
    if inner is None:
        return []
    ring = inner.rings[0]
    sides = np.roll(ring, -1, axis=0) - ring
    headings = np.arctan2(sides[:, 1], sides[:, 0])
    turns = np.abs((headings - np.roll(headings, 1) + pi) % (2 * pi) - pi)
    starts: list[int] = []
    for n in np.flatnonzero(turns > _CORNER).tolist():
        if all(np.hypot(*(ring[n] - ring[other])) >= CLOSEST_PITCH / 2 for other in starts):
            starts.append(n)
    starts = starts or [int(np.argmax(np.hypot(*ring.T)))]
    twice = np.concatenate((ring, ring))
    ends = [*starts[1:], starts[0] + len(ring)]
    return [shapely.LineString(twice[start : end + 1]) for start, end in zip(starts, ends, strict=True)]
