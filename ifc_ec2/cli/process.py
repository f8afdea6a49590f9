"""Sets a process up for one run, and ends it without delay."""

import atexit
import gc
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

_left_to_the_system: list[object] | None = None


def prepare_process() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores are shared out by process; its threads would spin
    if sys.platform == "linux":
        _keep_freed_memory()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a cancelled job also clears up
    gc.set_threshold(500_000)  # a run keeps nearly all that it makes, so frequent collection only costs time


def _keep_freed_memory() -> None:
    """glibc hands each large array back to the system, and the next floor pays to fault it in again."""
    import ctypes

    trim_threshold, mmap_threshold = -1, -3
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(trim_threshold, 1 << 28)
        mallopt(mmap_threshold, 1 << 25)


def put_off_numpy_tools() -> None:
    """Importing scipy touches every name in numpy, which loads its Fortran compiler and its test tools."""
    from importlib.util import LazyLoader, find_spec, module_from_spec

    import numpy

    for name in ("f2py", "testing"):
        if f"numpy.{name}" not in sys.modules and (spec := find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)


def run_to_exit(main: Callable[[], None]) -> None:
    """Python ends by freeing every object in turn, which takes a tenth of a run. The system frees them at once."""
    global _left_to_the_system
    _left_to_the_system, statuses = [], list[int]()
    atexit.register(_leave, statuses)  # the first, so it runs after those of the libraries
    try:
        main()
    except SystemExit as ending:
        statuses += [ending.code] if isinstance(ending.code, int) else []
        raise


def keep_until_exit(*large: object) -> None:
    if _left_to_the_system is not None:
        _left_to_the_system.extend(large)


def _leave(statuses: list[int]) -> None:
    if statuses:
        with suppress(OSError, ValueError, AttributeError):  # then Python ends as usual, and says why
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(statuses[0])
