"""Hand methods for a regular flat slab in a model, to set beside its plate analysis. They never alter a result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ifc_ec2.calculations import calculate
from ifc_ec2.codes.materials import CUBE_STRENGTH, fck_of_grade
from ifc_ec2.errors import InputError
from ifc_ec2.model.members import Beam, Column, Floor
from ifc_ec2.record import Sheet
from ifc_ec2.results import ElementResult, Results

_OFF_GRID = 0.5  # m by which a column may miss its grid line
_LEAST_BAYS = 3
_SPAN_RATIO = 0.85  # of the shortest span to the longest
_OVERHANG = 0.1  # of a span, beyond the outer grid lines
_SOLID_SHARE = 0.9  # of the rectangle round the slab
_USUAL_COVER = 25.0


class Grid(NamedTuple):
    spans: tuple[float, float]  # the longest along x and y
    sizes: dict[str, float]  # the least columns of each kind, by the keys of `yield-line-slab`


def flat_slab_checks(result: ElementResult, results: Results) -> list[Sheet]:
    """By yield lines, and by coefficients each way. Empty unless the element is part of a regular flat slab."""
    floor = next((member for member in result.members if isinstance(member, Floor)), None)
    if floor is None or result.material != "concrete" or not (grid := _grid(floor, results)):
        return []
    try:
        return [_titled(calculate(keys), where) for where, keys in _inputs(floor, grid, result, results).items()]
    except InputError:  # sizes outside the range of these methods
        return []


def _titled(sheet: Sheet, where: str) -> Sheet:
    sheet.location = where
    return sheet


def _grid(floor: Floor, results: Results) -> Grid | None:
    structure, panels = results.structure, floor.panels
    supports = [bearing.lower for bearing in structure.under(floor)]
    if (
        floor.on_ground
        or structure.over(floor)
        or any(isinstance(support, Beam) for support in supports)
        or any(panel.span or panel.element.given.is_prestressed for panel in panels)
        or np.ptp([panel.thickness for panel in panels]) > 0.005
        or floor.outline.area < _SOLID_SHARE * floor.outline.envelope.area
    ):
        return None
    columns = [support for support in supports if isinstance(support, Column)]
    centres = shapely.get_coordinates([column.head.centroid for column in columns])
    lines = [_lines(centres[:, axis]) for axis in (0, 1)]
    if min(map(len, lines)) <= _LEAST_BAYS:
        return None
    spans, bounds = [np.diff(places) for places in lines], np.reshape(floor.outline.bounds, (2, 2)).T
    for places, bays, edges in zip(lines, spans, bounds, strict=True):
        if bays.min() < _SPAN_RATIO * bays.max() or np.abs(edges - places[[0, -1]]).max() > _OVERHANG * bays.max():
            return None
    held = shapely.union_all([bearing.contact for bearing in structure.under(floor)])
    if shapely.distance(held, shapely.points(*np.meshgrid(*lines))).max() > _OFF_GRID:
        return None
    sizes = _column_sizes(columns, lines)
    return Grid((round(float(spans[0].max()), 3), round(float(spans[1].max()), 3)), sizes) if sizes else None


def _lines(places: np.ndarray) -> np.ndarray:
    ordered = np.sort(places)
    groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > _OFF_GRID) + 1)
    return np.array([np.median(group) for group in groups if len(group)])


def _column_sizes(columns: Sequence[Column], lines: Sequence[np.ndarray]) -> dict[str, float] | None:
    """A column that is not an upright rectangle counts as one of the same area and proportions."""
    found: dict[str, list[float]] = {}
    for column in columns:
        low, high = np.reshape(column.head.bounds, (2, 2))
        sides = 1000 * (high - low) * np.sqrt(column.head.area / np.prod(high - low))
        on_edge = [np.abs(lines[axis][[0, -1]] - (low + high)[axis] / 2).min() <= _OFF_GRID for axis in (0, 1)]
        for axis, name in enumerate("xy"):
            kind = "corner_" if all(on_edge) else "edge_" if on_edge[axis] else ""
            found.setdefault(f"{kind}column_{name}_mm", []).append(float(round(sides[axis])))
    return {key: min(sizes) for key, sizes in sorted(found.items())} if "column_x_mm" in found else None


def _inputs(floor: Floor, grid: Grid, result: ElementResult, results: Results) -> dict[str, dict[str, Any]]:
    """All that the floor carries, walls and cladding included, is spread evenly over it."""
    settings, area = results.settings, floor.outline.area
    parts = [each for each in results.elements if floor in each.members]
    permanent, imposed = (round(sum(each.takedown[kind] for each in parts) / area, 3) for kind in (0, 1))
    own = round(sum(panel.weight * panel.outline.area for panel in floor.panels) / area, 3)
    given, (span_x, span_y) = result.element.given, grid.spans
    fck = (not given.grade and result.element.fck) or fck_of_grade(given.grade or settings.concrete.grade)
    shared = {
        "h_mm": round(1000 * floor.panels[0].thickness),
        "cover_mm": result.details.get("cover_mm", _USUAL_COVER),
        "qk_kPa": imposed,
    }
    by_yield_lines = {"check": "yield-line-slab", "span_x_m": span_x, "span_y_m": span_y, "gk_kPa": permanent}
    by_yield_lines |= {"fcu_MPa": CUBE_STRENGTH.get(int(fck), 1.2 * fck), "fy_MPa": settings.concrete.fyk_MPa}
    by_coefficients: dict[str, Any] = {"check": "flat-slab", "annex": settings.annex}
    by_coefficients |= {"annex_values": settings.annex_values}
    by_coefficients |= {"fck_MPa": fck, "fyk_MPa": settings.concrete.fyk_MPa, "void_mm": given.void_mm or None}
    by_coefficients |= {"self_weight_kPa": own, "gk_kPa": round(max(permanent - own, 0), 3)}
    inputs = {
        "along x": by_coefficients | shared | {"span_m": span_x, "width_m": span_y},
        "along y": by_coefficients | shared | {"span_m": span_y, "width_m": span_x},
    }
    # The yield-line method has no rules for voids.
    return inputs if given.void_mm else {"whole floor": by_yield_lines | shared | grid.sizes, **inputs}
