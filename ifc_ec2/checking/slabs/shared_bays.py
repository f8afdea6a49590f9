"""Which elements answer for a bay's deflection, where a floor is made of several."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import hypot

import numpy as np
import shapely

from ifc_ec2.analysis.plate.mesh import Indices
from ifc_ec2.checking.slabs.bays import Bay
from ifc_ec2.checking.slabs.parts import Part
from ifc_ec2.checking.slabs.slab import Slab
from ifc_ec2.model.elements import Element
from ifc_ec2.record import Sheet, Steps

_LEAST_SHARE = 0.1  # of a bay, for an element to answer for it
_HEAD = 0.2  # of a square bay; less than the quarter that meets a column
_AT_A_COLUMN = 0.5  # m, since a slab may stop at the face of a beam
_SPAN_DEPTH_CLAUSES = ("7.4.2", "(7.16)", "(7.17)")


def first_bays(slab: Slab, bays: Sequence[tuple[Bay, Indices]]) -> dict[Element, int]:
    """The first of the bays, given with their stations, that each has a share in. One with none takes the nearest."""
    first: dict[Element, int] = {}
    for n, (bay, stations) in enumerate(bays):
        shares = np.bincount(slab.owners[stations]) / len(stations)
        for owner in np.flatnonzero(shares >= min(_LEAST_SHARE, shares.max())).tolist():
            part = slab.parts[owner]
            if part.element not in first and (shares[owner] == shares.max() or not _is_head(slab, part, bay)):
                first[part.element] = n
    for part in slab.parts if bays else ():
        if part.element not in first:
            middle = slab.stations.points[part.stations].mean(axis=0)
            n = int(np.argmin([hypot(*(bay.centre - middle)) - bay.radius for bay, _ in bays]))
            if not _is_head(slab, part, bays[n][0]):
                first[part.element] = n
    return first


def _is_head(slab: Slab, part: Part, bay: Bay) -> bool:
    """A drop panel or a solid zone over a column, which does not sag."""
    if bay.kind == "cantilever" or part.area.area >= _HEAD * bay.span**2:
        return False
    columns = [shapely.Polygon(joint.spot.corners) for joint in slab.solution.fields.layout.joints if joint.axial]
    return bool(columns and shapely.dwithin(columns, part.area, _AT_A_COLUMN).any())


def shared_sheet(sheet: Sheet, judged: Element, element: Element) -> Sheet:
    """A slab sags with the rest of its bay, but its neighbour's strength, cracks and fire are no part of that."""
    if judged is element:
        return sheet
    note = f"The bay is judged where its moment is greatest, in {judged.label}."
    remedy = f"{sheet.remedy} in {judged.label}" if sheet.remedy else None
    ratio = next((check for check in sheet.checks if check.name == "span/depth"), None)
    if ratio is None:
        return replace(sheet, notes=[*sheet.notes, note], remedy=remedy)
    return Sheet(
        "slab-bay",
        f"Span over depth: {ratio.location}",
        values=dict(ratio.values),
        steps=Steps(step for step in sheet.steps if step.clause.endswith(_SPAN_DEPTH_CLAUSES)),
        checks=[ratio],
        notes=[sheet.notes[0], note],
        remedy=remedy if ratio.status == "fail" else None,
    )
