"""The layout of `results.json`. It is written, read as a baseline and published as a schema from these classes."""

from __future__ import annotations

from typing import Any, Literal

import msgspec

from ifc_ec2.model.elements import Kind, Material
from ifc_ec2.record import Status
from ifc_ec2.results.gate import Comparison, Waived

FORMAT = 1
XYZ = tuple[float, float, float]


class Load(msgspec.Struct):
    """Characteristic permanent and imposed load."""

    G_kN: float
    Q_kN: float


class TakedownLoad(msgspec.Struct):
    """What an element hands down by tributary areas, and the floor area that bears directly on it."""

    area_m2: float
    G_kN: float
    Q_kN: float


class Totals(msgspec.Struct):
    """applied = grounded + unsupported."""

    applied: Load
    grounded: Load
    unsupported: Load


class CheckEntry(msgspec.Struct):
    """One comparison of an effect with its resistance or limit. Keys of `values` end in their unit."""

    name: str
    clause: str
    location: str
    status: Status
    utilisation: float | None
    values: dict[str, Any] = {}
    reason: str | None = None


class Listed(msgspec.Struct, kw_only=True):
    guid: str
    name: str
    ifc_class: str
    centre_m: XYZ | None = None  # of its bounding box, in the file's coordinates
    extent_m: XYZ | None = None  # of that box, along the building's own axes

    @property
    def label(self) -> str:
        return self.name or f"{self.ifc_class} {self.guid}"


class IgnoredEntry(Listed, kw_only=True):
    """An element of a structural class that is not structure."""

    reason: str


class ElementEntry(Listed, kw_only=True):
    """One structural IFC element."""

    storey: str
    kind: Kind
    material: Material
    status: Status
    reason: str | None
    utilisation: float | None
    section_utilisation: float | None
    governing: str | None
    clause: str | None = None
    remedy: str | None
    waiver: str | None = None
    step_id: int | None = None  # only where its GlobalId is not unique
    size: str = ""
    grade: str | None = None
    volume_m3: float = 0.0
    supported_by: list[str]
    takedown: TakedownLoad
    elastic: Load | None
    reinforcement: dict[str, str]
    details: dict[str, float | None] = {}
    checks: list[CheckEntry]


class FindingEntry(msgspec.Struct):
    """Something about the model that is not the result of one member's check."""

    code: str
    severity: Literal["error", "warning", "info"]
    guids: list[str]
    message: str


class BuildingEntry(msgspec.Struct):
    """A calculation for the building as a whole."""

    name: str
    check: str
    status: Status
    utilisation: float | None
    values: dict[str, Any]
    checks: list[CheckEntry]


class Document(msgspec.Struct, kw_only=True):
    """The results of one run of ifc-ec2 check."""

    format: Literal[1]
    status: Literal["pass", "fail", "incomplete"]
    annex: str = ""
    fyk_MPa: float | None = None
    totals: Totals
    elements: list[ElementEntry]
    ignored: list[IgnoredEntry]
    findings: list[FindingEntry]
    assumptions: list[str]
    building: list[BuildingEntry] = []
    bases: list[dict[str, Any]] = []
    waivers: list[Waived] = []
    comparison: Comparison | None = None

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"

    def without_checks(self) -> Document:
        """They are most of it, and property sets do not hold them."""
        return msgspec.structs.replace(self, elements=[msgspec.structs.replace(e, checks=[]) for e in self.elements])

    def to_dict(self) -> dict[str, Any]:
        return msgspec.json.decode(msgspec.json.encode(self), type=dict[str, Any])
