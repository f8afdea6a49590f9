"""Beams, on the forces of the gravity and lateral analyses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from math import ceil

import numpy as np
import shapely

from ifc_ec2.analysis.gravity.forces import BeamSpan
from ifc_ec2.checking.beams.axial import compression_gap, with_slope
from ifc_ec2.checking.beams.curtailment import curtail, steel_mass
from ifc_ec2.checking.beams.mending import remedy_for
from ifc_ec2.checking.beams.profile import profile_of
from ifc_ec2.checking.beams.reinforcing import Designed, TooSmall, design_zones, heaviest_bars
from ifc_ec2.checking.beams.stepped import UNKNOWN_DEFLECTION, as_whole_spans
from ifc_ec2.checking.beams.sway import with_sway
from ifc_ec2.checking.beams.tributary import with_tributary_shear
from ifc_ec2.checking.beams.weakenings import any_hole_gap, shape_gap
from ifc_ec2.checking.beams.zones import Envelopes, Range, zones_of
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.sheets import located
from ifc_ec2.codes.bars import Bars, SpacedBars, bar_area, read_mark, read_spaced_bars
from ifc_ec2.design.beam.layers import Layers
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Piece
from ifc_ec2.model.plan import points_along
from ifc_ec2.record import Figure, Mark, Sheet

_OVERLAP = 0.02  # m of an element that must lie in a zone for it to take that zone's checks


def check(context: Context) -> None:
    for beam in context.members(Beam):
        elements = [each for each in beam.elements if each.material == "concrete" and not context.designed(beam, each)]
        for element in beam.elements:
            if context.designed(beam, element) and (gap := any_hole_gap(context, beam, element)):
                context.outcomes.append(Outcome(beam, element, reason=gap, supplementary=True))
        if not elements or beam in context.structure.unsupported:
            continue
        if beam not in context.gravity.beams:
            reason = context.gravity.reasons.get(beam, "the analysis gives it no forces")
            context.outcomes += [Outcome(beam, element, reason=reason) for element in elements]
            continue
        with context.guard(beam):
            context.outcomes += _outcomes(context, beam, elements)


def _outcomes(context: Context, beam: Beam, elements: list[Element]) -> list[Outcome]:
    forces = with_tributary_shear(context, beam, context.gravity.beams[beam])
    if beam in context.lateral.beams:
        forces = with_sway(forces, context.lateral.beams[beam], context.takedown.total[beam], context.settings)
    forces = with_slope(forces, beam)
    envelopes = Envelopes(forces, not (forces.within_slab and _lies_in_slab(beam)), _one_sided(beam, forces.spans))
    outcomes = {element: Outcome(beam, element, details={"steel_kg": 0.0}) for element in elements}
    designs: dict[Element, list[Designed]] = defaultdict(list)
    for pieces, stretch in _stretches(context, beam, envelopes):
        pieces = [piece for piece in pieces if piece.element in outcomes]
        if not pieces:
            continue
        found, reason = _design_stretch(context, beam, pieces[0], stretch, envelopes)
        for piece in pieces:
            outcomes[piece.element].reason = reason or outcomes[piece.element].reason
        if not found:
            continue
        for design in found:
            sheet, mass = _detailed(design, envelopes)
            for element, share in _shares(pieces, design.zone.reach).items():
                outcomes[element].sheets.append(sheet)
                outcomes[element].details["steel_kg"] += share * mass
                designs[element].append(design)
        for piece in pieces:
            if piece.element not in designs:  # it lies within a support
                nearest = min(found, key=lambda design: abs(sum(design.zone.reach) - piece.start - piece.end))
                outcomes[piece.element].sheets.append(_detailed(nearest, envelopes)[0])
                designs[piece.element].append(nearest)
    for element, own in designs.items():
        _summarise(outcomes[element], own, _hung_load(context, beam))
        gaps = [compression_gap(context, beam, forces, own), shape_gap(context, beam, element, envelopes, own)]
        gaps += [outcomes[element].reason, *map(_link_gap, own)]
        outcomes[element].reason = "; ".join(dict.fromkeys(filter(None, gaps))) or None
    return list(outcomes.values())


def _lies_in_slab(beam: Beam) -> bool:
    if beam.floor is None:
        return False
    return bool(beam.axis.intersection(beam.floor.outline.buffer(beam.width, 1)).length > 0.9 * beam.axis.length)


def _one_sided(beam: Beam, spans: tuple[BeamSpan, ...]) -> tuple[BeamSpan, ...]:
    """Those with no room in the floor for half of the flange on each side."""
    flanged = [span for span in spans if span.flange_thickness]
    if beam.floor is None or not flanged:
        return ()
    middles = np.array([(span.start + span.end) / 2 for span in flanged])
    before, after = (points_along(beam.axis, middles + step) for step in (-0.01, 0.01))
    across = (after - before)[:, ::-1] * (-1, 1) / 0.02 * [[0.45 * span.flange_width] for span in flanged]
    left, right = (shapely.contains_xy(beam.floor.outline, *(before + side * across).T) for side in (1, -1))
    return tuple(span for span, both in zip(flanged, left & right, strict=True) if not both)


def _link_gap(design: Designed) -> str | None:
    """An override cannot say how many legs its links have, nor whether others hold the compression bars."""
    values = design.sheet.values
    if not design.sheet.given.links:
        return None
    if values["link_legs"] < values["link_legs_min"]:
        return f"the given links are taken with two legs, and 9.2.2(8) asks for {values['link_legs_min']} in this width"
    if values["As2_req_mm2"] and "compression_bars" in values:
        widest = 15 * Layers.read(values["compression_bars"], "").largest
        if read_spaced_bars(values["links"], "links").spacing > widest:
            return f"it relies on compression bars, which need links no more than {widest:g} mm apart (9.2.1.2(3))"
    return None


def _stretches(context: Context, beam: Beam, envelopes: Envelopes) -> Iterator[tuple[list[Piece], Range]]:
    """Runs of pieces that are alike. They meet end to end, and reach as far as the forces do."""

    def kind(piece: Piece) -> tuple[object, ...]:
        element = piece.element
        return profile_of(piece.section), element.material, context.fck(element), element.given

    runs = [list(run) for _, run in groupby(sorted(beam.pieces, key=lambda piece: piece.start), kind)]
    stations = envelopes.forces.stations
    ends = [max(piece.end for piece in run) for run in runs]
    for n, run in enumerate(runs):
        start = min(run[0].start, max(ends[:n]) if n else stations[0])
        end = max(ends[n], runs[n + 1][0].start if n + 1 < len(runs) else stations[-1])
        yield run, (float(start), float(max(end, start + 0.001)))


def _design_stretch(
    context: Context, beam: Beam, piece: Piece, stretch: Range, envelopes: Envelopes
) -> tuple[list[Designed], str | None]:
    """With the reason for any check that cannot be made."""
    profile = profile_of(piece.section)
    if problem := _unusable_marks(piece.element):
        return [], problem
    zones, gap = zones_of(envelopes, stretch, context.settings.parameters.end_fixity), None
    as_whole = as_whole_spans(beam, piece, zones, envelopes)
    try:
        designs = design_zones(context, piece.element, profile, as_whole, envelopes)
        if any(d.sheet.status == "fail" and d.zone.span is not z.span for d, z in zip(designs, zones, strict=True)):
            designs, gap = design_zones(context, piece.element, profile, zones, envelopes), UNKNOWN_DEFLECTION
    except TooSmall:
        return [], f"a section of {profile.b} x {profile.h} mm is too small to hold bars and links"
    failed = [design for design in designs if design.sheet.status == "fail"]
    if failed and not profile.exact:
        return [], f"its section is not a rectangle, and the {profile.b} x {profile.h} mm web alone does not pass"
    if failed and (remedy := remedy_for(context, piece.element, profile, stretch, envelopes, failed)):
        designs = [
            design._replace(sheet=replace(design.sheet, remedy=remedy)) if design.sheet.status == "fail" else design
            for design in designs
        ]
    return designs, None if failed else gap


def _unusable_marks(element: Element) -> str | None:
    given = element.given
    for key, mark in (("bars", given.bars), ("top_bars", given.top_bars)):
        if mark and not isinstance(read_mark(mark, key), Bars):
            return f'{key} is {mark!r}; a beam needs a number of bars, such as "4H25"'
    if given.links and (given.links == "none" or not isinstance(read_mark(given.links, "links"), SpacedBars)):
        return f'links is {given.links!r}; a beam needs links at a spacing, such as "H10@200"'
    return None


def _detailed(design: Designed, envelopes: Envelopes) -> tuple[Sheet, float]:
    curtailed = curtail(design, envelopes)
    face = f"The main bars are at the {'top' if design.top else 'bottom'}. {curtailed.note}"
    sheet = located(design.sheet, design.zone.name, face, *design.notes)
    sheet.figures = [_upright(figure, design.top) for figure in sheet.figures]
    return sheet, steel_mass(design, curtailed)


def _upright(figure: Figure, hogging: bool) -> Figure:
    if not hogging:
        return Figure("Section", figure.marks)
    return Figure("Section", [Mark(m.style, [(x, -y) for x, y in m.points], m.label, m.size) for m in figure.marks])


def _shares(pieces: list[Piece], reach: Range) -> dict[Element, float]:
    """The part of a zone that lies in each element."""
    lengths: dict[Element, float] = defaultdict(float)
    for piece in pieces:
        if (length := min(piece.end, reach[1]) - max(piece.start, reach[0])) > _OVERLAP:
            lengths[piece.element] += length
    if not lengths:
        return {min(pieces, key=lambda piece: abs(piece.start + piece.end - sum(reach))).element: 1.0}
    return {element: length / sum(lengths.values()) for element, length in lengths.items()}


def _summarise(outcome: Outcome, designs: list[Designed], hung: float) -> None:
    """The heaviest steel and the greatest forces anywhere in the element."""
    outcome.reinforcement |= heaviest_bars(designs)
    sheets = [design.sheet for design in designs]
    sheared = max(sheets, key=lambda sheet: sheet.values["Asw_prov_mm2_per_m"])
    twisted = max(sheets, key=lambda sheet: sheet.given.T_Ed_kNm)
    flanged = max(sheets, key=lambda sheet: sheet.values.get("Asf_mm2_per_m", 0.0))
    sources = dict.fromkeys(("links", "link_legs", "side_bars"), sheared)
    for key, sheet in (sources | {"torsion_bars": twisted, "flange_bars": flanged}).items():
        if key in sheet.reinforcement:
            outcome.reinforcement[key] = sheet.reinforcement[key]
    if hung:
        size = read_spaced_bars(sheared.values["links"], "links").diameter
        count = ceil(1000 * hung / (2 * bar_area(size) * sheared.given.materials.fyd))
        outcome.reinforcement["hanger_links"] = str(Bars(count, size))
    bent = max(sheets, key=lambda sheet: sheet.given.M_Ed_kNm)
    outcome.details |= {key: bent.values[key] for key in ("As_req_mm2", "As_prov_mm2", "cover_mm")}
    outcome.details |= {"M_Ed_kNm": bent.given.M_Ed_kNm, "V_Ed_kN": max(sheet.given.V_Ed_kN for sheet in sheets)}
    if twisted.given.T_Ed_kNm:
        outcome.details["T_Ed_kNm"] = twisted.given.T_Ed_kNm


def _hung_load(context: Context, beam: Beam) -> float:
    """The greatest reaction of a beam that frames into its side, kN. EN 1992-1-1 9.2.5."""
    hung = 0.0
    for other in (bearing.upper for bearing in context.structure.over(beam)):
        if not isinstance(other, Beam) or min(other.top) - other.depth >= max(beam.top) - 0.05:
            continue
        if forces := context.gravity.beams.get(other):
            for support in (support for support in forces.supports if support.member is beam):
                before, after = forces.stations.searchsorted([support.start + 1e-3, support.end - 1e-3])
                left = forces.shear[:, before - 1] if before else 0.0
                right = forces.shear[:, after] if after < len(forces.stations) else 0.0
                hung = max(hung, float(np.max(right - left)))
    return hung
