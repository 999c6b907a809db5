"""A five-storey concrete frame in Cajamarca under E.030, NCh433 and NEC.

C. A. Arana Quijada, "Comparación del comportamiento estructural de un edificio de concreto armado usando la
normativa peruana, chilena y ecuatoriana", thesis, modelled in ETABS 2016.

`femseis run cajamarca.py` checks it as published and as the codes say; `python cajamarca.py` compares with the thesis.

The drawings are lost. Inferred from the published masses and periods: the grid, the slab and the rigid joints.
The stair opening has its published area, in a guessed place.
"""

from dataclasses import replace

import numpy as np

import femseis as fs
from femseis.units import cm, g, kgf, m, tonf

concrete = fs.Concrete(fc=210 * kgf / cm**2, poisson=0.15)

building = fs.Building(
    "Cajamarca",
    grid=fs.Grid(x=np.linspace(0, 10, 4), y=[0, 5, 10]),  # inferred
    storey_heights=[2.72] * 5,
    rigid_zone=1,  # inferred
    units="tonf-m",
)
building.add_columns(fs.Rectangle(width=40 * cm, depth=45 * cm, material=concrete))
building.add_beams(fs.Rectangle(width=35 * cm, depth=45 * cm, material=concrete))

# The thesis meshes its ribbed slabs but gives no sizes. Inferred: 20 cm deep, with the 5 cm topping as the shell.
topping = fs.SolidSlab(thickness=5 * cm, material=concrete)
ribs = fs.RibbedSlab(depth=20 * cm, material=concrete).weight - topping.weight
stair = [("B", 5.0), ("C", 6.95)]  # 6.5 m2
for storeys, dead, live in (([1, 2, 3, 4], 190, 200), ([5], 90, 100)):
    loads = {"dead": ribs + dead * kgf / m**2, "live": live * kgf / m**2}
    building.add_floor(slab=topping, meshed=True, openings=[stair], storeys=storeys, **loads)

e030 = fs.codes.E030(edition=2018, zone=3, soil="S2", category="C", system="concrete_frame")
nch433 = fs.codes.NCh433(zone=2, soil="D", category="II", system="concrete_frame")
nec = fs.codes.NEC(zone="III", soil="D", region="sierra", category="other", system="concrete_frame")

# The thesis guesses T* = 0.5 s, and types that spectrum into ETABS rounded to 0.01 g.
periods = np.linspace(0, 3, 151)
typed = fs.Spectrum.from_table(periods, np.round(nch433.design_spectrum(period=0.5)(periods) / g, 2), unit=g)

etabs = {"label": "as published", "eccentricity_method": "torques"}
as_published = [
    replace(e030, **etabs),
    replace(nch433, **etabs, eccentricity=0.05, spectrum=typed, period=0.5, cap_shear=False),
    replace(nec, **etabs, cracking=fs.Cracking()),  # it leaves out NEC's cracked sections
]
codes = [*as_published, e030, nch433, nec]

# From the thesis, in the order E.030, NCh433, NEC. NCh433's drifts are its 0.2502 and 0.4421 cm over 2.72 m.
PUBLISHED = {
    "Weight, tonf": (381.21, 381.21, 360.42),
    "Period X, s": (0.36, 0.36, 0.35),
    "Period Y, s": (0.47, 0.47, 0.46),
    "Period in torsion, s": (0.33, 0.33, 0.32),
    "Modal shear X, tonf": (40.56, 64.08, 36.76),
    "Modal shear Y, tonf": (40.10, 66.54, 36.42),
    "Largest drift X": (0.003472, 0.2502 / 272, 0.00320),
    "Largest drift Y": (0.005848, 0.4421 / 272, 0.005333),
}


def figures(result):
    """Our values, in the order of PUBLISHED."""
    torsion = result.modes.period[result.modes.mass_ratio_rz.argmax()]
    x, y = result.x, result.y
    shears = x.modal_shear / tonf, y.modal_shear / tonf
    return result.weight / tonf, x.period, y.period, torsion, *shears, x.max_drift, y.max_drift


if __name__ == "__main__":
    results = fs.analyse(building, codes)
    for n, (copied, proper) in enumerate(zip(results[:3], results[3:], strict=True)):
        print(f"\n{copied.code.name:22}{'Thesis':>10}{'As published':>23}{'As the code says':>19}")
        for (name, theirs), ours, right in zip(PUBLISHED.items(), figures(copied), figures(proper), strict=True):
            print(f"{name:22}{theirs[n]:10.4g}{ours:14.4g} {ours / theirs[n] - 1:+8.1%}{right:19.4g}")

    chilean = results[1]
    excess = next(check for check in chilean.checks if check.clause == "5.9.3" and check.name.endswith("Y"))
    print(
        f"\nThe thesis fails the frame under NCh433, holding the whole drift ({chilean.y.max_drift:.5f}) against 0.001."
        f"\nClause 5.9.3 limits only its excess over the centre of mass's ({excess.demand:.5f}): {excess.status}."
    )
