"""Modal combination, on examples from Chopra's Dynamics of Structures."""

import numpy as np

import femseis as fs
from femseis.units import ft, inch, kip, ksi
from problems.frames import section, weightless
from problems.rows import Row, series

MODULUS = 29_000 * ksi


def from_displacements(periods, inches):
    """The spectrum that has the given displacements at the given periods."""
    return fs.Spectrum(lambda period: (2 * np.pi / period) ** 2 * np.interp(period, periods, inches), unit=inch)


def v7():
    """V7. Five-storey shear frame

    Chopra, sections 12.8 and 13.8.2, quoted from a public transcription. The spectral displacements are those of the
    1940 El Centro record at the five periods. Kip; moments in kip ft, displacements in inches.
    """
    height = 12 * ft
    building = fs.Building("V7", grid=fs.Grid(x=[0, 24 * ft], y=[0]), storey_heights=[height] * 5, plane="xz")
    member = section(weightless(MODULUS), 0.01, 31.54 * kip / inch * height**3 / (24 * MODULUS), 1)
    building.add_columns(member, modifiers=fs.Modifiers(axial=1e6))
    building.add_beams(member, modifiers=fs.Modifiers(bending=1e6))
    building.add_diaphragm()
    building.set_floor_mass(100 / 386 * kip / inch)
    periods = [2.0007, 0.6854, 0.4348, 0.3385, 0.2967]
    spectrum = from_displacements(periods[::-1], [0.643, 0.866, 1.497, 2.582, 5.377])
    book = {
        "ABS": (98.41, 56.61, 3018.8, 7.971),
        "SRSS": (66.07, 30.07, 2575.6, 6.800),
        "CQC": (66.51, 29.34, 2572.7, 6.793),
    }
    for rule in book:
        building.add_spectrum_case(rule, spectrum, direction="x", combination=rule.lower())

    result = fs.analyse(building)
    rows = series("Period {}, s", periods, result.modes.period, "exact", 0.005)
    for rule, (base, top, moment, roof) in book.items():
        forces = result.case(rule).storey_forces()
        rows += [
            Row(f"{rule}: base shear", base, forces.shear_x[0] / kip, "Chopra", 0.005),
            Row(f"{rule}: top shear", top, forces.shear_x[-1] / kip, "Chopra", 0.005),
            Row(f"{rule}: base moment", moment, forces.overturning_x[0] / (kip * ft), "Chopra", 0.005),
            Row(f"{rule}: roof", roof, result.case(rule).displacements("x").centre[-1] / inch, "Chopra", 0.005),
        ]
    return rows


def v8():
    """V8. One-storey unsymmetric building

    Chopra, Examples 10.6 and 13.12. Its two coupled modes are close, which separates SRSS from CQC. The responses
    are an independent NumPy solution of the book's problem. Kip; torque in kip ft, displacements in inches.
    """
    height = 12 * ft
    building = fs.Building("V8", grid=fs.Grid(x=[-15 * ft, 15 * ft], y=[-10 * ft, 10 * ft]), storey_heights=[height])
    one_plane = fs.Releases(start="moment_minor", end="moment_minor")
    for name, place, stiffness, angle in (("A", (1.5, 0), 75, 90), ("B", (0, 10), 40, 0), ("C", (0, -10), 40, 0)):
        cantilever = section(weightless(MODULUS), 0.01, stiffness * kip / ft * height**3 / (3 * MODULUS), 1)
        building.add_column(cantilever, at=np.multiply(place, ft), name=name, angle=angle, releases=one_plane)
    building.add_floor()
    building.set_floor_mass(1.863 * kip / ft, centre=(0, 0), rotational_mass=201.83 * kip * ft)
    spectrum = from_displacements(2 * np.pi / np.array([6.795, 5.879]), [4.198, 4.191])
    computed = {"SRSS": (2.967, 4.274, 18.69, 195.5, 9.498), "CQC": (3.410, 3.520, 21.40, 162.5, 7.822)}
    for rule in computed:
        building.add_spectrum_case(rule, spectrum, direction="y", combination=rule.lower())

    result = fs.analyse(building)
    rows = series("Frequency {}, rad/s", [5.878, 6.553, 6.794], 2 * np.pi / result.modes.period, "Chopra", 0.005)
    for rule, references in computed.items():
        case = result.case(rule)
        ours = {
            "uy": case.displacements("y").centre[0] / inch,
            "15 ft x rotation": case.joint_displacements((0, 10 * ft)).rz[0] * 15 * ft / inch,
            "base shear": case.storey_forces().shear_y[0] / kip,
            "base torque": case.storey_forces().torsion[0] / (kip * ft),
            "frame B shear": case.member_forces("B", storey=1).shear_major[0] / kip,
        }
        pairs = zip(ours.items(), references, strict=True)
        rows += [Row(f"{rule}: {name}", reference, value, "computed", 0.005) for (name, value), reference in pairs]
    return rows
