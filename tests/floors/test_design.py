"""Slab design against statics, the clauses, and what must not change it."""

from math import cos, radians, sin

import numpy as np
import pytest
import shapely

from ifc_ec2.checking import slabs
from ifc_ec2.checking.slabs import bars
from ifc_ec2.checking.slabs.bays import find_bays
from ifc_ec2.checking.slabs.cuts import Sway, design_stations
from ifc_ec2.codes.bars import read_spaced_bars
from ifc_ec2.codes.bending import strengths
from ifc_ec2.codes.wood_armer import design_moments
from ifc_ec2.design import slab
from ifc_ec2.record import worst_status
from ifc_ec2.settings import Settings
from tests.floors.frames import PINNED, E, Storey, beam_and_slab, flat_slab


def designed(storey, settings=None):
    context = storey.analyse(settings)
    slabs.check(context)
    assert not context.findings
    return context


def status(outcome):
    return "not_checked" if outcome.reason else worst_status(sheet.status for sheet in outcome.sheets)


def checks(outcome, name):
    return [check for sheet in outcome.sheets for check in sheet.checks if check.name == name]


def one_way(span, h, g, q=0.0, spans=1, **given):
    storey = Storey()
    storey.slab((0, 0, span * spans, 4), h, g, q, span=(1.0, 0.0), **given)
    for n in range(spans + 1):
        storey.wall((n * span, 0), (n * span, 4), t=0.15)
    return designed(storey, PINNED).outcomes[0]


def steel_at(result, point, face, axis):
    """mm²/m, from the zones as they are drawn."""
    found = [z for z in result.zones if z.face == face and abs(z.direction[axis]) > 0.9 and z.area.intersects(point)]
    areas = [[read_spaced_bars(z.bars, "").area for z in found if z.extra == extra] for extra in (False, True)]
    return max(areas[0]) + max(areas[1], default=0)


@pytest.fixture(scope="module")
def flat():
    storey, _ = flat_slab()
    context = designed(storey)
    return context, context.outcomes[0], context.floors[storey.floor]


@pytest.mark.parametrize(
    ("moments", "expected"),
    [
        ((30, 20, 5), (35, 25, 0, 0)),
        ((0, 0, -10), (10, 10, 10, 10)),
        ((10, -20, 8), (10 + 64 / 20, 0, 0, 20 + 64 / 10)),
        ((0, 0, 0), (0, 0, 0, 0)),
    ],
)
def test_wood_armer_rules(moments, expected):
    assert design_moments(*np.array(moments, dtype=float)) == pytest.approx(expected, abs=1e-6)


def test_simple_span_has_the_forces_of_statics():
    outcome = one_way(5, 0.22, g=7, q=3)
    load, d = 1.35 * 7 + 1.5 * 3, 0.18
    assert status(outcome) == "pass"
    assert outcome.details["M_sagging_kNm_per_m"] == pytest.approx(load * 25 / 8, rel=0.02)
    assert outcome.details["V_Ed_kN_per_m"] == pytest.approx(load * (2.5 - 0.075 - d), rel=0.05)
    (ratio,) = [sheet.given for sheet in outcome.sheets if "ld_limit" in sheet.values]
    assert (ratio.system, ratio.span_m) == ("simple", pytest.approx(5, abs=0.02))


def test_two_spans_are_designed_at_the_face_for_their_patterns():
    outcome = one_way(5, 0.2, g=6, q=5, spans=2)
    dead, full = 1.35 * 6, 1.35 * 6 + 1.5 * 5
    end = full * 2.5 - (dead + full) * 25 / 16 / 5  # with one span loaded
    assert outcome.details["M_sagging_kNm_per_m"] == pytest.approx(end**2 / (2 * full), rel=0.025)
    assert outcome.details["M_hogging_kNm_per_m"] == pytest.approx(full * (25 / 8 - 3.125 * 0.075), rel=0.05)
    assert [sheet.given.system for sheet in outcome.sheets if "ld_limit" in sheet.values] == ["end"]


def test_balcony_is_a_cantilever():
    storey = Storey()
    storey.slab((-0.15, 0, 1.65, 5), 0.2, g=7, q=3)
    storey.wall((0, 0), (0, 5), t=0.3)
    outcome = designed(storey).outcomes[0]
    assert outcome.details["M_hogging_kNm_per_m"] == pytest.approx(13.95 * 1.5**2 / 2, rel=0.04)
    (ratio,) = [sheet.given for sheet in outcome.sheets if "ld_limit" in sheet.values]
    assert (ratio.system, ratio.span_m) == ("cantilever", pytest.approx(1.6, abs=0.02))  # the overhang and h / 2


def test_calculated_deflection_follows_integration_of_the_curvature():
    span, h, load, area, d = 5.0, 150.0, 3.75, 1000 / 150 * np.pi * 64, 150 - 25 - 8
    outcome = one_way(span, h / 1000, g=load - 0.3 * 10, q=10, bars="H16@150", top_bars="H10@250", cover_mm=25)
    (check,), (later,) = checks(outcome, "deflection"), checks(outcome, "deflection after partitions")
    x = (np.arange(500) + 0.5) * 10
    moment, modulus = load * x * (5000 - x) / 2, E / 1000 / 3.5
    ratio = 200_000 / modulus
    depth = (np.sqrt((ratio * area) ** 2 + 2000 * ratio * area * d) - ratio * area) / 1000
    cracked = 1000 * depth**3 / 3 + ratio * area * (d - depth) ** 2
    whole = 1000 * h**3 / 12 + ratio * area * (d - h / 2) ** 2
    first = 2.896 * 1000 * h**2 / 6
    zeta = np.where(moment > first, 1 - 0.5 * (first / moment) ** 2, 0)
    shrinking = (
        0.00045 * ratio * (zeta * area * (d - depth) / cracked + (1 - zeta) * (area - 314) * (d - h / 2) / whole)
    )
    curvature = moment / modulus * (zeta / cracked + (1 - zeta) / whole) + shrinking
    assert check.values["deflection_mm"] == pytest.approx(curvature @ np.minimum(x, 5000 - x) / 2 * 10, rel=0.05)
    early = 0.7 * 5 * load * 5000**4 / (384 * E / 1000 * 1000 * h**3 / 12)  # it has not cracked yet
    assert later.values == pytest.approx(
        {"deflection_mm": check.values["deflection_mm"] - early, "limit_mm": 10}, rel=0.03
    )
    assert later.status == "fail"


def test_slab_far_too_thin_fails_with_a_remedy():
    outcome = one_way(8, 0.15, g=5.5, q=3)
    assert status(outcome) == "fail"
    assert all(sheet.remedy.startswith("h = ") for sheet in outcome.sheets if sheet.status == "fail")


def test_given_bars_are_checked_and_not_added_to():
    outcome = one_way(5, 0.22, g=7, q=3, bars="H10@250")
    assert status(outcome) == "fail"
    assert outcome.reinforcement["bottom_x"] == "H10@250"
    assert "bottom_x_extra" not in outcome.reinforcement


def test_shear_that_needs_more_steel_gets_it_and_more_than_that_fails():
    heavy, too_heavy = (one_way(2, 0.25, g=g) for g in (125, 260))
    assert [check.status for check in checks(heavy, "shear")] == ["pass"]
    assert checks(heavy, "shear")[0].values["V_Ed_kN_per_m"] > 0.542 * 215  # v_min d
    assert [check.status for check in checks(too_heavy, "shear")] == ["fail"]


@pytest.mark.parametrize(
    ("given", "words"),
    [({"bars": "4H25"}, "needs a spacing"), ({"void_mm": 300}, "less than"), ({"cover_mm": 190}, "no room")],
)
def test_impossible_input_is_named(given, words):
    assert words in one_way(4, 0.2, g=7, **given).reason


def test_flat_slab_passes_with_every_kind_of_check(flat):
    _, outcome, result = flat
    assert status(outcome) == "pass"
    for name in (
        "bending",
        "crack width",
        "span/depth",
        "cover",
        "fire: size",
        "moment transfer",
        "band over a column",
    ):
        assert checks(outcome, name), name
    assert len(result.punching) == 20
    assert 50 < outcome.details["steel_kg"] / (result.floor.outline.area * 0.275) < 130  # kg/m³, as flat slabs have


def test_drawn_bars_resist_the_moment_everywhere(flat):
    context, _, result = flat
    solution = context.gravity.solutions[result.floor]
    stations = design_stations(solution.fields, {}).stations
    for layer, moments in enumerate(stations.ultimate):
        axis = int(np.abs(solution.axes.directions[layer % 2]).argmax())
        for station in np.argsort(-moments)[:3000:25]:
            point = shapely.Point(solution.axes.in_building(stations.points[station]))
            if not result.floor.outline.contains(point):
                continue
            area = steel_at(result, point, ("bottom", "top")[layer // 2], axis)
            assert area * 435 * 0.95 * 245 / 1e6 >= moments[station]


def test_punching_relies_on_no_more_steel_than_is_drawn():
    storey, columns = flat_slab(h=0.25, g=8.0, q=6.0, bays=(2, 2))
    context = designed(storey)
    (sheet,) = [
        s
        for s in context.outcomes[0].sheets
        if s.calculation == "punching" and s.title.endswith(columns[1, 1].element.name)
    ]
    around = [shapely.Point(7.5 + x, 6 + y) for x in np.linspace(-0.7, 0.7, 8) for y in np.linspace(-0.7, 0.7, 8)]
    means = [
        np.mean([steel_at(context.floors[storey.floor], point, "top", axis) for point in around]) for axis in (0, 1)
    ]
    assert np.sqrt(np.prod(means)) / (10 * sheet.given.d_mm) >= 0.99 * sheet.given.rho_l_pct


def test_sheets_repeat_through_their_input(flat):
    for sheet in (sheet for sheet in flat[1].sheets if sheet.calculation == "slab"):
        assert slab.design(sheet.given).utilisation == sheet.utilisation


def test_edge_columns_take_no_more_than_the_slab_can_give():
    storey = Storey()
    storey.slab((-0.2, -0.2, 16.2, 12.2), 0.22, g=9, q=5)
    columns = storey.grid((0, 8, 16), (0, 6, 12))
    context = designed(storey)
    moment = context.gravity.head_moments[columns[0, 1]].ultimate[:, 1].max()
    assert moment == pytest.approx(0.12 * 0.8 * 0.17**2 * 30_000, rel=0.03)
    assert [check.status for check in checks(context.outcomes[0], "moment transfer")] == ["pass"]


def test_voided_slab_is_solid_round_its_columns():
    storey, columns = flat_slab(h=0.3, g=7.0, bays=(2, 2), void_mm=180, void_factor=0.55)
    context = designed(storey)
    (solid,) = context.floors[storey.floor].solid_zones
    assert status(context.outcomes[0]) == "pass"
    assert solid.covers(columns[1, 1].head.buffer(0.45) - columns[1, 1].head.buffer(0.01))  # u1 is at 2 d
    assert not solid.intersects(shapely.Point(3.75, 3))
    assert checks(context.outcomes[0], "block above the voids")


def test_voided_slab_with_no_maker_s_factor_cannot_pass():
    assert status(one_way(5, 0.3, g=7, void_mm=180)) == "not_checked"


def test_bays_span_the_shorter_way_on_walls_and_the_longer_on_columns(flat):
    storey = Storey()
    storey.slab((0, 0, 5, 7), 0.2, g=7)
    storey.walls((0, 0), (5, 0), (5, 7), (0, 7), (0, 0))
    assert {round(bay.span, 1) for bay in find_bays(storey.analyse().gravity.solutions[storey.floor].fields)} == {5.0}
    bays = find_bays(flat[0].gravity.solutions[flat[2].floor].fields)
    assert max(bay.span for bay in bays) == pytest.approx(7.5 - 0.45 + 0.275)  # EN 1992-1-1 5.3.2.2


def on_walls(storey=None):
    storey = storey or Storey()
    storey.slab((0, -1.5, 14, 9), 0.2, g=7, q=3)
    storey.walls((0, 0), (14, 0), (14, 9), (0, 9), (0, 0))
    storey.wall((6, 0), (6, 5))
    storey.column(10, 4.5)
    return storey


def small_flat_slab(storey=None):
    return flat_slab(storey, bays=(3, 2))[0]


def test_wall_end_is_checked_for_punching():
    storey = on_walls()
    loads = storey.analyse().gravity.punching[storey.floor]
    assert [load.kind for load in loads if load.area.distance(shapely.Point(6, 5)) < 0.01] == ["wall end"]


@pytest.mark.parametrize(("overhang", "corners"), [(0.55, 0), (0.8, 4), (2.0, 4)])
def test_corner_of_walls_under_an_overhang_is_checked_and_raises_no_alarm(overhang, corners):
    storey = Storey()
    storey.slab(shapely.box(0, 0, 7, 6).buffer(overhang, join_style="mitre"), 0.35, g=10, q=3)
    storey.walls((0, 0), (7, 0), (7, 6), (0, 6), (0, 0))
    context = designed(storey)
    assert [load.kind for load in context.gravity.punching[storey.floor]] == ["wall corner"] * corners
    assert {sheet.status for sheet in context.outcomes[0].sheets} == {"pass"}


def test_a_peak_too_great_for_the_usual_mat_takes_the_lightest_mat_that_can_hold_it():
    annex = Settings().parameters
    strip = bars.Strip(700, 618, 32, strengths(30, 500, annex), annex, 0.3)
    needs = np.append(np.full(99, 500.0), 10_000)
    cells = np.column_stack(np.divmod(np.arange(100), 10))
    layer = bars.choose(strip, needs, np.zeros(100), cells, 0, 200)
    assert layer.provided[-1] >= 10_000
    assert layer.ladder.areas[0] < 3000


def with_opening():
    storey = Storey()
    storey.slab(shapely.box(-1, -0.3, 17, 13) - shapely.box(3, 2, 5.5, 4.5), 0.25, g=8, q=4)
    storey.grid((0, 8.5, 16.5), (0, 6, 12.5))
    return storey


def with_flush_beams():
    storey = Storey()
    storey.slab((-0.15, -0.15, 14.15, 6.15), 0.3, g=9, q=3)
    storey.grid((0, 7, 14), (0, 6), 0.3)
    for y in (0, 6):
        storey.beam((0, y), (14, y), h=0.3)
    return storey


@pytest.mark.parametrize("joints", ["fixed", "pinned"])
@pytest.mark.parametrize("build", [small_flat_slab, beam_and_slab, on_walls, with_opening, with_flush_beams])
def test_halving_the_mesh_moves_no_design_moment_by_five_per_cent(build, joints):
    def moments(size):
        storey = build()
        gravity = storey.analyse({"analysis": {"mesh_size_m": size, "column_joints": joints}}).gravity
        fields = gravity.solutions[storey.floor].fields
        beams = [np.abs(forces.moment).max() for forces in gravity.beams.values()]
        return fields.layout.size, [*design_stations(fields, {}).stations.ultimate.max(axis=1), *beams]

    size, coarse = moments(None)
    assert coarse == pytest.approx(moments(size / 2)[1], rel=0.05)


@pytest.mark.parametrize("build", [small_flat_slab, beam_and_slab, on_walls])
def test_turning_or_mirroring_changes_no_utilisation_by_three_per_cent(build):
    def utilisations(place):
        context = designed(build(Storey(place)))
        beams = [forces.sagging.max() for forces in context.gravity.beams.values()]
        return sorted([*(sheet.utilisation for sheet in context.outcomes[0].sheets), *beams])

    c, s = cos(radians(35.67)), sin(radians(35.67))
    upright = utilisations(((1, 0), (0, 1)))
    for place in (((c, -s), (s, c)), ((-1, 0), (0, 1)), ((0, 1), (1, 0))):
        assert utilisations(place) == pytest.approx(upright, rel=0.03)


def test_neighbouring_edge_columns_are_eased_to_their_limits_and_no_further():
    storey = Storey()
    storey.slab((-0.2, -0.2, 12.7, 11.6), 0.25, g=8.25, q=5)
    storey.grid((0, 5.3, 12.5), (0, 5.7, 11.4), 0.5)
    fields = storey.analyse().gravity.solutions[storey.floor].fields
    shares = [moment / fields.layout.joints[n].edges[k].limit for (n, k), moment in fields.edge_moments.items()]
    assert max(shares) == pytest.approx(1, abs=0.001)
    assert sum(share > 0.999 for share in shares) >= 6
    assert min(shares) > 0.3


def test_moment_that_statics_needs_at_an_edge_column_is_not_eased():
    storey = Storey()
    storey.slab((-0.2, -1, 3, 1), 0.2, g=20)
    column = storey.column(0, 0)
    context = designed(storey)
    assert context.gravity.head_moments[column].ultimate[0, 1] == pytest.approx(27 * 2 * 3.2 * 1.4, rel=0.01)
    assert context.gravity.solutions[storey.floor].fields.deflection.max() < 0.05
    assert [check.status for check in checks(context.outcomes[0], "moment transfer")] == ["fail"]
    (sheet,) = (sheet for sheet in context.outcomes[0].sheets if "M_t_kNm" in sheet.values)
    h, needed = (
        float(sheet.remedy.removeprefix("h = ")),
        (sheet.values["M_t_kNm"] / (5.1e-3 * sheet.values["be_m"])) ** 0.5,
    )
    assert needed + 30 < h < needed + 100  # 0.17 b_e d² fck, and the depth to the bars


def test_beam_modelled_as_a_slab_is_not_checked():
    storey = Storey()
    storey.slab((0, -0.15, 5, 0.15), 0.3, g=10)
    storey.grid((0.15, 4.85), (0,), 0.3)
    assert "shaped as a beam" in designed(storey).outcomes[0].reason


def test_beams_that_meet_at_a_column_spare_it_a_punching_check():
    storey = beam_and_slab()
    assert not storey.analyse().gravity.punching[storey.floor]


def test_sway_adds_to_the_hogging_at_a_column(flat):
    fields = flat[0].gravity.solutions[flat[2].floor].fields
    joint = min(range(20), key=lambda n: np.hypot(*fields.layout.joints[n].spot.centre))
    swayed = design_stations(fields, {joint: Sway(np.ones(1), np.array([[100.0, 0.0]]))}).stations
    added = swayed.ultimate - design_stations(fields, {}).stations.ultimate
    assert added[2].max() == pytest.approx(0.6 * 100 / 2 / fields.layout.strip)  # half on each side, 60 % in the strip
    assert not added[3].any()


def test_load_on_a_transfer_beam_is_not_taken_for_slab_shear():
    storey = Storey()
    storey.slab((-1, -4, 13, 4), 0.25, g=8, q=3)
    storey.grid((0, 12), (0,), 1.0)
    storey.wall((-1, -3.9), (13, -3.9))
    storey.wall((-1, 3.9), (13, 3.9))
    storey.beam((-0.5, 0), (12.5, 0), b=1.4, h=2.1)
    storey.plant(6, 0, g=9000, b=0.8)
    context = designed(storey)
    assert not context.gravity.punching[storey.floor]
    solution = context.gravity.solutions[storey.floor]
    beside = np.abs(solution.axes.in_building(solution.fields.shears.points)[:, 1]) < 1
    assert 0 < solution.fields.shears.shear[beside].max() < 15.3 * 3.9 / 2  # half the slab's span


def test_beam_beside_its_column_is_held_over_the_column_s_width():
    def hogging(size):
        storey = Storey()
        storey.slab((-0.2, -0.5, 12.2, 4), 0.15, g=8)
        storey.grid((0, 6, 12), (-0.35,))
        storey.wall((0, 3.9), (12, 3.9))
        beam = storey.beam((0, 0), (12, 0))
        return storey.analyse({"analysis": {"mesh_size_m": size}}).gravity.beams[beam].hogging.max()

    assert hogging(0.6) == pytest.approx(hogging(0.3), rel=0.05)
