"""E.050 Suelos y Cimentaciones (2018)."""

from femseis.standards.e050 import bearing
from femseis.standards.interface import SoilStandard

E050 = SoilStandard(name="E.050", bearing=bearing)
