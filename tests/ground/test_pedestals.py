"""A pad that is modelled in one piece with its pedestal."""

import numpy as np
import pytest
from pytest import approx

import ifc_ec2
from ifc_ec2.ifc.builder import Builder
from tests.loads.models import box


def pad(base, pedestal=0.0, side=0.8):
    """Under one of four columns; 2.4 m square."""
    model = Builder()
    model.storey("Ground", 0)
    for n, (x, y) in enumerate([(0, 0), (6, 0), (0, 6), (6, 6)]):
        model.column(f"Column {n}", (x, y), 0, 3, (0.4, 0.4))
        whole = box(x - 1.2, y - 1.2, x + 1.2, y + 1.2)
        footing = model.footing(f"Pad {n}", whole, 0, base + pedestal)
        if pedestal:
            half = side / 2
            round_it = whole.buffer(0.1, join_style="mitre").difference(box(x - half, y - half, x + half, y + half))
            model._opening(footing, model._plate(round_it, 0.1, pedestal + 0.1))
    model.slab("Slab", box(-0.2, -0.2, 6.2, 6.2), 3.4, 0.4, ec2={"imposed_kPa": 15})
    return next(each for each in ifc_ec2.check(model.file).elements if each.name == "Pad 0")


@pytest.mark.parametrize(("pedestal", "side"), [(1.5, 0.5), (1.0, 1.2)])
def test_a_pedestal_adds_weight_and_no_depth(pedestal, side):
    plain, stepped = pad(0.3), pad(0.3, pedestal, side)
    (alone,), (under,) = (
        [sheet.given for sheet in each.sheets if sheet.calculation == "pad"] for each in (plain, stepped)
    )
    assert under.h_mm == 300
    assert under.Gk_kN - alone.Gk_kN == approx(25 * side**2 * pedestal, abs=0.02 * alone.Gk_kN)


def test_soundings_through_a_stepped_solid():
    solid = pad(0.3, 1.0, 1.2).element.body
    assert solid.depths_at(solid.rectangle.centre + np.array([(0.11, 0.23), (0.9, 0.31), (2, 2)])) == approx(
        [1.3, 0.3, 0]
    )
