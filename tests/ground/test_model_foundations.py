from math import pi

import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_ec2.analysis.ground_beam import solve_ground_beam
from ifc_ec2.analysis.plate import Unsolvable
from ifc_ec2.errors import InputError
from ifc_ec2.ifc.builder import Builder
from tests.ground.inputs import calc
from tests.ground.models import CORNERS, named, on_pads, on_piles, run, square, table, value

FOUR = [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)]
CALM = {"vb_map_m_per_s": 1}


def test_a_pad_bears_its_column_and_its_own_weight():
    pad = named(run(on_pads(load=800), ground={"bearing_kPa": 300}, wind=CALM))["Pad 0"]
    assert pad.status == "pass"
    assert pad.sheets[0].given.Gk_kN == approx(912, rel=0.005)
    # The building's imperfection adds a few per cent at a corner.
    assert 962 / 4 <= pad.details["q_kPa"] < 1.08 * 962 / 4
    assert not any("assumed" in check.values for check in pad.checks)


def test_wind_tilts_a_pad():
    calm, windy = (named(run(on_pads(), wind={"vb_map_m_per_s": speed}))["Pad 0"] for speed in (1, 40))
    assert windy.details["q_kPa"] > 1.05 * calm.details["q_kPa"]


def test_turning_the_building_changes_no_pad():
    plain, turned = (named(run(on_pads(load=300, rotation_deg=turn)))["Pad 1"] for turn in (0, 37))
    assert turned.utilisation == approx(plain.utilisation, rel=0.01)


def test_default_ground_is_listed_and_named_in_what_rests_on_it():
    results = run(on_pads(load=800))
    pad = named(results)["Pad 0"]
    assert pad.status == "fail"
    assert "100 kPa" in value(pad, "bearing pressure", "assumed")
    assert "assumed ground" in pad.remedy
    assert sum("ground.bearing_kPa" in line for line in results.assumptions) == 1


def test_soft_clay_lowers_the_default_bearing_pressure():
    assert named(run(on_pads(), ground={"cu_kPa": 30}))["Pad 0"].details["bearing_kPa"] == 51  # 5.14 cu / 3


def test_a_footing_with_nothing_on_it_is_not_checked():
    model = on_pads()
    model.footing("Spare", square((20, 0), 2), -0.5, 0.5)
    assert named(run(model))["Spare"].status == "not_checked"


def test_piles_share_their_cap_and_resist_by_the_clay_below_it():
    found = named(run(on_piles(FOUR, load=1663), ground={"cu_kPa": 100}, wind=CALM))
    pile, cap = found["Pile 0.0"], found["Cap 0"]
    assert (pile.status, cap.status) == ("pass", "pass")
    assert pile.sheets[0].given.Gk_kN == approx(2000 / 4, rel=0.005)
    assert pile.details["Rc_kN"] == approx((450 * pi / 1.6 + 81 * pi / 2) / 1.4, rel=0.005)
    assert cap.sheets[0].given.is_truss


def test_a_cap_off_its_column_loads_the_near_piles_more():
    # The column is 0.3 m off the group: 1775 × (1/4 ± 0.3 × 0.9 / 3.24), and a share of the 400 kN cap, which is too.
    found = named(run(on_piles([(x + 0.3, y) for x, y in FOUR], cap_side=4, load=1663), wind=CALM))
    loads = [found[f"Pile 0.{k}"].sheets[0].given.Gk_kN for k in (0, 1)]
    assert loads == approx([2175 / 3, 2175 / 6], rel=0.01)
    assert "bottom_x" in found["Cap 0"].reinforcement


def test_a_single_pile_off_its_column_is_bent():
    pile = named(run(on_piles([(0.2, 0)], cap_side=1.4, load=388), wind=CALM))["Pile 0.0"]
    assert pile.details["M_Ed_kNm"] >= 1.35 * 500 * 0.2


def test_the_layers_start_at_ground_level_and_not_at_the_pile():
    layers = [{"soil": "none", "thickness_m": 4.5}, {"soil": "clay", "thickness_m": 20, "cu_kPa": 100}]
    pile = named(run(on_piles(FOUR), ground={"layers": layers}))["Pile 0.0"]
    assert pile.sheets[0].values["Rs_kN"] == approx(pi * 0.6 * 12 * 50, rel=0.005)


def test_a_pile_past_the_last_layer_is_an_input_error():
    with pytest.raises(InputError, match=r"ground\.layers"):
        run(on_piles(FOUR), ground={"layers": [{"soil": "clay", "thickness_m": 16, "cu_kPa": 100}]})


def test_a_stiff_combined_footing_has_the_moment_of_statics():
    # Two columns of 600 kN, 6 m apart on an 8 m footing: 600 × 3 − 150 × 4² / 2 = 600 kNm of hogging over 2 m.
    model = table(load=488)
    for y in (0, 6):
        model.footing(f"Combined {y}", shapely.box(-1, y - 1, 7, y + 1), -0.5, 1.2)
    footing = named(run(model, ground={"bearing_kPa": 200, "subgrade_kN_per_m3": 2000}, wind=CALM))["Combined 0"]
    assert footing.status == "pass"
    assert footing.details["M_hogging_kNm_per_m"] == approx(1.35 * 300, rel=0.05)
    assert footing.details["q_kPa"] == approx(75 + 30, rel=0.06)


def test_a_narrow_combined_footing_is_checked_in_shear_across_its_width():
    # 1.35 × 1500 kN on each column. At 2 d from its face, 1.35 × 375 kN/m acts on the 2.15 m up to the middle.
    model = table(load=1388)
    for y in (0, 6):
        model.footing(f"Combined {y}", shapely.box(-1, y - 0.5, 7, y + 0.5), -0.5, 0.4)
    footing = named(run(model, ground={"bearing_kPa": 900, "subgrade_kN_per_m3": 100}, wind=CALM))["Combined 0"]
    assert value(footing, "punching", "V_Ed_kN") == approx(1.35 * 375 * 2.15, rel=0.1)
    assert any(check.name == "punching" and check.status == "fail" for check in footing.checks)


def test_two_columns_on_one_line_of_piles_are_designed():
    model = table(load=488)
    for y in (0, 6):
        model.footing(f"Cap {y}", shapely.box(-1.5, y - 0.5, 7.5, y + 0.5), -0.5, 1.0)
        for x in (-1, 1, 5, 7):
            model.pile(f"Pile {x} {y}", (x, y), -1.5, 15, 0.6)
    found = named(run(model, ground={"cu_kPa": 100}))
    assert found["Cap 0"].status == "pass"
    assert sum(found[f"Pile {x} 0"].sheets[0].given.Gk_kN for x in (-1, 1, 5, 7)) == approx(1200 + 225, rel=0.01)


def test_a_deep_piled_raft_passes_in_punching_where_its_piles_stand_close_to_the_columns():
    model = table(load=3888)
    model.slab("Raft", square((3, 3), 9), -0.5, 1.2)
    for n, (x, y) in enumerate(CORNERS):
        for side in (-1, 1):
            model.pile(f"Pile {n} {side}", (x + 0.9 * side, y), -1.7, 25, 0.6)
    found = named(run(model, ground={"cu_kPa": 250}))
    assert found["Raft"].status == "pass"
    piles = [element.sheets[0].given.Gk_kN for element in found.values() if element.kind == "pile"]
    assert sum(piles) == approx(4 * 4000 + 81 * 30, rel=0.01)


def test_a_thin_slab_fails_as_a_raft_and_its_columns_are_scheduled():
    model = table(load=900)
    model.slab("Slab", square((3, 3), 8), -0.5, 0.15)
    results = run(model)
    assert named(results)["Slab"].status == "fail"
    assert len(results.bases) == 4


def test_a_strip_with_cross_walls_is_designed_by_the_metre():
    model = Builder()
    model.storey("Ground", 0)
    model.footing("Strip", shapely.box(0, -0.5, 10, 0.5), 0, 0.3)
    model.wall("Wall", (0, 0), (10, 0), 0, 2, 0.2, ec2={"gk_kN_per_m": 90.0})
    strip = named(run(model, ground={"bearing_kPa": 150}, wind=CALM))["Strip"]
    assert strip.sheets[0].title.startswith("Strip")
    assert strip.details["M_Ed_kNm_per_m"] == approx(135 * 0.4**2 / 2, rel=0.1)


def test_a_ground_bearing_slab_gets_its_pressure_and_minimum_steel():
    model = on_pads()
    model.slab("Slab", shapely.box(1.2, 1.2, 4.8, 4.8), 0, 0.2, ec2={"imposed_kPa": 10.0, "partitions_kPa": 0.0})
    slab = named(run(model))["Slab"]
    assert slab.status == "pass"
    assert slab.details["q_kPa"] == approx(15)
    assert slab.details["As_prov_mm2_per_m"] >= 0.26 * 2.896 / 500 * 1000 * 142


def test_with_no_foundations_each_base_gets_a_pad_that_passes():
    results = run(table(load=888, origin=(100, 200, 0)), ground={"bearing_kPa": 200, "cu_kPa": 50}, wind=CALM)
    assert sorted((round(base.x_m) - 100, round(base.y_m) - 200) for base in results.bases) == sorted(CORNERS)
    base = results.bases[0]
    lx, ly, h = map(float, base.pad.split(" x "))
    assert base.G_kN == approx(1000, rel=0.005)
    assert calc("pad", lx_m=lx / 1000, ly_m=ly / 1000, h_mm=h, Gk_kN=1000, bearing_kPa=200).status == "pass"
    assert lx < 2600  # 1000 kN and the pad need 2.3 m at 200 kPa
    assert base.piles == 3  # of (300 π / 1.6 + 40.5 π / 2) / 1.4 = 466 kN


def test_a_ground_beam_is_designed_on_springs():
    model = table()
    for y in (0, 6):
        model.beam(f"Beam {y}", (-1, y), (7, y), -0.5, (0.6, 0.9))
    beam = named(run(model, ground={"bearing_kPa": 150, "subgrade_kN_per_m3": 1000}, wind=CALM))["Beam 0"]
    assert beam.status == "pass"
    assert beam.details["M_Ed_kNm"] == approx(1.35 * 112, rel=0.05)  # rigid: 112 × 3 − 28 × 4² / 2


def test_a_long_beam_on_springs_agrees_with_hetenyi():
    # Under one load, M = P / (4 λ) and the reaction is P λ / 2. The even load only keeps it in contact.
    places, loads = np.r_[20, np.linspace(0.025, 39.975, 800)], np.r_[100, np.full(800, 0.5)]
    found = solve_ground_beam(40, 40_000, 10_000, places, loads[None])
    assert found.moment.max() == approx(50, rel=0.01)
    assert found.reaction.max() == approx(25 + 10, rel=0.01)


def test_a_beam_on_springs_lifts_where_they_would_pull():
    found = solve_ground_beam(6, 1e9, 1000, np.array([1.0]), np.array([[90.0]]))
    assert found.reaction.max() == approx(60, rel=0.02)  # a triangle 3 m long
    with pytest.raises(Unsolvable):
        solve_ground_beam(6, 1e9, 1000, np.array([1.0]), np.array([[-90.0]]))


def blade_on_a_raft(kind, length, load=1500.0):
    model = Builder()
    model.storey("Ground", 0)
    model.slab("Raft", square((0, 0), 8), 0, 0.4)
    if kind == "column":
        model.column("Blade", (0, 0), 0, 2.8, (length, 0.2), ec2={"Gk_kN": load})
    else:
        model.wall("Blade", (-length / 2, 0), (length / 2, 0), 0, 2.8, 0.2, ec2={"Gk_kN": load})
    model.slab("Top", shapely.box(-length / 2, -0.3, length / 2, 0.3), 3, 0.2)
    return named(run(model, ground={"bearing_kPa": 400}))["Raft"]


def test_short_wall_punches_a_raft_somewhat_harder_than_a_column_of_its_size():
    column, wall = (blade_on_a_raft(kind, 1.2) for kind in ("column", "wall"))
    assert (column.status, wall.status) == ("pass", "pass")
    stresses = [value(raft, "punching with links", "v_Ed_1_MPa") for raft in (column, wall)]
    d, half = 325, 1.35 * 1000 * (1500 + 25 * 1.2 * (0.2 * 2.8 + 0.6 * 0.2)) / 2
    assert stresses[0] < stresses[1] == approx(1.4 * half / (d * (3 * d + 200 + 2 * pi * d)), rel=0.08)
    assert blade_on_a_raft("wall", 1.2, load=2500.0).status == "fail"


def test_mat_is_changed_where_no_bars_between_its_own_would_keep_the_cracks_narrow():
    raft = blade_on_a_raft("column", 0.9)
    assert raft.status == "pass"
    assert 0.2 < value(raft, "crack width", "wk_mm") <= 0.3
