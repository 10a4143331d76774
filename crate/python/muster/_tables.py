"""The command's CSV files as frames."""

import io
from collections.abc import Iterable

import pandas as pd

# The columns that hold the user's names, which may look like numbers.
NAMES = ("exit", "zone", "profile", "station", "name", "room", "other_room", "variant")


def read_table(csv: bytes, names: Iterable[str] = ()) -> pd.DataFrame:
    """Takes off the apostrophe that keeps a spreadsheet from altering a name such as 1.10.

    `names` are the user's, of which one may itself start with an apostrophe.
    """
    headings = list(pd.read_csv(io.BytesIO(csv), nrows=0))
    # In the table of areas, `station` is a switch.
    named = [own for own in NAMES if own in headings and (own != "station" or "id" in headings)]
    types = dict.fromkeys([*named, "state_hash"], "str")
    table = pd.read_csv(io.BytesIO(csv), dtype=types)
    own_starts = tuple(name for name in names if name.startswith("'"))
    for heading in named:
        column = table[heading]
        if len(column) and column.isna().all():
            table[heading] = column.astype(float)
        else:
            is_own = column.str.startswith(own_starts, na=False)
            table[heading] = column.where(is_own, column.str.removeprefix("'"))
    return table


def texts_in(value: object) -> list[str]:
    """Every text within some dictionaries and lists."""
    match value:
        case str():
            return [value]
        case dict():
            return texts_in(list(value.values()))
        case list():
            return [text for item in value for text in texts_in(item)]
    return []
