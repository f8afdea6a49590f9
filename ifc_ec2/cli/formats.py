"""The files that `check` can write. Each writer is imported only when it is asked for."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ifc_ec2.errors import InputError
from ifc_ec2.inputs import suggestion
from ifc_ec2.parallel import in_parallel

if TYPE_CHECKING:
    from ifc_ec2.gate.verdict import Ending, Verdict
    from ifc_ec2.ifc.save import IfcFile
    from ifc_ec2.results import Results

RESULTS_FILE = "results.json"
SUMMARIES = ("junit", "md")  # one file can cover several models
_FROM_VERDICT = ("ifc", "json", "bcf", *SUMMARIES)
_FILE_NAMES = {
    "ifc": "",
    "json": RESULTS_FILE,
    "html": "report.html",
    "xlsx": "schedules.xlsx",
    "csv": "elements.csv",
    "junit": "junit.xml",
    "bcf": "issues.bcf",
    "md": "summary.md",
    "dxf": "drawings",
    "png": "views",
}


def read_formats(text: str) -> tuple[str, ...]:
    names = re.findall(r"[^\s,]+", text.lower())
    if names == ["none"]:
        return ()
    if not names:
        raise InputError(f"--formats is empty; give none, or any of {', '.join(_FILE_NAMES)}")
    for name in names:
        if name not in _FILE_NAMES:
            raise InputError(f"--formats has {name!r}, which is no format{suggestion(name, _FILE_NAMES)}")
    return tuple(name for name in _FILE_NAMES if name in names)


def preparations(names: Sequence[str]) -> list[Callable[[], object]]:
    """What can be done towards these formats before there are any results."""

    def compile_templates() -> None:
        from ifc_ec2.report.templates import prepare

        prepare("report/page.html", "report/summary.html", "report/pages.html")

    return [partial(import_module, "ifc_ec2.report.html.page"), compile_templates] if "html" in names else []


def write_summary(name: str, endings: Sequence[Ending], folder: Path) -> None:
    if name == "junit":
        from ifc_ec2.report.summary.junit import junit_xml

        (folder / _FILE_NAMES[name]).write_bytes(junit_xml(endings))
    else:
        from ifc_ec2.report.summary.markdown import markdown_summary

        (folder / _FILE_NAMES[name]).write_bytes(markdown_summary(endings).encode())


def write_formats(
    names: Sequence[str], model: Path, file: IfcFile, results: Results, verdict: Callable[[], Verdict], folder: Path
) -> list[str]:
    """Returns a warning for each that this machine cannot make. The verdict takes time, so only some wait for it."""

    def write(*chosen: str) -> list[str]:
        return [warning for name in chosen if (warning := _write(name, model, file, results, verdict, folder))]

    lots = [[name for name in names if name in _FROM_VERDICT], *([name] for name in names if name not in _FROM_VERDICT)]
    return [warning for found in in_parallel([partial(write, *lot) for lot in lots]) for warning in found]


def _write(
    name: str, model: Path, file: IfcFile, results: Results, verdict: Callable[[], Verdict], folder: Path
) -> str | None:
    path = folder / (_FILE_NAMES[name] or model.name)
    match name:
        case "ifc":
            from ifc_ec2.ifc.save import save_with_results

            save_with_results(file, model, verdict().document.without_checks().to_dict(), path)
        case "json":
            path.write_bytes(verdict().document.to_json())
        case "html":
            from ifc_ec2.report.html.page import write_report

            write_report(results, path, model.name)
        case "xlsx":
            from ifc_ec2.report.schedules.xlsx import write_xlsx

            write_xlsx(results, path)
        case "csv":
            from ifc_ec2.report.schedules.csv import write_csv

            write_csv(results, path)
        case "bcf":
            from ifc_ec2.ifc.save import time_stamp
            from ifc_ec2.report.summary.bcf import write_bcf

            write_bcf(verdict(), time_stamp(file), path)
        case "dxf":
            from ifc_ec2.report.drawings.dxf import write_drawings

            write_drawings(results, path)
        case "png":
            from ifc_ec2.report.views.launch import ViewsUnavailable, write_views

            try:
                write_views(results, path)
            except ViewsUnavailable as error:
                return str(error)
        case _:
            write_summary(name, [verdict()], folder)
    return None
