"""Typical sections of columns and beams, taken from the figures on their calculation sheets."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ifc_ec2.model.members import Beam
from ifc_ec2.record import Figure, Mark
from ifc_ec2.report.drawings.paper import Bounds, Paper, Point
from ifc_ec2.report.layout import Layout, Part
from ifc_ec2.report.sheet.figure import is_section
from ifc_ec2.report.wording import first_few, status_flag

SCALE = 20
MOST_SECTIONS = 60
_ROW_WIDTH = 720  # mm on paper
_CAPTION = (62, 42)  # the least room for one, on paper
_FLANGE = 200  # mm of slab shown each side of a web
_DRAWN = ("concrete", "void", "link", "bar")


class Typical(NamedTuple):
    marks: Sequence[Mark]
    caption: Sequence[str]
    parts: list[Part]


def typical_sections(layout: Layout, kind: type) -> list[Typical]:
    """Each different section once, the commonest first."""
    found: dict[Hashable, Typical] = {}
    for part in layout.of_kind(kind):
        for figure in _heaviest(part):
            cover = part.result.details.get("cover_mm")
            concrete = ", ".join(filter(None, (part.owner.grade, f"cover {cover:.0f}" if cover else "")))
            caption = tuple(filter(None, (*_bar_lines(part, figure), concrete, status_flag(part.status))))
            marks = [mark for mark in figure.marks if mark.style in _DRAWN and len(mark.points)]
            marks = _with_short_flanges(marks) if isinstance(part.member, Beam) else marks
            outline = np.concatenate([mark.points for mark in marks if mark.style == "concrete"]).round()
            found.setdefault((caption, outline.tobytes()), Typical(marks, caption, [])).parts.append(part)
    return sorted(found.values(), key=lambda typical: -len(typical.parts))


def _heaviest(part: Part) -> list[Figure]:
    """The section with the most steel; in a beam, one for its bottom bars and one for its top bars."""
    figures = [figure for sheet in part.result.sheets for figure in sheet.figures if is_section(figure)]
    faces = ("bottom", "top") if isinstance(part.member, Beam) else ("",)
    heaviest = (max(figures, key=partial(_steel, face=face)) for face in faces if figures)
    return list({id(figure): figure for figure in heaviest}.values())


def _web(marks: Sequence[Mark]) -> tuple[float, float]:
    """The sides of the concrete at its soffit."""
    corners = np.concatenate([mark.points for mark in marks if mark.style == "concrete"])
    lowest = corners[corners[:, 1] < corners[:, 1].min() + 1, 0]
    return lowest.min(), lowest.max()


def _with_short_flanges(marks: Sequence[Mark]) -> list[Mark]:
    """A flange's effective width is a design value, not a size to build to."""
    left, right = _web(marks)
    return [
        mark._replace(points=[(min(max(x, left - _FLANGE), right + _FLANGE), y) for x, y in mark.points])
        for mark in marks
    ]


def _face(figure: Figure, bars: Mark) -> str:
    levels = [y for mark in figure.marks if mark.style == "concrete" for _, y in mark.points]
    return "top" if 2 * bars.points[0][1] > min(levels) + max(levels) else "bottom"


def _steel(figure: Figure, face: str) -> float:
    bars = [mark for mark in figure.marks if mark.style == "bar" and len(mark.points)]
    return sum(len(mark.points) * mark.size**2 for mark in bars if face in ("", _face(figure, mark)))


def _bar_lines(part: Part, figure: Figure) -> list[str]:
    bars = [mark for mark in figure.marks if mark.style == "bar" and mark.label and len(mark.points)]
    lines = [f"{_face(figure, mark) if isinstance(part.member, Beam) else 'main'} {mark.label}" for mark in bars]
    # The links of the whole member, since they may be closest somewhere else than at this section.
    rest = ((where, mark) for where, mark in part.result.reinforcement.items() if where not in ("main", "top"))
    return [*sorted(lines, reverse=True), *(f"{where.replace('_', ' ')} {mark}" for where, mark in rest)]


def draw_sections(paper: Paper, layout: Layout, sections: Sequence[Typical]) -> Bounds:
    """In rows from the top left, each over its caption."""
    x = top = right = bottom = 0.0
    for typical in sections:
        points = np.concatenate([mark.points for mark in typical.marks])
        low, (wide, high) = points.min(axis=0), np.ptp(points, axis=0)
        names = list(dict.fromkeys(layout.marks[part.index] for part in typical.parts))
        caption = [first_few(names, 3), *typical.caption]
        room = max(wide + 25 * SCALE, _CAPTION[0] * SCALE, paper.label_size(caption)[0] + 10 * SCALE)
        if x and x + room > _ROW_WIDTH * SCALE:
            x, top = 0.0, bottom
        corner = (x + (room - wide) / 2, top - high)
        _draw(paper, typical.marks, corner - low)
        sides = _web(typical.marks) if isinstance(typical.parts[0].member, Beam) else (low[0], low[0] + wide)
        paper.dimensions([side + corner[0] - low[0] for side in sides], corner[1], -8, upright=False)
        paper.dimensions((corner[1], top), corner[0], -6, upright=True)
        for row, line in enumerate(caption):
            layer = "S-NOT-PASSED" if line == status_flag(typical.parts[0].status) else "S-MARKS"
            paper.text(layer, line, (x + room / 2, corner[1] - (14 + 4 * row) * SCALE))
        x += room
        right, bottom = max(right, x), min(bottom, corner[1] - max(_CAPTION[1], 24 + 4 * len(caption)) * SCALE)
    return 0.0, bottom + 25 * SCALE, right, -15.0 * SCALE


def _draw(paper: Paper, marks: Sequence[Mark], shift: np.ndarray) -> None:
    for mark in marks:
        points: list[Point] = [(x, y) for x, y in (mark.points + shift).tolist()]
        if mark.style == "bar":
            for point in points:
                paper.dot("S-REBAR-MAIN", point, mark.size)
        else:
            paper.line("S-REBAR-LINKS" if mark.style == "link" else "S-SECTION", points, closed=len(points) > 2)
