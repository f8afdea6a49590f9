"""Makes the members from a survey, each weighing what no other counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely

from ifc_ec2.loads.structure.decks import Deck
from ifc_ec2.loads.structure.floors import floors_of
from ifc_ec2.loads.structure.lifts import Lift, lifts_of
from ifc_ec2.loads.structure.meetings import Meeting, Seat
from ifc_ec2.loads.structure.overlaps import Block, kept_shares
from ifc_ec2.loads.structure.runs import Stick, axis_of, runs_of
from ifc_ec2.loads.structure.survey import Survey
from ifc_ec2.loads.structure.uprights import Leg, Shaft, Upright
from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Column, Floor, Footing, Panel, Piece, Pile, Section, Wall
from ifc_ec2.model.plan import centre_of, distances_along, merged, tidy
from ifc_ec2.model.sections import section_of, upright_section


@dataclass
class Members:
    floors: dict[Deck, Floor]
    beams: dict[Stick, Beam]
    lifts: dict[Upright, list[tuple[Lift, Column | Wall]]]  # from the bottom up
    foundations: dict[Element, Footing | Pile]

    def lift_under(self, meeting: Meeting) -> Column | Wall | None:
        lifts = reversed(self.lifts[meeting.upright])
        return next((member for lift, member in lifts if meeting.carries and lift.bottom < meeting.joint.soffit), None)


def members_of(found: Survey, on_ground: set[Deck]) -> Members:
    _add_joints(found.meetings)
    lifts = {upright: lifts_of(upright) for upright in found.uprights}
    weights = _weights(found, [lift for own in lifts.values() for lift in own])
    floors = floors_of(found, on_ground)
    seats: dict[Stick, list[Seat]] = defaultdict(list)
    for seat in found.seats:
        seats[seat.stick].append(seat)
    fillers = [(s.outline, s.levels) for s in found.sticks] + [(u.outline, (u.bottom, u.top)) for u in found.uprights]
    fillers += [(element.body.plan, (element.body.bottom, element.body.top)) for element in found.footings]
    beams: dict[Stick, Beam] = {}
    for run in runs_of(found.sticks, fillers):
        beams |= dict.fromkeys(run, _beam(run, seats, floors, weights))
    foundations: dict[Element, Footing | Pile] = {
        e: Footing(e, e.body.bottom, e.body.top, weights[e], e.body.plan) for e in found.footings
    }
    foundations |= {pile: _pile(pile, weights[pile]) for pile in found.piles}
    made = {upright: [(lift, lift.member(weights[lift])) for lift in own] for upright, own in lifts.items()}
    return Members(floors, beams, made, foundations)


def _add_joints(meetings: Sequence[Meeting]) -> None:
    """A wall is held by what runs along a good part of it, and a concrete upright by no beam but a concrete one."""
    for meeting in meetings:
        upright, spanning = meeting.upright, meeting.spanning
        if isinstance(spanning, Stick) and upright.element.material == "concrete" != spanning.element.material:
            continue
        if not isinstance(upright, Leg) or meeting.contact.area > 0.3 * upright.outline.area:
            sloping = isinstance(upright, Leg) and upright.top > meeting.joint.top and _slopes(spanning)
            upright.joints += [] if sloping else [meeting.joint]


def _slopes(spanning: Deck | Stick) -> bool:
    if isinstance(spanning, Stick):
        return abs(spanning.top[1] - spanning.top[0]) > 0.3
    return spanning.main.top.stretch > 1.005


def _weights(found: Survey, lifts: Sequence[Lift]) -> dict[object, float]:
    """Slabs keep the concrete that they share, then footings, columns, concrete walls, beams and the rest."""
    blocks = [
        Block(panel.outline, panel.levels, partial(_panel_levels, panel))
        for deck in found.decks
        for panel in deck.panels
    ]
    first = len(blocks)
    drawn = {lift: _drawn_volume(lift) for lift in lifts}
    whole: dict[Element, float] = defaultdict(float)
    for lift in lifts:
        whole[lift.upright.element] += drawn[lift]
    items: list[tuple[int, object, Element, float, Block]] = []
    for element in (*found.footings, *found.piles):
        block = Block(element.body.plan, (element.body.bottom, element.body.top))
        items.append((0 if element in found.footings else 5, element, element, element.body.volume, block))
    for lift in lifts:
        upright, element = lift.upright, lift.upright.element
        kept = element.body.volume - _trimmed_volume(upright)
        volume = drawn[lift] * kept / whole[element]
        if isinstance(upright, Shaft) and element.material == "concrete":
            volume = max(volume, drawn[lift])  # with what its neighbours were cut out of it
        order = 4 if element.material != "concrete" else 1 if isinstance(upright, Shaft) else 2
        solid = element.material != "steel"
        items.append((order, lift, element, volume, Block(upright.plan_at(lift.top), lift.drawn, None, solid)))
    for stick in found.sticks:
        block = Block(stick.outline, stick.levels, stick.levels_at, stick.element.material != "steel")
        items.append((3, stick, stick.element, stick.volume, block))
    ranks = {key: (order, -round(block.levels[1] - block.levels[0], 3)) for order, key, _, _, block in items}
    items.sort(key=lambda item: (ranks[item[1]], round(item[4].outline.area, 3), item[4].outline.bounds))
    in_order = [None] * first + [ranks[item[1]] for item in items]
    shares = kept_shares(blocks + [item[4] for item in items], in_order, first)[first:]
    return {
        key: element.unit_weight * volume * (share if block.solid else 1.0)
        for (_, key, element, volume, block), share in zip(items, shares, strict=True)
    }


def _panel_levels(panel: Panel, point: np.ndarray) -> tuple[float, float]:
    return panel.soffit_at(*point), panel.top.at(*point)


def _drawn_volume(lift: Lift) -> float:
    upright, (low, high) = lift.upright, lift.drawn
    if isinstance(upright, Leg):
        face = shapely.clip_by_rect(upright.elevation, -1, low, upright.axis.length + 1, max(high, low + 1e-6))
        return max(face.area * upright.thickness, 1e-9)
    return max(upright.plan_at(low).area * (high - low), 1e-9)


def _trimmed_volume(upright: Upright) -> float:
    """What was cut from the foot of an element that is this upright alone."""
    solid = upright.element.body
    if upright.bottom <= solid.bottom or upright.top < solid.top or upright.bottom > solid.bottom + 3.0:
        return 0.0
    return solid.volume_below(upright.bottom) if isinstance(upright, Leg) or solid.is_prism else 0.0


def _pile(element: Element, weight: float) -> Pile:
    solid = element.body
    cut = solid.plan if solid.is_prism else solid.cut_at(solid.bottom + 0.53 * solid.height)
    cut = solid.plan if cut.is_empty else cut
    section, _ = upright_section(cut)
    head = cut if solid.is_prism else solid.cut_at(solid.top - 0.01 * solid.height)
    return Pile(element, solid.bottom, solid.top, weight, cut if head.area < 0.5 * cut.area else head, section)


def _beam(
    run: list[Stick], seats: dict[Stick, list[Seat]], floors: dict[Deck, Floor], weights: dict[object, float]
) -> Beam:
    axis = axis_of(run)
    placed = []
    for stick in run:
        ends = distances_along(axis, shapely.get_coordinates(stick.axis)[[0, -1]])
        section, lift = _with_slab(stick, seats[stick])
        tops = [top + lift for top in (stick.top if ends[0] <= ends[1] else stick.top[::-1])]
        placed.append((float(ends.min()), float(ends.max()), tops, stick, section))
    placed.sort(key=lambda item: item[:2])
    limits = [0.0] + [(placed[n][1] + placed[n + 1][0]) / 2 for n in range(len(placed) - 1)] + [axis.length]
    limits = np.maximum.accumulate(limits).tolist()
    pieces = tuple(
        Piece(stick.element, limits[n], limits[n + 1], section, weights[stick])
        for n, (*_, stick, section) in enumerate(placed)
    )
    outline = run[0].outline
    if len(run) > 1:
        outline = merged([axis.buffer(min(s.section.b for s in run) / 2, cap_style="flat"), *(s.outline for s in run)])
    seat = max(
        (seat for stick in run for seat in seats[stick]), key=lambda s: (s.gap < 0.05, s.contact.area), default=None
    )
    return Beam(pieces, axis, tidy(outline), (placed[0][2][0], placed[-1][2][1]), seat and floors[seat.deck])


def _with_slab(stick: Stick, seats: list[Seat]) -> tuple[Section, float]:
    """Its section with the slab that is cast with it, and how much that raises its top."""
    section = stick.section
    cast = [seat for seat in seats if seat.cast_with and seat.panel.solid_share == 1 and seat.panel.span is None]
    if not cast or stick.element.given.is_prestressed or sum(s.contact.area for s in cast) < 0.5 * stick.outline.area:
        return section, 0.0
    seat = max(cast, key=lambda seat: seat.contact.area)
    point = centre_of(seat.contact)
    top = stick.levels_at(point)[1]
    left, low, right, high = section.outline.bounds
    soffit, slab_top = (level - top + high for level in _panel_levels(seat.panel, point))
    if soffit > low - 1e-3 and slab_top < high + 1e-3 and section.shape == "rectangle":
        return section, 0.0
    slab = shapely.box(left, min(soffit, high), right, max(slab_top, low))
    return section_of(merged([section.outline, slab])), max(slab_top - high, 0.0)
