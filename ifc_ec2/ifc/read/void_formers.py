"""Finds the slabs that are drawn solid, though their names or the void formers inside them say otherwise."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ifc_ec2.ifc.read import vocabulary as words
from ifc_ec2.ifc.read.kernel import Mesh
from ifc_ec2.model.elements import Element, Frame
from ifc_ec2.model.words import plain

_MOST_MESHED = 500
_ONE_FORMER = 2.0  # m; a larger element is a field of them


def to_mesh(formers: Sequence[Any]) -> list[Any]:
    """A building may hold a hundred thousand, and a few in each slab are enough to tell."""
    return list(formers[:: 1 + len(formers) // _MOST_MESHED])


def with_voids_marked(elements: Sequence[Element], formers: Sequence[Mesh], frame: Frame) -> list[Element]:
    places = frame.to_local(np.concatenate([np.empty((0, 3)), *map(_places, formers)]))
    return [replace(e, is_voided=True) if _is_voided(e, places) else e for e in elements]


def _places(former: Mesh) -> NDArray[np.float64]:
    if np.ptp(former.vertices, axis=0).max() < _ONE_FORMER:
        return former.vertices.mean(axis=0, keepdims=True)
    return np.asarray(former.vertices[former.faces].mean(axis=1))


def _is_voided(element: Element, places: NDArray[np.float64]) -> bool:
    if element.kind != "slab" or element.material != "concrete" or element.solid is None:
        return False
    if words.VOIDED_SLAB.search(plain(f"{element.name} {element.type_name}")):
        return True
    x, y, _ = places[(places[:, 2] > element.solid.bottom) & (places[:, 2] < element.solid.top)].T
    return bool(len(x) and shapely.contains_xy(element.solid.plan.buffer(-0.02), x, y).any())
