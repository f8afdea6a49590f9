"""The process that the Blender add-on starts for a check.

It reads `job.json` in a scratch folder, prints the name of each stage, and leaves there either `view.json` with
`shapes.npz`, or `refusal.txt`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import msgspec

from ifc_ec2 import library
from ifc_ec2.cli import failure
from ifc_ec2.cli.blender.shapes import local_origin, overlays, save_shapes
from ifc_ec2.cli.blender.view import view_of
from ifc_ec2.cli.formats import write_formats
from ifc_ec2.cli.process import prepare_process
from ifc_ec2.cli.staging import refuse_to_replace, staged
from ifc_ec2.errors import InputError
from ifc_ec2.gate.verdict import Verdict
from ifc_ec2.ifc.open import open_model
from ifc_ec2.ifc.save import IfcFile
from ifc_ec2.ifc.write.given import set_input
from ifc_ec2.inputs import read_toml
from ifc_ec2.parallel import in_parallel
from ifc_ec2.results import Results
from ifc_ec2.results.document import results_document
from ifc_ec2.settings import Settings


class Job(msgspec.Struct, frozen=True):
    model: str
    out: str
    config: str | None = None
    settings: dict[str, float | str] = {}  # by dotted key, in place of the values in `config`
    inputs: dict[str, dict[str, float | str | None]] = {}  # `EC2_Input`, by GlobalId
    standalone: bool = True  # otherwise Bonsai has the shapes, and writes the property sets


def main(scratch: Path) -> int:
    """Returns the exit status."""
    prepare_process()
    try:
        job = msgspec.json.decode((scratch / "job.json").read_bytes(), type=Job)
        run(job, scratch, lambda stage: print(stage, flush=True))
    except Exception as error:
        status, message = failure(error)
        print(message, file=sys.stderr)
        (scratch / "refusal.txt").write_bytes(message.splitlines()[-1].removeprefix("error: ").encode(errors="replace"))
        return status
    return 0


def run(job: Job, scratch: Path, show: Callable[[str], None]) -> None:
    source, out, settings = Path(job.model), Path(job.out), _settings(job)
    refuse_to_replace(out / source.name, [source])
    show("Opening the model")
    file, edition = open_model(source), source.stat().st_mtime_ns
    model = _with_inputs(file, job, scratch) or source
    results = library.check(file, settings, progress=show)
    verdict = Verdict(source.name, results_document(results))

    show("Writing the results")
    with staged(out, [source]) as folder:
        formats = ("ifc", "json", "html") if job.standalone else ("json", "html")
        writers: list[Callable[[], object]] = [partial(_write_view, results, verdict, model.name, scratch)]
        writers.append(partial(write_formats, formats, model, file, results, lambda: verdict, folder))
        in_parallel(writers)
        if source.stat().st_mtime_ns != edition:
            raise InputError(f"{source.name} changed while it was being checked; check it again")


def _write_view(results: Results, verdict: Verdict, saved: str, scratch: Path) -> None:
    origin = local_origin(results)
    view = {**view_of(results, verdict), **overlays(results, origin), "origin": origin.tolist(), "saved": saved}
    (scratch / "view.json").write_bytes(msgspec.json.encode(view))
    save_shapes(results, origin, scratch / "shapes.npz")


def _settings(job: Job) -> Settings:
    keys: dict[str, Any] = {}
    if job.config:
        Settings.load(job.config)  # so that a fault in the file is reported with the file's name
        keys = read_toml(Path(job.config))
    for dotted, value in job.settings.items():
        name, _, key = dotted.rpartition(".")
        table = keys.setdefault(name, {}) if name else keys
        table[key] = value
    return Settings.from_dict(keys)


def _with_inputs(file: IfcFile, job: Job, scratch: Path) -> Path | None:
    """A copy of the model with the input that was set in Blender, for the saved model to start from."""
    elements = [each for each in file.by_type("IfcElement") if each.GlobalId in job.inputs] if job.inputs else []
    if not elements:
        return None
    for element in elements:
        set_input(file, element, job.inputs[element.GlobalId])
    copy = scratch / f"{Path(job.model).stem}.ifc"
    copy.write_bytes(file.to_string().encode())
    return copy
