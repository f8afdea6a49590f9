"""Withholds a pass from the members that may carry structure whose shape could not be read."""

from __future__ import annotations

from math import inf

from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Floor, Member, Pile, levels

_FLOOR_DEPTH = 1.0  # m


def check(context: Context) -> None:
    """Only its storey says where it is, so all in that storey is in doubt, and all that carries those members."""
    lost = {guid for finding in context.building.findings if finding.severity == "error" for guid in finding.guids}
    unread = [e for e in context.building.elements if e.kind != "pile" and e.solid is None and e.guid in lost]
    doubted: dict[Member, Element] = {}
    for missing in unread:
        low, high = _levels_of_storey(context, missing.storey)
        for member in context.structure.members:
            if missing.kind == "footing" and not isinstance(member, Pile):  # nothing else carries a foundation
                continue
            bottom, top = levels(member)
            if bottom < high and (top > low or not isinstance(member, Floor | Beam)):
                doubted.setdefault(member, missing)
    for member in context.structure.members:
        for bearing in context.structure.under(member) if member in doubted else ():
            doubted.setdefault(bearing.lower, doubted[member])
    for member, missing in doubted.items():
        reason = f"it may carry {missing.label}, whose shape could not be read"
        context.outcomes += [Outcome(member, element, reason=reason, supplementary=True) for element in member.elements]


def _levels_of_storey(context: Context, storey: str) -> tuple[float, float]:
    """With the depth of a floor below them, since a slab often belongs to the storey that stands on it."""
    solids = [e.solid for e in context.building.elements if storey and e.storey == storey and e.solid]
    return min((s.bottom - _FLOOR_DEPTH for s in solids), default=-inf), max((s.top for s in solids), default=inf)
