"""Axial force in a beam: from its own slope, and from columns that lean on it. Units: kN and m."""

from __future__ import annotations

from dataclasses import replace
from math import hypot

import numpy as np

from ifc_ec2.analysis.gravity.forces import BeamForces
from ifc_ec2.checking.beams.reinforcing import Designed
from ifc_ec2.checking.context import Context
from ifc_ec2.design.flexure.bending import COLUMN_LOAD_LEVEL
from ifc_ec2.loads.combinations import design_value
from ifc_ec2.model.members import Beam, Column

_LEVEL = 0.05  # sine of the slope below which a beam is level
_HALF_LEVER_ARM = 0.45  # of the depth


def with_slope(forces: BeamForces, beam: Beam) -> BeamForces:
    """A part of the vertical shear acts along a sloping beam. It is taken as a pull, half of it on the main bars."""
    sine = _sine(beam)
    if sine < _LEVEL:
        return forces
    added = np.sign(forces.moment.round(3)) * forces.greatest_shear * sine * _HALF_LEVER_ARM * beam.depth
    return replace(forces, moment=forces.moment + added)


def compression_gap(context: Context, beam: Beam, forces: BeamForces, designs: list[Designed]) -> str | None:
    """Why its design as a beam is not enough, where it is loaded like a column."""
    force = _sine(beam) * float(forces.greatest_shear.max()) + _thrust(context, beam)
    if not force:
        return None
    sections = [design.sheet.given for design in designs]
    limit = COLUMN_LOAD_LEVEL * min(each.b_mm * each.h_mm * each.materials.fcd for each in sections) / 1000
    if force <= limit:
        return None
    return f"an axial force of {force:.0f} kN is over 0.1 Ac fcd, and its effect on the bending is not checked"


def _sine(beam: Beam) -> float:
    rise = abs(beam.top[1] - beam.top[0])
    return rise / hypot(rise, beam.axis.length)


def _thrust(context: Context, beam: Beam) -> float:
    """The greatest of a leaning column, where there is no floor to take it."""
    if beam.floor is not None:
        return 0.0
    structure, takedown = context.structure, context.takedown
    met = [bearing.lower for bearing in structure.under(beam)]
    met += [bearing.upper for member in (beam, *met) for bearing in structure.over(member)]
    thrust = 0.0
    for column in (member for member in met if isinstance(member, Column)):
        lean = column.head.centroid.distance(column.foot.centroid) / max(column.top - column.bottom, 1e-3)
        load = design_value(takedown.total[column], context.settings, takedown.storeys[column])
        thrust = max(thrust, lean * load)
    return thrust
