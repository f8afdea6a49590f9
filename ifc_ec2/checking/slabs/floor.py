"""Designs the slabs of one solved floor."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ifc_ec2.analysis.gravity.roofs import FOLDED_PLATE, is_folded
from ifc_ec2.analysis.gravity.solution import FloorSolution
from ifc_ec2.analysis.lateral.cases import ultimate_with_wind
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.punching import Punched
from ifc_ec2.checking.slabs import bending, plan, sag, shear, steps, voids
from ifc_ec2.checking.slabs.bays import find_bays
from ifc_ec2.checking.slabs.cuts import Sway, design_stations
from ifc_ec2.checking.slabs.parts import Part, parts_of, unfit
from ifc_ec2.checking.slabs.sites import Punching, Site, punching_sites
from ifc_ec2.checking.slabs.slab import Slab
from ifc_ec2.loads.combinations import design_value
from ifc_ec2.loads.solid_zones import weighed_area
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Column, Floor, Member, Wall
from ifc_ec2.results.floors import FloorResult

_ROUNDS = 4  # more steel may need larger bars, which have less depth, which may need more steel


def design_floor(
    context: Context,
    solution: FloorSolution,
    member: Member | None = None,
    cover_mm: float | None = None,
    punching: bool = True,
) -> list[Outcome]:
    """An outcome for each concrete element that has none yet. `member` is the footing that the floor stands for.

    Without `punching`, the caller checks it at columns and piles.
    """
    member = member or solution.floor
    wanted = [e for e in solution.floor.elements if e.material == "concrete" and not context.designed(member, e)]
    if not wanted:
        return []
    parts = parts_of(context, solution, cover_mm)
    outcomes = {element: Outcome(member, element) for element in wanted}
    for part in parts:
        if part.element in outcomes and (reason := unfit(part, solution)):
            outcomes[part.element].reason = reason
    if designed := {element: outcome for element, outcome in outcomes.items() if not outcome.reason}:
        result = context.floors.setdefault(member, FloorResult(solution.floor))
        _design(context, solution, parts, designed, result, punching)
        voids.doubt_undescribed(designed.values())
    return list(outcomes.values())


def _design(
    context: Context,
    solution: FloorSolution,
    parts: Sequence[Part],
    outcomes: dict[Element, Outcome],
    result: FloorResult,
    at_columns: bool,
) -> None:
    sway = _sway(context, solution)
    joints = enumerate(solution.members[joint.member] for joint in solution.fields.layout.joints)
    stations, bands = design_stations(solution.fields, {n: sway[column] for n, column in joints if column in sway})
    slab = Slab(solution, stations, parts, context.building.frame)
    sections, folds = shear.sheared(slab), steps.find_steps(slab)
    bays = [] if solution.fields.layout.ground else sag.spanning(slab, find_bays(solution.fields))
    sites = [site for site in punching_sites(slab, sway) if site.part.element in outcomes]
    sites = [site for site in sites if at_columns or isinstance(site.load.member, Wall)]
    punching = Punching(context, slab, sites)
    for _ in range(_ROUNDS):
        shear.strengthen(slab, sections)
        steps.strengthen(slab, folds)
        sag.stiffen(slab, bays)
        changed = slab.reinforce()
        punching.check(may_raise=True)
        if not slab.reinforce() and not changed:
            break
    punching.check(may_raise=False)

    punched = [(site, punching.results[n]) for n, site in enumerate(sites)]
    sheets = [(part, sheet) for part in parts if part.element in outcomes for sheet in bending.layer_sheets(slab, part)]
    sheets += [*bending.band_sheets(slab, bands), *shear.shear_sheets(slab, sections), *sag.sag_sheets(slab, bays)]
    sheets += steps.step_sheets(slab, folds)
    sheets += [(site.part, sheet) for site, found in punched for sheet in found.sheets]
    for part, sheet in sheets:
        if part.element in outcomes:
            outcomes[part.element].sheets.append(sheet)
            if sheet.calculation == "slab-deflection" and sag.ASSUMPTION not in context.assumptions:
                context.assumptions.append(sag.ASSUMPTION)
    outcomes = _without_folded_plates(solution.floor, outcomes)
    _describe(slab, outcomes, result)
    _describe_punching([pair for pair in punched if pair[0].part.element in outcomes], outcomes, result)
    weighed = weighed_area(context.actions, solution.floor)
    voids.describe(slab, shear.solid_strips(slab, sections), weighed, outcomes, result)


def _without_folded_plates(floor: Floor, outcomes: dict[Element, Outcome]) -> dict[Element, Outcome]:
    sloping = {panel.element for panel in floor.panels if panel.top.stretch > 1.01} if is_folded(floor) else set()
    for element, outcome in outcomes.items():
        if element in sloping and any(sheet.status == "fail" for sheet in outcome.sheets):
            outcome.sheets, outcome.reason = [], FOLDED_PLATE
    return {element: outcome for element, outcome in outcomes.items() if not outcome.reason}


def _sway(context: Context, solution: FloorSolution) -> dict[Member, Sway]:
    joints = context.lateral.slab_joints
    columns = [member for member in solution.members if isinstance(member, Column) and member in joints]
    carrying = {solution.members[joint.member] for joint in solution.fields.layout.joints if joint.axial}
    if not columns or solution.floor not in context.takedown.total:
        return {}
    combinations, load = ultimate_with_wind(context.settings), context.takedown.total[solution.floor]
    gravity = np.array([load @ combination.gravity for combination in combinations]) / design_value(
        load, context.settings
    )
    return {
        column: Sway(gravity, joints[column].combined(combinations) @ solution.axes.directions.T)
        for column in columns
        if column in carrying
    }


def _describe(slab: Slab, outcomes: dict[Element, Outcome], result: FloorResult) -> None:
    """An element of several thicknesses is scheduled by its largest part, and its greatest moment."""
    plan.add_fields(result, slab)
    for part in sorted(slab.parts, key=lambda part: -part.area.area):
        if outcome := outcomes.get(part.element):
            zones = list(plan.zones_of(slab, part))
            result.zones += [zone for zone, _ in zones]
            mass = outcome.details.get("steel_kg", 0.0) + sum(plan.steel_mass(part, *zone) for zone in zones)
            outcome.reinforcement = outcome.reinforcement or plan.reinforcement_of(slab, part)
            details = plan.details_of(slab, part)
            outcome.details = max(outcome.details, details, key=lambda d: d.get("M_Ed_kNm_per_m", -1)) | {
                "steel_kg": mass
            }
    for outcome in outcomes.values():
        if shears := [s.given.V_Ed_kN_per_m for s in outcome.sheets if getattr(s.given, "V_Ed_kN_per_m", None)]:
            outcome.details["V_Ed_kN_per_m"] = max(shears)


def _describe_punching(
    punched: Sequence[tuple[Site, Punched]], outcomes: dict[Element, Outcome], result: FloorResult
) -> None:
    result.punching += [found.result for _, found in punched]
    for site, found in sorted(punched, key=lambda pair: pair[1].steel_kg):
        outcome = outcomes[site.part.element]
        outcome.details["steel_kg"] += found.steel_kg
        if found.result.links:
            outcome.reinforcement["punching_links"] = found.result.links
