"""Draws the benchmarks' plans, in metres."""

from pathlib import Path

import numpy
from PIL import Image

PIXEL = 0.1  # m

# Left, top, right and bottom.
Area = tuple[float, float, float, float]


class Hall:
    """Open floor, whose border is its only wall."""

    def __init__(self, width: float, height: float) -> None:
        self.plan = numpy.ones((round(height / PIXEL), round(width / PIXEL)), numpy.uint8)
        self.tables: list[str] = []

    def paint(self, area: Area, index: int) -> None:
        left, top, right, bottom = (round(edge / PIXEL) for edge in area)
        self.plan[top:bottom, left:right] = index

    def zone(self, area: Area, count: int) -> None:
        self._region(area, "spawns", f"count = {count}")

    def exit(self, area: Area, keys: str = "") -> None:
        self._region(area, "exits", keys)

    def _region(self, area: Area, table: str, keys: str) -> None:
        index = 2 + len(self.tables)
        self.paint(area, index)
        self.tables.append(f"[[{table}]]\nindex = {index}\n{keys}\n")

    def write(self, folder: Path, settings: str) -> list[Path]:
        """Returns the scenario file and its picture."""
        image = Image.fromarray(self.plan)
        regions = [channel for at in range(len(self.tables)) for channel in (255, 0, at)]
        image.putpalette([0, 0, 0, 255, 255, 255, *regions])
        image.save(folder / "hall.png")
        head = f'version = 1\nmetres_per_pixel = {PIXEL}\nfloors = [{{ image = "hall.png" }}]\n'
        (folder / "hall.toml").write_text(f"{head}{settings}\n{''.join(self.tables)}")
        return [folder / "hall.toml", folder / "hall.png"]
