"""Chooses the entities to read, so that furniture and services cost nothing, and refuses a model past the limits."""

from __future__ import annotations

from typing import Any, NamedTuple

from ifc_ec2.errors import InputError
from ifc_ec2.ifc.read import vocabulary as words
from ifc_ec2.ifc.read.attributes import linked, optional, text_of
from ifc_ec2.ifc.read.materials import MaterialReader
from ifc_ec2.ifc.read.properties import parts_of, whole_of
from ifc_ec2.model.elements import Kind
from ifc_ec2.model.words import plain

MAX_ELEMENTS = 200_000
MAX_NESTING = 100

KINDS: dict[str, Kind] = {"IfcSlab": "slab", "IfcBeam": "beam", "IfcColumn": "column", "IfcWall": "wall"}
KINDS |= {"IfcFooting": "footing", "IfcPile": "pile", "IfcRoof": "slab", "IfcRamp": "slab", "IfcRampFlight": "slab"}
_LOADS = ("IfcStair", "IfcStairFlight", "IfcPlate", "IfcChimney", "IfcCurtainWall")
_NO_BODY = ("axis", "box", "footprint", "annotation")
_BY_SHAPE = ("IfcMember", "IfcBuildingElementProxy")


class Chosen(NamedTuple):
    entity: Any
    kind: Kind | None
    by_shape: bool
    bodies: list[Any]  # itself, or the layers that it was exported as


class Selection(NamedTuple):
    chosen: list[Chosen]
    spaces: list[Any]
    passed_over: list[Any]  # proxies that nothing shows to be structure
    void_formers: list[Any]


def choose(model: Any, materials: MaterialReader) -> Selection:
    selection = Selection([], [space for space in model.by_type("IfcSpace") if _has_body(space)], [], [])
    entities = [(e, name) for name in (*KINDS, *_LOADS, *_BY_SHAPE) for e in _instances(model, name)]
    if len(entities) > MAX_ELEMENTS:
        raise InputError(f"the model has {len(entities):,} building elements; the limit is {MAX_ELEMENTS:,}")
    for entity, name in sorted(entities, key=lambda pair: pair[0].id()):
        bodies = [entity] if _has_body(entity) else _layers(entity)
        if name in _BY_SHAPE:
            if bodies:
                _choose_loose(entity, bodies, materials, selection)
        elif bodies or (name in KINDS and entity.Representation and not any(map(_has_body, parts_of(entity)))):
            selection.chosen.append(Chosen(entity, KINDS.get(name), False, bodies))
    bodies = [body for item in selection.chosen for body in item.bodies]
    _refuse_endless(bodies + selection.spaces + selection.void_formers)
    return selection


def count_members(model: Any) -> int:
    return sum(len(model.by_type(name)) for name in KINDS)


def _instances(model: Any, name: str) -> list[Any]:
    return [] if name == "IfcChimney" and model.schema == "IFC2X3" else model.by_type(name)


def _has_body(entity: Any) -> bool:
    shapes = linked(entity.Representation, "Representations")
    return any(text_of(optional(shape, "RepresentationIdentifier")).lower() not in _NO_BODY for shape in shapes)


def _layers(entity: Any) -> list[Any]:
    return [part for part in parts_of(entity) if part.is_a("IfcBuildingElementPart") and _has_body(part)]


def _choose_loose(entity: Any, bodies: list[Any], materials: MaterialReader, selection: Selection) -> None:
    """A member or proxy is read where its material or name shows it to be structure."""
    whole = whole_of(entity)
    if whole is not None and whole.is_a("IfcCurtainWall"):
        return
    name = f"{text_of(entity.Name)} {text_of(entity.ObjectType)}"
    if whole is not None and whole.is_a("IfcStair"):
        selection.chosen.append(Chosen(entity, None, False, bodies))
    elif words.VOID_FORMER.search(plain(name)):
        selection.void_formers.append(entity)
    elif entity.is_a("IfcMember"):
        selection.chosen.append(Chosen(entity, None, True, bodies))
    else:
        found = [layer.substance for layer in materials.layers(entity)] + [words.substance_named(name)]
        if words.CONCRETE in found or words.MEMBER.search(plain(name)):
            selection.chosen.append(Chosen(entity, None, True, bodies))
        else:
            selection.passed_over.append(entity)


def _refuse_endless(products: list[Any]) -> None:
    """The kernel would follow a placement that refers to itself for ever."""
    depths: dict[int, int] = {}
    for product in products:
        chain: list[int] = []
        placement = product.ObjectPlacement
        while placement is not None and placement.id() not in depths and len(chain) <= MAX_NESTING:
            if placement.id() in chain:
                raise InputError(f"placement #{placement.id()} of {product.is_a()} {product.GlobalId} refers to itself")
            chain.append(placement.id())
            placement = optional(placement, "PlacementRelTo")
        above = 0 if placement is None else depths.get(placement.id(), 0)
        depths.update({step_id: above + n for n, step_id in enumerate(reversed(chain), 1)})
        if above + len(chain) > MAX_NESTING:
            raise InputError(f"the placement of {product.GlobalId} is nested more than {MAX_NESTING} deep")
