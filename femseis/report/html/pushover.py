"""The chapter on a pushover."""

from femseis.report.html.blocks import Block, Facts, Section, Text
from femseis.report.html.drawing import Solid
from femseis.report.html.writer import FULL, HALF, Writer
from femseis.report.pushover_text import landmarks
from femseis.workflow.pushover_result import Pushover, has_curve, usual_performance

_HINGES = 15


def landmark_table(writer: Writer, push: Pushover) -> list[Block]:
    rows = (
        [(writer.say(name), roof, 100 * roof / push.height, shear) for name, roof, shear in landmarks(push)]
        if has_curve(push)
        else []
    )
    headings = {"Point": "text", "Roof displacement": "displacement", "Roof drift, %": "", "Base shear": "force"}
    return writer.rows("Points of the capacity curve", headings, rows)


def pushover_chapter(writer: Writer, push: Pushover) -> Section:
    say = writer.say
    ending = Text(say(push.stop_detail), "" if push.reached_limit else "warning")
    parts: dict[str, list[Block]] = {"Assumptions": writer.facts(push.assumptions), "Capacity curve": [ending]}
    if has_curve(push):
        parts["Capacity curve"] += writer.pictures((FULL[0], 3.8), push.plot_curve) + landmark_table(writer, push)
        parts["Response modification factor"] = _factors(writer, push) if push.analysis else []
        parts["Performance"] = _performance(writer, push)
        parts["Hinges and drifts at the end"] = _hinges(writer, push)
        parts["Fragility"] = writer.pictures(FULL, push.fragility().plot) if push.reached_limit else []
    parts["Notes"] = writer.notes(push.notes)
    title = writer.phrase("Pushover along {0}", push.direction.upper())
    return Section(title, [Section(say(name), blocks) for name, blocks in parts.items() if blocks])


def _factors(writer: Writer, push: Pushover) -> list[Block]:
    factors = push.response_factors()
    facts = {
        "Displacement ductility": f"{factors.ductility:.2f}",
        "Effective period": writer.amount(factors.period, "period"),
        "Lines of frames and walls": str(factors.line_count),
        "Overstrength, FEMA P695": f"{factors.p695_overstrength:.2f}",
        "Ductility, FEMA P695": f"{factors.p695_ductility:.2f}",
    }
    return [
        *writer.table(factors.table),
        Facts([(writer.say(key), value) for key, value in facts.items()]),
        *writer.notes(factors.notes),
    ]


def _performance(writer: Writer, push: Pushover) -> list[Block]:
    found = usual_performance(push)
    if isinstance(found, str):
        return [Text(f"{writer.status('not_checked').capitalize()}: {writer.say(found)}")]
    return writer.table(found) + writer.notes(found.notes)


def _hinges(writer: Writer, push: Pushover) -> list[Block]:
    hinges = push.hinges()
    pictures = writer.pictures((HALF[0], 3.8), Solid(push.plot_hinges), push.plot_drifts)
    count = min(_HINGES, len(hinges))
    note = writer.phrase("The worst {0} of {1}. The workbook has them all.", count, len(hinges))
    return [*pictures, *writer.table(hinges, rows=range(count), skip=["a", "b", "c"], note=note)]
