"""Bays that are made of several slabs."""

import pytest
import shapely

from tests.floors.frames import PINNED, Storey
from tests.floors.test_design import checks, designed, status


def across(span, strips, g=6.0, q=2.5):
    """Slabs (from x, to x, h, given) in a row between two walls."""
    storey = Storey()
    elements = [storey.slab((a, 0, b, 6), h, g, q, span=(1.0, 0.0), **given) for a, b, h, given in strips]
    for x in (0, span):
        storey.wall((x, 0), (x, 6), t=0.15)
    outcomes = {outcome.element: outcome for outcome in designed(storey, PINNED).outcomes}
    return [outcomes[element] for element in elements]


def test_a_slab_does_not_fail_for_its_neighbours_fire_period():
    own, neighbour = across(3, [(0, 1, 0.16, {}), (1, 3, 0.16, {"fire_minutes": 240})])
    assert any(check.status == "fail" for check in checks(neighbour, "fire: size"))
    assert status(own) == "pass"
    assert checks(own, "span/depth") == checks(neighbour, "span/depth") != []


def test_a_thick_slab_is_told_to_thicken_the_thin_one_that_it_sags_with():
    thick, thin = across(7, [(0, 1.5, 0.3, {}), (1.5, 7, 0.16, {})])
    assert status(thick) == status(thin) == "fail"
    (failed,) = (sheet for sheet in thick.sheets if sheet.status == "fail")
    assert [check.name for check in failed.checks] == ["span/depth"]
    assert failed.steps[-1].symbol == "l/d"
    assert failed.remedy.endswith(f" in {thin.element.label}")


def test_a_thick_middle_does_not_vouch_for_thin_ends():
    """The slab is 21 times as long as its middle is thick, and would pass if it were so throughout."""
    (whole,) = across(6.3, [(0, 6.3, 0.3, {})])
    assert status(whole) == "pass"
    for outcome in across(6.3, [(0, 2.4, 0.19, {}), (2.4, 3.9, 0.3, {}), (3.9, 6.3, 0.19, {})]):
        assert not checks(outcome, "span/depth")
        (later,) = checks(outcome, "deflection after partitions")
        assert later.values["limit_mm"] == pytest.approx(6300 / 500, rel=0.02)
        assert later.status == "fail"


def test_a_drop_panel_does_not_fail_for_the_bays_round_it():
    storey, head = Storey(), shapely.box(8, 8, 10, 10)
    thin = storey.slab(shapely.box(-0.3, -0.3, 18.3, 18.3).difference(head), 0.18, 6, 2.5)
    drop = storey.slab(head, 0.45, 13, 2.5)
    storey.grid((0, 9, 18), (0, 9, 18), 0.6)
    outcomes = {outcome.element: outcome for outcome in designed(storey).outcomes}
    assert [check.status for check in checks(outcomes[thin], "span/depth")] == ["fail"]
    assert checks(outcomes[drop], "bending") and not checks(outcomes[drop], "span/depth")
