"""Lintels that couple the piers of a wall, designed as beams for the wind and the floor on them."""

from __future__ import annotations

import numpy as np

from ifc_ec2.analysis.lateral.cases import ultimate_with_wind
from ifc_ec2.analysis.lateral.forces import LintelSway
from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.sheets import located, once, rounded_up
from ifc_ec2.design import beam
from ifc_ec2.loads.vector import COMPONENTS, Load, permanent
from ifc_ec2.model.members import Beam, Floor, Wall
from ifc_ec2.record import Sheet

_NEGLIGIBLE_MPA = 0.1  # a shear stress from wind that the wall's own mesh carries


def check_lintels(context: Context) -> None:
    combinations = ultimate_with_wind(context.settings)
    for wall in context.members(Wall):
        if not (lintels := context.lateral.lintels.get(wall)):
            continue
        with context.guard(wall):
            gravity = np.array([_line_load(context, wall) @ combination.gravity for combination in combinations])
            outcome = Outcome(wall, wall.element, supplementary=True)
            for number, lintel in enumerate(lintels, 1):
                forces = np.maximum(*map(np.abs, lintel.effects.extremes(combinations)))
                if forces[:, 0].max() > 1000 * _NEGLIGIBLE_MPA * wall.thickness * lintel.depth:
                    shear = float((forces[:, 0] + gravity * lintel.span / 2).max())
                    moment = float((forces[:, 1:].max(axis=1) + gravity * lintel.span**2 / 12).max())
                    _design(
                        context, outcome, lintel, f"lintel {number}" if len(lintels) > 1 else "lintel", shear, moment
                    )
            if outcome.sheets:
                context.outcomes.append(outcome)


def _line_load(context: Context, wall: Wall) -> Load:
    """On each metre of a wall, from its own weight and the floor at its head."""
    floors = [each.loads.total for each in context.takedown.received[wall] if isinstance(each.source, Floor | Beam)]
    return (sum(floors, np.zeros(COMPONENTS)) + permanent(wall.weight)) / wall.axis.length


def _design(context: Context, outcome: Outcome, lintel: LintelSway, name: str, shear: float, moment: float) -> None:
    """The same bars at the top and the bottom, since the wind blows both ways."""
    wall = outcome.member
    assert isinstance(wall, Wall)
    given = beam.Input(
        **context.material_keys(wall.element),
        b_mm=round(1000 * wall.thickness),
        h_mm=round(1000 * min(lintel.depth, max(lintel.span, 0.5))),  # a deeper one has no longer a lever arm
        cover_mm=context.given_cover_mm(wall.element),
        exposure=context.exposure(wall.element),
        M_Ed_kNm=rounded_up(moment),
        V_Ed_kN=rounded_up(shear),
    )
    sheet = once(_lightest, given)
    outcome.sheets.append(located(sheet, name))
    key = name.replace(" ", "_")
    outcome.reinforcement[key] = ", ".join(
        f"{mark} {'top and bottom' if part == 'main' else part}"
        for part, mark in sheet.reinforcement.items()
        if part in ("main", "links")
    )


def _lightest(given: beam.Input) -> Sheet:
    return beam.design(beam.lightest(given))
