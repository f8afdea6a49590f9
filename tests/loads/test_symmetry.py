"""Which way a member is drawn, or a building faces, changes no load."""

import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_ec2.loads.sharing import _along_a_line
from ifc_ec2.loads.structure.overlaps import Block, kept_shares
from ifc_ec2.loads.vector import G, PointLoads, permanent
from ifc_ec2.model.members import Beam
from ifc_ec2.model.sections import strips
from ifc_ec2.model.solid import union_of_triangles
from ifc_ec2.model.structure import Bearing
from tests.loads.models import Carried, storeys, table


def reactions(ends, stretches, at):
    """Of 10 kN at `at`, on a line along x."""
    axis = shapely.LineString([(x, 0) for x in ends])
    lowers = [Beam((), axis, axis.buffer(0.1), (0, 0)) for _ in stretches]
    contacts = [shapely.box(start, -0.1, end, 0.1) for start, end in stretches]
    bearings = [Bearing(None, lower, contact) for lower, contact in zip(lowers, contacts, strict=True)]
    shares = _along_a_line(axis, bearings, PointLoads(np.array([[at, 0.0]]), permanent(10.0)[None]), 0.0)
    return [shares[lower].total[G] for lower in lowers]


@pytest.mark.parametrize("ends", [(0, 6), (6, 0), (0, 6.003), (6.003, 0)])
def test_supports_side_by_side_share_alike(ends):
    assert reactions(ends, [(0.903, 1.103), (0.907, 1.107), (4.905, 5.105)], 3.005) == approx([2.5, 2.5, 5])


def test_an_overhang_next_to_a_line_of_support_is_the_same_from_either_end():
    forwards, backwards = (reactions(ends, [(0, 3), (4.9, 5.1)], 6) for ends in ((0, 6), (6, 0)))
    assert forwards == approx(backwards)
    assert forwards[1] == approx(10 * (6 - 2.875) / (5 - 2.875))  # about the middle of the line's last 0.25 m


def test_a_stair_on_the_centre_line_loads_both_sides_alike():
    model = storeys()
    ends = ((0.5, 3.2), (1.0, 3.3), (2.8, 6.3), (3.4, 6.4))
    points = [(x, y, z) for x, z in ends for y in (1, 3)]
    faces = [(2 * n, 2 * n + 1, (2 * n + 3) % 8, (2 * n + 2) % 8) for n in range(4)] + [(0, 2, 4, 6), (7, 5, 3, 1)]
    model.mesh("IfcStairFlight", "Flight", points, faces)
    carried = Carried(model)
    assert carried.Q("C10") > Carried(storeys()).Q("C10") + 0.1
    assert carried.Q("C10") == approx(carried.Q("C11"), rel=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_beam_that_narrows_at_midspan_has_its_narrower_section(sign):
    model = table(slab=False)
    plan = [(-3, -0.2), (0, -0.2), (0, 0), (3, 0), (3, 0.2), (-3, 0.2)]
    points = [(3 + sign * x, y, z) for z in (2.7, 3.2) for x, y in plan]
    ends = [(2, 1, 0), (5, 2, 0), (4, 2, 5), (3, 2, 4)]
    faces = [*ends, *(tuple(n + 6 for n in face[::-1]) for face in ends)]
    faces += [(n, (n + 1) % 6, (n + 1) % 6 + 6, n + 6) for n in range(6)]
    model.mesh("IfcBeam", "Stepped", points, [face[::sign] for face in faces])
    assert Carried(model).member("Stepped").pieces[0].section.b == approx(0.2)


def test_members_of_one_rank_halve_the_concrete_that_they_share():
    blocks = [Block(shapely.box(0, 0, 4, 0.4), (0, 0.5)), Block(shapely.box(0, 0, 0.4, 2), (0, 0.5))]
    assert kept_shares(blocks, ranks=[0, 0]) == approx([0.95, 0.9])
    assert kept_shares(blocks, ranks=[0, 1]) == approx([1.0, 0.8])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_short_wall_with_mitred_ends_is_one_leg_on_its_centre_line(sign):
    (leg,) = strips(shapely.Polygon([(0, 0), (1.2 * sign, 0), (1.6 * sign, 0.4), (0.4 * sign, 0.4)]))
    assert leg.width == approx(0.4)
    assert sorted(np.abs(leg.axis.coords).tolist()) == [approx([0.2, 0.2]), approx([1.4, 0.2])]


def test_a_crack_of_round_off_is_no_hole_in_a_plan():
    cracked = (
        shapely.box(0, 0, 4, 1) - shapely.Polygon([(1, 0.5), (3, 0.5), (3, 0.50005)]) - shapely.box(3.2, 0.2, 3.4, 0.4)
    )
    triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(cracked)).reshape(-1, 4, 2)[:, :3]
    assert [shapely.Polygon(hole).area for hole in union_of_triangles(triangles).interiors] == [approx(0.04)]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_larger_of_two_slabs_keeps_the_concrete_that_they_share(sign):
    model = table(slab=False)
    for name, (start, end) in {"Large": (-3.2, 1.5), "Small": (1.0, 3.2)}.items():
        model.slab(name, shapely.box(3 + sign * start, -0.2, 3 + sign * end, 4.2), 3.2, 0.2)
    areas = {panel.element.name: panel.outline.area for panel in Carried(model).member("Large").panels}
    assert areas == approx({"Large": 4.7 * 4.4, "Small": 1.7 * 4.4})


@pytest.mark.parametrize("sign", [1, -1])
def test_a_partition_over_a_corner_loads_the_beam_that_it_runs_along(sign):
    model = table(slab=False)
    x = 3 + 3 * sign
    model.beam("Along", (x, -0.2), (x, 4.2), 3.5, (0.4, 0.5))
    model.beam("Across", (-0.2, 0), (6.2, 0), 3.5, (0.4, 0.5))
    model.wall("Partition", (x, -0.2), (x, 4.2), 3.5, 6, 0.1, material="Blockwork", load_bearing=False)
    carried = Carried(model)
    sources = {name: [s for s, _ in carried.actions.on_members[carried.member(name)]] for name in ("Along", "Across")}
    assert sources == {"Along": ["self-weight", "walls"], "Across": ["self-weight"]}
