"""Seismic codes. Pass one or several to `femseis.analyse`."""

from femseis.codes.base import Code
from femseis.codes.e030 import E030
from femseis.codes.nch433 import NCh433
from femseis.codes.nec import NEC

__all__ = ["E030", "NEC", "Code", "NCh433"]
