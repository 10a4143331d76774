"""Draws the benchmarks' plans, in metres."""

from pathlib import Path

import numpy
from PIL import Image

PIXEL = 0.1  # m
RADIUS = 0.25  # m
SPEED = 1.3  # m/s
WALL, FREE = 0, 1

# Left, top, right and bottom.
Area = tuple[float, float, float, float]


class Hall:
    """Open floor, whose border is its only wall."""

    def __init__(self, width: float, height: float, pixel: float = PIXEL) -> None:
        self.pixel = pixel
        self.plan = numpy.ones((round(height / pixel), round(width / pixel)), numpy.uint8)
        self.tables: list[str] = []

    def paint(self, area: Area, index: int) -> None:
        left, top, right, bottom = (round(edge / self.pixel) for edge in area)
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
        head = f"version = 1\nmetres_per_pixel = {self.pixel}\n"
        head += 'floors = [{ image = "hall.png" }]\n'
        (folder / "hall.toml").write_text(f"{head}{settings}\n{''.join(self.tables)}")
        return [folder / "hall.toml", folder / "hall.png"]


def social_force(seconds: float) -> str:
    return f"""
        preset = "helbing"
        duration = {seconds}
        people = {{ speed = {SPEED}, radius = {RADIUS} }}
        movement = {{ model = "social-force", dt = 0.01 }}
    """


def crowded(people: int, door: float | None = None, pixel: float = PIXEL) -> Hall:
    """A square crowd at 2 a m². The exit takes the whole far end, or lies behind a door."""
    side = (people / 2) ** 0.5
    width, height = side + (29.3 if door is None else 6), side + 4.3
    hall = Hall(width, height, pixel)
    hall.zone((2, 2, 2 + side, 2 + side), people)
    if door is None:
        hall.exit((width - 2, 0, width, height))
    else:
        hall.paint((width - 2, 0, width, height), WALL)
        hall.paint((width - 2, (height - door) / 2, width, (height + door) / 2), FREE)
        hall.exit((width - 1, (height - door) / 2, width, (height + door) / 2))
    return hall
