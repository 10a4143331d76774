"""What a run gives."""

from __future__ import annotations

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from . import _native, _view
from ._errors import Error, IncompleteRunWarning
from ._listener import Listener
from ._scenario import Scenario
from ._tables import read_table, texts_in

if TYPE_CHECKING:
    import pedpy

COMPLETE = ("all-out", "assembled", "count-reached")
# A frame of so many rows takes 4 GB.
MOST_ROWS = 100_000_000


class Result:
    """A run's summary and tables. The tables have the columns of the command's CSV files."""

    scenario: Scenario
    """The scenario that gives this very run, with every setting and every change of a door."""

    summary: dict[str, Any]
    """The summary, as `muster run --json` prints it."""

    fps: float
    """The frames a second in the trajectories."""

    def __init__(
        self, scenario: Scenario, outcome: _native.Outcome, fps: float, jobs: int | None = None
    ) -> None:
        self.scenario, self.fps = scenario, fps
        self.summary = json.loads(outcome["summary"])
        self._outcome, self._jobs = outcome, jobs

    @property
    def evacuation_time(self) -> float | None:
        """When the last was out or assembled, s; `None` if anyone is injured or left behind."""
        is_complete = self.summary["end"] in COMPLETE and not self.summary["injured"]
        return self._outcome["result_time"] if is_complete else None

    @property
    def warnings(self) -> list[str]:
        """The guesses and doubts that could change the answer."""
        return list(self.summary["warnings"])

    @cached_property
    def people(self) -> pd.DataFrame:
        """A row for each person."""
        return self._table("people")

    @cached_property
    def exits(self) -> pd.DataFrame:
        """A row for each exit."""
        return self._table("exits")

    @cached_property
    def timeline(self) -> pd.DataFrame:
        """The counts, the mean speed and each measure's readings, over time."""
        return self._table("timeline")

    @cached_property
    def passages(self) -> pd.DataFrame:
        """A row for each doorway, stair and exit."""
        return self._table("passages")

    @cached_property
    def rooms(self) -> pd.DataFrame:
        """A row for each room."""
        return self._table("rooms")

    @cached_property
    def areas(self) -> pd.DataFrame:
        """A row for each area, such as an assembly station."""
        return self._table("areas")

    @cached_property
    def margins(self) -> pd.DataFrame:
        """In a fire, the least margin of each room and route."""
        return self._table("margins")

    @cached_property
    def trajectories(self) -> pd.DataFrame:
        """The `id`, `frame`, `x`, `y` and `floor` of everyone in each frame, in metres.

        They are large, so they are made when they are first read, by repeating the run.
        """
        if self._person_seconds() * self.fps > MOST_ROWS:
            raise Error(
                f"At {self.fps} frames a second the trajectories would have over {MOST_ROWS:,} "
                "rows. Run with a lower `fps`."
            )
        rows = np.frombuffer(self._trace(self.fps)["rows"], dtype=_view.ROW)
        types = {"id": int, "frame": int, "x": float, "y": float, "floor": int}
        columns: dict[str, Any] = {name: rows[name].astype(own) for name, own in types.items()}
        columns["x"] += self.scenario.origin[0]
        columns["y"] += self.scenario.origin[1]
        return pd.DataFrame(columns, copy=False)

    def walkable_area(self, floor: int | None = None) -> shapely.Polygon | shapely.MultiPolygon:
        """The parts of a floor that people use. With several floors, say which, from 0."""
        return self.scenario.walkable_area(floor)

    def to_pedpy(self, floor: int | None = None) -> tuple[pedpy.TrajectoryData, pedpy.WalkableArea]:
        """One floor's trajectories and walkable area, as PedPy's own types."""
        try:
            import pedpy
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError(
                "This needs PedPy: pip install pedpy", name="pedpy"
            ) from error
        floor = self.scenario._floor(floor)
        area = self.walkable_area(floor)
        if isinstance(area, shapely.MultiPolygon):
            raise Error(
                f"Floor {floor} has {len(area.geoms)} separate parts, and PedPy takes only one. "
                "Choose it from `walkable_area().geoms`, with its rows of `trajectories`."
            )
        rows = self.trajectories[self.trajectories["floor"] == floor]
        data = rows.drop(columns="floor").reset_index(drop=True)
        return pedpy.TrajectoryData(data=data, frame_rate=self.fps), pedpy.WalkableArea(area)

    def to_html(self) -> str:
        """The answer and a player of the run, as HTML that needs no network."""
        return self._html

    @cached_property
    def _html(self) -> str:
        fps = _view.frame_rate(self._person_seconds(), self.summary["time"])
        trace = self._trace(fps)
        player = _view.player(self.scenario.to_dict(), trace["floors"], (trace, fps))
        return _view.card(self.scenario.name, self._sentences(), self.warnings, player)

    def _table(self, name: str) -> pd.DataFrame:
        names = texts_in(self.scenario.to_dict())
        table = read_table(self._outcome["tables"][f"{name}.csv"], names)
        for axis, offset in zip("xy", self.scenario.origin, strict=True):
            for heading in (f"{axis}_m", f"start_{axis}_m"):
                if offset and heading in table:
                    table[heading] += offset
        return table

    def _person_seconds(self) -> float:
        step = self.summary["time"] / max(self._outcome["steps"], 1)
        return float(self.summary["person_steps"] * step)

    def _trace(self, fps: float) -> _native.Trace:
        project, steps = self.scenario._project, self._outcome["steps"]
        return _native.trace(Listener(), project, steps, fps, self._jobs)

    def _sentences(self) -> list[str]:
        summary = self.summary
        state = f"Ended {summary['end']} at" if summary["end"] else "Still going at"
        assembled = f", and {summary['assembled']} assembled" if summary["assembled"] else ""
        out = f"{summary['evacuated']} of {summary['people']}"
        return [
            f"{state} {summary['time']:.1f} s: {out} people evacuated{assembled}.",
            *(f"{group['count']} {group['explanation']}" for group in summary["left_behind"]),
            *([summary["fire"]["explanation"]] if summary["fire"] and summary["end"] else []),
        ]

    def _tell(self, listener: Listener) -> None:
        for warning in self.warnings:
            listener.warn(warning)
        if self.summary["end"] and self.evacuation_time is None:
            text = " ".join(["This run has no evacuation time.", *self._sentences()])
            listener.warn(text, IncompleteRunWarning)

    def __repr__(self) -> str:
        return f"<muster.Result {self.scenario.name!r}. {self._sentences()[0]}>"

    def _repr_html_(self) -> str:
        return self._html
