"""What femseis hands to OpenSees, against closed forms. Cross-checks cannot see these, since both sides share them."""

import re

import numpy as np
import pytest
from kit import ROOT, E, G
from pytest import approx

from femseis.opensees import elements, worker

T, NU = 0.2, 0.2


@pytest.mark.parametrize("thin", [False, True])
@pytest.mark.parametrize("corners", [[(0, 0), (2, 0), (2, 1), (0, 1)], [(0, 0), (2, 0), (0, 1), (0, 1)]])
def test_each_factor_of_a_shell_scales_its_own_stiffness(corners, thin):
    """The energy of each constant strain and curvature, by plate theory."""
    in_plane, shear, bending = 0.5, 0.8, 0.25
    row = [*np.ravel(corners).astype(float).tolist(), T, E, NU, in_plane, shear, bending, thin]
    (values,) = worker.run(elements.shell_stiffnesses, [row])
    x, y = np.transpose(list(dict.fromkeys(corners))).astype(float)
    stiffness, zero, area = np.reshape(values, (6 * len(x), -1)), 0 * x, len(x) - 2
    fields = [
        ((x, zero, zero, zero, zero, zero), in_plane * E * T / (1 - NU**2)),
        ((y / 2, x / 2, zero, zero, zero, zero), shear * G * T),
        ((zero, zero, x**2 / 2, zero, -x, zero), bending * E * T**3 / 12 / (1 - NU**2)),
        ((zero, zero, x * y / 2, x / 2, -y / 2, zero), bending * shear / in_plane * G * T**3 / 12),
    ]
    for field, rigidity in fields:
        moved = np.transpose(field).ravel()
        assert moved @ stiffness @ moved == approx(rigidity * area)


def test_each_rigidity_of_a_member_goes_to_its_own_place():
    """The flexibility of a Timoshenko beam under end moments."""
    length, axial, torsion, major, minor, shear_major, shear_minor = 2.0, 3e9, 5e7, 7e7, 2e7, 9e8, 4e8
    row = [length, 0.0, 0.0, axial, torsion, major, minor, shear_major, shear_minor]
    expected = np.diag([length / axial, 0, 0, 0, 0, length / torsion])
    for n, bending, shear in ((1, major, shear_major), (3, minor, shear_minor)):
        expected[n : n + 2, n : n + 2] = length / bending / 6 * np.array([[2, -1], [-1, 2]]) + 1 / (shear * length)
    (values,) = worker.run(elements.frame_stiffnesses, [row])
    assert np.reshape(values, (6, 6)) @ expected == approx(np.eye(6), abs=1e-9)


def test_only_solvers_in_every_wheel_are_asked_for():
    """OpenSeesPy's wheels for Windows and macOS have no Mumps."""
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "femseis" / "opensees").glob("*.py"))
    asked = {name for source in sources for name in re.findall(r'ops\.system\("(\w+)"', source)}
    assert asked == {"UmfPack", "FullGeneral"}
