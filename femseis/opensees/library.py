"""The one place that imports OpenSeesPy. Only the worker process calls it."""

import contextlib
import ctypes
import importlib.util
from functools import cache
from pathlib import Path
from typing import Any


@cache
def load() -> Any:
    _preload_blas()
    import openseespy.opensees as ops

    return ops


def _preload_blas() -> None:
    """The 3.7 wheel for Linux ships a BLAS but looks for the system's. Loading its own first satisfies it."""
    spec = importlib.util.find_spec("openseespylinux")
    if spec is None or spec.origin is None:
        return
    for name in ("libquadmath", "libgfortran", "libblas"):
        for path in Path(spec.origin).with_name("lib").glob(f"{name}.so*"):
            with contextlib.suppress(OSError):  # the import that follows reports what is still missing
                ctypes.CDLL(str(path), mode=ctypes.RTLD_GLOBAL)
