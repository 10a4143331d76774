"""What the built page costs in Chromium: to load, to draw a crowd, to search, and to open a whole ship."""

import os
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import Any

from halls import crowded, social_force
from running import printed_by


def measure(*arguments: str | Path) -> dict[str, Any]:
    return printed_by("node", "scripts/benchmarks/page.js", *arguments)


def views() -> None:
    with tempfile.TemporaryDirectory() as folder:
        crowded(10_000).write(Path(folder), 'preset = "measured"')
        rounds = measure("views", folder)
    for label, view in [("3D alone", "alone"), ("3D beside the plan", "beside")]:
        ratio = median(own / plan for own, plan in zip(rounds[view], rounds["plan"], strict=True))
        print(f"{f'Script a frame, 10,000 people: {label}':56}{ratio:6.2f} x the plan's")


def main() -> None:
    load = measure("first-load")
    print(f"{'First load, gzipped, up to the first moving frame':56}{load['bytes'] / 1000:6.0f} kB")
    with tempfile.TemporaryDirectory() as folder:
        crowded(100_000, pixel=0.2).write(Path(folder), social_force(10))
        calls = measure("crowd", folder)
    ratio = median(calls["draw"]) / mean(calls["seek"])
    print(f"{'Drawing 100,000 people against a social force step':56}{ratio:6.2f} x")
    views()
    search = measure("search")
    for label, key in [("its first proposal", "first"), ("the confirmed ones", "last")]:
        print(f"{f'Improving the hall, in runs to {label}':56}{search[key] / search['run']:6.0f} x")

    corpus = os.environ.get("MUSTER_CORPUS")
    if corpus is None:
        print("The ship is skipped: MUSTER_CORPUS is not set.")
        return
    ship = measure("ship", Path(corpus, "ship-11-decks"))
    print("\nEleven decks and 4,400 people")
    print(f"{'From picking the files to the first frame':56}{ship['ready']:6.1f} s")
    print(f"{'Longest frame while the first boat fills':56}{ship['longest']:6.0f} ms")
    print(f"{'Wasm memory by then':56}{ship['bytes'] / 2**20:6.0f} MB")


if __name__ == "__main__":
    main()
