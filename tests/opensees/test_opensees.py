"""The worker process, and OpenSeesPy's traps."""

import os
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor

import crashes
import pytest
from kit import CONCRETE, ROOT, dual, frame, skeleton
from pytest import approx

import femseis as fs
from femseis.opensees import worker
from femseis.units import kPa


def python(code, **options):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests")}
    command = [sys.executable, "-c", textwrap.dedent(code)]
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120, **options)


@pytest.mark.parametrize(
    ("crash", "message"), [(crashes.axis_along_member, "status 255"), (crashes.unknown_element, "OpenSeesError")]
)
def test_a_crash_becomes_an_error_and_the_next_analysis_works(crash, message):
    before = fs.analyse(frame()).modes.period
    with pytest.raises(fs.AnalysisError, match=message):
        worker.run(crash)
    assert fs.analyse(frame()).modes.period == approx(before)


def test_the_worker_is_reused_and_replaced_when_killed():
    first = worker.run(crashes.process_id)
    assert worker.run(crashes.process_id) == first != os.getpid()
    worker._WORKER.process.child.kill()
    worker._WORKER.process.child.wait()
    assert worker.run(crashes.process_id) != first


def test_a_worker_that_cannot_start_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with pytest.raises(fs.AnalysisError, match="cannot be started"):
        worker._Worker().running()


def test_the_worker_takes_a_path_longer_than_any_command_line(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path / ("long" * 50_000))])
    monkeypatch.setattr(worker, "_WORKER", own := worker._Worker())
    try:
        assert worker.run(crashes.process_id) != os.getpid()
    finally:
        own.stop()


def test_an_unguarded_script_prints_no_banner_and_never_loads_opensees():
    done = python("""
        import sys, kit, femseis as fs
        print(len(fs.analyse(kit.dual()).modes), any(name.startswith("openseespy") for name in sys.modules))
    """)
    assert (done.stdout, done.stderr) == ("9 False\n", "")


def test_importing_femseis_loads_nothing_heavy():
    done = python("import sys, femseis.cli.main; print({'numpy', 'scipy', 'shapely'} & set(sys.modules))")
    assert done.stdout == "set()\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's memory map")
def test_opensees_uses_the_blas_in_its_own_wheel():
    libraries = worker.run(crashes.loaded_libraries)
    blas = [path for path in libraries if "/libblas.so" in path]
    assert blas
    assert all("openseespylinux" in path for path in blas)


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork and /proc")
def test_daemonic_pool_workers_can_analyse_after_a_fork():
    done = python("""
        import multiprocessing, kit, femseis as fs
        def modes(storeys):
            return len(fs.analyse(kit.frame(storeys)).modes)
        modes(1)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(modes, [1, 2, 3]), modes(4))
    """)
    assert done.stdout == "[3, 6, 9] 12\n", done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize(
    "ending",
    [
        "os.kill(os.getpid(), 9)",
        "worker.run(crashes.outlive_the_parent, True)",
        "worker.run(crashes.outlive_the_parent, False)  # as on other systems",
    ],
)
def test_the_worker_ends_with_a_killed_parent(ending):
    done = python(f"""
        import os, crashes
        from femseis.opensees import worker
        worker._BY_PIPE = {"other systems" not in ending}
        print(worker.run(crashes.process_id), flush=True)
        {ending}
    """)
    deadline = time.monotonic() + 20
    while crashes.is_running(int(done.stdout)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not crashes.is_running(int(done.stdout))


def test_threads_do_not_share_a_domain():
    def period(storeys):
        return fs.analyse(dual(storeys)).modes.period[0]

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(period, [1, 2, 3])) == approx([period(n) for n in (1, 2, 3)])


def held_basement():
    building = dual(basements=1)
    building.add_support("lateral", storeys=1)
    building.add_support(fs.Restraint(uz=1e8, rx=1e8, ry=1e8), at="C3")
    building.add_support(fs.Restraint(uz=1e9), walls=["W1"])
    return building


def plane_frame():
    building = skeleton(y=[0], heights=[3, 3], plane="xz", rigid_zone=0.5)
    building.add_diaphragm()
    return building


def flexible_floors():
    building = skeleton(heights=[3, 3], p_delta={"dead": 1})
    softened = fs.ShellModifiers(in_plane=0.5, shear=0.8, out_of_plane=0.25)
    slab = fs.SolidSlab(thickness=0.2, material=CONCRETE)
    building.add_floor(slab=slab, live=kPa, meshed=True, diaphragm=False, modifiers=softened)
    return building


@pytest.mark.parametrize("build", [frame, dual, held_basement, plane_frame, flexible_floors])
def test_opensees_solving_the_whole_domain_agrees(build):
    """This also guards the diaphragm traps: free master DOFs, the Plain handler, and chained constraints."""
    assert 0 < fs.analyse(build()).cross_check() < 1e-6
