"""Columns and walls with less concrete somewhere than the section that was designed."""

import pytest

import ifc_ec2
from ifc_ec2.ifc.builder import Builder
from tests.loads.models import box

FACES = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def ring(a, b, level):
    return [(7 + x * a / 2, 7 + y * b / 2, level) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def floor_with_no_middle_support():
    model = Builder()
    model.storey("Ground", 0)
    for at in [(x, y) for x in (0, 7, 14) for y in (0, 7, 14) if (x, y) != (7, 7)]:
        model.column(f"Column {at}", at, 0, 3, (0.6, 0.6))
    model.slab("Slab", box(-0.3, -0.3, 14.3, 14.3), 3.6, 0.6, ec2={"imposed_kPa": 25})
    return model


def cut(model, element, outline, bottom, top):
    model._opening(element, model._plate(outline, top, top - bottom))


def middle(model):
    return next(each for each in ifc_ec2.check(model.file).elements if each.name == "Middle")


@pytest.mark.parametrize(("depth", "status"), [(0.3, "not_checked"), (0.02, "pass")])
def test_a_chase_across_a_column(depth, status):
    model = floor_with_no_middle_support()
    cut(model, model.column("Middle", (7, 7), 0, 3, (0.5, 0.5)), box(6, 7.25 - depth, 8, 8), 2.5, 2.7)
    found = middle(model)
    assert found.status == status
    assert status == "pass" or "40 %" in found.reason


def test_a_notch_that_another_member_fills_is_no_loss():
    model = floor_with_no_middle_support()
    cut(model, model.column("Middle", (7, 7), 0, 3, (0.5, 0.5)), box(6, 6.95, 8, 8), 0.3, 0.5)
    model.prism("IfcStairFlight", "Step", box(6, 6.95, 8, 7.6), 0.3, 0.5)
    assert middle(model).status == "pass"


@pytest.mark.parametrize(("foot", "head", "status"), [(0.1, 0.5, "not_checked"), (0.36, 0.28, "pass")])
def test_a_tapered_wall(foot, head, status):
    model = floor_with_no_middle_support()
    model.mesh("IfcWall", "Middle", ring(2, foot, 0) + ring(2, head, 3), FACES)
    assert middle(model).status == status


@pytest.mark.parametrize(("left", "right", "status"), [(6.1, 7.9, "not_checked"), (6.9, 7.1, "pass")])
def test_a_niche_counts_over_a_metre_of_wall(left, right, status):
    model = floor_with_no_middle_support()
    cut(model, model.wall("Middle", (6, 7), (8, 7), 0, 3, 0.3), box(left, 6.93, right, 8), 0.5, 2.5)
    assert middle(model).status == status
