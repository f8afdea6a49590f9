"""Solves a loaded model, and eases the joints that the edge of a slab is too weak to hold."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifc_ec2.analysis.gravity.loading import Loading
from ifc_ec2.analysis.gravity.model import Model
from ifc_ec2.analysis.plate import Unsolvable
from ifc_ec2.analysis.plate.mesh import Floats
from ifc_ec2.analysis.plate.system import MECHANISM, summed
from ifc_ec2.loads.vector import COMPONENTS

_NEEDED_TORQUE = 0.15  # of the cracking torque; the least links carry this much
_PASSES, _MOST_TURN = 30, 0.025  # radians
_NEAR_LIMIT = 0.7  # of its limit: past this, a joint may be pushed over by the easing of others
_STEADYING = 1.0  # kNm a radian, so that a joint whose turn relieves nothing has a turn, though a vast one
_OUT_OF_BALANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Response:
    """The last axis of `movement` and `forces` holds the components of the load, then the cases of `mix`."""

    model: Model
    loading: Loading
    mix: Floats  # from the loading's columns to that axis
    movement: Floats  # (nodes, 3, COMPONENTS + cases + 1)
    forces: Floats  # in the springs

    @property
    def ultimate(self) -> slice:
        return slice(COMPONENTS, -1)

    @cached_property
    def beam_movement(self) -> Floats:
        return self.movement[self.model.beams.nodes].reshape(-1, 6, self.movement.shape[2])

    @cached_property
    def beam_forces(self) -> Floats:
        """(elements, 4, ...): the moment at each end, the shear and the torque, without the plate's share."""
        return self.model.force_matrices @ self.beam_movement

    def twisting(self) -> frozenset[int]:
        """The ribs that carry a torque though they could all but shed it."""
        torque = np.abs(self.beam_forces[:, 3, self.ultimate]).max(axis=1, initial=0)
        needed = torque > _NEEDED_TORQUE * self.model.cracking_torques
        return frozenset(n for n, rib in enumerate(self.model.ribs) if needed[rib.elements].any())


def respond(model: Model, loading: Loading, cases: Floats, moments: Floats | None = None) -> Response:
    """`moments` (nodes, 2, columns) press on the +x and +y side of each node."""
    loads = np.zeros((len(model.mesh.nodes), 3, loading.nodal.shape[1]))
    loads[:, 0] = loading.nodal
    if moments is not None:
        loads[:, 1:] = moments
    mix = np.concatenate([np.eye(len(cases), COMPONENTS), cases], axis=1)
    movement = (model.system.solve(loads).reshape(-1, len(cases)) @ mix).reshape(len(loads), 3, -1)
    forces = model.springs.forces(movement)
    applied = loading.nodal[model.system.held]
    astray = model.springs.directions[:, 0] @ forces[:, :COMPONENTS] - applied.sum(axis=0)[:COMPONENTS]
    if not np.abs(astray).max() <= _OUT_OF_BALANCE * max(np.abs(applied).sum(axis=0).max(), 1.0):
        raise Unsolvable(MECHANISM)
    _ease_edges(model, movement, forces)
    return Response(model, loading, mix, movement, forces)


def _ease_edges(model: Model, movement: Floats, forces: Floats) -> None:
    """Where an edge column draws more than its limit, let the joint turn for good, which adds to the spans' moments.

    EN 1992-1-1 I.1.2(5). The turns are one state of self-stress, added to every ultimate case, and in proportion to
    the quasi-permanent one.
    """
    edges = [(on, edge) for joint, on in zip(model.layout.joints, model.joints, strict=True) for edge in joint.edges]
    if not edges:
        return
    springs = model.springs
    along = np.zeros((len(edges), len(springs.nodes)))  # the part of each spring's moment that crosses each edge
    for row, (on, edge) in zip(along, edges, strict=True):
        row[on.restraints] = springs.directions[on.restraints, 1:] @ edge.inward
    moments = along @ forces[:, COMPONENTS:]
    greatest = moments[:, :-1].max(axis=1)
    limits = np.array([edge.limit for _, edge in edges])
    if (greatest <= limits).all():
        return
    near = greatest > _NEAR_LIMIT * limits
    along, moments, greatest, limits = (values[near] for values in (along, moments, greatest, limits))
    # What a unit turn of each joint does.
    lifts = np.flatnonzero(along.any(axis=0))
    held = (along * springs.stiffness).T
    presses = summed(springs.nodes[lifts], springs.directions[lifts, :, None] * held[lifts, None], len(movement))
    eased = model.system.solve(presses)
    change = springs.forces(eased) - held
    turns = _turns(-along @ change, greatest - limits)
    if turns.any():
        shares = np.ones(forces.shape[1] - COMPONENTS)
        shares[-1] = np.clip(moments[turns > 0, -1].sum() / greatest[turns > 0].sum(), 0, 1)
        movement[..., COMPONENTS:] += (eased @ turns)[..., None] * shares
        forces[:, COMPONENTS:] += (change @ turns)[:, None] * shares


def _turns(relief: Floats, excess: Floats) -> Floats:
    """The least that leave no excess. `relief` is the moment that each joint loses to a unit turn of each."""
    relief = relief + np.eye(len(excess)) * _STEADYING
    able, turning = np.ones(len(excess), bool), excess > 0
    for _ in range(_PASSES):
        turns = np.zeros(len(excess))
        turns[turning] = np.linalg.solve(relief[np.ix_(turning, turning)], excess[turning])
        able &= turns <= _MOST_TURN  # statics needs this moment, as it does under a cantilever
        wanted = able & np.where(turning, turns > 0, relief @ turns < excess)
        if (wanted == turning).all():
            return turns
        turning = wanted
    return np.zeros(len(excess))
