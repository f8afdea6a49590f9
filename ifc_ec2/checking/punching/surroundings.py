"""What lies round a loaded area on a floor: other supports, and a drop panel. Units: m, and d in mm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from ifc_ec2.analysis.gravity.forces import PunchingLoad
from ifc_ec2.checking.punching.site import Site, in_mm, plan_of, site_of
from ifc_ec2.model.members import Area, Floor, Panel

_LARGEST_DROP = 3.0  # from the column's face: a wider thick part is a slab in its own right


class Surroundings:
    def __init__(self, floor: Floor, loads: Sequence[PunchingLoad]) -> None:
        self.loads = loads
        self._areas = np.array([load.area for load in loads], dtype=object)
        self._plan = plan_of(floor.outline, [*self._areas, *(load.rest for load in loads if load.rest is not None)])

    def site(self, load: PunchingLoad, area: Area, d: float) -> Site:
        """The perimeters round `area`, which is that of `load` or holds it."""
        near = [other.area for other in self._neighbours(load, d) if not area.covers(other.area.representative_point())]
        near += [load.rest] if load.rest is not None and not load.rest.is_empty else []
        others = in_mm(shapely.union_all(near)) if near else None
        return site_of(self._plan, in_mm(area), others, round(d, 1), load.kind)

    def with_neighbours(self, load: PunchingLoad, d: float) -> PunchingLoad:
        """One load for a cluster of supports, with the greatest force of each."""
        cluster = [load, *self._neighbours(load, d)]
        force = np.copysign(sum(np.abs(each.shear).max() for each in cluster), load.shear[:1])
        area = shapely.union_all([each.area for each in cluster]).convex_hull
        return load._replace(area=area, shear=force, moment=np.zeros((1, 2)))

    def _neighbours(self, load: PunchingLoad, d: float) -> list[PunchingLoad]:
        """Those that push the same way, so near that their basic perimeters would cross."""
        near = (self.loads[n] for n in np.flatnonzero(shapely.dwithin(self._areas, load.area, 4 * d / 1000)).tolist())
        alike = [other for other in near if other.from_above == load.from_above]
        return [other for other in alike if other.area is not load.area]


_known: WeakKeyDictionary[Floor, Surroundings] = WeakKeyDictionary()


def surroundings(floor: Floor, loads: Sequence[PunchingLoad]) -> Surroundings:
    if floor not in _known or _known[floor].loads is not loads:
        _known[floor] = Surroundings(floor, loads)
    return _known[floor]


class Drop(NamedTuple):
    outline: Area
    around: Panel  # the thinnest slab beside it
    step: float  # mm


def drop_panel(floor: Floor, area: Area, thickness: float) -> Drop | None:
    """The thick part round a loaded `area`, if the slab there is `thickness` and soon gets thinner all round."""
    thinner = [panel for panel in floor.panels if panel.thickness < thickness - 0.005 and not panel.infill]
    if not thinner:
        return None
    reach = area.buffer(2 * _LARGEST_DROP, 2)
    thick = [panel.outline.intersection(reach) for panel in floor.panels if panel.thickness >= thickness - 0.005]
    parts = shapely.get_parts(shapely.union_all([*thick, area]))
    outline = min(parts, key=lambda part: part.distance(area.centroid))
    around = [panel for panel in thinner if shapely.dwithin(panel.outline, outline, 0.05)]
    if not around or not area.buffer(_LARGEST_DROP, join_style="mitre").covers(outline):
        return None
    thinnest = min(around, key=lambda panel: panel.thickness)
    return Drop(outline, thinnest, 1000 * (thickness - thinnest.thickness))
