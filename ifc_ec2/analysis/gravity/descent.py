"""Solves the groups of members as the takedown reaches them, side by side where none rests on another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ifc_ec2.analysis.gravity.forces import BeamForces, EndMoments
from ifc_ec2.analysis.gravity.groups import Group, floor_in, is_analysed
from ifc_ec2.analysis.gravity.reactions import Handed
from ifc_ec2.analysis.gravity.solution import FloorSolution
from ifc_ec2.analysis.gravity.solver import Received, Solved, Solver
from ifc_ec2.analysis.plate.system import MECHANISM
from ifc_ec2.loads.flow import Actions
from ifc_ec2.loads.vector import PointLoads
from ifc_ec2.model.members import Beam, Floor, Member
from ifc_ec2.model.structure import Structure
from ifc_ec2.parallel import in_parallel
from ifc_ec2.settings import Settings

_FEWEST_IN_A_LOT, _MOST_IN_A_LOT = 3, 8  # floors


class Descent:
    def __init__(self, structure: Structure, actions: Actions, settings: Settings, tiers: Sequence[Sequence[Group]]):
        self._structure, self._new_solver = structure, partial(Solver, structure, actions, settings)
        self._solver = self._new_solver()  # kept for floors that rest on one another
        analysed = ([group for group in tier if is_analysed(structure, group[0])] for tier in tiers)
        self._waiting = {member: tier for tier in analysed for group in tier for member in group}
        self._handed: Handed = {}
        self.moments: dict[bool, dict[Member, EndMoments]] = {True: {}, False: {}}  # by whether at the head
        self.beams: dict[Beam, BeamForces] = {}
        self.solutions: dict[Floor, FloorSolution] = {}
        self.reasons: dict[Member, str] = {}

    def hand_down(self, member: Member, received: Received) -> dict[Member, PointLoads] | None:
        """None leaves the member to the rules of the takedown."""
        if tier := self._waiting.get(member):
            lots = list(_lots(tier))
            tasks = [partial(self._solve, lot, received, first=lot is lots[0]) for lot in lots]
            for lot, results in zip(lots, in_parallel(tasks, shared=self._structure.members), strict=True):
                for group, result in zip(lot, results, strict=True):
                    self._take(group, result)
        return self._handed.pop(member, None)

    def _solve(self, lot: Sequence[Group], received: Received, first: bool) -> list[Solved | str]:
        solver = self._solver if first else self._new_solver()
        return [solver.solve(group, received) for group in lot]

    def _take(self, group: Group, result: Solved | str) -> None:
        for member in group:
            del self._waiting[member]
        if isinstance(result, str):
            self._give_up(group, result)
            return
        self._handed |= result.handed
        self.beams |= result.beams
        self.reasons |= dict.fromkeys(result.loose, MECHANISM)
        if result.solution:
            self.solutions[result.solution.floor] = result.solution
        for lift, at_head, found in result.moments:
            self.moments[at_head][lift] = _together(self.moments[at_head].get(lift), found)

    def _give_up(self, group: Group, reason: str) -> None:
        """Beams get another try, without their slab and under its tributary load."""
        floor = floor_in(group)
        again = group[group.index(floor) + 1 :] if floor else ()
        self._waiting |= {member: [again] for member in again}
        self.reasons |= {member: reason for member in group if member not in again}


def _lots(tier: Sequence[Group]) -> Iterator[list[Group]]:
    """Floors that may repeat go together. The lots owe nothing to the number of cores, so neither do the results."""
    alike: dict[float, list[Group]] = {}
    for group in tier:
        floor = floor_in(group)
        alike.setdefault(round(floor.outline.area, 3) if floor else 0.0, []).append(group)
    for area, groups in sorted(alike.items(), key=lambda item: -item[0] * len(item[1])):
        size = min(max(-(-len(groups) // 2), _FEWEST_IN_A_LOT), _MOST_IN_A_LOT) if area else len(groups)
        yield from (groups[start : start + size] for start in range(0, len(groups), size))


def _together(one: EndMoments | None, other: EndMoments) -> EndMoments:
    """Of two floors that meet one lift: each in all its cases, with the other fully loaded."""
    if one is None:
        return other
    ultimate = np.concatenate([one.ultimate + other.ultimate[0], other.ultimate[1:] + one.ultimate[0]])
    return EndMoments(ultimate, one.quasi_permanent + other.quasi_permanent)
