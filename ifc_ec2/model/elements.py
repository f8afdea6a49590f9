"""The building as it was read: one record for each IFC element that matters."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ifc_ec2.model.element_input import ElementInput
from ifc_ec2.model.solid import Solid

Kind = Literal["slab", "beam", "column", "wall", "footing", "pile"]
Severity = Literal["error", "warning", "info"]
Material = Literal["concrete", "steel", "timber", "masonry", "other"]


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    guids: tuple[str, ...]
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Element:
    step_id: int  # in the file, where GlobalIds may repeat
    guid: str
    name: str
    ifc_class: str
    storey: str
    kind: Kind | None  # None for what can only be load: stairs, curtain walls
    material: Material
    solid: Solid | None  # None where the shape could not be read
    structural: bool = True
    reason: str = ""  # why it is, or is not, structure
    in_reserve: bool = False  # not structure, unless something turns out to need it
    unit_weight: float = 25.0  # kN/m³ of the whole solid, all its layers together
    core_share: float = 1.0  # the part of a layered wall's or slab's thickness that carries load
    fck: float | None = None  # MPa, where the model names a grade
    material_name: str = ""
    type_name: str = ""
    predefined_type: str = ""
    is_roof: bool = False
    is_stair: bool = False  # a flight, or a landing
    material_assumed: bool = False
    named_on_ground: bool = False  # its name calls it a raft or a ground-bearing slab
    given: ElementInput = field(default_factory=ElementInput)
    is_voided: bool = False  # by its name or by void formers inside it, whatever its own shape

    @property
    def body(self) -> Solid:
        """The solid of an element that is known to have one."""
        assert self.solid is not None
        return self.solid

    @property
    def label(self) -> str:
        return self.name or f"{self.ifc_class} {self.guid}"

    def __repr__(self) -> str:
        return f"<{self.ifc_class} {self.label}>"


def finding_about(elements: Iterable[Element], code: str, severity: Severity, what: str) -> Finding:
    """One finding for many elements, which names the first few."""
    unique = list(dict.fromkeys(elements))
    more = f" and {len(unique) - 3} more" if len(unique) > 3 else ""
    names = ", ".join(element.label for element in unique[:3])
    return Finding(code, severity, tuple(element.guid for element in unique), f"{what}: {names}{more}.")


@dataclass(frozen=True, eq=False)
class Space:
    guid: str
    name: str  # every word that the model has for it
    solid: Solid
    given: ElementInput = field(default_factory=ElementInput)


@dataclass(frozen=True, eq=False)
class Frame:
    """The local frame: turned about z to lie along the structure, and moved near it. Levels are the file's own."""

    origin: tuple[float, float] = (0.0, 0.0)
    angle: float = 0.0  # radians, from the file's x axis to the local one

    def to_local(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """Points (n, 2) or (n, 3) in the file's coordinates, in metres."""
        moved = np.array(points, dtype=float)
        moved[:, :2] = (moved[:, :2] - self.origin) @ self._axes.T
        return moved

    def to_file(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        moved = np.array(points, dtype=float)
        moved[:, :2] = moved[:, :2] @ self._axes + self.origin
        return moved

    @property
    def _axes(self) -> NDArray[np.float64]:
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return np.array([[cos, sin], [-sin, cos]])


@dataclass(frozen=True, eq=False)
class Building:
    name: str
    schema: str
    frame: Frame
    elements: tuple[Element, ...]
    spaces: tuple[Space, ...] = ()
    findings: tuple[Finding, ...] = ()
    assumptions: tuple[str, ...] = ()
    borrowed: tuple[Element, ...] = ()  # from another file, as load only
    datum: float = 0.0  # the level of the building's own zero
