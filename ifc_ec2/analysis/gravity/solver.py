"""Solves a floor with its beams, or beams alone, under the loads that have come down to them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from shapely.errors import ShapelyError

from ifc_ec2.analysis.gravity.arrange import Arrangement, arrange
from ifc_ec2.analysis.gravity.beams import beam_forces
from ifc_ec2.analysis.gravity.forces import BeamForces, EndMoments
from ifc_ec2.analysis.gravity.groups import Group, floor_in
from ifc_ec2.analysis.gravity.loading import Loading, loose_loads, on_nodes, slab_loads
from ifc_ec2.analysis.gravity.model import Model
from ifc_ec2.analysis.gravity.patterns import Patterns
from ifc_ec2.analysis.gravity.reactions import Handed, end_moments, handed_down, is_held
from ifc_ec2.analysis.gravity.response import Response, respond
from ifc_ec2.analysis.gravity.roofs import FOLDED_PLATE, SAG, is_folded
from ifc_ec2.analysis.gravity.solution import FloorSolution, SlabFields, floor_solution, planted_forces
from ifc_ec2.analysis.plate import Unsolvable
from ifc_ec2.analysis.plate.system import MECHANISM
from ifc_ec2.loads.flow import Actions, Applied
from ifc_ec2.loads.takedown import share
from ifc_ec2.loads.vector import COMPONENTS, PointLoads
from ifc_ec2.model.members import Beam, Floor, Member
from ifc_ec2.model.structure import Structure
from ifc_ec2.settings import Settings

_KEPT = 3  # factorisations, which are large
Received = Mapping[Member, Sequence[Applied]]


class Solved(NamedTuple):
    handed: Handed
    solution: FloorSolution | None
    beams: dict[Beam, BeamForces]
    loose: list[Member]  # beams that nothing holds
    moments: list[tuple[Member, bool, EndMoments]]  # each lift, and whether at its head


class Solver:
    """Groups that repeat, one after another, share their factorisation or their whole solution."""

    def __init__(self, structure: Structure, actions: Actions, settings: Settings) -> None:
        self._structure, self._actions, self._settings = structure, actions, settings
        self._model = lru_cache(maxsize=_KEPT)(Model)
        self._recent: list[tuple[Response, SlabFields | None]] = []

    def solve(self, group: Group, received: Received) -> Solved | str:
        """Or why it has no solution."""
        try:
            return self._solve(group, received)
        except Unsolvable as error:
            return str(error)
        except (ShapelyError, ArithmeticError, ValueError, LookupError) as error:
            return f"its geometry could not be idealised ({type(error).__name__}: {error})"

    def _solve(self, group: Group, received: Received) -> Solved:
        floor = floor_in(group)
        if floor and not self._structure.under(floor):
            raise Unsolvable(MECHANISM)
        arrangement = arrange(floor, [m for m in group if isinstance(m, Beam)], self._structure, self._settings)
        patterns = Patterns(arrangement.layout, self._settings)
        model = self._model(arrangement.layout)
        loading, astray = self._load(model, patterns, arrangement, floor, received)
        response, fields = self._respond(model, loading, patterns)
        if twisting := response.twisting() - model.twisting:
            model = self._model(arrangement.layout, twisting)
            response, fields = self._respond(model, loading, patterns)
        if floor and fields and is_folded(floor) and fields.deflection.max() > arrangement.layout.span / SAG:
            raise Unsolvable(FOLDED_PLATE)
        handed = handed_down(response, arrangement, floor, group[: group.index(floor)] if floor else ())
        ribs = [(n, arrangement.members[rib.member]) for n, rib in enumerate(arrangement.layout.ribs)]
        held = [(n, beam) for n, beam in ribs if isinstance(beam, Beam) and is_held(response, n)]
        beams, solution = {beam: beam_forces(response, n, arrangement.members) for n, beam in held}, None
        if floor and fields:
            planted = planted_forces(received.get(floor, ()), response, arrangement)
            solution = floor_solution(floor, arrangement, response, fields, planted)
            for taker, loads in astray.items():
                handed[floor][taker] = PointLoads.joined([loads, handed[floor].get(taker, PointLoads.joined([]))])
        loose = [beam for _, beam in ribs if beam not in beams]
        return Solved(handed, solution, beams, loose, list(end_moments(response, arrangement)))

    def _load(
        self, model: Model, patterns: Patterns, arrangement: Arrangement, floor: Floor | None, received: Received
    ) -> tuple[Loading, dict[Member, PointLoads]]:
        """Also what the takedown's rules do with the load on any part of the slab that nothing holds."""
        layout, axes, members = arrangement
        corners, points, astray = np.empty((0, 3, COMPONENTS)), PointLoads.joined([]), {}
        if floor:
            if model.mesh.areas[model.held_triangles].sum() < model.mesh.areas.sum() / 2:
                raise Unsolvable(MECHANISM)
            on_slab = PointLoads.joined(applied.loads for applied in received.get(floor, ()))
            corners, points = slab_loads(model.mesh, axes, self._actions.on_areas.get(floor, ()), on_slab)
            if not model.held_triangles.all():
                left_out, loose = loose_loads(model, axes, corners, points)
                astray = share(self._structure, floor, loose)
                corners[~model.held_triangles], points.loads[left_out] = 0.0, 0.0
        on_ribs = {}
        for n, rib in enumerate(layout.ribs):
            beam = members[rib.member]
            parts = [applied.loads for applied in received.get(beam, ())]
            loads = PointLoads.joined([*parts, astray[beam]] if beam in astray else parts)
            on_ribs[n] = PointLoads(axes.own(loads.points), loads.loads)
        return on_nodes(model, patterns, corners, points, on_ribs), astray

    def _respond(self, model: Model, loading: Loading, patterns: Patterns) -> tuple[Response, SlabFields | None]:
        for response, fields in self._recent:
            if response.model is model and np.allclose(response.loading.nodal, loading.nodal, rtol=1e-9, atol=1e-9):
                return response, fields
        response = respond(model, loading, patterns.cases)
        found = response, SlabFields.of(response) if len(model.mesh.triangles) else None
        self._recent = [found, *self._recent[: _KEPT - 1]]
        return found
