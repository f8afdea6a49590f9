"""The `check` command."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ifc_ec2 import library
from ifc_ec2.cli import failure
from ifc_ec2.cli.console import console, progress, say, warn
from ifc_ec2.cli.formats import SUMMARIES, preparations, write_formats, write_summary
from ifc_ec2.cli.jobs import Job, Plan
from ifc_ec2.cli.process import keep_until_exit, prepare_process, put_off_numpy_tools
from ifc_ec2.cli.staging import staged
from ifc_ec2.errors import InputError
from ifc_ec2.gate.verdict import Ending, Refusal, Verdict
from ifc_ec2.ifc.open import open_model
from ifc_ec2.parallel import when_idle
from ifc_ec2.report.wording import first_few
from ifc_ec2.results.document import results_document

_MOST_AT_ONCE = 8  # each may take a gigabyte or two


class _Done(NamedTuple):
    ending: Ending
    written: Sequence[Path] = ()
    warnings: Sequence[str] = ()


def run(plan: Plan, quiet: bool) -> int:
    with progress(not quiet) as show:
        done = _each_apart(plan.jobs, show) if plan.several else [_check(plan.jobs[0], show)]
    from ifc_ec2.report.summary.terminal import print_summaries, print_summary

    endings = [each.ending for each in done]
    for warning in dict.fromkeys(warning for each in done for warning in each.warnings):
        warn(warning)
    for refusal in (ending for ending in endings if isinstance(ending, Refusal)):
        for line in refusal.message.splitlines():
            say(line if refusal.model in line else f"{refusal.model}: {line}", stderr=True)
    if plan.several:
        folders = [job.out for job, each in zip(plan.jobs, done, strict=True) if each.written]
        written = [*_write_summaries(plan, endings), *folders]
        if not quiet:
            print_summaries(endings, written, console())
    elif not quiet and isinstance(endings[0], Verdict):
        print_summary(endings[0], done[0].written, console())
    return max(ending.exit_status for ending in endings)


def _check(job: Job, show: Callable[[str], None]) -> _Done:
    put_off_numpy_tools()
    when_idle(*preparations(job.formats), partial(import_module, "ifc_ec2.report.summary.terminal"))
    settings = library.settings_for(job.model, job.config)
    show(f"Opening {job.name}")
    file, edition = open_model(job.model), _edition(job.model)
    results = library.check(file, settings, others=job.others, baseline=job.baseline, progress=show)
    keep_until_exit(file, results)
    verdict = cache(lambda: Verdict(job.name, results_document(results), job.strict))
    if not job.formats:
        return _Done(verdict())
    with staged(job.out, job.inputs) as scratch:
        show(f"Writing {', '.join(job.formats)}")
        warnings = write_formats(job.formats, job.model, file, results, verdict, scratch)
        if "ifc" in job.formats and _edition(job.model) != edition:  # the saved model starts from its text
            raise InputError(f"{job.model} changed while it was being checked; run the check again")
        written = _bound_for(scratch, job.out)
        warnings += _left_over(scratch, job.out)
    return _Done(verdict(), written, warnings)


def _edition(model: Path) -> tuple[int, int]:
    status = model.stat()
    return status.st_size, status.st_mtime_ns


def _attempt(job: Job) -> _Done:
    try:
        return _check(job, lambda _stage: None)
    except Exception as error:
        return _Done(Refusal(job.name, *failure(error)))


def _each_apart(jobs: Sequence[Job], show: Callable[[str], None]) -> list[_Done]:
    """A process for each model, so that one that crashes takes no other with it."""
    from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, as_completed
    from multiprocessing import active_children, get_context

    def apart(job: Job) -> _Done:
        try:
            with ProcessPoolExecutor(1, get_context("spawn"), prepare_process) as process:
                return process.submit(_attempt, job).result()
        except Exception as error:
            return _Done(Refusal(job.name, *failure(error)))

    show(f"Checking {len(jobs)} models")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_AT_ONCE)) as threads:
        futures = [threads.submit(apart, job) for job in jobs]
        try:
            for finished, _ in enumerate(as_completed(futures), 1):
                show(f"{finished} of {len(jobs)} models checked")
        except KeyboardInterrupt:
            threads.shutdown(wait=False, cancel_futures=True)
            for child in active_children():
                child.terminate()
            raise
    return [future.result() for future in futures]


def _write_summaries(plan: Plan, endings: Sequence[Ending]) -> list[Path]:
    names = [name for name in plan.jobs[0].formats if name in SUMMARIES]
    if plan.out is None or not names or all(isinstance(ending, Refusal) for ending in endings):
        return []
    with staged(plan.out, plan.jobs[0].inputs) as scratch:
        for name in names:
            write_summary(name, endings, scratch)
        return _bound_for(scratch, plan.out)


def _bound_for(scratch: Path, folder: Path) -> list[Path]:
    return [folder / path.name for path in sorted(scratch.iterdir()) if path.is_file() or any(path.iterdir())]


def _left_over(scratch: Path, folder: Path) -> Iterator[str]:
    """Such as the drawing of a floor that has gone. They may be someone's own files, so they are never deleted."""
    for new in sorted(path for path in scratch.iterdir() if path.is_dir()):
        if old := sorted(path for path in (folder / new.name).glob("[!.]*") if not (new / path.name).exists()):
            yield f"{folder / new.name} also holds files that are not from this run: {first_few([p.name for p in old])}"
