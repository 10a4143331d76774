"""What a ship of eleven decks costs in the page. It is read from MUSTER_CORPUS."""

import json
import os
import subprocess
from pathlib import Path


def main() -> None:
    corpus = os.environ.get("MUSTER_CORPUS")
    if corpus is None:
        print("Skipped: MUSTER_CORPUS is not set.")
        return
    command = ["node", "scripts/benchmarks/ship.js", str(Path(corpus, "ship-11-decks"))]
    found = json.loads(subprocess.check_output(command))
    print("Eleven decks and 4,400 people, in Chromium\n")
    print(f"{'From picking the files to the first frame':46}{found['ready']:6.1f} s")
    print(f"{'Longest frame while the first boat fills':46}{found['longest']:6.0f} ms")
    print(f"{'Wasm memory by then':46}{found['bytes'] / 2**20:6.0f} MB")


if __name__ == "__main__":
    main()
