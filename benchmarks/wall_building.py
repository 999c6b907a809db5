"""Time and memory for a 25-storey wall building under NCh433, with eccentricity and every pier's forces.

python benchmarks/wall_building.py [--floors rigid|meshed|flexible] [--mesh-size M] [--against-opensees]
"""

import argparse
import sys
import time

import femseis as fs
from femseis.units import MPa, kPa

STOREYS = 25


def build(floors, mesh_size):
    concrete = fs.Concrete(fc=30 * MPa)
    grid = fs.Grid(x=[0, 6, 12, 18, 24], y=[0, 5, 8, 13])
    building = fs.Building("Tower", grid=grid, storey_heights=[2.5] * STOREYS, mesh_size=mesh_size)
    wall = {"thickness": 0.25, "material": concrete}
    for start, end in (("A1", "A2"), ("A3", "A4"), ("E1", "E2"), ("E3", "E4")):
        building.add_wall(start=start, end=end, name=f"{start}-{end}", **wall)
    for start, end in (("B1", "B2"), ("B2", "C2"), ("C2", "C3")):
        building.add_wall(start=start, end=end, name=f"{start}-{end}", pier="Core", **wall)
    door = fs.Opening(offset=2.5, width=1, height=2)
    building.add_wall(start="C3", end="D3", name="C3-D3", pier="Core", openings=door, **wall)
    building.add_wall(start="D3", end="D4", name="D3-D4", pier="Core", **wall)
    building.add_columns(fs.Rectangle(width=0.6, depth=0.6, material=concrete), at=["C1", "D1", "D2", "B3", "B4", "C4"])
    building.add_beams(fs.Rectangle(width=0.25, depth=0.5, material=concrete), lines=["1", "4"])
    slab = fs.SolidSlab(thickness=0.15, material=concrete)
    building.add_floor(
        slab=slab, dead=1.5 * kPa, live=2 * kPa, meshed=floors != "rigid", diaphragm=floors != "flexible"
    )
    return building


def peak_memory():
    try:
        import resource
    except ImportError:
        return "not measured on this platform"
    size = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return f"{size / 1e9:.2f} GB"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floors", choices=["rigid", "meshed", "flexible"], default="rigid")
    parser.add_argument("--mesh-size", type=float, default=0.75, help="in m; 0.75 gives about 10 000 shells")
    parser.add_argument("--against-opensees", action="store_true", help="also time OpenSees on four static cases")
    options = parser.parse_args()

    start = time.perf_counter()
    code = fs.codes.NCh433(zone=2, soil="B", category="II", system="concrete_wall")
    result = fs.analyse(build(options.floors, options.mesh_size), code)
    piers = [result.case(name).pier_forces() for name in ("dead", "live", "seismic_x", "seismic_y")]
    ours = time.perf_counter() - start
    print(f"{result.assumptions['model']}; {len(result.modes)} modes; {len(piers[0])} pier sections")
    print(f"T1 = {result.modes.period[0]:.3f} s; largest drift {max(result.x.max_drift, result.y.max_drift):.5f}")
    print(f"The whole check: {ours:.1f} s, {peak_memory()}")
    if options.against_opensees:
        start = time.perf_counter()
        difference = result.cross_check()
        theirs = time.perf_counter() - start
        print(f"OpenSees on four static cases: {theirs:.1f} s, {theirs / ours:.1f} times that")
        print(f"Its displacements differ from ours by {difference:.0e}")


if __name__ == "__main__":
    main()
