"""Draws a walkable area and its regions in pixels."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from ._errors import Error

WALL, FLOOR = 0, 1
# A plan of more would take long to draw, and the engine would run it on coarser cells.
MOST_PIXELS = 40_000_000
# The picture starts at (0, 0) if the plan starts within this, or within its own size, m.
NEAR_ORIGIN = 20.0


class Raster:
    """A pixel is floor if its middle is walkable, and no thin wall passes through it."""

    def __init__(self, area: shapely.Geometry, side: float) -> None:
        if not isinstance(area, shapely.Polygon | shapely.MultiPolygon) or area.is_empty:
            raise Error("The walkable area must be a Shapely polygon that is not empty.")
        if not area.is_valid:
            reason = shapely.is_valid_reason(area)
            raise Error(f"The walkable area is not valid: {reason}. Try `shapely.make_valid`.")
        if not 0 < side < math.inf:
            raise Error(f"`metres_per_pixel` is {side}, but must be above 0.", "metres_per_pixel")
        self._area, self._side = area, side
        low, high = np.reshape(area.bounds, (2, 2))
        is_near = ((low >= 0) & (low <= np.maximum(NEAR_ORIGIN, high - low))).all()
        x, y = (0, 0) if is_near else np.floor(low) - 1
        self.origin = (float(x), float(y))
        # One more pixel leaves room for the outer wall.
        columns, rows = (math.ceil(length / side) + 1 for length in high - self.origin)
        if columns * rows > MOST_PIXELS:
            width, height = high - low
            raise Error(
                f"The walkable area is {width:g} × {height:g} m, which is too large for pixels of "
                f"{side} m. Give it in metres, or raise `metres_per_pixel`."
            )
        self._x = x + (np.arange(columns) + 0.5) * side
        self._y = y + (np.arange(rows)[::-1] + 0.5) * side
        self.pixels = self._covered_by(area).astype(np.uint8)
        self._keep_thin_walls()

    def paint(self, shape: shapely.Geometry, index: int, key: str, must_seal: bool) -> None:
        """Marks the floor under a shape, or else the floor that it touches."""
        is_floor = self.pixels != WALL
        marked = self._covered_by(shape) & is_floor
        if must_seal:
            # The margin is over half a pixel's diagonal, so that no slanting gap is left.
            marked = self._covered_by(shapely.buffer(shape, 0.75 * self._side)) & is_floor
        elif shapely.get_dimensions(shape) == 1:
            marked = self._beside(shape) & is_floor
        elif not marked.any():
            near = shapely.buffer(shape, 0.01 * self._side)
            marked = self._beside(shapely.intersection(self._area.boundary, near)) & is_floor
        if not marked.any():
            raise Error(f"There is no walkable area under `{key}`. Move it on to the floor.", key)
        self.pixels[marked] = index

    def _beside(self, line: shapely.Geometry) -> NDArray[np.bool_]:
        return self._covered_by(shapely.buffer(line, 1.49 * self._side, cap_style="flat"))

    def _covered_by(self, shape: shapely.Geometry) -> NDArray[np.bool_]:
        covered = np.zeros((len(self._y), len(self._x)), dtype=bool)
        left, bottom, right, top = shapely.bounds(shape)
        columns = np.flatnonzero((self._x >= left) & (self._x <= right))
        rows = np.flatnonzero((self._y >= bottom) & (self._y <= top))
        if len(columns) and len(rows) and shapely.get_dimensions(shape) == 2:
            shapely.prepare(shape)
            # The nudge puts a middle that lies on an edge to one side of it, so widths are kept.
            x, y = self._x[columns] + 1e-4 * self._side, self._y[rows] + 2e-4 * self._side
            covered[np.ix_(rows, columns)] = shapely.contains_xy(shape, x, y[:, np.newaxis])
        return covered

    def _keep_thin_walls(self) -> None:
        """A wall that is thinner than a pixel's diagonal could fall between their middles."""
        # The walkable area then lies to the left of every edge.
        oriented = shapely.orient_polygons(shapely.remove_repeated_points(self._area))
        for ring in shapely.get_rings(shapely.get_parts(oriented)):
            points = shapely.get_coordinates(shapely.segmentize(ring, self._side / 3))
            middles, along = (points[1:] + points[:-1]) / 2, np.diff(points, axis=0)
            inwards = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1, keepdims=True)
            within, beyond = (middles + inwards * self._side * share for share in (1e-6, 1.42))
            probes = shapely.linestrings(np.stack([within, beyond], axis=1))
            is_thin = shapely.intersects(self._area, probes)
            columns, rows = np.floor((within[is_thin] - self.origin) / self._side).astype(int).T
            self.pixels[len(self._y) - 1 - rows, columns] = WALL
