"""Python's values as they are written in a scenario file, or after the command's `--set`."""

import datetime
import json
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._errors import Error

Settings = Mapping[str, Any]


def toml(value: object, key: str) -> str:
    """A value as TOML, on one line. A table leaves out its entries that are `None`."""
    match value:
        case np.ndarray() | np.generic():
            return toml(value.tolist(), key)
        case bool():
            return str(value).lower()
        case Integral():
            return str(int(value))
        case Real():
            return repr(float(value))
        case str():
            # JSON's escapes are TOML's too, but it leaves DEL as it is.
            return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
        case Mapping():
            return "{ " + ", ".join(entries(value, key)) + " }"
        case Iterable() if not isinstance(value, bytes):
            return "[" + ", ".join(toml(item, key) for item in value) + "]"
    raise Error(
        f"`{key}` cannot hold {value!r}. Give a number, a text, a list or a dictionary.", key
    )


def entries(table: Mapping[Any, object], key: str | None = None) -> list[str]:
    """The assignments of a table that stands at `key`, or else of a whole file."""
    return [
        f"{toml(str(name), '')} = {toml(value, key or name)}"
        for name, value in table.items()
        if value is not None
    ]


def setting(value: object, key: str) -> str:
    """A value as it would be typed after `--set`. A text is therefore taken as it stands."""
    match value:
        case None:
            return "none"
        case str() | datetime.date():
            return str(value)
        case os.PathLike():
            return os.fsdecode(value)
    return toml(value, key)


def pairs(settings: Settings | None, seed: int | None = None) -> list[tuple[str, str]]:
    if not isinstance(settings, Mapping | None):
        raise TypeError(
            f"Settings are a dictionary, such as {{'people.speed': 1.1}}, and not {settings!r}."
        )
    given = [(key, setting(value, key)) for key, value in (settings or {}).items()]
    return given if seed is None else [*given, ("seed", toml(seed, "seed"))]
