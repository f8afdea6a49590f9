"""The forces that the analysis of a floor hands to design: kN and m, in the building's local frame.

A *case* is one ultimate combination with one pattern of imposed load, so its values are design values. The first case
of a floor has every span loaded. Each floor has its own cases: those of two floors do not correspond.
A moment in plan is a vector (about x, about y), by the right-hand rule.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifc_ec2.model.members import Area, Member

Floats = NDArray[np.float64]


class EndMoments(NamedTuple):
    """What a floor puts into one end of a lift: kNm in a column, kNm/m along the worst stretch of a wall.

    Vectors that point the same way at the two ends of a lift bend it in double curvature.
    """

    ultimate: Floats  # (cases, 2)
    quasi_permanent: Floats  # (2,)


class PunchingLoad(NamedTuple):
    """A concentrated force on a slab, less what beams take straight to the support."""

    member: Member
    kind: Literal["column", "wall end", "wall corner", "planted"]
    area: Area  # loaded: a column's head or foot, or the last stretch of a wall
    shear: Floats  # (cases,), positive up, but down from a planted column
    moment: Floats  # (cases, 2), from the slab into the lifts above and below together, about the area's centroid
    rest: Area | None = None  # the rest of the wall, through which no perimeter runs
    alone: bool = True  # no beam shares the support with the slab
    from_above: bool = False  # it stands on the slab


class BeamSupport(NamedTuple):
    member: Member
    start: float  # its faces, by distance along the beam's axis
    end: float
    monolithic: bool  # takes moment from the beam


class BeamSpan(NamedTuple):
    start: float  # the effective span, by distance along the beam's axis
    end: float
    system: Literal["simple", "end", "interior", "cantilever"]
    flange_width: float  # b_eff in sagging; the web's width where no slab is cast with its top
    flange_thickness: float  # 0 where there is no flange


@dataclass(frozen=True, eq=False)
class BeamForces:
    """Stations run in order from face to face of columns, and over other supports. One repeats where a force jumps."""

    stations: Floats  # (n,), by distance along the axis; may pass its ends to reach a support
    moment: Floats  # (cases, n), sagging positive
    shear: Floats  # (cases, n), the slope of the moment
    torsion: Floats  # (cases, n), only what equilibrium needs
    quasi_permanent: Floats  # (n,), moment
    supports: tuple[BeamSupport, ...]  # in order
    spans: tuple[BeamSpan, ...]  # in order; none where it is supported all along
    within_slab: bool = False  # so shallow that it deflects as a part of its slab, whose check covers it

    @property
    def sagging(self) -> Floats:
        return np.maximum(self.moment.max(axis=0), 0.0)

    @property
    def hogging(self) -> Floats:
        """As a positive number."""
        return np.maximum(-self.moment.min(axis=0), 0.0)

    @property
    def greatest_shear(self) -> Floats:
        return np.abs(self.shear).max(axis=0)

    @property
    def greatest_torsion(self) -> Floats:
        return np.abs(self.torsion).max(axis=0)
