"""A voided slab that is drawn solid must not pass as a solid one."""

import pytest

import ifc_ec2
from ifc_ec2.ifc.builder import Builder
from ifc_ec2.ifc.read import void_formers
from tests.loads.models import box


def two_floors(name="Upper", formers=(), depth=0.3, **given):
    model = Builder()
    for level, slab in ((3, "Lower"), (6, name)):
        model.storey(f"Level {level}", level - 3)
        for n, at in enumerate([(0.2, 0.2), (4.8, 0.2), (0.2, 4.8), (4.8, 4.8)]):
            model.column(f"Column {level}.{n}", at, level - 3, level - depth, (0.4, 0.4))
        model.slab(slab, box(0, 0, 5, 5), level, depth, ec2=given if slab == name else {})
    for n, outline in enumerate(formers):
        model.prism("IfcBuildingElementProxy", f"Casetón {n}", outline, 6 - depth, 5.95, material="Polystyrene")
    results = {each.name: each for each in ifc_ec2.check(model.file).elements}
    return results["Lower"], results[name]


GRID = [box(x, y, x + 0.6, y + 0.6) for x in (1.5, 2.2, 2.9) for y in (1.5, 2.2, 2.9)]


@pytest.mark.parametrize("formers", [GRID, [box(1, 1, 4, 4)]], ids=["one by one", "as a field"])
def test_only_the_slab_that_holds_formers_is_in_doubt(formers):
    lower, upper = two_floors(formers=formers)
    assert (lower.status, upper.status) == ("pass", "not_checked")
    assert "void_mm" in upper.reason


def test_formers_beside_a_slab_leave_it_solid():
    assert two_floors(formers=[box(5, 1, 5.6, 1.6), box(5, 2, 9, 4)])[1].status == "pass"


def test_a_sample_of_many_formers_is_enough(monkeypatch):
    monkeypatch.setattr(void_formers, "_MOST_MESHED", 3)
    assert two_floors(formers=GRID)[1].status == "not_checked"
    assert len(void_formers.to_mesh(range(1000))) <= 3


@pytest.mark.parametrize("name", ["WAFFLE SLAB 300", "Forjado reticular", "Laje nervurada", "Hohlkörperdecke"])
def test_a_name_is_enough(name):
    assert two_floors(name)[1].status == "not_checked"


@pytest.mark.parametrize("given", [{"void_mm": 0}, {"void_mm": 150, "void_factor": 0.6}])
def test_the_engineer_settles_it(given):
    assert two_floors("Waffle slab", GRID, **given)[1].status == "pass"


def test_what_fails_as_a_solid_slab_still_fails():
    assert two_floors("Waffle slab", depth=0.11)[1].status == "fail"
