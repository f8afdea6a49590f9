"""Follows every load down the load path."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ifc_ec2.loads.flow import Actions, Applied, Takedown, Tributary
from ifc_ec2.loads.sharing import gathered, share
from ifc_ec2.loads.tributary import Cells, cells_of
from ifc_ec2.loads.vector import COMPONENTS, Q_REDUCIBLE, Load, PointLoads
from ifc_ec2.model.members import Floor, Member
from ifc_ec2.model.structure import Structure

__all__ = ["share", "take_down"]

HandDown = Callable[[Member, Mapping[Member, list[Applied]]], Mapping[Member, PointLoads] | None]
_A_STOREY = 0.2  # a floor counts as a storey once it gives this share of what the largest gives


def take_down(structure: Structure, actions: Actions, hand_down: HandDown | None = None) -> Takedown:
    """By tributary areas and the lever rule.

    `hand_down(member, received)` may answer for any member instead, a floor's area loads included. Then no
    tributary areas are drawn.
    """
    received = {member: list(actions.on_members.get(member, ())) for member in structure.members}
    total: dict[Member, Load] = {}
    areas: dict[Floor, Sequence[Tributary]] = {}
    grounded, unsupported = actions.on_ground.copy(), actions.adrift.copy()
    applied = (
        grounded
        + unsupported
        + sum((item.loads.total for own in received.values() for item in own), np.zeros(COMPONENTS))
    )
    known: dict[tuple[object, ...], Cells] = {}
    for member in structure.members:
        loads = PointLoads.joined(item.loads for item in received[member])
        area_loads = actions.on_areas.get(member, ()) if isinstance(member, Floor) else ()
        spread = sum((item.load * item.area.area for item in area_loads), np.zeros(COMPONENTS))
        total[member], applied = loads.total + spread, applied + spread
        handed = hand_down(member, received) if hand_down else None
        bearings = structure.under(member)
        if handed is None:
            handed = share(structure, member, loads)
            if isinstance(member, Floor) and bearings:
                cells = _cells(member, structure, known)
                if not hand_down:
                    areas[member] = [Tributary(bearings[n].lower, area) for n, area in cells.areas_by_owner.items()]
                by_area = gathered(bearings, cells.owners, cells.sites, cells.loads(area_loads, member.outline))
                handed = {
                    m: PointLoads.joined(part[m] for part in (by_area, handed) if m in part)
                    for m in {**by_area, **handed}
                }
        for lower, passed in handed.items():
            received[lower].append(Applied(member, passed))
        if not handed and member in structure.on_ground:
            grounded += total[member]
        elif not handed:
            unsupported += total[member]
    return Takedown(received, total, areas, _storeys(structure, received, total), applied, grounded, unsupported)


def _cells(floor: Floor, structure: Structure, known: dict[tuple[object, ...], Cells]) -> Cells:
    """Like floors are divided once."""
    bearings = structure.under(floor)
    spans = tuple((panel.span, panel.outline.wkb) for panel in floor.panels if panel.span)
    key = (floor.outline.wkb, spans, *((type(b.lower), b.contact.wkb) for b in bearings))
    if key not in known:
        known[key] = cells_of(floor, bearings)
    return known[key]


def _storeys(
    structure: Structure, received: Mapping[Member, list[Applied]], total: Mapping[Member, Load]
) -> dict[Member, int]:
    """How many levels give each member a real part of its reducible load; a sliver of a floor is no storey."""
    levels = sorted({round(floor.level / 2) for floor in structure.of_kind(Floor)})
    by_level: dict[Member, Load] = {}
    for member in structure.members:
        own = np.zeros(len(levels))
        for item in received[member]:
            if not isinstance(item.source, str) and (whole := total[item.source][Q_REDUCIBLE]) > 0:
                own += by_level[item.source] * item.loads.loads[:, Q_REDUCIBLE].sum() / whole
        if isinstance(member, Floor):
            own[levels.index(round(member.level / 2))] += total[member][Q_REDUCIBLE] - own.sum()
        by_level[member] = own
    return {member: max(int((own > _A_STOREY * own.max(initial=1e-9)).sum()), 1) for member, own in by_level.items()}
