"""The search for the change that helps most."""

import json
import math
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import pandas as pd

from . import _native, _view
from ._batch import batch_in
from ._errors import Error
from ._listener import Listener, Progress
from ._scenario import PAGE, FilePath, Scenario, Source, opened
from ._settings import Settings

Aim = Literal["mean", "p95", "margin"]


@dataclass(frozen=True, eq=False, repr=False)
class Improvements:
    """The findings of a search."""

    summary: dict[str, Any]
    """The findings, as `muster improve --json` prints them."""

    scenarios: list[Scenario]
    """The scenario of each proposal, the best first."""

    report: str = field(repr=False)
    """The report, as a whole HTML file."""

    @property
    def proposals(self) -> pd.DataFrame:
        """A row for each proposal, with the 95% interval of its gain. Times are in seconds."""
        figures = ["description", "mean", "percentile_95", "margin"]
        rows = [
            [*(proposal[key] for key in figures), *(proposal["gain"] or [None, None])]
            for proposal in self.summary["proposals"]
        ]
        table = pd.DataFrame(rows, columns=[*figures, "gain_low", "gain_high"])
        return table.astype(dict.fromkeys(table.columns[1:], float))

    def __repr__(self) -> str:
        return f"<muster.Improvements: {self.summary['conclusion']}>"

    def _repr_html_(self) -> str:
        return _view.report(self.report)


def improve(
    source: Source,
    *,
    add_exit: float | None = None,
    widen: float | None = None,
    assign: bool = False,
    aim: Aim = "mean",
    seed: int | None = None,
    set: Settings | None = None,
    out: FilePath | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    page: str = PAGE,
) -> Improvements:
    """Searches for the exit, the widening or the assignment that helps most.

    With none of the three, all are tried, as by `muster improve`. The last six arguments are
    those of `muster.run` and `muster.study`.

    Args:
        source: A scenario, or anything that `muster.load` opens.
        add_exit: Finds the best place for one more exit, so many metres wide.
        widen: Shares out so many more metres of width among doorways, exits and stairs.
        assign: Sends zones to other exits, stations or boats.
        aim: What to make better: the mean time, its 95th percentile, or the margin in a fire.
    """
    if aim not in get_args(Aim):
        raise Error(f'`aim` is {aim!r}, but must be "mean", "p95" or "margin".')
    brief: dict[str, object] = {"assign": bool(assign), "aim": aim}
    for name, width in {"add_exit": add_exit, "widen": widen}.items():
        if width is not None and not math.isfinite(width):
            raise Error(f"`{name}` is {width}, but must be a width in metres.")
        brief[name] = None if width is None else float(width)
    listener = Listener(progress)
    scenario = opened(source, seed, set, listener)
    with batch_in(out, listener, jobs, page) as batch:
        _native.improve(batch, scenario._project, json.dumps(brief))
        summary = json.loads(batch.read("improvements.json"))
        bundles = [batch.read(proposal["scenario"]) for proposal in summary["proposals"]]
        projects = [_native.Project(bundle, scenario.warnings) for bundle in bundles]
        scenarios = [Scenario(project, scenario.origin) for project in projects]
        return Improvements(summary, scenarios, batch.report())
