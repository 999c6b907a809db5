"""The chapter that compares the codes."""

from functools import partial

from femseis.analysis.case import DIRECTIONS
from femseis.report.html.blocks import Block, Section
from femseis.report.html.summary import amounts, main_results
from femseis.report.html.writer import FULL, HALF, Size, Writer
from femseis.report.subject import Subject
from femseis.report.text import key_figures
from femseis.workflow.result import Comparison

_CODES_ACROSS = 4  # in one table, so that it fits the page


def comparison_chapter(writer: Writer, subject: Subject) -> Section:
    analyses, blocks = subject.checked, list[Block]()
    for start in range(0, len(analyses), _CODES_ACROSS):
        across = analyses[start : start + _CODES_ACROSS]
        rows = [[f"{writer.show(one.name)} {one.axis}".strip(), *amounts(writer, one)] for one in key_figures(across)]
        blocks.append(main_results(writer, list(map(subject.title, across)), rows))
    comparison = Comparison(tuple(analyses))
    directions = [direction for direction in DIRECTIONS if direction in analyses[0].directions]
    legend = 0.16 * len(analyses)  # inches
    size = Size(FULL.width, FULL.height + legend / 2)
    blocks += writer.pictures(size, partial(comparison.plot_spectra, directions[0]))
    for plot in (comparison.plot_storey_shear, comparison.plot_drifts):
        blocks += writer.pictures(Size(HALF.width, HALF.height + legend), *(partial(plot, axis) for axis in directions))
    return Section(writer.say("Comparison of the codes"), blocks)
