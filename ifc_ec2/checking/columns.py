"""Designs each lift of each concrete column."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from ifc_ec2.analysis.lateral import forces
from ifc_ec2.analysis.lateral.cases import ultimate_with_wind
from ifc_ec2.analysis.subframe import PLANTED, Buckling, Joint, Subframes, axes_of
from ifc_ec2.checking import lifts
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.lifts import EndRange, Ends
from ifc_ec2.checking.robustness.survey import vertical_tie_steel
from ifc_ec2.checking.sheets import once
from ifc_ec2.codes.bars import Bars, read_mark
from ifc_ec2.codes.slenderness import length_factor
from ifc_ec2.design import column as calculation
from ifc_ec2.design.column.strength import Column as Loaded
from ifc_ec2.loads.combinations import design_value
from ifc_ec2.loads.vector import COMPONENTS, G, Load, Q
from ifc_ec2.model.members import Beam, Column, Section
from ifc_ec2.record import Sheet

_LINK_MM = 8.0
_HOT = 0.5  # the stiffness of a column in a fire, at most, over its cold stiffness
_JOINT_DEPTH = 0.6  # m
_OFFSET = 0.005  # m; less is round-off in the model
_SLIGHT = 0.01  # m: sway that moves the axial force by less is not worth a case for each direction
_ALIKE = 0.05  # the share by which two axial forces may differ, for their cases to be merged

Pair = tuple[float, float]  # moments at the head and the foot


class Forces(NamedTuple):
    """One load case, along the column's axes b and h."""

    name: str
    axial: float
    moments: Sequence[Pair]
    least: bool = False  # the axial force is a lower bound
    eta_fi: float = 0.0


def check(context: Context) -> None:
    frames = lifts.subframes(context)
    for column in context.members(Column):
        if lifts.needs_design(context, column):
            with context.guard(column):
                context.outcomes.append(_design(context, frames, column))


def _design(context: Context, frames: Subframes, column: Column) -> Outcome:
    try:
        given = _input(context, frames, column)
    except ValueError as error:
        return Outcome(column, column.element, reason=f"its input cannot be used: {error}")
    sheet = once(calculation.design, _facing_its_moment(given) if column.section.shape == "circle" else given)
    return Outcome(column, column.element, [sheet], None, dict(sheet.reinforcement), _details(column, sheet))


def _facing_its_moment(given: calculation.Input) -> calculation.Input:
    """A round cage may stand at any angle, so it bends most about z, which may have no bar at its extreme fibre."""
    if Loaded(given).harder_axis:
        return given
    return replace(given, y=given.z, z=given.y, case=tuple(replace(case, y=case.z, z=case.y) for case in given.cases))


def _input(context: Context, frames: Subframes, column: Column) -> calculation.Input:
    runs = [frames.buckling(column, axis) for axis in (0, 1)]
    sway = context.lateral.columns.get(column)
    braced = [not run.free_head and (sway is None or bool(sway.braced[axis])) for axis, run in enumerate(runs)]
    ends = [_end_moments(context, frames, column, run, axis) for axis, run in enumerate(runs)]
    loads = lifts.totals(context, column) * column.length / max(column.top - column.bottom, 0.1 * column.length)
    storeys = context.takedown.storeys.get(column, 1)
    design, load = max(
        ((design_value(load, context.settings, storeys), load) for load in loads), key=lambda pair: pair[0]
    )
    cases = _gravity_cases(context, loads, design, ends, lifts.share_in_fire(load, design))
    if sway:
        cases += _wind_cases(context, sway, braced, loads, storeys, ends)
    length, outline = lifts.rounded_length(column.length), column.section.outline
    z, y = (_axis(*pair, _length_in_fire(context, frames, *pair)) for pair in zip(runs, braced, strict=True))
    levers = _lever(runs[0], column.section.b), _lever(runs[1], column.section.h)
    return calculation.Input(
        **lifts.shared_keys(context, column, 2000 * outline.area / outline.length, load, design),
        **_shape_keys(column.section),
        **_bar_keys(column),
        least_steel_mm2=vertical_tie_steel(context, column),
        length_m=length,
        y=y,
        z=z,
        case=_cases(cases, levers),
    )


def _end_moments(context: Context, frames: Subframes, column: Column, run: Buckling, axis: int) -> Ends:
    """From the floors, from what stands off-centre at each end, and from its own weight where it leans."""
    direction = axes_of(column)[axis]
    head, foot = lifts.floor_moments(context, frames, column, run, axis)
    storeys = context.takedown.storeys.get(column, 1)
    for joint, sign in ((frames.head(column), 1), (frames.foot(column), -1)):
        moment = _off_centre(context, joint, direction)
        if moment.any():
            added = lifts.moment_of(context, sign * moment * frames.share(joint, column, direction), storeys)
            head, foot = (head.plus(added), foot) if sign > 0 else (head, foot.plus(added))
    if column.length > column.top - column.bottom + 1e-3:
        run_in_plan = abs(float(_offset(column.foot, column.head) @ direction))
        sag = context.settings.parameters.gamma_G * column.weight * run_in_plan / 8
        head, foot = head.plus(EndRange(-sag, sag)), foot.plus(EndRange(-sag, sag))
    return Ends(head, foot)


def _off_centre(context: Context, joint: Joint, direction: tuple[float, float]) -> Load:
    """The moment on a joint from the columns that stand on it, and from beams that only rest on it."""
    moment, lower = np.zeros(COMPONENTS), joint.lower
    for bearing in context.structure.over(lower) if lower else ():
        upper = bearing.upper
        if lower and (
            isinstance(upper, Column) or (isinstance(upper, Beam) and upper.elements[0].material != "concrete")
        ):
            lever = float(_offset(lower.head, upper.foot if isinstance(upper, Column) else bearing.contact) @ direction)
            if abs(lever) > _OFFSET:
                received = (part.loads.total for part in context.takedown.received[lower] if part.source is upper)
                moment += lever * sum(received, np.zeros(COMPONENTS))
    return moment


def _offset(origin: shapely.Geometry, other: shapely.Geometry) -> lifts.Array:
    start, end = shapely.get_coordinates(shapely.centroid([origin, other]))
    return end - start


def _gravity_cases(context: Context, loads: Load, design: float, ends: list[Ends], eta_fi: float) -> list[Forces]:
    """The greatest moments go with the greatest axial force, and with that of the permanent load alone."""
    least = context.settings.parameters.gamma_G * float(loads[:, G].min())
    if loads[:, G].min() < 0 or loads[:, Q].min() < 0:  # a floor lifts it
        least = min(least, min(-design_value(-load, context.settings) for load in loads))
    greatest = [axis.greatest for axis in ends]
    return [
        Forces("gravity", design, greatest, eta_fi=eta_fi),
        Forces("gravity, bowed", design, [axis.most_bowed for axis in ends], eta_fi=eta_fi),
        Forces("permanent load", least, greatest, least=True, eta_fi=eta_fi),
    ]


def _wind_cases(
    context: Context, sway: forces.ColumnSway, braced: list[bool], loads: Load, storeys: int, ends: list[Ends]
) -> list[Forces]:
    combinations = ultimate_with_wind(context.settings, storeys)
    magnified, first_order = (sway.effects.combined(combinations, second).tolist() for second in (True, False))
    gravity = (np.array([combination.gravity for combination in combinations]) @ loads.T).tolist()
    cases: list[Forces] = []
    for combination, weights, *effects in zip(combinations, gravity, first_order, magnified, strict=True):
        least = not combination.gravity[1:].any()
        moments = [
            (
                _with_sway(axis.head, effects[braced[n]][forces.M_1_HEAD + n], least),
                _with_sway(axis.foot, effects[braced[n]][forces.M_1_FOOT + n], least),
            )
            for n, axis in enumerate(ends)
        ]
        axial = (min(weights) if least else max(weights)) + effects[True][forces.N]
        cases.append(Forces(combination.name, axial, moments, least))
    sway_moment = max(abs(moment) for row in magnified for moment in row[forces.M_1_FOOT : forces.M_2_HEAD + 1])
    if sway_moment <= _SLIGHT * min(case.axial for case in cases):
        return [
            _envelope("wind", [c for c in cases if not c.least]),
            _envelope("wind on least weight", [c for c in cases if c.least]),
        ]
    return [merged for pair in zip(cases[::2], cases[1::2], strict=True) for merged in _merged(*pair)]


def _with_sway(end: EndRange, sway: float, least: bool) -> float:
    return end.lasting + sway if least else max(end.least + sway, end.most + sway, key=abs)


def _merged(one_way: Forces, other_way: Forces) -> list[Forces]:
    """The wind along an axis and against it, as one case where the axial force hardly differs."""
    if abs(one_way.axial - other_way.axial) > _ALIKE * min(one_way.axial, other_way.axial):
        return [one_way, other_way]
    return [_envelope(f"{one_way.name[:-2]}±{one_way.name[-1]}", [one_way, other_way])]


def _envelope(name: str, cases: Sequence[Forces]) -> Forces:
    least, axials = cases[0].least, [case.axial for case in cases]
    by_axis = zip(*(case.moments for case in cases), strict=True)
    moments = [max(pairs, key=lambda pair: max(abs(pair[0]), abs(pair[1]))) for pairs in by_axis]
    return Forces(name, min(axials) if least else max(axials), moments, least)


def _lever(run: Buckling, depth: float) -> float:
    """The length over which end moments make shear. A stub is part of its joint, so they act across all of that."""
    return max(run.length, min(2 * depth, run.length + _JOINT_DEPTH))


def _cases(cases: list[Forces], levers: Sequence[float]) -> tuple[calculation.Case, ...]:
    """Rounded to the safe side, and without repeats."""
    found: dict[Any, calculation.Case] = {}
    for case in cases:
        axial = lifts.rounded_down(case.axial) if case.least else lifts.rounded_away(case.axial)
        z, y = (_bending(pair, lever) for pair, lever in zip(case.moments, levers, strict=True))
        found.setdefault((axial, y, z), calculation.Case(name=case.name, N_Ed_kN=axial, y=y, z=z, eta_fi=case.eta_fi))
    return tuple(found.values())


def _bending(pair: Pair, length: float) -> calculation.Bending:
    head, foot = lifts.rounded_pair(*pair)
    return calculation.Bending(M_top_kNm=head, M_bottom_kNm=foot, V_Ed_kN=lifts.rounded_away(abs(head - foot) / length))


def _axis(run: Buckling, braced: bool, in_fire: float | None) -> calculation.Axis:
    ends = lifts.flexibilities(run)
    l0_fi = in_fire and lifts.rounded_length(in_fire)
    if run.lowest is run.highest:
        return calculation.Axis(braced=braced, l0_fi_m=l0_fi, k1=ends["k1"], k2=ends["k2"])
    l0 = run.length * length_factor(ends["k1"], ends["k2"], braced)
    return calculation.Axis(braced=braced, l0_fi_m=l0_fi, l0_m=lifts.rounded_length(l0))


def _length_in_fire(context: Context, frames: Subframes, run: Buckling, braced: bool) -> float | None:
    """A hot column is softer, so the floors hold it better. EN 1992-1-2 5.3.2(2), where it is braced."""
    if context.fire_minutes(run.lowest.element) <= 30:
        return None
    if not braced or max(run.k_foot, run.k_head) >= PLANTED:
        return run.length * length_factor(_HOT * run.k_foot, _HOT * run.k_head, braced)
    between_storeys = frames.head(run.highest).upper and frames.foot(run.lowest).base != PLANTED
    return run.length * min(0.5 if between_storeys else 0.7, length_factor(run.k_foot, run.k_head, braced))


def _shape_keys(section: Section) -> dict[str, Any]:
    if section.shape == "circle":
        return {"diameter_mm": float(round(1000 * section.b))}
    if section.shape == "rectangle":
        return {"b_mm": float(round(1000 * section.b)), "h_mm": float(round(1000 * section.h))}
    outline = section.outline.simplify(0.002)
    shell, *holes = (
        tuple((float(round(1000 * x)), float(round(1000 * y))) for x, y in ring.coords[:-1])
        for ring in (outline.exterior, *outline.interiors)
    )
    return {"polygon_mm": shell, "holes_mm": tuple(holes)}


def _bar_keys(column: Column) -> dict[str, Any]:
    """Given bars are spread round a rectangle as evenly as they can be."""
    given, section = column.element.given, column.section
    keys: dict[str, Any] = {"bars": given.bars, "links": given.links, "link_mm": _LINK_MM}
    bars = read_mark(given.bars, "bars") if given.bars else None
    if isinstance(bars, Bars):
        keys["link_mm"] = max(_LINK_MM, bars.diameter / 4)
        if section.shape == "rectangle":
            b, h, gaps = max(section.b - 0.1, 0.01), max(section.h - 0.1, 0.01), bars.number // 2
            keys["bars_along_b"] = min(max(round(gaps * b / (b + h)), 1), gaps - 1) + 1
    return keys


def _details(column: Column, sheet: Sheet) -> dict[str, float]:
    values, cases = sheet.values, sheet.given.cases
    return {
        "N_Ed_kN": max(case.N_Ed_kN for case in cases),
        "M_Ed_kNm": max(values[axis]["M_Ed_kNm"] for axis in "yz"),
        "V_Ed_kN": max(ends.V_Ed_kN for case in cases for ends in (case.y, case.z)),
        **{key: values[key] for key in ("As_req_mm2", "As_prov_mm2", "cover_mm") if key in values},
        "steel_kg": values["steel_kg_per_m"] * column.length,
    }
