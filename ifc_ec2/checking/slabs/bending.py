"""The sheets for each layer of bars at its greatest moment, and for the bands over columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, sqrt
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_ec2.checking.sheets import rounded_up
from ifc_ec2.checking.slabs.bars import CREEP
from ifc_ec2.checking.slabs.cuts import Band
from ifc_ec2.checking.slabs.parts import Part
from ifc_ec2.checking.slabs.slab import Slab, strip_sheet
from ifc_ec2.checking.slabs.stations import LAYERS, TOP_X
from ifc_ec2.record import Sheet

_EDGE_LIMIT = 0.17  # EN 1992-1-1 I.1.2(5)


def layer_sheets(slab: Slab, part: Part) -> Iterator[Sheet]:
    """Other sections have less moment, and bars chosen to suit it or, where they are given, the same bars."""
    for layer in LAYERS:
        chosen, service = part.layers[layer], slab.stations.service[layer, part.stations]
        peak = int(slab.stations.ultimate[layer, part.stations].argmax())
        yield _layer_sheet(slab, part, layer, peak, float(service[chosen.rungs == chosen.rungs[peak]].max()))
        worst = int(service.argmax())
        if chosen.rungs[worst] != chosen.rungs[peak] and service[worst] > chosen.ladder.service_moments[-1]:
            yield _layer_sheet(slab, part, layer, worst, float(service[worst]))


def _layer_sheet(slab: Slab, part: Part, layer: int, at: int, service: float) -> Sheet:
    bars, station = part.layers[layer].bars_at(at), int(part.stations[at])
    keys: dict[str, Any] = {"M_qp_kNm_per_m": rounded_up(service), "phi": CREEP}
    if layer < TOP_X:  # the fire is underneath, and hogging that needs more than the soffit's skin is cast solid
        keys |= {"system": part.system, "void_mm": part.element.given.void_mm or None}
    notes = [f"The bars are {bars}, taken as {bars.as_one}."] if bars.extra else []
    strip = part.strips[layer]
    order = "outer" if strip.d >= part.strips[layer ^ 1].d else "inner"
    notes.append(f"d is that of the {order} layer, with bars of up to {strip.size:g} mm in this face.")
    location = slab.layer_name(layer).replace("_", " bars along ")
    return strip_sheet(slab.strip_input(part, layer, station, **keys), location, slab.place(station), *notes)


def band_sheets(slab: Slab, bands: Sequence[tuple[Band, int]]) -> Iterator[tuple[Part, Sheet]]:
    """The worst band of each kind in each part."""
    worst: dict[tuple[Part, str], tuple[float, int]] = {}
    for n, (band, station) in enumerate(bands):
        part = slab.part_at(station)
        d, provided = part.strips[band.layer].d, slab.provided[band.layer, station]
        # At an edge the concrete is the limit; over an internal column, the steel.
        use = band.moment / (d**2 if band.rule == "edge" and not part.given[1] else d * provided)
        worst[part, band.rule] = max(worst.get((part, band.rule), (-1.0, 0)), (use, n))
    for (part, _), (_, n) in worst.items():
        yield part, _band_sheet(slab, part, *bands[n])


def _band_sheet(slab: Slab, part: Part, band: Band, station: int) -> Sheet:
    strip, total = part.strips[band.layer], band.moment * band.width
    if band.rule == "edge":
        sheet, clause = (
            Sheet("slab-band", "Moment transfer at an edge column", location="edge column"),
            "EN 1992-1-1 9.4.2",
        )
        sheet.step("b_e", "the column's width and its depth from the edge", band.width, "m", clause, "be_m")
        sheet.step("M_t", "from the plate analysis", total, "kNm", clause, "M_t_kNm")
        numbers = {"k": _EDGE_LIMIT, "b_e": band.width, "d": strip.d, "f_ck": strip.materials.fck}
        limit = _EDGE_LIMIT * band.width * strip.d**2 * strip.materials.fck / 1000
        sheet.step(
            "M_t,max",
            "{k} × {b_e} × {d}² × {f_ck} / 1000",
            limit,
            "kNm",
            "EN 1992-1-1 I.1.2(5)",
            "M_t_max_kNm",
            **numbers,
        )
        sheet.check("moment transfer", "EN 1992-1-1 I.1.2(5)", total, limit, M_t_kNm=total, M_t_max_kNm=limit)
        if total > limit:
            sheet.remedy = f"h = {25 * ceil((strip.h + strip.d * (sqrt(total / limit) - 1)) / 25)}"
    else:
        sheet, clause = (
            Sheet("slab-band", "Band over an internal column", location="internal column"),
            "EN 1992-1-1 9.4.1(2)",
        )
        sheet.step("b", "an eighth of the panel on each side", band.width, "m", clause, "b_m")
        sheet.step("M", "half the hogging moment of the two half panels", total, "kNm", clause, "M_kNm")
        sheet.notes.append("At least two bottom bars must pass through each internal column each way: 9.4.1(3).")
    sheet.section_utilisation = sheet.utilisation
    sheet.notes.insert(0, slab.place(station))
    need, provided = float(strip.needs(np.array(band.moment))), float(slab.provided[band.layer, station])
    sheet.step(
        "A_s,req", "for {m} kNm/m at d = {d}", need, "mm²/m", clause, "As_req_mm2_per_m", m=band.moment, d=strip.d
    )
    name = "top steel at an edge column" if band.rule == "edge" else "band over a column"
    if sheet.rule(name, clause, need, provided, As_req_mm2_per_m=need, As_prov_mm2_per_m=provided).status == "fail":
        sheet.remedy = sheet.remedy or strip_sheet(slab.strip_input(part, band.layer, station), sheet.location).remedy
    return sheet


def solid_for_hogging(slab: Slab, part: Part) -> list[BaseGeometry]:
    """In a voided slab: where the block under a hogging moment is deeper than the concrete under the voids."""
    skin, half = (part.h - (part.element.given.void_mm or 0)) / 2, slab.stations.grid.cell
    strip = min(part.strips[TOP_X:], key=lambda strip: strip.d)
    most = strip.materials.block_stress * skin * (strip.d - skin / 2) / 1000
    points = slab.stations.points[part.stations[slab.stations.ultimate[TOP_X:, part.stations].max(axis=0) > most]]
    return list(shapely.box(*(points - half).T, *(points + half).T))
