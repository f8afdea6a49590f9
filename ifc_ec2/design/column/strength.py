"""A column with one layout of bars, under axial force and bending about both axes. Units: N, mm and MPa."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import hypot
from operator import attrgetter
from typing import NamedTuple

from ifc_ec2.codes import slenderness
from ifc_ec2.codes.bending import Strengths, strengths
from ifc_ec2.codes.interaction import Interaction, Materials, Surface, biaxial_exponent, interaction_of
from ifc_ec2.codes.shapes import Circle, Points, Shape
from ifc_ec2.design.column.inputs import Case, Input
from ifc_ec2.design.column.layouts import Layout, positions
from ifc_ec2.design.compression import PASS, Curvature, Moments, Strut, axial_utilisation, first_order, governing_case
from ifc_ec2.record import MAX_UTILISATION, utilisation_of

_BOW = 4000  # l0² / (depth e2), at about half the greatest curvature of 5.8.8.3


class Loading(NamedTuple):
    """A load case with its first-order moments about y and about z."""

    case: Case
    axial: float
    y: Moments
    z: Moments

    @staticmethod
    def of(case: Case, shape: Shape, lengths: Sequence[float], braced: Sequence[bool], share: float = 1.0) -> Loading:
        axial, scale, (h, b) = 1e3 * share * case.N_Ed_kN, 1e6 * share, shape.depths
        y = first_order(h, lengths[0], braced[0], axial, scale * case.y.M_top_kNm, scale * case.y.M_bottom_kNm)
        z = first_order(b, lengths[1], braced[1], axial, scale * case.z.M_top_kNm, scale * case.z.M_bottom_kNm)
        return Loading(case, axial, y, z)


class Column:
    """The input, worked out once for all the layouts that are tried."""

    def __init__(self, given: Input) -> None:
        self.given, self.annex, self.shape, self.cases = given, given.parameters, given.shape, given.cases
        y, z = self.restraints = given.restraints
        self.lengths, self.braced = (y.l0, z.l0), (y.braced, z.braced)
        self.materials = strengths(given.fck_MPa, given.fyk_MPa, self.annex)
        self.loadings = [Loading.of(case, self.shape, self.lengths, self.braced) for case in self.cases]
        by_force = 0.1 * max(loading.axial for loading in self.loadings) / self.materials.fyd  # (9.12N)
        self.least_steel = max(by_force, self.annex.column_steel_min * self.shape.area, given.least_steel_mm2)
        self.most_steel = self.annex.column_steel_max * self.shape.area
        self.shears = self._shears(0), self._shears(1)

    @cached_property
    def harder_axis(self) -> int:
        """Before any bars are known: the one with more moment for its depth, with a rough share for buckling."""

        def demand(axis: int) -> tuple[float, float]:
            depth, length = self.shape.depths[axis], self.lengths[axis]
            bow, loads = length**2 / (_BOW * depth), [(each.axial, (each.y, each.z)[axis]) for each in self.loadings]
            bowed = max(moments.design + max(axial, 0) * bow for axial, moments in loads)
            return bowed / depth, max(moments.larger for _, moments in loads) / depth

        return int(demand(1) > demand(0))

    def _shears(self, axis: int) -> list[tuple[Case, float]]:
        """The forces that could govern: each is greater than any that comes with less compression."""
        found, greatest = [], 0.0
        for case in sorted(self.cases, key=attrgetter("N_Ed_kN")):
            forces = case.y.V_Ed_kN, case.z.V_Ed_kN
            force = 1e3 * (hypot(*forces) if isinstance(self.shape, Circle) else abs(forces[axis]))
            if force > greatest:
                found.append((case, force))
                greatest = force
        return found


class Response(NamedTuple):
    """How a section bears one load case. Pairs are about y and about z."""

    case: Case
    axial: float
    moments: Sequence[Moments]
    resistances: Sequence[float]
    exponent: float
    biaxial: float
    exempt: bool  # from the biaxial check, by (5.38)
    utilisation: float


class Section(NamedTuple):
    """A reinforced section, cold or in a fire."""

    shape: Shape
    resistance: Interaction | Surface
    struts: tuple[Strut, ...]
    squash: float  # N_Rd of 5.8.9(4)

    def response(self, case: Case, axial: float, moments: Sequence[Moments]) -> Response:
        (y, z), section = moments, self.resistance
        resists_y, resists_z = resistances = section.moment(0, axial), section.moment(1, axial)
        about_y, about_z = utilisation_of(y.design, resists_y), utilisation_of(z.design, resists_z)
        exponent = 2.0 if isinstance(self.shape, Circle) else biaxial_exponent(axial / self.squash)
        if isinstance(section, Surface):
            factor = min(section.load_factor(axial, y.design, z.plain), section.load_factor(axial, y.plain, z.design))
            biaxial, exempt = utilisation_of(1.0, factor), False
        else:
            biaxial = max(
                about_y**exponent + utilisation_of(z.plain, resists_z) ** exponent,
                utilisation_of(y.plain, resists_y) ** exponent + about_z**exponent,
            )
            exempt = biaxial > PASS and self._separate(y.design, z.plain) and self._separate(y.plain, z.design)
            biaxial = biaxial if biaxial < MAX_UTILISATION else MAX_UTILISATION
        # An exempt ratio counts as 1 and no lower, or more bending could lower the utilisation.
        worst = max(1.0 if exempt else biaxial, about_y, about_z, axial_utilisation(section, axial))
        return Response(case, axial, moments, resistances, exponent, biaxial, exempt, worst)

    def governing(self, responses: Sequence[Response]) -> Response:
        def passes_at(number: int, scale: float) -> bool:
            case, axial, moments, *_ = responses[number]
            return self.response(case, scale * axial, [one.times(scale) for one in moments]).utilisation <= PASS

        number, utilisation = governing_case([response.utilisation for response in responses], passes_at)
        return Response(*responses[number][:-1], utilisation)

    def _separate(self, about_y: float, about_z: float) -> bool:
        y, z = self.struts
        return slenderness.axes_are_separate((y.slenderness, z.slenderness), (about_y / y.depth, about_z / z.depth))


class Reinforced(NamedTuple):
    """A section with its bars, whatever its length and its load."""

    shape: Shape
    bars: Points
    diameter: float
    resistance: Interaction | Surface
    spreads: tuple[float, float]  # i_s about each axis

    @staticmethod
    def of(shape: Shape, bars: Points, diameter: float, materials: Materials) -> Reinforced:
        (xx, _), (_, yy) = (bars.T @ bars).tolist()
        spreads = (yy / len(bars)) ** 0.5, (xx / len(bars)) ** 0.5
        return Reinforced(shape, bars, diameter, interaction_of(shape, bars, diameter, materials), spreads)

    def section(self, diameter: float, lengths: Sequence[float], braced: Sequence[bool], squash: float) -> Section:
        """With bars of any diameter in these positions."""
        (h, b), radii = self.shape.depths, self.shape.radii
        y = Strut(h, radii[0], h / 2 + self.spreads[0], lengths[0], braced[0])
        z = Strut(b, radii[1], b / 2 + self.spreads[1], lengths[1], braced[1])
        resistance = self.resistance if diameter == self.diameter else self.resistance.with_bars(diameter)
        return Section(self.shape, resistance, (y, z), squash)


@lru_cache(maxsize=256)
def _reinforced(shape: Shape, layout: Layout, materials: Strengths) -> Reinforced:
    """The columns of a building share a few sections."""
    fck, _, fcd, fyd = materials
    return Reinforced.of(shape, positions(shape, layout), layout.bars.diameter, Materials(fck, fcd, fyd))


class Trial:
    """A column with one layout. `pattern` is a layout with its bars in the same positions, whose analysis is reused."""

    def __init__(self, column: Column, layout: Layout, pattern: Layout | None = None) -> None:
        self.column, self.layout, self.pattern = column, layout, pattern or layout
        area, steel, materials = column.shape.area, layout.bars.area, column.materials
        reinforced, squash = (
            _reinforced(column.shape, self.pattern, materials),
            area * materials.fcd + steel * materials.fyd,
        )
        self.bars = reinforced.bars
        self.curvature = Curvature(materials, area, steel, column.given.phi_ef)
        self.section = reinforced.section(layout.bars.diameter, column.lengths, column.braced, squash)
        self._responses: dict[int, Response] = {}

    def response(self, number: int) -> Response:
        if number not in self._responses:
            (case, axial, y, z), struts = self.column.loadings[number], self.section.struts
            moments = self.curvature.moments(struts[0], axial, y), self.curvature.moments(struts[1], axial, z)
            self._responses[number] = self.section.response(case, axial, moments)
        return self._responses[number]

    @cached_property
    def responses(self) -> list[Response]:
        return [self.response(number) for number in range(len(self.column.cases))]

    @cached_property
    def worst(self) -> Response:
        """By the ratio of moments alone, which is enough to tell a pass."""
        return max(self.responses, key=attrgetter("utilisation"))

    @cached_property
    def governing(self) -> Response:
        return self.section.governing(self.responses)
