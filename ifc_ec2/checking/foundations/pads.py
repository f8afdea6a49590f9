"""Rectangular footings under one column, or under walls along their length."""

from __future__ import annotations

from itertools import product
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifc_ec2.checking.context import Context, Outcome
from ifc_ec2.checking.foundations.loading import Array, Axes, Cases, Loading, binned
from ifc_ec2.checking.foundations.shapes import Box, box_round, extent, seat, surplus_weight, thickness
from ifc_ec2.checking.foundations.site import Site
from ifc_ec2.checking.foundations.summary import mat_outcome
from ifc_ec2.design import pad
from ifc_ec2.model.members import Column, Footing, Wall

_RECTANGULAR = 0.97  # of the box round it that a pad fills
_NEARLY_RECTANGULAR = 0.85  # a strip with mitred ends
_ON_CONCRETE_KPA = 5000.0  # under a step or a plinth that stands on another footing
_BRIDGED_DEPTHS = 4  # the longest doorway, over the depth of the strip that spans it


class Layout(NamedTuple):
    """In m, along `axes`, which lie at the footing's centre."""

    axes: Axes
    sides: Array
    offset: Array  # of the column or wall
    loaded: Array  # its sides

    def rounded(self) -> Layout:
        """To the millimetre, with the load within the footing."""
        sides = self.sides.round(3)
        loaded = np.minimum(self.loaded, sides).round(3)
        room = np.floor(500 * (sides - loaded) + 1e-6) / 1000
        return Layout(self.axes, sides, np.clip(self.offset.round(3), -room, room), loaded)

    def turned(self) -> Layout:
        """With x along what was y."""
        axes = self.axes._replace(angle=self.axes.angle + np.pi / 2)
        return Layout(axes, self.sides[::-1], self.offset[::-1] * (1, -1) + 0.0, self.loaded[::-1])


def design_pad(site: Site, footing: Footing) -> Outcome | None:
    """None where the footing is no simple pad or strip."""
    context, layout = site.context, _layout(site.context, footing)
    if layout is None:
        return None
    loading = _loading(site, footing, layout := layout.rounded())
    if layout.sides[0] == layout.sides[1] and _bends_more_along_y(layout, loading):  # the bars along x lie lowest
        loading = _loading(site, footing, layout := layout.turned())
    _, sides, offset, loaded = layout
    keys = site.concrete_keys(footing.element) | _load_keys(loading, sides, offset)
    keys["lx_m"], keys["ly_m"] = sides.tolist()
    keys["cx_mm"], keys["cy_mm"], keys["ex_mm"], keys["ey_mm"] = (1000 * np.r_[loaded, offset]).round().tolist()
    on_ground = footing in context.structure.on_ground
    bearing = site.bearing if on_ground else _ON_CONCRETE_KPA
    given = pad.Input(
        **keys, h_mm=round(1000 * thickness(footing)), bearing_kPa=bearing, bars=footing.element.given.bars
    )
    sheet = site.designed(pad.design, given, *(("bearing_kPa",) if on_ground else ()))
    details = {key: sheet.values[key] for key in ("N_Ed_kN", "q_kPa") if sheet.values[key] is not None}
    return mat_outcome(footing, sheet, details | {"bearing_kPa": bearing})


def _loading(site: Site, footing: Footing, layout: Layout) -> Loading:
    axes, sides, offset, _ = layout
    x, y = (axes.origin + axes._replace(angle=-axes.angle).turned(offset)).tolist()
    rocking = site.modulus * sides.prod() * sides.max() ** 2 / 12
    return Loading(site.context, footing, Axes((x, y), axes.angle), footing.bottom, rocking, surplus_weight(footing))


def _bends_more_along_y(layout: Layout, loading: Loading) -> bool:
    """By the pressure at an edge and the square of the overhang."""
    forces, (_, sides, offset, loaded) = loading.ultimate().forces, layout
    pressures = (forces[:, :1] + 6 * np.abs(forces[:, 1:] + forces[:, :1] * offset) / sides).max(axis=0)
    along_x, along_y = pressures * ((sides - loaded) / 2 + np.abs(offset)) ** 2
    return bool(along_y > 1.001 * along_x)


def _layout(context: Context, footing: Footing) -> Layout | None:
    box = box_round(footing.outline)
    filled = footing.outline.area / (box.length * box.width)
    if filled >= _NEARLY_RECTANGULAR and (walls := _walls_along(context, footing, box, thickness(footing))):
        across, length = box.axes._replace(angle=box.axes.angle - np.pi / 2), box.length * filled
        return Layout(across, np.array([box.width, length]), np.array([walls[0], 0.0]), np.array([walls[1], length]))
    if filled >= _RECTANGULAR and (contact := seat(context, footing)) is not None:
        return Layout(box.axes, np.array([box.length, box.width]), *extent(contact, box.axes))
    return None


def _load_keys(loading: Loading, sides: Array, offset: Array) -> dict[str, Any]:
    """With those combinations that can govern a pad of these `sides`."""
    keys: dict[str, Any] = {"N_Ed_kN": binned(loading.design_load)}
    keys["Gk_kN"], keys["My_Gk_kNm"], keys["Mx_Gk_kNm"] = map(binned, loading.permanent.tolist())
    keys["Qk_kN"], keys["My_Qk_kNm"], keys["Mx_Qk_kNm"] = map(binned, loading.imposed.tolist())
    # What a beam's overhang lifts off a pad is in the combinations.
    keys["Gk_kN"], keys["Qk_kN"], keys["N_Ed_kN"] = (max(keys[key], 0.0) for key in ("Gk_kN", "Qk_kN", "N_Ed_kN"))
    # The pressure at each corner, up and down, and the push towards each edge.
    corners = [(up, 6 * x / sides[0], 6 * y / sides[1]) for up, x, y in product((1, -1), repeat=3)]
    edges = [(-1, 2 * x / sides[0], 2 * y / sides[1]) for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1))]
    measures = np.array(corners + edges).T
    measures[0] += offset @ measures[1:]
    keys["cases"] = _cases(loading.service(), "service", measures) + _cases(loading.ultimate(), "ultimate", measures)
    return keys


def _cases(cases: Cases, state: Literal["service", "ultimate"], measures: Array) -> tuple[pad.Case, ...]:
    rows = {tuple(map(binned, cases.forces[row].tolist())): cases.names[row] for row in cases.extremes(measures)}
    return tuple(
        pad.Case(name=name, state=state, N_kN=load, My_kNm=along_x, Mx_kNm=along_y)
        for (load, along_x, along_y), name in rows.items()
    )


def _walls_along(context: Context, footing: Footing, box: Box, depth: float) -> tuple[float, float] | None:
    """The offset and the thickness of the line of walls that runs the footing's length, where there is one."""
    bearings = context.structure.over(footing)
    if box.length < 1.5 * box.width or any(isinstance(bearing.upper, Column) for bearing in bearings):
        return None
    axes = box.axes._replace(angle=box.axes.angle - np.pi / 2)
    parts = [
        part for bearing in bearings if isinstance(bearing.upper, Wall) for part in shapely.get_parts(bearing.contact)
    ]
    bounds = np.array([_bounds(part, axes) for part in parts]).reshape(-1, 4)
    sizes = bounds[:, 2:] - bounds[:, :2]
    along = bounds[sizes[:, 1] > np.maximum(sizes[:, 0], 0.75 * box.width)]  # not the ends of cross walls
    if not len(along):
        return None
    along = along[along[:, 1].argsort()]
    left, right = along[:, 0].max(), along[:, 2].min()
    reached = np.maximum.accumulate(along[:, 3])
    ends = max(along[0, 1] + box.length / 2, box.length / 2 - reached[-1])
    gap = (along[1:, 1] - reached[:-1]).max(initial=0)
    if right - left < 0.05 or ends > box.width or gap > _BRIDGED_DEPTHS * depth:
        return None
    return float(left + right) / 2, float(right - left)


def _bounds(shape: BaseGeometry, axes: Axes) -> list[float]:
    points = axes.local(shapely.get_coordinates(shape))
    return [*points.min(axis=0), *points.max(axis=0)]
