"""What a design rests on: its standards, forces, materials and options."""

from femseis.model.soil import Soil
from femseis.report.html.blocks import Block, Facts
from femseis.report.html.checks import heavy_lines
from femseis.report.html.writer import Writer
from femseis.report.text import parameters_of
from femseis.workflow.design_result import Design, basis_of, options_of

_COMBINATIONS = "1.4 D + 1.7 L; 1.25 (D + L) ± E; 0.9 D ± E (E.060 9.2)"
_SWITCHED_OFF = {
    "strong_column": "Weak columns are confined from end to end, with no steel added first.",
    "slenderness": "The moments of slender columns are not magnified.",
    "redundancy": "The 125 % on heavily loaded frames and walls is left out.",
    "masonry_flanges": "Masonry walls take their moments without their flanges.",
}


def basis(writer: Writer, design: Design) -> list[Block]:
    say, options, analysis = writer.say, options_of(design), basis_of(design)
    forces = [f"{symbol} = {value:.4g}" for symbol, value in parameters_of(analysis).items() if symbol[0] == "R"]
    forces += [f"V{axis} = {writer.amount(own.design_shear, 'force')}" for axis, own in analysis.directions.items()]
    lines = heavy_lines(writer, analysis) if options.redundancy else []
    facts = {
        "Standards": "E.060, E.070, E.050",
        "Combinations": _COMBINATIONS,
        "Seismic forces": ", ".join(forces),
        "Redundancy": say("The lines listed below are designed for 125 % of their seismic forces.") * bool(lines),
        "Ductility": say(f"{design.ductility} ductility"),
        "Reinforcing steel": f"fy = {writer.amount(options.rebar.fy, 'stress')}",
        "Main bars": ", ".join(options.stock.main),
        "Cover to the hoops": writer.lengths(options.cover),
        "Grouping": say("The same steel in each section of a storey") * bool(options.group),
        "Soil": _soil(writer, options.soil) if options.soil else "",
        "Changed from the default": " ".join(
            say(text) for name, text in _SWITCHED_OFF.items() if not getattr(options, name)
        ),
    }
    return [Facts([(say(name), text) for name, text in facts.items() if text]), *lines]


def _soil(writer: Writer, soil: Soil) -> str:
    given = [f"Df = {writer.lengths(soil.depth)}", f"\N{GREEK SMALL LETTER GAMMA} = {writer.per(soil.unit_weight, 3)}"]
    if soil.allowable is not None:
        given.append(writer.phrase("allowable pressure {0}", writer.per(soil.allowable, 2)))
    if soil.cohesion or soil.friction_angle:
        method = {"e050": "E.050", "vesic": "Vesic"}[soil.method]
        given.append(f"c = {writer.per(soil.cohesion, 2)}, φ = {soil.friction_angle:g}° ({method})")
    return ", ".join(given)
