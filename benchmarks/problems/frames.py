"""Frames from CSI's verification manuals, and one from ETABS's own output."""

import numpy as np

import femseis as fs
from femseis.units import GPa, ft, g, inch, kgf, kip, ksi
from problems.rows import Row, series

# El Centro at 5 % damping as that example tabulates it: period in s, acceleration in g.
EL_CENTRO = [
    (0.0769, 0.505311), (0.0795, 0.519598), (0.0800, 0.520045), (0.0833, 0.518093), (0.0870, 0.493366),
    (0.0909, 0.477599), (0.0951, 0.527825), (0.0952, 0.530631), (0.1000, 0.581609), (0.1053, 0.564412),
    (0.1111, 0.523663), (0.1176, 0.572438), (0.1190, 0.588211), (0.1250, 0.627807), (0.1333, 0.665413),
    (0.1429, 0.636531), (0.1538, 0.905796), (0.1602, 0.804605), (0.1667, 0.787220), (0.1818, 0.943909),
    (0.2000, 1.005620), (0.2222, 0.746135), (0.2420, 0.704753), (0.2500, 0.798052), (0.2857, 0.718264),
    (0.3333, 0.880624), (0.4000, 0.882996), (0.4313, 0.921167), (0.5000, 1.046620), (0.6667, 0.641750),
    (1.0000, 0.482251), (1.2730, 0.258617), (2.0000, 0.160189),
]  # fmt: skip


def weightless(modulus):
    return fs.Material(elastic_modulus=modulus, unit_weight=0)


def section(material, area, inertia, unit, minor=None):
    """An Euler-Bernoulli section with no torsional stiffness."""
    return fs.GeneralSection(
        material=material,
        area=area * unit**2,
        inertia_major=inertia * unit**4,
        inertia_minor=(minor or inertia) * unit**4,
        torsion_constant=0,
    )


def v1():
    """V1. Seven-storey plane steel frame

    CSI's ETABS Example 7 and SAP2000 Example 1-022, from public transcriptions. Kip and inch.
    """
    steel = weightless(29_500 * ksi)
    heights = np.array([162, 162, 156, 156, 156, 156, 156]) * inch
    building = fs.Building(
        "V1", grid=fs.Grid(x=np.array([0, 360, 720]) * inch, y=[0]), storey_heights=heights, plane="xz"
    )
    for storeys, outer, middle in (
        ([1, 2, 3], (72.3, 3230), (84.4, 3910)),
        ([4, 5], (62.1, 2670), (72.3, 3230)),
        ([6, 7], (51.7, 2150), (62.1, 2670)),
    ):
        building.add_columns(section(steel, *outer, inch), at=["A1", "C1"], storeys=storeys)
        building.add_columns(section(steel, *middle, inch), at="B1", storeys=storeys)
    for storeys, beam in (([1, 2], (47.1, 5120)), ([3, 4], (38.3, 4020)), ([5, 6, 7], (32.5, 3330))):
        building.add_beams(section(steel, *beam, inch), storeys=storeys)
    building.add_diaphragm()
    building.set_floor_mass(0.49 * kip / inch)
    building.add_load_case("Static")
    for storey, force in enumerate([2.5, 5, 7.5, 10, 12.5, 15, 20], 1):
        building.add_storey_force(case="Static", x=force * kip, storeys=storey)
    spectrum = fs.Spectrum.from_table(*zip(*EL_CENTRO, strict=True), unit=386.4 * inch)
    for rule in ("SRSS", "CQC"):
        building.add_spectrum_case(rule, spectrum, direction="x", combination=rule.lower())

    result = fs.analyse(building)
    periods = [1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795]
    rows = series("Period {}, s", periods, result.modes.period, "SAP2000", 0.001)
    ratios = enumerate([0.800, 0.113, 0.042, 0.021, 0.014, 0.007, 0.003])
    rows += [Row(f"Mass ratio {n + 1}", r, result.modes.mass_ratio_x[n], "SAP2000", 0.001, 0.0005) for n, r in ratios]
    published = {"Static": (1.45076, 69.99, 2324.68), "SRSS": (5.436, 261.7, 9864), "CQC": (5.431, 261.5, 9916)}
    for name, (roof, axial, moment) in published.items():
        case = result.case(name)
        column = case.member_forces("A1", storey=1, at=0)
        rows += [
            Row(f"{name}: roof displacement", roof, case.displacements("x").centre[-1] / inch, "SAP2000", 0.001),
            Row(f"{name}: column force", axial, column.axial[0] / kip, "SAP2000", 0.001),
            Row(f"{name}: column moment", moment, column.moment_major[0] / (kip * inch), "SAP2000", 0.001),
        ]
    return rows


def v2():
    """V2. Bathe and Wilson's frame

    SAP2000 Example 1-021 and ETABS Example 6. Eigenvalues in 1/s2: (a) mass at every joint in X and Z, with no
    diaphragm; (b) rigid floors with mass in X alone.
    """

    def frame(**options):
        grid = fs.Grid(x=20 * ft * np.arange(11), y=[0])
        building = fs.Building("V2", grid=grid, storey_heights=[10 * ft] * 9, plane="xz", **options)
        # The problem's 3 kip s2/ft per foot, on 3 ft2, is far denser than any real material.
        with fs.allow_unusual_magnitudes():
            material = fs.Material(elastic_modulus=432_000 * kip / ft**2, unit_weight=kip / ft**4 * g)
        building.add_columns(section(material, 3, 1, ft))
        building.add_beams(section(material, 3, 1, ft))
        return building

    def eigenvalues(building):
        return (2 * np.pi / fs.analyse(building).modes.period) ** 2

    loose = frame(vertical_mass=True, mesh_size=10)  # so coarse that each beam stays one element
    rigid = frame()
    rigid.add_diaphragm()
    return [
        *series("(a) Eigenvalue {}", [0.589541, 5.52696, 16.5879], eigenvalues(loose), "SAP2000", 0.0001),
        *series("(b) Eigenvalue {}", [0.58964, 5.53195, 16.5962], eigenvalues(rigid), "ETABS", 0.0001),
    ]


def v4():
    """V4. Two-storey frame with eccentric mass

    ETABS Example 8 and SAP2000 Example 1-024 (Peterson 1981). The floors have no rotational mass. Feet.
    """
    grid = fs.Grid(x=np.array([0, 35, 70]) * ft, y=np.array([0, 25, 50]) * ft)
    building = fs.Building("V4", grid=grid, storey_heights=[13 * ft] * 2)
    building.add_columns(section(weightless(350_000 * kip / ft**2), 4, 1.25, ft))
    building.add_beams(section(weightless(500_000 * kip / ft**2), 5, 2.61, ft, minor=1.67))
    building.add_floor()
    building.set_floor_mass(6.21118 * kip / ft, centre=(38 * ft, 27 * ft), rotational_mass=0)
    spectrum = fs.Spectrum(lambda period: 0.4, unit=32.2 * ft)
    for rule in ("SRSS", "CQC"):
        building.add_spectrum_case(rule, spectrum, direction="x", combination=rule.lower(), damping=0.04)

    result = fs.analyse(building)
    return [
        Row("Number of modes", 4, len(result.modes), "ETABS", 0),
        *series("Period {}, s", [0.22708, 0.21565, 0.07335, 0.07201], result.modes.period, "ETABS", 0.001),
        *(
            Row(
                f"{rule}: roof displacement",
                roof,
                result.case(rule).displacements("x").centre[-1] / ft,
                "SAP2000",
                0.001,
            )
            for rule, roof in (("SRSS", 0.02012), ("CQC", 0.02014))
        ),
    ]


def v5():
    """V5. One-storey frame with rigid end zones

    ETABS Example 4.
    """
    material, side = weightless(3000 * ksi), 360 * inch
    grid = fs.Grid(x=[0, side], y=[0, side])
    building = fs.Building("V5", grid=grid, storey_heights=[180 * inch], rigid_zone=1, shear_deformation=False)
    for places, size in ((["A1", "B1"], 24 * inch), (["A2", "B2"], 18 * inch)):
        column = fs.Rectangle(width=size, depth=size, material=material)
        building.add_columns(column, at=places, modifiers=fs.Modifiers(axial=1e6, torsion=0))
    beam = fs.Rectangle(width=18 * inch, depth=36 * inch, material=material)
    building.add_beams(beam, modifiers=fs.Modifiers(bending=1e6))
    building.add_floor()
    building.set_floor_mass(0.34938 * kip / inch, rotational_mass=7546.6 * kip * inch)
    return series("Period {}, s", [0.1389, 0.1254, 0.0702], fs.analyse(building).modes.period, "ETABS", 0.001)


def v6():
    """V6. Eight-storey concrete frame

    ETABS 21.2's output for Daniel Medina's model `8_Pisos` (GitHub dox-lab/Analisis-Tiempo-Historia-No-Lineal).
    It fixes the conventions for end offsets, self weight and lumped mass.
    """
    concrete = fs.Material(elastic_modulus=21.4589 * GPa, poisson=0.2, unit_weight=2400 * kgf)
    grid = fs.Grid(x=range(0, 21, 4), y=range(0, 21, 4))
    building = fs.Building("V6", grid=grid, storey_heights=[3] * 8, rigid_zone=1)
    building.add_columns(fs.Rectangle(width=0.6, depth=0.6, material=concrete))
    building.add_beams(fs.Rectangle(width=0.3, depth=0.6, material=concrete), modifiers=fs.Modifiers(torsion=1e-4))
    building.add_floor(dead=550 * kgf, live=250 * kgf)

    result = fs.analyse(building)
    periods = [0.581559, 0.581559, 0.518575, 0.186738, 0.186738, 0.167549, 0.104595, 0.104595, 0.095054]
    return [
        Row("Floor mass, kg", 426_440, result.floors.mass[0], "ETABS", 0.001),
        Row("Roof mass, kg", 379_784, result.floors.mass[-1], "ETABS", 0.001),
        Row("Floor rotational mass, t m2", 33_634, result.floors.rotational_mass[0] / 1000, "ETABS", 0.001),
        Row("Roof rotational mass, t m2", 29_280, result.floors.rotational_mass[-1] / 1000, "ETABS", 0.001),
        *series("Period {}, s", periods, result.modes.period, "ETABS", 0.001),
        Row("Mass ratio of the first X mode", 0.8138, result.modes.mass_ratio_x[0], "ETABS", 0.001),
    ]
