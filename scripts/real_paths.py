"""Writes the real paths that the validation page shows: a thinned sample of each experiment.

    python scripts/real_paths.py FOLDER > crate/engine/src/validation/real_paths.txt

FOLDER holds trajectories of the Pedestrian Dynamics Data Archive, as gzipped rows of id, frame, x, y.
"""

import gzip
import sys
from collections import defaultdict
from math import dist
from pathlib import Path

Point = tuple[float, float]

PATHS_EACH = 40
# Points nearer to the last one than this are dropped, m.
LEAST_STEP = 0.45
# Each file's example, and where the archive's origin lies on that example's plan, m.
EXPERIMENTS: dict[str, tuple[str, Point]] = {
    "wide_300": ("wide-300", (10.1, 9)),
    "wide_500": ("wide-500", (10.1, 9)),
    "gate_calm": ("gate", (3.8, 5)),
    "corridor_300": ("corridor", (2, 9)),
    "corridor_300_exit_200": ("corridor-narrowed", (2, 9)),
    "corridor_500_light": ("corridor-light", (10, 1)),
    "corner_300": ("bend", (4, 4)),
    "corner_300_light": ("bend-light", (4, 4)),
    "two_way_300": ("two-way-300", (3, 11)),
    "two_way_400": ("two-way-400", (12, 3)),
}
CREDIT = """\
# From the Pedestrian Dynamics Data Archive, Forschungszentrum Jülich (doi:10.34735/ped.da), CC BY 4.0.
# Changed: a sample of the people, thinned, rounded to cm and moved onto our plans, by scripts/real_paths.py."""


def thinned_paths(file: Path) -> list[list[Point]]:
    paths: dict[str, list[Point]] = defaultdict(list)
    with gzip.open(file, "rt") as rows:
        for row in rows:
            if not row.startswith("#"):
                person, _, x, y = row.split()[:4]
                point, path = (float(x), float(y)), paths[person]
                if not path or dist(path[-1], point) >= LEAST_STEP:
                    path.append(point)
    return list(paths.values())[:: -(-len(paths) // PATHS_EACH)]


def main(folder: Path) -> None:
    print(CREDIT)
    for name, (example, (left, bottom)) in EXPERIMENTS.items():
        for path in thinned_paths(folder / f"{name}.txt.gz"):
            points = (f"{100 * (x + left):.0f} {100 * (y + bottom):.0f}" for x, y in path)
            print(f"test-crowd-{example}", *points)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
