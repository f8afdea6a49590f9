"""What every checker is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ifc_ec2.loads.flow import Actions, Takedown
from ifc_ec2.model.element_input import Exposure, FireMinutes
from ifc_ec2.model.elements import Building, Element, Finding, finding_about
from ifc_ec2.model.members import Member
from ifc_ec2.model.structure import OfKind, Structure
from ifc_ec2.record import Sheet
from ifc_ec2.results.bases import Base
from ifc_ec2.results.floors import FloorResult
from ifc_ec2.settings import Settings

if TYPE_CHECKING:
    from ifc_ec2.analysis.gravity import Gravity
    from ifc_ec2.analysis.lateral import Lateral


@dataclass
class Outcome:
    """One checker's verdict on one element of one member. An element's status is the worst of its outcomes."""

    member: Member
    element: Element
    sheets: list[Sheet] = field(default_factory=list)
    reason: str | None = None  # why the checks that it needs could not be made
    reinforcement: dict[str, str] = field(default_factory=dict)  # as on a drawing: "main", "links", "top_x"
    details: dict[str, float] = field(default_factory=dict)  # keys end in a unit: "N_Ed_kN", "cover_mm", "steel_kg"
    supplementary: bool = False  # adds checks to a design made elsewhere, and cannot pass the element alone


@dataclass
class Context:
    """Checkers run in the order of `checking.run`, and each adds to the lists."""

    settings: Settings
    building: Building
    structure: Structure
    actions: Actions
    takedown: Takedown
    gravity: Gravity
    lateral: Lateral
    outcomes: list[Outcome] = field(default_factory=list)
    building_sheets: list[Sheet] = field(default_factory=list)  # checks of the whole: drift, flotation, ties
    floors: dict[Member, FloorResult] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    bases: list[Base] = field(default_factory=list)
    share: frozenset[Member] | None = None  # the members to design, where other processes have the rest
    _designed: set[tuple[Member, Element]] = field(default_factory=set, init=False)
    _seen: int = field(default=0, init=False)

    def fck(self, element: Element) -> float:
        return self.settings.fck(element)

    def members(self, kind: type[OfKind]) -> list[OfKind]:
        """Those of its share."""
        return [member for member in self.structure.of_kind(kind) if self.share is None or member in self.share]

    def designed(self, member: Member, element: Element) -> bool:
        """Whether an earlier checker has taken it on."""
        for outcome in self.outcomes[self._seen :]:
            if not outcome.supplementary:
                self._designed.add((outcome.member, outcome.element))
        self._seen = len(self.outcomes)
        return (member, element) in self._designed

    @contextmanager
    def guard(self, member: Member) -> Iterator[None]:
        """One member that cannot be designed never stops the run, and never passes."""
        try:
            yield
        except Exception as error:
            reason = f"its design could not be completed ({type(error).__name__}: {error})"
            self.outcomes += [Outcome(member, element, reason=reason) for element in member.elements]
            self.findings.append(
                finding_about(member.elements, "design_error", "warning", f"Not checked, since {reason}")
            )

    def exposure(self, element: Element) -> Exposure:
        return element.given.exposure or self.settings.concrete.exposure

    def fire_minutes(self, element: Element) -> FireMinutes:
        given = element.given.fire_minutes
        return self.settings.concrete.fire_minutes if given is None else given

    def given_cover_mm(self, element: Element) -> float | None:
        return element.given.cover_mm or self.settings.concrete.cover_mm

    def material_keys(self, element: Element) -> dict[str, Any]:
        """The keys that every calculation's `Input` shares."""
        return {
            "annex": self.settings.annex,
            "annex_values": self.settings.annex_values,
            "fck_MPa": self.fck(element),
            "fyk_MPa": self.settings.concrete.fyk_MPa,
        }
