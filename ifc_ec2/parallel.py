"""Runs tasks on every core, in forked processes that see the caller's data without a copy."""

from __future__ import annotations

import copyreg
import ctypes
import io
import os
import pickle
import select
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from typing import IO, Any, NamedTuple, TypeVar

Result = TypeVar("Result")

CAN_FORK = sys.platform == "linux"  # elsewhere a fork is missing, or unsafe with the system's libraries
_MOST_WORKERS = 8
_SET_PARENT_DEATH_SIGNAL = 1
_NUMBER_BYTES = 4
_chores: list[Callable[[], object]] = []


def workers() -> int:
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if CAN_FORK else 1


class Child(NamedTuple):
    pipe: IO[bytes]
    pid: int

    def stop(self) -> None:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(self.pid, signal.SIGKILL)
            os.waitpid(self.pid, 0)


def fork(work: Callable[[IO[bytes]], object]) -> Child:
    """Start `work` in a silent child, with a pipe to write to."""
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about threads: the child takes no lock that ours hold
        pid = os.fork()
    if pid == 0:
        try:
            ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)  # a killed run leaves no child
            _leave_this_core()
            _chores.clear()
            os.close(reading)
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            with os.fdopen(writing, "wb") as pipe:
                work(pipe)
        finally:
            os._exit(0)
    os.close(writing)
    return Child(os.fdopen(reading, "rb"), pid)


def _leave_this_core() -> None:
    """A scheduler may keep a new process on its parent's core for longer than our tasks last."""
    with suppress(OSError, AttributeError):
        cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, cores - {ctypes.CDLL(None).sched_getcpu()})
        os.sched_setaffinity(0, cores)


def in_parallel(tasks: Sequence[Callable[[], Result]], shared: Iterable[object] = ()) -> list[Result]:
    """Their results, in order. The first runs here, so only it may change the caller's data.

    Each of the others goes, in order, to the first process that is free, so long ones should come early. Objects in
    `shared` come back as themselves and not as copies. A task that fails in a child is run again here, where its
    error can be raised.
    """
    if (processes := min(workers(), len(tasks))) < 2:
        return [task() for task in tasks]
    originals = {id(item): item for item in shared}
    with ExitStack() as cleanup:
        queue = cleanup.enter_context(_queue(range(1, len(tasks))))
        children = []
        with suppress(OSError):  # out of memory or processes
            for _ in range(processes - 1):
                children.append(child := fork(partial(_send, _taken(tasks, queue), originals)))
                cleanup.callback(child.stop)
                cleanup.enter_context(child.pipe)
        results = {0: tasks[0]()} | dict(_taken(tasks, queue))
        for child in children:
            if len(results) < len(tasks):
                _do_chores_until(child.pipe)
                results.update(_received(child.pipe, originals))
    return [results[n] if n in results else task() for n, task in enumerate(tasks)]


def when_idle(*chores: Callable[[], object]) -> None:
    """Work that only saves time later, such as an import. It is done if this process ever has to wait for another."""
    _chores[:] = chores


def _do_chores_until(pipe: IO[bytes]) -> None:
    ready = select.poll()
    ready.register(pipe, select.POLLIN)
    while _chores and not ready.poll(0):
        _chores.pop(0)()


def _queue(numbers: range) -> IO[bytes]:
    """A pipe, since the system hands each number in it to one reader only."""
    reading, writing = os.pipe()
    os.set_blocking(writing, False)  # what does not fit is left for the caller
    os.write(writing, b"".join(n.to_bytes(_NUMBER_BYTES) for n in numbers))
    os.close(writing)
    return os.fdopen(reading, "rb", buffering=0)


def _taken(tasks: Sequence[Callable[[], Result]], queue: IO[bytes]) -> Iterator[tuple[int, Result]]:
    while token := queue.read(_NUMBER_BYTES):
        yield (number := int.from_bytes(token)), tasks[number]()


def _original(_address: int) -> None:
    """Names, in a pickle, an object that the parent has at the same address."""


def _send(results: Iterable[object], originals: dict[int, object], pipe: IO[bytes]) -> None:
    """Held back until all are done, since the parent is busy and a full pipe would stop the work."""

    def reduce(item: Any) -> Any:
        return (_original, (id(item),)) if id(item) in originals else item.__reduce_ex__(pickle.HIGHEST_PROTOCOL)

    pickler = pickle.Pickler(held := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
    pickler.dispatch_table = {**copyreg.dispatch_table, **{type(item): reduce for item in originals.values()}}
    for result in results:
        pickler.dump(result)
    pipe.write(held.getbuffer())


def _received(pipe: IO[bytes], originals: dict[int, object]) -> Iterator[Any]:
    class Unpickler(pickle.Unpickler):
        def find_class(self, module: str, name: str) -> Any:
            found = super().find_class(module, name)
            return originals.__getitem__ if found is _original else found

    unpickler = Unpickler(pipe)
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            yield unpickler.load()
