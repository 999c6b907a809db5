"""`femseis spectrum`: a code's spectrum as a table that ETABS can read."""

import argparse
from pathlib import Path

import numpy as np

from femseis.cli.models import make_code
from femseis.cli.script import load_model
from femseis.codes import Code
from femseis.errors import InputError
from femseis.model import validate as v
from femseis.model.spectrum import Spectrum
from femseis.units import g
from femseis.workflow.result import results_along

_MOST_ROWS = 100_000


def spectrum_table(options: argparse.Namespace) -> tuple[str, str]:
    """A heading that says what the table is, and its lines."""
    step, last = v.number("--step", options.step, low=1e-4), v.number("--to", options.to, low=options.step, high=100)
    if last / step > _MOST_ROWS:
        raise InputError(f"--to {last:g} in steps of {step:g} is over {_MOST_ROWS} rows. Give a larger --step.")
    if options.period is not None:
        v.positive("--period", options.period)
    periods = step * np.arange(int(last / step + 1e-9) + 1)
    code, analysed = _from_model(options) if options.source.lower().endswith(".py") else (_from_settings(options), None)
    code = code.along(options.direction)
    if options.kind in ("displacement", "expected"):
        curve = (
            code.displacement_spectrum() if options.kind == "displacement" else code.expected_displacement_spectrum()
        )
        name, unit, values = curve.name, "displacement in m", curve(periods)
    else:
        if options.kind == "elastic":
            spectrum = code.elastic_spectrum()
        elif analysed and options.period is None:
            spectrum = analysed
        else:
            spectrum = _design_spectrum(code, options.period)
        name, unit = spectrum.name, "acceleration in g"
        values = spectrum(periods, fundamental=not options.higher_modes) / g
    heading = [
        f"{name}: period in s, {unit}",
        ", ".join(f"{symbol}={value:.4g}" for symbol, value in code.parameters.items()),
    ]
    if code.unconfirmed:
        heading.append(f"Unconfirmed against the standard's text: {'; '.join(code.unconfirmed)}")
    lines = "".join(f"{period:.4f}\t{value:.6g}\n" for period, value in zip(periods, values, strict=True))
    return "\n".join(filter(None, heading)), lines


def _design_spectrum(code: Code, period: float | None) -> Spectrum:
    try:
        return code.design_spectrum(period=period)
    except InputError as error:
        raise InputError(str(error).replace("period=0.5", "--period 0.5")) from None


def _from_model(options: argparse.Namespace) -> tuple[Code, Spectrum | None]:
    """The code as the analysis leaves it, since R may depend on the building."""
    from femseis.workflow.analyse import analyse

    if options.settings:
        raise InputError(f"{options.settings[0]} does not go with a model, which holds its own codes. Drop it.")
    building, listed = load_model(Path(options.source))
    if options.code is None and len(listed) > 1:
        numbered = "; ".join(f"{n} {code.title}" for n, code in enumerate(listed, 1))
        raise InputError(f"{options.source} has several codes. Choose one with --code N: {numbered}.")
    number = v.choice(
        f"--code (of {options.source})", 1 if options.code is None else options.code, range(1, len(listed) + 1)
    )
    result = analyse(building, listed[number - 1])
    assert result.code is not None
    return result.code, results_along(result, options.direction).spectrum


def _from_settings(options: argparse.Namespace) -> Code:
    if options.code is not None:
        raise InputError(f"--code chooses among a model's codes, and {options.source} is not a model. Drop it.")
    return make_code(options.source, options.settings)
