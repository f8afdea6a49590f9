"""Files as people save them, and files that are no use."""

import math
import os
import re
import zipfile

import pytest
from pytest import approx

import ifc_ec2
from ifc_ec2.errors import InputError
from ifc_ec2.ifc import open as opening
from ifc_ec2.ifc.builder import Builder
from ifc_ec2.ifc.open import open_model
from ifc_ec2.ifc.read import kernel, meshing, read_building, selection
from ifc_ec2.settings import Settings
from tests.loads.models import box, table

TEXT = table().file.to_string().replace("'C00'", "'Stütze'")


def read(path):
    return read_building(open_model(path), Settings())


def volumes(building):
    return {element.name: element.solid and round(element.solid.volume, 6) for element in building.elements}


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        ("\n\n" + TEXT + "\n\x1a").encode(),
    ],
    ids=["utf-8", "mark", "utf-16", "utf-16 unmarked", "windows", "crlf", "cr", "padded"],
)
@pytest.mark.parametrize("name", ["modèle 1.IFC", "model.ifcZIP"])
def test_encoding_line_ending_and_name_change_nothing(tmp_path, content, name):
    path = tmp_path / name
    if name.endswith("ZIP"):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("folder/MODEL.IFC", content)
    else:
        path.write_bytes(content)
    assert volumes(read(path))["Stütze"] == approx(0.48)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("%PDF-1.7", "not an IFC file"),
        ("<?xml version='1.0'?>", "is XML"),
        ("version https://git-lfs.github.com/spec/v1", "LFS"),
        (TEXT[: len(TEXT) // 2], "cut short"),
        (TEXT.replace("'IFC4'", "'IFC9'"), "unknown schema IFC9"),
        (TEXT.replace("IFCSLAB(", "IFCFURNITURE(").replace("IFCCOLUMN(", "IFCFURNITURE("), "no structure"),
        ("PK\x03\x04 and no more", "zip file that is damaged"),
    ],
    ids=lambda value: value[:20],
)
def test_an_unusable_file_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "model.ifc").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        read(tmp_path / "model.ifc")


def test_limits_on_size_unzipped_size_and_element_count(tmp_path, monkeypatch):
    (tmp_path / "model.ifc").write_text(TEXT, encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.ifc", TEXT)
    monkeypatch.setattr(selection, "MAX_ELEMENTS", 4)
    with pytest.raises(InputError, match="5 building elements; the limit is 4"):
        read(tmp_path / "model.ifc")
    monkeypatch.setattr(opening, "MAX_FILE_BYTES", len(TEXT) - 1)
    for name, cause in (("model.ifc", "the limit"), ("model.ifczip", "unzipped")):
        with pytest.raises(InputError, match=cause):
            read(tmp_path / name)


def test_a_placement_that_refers_to_itself_or_is_nested_too_deep_is_refused():
    file = table().file
    placement = file.by_type("IfcColumn")[0].ObjectPlacement
    for _ in range(120):
        placement.PlacementRelTo = file.createIfcLocalPlacement(placement.PlacementRelTo, placement.RelativePlacement)
    with pytest.raises(InputError, match="nested more than"):
        read_building(file, Settings())
    placement.PlacementRelTo = placement
    with pytest.raises(InputError, match="refers to itself"):
        read_building(file, Settings())


def test_a_star_where_the_schema_has_none_still_meshes(tmp_path):
    (tmp_path / "model.ifc").write_text(
        TEXT.replace("'Slab',$,$", "'Slab',*,*").replace("SHAPE($,$", "SHAPE(*,*"), "utf-8"
    )
    assert volumes(read(tmp_path / "model.ifc"))["Slab"] == approx(6.4 * 4.4 * 0.2)


def test_a_broken_element_is_reported_and_the_rest_is_read():
    file = table().file
    broken = file.by_type("IfcColumn")[0]
    broken.Representation.Representations[0].Items[0].Depth = 0.0
    building = read_building(file, Settings())
    assert [name for name, volume in volumes(building).items() if not volume] == [broken.Name]
    assert [(f.code, f.severity, f.guids) for f in building.findings] == [
        ("unreadable_shape", "error", (broken.GlobalId,))
    ]


def test_nothing_passes_that_may_carry_a_slab_which_cannot_be_read():
    model = Builder()
    for level in (1, 2, 3, 4):
        model.storey(f"Level {level}", 3 * level - 3)
        for n, at in enumerate([(0.2, 0.2), (4.8, 0.2), (0.2, 4.8), (4.8, 4.8)]):
            model.column(f"Column {level}.{n}", at, 3 * level - 3, 3 * level - 0.3, (0.4, 0.4))
        slab = model.slab(f"Slab {level}", box(0, 0, 5, 5), 3 * level, 0.3)
    slab.Representation.Representations[0].Items[0].Depth = 0.0
    results = {each.name: each for each in ifc_ec2.check(model.file).elements}
    assert {name for name, each in results.items() if each.status == "pass"} == {"Slab 1", "Slab 2"}
    assert results["Column 1.0"].reason == "it may carry Slab 4, whose shape could not be read"


@pytest.mark.parametrize("name", ["Wall", "Beam", "Post"])
def test_nothing_passes_that_may_carry_a_wall_beam_or_column_which_cannot_be_read(name):
    model = Builder()
    for level in (1, 2, 3):
        model.storey(f"Level {level}", 3 * level - 3)
        for n, at in enumerate([(0.2, 0.2), (4.8, 0.2), (0.2, 4.8), (4.8, 4.8)]):
            model.column(f"Column {level}.{n}", at, 3 * level - 3, 3 * level - 0.3, (0.4, 0.4))
        model.slab(f"Slab {level}", box(0, 0, 5, 5), 3 * level, 0.3)
    broken = {
        "Wall": lambda: model.wall(name, (1, 2.5), (4, 2.5), 6, 7.2, 0.2),
        "Beam": lambda: model.beam(name, (0.4, 0.2), (4.6, 0.2), 9, (0.3, 0.5)),
        "Post": lambda: model.column(name, (2.5, 2.5), 6, 8.7, (0.3, 0.3)),
    }[name]()
    broken.Representation.Representations[0].Items[0].Depth = 0.0
    results = {each.name: each for each in ifc_ec2.check(model.file).elements}
    assert {each.name for each in results.values() if each.status == "pass"} == {"Slab 1"}
    assert results["Slab 2"].reason == f"it may carry {name}, whose shape could not be read"


def test_a_cap_which_cannot_be_read_puts_only_piles_in_doubt():
    model = Builder()
    for n, (x, y) in enumerate([(0.2, 0.2), (4.8, 0.2), (0.2, 4.8), (4.8, 4.8)]):
        model.column(f"Column {n}", (x, y), 0, 2.7, (0.4, 0.4))
        model.footing(f"Pad {n}", box(x - 1, y - 1, x + 1, y + 1), 0.0, 0.5)
    model.slab("Slab", box(0, 0, 5, 5), 3, 0.3)
    model.pile("Pile", (9, 9), -0.5, 10, (0.4, 0.4))
    cap = model.footing("Cap", box(8.5, 8.5, 9.5, 9.5), 0.0, 0.5)
    cap.Representation.Representations[0].Items[0].Depth = 0.0
    results = {each.name: each for each in ifc_ec2.check(model.file).elements}
    assert {name for name, each in results.items() if each.status != "pass"} == {"Cap", "Pile"}
    assert "it may carry Cap" in results["Pile"].reason


def test_a_reference_to_nothing_costs_its_element_and_worse_damage_is_named(tmp_path):
    (tmp_path / "lost.ifc").write_text(re.sub(r"#\d+=IFCSHAPEREPRESENTATION.*", "", TEXT, count=1), "utf-8")
    assert sum(not volume for volume in volumes(read(tmp_path / "lost.ifc")).values()) == 1
    (tmp_path / "bad.ifc").write_text(re.sub(r"(IFCCOLUMN\(.*?)#\d+", r"\1'x'", TEXT, count=1), "utf-8")
    with pytest.raises(InputError, match=r"damaged.*IfcColumn"):
        read(tmp_path / "bad.ifc")


@pytest.mark.skipif(not meshing.CAN_FORK, reason="the crash is planted in a forked child")
def test_a_crash_in_the_kernel_costs_that_element_alone(monkeypatch):
    mesh_of = kernel._mesh_of
    monkeypatch.setattr(kernel, "_mesh_of", lambda shape: os._exit(139) if shape.name == "C01" else mesh_of(shape))
    assert [name for name, volume in volumes(read_building(table().file, Settings())).items() if not volume] == ["C01"]


def test_without_fork_the_meshes_are_the_same(monkeypatch):
    file = table().file
    forked = volumes(read_building(file, Settings()))
    monkeypatch.setattr(meshing, "CAN_FORK", False)
    assert volumes(read_building(file, Settings())) == forked


def test_an_outline_with_an_arc_keeps_it():
    file = table().file
    points = file.createIfcCartesianPointList2D([(-0.2, 0.0), (0.2, 0.0), (0.0, 0.2)])
    curve = file.createIfcIndexedPolyCurve(points, [file.createIfcLineIndex((1, 2)), file.createIfcArcIndex((2, 3, 1))])
    column = file.by_type("IfcColumn")[0]
    column.Representation.Representations[0].Items[0].SweptArea = file.createIfcArbitraryClosedProfileDef(
        "AREA", None, curve
    )
    assert volumes(read_building(file, Settings()))[column.Name] == approx(3 * math.pi * 0.04 / 2, rel=0.02)


def test_a_floor_exported_as_layers_under_a_slab_with_no_body():
    model = Builder()
    slab = model.slab("Floor", box(0, 0, 5, 4), 3, 0.3, material=None)
    layers = [("Screed", 2.95, 3.0), ("Insulation", 2.9, 2.95), ("Concrete C35/45", 2.7, 2.9)]
    parts = [
        model.prism("IfcBuildingElementPart", n, box(0, 0, 5, 4), low, high, material=n) for n, low, high in layers
    ]
    file = model.file
    slab.Representation = None
    file.createIfcRelAggregates("0" * 22, None, None, None, slab, parts)
    (floor,) = read_building(file, Settings()).elements
    assert (floor.material, floor.fck, floor.core_share * 0.3) == ("concrete", 35, approx(0.2))
    assert floor.unit_weight * floor.solid.volume == approx(20 * (0.05 * 22 + 0.05 * 1 + 0.2 * 25))
