"""How a study scales: with cores, and with the number of runs."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

ROUNDS = 3


def measure(runs: int, jobs: int) -> tuple[float, int]:
    """The wall time in seconds and the peak resident memory of `muster study`."""
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(
            f'version = 1\nscenario = "example:hall"\nseeds = {runs}\nset.occupancy = 0.25\n'
            'set.preset = "helbing"\n'
        )
        command = ["target/release/muster", "study", str(study), "--out", folder, f"--jobs={jobs}"]
        started = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            raise SystemExit("The study failed.")
        return time.perf_counter() - started, usage.ru_maxrss


def main() -> None:
    speedup = statistics.median(measure(100, 1)[0] / measure(100, 2)[0] for _ in range(ROUNDS))
    growth = measure(500, 2)[1] / measure(50, 2)[1]
    print("A study of the concert hall with 215 people, from start to report\n")
    print(f"Two cores against one, 100 runs, median of {ROUNDS}{speedup:8.2f}x")
    print(f"Peak memory, 500 runs against 50{growth:20.2f}x")


if __name__ == "__main__":
    main()
