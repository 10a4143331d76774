"""An architect's files as a scenario."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._batch import folder_for
from ._errors import Error, check_count
from ._listener import Listener
from ._scenario import FilePath, Scenario
from ._settings import Settings, pairs


@dataclass(frozen=True, eq=False)
class Imported:
    """A scenario, and what was understood of its files."""

    scenario: Scenario
    """The scenario, with people and exits that are guesses until you have checked them."""

    summary: dict[str, Any]
    """What was understood, as `muster import --json` prints it."""

    @property
    def floors(self) -> pd.DataFrame:
        """A row for each floor, with its area and its numbers of rooms, doors and exits."""
        return pd.DataFrame(self.summary["floors"])

    def _repr_html_(self) -> str:
        return self.scenario._html(self.summary["warnings"])


def import_plan(
    file: FilePath,
    *floors: FilePath,
    layers: Mapping[str, str] | None = None,
    pdf_page: int | None = None,
    region: Sequence[float] | None = None,
    unit: float | None = None,
    exits: Sequence[Sequence[float]] = (),
    set: Settings | None = None,
    out: FilePath | None = None,
    revises: FilePath | None = None,
    afresh: bool = False,
) -> Imported:
    """Finds the rooms, doorways and exits in a drawing or a CAD file, as `muster import` does.

    Args:
        file: A DWG, DXF, IFC, PDF, SVG, WKT or FDS file, or a picture.
        floors: Further DWG, DXF, PDF or SVG files, one for each floor.
        layers: By a layer's name, its role: wall, glass, door, opening, stair, shown or hidden.
        pdf_page: The page of a PDF to read, from 1.
        region: Reads only the rectangle (x, y, x, y), in the file's coordinates.
        unit: The length of the file's unit in metres, such as 0.001.
        exits: Exits to add, each a rectangle (x, y, x, y) in the file's coordinates.
        set: Dotted keys to change in the scenario.
        out: A folder for `scenario.toml` and its pictures. If it holds an earlier revision of the
            building, that one's people, exits and settings are kept.
        revises: The scenario file of an earlier revision that lies elsewhere.
        afresh: Keeps nothing of what `out` holds.
    """
    check_count("pdf_page", pdf_page)
    if afresh and revises is not None:
        raise Error("`afresh` keeps nothing of an earlier revision. Leave out it or `revises`.")
    asked = {
        "file": os.fsdecode(file),
        "floors": [os.fsdecode(floor) for floor in floors],
        "settings": [f"{key}={value}" for key, value in pairs(set)],
        "layers": [f"{name}={role}" for name, role in (layers or {}).items()],
        "pdf_page": pdf_page,
        "region": None if region is None else _corners("region", region),
        "unit": None if unit is None else float(unit),
        "exits": [_corners("exits", corners) for corners in exits],
        "revises": None if revises is None else os.fsdecode(revises),
        "afresh": bool(afresh),
    }
    with folder_for(out) as folder:
        project, summary = _native.import_files(Listener(), {**asked, "out": folder})
    return Imported(Scenario(project), json.loads(summary))


def _corners(name: str, corners: Sequence[float]) -> list[float]:
    if np.shape(corners) != (4,):
        raise Error(f"A rectangle in `{name}` is four numbers (x, y, x, y), and not {corners!r}.")
    return [float(number) for number in corners]
