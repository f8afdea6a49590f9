"""Reads a building from an IFC file that nobody prepared for us."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np
import shapely

from ifc_ec2.errors import InputError
from ifc_ec2.ifc.read import notes, void_formers
from ifc_ec2.ifc.read.attributes import blaming_damage, optional, text_of
from ifc_ec2.ifc.read.classify import Record, classify
from ifc_ec2.ifc.read.frame import frame_of
from ifc_ec2.ifc.read.kernel import Mesh
from ifc_ec2.ifc.read.materials import Layer, MaterialReader, makeup
from ifc_ec2.ifc.read.meshing import Meshing
from ifc_ec2.ifc.read.overrides import Overrides
from ifc_ec2.ifc.read.properties import PropertyReader, storey_name, type_of, whole_of
from ifc_ec2.ifc.read.selection import Chosen, choose
from ifc_ec2.model.elements import Building, Element, Frame, Space
from ifc_ec2.model.solid import Solid
from ifc_ec2.settings import Settings

MAX_EXTENT = 5000.0  # m
MAX_TRIANGLES = 500_000  # in one element


def read_building(model: Any, settings: Settings, frame: Frame | None = None) -> Building:
    """With a `frame`, the model is read beside another and need hold no structure."""
    with blaming_damage(model):
        return _read(model, settings, frame)


def _read(model: Any, settings: Settings, frame: Frame | None) -> Building:
    materials, properties = MaterialReader(model), PropertyReader()
    selection = choose(model, materials)
    if frame is None and not any(item.bodies and (item.kind or item.by_shape) for item in selection.chosen):
        raise InputError(_no_structure(model))
    formers = void_formers.to_mesh(selection.void_formers)
    meshed = [body for item in selection.chosen for body in item.bodies] + selection.spaces + formers
    with Meshing(model, [entity.id() for entity in meshed]) as meshing:
        wanted = {item.entity.id() for item in selection.chosen} | {space.id() for space in selection.spaces}
        overrides = Overrides(model, settings, wanted)
        records = [_record(item, materials, properties, overrides) for item in selection.chosen]
        rooms = [(room, overrides.given(room, properties.stated(room).given)) for room in selection.spaces]
        meshes = {n: mesh for n, mesh in meshing.finish().items() if len(mesh.faces) <= MAX_TRIANGLES}

    if frame is None:
        frame = _frame(
            [meshes.get(b.id()) for item in selection.chosen if item.kind or item.by_shape for b in item.bodies]
        )
    flagged = {record.class_kind for record in records if record.stated.load_bearing}
    elements = [
        _element(item, record, meshes, frame, materials, record.class_kind in flagged)
        for item, record in zip(selection.chosen, records, strict=True)
    ]
    elements = void_formers.with_voids_marked(elements, [meshes[f.id()] for f in formers if f.id() in meshes], frame)
    spaces = [
        Space(room.GlobalId, _room_words(room), solid, given)
        for room, given in rooms
        if (solid := _solid([meshes.get(room.id())], frame))
    ]
    project = next(iter(model.by_type("IfcProject")), None)
    return Building(
        name=text_of(project and project.Name),
        schema=model.schema,
        frame=frame,
        elements=tuple(elements),
        spaces=tuple(spaces),
        findings=(*overrides.findings, *notes.findings(model, selection, elements, meshes, len(spaces))),
        datum=_datum(model),
    )


def _no_structure(model: Any) -> str:
    message = "the model holds no structure: no slab, beam, column, wall, footing or pile with a shape"
    if model.by_type("IfcStructuralMember"):
        return f"{message}. It is an analytical model; export the physical one"
    return message


def _record(item: Chosen, materials: MaterialReader, properties: PropertyReader, overrides: Overrides) -> Record:
    entity, whole, its_type = item.entity, whole_of(item.entity), type_of(item.entity)
    stated = properties.stated(entity)
    layers = materials.layers(entity)
    if whole is not None:
        stated, layers = properties.stated(whole).overlaid(stated), layers or materials.layers(whole)
    name = text_of(entity.Name)
    type_name = text_of(its_type and its_type.Name) or text_of(entity.ObjectType)
    types = (text_of(optional(owner, "PredefinedType")) for owner in (entity, its_type))
    predefined = next((found for found in types if found not in ("", "NOTDEFINED")), "")
    classes = {entity.is_a(), whole.is_a() if whole is not None else ""}
    return Record(
        step_id=entity.id(),
        guid=text_of(entity.GlobalId),
        name=name,
        ifc_class=entity.is_a(),
        storey=storey_name(entity),
        class_kind=item.kind,
        type_name=type_name,
        predefined_type=predefined,
        stated=stated,
        makeup=makeup(layers, [stated.material_name, type_name, name]),
        given=overrides.given(entity, stated.given),
        is_roof=predefined == "ROOF" or "IfcRoof" in classes,
        is_stair=predefined == "LANDING" or bool(classes & {"IfcStair", "IfcStairFlight"}),
        by_shape=item.by_shape,
    )


def _element(
    item: Chosen, record: Record, meshes: dict[int, Mesh], frame: Frame, materials: MaterialReader, flag_is_used: bool
) -> Element:
    solid = _solid([meshes.get(body.id()) for body in item.bodies], frame)
    if solid and item.bodies != [item.entity]:
        layers = [
            layer._replace(share=part.volume)
            for body in item.bodies
            if (part := _solid([meshes[body.id()]], frame))
            for layer in materials.layers(body)[:1] or [Layer("", None, 0.0, None)]
        ]
        if any(layer.substance for layer in layers):
            record = replace(record, makeup=makeup(layers, [record.type_name, record.name]))
    return classify(record, solid, flag_is_used)


def _frame(meshes: Sequence[Mesh | None]) -> Frame:
    found = [mesh for mesh in meshes if mesh]
    if not found:
        raise InputError(
            "none of the model's slabs, beams, columns, walls, footings or piles has a shape that can be read"
        )
    sizes = [float(np.ptp(mesh.vertices, axis=0).max()) for mesh in found]
    if not 0.05 <= np.median(sizes) <= 300:
        raise InputError(f"a typical element is {np.median(sizes):.3g} m long: the model's length unit must be wrong")
    middle = np.median([mesh.vertices[0] for mesh in found], axis=0)
    return frame_of([mesh for mesh in found if np.abs(mesh.vertices - middle).max() < MAX_EXTENT] or found)


def _solid(meshes: Sequence[Mesh | None], frame: Frame) -> Solid | None:
    """None unless every part was meshed, and together they have a volume and a plausible size."""
    found = [mesh for mesh in meshes if mesh]
    if not found or len(found) < len(meshes):
        return None
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in found])
    faces = np.concatenate([mesh.faces + start for mesh, start in zip(found, starts, strict=False)])
    vertices = np.round(frame.to_local(np.concatenate([mesh.vertices for mesh in found])), 5) + 0.0
    solid = Solid(vertices, faces.astype(np.int32))
    try:
        usable = np.ptp(vertices, axis=0).max() < MAX_EXTENT and solid.volume > 1e-9 and solid.plan.area > 1e-8
    except shapely.errors.GEOSException:
        return None
    return solid if usable else None


def _room_words(room: Any) -> str:
    its_type = type_of(room)
    names = (room.LongName, room.Name, room.ObjectType, its_type and its_type.Name, optional(room, "PredefinedType"))
    return " ".join(dict.fromkeys(filter(None, map(text_of, names))))


def _datum(model: Any) -> float:
    for owner in (*model.by_type("IfcBuilding"), *model.by_type("IfcSite")):
        if owner.ObjectPlacement is not None:
            try:
                level = ifcopenshell.util.placement.get_local_placement(owner.ObjectPlacement)[2, 3]
            except (AttributeError, RecursionError, TypeError, ValueError):
                continue
            return round(float(level * ifcopenshell.util.unit.calculate_unit_scale(model)), 5)
    return 0.0
