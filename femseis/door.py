"""The one door from results to `report`, through which a result prints, plots and saves itself.

Results lie below `report` in the layers, so they do not import it: they call `door.plot_plan(...)` and the like.
Each function loads when it is first used, and Matplotlib or a file's writer with it.
"""

# ruff: noqa: F401

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from femseis.report.design_text import describe_design, describe_displacement_design
    from femseis.report.exports.csv_files import write_sweep, write_table
    from femseis.report.exports.design_json import design_json
    from femseis.report.exports.opensees_script import opensees_script
    from femseis.report.exports.pushover_json import pushover_json
    from femseis.report.exports.vtu import vtu_files
    from femseis.report.html.page import notebook_html, report_html
    from femseis.report.plots.curves import plot_fragility, plot_rigour
    from femseis.report.plots.elevation import plot_elevation
    from femseis.report.plots.forces import plot_forces
    from femseis.report.plots.mode import plot_mode_shape
    from femseis.report.plots.plan import plot_plan
    from femseis.report.plots.pushover import plot_capacity, plot_hinges, plot_pushover_drifts
    from femseis.report.plots.scene import plot_model, plot_picture
    from femseis.report.plots.sections import plot_column_interaction, plot_interaction, plot_moment_curvature
    from femseis.report.plots.spectra import plot_compared_spectra, plot_spectrum
    from femseis.report.plots.storeys import plot_compared_drifts, plot_compared_shears, plot_drifts, plot_storey_shear
    from femseis.report.pushover_text import describe_pushover
    from femseis.report.saving import json_file, save_vtu
    from femseis.report.text import compare, describe
    from femseis.report.workbook.book import csv_files, to_pandas, xlsx_bytes

_HOMES = {
    "design_text": ("describe_design", "describe_displacement_design"),
    "exports.csv_files": ("write_sweep", "write_table"),
    "exports.design_json": ("design_json",),
    "exports.pushover_json": ("pushover_json",),
    "exports.opensees_script": ("opensees_script",),
    "exports.vtu": ("vtu_files",),
    "html.page": ("notebook_html", "report_html"),
    "plots.curves": ("plot_fragility", "plot_rigour"),
    "plots.elevation": ("plot_elevation",),
    "plots.forces": ("plot_forces",),
    "plots.mode": ("plot_mode_shape",),
    "plots.plan": ("plot_plan",),
    "plots.pushover": ("plot_capacity", "plot_hinges", "plot_pushover_drifts"),
    "plots.scene": ("plot_model", "plot_picture"),
    "plots.sections": ("plot_column_interaction", "plot_interaction", "plot_moment_curvature"),
    "plots.spectra": ("plot_compared_spectra", "plot_spectrum"),
    "plots.storeys": ("plot_compared_drifts", "plot_compared_shears", "plot_drifts", "plot_storey_shear"),
    "pushover_text": ("describe_pushover",),
    "saving": ("json_file", "save_vtu"),
    "text": ("compare", "describe"),
    "workbook.book": ("csv_files", "to_pandas", "xlsx_bytes"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"femseis.report.{module}"), name)
    raise AttributeError(f"module 'femseis.door' has no attribute {name!r}")
