"""A whole building, turned or mirrored, has the same utilisations."""

from functools import cache
from itertools import product
from math import cos, radians, sin

import numpy as np
import pytest
from shapely import Point, Polygon, box

import ifc_ec2
from ifc_ec2.ifc.builder import Builder

STOREY, SLAB = 3.2, 0.22
XS, YS = (0.0, 6.5, 11.0), (0.0, 5.0, 11.5)


def placing(degrees, mirrored=False):
    c, s = cos(radians(degrees)), sin(radians(degrees))
    return np.array([[c, -s], [s, c]]) @ np.diag([-1 if mirrored else 1, 1])


@cache
def utilisations(degrees, mirrored=False):
    """Square and round columns on square pads, edge beams that overlap at a corner, and a wall with a door."""

    def at(x, y):
        return tuple((placing(degrees, mirrored) @ (x, y)).tolist())

    def rectangle(left, low, right, high):
        return Polygon([at(left, low), at(right, low), at(right, high), at(left, high)])

    model = Builder()
    for level in (1, 2, 3):
        foot, top = (level - 1) * STOREY, level * STOREY
        model.slab(f"Slab {level}", rectangle(-0.15, -0.15, 12.2, 11.65), top, SLAB, [rectangle(2, 7, 3.5, 9)])
        model.beam(f"Beam x/{level}", at(-0.15, 0), at(11.15, 0), top, (0.3, 0.5))
        model.beam(f"Beam y/{level}", at(0, -0.15), at(0, 11.65), top, (0.3, 0.5))
        model.wall(f"Wall {level}", at(7.5, 8), at(10.5, 8), foot, top - SLAB, 0.2, [(1.2, 2.2, foot, foot + 2.1)])
        for x in XS:
            for y in YS:
                section = Point(0, 0).buffer(0.15, 8) if y == YS[2] and x else (0.3, 0.3)
                model.column(f"Column {x},{y}/{level}", at(x, y), foot, top - SLAB, section, degrees)
    for x in XS:
        for y in YS:
            model.footing(f"Pad {x},{y}", rectangle(x - 1.1, y - 1.1, x + 1.1, y + 1.1), 0.0, 0.4)
    return {element.name: element.utilisation for element in ifc_ec2.check(model.file).elements}


@pytest.mark.parametrize(("degrees", "mirrored"), [(90, False), (0, True), (215.67, False), (128, True)])
def test_no_utilisation_changes_by_one_per_cent(degrees, mirrored):
    drawn = utilisations(0)
    assert len(drawn) == 48
    assert all(drawn.values())
    assert utilisations(degrees, mirrored) == pytest.approx(drawn, rel=0.01)


def test_a_column_under_the_joint_of_two_slabs_is_held_alike_from_either_side():
    def flexibility(thin_side):
        model = Builder()
        for x, y in product((-6, 0, 6), (0, 5)):
            model.column(f"C{x}{y}", (x, y), 0, 2.95, (0.4, 0.4))
        for side, thickness in ((thin_side, 0.2), (-thin_side, 0.25)):
            model.slab(f"S{side}", box(0, -0.2, 6.2 * side, 5.2), 3.2, thickness)
        (column,) = (each for each in ifc_ec2.check(model.file).elements if each.name == "C00")
        return column.sheets[0].given.z.k1, column.sheets[0].given.z.k2

    assert flexibility(1) == flexibility(-1)
