"""Force diagrams on the elevation of a grid line."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from scipy import sparse

from femseis.analysis import measures
from femseis.analysis.case import CaseResult, label_of, probes_of, range_of
from femseis.analysis.measures import Measure
from femseis.arrays import Floats, dot
from femseis.mesh.storeys.cuts import WallCuts
from femseis.messages import msg
from femseis.model import validate as v
from femseis.model.geometry import groups_of
from femseis.report.plots.drafting import GridLine, fill
from femseis.report.plots.labels import AROUND, Label
from femseis.report.plots.sheet import BLUE, INK, RED, Sheet, rounded

_TITLES = {
    "moment_major": msg("Moment M3"),
    "moment_minor": msg("Moment M2"),
    "moment_in_plane": msg("Moment in this plane"),
    "shear_major": msg("Shear V2"),
    "shear_minor": msg("Shear V3"),
    "shear_in_plane": msg("Shear in this plane"),
    "axial": msg("Axial force P"),
    "torsion": msg("Torsion T"),
}
_TENTHS = np.linspace(0, 1, 11)
_WORTH_A_LABEL = 0.04  # of the largest value


class _Diagram(NamedTuple):
    points: Floats  # (k, 2), along the member
    side: Floats  # where positive values go
    values: Floats  # (2, k): the least and the greatest


def plot_forces(case: CaseResult, label: str, quantity: str, ax: Axes | None, lang: str) -> Axes:
    building, quantity = probes_of(case).building, v.choice("quantity", quantity, _TITLES)
    line = GridLine(building, label)
    sheet = Sheet(ax, lang, building.units, size=(0.16, 0.13))
    kind = "force" if quantity.startswith(("shear", "axial")) else "moment"
    # A wall's forces would flatten every diagram of the frame beside it.
    groups = {"members": list(_members(case, line, quantity)), "walls": list(_walls(case, line, quantity))}
    groups = {name: diagrams for name, diagrams in groups.items() if diagrams}
    peaks = {name: max(float(np.abs(d.values).max()) for d in diagrams) for name, diagrams in groups.items()}
    ranged = any(np.ptp(d.values, axis=0).max() > 1e-3 for diagrams in groups.values() for d in diagrams)
    line.draw_skeleton(sheet)
    stretch = line.stretch(sheet)
    for name, diagrams in groups.items():
        if peaks[name] > max(1e-3, 1e-9 * max(peaks.values())):  # anything less is round-off
            scale = _reach(line, name) / peaks[name] / np.array([stretch if name == "members" else 1, 1])
            _draw(sheet, diagrams, name, scale, ranged=ranged)
            _label(sheet, diagrams, scale, kind, _WORTH_A_LABEL * peaks[name], BLUE if name == "walls" else INK)
    if ranged:
        sheet.key(Patch(facecolor=(BLUE, 0.2), edgecolor=BLUE), sheet.say("Maximum"))
        sheet.key(Patch(facecolor=(RED, 0.2), edgecolor=RED, linestyle="--"), sheet.say("Minimum"))
    line.frame(sheet, stretch)
    basis = sheet.show(label_of(case))
    title = sheet.say("{quantity} on line {line}", quantity=sheet.heading(_TITLES[quantity], kind), line=line.label)
    remark = sheet.say("Walls have their own scale") if len(groups) > 1 else ""
    if groups and max(peaks.values()) <= 1e-3:
        remark = sheet.say("Zero throughout")
    return sheet.finish(title, basis, line.remark(sheet) or remark)


def _reach(line: GridLine, group: str) -> float:
    """The length that stands for the largest value."""
    if group == "walls":
        return 0.45 * max(wall.length for wall in line.walls)
    return 0.33 * max(float(np.median(line.building.storey_heights)), 2.5)


def _members(case: CaseResult, line: GridLine, quantity: str) -> Iterator[_Diagram]:
    """The diagram of each member on the line, from face to face."""
    mesh, frames = probes_of(case).mesh, probes_of(case).mesh.frames
    chosen = np.isin(frames.member, [mesh.member_index[member.storey, member.name] for member in line.members])
    clear = frames.length - frames.offsets.sum(axis=1)
    if not len(elements := np.flatnonzero(chosen & (clear > 0.02 * frames.length))):
        return
    at = (frames.offsets[elements, :1] + clear[elements, None] * _TENTHS).ravel()
    element = elements.repeat(len(_TENTHS))
    axes = frames.section_axes(element)
    points = line.flat(mesh.xyz[frames.joints[element, 0]] + at[:, None] * axes[:, 0])
    sides, values = _read(case, measures.section_forces(probes_of(case).structure, element, at), axes, line, quantity)
    for rows in groups_of(frames.member[element]).values():
        yield _Diagram(points[rows], sides[rows[0]], values[:, rows])


def _walls(case: CaseResult, line: GridLine, quantity: str) -> Iterator[_Diagram]:
    """The diagram of each wall on the line, as a pier: straight from its bottom to its top."""
    if not (walls := [wall for wall in line.walls if wall.pier]):
        return
    cutter = WallCuts(probes_of(case).mesh)
    cuts = [cut for wall in walls for cut in cutter.together(wall.name, [wall])]
    axes, points = np.array([cut.axes for cut in cuts]), line.flat(np.array([cut.origin for cut in cuts]))
    sides, values = _read(case, measures.cut_forces(probes_of(case).structure, cuts), axes, line, quantity)
    for n in range(0, len(cuts), 2):
        yield _Diagram(points[n : n + 2], sides[n], values[:, n : n + 2])


def _read(case: CaseResult, measure: Measure, axes: Floats, line: GridLine, quantity: str) -> tuple[Floats, Floats]:
    """At each section, the side for positive values, and the range of the quantity. Moments go on the tension side."""
    count, along = len(axes), line.flat(axes[:, 0])
    side = along[:, ::-1] * [-1, 1] / np.hypot(*along.T)[:, None]
    leaning = dot(line.flat(axes[:, 1:]), side[:, None])  # of axes 2 and 3, towards that side
    nearer = leaning[np.arange(count), np.abs(leaning).argmax(axis=1)]
    asked = {"major": leaning[:, 0], "minor": leaning[:, 1]}.get(quantity.rpartition("_")[2], nearer)
    sense = np.sign(np.where(np.abs(asked) > 0.1, asked, nearer))[:, None]
    (second, third), weights = (sense * leaning).T, np.zeros((count, 6))
    # Measures give M2 by the right-hand rule, against the sign of the tables.
    terms: dict[str, dict[int, Floats | int]] = {
        "axial": {0: 1},
        "shear_major": {1: 1},
        "shear_minor": {2: 1},
        "shear_in_plane": {1: second, 2: third},
        "torsion": {3: 1},
        "moment_minor": {4: -1},
        "moment_major": {5: 1},
        "moment_in_plane": {4: -third, 5: second},
    }
    for column, weight in terms[quantity].items():
        weights[:, column] = weight
    gather = sparse.csr_array((weights.ravel(), (np.arange(count).repeat(6), np.arange(6 * count))))
    gather.eliminate_zeros()
    loads = None if measure.loads is None else gather @ measure.loads
    values = range_of(case, Measure(gather @ measure.matrix, loads, measure.kind))
    return side * sense * (-1 if quantity.startswith("moment") else 1), values


def _draw(sheet: Sheet, diagrams: list[_Diagram], name: str, scale: Floats, *, ranged: bool) -> None:
    ends = [(1, "maximum", BLUE, "-"), (0, "minimum", RED, (0, (3, 1.5)))] if ranged else [(1, "values", BLUE, "-")]
    for end, suffix, colour, dashes in ends:
        outlines = [
            np.vstack([d.points[:1], d.points + scale * np.outer(d.values[end], d.side), d.points[-1:]])
            for d in diagrams
        ]
        fill(sheet, outlines, f"{name}, {suffix}", f"{colour}30", colour, linestyles=[dashes], linewidths=0.6)


def _label(sheet: Sheet, diagrams: list[_Diagram], scale: Floats, kind: str, threshold: float, colour: str) -> None:
    """Write the values of the peaks that pass a threshold, the largest first."""
    peaks, unit = [], sheet.unit("length")
    for points, side, values in diagrams:
        mirrored = np.allclose(values[0], -values[1])  # a spectral range, which one end describes
        for row, sign in ((1, 1), (0, -1))[: 1 if mirrored else 2]:
            size = sign * values[row]
            steady = np.ptp(size) < 0.02 * np.abs(size).max()
            ends = [n for n, inner in ((0, 1), (len(size) - 1, -2)) if size[n] > size[inner]]
            for n in [int(size.argmax())] if steady else dict.fromkeys([int(size.argmax()), *ends]):
                if size[n] > threshold:
                    foot = points.mean(axis=0) if steady else points[n]
                    inwards = np.sign((points.mean(axis=0) - foot).round(1)) * (np.abs(side) < 0.5)
                    tip = foot + scale * values[row, n] * side
                    peaks.append((size[n], sign, tip, np.rint(sign * side), inwards))
        if np.ptp(points, axis=0).min() < 0.05:
            sheet.labels.avoid(points / unit)
    for rank, (size, sign, tip, outwards, inwards) in enumerate(sorted(peaks, key=lambda peak: -peak[0])):
        sides = [(int(x), int(y)) for x, y in (outwards + inwards, outwards)]
        text = rounded(sign * size / sheet.unit(kind))
        angle = 0 if outwards[1] else 90  # reading along its member
        sheet.labels.add(Label(text, tip / unit, sides if rank else [*sides, *AROUND], angle=angle, colour=colour))
