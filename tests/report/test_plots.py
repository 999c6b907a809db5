"""Plots draw the numbers that the results hold, with readable labels in both languages."""

import re
import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from itertools import combinations

import matplotlib
import numpy as np
import pytest
import update_catalogue
from kit import ROOT
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from pytest import approx

import femseis as fs
from femseis.report.plots.labels import Labels
from femseis.report.plots.sheet import Sheet
from femseis.units import MPa, cm, g, kN, kPa, tonf

CONCRETE = fs.Concrete(fc=28 * MPa)
E030 = fs.codes.E030(edition=2018, zone=4, soil="S1", category="C", system="concrete_frame")
NCH433 = fs.codes.NCh433(zone=3, soil="B", category="II", system="concrete_frame")
NSR10 = fs.codes.NSR10(aa=0.25, av=0.25, soil="D", category="I", system="concrete_frame", detailing="DES")
NEC = fs.codes.NEC(zone="V", soil="C", region="sierra", category="other", system="concrete_frame")
ODD = ["$x^$", "_a", 'Año "1"', "=1+1", "<script>", "Storey"]


def frame(name="Offices", grid=None, heights=(3, 3), **options):
    grid = grid or fs.Grid(x=[0, 5, 11], y=[0, 5])
    building = fs.Building(name, grid=grid, storey_heights=heights, **{"units": "tonf-m"} | options)
    building.add_columns(fs.Rectangle(width=0.4, depth=0.5, material=CONCRETE))
    building.add_beams(fs.Rectangle(width=0.3, depth=0.5, material=CONCRETE))
    building.add_floor(dead=5 * kPa, live=2 * kPa)
    return building


def walled():
    building, door = frame(), fs.Opening(offset=1, width=1, height=2)
    building.add_wall(start="A1", end="B1", thickness=0.2, material=CONCRETE, name="W", openings=door, mesh_size=1)
    return building


@pytest.fixture(scope="module")
def compared():
    building = frame()
    building.add_combination("both", {"dead": 1, "seismic_x": 1})
    return fs.analyse(building, [E030, NCH433, NSR10, NEC])


@pytest.fixture(scope="module")
def twisting():
    return fs.analyse(walled(), [NSR10, NCH433])


@pytest.fixture(scope="module")
def pushed():
    return fs.pushover(frame(), E030)


def axes(solid=False, size=(6.3, 5)):
    figure = Figure(figsize=size, layout="constrained")
    FigureCanvasAgg(figure)
    return figure.add_subplot(projection="3d" if solid else None)


def curves(ax):
    return {line.get_label(): line.get_xydata() for line in ax.lines}


def outlines(ax, name):
    return [path.vertices for found in ax.collections if found.get_label() == name for path in found.get_paths()]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def title(ax):
    return ax.get_title().replace("\n", " ")


def shown(ax):
    ax.figure.draw_without_rendering()
    return next(artist for artist in ax.artists if isinstance(artist, Labels)).shown


def names(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


def test_a_plan_is_to_scale_in_the_display_units():
    ax = frame(units="kgf-cm").plot_plan(2, labels="sections", ax=axes())
    assert [np.ptp(outline, axis=0) for outline in outlines(ax, "columns")] == [approx([50, 40])] * 6
    assert len(outlines(ax, "beams")) == 7
    assert {text.get_text().replace("\N{MULTIPLICATION SIGN}", "x") for text in shown(ax)} == {"40x50", "30x50"}
    assert (ax.get_xlabel(), ax.get_aspect(), title(ax)) == ("X (cm)", 1, "Plan of storey 2 Sections in cm")
    assert (names(ax.child_axes[0].xaxis), names(ax.child_axes[1].yaxis)) == (["A", "B", "C"], ["1", "2"])


def test_walls_show_their_openings():
    building = walled()
    legs = outlines(building.plot_plan(labels=None, ax=axes()), "walls")
    assert [(leg[:, 0].min(), leg[:, 0].max()) for leg in legs] == [(0, 1), (2, 5)]
    ax = building.plot_elevation("1", ax=axes())
    assert [np.ptp(ring, axis=0).tolist() for ring in outlines(ax, "wall edges")] == [[5, 3], [1, 2]] * 2
    assert {"W", "A1", "B1-C1"} <= {text.get_text() for text in shown(ax)}
    assert not outlines(building.plot_elevation("2", ax=axes()), "walls")


def test_crowded_labels_are_left_out_and_nothing_is_cropped():
    building = frame(grid=fs.Grid(x=[*range(0, 40, 4), 36.3], y=range(0, 40, 4)), heights=[3])
    ax = building.plot_plan(ax=axes(size=(3.15, 3.15)))
    boxes = [text.get_window_extent() for text in shown(ax)]
    assert 10 < len(boxes) < len(building.parts.members)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert "J" not in names(ax.child_axes[0].xaxis)
    assert all(ax.figure.bbox.padded(1).contains(*corner) for corner in ax.get_tightbbox().get_points())


def test_a_building_shows_itself_in_a_notebook_even_if_empty():
    empty = fs.Building("Empty", grid=fs.Grid(x=[0], y=[0]), storey_heights=[3])
    assert all(building._repr_png_().startswith(b"\x89PNG") for building in (walled(), empty))
    assert "No member or wall" in title(empty.plot_elevation("A", ax=axes()))


def test_a_mode_sways_the_way_its_mass_moves(compared):
    result, ax = compared[0], axes(solid=True)
    mode = int(result.modes.mass_ratio_x.argmax()) + 1
    result.plot_mode(mode, ax=ax)
    assert f"T = {result.modes.period[mode - 1]:.3f} s" in title(ax)
    upper = [found for found in ax.collections if found.get_label() == "columns and braces"][1]
    (x0, _, _), *_, (x1, y1, _) = upper._segments3d[0]
    shape = result.mode_shape(mode).ux
    assert (x0 / x1, y1) == approx((shape[0] / shape[1], 0), abs=1e-6)


def test_modes_lie_on_the_spectrum(compared):
    result = compared[0]
    period, ordinate = curves(result.plot_spectrum("y", ax=axes()))["Modes (participating mass)"][0]
    assert (period, ordinate) == approx((result.y.period, result.y.spectrum(result.y.period) / g))
    assert "For the higher modes" in legend(compared[3].plot_spectrum(ax=axes()))
    for line, analysis in zip(compared.plot_spectra(ax=axes()).lines, compared, strict=True):
        assert line.get_xdata()[line.get_markevery()] == approx([analysis.x.period])


def test_storey_shears(compared):
    result = compared[0]
    drawn = curves(result.plot_storey_shear("y", ax=axes()))
    shears = result.case("seismic_y").storey_forces().shear_y
    assert drawn["Design shear"] == approx(np.column_stack([shears.repeat(2) / tonf, [0, 3, 3, 6]]))
    assert drawn["Static shear"][0, 0] == approx(result.y.static_shear / tonf)
    assert drawn["Minimum base shear"][0, 0] == approx(result.y.minimum_shear / tonf)
    assert curves(compared.plot_storey_shear("y", ax=axes()))[E030.title] == approx(drawn["Design shear"])


def test_static_shears_start_at_the_ground():
    drawn = curves(fs.analyse(frame(heights=[3] * 3, basements=1), E030).plot_storey_shear(ax=axes()))
    assert (drawn["Design shear"][0, 1], drawn["Static shear"][0, 1]) == (-3, 0)


def test_each_drift_limit_goes_with_the_curve_that_its_check_reads(compared, twisting):
    for result in (*compared, *twisting):
        lines = result.plot_drifts(ax=axes()).lines
        limits = [line for line in lines if line.get_label().startswith("Limit")]
        checks = [check for check in result.checks if re.fullmatch("Drift.* X", check.name)]
        assert len(limits) == (2 if result.code.name == NCH433.name else 1)
        for limit, check in zip(limits, checks, strict=True):
            curve = next(line for line in lines if line.get_color() == limit.get_color())
            assert (max(curve.get_xdata()), limit.get_xdata()[0]) == approx((check.demand, check.limit))
    assert "Limit on the resultant, 0.01" in legend(twisting[0].plot_drifts(ax=axes()))


def test_compared_drifts_peak_at_the_rigour_index(compared, twisting):
    for comparison in (compared, twisting):
        drawn = curves(comparison.plot_drifts(ax=axes()))
        assert [drawn[a.code.title][:, 0].max() for a in comparison] == approx([a.x.rigour_index for a in comparison])


def test_with_no_code_the_first_spectrum_case_is_shown():
    building, table = frame(), fs.Spectrum.from_table([0, 1], [0.2, 0.2], unit=g)
    building.add_spectrum_case("_a", table, direction="x", scale=2)
    building.add_spectrum_case("other", table, direction="x")
    result = fs.analyse(building)
    assert np.nanmax(curves(result.plot_spectrum(ax=axes()))["_a"][:, 1]) == approx(0.4)
    ax = result.plot_storey_shear(ax=axes())
    assert (legend(ax), curves(ax)["_a"][0, 0]) == (["_a"], approx(result.spectrum_cases.base_shear[0] / tonf))
    drawn = curves(result.plot_drifts(case="other", ax=axes()))
    assert list(drawn) == ["Worst point", "Centre of mass"]
    assert drawn["Worst point"][:, 0] == approx(result.case("other").drifts("x").worst)
    with pytest.raises(fs.InputError, match="no spectrum case along y"):
        result.plot_drifts("y")


def beam_diagram(ax, name):
    """The offsets along the first storey's beam from x = 0 to 5."""
    (outline,) = (o for o in outlines(ax, name) if o[0, 1] == approx(3) and 0.1 < o[0, 0] < 1)
    return outline[1:12, 1] - 3


def test_moments_are_drawn_on_the_tension_side(compared):
    case = compared[0].case("dead")
    ax, moments = case.plot_forces("1", ax=axes()), case.member_forces("A1-B1", storey=1).moment_major
    offsets = beam_diagram(ax, "members, values")
    assert offsets / -offsets[5] == approx(-moments / moments[5])
    assert offsets[5] < 0
    assert f"{moments.max() / tonf:.2f}" in [text.get_text() for text in shown(ax)]
    assert title(ax) == "Moment M3 (tonf·m) on line 1 dead"


def test_an_envelope_shows_both_ends(compared):
    case = compared[0].case("both")
    ax = case.plot_forces("1", quantity="shear_major", ax=axes())
    drawn = np.array([beam_diagram(ax, f"members, {end}") for end in ("maximum", "minimum")])
    shears = np.array([end.member_forces("A1-B1", storey=1).shear_major for end in (case.maximum, case.minimum)])
    assert drawn / np.abs(drawn).max() == approx(shears / np.abs(shears).max())
    assert legend(ax) == ["Maximum", "Minimum"]
    assert case.maximum.plot_forces("1", ax=axes()).get_legend() is None


def test_in_a_frame_along_y_columns_bend_about_their_minor_axis(compared):
    case = compared[0].case("static_y").maximum
    ax = case.plot_forces("A", quantity="moment_in_plane", ax=axes())
    foot = case.member_forces("A1", storey=1).moment_minor[0]
    assert f"{foot / tonf:.2f}" in [text.get_text() for text in shown(ax)]
    # Pushed towards +Y, a column's foot is in tension on its -Y side.
    assert outlines(ax, "members, values")[0][1, 0] < 0


def test_walls_are_drawn_as_piers(twisting):
    case = twisting[1].case("seismic_x")
    ax = case.plot_forces("1", quantity="shear_major", ax=axes())
    assert f"{case.pier_forces('W').shear_major.max() / tonf:.1f}" in [text.get_text() for text in shown(ax)]
    assert "Walls have their own scale" in title(ax)


def test_section_curves(pushed):
    parts = pushed.building.parts
    section = fs.ReinforcedSection(parts.members[1, "A1"].type.section, parts.member_steel[1, "A1"])
    table, ax = section.interaction(angle=90), section.plot_interaction(angle=90, ax=axes())
    design = curves(ax)["Design strength (E.060)"]
    assert design[: len(table)] == approx(np.column_stack([table.design_minor, table.design_axial]) / kN)
    assert (design[:, 0].min(), ax.get_xlabel()) == (approx(-table.design_minor.max() / kN), "Moment M2 (kN·m)")
    (line,) = section.plot_moment_curvature(axial=300 * kN, ax=axes()).lines
    assert line.get_ydata() == approx(section.moment_curvature(axial=300 * kN).moment / kN)


@pytest.mark.parametrize("options", [{}, {"slenderness": False, "redundancy": False}])
def test_a_column_shows_the_loads_that_it_was_designed_for(pushed, options):
    design = fs.design(frame(), E030, **options) if options else pushed.design
    row = list(zip(design.columns.name, design.columns.storey, strict=True)).index(("B1", "1"))
    ax = design.plot_interaction("B1", storey=1, ax=axes())
    assert curves(ax)["Factored loads"][:, 1].max() == approx(design.columns.axial[row] / tonf)
    assert f"{design.columns.interaction_ratio[row]:.2f}" in title(ax)
    other = replace(design, analysis=fs.analyse(design.building, replace(E030, zone=1)))
    assert curves(other.plot_interaction("B1", storey=1, ax=axes()))["Factored loads"] == approx(
        curves(ax)["Factored loads"]
    )


def test_capacity_curve(pushed):
    ax, fit, points = pushed.plot_curve(ax=axes()), pushed.bilinear(), pushed.performance()
    drawn = {name: values * [cm, tonf] for name, values in curves(ax).items()}
    assert drawn["Capacity curve"] == approx(np.column_stack([pushed.curve.roof, pushed.curve.shear]))
    assert drawn["Bilinear fit (ASCE 41)"][1] == approx([fit.yield_displacement, fit.yield_shear])
    assert drawn["Design base shear"][0, 1] == approx(pushed.design_shear)
    assert drawn["Performance points"][:, 0] == approx(points.roof)
    assert "475 years" in [text.get_text() for text in shown(ax)]
    assert "structural limit" not in title(ax)


def test_a_curve_that_ends_early_says_so(pushed):
    short = fs.pushover(pushed.design, roof_drift=0.001)
    assert "not at a structural limit No performance point for 43" in title(short.plot_curve(ax=axes()))
    building = frame()
    building.set_hinges(fs.Hinge(strength=5 * kN, a=0.02, b=0.03, c=0.2))
    fallen = fs.pushover(building)
    assert "does not stand" in title(fallen.plot_curve(ax=axes()))
    assert "Roof at 0 cm" in title(fallen.plot_hinges(ax=axes(solid=True)))


def test_hinges_and_drifts_at_a_point(pushed):
    point = pushed.performance_point()
    states = pushed.hinges(point).state

    def counts(ax):
        return np.array([int(label.rpartition(" ")[2]) for label in legend(ax)])

    whole = counts(pushed.plot_hinges(point, ax=axes(solid=True)))
    assert whole.tolist() == [states.count(state) for state in ("to IO", "IO to LS", "LS to CP", "beyond CP")]
    assert sum(counts(pushed.plot_hinges(point, line=line, ax=axes())) for line in "12") == approx(whole)
    across = pushed.plot_hinges(line="A", ax=axes())
    assert {y for line in across.lines for y in line.get_xdata()} == {0, 5}  # the columns, and no beam along X
    assert curves(pushed.plot_drifts(point, ax=axes()))["Worst point"][:, 0] == approx(pushed.drifts(point).worst)


def test_rigour_and_fragility_curves():
    rigour = fs.rigour_curves([E030, NEC], periods=[0.2, 0.5, 1], relative_to=E030)
    assert curves(rigour.plot(ax=axes()))[NEC.title][:, 1] == approx(rigour.index[NEC.title])
    ax = fs.Fragility([1, 2, 4, 8], dispersion=0.5, name="Storey").plot(ax=axes(), lang="es")
    assert [line.get_xydata()[line.get_markevery()[0]].tolist() for line in ax.lines] == [
        [m, 0.5] for m in (1, 2, 4, 8)
    ]
    assert title(ax) == "Curvas de fragilidad Storey"
    assert fs.Fragility.from_capacity(0.02, 0.1).plot(ax=axes()).get_xlabel() == "Displacement (m)"


def test_every_phrase_has_its_spanish(compared, twisting, pushed, monkeypatch):
    catalogue = {message.id: message.string for message in update_catalogue.read() if message.id}
    said, show = set(), Sheet.show

    def spy(sheet, text):
        said.add(getattr(text, "template", text))
        return show(sheet, text)

    monkeypatch.setattr(Sheet, "show", spy)
    for plot in (compared.plot_spectra, compared.plot_storey_shear, compared.plot_drifts, compared[3].plot_spectrum,
                 compared[0].plot_storey_shear, *(result.plot_drifts for result in twisting), pushed.plot_curve,
                 pushed.plot_drifts, pushed.fragility().plot, walled().plot_plan):  # fmt: skip
        ax = plot(ax=axes(), lang="es")
        assert all((ax.get_xlabel(), ax.get_ylabel(), ax.get_title()))
    pushed.plot_hinges(line="1", ax=axes(), lang="es")
    pushed.design.plot_interaction("A1", storey=1, ax=axes(), lang="es")
    compared[0].plot_mode(ax=axes(solid=True), lang="es")
    twisting[0].case("seismic").plot_forces("1", ax=axes(), lang="es")
    assert {template for template in said if not catalogue.get(template)} == {"seismic"}  # the name of a case
    for english in said & set(catalogue):
        assert sorted(re.findall("{.*?}", english)) == sorted(re.findall("{.*?}", catalogue[english]))


def test_names_are_drawn_as_they_are():
    grid = fs.Grid(x=[0, 5, 10], y=[0, 5, 10], x_labels=ODD[:3], y_labels=ODD[3:])
    building = frame("$x^$", grid, heights=[3] * 6, storey_names=ODD)
    building.add_combination("$x^$", {"dead": 1})
    result = fs.analyse(building, [replace(E030, label=label) for label in ODD[:2]])
    plan, drifts = building.plot_plan("$x^$", ax=axes(), lang="es"), result.plot_drifts(ax=axes(), lang="es")
    forces, solid = result[0].case("$x^$").plot_forces("$x^$", ax=axes()), building.plot_3d(ax=axes(solid=True))
    for ax in (plan, drifts, forces, solid):
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            ax.figure.savefig(file := BytesIO(), format="svg")
        assert "$x^$</text>" in file.getvalue().decode()
    assert names(plan.child_axes[0].xaxis) + names(plan.child_axes[1].yaxis) == ODD
    assert names(drifts.yaxis) == ["Base", *ODD]
    assert legend(drifts) == ["E.030-2018, $x^$", "E.030-2018, _a", "Límite"]


def test_wrong_options_are_refused(compared, pushed):
    building, result = frame(), compared[0]
    for plot, message in [
        (lambda: building.plot_plan(3), "no storey 3"),
        (lambda: building.plot_plan(labels="sizes"), "'names', 'sections'"),
        (lambda: building.plot_plan(lang="fr"), "'en', 'es'"),
        (lambda: building.plot_plan(ax=Figure()), "Matplotlib axes"),
        (lambda: building.plot_plan(ax=axes(solid=True)), "no projection"),
        (lambda: building.plot_3d(ax=axes()), "projection='3d'"),
        (lambda: building.plot_elevation("Z"), "'A', 'B', 'C', '1', '2'"),
        (lambda: result.plot_mode(99), "from 1 to 6"),
        (lambda: result.plot_drifts("z"), "'x', 'y'"),
        (lambda: result.plot_spectrum(case="dead"), "spectrum case"),
        (lambda: result.case("dead").plot_forces("1", quantity="M3"), "'moment_major'"),
        (lambda: pushed.design.plot_interaction("A1-B1", storey=1), "designed column"),
        (lambda: pushed.plot_hinges(9.0), "roof displacement"),
    ]:
        with pytest.raises(fs.InputError, match=message):
            plot()


def test_matplotlib_is_loaded_late_and_pyplot_only_for_a_new_figure():
    script = """
import sys, femseis as fs
building, _ = fs.Building("Empty", grid=fs.Grid(x=[0, 5], y=[0]), storey_heights=[3]), fs.pushover
print("matplotlib" in sys.modules)
import matplotlib.figure
matplotlib.use("agg")
before = dict(matplotlib.rcParams)
building.plot_plan(ax=matplotlib.figure.Figure().add_subplot())
print("matplotlib.pyplot" in sys.modules, before == dict(matplotlib.rcParams))
print(building.plot_3d().figure.get_constrained_layout(), sys.modules["matplotlib.pyplot"].get_fignums())
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, check=True)
    assert run.stdout.split() == ["False", "False", "True", "True", "[1]"]
