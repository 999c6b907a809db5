"""Bearing capacity, by E.050's Article 20 or by Vesić's general equation."""

import math
from typing import Any, NamedTuple

import numpy as np

from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.soil import Soil
from femseis.rules import Working, working

# 20.2 and 20.3. E.050 counts the cohesion or the friction, and Vesić both.
_CAPACITY = working(
    "i_q = (1 - lean / 90) ** 2",
    "i_gamma = max(1 - lean / friction, 0) ** 2",
    "s_c = 1 + 0.2 * B_e / L_e",
    "s_gamma = 1 - 0.2 * B_e / L_e",
    "_cohesion = s_c * i_q * cohesion * N_c if shaped else i_q * cohesion * N_c",
    "_wedge = 0.5 * s_gamma * i_gamma * B_e * N_gamma if shaped else 0.5 * i_gamma * B_e * N_gamma",
    "_weight = gamma * (i_q * D_f * N_q + _wedge if friction else i_q * D_f * N_q)",
    "q_d = _cohesion + _weight if vesic else _weight if friction else _cohesion",
)


class CapacityFactors(NamedTuple):
    N_c: float
    N_q: float
    N_gamma: float


def capacity_factors(soil: Soil) -> CapacityFactors:
    """20.4."""
    if not soil.friction_angle:
        return CapacityFactors(5.14, 1.0, 0.0)
    angle = math.radians(soil.friction_angle)
    nq = math.exp(math.pi * math.tan(angle)) * math.tan(math.pi / 4 + angle / 2) ** 2
    wedge = 2 * (nq + 1) * math.tan(angle) if soil.method == "vesic" else (nq - 1) * math.tan(1.4 * angle)
    return CapacityFactors((nq - 1) / math.tan(angle), nq, wedge)


def capacity(soil: Soil, width: Any, length: Any, leaning: Any) -> Working:
    """q_d, for effective sides, the shorter first, and a load at `leaning` degrees from the vertical."""
    return _CAPACITY(
        B_e=width,
        L_e=length,
        lean=leaning,
        friction=soil.friction_angle,
        cohesion=soil.cohesion,
        gamma=soil.unit_weight,
        D_f=soil.depth,
        vesic=soil.method == "vesic",
        shaped=soil.method == "e050" and (length > 0) & np.isfinite(length),
        **capacity_factors(soil)._asdict(),
    )


def bearing_capacity(soil: Soil, *, width: float, length: float | None = None) -> float:
    """The ultimate pressure under a vertical load on a footing; with no `length`, on a strip."""
    if not (v.instance("The soil", soil, Soil, "fs.Soil(...)").cohesion or soil.friction_angle):
        raise InputError("The soil has only an allowable pressure. Give it cohesion= or friction_angle=.")
    sides = v.plausible("width", width, v.SPAN), math.inf if length is None else v.plausible("length", length, v.SPAN)
    return float(capacity(soil, min(sides), max(sides), 0.0)["q_d"])
