"""Beams designed from a model, against statics."""

import json
import re
from itertools import pairwise
from math import pi

import msgspec
import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_ec2.analysis.gravity.forces import BeamForces, BeamSpan, BeamSupport
from ifc_ec2.analysis.lateral.cases import CASES, WIND_X
from ifc_ec2.analysis.lateral.forces import BeamSway, Effects, Lateral
from ifc_ec2.calculations import calculate
from ifc_ec2.checking import beams
from ifc_ec2.checking.beams.profile import profile_of
from ifc_ec2.checking.beams.zones import Envelopes, zones_of
from ifc_ec2.model.element_input import ElementInput
from ifc_ec2.model.members import Section
from tests.floors.frames import PINNED, Storey, beam_and_slab
from tests.sections.inputs import FYD

W = 1.35 * 20 + 1.5 * 10  # kN/m


def designed(storey, settings=PINNED):
    context = storey.analyse(settings)
    beams.check(context)
    return {outcome.member: outcome for outcome in context.outcomes}


def on_columns(*xs, end=None, given=None, settings=PINNED, **keys):
    """The outcome of one beam with no slab."""
    storey = Storey()
    storey.grid(xs, [0], 0.3)
    beam = storey.beam((xs[0], 0), (end or xs[-1], 0), **{"g": 20, "q": 10} | keys)
    object.__setattr__(beam.elements[0], "given", ElementInput(**given or {}))
    return designed(storey, settings)[beam]


def sheet_at(outcome, location):
    return next(sheet for sheet in outcome.sheets if sheet.checks[0].location == location)


def statuses(outcome):
    return {sheet.status for sheet in outcome.sheets}


@pytest.fixture(scope="module")
def floor():
    return designed(beam_and_slab(), None)


def test_a_simple_span_takes_w_l2_over_8():
    outcome = on_columns(0, 6)
    assert outcome.details["M_Ed_kNm"] == approx(W * 36 / 8, rel=0.01)
    assert outcome.details["V_Ed_kN"] == approx(W * 2.85, rel=0.02)
    assert statuses(outcome) == {"pass"}
    assert "top" not in outcome.reinforcement
    names = {check.name for check in sheet_at(outcome, "span 1").checks}
    assert {"bending", "shear", "span/depth", "crack width", "cover", "fire: axis distance"} <= names


def test_steel_weighs_a_little_more_than_its_main_bars_and_links():
    outcome = on_columns(0, 6)
    main = outcome.details["As_prov_mm2"] * 6 * 7850e-6
    links = 6 / 0.35 * 1.6 * pi * 16 * 7850e-6
    assert 0.9 * main + links < outcome.details["steel_kg"] < 1.8 * (main + links)


def test_a_cantilever_is_designed_at_its_root_with_its_own_span():
    root = sheet_at(on_columns(0, 6, end=8.5), "support 2").given
    assert W * 2.35**2 / 2 * 0.99 <= root.M_Ed_kNm <= W * 2.5**2 / 2 * 1.01
    assert (root.system, root.span_m) == ("cantilever", approx(2.5))


def test_a_built_in_end_takes_a_quarter_of_the_sagging_moment():
    outcome = on_columns(0, 9, h=1.2, settings=None)
    assert sheet_at(outcome, "support 1").given.M_Ed_kNm == approx(outcome.details["M_Ed_kNm"] / 4, rel=0.02)


def test_bars_stop_only_past_where_the_moment_has_fallen_to_their_share():
    sheet = sheet_at(on_columns(0, 18, b=0.45, h=1.3, g=10, q=5), "span 1")
    through, stopped, start, _ = map(float, re.findall(r"\d+\.?\d*", sheet.notes[0]))
    needed_from = 9 * (1 - (stopped / (through + stopped)) ** 0.5)  # on a parabola
    assert 0 <= start <= needed_from - (sheet.values["a_l_mm"] + sheet.values["l_bd_mm"]) / 1000


def test_given_bars_are_checked_and_stacked():
    assert "fail" in statuses(on_columns(0, 6, given={"bars": "2H12"}))
    outcome = on_columns(0, 6, given={"bars": "7H20", "links": "H10@150"})
    assert (outcome.reinforcement["main"], statuses(outcome)) == ("5H20+2H20", {"pass"})


@pytest.mark.parametrize(
    ("keys", "word"),
    [({"given": {"bars": "H16@200"}}, "bars"), ({"given": {"links": "none"}}, "links"), ({"b": 0.06}, "too small")],
)
def test_what_cannot_be_designed_says_why(keys, word):
    assert word in on_columns(0, 6, **keys).reason


def remedies(outcome):
    return {sheet.remedy for sheet in outcome.sheets if sheet.status == "fail"}


def test_an_overloaded_beam_passes_everywhere_at_the_depth_that_its_remedy_names():
    outcome = on_columns(0, 9, 15, b=0.25, h=0.4, g=60)
    assert sheet_at(outcome, "span 1").section_utilisation > 1
    (remedy,) = remedies(outcome)
    assert statuses(on_columns(0, 9, 15, b=0.25, h=int(remedy.removeprefix("h = ")) / 1000, g=60)) == {"pass"}


def test_the_remedy_for_given_bars_is_an_override_that_passes():
    (remedy,) = remedies(on_columns(0, 6, 12, given={"bars": "2H12", "top_bars": "2H12"}))
    marks = dict(change.split(" = ") for change in remedy.split(", "))
    assert statuses(on_columns(0, 6, 12, given=marks)) == {"pass"}


def test_a_given_cover_limits_the_size_of_the_bars_chosen():
    outcome = on_columns(0, 7, given={"cover_mm": 25})
    assert statuses(outcome) == {"pass"}
    assert "H25" not in outcome.reinforcement["main"]  # 25 − 8 + 10 mm for bond


def test_a_slender_beam_with_little_load_passes_on_its_calculated_deflection():
    span = sheet_at(on_columns(0, 13, h=0.35, g=0.5, q=0), "span 1")
    assert span.status == "pass"
    assert 0 < span.values["deflection_mm"] < 13_000 / 250


def test_sway_is_added_to_gravity_either_way():
    storey = Storey()
    storey.grid((0, 6), [0], 0.3)
    beam = storey.beam((0, 0), (6, 0), g=20, q=10)
    context, wind = storey.analyse(PINNED), np.eye(CASES)[:, [WIND_X]]
    sway = BeamSway(np.array([0, 6]), Effects(wind * [120, -120]), Effects(wind * [-40, -40]))
    context.lateral = Lateral(beams={beam: sway})
    beams.check(context)
    end = sheet_at(context.outcomes[0], "support 1").given
    assert end.M_Ed_kNm == approx(1.5 * 114 - 20 * 0.15 * 5.85 / 2, rel=0.02)  # on the least weight, at the face
    assert end.V_Ed_kN == approx(1.5 * 40 + (1.35 * 20 + 1.5 * 0.7 * 10) * 2.85, rel=0.02)


def test_flanges_hangers_and_continuity_in_a_floor(floor):
    assert all(statuses(outcome) == {"pass"} for outcome in floor.values())
    secondary = next(outcome for beam, outcome in floor.items() if beam.width == 0.25)
    assert sheet_at(secondary, "span 1").given.beff_mm > 1000
    carriers = [outcome for outcome in floor.values() if "hanger_links" in outcome.reinforcement]
    assert len(carriers) == 2
    for outcome in carriers:
        number, size = map(int, outcome.reinforcement["hanger_links"].split("H"))
        assert number * pi * size**2 / 2 * FYD / 1000 > 0.5 * secondary.details["V_Ed_kN"]
        assert "top" in outcome.reinforcement


def test_every_sheet_is_repeated_by_its_calc_input(floor):
    for sheet in (sheet for outcome in floor.values() for sheet in outcome.sheets):
        again = calculate({"check": "beam", **json.loads(msgspec.json.encode(sheet.given))})
        assert (again.status, again.utilisation) == (sheet.status, sheet.utilisation)


def test_a_beam_that_holds_a_cantilever_by_twisting_is_designed_for_the_torque():
    storey = Storey()
    storey.grid((0, 6), [0])
    main = storey.beam((0, 0), (6, 0), b=0.4)
    storey.beam((3, 0.2), (3, 2), h=0.5, g=20, on=[main])
    outcome = designed(storey, None)[main]
    assert outcome.details["T_Ed_kNm"] == approx(1.35 * 36 * 1.1 / 2, rel=0.05)
    assert "torsion_bars" in outcome.reinforcement


def test_a_station_a_hair_inside_a_support_keeps_the_moment_at_its_face():
    moment = np.array([[-50.0, 0.0, 30.0, 0.0, -50.0]])
    supports = BeamSupport(None, -0.3, 0.0001, True), BeamSupport(None, 3.9999, 4.3, True)
    forces = BeamForces(np.arange(5.0), moment, moment, 0 * moment, moment[0], supports, ())
    assert Envelopes(forces).hogging.tolist() == [50, 0, 0, 0, 50]


@pytest.mark.parametrize("seed", range(30))
def test_the_zones_leave_out_no_force_whatever_the_spans(seed):
    pick = np.random.default_rng(seed)
    stations, seats = np.linspace(0, 20, 81), np.sort(pick.choice(np.arange(1.0, 20), pick.integers(1, 5), False))
    spans = [BeamSpan(a, b, "interior", 0.3, 0) for a, b in pairwise(seats)]
    spans += [BeamSpan(seats[-1], 20, "cantilever", 0.3, 0)] * (seed % 2)
    moment, shear = pick.normal(size=(2, 3, 81))
    supports = tuple(BeamSupport(None, seat, seat, False) for seat in seats)
    forces = BeamForces(stations, moment, shear, 0 * shear, moment[0], supports, tuple(spans))
    cut = pick.uniform(1, 19)
    zones = [zone for stretch in ((0, cut), (cut, 20)) for zone in zones_of(Envelopes(forces), stretch, 0.25)]
    assert max(zone.moment for zone in zones if zone.hogging) == -moment.min()
    assert max(zone.moment for zone in zones if not zone.hogging) == moment.max()
    assert max(zone.shear for zone in zones) == np.abs(shear).max()
    assert sum(zone.link_length for zone in zones) == approx(20)


def test_an_i_section_is_designed_as_its_web():
    outline = shapely.box(-0.2, -0.3, 0.2, 0.3) - shapely.box(0.075, -0.2, 1, 0.2) - shapely.box(-1, -0.2, -0.075, 0.2)
    assert profile_of(Section("polygon", 0.4, 0.6, outline)) == (150, 600, False)
