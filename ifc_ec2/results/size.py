"""An element's size, in millimetres as on a drawing."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from ifc_ec2.model.elements import Element
from ifc_ec2.model.members import Beam, Column, Floor, Footing, Member, Pile, Section, Wall

_MOST_THICKNESSES = 3


def size_in_words(element: Element, members: Iterable[Member]) -> str:
    return ", ".join(dict.fromkeys(size for member in members for size in _sizes(element, member)))


def _sizes(element: Element, member: Member) -> Iterator[str]:
    match member:
        case Floor():
            own = [panel.thickness for panel in member.panels if panel.element is element]
            if len(set(map(_mm, own))) > _MOST_THICKNESSES:
                yield f"{_mm(min(own))} to {_mm(max(own))} thick"
            else:
                yield from (f"{_mm(thickness)} thick" for thickness in own)
        case Beam():
            yield from (_section(piece.section) for piece in member.pieces if piece.element is element)
        case Column():
            yield _section(member.section)
        case Wall():
            yield f"{_mm(member.thickness)} thick"
        case Pile():
            yield f"{_section(member.section)}, {member.top - member.bottom:.1f} m long"
        case Footing():
            first, second, third = member.outline.oriented_envelope.exterior.coords[:3]
            short, long = sorted((math.dist(first, second), math.dist(second, third)))
            yield f"{_mm(long)} x {_mm(short)} x {_mm(member.top - member.bottom)}"


def _section(section: Section) -> str:
    return f"{_mm(section.b)} dia" if section.shape == "circle" else f"{_mm(section.b)} x {_mm(section.h)}"


def _mm(metres: float) -> int:
    return round(round(metres * 1000, 2))
