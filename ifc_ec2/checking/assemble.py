"""Gathers loads and outcomes into one result for each element."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.shares import Sources, elements_at, loads_by_element, outline_in
from ifc_ec2.codes.materials import grade_name
from ifc_ec2.loads.vector import AREA, COMPONENTS, G, Load, Q
from ifc_ec2.model.elements import Element, Finding, Kind, finding_about
from ifc_ec2.model.members import Beam, Column, Floor, Footing, Member, Pile, Wall, levels
from ifc_ec2.record import Check, Status, governing, worst_status
from ifc_ec2.results import ElementResult, Ignored, LoadSource, MemberResult, Results, Weight

_KINDS: dict[type, Kind] = {
    Floor: "slab",
    Beam: "beam",
    Column: "column",
    Wall: "wall",
    Footing: "footing",
    Pile: "pile",
}
_SEVERITY = {"error": 0, "warning": 1, "info": 2}
_LISTED = ("IfcSlab", "IfcBeam", "IfcColumn", "IfcWall", "IfcFooting", "IfcPile")


def assemble(context: Context) -> Results:
    building, structure, takedown = context.building, context.structure, context.takedown
    gatherer = _Gatherer(context)
    elements, ignored = [], []
    for element in building.elements:
        if element in gatherer.members:
            elements.append(gatherer.result(element))
        elif element.kind and element.solid is None and element.structural:
            elements.append(_unread(element, element.kind))
        elif element.kind or element.ifc_class.startswith(_LISTED):
            ignored.append(Ignored(element, structure.ignored.get(element, element.reason)))
    stages = (building, structure, context.actions, context.gravity, context)
    findings = [*_lost_loads(context), *(finding for stage in stages for finding in stage.findings)]
    findings += _failed_whole(context)
    assumptions = [*_material_assumptions(context, gatherer.members), *(line for s in stages for line in s.assumptions)]
    return Results(
        context.settings,
        building,
        structure,
        elements,
        ignored,
        sorted(dict.fromkeys(findings), key=lambda finding: _SEVERITY[finding.severity]),
        list(dict.fromkeys(assumptions)),
        _weight(takedown.applied),
        _weight(takedown.grounded),
        _weight(takedown.unsupported),
        floors=list(context.floors.values()),
        building_sheets=context.building_sheets,
        bases=context.bases,
    )


def _weight(load: Load) -> Weight:
    return Weight(float(load[G]), float(load[Q]))


def _sum(loads: Iterable[Load]) -> Load:
    return sum(loads, np.zeros(COMPONENTS))


class _Gatherer:
    def __init__(self, context: Context) -> None:
        self._context = context
        structure, elastic = context.structure, context.gravity.elastic
        self.members: dict[Element, list[Member]] = defaultdict(list)
        for member in structure.members:
            for element in member.elements:
                self.members[element].append(member)
        self._outcomes: dict[tuple[Member, Element], list[Outcome]] = defaultdict(list)
        for outcome in context.outcomes:
            self._outcomes[outcome.member, outcome.element].append(outcome)
        self._tributary = {m: loads_by_element(m, context.actions, context.takedown) for m in structure.members}
        self._elastic = {m: loads_by_element(m, context.actions, elastic) for m in structure.members}
        self._areas: dict[Member, float] = defaultdict(float)
        for tributaries in context.takedown.tributaries.values():
            for support, area in tributaries:
                self._areas[support] += area.area
        self._supports: dict[Element, dict[str, None]] = defaultdict(dict)
        for bearing in structure.bearings:
            lower = elements_at(bearing.lower, bearing.contact, -0.01)
            for element in elements_at(bearing.upper, bearing.contact):
                self._supports[element] |= dict.fromkeys(e.guid for e in lower if e is not element)

    def result(self, element: Element) -> ElementResult:
        members = self.members[element]
        parts = [self._part(member, element) for member in members]
        sources = _from_outside(element, (self._tributary[member][element] for member in members))
        elastic = _from_outside(element, (self._elastic[member][element] for member in members))
        sheets = list({id(sheet): sheet for part in parts for sheet in part.sheets}.values())
        checks = [check for part in parts for check in _checks(part, len(parts))]
        reasons = [reason for member in members for reason in self._reasons(member, element)]
        status = worst_status(part.status for part in parts)
        worst = max(reversed(parts), key=lambda part: part.utilisation or 0.0)
        heaviest = max(
            reversed(parts),
            key=lambda p: (p.details.get("As_prov_mm2", p.details.get("As_prov_mm2_per_m", 0)), p is worst),
        )
        details = dict(heaviest.details)
        if "steel_kg" in details:
            details["steel_kg"] = sum(part.details.get("steel_kg", 0.0) for part in parts)
        failing = sorted((s for s in sheets if s.status == "fail" and s.remedy), key=lambda s: -(s.utilisation or 0))
        sections = [s.section_utilisation for s in sheets if s.section_utilisation is not None]
        own_weight = sources.get("self-weight", np.zeros(COMPONENTS))[G]
        return ElementResult(
            element=element,
            members=tuple(members),
            guid=element.guid,
            name=element.name,
            ifc_class=element.ifc_class,
            storey=element.storey,
            kind="footing" if element.kind == "footing" else _KINDS[type(members[0])],
            material=element.material,
            status=status,
            reason="; ".join(dict.fromkeys(reasons)) or None,
            utilisation=_utilisation(checks),
            section_utilisation=max(sections, default=None),
            remedy=failing[0].remedy if failing else None,
            supported_by=list(self._supports[element]),
            area_m2=sum(part.area_m2 for part in parts),
            takedown=_weight(_sum(sources.values())),
            elastic=_weight(_sum(elastic.values())),
            grade=grade_name(self._context.fck(element)) if element.material == "concrete" else None,
            volume_m3=float(own_weight / element.unit_weight * element.core_share) if element.unit_weight else 0.0,
            sources=_source_lines(sources),
            reinforcement=heaviest.reinforcement,
            details=details,
            checks=checks,
            sheets=sheets,
            parts=parts,
        )

    def _part(self, member: Member, element: Element) -> MemberResult:
        outcomes = self._outcomes[member, element]
        sheets = [sheet for outcome in outcomes for sheet in outcome.sheets]
        statuses: list[Status] = [sheet.status for sheet in sheets]
        statuses += ["not_checked"] if any(self._reasons(member, element)) or not any(s.checks for s in sheets) else []
        reinforcement: dict[str, str] = {}
        details: dict[str, float] = {}
        for outcome in reversed(outcomes):  # the first design's values win
            reinforcement = outcome.reinforcement | reinforcement | outcome.reinforcement  # and its keys come first
            details |= outcome.details
        if "steel_kg" in details:
            details["steel_kg"] = sum(outcome.details.get("steel_kg", 0.0) for outcome in outcomes)
        return MemberResult(
            member=member,
            area_m2=self._area(member, element),
            takedown=_weight(_sum(self._tributary[member][element].values())),
            elastic=_weight(_sum(self._elastic[member][element].values())),
            status=worst_status(statuses),
            utilisation=_utilisation([check for sheet in sheets for check in sheet.checks]),
            reinforcement=reinforcement,
            details=details,
            sheets=sheets,
        )

    def _area(self, member: Member, element: Element) -> float:
        if isinstance(member, Floor):
            return outline_in(member, element).area
        if len(member.elements) == 1:
            return self._areas[member]
        carried = {
            owner: sum(load[AREA] for source, load in sources.items() if isinstance(source, Floor))
            for owner, sources in self._tributary[member].items()
        }
        return float(self._areas[member] * carried[element] / (sum(carried.values()) or 1.0))

    def _reasons(self, member: Member, element: Element) -> Iterator[str]:
        """Why checks that it needs were not made."""
        outcomes = self._outcomes[member, element]
        yield from (outcome.reason for outcome in outcomes if outcome.reason)
        for check in (check for outcome in outcomes for sheet in outcome.sheets for check in sheet.checks):
            if check.status == "not_checked":
                yield f"{check.name}: {check.reason}"
        if member in self._context.structure.unsupported:
            yield "it has no load path to the ground"
        elif element.material != "concrete":
            made_of = (
                element.material if element.material != "other" else element.material_name or "an unknown material"
            )
            yield f"it is made of {made_of}: it carries load, and only concrete is designed"
        elif not any(o.reason or any(s.checks for s in o.sheets) for o in outcomes if not o.supplementary):
            yield self._context.gravity.reasons.get(member, "no design method covers it")


def _utilisation(checks: Sequence[Check]) -> float | None:
    return worst.utilisation if (worst := governing(checks)) else None


def _checks(part: MemberResult, parts: int) -> list[Check]:
    """With the lift's levels in their location, where an element is several."""
    checks = [check for sheet in part.sheets for check in sheet.checks]
    if parts == 1 or not isinstance(part.member, Column | Wall):
        return checks
    where = "{:+.2f} to {:+.2f} m".format(*levels(part.member))
    return [check.at(f"{where}, {check.location}" if check.location else where) for check in checks]


def _from_outside(element: Element, parts: Iterable[Sources]) -> Sources:
    """Without what one of its own lifts hands to the next."""
    found: Sources = defaultdict(lambda: np.zeros(COMPONENTS))
    for sources in parts:
        for source, load in sources.items():
            if isinstance(source, str) or source.elements != (element,):
                found[source] += load
    return found


def _source_lines(sources: Sources) -> list[LoadSource]:
    lines: dict[tuple[str, str | None], Load] = defaultdict(lambda: np.zeros(COMPONENTS))
    for source, load in sources.items():
        if isinstance(source, str):
            lines[source, None] += load
        else:
            more = f" and {len(source.elements) - 1} more" if len(source.elements) > 1 else ""
            lines[source.elements[0].label + more, source.elements[0].guid] += load
    return [LoadSource(*key, _weight(load)) for key, load in lines.items() if np.abs(load[[G, Q]]).max() > 1e-6]


def _unread(element: Element, kind: Kind) -> ElementResult:
    names = (element.guid, element.name, element.ifc_class, element.storey)
    reason = "its shape could not be read"
    return ElementResult(
        element,
        (),
        *names,
        kind,
        element.material,
        "not_checked",
        reason,
        None,
        None,
        None,
        [],
        0.0,
        Weight(0, 0),
        None,
    )


def _lost_loads(context: Context) -> Iterator[Finding]:
    """One finding for each element at which a load path ends in the air."""
    structure = context.structure
    ends: dict[tuple[Element, ...], Load] = defaultdict(lambda: np.zeros(COMPONENTS))
    for member in structure.members:
        if member in structure.unsupported and not structure.under(member):
            ends[member.elements] += context.takedown.total[member]
    for elements, load in ends.items():
        what = f"Nothing carries {load[G]:.1f} kN of permanent and {load[Q]:.1f} kN of imposed load from"
        yield finding_about(elements, "no_load_path", "error", what)


def _failed_whole(context: Context) -> Iterator[Finding]:
    """Checkers say in their own words why the building as a whole fails; none may fail without a word."""
    if not any(finding.severity == "error" for finding in context.findings):
        for sheet in context.building_sheets:
            if sheet.status == "fail":
                yield Finding("building_fails", "error", (), f"{sheet.title} fails.")


def _material_assumptions(context: Context, elements: Iterable[Element]) -> Iterator[str]:
    concrete = [element for element in elements if element.material == "concrete"]
    settings = context.settings.concrete
    if ungraded := sum(element.fck is None and element.given.grade is None for element in concrete):
        grade = grade_name(context.settings.default_fck)
        yield f"Concrete is {grade} in the {ungraded} elements for which the model names no grade."
    if assumed := sum(element.material_assumed for element in concrete):
        yield f"{assumed} solid elements name no known material, and are taken as reinforced concrete."
    if concrete:
        fire = f"{settings.fire_minutes} minutes of fire"
        yield f"Exposure {settings.exposure}, {fire} and fyk = {settings.fyk_MPa:g} MPa, unless set otherwise."
