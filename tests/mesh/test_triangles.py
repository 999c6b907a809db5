"""Slab meshes keep to their outlines."""

import numpy as np
import pytest
import shapely
from kit import WEIGHTLESS, empty, rectangle
from pytest import approx

import femseis as fs
from femseis.arrays import cross
from femseis.mesh.floors.slab_grid import triangulate
from femseis.units import kN, kPa


def test_a_bay_of_two_triangular_slabs_carries_its_loads():
    """By statics. The point load's node lies close to the diagonal, and draws Delaunay triangles across it."""
    building = empty(x=(0, 5), y=(0, 3))
    building.add_columns(rectangle(0.5, 0.5, WEIGHTLESS))
    building.add_beams(rectangle(material=WEIGHTLESS))
    building.add_point_load(1 * kN, at=(4.5, 3), case="dead")
    options = {"slab": fs.SolidSlab(thickness=0.15, material=WEIGHTLESS), "meshed": True, "mesh_size": 1.25}
    building.add_floor(outline=["A1", "B1", "B2"], dead=4 * kPa, **options)
    building.add_floor(outline=["A1", "B2", "A2"], dead=4 * kPa, live=2 * kPa, **options)
    reaction = fs.analyse(building).case("live").total_reaction()
    assert reaction.fz[0] == approx(2 * kPa * 5 * 3 / 2)


@pytest.mark.parametrize("seed", range(20))
def test_triangles_fill_each_side_of_an_edge(seed):
    """The diagonal halves a 10 m square, however many points lie beside it."""
    inner = np.random.default_rng(seed).permutation(np.mgrid[1:10, 1:10].reshape(2, -1).T)[:30] + np.array([0.3, 0.0])
    points = np.concatenate([[(0, 0), (10, 0), (10, 10), (0, 10)], inner])
    corners = points[triangulate(points, np.array([[0, 2]]))]
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    for half in (shapely.Polygon(points[[0, 1, 2]]), shapely.Polygon(points[[0, 2, 3]])):
        assert areas[shapely.covers(half, shapely.polygons(corners))].sum() == approx(50)
