"""Many runs, and their statistics."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import pandas as pd

from . import _native, _view
from ._batch import batch_in
from ._errors import Error, IncompleteRunWarning
from ._listener import Listener, Progress
from ._result import COMPLETE
from ._scenario import PAGE, FilePath, Scenario, Source, opened
from ._settings import Settings, setting
from ._tables import read_table

USUAL_SEEDS = 10
MOST_RUNS = 1_000_000


@dataclass(frozen=True, eq=False)
class Study:
    """The findings of a study."""

    cases: pd.DataFrame
    """A row for each case, with the statistics of its complete runs."""

    runs: pd.DataFrame = field(repr=False)
    """A row for each run. Its `time_s` is no evacuation time unless its `end` is a complete one."""

    warnings: list[str]
    """The guesses and doubts that could change the answer."""

    report: str = field(repr=False)
    """The report, as a whole HTML file."""

    def _repr_html_(self) -> str:
        return _view.report(self.report)


def study(
    source: Source,
    *,
    seeds: int | Iterable[int] | None = None,
    set: Settings | None = None,
    variants: Mapping[str, Settings | Scenario] | None = None,
    sweeps: Mapping[str, Iterable[Any]] | None = None,
    lose_each: bool = False,
    out: FilePath | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
    page: str = PAGE,
) -> Study:
    """Runs a study on all cores, as `muster study` does.

    Args:
        source: A study's file, bundle, link or `example:NAME`. With any of the next five
            arguments, it is a scenario.
        seeds: A list of seeds, or N for those from 1 to N. By default there are 10.
        set: Dotted keys to change in every variant.
        variants: By its name, each variant's own settings, or a whole other scenario. The others
            are compared with the first.
        sweeps: By a dotted key, the values that it takes in turn.
        lose_each: Runs the scenario as it is, and with each exit and each stairwell lost in turn.
        out: A folder for the command's files. Runs that it already holds are not done again.
        jobs: How many runs to do at once, if not one a core.
        progress: Is called with the number of runs that are done, and the number of all.
        page: The address of the Muster page that the report's link opens.
    """
    listener = Listener(progress)
    is_as_given = not lose_each and all(own is None for own in (seeds, set, variants, sweeps))
    if lose_each and variants:
        raise Error("`lose_each` makes its own variants. Leave out `variants`.")
    with batch_in(out, listener, jobs, page) as batch:
        if is_as_given and isinstance(source, str | os.PathLike):
            _native.study_file(batch, os.fsdecode(source))
        else:
            base = opened(source, None, set, listener)
            projects = [
                (name, _variant(base, own, set, listener)._project)
                for name, own in (variants or {base.name: {}}).items()
            ]
            swept = [(key, _values(key, values)) for key, values in (sweeps or {}).items()]
            base._warn_of_origin([key for key, _ in swept], listener)
            _native.study_variants(batch, base.name, projects, swept, _seeds(seeds), lose_each)
        names = list(variants or ())
        cases, runs = (read_table(batch.read(name), names) for name in ("cases.csv", "runs.csv"))
        found = Study(cases, runs, listener.told, batch.report())
    if incomplete := int((~runs["end"].isin(COMPLETE)).sum()):
        listener.warn(
            f"{incomplete} of the {len(runs)} runs have no evacuation time. The times in `cases` "
            "are of the others alone; see `end` in `runs`.",
            IncompleteRunWarning,
        )
    return found


def _variant(
    base: Scenario, own: Settings | Scenario, shared: Settings | None, listener: Listener
) -> Scenario:
    if isinstance(own, Scenario):
        return opened(own, None, shared, listener)
    return opened(base, None, own, listener)


def _values(key: str, values: Iterable[Any]) -> list[str]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise Error(f"The sweep of `{key}` needs a list of values, and not {values!r}.", key)
    return [setting(value, key) for value in values]


def _seeds(seeds: int | Iterable[int] | None) -> list[int]:
    given = USUAL_SEEDS if seeds is None else seeds
    if isinstance(given, Integral) and 1 <= int(given) <= MOST_RUNS:
        return list(range(1, int(given) + 1))
    listed = list(given) if isinstance(given, Iterable) else []
    if not listed or not all(isinstance(own, Integral) and 0 <= int(own) < 2**63 for own in listed):
        raise Error("`seeds` must be a number from 1 to a million, or a list of whole numbers.")
    return listed
