"""One run, whole or step by step."""

import json
import math
from typing import Any

import pandas as pd

from . import _native
from ._errors import Error, check_count
from ._listener import Listener
from ._result import COMPLETE, Result
from ._scenario import Scenario, Source, opened
from ._settings import Settings, pairs


def run(
    source: Source,
    *,
    seed: int | None = None,
    set: Settings | None = None,
    fps: float = 10,
    jobs: int | None = None,
) -> Result:
    """Runs an evacuation to its end, as `muster run` does.

    Args:
        source: A scenario, or anything that `muster.load` opens.
        seed: Replaces the scenario's seed.
        set: Dotted keys to change, such as `{"people.speed": 1.1}`.
        fps: Frames a second in the trajectories.
        jobs: How many cores to use, if not all. The result is the same.
    """
    _check_fps(fps)
    check_count("jobs", jobs)
    listener = Listener()
    scenario = opened(source, seed, set, listener)
    result = Result(scenario, _native.run(listener, scenario._project, jobs), fps, jobs)
    result._tell(listener)
    return result


class Simulation:
    """A run that you step, and whose doors you may change on the way.

    It takes the arguments of `muster.run`, and starts at 0 s. It steps on one core.
    """

    def __init__(
        self,
        source: Source,
        *,
        seed: int | None = None,
        set: Settings | None = None,
        fps: float = 10,
    ) -> None:
        _check_fps(fps)
        self._fps, self._listener = fps, Listener()
        self._scenario = opened(source, seed, set, self._listener)
        self._stepper = _native.Stepper(self._listener, self._scenario._project)
        # How far the caller's clock is ahead of a run that has ended, s.
        self._overshoot = 0.0

    @property
    def scenario(self) -> Scenario:
        """The scenario, with an event for each change so far."""
        return self._scenario

    @property
    def time(self) -> float:
        """The simulated seconds since the start."""
        return round(self._stepper.clock()[0], 9)

    @property
    def time_step(self) -> float:
        """The length of one step, s."""
        return self._stepper.clock()[1]

    @property
    def end(self) -> str | None:
        """Why the run ended, such as `"all-out"`; `None` while it goes on."""
        return self._stepper.clock()[2]

    @property
    def summary(self) -> dict[str, Any]:
        """The summary so far."""
        summary: dict[str, Any] = json.loads(self._stepper.summary())
        return summary

    @property
    def positions(self) -> pd.DataFrame:
        """The `id`, `x`, `y`, `floor`, `speed` and `activity` of everyone who is inside now."""
        types = {"id": int, "x": float, "y": float, "floor": int, "speed": float, "activity": str}
        table = pd.DataFrame(self._stepper.positions(), columns=list(types)).astype(types)
        table[["x", "y"]] += list(self._scenario.origin)
        return table

    def step(self, count: int = 1) -> None:
        """Takes so many time steps, or fewer if the run ends."""
        check_count("count", count)
        self.advance(count * self.time_step)

    def advance(self, seconds: float) -> None:
        """Goes on for so many simulated seconds, rounded up to whole steps, or to the end."""
        if not seconds >= 0:
            raise Error(f"`seconds` is {seconds}, but a simulation only goes forwards.")
        self._run_until(self._stepper.clock()[0] + self._overshoot + seconds)

    def close(self, name: str, *, at: float | None = None) -> None:
        """Closes the exit, door, stair or lift of a name, now or `at` a later second."""
        self._add_event("close", name, at)

    def open(self, name: str, *, at: float | None = None) -> None:
        """Opens the exit, door, stair or lift of a name, now or `at` a later second.

        A run that has ended because nobody had a way out then goes on.
        """
        self._add_event("open", name, at)

    def is_closed(self, name: str) -> bool:
        """Whether the exit, door, stair or lift of a name takes nobody now."""
        return self._stepper.is_closed(name)

    def finish(self) -> Result:
        """Goes on to the end."""
        self._stepper.run_until(math.inf)
        return self.result()

    def result(self) -> Result:
        """The result so far. Later steps leave it as it is."""
        result = Result(self._scenario, self._stepper.outcome(), self._fps)
        result._tell(self._listener)
        return result

    def _run_until(self, time: float) -> None:
        self._stepper.run_until(time)
        is_ahead = self.end is not None and math.isfinite(time)
        self._overshoot = max(time - self._stepper.clock()[0], 0) if is_ahead else 0

    def _add_event(self, action: str, name: str, at: float | None) -> None:
        # This refuses an unknown name.
        self.is_closed(name)
        if self.end in (*COMPLETE, "time-limit"):
            raise Error(
                f'"{name}" cannot {action}, since the run ended {self.end} at {self.time:g} s.'
            )
        if at is not None and not at >= self.time:
            raise Error(f"`at` is {at} s, but the run has reached {self.time:g} s.")
        now = round(self.time + self._overshoot, 9)
        event = {"time": now if at is None else at, "action": action, "targets": [name]}
        events = [*self._scenario.to_dict().get("events", []), event]
        changed = self._scenario._changed(pairs({"events": events}), self._listener)
        self._stepper.amend(changed._project)
        self._scenario = changed
        self._run_until(now)

    def __repr__(self) -> str:
        return f"<muster.Simulation {self._scenario.name!r} at {self.time:g} s>"

    def _repr_html_(self) -> str:
        return Result(self._scenario, self._stepper.outcome(), self._fps).to_html()


def _check_fps(fps: float) -> None:
    if not 0.001 <= fps <= 1000:
        raise Error(f"`fps` is {fps}, but must be from 0.001 to 1000.")
