"""E.050 Suelos y Cimentaciones (2018)."""

import femseis.standards.symbols  # noqa: F401  declares the names in the formulas
from femseis.standards.e050 import bearing
from femseis.standards.interface import SoilStandard

E050 = SoilStandard(name="E.050", bearing=bearing)
