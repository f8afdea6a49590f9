"""Which members are solved together, and an order in which each group has all its loads before it is solved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ifc_ec2.model.members import Beam, Column, Floor, Member
from ifc_ec2.model.precast import is_hollow_core
from ifc_ec2.model.structure import Structure

Group = tuple[Member, ...]  # a floor and its beams, beams alone, or one member that is not analysed


def is_concrete(member: Member) -> bool:
    if isinstance(member, Floor):
        return any(element.material == "concrete" for element in member.elements)
    return all(element.material == "concrete" for element in member.elements)


def is_analysed(structure: Structure, member: Member) -> bool:
    """A concrete floor or beam that spans."""
    if not isinstance(member, Floor | Beam) or member.on_ground or not is_concrete(member):
        return False
    return member not in structure.unsupported and member not in structure.on_ground and not _precast(structure, member)


def _precast(structure: Structure, member: Floor | Beam) -> bool:
    """Prestressed units rest on bearings, so statics gives their reactions."""
    if isinstance(member, Beam):
        return all(element.given.is_prestressed for element in member.elements) and len(structure.under(member)) > 1
    return all(
        (panel.span and panel.element.given.is_prestressed) or is_hollow_core(panel.element)
        for panel in member.panels
        if not panel.infill
    )


def ordered_groups(structure: Structure) -> list[Group]:
    """Every member once; each group before all that it rests on."""
    index = {member: n for n, member in enumerate(structure.members)}
    edges = np.array([(index[b.upper], index[b.lower]) for b in structure.bearings], dtype=np.intp).reshape(-1, 2)
    labels = _labels(structure, index)
    while _split_cycles(labels, edges):
        pass
    groups: dict[int, list[Member]] = {}
    for member, label in zip(structure.members, labels.tolist(), strict=True):
        groups.setdefault(label, []).append(member)
    return [_slab_first(structure, groups[label]) for label in _downwards(list(groups), labels[edges].tolist())]


def in_tiers(structure: Structure, groups: Sequence[Group]) -> list[list[Group]]:
    """The same order of loading, with each analysed group in the first tier after all that is over it."""
    depths: dict[Member, int] = {}  # odd where it is analysed
    tiers: dict[int, list[Group]] = {}
    for group in groups:
        over = [depths.get(bearing.upper, 0) for member in group for bearing in structure.over(member)]
        depth = (max(over, default=0) + 1) // 2 * 2 + is_analysed(structure, group[0])
        depths |= dict.fromkeys(group, depth)
        tiers.setdefault(depth, []).append(group)
    return [tiers[depth] for depth in sorted(tiers)]


def floor_in(group: Group) -> Floor | None:
    return next((member for member in group if isinstance(member, Floor)), None)


def _slab_first(structure: Structure, group: list[Member]) -> Group:
    """After only those of its beams that rest on it."""
    early: set[Member] = {member for member in group if isinstance(member, Floor)}
    for member in reversed(group if early else []):
        if any(bearing.lower in early for bearing in structure.under(member)):
            early.add(member)
    return tuple(sorted(group, key=lambda member: member not in early))


def _components(count: int, pairs: Sequence[Sequence[int]] | np.ndarray, connection: str = "weak") -> np.ndarray:
    first, second = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    graph = coo_matrix((np.ones(len(first)), (first, second)), shape=(count, count))
    return connected_components(graph, connection=connection)[1]


def _labels(structure: Structure, index: dict[Member, int]) -> np.ndarray:
    beams = [beam for beam in structure.of_kind(Beam) if is_analysed(structure, beam)]
    floors = {beam: floor for beam in beams if (floor := _floor_of(structure, beam))}
    free = dict.fromkeys(beam for beam in beams if beam not in floors)
    meetings = list(_meetings(structure, beams))
    frames = _components(len(index), [(index[a], index[b]) for a, b in meetings if a in free and b in free])
    hosts: dict[int, Floor] = {}
    for one, other in (*meetings, *(pair[::-1] for pair in meetings)):
        if one in free and other in floors:
            hosts.setdefault(frames[index[one]], floors[other])
    for beam in free:  # a frame that passes under a slab without touching it must not share the slab's mesh
        host = hosts.get(frames[index[beam]])
        if host and beam.axis.intersection(host.outline).length > beam.axis.length / 2:
            del hosts[frames[index[beam]]]
    labels = frames.astype(np.intp)
    for beam in beams:
        if floor := floors.get(beam) or hosts.get(frames[index[beam]]):
            labels[index[beam]] = frames[index[floor]]
    return labels


def _floor_of(structure: Structure, beam: Beam) -> Floor | None:
    candidates = (beam.floor, *(bearing.upper for bearing in structure.over(beam)))
    return next((floor for floor in candidates if isinstance(floor, Floor) and is_analysed(structure, floor)), None)


def _meetings(structure: Structure, beams: Sequence[Beam]) -> Iterator[tuple[Beam, Beam]]:
    """Beams of which one rests on the other, or both on one column."""
    at_columns: dict[Member, list[Beam]] = {}
    for beam in beams:
        for bearing in structure.under(beam):
            if isinstance(bearing.lower, Beam) and is_analysed(structure, bearing.lower):
                yield beam, bearing.lower
            elif isinstance(bearing.lower, Column):
                at_columns.setdefault(bearing.lower, []).append(beam)
    for sharing in at_columns.values():
        yield from pairwise(sharing)


def _split_cycles(labels: np.ndarray, edges: np.ndarray) -> bool:
    """Where load leaves a group and comes back to it, part off the beam that it comes back to and those under it."""
    between = labels[edges]
    loops = _components(int(labels.max(initial=0)) + 1, between, "strong")
    entries = edges[(between[:, 0] != between[:, 1]) & (loops[between[:, 0]] == loops[between[:, 1]]), 1]
    if not len(entries):
        return False
    entry = max(n for n in entries.tolist() if np.argmax(labels == labels[n]) < n)
    parted = {entry}
    for upper, lower in sorted(edges[(between == labels[entry]).all(axis=1)].tolist()):
        if upper in parted:
            parted.add(lower)
    labels[sorted(parted)] = labels.max() + 1
    return True


def _downwards(labels: list[int], edges: list[list[int]]) -> Iterator[int]:
    rank = {label: n for n, label in enumerate(labels)}
    waiting = [0] * len(labels)
    below: list[list[int]] = [[] for _ in labels]
    for upper, lower in edges:
        if upper != lower:
            below[rank[upper]].append(rank[lower])
            waiting[rank[lower]] += 1
    ready = [n for n, count in enumerate(waiting) if not count]
    heapify(ready)
    while ready:
        n = heappop(ready)
        yield labels[n]
        for lower in below[n]:
            waiting[lower] -= 1
            if not waiting[lower]:
                heappush(ready, lower)
