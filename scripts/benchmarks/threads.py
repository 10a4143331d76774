"""What a second core gives in the page, and the largest crowd that it runs in real time."""

import shutil
import tempfile
from pathlib import Path
from statistics import median

from halls import crowded
from running import printed_by

ROUNDS = 3
SECONDS = 10


def stepping_seconds(folder: str, cores: int) -> tuple[float, str]:
    """The time that the page spends on a run, with all that it records, and the run's state hash."""
    summary = printed_by("node", "scripts/benchmarks/page.js", "stepping", folder, str(cores))
    return summary["stepping_seconds"], summary["state_hash"]


def write_crowd(folder: str, people: int) -> None:
    crowded(people, pixel=0.2).write(Path(folder), f'preset = "measured"\nduration = {SECONDS}')


def opening() -> None:
    def seconds(folder: str, cores: int) -> float:
        measured = printed_by("node", "scripts/benchmarks/page.js", "opening", folder, str(cores))
        return float(measured["seconds"])

    with tempfile.TemporaryDirectory() as folder:
        for pattern in ("cruise-night.toml", "cruise-*.png"):
            for file in Path("examples/showcase").glob(pattern):
                shutil.copy(file, folder)
        ratio = median(seconds(folder, 1) / seconds(folder, 2) for _ in range(ROUNDS))
    print(f"{'Opening the cruise ship without shared memory':56}{ratio:6.2f} x", flush=True)


def main() -> None:
    opening()
    with tempfile.TemporaryDirectory() as folder:
        write_crowd(folder, 50_000)
        pairs = [[stepping_seconds(folder, cores) for cores in (1, 2)] for _ in range(ROUNDS)]
        if len({state_hash for pair in pairs for _, state_hash in pair}) > 1:
            raise SystemExit("One core and two give different results.")
        ratio = median(one[0] / two[0] for one, two in pairs)
        print(f"{'50,000 people in the page, two cores against one':56}{ratio:6.2f} x", flush=True)
        for people in (250_000, 500_000):
            write_crowd(folder, people)
            speed = SECONDS / stepping_seconds(folder, 2)[0]
            print(f"{f'{people:,} people on two cores, against real time':56}{speed:6.2f} x")


if __name__ == "__main__":
    main()
