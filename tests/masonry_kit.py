"""A house of confined masonry."""

from design_kit import KSC
from kit import e030, empty

import femseis as fs
from femseis.units import kPa

CONCRETE = fs.Concrete(fc=175 * KSC)
BRICK = fs.Masonry(fm=65 * KSC, vm=8.1 * KSC)
TIE = fs.Rectangle(width=0.25, depth=0.25, material=CONCRETE)
CODE = e030(soil="S2", system="confined_masonry", ia=1, ip=1)


def house(storeys=2, dead=3 * kPa, thickness=0.14, **wall):
    """Four walls of 4 m, apart from each other, under a floor of 6 x 6 m."""
    building = empty(x=(0, 6), y=(0, 6), heights=[2.6] * storeys, mesh_size=1.0)
    ends = {"S": ((1, 0), (5, 0)), "N": ((1, 6), (5, 6)), "W": ((0, 1), (0, 5)), "E": ((6, 1), (6, 5))}
    for name, (start, end) in ends.items():
        options = {"confining_columns": TIE} | wall
        building.add_wall(start=start, end=end, thickness=thickness, material=BRICK, name=name, **options)
    slab = fs.SolidSlab(thickness=0.2, material=CONCRETE)
    building.add_floor(slab=slab, dead=dead, live=2 * kPa, outline=["A1", "B2"])
    return building
