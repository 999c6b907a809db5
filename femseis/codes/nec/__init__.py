"""Ecuador: NEC-SE-DS 2015."""

from femseis.codes.nec.code import NEC, elastic_shape

__all__ = ["NEC", "elastic_shape"]
