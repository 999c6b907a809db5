"""What a design rests on: its standards, forces, materials and options."""

from femseis.messages import msg
from femseis.model.soil import Soil
from femseis.report.html.blocks import Block
from femseis.report.html.checks import heavy_lines
from femseis.report.html.writer import Writer
from femseis.report.text import parameters_of
from femseis.workflow.design_result import Design, basis_of, options_of, standards_of

_DUCTILITY = {"special": msg("special ductility"), "moderate": msg("moderate ductility")}
_SWITCHED_OFF = {
    "strong_column": msg("Weak columns are confined from end to end, with no steel added first."),
    "slenderness": msg("The moments of slender columns are not magnified."),
    "redundancy": msg("The 125 % on heavily loaded frames and walls is left out."),
    "masonry_flanges": msg("Masonry walls take their moments without their flanges."),
}


def basis(writer: Writer, design: Design) -> list[Block]:
    say, options, analysis = writer.say, options_of(design), basis_of(design)
    standards = standards_of(design)
    factors = [f"{name} = {value:.4g}" for name, value in parameters_of(analysis).items() if name.startswith("R")]
    shears = [f"V{axis} = {writer.amount(along.design_shear, 'force')}" for axis, along in analysis.directions.items()]
    lines = heavy_lines(writer, analysis) if options.redundancy else []
    redundancy = say("The lines listed below are designed for 125 % of their seismic forces.")
    changes = [writer.show(text) for option, text in _SWITCHED_OFF.items() if not getattr(options, option)]
    facts = {
        msg("Standards"): ", ".join(standard.name for standard in standards),
        msg("Combinations"): standards.concrete.combinations.text,
        msg("Seismic forces"): ", ".join(factors + shears),
        msg("Redundancy"): redundancy if lines else "",
        msg("Ductility"): writer.show(_DUCTILITY[design.ductility]),
        msg("Reinforcing steel"): f"fy = {writer.amount(options.rebar.fy, 'stress')}",
        msg("Main bars"): ", ".join(options.stock.main),
        msg("Cover to the hoops"): writer.lengths(options.cover),
        msg("Grouping"): say("The same steel in each section of a storey") if options.group else "",
        msg("Soil"): _soil(writer, options.soil) if options.soil else "",
        msg("Changed from the default"): " ".join(changes),
    }
    return [writer.facts(facts), *lines]


def _soil(writer: Writer, soil: Soil) -> str:
    given = [f"Df = {writer.lengths(soil.depth)}", f"\N{GREEK SMALL LETTER GAMMA} = {writer.per(soil.unit_weight, 3)}"]
    if soil.allowable is not None:
        given.append(writer.say("allowable pressure {pressure}", pressure=writer.per(soil.allowable, 2)))
    if soil.cohesion or soil.friction_angle:
        method = {"e050": "E.050", "vesic": "Vesic"}[soil.method]
        given.append(f"c = {writer.per(soil.cohesion, 2)}, φ = {soil.friction_angle:g}° ({method})")
    return ", ".join(given)
