"""A stand-alone OpenSeesPy script of the linear model."""

from femseis.report.exports.opensees_script.text import opensees_script

__all__ = ["opensees_script"]
