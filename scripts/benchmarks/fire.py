"""What a fire adds to a run, and the memory that 1 GB of its slices takes in the page."""

import math
import statistics
import struct
import tempfile
import time
from array import array
from pathlib import Path

from running import natively, printed_by

ROUNDS = 5
SECONDS = 300
# The concert hall's picture is 46 by 26 m, and its main entrance is in the west.
MESHES = [(0.0, 23.0), (23.0, 46.0)]
DEPTH = 26.0
# Each quantity's name and unit, its value in clean air, and what the thickest smoke adds.
QUANTITIES = [
    ("SOOT EXTINCTION COEFFICIENT", "1/m", 0.0, 2.0),
    ("CARBON MONOXIDE VOLUME FRACTION", "mol/mol", 0.0, 5e-4),
    ("HYDROGEN CYANIDE VOLUME FRACTION", "mol/mol", 0.0, 2e-5),
    ("CARBON DIOXIDE VOLUME FRACTION", "mol/mol", 4e-4, 0.01),
    ("OXYGEN VOLUME FRACTION", "mol/mol", 0.208, -0.015),
    ("TEMPERATURE", "C", 20.0, 40.0),
]
# So many distinct frames are worked out, and each is repeated.
DISTINCT_FRAMES = 20


def record(content: bytes) -> bytes:
    length = struct.pack("<I", len(content))
    return length + content + length


def thickness(x: float, y: float, share_of_run: float) -> float:
    """Smoke spreads from the west, with eddies."""
    eddies = 1 + 0.3 * math.sin(3 * x + 40 * share_of_run) * math.sin(2.3 * y + x)
    return (0.1 + share_of_run) * math.exp(-x / 25) * eddies


def write_run(folder: Path, cell: float, frames: int) -> Path:
    """Writes a made-up run of FDS over the hall, and returns its index."""
    folder.mkdir()
    index = []
    for mesh, (left, right) in enumerate(MESHES, 1):
        xs = [left + node * cell for node in range(round((right - left) / cell) + 1)]
        ys = [node * cell for node in range(round(DEPTH / cell) + 1)]
        index += ["GRID M", f" {len(xs) - 1} {len(ys) - 1} 2"]
        for axis, nodes in zip("XYZ", (xs, ys, [0.0, 1.8, 3.0]), strict=True):
            index += [f"TRN{axis}", " 0", *(f" {node} {at:.3f}" for node, at in enumerate(nodes))]
        bounds = (0, len(xs) - 1, 0, len(ys) - 1, 1, 1)
        shares = [step / DISTINCT_FRAMES for step in range(DISTINCT_FRAMES)]
        smoke = [[thickness(x, y, share) for y in ys for x in xs] for share in shares]
        for number, (name, unit, clean, added) in enumerate(QUANTITIES, 1):
            file = f"run_{mesh}_{number}.sf"
            head = f"SLCF {mesh} # STRUCTURED & {' '.join(map(str, bounds))} ! {number}"
            index += [head, f" {file}", f" {name}", " x", f" {unit}"]
            values = [array("f", (clean + added * own for own in frame)) for frame in smoke]
            with (folder / file).open("wb") as out:
                out.writelines(record(f"{text:30.30}".encode()) for text in (name, "x", unit))
                out.write(record(struct.pack("<6i", *bounds)))
                for frame in range(frames):
                    out.write(record(struct.pack("<f", SECONDS * frame / (frames - 1))))
                    out.write(record(values[frame * DISTINCT_FRAMES // frames].tobytes()))
    (folder / "run.smv").write_text("\n".join(index) + "\n")
    return folder / "run.smv"


def costs(*arguments: str) -> tuple[float, float]:
    """The seconds of a person-step, and of the whole command with its reading and preparing."""
    start = time.perf_counter()
    summary = natively("--jobs=1", *arguments)
    whole = time.perf_counter() - start
    return float(summary["stepping_seconds"] / summary["person_steps"]), whole


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fds = f"--set=fire.fds={write_run(folder / 'small', 0.25, 61)}"
        top_floors = ", ".join(f"{{ floor = {floor}, extinction = 1 }}" for floor in (17, 18, 19))
        cases = {
            "the hall, with six quantities from FDS all over it": (["example:hall"], fds),
            "the hall, with smoke by hand": (["example:hall-fire", "--set=smoke=[]"], None),
            "the tower, with smoke on three floors": (
                ["example:tower", "--set=duration=200"],
                f"--set=smoke=[{top_floors}]",
            ),
        }
        print(f"With a fire against without, median of {ROUNDS}: a person-step, the command\n")
        for case, (without, fire) in cases.items():
            burning = [*without, fire] if fire else without[:1]
            rounds = [(costs(*burning), costs(*without)) for _ in range(ROUNDS)]
            step, whole = (
                statistics.median(smoky[part] / clear[part] for smoky, clear in rounds)
                for part in range(2)
            )
            print(f"{step:6.2f}x {whole:6.2f}x in {case}")

        write_run(folder / "large", 0.1, 350)
        size = sum(file.stat().st_size for file in (folder / "large").iterdir())
        page = printed_by("node", "scripts/benchmarks/page.js", "fire", folder / "large")
        print(f"\n{size / 1e6:.0f} MB of slices in the page")
        print(f"{page['engine_bytes'] / 1e6:6.0f} MB of memory in the engine")
        print(f"{page['tab_bytes'] / 1e6:6.0f} MB in the whole tab, at its peak")


if __name__ == "__main__":
    main()
