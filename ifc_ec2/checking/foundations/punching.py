"""Punching and shear round the columns and piles of a plate on springs, EN 1992-1-1 6.4.4(2).

Each piece of the base outside a perimeter must pass its net load across its own part of that perimeter. So the ground
and the piles inside relieve it, and a perimeter that cuts right across a narrow base is a section in shear.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.foundations.loading import Array
from ifc_ec2.codes import punching, shear
from ifc_ec2.codes.annex import Annex
from ifc_ec2.codes.bars import SpacedBars, read_spaced_bars
from ifc_ec2.codes.spacing import choose_spaced_bars
from ifc_ec2.design.flexure.remedy import least_size
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Column, Floor, Footing, Pile, footprint
from ifc_ec2.model.plan import Area, centre_of, enclosing_rectangle, polygons
from ifc_ec2.record import Sheet
from ifc_ec2.results.floors import FloorResult

CLAUSE = "EN 1992-1-1 6.4.4(2)"
_REACHES = (0.5, 0.75, 1.0, 1.5, 2.0)  # of d
_TO_BARS_MM = 25.0  # from the cover to the middle of two layers
_SLIVER = 0.25  # a shorter perimeter only cuts off a corner
_ACROSS = 1.3  # a perimeter no longer than this many widths of the base is a section across it


class Forces(NamedTuple):
    """Every design force on the plate, downwards, at points in plan. Each case is in equilibrium."""

    points: Array  # (n, 2)
    loads: Array  # (cases, n)
    slack: Array  # (n,), m: how far inside its centre a pile starts to count


class Section(NamedTuple):
    stress: float  # MPa, scaled to compare with v_Rd,c
    distance: float
    length: float
    force: float
    beta: float


class Base(NamedTuple):
    outline: Area
    d: float  # mm
    fck: float
    annex: Annex
    forces: Forces


def punch_as_base(
    context: Context, member: Floor | Footing, outcomes: list[Outcome], cover: float, forces: Callable[[], Forces]
) -> None:
    """Of a footing, every column and pile. Of a raft, those that fail by the rules for a slab and pass by these."""
    result = context.floors.get(member)
    if not result or not all("bottom_x" in outcome.reinforcement for outcome in outcomes):
        return
    supports = _supports(context, member, result)
    for outcome in outcomes:
        element, panels = outcome.element, result.floor.panels
        if not (own := [support for support in supports if _element_at(result.floor, support) is element]):
            continue
        h = 1000 * min(panel.thickness for panel in panels if panel.element is element)
        d = max(h - cover - _TO_BARS_MM, 10)
        base = Base(member.outline, d, context.fck(element), context.settings.parameters, forces())
        sheets, extra = _check_all(base, own, outcome)
        passes = all(sheet.status == "pass" for sheet in sheets)
        if isinstance(member, Floor):
            if not passes:
                continue
            _withdraw(outcome, result, own)
        elif not passes:
            _find_remedy(base, own, outcome, h, sheets)
        outcome.sheets += sheets
        outcome.reinforcement |= {"under_supports": f"at least {extra} each way, top and bottom"} if extra else {}


def _supports(context: Context, member: Floor | Footing, result: FloorResult) -> list[Column | Pile]:
    if isinstance(member, Floor):
        found = [punched.at for punched in result.punching if (punched.utilisation or 0) > 1]
    else:
        found = [b.upper for b in context.structure.over(member)] + [b.lower for b in context.structure.under(member)]
    return [support for support in dict.fromkeys(found) if isinstance(support, Column | Pile)]


def _element_at(floor: Floor, support: Column | Pile) -> Element:
    return min(floor.panels, key=lambda panel: panel.outline.distance(footprint(support).centroid)).element


def _withdraw(outcome: Outcome, result: FloorResult, supports: list[Column | Pile]) -> None:
    """The failures by the rules for a slab, at these supports alone."""
    places = {f"{kind} {support.element.label}" for support in supports for kind in ("under", "column")}
    outcome.sheets[:] = [
        sheet
        for sheet in outcome.sheets
        if not (sheet.calculation == "punching" and sheet.status == "fail" and sheet.checks[0].location in places)
    ]
    result.punching[:] = [punched for punched in result.punching if punched.at not in supports]
    links = [punched.links for punched in result.punching if punched.links and punched.slab is outcome.element]
    if outcome.reinforcement.get("punching_links") not in links:
        outcome.reinforcement.pop("punching_links", None)
        outcome.reinforcement |= {"punching_links": links[0]} if links else {}


def _check_all(base: Base, supports: list[Column | Pile], outcome: Outcome) -> tuple[list[Sheet], SpacedBars | None]:
    """And the bars that they need, where the mats are too light and may be added to."""
    worst = [max(_sections(base, footprint(support)), default=Section(0, 0, 0, 0, 1)) for support in supports]
    marks = (outcome.reinforcement[key] for key in ("bottom_x", "bottom_y"))
    mat = min((read_spaced_bars(mark, "bars") for mark in marks), key=lambda bars: bars.area)
    ratio = shear.steel_ratio_for(max((section.stress for section in worst), default=0), base.d, base.fck, base.annex)
    # A pile may stretch either face, so it relies on the bottom mat only where the top is told to match it.
    is_short = 1000 * base.d * ratio > (0 if any(isinstance(s, Pile) for s in supports) else mat.area)
    extra = choose_spaced_bars(1000 * base.d * ratio, 250) if is_short and not outcome.element.given.bars else None
    sheets = [_sheet(base, support, section, extra or mat) for support, section in zip(supports, worst, strict=True)]
    return sheets, extra


def _find_remedy(base: Base, supports: list[Column | Pile], outcome: Outcome, h: float, sheets: list[Sheet]) -> None:
    def passes(deeper: float) -> bool:
        return all(s.status == "pass" for s in _check_all(base._replace(d=base.d + deeper - h), supports, outcome)[0])

    depth = least_size(h, passes, step=50)
    for sheet in sheets:
        sheet.remedy = f"h = {depth:g}" if depth and sheet.status == "fail" else None


def _sheet(base: Base, support: Column | Pile, worst: Section, bars: SpacedBars) -> Sheet:
    force = float(
        np.abs(base.forces.loads @ shapely.intersects_xy(footprint(support).convex_hull, *base.forces.points.T)).max()
    )
    where = f"at {support.element.label}"
    sheet, d = Sheet("base-punching", f"Punching and shear {where}", location=where), base.d
    face = footprint(support).convex_hull.exterior
    u0 = 1000 * max(face.intersection(base.outline.buffer(-0.02)).length, face.length / 4)
    beta, limit = base.annex.beta_internal, punching.v_rd_max(base.fck, base.annex)
    stress, formula = 1000 * beta * force / (u0 * d), "1000 × {beta} × {V} / ({u_0} × {d})"
    sheet.step("v_Ed,0", formula, stress, "MPa", "EN 1992-1-1 6.4.5(3)", beta=beta, V=force, u_0=u0, d=d)
    sheet.check("punching at the face", "EN 1992-1-1 6.4.5(3)", stress, limit, v_Ed_0_MPa=stress, v_Rd_max_MPa=limit)
    if worst.stress:
        strength = punching.v_rd_c(d, bars.area / (1000 * d), base.fck, base.annex)
        sheet.step(
            "v_Ed", "{beta} × {V} / ({u} × {d}) × max({a} / (2 × {d}), 0.25)", worst.stress, "MPa", CLAUSE,
            beta=worst.beta, V=1000 * worst.force, u=1000 * worst.length, d=d, a=1000 * worst.distance,
        )  # fmt: skip
        sheet.step("v_Rd,c", f"with {bars} each way", strength, "MPa", CLAUSE)
        sheet.check("punching", CLAUSE, worst.stress, strength, V_Ed_kN=worst.force, v_Rd_c_MPa=strength)
    return sheet


def _sections(base: Base, area: Area) -> Iterator[Section]:
    d, (points, loads, slack) = base.d / 1000, base.forces
    centre, radius = centre_of(area), shapely.hausdorff_distance(area.centroid, area)
    clear = np.hypot(*(points - centre).T) - radius - slack  # or more
    near = clear < 2 * d + 0.01
    clear[near] = shapely.distance(shapely.points(points[near]), area) - slack[near]
    neighbours = clear[(slack > 0) & (clear > 0.02) & (clear < 2 * d)] - 0.01
    width = enclosing_rectangle(base.outline).width
    for distance in sorted({*(reach * d for reach in _REACHES), *neighbours.round(2).tolist()}):
        within = area.convex_hull.buffer(distance, 6)
        pieces = [piece for piece in polygons(base.outline.difference(within)) if piece.distance(within) < 1e-6]
        outside = clear > distance
        for piece in pieces:
            length = within.exterior.intersection(piece.buffer(1e-4)).length
            # By equilibrium, a lone piece carries what the inside does not.
            mine = outside & shapely.intersects_xy(piece.buffer(0.01), *points.T) if len(pieces) > 1 else ~outside
            force, share = float(np.abs(loads @ mine).max()), length / within.length
            position: punching.Position = "internal" if share > 0.99 else "edge" if share > 0.45 else "corner"
            is_across = length < _ACROSS * width and within.length > np.pi * width
            beta = 1.0 if is_across else punching.simple_beta(position, base.annex)
            if length > _SLIVER * min(d, width):
                stress = beta * force / (1000 * length * d) * max(distance / (2 * d), 0.25)
                yield Section(stress, distance, length, force, beta)
