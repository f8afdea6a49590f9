"""Expected loads come from statics, worked in each test."""

import math

import pytest
from pytest import approx

from ifc_ec2.ifc.builder import Builder
from ifc_ec2.loads.vector import G
from ifc_ec2.model.members import Column, Floor
from tests.loads.models import Carried, box, storeys, table

AREA = 6.4 * 4.4
COLUMN = 0.16 * 3.0 * 25


def test_four_columns_share_a_slab_equally():
    carried = Carried(table())
    assert carried.Q("C00") == approx(AREA / 4, rel=1e-3)
    assert carried.G("C11") == approx(AREA * 5 / 4 + COLUMN, rel=1e-3)


def test_an_opening_unloads_only_the_column_whose_area_it_is_in():
    carried = Carried(table(openings=[box(1, 0.5, 2, 1.5)]))
    assert carried.Q("C00") == approx(AREA / 4 - 1, rel=1e-3)
    assert carried.Q("C10") == approx(AREA / 4, rel=1e-3)


def test_a_column_through_floors_is_lifts_and_shared_concrete_weighs_once():
    carried = Carried(storeys(count=3))
    assert [z for lift in carried.members("C00") for z in (lift.top, lift.bottom)] == approx([9.4, 6.4, 6.2, 3.2, 3, 0])
    assert carried.G("C00") == approx(3 * (AREA * 5 / 4 + COLUMN), rel=1e-3)


def frame_of_beams(top=3.2, depth=0.5):
    model = table(slab=False)
    for name, start, end in [
        ("S", (0, 0), (6, 0)),
        ("N", (0, 4), (6, 4)),
        ("W", (0, 0), (0, 4)),
        ("E", (6, 0), (6, 4)),
    ]:
        model.beam(name, start, end, top, (0.4, depth))
    return model


def test_a_slab_on_four_beams_loads_them_by_trapezoids_and_triangles():
    model = frame_of_beams()
    model.slab("Slab", box(-0.2, -0.2, 6.2, 4.2), 3.2, 0.2)
    carried = Carried(model)
    assert carried.Q("W") == approx(3.6**2 / 4 + 0.4 * 3.6, rel=0.03)
    assert carried.Q("S") == approx((5.6 + 2.0) / 2 * 1.8 + 0.4 * 5.6, rel=0.03)
    assert carried.takedown.applied[G] == approx(25 * (AREA * 0.2 + 2 * (5.6 + 3.6) * 0.4 * 0.3) + 4 * COLUMN, rel=1e-3)


@pytest.mark.parametrize(
    ("beam_top", "depth", "slab"),
    [(3.2, 0.5, box(-0.2, -0.2, 6.2, 4.2)), (3.0, 0.3, box(-0.2, -0.2, 6.2, 4.2)), (3.2, 0.5, box(0.2, 0.2, 5.8, 3.8))],
    ids=["overlapping", "cut by the slab", "slab stops at the faces"],
)
def test_a_beam_is_as_deep_and_the_floor_as_large_however_they_are_joined(beam_top, depth, slab):
    model = frame_of_beams(beam_top, depth)
    model.slab("Slab", slab, 3.2, 0.2)
    carried = Carried(model)
    assert carried.member("S").depth == approx(0.5)
    assert carried.member("Slab").outline.area == approx(AREA, rel=0.02)


def test_a_secondary_beam_rests_on_the_primaries_by_the_lever_rule():
    model = frame_of_beams()
    model.beam("Secondary", (2, 0.2), (2, 3.8), 3.2, (0.3, 0.4), ec2={"Qk_kN": 60.0})
    carried = Carried(model)
    assert carried.supports("Secondary") == ["N", "S"]
    assert (carried.Q("C00"), carried.Q("C10")) == approx((20, 10), rel=0.02)


def test_a_beam_in_pieces_is_one_and_its_overhang_levers_the_support_behind():
    model = Builder()
    for name, x in (("Back", 0), ("Front", 6)):
        model.column(name, (x, 0), 0, 3.2, (0.4, 0.4))
    model.beam("Span", (-0.2, 0), (5.8, 0), 3.2, (0.4, 0.6))
    model.beam("Overhang", (6.2, 0), (8.2, 0), 3.2, (0.4, 0.6))
    model.column("Post", (8, 0), 3.2, 5, (0.4, 0.4), ec2={"Qk_kN": 30.0})
    carried = Carried(model)
    assert carried.member("Span") is carried.member("Overhang")
    assert (carried.Q("Back"), carried.Q("Front")) == approx((-10, 40), rel=0.02)


def test_an_edge_beam_rests_on_the_cantilevers_that_reach_it():
    model = table(slab=False)
    for j in (0, 1):
        model.beam(f"Cantilever {j}", (0, 4 * j), (7.8, 4 * j), 3.2, (0.4, 0.5))
    model.beam("Edge", (8, -1), (8, 5), 3.2, (0.4, 0.5))
    assert Carried(model).supports("Edge") == ["Cantilever 0", "Cantilever 1"]


def test_beams_side_by_side_do_not_rest_on_each_other():
    model = frame_of_beams()
    for n in range(4):
        model.beam(f"Plank {n}", (1 + 0.8 * n, -0.2), (1 + 0.8 * n, 4.2), 3.6, (0.8, 0.4))
    carried = Carried(model)
    assert all(carried.supports(f"Plank {n}") == ["N", "S"] for n in range(4))


def test_a_one_way_slab_loads_only_the_beams_across_its_span():
    model = frame_of_beams()
    model.slab("Slab", box(-0.2, -0.2, 6.2, 4.2), 3.4, 0.2, ec2={"span": "long"})
    carried = Carried(model)
    assert carried.Q("S") == approx(0, abs=0.01)
    assert carried.Q("C00") == approx(AREA / 4, rel=0.01)


def test_a_hollow_core_bay_spans_between_its_two_walls_though_that_is_the_long_way():
    model = Builder()
    for x in (0, 7):
        model.wall(f"Wall {x}", (x, 0), (x, 5), 0, 3, 0.2)
    model.slab("Hollow-core floor", box(-0.1, 0, 7.1, 5), 3.2, 0.2)
    assert Carried(model).member("Hollow-core floor").panels[0].span[1] == approx(0)


def test_a_rigid_cap_shares_an_eccentric_column_between_its_piles():
    model = Builder()
    model.column("Column", (0.3, 0), 0, 3, (0.4, 0.4), ec2={"Qk_kN": 100.0})
    model.footing("Cap", box(-1.4, -0.5, 1.4, 0.5), 0, 0.9)
    for name, x in (("Left", -0.9), ("Right", 0.9)):
        model.pile(name, (x, 0), -0.8, 10, 0.6)
    carried = Carried(model)
    assert (carried.Q("Left"), carried.Q("Right")) == approx((100 / 3, 200 / 3), rel=1e-3)


def test_a_wall_on_two_columns_spans_between_them():
    model = table()
    model.wall("Deep", (-0.2, 0), (6.2, 0), 3.2, 6.2, 0.25)
    carried = Carried(model)
    assert carried.supports("Deep") == ["C00", "C10"]
    assert carried.G("C00") - carried.G("C01") == approx(6.4 * 3 * 0.25 * 25 / 2, rel=0.01)


def test_a_wall_over_nothing_stands_on_the_slab():
    model = table()
    model.wall("Planted", (1, 2), (5, 2), 3.2, 6.2, 0.2)
    carried = Carried(model)
    assert carried.supports("Planted") == ["Slab"]
    assert carried.G("C00") == approx(AREA * 5 / 4 + COLUMN + 4 * 3 * 0.2 * 25 / 4, rel=1e-3)


def test_a_sloped_roof_weighs_by_its_true_area():
    model = Builder()
    for name, x, top in (("Low", 0, 3.0), ("High", 4, 6.0)):
        model.wall(name, (x, 0), (x, 5), 0, top, 0.2)
    model.slab("Roof", box(-0.1, 0, 4.1, 5), 3.25, 0.2, slope=(0.75, 0))
    carried = Carried(model)
    assert carried.member("Roof").panels[0].thickness == approx(0.2)
    assert carried.G("Roof") == approx(4.2 * 5 * 1.25 * 0.2 * 25, rel=1e-3)
    assert carried.Q("Low") == approx(carried.Q("High"), rel=0.01)


def test_a_leaning_column_keeps_its_true_section_and_carries_to_its_foot():
    model = table()
    model.column("Leaning", (2, 2), 0, 3, (0.4, 0.3), head=(3, 2))
    column = Carried(model).member("Leaning")
    assert (column.section.b, column.section.h) == approx((0.4, 0.3), abs=0.002)
    assert column.length == approx(math.hypot(1, 3), rel=1e-3)


def test_a_forked_column_in_one_piece_is_a_stem_and_two_arms():
    outline = [(-0.3, 0), (0.3, 0), (0.3, 1.5), (1.3, 3), (0.9, 3), (0, 1.65), (-0.9, 3), (-1.3, 3), (-0.3, 1.5)]
    count = len(outline)
    sides = [(n, n + count, (n + 1) % count + count, (n + 1) % count) for n in range(count)]
    model = Builder()
    points = [(x, y, z) for y in (-0.2, 0.2) for x, z in outline]
    model.mesh("IfcColumn", "Y", points, [list(range(count)), list(range(2 * count - 1, count - 1, -1)), *sides])
    model.slab("Slab", box(-2, -1, 2, 1), 3.2, 0.2)
    carried = Carried(model)
    *arms, stem = carried.members("Y")
    assert len(arms) == 2 and all(isinstance(arm, Column) for arm in arms)
    assert carried.takedown.total[stem][1] == approx(8, rel=1e-3)


def test_a_drop_panel_drawn_as_a_slab_thickens_the_floor():
    model = table()
    model.slab("Drop", box(2, 1, 4, 3), 3.0, 0.1)
    carried = Carried(model)
    (floor,) = carried.structure.of_kind(Floor)
    assert sorted(panel.thickness for panel in floor.panels) == approx([0.2, 0.3])
    assert carried.G("Slab") == approx(AREA * 5 + 4 * 2.5, rel=1e-3)


def test_a_drop_panel_under_the_joint_of_two_slabs_thickens_both():
    model = table(slab=False)
    model.slab("Left", box(-0.2, -0.2, 3, 4.2), 3.2, 0.2)
    model.slab("Right", box(3, -0.2, 6.2, 4.2), 3.2, 0.2)
    model.slab("Drop", box(2, 1, 4, 3), 3.0, 0.1)
    carried = Carried(model)
    (floor,) = carried.structure.of_kind(Floor)
    assert sorted(panel.thickness for panel in floor.panels) == approx([0.2, 0.2, 0.3])
    assert carried.G("Left") == approx(AREA * 5 + 4 * 2.5, rel=1e-3)


def test_a_wall_that_turns_corners_or_curves_is_legs_along_its_centre_line():
    model = Builder()
    model.prism("IfcWall", "Core", box(0, 0, 4, 3) - box(0.2, 0.2, 3.8, 2.8), 0, 3)
    ring = box(10, 0, 20, 6).centroid.buffer(3.1, 16) - box(10, 0, 20, 6).centroid.buffer(2.9, 16)
    model.prism("IfcWall", "Curve", ring & box(10, 3, 20, 9), 0, 3)
    carried = Carried(model)
    assert sorted(leg.axis.length for leg in carried.members("Core")) == approx([2.6, 2.6, 4, 4], abs=0.02)
    (curve,) = carried.members("Curve")
    assert (curve.axis.length, curve.thickness) == approx((3 * math.pi, 0.2), rel=0.02)


def test_a_doorway_parts_a_wall_into_piers_and_weighs_nothing():
    model = Builder()
    model.wall("Wall", (0, 0), (6, 0), 0, 3, 0.2, openings=[(2, 3, 0, 2.1)])
    wall = Carried(model).member("Wall")
    assert wall.piers == (approx((0, 2)), approx((3, 6)))
    assert wall.weight == approx((18 - 2.1) * 0.2 * 25)
