"""Results and calculation sheets as JSON: plain types, no NaN, and no digits that are only round-off."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import msgspec
import numpy as np

from ifc_ec2.model.elements import Element, Frame
from ifc_ec2.record import Check, Sheet
from ifc_ec2.results import ElementResult, Results, Weight
from ifc_ec2.results import format as layout

_FIGURES = 6
_ALL_FIGURES = 12


def results_document(results: Results) -> layout.Document:
    frame = results.building.frame
    uses = Counter(element.guid for element in results.building.elements)
    return layout.Document(
        format=1,
        status=results.status,
        annex=results.settings.annex,
        fyk_MPa=results.settings.concrete.fyk_MPa,
        totals=layout.Totals(*map(_load, (results.applied, results.grounded, results.unsupported))),
        elements=[_element(result, frame, uses[result.guid] > 1) for result in results.elements],
        ignored=[layout.IgnoredEntry(**_listed(element, frame), reason=reason) for element, reason in results.ignored],
        findings=[layout.FindingEntry(f.code, f.severity, list(f.guids), f.message) for f in results.findings],
        assumptions=list(results.assumptions),
        building=[_building(sheet) for sheet in results.building_sheets],
        bases=[_plain(base._asdict()) for base in results.bases],
        waivers=list(results.waivers),
        comparison=results.comparison,
    )


def sheet_document(sheet: Sheet) -> dict[str, Any]:
    """What `calc --json` prints."""
    document = {
        "check": sheet.calculation,
        "status": sheet.status,
        "utilisation": sheet.utilisation,
        "section_utilisation": sheet.section_utilisation,
        "remedy": sheet.remedy,
        "reinforcement": sheet.reinforcement,
        "values": sheet.values,
        "checks": [{key: getattr(check, key) for key in layout.CheckEntry.__struct_fields__} for check in sheet.checks],
        "steps": [step._asdict() for step in sheet.steps],
        "notes": sheet.notes,
        "warnings": sheet.warnings,
    }
    return dict(_plain(document, _ALL_FIGURES))


def _listed(element: Element, frame: Frame) -> dict[str, Any]:
    listed: dict[str, Any] = {"guid": element.guid, "name": element.name, "ifc_class": element.ifc_class}
    if element.solid is not None and len(element.solid.vertices):
        low, high = element.solid.vertices.min(axis=0), element.solid.vertices.max(axis=0)
        listed["centre_m"] = tuple(map(_thousandths, frame.to_file((low + high)[None] / 2)[0]))
        listed["extent_m"] = tuple(map(_thousandths, high - low))
    return listed


def _element(result: ElementResult, frame: Frame, guid_repeats: bool) -> layout.ElementEntry:
    governing = result.governing_check
    return layout.ElementEntry(
        **_listed(result.element, frame),
        storey=result.storey,
        kind=result.kind,
        material=result.material,
        status=result.status,
        reason=result.reason,
        utilisation=_ratio(result.utilisation),
        section_utilisation=_ratio(result.section_utilisation),
        governing=governing.name if governing else None,
        clause=governing.clause if governing else None,
        remedy=result.remedy,
        waiver=result.waiver,
        step_id=result.element.step_id if guid_repeats else None,
        size=result.size,
        grade=result.grade,
        volume_m3=_thousandths(result.volume_m3),
        supported_by=list(result.supported_by),
        takedown=layout.TakedownLoad(*map(_thousandths, (result.area_m2, *result.takedown))),
        elastic=None if result.elastic is None else _load(result.elastic),
        reinforcement=dict(result.reinforcement),
        details=_plain(result.details),
        checks=[_check(check) for check in result.checks],
    )


def _building(sheet: Sheet) -> layout.BuildingEntry:
    name, checks = sheet.title or sheet.calculation, [_check(check) for check in sheet.checks]
    return layout.BuildingEntry(
        name, sheet.calculation, sheet.status, _ratio(sheet.utilisation), _plain(sheet.values), checks
    )


def _check(check: Check) -> layout.CheckEntry:
    ratio, values = _ratio(check.utilisation), _plain(check.values)
    return layout.CheckEntry(check.name, check.clause, check.location, check.status, ratio, values, check.reason)


def _load(weight: Weight) -> layout.Load:
    return layout.Load(*map(_thousandths, weight))


def _thousandths(value: float) -> float:
    return round(float(value), 3) + 0.0  # the sum turns -0.0 into 0.0


def _ratio(utilisation: float | None) -> float | None:
    """What is over 1 stays over 1."""
    if utilisation is None or not math.isfinite(utilisation):
        return None
    rounded = round(float(utilisation), 4)
    return max(rounded, 1.0001) if utilisation > 1 + 1e-9 else rounded


@lru_cache(maxsize=1 << 16)  # like members have like values
def _to_figures(value: float, figures: int) -> float | None:
    return float(f"{value:.{figures}g}") + 0.0 if math.isfinite(value) else None


def _plain(value: Any, figures: int = _FIGURES) -> Any:
    if isinstance(value, float):
        return _to_figures(value, figures)
    if isinstance(value, dict | Mapping):
        return {str(key): _plain(item, figures) for key, item in value.items()}
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, list | tuple):
        return [_plain(item, figures) for item in value]
    if isinstance(value, np.generic | np.ndarray):
        return _plain(value.tolist(), figures)
    return _plain(msgspec.to_builtins(value, enc_hook=str), figures)
