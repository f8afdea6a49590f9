"""A triangle mesh, and the measures that the idealisation takes from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from ifc_ec2.model.plan import GRID, Area, Rectangle, as_area, enclosing_rectangle, merged, polygons, tidy


@dataclass(frozen=True, eq=False)
class Solid:
    vertices: NDArray[np.float64]
    faces: NDArray[np.int32]

    def __getstate__(self) -> dict[str, object]:
        """Without the arrays that are quicker to work out again than to send to another process."""
        return {
            key: value for key, value in vars(self).items() if key not in ("triangles", "face_vectors", "_face_centres")
        }

    @cached_property
    def triangles(self) -> NDArray[np.float64]:
        return self.vertices[self.faces]

    @cached_property
    def bottom(self) -> float:
        return float(self.vertices[:, 2].min())

    @cached_property
    def top(self) -> float:
        return float(self.vertices[:, 2].max())

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def face_vectors(self) -> NDArray[np.float64]:
        """Outward, each as long as its face's area."""
        corners = self.triangles - self.vertices[0]
        a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        vectors = (a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]) / 2
        return vectors if (vectors * corners[:, 0]).sum() >= 0 else -vectors

    @cached_property
    def is_closed(self) -> bool:
        """Whether its faces enclose a volume: then the divergence theorem gives the same one along each axis."""
        least, _, most = sorted((self.face_vectors * (self._face_centres - self.vertices.min(axis=0) + 1)).sum(axis=0))
        return bool(least > 0 and least >= 0.98 * most)

    @cached_property
    def _face_centres(self) -> NDArray[np.float64]:
        return self.triangles.sum(axis=1) / 3

    @cached_property
    def volume(self) -> float:
        return self.volume_below(self.top)

    def volume_below(self, level: float) -> float:
        level = min(max(level, self.bottom), self.top)
        if not self.is_closed:
            return self._open_mesh_area * (level - self.bottom)
        mean = self._face_centres[:, 2]
        if level < self.top:
            low, middle, high = np.sort(self.triangles[:, :, 2], axis=1).T
            # The mean over each face of min(z, level): a tetrahedron comes off one corner or the other.
            with np.errstate(divide="ignore", invalid="ignore"):
                one_below = level - (level - low) ** 3 / (3 * (middle - low) * (high - low))
                one_above = mean - (high - level) ** 3 / (3 * (high - middle) * (high - low))
            mean = np.select([level <= low, level >= high, level <= middle], [level, mean, one_below], one_above)
        return max(float(self.face_vectors[:, 2] @ (mean - self.bottom)), 0.0)

    @cached_property
    def _open_mesh_area(self) -> float:
        """The mean area of level cuts, which need no faces to be turned the right way."""
        cuts = [self.cut_at(self.bottom + share * self.height).area for share in np.linspace(0.05, 0.95, 10)]
        return float(np.mean(cuts))

    @cached_property
    def plan(self) -> Area:
        """Its shadow from above."""
        hull = shapely.convex_hull(shapely.linestrings(self.vertices[:, :2]))
        if self.is_closed and self.volume >= 0.9999 * hull.area * self.height:
            return shapely.simplify(shapely.normalize(hull), 2e-4)
        upward = self.face_vectors[:, 2] if self.is_closed else np.abs(self.face_vectors[:, 2])
        shadow = union_of_triangles(self.triangles[upward > 1e-9][:, :, :2])
        return shadow if self.is_closed or shadow.area > 0.5 * self._open_mesh_area else tidy(hull)

    @cached_property
    def rectangle(self) -> Rectangle:
        return enclosing_rectangle(self.plan)

    @cached_property
    def is_prism(self) -> bool:
        """Whether it is its plan, raised from its bottom to its top."""
        return self.volume >= 0.9999 * self.plan.area * self.height

    def depths_at(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """How much of a closed solid lies over each point (n, 2). One exactly under an edge may count a face twice."""
        depths = np.zeros(len(points))
        for face in np.flatnonzero(np.abs(self.face_vectors[:, 2]) > 1e-9):
            first, *others = self.triangles[face]
            sides = np.array(others) - first
            shares = (points - first[:2]) @ np.linalg.inv(sides[:, :2])
            inside = (shares >= 0).all(axis=1) & (shares.sum(axis=1) <= 1)
            depths += inside * np.sign(self.face_vectors[face, 2]) * (first[2] - self.bottom + shares @ sides[:, 2])
        return depths

    def cut_at(self, level: float) -> Area:
        return self.cut((0, 0, level), (1, 0, 0), (0, 1, 0))

    def cut(self, origin: ArrayLike, x_axis: ArrayLike, y_axis: ArrayLike) -> Area:
        """Its section by the plane through `origin` with these unit axes, in the plane's own coordinates."""
        x, y = np.asarray(x_axis, float), np.asarray(y_axis, float)
        normal = x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]
        corners = ((self.vertices - np.asarray(origin)) @ np.array([x, y, normal]).T)[self.faces]
        following = corners[:, [1, 2, 0]]
        crosses = (corners[:, :, 2] > 0) != (following[:, :, 2] > 0)
        start, end = corners[crosses], following[crosses]
        if not len(start):
            return shapely.MultiPolygon()
        rising = start[:, 2:] < end[:, 2:]  # one way along each edge, so that both its faces give the same point
        start, end = np.where(rising, start, end), np.where(rising, end, start)
        points = start[:, :2] + (end[:, :2] - start[:, :2]) * (start[:, 2:] / (start[:, 2:] - end[:, 2:]))
        hull = shapely.convex_hull(shapely.linestrings(points))
        if len(self.vertices) == 8 and len(self.faces) == 12:
            return tidy(hull)
        section = as_area(
            shapely.build_area(shapely.union_all(shapely.linestrings(points.reshape(-1, 2, 2)), grid_size=GRID))
        )
        return tidy(hull if section.is_empty else section)


def union_of_triangles(corners: NDArray[np.float64]) -> Area:
    """Of triangles (n, 3, 2)."""
    triangles = shapely.polygons(corners)
    triangles = triangles[shapely.area(triangles) > 1e-10]
    try:
        union = shapely.coverage_union_all(triangles)
        if not union.is_valid:
            union = shapely.union_all(triangles, grid_size=GRID)
    except shapely.errors.GEOSException:  # the triangles overlap
        union = shapely.union_all(triangles, grid_size=GRID)
    return tidy(merged(map(_without_cracks, polygons(union))))


def _without_cracks(polygon: shapely.Polygon) -> shapely.Polygon:
    """Round-off leaves holes with no width between triangles that only touch."""
    holes = [ring for ring in polygon.interiors if shapely.Polygon(ring).area > 10 * GRID * ring.length]
    return polygon if len(holes) == len(polygon.interiors) else shapely.Polygon(polygon.exterior, holes)
