"""Runs the checkers in order: each takes on the members that no earlier one has."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, replace
from functools import partial
from typing import Any, NamedTuple

from ifc_ec2.checking import (
    basement,
    beams,
    columns,
    foundations,
    necks,
    prestressed,
    robustness,
    slabs,
    stability,
    transfer,
    unread,
    walls,
)
from ifc_ec2.checking.basement.find import retaining_walls
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.foundations.site import Site
from ifc_ec2.checking.stability.lintels import check_lintels
from ifc_ec2.codes.materials import CUBE_STRENGTH
from ifc_ec2.model.elements import Finding
from ifc_ec2.model.members import Beam, Column, Floor, Member, Pile, Wall, footprint
from ifc_ec2.parallel import in_parallel
from ifc_ec2.results.floors import FloorResult

_FRAME: dict[type[Any], Callable[[Context], None]] = {
    Floor: slabs.check,
    Beam: beams.check,
    Column: columns.check,
    Wall: walls.check,
}
_LOTS_OF_A_KIND = 16
_LEAST_LOT = 20  # members other than floors


class _Designs(NamedTuple):
    outcomes: list[Outcome]
    floors: dict[Member, FloorResult]
    findings: list[Finding]
    assumptions: list[str]


def run_checkers(context: Context, progress: Callable[[str], object]) -> None:
    _set_aside_other_grades(context)
    progress("Designing prestressed members and deep beams")
    prestressed.check(context)
    transfer.check(context)
    progress("Designing foundations, slabs, beams, columns and walls")
    _design_ground_and_frame(context)
    progress("Checking stability and robustness")
    stability.check(context)
    robustness.check(context)
    necks.check(context)
    unread.check(context)


def _set_aside_other_grades(context: Context) -> None:
    for member in context.structure.members:
        for element in member.elements:
            fck = context.fck(element)
            if element.material == "concrete" and not min(CUBE_STRENGTH) <= fck <= max(CUBE_STRENGTH):
                reason = f"its concrete has an fck of {fck:g} MPa, and EN 1992-1-1 covers C12/15 to C90/105"
                context.outcomes.append(Outcome(member, element, reason=reason))


def _design_ground_and_frame(context: Context) -> None:
    """The cores share the frame while this process designs the ground. The order of the results stays the same."""
    structure = context.structure
    members: list[Member] = [member for kind in _FRAME for member in structure.of_kind(kind)]
    grounded = _in_the_ground(context, members)

    def ground() -> _Designs:
        foundations.check(context)
        basement.check(context)
        return _design_lot(context, [member for member in members if member in grounded])

    before = replace(context, outcomes=list(context.outcomes))
    tasks: list[Callable[[], _Designs]] = [ground]
    tasks += [partial(_design_lot, before, lot) for lot in _lots([m for m in members if m not in grounded])]
    lots = in_parallel(tasks, shared=(*structure.members, *context.building.elements))
    place = {member: n for n, member in enumerate(members)}
    context.outcomes += sorted((o for lot in lots for o in lot.outcomes), key=lambda o: place[o.member])
    context.floors |= {floor: result for lot in lots for floor, result in lot.floors.items()}
    context.findings += sorted({finding for lot in lots for finding in lot.findings}, key=astuple)
    context.assumptions += sorted({line for lot in lots for line in lot.assumptions})


def _in_the_ground(context: Context, members: Sequence[Member]) -> set[Member]:
    """Those that the checkers of foundations and basements may take on."""
    on_piles = {bearing.upper for bearing in context.structure.bearings if isinstance(bearing.lower, Pile)}
    found = {m for m in members if isinstance(m, Floor | Beam) and (m.on_ground or m in on_piles)}
    return found | {each.wall for each in retaining_walls(Site(context))}


def _lots(members: Sequence[Member]) -> Iterator[list[Member]]:
    """Members over one another go together: they are often alike, and a process designs those once."""
    for kind in _FRAME:
        stacked = sorted((m for m in members if isinstance(m, kind)), key=lambda m: footprint(m).bounds)
        size = 1 if kind is Floor else max(_LEAST_LOT, len(stacked) // _LOTS_OF_A_KIND)
        yield from (stacked[start : start + size] for start in range(0, len(stacked), size))


def _design_lot(whole: Context, lot: Sequence[Member]) -> _Designs:
    context = replace(whole, outcomes=list(whole.outcomes), findings=[], assumptions=[], share=frozenset(lot))
    for kind, check in _FRAME.items():
        if any(isinstance(member, kind) for member in lot):
            check(context)
    check_lintels(context)
    floors = {floor: context.floors[floor] for floor in lot if floor in context.floors}
    return _Designs(context.outcomes[len(whole.outcomes) :], floors, context.findings, context.assumptions)
