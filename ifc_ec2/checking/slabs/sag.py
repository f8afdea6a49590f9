"""Deflection of each bay: by span over depth, or else calculated, with more steel where that makes it pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import hypot
from typing import NamedTuple

import numpy as np

from ifc_ec2.analysis.plate.mesh import Floats, Indices
from ifc_ec2.checking.sheets import rounded_up
from ifc_ec2.checking.slabs.bars import most_steel
from ifc_ec2.checking.slabs.bays import Bay
from ifc_ec2.checking.slabs.parts import Part
from ifc_ec2.checking.slabs.shared_bays import first_bays, shared_sheet
from ifc_ec2.checking.slabs.slab import Slab, strip_sheet
from ifc_ec2.checking.slabs.stations import LAYERS, TOP_X
from ifc_ec2.codes import deflection, span_depth
from ifc_ec2.codes.span_depth import System
from ifc_ec2.record import Sheet

# Indoors (50 % humidity), loaded at four weeks, for good: EN 1992-1-1 Figure 3.1 and 3.1.4(6) for C30/37, 200 mm thick.
CREEP, SHRINKAGE = 2.5, 0.00045
ASSUMPTION = (
    f"Calculated slab deflections take creep {CREEP} and shrinkage {SHRINKAGE}, and allow for brittle partitions."
)
_MORE_STEEL = (1.25, 1.5, 2.0, 2.5)  # times what bending needs
_BEFORE_PARTITIONS = 0.7  # of the quasi-permanent load
_AFTER_PARTITIONS = 0.5  # of the limit on the whole: span / 500, EN 1992-1-1 7.4.1(5)
# Of that limit. Span over depth assumes a usual bay, which never sags so far before it has cracked or crept.
_UNUSUAL = 0.5
_CONTINUOUS = 0.6  # hogging at a support over sagging in the span
_THINNER, _THIN_SHARE = 0.9, 0.2  # of the depth at the peak, and of the bay: past them that depth does not stand for it


class Spanning(NamedTuple):
    bay: Bay
    stations: Indices
    layer: int
    peak: int  # the station that span over depth is judged at
    system: System
    span: float  # along the slope
    elastic: float  # mm, below its supports
    is_stepped: bool  # much of it is thinner than at the peak


class _Sag(NamedTuple):
    factor: float  # long-term curvature under load over that of the elastic analysis
    shrinkage: float  # likewise
    early: float  # likewise, at once under the load that comes before partitions
    cracked: float  # the share of the bay


def spanning(slab: Slab, bays: Sequence[Bay]) -> list[Spanning]:
    stations, fields, found = slab.stations, slab.solution.fields, []
    if not bays:
        return []
    points = np.concatenate([bay.supports for bay in bays])
    triangles, weights = fields.mesh.locate(points)
    settled = (fields.deflection[fields.mesh.triangles[triangles]] * weights).sum(axis=1)
    thicknesses = np.array([part.h for part in slab.parts])[slab.owners]
    for bay, at_supports in zip(bays, np.split(settled, np.cumsum([len(b.supports) for b in bays])), strict=False):
        within = stations.near(bay.centre, bay.radius + stations.grid.cell / 2)
        layer = bay.axis + TOP_X * (bay.kind == "cantilever")
        peak = int(within[stations.ultimate[layer, within].argmax()])
        system = _continuity(slab, bay, peak) if bay.kind == "between lines" else bay.kind
        if system == "flat-slab" and slab.part_at(peak).system != system:
            system = "simple"
        top = slab.part_at(peak).panels[0].top
        span = bay.span * hypot(1, slab.solution.axes.directions[bay.axis] @ top[1:])
        lowest = fields.deflection[fields.mesh.node_tree.query_ball_point(bay.centre, 0.9 * bay.radius)].max()
        elastic = 1000 * max(float(lowest - at_supports.mean()), 0.0)
        is_stepped = bool(np.mean(thicknesses[within] < _THINNER * thicknesses[peak]) > _THIN_SHARE)
        span = max(round(span + 0.0049, 2), 0.01)
        found.append(Spanning(bay, within, layer, peak, system, span, elastic, is_stepped))
    return found


def _continuity(slab: Slab, bay: Bay, peak: int) -> System:
    moments = slab.stations.ultimate
    beside = (slab.stations.near(0.85 * point + 0.15 * bay.centre, 0.2 * bay.radius) for point in bay.supports)
    held = sum(moments[TOP_X + bay.axis, near].max() > _CONTINUOUS * moments[bay.axis, peak] for near in beside)
    systems: tuple[System, ...] = ("simple", "end", "interior")
    return systems[held]


def _slenderness(slab: Slab, bay: Spanning, provided: Floats) -> float:
    """Span over depth, over its limit."""
    strip = slab.part_at(bay.peak).strips[bay.layer]
    need = float(strip.needs(np.array(rounded_up(slab.stations.ultimate[bay.layer, bay.peak]))))
    rho, rho_provided = need / (1000 * strip.d), provided[bay.layer, bay.peak] / (1000 * strip.d)
    limit = span_depth.limit(
        bay.system, bay.span, *strip.materials[:2], strip.annex, rho=rho, rho_provided=rho_provided
    )
    return 1000 * bay.span / strip.d / limit.ratio


def _sag(slab: Slab, bay: Spanning, provided: Floats) -> _Sag:
    """By virtual work, with the bay's own moments as the virtual ones: each curvature counts by its moment."""
    work, cracked = np.full(4, 1e-30), 0
    cells = bay.stations[bay.stations < slab.stations.in_grid]
    for part, own in slab.by_part(cells if len(cells) else bay.stations):
        moment, steel, fck = 1e6 * slab.stations.service[:, own], provided[:, own], part.keys["fck_MPa"]
        section = part.h, slab.depths[:, own], steel, steel[[2, 3, 0, 1]], fck
        found = deflection.curvatures(moment, *section, CREEP, SHRINKAGE)
        early = deflection.curvatures(_BEFORE_PARTITIONS * moment, *section, 0.0, 0.0, beta=1.0)
        work += [(moment * curvature).sum() for curvature in (*found[:3], early.load)]
        cracked += int(found.zeta.any(axis=0).sum())
    factor, shrinkage, early_factor = (work[1:] / work[0]).tolist()
    return _Sag(factor, max(shrinkage, 0.0), early_factor, cracked / max(len(cells), 1))


def _allowed(bay: Spanning) -> float:
    return 1000 * bay.span * (2 if bay.system == "cantilever" else 1) / deflection.SAG_LIMIT


def _utilisation(slab: Slab, bay: Spanning, provided: Floats) -> float:
    slenderness = _slenderness(slab, bay, provided)
    if slenderness <= 1 and _is_usual(bay):
        return slenderness
    sag = _sag(slab, bay, provided)
    total = sag.factor + sag.shrinkage
    calculated = bay.elastic * max(total, (total - sag.early) / _AFTER_PARTITIONS) / _allowed(bay)
    return min(slenderness, calculated) if slenderness > 1 else calculated


def _is_usual(bay: Spanning) -> bool:
    return not bay.is_stepped and bay.elastic <= _UNUSUAL * _allowed(bay) * max(bay.bay.radius / bay.span, 1.0)


def _with_more(slab: Slab, bay: Spanning, factor: float) -> Floats:
    """(4, the bay's stations): `factor` times the steel that bending needs, in the face that sags."""
    wanted = np.zeros((4, len(slab.owners)))
    for part, own in slab.by_part(bay.stations):
        for layer in (layer for layer in LAYERS if layer // 2 == bay.layer // 2 and not part.given[layer // 2]):
            strip = part.strips[layer]
            wanted[layer, own] = np.minimum(factor * strip.needs(slab.stations.ultimate[layer, own]), most_steel(strip))
    return wanted


def stiffen(slab: Slab, bays: Sequence[Spanning]) -> None:
    for bay in (bay for bay in bays if _utilisation(slab, bay, slab.provided) > 1):
        for factor in _MORE_STEEL:
            wanted = _with_more(slab, bay, factor)
            if _utilisation(slab, bay, np.maximum(slab.provided, wanted)) <= 0.98:
                for layer in LAYERS:
                    slab.ask(layer, bay.stations, wanted[layer, bay.stations])
                break


def sag_sheets(slab: Slab, bays: Sequence[Spanning]) -> list[tuple[Part, Sheet]]:
    """Each element's worst bay."""
    ranked = sorted(bays, key=lambda bay: -round(_utilisation(slab, bay, slab.provided), 4))
    worst = first_bays(slab, [(each.bay, each.stations) for each in ranked])
    judged = {n: slab.part_at(ranked[n].peak) for n in worst.values()}
    sheets = {n: _sheet(slab, ranked[n], part) for n, part in judged.items()}
    parts = {part.element: part for part in slab.parts}
    return [(parts[element], shared_sheet(sheets[n], judged[n].element, element)) for element, n in worst.items()]


def _sheet(slab: Slab, bay: Spanning, part: Part) -> Sheet:
    location = f"{bay.span:g} m {'cantilever' if bay.system == 'cantilever' else 'span'}"
    given = slab.strip_input(part, bay.layer, bay.peak, span_m=bay.span, system=bay.system)
    by_ratio = strip_sheet(given, location, slab.place(bay.peak))
    ratio = next(check for check in by_ratio.checks if check.name == "span/depth")
    if ratio.status == "pass" and _is_usual(bay):
        return by_ratio
    sheet = Sheet("slab-deflection", "Calculated deflection of a slab", location=location)
    sheet.notes.append(slab.place(bay.peak))
    actual, limit = ratio.values["ld_actual"], ratio.values["ld_limit"]
    odd = "much of the bay is thinner" if bay.is_stepped else "the bay sags more than such limits assume"
    why = "so" if ratio.status == "fail" else f"but {odd}, so"
    sheet.notes.append(f"Span over depth is {actual:.1f} against a limit of {limit:.1f}, {why} δ is calculated.")
    total = _calculate(sheet, bay, _sag(slab, bay, slab.provided))
    most = np.maximum(slab.provided, _with_more(slab, bay, _MORE_STEEL[-1]))
    sheet.section_utilisation = min(_utilisation(slab, bay, most), sheet.utilisation or 0.0)
    if sheet.status == "fail":
        sheet.remedy = by_ratio.remedy
        if 1 < (ratio.utilisation or 0) < (sheet.utilisation or 0):
            return replace(
                by_ratio, notes=[*by_ratio.notes, f"The calculated deflection, {total:.0f} mm, is too great too."]
            )
    return sheet


def _calculate(sheet: Sheet, bay: Spanning, sag: _Sag) -> float:
    """Check the whole deflection, which is returned, and the part of it that partitions suffer."""
    clause = "EN 1992-1-1 7.4.3"
    sheet.step(
        "δ_el",
        "from the plate analysis: quasi-permanent, uncracked, below the supports",
        bay.elastic,
        "mm",
        clause,
        "elastic_mm",
    )
    sheet.step("cracked", "share of the bay", 100 * sag.cracked, "%", "EN 1992-1-1 (7.19)", "cracked_pct")
    formula = f"mean of the long-term over the elastic curvature, weighted by moment, with φ = {CREEP}"
    sheet.step("k_load", formula, sag.factor, "", "EN 1992-1-1 (7.18)", "k_load")
    formula = f"likewise, of the shrinkage curvature for a strain of {SHRINKAGE}"
    sheet.step("k_cs", formula, sag.shrinkage, "", "EN 1992-1-1 (7.21)", "k_shrinkage")
    numbers = {"delta_el": bay.elastic, "k_load": sag.factor, "k_cs": sag.shrinkage}
    total = bay.elastic * (sag.factor + sag.shrinkage)
    sheet.step("δ", "{delta_el} × ({k_load} + {k_cs})", total, "mm", clause, "deflection_mm", **numbers)
    formula = ("2 × " if bay.system == "cantilever" else "") + f"{{l}} / {deflection.SAG_LIMIT}"
    allowed = sheet.step("δ_lim", formula, _allowed(bay), "mm", "EN 1992-1-1 7.4.1(4)", "limit_mm", l=1000 * bay.span)
    sheet.check("deflection", clause, total, allowed, deflection_mm=total, limit_mm=allowed)
    early = sheet.step("δ_0", "likewise, at once under 70 % of the load", bay.elastic * sag.early, "mm", clause)
    clause, later, limit = "EN 1992-1-1 7.4.1(5)", max(total - early, 0.0), _AFTER_PARTITIONS * allowed
    sheet.step("Δδ", "{delta} − {delta_0}", later, "mm", clause, "later_deflection_mm", delta=total, delta_0=early)
    sheet.check("deflection after partitions", clause, later, limit, deflection_mm=later, limit_mm=limit)
    return total
