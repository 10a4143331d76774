"""Scenarios whose plan is an array or a polygon."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from . import _native
from ._errors import Error
from ._listener import Listener
from ._pictures import png
from ._raster import FLOOR, Raster
from ._scenario import Scenario
from ._settings import entries

Region: TypeAlias = shapely.Geometry | Mapping[str, Any]

# A PNG's palette has no more.
MOST_INDICES = 256
# Black and white, and then colours that all differ and are neither dark nor grey.
PALETTE = [0, 0, 0, 255, 255, 255] + [
    level for index in range(2, MOST_INDICES) for level in (255 - index % 2 * 195, 150, index // 2)
]
MARKED = ("spawns", "exits", "doors", "stairs", "lifts", "areas")


def from_array(
    plan: ArrayLike,
    *,
    metres_per_pixel: float,
    spawns: Sequence[Mapping[str, Any]],
    exits: Sequence[Mapping[str, Any]] = (),
    **keys: Any,
) -> Scenario:
    """A scenario on an array of whole numbers, whose first row is the top of the plan.

    Args:
        plan: 0 is wall and 1 is floor. Each number from 2 to 255 marks the zone, exit, door or
            other region that has it as its `index`. A list of such arrays is a list of floors.
        metres_per_pixel: The side of one element.
        spawns: The zones where people start, such as `[{"index": 2, "count": 100}]`.
        exits: The exits, such as `[{"index": 3, "name": "Door"}]`.
        keys: Any other keys of a scenario file. The `preset` is `"measured"` unless it is given.
    """
    is_stack = isinstance(plan, Sequence | np.ndarray) and len(plan) > 0 and np.ndim(plan[0]) == 2
    layers: Any = plan if is_stack else [plan]
    floors = [_indices(layer) for layer in layers]
    keys = {"metres_per_pixel": metres_per_pixel, "spawns": spawns, "exits": exits, **keys}
    scenario = Scenario(_project(floors, keys))
    _check_all_marked(floors, scenario.to_dict())
    return scenario


def from_polygon(
    walkable_area: shapely.Geometry,
    *,
    spawns: Sequence[Region],
    exits: Sequence[Region] = (),
    doors: Sequence[Region] = (),
    areas: Sequence[Region] = (),
    metres_per_pixel: float = 0.05,
    **keys: Any,
) -> Scenario:
    """A scenario on one floor, which is a Shapely polygon in metres. Its holes are obstacles.

    Each region is a dictionary with the keys of its table in a scenario file, and a `shape` in
    place of the `index`. A shape alone will do if there are no other keys. The frames of the
    results keep the polygon's coordinates.

    Args:
        walkable_area: A polygon, or several as a `MultiPolygon`.
        spawns: The zones where people start, such as `[{"shape": room, "count": 100}]`. Where two
            overlap, the later has the floor.
        exits: Polygons on the floor, or lines along its edge.
        doors: Polygons or lines across a passage, which can be shut.
        areas: Places that journeys lead to.
        metres_per_pixel: The plan is drawn in pixels of this side, to which widths are rounded.
        keys: Any other keys of a scenario file. The `preset` is `"measured"` unless it is given.
    """
    raster = Raster(walkable_area, metres_per_pixel)
    tables: dict[str, list[dict[str, Any]]] = {}
    index = FLOOR
    # Later kinds are painted over earlier ones.
    for kind, regions in {"spawns": spawns, "areas": areas, "doors": doors, "exits": exits}.items():
        if not isinstance(regions, Sequence):
            raise Error(f"`{kind}` must be a list. Put brackets round a single one.", kind)
        for position, region in enumerate(regions):
            table: dict[str, Any] = {**region} if isinstance(region, Mapping) else {"shape": region}
            shape, key = table.pop("shape", None), f"{kind}.{position}"
            if not isinstance(shape, shapely.Geometry) or not shapely.is_valid(shape):
                raise Error(f"`{key}` needs a `shape`, which is a valid Shapely geometry.", key)
            if kind == "areas":
                table["polygon"] = _outline(shape, key) - raster.origin
            else:
                table["index"] = index = index + 1
                if index >= MOST_INDICES:
                    raise Error("A polygon can have at most 254 zones, doors and exits.", key)
                raster.paint(shape, index, key, must_seal=kind == "doors")
            tables.setdefault(kind, []).append(table)
    _check_none_covered(raster.pixels, tables)
    project = _project([raster.pixels], {"metres_per_pixel": metres_per_pixel, **tables, **keys})
    scenario = Scenario(project, raster.origin)
    scenario._warn_of_origin(list(keys), Listener())
    return scenario


def _check_none_covered(pixels: NDArray[np.uint8], tables: dict[str, list[dict[str, Any]]]) -> None:
    left = set(np.unique(pixels).tolist())
    for kind, regions in tables.items():
        for position, region in enumerate(regions):
            if region.get("index", FLOOR) not in left | {FLOOR}:
                key = f"{kind}.{position}"
                raise Error(f"Other regions cover all of `{key}`. Move it, or leave it out.", key)


def _outline(shape: shapely.Geometry, key: str) -> NDArray[np.float64]:
    if not isinstance(shape, shapely.Polygon) or shape.interiors:
        raise Error(f"The `shape` of `{key}` must be one polygon without holes.", key)
    return shapely.get_coordinates(shape)[:-1]


def _indices(layer: ArrayLike) -> NDArray[np.uint8]:
    pixels = np.asarray(layer)
    if pixels.ndim != 2 or pixels.size == 0:
        raise Error(f"A floor must have rows and columns, but its shape is {pixels.shape}.")
    is_index = np.isin(pixels, np.arange(MOST_INDICES))
    if not is_index.all():
        row, column = np.argwhere(~is_index)[0]
        raise Error(
            f"Row {row}, column {column} of the plan holds {pixels[row, column]}. Use 0 for wall, "
            "1 for floor, and 2 to 255 for regions."
        )
    return pixels.astype(np.uint8)


def _project(floors: list[NDArray[np.uint8]], keys: dict[str, Any]) -> _native.Project:
    described = keys.get("floors", [{}] * len(floors))
    if len(described) != len(floors):
        raise Error(f"`floors` lists {len(described)}, but the plan has {len(floors)}.", "floors")
    files = {}
    for position, pixels in enumerate(floors):
        picture = Image.fromarray(pixels)
        picture.putpalette(PALETTE[: 3 * max(2, int(pixels.max()) + 1)])
        files[f"floor-{position}.png"] = png(picture)
    tables = [{**own, "image": name} for own, name in zip(described, files, strict=True)]
    whole = {"version": 1, "name": "Plan", "preset": "measured", **keys, "floors": tables}
    files["scenario.toml"] = "\n".join(entries(whole)).encode()
    try:
        return _native.open_memory(Listener(), "scenario.toml", files)
    except Error as error:
        # The user has never seen that file.
        raise Error(re.sub(r"^scenario\.toml: (line \d+: )?", "", str(error)), error.key) from None


def _check_all_marked(floors: list[NDArray[np.uint8]], keys: dict[str, Any]) -> None:
    """A number that nothing names would be floor, though it may be meant as an obstacle."""
    named = {region.get("index") for kind in (*MARKED, "smoke") for region in keys.get(kind, [])}
    for position, (pixels, floor) in enumerate(zip(floors, keys["floors"], strict=True)):
        known = named | {0, FLOOR, *floor.get("walls", []), *floor.get("free", [])}
        if unknown := [index for index in np.unique(pixels).tolist() if index not in known]:
            raise Error(
                f"Floor {position} holds the number {unknown[0]}, but nothing has that `index`. "
                "Give it to a zone or an exit, or make it 0 for wall or 1 for floor."
            )
