"""Slabs and beams whose section changes along the span are not judged by their stoutest part."""

import pytest
import shapely
from pytest import approx

import ifc_ec2
from ifc_ec2.ifc.builder import Builder
from tests.loads.models import box

FACES = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def wedge(model, name, xs, soffits, tops, width=6):
    rim = [(0, 0), (1, 0), (1, width), (0, width)]
    model.mesh("IfcSlab", name, [(xs[end], y, levels[end]) for levels in (soffits, tops) for end, y in rim], FACES)


def results_of(model):
    return {each.name: each for each in ifc_ec2.check(model.file).elements}


def balcony(root, tip):
    model = Builder()
    model.storey("Ground", 0)
    for x in (-5, 0):
        model.wall(f"Wall {x}", (x, 0), (x, 6), 0, 2.7, 0.25)
    model.slab("Floor", box(-5.125, 0, 0.125, 6), 3, 0.3)
    wedge(model, "Balcony", (0.125, 3), (3 - root, 3 - tip), (3, 3))
    return results_of(model)["Balcony"]


@pytest.mark.parametrize(("root", "tip", "status"), [(0.3, 0.12, "pass"), (0.12, 0.3, "fail")])
def test_a_tapered_balcony_needs_its_depth_at_the_root(root, tip, status):
    found = balcony(root, tip)
    assert found.status == status
    assert found.volume_m3 == approx(2.875 * 6 * 0.21, rel=0.01)
    assert found.size == "120 to 264 thick"


def test_a_roof_laid_to_falls_is_nowhere_taken_as_thicker_than_it_is():
    model = Builder()
    model.storey("Ground", 0)
    for n, at in enumerate([(x, y) for x in (0.2, 6, 11.8) for y in (0.2, 5.8)]):
        model.column(f"Column {n}", at, 0, 3, (0.4, 0.4))
    wedge(model, "Roof", (0, 12), (3, 3), (3.25, 3.4))
    roof = results_of(model)["Roof"]
    (floor,) = roof.members
    assert roof.status == "pass"
    assert roof.volume_m3 == approx(72 * 0.325, rel=1e-3)
    for panel in floor.panels:
        thinnest = min(panel.top.at(x, y) for x, y in shapely.get_coordinates(panel.outline)) - 3
        assert panel.thickness == approx(thinnest, abs=1e-3)


def stepped_beam(*parts):
    model = Builder()
    model.storey("Ground", 0)
    for y in (0, 4):
        for x in (0, 9):
            model.column(f"Column {x} {y}", (x, y), 0, 3, (0.3, 0.3))
        for n, (start, end, h) in enumerate(parts):
            model.beam(f"Beam {y} {n}", (start, y), (end, y), 3, (0.4, h))
    model.slab("Slab", box(-0.2, -0.2, 9.2, 4.2), 3, 0.15)
    results = results_of(model)
    return [results[f"Beam 0 {n}"] for n in range(len(parts))]


def test_a_deep_middle_does_not_vouch_for_a_shallow_beam():
    assert stepped_beam((0, 9, 0.35))[0].status == "fail"
    end, _, _ = stepped_beam((0, 3.8, 0.35), (3.8, 5.2, 0.55), (5.2, 9, 0.35))
    assert end.status == "not_checked"
    assert "deflect" in end.reason


def test_a_shallow_part_passes_where_it_would_do_for_the_whole_span():
    shallow, deep = stepped_beam((0, 3.5, 0.55), (3.5, 9, 0.7))
    assert (shallow.status, deep.status) == ("pass", "pass")
    assert any(check.name == "span/depth" for check in shallow.checks)


def test_a_short_shallow_end_does_not_answer_for_the_span():
    assert [part.status for part in stepped_beam((0, 0.8, 0.35), (0.8, 9, 0.6))] == ["pass", "pass"]


@pytest.mark.parametrize(
    ("width", "filled", "status"), [(0.3, False, "not_checked"), (0.3, True, "pass"), (0.08, False, "pass")]
)
def test_a_hole_down_through_a_beam(width, filled, status):
    model = Builder()
    model.storey("Ground", 0)
    for y in (0, 5):
        for x in (0, 8):
            model.column(f"Column {x} {y}", (x, y), 0, 3, (0.4, 0.4))
        beam = model.beam(f"Beam {y}", (0, y), (8, y), 3, (0.4, 0.6))
    model._opening(beam, model._plate(box(0.6, 5 - width / 2, 1.0, 5 + width / 2), 3.1, 1))
    if filled:
        model.column("Post", (0.8, 5), 2.4, 4, (0.4, width))
    model.slab("Slab", box(-0.2, -0.2, 8.2, 5.2), 3, 0.2)
    found = results_of(model)["Beam 5"]
    assert found.status == status
    assert status == "pass" or "only 100 mm wide" in found.reason
