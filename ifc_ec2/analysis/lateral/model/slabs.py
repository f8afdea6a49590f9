"""Slabs as strips from each column to its neighbours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import Delaunay, cKDTree

from ifc_ec2.analysis.lateral.model.frame import Array, Joint
from ifc_ec2.model.members import Beam, Panel

_EDGE_SHARE = 0.1  # of a strip's width, from the side on which there is no other support
_OFF_THE_SLAB = 0.403
_SHORTEST = 0.297
_ONE_POINT = 0.003


class SlabNode(NamedTuple):
    joint: Joint
    size: float = 0.0  # of the column there
    rigid: bool = False  # a column, which takes moment from the slab
    planted: bool = False  # something stands here on the slab, or on one of its beams
    beams: tuple[Beam, ...] = ()


class Strip(NamedTuple):
    start: SlabNode
    end: SlabNode
    width: float
    panel: Panel


def find_strips(nodes: Sequence[SlabNode], panels: Sequence[Panel]) -> Iterator[Strip]:
    """The width is the 2 c + L / 3 of an inner frame line, less where its neighbours are close or absent."""
    if not panels or len(nodes := _distinct(nodes)) < 2:
        return
    points = np.array([node.joint.point for node in nodes])
    edges, shares = neighbours(points)
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    wanted = np.array([_is_wanted(nodes[i], nodes[j]) for i, j in edges.tolist()], dtype=bool)
    kept = wanted & (shares > 0.01) & (lengths > _SHORTEST)
    edges, shares, lengths = edges[kept], shares[kept], lengths[kept]
    under = _panels_along(points[edges[:, 0]], points[edges[:, 1]], panels)
    for (i, j), share, length, n in zip(edges.tolist(), shares.tolist(), lengths.tolist(), under.tolist(), strict=True):
        start, end = nodes[i], nodes[j]
        if n >= 0 and (start.planted or end.planted or _frames(panels[n])):
            yield Strip(start, end, share * min(start.size + end.size + length / 3, length), panels[n])


def _distinct(nodes: Sequence[SlabNode]) -> list[SlabNode]:
    """Of several at one point: a column, or else what stands on the slab."""
    ranked = sorted(nodes, key=lambda node: (not node.rigid, not node.planted, not node.beams))
    repeats = {later for _, later in cKDTree([node.joint.point for node in ranked]).query_pairs(_ONE_POINT)}
    return [node for n, node in enumerate(ranked) if n not in repeats]


def _is_wanted(start: SlabNode, end: SlabNode) -> bool:
    if any(beam in end.beams for beam in start.beams):
        return False
    if start.planted or end.planted:
        return True
    return (start.rigid and (end.rigid or not end.beams)) or (end.rigid and not start.beams)


def _frames(panel: Panel) -> bool:
    """Precast and other one-way floors make no frame with the columns."""
    return panel.element.material == "concrete" and panel.span is None


def neighbours(points: Array) -> tuple[np.ndarray, Array]:
    """The edges of the triangulation, each with the length of its dual over its own, at most 1.

    That is nil for the diagonal of a rectangular bay, so it does not matter which diagonal is drawn.
    """
    count, reach = len(points), 100 * (np.ptp(points, axis=0).max() + 1)
    far = points.mean(axis=0) + reach * np.array([(1.0, 0.1), (-0.1, 1.0), (-1.0, -0.1), (0.1, -1.0)])
    every = np.vstack([points, far])
    triangles = Delaunay(every).simplices
    corners = np.concatenate([np.roll(triangles, turn, axis=1) for turn in range(3)])
    corners = corners[(corners[:, :2] < count).all(axis=1)]
    a, b = (every[corners[:, n]] - every[corners[:, 2]] for n in (0, 1))
    cotangents = (a * b).sum(axis=1) / np.maximum(np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]), 1e-9)
    # An apex in line with the edge, and beyond it, is the next column along a ragged edge of the floor.
    halves = np.where((corners[:, 2] >= count) | (cotangents > 10), _EDGE_SHARE, np.minimum(cotangents / 2, 0.5))
    edges, which = np.unique(np.sort(corners[:, :2], axis=1), axis=0, return_inverse=True)
    return edges, np.bincount(which.ravel(), halves, len(edges)).astype(float)


def _panels_along(starts: Array, ends: Array, panels: Sequence[Panel]) -> np.ndarray:
    """The thinnest panel that each strip crosses, or -1 where it leaves the slab."""
    probes = shapely.points(np.concatenate([starts + (ends - starts) * t for t in (0.25, 0.5, 0.75)]))
    outlines = np.array([panel.outline for panel in panels], dtype=object)
    panel, probe = shapely.STRtree(probes).query(outlines, "dwithin", _OFF_THE_SLAB)
    thickness = np.array([*(panel.thickness for panel in panels), -1.0])
    found, order = np.full(len(probes), -1), np.argsort(thickness[panel], kind="stable")
    found[probe[order]] = panel[order]  # the thickest within reach, not a recess beside the strip
    along = found.reshape(3, -1)
    return along[thickness[along].argmin(axis=0), np.arange(len(starts))]
