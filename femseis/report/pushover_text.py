"""The summary of a pushover for the terminal."""

import numpy as np

from femseis.analysis.table import lay_out
from femseis.report.wording import noted, number, warning_lines, with_unit, wrap
from femseis.workflow.pushover_result import Pushover, capacity_of, has_curve, hinge_record_of, usual_performance


def describe_pushover(result: Pushover) -> str:
    basis = {name.replace("_", " ").capitalize(): text for name, text in result.assumptions.items()}
    return f"{brief_pushover(result)}\n\n{noted(basis, result.notes)}"


def brief_pushover(result: Pushover) -> str:
    code = result.analysis and result.analysis.code
    heading = [
        f"{result.name}: pushover along {result.direction}" + (f", {code.title}" if code else ""),
        wrap(f"Stopped ({result.stop_reason})", result.stop_detail),
        *warning_lines(result.notes),
    ]
    blocks = ["\n".join(heading)]
    if has_curve(result):
        blocks.append(landmark_lines(result))
        blocks += [repr(result.response_factors())] if code else []
        performance = usual_performance(result)
        blocks.append(
            wrap("Performance: not checked", performance) if isinstance(performance, str) else repr(performance)
        )
    return "\n\n".join(blocks)


def objective_statuses(result: Pushover) -> list[str]:
    """One for each earthquake. A building that does not stand fails, whatever its objectives."""
    if result.stop_reason == "gravity":
        return ["fail"]
    found = usual_performance(result)
    return ["not_checked"] if isinstance(found, str) else list(found.status)


def assessment_notes(result: Pushover) -> list[str]:
    """Those of the default R and performance."""
    if not (has_curve(result) and result.analysis):
        return []
    found = usual_performance(result)
    return [*result.response_factors().notes, *(() if isinstance(found, str) else found.notes)]


def landmarks(result: Pushover) -> list[tuple[str, float, float]]:
    """Named roof displacements and base shears; then shears to set them against, which have no displacement."""
    curve, fit = result.curve, result.bilinear()
    points = {}
    for name, count in (
        ("First hinge", len(hinge_record_of(result).in_shear) - curve.elastic),
        ("First beyond CP", curve.beyond_cp),
    ):
        for step in np.flatnonzero(count)[:1]:
            points[name] = curve.roof[step], curve.shear[step]
    points["Bilinear yield (ASCE 41)" if fit.yielded else "Still elastic"] = fit.yield_displacement, fit.yield_shear
    points["Peak"] = capacity_of(result).at_peak, result.peak_shear
    last = "Ultimate" if result.reached_limit else "End, NOT a structural limit"
    points[last] = result.ultimate_displacement, capacity_of(result).shear[-1]
    shears = {"Design shear": result.design_shear, "Elastic shear": result.elastic_shear, "Weight": result.weight}
    rows = sorted(((name, *point) for name, point in points.items()), key=lambda row: row[1])
    return rows + [(name, np.nan, shear) for name, shear in shears.items() if shear is not None]


def landmark_lines(result: Pushover) -> str:
    units = result.units
    rows = [("", with_unit("Roof", "displacement", units), "Roof drift", with_unit("Base shear", "force", units))]
    for name, roof, shear in landmarks(result):
        moved = ("", "") if np.isnan(roof) else (number(roof, "displacement", units), f"{roof / result.height:.2%}")
        rows.append((name, *moved, number(shear, "force", units)))
    return lay_out(rows, [True, False, False, False])
