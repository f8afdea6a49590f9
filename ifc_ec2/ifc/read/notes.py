"""Findings about what could not be read, or was read with doubt."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ifc_ec2.ifc.read.attributes import linked, optional
from ifc_ec2.ifc.read.kernel import Mesh
from ifc_ec2.ifc.read.selection import Selection
from ifc_ec2.model.elements import Element, Finding, finding_about


def findings(
    model: Any, selection: Selection, elements: Sequence[Element], meshes: dict[int, Mesh], spaces_read: int
) -> Iterator[Finding]:
    for item, element in zip(selection.chosen, elements, strict=True):
        if not item.bodies and _is_axis_only(item.entity):
            yield finding_about([element], "unreadable_shape", "warning", "Exported with no solid, so it is left out")
        elif element.solid is None:
            message = f"The shape of {element.label} could not be read: its weight is missing, and it carries nothing."
            yield Finding("unreadable_shape", "error" if element.structural else "warning", (element.guid,), message)
        elif (mesh := meshes.get(element.step_id)) and mesh.fault:
            yield finding_about([element], "unreadable_shape", "warning", f"Taken as solid, since {mesh.fault}")
    if broken := [e for e in elements if e.structural and e.solid and not e.solid.is_closed]:
        yield finding_about(broken, "broken_mesh", "info", "Measured by level cuts, since the mesh is not closed")
    counts = Counter(element.guid for element in elements)
    if shared := [element for element in elements if counts[element.guid] > 1]:
        yield finding_about(shared, "shared_guid", "warning", "GlobalId used by more than one element")
    if unread := len(selection.spaces) - spaces_read:
        message = f"The shapes of {unread} spaces could not be read; their floors take the default imposed load."
        yield Finding("unreadable_shape", "warning", (), message)
    if selection.passed_over:
        message = f"{len(selection.passed_over)} proxy elements have no structural name or material, and weigh nothing."
        yield Finding("proxy_not_read", "info", tuple(e.GlobalId for e in selection.passed_over[:50]), message)
    if selection.void_formers:
        message = (
            f"The model holds {len(selection.void_formers)} void formers, which are not taken out of the slabs. "
            "Give the slabs that hold them void_mm, void_factor and self_weight_kPa."
        )
        yield Finding("void_formers", "warning", (), message)
    lengths = {
        (unit.Name, optional(unit, "Prefix"))
        for assignment in model.by_type("IfcUnitAssignment")
        for unit in linked(assignment, "Units")
        if optional(unit, "UnitType") == "LENGTHUNIT"
    }
    if len(lengths) != 1:
        message = f"The model declares {len(lengths) or 'no'} length units: check the sizes in the results."
        yield Finding("length_unit", "warning", (), message)


def _is_axis_only(entity: Any) -> bool:
    """As exporters write a member that joins have cut away entirely."""
    return bool(linked(entity.Representation, "Representations"))
