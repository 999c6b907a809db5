"""NEC's tables."""

from typing import NamedTuple

Z = {"I": 0.15, "II": 0.25, "III": 0.30, "IV": 0.35, "V": 0.40, "VI": 0.50}  # Table 1
# Tables 3 to 5: Fa, Fd and Fs in zones I to VI.
SOILS = {
    "A": ((0.90,) * 6, (0.90,) * 6, (0.75,) * 6),
    "B": ((1.00,) * 6, (1.00,) * 6, (0.75,) * 6),
    "C": (
        (1.40, 1.30, 1.25, 1.23, 1.20, 1.18),
        (1.36, 1.28, 1.19, 1.15, 1.11, 1.06),
        (0.85, 0.94, 1.02, 1.06, 1.11, 1.23),
    ),
    "D": (
        (1.60, 1.40, 1.30, 1.25, 1.20, 1.12),
        (1.62, 1.45, 1.36, 1.28, 1.19, 1.11),
        (1.02, 1.06, 1.11, 1.19, 1.28, 1.40),
    ),
    "E": (
        (1.80, 1.40, 1.25, 1.10, 1.00, 0.85),
        (2.10, 1.75, 1.70, 1.65, 1.60, 1.50),
        (1.50, 1.60, 1.70, 1.80, 1.90, 2.00),
    ),
}
ETA = {"coast": 1.80, "sierra": 2.48, "esmeraldas": 2.48, "galapagos": 2.48, "oriente": 2.60}  # 3.3.1
IMPORTANCE = {"essential": 1.5, "special": 1.3, "other": 1.0}  # Table 6


class System(NamedTuple):
    r: float  # Tables 15 and 16
    ct: float  # 6.3.3
    alpha: float
    drift_limit: float = 0.02  # 4.2.2
    storeys: int | None = None  # Table 16's systems of limited ductility


SYSTEMS = {
    "concrete_frame": System(8, 0.055, 0.90),
    "concrete_dual": System(8, 0.055, 0.75),
    "concrete_wall": System(5, 0.055, 0.75),
    "band_beam_frame": System(5, 0.055, 0.90),
    "band_beam_dual": System(7, 0.055, 0.75),
    "steel_smf": System(8, 0.072, 0.80),
    "steel_dual": System(8, 0.073, 0.75),
    "limited_ductility_frame": System(3, 0.055, 0.90, storeys=2),
    "limited_ductility_wall": System(3, 0.055, 0.75, storeys=4),
    "confined_masonry": System(3, 0.055, 0.75, 0.01, storeys=2),
    "reinforced_masonry": System(3, 0.055, 0.75, 0.01, storeys=2),
    "unreinforced_masonry": System(1, 0.055, 0.75, 0.01, storeys=1),
}
