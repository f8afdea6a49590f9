"""Designs each lift of each concrete wall."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ifc_ec2.analysis.subframe import Buckling, Subframes
from ifc_ec2.analysis.subframe.voids import length_beside_voids
from ifc_ec2.checking import lifts
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.robustness.survey import vertical_tie_steel
from ifc_ec2.checking.sheets import located, once
from ifc_ec2.checking.transfer import least_mesh
from ifc_ec2.checking.walls import local
from ifc_ec2.checking.walls.cases import load_cases
from ifc_ec2.checking.walls.piers import Pier, Placed, bearing_piers, line_loads, placed
from ifc_ec2.codes.slenderness import edge_factor, length_factor
from ifc_ec2.design import wall as calculation
from ifc_ec2.loads.combinations import design_value
from ifc_ec2.loads.vector import Load
from ifc_ec2.model.members import Wall
from ifc_ec2.model.structure import Structure
from ifc_ec2.record import Sheet

_NARROW = 1.201  # m: the length of a pier, with a margin for round-off
_TWO_LAYERS_FROM = 0.14  # m of thickness


class Retaining(NamedTuple):
    """What earth pressure adds to the design of a wall. Areas are for each face."""

    moment_kNm_per_m: float = 0.0
    least_vertical_mm2_per_m: float = 0.0
    least_horizontal_mm2_per_m: float = 0.0
    cover_mm: float | None = None
    max_spacing_mm: float = 300.0


def check(context: Context) -> None:
    for wall in context.members(Wall):
        if lifts.needs_design(context, wall):
            with context.guard(wall):
                context.outcomes.append(design_wall(context, wall))


def design_wall(context: Context, wall: Wall, retaining: Retaining | None = None) -> Outcome:
    """One choice of bars for the lift, from the worst metre of any pier. Narrow piers may have their own."""
    piers = bearing_piers(wall)
    if not piers:
        return Outcome(wall, wall.element, reason="its openings leave no pier that reaches from its foot to its head")
    by_area = context.takedown.received.get(wall, ())
    analyses = [placed(wall, loads) for loads in (by_area, context.gravity.elastic.received.get(wall, by_area))]
    try:
        inputs = _inputs(context, wall, piers, analyses, retaining)
    except ValueError as error:
        return Outcome(wall, wall.element, reason=f"its input cannot be used: {error}")
    main, *narrow = (once(calculation.design, given) for given in inputs)
    reason = None if least_mesh(context, wall) else local.spanning_reason(context.structure, wall)
    outcome = Outcome(wall, wall.element, [main], reason, dict(main.reinforcement), _details(wall, main))
    for sheet in narrow:
        outcome.sheets.append(located(sheet, "narrow piers"))
        outcome.reinforcement |= {f"narrow_piers_{way}": bars for way, bars in sheet.reinforcement.items()}
        area = sum(pier.length for pier in piers if pier.length <= _NARROW) * (wall.top - wall.bottom)
        outcome.details["steel_kg"] += area * (sheet.values["steel_kg_per_m2"] - main.values["steel_kg_per_m2"])
        greatest = max(case.N_Ed_kN_per_m for case in sheet.given.cases)
        outcome.details["N_Ed_kN_per_m"] = max(outcome.details["N_Ed_kN_per_m"], greatest)
    outcome.sheets += local.lintel(context, wall, analyses)
    return outcome


def _inputs(
    context: Context, wall: Wall, piers: list[Pier], analyses: list[list[Placed]], retaining: Retaining | None
) -> list[calculation.Input]:
    """For the wall, and then for its narrow piers where it has others too."""
    frames = lifts.subframes(context)
    run, load = frames.buckling(wall, 1), context.takedown.total[wall]
    design = design_value(load, context.settings, context.takedown.storeys.get(wall, 1))
    keys = lifts.shared_keys(context, wall, 1000 * wall.thickness, load, design) | _length_keys(
        context.structure, frames, wall, run
    )
    keys |= local.bearing_keys(context, wall, analyses) | _own_keys(wall)
    if retaining:
        keys |= _retaining_keys(retaining, keys["cover_mm"])
    keys |= _least_steel_keys(context, wall, keys)
    by_pier = zip(piers, *(line_loads(wall, piers, parts) for parts in analyses), strict=True)
    groups: dict[bool, dict[Pier, Load]] = {False: {}, True: {}}
    for pier, *profiles in by_pier:
        groups[pier.length <= _NARROW][pier] = np.array(profiles)
    ends = lifts.floor_moments(context, frames, wall, run, 1)
    earth, eta_fi = retaining.moment_kNm_per_m if retaining else 0.0, lifts.share_in_fire(load, design)
    cases = [load_cases(context, wall, group, ends, earth, eta_fi) for group in groups.values() if group]
    return [calculation.Input(**keys, case=case) for case in cases]


def _own_keys(wall: Wall) -> dict[str, Any]:
    return {
        "h_mm": float(round(1000 * wall.thickness)),
        "layers": 2 if wall.thickness >= _TWO_LAYERS_FROM else 1,
        "bars": wall.element.given.bars,
        "horizontal_bars": wall.element.given.horizontal_bars,
    }


def _least_steel_keys(context: Context, wall: Wall, keys: dict[str, Any]) -> dict[str, Any]:
    """With what it needs as a deep beam and as a vertical tie."""
    mesh, tie = least_mesh(context, wall), vertical_tie_steel(context, wall) / keys["layers"]
    vertical, horizontal = "least_vertical_mm2_per_m", "least_horizontal_mm2_per_m"
    return {vertical: max(keys.get(vertical, 0.0), mesh, tie), horizontal: max(keys.get(horizontal, 0.0), mesh)}


def _retaining_keys(retaining: Retaining, given_cover: float | None) -> dict[str, Any]:
    return {
        "least_vertical_mm2_per_m": retaining.least_vertical_mm2_per_m,
        "least_horizontal_mm2_per_m": retaining.least_horizontal_mm2_per_m,
        "max_spacing_mm": retaining.max_spacing_mm,
        "cover_mm": max(retaining.cover_mm or 0.0, given_cover or 0.0) or None,
        "fire_faces": 1,
        "layers": 2,
    }


def _length_keys(structure: Structure, frames: Subframes, wall: Wall, run: Buckling) -> dict[str, Any]:
    """The lesser of the lengths that the floors and the walls across its ends give, or more beside a void."""
    ends, braced = lifts.flexibilities(run), not run.free_head
    keys = {"length_m": lifts.rounded_length(run.length), "braced": braced}
    held = frames.held_edges(wall) if _is_nearly_solid(wall) else set()
    height = run.length if braced else 2 * run.length  # a free head mirrors the wall about it
    by_floors = run.length * length_factor(ends["k1"], ends["k2"], braced)
    l0 = min(by_floors, height * edge_factor(height, wall.axis.length, len(held))) if held else by_floors
    l0 = max(l0, length_beside_voids(structure, frames, wall, held))
    return keys | (ends if l0 == by_floors else {"l0_m": lifts.rounded_length(l0)})


def _is_nearly_solid(wall: Wall) -> bool:
    """12.6.5.1(2): larger openings cut a wall off from what holds its edges."""
    height = wall.top - wall.bottom
    low = all(head - sill <= height / 3 for _, _, sill, head in wall.openings)
    return low and _area_of_openings(wall) <= wall.axis.length * height / 10


def _area_of_openings(wall: Wall) -> float:
    return sum((end - start) * (head - sill) for start, end, sill, head in wall.openings)


def _details(wall: Wall, sheet: Sheet) -> dict[str, float]:
    values, cases = sheet.values, sheet.given.cases
    area = max(wall.axis.length * (wall.top - wall.bottom) - _area_of_openings(wall), 0.0)
    return {
        "N_Ed_kN_per_m": max(case.N_Ed_kN_per_m for case in cases),
        "M_Ed_kNm_per_m": values["M_Ed_kNm_per_m"],
        "V_Ed_kN_per_m": max(case.V_Ed_kN_per_m for case in cases),
        **{key: values[key] for key in ("As_req_mm2_per_m", "As_prov_mm2_per_m", "cover_mm") if key in values},
        "steel_kg": values["steel_kg_per_m2"] * area,
    }
