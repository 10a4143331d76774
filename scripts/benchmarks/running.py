"""Runs a scenario for a benchmark."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Costs:
    summary: dict[str, Any]
    # The person-steps and the wall time of each simulated second.
    laps: list[tuple[int, float]]
    # Known only natively.
    prepare_seconds: float = 0
    prepare_bytes: int = 0
    crowd_bytes: int = 0

    def rate(self, start: int = 0) -> float:
        """Person-steps a second, from a simulated second on."""
        return sum(steps for steps, _ in self.laps[start:]) / self.seconds(start)

    def seconds(self, start: int = 0) -> float:
        return sum(seconds for _, seconds in self.laps[start:])


def printed_by(*command: str | Path) -> dict[str, Any]:
    printed: dict[str, Any] = json.loads(subprocess.check_output(command))
    return printed


def natively(*arguments: str | Path) -> dict[str, Any]:
    """The summary that the command line prints."""
    return printed_by("target/release/muster", "run", "--json", *arguments)


def native_costs(files: list[Path]) -> Costs:
    bench = [
        "cargo",
        "bench",
        "--locked",
        "--quiet",
        "--package",
        "muster",
        "--bench",
        "costs",
        "--",
    ]
    return Costs(**printed_by(*bench, files[0]))


def wasm_costs(files: list[Path]) -> Costs:
    return Costs(**printed_by("node", "scripts/benchmarks/in_chromium.js", *files))
