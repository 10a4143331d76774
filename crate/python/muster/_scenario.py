"""Scenarios, and the opening of all that can be one."""

from __future__ import annotations

import os
import tomllib
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image

from . import _native, _view
from ._errors import Error
from ._listener import Listener
from ._pictures import png
from ._settings import Settings, pairs

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = "FilePath | Scenario | Image.Image | NDArray[Any]"

# The address that `scripts/start` serves.
PAGE = "http://localhost:4173/"
# The tables of a scenario that can hold positions.
POSITIONAL = ("measures", "dangers", "smoke", "areas", "fixed_walls", "fire")


class Scenario:
    """A scenario with its plan. It never changes: `muster.load` gives a changed copy.

    Get one from `load`, `from_array`, `from_polygon` or `import_plan`.
    """

    origin: tuple[float, float]
    """The plan's bottom-left corner in the coordinates of the results' frames, m.

    It is (0, 0), except for a polygon that lies at negative coordinates or far from there.
    """

    def __init__(self, project: _native.Project, origin: tuple[float, float] = (0, 0)) -> None:
        self._project = project
        self.origin = origin

    @property
    def name(self) -> str:
        """The scenario's title."""
        return self._project.name()

    @property
    def warnings(self) -> list[str]:
        """What is doubtful about the files and the settings. A run gives these and more."""
        return self._project.warnings()

    def to_dict(self) -> dict[str, Any]:
        """The keys of the scenario file, with every default written out."""
        return tomllib.loads(self._project.to_toml())

    def walkable_area(self, floor: int | None = None) -> shapely.Polygon | shapely.MultiPolygon:
        """The parts of a floor that people use. With several floors, say which, from 0."""
        area = shapely.from_wkt(self._project.walkable_area(self._floor(floor)))
        assert isinstance(area, shapely.Polygon | shapely.MultiPolygon)
        return shapely.transform(area, lambda points: points + self.origin)

    def save(self, path: FilePath) -> None:
        """Writes a `.muster` bundle, which the page and the command open."""
        if Path(path).suffix.lower() not in (".muster", ".zip"):
            raise Error(f'"{os.fspath(path)}" would be a bundle. End its name in .muster.')
        self._project.save(Path(path).absolute())

    def link(self, page: str = PAGE) -> str:
        """A link that holds the whole scenario, for the Muster page at an address."""
        return self._project.to_link(page)

    def _floor(self, floor: int | None) -> int:
        count = len(self.to_dict()["floors"])
        if floor is None and count == 1:
            return 0
        if not isinstance(floor, Integral) or not 0 <= int(floor) < count:
            raise Error(f"`floor` is {floor!r}. Give one of the plan's, from 0 to {count - 1}.")
        return int(floor)

    def _changed(self, settings: list[tuple[str, str]], listener: Listener) -> Scenario:
        if not settings:
            return self
        self._warn_of_origin([key for key, _ in settings], listener)
        return Scenario(self._project.with_settings(listener, settings), self.origin)

    def _warn_of_origin(self, keys: list[str], listener: Listener) -> None:
        for key in keys:
            if any(self.origin) and key.split(".")[0] in POSITIONAL:
                listener.warn(
                    f"Positions in `{key}` count from the plan's bottom-left corner, which is at "
                    f"{self.origin} in the polygon's coordinates."
                )

    def __getstate__(self) -> tuple[bytes, list[str], tuple[float, float]]:
        return self._project.to_bundle(), self.warnings, self.origin

    def __setstate__(self, state: tuple[bytes, list[str], tuple[float, float]]) -> None:
        bundle, warnings, self.origin = state
        self._project = _native.Project(bundle, warnings)

    def __repr__(self) -> str:
        return f"<muster.Scenario {self.name!r}: {self._project.head_count()} people>"

    def _html(self, warnings: list[str]) -> str:
        player = _view.player(self.to_dict(), _native.plan(Listener(), self._project))
        return _view.card(self.name, [f"{self._project.head_count()} people."], warnings, player)

    def _repr_html_(self) -> str:
        return self._html(self.warnings)


def load(source: Source, *, seed: int | None = None, set: Settings | None = None) -> Scenario:
    """Opens a scenario, or copies one, with changes.

    Args:
        source: Whatever the command takes: the path of a scenario file, a bundle, a picture, a
            CAD file or a folder; a share link; or `example:NAME`. It may also be a `Scenario`, a
            Pillow image, an array of RGB pixels, or a room matrix as an array.
        seed: Replaces the scenario's seed.
        set: Dotted keys to change, such as `{"people.speed": 1.1}`. `None` removes a key.
    """
    return opened(source, seed, set, Listener())


def opened(
    source: Source, seed: int | None, settings: Settings | None, listener: Listener
) -> Scenario:
    changes = pairs(settings, seed)
    scenario = source if isinstance(source, Scenario) else Scenario(_project(source, listener))
    return scenario._changed(changes, listener)


def examples() -> list[str]:
    """The names of the bundled examples and studies, each as `example:NAME`."""
    return [f"example:{name}" for name in _native.examples()]


def _project(source: object, listener: Listener) -> _native.Project:
    match source:
        case str() | os.PathLike():
            return _native.open_input(listener, os.fsdecode(source))
        case Image.Image():
            image = source.convert("RGB") if source.mode in ("CMYK", "YCbCr", "HSV") else source
            file = png(image, dpi=source.info.get("dpi"))
            return _native.open_memory(listener, "plan.png", {"plan.png": file})
        case np.ndarray(ndim=3, shape=(_, _, 3 | 4)):
            return _project(_colour_picture(source), listener)
        case np.ndarray(ndim=2) if np.isin(source, [-1, 0, 1, 2]).all() and (source == -1).any():
            matrix = "\n".join(" ".join(map(str, row)) for row in source.astype(int))
            return _native.open_memory(listener, "room.txt", {"room.txt": matrix.encode()})
        case np.ndarray():
            raise Error(
                "This array is neither RGB pixels nor a room matrix, in which -1 is wall, 0 floor, "
                "1 an exit and 2 a person. Say what its numbers mean with `muster.from_array`."
            )
        case shapely.Geometry():
            raise Error("A polygon has no exits and no people. Add them by `muster.from_polygon`.")
    raise TypeError(
        f"A {type(source).__name__} is no scenario. Give a path, a link, 'example:NAME', a "
        "picture, an array or a `muster.Scenario`."
    )


def _colour_picture(pixels: NDArray[Any]) -> Image.Image:
    # Matplotlib reads pictures as numbers from 0 to 1.
    levels = pixels * 255 if pixels.dtype.kind == "f" else pixels
    if not ((levels >= 0) & (levels <= 255)).all():
        raise Error("Colours must be whole numbers from 0 to 255, or fractions from 0 to 1.")
    return Image.fromarray(np.rint(levels).astype(np.uint8))
