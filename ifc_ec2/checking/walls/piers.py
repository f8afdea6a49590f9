"""How the load on a wall lies along it: the line load at stations on its piers. Units: kN and m."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.checking.lifts import Array
from ifc_ec2.loads.flow import Applied
from ifc_ec2.loads.vector import COMPONENTS, Load
from ifc_ec2.model.members import Wall

_STATION = 0.5  # the greatest distance between stations
_SPREAD = 0.58  # of the height: the width of a point load at mid-height, spread at 30° each way
_WHOLE = 0.7  # a wall above that covers this share of a pier acts with it as one plane section
_SLIVER = 0.1
_SHARED = 0.1  # the stretch over the middle of an opening whose load both piers share


class Pier(NamedTuple):
    number: int  # in `Wall.piers`
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def stations(self) -> Array:
        """From its middle. Each stands for an equal strip."""
        count = max(ceil(self.length / _STATION - 1e-3), 4)
        return ((np.arange(count) + 0.5) / count - 0.5) * self.length

    def line_load(self, axial: Array, moment: Array) -> Array:
        """(stations, n) where plane sections stay plane."""
        return axial / self.length + np.outer(12 * self.stations / self.length**3, moment)


class Placed(NamedTuple):
    """Point loads by their distance along a wall's axis."""

    source: object
    distances: Array
    loads: Load


def bearing_piers(wall: Wall) -> list[Pier]:
    """Without the slivers and end nibs that openings leave, whose load is given to the other piers."""
    piers = [Pier(number, start, end) for number, (start, end) in enumerate(wall.piers)]
    at_end = [pier.start < 1e-3 or pier.end > wall.axis.length - 1e-3 for pier in piers]
    sound = [
        pier for pier, nib in zip(piers, at_end, strict=True) if pier.length > (wall.thickness if nib else _SLIVER)
    ]
    return sound or piers


def placed(wall: Wall, received: Sequence[Applied]) -> list[Placed]:
    ends = shapely.get_coordinates(wall.axis)
    along = (ends[-1] - ends[0]) / wall.axis.length

    def distances(points: Array) -> Array:
        return (
            (points - ends[0]) @ along
            if len(ends) == 2
            else shapely.line_locate_point(wall.axis, shapely.points(points))
        )

    return [Placed(source, distances(part.points), part.loads) for source, part in received if len(part.points)]


def line_loads(wall: Wall, piers: Sequence[Pier], loads: Sequence[Placed]) -> list[Load]:
    """(stations, COMPONENTS) for each pier. Load over an opening goes to the nearest pier."""
    divides = [-np.inf, *((left.end + right.start) / 2 for left, right in pairwise(piers)), np.inf]
    return [_on_pier(wall, pier, loads, divides[n : n + 2]) for n, pier in enumerate(piers)]


def _on_pier(wall: Wall, pier: Pier, parts: Sequence[Placed], bounds: Sequence[float]) -> Load:
    plane, local = np.zeros((2, COMPONENTS)), []
    for part in parts:
        shares = np.clip(0.5 + np.minimum(part.distances - bounds[0], bounds[1] - part.distances) / _SHARED, 0, 1)
        if (mine := shares > 0).any():
            loads = part.loads[mine] * shares[mine, None]
            offsets = np.clip(part.distances[mine], pier.start, pier.end) - (pier.start + pier.end) / 2
            if (
                isinstance(part.source, Wall)
                and part.source.axis.length > _WHOLE * pier.length
                and _covers(offsets, pier)
            ):
                plane += loads.sum(axis=0), offsets @ loads
            else:
                local.append((offsets, loads))
    if pier.length < min(wall.top - wall.bottom, wall.axis.length / 2):
        plane[1] = 0.0  # its lintels and floors keep a short pier straight, so eccentricity cannot add up
    result = pier.line_load(*plane)
    if local:
        offsets, loads = (np.concatenate(arrays) for arrays in zip(*local, strict=True))
        result += _spread(pier, offsets, max(_SPREAD * (wall.top - wall.bottom), 1.0)) @ loads
    return result


def _covers(offsets: Array, pier: Pier) -> bool:
    return bool(np.ptp(offsets) + _STATION > _WHOLE * pier.length - 1e-3)


def _spread(pier: Pier, offsets: Array, width: float) -> Array:
    """(stations, loads): the line load from each unit load. What would spread past an end is folded back."""
    stations, length = pier.stations, pier.length
    strip, width = length / len(stations), min(width, 2 * length)
    apart = np.abs(np.array([offsets, length - offsets, -length - offsets])[:, None] - stations[:, None])
    overlap = np.clip((width + strip) / 2 - apart, 0, min(strip, width)).sum(axis=0)
    return overlap / (width * strip)
