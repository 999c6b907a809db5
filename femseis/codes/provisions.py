"""What the procedures ask of a seismic code. `Code` is what the user gives, and this is how femseis reads it."""

from collections.abc import Mapping
from typing import Literal

from femseis.codes.base import Code
from femseis.codes.national import NationalCode


class Provisions:
    def __init__(self, code: Code) -> None:
        self.code = code

    @property
    def systems(self) -> list[str]:
        """The structural systems along X and along Y; none if the code is not applied in full."""
        return self.code._systems if isinstance(self.code, NationalCode) else []

    @property
    def factor_fields(self) -> Mapping[str, str]:
        """The field of the code that holds each irregularity factor, by its symbol."""
        return self.code._FACTORS if isinstance(self.code, NationalCode) else {}

    def directional(self) -> Literal["envelope", "srss"]:
        """How the forces of the two directions are combined for design."""
        return self.code._directional()

    def site_class(self) -> str:
        """The nearest of ASCE 41's, erring on the soft side."""
        return self.code._site_class()


def provisions_of(code: Code) -> Provisions:
    return Provisions(code)
