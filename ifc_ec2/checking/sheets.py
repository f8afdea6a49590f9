"""Designing identical members once, and saying where on a member a sheet applies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import ceil, floor, log10
from typing import Any, TypeVar

import msgspec

from ifc_ec2.record import Sheet

Given = TypeVar("Given", bound=msgspec.Struct)
Found = TypeVar("Found")


def once(work: Callable[[Given], Found], given: Given) -> Found:
    """`work(given)`, remembered. The result is shared, so it must not be changed."""
    found: Found = _remembered(work, type(given), msgspec.msgpack.encode(given, enc_hook=_plain))
    return found


def _plain(number: Any) -> Any:
    """Of a numpy scalar."""
    return number.item()


@lru_cache(maxsize=8192)
def _remembered(work: Callable[[Any], Any], kind: type, packed: bytes) -> Any:
    return work(msgspec.msgpack.decode(packed, type=kind))


def located(sheet: Sheet, location: str, *notes: str) -> Sheet:
    """A copy of `sheet` whose checks are at `location`."""
    checks = [check.at(location) for check in sheet.checks]
    return replace(sheet, title=f"{sheet.title}: {location}", checks=checks, notes=[*notes, *sheet.notes])


def rounded_up(force: float) -> float:
    """To three figures and at most one decimal, so that round-off does not part identical members."""
    if force <= 1e-6:
        return 0.0
    places = min(2 - floor(log10(force)), 1)
    return float(round(ceil(force * 10.0**places - 1e-6) / 10.0**places, 1))
