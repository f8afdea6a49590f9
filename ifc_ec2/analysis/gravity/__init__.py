"""Elastic analysis under gravity: each floor as a plate with its beams, from the roof down."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from ifc_ec2.analysis.gravity.descent import Descent
from ifc_ec2.analysis.gravity.forces import BeamForces, EndMoments, PunchingLoad
from ifc_ec2.analysis.gravity.groups import in_tiers, is_concrete, ordered_groups
from ifc_ec2.analysis.gravity.solution import FloorSolution
from ifc_ec2.loads.flow import Actions, Takedown
from ifc_ec2.loads.takedown import take_down
from ifc_ec2.model.elements import Finding
from ifc_ec2.model.members import Beam, Floor, Member
from ifc_ec2.model.structure import Structure
from ifc_ec2.settings import Settings


@dataclass(frozen=True, eq=False)
class Gravity:
    elastic: Takedown  # `elastic.total[member]` is its load vector; by tributary areas where a floor has no solution
    head_moments: Mapping[Member, EndMoments] = field(default_factory=dict)  # of lifts that a solved floor rests on
    foot_moments: Mapping[Member, EndMoments] = field(default_factory=dict)  # of lifts that rise from a solved floor
    beams: Mapping[Beam, BeamForces] = field(default_factory=dict)
    punching: Mapping[Floor, tuple[PunchingLoad, ...]] = field(default_factory=dict)
    solutions: Mapping[Floor, FloorSolution] = field(default_factory=dict)
    reasons: Mapping[Member, str] = field(default_factory=dict)  # why a concrete floor or beam has no solution
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[str, ...] = ()


def analyse_gravity(structure: Structure, actions: Actions, settings: Settings) -> Gravity:
    tiers = in_tiers(structure, ordered_groups(structure))
    descent = Descent(structure, actions, settings, tiers)
    in_order = replace(structure, members=tuple(member for tier in tiers for group in tier for member in group))
    elastic = take_down(in_order, actions, hand_down=descent.hand_down)
    return Gravity(
        elastic,
        head_moments=descent.moments[True],
        foot_moments=descent.moments[False],
        beams=descent.beams,
        punching={floor: solution.punching for floor, solution in descent.solutions.items()},
        solutions=descent.solutions,
        reasons=descent.reasons,
        assumptions=tuple(_assumptions(structure, descent)),
    )


def _assumptions(structure: Structure, descent: Descent) -> Iterator[str]:
    carrying = (bearing.lower for floor in descent.solutions for bearing in structure.under(floor))
    if any(isinstance(member, Beam) and not is_concrete(member) for member in carrying):
        yield "Steel and timber beams are taken as firm supports of the concrete slabs on them."
