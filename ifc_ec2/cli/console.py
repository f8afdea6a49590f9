"""The terminal, or whatever stands in for it."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ifc_ec2.report.notation import printable

if TYPE_CHECKING:
    from rich.console import Console

_WIDTH_IN_A_LOG = 120


def console(stderr: bool = False) -> Console:
    from rich.console import Console

    class _Console(Console):
        def on_broken_pipe(self) -> None:
            """A reader that stops early, such as `head`, does not change the exit status."""
            self.quiet = True
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.file.fileno())

    terminal = (sys.stderr if stderr else sys.stdout).isatty()
    width = None if terminal else _WIDTH_IN_A_LOG
    return _Console(stderr=stderr, force_terminal=terminal, width=width, markup=False, highlight=False, emoji=False)


def say(line: str, stderr: bool = False) -> None:
    console(stderr).print(printable(line), soft_wrap=True)


def warn(message: str) -> None:
    say(f"warning: {message}", stderr=True)


@contextmanager
def progress(wanted: bool = True) -> Iterator[Callable[[str], None]]:
    """Gives a function that shows the present stage, on a terminal only."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda _stage: None
        return
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (SpinnerColumn("line"), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=console(stderr=True), transient=True, refresh_per_second=4) as display:
        task = display.add_task("Starting", total=None)
        yield lambda stage: display.update(task, description=printable(stage))
