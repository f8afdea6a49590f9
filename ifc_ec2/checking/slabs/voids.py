"""The solid zones that a voided slab needs, and whether the loads allowed for their weight."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ifc_ec2.checking.context import Outcome
from ifc_ec2.checking.slabs.bending import solid_for_hogging
from ifc_ec2.checking.slabs.parts import Part
from ifc_ec2.checking.slabs.slab import Slab
from ifc_ec2.loads.solid_zones import SOLID_ZONES, added_weight, is_weighed
from ifc_ec2.model.elements import Element
from ifc_ec2.model.plan import Area, as_area
from ifc_ec2.record import Sheet
from ifc_ec2.results.floors import FloorResult

_CLAUSE = "EN 1992-1-1 6.2.2"
_UNDESCRIBED = (
    "its name or the void formers in it show a voided slab, and it was designed as solid; "
    "give void_mm and void_factor, or void_mm = 0 if it is solid"
)


def doubt_undescribed(outcomes: Iterable[Outcome]) -> None:
    """What fails as a solid slab still shows as failing."""
    for outcome in outcomes:
        if outcome.element.is_voided and outcome.element.given.void_mm is None:
            outcome.reason = outcome.reason or _UNDESCRIBED


def describe(
    slab: Slab,
    strips: Sequence[BaseGeometry],
    weighed: Area,
    outcomes: dict[Element, Outcome],
    result: FloorResult,
) -> None:
    """`strips` are the zones beside walls and beams, in the floor's axes."""
    voided = [part for part in slab.parts if part.element.given.void_mm and part.element in outcomes]
    if not voided:
        return
    axes = slab.solution.axes
    boxes = [*strips, *(box for part in voided for box in solid_for_hogging(slab, part))]
    heads = [found.solid_zone for found in result.punching if found.solid_zone]
    solid = shapely.union_all([axes.shape_in_building(shapely.union_all(boxes)), *heads])
    for part in voided:
        outline = axes.shape_in_building(part.area)
        zone = as_area(solid.intersection(outline))
        result.solid_zones += [zone] if zone.area else []
        outcome = outcomes[part.element]
        outcome.details["solid_area_m2"] = outcome.details.get("solid_area_m2", 0.0) + zone.area
        outcome.sheets.append(_sheet(part, zone, as_area(weighed.intersection(outline))))


def _sheet(part: Part, zone: Area, weighed: Area) -> Sheet:
    sheet = Sheet("slab-voids", "Solid zones of a voided slab", informative=True)
    where = "round columns, beside walls and beams, and under deep hogging blocks"
    sheet.step("A_solid", where, zone.area, "m²", _CLAUSE, "solid_area_m2")
    added = sheet.step("Δg", "the solid slab's weight less the voided slab's", added_weight(part.panels[0]), "kPa")
    sheet.step("G_solid", "{A} × {g}", zone.area * added, "kN", "", "solid_weight_kN", A=zone.area, g=added)
    sheet.step("G_loads", f'in the loads as "{SOLID_ZONES}"', weighed.area * added, "kN", "", "weighed_kN")
    if not all(is_weighed(zone, weighed, panel) for panel in part.panels):
        outside = zone.difference(weighed).area * added
        reason = f"{outside:.0f} kN of it is not in the loads: model those zones as a slab with no voids"
        sheet.not_checked("weight of solid zones", "EN 1991-1-1 5.2", reason)
    if not part.element.given.void_factor:
        sheet.not_checked("shear", _CLAUSE, "a voided slab needs void_factor, from the maker of the formers")
    return sheet
