"""Cutting a beam into the zones that are designed, each with its greatest forces. Units: kN and m."""

from __future__ import annotations

from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifc_ec2.analysis.gravity.forces import BeamForces, BeamSpan

Floats = NDArray[np.float64]
Range = tuple[float, float]

_TOLERANCE = 1e-6
_AT_FACE = 0.01  # a station this near the face of a support is at it
_ROUND_OFF = 0.001
_DEFLECTION_POINTS = 33


class Zone(NamedTuple):
    """A span's sagging with the shear of its middle half, or a support's hogging with the shear beside it."""

    name: str
    hogging: bool
    reach: Range  # over which its moment was taken
    sheared: Range  # over which its shear was taken
    moment: float
    quasi_permanent: float
    shear: float
    torsion: float
    span: BeamSpan | None  # whose deflection it sets
    beside: tuple[BeamSpan, ...]

    @property
    def link_length(self) -> float:
        return _length(self.sheared)


class Envelopes:
    """The forces outside the supports; over one that takes no moment, the moment too."""

    def __init__(self, forces: BeamForces, deflects_alone: bool = True, one_sided: tuple[BeamSpan, ...] = ()) -> None:
        self.forces, self.deflects_alone = forces, deflects_alone
        self.one_sided = one_sided  # spans whose flange lies to one side
        stations = forces.stations
        clear, bending = np.ones(len(stations), dtype=bool), np.ones(len(stations), dtype=bool)
        for support in forces.supports:
            inside = (stations > support.start + _AT_FACE) & (stations < support.end - _AT_FACE)
            inside &= ~self._last_before(support.start) & ~self._first_after(support.end)
            clear &= ~inside
            bending &= ~inside | (not support.monolithic)
        self.sagging, self.hogging = forces.sagging * bending, forces.hogging * bending
        self.in_service = forces.quasi_permanent * bending
        self.shear, self.torsion = forces.greatest_shear * clear, forces.greatest_torsion * clear

    def _last_before(self, face: float) -> NDArray[np.bool_]:
        """Where no station is at a support's first face, the first one past it stands in."""
        return self._stand_in(face, int(np.searchsorted(self.forces.stations, face)))

    def _first_after(self, face: float) -> NDArray[np.bool_]:
        return self._stand_in(face, int(np.searchsorted(self.forces.stations, face)) - 1)

    def _stand_in(self, face: float, index: int) -> NDArray[np.bool_]:
        stations = self.forces.stations
        needed = stations[0] < face < stations[-1] and np.abs(stations - face).min() > _AT_FACE
        return (np.arange(len(stations)) == index) & needed

    def peak(self, values: Floats, *ranges: Range) -> float:
        """The greatest in any of `ranges`, their ends included; never below 0."""
        stations, greatest = self.forces.stations, 0.0
        for start, end in ranges:
            if end - start > _TOLERANCE:
                first, last = stations.searchsorted((start - _ROUND_OFF, end + _ROUND_OFF))
                within = values[first:last]
                greatest = max(greatest, within.max(initial=0.0), *np.interp((start, end), stations, values))
        return float(greatest)

    def in_service_along(self, start: float, end: float, sign: int) -> tuple[float, ...]:
        """Quasi-permanent moments at even steps from `start` to `end`, which may come first."""
        points = np.linspace(start, end, _DEFLECTION_POINTS)
        moments = sign * np.interp(points, self.forces.stations, self.forces.quasi_permanent)
        return tuple((np.ceil(10 * moments - 1e-6) / 10 + 0.0).tolist())


def zones_of(envelopes: Envelopes, stretch: Range, end_fixity: float) -> list[Zone]:
    """The zones that reach into `stretch`. Together they cover all of it, whatever the spans are.

    A support that takes moment is designed for at least `end_fixity` times the sagging beside it.
    """
    forces = envelopes.forces
    spans = [span for span in forces.spans if span.system != "cantilever"]
    middles = [(0.75 * span.start + 0.25 * span.end, 0.25 * span.start + 0.75 * span.end) for span in spans]
    joints = [-inf, *((left.end + right.start) / 2 for left, right in pairwise(spans)), inf]
    zones = []
    for n, reach in enumerate(pairwise(joints)):
        span, middle = (spans[n], middles[n]) if spans else (None, (0.0, 0.0))
        zones.append(_zone(envelopes, f"span {n + 1}", False, reach, middle, stretch, span, tuple(spans[n : n + 1])))
    halves = [-inf, *((span.start + span.end) / 2 for span in spans), inf]
    for n, reach in enumerate(pairwise(halves)):
        ends = (middles[n - 1][1] if n else -inf, middles[n][0] if n < len(spans) else inf)
        beside = tuple(span for span in forces.spans if _length(_common((span.start, span.end), reach)) > _TOLERANCE)
        cantilevers = [span for span in beside if span.system == "cantilever"]
        longest = max(cantilevers, key=lambda span: span.end - span.start, default=None)
        zone = _zone(envelopes, f"support {n + 1}", True, reach, ends, stretch, longest, beside)
        if any(support.monolithic and _length(_common(support[1:3], ends)) > 0 for support in forces.supports):
            sagging = max(other.moment for other in zones[max(n - 1, 0) : min(n + 1, max(len(spans), 1))])
            zone = zone._replace(moment=max(zone.moment, end_fixity * sagging))
        zones.append(zone)
    return sorted((zone for zone in zones if _length(zone.reach) > _TOLERANCE), key=lambda zone: sum(zone.reach))


def _zone(
    envelopes: Envelopes,
    name: str,
    hogging: bool,
    reach: Range,
    sheared: Range,
    stretch: Range,
    span: BeamSpan | None,
    beside: tuple[BeamSpan, ...],
) -> Zone:
    whole = envelopes.hogging if hogging else envelopes.sagging
    within, sheared = _common(reach, stretch), _common(sheared, stretch)
    moment = envelopes.peak(whole, within)
    service = envelopes.peak(-envelopes.in_service if hogging else envelopes.in_service, within)
    # Where the section changes along a span, the part that holds its greatest moment answers for its deflection.
    if span and moment < 0.999 * envelopes.peak(whole, reach):
        span = None
    shear, torsion = envelopes.peak(envelopes.shear, sheared), envelopes.peak(envelopes.torsion, sheared)
    return Zone(name, hogging, within, sheared, moment, service, shear, torsion, span, beside)


def _common(first: Range, second: Range) -> Range:
    return max(first[0], second[0]), min(first[1], second[1])


def _length(within: Range) -> float:
    return max(within[1] - within[0], 0.0)
