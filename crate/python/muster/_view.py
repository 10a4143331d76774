"""HTML for notebooks. It loads nothing, and its scripts run in a frame apart from the notebook."""

from __future__ import annotations

import base64
import json
import zlib
from html import escape
from importlib import resources
from typing import TYPE_CHECKING, Any

import numpy as np
from PIL import Image, ImageColor

from ._pictures import png

if TYPE_CHECKING:
    from ._native import Floor, Trace

# One person in one frame of a trace.
ROW = np.dtype([("id", "<u4"), ("frame", "<u4"), ("floor", "<u4"), ("x", "<f4"), ("y", "<f4")])
# The player has about so many positions at most, which add 1 to 2 MB to a notebook.
MOST_POSITIONS = 1_000_000
MOST_FRAMES = 3000
MOST_FPS = 5
# Positions are kept as so many parts of the plan's longest side.
LEVELS = 2**13
COLOURS = {
    "wall": "#44515f",
    "floor": "#ffffff",
    "zone": "#e4eefa",
    "stair": "#f5d9a0",
    "door": "#d9b38c",
    "lift": "#d3c2f0",
    "area": "#d5f0e4",
    "exit": "#19b37d",
}


def frame_rate(person_seconds: float, seconds: float) -> float:
    return min(MOST_FPS, MOST_POSITIONS / max(person_seconds, 1), MOST_FRAMES / max(seconds, 1))


def card(title: str, sentences: list[str], warnings: list[str], frame: str) -> str:
    """The words stand outside the frame, so they show even where a notebook drops that."""
    items = "".join(f"<li>Warning: {escape(warning)}</li>" for warning in warnings)
    return (
        # The classes keep MathJax from reading a name's dollar signs.
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<p><strong>{escape(title)}</strong><br>{escape(' '.join(sentences))}</p>"
        f"{f'<ul>{items}</ul>' if items else ''}{frame}</div>"
    )


def report(html: str) -> str:
    return _frame("Muster's report", html, "allow-popups allow-popups-to-escape-sandbox", 640)


def player(
    keys: dict[str, Any], floors: list[Floor], run: tuple[Trace, float] | None = None
) -> str:
    """A plan, and the trace of a run on it with its frame rate. `keys` are the scenario's."""
    scale = keys["metres_per_pixel"]
    drawn = [
        {"name": own["name"], **_drawn(floor, scale)}
        for own, floor in zip(keys["floors"], floors, strict=True)
    ]
    width, height = (max(floor["size"][axis] for floor in drawn) for axis in (0, 1))
    data = {"floors": drawn, "run": run and _packed(*run, max(width, height) / LEVELS)}
    # Without a "<", no name can end the script that holds it.
    text = json.dumps(data).replace("<", "\\u003c")
    page = resources.files("muster").joinpath("player.html").read_text(encoding="utf-8")
    pixels = min(max(round(820 * height / width), 160), 480) + 52
    return _frame("The plan", page.replace('"DATA"', text), "allow-scripts", pixels)


def _frame(title: str, html: str, sandbox: str, height: int) -> str:
    return (
        f'<iframe title="{escape(title)}" sandbox="{sandbox}" srcdoc="{escape(html)}" '
        f'style="width:100%;max-width:960px;height:{height}px;border:0;background:#fff"></iframe>'
    )


def _drawn(floor: Floor, scale: float) -> dict[str, Any]:
    """A floor's size in metres, its picture, and the middle of each thing that can close."""
    entries = np.frombuffer(floor["pixels"], dtype="<u2").reshape(-1, floor["width"])
    kinds = np.array([list(COLOURS).index(kind) for kind, _ in floor["legend"]], dtype=np.uint8)
    picture = Image.fromarray(kinds[entries])
    picture.putpalette([level for own in COLOURS.values() for level in ImageColor.getrgb(own)])
    rows, columns = np.nonzero(np.array([own is not None for _, own in floor["legend"]])[entries])
    marks = []
    owners = entries[rows, columns]
    for entry in np.unique(owners):
        kind, name = floor["legend"][entry]
        x, y = (axis[owners == entry].mean() + 0.5 for axis in (columns, rows))
        marks.append({"kind": kind, "name": name, "at": [x * scale, (len(entries) - y) * scale]})
    return {
        "size": [picture.width * scale, picture.height * scale],
        "picture": "data:image/png;base64," + base64.b64encode(png(picture)).decode(),
        "marks": marks,
    }


def _packed(trace: Trace, fps: float, unit: float) -> dict[str, Any]:
    rows = np.frombuffer(trace["rows"], dtype=ROW)
    # Person by person, each number is near the one before, and the differences compress well.
    rows = rows[np.argsort(rows["id"], kind="stable")]
    columns = [rows["id"], rows["frame"], rows["floor"], rows["x"] / unit, rows["y"] / unit]
    differences = np.diff(np.rint(columns).astype(np.int64), prepend=0).astype("<i4")
    return {
        "rows": base64.b64encode(zlib.compress(differences.tobytes())).decode(),
        "unit": unit,
        "fps": fps,
        "frames": trace["frames"],
        "closures": trace["closures"],
    }
