"""IMO's assessment of a passenger ship."""

import json
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import _native, _view
from ._batch import batch_in
from ._errors import check_count
from ._listener import Listener, Progress
from ._scenario import PAGE, FilePath, Source, opened
from ._settings import Settings
from ._tables import read_table


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """A ship's cases by MSC.1/Circ.1533, and their verdict."""

    summary: dict[str, Any]
    """The assessment, as `muster imo --json` prints it."""

    runs: pd.DataFrame
    """A row for each run."""

    report: str
    """The report, as a whole HTML file."""

    def __repr__(self) -> str:
        return f"<muster.Assessment: {self.summary['conclusion']}>"

    def _repr_html_(self) -> str:
        return _view.report(self.report)


def imo(
    source: Source,
    *,
    runs: int | None = None,
    set: Settings | None = None,
    out: FilePath | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    page: str = PAGE,
) -> Assessment:
    """Builds a ship's cases and runs them until they converge, as `muster imo` does.

    The last five arguments are those of `muster.study`.

    Args:
        source: The ship's scenario, or anything that `muster.load` opens.
        runs: The most runs for a case. Under 50 is a first look, with no verdict.
    """
    check_count("runs", runs)
    listener = Listener(progress)
    ship = opened(source, None, set, listener)
    with batch_in(out, listener, jobs, page) as batch:
        _native.assess(batch, ship._project, runs)
        summary = json.loads(batch.read("assessment.json"))
        return Assessment(summary, read_table(batch.read("runs.csv")), batch.report())
