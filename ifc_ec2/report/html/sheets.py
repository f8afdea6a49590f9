"""Packs calculation sheets for the page to set out on demand, which is far quicker than setting out all of them.

Sheets go in bundles. A bundle stores the wording of each kind of step once, and all its numbers in one array.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import chain, count
from operator import attrgetter
from typing import Any

import numpy as np
from markupsafe import Markup

from ifc_ec2.record import Check, Figure, Sheet, Step
from ifc_ec2.report.html.blob import blob, encode
from ifc_ec2.report.notation import shown
from ifc_ec2.report.sheet import content

BUNDLE_SIZE = 200
_NUMBERS = frozenset((float, int, np.float64))
_UTILISATION = attrgetter("utilisation")
_SHOWN = attrgetter(*(each.name for each in fields(Sheet) if each.name != "values"))


class SheetIndex:
    """Numbers the sheets. Equal ones are stored once, whether or not they are one object: that depends on the cores."""

    def __init__(self) -> None:
        self._sheets: list[Sheet] = []
        self._numbers: dict[int, int] = {}
        self._lookalikes: dict[tuple[Any, ...], list[int]] = defaultdict(list)

    def add(self, sheets: Iterable[Sheet]) -> list[int]:
        return [self._number(sheet) for sheet in sheets]

    def _number(self, sheet: Sheet) -> int:
        if id(sheet) not in self._numbers:
            lookalikes = self._lookalikes[sheet.title, encode(sheet.given), *map(_UTILISATION, sheet.checks)]
            number = next((n for n in lookalikes if _content(self._sheets[n]) == _content(sheet)), len(self._sheets))
            if number == len(self._sheets):
                self._sheets.append(sheet)
                lookalikes.append(number)
            self._numbers[id(sheet)] = number
        return self._numbers[id(sheet)]

    def blobs(self) -> Iterator[tuple[str, Markup]]:
        for number, start in enumerate(range(0, len(self._sheets), BUNDLE_SIZE)):
            yield f"sheets-{number}", _Bundle().pack(self._sheets[start : start + BUNDLE_SIZE])


class _Bundle:
    def __init__(self) -> None:
        self._forms: dict[tuple[Any, ...], int] = defaultdict(count().__next__)
        self._starts: dict[tuple[Any, ...], int] = {}
        self._values: list[Any] = []
        self._points: list[tuple[float, float]] = []

    def pack(self, sheets: list[Sheet]) -> Markup:
        packed = [self._sheet(sheet) for sheet in sheets]
        is_number = np.fromiter(map(_NUMBERS.__contains__, map(type, self._values)), bool)
        texts = {n: _text(self._values[n]) for n in np.flatnonzero(~is_number).tolist()}
        for n in texts:
            self._values[n] = 0.0
        with np.errstate(over="ignore"):
            values = np.fromiter(self._values, np.float32)
            points = np.fromiter(chain.from_iterable(self._points), np.float32)
        return blob({"sheets": packed, "forms": list(self._forms), "texts": texts}, values=values, points=points)

    def _sheet(self, sheet: Sheet) -> dict[str, Any]:
        return {
            "steps": self._steps(sheet.steps),
            "firstCheckValue": len(self._values),
            "firstPoint": len(self._points),
            "title": content.title(sheet),
            "status": sheet.status if content.has_verdict(sheet) else None,
            "verdict": content.verdict(sheet),
            "given": sheet.given,
            "checks": self._checks(sheet.checks),
            "figures": [self._figure(figure) for figure in sheet.figures],
            **{key: getattr(sheet, key) for key in ("notes", "warnings", "reinforcement", "remedy")},
        }

    def _steps(self, steps: list[Step]) -> tuple[int, list[int]]:
        """Where their values start, and their forms. Sheets that differ only in their place share their values."""
        forms, values, packed = self._forms, [], []
        for symbol, formula, numbers, value, unit, clause, location in steps:
            packed.append(forms[symbol, formula, unit, clause, location, *numbers])
            values.append(value)
            values += numbers.values()
        start = self._starts.setdefault(tuple(values), len(self._values))
        if start == len(self._values):
            self._values += values
        return start, packed

    def _checks(self, checks: list[Check]) -> list[int]:
        forms, values, packed = self._forms, self._values, []
        for check in checks:
            packed.append(forms[check.name, check.clause, check.location, check.status, check.reason, *check.values])
            values.append(check.utilisation)
            values += check.values.values()
        return packed

    def _figure(self, figure: Figure) -> tuple[Any, ...]:
        for mark in figure.marks:
            self._points.extend(mark.points)
        return figure.title, figure.axes, [(m.style, m.label, m.size, len(m.points)) for m in figure.marks]


def _content(sheet: Sheet) -> bytes:
    return encode(_SHOWN(sheet))


def _text(value: Any) -> str | None:
    return None if value is None else shown(value)
