"""The forces on a rigid foundation: both takedowns, the moments of its columns, and wind."""

from __future__ import annotations

from collections.abc import Sequence
from math import copysign, inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifc_ec2.analysis.lateral.cases import PSI0_IMPOSED, WindCombination, ultimate_with_wind, with_wind
from ifc_ec2.analysis.lateral.forces import V_X, V_Y, Effects
from ifc_ec2.checking.context import Context
from ifc_ec2.checking.sheets import rounded_up
from ifc_ec2.codes.materials import e_cm
from ifc_ec2.loads.combinations import design_value, storey_reduction, ultimate
from ifc_ec2.loads.flow import Takedown
from ifc_ec2.loads.vector import COMPONENTS, Q_COMBINATION, Q_REDUCIBLE, G, Load, PointLoads, Q
from ifc_ec2.model.members import Beam, Column, Footing, Member, Pile, Wall
from ifc_ec2.model.plan import centre_of
from ifc_ec2.settings import Settings

Array = NDArray[np.float64]
SELF_WEIGHT, AS_GIVEN = "self-weight", "as given"  # sources of load
_NEGLIGIBLE = 0.05
_WHOLLY_ON = 0.8  # of its length


def binned(force: float) -> float:
    """Away from zero, so that members with nearly equal forces share one design."""
    return copysign(rounded_up(abs(force)), force) if abs(force) >= _NEGLIGIBLE else 0.0


def imposed_factors(settings: Settings, storeys: int) -> Load:
    factors = np.zeros(COMPONENTS)
    factors[[Q, Q_REDUCIBLE]] = 1, storey_reduction(settings, storeys) - 1
    return factors


def service_combinations(settings: Settings, storeys: int) -> list[WindCombination]:
    """Characteristic: imposed load leading, wind leading, and wind on the permanent load alone."""
    weight, accompanying = np.eye(COMPONENTS)[[G, Q_COMBINATION]]
    rows = (
        (with_wind("G + Q + ψ0 W", 1, 1, settings.parameters.psi0_wind), weight + imposed_factors(settings, storeys)),
        (with_wind("G + ψ0 Q + W", 1, PSI0_IMPOSED, 1), weight + accompanying),
        (with_wind("G + W", 1, 0, 1), weight),
    )
    return [combination._replace(gravity=gravity) for each_way, gravity in rows for combination in each_way]


def equilibrium_combinations(settings: Settings) -> list[WindCombination]:
    annex = settings.parameters
    return with_wind("equilibrium", annex.gamma_G_stb, 0, annex.gamma_Q)


def heavier_takedown(context: Context, member: Member) -> Takedown:
    takedowns = (context.takedown, context.gravity.elastic)
    return max(takedowns, key=lambda takedown: design_value(takedown.total[member], context.settings))


def carried(takedown: Takedown, member: Member) -> PointLoads:
    """All that the member receives but its own weight."""
    return PointLoads.joined(part.loads for part in takedown.received.get(member, ()) if part.source != SELF_WEIGHT)


class Axes(NamedTuple):
    """In plan."""

    origin: tuple[float, float]
    angle: float = 0.0

    def turned(self, vectors: Array) -> Array:
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return vectors @ np.array([[cos, -sin], [sin, cos]])

    def local(self, points: Array) -> Array:
        return self.turned(np.asarray(points) - self.origin)


class Cases(NamedTuple):
    names: list[str]
    forces: Array  # rows of N, then the moments that press on +x and on +y
    shears: Array  # horizontal

    def extremes(self, measures: Array) -> list[int]:
        """The rows that are worst by any of the columns of `measures`, which are weights on the forces."""
        return sorted(set((self.forces @ measures).argmax(axis=0).tolist()))


class Loading:
    """About the origin of `axes` at `level`, along its axes. A base of `stiffness` (kNm/rad) relieves its column.

    Of its own weight, only `weight` is included.
    """

    def __init__(
        self, context: Context, member: Member, axes: Axes, level: float, stiffness: float = inf, weight: float = 0.0
    ) -> None:
        self._settings, self._axes = context.settings, axes
        self._storeys = context.takedown.storeys.get(member, 1)
        self._sway = context.lateral.on_support(member, axes.origin, level)
        added = np.zeros((3, COMPONENTS))
        added[0, G] = weight
        for column in _columns_on(context, member):
            added[1:, G] += axes.turned(_carried_over(context, column, level, stiffness))
        self.resultants = sorted(
            (_resultant(takedown, member, axes) + added for takedown in (context.takedown, context.gravity.elastic)),
            key=lambda resultant: -design_value(resultant[0], self._settings),
        )

    @property
    def permanent(self) -> Array:
        """N and the two moments, by the heavier takedown."""
        return self.resultants[0][:, G]

    @property
    def imposed(self) -> Array:
        return self.resultants[0] @ imposed_factors(self._settings, self._storeys)

    @property
    def design_load(self) -> float:
        return design_value(self.resultants[0][0], self._settings, self._storeys)

    def service(self) -> Cases:
        return self._cases(service_combinations(self._settings, self._storeys))

    def ultimate(self) -> Cases:
        windy = self._cases(
            ultimate_with_wind(self._settings, self._storeys) + equilibrium_combinations(self._settings)
        )
        still = ultimate(self._settings, self._storeys)
        forces = [resultant @ combination.factors for resultant in self.resultants for combination in still]
        names = [combination.name for combination in still] * 2
        return Cases(names + windy.names, np.vstack([forces, windy.forces]), np.pad(windy.shears, (len(names), 0)))

    def _cases(self, combinations: Sequence[WindCombination]) -> Cases:
        factors = np.array([combination.gravity for combination in combinations])
        sway = self._sway.combined(combinations)
        turned = np.column_stack([sway[:, 0], self._axes.turned(sway[:, 3:])])
        forces = np.vstack([factors @ resultant.T + turned for resultant in self.resultants])
        names = [combination.name for combination in combinations] * 2
        return Cases(names, forces, np.tile(np.hypot(sway[:, 1], sway[:, 2]), 2))


def _resultant(takedown: Takedown, member: Member, axes: Axes) -> Array:
    """(3, COMPONENTS). A column or wall is its own base, and so counts its own weight."""
    if isinstance(member, Column | Wall):
        return np.outer((1, 0, 0), takedown.total[member])
    received = [part for part in takedown.received.get(member, ()) if part.source != SELF_WEIGHT]
    loads = PointLoads.joined(_built_in(source, loads, member) for source, loads in received)
    return np.vstack([loads.total, axes.local(loads.points).T @ loads.loads])


def _built_in(source: Member | str, loads: PointLoads, support: Member) -> PointLoads:
    """A beam or wall that runs on past a footing spans to its middle, so its load tilts it only sideways."""
    if not isinstance(source, Beam | Wall) or not isinstance(support, Footing | Pile):
        return loads
    if source.axis.intersection(support.outline).length > _WHOLLY_ON * source.axis.length:
        return loads
    run = np.subtract(source.axis.coords[-1], source.axis.coords[0])[:2]
    along = run / max(float(np.hypot(*run)), 1e-9)
    return PointLoads(loads.points + np.outer((centre_of(support.outline) - loads.points) @ along, along), loads.loads)


def _columns_on(context: Context, member: Member) -> list[Column]:
    lifts = [member] if isinstance(member, Column) else [bearing.upper for bearing in context.structure.over(member)]
    return [lift for lift in dict.fromkeys(lifts) if isinstance(lift, Column)]


def _carried_over(context: Context, column: Column, level: float, stiffness: float) -> Array:
    """The characteristic moments, pressing on +x and +y, that the floor at a column's head sends to its base."""
    head = context.gravity.head_moments.get(column)
    if head is None:
        return np.zeros(2)
    about_x, about_y = head.ultimate[np.hypot(*head.ultimate.T).argmax()] / context.settings.parameters.gamma_G
    section, length = column.section, max(column.length, 0.5)
    own = 4000 * e_cm(context.fck(column.element)) * section.outline.area * min(section.b, section.h) ** 2 / 12 / length
    fixity = 1 / (1 + own / stiffness)
    # The shear of 3 M / L at the foot adds a moment over the depth of the base.
    return fixity / 2 * (1 + 3 * (column.bottom - level) / length) * np.array([-about_y, about_x])


def horizontal_load(context: Context, support: Member, combinations: Sequence[WindCombination]) -> float:
    forces = context.lateral.on_support(support, (0, 0), 0).first_order[:, [V_X, V_Y]]
    return float(np.hypot(*Effects(forces).combined(combinations).T).max())


def sway_forces(context: Context, support: Member, combinations: Sequence[WindCombination]) -> tuple[Array, Array]:
    """What wind puts on a support, as points (n, 2) and downward forces (combinations, n). A moment is a couple."""
    points, forces = [np.empty((0, 2))], [np.empty((len(combinations), 0))]
    for foot in context.lateral.feet.get(support, ()):
        axial, _, _, along_x, along_y = foot.effects.combined(combinations).T
        lift = foot.member if isinstance(foot.member, Column | Wall) else None
        left, low, right, high = lift.foot.bounds if lift else (0, 0, 0, 0)
        arms = np.maximum([right - left, high - low], 0.3) * 2 / 3
        points.append(foot.point + np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]) * arms / 2)
        forces.append(
            np.column_stack([axial, *np.array([along_x, -along_x, along_y, -along_y]) / arms[[0, 0, 1, 1], None]])
        )
    return np.vstack(points), np.hstack(forces)
