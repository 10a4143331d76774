"""What whole ships and a tower cost: against a hall, and against the first release."""

import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from halls import crowded
from running import natively, printed_by

ROUNDS = 3
RELEASE = "0de5a1744a0cfea8558bfa83f9cb1e014194d3cb"
RELEASE_FOLDER = Path("target/first-release")


def person_step(scenario: Path) -> float:
    """The wall time that one core takes over a step of one person, s."""
    summary = natively(scenario, "--jobs", "1")
    return float(summary["stepping_seconds"] / summary["person_steps"])


def against_a_hall(folder: Path) -> None:
    hall = crowded(1000, door=4).write(folder, 'preset = "measured"')[0]
    print("A person-step of the calibrated model against one in a hall with a door")
    for example in ("ship", "cruise-day", "cruise-night", "tower"):
        scenario = Path(f"examples/showcase/{example}.toml")
        ratio = median(person_step(scenario) / person_step(hall) for _ in range(ROUNDS))
        print(f"{example:32}{ratio:6.2f} x", flush=True)


def build_release() -> Path:
    """Builds the first release's command from this repository's history."""
    if not (RELEASE_FOLDER / "Cargo.toml").exists():
        archive = RELEASE_FOLDER.with_suffix(".zip")
        subprocess.check_call(["git", "archive", "--output", archive, RELEASE])
        shutil.unpack_archive(archive, RELEASE_FOLDER)
    build = ["cargo", "build", "--locked", "--quiet", "--release", "--package", "muster-cli"]
    subprocess.check_call([*build, "--target-dir", "target"], cwd=RELEASE_FOLDER)
    return RELEASE_FOLDER / "target/release/muster"


def whole_command(command: Path, scenario: Path, *flags: str) -> tuple[float, float]:
    """The wall time from the start to the result, and the simulated time, s."""
    started = time.perf_counter()
    summary = printed_by(command, "run", "--json", scenario, *flags)
    return time.perf_counter() - started, summary["time"]


def against_release() -> None:
    release, today = build_release(), Path("target/release/muster")
    scenarios = {"The cruise ship by night": RELEASE_FOLDER / "examples/cruise-night.toml"}
    if corpus := os.environ.get("MUSTER_CORPUS"):
        scenarios["Eleven decks"] = next(Path(corpus, "ship-11-decks").glob("*.conf"))
    else:
        print("The eleven decks are skipped: MUSTER_CORPUS is not set.")
    print(f"\n{'As fast as the first release':32}{'one core':>10}{'all cores':>12}")
    for name, scenario in scenarios.items():
        ratios = ""
        for flags in (["--jobs", "1"], []):
            rounds = [
                [whole_command(command, scenario, *flags) for command in (release, today)]
                for _ in range(ROUNDS)
            ]
            ratios += f"{median(old[0] / new[0] for old, new in rounds):9.2f} x"
        (_, then), (_, now) = rounds[0]
        print(f"{name:32}{ratios}   out after {then:.0f} s then, and {now:.0f} s now", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        against_a_hall(Path(folder))
    against_release()


if __name__ == "__main__":
    main()
