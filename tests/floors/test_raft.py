"""Plates on springs, against Westergaard's and Hetényi's closed forms and statics."""

import numpy as np
import pytest

from ifc_ec2.analysis.gravity.raft import solve_on_ground
from ifc_ec2.analysis.lateral.cases import CASES, WIND_X
from ifc_ec2.analysis.lateral.forces import M_X, Effects, Foot
from ifc_ec2.checking import slabs
from ifc_ec2.checking.slabs.cuts import design_stations
from ifc_ec2.loads.flow import Applied
from ifc_ec2.loads.vector import G, PointLoads
from ifc_ec2.settings import Settings
from tests.floors.frames import POISSON, E, Storey, load, moments_at

MODULUS = 40_000.0


def raft(box, h, columns, feet=lambda standing: (), settings=None):
    storey = Storey()
    storey.slab(box, h, g=25 * h)
    standing = [storey.plant(x, y, force, b=0.12) for x, y, force in columns]
    storey.structure()
    received = [
        Applied(c, PointLoads(np.array([p[:2]], float), load(p[2])[None]))
        for c, p in zip(standing, columns, strict=True)
    ]
    settings = Settings.from_dict(settings or {})
    return solve_on_ground(storey.floor, storey.pressures, received, MODULUS, settings, feet=feet(standing))


def areas(solution):
    mesh = solution.fields.mesh
    return np.bincount(mesh.triangles.ravel(), np.repeat(mesh.areas / 3, 3), len(mesh.nodes))


def test_pressure_under_a_column_on_a_wide_raft():
    solution = raft((-10, -10, 10, 10), 0.4, [(0, 0, 1000)])
    rigidity = E * 0.4**3 / 12 / (1 - POISSON**2)
    assert solution.ground_pressure[:, G].max() - 10 == pytest.approx(1000 / 8 * (MODULUS / rigidity) ** 0.5, rel=0.03)
    assert areas(solution) @ solution.ground_pressure[:, G] == pytest.approx(1000 + 400 * 10)


def test_stiff_combined_footing_hogs_between_its_columns():
    solution = raft((0, -0.75, 5, 0.75), 1.2, [(0.5, 0, 600), (4.5, 0, 600)])
    static = 1.35 * (1200 / 5 * 2.5**2 / 2 - 600 * 2) / 1.5
    assert moments_at(solution, *[(2.5, y) for y in np.linspace(-0.7, 0.7, 9)])[:, 0].mean() == pytest.approx(
        static, rel=0.03
    )


def test_wind_moment_is_balanced_by_the_ground():
    def feet(standing):
        forces = np.zeros((CASES, 5))
        forces[WIND_X, M_X] = 150.0
        return [Foot(standing[0], (1.0, 0.0), 0.0, Effects(forces))]

    solution = raft((-2, -1.5, 4, 1.5), 0.8, [(1, 0, 900)], feet)
    forces = areas(solution) * solution.sway_pressure[:, WIND_X]
    assert forces @ solution.nodes == pytest.approx([150, 0], abs=0.5)
    assert np.abs(solution.punching[0].moment[:, 1]).max() == pytest.approx(1.5 * 150)


def test_raft_gets_its_main_steel_at_the_bottom():
    solution = raft((-3, -3, 3, 3), 0.6, [(0, 0, 1500)])
    storey = Storey()
    storey.column(0, 0)
    (outcome,) = slabs.design_floor(storey.analyse(), solution, cover_mm=50)
    assert outcome.details["M_sagging_kNm_per_m"] > 10 * outcome.details["M_hogging_kNm_per_m"]
    assert outcome.details["cover_mm"] == 50
    assert {sheet.calculation for sheet in outcome.sheets} == {"slab", "punching"}


@pytest.mark.parametrize("mesh_size", [None, 0.15])
@pytest.mark.parametrize(("h", "modulus"), [(0.2, 12_000.0), (0.2, MODULUS), (0.6, MODULUS)])
def test_shear_beside_a_wall_is_that_of_a_beam_on_springs(h, modulus, mesh_size):
    storey = Storey()
    storey.slab((-12, -2, 12, 2), h, g=25 * h)
    wall = storey.wall((0, -2), (0, 2), t=0.2)
    storey.structure()
    points = np.column_stack([np.zeros(400), np.linspace(-1.995, 1.995, 400)])
    received = [Applied(wall, PointLoads(points, np.tile(load(200 * 4 / 400), (400, 1))))]
    settings = Settings.from_dict({"analysis": {"mesh_size_m": mesh_size}})
    shears = solve_on_ground(storey.floor, storey.pressures, received, modulus, settings).fields.shears
    reach = (0.1 + 0.8 * h) * (modulus / (4 * E * h**3 / 12)) ** 0.25
    assert np.median(shears.shear) == pytest.approx(1.35 * 100 * np.exp(-reach) * np.cos(reach), rel=0.04)


def test_shear_beside_a_short_pier_in_a_wind_is_that_of_a_fine_mesh():
    storey = Storey()
    storey.slab((-6, 0, 6, 8), 0.2, g=5)
    wall = storey.wall((1, 0.15), (2.2, 0.15), t=0.3)
    storey.structure()
    points = np.column_stack([np.linspace(1.01, 2.19, 60), np.full(60, 0.15)])
    received = [Applied(wall, PointLoads(points, np.tile(load(0.5), (60, 1))))]
    forces = np.zeros((CASES, 5))
    forces[WIND_X, M_X] = 50.0
    feet = [Foot(wall, (1.6, 0.15), 0.0, Effects(forces))]

    def shear(mesh_size):
        settings = Settings.from_dict({"analysis": {"mesh_size_m": mesh_size}})
        solution = solve_on_ground(storey.floor, storey.pressures, received, 12_000.0, settings, feet=feet)
        return solution.fields.shears.shear.max()

    assert shear(None) == pytest.approx(shear(0.1), rel=0.05)


def under_a_wall(length, mesh_size=None, y=0.0):
    """A 400 mm raft with 1,000 kN along one wall, at points 250 mm apart as the takedown gives it."""
    storey = Storey()
    storey.slab((-5, -4, 5, 4), 0.4)
    wall = storey.wall((-length / 2, y), (length / 2, y), t=0.2)
    storey.structure()
    count = round(length / 0.25)
    points = np.column_stack([((np.arange(count) + 0.5) / count - 0.5) * length, np.full(count, y)])
    received = [Applied(wall, PointLoads(points, np.tile(load(1000 / count), (count, 1))))]
    settings = Settings.from_dict({"analysis": {"mesh_size_m": mesh_size}})
    return solve_on_ground(storey.floor, [], received, MODULUS, settings)


@pytest.mark.parametrize("mesh_size", [None, 0.25])
@pytest.mark.parametrize(("length", "share"), [(0.5, 0.5), (1.25, 0.5), (4.0, 2.5 * 0.32 / 4)])
def test_each_end_of_a_wall_on_a_raft_punches_with_its_share_of_the_load(length, share, mesh_size):
    ends = under_a_wall(length, mesh_size).punching
    assert [end.kind for end in ends] == ["wall end", "wall end"]
    assert [end.shear[0] for end in ends] == pytest.approx([-1350 * share] * 2, rel=0.02)


def test_a_corner_of_walls_on_a_raft_and_an_end_near_a_column_are_left_to_the_shear():
    storey = Storey()
    storey.slab((-6, -6, 6, 6), 0.5)
    standing = [*storey.walls((3, 0), (0, 0), (0, 3)), storey.plant(4.5, 0, 100)]
    storey.structure()
    points = [(1.5, 0), (0, 1.5), (4.5, 0)]
    received = [
        Applied(m, PointLoads(np.array([p], float), load(100)[None])) for m, p in zip(standing, points, strict=True)
    ]
    solution = solve_on_ground(storey.floor, [], received, MODULUS, Settings())
    assert [(each.kind, each.member) for each in solution.punching] == [
        ("planted", standing[2]),
        ("wall end", standing[1]),
    ]


def test_wall_along_the_edge_of_a_raft_is_left_to_the_shear_beside_it():
    solution = under_a_wall(1.25, y=3.9)
    assert not solution.punching
    u1 = 1.25 + 2 * 0.2 + np.pi * 2 * 0.32
    assert solution.fields.shears.shear.max() > 1.4 * 1350 / u1  # what an edge column would put on its perimeter


@pytest.mark.parametrize(("h", "modulus"), [(0.25, 12_000.0), (0.6, MODULUS), (1.0, 20_000.0)])
def test_moment_at_the_face_of_a_wall_is_that_of_a_beam_on_springs(h, modulus):
    storey = Storey()
    storey.slab((-14, -8, 14, 8), h)
    wall = storey.wall((0, -8), (0, 8), t=0.2)
    storey.structure()
    points = np.column_stack([np.zeros(64), np.linspace(-7.875, 7.875, 64)])
    received = [Applied(wall, PointLoads(points, np.tile(load(200 * 16 / 64), (64, 1))))]
    solution = solve_on_ground(storey.floor, [], received, modulus, Settings())
    stations = design_stations(solution.fields, {}).stations
    inner = np.abs(solution.axes.in_building(stations.points)[:, 1]) < 2
    decay = (modulus / (4 * E * h**3 / 12 / (1 - POISSON**2))) ** 0.25
    exact = 1.35 * 200 / (4 * decay) * np.exp(-0.1 * decay) * (np.cos(0.1 * decay) - np.sin(0.1 * decay))
    assert stations.ultimate[:2, inner].max() == pytest.approx(exact, rel=0.04)


@pytest.mark.parametrize("length", [2.25, 3.0, 4.0])
def test_shear_between_the_ends_of_a_wall_is_not_thinned_out(length):
    shear = under_a_wall(length).fields.shears.shear.max()
    assert 0.75 < shear / (1350 / length / 2) < 1.1  # less the ground within d
