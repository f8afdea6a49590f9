"""The calculation record: a design function writes each step and check once, and every output shows that."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from itertools import repeat
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeVar

Status = Literal["pass", "fail", "not_checked"]
Value = TypeVar("Value", float, int, str)

MAX_UTILISATION = 99.0  # stands for "no resistance at all", since JSON and IFC hold no infinity
_ROUND_OFF = 1e-9


class Step(NamedTuple):
    """One line of a sheet. `formula` names its `numbers` in braces, as in "{M} / ({z} × {fyd})"."""

    symbol: str
    formula: str
    numbers: Mapping[str, float]
    value: float | str
    unit: str
    clause: str
    location: str


class Steps(list[Step]):
    def __reduce__(self) -> tuple[Any, ...]:
        """As plain tuples, which pass between processes several times as fast."""
        return _steps_of, (list(map(tuple, self)),)


def _steps_of(rows: Iterable[tuple[Any, ...]]) -> Steps:
    return Steps(map(tuple.__new__, repeat(Step), rows))


@dataclass(slots=True)  # never changed, but a frozen one takes three times as long to make
class Check:
    name: str
    clause: str
    location: str
    status: Status
    utilisation: float | None
    values: Mapping[str, Any] = field(default_factory=dict)
    reason: str | None = None  # why it could not be made
    detailing: bool = False  # a rule on sizes or spacings, which sets a member's utilisation only by failing

    def at(self, location: str) -> Check:
        return Check(
            self.name, self.clause, location, self.status, self.utilisation, self.values, self.reason, self.detailing
        )

    def __reduce__(self) -> tuple[type[Check], tuple[Any, ...]]:
        """Several times quicker than the default, and a building has a hundred thousand to pass between processes."""
        return Check, _FIELDS_OF_A_CHECK(self)


_FIELDS_OF_A_CHECK = attrgetter(*(each.name for each in fields(Check)))


class Mark(NamedTuple):
    """A stroke of a figure. A `bar` is a filled circle of diameter `size` at each point."""

    style: Literal["concrete", "void", "bar", "link", "line", "dashed", "region", "point", "text"]
    points: Sequence[tuple[float, float]]
    label: str = ""
    size: float = 0.0


class Figure(NamedTuple):
    """A drawing to scale or, where it has axis labels, a chart."""

    title: str
    marks: Sequence[Mark]
    axes: tuple[str, str] | None = None


def utilisation_of(demand: float, resistance: float) -> float:
    """Demand over resistance. No resistance, or a number that is not one, is never a pass."""
    if not resistance > 0 or not math.isfinite(demand):
        return MAX_UTILISATION
    ratio = float(demand / resistance)
    return 0.0 if ratio <= 0 else ratio if ratio < MAX_UTILISATION else MAX_UTILISATION


def governing(checks: Iterable[Check]) -> Check | None:
    """The check that sets the utilisation."""
    made = [check for check in checks if check.utilisation is not None]
    counted = [check for check in made if check.status == "fail" or not check.detailing]
    return max(counted or made, key=lambda check: check.utilisation or 0.0, default=None)


def worst_status(statuses: Iterable[Status]) -> Status:
    """`pass` only where there is at least one status and all are."""
    found = set(statuses)
    return "fail" if "fail" in found else "pass" if found == {"pass"} else "not_checked"


@dataclass
class Sheet:
    """The working of one calculation."""

    calculation: str  # its name in `calc`
    title: str = ""
    given: Any = None  # the `Input` that repeats it through `calc`, where there is one
    location: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=Steps)
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    reinforcement: dict[str, str] = field(default_factory=dict)
    section_utilisation: float | None = None
    remedy: str | None = None
    informative: bool = False  # gives values and has nothing to pass or fail

    def step(
        self,
        symbol: str,
        formula: str,
        value: Value,
        unit: str = "",
        clause: str = "",
        /,
        key: str | None = None,
        **numbers: float,
    ) -> Value:
        """Record a step and hand its value back. With a `key`, it is also one of `values`."""
        self.steps.append(tuple.__new__(Step, (symbol, formula, numbers, value, unit, clause, self.location)))
        if key:
            self.values[key] = value
        return value

    def check(self, name: str, clause: str, demand: float, resistance: float, /, **values: Any) -> Check:
        """Check an effect against its resistance or limit. Keys of `values` end in their unit."""
        return self._compare(name, clause, demand, resistance, values, detailing=False)

    def rule(self, name: str, clause: str, needed: float, allowed: float, /, **values: Any) -> Check:
        """Check a detailing rule: `needed` may not exceed `allowed`."""
        return self._compare(name, clause, needed, allowed, values, detailing=True)

    def not_checked(self, name: str, clause: str, reason: str) -> None:
        """Record a check that the member needs and that cannot be made. The sheet can no longer pass."""
        self.checks.append(Check(name, clause, self.location, "not_checked", None, reason=reason))

    def part(self, key: str, location: str | None = None) -> Sheet:
        """A view that writes into this sheet, with its values nested under `key`."""
        where = ", ".join(filter(None, (self.location, key if location is None else location)))
        return replace(self, location=where, values=self.values.setdefault(key, {}))

    @property
    def status(self) -> Status:
        if self.informative and not self.checks:
            return "pass"
        return worst_status(check.status for check in self.checks)

    @property
    def utilisation(self) -> float | None:
        worst = governing(self.checks)
        return worst.utilisation if worst else None

    def _compare(
        self, name: str, clause: str, demand: float, resistance: float, values: dict[str, Any], detailing: bool
    ) -> Check:
        ratio = utilisation_of(demand, resistance)
        status: Status = "pass" if ratio <= 1 + _ROUND_OFF else "fail"
        self.checks.append(Check(name, clause, self.location, status, ratio, values, detailing=detailing))
        return self.checks[-1]
